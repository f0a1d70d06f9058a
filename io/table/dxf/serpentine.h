/* The centre line of a pipe, for a drawing.
 *
 * The models give the bends no length: a pipe is its legs, end to end. A real one also has bends,
 * and a channel that closes the loop. Here they are square and take their length from the ends of
 * the legs, so that the whole line, and the part with each bore, is as long as in the models. */
#ifndef PLP_IO_TABLE_DXF_SERPENTINE_H
#define PLP_IO_TABLE_DXF_SERPENTINE_H

#include "base/array.h"

/* A corner, and the stretch that starts there. The last stretch returns to the first corner. */
typedef struct plp_drawn_corner {
    double x, y;
    int bore; /* 0 or 1 */
} plp_drawn_corner;

typedef PLP_ARRAY(plp_drawn_corner) plp_centre_line;

/* The legs run along x, and the origin is the centre. The loop closes at the end of positive x,
 * where the first leg starts. `leg_length` must exceed twice the pitch. */
plp_centre_line plp_serpentine(int turns, double leg_length, double pitch);

#endif
