#include "io/table/dxf/entities.h"

enum { MILLIMETRES = 4, SPATIAL_LINE = 8, SPATIAL_VERTEX = 32 };

static const struct {
    const char *name;
    int colour;
} layers[PLP_DXF_LAYERS] = {{"CENTRE_LINE", 7}, {"BORE_1", 8}, {"BORE_2", 9}, {"HEATERS", 1},
                            {"COOLERS", 150},   {"PLATE", 7},  {"NOTES", 7},  {"VALVES", 3}};

static void put_length(plp_text *text, int code, double metres) {
    plp_text_printf(text, "%d\n%.6f\n", code, 1e3 * metres);
}

static void put_point(plp_text *text, const double point[3]) {
    for (int axis = 0; axis < 3; axis++) {
        put_length(text, 10 * (axis + 1), point[axis]);
    }
}

static void start_entity(const plp_dxf_pen *pen, const char *type) {
    plp_text_printf(pen->text, "0\n%s\n8\n%s\n", type, layers[pen->layer].name);
}

void plp_dxf_begin(plp_text *text, const double low[3], const double high[3]) {
    plp_text_printf(text, "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n%d\n",
                    MILLIMETRES);
    plp_text_add(text, "9\n$EXTMIN\n");
    put_point(text, low);
    plp_text_add(text, "9\n$EXTMAX\n");
    put_point(text, high);
    plp_text_add(text, "0\nENDSEC\n0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\n"
                       "CONTINUOUS\n70\n0\n3\nSolid line\n72\n65\n73\n0\n40\n0.0\n0\nENDTAB\n");
    plp_text_printf(text, "0\nTABLE\n2\nLAYER\n70\n%d\n", PLP_DXF_LAYERS);
    for (size_t i = 0; i < PLP_DXF_LAYERS; i++) {
        plp_text_printf(text, "0\nLAYER\n2\n%s\n70\n0\n62\n%d\n6\nCONTINUOUS\n", layers[i].name,
                        layers[i].colour);
    }
    plp_text_add(text, "0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n");
}

void plp_dxf_end(plp_text *text) { plp_text_add(text, "0\nENDSEC\n0\nEOF\n"); }

void plp_dxf_start_line(const plp_dxf_pen *pen, bool closed) {
    start_entity(pen, "POLYLINE");
    plp_text_printf(pen->text, "66\n1\n70\n%d\n", closed + (pen->spatial ? SPATIAL_LINE : 0));
    put_point(pen->text, (double[3]){0});
    if (!pen->spatial) {
        put_length(pen->text, 40, pen->width);
        put_length(pen->text, 41, pen->width);
    }
}

void plp_dxf_vertex(const plp_dxf_pen *pen, const double point[3], double bulge) {
    start_entity(pen, "VERTEX");
    put_point(pen->text, point);
    if (pen->spatial) {
        plp_text_printf(pen->text, "70\n%d\n", SPATIAL_VERTEX);
    } else if (bulge != 0) {
        plp_text_printf(pen->text, "42\n%.9f\n", bulge);
    }
}

void plp_dxf_end_line(const plp_dxf_pen *pen) { start_entity(pen, "SEQEND"); }

void plp_dxf_words(const plp_dxf_pen *pen, const double point[3], const char *words) {
    start_entity(pen, "TEXT");
    put_point(pen->text, point);
    put_length(pen->text, 40, pen->width);
    plp_text_printf(pen->text, "1\n%s\n", words);
}
