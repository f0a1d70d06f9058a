/* Turns the times of a log's rows into seconds that never run backward. */
#ifndef PLP_IO_POINTS_CLOCK_H
#define PLP_IO_POINTS_CLOCK_H

#include "io/text/notes.h"
#include "io/text/timestamp.h"
#include "io/text/units.h"

/* Start from {.notes, .file, .orders}. */
typedef struct plp_clock {
    plp_notes *notes;
    const char *file;
    unsigned orders; /* a bit for each plp_date_order that is still possible */
    uint64_t ticks;
    bool stamped; /* the times are dates or clock times, not numbers */
    plp_timestamp first, last;
    double shift;    /* from the last row's time, as written, to `now` */
    double now;      /* a number as it stands; else since the first row */
    double interval; /* the last one above zero */
} plp_clock;

/* Each takes the time of the next row, and refuses one that cannot follow the last. */
plp_code plp_clock_number(plp_clock *clock, double seconds, plp_error *error);
plp_code plp_clock_stamp(plp_clock *clock, const plp_timestamp *stamp, plp_error *error);

/* Reads a time that the user gives, such as '30 min' or 14:05, on the clock's scale. A clock time
 * is its first occurrence from `after` on; give -INFINITY for the start of the log. */
plp_code plp_clock_place(const plp_clock *clock, const char *text, double after, double *seconds,
                         plp_error *error);

#endif
