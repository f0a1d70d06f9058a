/* The solve job: one operating point, with everything that is known about it. */
#include "io/case/case.h"
#include "io/table/table.h"
#include "jobs/explain.h"
#include "jobs/options.h"
#include "jobs/parallel.h"
#include "models/closures/closures.h"
#include "models/hazards.h"
#include "models/model.h"

#include <math.h>
#include <string.h>

/* The name of the closure that the model uses for a key such as `boiling`, else NULL. */
static const char *closure_in_use(const plp_key *key, const plp_design *design) {
    if (plp_design_model(design)->loop == NULL) {
        return NULL;
    }
    const plp_closures used = plp_design_closures(design);
    const struct {
        size_t offset;
        const plp_closure *closure;
    } choices[] = {{offsetof(plp_design, boiling), used.boiling},
                   {offsetof(plp_design, condensation), used.condensation},
                   {offsetof(plp_design, friction), used.friction},
                   {offsetof(plp_design, void_fraction), used.void_fraction}};
    for (size_t i = 0; i < PLP_COUNT(choices); i++) {
        if (choices[i].offset == key->offset) {
            return choices[i].closure->name;
        }
    }
    return NULL;
}

static void add_inputs(plp_table *table, const plp_design *design) {
    const plp_design built = plp_design_as_built(design);
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        const plp_value value = plp_design_get(&built, key);
        const char *name = plp_value_name(key, value);
        if (name == NULL ? isnan(value.number) : *name == '\0') {
            continue;
        }
        const size_t column = plp_table_key_column(table, key, PLP_USE_OTHER);
        plp_table_set_key(table, column, 0, key, &built);
        if (closure_in_use(key, design) != NULL) {
            plp_table_set_text(table, column, 0, closure_in_use(key, design));
        }
    }
}

typedef struct budget_item {
    const char *name;
    double value;
} budget_item;

/* Each item with its share of their sum. A budget without any item is left out. */
static void add_budget(plp_table *table, const char *name, const char *title,
                       plp_dimension dimension, const budget_item *items, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += isnan(items[i].value) ? 0 : items[i].value;
    }
    if (sum == 0) {
        return;
    }
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 0);
    const size_t label = plp_table_text_column(part, "part", PLP_USE_OTHER);
    const size_t value = plp_table_number_column(part, name, dimension, PLP_USE_OBJECTIVE);
    const size_t share = plp_table_number_column(part, "share", PLP_PERCENT, PLP_USE_MAIN);
    for (size_t i = 0, row = 0; i < count; i++) {
        if (!isnan(items[i].value)) {
            plp_table_resize(part, row + 1);
            plp_table_set_text(part, label, row, items[i].name);
            plp_table_set_number(part, value, row, items[i].value);
            plp_table_set_number(part, share, row++, items[i].value / sum);
        }
    }
    plp_table_add_part(table, name, title, part);
}

static void add_budgets(plp_table *table, const plp_result *result) {
    const budget_item resistances[] = {{"evaporator", result->resistance_evaporator},
                                       {"transport", result->resistance_transport},
                                       {"condenser", result->resistance_condenser},
                                       {"walls", result->resistance_walls},
                                       {"sink", result->resistance_sink}};
    const budget_item losses[] = {{"friction", result->friction_loss},
                                  {"acceleration", result->acceleration_loss},
                                  {"bends and steps", result->local_loss}};
    add_budget(table, "resistance", "Where the resistance goes, from heater to sink",
               PLP_RESISTANCE, resistances, PLP_COUNT(resistances));
    add_budget(table, "pressure", "Where the driving pressure goes, in one turn", PLP_PRESSURE,
               losses, PLP_COUNT(losses));
}

static void add_profile(plp_table *table, const plp_station *stations) {
    static const struct {
        const char *name;
        plp_dimension dimension;
        size_t offset;
    } fields[] = {
        {"position", PLP_LENGTH, offsetof(plp_station, position)},
        {"pressure", PLP_PRESSURE, offsetof(plp_station, pressure)},
        {"fluid_temperature", PLP_TEMPERATURE, offsetof(plp_station, fluid_temperature)},
        {"wall_temperature", PLP_TEMPERATURE, offsetof(plp_station, wall_temperature)},
        {"quality", PLP_NUMBER, offsetof(plp_station, quality)},
        {"void_fraction", PLP_NUMBER, offsetof(plp_station, void_fraction)},
        {"htc", PLP_HTC, offsetof(plp_station, htc)},
    };
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, PLP_STATIONS);
    const size_t section = plp_table_text_column(part, "section", PLP_USE_OTHER);
    const size_t leg = plp_table_text_column(part, "leg", PLP_USE_OTHER);
    for (size_t row = 0; row < PLP_STATIONS; row++) {
        plp_table_set_text(part, section, row, stations[row].section);
        plp_table_set_text(part, leg, row, stations[row].leg);
    }
    for (size_t i = 0; i < PLP_COUNT(fields); i++) {
        const size_t column =
            plp_table_number_column(part, fields[i].name, fields[i].dimension, PLP_USE_MAIN);
        for (size_t row = 0; row < PLP_STATIONS; row++) {
            double value = 0;
            memcpy(&value, (const char *)&stations[row] + fields[i].offset, sizeof value);
            plp_table_set_number(part, column, row, value);
        }
    }
    plp_table_add_part(table, "profile", NULL, part);
}

static void add_sentence(plp_table *table, const char *name, const char *sentence) {
    const size_t length = strlen(sentence);
    const bool closed = length > 0 && sentence[length - 1] == '.';
    plp_table_add_note(table, "%s: %s%s", name, sentence, closed ? "" : ".");
}

static void add_explanations(plp_table *table, const plp_result *result) {
    if (result->status != PLP_OK) {
        add_sentence(table, plp_status_name(result->status),
                     *result->message != '\0' ? result->message
                                              : plp_status_meaning(result->status));
    }
    for (plp_warning warning = 0; warning < PLP_WARNINGS; warning++) {
        if ((result->warnings >> warning & 1U) != 0) {
            add_sentence(table, plp_warning_name(warning), plp_warning_help(warning));
        }
    }
}

/* The max_power of an unsolved design, from below. False if no lower power is carried either. */
static bool find_exceeded_power(plp_solver *solver, const plp_design *design, plp_result *result) {
    enum { MOST_HALVINGS = 12 };
    plp_design trial = *design;
    for (int halvings = 0; halvings < MOST_HALVINGS && !isnan(trial.power); halvings++) {
        trial.power /= 2;
        plp_solver_solve(solver, &trial, true, result, NULL);
        if (result->status == PLP_OK) {
            return result->max_power < design->power;
        }
    }
    return false;
}

plp_code plp_solve(plp_case *study, plp_table **result, plp_error *error) {
    *result = NULL;
    plp_design seeded = *plp_case_design(study);
    const plp_design *design = &seeded;
    PLP_TRY(plp_job_seed(study, "solve", &seeded.seed, error));
    PLP_TRY(plp_design_check(design, error));
    plp_searches searches;
    PLP_TRY(plp_job_searches(study, "solve", &searches, error));
    PLP_TRY(plp_searches_check(&searches, plp_design_model(design)->noisy, error));
    plp_parallel *parallel = NULL;
    PLP_TRY(plp_parallel_open(study, "solve", &parallel, error));
    plp_solver *solver = plp_parallel_solver(parallel);
    plp_result point;
    plp_station stations[PLP_STATIONS];
    plp_solver_search(solver, design, &searches, &point, error);
    const bool has_profile =
        plp_case_switch(study, "solve", "profile") && plp_solver_profile(solver, stations);
    plp_result below;
    const bool exceeded = searches.max_power && point.status != PLP_OK &&
                          plp_design_model(design)->method == PLP_ROOT_FINDING &&
                          find_exceeded_power(solver, design, &below);
    const plp_code stopped = plp_parallel_check(parallel, error);
    plp_parallel_close(parallel);
    PLP_TRY(stopped);
    if (point.status == PLP_INVALID_INPUT) {
        return PLP_ERROR_INPUT;
    }

    plp_error refusal;
    point.message = plp_refusal_message(design, &point, &refusal);
    plp_table *table = plp_table_new(PLP_TABLE_SOLVE, 1);
    add_inputs(table, design);
    const size_t first = plp_table_result_columns(
        table, PLP_OUTPUT_DETAIL, plp_design_scope(design) | plp_searches_scope(&searches));
    plp_table_set_result(table, first, 0, &point, NULL);
    add_budgets(table, &point);
    if (has_profile) {
        add_profile(table, stations);
    }
    add_explanations(table, &point);
    if (exceeded) {
        plp_table_add_note(table, "This pipe carries at most %.4g W (%s).", below.max_power,
                           below.max_power_limit);
    }
    return plp_table_finish(table, study, result, error);
}
