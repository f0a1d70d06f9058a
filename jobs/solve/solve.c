/* The solve job: one operating point, with everything that is known about it. */
#include "io/case/case.h"
#include "io/table/table.h"
#include "jobs/explain.h"
#include "jobs/options.h"
#include "jobs/parallel.h"
#include "jobs/solve/parts.h"
#include "jobs/solve/range.h"
#include "models/caveat.h"
#include "models/closures/closures.h"
#include "models/hazards.h"
#include "models/model.h"
#include "models/path/shape.h"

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
        const bool automatic =
            name != NULL && (key->transient_only || key->quiet_default) && value.choice == 0;
        const bool replaced = design->path != NULL && key->offset == offsetof(plp_design, turns);
        if (automatic || replaced || (name == NULL ? isnan(value.number) : *name == '\0')) {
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

static void add_sentence(plp_table *table, const char *name, const char *sentence) {
    const size_t length = strlen(sentence);
    const bool closed = length > 0 && sentence[length - 1] == '.';
    plp_table_add_note(table, "%s: %s%s", name, sentence, closed ? "" : ".");
    plp_table_mark_caution(table);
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

/* Everything that is found of the design. Start from {0}. */
typedef struct solution {
    plp_design design;
    plp_searches searches;
    plp_replay replay;
    plp_draws *draws; /* NULL without a range */
    plp_recording recording;
    plp_result point;
    plp_result below; /* at a lower power, if `exceeded` */
    plp_station stations[PLP_STATIONS];
    bool has_stations, exceeded;
} solution;

static plp_code read_options(plp_case *study, solution *found, plp_error *error) {
    plp_design *design = &found->design;
    *design = *plp_case_design(study);
    PLP_TRY(plp_job_seed(study, "solve", &design->seed, error));
    PLP_TRY(plp_replay_read(study, design, &found->replay, error));
    PLP_TRY(plp_design_check(design, error));
    PLP_TRY(plp_job_searches(study, "solve", &found->searches, error));
    PLP_TRY(plp_searches_check(&found->searches, plp_design_model(design)->noisy, error));
    if (design->schedule != NULL && plp_searches_scope(&found->searches) != 0) {
        return PLP_REFUSE(
            error, "max_power and onset choose the power themselves: leave out the schedule");
    }
    PLP_TRY(plp_draws_open(study, design, &found->draws, error));
    found->searches.other_start = found->draws != NULL;
    plp_recording *recording = &found->recording;
    recording->wants_profile = plp_case_switch(study, "solve", "profile");
    recording->wants_frames = plp_case_switch(study, "solve", "frames");
    recording->wants_history =
        plp_case_switch(study, "solve", "history") || design->schedule != NULL;
    return PLP_SUCCESS;
}

static plp_code find(const plp_case *study, solution *found, plp_error *error) {
    plp_parallel *parallel = NULL;
    PLP_TRY(plp_parallel_open(study, "solve", &parallel, error));
    plp_solver *solver = plp_parallel_solver(parallel);
    plp_solver_record(solver, &found->design, &found->recording);
    plp_solver_search(solver, &found->design, &found->searches, &found->point, error);
    found->has_stations =
        found->recording.wants_profile && plp_solver_profile(solver, found->stations);
    found->exceeded = found->searches.max_power && found->point.status != PLP_OK &&
                      plp_design_model(&found->design)->method == PLP_ROOT_FINDING &&
                      find_exceeded_power(solver, &found->design, &found->below);
    plp_code stopped = plp_parallel_check(parallel, error);
    if (stopped == PLP_SUCCESS && found->draws != NULL &&
        found->point.status != PLP_INVALID_INPUT) {
        stopped = plp_draws_solve(found->draws, parallel, &found->point, error);
    }
    plp_parallel_close(parallel);
    PLP_TRY(stopped);
    if (found->point.reason == PLP_REASON_NO_MEMORY || plp_recording_failed(&found->recording)) {
        return PLP_NO_MEMORY(error);
    }
    return found->point.status == PLP_INVALID_INPUT ? PLP_ERROR_INPUT : PLP_SUCCESS;
}

static plp_table *tabulate(const solution *found) {
    const plp_design *design = &found->design;
    plp_result point = found->point;
    plp_error refusal;
    point.message = plp_refusal_message(design, &point, &refusal);
    plp_table *table = plp_table_new(PLP_TABLE_SOLVE, 1);
    add_inputs(table, design);
    const size_t first = plp_table_result_columns(
        table, PLP_OUTPUT_DETAIL, plp_design_scope(design) | plp_searches_scope(&found->searches));
    plp_table_set_result(table, first, 0, &point, NULL);
    add_budgets(table, &point);
    add_explanations(table, &point);
    plp_name_idle_keys(table, design);
    plp_error caveat;
    if (plp_design_caveat(design, &caveat)) {
        plp_table_add_note(table, "%s", caveat.message);
    }
    if (found->draws != NULL) {
        plp_draws_tabulate(found->draws, table);
    }
    if (found->has_stations) {
        plp_add_stations(table, found->stations);
    }
    if (found->recording.wants_frames || plp_design_shaping_key(design) != NULL ||
        design->check_valves > 0) {
        plp_add_path(table, design);
    }
    plp_add_recording(table, &found->recording, &found->replay);
    if (design->schedule != NULL && point.status == PLP_OK) {
        plp_table_add_note(table,
                           "Means are of the second half of the run, from %.4g s; peak_temperature "
                           "and the history cover all of it.",
                           0.5 * plp_fixed_duration(design));
    }
    if (found->exceeded) {
        plp_table_add_note(table, "This pipe carries at most %.4g W (%s).", found->below.max_power,
                           found->below.max_power_limit);
    }
    return table;
}

plp_code plp_solve(plp_case *study, plp_table **result, plp_error *error) {
    *result = NULL;
    solution found = {0};
    plp_code code = read_options(study, &found, error);
    if (code == PLP_SUCCESS) {
        code = find(study, &found, error);
    }
    if (code == PLP_SUCCESS) {
        code = plp_table_finish(tabulate(&found), study, result, error);
    }
    plp_draws_close(found.draws);
    plp_recording_free(&found.recording);
    plp_table_free(found.replay.rows);
    return code;
}
