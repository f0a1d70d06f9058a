#include "present/plot/colours.h"

#include "io/table/cell.h"

#include <math.h>
#include <string.h>

enum { BANDS = 12, MOST_CONTOURS = 600, STOPS = 9 };

/* In pixels: the gap to the frame, the bar, a digit, and what is left of the usual margin. */
enum { BAR_GAP = 12, BAR_WIDTH = 15, DIGIT_WIDTH = 8, SPARE_MARGIN = 8 };

/* Viridis, by van der Walt and Smith (CC0), and yellow to red after Brewer's ColorBrewer. */
unsigned plp_palette_colour(plp_palette palette, double fraction) {
    static const unsigned palettes[][STOPS] = {
        [PLP_VIRIDIS] = {0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962,
                         0xADDC30, 0xFDE725},
        [PLP_HEAT] = {0xFFFFCC, 0xFFEFA5, 0xFFDE80, 0xFEC15C, 0xFEA044, 0xFD7535, 0xF64127,
                      0xDE171D, 0xBD0026}};
    const unsigned *stops = palettes[palette];
    const size_t last = STOPS - 1;
    const size_t below = (size_t)fmin(fraction * (double)last, (double)last - 1);
    const double share = fraction * (double)last - (double)below;
    unsigned colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        const double channel = (1 - share) * (stops[below] >> shift & 0xFF) +
                               share * (stops[below + 1] >> shift & 0xFF);
        colour |= (unsigned)lround(channel) << shift;
    }
    return colour;
}

unsigned plp_status_colour(plp_status status) {
    static const unsigned colours[PLP_STATUSES] = {
        [PLP_OK] = PLP_WHITE,          [PLP_NO_CIRCULATION] = 0xD9D9D9,
        [PLP_DRY_OUT] = 0xF6CDB9,      [PLP_LIQUID_FULL] = 0xD6EAFA,
        [PLP_OUT_OF_RANGE] = 0xA6A6A6, [PLP_NOT_CONVERGED] = 0x000000,
        [PLP_INVALID_INPUT] = 0xF3F0E7};
    return colours[status];
}

static void add_level(plp_colour_scale *scale, double shown) {
    const double level = shown * scale->axis.unit.scale + scale->axis.unit.offset;
    if (level > scale->axis.low && level < scale->axis.high && scale->count < PLP_MOST_LEVELS) {
        scale->levels[scale->count++] = level;
    }
}

static void add_even_levels(plp_colour_scale *scale, double low, double high) {
    const double step = plp_round_step((high - low) / (BANDS + 3));
    for (int i = 0; i <= PLP_MOST_LEVELS; i++) {
        add_level(scale, (floor(low / step) + i) * step);
    }
}

static void add_logarithmic_levels(plp_colour_scale *scale, double low, double high) {
    static const double series[][11] = {
        {1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8}, {1, 1.5, 2, 3, 5, 7}, {1, 2, 5}, {1}};
    const double decades = log10(high / low);
    const double *digits = series[decades < 1.3 ? 0 : decades < 2.2 ? 1 : decades < 4.5 ? 2 : 3];
    for (int power = (int)floor(log10(low)); power <= (int)floor(log10(high)); power++) {
        for (const double *digit = digits; *digit > 0; digit++) {
            add_level(scale, *digit * pow(10, power));
        }
    }
}

plp_colour_scale plp_colour_scale_of(const plp_axis *axis, plp_palette palette) {
    plp_colour_scale scale = {.axis = *axis};
    const double low = plp_from_si(&axis->unit, axis->low);
    const double high = plp_from_si(&axis->unit, axis->high);
    if (axis->logarithmic) {
        add_logarithmic_levels(&scale, low, high);
    } else if (high - low > 1e-4 * fabs(high)) {
        add_even_levels(&scale, low, high);
    }
    for (size_t band = 0; band <= scale.count; band++) {
        scale.colours[band] =
            plp_palette_colour(palette, scale.count > 0 ? (double)band / (double)scale.count : 0.5);
    }
    return scale;
}

/* A constant has one label, its value. */
static plp_label label_of(const plp_colour_scale *scale, size_t level) {
    const plp_unit *unit = &scale->axis.unit;
    return scale->count > 0 ? plp_label_of("%g", plp_shown_number(unit, scale->levels[level]))
                            : plp_label_of("%.4g", plp_shown_number(unit, scale->axis.low));
}

void plp_make_room_for_bar(plp_figure *figure, const plp_colour_scale *scale) {
    for (size_t level = 0; level < scale->count || level == 0; level++) {
        const int needed = BAR_GAP + BAR_WIDTH - SPARE_MARGIN +
                           DIGIT_WIDTH * (int)(strlen(label_of(scale, level).text) + 1);
        figure->right_margin = needed > figure->right_margin ? needed : figure->right_margin;
    }
}

/* The bar's own scale counts the bands, so that they are equally tall. */
void plp_draw_colour_bar(plp_figure *figure, const plp_colour_scale *scale) {
    const size_t bands = scale->count + 1;
    const int height = figure->panel_height - PLP_TOP_MARGIN - PLP_BOTTOM_MARGIN;
    const size_t stride = (size_t)height < 13 * bands ? 2 : 1; /* so that the labels do not touch */
    plp_text *body = &figure->body;
    for (size_t band = 0; band < bands; band++) {
        plp_text_printf(body, "%s%zu \"#%06x\", %zu \"#%06x\"",
                        band == 0 ? "set palette defined (" : ", ", band, scale->colours[band],
                        band + 1, scale->colours[band]);
    }
    plp_text_printf(body, ")\nset cbrange [0:%zu]\nset cbtics font SMALL offset -0.5,0 scale 0 (",
                    bands);
    for (size_t level = 0; level < scale->count || level == 0; level += stride) {
        plp_text_printf(body, "%s\"%s\" %g", level > 0 ? ", " : "", label_of(scale, level).text,
                        scale->count > 0 ? (double)level + 1 : 0.5);
    }
    plp_text_printf(
        body, ")\nset colorbox user origin screen R+%d/W, graph 0 size screen %d/W, graph 1\n",
        BAR_GAP, BAR_WIDTH);
    plp_text_add(&figure->layers, ", NaN lc palette frac 0");
}

void plp_paint_bands(plp_figure *figure, const plp_contour_field *field,
                     const plp_colour_scale *scale, plp_field_placer place, const void *context) {
    const double right = (double)field->width - 1;
    const double top = (double)field->height - 1;
    const double corners[][2] = {{0, 0}, {right, 0}, {right, top}, {0, top}};
    plp_figure_layer(figure, (plp_pen){.shape = PLP_AREA, .colour = scale->colours[0]});
    for (size_t i = 0; i < PLP_COUNT(corners); i++) {
        place(figure, context, corners[i][0], corners[i][1]);
    }
    plp_contour *contours = NULL;
    const size_t count = plp_contours_trace(figure, field, scale->levels, scale->count, &contours);
    for (size_t i = 0; i < count && i < MOST_CONTOURS; i++) {
        const plp_contour *contour = &contours[i];
        plp_figure_layer(figure,
                         (plp_pen){.shape = PLP_AREA, .colour = scale->colours[contour->band]});
        for (size_t j = 0; j < contour->count; j++) {
            place(figure, context, contour->points[j][0], contour->points[j][1]);
        }
    }
}
