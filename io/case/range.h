/* The values that "vary" and "over" give a key: `deviation=0..0.6 n=61`,
 * `inclination=10..90 deg step=10`, `power=1..100 W n=9 log`, `fluid=ethanol,water`. */
#ifndef PLP_IO_CASE_RANGE_H
#define PLP_IO_CASE_RANGE_H

#include "base/array.h"
#include "models/design.h"

typedef struct plp_range {
    const plp_key *key;
    plp_value *list; /* the listed values, or NULL for an interval */
    double first;    /* the ends of an interval, in SI, as written */
    double last;
    double step;    /* 0 unless step= was given */
    uint64_t count; /* 0 for an interval of reals with neither n= nor step= */
    bool logarithmic;
    int decimals; /* in SI, to which values between the ends are rounded; 0 leaves them alone */
} plp_range;

typedef PLP_ARRAY(plp_range) plp_ranges;

/* Parses every value of a repeatable option. A key given twice is refused. */
plp_code plp_ranges_read(plp_case *study, const char *job, const char *option, plp_ranges *ranges,
                         plp_error *error);
void plp_ranges_free(plp_ranges *ranges);

/* Parses what follows "KEY=". Paths of fluid tables are relative to `folder`. Free `range->list`,
 * even after a failure. */
plp_code plp_range_parse(plp_case *study, const plp_key *key, const char *text, const char *folder,
                         plp_range *range, plp_error *error);

/* The size of the full grid. Refuses an interval without a count, and a grid past the limit. */
plp_code plp_ranges_size(const plp_ranges *ranges, uint64_t *size, plp_error *error);

/* Sets point `index` of the grid in `design`. The last range changes fastest. */
void plp_ranges_apply(const plp_ranges *ranges, uint64_t index, plp_design *design);

/* One of the range's `count` values. */
plp_value plp_range_at(const plp_range *range, uint64_t index);

/* The value a fraction 0..1 of the way along; lists and whole numbers get equal shares. */
plp_value plp_range_along(const plp_range *range, double fraction);

#endif
