/* The plate's mean temperature, to scale, with the channel and the patches on it. */
#include "present/plot/colours.h"
#include "present/plot/transient/run.h"

#include <string.h>

enum { TALLEST_FRAME = 440, LOWEST_FRAME = 110 };

/* The nodes, with a border at the plate's edges that repeats the outermost ones. */
static plp_contour_field read_field(plp_figure *figure, const plp_plate_grid *plate) {
    const size_t width = plate->x.count + 2;
    const size_t height = plate->y.count + 2;
    double *values = plp_figure_allocate(figure, width * height, sizeof *values);
    if (values == NULL) {
        return (plp_contour_field){0};
    }
    for (size_t row = 0; row < plate->count; row++) {
        values[(plate->y.level[row] + 1) * width + plate->x.level[row] + 1] =
            plate->temperature[row];
    }
    for (size_t y = 1; y + 1 < height; y++) {
        values[y * width] = values[y * width + 1];
        values[y * width + width - 1] = values[y * width + width - 2];
    }
    memcpy(values, values + width, width * sizeof *values);
    memcpy(values + (height - 1) * width, values + (height - 2) * width, width * sizeof *values);
    return (plp_contour_field){width, height, values};
}

static double node_at(const plp_factor *nodes, const double edges[2], size_t index) {
    return index == 0             ? edges[0]
           : index > nodes->count ? edges[1]
                                  : plp_factor_number(nodes, index - 1);
}

static double between_nodes(const plp_factor *nodes, const double edges[2], double place) {
    const size_t below = (size_t)fmax(place, 0);
    const double from = node_at(nodes, edges, below);
    return from + fmax(place - (double)below, 0) * (node_at(nodes, edges, below + 1) - from);
}

static void place_node(plp_figure *figure, const void *context, double x, double y) {
    const plp_run_parts *run = context;
    plp_figure_point(figure, between_nodes(&run->plate.x, run->plate_edges[0], x),
                     between_nodes(&run->plate.y, run->plate_edges[1], y));
}

/* From its start to its end, with half of the way to each neighbour. The way from the last leg
 * back to the first is left open. */
static void draw_leg(plp_figure *figure, const plp_loop_cells *cells, size_t first) {
    const size_t next = plp_next_leg(cells, first);
    const double half = cells->x[next - 1] < cells->x[first] ? -0.5 : 0.5;
    const double start = cells->x[first] - half * cells->length[first];
    const double end = cells->x[next - 1] + half * cells->length[next - 1];
    const double y = cells->y[first];
    plp_figure_point(figure, start, first > 0 ? (y + cells->y[first - 1]) / 2 : y);
    plp_figure_point(figure, start, y);
    plp_figure_point(figure, end, y);
    plp_figure_point(figure, end, next < cells->count ? (y + cells->y[next]) / 2 : y);
    plp_figure_point(figure, NAN, NAN);
}

/* Those of one bore, and the links that follow them, except the one that closes the loop. */
static void draw_stretches(plp_figure *figure, const plp_shape *shape, const char *bore) {
    for (size_t i = 0; i < shape->count; i++) {
        const plp_stretch stretch = plp_shape_stretch(shape, i);
        if (stretch.bore == *bore - '1') {
            plp_figure_point(figure, stretch.from[0], stretch.from[1]);
            plp_figure_point(figure, stretch.to[0], stretch.to[1]);
            if (i + 1 < shape->count) {
                plp_figure_point(figure, shape->from[0][i + 1], shape->from[1][i + 1]);
            }
            plp_figure_point(figure, NAN, NAN);
        }
    }
}

/* The centre line, thicker where the channel is wider. */
static void draw_channel(plp_figure *figure, const plp_loop_cells *cells, const plp_shape *shape) {
    double narrowest = INFINITY;
    for (size_t i = 0; i < cells->count; i++) {
        narrowest = fmin(narrowest, cells->diameter[i]);
    }
    for (int wide = 0; wide < 2; wide++) {
        const plp_pen pen = {PLP_LINE, 0x202020, 0, 0, wide ? 1 : 0.5};
        plp_figure_layer(figure, pen);
        for (size_t first = 0, leg = 0; first < cells->count;
             first = plp_next_leg(cells, first), leg++) {
            if ((cells->diameter[first] > 1.001 * narrowest) == wide) {
                if (shape->plain) {
                    draw_leg(figure, cells, first);
                } else if (leg < 2) { /* which have the two bores */
                    draw_stretches(figure, shape, cells->leg[first]);
                }
                plp_figure_legend(figure, pen, wide ? "wider channel" : "channel");
            }
        }
    }
}

/* Each a triangle of that size, which points the way it lets the fluid go. */
static void draw_valves(plp_figure *figure, const plp_shape *shape, double size) {
    static const double corners[][2] = {{1, 0}, {-0.5, 0.55}, {-0.5, -0.55}, {1, 0}};
    plp_figure_layer(figure, (plp_pen){.shape = PLP_AREA, .colour = PLP_VALVE_COLOUR});
    for (size_t i = 0; i < shape->count; i++) {
        const plp_stretch stretch = plp_shape_stretch(shape, i);
        if (stretch.valve == 0) {
            continue;
        }
        double place[3];
        double along[3];
        plp_stretch_point(&stretch, stretch.valve_at, place);
        plp_stretch_direction(&stretch, along);
        for (size_t corner = 0; corner < PLP_COUNT(corners); corner++) {
            const double on = size * stretch.valve * corners[corner][0];
            const double aside = size * corners[corner][1];
            plp_figure_point(figure, place[0] + on * along[0] - aside * along[1],
                             place[1] + on * along[1] + aside * along[0]);
        }
        plp_figure_point(figure, NAN, NAN);
    }
    plp_figure_legend(figure, (plp_pen){PLP_POINTS, PLP_VALVE_COLOUR, PLP_TRIANGLE, 0, 1.3},
                      "valve");
    plp_figure_say(figure, "A valve points the way that it lets the fluid go.");
}

static void outline_patch(plp_figure *figure, const plp_patch_rows *patches, size_t i) {
    static const int corners[][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {-1, -1}};
    for (size_t corner = 0; corner < PLP_COUNT(corners); corner++) {
        plp_figure_point(figure, patches->x[i] + corners[corner][0] * patches->length[i] / 2,
                         patches->y[i] + corners[corner][1] * patches->width[i] / 2);
    }
    plp_figure_point(figure, NAN, NAN);
}

/* Each over a broader white mark, so that it shows on any colour. */
static void draw_patches(plp_figure *figure, const plp_patch_rows *patches) {
    static const struct {
        const char *kind;
        plp_pen pen;
    } kinds[] = {{"cooler", {PLP_LINE, PLP_LIQUID_COLOUR, 0, 1, 1.1}},
                 {"heater", {PLP_LINE, PLP_BLACK, 0, 3, 1.1}},
                 {"probe", {PLP_POINTS, 0x009E73, PLP_DISC, 0, 1.1}}};
    for (size_t layer = 0; layer < 2 * PLP_COUNT(kinds); layer++) {
        const plp_pen pen = kinds[layer / 2].pen;
        const plp_pen halo = {pen.shape, PLP_WHITE, pen.symbol, 0,
                              pen.shape == PLP_LINE ? 2.2 : 1.6};
        plp_figure_layer(figure, layer % 2 == 0 ? halo : pen);
        for (size_t i = 0; i < patches->count; i++) {
            if (strcmp(patches->kind[i], kinds[layer / 2].kind) != 0) {
                continue;
            }
            if (pen.shape == PLP_POINTS) {
                plp_figure_point(figure, patches->x[i], patches->y[i]);
            } else {
                outline_patch(figure, patches, i);
            }
            plp_figure_legend(figure, pen, patches->kind[i]);
        }
    }
}

/* At a corner of each heater and cooler, and beside each probe. */
static void number_patches(plp_figure *figure, const plp_patch_rows *patches) {
    for (size_t i = 0; i < patches->count; i++) {
        const unsigned long number = plp_patch_number(patches, i);
        const double x = patches->x[i] - patches->length[i] / 2;
        const double y = patches->y[i] + patches->width[i] / 2;
        if (number > 0 && patches->length[i] > 0) {
            plp_figure_tag(figure, x, y, number);
        } else if (number > 0) {
            plp_figure_text(figure, x, y, 1, plp_label_of("%lu", number).text);
        }
    }
}

static void mark_hottest(plp_figure *figure, const plp_plate_grid *plate) {
    size_t hottest = 0;
    for (size_t row = 1; row < plate->count; row++) {
        hottest = plate->temperature[row] > plate->temperature[hottest] ? row : hottest;
    }
    plp_figure_highlight(figure, plate->x.column->numbers[hottest],
                         plate->y.column->numbers[hottest], "hottest spot");
    plp_figure_say(
        figure, "The map's hottest spot is %s, at %s, %s.",
        plp_label_quantity(figure->style, PLP_TEMPERATURE, plate->temperature[hottest]).text,
        plp_label_cell(plate->x.column, hottest).text,
        plp_label_cell(plate->y.column, hottest).text);
}

static plp_axis axis_along(const plp_figure *figure, const char *name, const double edges[2]) {
    plp_axis axis = plp_axis_new(figure->style, name, PLP_LENGTH);
    axis.title = plp_label_of("%s [%s]", name, axis.unit.name);
    axis.low = edges[0];
    axis.high = edges[1];
    axis.tight = true;
    return axis;
}

void plp_panel_plate(plp_figure *figure, const plp_run_parts *run) {
    plp_axis temperatures = plp_axis_new(figure->style,
                                         plp_history_failed(run->history)
                                             ? "temperature of the plate when the run failed"
                                             : "mean temperature of the plate",
                                         PLP_TEMPERATURE);
    for (size_t row = 0; row < run->plate.count; row++) {
        plp_axis_include(&temperatures, run->plate.temperature[row]);
    }
    const plp_colour_scale scale = plp_colour_scale_of(&temperatures, PLP_HEAT);
    const plp_axis x = axis_along(figure, "x", run->plate_edges[0]);
    const plp_axis y = axis_along(figure, "y", run->plate_edges[1]);
    plp_make_room_for_bar(figure, &scale);
    const double room =
        figure->panel_width - PLP_LEFT_MARGIN - PLP_RIGHT_MARGIN - figure->right_margin;
    const double aspect = (y.high - y.low) / (x.high - x.low);
    const double height = fmin(room * aspect, TALLEST_FRAME);
    figure->right_margin += (int)(room - fmax(height / aspect, LOWEST_FRAME));
    figure->panel_height = (int)fmax(height, LOWEST_FRAME) + PLP_TOP_MARGIN + PLP_BOTTOM_MARGIN;
    plp_figure_panel(figure, temperatures.title.text, &x, &y);
    figure->right_margin = 0;
    const plp_contour_field field = read_field(figure, &run->plate);
    if (field.values != NULL) {
        plp_paint_bands(figure, &field, &scale, place_node, run);
    }
    plp_draw_colour_bar(figure, &scale);
    draw_channel(figure, &run->cells, &run->shape);
    if (run->shape.has_valves) {
        draw_valves(figure, &run->shape, fmax(x.high - x.low, y.high - y.low) / 70);
    }
    draw_patches(figure, &run->patches);
    number_patches(figure, &run->patches);
    mark_hottest(figure, &run->plate);
    if (run->cells.count > 0 &&
        (run->shape.plain || plp_shape_gap(&run->shape, run->shape.count - 1) > 0)) {
        plp_figure_say(figure, "The model joins the two ends of the channel.");
    }
    if (fmin(height, height / aspect) < LOWEST_FRAME) {
        plp_figure_say(figure, "The plate is drawn broader than it is.");
    }
}
