/* What loggers write in place of a reading. */
#ifndef PLP_IO_POINTS_MARKS_H
#define PLP_IO_POINTS_MARKS_H

#include "io/text/units.h"

/* Whether a value, in SI, was written as a mark such as 9.9E+37, 9999 or -999. `unit` is the one
 * that it was written in, or NULL. */
bool plp_number_is_mark(double value, const plp_unit *unit);

/* Whether the next reading of a thermocouple can be real. `last` starts as NaN, and keeps what the
 * next call needs. */
bool plp_temperature_is_live(double value, const plp_unit *unit, double *last);

/* Whether a cell is a word such as BURNOUT or OVER, or a row of signs. */
bool plp_text_is_mark(const char *text);

#endif
