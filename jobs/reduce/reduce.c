/* The reduce job: a logger's time series becomes one steady row a step. */
#include "io/case/case.h"
#include "jobs/reduce/reduction.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Below this share of the highest power, the heater is off. */
static const double idle_share = 0.005;

static plp_step_value *find_value(const plp_reduction *job, const char *name) {
    for (size_t i = 0; i < job->value_count; i++) {
        if (strcmp(job->values[i].quantity->column.name, name) == 0) {
            return &job->values[i];
        }
    }
    return NULL;
}

/* Keys, then measurements, each in the order of its table: that of the log's columns is no matter.
 */
static int by_name(const void *left, const void *right) {
    const plp_point_column *a = &((const plp_step_value *)left)->quantity->column;
    const plp_point_column *b = &((const plp_step_value *)right)->quantity->column;
    if (a->role != b->role) {
        return a->role < b->role ? -1 : 1;
    }
    if (a->role == PLP_COLUMN_MEASURED) {
        return (a->output > b->output) - (a->output < b->output);
    }
    return a->role == PLP_COLUMN_KEY ? (a->key > b->key) - (a->key < b->key) : 0;
}

static plp_code list_values(plp_reduction *job, plp_error *error) {
    size_t count = 1;
    while (plp_log_quantity_at(job->log, count) != NULL) {
        count++;
    }
    job->values = calloc(count, sizeof *job->values);
    if (job->values == NULL) {
        return PLP_NO_MEMORY(error);
    }
    bool measured = false;
    for (size_t i = 0; i < count; i++) {
        const plp_log_quantity *quantity = plp_log_quantity_at(job->log, i);
        const plp_dimension dimension = quantity->column.dimension;
        measured = measured || quantity->column.role == PLP_COLUMN_MEASURED;
        if (dimension != PLP_VOLTAGE && dimension != PLP_CURRENT) {
            job->values[job->value_count++].quantity = quantity;
        }
    }
    qsort(job->values, job->value_count, sizeof *job->values, by_name);
    job->power = find_value(job, "power");
    job->hot = find_value(job, "measured_evaporator_temperature");
    job->cold = find_value(job, "measured_condenser_temperature");
    job->sink = find_value(job, "sink_temperature");
    job->ambient = find_value(job, "ambient_temperature");
    if (!measured) {
        return PLP_REFUSE(error,
                          "no column of %s is a measurement; name them, as in --column "
                          "'measured_evaporator_temperature [degC]=CH1,CH2'",
                          plp_log_name(job->log));
    }
    if (job->power == NULL && plp_case_option_value(job->study, "reduce", "steps", 0) == NULL) {
        return PLP_REFUSE(error,
                          "%s has no power; name its column with --column 'power [W]=HEADING', or "
                          "those of voltage and current, or list --steps '0=20 W, 30 min=40 W'",
                          plp_log_name(job->log));
    }
    return PLP_SUCCESS;
}

static const double *trace_of(plp_reduction *job, const plp_step_value *value) {
    for (size_t block = 0; block < job->series.count; block++) {
        job->scratch[block] = plp_series_value(&job->series, block, value->quantity);
    }
    return job->scratch;
}

/* As listed, or else as logged; NaN if neither. */
static double rough_power(plp_reduction *job, const plp_step *step) {
    if (!isnan(step->power) || job->power == NULL) {
        return step->power;
    }
    for (size_t block = step->from; block < step->to; block++) {
        job->scratch[block - step->from] =
            plp_series_value(&job->series, block, job->power->quantity);
    }
    return plp_live_median(job->scratch, step->to - step->from);
}

static void drop_idle_steps(plp_reduction *job) {
    plp_steps *steps = &job->steps;
    double highest = 0;
    for (size_t i = 0; i < steps->count; i++) {
        highest = fmax(highest, rough_power(job, &steps->items[i]));
    }
    size_t kept = 0;
    for (size_t i = 0; i < steps->count; i++) {
        const plp_step step = steps->items[i];
        const bool listed = job->listed && !isnan(step.power);
        job->has_power = job->has_power || listed;
        steps->items[kept] = step;
        kept += step.to > step.from &&
                !(rough_power(job, &step) <= (listed ? 0 : idle_share * highest));
    }
    if (kept < steps->count && !job->listed) {
        plp_case_add_note(job->study,
                          "Where the power is under %g %% of its highest, the heater counts as "
                          "off, and there is no step.",
                          100 * idle_share);
    }
    steps->count = kept;
}

/* In rows. */
static unsigned long long shortest_step(const plp_reduction *job) {
    return PLP_SHORTEST_STEP * job->series.block_rows;
}

static void note_rows_between(const plp_reduction *job) {
    const plp_series *series = &job->series;
    const plp_steps *steps = &job->steps;
    uint64_t rows = 0;
    plp_step longest = {0};
    plp_step gap = {0};
    for (size_t i = 0; i <= steps->count; i++) {
        gap = (plp_step){.from = i > 0 ? steps->items[i - 1].to : 0,
                         .to = i < steps->count ? steps->items[i].from : series->count};
        rows += gap.to > gap.from ? plp_series_rows(series, gap.from, gap.to) : 0;
        longest = gap.to - gap.from > longest.to - longest.from ? gap : longest;
    }
    if (rows > 0 && !job->listed) {
        plp_case_add_note(job->study,
                          "%llu rows belong to no step: their power is missing, is on a ramp, or "
                          "holds for fewer than %llu rows. The longest such stretch is from %g s "
                          "to %g s.",
                          (unsigned long long)rows, shortest_step(job),
                          series->starts[longest.from], series->ends[longest.to - 1]);
    }
    if (gap.to > gap.from) {
        plp_case_add_note(job->study, "The end of the log, from %g s to %g s, belongs to no step.",
                          series->starts[gap.from], series->ends[gap.to - 1]);
    }
}

static void note_pauses(const plp_reduction *job) {
    const plp_series *series = &job->series;
    size_t count = 0;
    size_t first = 0;
    for (size_t block = 1; block < series->count; block++) {
        first = count == 0 ? block : first;
        count += series->pauses[block];
    }
    if (count > 0) {
        plp_case_add_note(job->study, "The log pauses from %g s to %g s%s. A pause ends a step.",
                          series->starts[first - 1], series->starts[first],
                          count > 1 ? ", and again later" : "");
    }
}

static plp_code find_steps(plp_reduction *job, plp_error *error) {
    plp_steps *steps = &job->steps;
    job->has_power = job->power != NULL;
    job->listed = plp_case_option_value(job->study, "reduce", "steps", 0) != NULL;
    PLP_TRY(plp_steps_read(steps, job->study, job->log, &job->series, error));
    if (!job->listed && job->power != NULL) {
        plp_steps_find(steps, trace_of(job, job->power), job->series.count);
    }
    for (const plp_step_value *value = job->values; value < job->values + job->value_count;
         value++) {
        const plp_point_column *column = &value->quantity->column;
        if (column->key != NULL && value != job->power && column->dimension != PLP_TEMPERATURE) {
            plp_steps_cut(steps, trace_of(job, value));
        }
    }
    plp_steps_cut_at_pauses(steps, &job->series);
    if (steps->failed) {
        return PLP_NO_MEMORY(error);
    }
    if (steps->count == 0) {
        return PLP_REFUSE(
            error,
            "the power in %s never holds for %llu rows. If each row is a steady point "
            "already, give the file to validate; else list the steps with --steps",
            plp_log_name(job->log), shortest_step(job));
    }
    note_pauses(job);
    note_rows_between(job);
    drop_idle_steps(job);
    return steps->count > 0 ? PLP_SUCCESS
                            : PLP_REFUSE(error,
                                         "the power in %s is never above zero; check its "
                                         "column and its sign",
                                         plp_log_name(job->log));
}

static plp_code reduce_steps(plp_reduction *job, plp_table **result, plp_error *error) {
    plp_table *table = plp_table_new(PLP_TABLE_REDUCTION, 0);
    plp_step_result step = {0};
    plp_code code = PLP_SUCCESS;
    for (size_t i = 0; i < job->steps.count && code == PLP_SUCCESS; i++) {
        plp_step_reduce(job, &job->steps.items[i], &step);
        plp_reduction_add_step(job, &step, table);
        code = step.message.failed
                   ? PLP_NO_MEMORY(error)
                   : plp_case_progress(job->study, job->series.rows, job->series.rows, error);
    }
    plp_text_free(&step.message);
    if (code != PLP_SUCCESS) {
        plp_table_free(table);
        return code;
    }
    plp_reduction_conclude(job, table);
    return plp_table_finish(table, job->study, result, error);
}

static plp_code reduce(plp_reduction *job, const plp_table *rows, plp_table **result,
                       plp_error *error) {
    const char *path = plp_case_option_value(job->study, "reduce", "points", 0);
    PLP_TRY(plp_log_open(job->study, "reduce", rows, path, &job->log, error));
    PLP_TRY(list_values(job, error));
    PLP_TRY(plp_reduction_read_options(job, error));
    PLP_TRY(plp_series_read(&job->series, job->log, job->study, error));
    job->scratch = calloc(job->series.count + job->series.channels, sizeof *job->scratch);
    job->spare = malloc(job->series.count * sizeof *job->spare);
    job->channels = malloc(job->series.channels * sizeof *job->channels);
    if (job->scratch == NULL || job->spare == NULL || job->channels == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < job->series.channels; i++) {
        job->channels[i] = (plp_step_channel){NAN, NAN};
    }
    plp_reject_jumps(job);
    plp_reject_stuck(job);
    PLP_TRY(find_steps(job, error));
    return reduce_steps(job, result, error);
}

plp_code plp_reduce(plp_case *study, const plp_table *rows, plp_table **result, plp_error *error) {
    if (study == NULL || result == NULL) {
        return PLP_REFUSE(error,
                          "plp_reduce needs a case and a place for the result, but one is NULL");
    }
    *result = NULL;
    plp_reduction job = {.study = study, .coverage = plp_coverage_make()};
    const plp_code code = reduce(&job, rows, result, error);
    plp_log_close(job.log);
    plp_series_free(&job.series);
    PLP_ARRAY_FREE(&job.steps);
    free(job.values);
    free(job.scratch);
    free(job.spare);
    free(job.channels);
    return code;
}
