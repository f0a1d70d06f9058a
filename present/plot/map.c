/* An output over two keys, as filled contours with the unsolvable regions on top. */
#include "present/plot/colours.h"
#include "present/plot/slice.h"

#include <math.h>
#include <string.h>

/* The region beside those of the statuses: every cell without a value. */
enum { BLANK = PLP_STATUSES };

/* Leaves to the last band, which has no upper bound, a tail of few cells and most of the range. */
static void trim_tail(plp_axis *axis, const plp_slice *slice, const plp_column *output,
                      size_t panel) {
    enum { HALVINGS = 4, RARE = 20 };
    for (int halving = 0; halving < HALVINGS; halving++) {
        const double middle = (axis->low + axis->high) / 2;
        size_t above = 0;
        size_t below = 0;
        for (size_t i = 0; i < slice->along.count * slice->across.count; i++) {
            const double value = plp_slice_value(output, plp_slice_line(slice, panel, 0)[i]);
            above += value > middle;
            below += value <= middle;
        }
        if (above == 0 || above * RARE > below) {
            return;
        }
        axis->high = middle;
    }
}

/* A resistance soars where the flow stalls, so even steps would leave all the good designs in one
 * band. */
static plp_colour_scale choose_scale(const plp_slice *slice, const plp_column *output,
                                     size_t panel) {
    plp_axis axis = plp_axis_new(output->style, output->name, output->dimension);
    for (size_t i = 0; i < slice->along.count * slice->across.count; i++) {
        plp_axis_include(&axis, plp_slice_value(output, plp_slice_line(slice, panel, 0)[i]));
    }
    plp_axis_include(&axis, plp_slice_optimum(slice, output));
    if (!plp_plot_wants_high(output)) {
        trim_tail(&axis, slice, output, panel);
    }
    if (!plp_plot_wants_high(output) || output->error == NULL) {
        plp_axis_compress(&axis, plp_plot_wants_high(output) ? 1000 : 4);
    }
    return plp_colour_scale_of(&axis, PLP_VIRIDIS);
}

static double mean_of_neighbours(const double *values, size_t width, size_t height, size_t cell) {
    const size_t x = cell % width;
    const size_t y = cell / width;
    double sum = 0;
    int count = 0;
    for (size_t j = y > 0 ? y - 1 : 0; j <= y + 1 && j < height; j++) {
        for (size_t i = x > 0 ? x - 1 : 0; i <= x + 1 && i < width; i++) {
            if (isfinite(values[j * width + i])) {
                sum += values[j * width + i];
                count++;
            }
        }
    }
    return count > 0 ? sum / count : NAN;
}

/* Cells without a value take their neighbours' mean, so that the contours run on to the edge of the
 * solved region. They are painted over afterwards. */
static plp_contour_field read_field(plp_figure *figure, const plp_slice *slice,
                                    const plp_column *output, size_t panel, double fallback) {
    const size_t width = slice->along.count;
    const size_t height = slice->across.count;
    double *known = plp_figure_allocate(figure, width * height, sizeof *known);
    double *values = plp_figure_allocate(figure, width * height, sizeof *values);
    if (known == NULL || values == NULL) {
        return (plp_contour_field){0};
    }
    for (size_t i = 0; i < width * height; i++) {
        known[i] = plp_slice_value(output, plp_slice_line(slice, panel, 0)[i]);
    }
    for (size_t i = 0; i < width * height; i++) {
        values[i] = isfinite(known[i]) ? known[i] : mean_of_neighbours(known, width, height, i);
        values[i] = isfinite(values[i]) ? values[i] : fallback;
    }
    return (plp_contour_field){width, height, values};
}

/* The value of a key at a position counted in cells, within the map. */
static double between(const plp_factor *factor, const plp_axis *axis, double position) {
    return plp_factor_between(factor, axis, fmin(fmax(position, 0), (double)factor->count - 1));
}

/* Covers cells `first` to `last` of lines `bottom` to `top`, out to halfway to their neighbours. */
static void cover(plp_figure *figure, const plp_slice *slice, size_t first, size_t last,
                  size_t bottom, size_t top) {
    plp_figure_box(figure, between(&slice->along, &figure->x, (double)first - 0.5),
                   between(&slice->across, &figure->y, (double)bottom - 0.5),
                   between(&slice->along, &figure->x, (double)last + 0.5),
                   between(&slice->across, &figure->y, (double)top + 0.5));
}

static void place_node(plp_figure *figure, const void *context, double x, double y) {
    const plp_slice *slice = context;
    plp_figure_point(figure, between(&slice->along, &figure->x, x),
                     between(&slice->across, &figure->y, y));
}

static bool is_in_region(const plp_slice *slice, const plp_column *output, size_t row, int region) {
    if (region == BLANK) {
        return !isfinite(plp_slice_value(output, row));
    }

    /* max_power has a value even where the design has no solution at its own power. */
    return row != PLP_NO_ROW && isnan(output->numbers[row]) &&
           (int)plp_plot_status(slice->statuses, row) == region;
}

/* Covers the region with few boxes: each run along a line grows upward as far as it can. Returns
 * whether the region has any cell. */
static bool paint_region(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                         size_t panel, int region, plp_pen pen) {
    const size_t width = slice->along.count;
    const size_t cells = width * slice->across.count;
    bool *bare = plp_figure_allocate(figure, cells, sizeof *bare);
    if (bare == NULL || width == 0) {
        return false;
    }
    for (size_t i = 0; i < cells; i++) {
        bare[i] = is_in_region(slice, output, plp_slice_line(slice, panel, 0)[i], region);
    }
    bool found = false;
    for (size_t i = 0; i < cells; i++) {
        if (!bare[i]) {
            continue;
        }
        size_t run = 1;
        while (i % width + run < width && bare[i + run]) {
            run++;
        }
        size_t above = i;
        for (; above < cells && memchr(&bare[above], false, run) == NULL; above += width) {
            memset(&bare[above], false, run);
        }
        if (!found) {
            plp_figure_layer(figure, pen);
        }
        cover(figure, slice, i % width, i % width + run - 1, i / width, above / width - 1);
        found = true;
    }
    return found;
}

static void paint_regions(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                          size_t panel) {
    paint_region(figure, slice, output, panel, BLANK,
                 (plp_pen){.shape = PLP_BOXES, .colour = PLP_WHITE});
    for (int status = PLP_OK + 1; status < PLP_STATUSES; status++) {
        const plp_pen pen = {.shape = PLP_BOXES, .colour = plp_status_colour((plp_status)status)};
        if (paint_region(figure, slice, output, panel, status, pen)) {
            plp_figure_legend(figure, pen, plp_status_name((plp_status)status));
        }
    }
}

/* Drawn as lines, because PDF readers lose gnuplot's patterns in thin boxes. */
static void hatch_infeasible(plp_figure *figure, const plp_slice *slice, size_t panel) {
    enum { LINES = 36, STEPS = 10 * LINES };
    plp_figure_layer(figure, (plp_pen){PLP_LINE, PLP_WHITE, 0, 0, 0.45});
    for (int diagonal = 0; diagonal < 2 * STEPS; diagonal += STEPS / LINES) {
        const int first = diagonal > STEPS ? diagonal - STEPS : 0;
        const int last = diagonal - first;
        bool drawing = false;
        for (int step = first; step <= last; step++) {
            const double x = (double)(slice->along.count - 1) * step / STEPS;
            const double y = (double)(slice->across.count - 1) * (diagonal - step) / STEPS;
            const size_t row = plp_slice_line(slice, panel, (size_t)lround(y))[lround(x)];
            if (drawing != (step < last && plp_slice_infeasible(slice, row))) {
                place_node(figure, slice, x, y);
                if (drawing) {
                    plp_figure_point(figure, NAN, NAN);
                }
                drawing = !drawing;
                plp_figure_legend(figure, (plp_pen){.shape = PLP_HATCHING, .colour = PLP_GREY},
                                  "breaks a constraint");
            }
        }
    }
}

static void mark_best(plp_figure *figure, const plp_slice *slice, size_t panel, size_t index) {
    const plp_table *table = slice->optimum != NULL ? slice->optimum : slice->table;
    const size_t row =
        slice->optimum != NULL ? 0 : slice->best[panel * slice->output_count + index];
    const plp_column *x = plp_plot_numbers(table, slice->along.column->name);
    const plp_column *y = plp_plot_numbers(table, slice->across.column->name);
    const plp_column *output = plp_plot_numbers(table, slice->outputs[index]->name);
    if (x == NULL || y == NULL || output == NULL || row >= plp_table_rows(table) ||
        isnan(output->numbers[row]) ||
        (slice->optimum == NULL && plp_plot_favours_equal_legs(table, row))) {
        return;
    }
    plp_figure_highlight(figure, x->numbers[row], y->numbers[row],
                         slice->optimum != NULL ? "optimum" : "best point of the grid");
    const plp_label letter = plp_label_of("(%c) ", 'a' + (int)figure->drawn - 1);
    plp_figure_say(figure, "%s%s: %s at %s, %s.", figure->panels > 1 ? letter.text : "",
                   slice->optimum != NULL
                       ? "Optimum"
                       : plp_label_words(plp_plot_best_name(output).text, true).text,
                   plp_label_value(output, row).text, plp_label_cell(x, row).text,
                   plp_label_cell(y, row).text);
}

void plp_draw_maps(plp_figure *figure, const plp_slice *slice) {
    plp_axis x = plp_factor_axis(&slice->along);
    plp_axis y = plp_factor_axis(&slice->across);
    x.tight = y.tight = true;
    for (size_t panel = 0; panel < slice->panels.count; panel++) {
        for (size_t i = 0; i < slice->output_count; i++) {
            const plp_colour_scale scale = choose_scale(slice, slice->outputs[i], panel);
            plp_make_room_for_bar(figure, &scale);
        }
    }
    figure->panel_width += figure->columns > 2 ? figure->right_margin : 0;
    for (size_t panel = 0; panel < slice->panels.count; panel++) {
        for (size_t i = 0; i < slice->output_count; i++) {
            const plp_column *output = slice->outputs[i];
            const plp_colour_scale scale = choose_scale(slice, output, panel);
            const plp_label heading =
                plp_label_of("%s%s%s", scale.axis.title.text, slice->panels.count > 1 ? ", " : "",
                             plp_slice_heading(slice, panel).text);
            plp_figure_panel(figure, heading.text, &x, &y);
            const plp_contour_field field =
                read_field(figure, slice, output, panel, scale.axis.low);
            if (field.values != NULL && scale.axis.low <= scale.axis.high) {
                plp_paint_bands(figure, &field, &scale, place_node, slice);
                plp_draw_colour_bar(figure, &scale);
            }
            paint_regions(figure, slice, output, panel);
            if (slice->feasible != NULL) {
                hatch_infeasible(figure, slice, panel);
            }
            plp_slice_mark_tried(figure, slice, slice->across.column->name, PLP_WHITE);
            mark_best(figure, slice, panel, i);
        }
    }
}
