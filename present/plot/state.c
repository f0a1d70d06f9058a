/* The state of the fluid: along the loop, and along its saturation line. */
#include "present/plot/colours.h"
#include "present/plot/data.h"
#include "present/plot/plot.h"

#include <math.h>
#include <string.h>

enum { FLUID_PANELS = 12, MARKED_ROWS = 25, FLUID_POINTS = 500 };

static const double SHORTEST_NAMED_LEG = 0.15; /* as a share of the axis */

typedef struct loop {
    const plp_table *table;
    size_t rows;
    const plp_column *position, *section, *leg;
    bool averaged; /* over time, so the flow need have no direction */
} loop;

static void shade_sections(plp_figure *figure, const loop *profile, const char *section,
                           unsigned colour) {
    const plp_pen pen = {.shape = PLP_BOXES, .colour = colour};
    const double *position = profile->position->numbers;
    plp_figure_layer(figure, pen);
    plp_figure_legend(figure, pen, section);
    for (size_t row = 0; row < profile->rows; row++) {
        const size_t first = row;
        while (row < profile->rows && strcmp(profile->section->texts[row], section) == 0) {
            row++;
        }
        if (row > first) {
            plp_figure_box(figure, position[first], plp_axis_along(&figure->y, 0),
                           position[row - 1], plp_axis_along(&figure->y, 1));
        }
    }
}

/* Rules a line at each bend, and names the legs between them. */
static void mark_legs(plp_figure *figure, const loop *profile) {
    const double *position = profile->position->numbers;
    const char *const *legs = profile->leg->texts;
    plp_figure_layer(figure, (plp_pen){PLP_LINE, PLP_GREY, 0, 2, 0.5});
    size_t first = 0;
    for (size_t row = 1; row <= profile->rows; row++) {
        if (row < profile->rows && strcmp(legs[row], legs[first]) == 0) {
            continue;
        }
        if (position[row - 1] - position[first] >
            SHORTEST_NAMED_LEG * (figure->x.high - figure->x.low)) {
            plp_figure_text(figure, (position[first] + position[row - 1]) / 2,
                            plp_axis_along(&figure->y, 0.945), 0,
                            plp_label_of(profile->averaged ? "leg %s" : "%s", legs[first]).text);
        }
        if (row < profile->rows) {
            plp_figure_segment(figure, position[row], plp_axis_along(&figure->y, 0), position[row],
                               plp_axis_along(&figure->y, 1));
        }
        first = row;
    }
}

static void draw_along_loop(plp_figure *figure, const loop *profile, const char *title,
                            const plp_column *first, const plp_column *second) {
    plp_axis x = plp_axis_of(profile->position, profile->rows);
    x.title = plp_axis_new(figure->style,
                           profile->averaged ? "position along the loop"
                                             : "distance from the condenser outlet",
                           PLP_LENGTH)
                  .title;
    x.tight = true;
    plp_axis y = plp_axis_of(first, profile->rows);
    y.title = plp_axis_new(figure->style, title, first->dimension).title;
    for (size_t row = 0; second != NULL && row < profile->rows; row++) {
        plp_axis_include(&y, second->numbers[row]);
    }
    plp_axis_include(&y, y.high + 0.09 * (y.high - y.low)); /* room to name the legs */
    plp_figure_panel(figure, "", &x, &y);
    shade_sections(figure, profile, "evaporator", PLP_EVAPORATOR_COLOUR);
    shade_sections(figure, profile, "condenser", PLP_CONDENSER_COLOUR);
    mark_legs(figure, profile);
    const plp_column *const columns[] = {first, second};
    const plp_pen pens[] = {{PLP_LINE, 0x0072B2, 0, 0, 1}, {PLP_LINE, PLP_ACCENT, 0, 1, 1}};
    for (size_t i = 0; i < PLP_COUNT(columns) && columns[i] != NULL; i++) {
        plp_figure_layer(figure, pens[i]);
        for (size_t row = 0; row < profile->rows; row++) {
            plp_figure_point(figure, profile->position->numbers[row], columns[i]->numbers[row]);
        }
        if (second != NULL) {
            plp_figure_legend(figure, pens[i], i == 0 ? "fluid" : "inner wall");
        }
    }
}

void plp_draw_profile(plp_figure *figure, const plp_table *profile) {
    static const char *const panels[][3] = {
        {"temperature", "fluid_temperature", "wall_temperature"},
        {"pressure", "pressure", ""},
        {"inner coefficient", "htc", ""},
        {"quality (below 0: subcooled)", "quality", ""},
        {"void fraction", "void_fraction", ""},
        {"film thickness", "film_thickness", ""}};
    const loop view = {profile,
                       profile != NULL ? plp_table_rows(profile) : 0,
                       plp_plot_numbers(profile, "position"),
                       plp_plot_texts(profile, "section"),
                       plp_plot_texts(profile, "leg"),
                       plp_plot_numbers(profile, "quality") == NULL};
    size_t count = 0;
    for (size_t i = 0; i < PLP_COUNT(panels); i++) {
        count += plp_plot_has_values(plp_plot_numbers(profile, panels[i][1]), view.rows);
    }
    if (count == 0 || view.position == NULL || view.section == NULL || view.leg == NULL) {
        return;
    }
    figure->title =
        plp_label_of("%s", view.averaged ? "The mean state along the loop"
                                         : "The state along one turn, in the direction of flow");
    plp_figure_layout(figure, count, 2);
    figure->panel_height -= 70;
    figure->banner = count % 2 == 1;
    for (size_t i = 0; i < PLP_COUNT(panels); i++) {
        const plp_column *first = plp_plot_numbers(profile, panels[i][1]);
        if (plp_plot_has_values(first, view.rows)) {
            draw_along_loop(figure, &view, panels[i][0], first,
                            plp_plot_numbers(profile, panels[i][2]));
        }
    }
}

void plp_draw_fluid(plp_figure *figure, const plp_table *table) {
    const size_t rows = plp_table_rows(table);
    const plp_column *temperature = plp_plot_numbers(table, "temperature");
    const plp_column *properties[FLUID_PANELS];
    size_t count = 0;
    const plp_column *column = NULL;
    for (size_t i = 0; count < FLUID_PANELS && (column = plp_table_column(table, i)) != NULL; i++) {
        const bool constant = column->dimension == PLP_MOLAR_MASS ||
                              strncmp(column->name, "critical_", strlen("critical_")) == 0;
        if (column != temperature && !constant && plp_plot_has_values(column, rows)) {
            properties[count++] = column;
        }
    }
    plp_factor order;
    if (count == 0 || !plp_plot_has_values(temperature, rows) ||
        !plp_factor_read(figure, temperature, rows, &order)) {
        return;
    }
    plp_factor_thin(figure, &order, rows, FLUID_POINTS);
    figure->title = plp_label_of("Saturation properties");
    plp_figure_layout(figure, count, 3);
    const plp_axis x = plp_factor_axis(&order);
    for (size_t i = 0; i < count; i++) {
        plp_axis y = plp_axis_of(properties[i], rows);
        plp_axis_compress(&y, 50);
        plp_figure_panel(figure, "", &x, &y);
        plp_figure_layer(
            figure, plp_series_pen(0, order.count <= MARKED_ROWS ? PLP_LINE_POINTS : PLP_LINE));
        for (size_t level = 0; level < order.count; level++) {
            plp_figure_point(figure, plp_factor_number(&order, level),
                             properties[i]->numbers[order.example[level]]);
        }
    }
}
