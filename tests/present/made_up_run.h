/* The parts of a transient solve, from formulas, so that a test knows where everything belongs. */
#ifndef PLP_TESTS_MADE_UP_RUN_H
#define PLP_TESTS_MADE_UP_RUN_H

#include "io/table/table.h"

#include <string.h>

enum { LEG_CELLS = 100, FRAMES = 200, SLUGS_A_LEG = 3 };
static const double CELL = 0.002, PITCH = 0.01, FRAME_TIME = 0.005, SLUG_SPEED = 0.25;

typedef struct field {
    const char *name;
    plp_dimension dimension; /* PLP_DIMENSIONS for text */
} field;

static inline plp_table *add_part(plp_table *result, const char *name, const field *fields) {
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 0);
    for (; fields->name != NULL; fields++) {
        if (fields->dimension == PLP_DIMENSIONS) {
            plp_table_text_column(part, fields->name, PLP_USE_OTHER);
        } else {
            plp_table_number_column(part, fields->name, fields->dimension, PLP_USE_MAIN);
        }
    }
    plp_table_add_part(result, name, NULL, part);
    return part;
}

/* The numeric columns come first, then up to two of text. */
static inline void add_row(plp_table *part, const double *numbers, const char *first,
                           const char *second) {
    const size_t row = plp_table_rows(part);
    plp_table_resize(part, row + 1);
    size_t column = 0;
    for (; column < plp_table_columns(part) && plp_table_column(part, column)->numbers != NULL;
         column++) {
        plp_table_set_number(part, column, row, numbers[column]);
    }
    plp_table_set_text(part, column, row, first);
    plp_table_set_text(part, column + 1, row, second);
}

static inline double cell_x(int cell) {
    const int along = cell % LEG_CELLS;
    return CELL * (0.5 + (cell / LEG_CELLS % 2 == 0 ? LEG_CELLS - 1 - along : along));
}

static inline void add_history(plp_table *result) {
    plp_table *part = add_part(result, "history",
                               (const field[]){{"time", PLP_TIME},
                                               {"evaporator_temperature", PLP_TEMPERATURE},
                                               {"condenser_temperature", PLP_TEMPERATURE},
                                               {"measured_evaporator_temperature", PLP_TEMPERATURE},
                                               {"mass_flow", PLP_MASS_FLOW},
                                               {"averaged", PLP_NUMBER},
                                               {0}});
    for (int row = 0; row <= 4000; row++) {
        const double time = row * 0.005;
        const double rise = 40 * (1 - exp(-time / 3));
        add_row(part,
                (const double[]){time, row == 3001 ? 373.15 : 298.15 + rise, 298.15 + rise / 8,
                                 row % 100 == 0 ? 299 + rise : NAN, 1e-4 * (0.5 + sin(9 * time)),
                                 time >= 10},
                NULL, NULL);
    }
}

/* Evenly spaced slugs, a third of the loop in all, that circulate at SLUG_SPEED. */
static inline void add_motion(plp_table *result, int legs) {
    plp_table *cells = add_part(result, "cells",
                                (const field[]){{"position", PLP_LENGTH},
                                                {"length", PLP_LENGTH},
                                                {"x", PLP_LENGTH},
                                                {"y", PLP_LENGTH},
                                                {"diameter", PLP_LENGTH},
                                                {"section", PLP_DIMENSIONS},
                                                {"leg", PLP_DIMENSIONS},
                                                {0}});
    for (int cell = 0; cell < legs * LEG_CELLS; cell++) {
        const int leg = cell / LEG_CELLS;
        const double x = cell_x(cell);
        add_row(cells,
                (const double[]){cell * CELL, CELL, x, PITCH * (leg + 0.5),
                                 leg % 2 == 0 ? 0.0012 : 0.002},
                x < 0.05   ? "evaporator"
                : x > 0.13 ? "condenser"
                           : "adiabatic",
                leg % 2 == 0 ? "1" : "2");
    }
    plp_table *frames = add_part(result, "frames",
                                 (const field[]){{"time", PLP_TIME},
                                                 {"wall_temperature", PLP_TEMPERATURE},
                                                 {"film_thickness", PLP_LENGTH},
                                                 {0}});
    plp_table *slugs = add_part(
        result, "slugs",
        (const field[]){{"time", PLP_TIME}, {"start", PLP_LENGTH}, {"end", PLP_LENGTH}, {0}});
    const double loop = legs * LEG_CELLS * CELL;
    const double spacing = LEG_CELLS * CELL / SLUGS_A_LEG;
    for (int frame = 0; frame < FRAMES; frame++) {
        const double time = 19 + frame * FRAME_TIME;
        for (int cell = 0; cell < legs * LEG_CELLS; cell++) {
            add_row(frames,
                    (const double[]){time, 340 - 200 * cell_x(cell),
                                     fmax(cell_x(cell) - 0.02, 0) / 2000},
                    NULL, NULL);
        }
        for (int slug = 0; slug < legs * SLUGS_A_LEG; slug++) {
            const double start = fmod(slug * spacing + SLUG_SPEED * frame * FRAME_TIME, loop);
            const double end = start + spacing / 3;
            add_row(slugs, (const double[]){time, start, fmin(end, loop)}, NULL, NULL);
            if (end > loop) {
                add_row(slugs, (const double[]){time, 0, end - loop}, NULL, NULL);
            }
        }
    }
}

/* Unevenly spaced nodes, and 80 degC at the node x = 32 mm, y = 25 mm. */
static inline void add_plate(plp_table *result, int legs) {
    plp_table *plate =
        add_part(result, "plate",
                 (const field[]){
                     {"x", PLP_LENGTH}, {"y", PLP_LENGTH}, {"temperature", PLP_TEMPERATURE}, {0}});
    plp_table *frames =
        add_part(result, "plate_frames",
                 (const field[]){{"time", PLP_TIME}, {"temperature", PLP_TEMPERATURE}, {0}});
    for (int frame = 0; frame < 20; frame++) {
        for (int i = 1; i < 50; i++) {
            for (int j = 1; j < 2 * legs; j++) {
                const double x = 0.2 * i * i / 2500;
                const double y = PITCH * j / 2;
                const double temperature = 353.15 - 300 * hypot(x - 0.032, y - 0.025);
                if (frame == 0) {
                    add_row(plate, (const double[]){x, y, temperature}, NULL, NULL);
                }
                add_row(frames, (const double[]){19 + 0.05 * frame, temperature + 0.1 * frame},
                        NULL, NULL);
            }
        }
    }
    plp_table *patches = add_part(result, "patches",
                                  (const field[]){{"x", PLP_LENGTH},
                                                  {"y", PLP_LENGTH},
                                                  {"length", PLP_LENGTH},
                                                  {"width", PLP_LENGTH},
                                                  {"kind", PLP_DIMENSIONS},
                                                  {"name", PLP_DIMENSIONS},
                                                  {0}});
    add_row(patches, (const double[]){0.1, legs * PITCH / 2, 0.21, legs * PITCH}, "plate", "plate");
    add_row(patches, (const double[]){0.032, 0.025, 0.02, 0.015}, "heater", "</script>");
    add_row(patches, (const double[]){0.17, legs * PITCH / 2, 0.05, legs * PITCH}, "cooler",
            "cooler_1");
    add_row(patches, (const double[]){0.1, 0.02, 0, 0}, "probe", "probe_1");
}

static inline plp_table *made_up_run(int legs, bool on_plate) {
    plp_table *result = plp_table_new(PLP_TABLE_SOLVE, 1);
    const size_t first = plp_table_result_columns(result, PLP_OUTPUT_DETAIL, PLP_SCOPE_TRANSIENT);
    plp_result point;
    plp_result_clear(&point, PLP_OK, "");
    point.resistance = 0.84321;
    point.resistance_error = 0.0468;
    point.regime = PLP_CIRCULATING;
    plp_table_set_result(result, first, 0, &point, NULL);
    add_history(result);
    add_motion(result, legs);
    if (on_plate) {
        add_plate(result, legs);
    }
    return result;
}

/* Powers of 5, 10, ... W against inclinations of 0, 10, ... degrees, or against names. It stops at
 * 5 W, dries out at the highest power, and between them circulates in the upper half. */
static inline plp_table *made_up_sweep(size_t powers, size_t others, bool names) {
    static const char *const fluids[] = {"water", "ethanol", "R134a"};
    plp_table *table = plp_table_new(PLP_TABLE_GRID, powers * others);
    plp_table_number_column(table, "power", PLP_POWER, PLP_USE_INPUT);
    plp_table_key_column(table, plp_key_find(names ? "fluid" : "inclination"), PLP_USE_INPUT);
    const size_t first = plp_table_result_columns(table, PLP_OUTPUT_USUAL, PLP_SCOPE_TRANSIENT);
    for (size_t row = 0; row < powers * others; row++) {
        const size_t i = row / others;
        const size_t j = row % others;
        plp_table_set_number(table, 0, row, 5 * ((double)i + 1));
        plp_table_set_number(table, 1, row, 10 * (double)j);
        plp_table_set_text(table, 1, row, fluids[j % 3]);
        plp_result point;
        plp_result_clear(&point, i > 0 && i + 1 == powers ? PLP_DRY_OUT : PLP_OK, "");
        if (point.status == PLP_OK) {
            point.regime = i == 0            ? PLP_STOPPED
                           : 2 * j >= others ? PLP_CIRCULATING
                                             : PLP_OSCILLATING;
            point.resistance = 1 + 4 / (1 + (double)(i + j));
            point.resistance_error = 0.25;
            point.mass_flow = 1e-5 * (double)(i * (j + 1));
            point.mass_flow_error = point.mass_flow / 10;
            point.circulation = (double)j / (double)others;
            point.circulation_error = 0.04;
        }
        plp_table_set_result(table, first, row, &point, NULL);
    }
    return table;
}

#endif
