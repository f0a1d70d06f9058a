/* Which columns of a log hold its time, and what their cells mean. */
#ifndef PLP_IO_POINTS_LOG_TIME_H
#define PLP_IO_POINTS_LOG_TIME_H

#include "io/points/clock.h"
#include "io/points/reader.h"

#define PLP_NO_COLUMN SIZE_MAX

typedef struct plp_log_time {
    size_t date, time, milliseconds; /* columns, or PLP_NO_COLUMN */
    plp_sheet_column column;         /* that of `time` */
    plp_notation notation;
    bool in_days;
    plp_clock clock;
} plp_log_time;

/* Finds the columns, if there are any, and reads the job's "date_order". */
plp_code plp_log_time_find(plp_log_time *time, plp_case *study, const char *job,
                           const plp_row_reader *rows, plp_error *error);

/* Moves the clock to the reader's row. `timed` becomes false if that has no time. */
plp_code plp_log_time_read(plp_log_time *time, const plp_row_reader *rows, bool *timed,
                           plp_error *error);

/* As plp_parse_noted_quantity for `text`, or else converts `value`. Leaves that NaN for what is no
 * number. One that may be either of two is refused: leaving it out would leave out only the
 * readings of one size. */
static inline plp_code plp_log_number(const char *text, plp_dimension dimension,
                                      const plp_notation *notation, double *value,
                                      plp_error *error) {
    plp_number number;
    if (text == NULL) {
        *value = notation->unit != NULL ? plp_to_si(notation->unit, *value) : *value;
    } else if (plp_parse_noted_quantity(text, dimension, notation, value, NULL) != PLP_SUCCESS &&
               plp_number_scan(text, &number) && number.ambiguous && *number.rest == '\0') {
        return plp_parse_noted_quantity(text, dimension, notation, value, error);
    }
    return PLP_SUCCESS;
}

#endif
