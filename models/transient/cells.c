#include "models/transient/cells.h"

#include "models/transient/friction.h"

/* Stretches of one bore and zone, which are cut into equal cells whatever corners they have. */
typedef struct reach {
    size_t first, end;
    double length;
    int bore, zone;
} reach;

static reach alike_from(const plp_path *path, size_t first) {
    reach found = {first, first, 0, path->stretches[first].bore, path->stretches[first].zone};
    for (; found.end < path->count && path->stretches[found.end].bore == found.bore &&
           path->stretches[found.end].zone == found.zone;
         found.end++) {
        found.length += path->stretches[found.end].length;
    }
    return found;
}

/* A reach far shorter than a cell would only shorten the steps, unless it is much of a zone. */
static bool is_negligible(const plp_mesh *mesh, const reach *r) {
    return r->length < 0.1 * plp_min(mesh->cell_length, mesh->bore) &&
           (r->zone == PLP_NO_ZONE ||
            r->length * (double)mesh->path.count < plp_zone_length(&mesh->path, r->zone));
}

/* With the negligible ones that follow it, or that the path starts with. */
static reach reach_from(const plp_mesh *mesh, size_t first) {
    reach found = alike_from(&mesh->path, first);
    bool takes_kind = is_negligible(mesh, &found);
    while (found.end < mesh->path.count) {
        const reach next = alike_from(&mesh->path, found.end);
        const bool negligible = is_negligible(mesh, &next);
        if (takes_kind && !negligible) {
            found.bore = next.bore;
            found.zone = next.zone;
            takes_kind = false;
        } else if (!negligible && (next.bore != found.bore || next.zone != found.zone)) {
            break;
        }
        found.end = next.end;
        found.length += next.length;
    }
    return found;
}

static double cells_of(const plp_mesh *mesh, const reach *r) {
    return plp_max(plp_cells_in(mesh, r->length), r->length > mesh->bore ? 2 : 1);
}

double plp_count_cells(const plp_mesh *mesh) {
    double count = 0;
    for (reach r = {0}; r.end < mesh->path.count;) {
        r = reach_from(mesh, r.end);
        count += cells_of(mesh, &r);
    }
    return count;
}

/* Moves only forwards along a reach. */
typedef struct walker {
    const plp_stretch *stretch, *last;
    double passed; /* before that stretch */
} walker;

static void walk_to(walker *w, double distance, double point[3]) {
    for (; w->stretch < w->last && distance > w->passed + w->stretch->length; w->stretch++) {
        w->passed += w->stretch->length;
    }
    plp_stretch_point(w->stretch, (distance - w->passed) / w->stretch->length, point);
}

static int cut_reach(plp_mesh *mesh, const reach *r, int index, double position) {
    const plp_channel *bore = &mesh->bores[r->bore];
    const int count = (int)cells_of(mesh, r);
    const double length = r->length / count;
    walker w = {&mesh->path.stretches[r->first], &mesh->path.stretches[r->end - 1], 0};
    for (int i = 0; i < count; i++, index++) {
        plp_place *place = &mesh->places[index];
        *place = (plp_place){.position = position + i * length, .patch = r->zone};
        walk_to(&w, i * length, place->start);
        walk_to(&w, (i + 0.5) * length, place->middle);
        walk_to(&w, (i + 1) * length, place->end);
        mesh->cells[index] = (plp_cell){.volume = bore->area * length, .bore = (uint8_t)r->bore};
        mesh->sums[index] = (plp_sums){.before = {mesh->bore_volumes[0], mesh->bore_volumes[1]}};
        mesh->bore_volumes[r->bore] += bore->area * length;
        mesh->areas[index] = bore->perimeter * length;
        mesh->lengths[index] = length;
        mesh->most_bores = plp_max(mesh->most_bores, length / bore->diameter);
        mesh->full_corners[index] = mesh->full_share[r->bore] * bore->area * length;
        mesh->cornered_shares[index] = mesh->cornered[r->bore];
    }
    return index;
}

/* The cell that starts nearest to a position, searching on from `*hint`. */
static int cell_at_face(const plp_mesh *mesh, double position, int *hint) {
    while (*hint < mesh->count &&
           position > mesh->places[*hint].position + 0.5 * mesh->lengths[*hint]) {
        ++*hint;
    }
    return *hint < mesh->count ? *hint : 0;
}

static double area_of(const plp_mesh *mesh, int cell) {
    return mesh->bores[mesh->cells[cell >= 0 ? cell : mesh->count - 1].bore].area;
}

/* In dynamic heads. */
static void add_loss(plp_mesh *mesh, int cell, double back, double on) {
    const double areas = area_of(mesh, cell) * area_of(mesh, cell - 1);
    mesh->sums[cell].drop[0] += 0.5 * back / areas;
    mesh->sums[cell].drop[1] += 0.5 * on / areas;
}

/* A corner loses in proportion to its angle. */
static double corner_loss(const plp_mesh *mesh, const plp_stretch *before,
                          const plp_stretch *after) {
    double from[3];
    double to[3];
    plp_stretch_direction(before, from);
    plp_stretch_direction(after, to);
    return mesh->guesses.bend_loss * 2 * asin(plp_min(0.5 * plp_distance(from, to), 1)) / PLP_PI;
}

static void add_valve(plp_mesh *mesh, int cell, int direction) {
    const bool ideal = isnan(mesh->design.valve_diodicity);
    const double forwards = plp_design_valve_loss(&mesh->design);
    const double backwards = ideal ? forwards : forwards * mesh->design.valve_diodicity;
    add_loss(mesh, cell, direction > 0 ? backwards : forwards,
             direction > 0 ? forwards : backwards);
    mesh->sums[cell].valves |= ideal;
    mesh->valve_direction = direction;
}

static void mark_faces(plp_mesh *mesh) {
    const plp_path *path = &mesh->path;
    double position = 0;
    int hint = 0;
    for (size_t i = 0; i < path->count; i++) {
        const plp_stretch *stretch = &path->stretches[i];
        if (i > 0 || !mesh->sealed) {
            const double loss =
                corner_loss(mesh, &path->stretches[(i > 0 ? i : path->count) - 1], stretch);
            add_loss(mesh, cell_at_face(mesh, position, &hint), loss, loss);
        }
        if (stretch->valve != 0) {
            add_valve(mesh,
                      cell_at_face(mesh, position + stretch->valve_at * stretch->length, &hint),
                      stretch->valve);
        }
        position += stretch->length;
    }
}

static void sum_faces(plp_mesh *mesh) {
    plp_sums *whole = &mesh->sums[mesh->count];
    for (int i = 0; i < mesh->count; i++) {
        plp_sums *own = &mesh->sums[i];
        own->drop[0] = whole->drop[0] +=
            own->drop[0] + plp_step_drop(area_of(mesh, i), area_of(mesh, i - 1));
        own->drop[1] = whole->drop[1] +=
            own->drop[1] + plp_step_drop(area_of(mesh, i - 1), area_of(mesh, i));
        own->valves = mesh->valves += own->valves;
    }
}

void plp_cut_cells(plp_mesh *mesh) {
    int index = 0;
    double position = 0;
    for (reach r = {0}; r.end < mesh->path.count;) {
        r = reach_from(mesh, r.end);
        index = cut_reach(mesh, &r, index, position);
        position += r.length;
    }
    mesh->volume = mesh->bore_volumes[0] + mesh->bore_volumes[1];
    mark_faces(mesh);
    sum_faces(mesh);
}
