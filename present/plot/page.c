/* The page around a figure's panels: the legend above, the caption below, and gnuplot's terminal.
 */
#include "base/utf8.h"
#include "present/plot/figure.h"
#include "present/plot/gnuplot.h"

#include <math.h>
#include <string.h>

/* In pixels. gnuplot gives a character up to a pixel more, but leaves the end of a column empty. */
enum { LINE_HEIGHT = 20, PAGE_EDGE = 14, SAMPLE_WIDTH = 46, CHARACTER_WIDTH = 8 };

/* The legend is the key of a last, empty panel that covers the page. Returns its height. */
static int draw_legend(plp_figure *figure, int width) {
    plp_figure_close_panel(figure);
    const size_t most = (size_t)(width - SAMPLE_WIDTH) / (CHARACTER_WIDTH + 1);
    size_t longest = 0;
    for (size_t i = 0; i < figure->legend_count; i++) {
        const size_t length = strlen(figure->legend[i].text.text);
        longest = length > longest ? length : longest;
    }
    const size_t columns = (size_t)fmax(
        (double)(width - PAGE_EDGE) / (double)(SAMPLE_WIDTH + CHARACTER_WIDTH * longest), 1);
    const size_t rows = (figure->legend_count + columns - 1) / columns;
    plp_text_printf(
        &figure->body,
        "set margins 0, 0, 0, 0\nset origin 0, 0\nunset logscale\nunset grid\nunset tics\n"
        "unset border\nunset xlabel\n"
        "set key at screen 0.5, 1-6/H center top Left reverse samplen 2 "
        "maxrows %zu noautotitle\n",
        rows);
    plp_text_add(&figure->layers, "plot NaN");
    for (size_t i = 0; i < figure->legend_count; i++) {
        plp_pen pen = figure->legend[i].pen;
        if (pen.shape == PLP_POINTS) {
            pen = (plp_pen){PLP_POINTS, pen.colour & PLP_WHITE, pen.symbol, 0, fmax(pen.size, 1)};
        }
        plp_text_add(&figure->layers, ", keyentry ");
        plp_pen_write(pen, &figure->layers);
        plp_text_add(&figure->layers, " title ");
        plp_gnuplot_quote(&figure->layers, figure->legend[i].text.text, most);
    }
    return rows > 0 ? (int)rows * LINE_HEIGHT + 7 : 0;
}

/* Breaks the caption into lines from `y` down, and returns where it ends. */
static int draw_caption(plp_figure *figure, int width, int y) {
    const size_t most = (size_t)(width - 2 * PAGE_EDGE) * 10 / 63;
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
        const plp_label place = plp_label_of(
            "screen %d/W, 1-(T+%d)/H font SMALL tc rgb \"#444444\"", PAGE_EDGE, y + 10);
        plp_gnuplot_label(&figure->body, plp_label_of("%.*s", (int)length, rest).text, most + 4,
                          place.text);
        rest += length + (rest[length] == ' ');
        y += LINE_HEIGHT - 4;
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
    plp_text_add(&script,
                 "unset key\nset border 15 front lw 0.8*L lc rgb \"#333333\"\n"
                 "set grid back lt 1 lw 0.6*L lc rgb \"#e4e4e4\"\nset clip two\nset multiplot\n");
    plp_text_append(&script, figure->body.data, figure->body.length);
    plp_text_add(&script, "unset multiplot\n");
    const bool failed =
        figure->failed || figure->body.failed || figure->caption.failed || script.failed;
    const plp_code code = failed ? PLP_NO_MEMORY(error) : plp_gnuplot_run(&script, picture, error);
    plp_text_free(&script);
    return code;
}
