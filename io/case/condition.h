/* Conditions such as `quality_out<=0.3` or `evaporator_temperature<80 degC`, on any output or
 * numeric key. */
#ifndef PLP_IO_CASE_CONDITION_H
#define PLP_IO_CASE_CONDITION_H

#include "io/text/unit_choice.h"
#include "models/design.h"
#include "models/result.h"

/* An output or a numeric key. `power` is both. */
typedef struct plp_metric {
    const char *name;
    plp_dimension dimension;
    const plp_output *output; /* or NULL */
    const plp_key *key;       /* or NULL */
} plp_metric;

/* Finds a metric, or refuses the name with a suggestion. */
plp_code plp_metric_lookup(const char *name, plp_metric *metric, plp_error *error);

/* The value in SI, or NaN if there is none. `result` may be NULL before the design is solved. The
 * two legs and their deviation are those of the pipe as built, with `deviation` applied. */
double plp_metric_value(const plp_metric *metric, const plp_design *design,
                        const plp_result *result);

/* 1 or 2 for the diameter or width of that leg, else 0. */
int plp_key_leg(const plp_key *key);

typedef enum plp_comparison {
    PLP_BELOW,
    PLP_AT_MOST,
    PLP_ABOVE,
    PLP_AT_LEAST,
    PLP_EQUAL,
    PLP_UNEQUAL
} plp_comparison;

typedef struct plp_condition {
    plp_metric metric;
    plp_comparison comparison;
    double limit; /* SI */
} plp_condition;

plp_code plp_condition_parse(const char *text, plp_condition *condition, plp_error *error);

/* The three parts of a condition, trimmed, for a caller that looks up names of its own. */
typedef struct plp_condition_parts {
    char name[256];
    plp_comparison comparison;
    char value[256];
} plp_condition_parts;

plp_code plp_condition_split(const char *text, plp_condition_parts *parts, plp_error *error);

/* Whether a value of the metric meets the condition. NaN meets none. A value that differs from the
 * limit only by the rounding of a unit conversion counts as equal to it. Reads only
 * `comparison` and `limit`. */
bool plp_condition_accepts(const plp_condition *condition, double value);

/* Texts for people, in the shown unit. Each lasts to the end of the statement that makes it:
 * `printf("%s", plp_phrase_value(0.0017, PLP_LENGTH).text)` prints "1.7 mm". */
typedef struct plp_phrase {
    char text[96];
} plp_phrase;

plp_phrase plp_phrase_value(double value, plp_dimension dimension);

/* The same in the units that a user reads on the screen. */
plp_phrase plp_phrase_in(const plp_unit_choice *units, double value, plp_dimension dimension);
plp_phrase plp_phrase_condition(const plp_unit_choice *units, const plp_condition *condition);

#endif
