/* The centre line of a pipe's channel, as a list of stretches. With the pipe upright x points up,
 * and with it level z does. */
#ifndef PLP_MODELS_PATH_PATH_H
#define PLP_MODELS_PATH_PATH_H

#include "models/plate.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* The heaters are zones 0 and up, then come the coolers, and last the insulated rest. */
enum { PLP_FIRST_COOLER = PLP_MOST_HEATERS, PLP_NO_ZONE = PLP_MOST_HEATERS + PLP_MOST_COOLERS };

enum { PLP_MOST_PATH_ROWS = 5000 };

/* It need not start where the last one ended: a bend without a radius has no length. */
typedef struct plp_stretch {
    double from[3], to[3];
    double length;   /* of an arc, a little more than from end to end */
    double valve_at; /* share of the length before its valve */
    int bore;        /* 0 or 1 */
    int zone;
    int valve; /* 1 lets the fluid go on along the path, -1 back; 0 is none */
    int line;  /* in the file, or 0 */
} plp_stretch;

/* Where two stretches that are far apart along the path come nearest to each other. */
typedef struct plp_approach {
    double distance;
    int lines[2];
} plp_approach;

typedef struct plp_path {
    plp_stretch *stretches; /* NULL if only the sums are wanted */
    size_t count;
    double length, lengths[PLP_NO_ZONE + 1][2]; /* the latter by zone and bore */
    double moments[PLP_NO_ZONE + 1][3];         /* of those lengths, about the origin */
    double low[3], high[3];
    int legs;                /* how often it turns back */
    int axis;                /* 0 if its legs run more along x than along y, else 1 */
    double gap;              /* between the nearest legs, across that axis; may be infinite */
    plp_approach nearest[3]; /* by the sum of the two bores; only of a flat path from a file */
} plp_path;

/* A path as a user gave it. It is immutable, and belongs to the case that read it. */
typedef struct plp_path_file {
    char *name;
    plp_path looped, sealed; /* which share their stretches; the latter lacks the last */
} plp_path_file;

/* Such as "heater_2"; "" for none. */
enum { PLP_ZONE_NAME_LENGTH = 16 };
void plp_zone_name(int zone, char name[PLP_ZONE_NAME_LENGTH]);

/* Counts a stretch in the sums, and stores it if the path has room for stretches. */
void plp_path_add(plp_path *path, const plp_stretch *stretch);

/* Copies the name, and two or more corners of which `to`, `length` and `valve_at` are not read.
 * NULL without memory. */
plp_path_file *plp_path_file_create(const char *name, const plp_stretch *corners, size_t count);
void plp_path_file_free(plp_path_file *file);

static inline double plp_dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double plp_distance(const double a[3], const double b[3]) {
    const double between[3] = {b[0] - a[0], b[1] - a[1], b[2] - a[2]};
    return sqrt(plp_dot(between, between));
}

static inline void plp_stretch_point(const plp_stretch *stretch, double share, double point[3]) {
    for (int i = 0; i < 3; i++) {
        point[i] = stretch->from[i] + share * (stretch->to[i] - stretch->from[i]);
    }
}

/* Of length 1; or 0 for a stretch without length. */
static inline void plp_stretch_direction(const plp_stretch *stretch, double direction[3]) {
    const double chord = plp_distance(stretch->from, stretch->to);
    for (int i = 0; i < 3; i++) {
        direction[i] = chord > 0 ? (stretch->to[i] - stretch->from[i]) / chord : 0;
    }
}

static inline double plp_zone_length(const plp_path *path, int zone) {
    return path->lengths[zone][0] + path->lengths[zone][1];
}

static inline double plp_bore_length(const plp_path *path, int bore) {
    double sum = 0;
    for (int zone = 0; zone <= PLP_NO_ZONE; zone++) {
        sum += path->lengths[zone][bore];
    }
    return sum;
}

#endif
