/* Reading a sweep's options into a plan. */
#include "jobs/sweep/plan.h"

#include "io/case/case.h"
#include "io/text/file.h"
#include "jobs/options.h"
#include "jobs/sweep/columns.h"
#include "jobs/sweep/fingerprint.h"
#include "models/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SHARDS = 1000000, PROBES = 61, SAMPLES_SURVEYED = 256, POINTS_BETWEEN_LOOKS = 4096 };

static plp_code open_sample(plp_plan *plan, plp_error *error) {
    PLP_TRY(plp_sampler_open(plan->study, &plan->sample, error));
    if (plan->sample != NULL) {
        plan->kind =
            plp_sampler_has_tolerances(plan->sample) ? PLP_TABLE_TOLERANCE : PLP_TABLE_SAMPLE;
        plan->end = plp_sampler_size(plan->sample);
    }
    return PLP_SUCCESS;
}

static bool lists_none(const plp_range *range) {
    for (uint64_t i = 0; range->list != NULL && i < range->count; i++) {
        if (range->key->type == PLP_KEY_REAL && isnan(range->list[i].number)) {
            return true;
        }
    }
    return false;
}

static plp_code open_grid(plp_plan *plan, plp_error *error) {
    PLP_TRY(plp_ranges_read(plan->study, "sweep", "vary", &plan->ranges, error));
    if (plan->ranges.count > 0) {
        PLP_TRY(plp_ranges_size(&plan->ranges, &plan->grid, error));
    }
    for (size_t i = 0; i < plan->ranges.count; i++) {
        plan->grid_unsets_keys |= lists_none(&plan->ranges.items[i]);
    }
    plan->kind = PLP_TABLE_GRID;
    plan->end = plan->grid;
    return PLP_SUCCESS;
}

static plp_code open_list(plp_plan *plan, const plp_table *rows, plp_error *error) {
    PLP_TRY(plp_points_open(plan->study, rows, plan->path, &plan->points, error));
    plan->kind = PLP_TABLE_POINTS;
    plan->end = PLP_UNKNOWN_END;
    for (; plp_points_column(plan->points, plan->cell_count) != NULL; plan->cell_count++) {
        const plp_point_column *column = plp_points_column(plan->points, plan->cell_count);
        for (size_t i = 0; column->role == PLP_COLUMN_KEY && i < plan->ranges.count; i++) {
            if (plan->ranges.items[i].key == column->key) {
                return PLP_REFUSE(error, "%s is both varied and a column of the points: keep one",
                                  column->name);
            }
            PLP_TRY(plp_keys_check_pair(plan->ranges.items[i].key, column->key, error));
        }
    }
    return PLP_SUCCESS;
}

void plp_plan_vary(const plp_plan *plan, uint64_t row, plp_design *design) {
    if (plan->sample != NULL) {
        plp_sampler_apply(plan->sample, row, design);
    } else if (plan->ranges.count > 0) {
        plp_ranges_apply(&plan->ranges, row % plan->grid, design);
    }
}

/* A case that lacks a key would give nothing but bad rows, all with the same complaint. */
static plp_code check_some_designs(const plp_plan *plan, plp_error *error) {
    plp_error first = {""};
    for (uint64_t probe = 0; probe <= PROBES; probe++) {
        const uint64_t row = (plan->end - 1) * probe / PROBES;
        plp_design design = *plp_case_design(plan->study);
        plp_plan_vary(plan, row, &design);
        plp_error complaint;
        if (plp_design_check(&design, &complaint) == PLP_SUCCESS ||
            (probe > 0 && strcmp(complaint.message, first.message) != 0)) {
            return PLP_SUCCESS;
        }
        first = complaint;
    }
    return PLP_REFUSE(error, "%s", first.message);
}

static plp_code open_designs(plp_plan *plan, const plp_table *rows, plp_error *error) {
    plan->path = rows != NULL ? NULL : plp_case_option_value(plan->study, "sweep", "points", 0);
    plan->piped =
        plan->path != NULL && (strcmp(plan->path, "-") == 0 || plp_file_is_stream(plan->path));
    const bool listed = rows != NULL || plan->path != NULL;
    PLP_TRY(open_sample(plan, error));
    if (plan->sample != NULL && listed) {
        return PLP_REFUSE(error, "a list of points cannot be combined with a sample or tolerances");
    }
    if (plan->sample == NULL) {
        PLP_TRY(open_grid(plan, error));
    }
    if (listed) {
        return open_list(plan, rows, error);
    }
    if (plan->sample == NULL && plan->ranges.count == 0) {
        return PLP_REFUSE(error, "nothing to sweep: give --vary 'power=5..20 W n=4', or --points "
                                 "FILE.csv");
    }
    return check_some_designs(plan, error);
}

/* ---- What the designs have in common ---- */

static void survey_model(plp_plan *plan, const plp_design *design) {
    plan->scope |= plp_design_scope(design);
    plan->costly |= plp_design_model(design)->costly;
    plan->noisy |= plp_design_model(design)->noisy;
}

static const plp_range *model_range(const plp_plan *plan) {
    for (size_t i = 0; i < plan->ranges.count; i++) {
        if (plan->ranges.items[i].key->offset == offsetof(plp_design, model)) {
            return &plan->ranges.items[i];
        }
    }
    return NULL;
}

/* A design with each model of the grid. */
static void survey_grid(plp_plan *plan, const plp_design *base) {
    const plp_range *models = model_range(plan);
    plp_design design = *base;
    plp_ranges_apply(&plan->ranges, plan->grid - 1, &design);
    survey_model(plan, &design);
    for (uint64_t i = 0; models != NULL && i < models->count; i++) {
        plp_design_set(&design, models->key, plp_range_at(models, i));
        survey_model(plan, &design);
    }
}

/* Lets the monitor stop a long read. */
static plp_code look_up_from_reading(const plp_plan *plan, plp_error *error) {
    plp_parallel_progress(plan->parallel, 0, 0);
    plp_parallel_proceed(plan->parallel);
    return plp_parallel_check(plan->parallel, error);
}

/* Reads the list through once more, apart from the plan's own reading, and finds its end. */
static plp_code survey_list(plp_plan *plan, const plp_table *rows, plp_error *error) {
    plp_points *points = NULL;
    PLP_TRY(plp_points_open(plan->study, rows, plan->path, &points, error));
    plan->scope = 0;
    plan->costly = plan->noisy = false;
    const plp_point *point = NULL;
    plp_code code = plp_points_next(points, &point, error);
    for (plan->end = 0; code == PLP_SUCCESS && point != NULL; plan->end += plan->grid) {
        if (point->problem == NULL) {
            survey_grid(plan, &point->design);
        }
        code = plp_points_next(points, &point, error);
        if (code == PLP_SUCCESS && (plan->end / plan->grid + 1) % POINTS_BETWEEN_LOOKS == 0) {
            code = look_up_from_reading(plan, error);
        }
    }
    plp_points_close(points);
    if (plan->scope == 0) {
        survey_grid(plan, plp_case_design(plan->study));
    }
    return code;
}

static bool list_names_models(const plp_plan *plan) {
    for (size_t i = 0; i < plan->cell_count; i++) {
        if (plp_points_column(plan->points, i)->key == plp_key_find("model")) {
            return true;
        }
    }
    return false;
}

static plp_code survey_designs(plp_plan *plan, const plp_table *rows, plp_error *error) {
    if (plan->sample != NULL) {
        for (uint64_t row = 0; row < plan->end && row < SAMPLES_SURVEYED; row++) {
            plp_design design = *plp_case_design(plan->study);
            plp_sampler_apply(plan->sample, row, &design);
            survey_model(plan, &design);
        }
        return PLP_SUCCESS;
    }
    survey_grid(plan, plp_case_design(plan->study));
    plan->unforeseen = plan->piped && list_names_models(plan);
    const bool may_differ = plan->costly || list_names_models(plan);
    return plan->points != NULL && !plan->piped && may_differ ? survey_list(plan, rows, error)
                                                              : PLP_SUCCESS;
}

/* A search for the largest power takes many solves, and gains little from the row before. */
static plp_cut choose_cut(const plp_plan *plan) {
    if (plan->costly) {
        return plp_cut_single_rows();
    }
    return plan->searches.max_power ? plp_cut_in_order()
                                    : plp_cut_for_grid(&plan->ranges, plan->points != NULL);
}

/* ---- Shards ---- */

/* The rows before part `part` of `parts`, without overflow. */
static uint64_t share(uint64_t rows, uint64_t part, uint64_t parts) {
    return rows / parts * part + rows % parts * part / parts;
}

static plp_code choose_shard(plp_plan *plan, const plp_table *rows, plp_error *error) {
    const char *text = plp_case_option_value(plan->study, "sweep", "shard", 0);
    if (text == NULL) {
        return PLP_SUCCESS;
    }
    char *rest = NULL;
    const long long part = strtoll(text, &rest, 10);
    rest += strspn(rest, " ");
    const long long parts = *rest == '/' ? strtoll(rest + 1, &rest, 10) : 0;
    if (*rest != '\0' || part < 1 || part > parts || parts > MOST_SHARDS) {
        return PLP_REFUSE(error,
                          "shard '%s': give I/N with I from 1 to N, such as 2/8 (N up to %d)", text,
                          MOST_SHARDS);
    }
    if (plan->kind == PLP_TABLE_TOLERANCE) {
        return PLP_REFUSE(error, "a tolerance study needs all its rows, so it has no shards");
    }
    if (plan->piped) {
        return PLP_REFUSE(error, "a shard reads the points twice, so they must be in a file");
    }
    if (plan->end == PLP_UNKNOWN_END) {
        PLP_TRY(survey_list(plan, rows, error));
    }
    plan->first = share(plan->end, (uint64_t)part - 1, (uint64_t)parts);
    plan->end = share(plan->end, (uint64_t)part, (uint64_t)parts);
    plan->kind = plan->kind == PLP_TABLE_GRID && parts > 1 ? PLP_TABLE_POINTS : plan->kind;
    return PLP_SUCCESS;
}

plp_code plp_plan_open(plp_plan *plan, plp_case *study, const plp_table *rows, plp_error *error) {
    *plan = (plp_plan){.study = study, .grid = 1};
    PLP_TRY(plp_parallel_open(study, "sweep", &plan->parallel, error));
    PLP_TRY(plp_job_seed(study, "sweep", &plan->seed, error));
    PLP_TRY(plp_job_searches(study, "sweep", &plan->searches, error));
    plan->resuming = plp_case_switch(study, "sweep", "resume");
    PLP_TRY(open_designs(plan, rows, error));
    PLP_TRY(survey_designs(plan, rows, error));
    PLP_TRY(choose_shard(plan, rows, error));
    plan->expected = plan->end - plan->first;
    if (plan->end == PLP_UNKNOWN_END &&
        __builtin_mul_overflow(plp_points_estimate(plan->points), plan->grid, &plan->expected)) {
        return PLP_REFUSE(error, "the points and the grid together have too many rows");
    }
    PLP_TRY(plp_plan_columns(plan, true, error));
    plan->cut = choose_cut(plan);
    return PLP_SUCCESS;
}

void plp_plan_close(plp_plan *plan) {
    if (plan->sample != NULL) {
        plp_sampler_close(plan->sample);
    }
    if (plan->points != NULL) {
        plp_points_close(plan->points);
    }
    plp_ranges_free(&plan->ranges);
    plp_table_free(plan->columns);
    free(plan->keys);
    plp_parallel_close(plan->parallel);
}

plp_table *plp_plan_table(const plp_plan *plan) {
    plp_table *table = plp_table_new(plan->kind, 0);
    plp_table_set_style(table, plp_table_style(plan->columns));
    for (size_t i = 0; i < plp_table_columns(plan->columns); i++) {
        const plp_column *column = plp_table_column(plan->columns, i);
        if (column->output != NULL) {
            plp_table_output_column(table, column->output, column->use);
        } else if (column->numbers != NULL) {
            plp_table_number_column(table, column->name, column->dimension, column->use);
        } else {
            plp_table_text_column(table, column->name, column->use);
        }
        if (column->asked) {
            plp_table_mark_asked(table, column->name);
        }
    }
    return table;
}

/* ---- Reading the list ---- */

static void notice_fluid(plp_plan *plan, const plp_fluid *fluid) {
    size_t i = 0;
    while (i + 1 < PLP_KNOWN_FLUIDS && plan->known_fluids[i] != NULL &&
           plan->known_fluids[i] != fluid) {
        i++;
    }
    if (fluid != NULL && plan->known_fluids[i] != fluid) {
        plan->known_fluids[i] = fluid;
        plp_digest_fluid(&plan->fluids, fluid);
        if (plan->resuming) {
            plp_digest_released_fluid(&plan->released_fluids, fluid);
        }
    }
}

static void notice_model(plp_plan *plan, const plp_design *design) {
    if (plan->unforeseen && (plp_design_scope(design) & ~plan->scope) != 0) {
        plp_case_add_note(plan->study,
                          "The columns were chosen before the piped points named the %s model, so "
                          "its own outputs are missing. Give the points as a file, or name the "
                          "outputs with --columns.",
                          plp_design_model(design)->name);
    }
}

plp_code plp_plan_advance(plp_plan *plan, uint64_t row, plp_error *error) {
    while (plan->points != NULL && plan->points_read * plan->grid < row &&
           plan->points_read * plan->grid < plan->end) {
        PLP_TRY(plp_points_next(plan->points, &plan->point, error));
        if (plan->point == NULL) {
            plan->end = plan->points_read * plan->grid;
        } else {
            plan->points_read++;
            notice_fluid(plan, plan->point->design.fluid);
            if (plan->point->design.path != NULL) {
                plp_digest_path(&plan->fluids, plan->point->design.path);
            }
            notice_model(plan, &plan->point->design);
        }
    }
    return PLP_SUCCESS;
}

plp_code plp_plan_skip_to(plp_plan *plan, uint64_t row, plp_error *error) {
    while (plan->points != NULL && plan->points_read * plan->grid < plan->end &&
           plan->points_read + POINTS_BETWEEN_LOOKS < row / plan->grid) {
        PLP_TRY(
            plp_plan_advance(plan, (plan->points_read + POINTS_BETWEEN_LOOKS) * plan->grid, error));
        PLP_TRY(look_up_from_reading(plan, error));
    }
    return plp_plan_advance(plan, row, error);
}
