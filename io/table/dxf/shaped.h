/* Draws a channel stretch by stretch, just as the model has it. */
#ifndef PLP_IO_TABLE_DXF_SHAPED_H
#define PLP_IO_TABLE_DXF_SHAPED_H

#include "base/text.h"
#include "io/table/shape.h"

/* The centre line, the bores, the heated and cooled stretches and the valves. Returns the length of
 * the links that it adds between legs, where the model's bends have none. */
double plp_dxf_shape(const plp_shape *shape, const double bores[2], double lettering,
                     plp_text *text);

#endif
