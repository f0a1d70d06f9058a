/* Lengths are in pixels of the SVG. The script's variables W and H hold the size of the page and T
 * the height of the legend, which are known only once the panels are written. R is the right edge
 * of the open panel. */
#include "present/plot/figure.h"

#include "present/plot/gnuplot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CATEGORY_LENGTH = 36, TEXT_LENGTH = 72 };

struct plp_allocation {
    struct plp_allocation *next;
    max_align_t memory[];
};

void *plp_figure_allocate(plp_figure *figure, size_t count, size_t size) {
    struct plp_allocation *allocation =
        count < SIZE_MAX / 2 / size ? calloc(1, sizeof *allocation + count * size) : NULL;
    if (allocation == NULL) {
        figure->failed = true;
        return NULL;
    }
    allocation->next = figure->allocations;
    figure->allocations = allocation;
    return allocation->memory;
}

void plp_figure_free(plp_figure *figure) {
    while (figure->allocations != NULL) {
        struct plp_allocation *next = figure->allocations->next;
        free(figure->allocations);
        figure->allocations = next;
    }
    plp_text_free(&figure->caption);
    plp_text_free(&figure->body);
    plp_text_free(&figure->layers);
    plp_text_free(&figure->data);
}

/* The colours of Okabe and Ito, "Color Universal Design", with grey for their faint yellow. */
plp_pen plp_series_pen(size_t index, plp_pen_shape shape) {
    static const unsigned colours[PLP_SERIES] = {0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7,
                                                 0x56B4E9, 0xD55E00, 0x000000, 0x999999};
    static const int symbols[PLP_SERIES] = {7, 5, 9, 11, 6, 4, 8, 10};
    index %= PLP_SERIES;
    return (plp_pen){shape, colours[index], symbols[index], shape == PLP_LINE ? (int)index % 4 : 0,
                     1};
}

plp_pen plp_error_pen(plp_pen pen) { return (plp_pen){PLP_LINE, pen.colour, 0, 0, 0.55}; }

void plp_pen_write(plp_pen pen, plp_text *script) {
    static const char *const dashes[] = {"solid", "(7,4)", "(2,3)", "(9,3,2,3)"};
    if (pen.shape == PLP_AREA) {
        plp_text_add(script, "with filledcurves closed fs solid noborder");
    } else if (pen.shape == PLP_BOXES || pen.shape == PLP_HATCHING) {
        plp_text_printf(script, "with boxxyerror fs %s border lw 0.6*L",
                        pen.shape == PLP_BOXES ? "solid" : "pattern 5");
    } else if (pen.shape == PLP_POINTS) {
        plp_text_printf(script, "with points pt %d ps %g*P lw L", pen.symbol, pen.size);
    } else if (pen.shape == PLP_LINE_POINTS) {
        plp_text_printf(script, "with linespoints pt %d ps %g*P lw 1.5*L", pen.symbol, pen.size);
    } else {
        plp_text_printf(script, "with lines dt %s lw %g*L", dashes[pen.dashes], 1.8 * pen.size);
    }
    plp_text_printf(script, " lc rgb \"#%0*x\"", pen.colour > PLP_WHITE ? 8 : 6, pen.colour);
}

void plp_figure_layout(plp_figure *figure, size_t panels, size_t columns) {
    static const int sizes[][2] = {{640, 420}, {450, 340}, {320, 270}};
    figure->panels = panels;
    figure->columns = columns < panels ? columns : panels;
    const size_t size = figure->columns < PLP_COUNT(sizes) ? figure->columns : PLP_COUNT(sizes);
    figure->panel_width = sizes[size - 1][0];
    figure->panel_height = sizes[size - 1][1];
}

void plp_figure_fit_categories(plp_figure *figure, size_t count) {
    figure->panel_height =
        PLP_TOP_MARGIN + PLP_BOTTOM_MARGIN + 16 + (count > 12 ? 20 : 30) * (int)count;
}

static void end_layer(plp_figure *figure) {
    plp_text_add(&figure->data, figure->layer_begun ? "END\n" : "");
    figure->layer_begun = false;
}

void plp_figure_close_panel(plp_figure *figure) {
    end_layer(figure);
    if (figure->layers.length > 0) {
        plp_text_printf(&figure->body, "%s\nunset label\nunset colorbox\n", figure->layers.data);
    }
    figure->failed |= figure->layers.failed || figure->data.failed;
    plp_text_free(&figure->layers);
}

/* Gives the next panel its place on the page, and returns the width of its frame. */
static int place_panel(plp_figure *figure, bool has_names) {
    const size_t place =
        figure->drawn + (figure->banner && figure->drawn > 0 ? figure->columns - 1 : 0);
    const int width =
        figure->panel_width * (figure->banner && place == 0 ? (int)figure->columns : 1);
    const int left = (int)(place % figure->columns) * figure->panel_width;
    const int right = left + width - PLP_RIGHT_MARGIN - figure->right_margin;
    figure->height += place % figure->columns == 0 ? figure->panel_height : 0;
    plp_text *body = &figure->body;
    if (has_names) { /* gnuplot finds the margin that they need */
        plp_text_printf(body, "set origin %d/W, 0\nunset lmargin\n", left);
    } else {
        plp_text_printf(body, "set lmargin at screen %d/W\n", left + PLP_LEFT_MARGIN);
    }
    plp_text_printf(body, "R = %d/W\nset rmargin at screen R\n", right);
    plp_text_printf(body, "set tmargin at screen 1-(T+%d)/H\nset bmargin at screen 1-(T+%d)/H\n",
                    figure->height - figure->panel_height + PLP_TOP_MARGIN,
                    figure->height - PLP_BOTTOM_MARGIN);
    return right - left - PLP_LEFT_MARGIN;
}

void plp_figure_panel(plp_figure *figure, const char *heading, const plp_axis *x,
                      const plp_axis *y) {
    plp_figure_close_panel(figure);
    figure->x = *x;
    figure->y = *y;
    plp_text *body = &figure->body;
    const int width = place_panel(figure, y->count > 0);
    const int height = figure->panel_height - PLP_TOP_MARGIN - PLP_BOTTOM_MARGIN;
    const int tick_room = y->count > 0 ? 90 : 55; /* names narrow the frame */
    plp_axis_write(x, 'x', width / tick_room + 2,
                   x->count > 0 ? (size_t)width / x->count / 7 + 1 : 0, body);
    plp_axis_write(y, 'y', height / 45 + 2,
                   figure->columns > 1 ? CATEGORY_LENGTH * 3 / 4 : CATEGORY_LENGTH, body);
    plp_text_add(body, "set xlabel offset 0,0.75 ");
    plp_gnuplot_quote(body, x->title.text, sizeof x->title.text);
    plp_text_add(body, "\n");
    /* gnuplot would push its own ylabel off the page to make room for long numbers. */
    plp_gnuplot_label(body, y->title.text, sizeof y->title.text,
                      "graph 0, 0.5 center rotate by 90 offset screen -60/W, 0");
    const plp_label lettered = plp_label_of("(%c) %s", 'a' + (int)figure->drawn, heading);
    plp_gnuplot_label(body, figure->panels > 1 ? lettered.text : heading,
                      (size_t)(width + PLP_RIGHT_MARGIN + figure->right_margin) * 10 / 62,
                      "graph 0, 1 offset 0, screen 15/H");
    plp_text_add(&figure->layers, "plot NaN");
    figure->drawn++;
    if (y->foot > 0) {
        plp_figure_layer(figure, (plp_pen){.shape = PLP_BOXES, .colour = 0xEEEEEE});
        plp_figure_box(figure, plp_axis_along(x, 0), plp_axis_along(y, 0), plp_axis_along(x, 1),
                       plp_axis_along(y, y->foot));
    }
}

void plp_figure_layer(plp_figure *figure, plp_pen pen) {
    end_layer(figure);
    figure->pen = pen;
}

/* At the layer's first point, since gnuplot warns of empty ones. gnuplot 6 takes no inline data
 * within a multiplot, so each is a datablock. */
static void begin_layer(plp_figure *figure) {
    if (figure->layer_begun) {
        return;
    }
    figure->layer_begun = true;
    plp_text_printf(&figure->data, "$layer%zu << END\n", ++figure->layer_count);
    plp_text_printf(&figure->layers, ", $layer%zu %s", figure->layer_count,
                    figure->pen.shape == PLP_BOXES ? "using 1:2:1:3:2:4 " : "");
    plp_pen_write(figure->pen, &figure->layers);
}

static plp_label coordinates(const plp_figure *figure, double x, double y, const char *between) {
    return plp_label_of("%.8g%s%.8g", plp_from_si(&figure->x.unit, x), between,
                        plp_from_si(&figure->y.unit, y));
}

void plp_figure_point(plp_figure *figure, double x, double y) {
    if (isfinite(x) && isfinite(y)) {
        begin_layer(figure);
        plp_text_add(&figure->data, coordinates(figure, x, y, " ").text);
    }
    plp_text_add(&figure->data, figure->layer_begun ? "\n" : "");
}

void plp_figure_trace(plp_figure *figure, const double *x, const double *y, size_t count,
                      size_t stretches) {
    const size_t stretch = count / stretches + 1;
    for (size_t start = 0; start < count; start += stretch) {
        const size_t end = start + stretch < count ? start + stretch : count;
        size_t lowest = start;
        size_t highest = start;
        size_t gap = SIZE_MAX;
        for (size_t i = start; i < end; i++) {
            if (isnan(y[i])) {
                gap = i;
            } else {
                lowest = y[i] >= y[lowest] ? lowest : i;
                highest = y[i] <= y[highest] ? highest : i;
            }
        }
        for (size_t i = start; i < end; i++) {
            if (i == 0 || i == count - 1 || i == lowest || i == highest || i == gap) {
                plp_figure_point(figure, x[i], y[i]);
            }
        }
    }
}

void plp_figure_segment(plp_figure *figure, double x0, double y0, double x1, double y1) {
    plp_figure_point(figure, x0, y0);
    plp_figure_point(figure, x1, y1);
    plp_figure_point(figure, NAN, NAN);
}

void plp_figure_box(plp_figure *figure, double x0, double y0, double x1, double y1) {
    if (isfinite(x0 + y0 + x1 + y1)) {
        begin_layer(figure);
        plp_text_printf(&figure->data, "%s ", coordinates(figure, x0, y0, " ").text);
        plp_figure_point(figure, x1, y1);
    }
}

void plp_figure_error_bar(plp_figure *figure, double x, double y, double x_error, double y_error) {
    if (x_error > 0) {
        plp_figure_segment(figure, fmax(x - x_error, plp_axis_along(&figure->x, 0)), y, x + x_error,
                           y);
    }
    if (y_error > 0) {
        const double floor = plp_axis_along(&figure->y, figure->y.foot);
        plp_figure_segment(figure, x, fmax(y - y_error, floor), x, y + y_error);
    }
    figure->has_error_bars |= (x_error > 0 || y_error > 0) && isfinite(x + y);
}

void plp_figure_text(plp_figure *figure, double x, double y, int side, const char *text) {
    static const char *const alignments[] = {"right", "center", "left"};
    if (isfinite(x) && isfinite(y)) {
        const plp_label place =
            plp_label_of("%s %s offset screen %d/W, 0 font SMALL",
                         coordinates(figure, x, y, ",").text, alignments[side + 1], 6 * side);
        plp_gnuplot_label(&figure->body, text, TEXT_LENGTH, place.text);
    }
}

/* As a label's point, because that is drawn whole on the edge of a panel. */
static void mark(plp_figure *figure, double x, double y, plp_pen pen) {
    if (isfinite(x) && isfinite(y)) {
        plp_text_printf(&figure->body,
                        "set label \"\" at %s front point pt %d ps %g*P lc rgb \"#%06x\"\n",
                        coordinates(figure, x, y, ",").text, pen.symbol, pen.size, pen.colour);
    }
}

void plp_figure_tag(plp_figure *figure, double x, double y, unsigned long number) {
    mark(figure, x, y, (plp_pen){PLP_POINTS, PLP_BLACK, PLP_DISC, 0, 2.7});
    mark(figure, x, y, (plp_pen){PLP_POINTS, PLP_WHITE, PLP_DISC, 0, 2.4});
    plp_figure_text(figure, x, y, 0, plp_label_of("%lu", number).text);
}

void plp_figure_highlight(plp_figure *figure, double x, double y, const char *meaning) {
    const plp_pen diamond = {PLP_POINTS, PLP_ACCENT, PLP_DIAMOND, 0, 1.45};
    mark(figure, x, y, (plp_pen){PLP_POINTS, PLP_WHITE, PLP_DIAMOND, 0, 2.0});
    mark(figure, x, y, diamond);
    plp_figure_legend(figure, diamond, meaning);
}

void plp_figure_legend(plp_figure *figure, plp_pen pen, const char *text) {
    for (size_t i = 0; i < figure->legend_count; i++) {
        if (strcmp(figure->legend[i].text.text, text) == 0) {
            return;
        }
    }
    if (figure->legend_count < PLP_LEGEND_ENTRIES) {
        figure->legend[figure->legend_count].pen = pen;
        figure->legend[figure->legend_count++].text = plp_label_of("%s", text);
    }
}

void plp_figure_say(plp_figure *figure, const char *format, ...) {
    char sentence[1024];
    va_list arguments;
    va_start(arguments, format);
    plp_vformat(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    plp_text_printf(&figure->caption, "%s%s", figure->caption.length > 0 ? " " : "", sentence);
}
