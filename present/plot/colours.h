/* Values as bands of colour, and the colours of the statuses. */
#ifndef PLP_PRESENT_PLOT_COLOURS_H
#define PLP_PRESENT_PLOT_COLOURS_H

#include "present/plot/contour.h"

enum {
    PLP_EVAPORATOR_COLOUR = 0xFBE6D8,
    PLP_CONDENSER_COLOUR = 0xDDECF7,
    PLP_LIQUID_COLOUR = 0x1565A8,
    PLP_VALVE_COLOUR = 0x00794F
};

/* Both change steadily in lightness, so they read in grey too. */
typedef enum plp_palette { PLP_VIRIDIS, PLP_HEAT } plp_palette;

/* 0xRRGGBB, a fraction of the way through a palette. */
unsigned plp_palette_colour(plp_palette palette, double fraction);
/* Pale, unlike any band, and different in lightness. */
unsigned plp_status_colour(plp_status status);

enum { PLP_MOST_LEVELS = 24 };

typedef struct plp_colour_scale {
    plp_axis axis;
    double levels[PLP_MOST_LEVELS];        /* SI, rising: where one band ends and the next begins */
    unsigned colours[PLP_MOST_LEVELS + 1]; /* the first and the last band are open-ended */
    size_t count;                          /* of levels; 0 for a constant */
} plp_colour_scale;

/* About a dozen bands over the axis, at round values. */
plp_colour_scale plp_colour_scale_of(const plp_axis *axis, plp_palette palette);

/* Widens the right margin of the panels to hold this scale's bar. Call it before the first. */
void plp_make_room_for_bar(plp_figure *figure, const plp_colour_scale *scale);
void plp_draw_colour_bar(plp_figure *figure, const plp_colour_scale *scale);

/* Calls plp_figure_point for a place in a field, which is counted in nodes. */
typedef void (*plp_field_placer)(plp_figure *figure, const void *context, double x, double y);
/* Fills the field's extent with its contours. */
void plp_paint_bands(plp_figure *figure, const plp_contour_field *field,
                     const plp_colour_scale *scale, plp_field_placer place, const void *context);

#endif
