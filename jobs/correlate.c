/* The correlate job: every correlation on one design, a grid or a list, a row for each pair. */
#include "io/case/case.h"
#include "io/case/range.h"
#include "io/points/points.h"
#include "io/table/table.h"
#include "models/correlations/evaluate.h"
#include "models/model.h"

#include <math.h>
#include <string.h>

enum { MOST_DESIGNS = 200000 }; /* the table is held in memory */

static const char job_name[] = "correlate";

/* The columns that follow the inputs. */
enum {
    CORRELATION,
    APPLIES,
    POWER,
    HEAT_FLUX,
    DIFFERENCE,
    RESISTANCE,
    EVAPORATOR,
    SCATTER,
    STATUS,
    PURPOSE,
    OUTSIDE,
    WARNINGS,
    MESSAGE,
    WHY_NOT,
    COLUMNS
};

#define TEXT PLP_DIMENSIONS

static const struct column {
    const char *name;
    plp_dimension dimension; /* or TEXT */
    plp_column_use use;
} columns[COLUMNS] = {
    [CORRELATION] = {"correlation", TEXT, PLP_USE_MAIN},
    [APPLIES] = {"applies", TEXT, PLP_USE_MAIN},
    [POWER] = {"power", PLP_POWER, PLP_USE_MAIN},
    [HEAT_FLUX] = {"heat_flux", PLP_HEAT_FLUX, PLP_USE_MAIN},
    [DIFFERENCE] = {"temperature_difference", PLP_TEMPERATURE_DIFFERENCE, PLP_USE_MAIN},
    [RESISTANCE] = {"resistance", PLP_RESISTANCE, PLP_USE_OBJECTIVE},
    [EVAPORATOR] = {"evaporator_temperature", PLP_TEMPERATURE, PLP_USE_DETAIL},
    [SCATTER] = {"scatter", PLP_PERCENT, PLP_USE_MAIN},
    [STATUS] = {"status", TEXT, PLP_USE_MAIN},
    [PURPOSE] = {"meant_for", TEXT, PLP_USE_DETAIL},
    [OUTSIDE] = {"outside_range", TEXT, PLP_USE_DETAIL},
    [WARNINGS] = {"warnings", TEXT, PLP_USE_DETAIL},
    [MESSAGE] = {"message", TEXT, PLP_USE_DETAIL},
    [WHY_NOT] = {"why_not", TEXT, PLP_USE_MAIN},
};

typedef struct job {
    plp_case *study;
    plp_table *table;
    size_t column[COLUMNS];
    unsigned outside[PLP_MOST_MODELS]; /* in any design, by the index of the model */
    bool coefficients_ignored;
} job;

/* The index of the first correlation among the models from `index` on, or -1. */
static int next_correlation(int index) {
    while (plp_model_at(index) != NULL && plp_model_at(index)->method != PLP_FORMULA) {
        index++;
    }
    return plp_model_at(index) != NULL ? index : -1;
}

static void set_text_from(plp_table *table, size_t column, size_t row, plp_text *text) {
    plp_table_set_text(table, column, row,
                       text->failed ? "(out of memory)" : plp_text_string(text));
    plp_text_free(text);
}

/* `power` may be among the inputs already, and then serves as both. */
static plp_code add_columns(job *run, plp_error *error) {
    const size_t inputs = plp_table_columns(run->table);
    for (size_t i = 0; i < COLUMNS; i++) {
        const struct column *wanted = &columns[i];
        size_t found = 0;
        while (found < inputs &&
               strcmp(plp_table_column(run->table, found)->name, wanted->name) != 0) {
            found++;
        }
        if (found < inputs && i != POWER) {
            return PLP_REFUSE(error, "the column '%s' has the name of a result; rename it",
                              wanted->name);
        }
        if (found == inputs) {
            found = wanted->dimension == TEXT
                        ? plp_table_text_column(run->table, wanted->name, wanted->use)
                        : plp_table_number_column(run->table, wanted->name, wanted->dimension,
                                                  wanted->use);
        }
        run->column[i] = found;
        if (plp_table_failed(run->table)) {
            return PLP_NO_MEMORY(error);
        }
    }
    return PLP_SUCCESS;
}

static void set_result(const job *run, size_t row, const plp_model *model,
                       const plp_correlation_result *found) {
    plp_table *table = run->table;
    const size_t *column = run->column;
    const plp_result *result = &found->result;
    char warnings[PLP_WARNINGS_LENGTH];
    plp_warnings_text(result->warnings, warnings);
    plp_text outside = {0};
    plp_correlation_outside(found->outside, &outside);
    set_text_from(table, column[OUTSIDE], row, &outside);
    plp_table_set_text(table, column[CORRELATION], row, model->name);
    plp_table_set_text(table, column[PURPOSE], row, model->correlation->purpose);
    plp_table_set_text(table, column[STATUS], row, plp_status_name(result->status));
    plp_table_set_text(table, column[WARNINGS], row, warnings);
    plp_table_set_text(table, column[MESSAGE], row, result->message);
    plp_table_set_number(table, column[SCATTER], row, model->correlation->scatter);
    if (result->status == PLP_OK) {
        plp_table_set_number(table, column[POWER], row, result->power);
        plp_table_set_number(table, column[HEAT_FLUX], row, found->heat_flux);
        plp_table_set_number(table, column[DIFFERENCE], row, result->resistance * result->power);
        plp_table_set_number(table, column[RESISTANCE], row, result->resistance);
        plp_table_set_number(table, column[EVAPORATOR], row, result->evaporator_temperature);
    }
}

/* Checks for what the correlations need, whichever model the case names. */
static plp_code check(const plp_design *design, plp_error *error) {
    plp_design checked = *design;
    checked.model = next_correlation(0);
    checked.ends = PLP_LOOPED; /* each correlation says whether it is for a sealed pipe */
    return plp_design_check(&checked, error);
}

/* Appends a row for each correlation. `problem` is NULL, or why the design is bad. */
static void add_design(job *run, const plp_design *design, const char *problem) {
    for (int index = next_correlation(0); index >= 0; index = next_correlation(index + 1)) {
        const plp_model *model = plp_model_at(index);
        const size_t row = plp_table_rows(run->table);
        plp_table_resize(run->table, row + 1);
        plp_correlation_result found = {.outside = 0};
        if (problem != NULL) {
            plp_result_clear(&found.result, PLP_INVALID_INPUT, problem);
        } else {
            plp_correlation_evaluate(model->correlation, design, &found);
            run->outside[index] |= found.outside;
            plp_text objection = {0};
            plp_correlation_objection(model->correlation, design, &found, &objection);
            plp_table_set_text(run->table, run->column[APPLIES], row,
                               objection.length > 0 || objection.failed ? "no" : "yes");
            set_text_from(run->table, run->column[WHY_NOT], row, &objection);
        }
        set_result(run, row, model, &found);
    }
    run->coefficients_ignored |= plp_design_has_sink_resistance(design) ||
                                 !isnan(design->source_htc) || design->contact_resistance > 0;
}

static plp_code refuse_size(plp_error *error) {
    return PLP_REFUSE(error,
                      "correlate takes at most %d designs; for more, use sweep with one "
                      "correlation as the model, such as model = %s",
                      MOST_DESIGNS, plp_model_at(next_correlation(0))->name);
}

static plp_code add_grid(job *run, const plp_ranges *ranges, plp_error *error) {
    uint64_t size = 0;
    PLP_TRY(plp_ranges_size(ranges, &size, error));
    if (size > MOST_DESIGNS) {
        return refuse_size(error);
    }
    for (size_t i = 0; i < ranges->count; i++) {
        plp_table_key_column(run->table, ranges->items[i].key, PLP_USE_INPUT);
    }
    PLP_TRY(add_columns(run, error));
    plp_error problem;
    uint64_t refused = 0;
    for (uint64_t point = 0; point < size; point++) {
        plp_design design = *plp_case_design(run->study);
        plp_ranges_apply(ranges, point, &design);
        const bool bad = check(&design, &problem) != PLP_SUCCESS;
        refused += bad;
        size_t row = plp_table_rows(run->table);
        add_design(run, &design, bad ? problem.message : NULL);
        for (; row < plp_table_rows(run->table); row++) {
            for (size_t i = 0; i < ranges->count; i++) {
                plp_table_set_key(run->table, i, row, ranges->items[i].key, &design);
            }
        }
        PLP_TRY(plp_case_progress(run->study, point + 1, size, error));
    }
    return refused < size ? PLP_SUCCESS : PLP_REFUSE(error, "%s", problem.message);
}

static void add_point(job *run, const plp_points *points, const plp_point *point) {
    const char *problem = point->problem;
    plp_error refusal;
    if (problem == NULL && check(&point->design, &refusal) != PLP_SUCCESS) {
        plp_error_locate(&refusal, "line %llu", (unsigned long long)point->line);
        problem = refusal.message;
    }
    size_t row = plp_table_rows(run->table);
    add_design(run, &point->design, problem);
    for (; row < plp_table_rows(run->table); row++) {
        const plp_point_column *column = NULL;
        for (size_t i = 0; (column = plp_points_column(points, i)) != NULL; i++) {
            if (!column->numeric) {
                plp_table_set_text(run->table, i, row, point->cells[i].text);
            } else if (!isnan(point->cells[i].number)) {
                plp_table_set_number(run->table, i, row, point->cells[i].number);
            }
        }
    }
}

static plp_code add_points(job *run, plp_points *points, plp_error *error) {
    const plp_point_column *column = NULL;
    for (size_t i = 0; (column = plp_points_column(points, i)) != NULL; i++) {
        const plp_column_use use = column->role == PLP_COLUMN_KEY ? PLP_USE_INPUT : PLP_USE_OTHER;
        if (column->numeric) {
            plp_table_number_column(run->table, column->name, column->dimension, use);
        } else {
            plp_table_text_column(run->table, column->name, use);
        }
    }
    PLP_TRY(add_columns(run, error));
    for (uint64_t done = 0;; done++) {
        const plp_point *point = NULL;
        PLP_TRY(plp_points_next(points, &point, error));
        if (point == NULL) {
            return PLP_SUCCESS;
        }
        if (done == MOST_DESIGNS) {
            return refuse_size(error);
        }
        add_point(run, points, point);
        PLP_TRY(plp_case_progress(run->study, done + 1, plp_points_estimate(points), error));
    }
}

static plp_code add_designs(job *run, const plp_table *rows, const plp_ranges *ranges,
                            plp_error *error) {
    const char *path = plp_case_option_value(run->study, job_name, "points", 0);
    if (rows == NULL && path == NULL) {
        return add_grid(run, ranges, error);
    }
    if (ranges->count > 0) {
        return PLP_REFUSE(error, "give either vary or points, not both");
    }
    plp_points *points = NULL;
    PLP_TRY(plp_points_open(run->study, rows, path, &points, error));
    const plp_code code = add_points(run, points, error);
    plp_points_close(points);
    return code;
}

static plp_table *describe_correlations(const job *run) {
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 0);
    const size_t name = plp_table_text_column(part, "correlation", PLP_USE_MAIN);
    const size_t purpose = plp_table_text_column(part, "meant_for", PLP_USE_MAIN);
    const size_t beyond = plp_table_text_column(part, "outside_range", PLP_USE_MAIN);
    const size_t fitted = plp_table_text_column(part, "fitted_on", PLP_USE_DETAIL);
    const size_t source = plp_table_text_column(part, "source", PLP_USE_DETAIL);
    for (int index = next_correlation(0); index >= 0; index = next_correlation(index + 1)) {
        const plp_model *model = plp_model_at(index);
        const size_t row = plp_table_rows(part);
        plp_table_resize(part, row + 1);
        plp_text range = {0};
        plp_correlation_range(model->correlation, &range);
        plp_text outside = {0};
        plp_correlation_outside(run->outside[index], &outside);
        set_text_from(part, beyond, row, &outside);
        plp_table_set_text(part, name, row, model->name);
        plp_table_set_text(part, purpose, row, model->correlation->purpose);
        set_text_from(part, fitted, row, &range);
        plp_table_set_text(part, source, row, model->correlation->source);
    }
    return part;
}

plp_code plp_correlate(plp_case *study, const plp_table *rows, plp_table **result,
                       plp_error *error) {
    *result = NULL;
    plp_ranges ranges = {0};
    PLP_TRY(plp_ranges_read(study, job_name, "vary", &ranges, error));
    job run = {.study = study, .table = plp_table_new(PLP_TABLE_CORRELATION, 0)};
    const plp_code code = add_designs(&run, rows, &ranges, error);
    plp_ranges_free(&ranges);
    if (code != PLP_SUCCESS) {
        plp_table_free(run.table);
        return code;
    }
    if (run.coefficients_ignored) {
        plp_table_add_note(run.table, "The correlations take the sink and the source as wall "
                                      "temperatures, and ignore sink_htc, sink_resistance, "
                                      "source_htc and contact_resistance.");
    }
    plp_table_add_part(run.table, "correlations", "Inputs outside the fitted ranges",
                       describe_correlations(&run));
    return plp_table_finish(run.table, study, result, error);
}
