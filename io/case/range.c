/* The values of ranges and grids. io/case/range_read.c parses them. */
#include "io/case/range.h"

#include "io/text/input_limits.h"
#include "io/text/number.h"

#include <math.h>

plp_code plp_ranges_size(const plp_ranges *ranges, uint64_t *size, plp_error *error) {
    double points = 1;
    for (size_t i = 0; i < ranges->count; i++) {
        const plp_range *range = &ranges->items[i];
        if (range->count == 0) {
            return PLP_REFUSE(error,
                              "the range of %s needs a number of values or a step; add one such as "
                              "' n=11' inside the quotes",
                              range->key->name);
        }
        points *= (double)range->count;
    }
    if (points > (double)PLP_MAX_GRID_POINTS) {
        return PLP_REFUSE(error,
                          "the grid has %.3g points, more than the limit of %.0e; use fewer "
                          "values, or sample the ranges",
                          points, (double)PLP_MAX_GRID_POINTS);
    }
    *size = (uint64_t)points;
    return PLP_SUCCESS;
}

static double between(const plp_range *range, double fraction) {
    if (range->logarithmic) {
        return range->first * exp(fraction * log(range->last / range->first));
    }
    return range->first + fraction * (range->last - range->first);
}

static double within(const plp_range *range, double value) {
    const double low = range->first < range->last ? range->first : range->last;
    const double high = range->first < range->last ? range->last : range->first;
    return value < low ? low : (value > high ? high : value);
}

plp_value plp_range_at(const plp_range *range, uint64_t index) {
    if (range->list != NULL) {
        return range->list[index];
    }
    if (index == 0 || (index + 1 == range->count && range->step == 0)) {
        return (plp_value){.number = index == 0 ? range->first : range->last};
    }
    const double steps = (double)(int64_t)index;
    double value = range->step != 0
                       ? range->first + steps * copysign(range->step, range->last - range->first)
                       : between(range, steps / (double)(int64_t)(range->count - 1));
    if (range->key->type == PLP_KEY_INTEGER) {
        value = round(value);
    } else if (range->decimals > 0) {
        value = plp_round_decimals(value, range->decimals);
    }
    return (plp_value){.number = within(range, value)};
}

plp_value plp_range_along(const plp_range *range, double fraction) {
    fraction = fraction > 0 ? (fraction < 1 ? fraction : 1) : 0;
    if (range->list != NULL || range->key->type == PLP_KEY_INTEGER) {
        const uint64_t index = (uint64_t)(fraction * (double)range->count);
        return plp_range_at(range, index < range->count ? index : range->count - 1);
    }
    return (plp_value){.number =
                           fraction == 1 ? range->last : within(range, between(range, fraction))};
}

void plp_ranges_apply(const plp_ranges *ranges, uint64_t index, plp_design *design) {
    for (size_t i = ranges->count; i-- > 0;) {
        const plp_range *range = &ranges->items[i];
        /* On many processors a 64-bit division takes longer than all the rest. */
        const bool narrow = (index | range->count) <= UINT32_MAX;
        const uint64_t outer =
            narrow ? (uint32_t)index / (uint32_t)range->count : index / range->count;
        plp_design_set(design, range->key, plp_range_at(range, index - outer * range->count));
        index = outer;
    }
}
