#include "present/plot/transient/run.h"

#include <stdlib.h>
#include <string.h>

static plp_loop_cells read_cells(const plp_table *part) {
    plp_loop_cells cells = {.position = plp_table_numbers(part, "position"),
                            .length = plp_table_numbers(part, "length"),
                            .x = plp_table_numbers(part, "x"),
                            .y = plp_table_numbers(part, "y"),
                            .diameter = plp_table_numbers(part, "diameter"),
                            .section = plp_table_texts(part, "section"),
                            .leg = plp_table_texts(part, "leg")};
    if (plp_table_rows(part) > 1 && cells.position != NULL && cells.length != NULL &&
        cells.x != NULL && cells.y != NULL && cells.diameter != NULL && cells.section != NULL &&
        cells.leg != NULL) {
        cells.count = plp_table_rows(part);
        cells.loop_length = cells.position[cells.count - 1] + cells.length[cells.count - 1];
    }
    return cells;
}

size_t plp_next_leg(const plp_loop_cells *cells, size_t cell) {
    const char *leg = cells->leg[cell];
    while (cell < cells->count && strcmp(cells->leg[cell], leg) == 0) {
        cell++;
    }
    return cell;
}

static plp_slug_rows read_slugs(const plp_table *part) {
    plp_slug_rows slugs = {0, plp_table_numbers(part, "time"), plp_table_numbers(part, "start"),
                           plp_table_numbers(part, "end")};
    if (slugs.time != NULL && slugs.start != NULL && slugs.end != NULL) {
        slugs.count = plp_table_rows(part);
    }
    return slugs;
}

static plp_plate_grid read_plate(plp_figure *figure, const plp_table *part) {
    const size_t rows = plp_table_rows(part);
    const plp_column *x = plp_plot_numbers(part, "x");
    const plp_column *y = plp_plot_numbers(part, "y");
    plp_plate_grid plate = {.temperature = plp_table_numbers(part, "temperature")};
    bool whole = x != NULL && y != NULL && plate.temperature != NULL &&
                 plp_factor_read(figure, x, rows, &plate.x) &&
                 plp_factor_read(figure, y, rows, &plate.y) && plate.x.count > 1 &&
                 plate.y.count > 1 && plate.x.count * plate.y.count == rows;
    for (size_t row = 0; whole && row < rows; row++) {
        whole = isfinite(x->numbers[row] + y->numbers[row] + plate.temperature[row]);
    }
    plate.count = whole ? rows : 0;
    return plate;
}

static plp_patch_rows read_patches(const plp_table *part) {
    plp_patch_rows patches = {.kind = plp_table_texts(part, "kind"),
                              .name = plp_table_texts(part, "name"),
                              .x = plp_table_numbers(part, "x"),
                              .y = plp_table_numbers(part, "y"),
                              .length = plp_table_numbers(part, "length"),
                              .width = plp_table_numbers(part, "width")};
    if (patches.kind != NULL && patches.name != NULL && patches.x != NULL && patches.y != NULL &&
        patches.length != NULL && patches.width != NULL) {
        patches.count = plp_table_rows(part);
    }
    return patches;
}

unsigned long plp_patch_number(const plp_patch_rows *patches, size_t row) {
    const char *last_part = strrchr(patches->name[row], '_');
    return last_part != NULL ? strtoul(last_part + 1, NULL, 10) : 0;
}

/* The nodes lie inside the plate's outline, which is the patch of the kind "plate". */
static void find_plate_edges(plp_run_parts *run) {
    const plp_factor *nodes[] = {&run->plate.x, &run->plate.y};
    const plp_patch_rows *patches = &run->patches;
    for (size_t axis = 0; axis < 2; axis++) {
        double *edges = run->plate_edges[axis];
        edges[0] = plp_factor_number(nodes[axis], 0);
        edges[1] = plp_factor_number(nodes[axis], nodes[axis]->count - 1);
        for (size_t i = 0; i < patches->count; i++) {
            if (strcmp(patches->kind[i], "plate") == 0) {
                const double centre = (axis == 0 ? patches->x : patches->y)[i];
                const double half = (axis == 0 ? patches->length : patches->width)[i] / 2;
                edges[0] = fmin(edges[0], centre - half);
                edges[1] = fmax(edges[1], centre + half);
            }
        }
    }
}

/* Only such a run has no averaged part. */
bool plp_history_failed(const plp_table *history) {
    const double *averaged = plp_table_numbers(history, "averaged");
    for (size_t row = 0; averaged != NULL && row < plp_table_rows(history); row++) {
        if (averaged[row] != 0) {
            return false;
        }
    }
    return averaged != NULL;
}

plp_run_parts plp_run_parts_read(plp_figure *figure, const plp_table *result) {
    plp_run_parts run = {.history = plp_table_part(result, "history"),
                         .cells = read_cells(plp_table_part(result, "cells")),
                         .shape = plp_table_shape(result),
                         .slugs = read_slugs(plp_table_part(result, "slugs")),
                         .plate = read_plate(figure, plp_table_part(result, "plate")),
                         .patches = read_patches(plp_table_part(result, "patches"))};
    run.slugs.count = run.cells.count > 0 ? run.slugs.count : 0;
    if (run.plate.count > 0) {
        find_plate_edges(&run);
    }
    return run;
}
