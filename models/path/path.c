#include "models/path/path.h"

#include "base/arithmetic.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

void plp_zone_name(int zone, char name[PLP_ZONE_NAME_LENGTH]) {
    const bool heater = zone < PLP_FIRST_COOLER;
    plp_format(name, PLP_ZONE_NAME_LENGTH, "%s_%d", heater ? "heater" : "cooler",
               1 + zone - (heater ? 0 : PLP_FIRST_COOLER));
    if (zone == PLP_NO_ZONE) {
        *name = '\0';
    }
}

void plp_path_add(plp_path *path, const plp_stretch *stretch) {
    for (int i = 0; i < 3; i++) {
        const double low = plp_min(stretch->from[i], stretch->to[i]);
        const double high = plp_max(stretch->from[i], stretch->to[i]);
        path->low[i] = path->count > 0 ? plp_min(path->low[i], low) : low;
        path->high[i] = path->count > 0 ? plp_max(path->high[i], high) : high;
        path->moments[stretch->zone][i] += stretch->length * 0.5 * (low + high);
    }
    path->length += stretch->length;
    path->lengths[stretch->zone][stretch->bore] += stretch->length;
    if (path->stretches != NULL) {
        path->stretches[path->count] = *stretch;
    }
    path->count++;
}

/* The direction in which most of the path runs, by power iteration. */
static void main_direction(const plp_path *path, double along[3]) {
    const int iterations = 30;
    memcpy(along, (double[]){1, 0.31, 0.17}, 3 * sizeof *along);
    for (int round = 0; round < iterations; round++) {
        double sum[3] = {0};
        for (size_t i = 0; i < path->count; i++) {
            double own[3];
            plp_stretch_direction(&path->stretches[i], own);
            for (int j = 0; j < 3; j++) {
                sum[j] += path->stretches[i].length * plp_dot(own, along) * own[j];
            }
        }
        for (int j = 0; j < 3; j++) {
            along[j] = sum[j] / sqrt(plp_dot(sum, sum) + 1e-300);
        }
    }
}

static void count_legs(plp_path *path, bool looped) {
    double along[3];
    main_direction(path, along);
    path->axis = fabs(along[1]) > fabs(along[0]);
    double first = 0;
    double last = 0;
    int turns = 0;
    for (size_t i = 0; i < path->count; i++) {
        double own[3];
        plp_stretch_direction(&path->stretches[i], own);
        const double part = plp_dot(own, along);
        if (fabs(part) > 0.3) {
            turns += part * last < 0;
            first = first != 0 ? first : part;
            last = part;
        }
    }
    path->legs = (int)plp_max(turns + (!looped || first * last < 0), 1);
}

/* The share of a stretch at which it is nearest to a point. */
static double nearest_share(const plp_stretch *stretch, const double point[3]) {
    double sum = 0;
    for (int i = 0; i < 2; i++) {
        sum += (point[i] - stretch->from[i]) * (stretch->to[i] - stretch->from[i]);
    }
    return plp_clamp(sum / (stretch->length * stretch->length + 1e-300), 0, 1);
}

/* How far the point lies to the left of the stretch's line, times its length. */
static double side_of(const plp_stretch *stretch, const double point[3]) {
    return (stretch->to[0] - stretch->from[0]) * (point[1] - stretch->from[1]) -
           (stretch->to[1] - stretch->from[1]) * (point[0] - stretch->from[0]);
}

typedef struct stretch_pair {
    const plp_stretch *first, *second;
    double between; /* along the path, from the start of the one to that of the other */
    double loop;    /* the length round the other way is this less that; infinite if sealed */
} stretch_pair;

/* Points that are near each other only because a bend joins them do not count. */
static void compare_points(plp_path *path, const stretch_pair *pair, double first, double second) {
    double a[3];
    double b[3];
    plp_stretch_point(pair->first, first, a);
    plp_stretch_point(pair->second, second, b);
    const double distance = plp_distance(a, b);
    const double along =
        pair->between + second * pair->second->length - first * pair->first->length;
    if (plp_min(along, pair->loop - along) <= 3 * distance + 1e-9) {
        return;
    }
    plp_approach *nearest = &path->nearest[pair->first->bore + pair->second->bore];
    if (distance < nearest->distance) {
        *nearest = (plp_approach){distance, {pair->first->line, pair->second->line}};
    }
    if (fabs(a[!path->axis] - b[!path->axis]) > 0.9 * distance) {
        path->gap = plp_min(path->gap, distance);
    }
}

static void compare_stretches(plp_path *path, const stretch_pair *pair) {
    const plp_stretch *a = pair->first;
    const plp_stretch *b = pair->second;
    const double sides[4] = {side_of(b, a->from), side_of(b, a->to), side_of(a, b->from),
                             side_of(a, b->to)};
    if (sides[0] * sides[1] < 0 && sides[2] * sides[3] < 0) {
        compare_points(path, pair, sides[0] / (sides[0] - sides[1]),
                       sides[2] / (sides[2] - sides[3]));
    }
    for (int half = 0; half <= 2; half++) {
        double point[3];
        plp_stretch_point(a, 0.5 * half, point);
        compare_points(path, pair, 0.5 * half, nearest_share(b, point));
        plp_stretch_point(b, 0.5 * half, point);
        compare_points(path, pair, nearest_share(a, point), 0.5 * half);
    }
}

static void find_approaches(plp_path *path, bool looped) {
    path->gap = INFINITY;
    for (int i = 0; i < 3; i++) {
        path->nearest[i].distance = INFINITY;
    }
    const bool of_a_plate =
        path->low[2] == path->high[2] && plp_zone_length(path, PLP_NO_ZONE) > 0.999 * path->length;
    for (size_t i = 0; of_a_plate && i < path->count; i++) {
        stretch_pair pair = {&path->stretches[i], NULL, 0, looped ? path->length : INFINITY};
        for (size_t j = i + 1; j < path->count; j++) {
            pair.second = &path->stretches[j];
            pair.between += path->stretches[j - 1].length;
            compare_stretches(path, &pair);
        }
    }
}

plp_path_file *plp_path_file_create(const char *name, const plp_stretch *corners, size_t count) {
    plp_path_file *file = calloc(1, sizeof *file);
    if (file == NULL) {
        return NULL;
    }
    file->name = strdup(name);
    file->looped.stretches = calloc(count, sizeof *corners);
    if (file->name == NULL || file->looped.stretches == NULL) {
        plp_path_file_free(file);
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        plp_stretch stretch = corners[i];
        memcpy(stretch.to, corners[(i + 1) % count].from, sizeof stretch.to);
        stretch.length = plp_distance(stretch.from, stretch.to);
        stretch.valve_at = 0.5;
        file->sealed = file->looped;
        plp_path_add(&file->looped, &stretch);
    }
    count_legs(&file->looped, true);
    count_legs(&file->sealed, false);
    find_approaches(&file->looped, true);
    find_approaches(&file->sealed, false);
    return file;
}

void plp_path_file_free(plp_path_file *file) {
    if (file != NULL) {
        free(file->name);
        free(file->looped.stretches);
        free(file);
    }
}
