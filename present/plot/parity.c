/* Predictions against measurements. */
#include "present/plot/data.h"
#include "present/plot/plot.h"

#include <math.h>
#include <string.h>

enum { PARITY_PANELS = 6, MOST_POINTS = 3000 };

typedef struct comparison {
    const char *name;
    const plp_column *measured, *predicted, *uncertainty;
} comparison;

static size_t find_comparisons(const plp_table *table, const char *prefix,
                               comparison found[PARITY_PANELS]) {
    const size_t skip = strlen("measured_");
    size_t count = 0;
    const plp_column *column = NULL;
    for (size_t i = 0; count < PARITY_PANELS && (column = plp_table_column(table, i)) != NULL;
         i++) {
        if (strncmp(column->name, "measured_", skip) == 0 &&
            plp_plot_has_values(column, plp_table_rows(table))) {
            const char *name = column->name + skip;
            found[count] = (comparison){
                name, column, plp_plot_numbers(table, plp_label_of("%s%s", prefix, name).text),
                plp_plot_numbers(table, plp_label_of("uncertainty_%s", name).text)};
            const plp_column *scored = plp_plot_numbers(table, plp_label_of("error_%s", name).text);
            count += plp_plot_has_values(found[count].predicted, plp_table_rows(table)) &&
                     (scored == NULL || plp_plot_has_values(scored, plp_table_rows(table)));
        }
    }
    return count;
}

static double uncertainty_at(const comparison *pair, size_t row) {
    return pair->uncertainty != NULL ? pair->uncertainty->numbers[row] : NAN;
}

/* Both axes span the same range, so that agreement is the diagonal. */
static plp_axis common_axis(const comparison *pair, size_t rows) {
    plp_axis axis = plp_axis_of(pair->measured, rows);
    for (size_t row = 0; row < rows; row++) {
        const double measured = pair->measured->numbers[row];
        const double lower = measured - uncertainty_at(pair, row);
        plp_axis_include_cell(&axis, pair->predicted, row);
        plp_axis_include(&axis, measured + uncertainty_at(pair, row));
        plp_axis_include(&axis, lower * measured > 0 ? lower : measured);
    }
    plp_axis_compress(&axis, 12);
    if (axis.logarithmic) {
        axis.low /= 1.25;
        axis.high *= 1.25;
    } else if (!axis.is_temperature) {
        axis.low = fmin(1.1 * axis.low, 0);
        axis.high = fmax(1.1 * axis.high, 0);
    }
    axis.tight = !axis.is_temperature;
    return axis;
}

static void draw_bands(plp_figure *figure, bool relative) {
    static const struct {
        double share;
        unsigned colour;
        const char *name;
    } bands[] = {{0.30, 0xEDEDED, "within 30 %"}, {0.15, 0xD4D4D4, "within 15 %"}};
    const double low = plp_axis_along(&figure->x, 0);
    const double high = plp_axis_along(&figure->x, 1);
    for (size_t i = 0; relative && i < PLP_COUNT(bands); i++) {
        /* The corners are where the band leaves the panel, so nothing needs clipping. */
        const plp_pen pen = {.shape = PLP_AREA, .colour = bands[i].colour};
        const double over = 1 + bands[i].share;
        const double under = 1 - bands[i].share;
        const double start = fmax(low, 0);
        const double corners[][2] = {{start, start}, {start / under, start}, {high, high * under},
                                     {high, high},   {high / over, high},    {start, start * over}};
        plp_figure_layer(figure, pen);
        for (size_t j = 0; j < PLP_COUNT(corners); j++) {
            plp_figure_point(figure, corners[j][0], corners[j][1]);
        }
        plp_figure_legend(figure, pen, bands[i].name);
    }
    plp_figure_layer(figure, (plp_pen){PLP_LINE, PLP_BLACK, 0, 0, 0.5});
    plp_figure_segment(figure, low, low, high, high);
}

static void draw_group(plp_figure *figure, const comparison *pair, size_t rows,
                       const plp_factor *groups, size_t group) {
    plp_pen pen = plp_series_pen(group, PLP_POINTS);
    pen.size = rows > 300 ? 0.6 : 1.1;
    const plp_pen layers[] = {{PLP_LINE, pen.colour, 0, 0, 0.55}, pen};
    const double edge = plp_axis_along(&figure->x, 0);
    for (size_t i = 0; i < PLP_COUNT(layers); i++) {
        plp_figure_layer(figure, layers[i]);
        for (size_t row = 0; row < rows; row++) {
            const double x = pair->measured->numbers[row];
            const double y = pair->predicted->numbers[row];
            const double spread = uncertainty_at(pair, row);
            if (!plp_plot_picks(row, rows, MOST_POINTS) ||
                (groups->column != NULL && groups->level[row] != group)) {
                continue;
            }
            if (layers[i].shape == PLP_POINTS) {
                plp_figure_point(figure, x, y);
                continue;
            }
            if (spread > 0) {
                plp_figure_segment(figure, fmax(x - spread, edge), y, x + spread, y);
            }
            plp_figure_error_bar(figure, x, y, 0, plp_column_error(pair->predicted, row));
        }
    }
    if (groups->column != NULL) {
        plp_figure_legend(figure, pen, plp_factor_label(groups, group).text);
    }
}

static bool is_predicted_throughout(const comparison *pair, size_t rows) {
    for (size_t row = 0; row < rows; row++) {
        if (isfinite(pair->measured->numbers[row]) && isnan(pair->predicted->numbers[row])) {
            return false;
        }
    }
    return true;
}

static void mark_unpredicted(plp_figure *figure, const comparison *pair, size_t rows) {
    const plp_pen cross = {PLP_POINTS, PLP_BLACK, PLP_CROSS, 0, 1};
    size_t missing = 0;
    size_t measured = 0;
    plp_figure_layer(figure, cross);
    for (size_t row = 0; row < rows; row++) {
        const double x = pair->measured->numbers[row];
        measured += isfinite(x) != 0;
        if (isfinite(x) && isnan(pair->predicted->numbers[row]) && missing++ < MOST_POINTS) {
            plp_figure_point(figure, x, plp_axis_along(&figure->y, figure->y.foot / 2));
        }
    }
    if (missing > 0) {
        plp_figure_legend(figure, cross, "no prediction");
        plp_figure_say(figure, "%zu of the %zu measurements of %s have no prediction.", missing,
                       measured, plp_label_words(pair->name, false).text);
    }
}

/* Groups get their own marks only if each row has one and they can be told apart. */
static plp_factor read_groups(plp_figure *figure, const plp_table *table) {
    plp_factor factors[PLP_FACTORS];
    bool usable = plp_factors_read(figure, table, factors) > 0 && factors[0].count <= PLP_SERIES;
    for (size_t row = 0; usable && row < plp_table_rows(table); row++) {
        usable = factors[0].level[row] != PLP_NO_LEVEL;
    }
    return usable ? factors[0] : (plp_factor){.count = 1};
}

void plp_draw_parity(plp_figure *figure, const plp_table *table, const char *prefix) {
    comparison pairs[PARITY_PANELS];
    const size_t count = find_comparisons(table, prefix, pairs);
    const size_t rows = plp_table_rows(table);
    const plp_factor groups = read_groups(figure, table);
    if (count == 0 || figure->failed) {
        return;
    }
    const bool left_out = prefix[0] != '\0';
    const bool fitted = plp_table_kind_of(table) == PLP_TABLE_CALIBRATION && !left_out;
    figure->title =
        plp_label_of("%s against measured", left_out ? "Predicted when left out of the fit,"
                                            : fitted ? "Fitted"
                                                     : "Predicted");
    plp_figure_layout(figure, count, 2);
    figure->panel_width = count == 1 ? 540 : 450;
    figure->panel_height = figure->panel_width - 16; /* square, within the margins */
    bool uncertain = false;
    for (size_t i = 0; i < count; i++) {
        const comparison *pair = &pairs[i];
        const plp_axis x = common_axis(pair, rows);
        plp_axis y = x;
        y.foot = is_predicted_throughout(pair, rows) ? 0 : 0.045;
        const plp_label name = plp_label_of("%s %s", fitted ? "fitted" : "predicted", pair->name);
        y.title = plp_axis_new(figure->style, name.text, pair->measured->dimension).title;
        plp_figure_panel(figure, left_out ? "Left out of the fit" : "", &x, &y);
        /* A share of a temperature would depend on the zero of its scale. */
        draw_bands(figure, !x.is_temperature && x.high > 0);
        for (size_t group = 0; group < groups.count; group++) {
            draw_group(figure, pair, rows, &groups, group);
        }
        mark_unpredicted(figure, pair, rows);
        uncertain |= plp_plot_has_values(pair->uncertainty, rows);
    }
    if (uncertain) {
        plp_figure_say(figure, "Level bars give the uncertainty of the measurement.");
    }
    if (rows > MOST_POINTS) {
        plp_figure_say(figure, "About %d of the %zu rows are drawn, picked at random.", MOST_POINTS,
                       rows);
    }
}
