#include "jobs/sweep/columns.h"

#include "base/names.h"
#include "io/case/case.h"
#include "io/case/condition.h"
#include "jobs/options.h"

#include <stdlib.h>
#include <string.h>

enum { NAME_BYTES = 64, LEG_KEYS = 4 /* each may have two columns */ };

static void add_cell_column(plp_table *table, const plp_point_column *column) {
    if (column->role == PLP_COLUMN_KEY) {
        plp_table_key_column(table, column->key, PLP_USE_INPUT);
    } else if (column->numeric) {
        plp_table_number_column(table, column->name, column->dimension, PLP_USE_OTHER);
    } else {
        plp_table_text_column(table, column->name, PLP_USE_OTHER);
    }
}

static void add_key(plp_plan *plan, const plp_key *key, bool as_built) {
    if (plp_table_find(plan->columns, key->name) == NULL && !plp_table_failed(plan->columns)) {
        plan->keys[plan->key_count++] = (plp_key_field){key, as_built};
        plp_table_key_column(plan->columns, key, as_built ? PLP_USE_OTHER : PLP_USE_INPUT);
    }
}

/* A leg that is an input, and that `deviation` then changes, needs a second column. */
static void add_chosen_key(plp_plan *plan, const plp_key *key) {
    const plp_column *given = plp_table_find(plan->columns, key->name);
    const plp_column *deviation = plp_table_find(plan->columns, "deviation");
    const bool deviates = !isnan(plp_case_design(plan->study)->deviation) ||
                          (deviation != NULL && deviation->use == PLP_USE_INPUT);
    char name[NAME_BYTES];
    plp_format(name, sizeof name, "built_%s", key->name);
    if (given != NULL && given->use == PLP_USE_INPUT && deviates && plp_key_leg(key) != 0 &&
        plp_table_find(plan->columns, name) == NULL) {
        plan->keys[plan->key_count++] = (plp_key_field){key, true};
        plp_table_number_column(plan->columns, name, key->dimension, PLP_USE_OTHER);
        plp_table_mark_asked(plan->columns, name);
    }
    add_key(plan, key, true);
}

static void add_output(plp_plan *plan, const plp_output *output, plp_column_use use) {
    if (plp_table_find(plan->columns, output->name) == NULL) {
        plp_table_output_column(plan->columns, output, use);
        ++*(plan->message_column == 0 ? &plan->output_count : &plan->trailing_count);
    }
}

/* Takes the next name from a list separated by commas. False at its end. */
static bool next_name(const char **list, char name[NAME_BYTES]) {
    *list += strspn(*list, ", ");
    const size_t length = strcspn(*list, ",");
    plp_format(name, NAME_BYTES, "%.*s", (int)length, *list);
    *list += length;
    return length > 0;
}

static plp_code refuse_column(const char *name, plp_error *error) {
    plp_suggestion suggestion = {.typed = name};
    for (size_t i = 0; plp_output_at(i) != NULL; i++) {
        plp_suggestion_offer(&suggestion, plp_output_at(i)->name);
    }
    if (suggestion.best != NULL) {
        return PLP_REFUSE(error, "columns: '%s' is not an output; did you mean %s?", name,
                          suggestion.best);
    }
    return PLP_REFUSE(error, "columns: '%s' is not an output; `pulseloop help outputs` lists them",
                      name);
}

/* A chosen column asks for the search that gives it, but some design must have the rest. */
static plp_code provide_for(plp_plan *plan, const char *name, unsigned needs, plp_error *error) {
    plan->searches.max_power |= (needs & PLP_SCOPE_MAX_POWER) != 0;
    plan->searches.onset |= (needs & PLP_SCOPE_ONSET) != 0;
    const unsigned missing = needs & ~(plan->scope | PLP_SCOPE_SEARCHES);
    if (missing == 0 || plan->unforeseen) {
        plan->scope |= missing;
        return PLP_SUCCESS;
    }
    const char *source = "a pipe on a plate";
    if (missing & PLP_SCOPE_STEADY) {
        source = "the steady models";
    } else if (missing & PLP_SCOPE_TRANSIENT) {
        source = "the transient model (--set model=transient)";
    }
    return PLP_REFUSE(error, "columns: no row would have %s, which comes only from %s", name,
                      source);
}

static plp_code add_chosen(plp_plan *plan, const char *chosen, plp_error *error) {
    char name[NAME_BYTES];
    for (const char *list = chosen; next_name(&list, name);) {
        const plp_output *output = plp_output_find(name);
        if (output != NULL || plp_is_status_column(name)) {
            const unsigned status_needs = plp_name_equal(name, "regime") ? PLP_SCOPE_TRANSIENT : 0;
            PLP_TRY(provide_for(plan, name, output != NULL ? output->needs : status_needs, error));
            continue;
        }
        if (plp_key_find(name) == NULL) {
            return refuse_column(name, error);
        }
        add_chosen_key(plan, plp_key_find(name));
    }
    for (const char *list = chosen; next_name(&list, name);) {
        const plp_output *output = plp_output_find(name);
        if (output != NULL) {
            add_output(plan, output, plan->output_count == 0 ? PLP_USE_OBJECTIVE : PLP_USE_MAIN);
            if (plan->noisy && plp_output_error(output) != NULL) {
                add_output(plan, plp_output_error(output), PLP_USE_MAIN);
            }
        }
    }
    return PLP_SUCCESS;
}

static unsigned scope_of(const plp_plan *plan) {
    return plan->scope | plp_searches_scope(&plan->searches);
}

static void add_usual(plp_plan *plan, bool chosen, bool trailing) {
    for (size_t i = 0; plp_output_at(i) != NULL; i++) {
        const plp_output *output = plp_output_at(i);
        if (output->trailing == trailing && plp_output_in_scope(output, scope_of(plan)) &&
            ((output->needs & PLP_SCOPE_SEARCHES) ||
             (!chosen && output->level <= PLP_OUTPUT_USUAL))) {
            add_output(plan, output,
                       output->level == PLP_OUTPUT_USUAL ? PLP_USE_DETAIL : PLP_USE_MAIN);
        }
    }
}

/* The chosen columns, and the varied keys where other columns might crowd them out. */
static void mark_asked(const plp_plan *plan, const char *chosen) {
    for (size_t i = 0; (chosen != NULL || plan->points != NULL) && i < plan->ranges.count; i++) {
        plp_table_mark_asked(plan->columns, plan->ranges.items[i].key->name);
    }
    char name[NAME_BYTES];
    for (const char *list = chosen; list != NULL && next_name(&list, name);) {
        for (size_t i = 0; i < plp_table_columns(plan->columns); i++) {
            if (plp_name_equal(name, plp_table_name(plan->columns, i))) {
                plp_table_mark_asked(plan->columns, plp_table_name(plan->columns, i));
            }
        }
    }
}

plp_code plp_plan_columns(plp_plan *plan, bool with_trailing, plp_error *error) {
    plp_table_free(plan->columns);
    free(plan->keys);
    plan->columns = NULL;
    plan->key_count = plan->output_count = plan->message_column = plan->trailing_count = 0;
    size_t keys = 1;
    while (plp_key_at(keys) != NULL) {
        keys++;
    }
    plan->keys = calloc(keys + LEG_KEYS, sizeof *plan->keys);
    if (plan->keys == NULL) {
        return PLP_NO_MEMORY(error);
    }
    plan->columns = plp_table_new(plan->kind, 0);
    plan->power_cell = plan->cell_count;
    for (size_t i = 0; i < plan->cell_count; i++) {
        const plp_point_column *column = plp_points_column(plan->points, i);
        add_cell_column(plan->columns, column);
        if (column->key == plp_key_find("power")) {
            plan->power_cell = i;
        }
    }
    for (size_t i = 0; i < plan->ranges.count; i++) {
        add_key(plan, plan->ranges.items[i].key, false);
    }
    for (size_t i = 0; plan->sample != NULL && plp_sampler_key(plan->sample, i) != NULL; i++) {
        add_key(plan, plp_sampler_key(plan->sample, i), false);
    }
    const char *chosen = plp_case_option_value(plan->study, "sweep", "columns", 0);
    if (chosen != NULL) {
        PLP_TRY(add_chosen(plan, chosen, error));
    }
    PLP_TRY(plp_searches_check(&plan->searches, plan->noisy || plan->unforeseen, error));
    add_usual(plan, chosen != NULL, false);
    plp_table_status_columns(plan->columns, scope_of(plan));
    plan->message_column = plp_table_columns(plan->columns) - 1;
    if (with_trailing) {
        add_usual(plan, chosen != NULL, true);
    }
    mark_asked(plan, chosen);
    plp_table_take_units(plan->columns, plan->study);
    return plp_table_failed(plan->columns) ? PLP_NO_MEMORY(error) : PLP_SUCCESS;
}
