/* Turns the times of a log's rows into seconds that never run backward. */
#ifndef PLP_IO_POINTS_CLOCK_H
#define PLP_IO_POINTS_CLOCK_H

#include "io/text/notes.h"
#include "io/text/timestamp.h"
#include "io/text/units.h"

/* Start from zeros, with the members down to `tolerant` set. */
typedef struct plp_clock {
    plp_notes *notes;
    const char *file;
    plp_clock_style style;
    unsigned orders; /* a bit for each plp_date_order that is still possible */
    bool ordered;    /* the user has named the order */
    bool tolerant;   /* a row that is a little out of order keeps the time before it, with a note */
    uint64_t line;   /* of the row at hand, for notes */
    uint64_t ticks;
    bool stamped;              /* the times are dates or clock times, not numbers */
    plp_timestamp first, last; /* `first` also dates numbers that count from an epoch */
    double shift;              /* from the last row's time, as written, to `now` */
    double now;                /* a number as it stands; else since the first row */
    double interval, shorter;  /* the last one above zero, and the lesser of the last two */
    bool noted_slip, noted_turn;
} plp_clock;

/* Each takes the time of the next row, and refuses one that cannot follow the last. `in_days` says
 * that the number was written in days, as a spreadsheet's dates are. */
plp_code plp_clock_number(plp_clock *clock, double seconds, bool in_days, plp_error *error);
plp_code plp_clock_stamp(plp_clock *clock, const plp_timestamp *stamp, plp_error *error);

/* Reads a time that the user gives, such as '30 min' or 14:05, on the clock's scale. A clock time
 * is its first occurrence from `after` on. With -INFINITY for that, it must occur only once. */
plp_code plp_clock_place(const plp_clock *clock, const char *text, double after, double *seconds,
                         plp_error *error);

/* What to add to the times of `other` to put them on the clock's scale. Both have had a row. */
plp_code plp_clock_offset(const plp_clock *clock, const plp_clock *other, double *offset,
                          plp_error *error);

#endif
