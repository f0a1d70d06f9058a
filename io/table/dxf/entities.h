/* The entities of ASCII DXF of release 12, which every CAD program reads. A file is pairs of lines,
 * a group code and its value. Lengths are given in metres, and written in mm. */
#ifndef PLP_IO_TABLE_DXF_ENTITIES_H
#define PLP_IO_TABLE_DXF_ENTITIES_H

#include "base/text.h"

typedef enum plp_dxf_layer {
    PLP_DXF_CENTRE_LINE,
    PLP_DXF_BORE_1,
    PLP_DXF_BORE_2,
    PLP_DXF_HEATERS,
    PLP_DXF_COOLERS,
    PLP_DXF_PLATE,
    PLP_DXF_NOTES,
    PLP_DXF_VALVES,
    PLP_DXF_LAYERS
} plp_dxf_layer;

typedef struct plp_dxf_pen {
    plp_text *text;
    plp_dxf_layer layer;
    bool spatial; /* such a line has no width and no arcs */
    double width; /* of a line; the height of words */
} plp_dxf_pen;

/* `low` and `high` are the corners of the drawing. */
void plp_dxf_begin(plp_text *text, const double low[3], const double high[3]);
void plp_dxf_end(plp_text *text);

/* A line is its start, its vertices and its end. `bulge` makes an arc of the way to the next
 * vertex: it is the tangent of a quarter of its angle, and positive anticlockwise. */
void plp_dxf_start_line(const plp_dxf_pen *pen, bool closed);
void plp_dxf_vertex(const plp_dxf_pen *pen, const double point[3], double bulge);
void plp_dxf_end_line(const plp_dxf_pen *pen);

void plp_dxf_words(const plp_dxf_pen *pen, const double point[3], const char *words);

#endif
