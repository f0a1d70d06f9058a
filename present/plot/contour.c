/* Marching squares. Everything beyond the field counts as low, so every contour closes. */
#include "present/plot/contour.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An edge of the grid that a contour crosses: a high node, and the way to its low neighbour. */
typedef struct crossing {
    long x, y;
    int way;
} crossing;

enum { WAYS = 4 };
static const long steps[WAYS][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

static double value_at(const plp_contour_field *field, long x, long y) {
    const bool inside = x >= 0 && y >= 0 && (size_t)x < field->width && (size_t)y < field->height;
    return inside ? field->values[(size_t)y * field->width + (size_t)x] : -INFINITY;
}

static double value_beyond(const plp_contour_field *field, crossing at) {
    return value_at(field, at.x + steps[at.way][0], at.y + steps[at.way][1]);
}

static size_t index_of(const plp_contour_field *field, crossing at) {
    return ((size_t)at.y * field->width + (size_t)at.x) * WAYS + (size_t)at.way;
}

static crossing crossing_of(const plp_contour_field *field, size_t index) {
    const size_t node = index / WAYS;
    return (crossing){(long)(node % field->width), (long)(node / field->width),
                      (int)(index % WAYS)};
}

static bool is_crossed(const plp_contour_field *field, crossing at, double level) {
    return value_at(field, at.x, at.y) >= level && value_beyond(field, at) < level;
}

/* Goes on with the high side on the left. At a saddle the two high corners stay apart. */
static crossing follow(const plp_contour_field *field, crossing at, double level) {
    const int left = (at.way + 1) % WAYS;
    const crossing ahead = {at.x + steps[left][0], at.y + steps[left][1], at.way};
    if (value_at(field, ahead.x, ahead.y) < level) {
        return (crossing){at.x, at.y, left};
    }
    if (value_beyond(field, ahead) < level) {
        return ahead;
    }
    return (crossing){ahead.x + steps[at.way][0], ahead.y + steps[at.way][1],
                      (at.way + WAYS - 1) % WAYS};
}

/* Fills `contour`, whose points have room for every crossing that is still open. */
static void trace(const plp_contour_field *field, crossing at, double level, bool *open,
                  plp_contour *contour) {
    for (; open[index_of(field, at)]; at = follow(field, at, level)) {
        open[index_of(field, at)] = false;
        const double high = value_at(field, at.x, at.y);
        const double share = (high - level) / (high - value_beyond(field, at));
        contour->points[contour->count][0] = (double)at.x + share * (double)steps[at.way][0];
        contour->points[contour->count++][1] = (double)at.y + share * (double)steps[at.way][1];
    }
    double area = 0;
    for (size_t i = 0; i < contour->count; i++) {
        const double *from = contour->points[i];
        const double *to = contour->points[(i + 1) % contour->count];
        area += (from[0] * to[1] - to[0] * from[1]) / 2;
    }
    contour->area = fabs(area);
    contour->band = area >= 0 ? contour->level + 1 : contour->level;
}

/* Outer contours come first. Those of equal area all run along the edge of the field. */
static int compare_contours(const void *a, const void *b) {
    const plp_contour *first = a;
    const plp_contour *second = b;
    if (first->area != second->area) {
        return first->area > second->area ? -1 : 1;
    }
    return (first->level > second->level) - (first->level < second->level);
}

size_t plp_contours_trace(plp_figure *figure, const plp_contour_field *field, const double *levels,
                          size_t level_count, plp_contour **contours) {
    const size_t edges = field->width * field->height * WAYS;
    size_t crossings = 0;
    for (size_t level = 0; level < level_count; level++) {
        for (size_t i = 0; i < edges; i++) {
            crossings += is_crossed(field, crossing_of(field, i), levels[level]);
        }
    }
    bool *open = plp_figure_allocate(figure, edges, sizeof *open);
    double(*points)[2] = plp_figure_allocate(figure, crossings, sizeof *points);
    *contours = plp_figure_allocate(figure, crossings / WAYS, sizeof **contours);
    if (open == NULL || points == NULL || *contours == NULL) {
        return 0;
    }
    size_t count = 0;
    for (size_t level = 0; level < level_count; level++) {
        for (size_t i = 0; i < edges; i++) {
            open[i] = is_crossed(field, crossing_of(field, i), levels[level]);
        }
        for (size_t i = 0; i < edges; i++) {
            if (open[i]) {
                plp_contour *contour = &(*contours)[count++];
                *contour = (plp_contour){.points = points, .level = level};
                trace(field, crossing_of(field, i), levels[level], open, contour);
                points += contour->count;
            }
        }
    }
    qsort(*contours, count, sizeof **contours, compare_contours);
    return count;
}
