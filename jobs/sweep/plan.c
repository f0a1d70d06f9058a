/* Reading a sweep's options into a plan. */
#include "jobs/sweep/plan.h"

#include "io/case/case.h"
#include "io/text/file.h"
#include "jobs/options.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SHARDS = 1000000, PROBES = 61 };

static plp_code open_sample(plp_plan *plan, plp_error *error) {
    PLP_TRY(plp_sample_open(plan->study, &plan->sample, error));
    if (plan->sample != NULL) {
        plan->kind =
            plp_sample_has_tolerances(plan->sample) ? PLP_TABLE_TOLERANCE : PLP_TABLE_SAMPLE;
        plan->end = plp_sample_size(plan->sample);
    }
    return PLP_SUCCESS;
}

static plp_code open_grid(plp_plan *plan, plp_error *error) {
    PLP_TRY(plp_ranges_read(plan->study, "sweep", "vary", &plan->ranges, error));
    if (plan->ranges.count > 0) {
        PLP_TRY(plp_ranges_size(&plan->ranges, &plan->grid, error));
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

/* A case that lacks a key would give nothing but bad rows, all with the same complaint. */
static plp_code check_some_designs(const plp_plan *plan, plp_error *error) {
    plp_error first = {""};
    for (uint64_t probe = 0; probe <= PROBES; probe++) {
        const uint64_t row = (plan->end - 1) * probe / PROBES;
        plp_design design = *plp_case_design(plan->study);
        if (plan->sample != NULL) {
            plp_sample_apply(plan->sample, row, &design);
        } else {
            plp_ranges_apply(&plan->ranges, row, &design);
        }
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

/* Reads the list through once more, apart from the plan's own reading. */
static plp_code count_rows(plp_plan *plan, const plp_table *rows, plp_error *error) {
    if (plan->piped) {
        return PLP_REFUSE(error, "a shard reads the points twice, so they must be in a file");
    }
    plp_points *points = NULL;
    PLP_TRY(plp_points_open(plan->study, rows, plan->path, &points, error));
    const plp_point *point = NULL;
    plp_code code = plp_points_next(points, &point, error);
    for (plan->end = 0; code == PLP_SUCCESS && point != NULL; plan->end += plan->grid) {
        code = plp_points_next(points, &point, error);
    }
    plp_points_close(points);
    return code;
}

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
    if (plan->end == PLP_UNKNOWN_END) {
        PLP_TRY(count_rows(plan, rows, error));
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
    PLP_TRY(open_designs(plan, rows, error));
    PLP_TRY(choose_shard(plan, rows, error));
    plan->expected = plan->end - plan->first;
    if (plan->end == PLP_UNKNOWN_END &&
        __builtin_mul_overflow(plp_points_estimate(plan->points), plan->grid, &plan->expected)) {
        return PLP_REFUSE(error, "the points and the grid together have too many rows");
    }
    return plp_plan_columns(plan, error);
}

void plp_plan_close(plp_plan *plan) {
    if (plan->sample != NULL) {
        plp_sample_close(plan->sample);
    }
    if (plan->points != NULL) {
        plp_points_close(plan->points);
    }
    plp_ranges_free(&plan->ranges);
    plp_table_free(plan->columns);
    free(plan->keys);
    plp_parallel_close(plan->parallel);
}
