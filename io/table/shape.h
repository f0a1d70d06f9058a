/* The channel of a solve that is more than a plain serpentine, as its part "path" gives it. */
#ifndef PLP_IO_TABLE_SHAPE_H
#define PLP_IO_TABLE_SHAPE_H

#include "io/table/table.h"
#include "models/path/path.h"

typedef struct plp_shape {
    size_t count; /* of stretches; 0 if the result has no path */
    const double *from[3], *to[3], *length, *bore, *valve_at;
    const char *const *zone, *const *valve;
    bool plain; /* straight, looped legs with one condenser, with or without valves */
    bool sealed, flat, has_valves;
} plp_shape;

plp_shape plp_table_shape(const plp_table *result);

/* Stretch `count` is the first again. Its zone is left out. */
plp_stretch plp_shape_stretch(const plp_shape *shape, size_t index);

/* From the end of a stretch to the start of the next: a bend without a radius has no length. */
double plp_shape_gap(const plp_shape *shape, size_t index);

#endif
