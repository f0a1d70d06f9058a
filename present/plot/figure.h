/* A figure: a legend, panels and a caption, written as a gnuplot script. Like plp_text, it
 * remembers a failed allocation, which plp_figure_render reports. Start from {0}. */
#ifndef PLP_PRESENT_PLOT_FIGURE_H
#define PLP_PRESENT_PLOT_FIGURE_H

#include "present/plot/axis.h"

typedef enum plp_picture_format { PLP_SVG, PLP_PNG, PLP_PDF } plp_picture_format;

typedef enum plp_pen_shape {
    PLP_LINE,
    PLP_POINTS,
    PLP_LINE_POINTS,
    PLP_AREA, /* a filled polygon */
    PLP_BOXES,
    PLP_HATCHING /* in the legend only */
} plp_pen_shape;

/* gnuplot's point types, which agree among the three formats. */
enum { PLP_CROSS = 2, PLP_RING = 6, PLP_DISC = 7, PLP_TRIANGLE = 9, PLP_DIAMOND = 13 };

enum { PLP_BLACK = 0x000000, PLP_GREY = 0x707070, PLP_WHITE = 0xFFFFFF, PLP_ACCENT = 0xD55E00 };

typedef struct plp_pen {
    plp_pen_shape shape;
    unsigned colour; /* 0xTTRRGGBB, with T the transparency */
    int symbol;      /* a point type */
    int dashes;      /* 0 for a solid line */
    double size;     /* of lines and points; 1 is usual */
} plp_pen;

/* Marks that differ in symbol as well as in colour, for colour-blind readers and grey print. */
enum { PLP_SERIES = 8 };
plp_pen plp_series_pen(size_t index, plp_pen_shape shape);

/* Appends gnuplot's words for it, from "with" on. */
void plp_pen_write(plp_pen pen, plp_text *script);

/* For the error bars of marks that `pen` draws. */
plp_pen plp_error_pen(plp_pen pen);

enum { PLP_LEGEND_ENTRIES = 24 };

/* In pixels, around each panel's frame. Fixed margins line up the panels of a column. */
enum { PLP_LEFT_MARGIN = 76, PLP_RIGHT_MARGIN = 20, PLP_TOP_MARGIN = 30, PLP_BOTTOM_MARGIN = 52 };

typedef struct plp_figure {
    const plp_style *style; /* that of the result */
    plp_label title;        /* for the report */
    plp_text caption;       /* what a reader must know to read the picture rightly */
    plp_text body;
    plp_text data;   /* a datablock for each layer that has a point */
    plp_text layers; /* of the open panel */
    size_t layer_count;
    plp_pen pen; /* of the open layer */
    bool layer_begun, has_error_bars;
    plp_axis x, y; /* of the open panel */
    size_t columns, panels, drawn;
    int panel_width, panel_height; /* the height may change from one row of panels to the next */
    int height;                    /* of the rows so far */
    bool banner;                   /* the first panel takes a whole row */
    int right_margin;              /* more room in each panel, for a colour bar */
    struct {
        plp_pen pen;
        plp_label text;
    } legend[PLP_LEGEND_ENTRIES];
    size_t legend_count;
    struct plp_allocation *allocations;
    bool failed;
} plp_figure;

/* Zeroed memory that lasts as long as the figure, or NULL. */
void *plp_figure_allocate(plp_figure *figure, size_t count, size_t size);
void plp_figure_free(plp_figure *figure);

/* Sets the grid of panels and their usual size. Call it before the first panel. */
void plp_figure_layout(plp_figure *figure, size_t panels, size_t columns);
/* Makes the panels just tall enough for `count` categories. */
void plp_figure_fit_categories(plp_figure *figure, size_t count);

/* Starts the next panel, along the rows. Later layers cover earlier ones. Coordinates are SI. */
void plp_figure_panel(plp_figure *figure, const char *heading, const plp_axis *x,
                      const plp_axis *y);
void plp_figure_close_panel(plp_figure *figure);
void plp_figure_layer(plp_figure *figure, plp_pen pen);
/* NaN breaks a line. */
void plp_figure_point(plp_figure *figure, double x, double y);
/* A line through the points. A long one keeps its ends, and the extremes and a gap of each of about
 * `stretches` stretches, so that no spike is lost. */
void plp_figure_trace(plp_figure *figure, const double *x, const double *y, size_t count,
                      size_t stretches);
void plp_figure_segment(plp_figure *figure, double x0, double y0, double x1, double y1);
void plp_figure_box(plp_figure *figure, double x0, double y0, double x1, double y1);
/* Plus and minus each error that is positive, in a layer of lines. The caption explains them. */
void plp_figure_error_bar(plp_figure *figure, double x, double y, double x_error, double y_error);
/* Text that starts (`side` 1), is centred (0) or ends (-1) at a point. */
void plp_figure_text(plp_figure *figure, double x, double y, int side, const char *text);
/* A number in a ring, on any background. */
void plp_figure_tag(plp_figure *figure, double x, double y, unsigned long number);
/* Singles out one design, on any background. */
void plp_figure_highlight(plp_figure *figure, double x, double y, const char *meaning);

/* Adds to the legend, unless `text` is there already. */
void plp_figure_legend(plp_figure *figure, plp_pen pen, const char *text);
/* Adds a sentence to the caption. */
void plp_figure_say(plp_figure *figure, const char *format, ...) PLP_PRINTF(2, 3);

/* Appends the picture's bytes. Call it once. */
plp_code plp_figure_render(plp_figure *figure, plp_picture_format format, plp_text *picture,
                           plp_error *error);

#endif
