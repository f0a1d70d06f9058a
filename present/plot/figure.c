/* Lengths are in pixels of the SVG. The script's variables W and H hold the size of the page and T
 * the height of the legend, which are known only once the panels are written. */
#include "present/plot/figure.h"

#include "base/utf8.h"
#include "present/plot/gnuplot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEFT_MARGIN = 76,
    RIGHT_MARGIN = 20,
    TOP_MARGIN = 30,
    BOTTOM_MARGIN = 52,
    EDGE = 14,
    LINE_HEIGHT = 19,
    CAPTION_CHARACTER_WIDTH = 6,
    SAMPLE_WIDTH = 26,
    CATEGORY_LENGTH = 36,
    LEGEND_LENGTH = 72,
    TEXT_LENGTH = 160
};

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
plp_pen plp_series_pen(size_t index, plp_shape shape) {
    static const unsigned colours[PLP_SERIES] = {0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7,
                                                 0x56B4E9, 0xD55E00, 0x000000, 0x999999};
    static const int symbols[PLP_SERIES] = {7, 5, 9, 11, 6, 4, 8, 10};
    index %= PLP_SERIES;
    return (plp_pen){shape, colours[index], symbols[index], shape == PLP_LINE ? (int)index % 4 : 0,
                     1};
}

/* A little more than in Arial, since the reader's machine may have to use another font. */
static int text_width(const char *text, int most) {
    int width = 0;
    for (; *text != '\0' && most > 0; text++) {
        const unsigned char byte = (unsigned char)*text;
        if (!plp_utf8_continues(*text)) {
            const bool wide = (byte >= 'A' && byte <= 'Z') || strchr("mw%@&", byte) != NULL;
            width += byte >= 0xE0 ? 13 : wide ? 11 : strchr("ijltfr .,()-", byte) != NULL ? 4 : 8;
            most--;
        }
    }
    return width;
}

static void write_label(plp_text *script, const char *text, size_t most, const char *place) {
    plp_text_add(script, "set label ");
    plp_gnuplot_quote(script, text, most);
    plp_text_printf(script, " at %s front\n", place);
}

static plp_label page_place(int x, int y, const char *style) {
    return plp_label_of("screen %d/W, screen 1-(T+%d)/H %s", x, y, style);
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
    figure->panel_height = TOP_MARGIN + BOTTOM_MARGIN + 16 + (count > 12 ? 20 : 30) * (int)count;
}

static void close_panel(plp_figure *figure) {
    if (figure->layers.length > 0) {
        plp_text_printf(&figure->body, "%s\n", plp_text_string(&figure->layers));
        plp_text_append(&figure->body, figure->data.data, figure->data.length);
        plp_text_add(&figure->body, figure->data.length > 0 ? "e\n" : "");
        plp_text_add(&figure->body, "unset label\nunset object\n");
    }
    figure->failed |= figure->layers.failed || figure->data.failed;
    plp_text_free(&figure->layers);
    plp_text_free(&figure->data);
}

/* Returns the margin that the names need. They are labels, since gnuplot would take the text of a
 * tick for a format. */
static int write_categories(plp_figure *figure) {
    const int most = figure->columns > 1 ? CATEGORY_LENGTH * 3 / 4 : CATEGORY_LENGTH;
    int margin = LEFT_MARGIN;
    for (size_t i = 0; i < figure->y.count; i++) {
        const char *name = figure->y.categories[i].text;
        const int needed = text_width(name, most) + 2 * EDGE;
        margin = needed > margin ? needed : margin;
        write_label(&figure->body, name, (size_t)most,
                    plp_label_of("graph 0, first %zu right offset screen -9/W, 0", i).text);
    }
    return margin;
}

static size_t places_taken(const plp_figure *figure, size_t panels) {
    return figure->banner ? panels + figure->columns - 1 : panels;
}

void plp_figure_panel(plp_figure *figure, const char *heading, const plp_axis *x,
                      const plp_axis *y) {
    close_panel(figure);
    figure->x = *x;
    figure->y = *y;
    plp_text *body = &figure->body;
    const size_t place = figure->drawn > 0 ? places_taken(figure, figure->drawn) : 0;
    const int width =
        figure->panel_width * (figure->banner && place == 0 ? (int)figure->columns : 1);
    const int corner_x = (int)(place % figure->columns) * figure->panel_width;
    const int corner_y = (int)(place / figure->columns) * figure->panel_height;
    const int left = corner_x + write_categories(figure);
    const int right = corner_x + width - RIGHT_MARGIN - figure->right_margin;
    const int top = corner_y + TOP_MARGIN;
    const int bottom = corner_y + figure->panel_height - BOTTOM_MARGIN;
    plp_text_printf(body, "set lmargin at screen %d/W\nset rmargin at screen %d/W\n", left, right);
    plp_text_printf(body, "set tmargin at screen 1-(T+%d)/H\nset bmargin at screen 1-(T+%d)/H\n",
                    top, bottom);
    plp_axis_write(x, "x", (right - left) / 55 + 2, body);
    plp_axis_write(y, "y", (bottom - top) / 45 + 2, body);
    plp_text_printf(body, "set grid %s back lt 1 lw 0.6*L lc rgb \"#e4e4e4\"\n",
                    x->tight && y->tight ? "noxtics noytics" : "xtics ytics");
    write_label(body, x->title.text, TEXT_LENGTH,
                page_place((left + right) / 2, bottom + 37, "center").text);
    write_label(body, y->title.text, TEXT_LENGTH,
                page_place(corner_x + EDGE + 2, (top + bottom) / 2, "center rotate by 90").text);
    const plp_label lettered = plp_label_of("(%c) %s", 'a' + (int)figure->drawn, heading);
    write_label(body, figure->panels > 1 ? lettered.text : heading,
                (size_t)(corner_x + width - left) * 10 / 62,
                page_place(left, top - 15, "left").text);
    plp_text_add(&figure->layers, "plot NaN");
    figure->drawn++;
    if (y->foot > 0) {
        plp_figure_layer(figure, (plp_pen){.shape = PLP_BOXES, .colour = 0xEEEEEE});
        plp_figure_box(figure, plp_axis_along(x, 0), plp_axis_along(y, 0), plp_axis_along(x, 1),
                       plp_axis_along(y, y->foot));
    }
}

void plp_figure_layer(plp_figure *figure, plp_pen pen) {
    static const char *const dashes[] = {"solid", "(7,4)", "(2,3)", "(9,3,2,3)"};
    plp_text *layers = &figure->layers;
    plp_text_add(&figure->data, figure->data.length > 0 ? "e\n" : "#\n");
    plp_text_add(layers, ", '-' ");
    if (pen.shape == PLP_AREA) {
        plp_text_add(layers, "with filledcurves closed fs solid noborder");
    } else if (pen.shape == PLP_BOXES) {
        plp_text_add(layers, "using 1:2:1:3:2:4 with boxxyerror fs solid border lw 0.6*L");
    } else if (pen.shape == PLP_POINTS) {
        plp_text_printf(layers, "with points pt %d ps %g*P lw L", pen.symbol, pen.size);
    } else if (pen.shape == PLP_LINE_POINTS) {
        plp_text_printf(layers, "with linespoints pt %d ps %g*P lw 1.5*L", pen.symbol, pen.size);
    } else {
        plp_text_printf(layers, "with lines dt %s lw %g*L", dashes[pen.dashes], 1.8 * pen.size);
    }
    plp_text_printf(layers, " lc rgb \"#%0*x\"", pen.colour > PLP_WHITE ? 8 : 6, pen.colour);
}

static plp_label coordinates(const plp_figure *figure, double x, double y, const char *between) {
    return plp_label_of("%.8g%s%.8g", plp_from_si(&figure->x.unit, x), between,
                        plp_from_si(&figure->y.unit, y));
}

void plp_figure_point(plp_figure *figure, double x, double y) {
    if (isfinite(x) && isfinite(y)) {
        plp_text_add(&figure->data, coordinates(figure, x, y, " ").text);
    }
    plp_text_add(&figure->data, "\n");
}

void plp_figure_segment(plp_figure *figure, double x0, double y0, double x1, double y1) {
    plp_figure_point(figure, x0, y0);
    plp_figure_point(figure, x1, y1);
    plp_figure_point(figure, NAN, NAN);
}

void plp_figure_box(plp_figure *figure, double x0, double y0, double x1, double y1) {
    if (isfinite(x0 + y0 + x1 + y1)) {
        plp_text_printf(&figure->data, "%s ", coordinates(figure, x0, y0, " ").text);
        plp_figure_point(figure, x1, y1);
    }
}

void plp_figure_text(plp_figure *figure, double x, double y, int side, const char *text) {
    static const char *const alignments[] = {"right", "center", "left"};
    if (isfinite(x) && isfinite(y)) {
        const plp_label place =
            plp_label_of("%s %s offset screen %d/W, 0 font SMALL",
                         coordinates(figure, x, y, ",").text, alignments[side + 1], 6 * side);
        write_label(&figure->body, text, LEGEND_LENGTH, place.text);
    }
}

/* Labels with a point, because those are drawn whole on the edge of a panel. */
void plp_figure_highlight(plp_figure *figure, double x, double y, const char *meaning) {
    const plp_pen pens[] = {{PLP_POINTS, PLP_WHITE, PLP_DIAMOND, 0, 2.0},
                            {PLP_POINTS, PLP_ACCENT, PLP_DIAMOND, 0, 1.45}};
    for (size_t i = 0; i < PLP_COUNT(pens) && isfinite(x) && isfinite(y); i++) {
        plp_text_printf(
            &figure->body, "set label \"\" at %s front point pt %d ps %g*P lc rgb \"#%06x\"\n",
            coordinates(figure, x, y, ",").text, pens[i].symbol, pens[i].size, pens[i].colour);
    }
    plp_figure_legend(figure, pens[1], meaning);
}

void plp_figure_colour_bar(plp_figure *figure, const plp_axis *axis, const unsigned *colours,
                           const double *bounds, size_t count) {
    for (size_t i = 0; i <= count; i++) {
        const double height = (double)i / (double)count;
        if (i < count) {
            plp_text_printf(&figure->body,
                            "set object rectangle from graph 1.04, %g to graph 1.09, %g noclip "
                            "fc rgb \"#%06x\" fs solid border lc rgb \"#333333\" lw 0.6*L\n",
                            height, (double)(i + 1) / (double)count, colours[i]);
        }
        if (isfinite(bounds[i])) {
            write_label(&figure->body, plp_label_of("%g", plp_from_si(&axis->unit, bounds[i])).text,
                        TEXT_LENGTH, plp_label_of("graph 1.105, %g left font SMALL", height).text);
        }
    }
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

static void draw_sample(plp_figure *figure, plp_pen pen, double x, double y) {
    if (pen.shape == PLP_LINE || pen.shape == PLP_LINE_POINTS) {
        plp_figure_layer(figure, (plp_pen){PLP_LINE, pen.colour, 0, pen.dashes, pen.size});
        plp_figure_segment(figure, x, y, x + SAMPLE_WIDTH, y);
    }
    if (pen.shape == PLP_POINTS || pen.shape == PLP_LINE_POINTS) {
        plp_figure_layer(figure, (plp_pen){PLP_POINTS, pen.colour & PLP_WHITE, pen.symbol, 0,
                                           fmax(pen.size, 1)});
        plp_figure_point(figure, x + SAMPLE_WIDTH / 2.0, y);
    } else if (pen.shape == PLP_HATCHING) {
        plp_figure_layer(figure, (plp_pen){PLP_LINE, pen.colour, 0, 0, 0.5});
        for (int shift = 0; shift <= SAMPLE_WIDTH / 2; shift += 6) {
            plp_figure_segment(figure, x + shift, y - 6, x + shift + 12, y + 6);
        }
    } else if (pen.shape != PLP_LINE) {
        pen.shape = pen.shape == PLP_AREA ? PLP_BOXES : pen.shape;
        plp_figure_layer(figure, pen);
        plp_figure_box(figure, x + 2, y - 7, x + SAMPLE_WIDTH, y + 7);
    }
}

/* Opens a last panel that covers the page, and returns the height of the legend drawn on it. */
static int draw_legend(plp_figure *figure, int width) {
    close_panel(figure);
    figure->x = figure->y = plp_axis_new("", PLP_NUMBER);
    plp_text_add(&figure->body, "set margins 0, 0, 0, 0\nunset logscale\nunset grid\nunset tics\n"
                                "unset border\nset xrange [0:W]\nset yrange [H:0]\n");
    plp_text_add(&figure->layers, "plot NaN");
    const int start = LEFT_MARGIN - 4;
    int x = start;
    int y = EDGE + 2;
    for (size_t i = 0; i < figure->legend_count; i++) {
        const char *text = figure->legend[i].text.text;
        const int needed = SAMPLE_WIDTH + 6 + text_width(text, LEGEND_LENGTH);
        if (x > start && x + needed > width) {
            x = start;
            y += LINE_HEIGHT;
        }
        draw_sample(figure, figure->legend[i].pen, x, y);
        write_label(&figure->body, text, LEGEND_LENGTH,
                    plp_label_of("%d, %d left", x + SAMPLE_WIDTH + 6, y).text);
        x += needed + EDGE;
    }
    return figure->legend_count > 0 ? y + 10 : 0;
}

/* Breaks the caption into lines from `y` down, and returns where it ends. */
static int draw_caption(plp_figure *figure, int width, int y) {
    const size_t most = (size_t)(width - 2 * EDGE) / CAPTION_CHARACTER_WIDTH;
    for (const char *rest = plp_text_string(&figure->caption); *rest != '\0';) {
        size_t length = strlen(rest);
        if (length > most) {
            for (length = most; length > most / 2 && rest[length] != ' ';) {
                length--;
            }
            while (plp_utf8_continues(rest[length])) {
                length++;
            }
        }
        write_label(&figure->body, plp_label_of("%.*s", (int)length, rest).text, most + 4,
                    page_place(EDGE, y + 10, "left font SMALL tc rgb \"#444444\"").text);
        rest += length + (rest[length] == ' ');
        y += LINE_HEIGHT - 3;
    }
    return y + 8;
}

/* P and L scale points and lines so that the three formats look alike. */
static void write_terminal(plp_text *script, plp_picture_format format, int width, int height) {
    plp_text_add(script, "set encoding utf8\nSMALL = \"Arial,12\"\nset terminal ");
    if (format == PLP_SVG) {
        plp_text_printf(script, "svg size %d,%d dynamic", width, height);
    } else if (format == PLP_PNG) {
        plp_text_printf(script, "pngcairo size %d,%d fontscale 1.5", 2 * width, 2 * height);
    } else {
        plp_text_printf(script, "pdfcairo size %gin,%gin fontscale 0.5625 dashlength 2",
                        width / 96.0, height / 96.0);
    }
    static const char *const scales[] = {[PLP_SVG] = "P = 0.75; L = 1.0",
                                         [PLP_PNG] = "P = 2.2; L = 2.0",
                                         [PLP_PDF] = "P = 0.8; L = 1.5"};
    plp_text_printf(script, " noenhanced font \"Arial,13\" background \"#ffffff\"\n%s\n",
                    scales[format]);
}

plp_code plp_figure_render(plp_figure *figure, plp_picture_format format, plp_text *picture,
                           plp_error *error) {
    if (figure->failed) {
        return PLP_NO_MEMORY(error);
    }
    const int width = (int)figure->columns * figure->panel_width;
    const int rows =
        (int)((places_taken(figure, figure->panels) + figure->columns - 1) / figure->columns);
    const int top = draw_legend(figure, width);
    const int height = top + draw_caption(figure, width, rows * figure->panel_height);
    close_panel(figure);

    plp_text script = {0};
    write_terminal(&script, format, width, height);
    plp_text_printf(&script, "W = %d.0; H = %d.0; T = %d.0\n", width, height, top);
    plp_text_add(&script, "unset key\nset border 15 front lw 0.8*L lc rgb \"#333333\"\n"
                          "set clip two\nset multiplot\n");
    plp_text_append(&script, figure->body.data, figure->body.length);
    plp_text_add(&script, "unset multiplot\n");
    const bool failed =
        figure->failed || figure->body.failed || figure->caption.failed || script.failed;
    const plp_code code = failed ? PLP_NO_MEMORY(error) : plp_gnuplot_run(&script, picture, error);
    plp_text_free(&script);
    return code;
}
