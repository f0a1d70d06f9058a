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
    int period;         /* after which the clock starts again: a day, or an hour for 59:59.9 */
    bool timed;         /* has a clock time */
    bool whole_minutes; /* like 10:30, which is read as hours and minutes */
    bool zoned;         /* has an offset from UTC */
} plp_timestamp;

/* Reads a date, a clock time, or both, such as 2025-01-02T10:00:00Z, 1/2/25 10:00:00:015 AM,
 * 02.01.2025 10:00:00,5 or 2 Jan 2025. False if anything else is in the text. */
bool plp_timestamp_scan(const char *text, plp_timestamp *stamp);

#endif
