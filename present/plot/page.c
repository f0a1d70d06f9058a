/* The page around a figure's panels: the legend above, the caption below, and gnuplot's terminal.
 */
#include "base/utf8.h"
#include "present/plot/figure.h"
#include "present/plot/gnuplot.h"

#include <math.h>
#include <string.h>

enum { LINE_HEIGHT = 19, CAPTION_CHARACTER_WIDTH = 6, SAMPLE_WIDTH = 26 };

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
    plp_figure_close_panel(figure);
    figure->x = figure->y = plp_axis_new(figure->style, "", PLP_NUMBER);
    plp_text_add(&figure->body, "set margins 0, 0, 0, 0\nunset logscale\nunset grid\nunset tics\n"
                                "unset border\nset xrange [0:W]\nset yrange [H:0]\n");
    plp_text_add(&figure->layers, "plot NaN");
    const int start = PLP_LEFT_MARGIN - 4;
    int x = start;
    int y = PLP_PAGE_EDGE + 2;
    for (size_t i = 0; i < figure->legend_count; i++) {
        const char *text = figure->legend[i].text.text;
        const int needed = SAMPLE_WIDTH + 6 + plp_text_width(text, PLP_LEGEND_LENGTH);
        if (x > start && x + needed > width) {
            x = start;
            y += LINE_HEIGHT;
        }
        draw_sample(figure, figure->legend[i].pen, x, y);
        plp_figure_label(figure, text, PLP_LEGEND_LENGTH,
                         plp_label_of("%d, %d left", x + SAMPLE_WIDTH + 6, y).text);
        x += needed + PLP_PAGE_EDGE;
    }
    return figure->legend_count > 0 ? y + 10 : 0;
}

/* Breaks the caption into lines from `y` down, and returns where it ends. */
static int draw_caption(plp_figure *figure, int width, int y) {
    const size_t most = (size_t)(width - 2 * PLP_PAGE_EDGE) / CAPTION_CHARACTER_WIDTH;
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
        plp_figure_label(
            figure, plp_label_of("%.*s", (int)length, rest).text, most + 4,
            plp_page_place(PLP_PAGE_EDGE, y + 10, "left font SMALL tc rgb \"#444444\"").text);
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
    const int top = draw_legend(figure, width);
    const int height = top + draw_caption(figure, width, figure->height);
    plp_figure_close_panel(figure);

    plp_text script = {0};
    write_terminal(&script, format, width, height);
    plp_text_printf(&script, "W = %d.0; H = %d.0; T = %d.0\n", width, height, top);
    plp_text_append(&script, figure->data.data, figure->data.length);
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
