#include "jobs/calibrate/record.h"

#include "io/case/calibration.h"
#include "jobs/validate/score.h"

#include <string.h>

enum { MOST_SPANS = 5 };

/* Such as "power 40 W to 190 W". Nothing for a key that the rows share. */
static bool add_span(const plp_data *data, const plp_key *key, plp_text *text) {
    double low = NAN;
    double high = NAN;
    for (const plp_measurement *row = data->rows; row < data->rows + data->count; row++) {
        if (row->problem == NULL) {
            low = fmin(low, plp_design_get(&row->design, key).number);
            high = fmax(high, plp_design_get(&row->design, key).number);
        }
    }
    if (low < high) {
        plp_text_printf(text, ", %s %s to %s", key->name, plp_parameter_phrase(data, key, low).text,
                        plp_parameter_phrase(data, key, high).text);
    }
    return low < high;
}

static void describe_data(const plp_data *data, plp_text *text) {
    const char *path = data->path != NULL ? data->path : "rows in memory";
    const char *name = strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
    plp_text_printf(text, "%.100s (%zu row%s", strcmp(name, "-") != 0 ? name : "standard input",
                    data->count, data->count == 1 ? "" : "s");
    for (size_t i = 0, spans = 0; spans < MOST_SPANS && plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        if (key->type == PLP_KEY_REAL || key->type == PLP_KEY_INTEGER) {
            spans += add_span(data, key, text);
        }
    }
    plp_text_add(text, ")");
}

static void describe_errors(const plp_data *data, const plp_result *left_out, plp_text *text) {
    for (size_t i = 0; i < data->quantity_count; i++) {
        const plp_quantity *quantity = &data->quantities[i];
        const plp_score score = plp_score_all(data, quantity, left_out);
        if (quantity->in_resistance || score.solved == 0) {
            continue;
        }
        const double percent = 100 * score.absolute_sum / (double)score.solved;
        plp_text_printf(text, "%s%.*f %% in %s", text->length > 0 ? ", " : "", percent < 10,
                        percent, quantity->output->name);
        if (score.solved < score.rows) {
            plp_text_printf(text, " (with %zu unsolved)", score.rows - score.solved);
        }
    }
}

void plp_record_fit(plp_data *data, const plp_parameters *parameters, const plp_fit *fit,
                    const plp_result *left_out) {
    const plp_key *keys[PLP_MAX_PARAMETERS];
    size_t count = 0;
    for (size_t j = 0; j < parameters->count; j++) {
        if (fit->seen[j]) {
            keys[count++] = parameters->items[j].key;
        }
    }
    plp_text source = {0};
    plp_text errors = {0};
    describe_data(data, &source);
    describe_errors(data, left_out, &errors);
    plp_case_restore_runs(data->study);
    plp_case_record_fit(data->study, keys, count, plp_text_string(&source),
                        plp_text_string(&errors));
    plp_text_free(&source);
    plp_text_free(&errors);
}
