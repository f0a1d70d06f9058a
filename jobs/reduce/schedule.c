/* Steps that the user lists: '0=20 W, 30 min=40 W', or times alone. */
#include "io/case/state.h"
#include "jobs/reduce/steps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct schedule {
    plp_steps *steps;
    const plp_log *log;
    const plp_series *series;
    double time;   /* of the last entry */
    size_t block;  /* the first from that time on */
    bool on_a_day; /* an entry has said which day is meant, as "0" does not */
} schedule;

static plp_code read_power(const schedule *list, const char *text, double *power,
                           plp_error *error) {
    *power = NAN;
    if (text == NULL) {
        const bool logged = plp_log_find(list->log, "power") >= 0 ||
                            plp_log_find(list->log, "source_temperature") >= 0;
        return logged ? PLP_SUCCESS
                      : PLP_REFUSE(error, "the log has no power, so give one with each time, as in "
                                          "'0=20 W, 30 min=40 W'");
    }
    PLP_TRY(plp_parse_quantity(text, PLP_POWER, power, error));
    return *power >= 0 ? PLP_SUCCESS
                       : PLP_REFUSE(error, "'%.60s' is negative; write 0 W for a pause", text);
}

static plp_code add_entry(schedule *list, char *entry, plp_error *error) {
    const plp_series *series = list->series;
    plp_steps *steps = list->steps;
    char *equals = strchr(entry, '=');
    if (equals != NULL) {
        *equals = '\0';
    }
    entry = plp_trim(entry);
    plp_step step = {.to = series->count};
    double time = NAN;
    PLP_TRY(plp_log_place(list->log, entry, list->on_a_day ? list->time : -INFINITY, &time, error));
    PLP_TRY(read_power(list, equals != NULL ? plp_trim(equals + 1) : NULL, &step.power, error));
    if (!(time > list->time)) {
        return PLP_REFUSE(error,
                          "'%.60s' is not after the time before it; list them in order, "
                          "each with its unit",
                          entry);
    }
    list->time = time;
    list->on_a_day = list->on_a_day || time > 0 || strchr(entry, ':') != NULL;
    while (list->block < series->count && series->ends[list->block] < time) {
        list->block++;
    }
    step.from = list->block;
    plp_step *last = steps->count > 0 ? &steps->items[steps->count - 1] : NULL;
    if (last != NULL) {
        last->to = step.from;
    }
    if ((last != NULL && last->to == last->from && last->power != 0) ||
        (step.from == series->count && step.power != 0)) {
        return PLP_REFUSE(error,
                          "the step that %s at '%.60s' has no readings; the log runs from %g s to "
                          "%g s",
                          step.from < series->count ? "ends" : "starts", entry, series->starts[0],
                          series->ends[series->count - 1]);
    }
    PLP_ARRAY_ADD(steps, step);
    return PLP_SUCCESS;
}

static plp_code add_entries(schedule *list, const char *text, plp_error *error) {
    char *copy = strdup(text);
    plp_code code = copy != NULL ? PLP_SUCCESS : PLP_NO_MEMORY(error);
    const char *separator = strchr(text, ';') != NULL ? ";" : ",";
    char *rest = NULL;
    for (char *entry = copy != NULL ? strtok_r(copy, separator, &rest) : NULL;
         entry != NULL && code == PLP_SUCCESS; entry = strtok_r(NULL, separator, &rest)) {
        code = add_entry(list, entry, error);
    }
    free(copy);
    return code;
}

plp_code plp_steps_read(plp_steps *steps, const plp_case *study, const plp_log *log,
                        const plp_series *series, plp_error *error) {
    schedule list = {steps, log, series, -INFINITY, 0, false};
    const plp_setting *setting = NULL;
    for (size_t i = 0; (setting = plp_case_setting(study, "reduce", "steps", i)) != NULL; i++) {
        PLP_TRY(plp_setting_locate(setting, add_entries(&list, setting->value, error), error));
    }
    return PLP_SUCCESS;
}
