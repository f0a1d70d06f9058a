/* The flow regime of each design of a grid, or the reason why it has none. */
#include "present/plot/colours.h"
#include "present/plot/slice.h"

#include <math.h>
#include <string.h>

enum { TICKED_LEVELS = 8, RULED_LEVELS = 30, PATTERNS = PLP_REGIMES + PLP_STATUSES };

/* A regime, or PLP_REGIMES plus the status of an unsolved design. */
static int pattern_at(const plp_slice *slice, size_t row) {
    if (row == PLP_NO_ROW) {
        return PLP_REGIME_UNKNOWN;
    }
    const plp_status status = plp_plot_status(slice->statuses, row);
    for (int regime = 0; status == PLP_OK && regime < PLP_REGIMES; regime++) {
        if (strcmp(slice->regimes->texts[row], plp_regime_name((plp_regime)regime)) == 0) {
            return regime;
        }
    }
    return status == PLP_OK ? PLP_REGIME_UNKNOWN : PLP_REGIMES + (int)status;
}

static const char *name_of(int pattern) {
    return pattern < PLP_REGIMES ? plp_regime_name((plp_regime)pattern)
                                 : plp_status_name((plp_status)(pattern - PLP_REGIMES));
}

/* Different in lightness, and from the statuses. Curves need paler ones behind them. */
static plp_pen pen_of(int pattern, bool pale) {
    static const unsigned colours[PLP_REGIMES][2] = {[PLP_STOPPED] = {0x595959, 0xDCDCDC},
                                                     [PLP_INTERMITTENT] = {0xF0E442, 0xFBF7C6},
                                                     [PLP_OSCILLATING] = {0x56B4E9, 0xDDF0FB},
                                                     [PLP_CIRCULATING] = {0x00855F, 0xBFE7DC}};
    return (plp_pen){.shape = PLP_BOXES,
                     .colour = pattern < PLP_REGIMES
                                   ? colours[pattern][pale]
                                   : plp_status_colour((plp_status)(pattern - PLP_REGIMES))};
}

static bool is_named(const plp_factor *factor) { return factor->column == NULL || factor->listed; }

/* Where the cell of a level starts: halfway to its neighbour. `level` may be one past the last. */
static double edge_of(const plp_factor *factor, const plp_axis *axis, size_t level) {
    const double position = (double)level - 0.5;
    return is_named(factor) ? position : plp_factor_between(factor, axis, position);
}

static plp_axis axis_of(plp_figure *figure, const plp_factor *factor) {
    if (is_named(factor)) {
        plp_axis axis = plp_factor_categories(figure, factor);
        axis.tight = true;
        return axis;
    }
    plp_axis axis = plp_factor_axis(factor);
    plp_axis_include(&axis, edge_of(factor, &axis, 0));
    plp_axis_include(&axis, edge_of(factor, &axis, factor->count));
    axis.tight = true;
    double *ticks = factor->count <= TICKED_LEVELS
                        ? plp_figure_allocate(figure, factor->count, sizeof *ticks)
                        : NULL;
    for (; ticks != NULL && axis.tick_count < factor->count; axis.tick_count++) {
        ticks[axis.tick_count] = plp_factor_number(factor, axis.tick_count);
    }
    axis.ticks = ticks;
    return axis;
}

/* Names read best down the side, so a list of them along the line turns the panel over. */
static void add_box(plp_figure *figure, bool turned, const double along[2],
                    const double across[2]) {
    const double *x = turned ? across : along;
    const double *y = turned ? along : across;
    plp_figure_box(figure, x[0], y[0], x[1], y[1]);
}

/* One box for each run of a pattern along a line, between the two heights of `across`. */
static void paint_runs(plp_figure *figure, const plp_slice *slice, const size_t *line, int pattern,
                       const double across[2]) {
    const bool turned = is_named(&slice->along);
    const plp_axis *axis = turned ? &figure->y : &figure->x;
    for (size_t end = 0; end < slice->along.count; end++) {
        const size_t start = end;
        while (end < slice->along.count && pattern_at(slice, line[end]) == pattern) {
            end++;
        }
        if (end > start) {
            double along[] = {edge_of(&slice->along, axis, start),
                              edge_of(&slice->along, axis, end)};
            if (!axis->tight) {
                along[0] = start > 0 ? along[0] : plp_axis_along(axis, 0);
                along[1] = end < slice->along.count ? along[1] : plp_axis_along(axis, 1);
            }
            add_box(figure, turned, along, across);
            plp_figure_legend(figure, figure->pen, name_of(pattern));
        }
    }
}

/* Shows how coarse the grid is. */
static void rule_cells(plp_figure *figure, const plp_factor *x, const plp_factor *y) {
    if (x->count > RULED_LEVELS || y->count > RULED_LEVELS) {
        return;
    }
    plp_figure_layer(figure, (plp_pen){PLP_LINE, PLP_WHITE, 0, 0, 0.4});
    for (size_t i = 1; i < x->count; i++) {
        const double at = edge_of(x, &figure->x, i);
        plp_figure_segment(figure, at, plp_axis_along(&figure->y, 0), at,
                           plp_axis_along(&figure->y, 1));
    }
    for (size_t i = 1; i < y->count; i++) {
        const double at = edge_of(y, &figure->y, i);
        plp_figure_segment(figure, plp_axis_along(&figure->x, 0), at, plp_axis_along(&figure->x, 1),
                           at);
    }
}

void plp_draw_regimes(plp_figure *figure, const plp_slice *slice) {
    const bool turned = is_named(&slice->along);
    const plp_axis along = axis_of(figure, &slice->along);
    plp_axis across = axis_of(figure, &slice->across);
    across.sideways = turned;
    for (size_t panel = 0; panel < slice->panels.count && !figure->failed; panel++) {
        const plp_label heading =
            plp_label_of("Flow regime%s%s", slice->panels.count > 1 ? ", " : "",
                         plp_slice_heading(slice, panel).text);
        plp_figure_panel(figure, heading.text, turned ? &across : &along,
                         turned ? &along : &across);
        for (int pattern = PLP_REGIME_UNKNOWN + 1; pattern < PATTERNS; pattern++) {
            plp_figure_layer(figure, pen_of(pattern, false));
            for (size_t i = 0; i < slice->across.count; i++) {
                const double edges[] = {edge_of(&slice->across, &across, i),
                                        edge_of(&slice->across, &across, i + 1)};
                paint_runs(figure, slice, plp_slice_line(slice, panel, i), pattern, edges);
            }
        }
        rule_cells(figure, turned ? &slice->across : &slice->along,
                   turned ? &slice->along : &slice->across);
    }
}

void plp_shade_regimes(plp_figure *figure, const plp_slice *slice, const size_t *line) {
    const double height[] = {plp_axis_along(&figure->y, figure->y.foot),
                             plp_axis_along(&figure->y, 1)};
    for (int regime = PLP_REGIME_UNKNOWN + 1; regime < PLP_REGIMES; regime++) {
        plp_figure_layer(figure, pen_of(regime, true));
        paint_runs(figure, slice, line, regime, height);
    }
}
