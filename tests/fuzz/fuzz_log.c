/* Logs, with their times, the column option and the list of steps, through to reduce. Each line at
 * the top of the input that starts with @ is an option, such as "@column power=CH4". What
 * follows a form feed is a second file, for "@join meter". */
#include "io/points/log.h"
#include "io/points/points.h"
#include "jobs/solve/replay.h"
#include "tests/fuzz/harness.h"

#include <math.h>
#include <string.h>

static size_t take_options(plp_case *study, const char *data, size_t size) {
    size_t start = 0;
    const char *end = NULL;
    while (start < size && data[start] == '@' && (end = memchr(data + start, '\n', size - start))) {
        char *name = strndup(data + start + 1, (size_t)(end - data) - start - 1);
        char *value = strchr(name, ' ');
        if (value != NULL) {
            *value++ = '\0';
            plp_error error = {""};
            (void)accepted(plp_case_option(study, name, value, &error), &error);
        }
        free(name);
        start = (size_t)(end - data) + 1;
    }
    return start;
}

static void read_log(plp_case *study, plp_error *error) {
    plp_log *log = NULL;
    if (accepted(plp_log_open(study, "reduce", NULL, "log", &log, error), error)) {
        const plp_log_row *row = NULL;
        double time = -INFINITY;
        while (accepted(plp_log_next(log, &row, error), error) && row != NULL) {
            REQUIRE(isfinite(row->time) && row->time >= time);
            time = row->time;
            for (size_t i = 0; plp_log_quantity_at(log, i) != NULL; i++) {
                REQUIRE(!isinf(row->values[i]));
            }
        }
    }
    plp_log_close(log);
}

static void read_schedule(plp_case *study, plp_error *error) {
    plp_design design = *plp_case_design(study);
    plp_value model;
    REQUIRE(plp_case_parse_value(study, plp_key_find("model"), "transient", &model, NULL) ==
            PLP_SUCCESS);
    plp_design_set(&design, plp_key_find("model"), model);
    REQUIRE(plp_case_option(study, "schedule", "log", NULL) == PLP_SUCCESS);
    plp_replay replay = {0};
    if (accepted(plp_replay_read(study, &design, &replay, error), error)) {
        const plp_schedule *schedule = &replay.schedule;
        REQUIRE(schedule->count >= 2 && schedule->time[0] == 0);
        for (size_t row = 0; row < schedule->count; row++) {
            REQUIRE(row == 0 || schedule->time[row] > schedule->time[row - 1]);
            REQUIRE(isfinite(schedule->power[row]) && schedule->power[row] >= 0);
            REQUIRE(schedule->gravity == NULL || isfinite(schedule->gravity[row]));
        }
    }
    plp_table_free(replay.rows);
}

static void read_measurements(plp_case *study, plp_error *error) {
    plp_points *points = NULL;
    if (accepted(plp_points_open(study, NULL, "log", &points, error), error)) {
        plp_points_expect_measurements(points);
        const plp_point *point = NULL;
        while (accepted(plp_points_next(points, &point, error), error) && point != NULL) {
            REQUIRE(plp_design_stray_key(&point->design) == NULL && is_utf8(point->remark));
        }
    }
    plp_points_close(points);
}

static void reduce(plp_case *study, plp_error *error) {
    plp_table *steps = NULL;
    REQUIRE(plp_case_option(study, "points", "log", NULL) == PLP_SUCCESS);
    if (accepted(plp_reduce(study, NULL, &steps, error), error)) {
        const double *start = plp_table_numbers(steps, "window_start");
        const double *end = plp_table_numbers(steps, "window_end");
        const double *resistance = plp_table_numbers(steps, "measured_resistance_outer");
        const bool logged =
            plp_table_numbers(plp_table_part(steps, "traces"), "measured_resistance_outer") != NULL;
        REQUIRE(plp_table_rows(steps) > 0);
        for (size_t row = 0; row < plp_table_rows(steps); row++) {
            REQUIRE(start[row] <= end[row] && (row == 0 || end[row - 1] <= start[row]));
            REQUIRE(resistance == NULL || resistance[row] > 0 || logged ||
                    strcmp(plp_table_texts(steps, "status")[row], "ok") != 0);
            REQUIRE(is_utf8(plp_table_texts(steps, "message")[row]));
        }
        for (size_t i = 0; plp_table_note(steps, i) != NULL; i++) {
            REQUIRE(is_utf8(plp_table_note(steps, i)));
        }
    }
    plp_table_free(steps);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    plp_error error = {""};
    plp_case *study = plp_case_create();
    const size_t start = take_options(study, (const char *)data, size);
    const uint8_t *feed = memchr(data + start, '\f', size - start);
    const size_t end = feed != NULL ? (size_t)(feed - data) : size;
    const size_t second = end + (feed != NULL);
    offer_file("log", data + start, end - start);
    offer_file("meter", data + second, size - second);
    read_log(study, &error);
    read_schedule(study, &error);
    read_measurements(study, &error);
    reduce(study, &error);
    plp_case_free(study);
    return 0;
}
