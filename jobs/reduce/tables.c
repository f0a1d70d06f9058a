/* The rows, notes and traces of a reduced log. io/points/columns.c knows the columns' names. */
#include "jobs/reduce/reduction.h"

#include <math.h>
#include <string.h>

enum { MOST_TRACE_POINTS = 1500, MOST_NOTED_STEPS = 12 };

static const char *const statuses[] = {[PLP_STEP_OK] = "ok",
                                       [PLP_STEP_UNSETTLED] = "unsettled",
                                       [PLP_STEP_DRY_OUT] = "dry_out",
                                       [PLP_STEP_INVALID] = "invalid"};

/* Goes along one row, and makes each column that is not there yet. */
typedef struct row_writer {
    plp_table *table;
    size_t row, column;
} row_writer;

static void put_number(row_writer *out, const char *name, plp_dimension dimension,
                       plp_column_use use, double value) {
    if (out->row == 0) {
        plp_table_number_column(out->table, name, dimension, use);
    }
    plp_table_set_number(out->table, out->column++, out->row, value);
}

static void put_text(row_writer *out, const char *name, plp_column_use use, const char *text) {
    if (out->row == 0) {
        plp_table_text_column(out->table, name, use);
    }
    plp_table_set_text(out->table, out->column++, out->row, text);
}

static void put_uncertainty(row_writer *out, const char *output, plp_dimension dimension,
                            plp_column_use use, double value) {
    char name[PLP_HEADING_LENGTH];
    plp_format(name, sizeof name, "uncertainty_%s", output);
    put_number(out, name, dimension == PLP_TEMPERATURE ? PLP_TEMPERATURE_DIFFERENCE : dimension,
               use, value);
}

static void put_values(row_writer *out, const plp_reduction *job) {
    for (const plp_step_value *value = job->values; value < job->values + job->value_count;
         value++) {
        const plp_point_column *column = &value->quantity->column;
        if (column->role == PLP_COLUMN_MEASURED) {
            put_number(out, column->name, column->dimension, PLP_USE_MAIN, value->mean);
            if (strcmp(column->output->name, "power") != 0 || job->power == NULL) {
                put_uncertainty(out, column->output->name, column->dimension, PLP_USE_DETAIL,
                                value->uncertainty);
            }
        } else if (value != job->power) {
            put_number(out, column->name, column->dimension,
                       value == job->ambient ? PLP_USE_DETAIL : PLP_USE_INPUT, value->mean);
        }
    }
    const char *text = NULL;
    const plp_key *key = NULL;
    for (size_t i = 0; (key = plp_log_text_key(job->log, i, &text)) != NULL; i++) {
        put_text(out, key->name, PLP_USE_DETAIL, text);
    }
}

static void put_resistance(row_writer *out, const plp_reduction *job,
                           const plp_step_result *result) {
    const double resistance = (job->hot->mean - job->cold->mean) / result->power;
    const double walls = hypot(job->hot->uncertainty, job->cold->uncertainty);
    put_number(out, "measured_resistance_outer", PLP_RESISTANCE, PLP_USE_MAIN, resistance);
    put_uncertainty(out, "resistance_outer", PLP_RESISTANCE, PLP_USE_MAIN,
                    hypot(walls, resistance * result->power_uncertainty) / fabs(result->power));
}

void plp_reduction_add_step(const plp_reduction *job, const plp_step_result *result,
                            plp_table *table) {
    const plp_series *series = &job->series;
    row_writer out = {table, plp_table_rows(table), 0};
    plp_table_resize(table, out.row + 1);
    put_number(&out, "step", PLP_NUMBER, PLP_USE_INPUT, (double)out.row + 1);
    put_number(&out, "window_start", PLP_TIME, PLP_USE_OTHER, series->starts[result->from]);
    put_number(&out, "window_end", PLP_TIME, PLP_USE_OTHER, series->ends[result->to - 1]);
    if (job->has_power) {
        put_number(&out, "power", PLP_POWER, PLP_USE_OBJECTIVE, result->power);
        if (job->power != NULL || plp_log_find(job->log, "measured_power") < 0) {
            put_uncertainty(&out, "power", PLP_POWER, PLP_USE_DETAIL, result->power_uncertainty);
        }
    }
    put_values(&out, job);
    if (job->has_power && job->hot != NULL && job->cold != NULL &&
        plp_log_find(job->log, "measured_resistance_outer") < 0) {
        put_resistance(&out, job, result);
    }
    if (!isnan(job->conductance)) {
        put_number(&out, "heater_power", PLP_POWER, PLP_USE_DETAIL, result->heater_power);
        put_number(&out, "heat_loss", PLP_POWER, PLP_USE_OTHER, result->heat_loss);
    }
    put_number(&out, "readings", PLP_NUMBER, PLP_USE_DETAIL,
               (double)plp_series_rows(series, result->from, result->to));
    put_number(&out, "dead_readings", PLP_NUMBER, PLP_USE_DETAIL, (double)result->dead);
    put_text(&out, "status", PLP_USE_MAIN, statuses[result->status]);
    put_text(&out, "message", PLP_USE_DETAIL,
             result->message.length > 0 ? result->message.data : "");
}

static void note_steps(plp_table *table) {
    const char *const *status = plp_table_texts(table, "status");
    const char *const *messages = plp_table_texts(table, "message");
    size_t noted = 0;
    size_t settled = 0;
    for (size_t row = 0; status != NULL && messages != NULL && row < plp_table_rows(table); row++) {
        settled += strcmp(status[row], statuses[PLP_STEP_OK]) == 0;
        if (*messages[row] != '\0' && ++noted <= MOST_NOTED_STEPS) {
            plp_table_add_note(table, "Step %zu (%s): %s.", row + 1, status[row], messages[row]);
        }
    }
    if (noted > MOST_NOTED_STEPS) {
        plp_table_add_note(table, "%zu more steps have a message, in CSV and JSON.",
                           noted - MOST_NOTED_STEPS);
    }
    if (settled < plp_table_rows(table)) {
        plp_table_add_note(table,
                           "%zu of %zu steps are ok. validate and calibrate leave out the others.",
                           settled, plp_table_rows(table));
    }
}

static plp_table *make_traces(const plp_reduction *job) {
    const plp_series *series = &job->series;
    const size_t stride = (series->count + MOST_TRACE_POINTS - 1) / MOST_TRACE_POINTS;
    plp_table *traces = plp_table_new(PLP_TABLE_PLAIN, (series->count + stride - 1) / stride);
    for (size_t from = 0; from < series->count; from += stride) {
        const size_t count = from + stride < series->count ? stride : series->count - from;
        row_writer out = {traces, from / stride, 0};
        put_number(&out, "time", PLP_TIME, PLP_USE_INPUT,
                   (series->starts[from] + series->ends[from + count - 1]) / 2);
        for (size_t i = 0; i < job->value_count; i++) {
            const plp_log_quantity *quantity = job->values[i].quantity;
            for (size_t block = 0; block < count; block++) {
                job->scratch[block] = plp_series_value(series, from + block, quantity);
            }
            put_number(&out, quantity->column.name, quantity->column.dimension, PLP_USE_MAIN,
                       plp_live_mean(job->scratch, count));
        }
    }
    return traces;
}

void plp_reduction_conclude(const plp_reduction *job, plp_table *table) {
    note_steps(table);
    if (job->series.rejected > 0) {
        plp_table_add_note(
            table,
            "%llu readings are left out, since other sensors or physics speak against "
            "them. A step's message says how far that moves it.",
            (unsigned long long)job->series.rejected);
    }
    plp_table_add_part(table, "traces", NULL, make_traces(job));
}
