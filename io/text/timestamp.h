/* Dates and clock times as loggers and spreadsheets write them. */
#ifndef PLP_IO_TEXT_TIMESTAMP_H
#define PLP_IO_TEXT_TIMESTAMP_H

#include <stdbool.h>

typedef enum plp_date_order { PLP_DMY, PLP_MDY, PLP_YMD, PLP_DATE_ORDERS } plp_date_order;

enum { PLP_HOUR = 3600, PLP_DAY = 24 * PLP_HOUR };

typedef struct plp_timestamp {
    unsigned orders;           /* a bit for each order in which the date is real; 0 without one */
    long day[PLP_DATE_ORDERS]; /* counted from a fixed day, for each of those orders */
    double seconds;            /* since midnight; in UTC if the text has an offset */
    double zone;               /* that offset */
    int period;         /* after which the clock starts again: a day, or an hour for 59:59.9 */
    bool timed;         /* has a clock time */
    bool whole_minutes; /* like 10:30, which is read as hours and minutes for want of a style */
    bool four_fields;   /* like 01:10:30:25, whose last is read as a fraction for want of a style */
    bool zoned;         /* has an offset from UTC */
    bool changeover;    /* in some order, the date is a Sunday on which summer time may start */
} plp_timestamp;

/* What a heading says about a time such as 10:30. */
typedef enum plp_clock_style {
    PLP_CLOCK_UNSAID, /* it is read as hours and minutes */
    PLP_CLOCK_DAYS,   /* dd:hh:mm:ss */
    PLP_CLOCK_HOURS,
    PLP_CLOCK_MINUTES,  /* mm:ss */
    PLP_CLOCK_FRACTIONS /* mm:ss:ms, so that 10:30:250 has no hours either */
} plp_clock_style;

/* From a pattern such as mm:ss anywhere in the text. */
plp_clock_style plp_clock_style_of(const char *heading);

/* The `day` of 30 December 1899, from which spreadsheets count, and of 1 January 1970. */
enum { PLP_SERIAL_EPOCH = 693900, PLP_UNIX_EPOCH = PLP_SERIAL_EPOCH + 25569 };

/* Reads a date, a clock time, or both, such as 2025-01-02T10:00:00Z, 1/2/25 10:00:00:015 AM,
 * 02.01.2025 10:00:00,5, 20250102_100000 or 2 Jan 2025. False if anything else is in the text. */
bool plp_timestamp_scan(const char *text, plp_clock_style style, plp_timestamp *stamp);

#endif
