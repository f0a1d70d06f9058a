/* The position-time diagram: where the liquid is along the loop, frame by frame. */
#include "present/plot/colours.h"
#include "present/plot/transient/run.h"

#include <string.h>

enum { PANEL_HEIGHT = 420, MOST_LEGS = 4 };

/* The cells that are drawn: a long loop's slugs would be too thin to follow. */
static size_t shown_cells(const plp_loop_cells *cells) {
    size_t count = 0;
    for (int leg = 0; leg < MOST_LEGS && count < cells->count; leg++) {
        count = plp_next_leg(cells, count);
    }
    return count;
}

static void shade_section(plp_figure *figure, const plp_loop_cells *cells, size_t count,
                          const char *section, unsigned colour) {
    plp_figure_layer(figure, (plp_pen){.shape = PLP_BOXES, .colour = colour});
    for (size_t end = 0; end < count; end++) {
        const size_t start = end;
        while (end < count && strcmp(cells->section[end], section) == 0) {
            end++;
        }
        if (end > start) {
            plp_figure_box(figure, figure->x.low, cells->position[start], figure->x.high,
                           cells->position[end - 1] + cells->length[end - 1]);
            plp_figure_legend(figure, figure->pen, plp_label_of("vapor in the %s", section).text);
        }
    }
}

static void mark_legs(plp_figure *figure, const plp_loop_cells *cells, size_t count) {
    plp_figure_layer(figure, (plp_pen){PLP_LINE, PLP_BLACK, 0, 2, 0.5});
    for (size_t start = 0; start < count;) {
        const size_t end = plp_next_leg(cells, start);
        const double top = cells->position[end - 1] + cells->length[end - 1];
        plp_figure_text(figure, figure->x.high, (cells->position[start] + top) / 2, 1,
                        plp_label_of("leg %s", cells->leg[start]).text);
        if (end < count) {
            plp_figure_segment(figure, figure->x.low, top, figure->x.high, top);
        }
        start = end;
    }
}

/* The first row after the frame that `row` is in. */
static size_t next_frame(const plp_slug_rows *slugs, size_t row) {
    const double time = slugs->time[row];
    while (++row < slugs->count && slugs->time[row] == time) {
    }
    return row;
}

/* The slug of the next frame that overlaps this one most and is not yet drawn, or PLP_NO_ROW. */
static size_t successor(const plp_slug_rows *slugs, const bool *drawn, size_t row) {
    const size_t first = next_frame(slugs, row);
    const size_t end = first < slugs->count ? next_frame(slugs, first) : first;
    size_t best = PLP_NO_ROW;
    double largest = 0;
    for (size_t next = first; next < end; next++) {
        const double overlap =
            fmin(slugs->end[row], slugs->end[next]) - fmax(slugs->start[row], slugs->start[next]);
        if (!drawn[next] && overlap > largest) {
            best = next;
            largest = overlap;
        }
    }
    return best;
}

static void add_corner(plp_figure *figure, double time, double position) {
    plp_figure_point(figure, fmin(fmax(time, figure->x.low), figure->x.high),
                     fmin(position, figure->y.high));
}

/* One polygon for a slug's whole life: a box for each frame would make a file of megabytes. It
 * reaches half a frame past its first and last. */
static void outline(plp_figure *figure, const plp_slug_rows *slugs, const size_t *life,
                    size_t count, double half_frame) {
    const size_t first = life[0];
    const size_t last = life[count - 1];
    add_corner(figure, slugs->time[first] - half_frame, slugs->start[first]);
    for (size_t i = 0; i < count; i++) {
        add_corner(figure, slugs->time[life[i]], slugs->start[life[i]]);
    }
    add_corner(figure, slugs->time[last] + half_frame, slugs->start[last]);
    add_corner(figure, slugs->time[last] + half_frame, slugs->end[last]);
    for (size_t i = count; i-- > 0;) {
        add_corner(figure, slugs->time[life[i]], slugs->end[life[i]]);
    }
    add_corner(figure, slugs->time[first] - half_frame, slugs->end[first]);
    plp_figure_point(figure, NAN, NAN);
}

static void draw_slugs(plp_figure *figure, const plp_slug_rows *slugs) {
    bool *drawn = plp_figure_allocate(figure, slugs->count, sizeof *drawn);
    size_t *life = plp_figure_allocate(figure, slugs->count, sizeof *life);
    if (drawn == NULL || life == NULL) {
        return;
    }
    size_t frames = 0;
    for (size_t row = 0; row < slugs->count; row++) {
        drawn[row] = !(slugs->start[row] < figure->y.high);
        frames += row == 0 || slugs->time[row] != slugs->time[row - 1];
    }
    const double half_frame = (figure->x.high - figure->x.low) / (2 * fmax((double)frames - 1, 1));
    plp_figure_layer(figure, (plp_pen){.shape = PLP_AREA, .colour = PLP_LIQUID_COLOUR});
    plp_figure_legend(figure, figure->pen, "liquid slug");
    for (size_t first = 0; first < slugs->count; first++) {
        size_t count = 0;
        for (size_t row = first; row != PLP_NO_ROW && !drawn[row];
             row = successor(slugs, drawn, row)) {
            drawn[row] = true;
            life[count++] = row;
        }
        if (count > 0) {
            outline(figure, slugs, life, count, half_frame);
        }
    }
}

void plp_panel_slugs(plp_figure *figure, const plp_run_parts *run) {
    enum { LEG_NAMES = 34 };
    const plp_loop_cells *cells = &run->cells;
    const size_t count = shown_cells(cells);
    plp_axis x = plp_axis_new(figure->style, "time", PLP_TIME);
    plp_axis y = plp_axis_new(figure->style, "position along the loop", PLP_LENGTH);
    plp_axis_include(&x, run->slugs.time[0]);
    plp_axis_include(&x, run->slugs.time[run->slugs.count - 1]);
    plp_axis_include(&y, 0);
    plp_axis_include(&y, cells->position[count - 1] + cells->length[count - 1]);
    x.tight = y.tight = true;
    figure->panel_height = PANEL_HEIGHT;
    figure->right_margin = LEG_NAMES;
    plp_figure_panel(figure, "The slugs at the end of the run", &x, &y);
    shade_section(figure, cells, count, "evaporator", PLP_EVAPORATOR_COLOUR);
    shade_section(figure, cells, count, "condenser", PLP_CONDENSER_COLOUR);
    draw_slugs(figure, &run->slugs);
    mark_legs(figure, cells, count);
    plp_figure_say(figure, "The slope of a slug's track is its speed.");
    if (count < cells->count) {
        plp_figure_say(figure, "The slugs are those of the first %s of the loop's %s.",
                       plp_label_quantity(figure->style, PLP_LENGTH, y.high).text,
                       plp_label_quantity(figure->style, PLP_LENGTH, cells->loop_length).text);
    }
}
