/* The animation of a transient solve: its frames as JSON, for animation.js. Fields go as one byte a
 * value, and a slug's ends as two each. */
#include "present/report/report.h"

#include "io/table/cell.h"
#include "present/plot/colours.h"
#include "present/plot/transient/run.h"

#include <string.h>

#include "animation.inc"

/* Neighbouring cells are joined, and frames of the plate skipped, to keep a field under this. */
enum { MOST_VALUES = 240000, BRIGHTEST = 255, FILM_COLOUR = 0x8CC8F0 };

typedef struct movie {
    plp_figure *memory;
    plp_run_parts run;
    size_t frames;
    const double *time, *wall, *film; /* [frame][cell] */
    size_t *shown, shown_count; /* the first of each group of joined cells, and then their count */
    size_t plate_frames;
    const double *plate_time, *plate_temperature; /* [frame][node] */
    plp_axis temperatures;
} movie;

bool plp_report_is_animated(const plp_table *result) {
    plp_figure memory = {0};
    const size_t cells = plp_run_parts_read(&memory, result).cells.count;
    plp_figure_free(&memory);
    const plp_table *frames = plp_table_part(result, "frames");
    return cells > 0 && plp_table_rows(frames) >= 2 * cells &&
           plp_table_numbers(frames, "time") != NULL &&
           plp_table_numbers(frames, "wall_temperature") != NULL &&
           plp_table_numbers(frames, "film_thickness") != NULL;
}

void plp_report_script_digest(plp_text *text) { plp_html_base64(text, digest, sizeof digest); }

/* Only cells of one leg are joined. */
static void join_cells(movie *show) {
    const plp_loop_cells *cells = &show->run.cells;
    const size_t most = (cells->count * show->frames - 1) / MOST_VALUES + 1;
    show->shown = plp_figure_allocate(show->memory, cells->count + 1, sizeof *show->shown);
    for (size_t i = 0, first = 0; show->shown != NULL && i < cells->count; i++) {
        if (i == 0 || i - first == most || strcmp(cells->leg[i], cells->leg[first]) != 0) {
            show->shown[show->shown_count++] = first = i;
        }
        show->shown[show->shown_count] = i + 1;
    }
}

static movie read_movie(plp_figure *memory, const plp_table *result) {
    const plp_table *frames = plp_table_part(result, "frames");
    const plp_table *plate = plp_table_part(result, "plate_frames");
    movie show = {.memory = memory,
                  .run = plp_run_parts_read(memory, result),
                  .time = plp_table_numbers(frames, "time"),
                  .wall = plp_table_numbers(frames, "wall_temperature"),
                  .film = plp_table_numbers(frames, "film_thickness"),
                  .plate_time = plp_table_numbers(plate, "time"),
                  .plate_temperature = plp_table_numbers(plate, "temperature")};
    show.frames = plp_table_rows(frames) / show.run.cells.count;
    join_cells(&show);
    if (show.run.plate.count > 0 && show.plate_time != NULL && show.plate_temperature != NULL) {
        show.plate_frames = plp_table_rows(plate) / show.run.plate.count;
    }
    const bool on_plate = show.plate_frames > 0;
    show.temperatures =
        plp_axis_new(plp_table_style(result),
                     on_plate ? "plate temperature" : "inner wall temperature", PLP_TEMPERATURE);
    for (size_t i = 0; i < plp_table_rows(on_plate ? plate : frames); i++) {
        plp_axis_include(&show.temperatures, (on_plate ? show.plate_temperature : show.wall)[i]);
    }
    return show;
}

static void add_number(plp_text *json, size_t index, double value) {
    plp_text_printf(json, "%s%.8g", index > 0 ? "," : "", isfinite(value) ? value : 0);
}

static void add_byte(plp_text *bytes, unsigned value) {
    plp_text_append(bytes, &(char){(char)value}, 1);
}

static unsigned level_of(double value, double low, double high, unsigned most) {
    return high > low ? (unsigned)lround(most * fmin(fmax((value - low) / (high - low), 0), 1)) : 0;
}

/* Takes over `bytes`. */
static void add_bytes(plp_text *json, const char *name, plp_text *bytes) {
    plp_text_printf(json, "\"%s\":\"", name);
    plp_html_base64(json, (const unsigned char *)bytes->data, bytes->length);
    plp_text_add(json, "\",\n");
    json->failed |= bytes->failed;
    plp_text_free(bytes);
}

static void add_cells(plp_text *json, const movie *show) {
    static const char *const names[] = {"position", "length", "diameter"};
    const plp_loop_cells *cells = &show->run.cells;
    plp_text_printf(json, "\"loop\":%.8g,\"cells\":{", cells->loop_length);
    for (size_t field = 0; field < PLP_COUNT(names); field++) {
        plp_text_printf(json, "%s\"%s\":[", field > 0 ? "]," : "", names[field]);
        for (size_t i = 0; i < show->shown_count; i++) {
            const size_t first = show->shown[i];
            const size_t last = show->shown[i + 1] - 1;
            const double values[] = {cells->position[first],
                                     cells->position[last] + cells->length[last] -
                                         cells->position[first],
                                     cells->diameter[first]};
            add_number(json, i, values[field]);
        }
    }
    plp_text_add(json, "]},\n");
}

/* Each with the position and the x of its two ends. */
static void add_legs(plp_text *json, const plp_loop_cells *cells) {
    plp_text_add(json, "\"legs\":[");
    for (size_t first = 0; first < cells->count; first = plp_next_leg(cells, first)) {
        const size_t last = plp_next_leg(cells, first) - 1;
        const double half = cells->x[last] < cells->x[first] ? -0.5 : 0.5;
        plp_text_printf(json, "%s{\"s\":[%.8g,%.8g],\"x\":[%.8g,%.8g],\"y\":%.8g}",
                        first > 0 ? "," : "", cells->position[first],
                        cells->position[last] + cells->length[last],
                        cells->x[first] - half * cells->length[first],
                        cells->x[last] + half * cells->length[last], cells->y[first]);
    }
    plp_text_add(json, "],\n");
}

/* Each with the position of its two ends and where they are drawn, and its section. Height is shown
 * by a slant. */
static void add_stretches(plp_text *json, const plp_shape *shape) {
    static const double slant[2] = {0.5, 0.35};
    double position = 0;
    plp_text_printf(json, "\"sealed\":%s,\"stretches\":[", shape->sealed ? "true" : "false");
    for (size_t i = 0; i < shape->count; i++) {
        const plp_stretch s = plp_shape_stretch(shape, i);
        const char *section = *shape->zone[i] == 'h' ? "evaporator" : "condenser";
        plp_text_printf(
            json, "%s{\"s\":[%.8g,%.8g],\"x\":[%.8g,%.8g],\"y\":[%.8g,%.8g],\"section\":\"%s\"}",
            i > 0 ? "," : "", position, position + s.length, s.from[0] + slant[0] * s.from[2],
            s.to[0] + slant[0] * s.to[2], s.from[1] + slant[1] * s.from[2],
            s.to[1] + slant[1] * s.to[2], *shape->zone[i] != '\0' ? section : "");
        position += s.length;
    }
    plp_text_add(json, "],\n");
}

/* Each with its position, and the way that it lets the fluid go. */
static void add_valves(plp_text *json, const plp_shape *shape) {
    double position = 0;
    plp_text_printf(json, "\"valveColour\":\"#%06x\",\"valves\":[", (unsigned)PLP_VALVE_COLOUR);
    for (size_t i = 0, count = 0; i < shape->count; i++) {
        const plp_stretch s = plp_shape_stretch(shape, i);
        if (s.valve != 0) {
            plp_text_printf(json, "%s{\"s\":%.8g,\"sense\":%d}", count++ > 0 ? "," : "",
                            position + s.valve_at * s.length, s.valve);
        }
        position += s.length;
    }
    plp_text_add(json, "],\n");
}

static void add_sections(plp_text *json, const plp_loop_cells *cells) {
    static const char *const names[] = {"evaporator", "condenser"};
    plp_text_add(json, "\"sections\":[");
    for (size_t name = 0, count = 0; name < PLP_COUNT(names); name++) {
        double from = INFINITY;
        double to = -INFINITY;
        for (size_t i = 0; i < cells->count; i++) {
            if (strcmp(cells->section[i], names[name]) == 0) {
                from = fmin(from, cells->x[i] - cells->length[i] / 2);
                to = fmax(to, cells->x[i] + cells->length[i] / 2);
            }
        }
        if (from < to) {
            plp_text_printf(json, "%s{\"name\":\"%s\",\"from\":%.8g,\"to\":%.8g}",
                            count++ > 0 ? "," : "", names[name], from, to);
        }
    }
    plp_text_add(json, "],\n");
}

/* Returns the thickest film. The thinnest keeps a level above 0, which is a dry wall. */
static double add_fields(plp_text *json, const movie *show) {
    const size_t count = show->run.cells.count;
    double thickest = 0;
    for (size_t i = 0; i < show->frames * count; i++) {
        thickest = fmax(thickest, show->film[i]);
    }
    plp_text wall = {0};
    plp_text film = {0};
    plp_text_add(json, "\"times\":[");
    for (size_t frame = 0; frame < show->frames; frame++) {
        add_number(json, frame, show->time[frame * count]);
        for (size_t i = 0; i < show->shown_count; i++) {
            const size_t row = frame * count + (show->shown[i] + show->shown[i + 1]) / 2;
            if (show->plate_frames == 0) {
                add_byte(&wall, level_of(show->wall[row], show->temperatures.low,
                                         show->temperatures.high, BRIGHTEST));
            }
            add_byte(&film, show->film[row] > 0
                                ? 1 + level_of(show->film[row], 0, thickest, BRIGHTEST - 1)
                                : 0);
        }
    }
    plp_text_add(json, "],\n");
    add_bytes(json, "wall", &wall);
    add_bytes(json, "film", &film);
    return thickest;
}

static void add_slugs(plp_text *json, const movie *show) {
    const plp_slug_rows *slugs = &show->run.slugs;
    const plp_loop_cells *cells = &show->run.cells;
    plp_text ends = {0};
    plp_text_add(json, "\"firstSlug\":[0");
    for (size_t frame = 0, row = 0; frame < show->frames; frame++) {
        for (; row < slugs->count && slugs->time[row] <= show->time[frame * cells->count]; row++) {
            for (int end = 0; end < 2; end++) {
                const unsigned place = level_of((end ? slugs->end : slugs->start)[row], 0,
                                                cells->loop_length, UINT16_MAX);
                add_byte(&ends, place >> 8U);
                add_byte(&ends, place & 0xFFU);
            }
        }
        plp_text_printf(json, ",%zu", row);
    }
    plp_text_add(json, "],\n");
    add_bytes(json, "slugEnds", &ends);
}

/* Only our own words go into the script's data. */
static void add_patches(plp_text *json, const plp_patch_rows *patches) {
    static const char *const kinds[] = {"cooler", "heater", "probe"};
    plp_text_add(json, "\"patches\":[");
    for (size_t kind = 0, count = 0; kind < PLP_COUNT(kinds); kind++) {
        for (size_t i = 0; i < patches->count; i++) {
            if (strcmp(patches->kind[i], kinds[kind]) == 0 &&
                isfinite(patches->x[i] + patches->y[i])) {
                plp_text_printf(json,
                                "%s{\"kind\":\"%s\",\"number\":%lu,\"x\":%.8g,\"y\":%.8g,"
                                "\"length\":%.8g,\"width\":%.8g}",
                                count++ > 0 ? "," : "", kinds[kind], plp_patch_number(patches, i),
                                patches->x[i], patches->y[i], fmax(patches->length[i], 0),
                                fmax(patches->width[i], 0));
            }
        }
    }
    plp_text_add(json, "]");
}

static void add_nodes(plp_text *json, const char *name, const plp_factor *nodes) {
    plp_text_printf(json, "\"%s\":[", name);
    for (size_t i = 0; i < nodes->count; i++) {
        add_number(json, i, plp_factor_number(nodes, i));
    }
    plp_text_add(json, "],");
}

static void add_plate(plp_text *json, const movie *show) {
    const plp_plate_grid *plate = &show->run.plate;
    char *levels = plp_figure_allocate(show->memory, plate->count, 1);
    const double *x = show->run.plate_edges[0];
    const double *y = show->run.plate_edges[1];
    plp_text_printf(json, "\"plate\":{\"edges\":[[%.8g,%.8g],[%.8g,%.8g]],", x[0], x[1], y[0],
                    y[1]);
    add_nodes(json, "x", &plate->x);
    add_nodes(json, "y", &plate->y);
    plp_text frames = {0};
    plp_text_add(json, "\"times\":[");
    const size_t stride = (plate->count * show->plate_frames - 1) / MOST_VALUES + 1;
    for (size_t frame = 0; levels != NULL && frame < show->plate_frames; frame += stride) {
        const size_t first = frame * plate->count;
        add_number(json, frame, show->plate_time[first]);
        for (size_t i = 0; i < plate->count; i++) {
            levels[plate->y.level[i] * plate->x.count + plate->x.level[i]] =
                (char)level_of(show->plate_temperature[first + i], show->temperatures.low,
                               show->temperatures.high, BRIGHTEST);
        }
        plp_text_append(&frames, levels, plate->count);
    }
    plp_text_add(json, "],\n");
    add_bytes(json, "frames", &frames);
    add_patches(json, &show->run.patches);
    plp_text_add(json, "},\n");
}

static void add_colours(plp_text *json, const plp_axis *axis) {
    enum { TICKS = 5 };
    plp_text palette = {0};
    for (int level = 0; level <= BRIGHTEST; level++) {
        const unsigned colour = plp_palette_colour(PLP_HEAT, (double)level / BRIGHTEST);
        for (int shift = 16; shift >= 0; shift -= 8) {
            add_byte(&palette, colour >> shift & 0xFFU);
        }
    }
    add_bytes(json, "palette", &palette);
    plp_text_printf(json,
                    "\"liquid\":\"#%06x\",\"filmColour\":\"#%06x\",\"evaporator\":\"#%06x\","
                    "\"condenser\":\"#%06x\",\"heated\":\"#%06x\",\n",
                    (unsigned)PLP_LIQUID_COLOUR, (unsigned)FILM_COLOUR,
                    (unsigned)PLP_EVAPORATOR_COLOUR, (unsigned)PLP_CONDENSER_COLOUR,
                    (unsigned)PLP_ACCENT);
    plp_text_printf(json, "\"scale\":{\"title\":\"%s\",\"ticks\":[", axis->title.text);
    const double low = plp_shown_number(&axis->unit, axis->low);
    const double high = plp_shown_number(&axis->unit, axis->high);
    if (high > low) {
        const double step = plp_round_step((high - low) / TICKS);
        const double first = ceil(low / step);
        for (int i = 0; i <= TICKS && (first + i) * step <= high; i++) {
            const double tick = (first + i) * step + 0.0;
            plp_text_printf(json, "%s[%.4f,\"%g\"]", i > 0 ? "," : "", (tick - low) / (high - low),
                            tick);
        }
    }
    plp_text_add(json, "]},\n");
}

/* Returns the thickest film. */
static double add_data(plp_text *page, const movie *show, const plp_table *result) {
    plp_text_add(page, "<script type=\"application/json\" id=\"animation-data\">{");
    add_cells(page, show);
    if (show->run.shape.plain) {
        add_legs(page, &show->run.cells);
    } else {
        add_stretches(page, &show->run.shape);
    }
    const double thickest = add_fields(page, show);
    add_slugs(page, show);
    if (show->plate_frames > 0) {
        add_plate(page, show);
    } else if (show->run.shape.plain) {
        add_sections(page, &show->run.cells);
    }
    add_colours(page, &show->temperatures);
    add_valves(page, &show->run.shape);
    plp_report_side_view(page, result, &show->run);
    const plp_unit clock = plp_typeset_unit(plp_table_style(result), PLP_TIME);
    const double step = (show->time[show->run.cells.count] - show->time[0]) / clock.scale;
    plp_text_printf(page,
                    "\"clock\":{\"unit\":\"%s\",\"scale\":%.17g,\"decimals\":%.0f}}</script>\n",
                    clock.name, clock.scale, fmin(fmax(ceil(-log10(step / 2)), 0), 9));
    return thickest;
}

static const char *scale_of(const movie *show) {
    if (show->plate_frames > 0) {
        return "The plate is to scale.";
    }
    if (show->run.shape.plain) {
        return "The bore, the wall and the gaps between the legs are drawn wider than they are.";
    }
    return show->run.shape.flat
               ? "The centre line is to scale."
               : "The pipe is seen from above, with what is higher (z) moved towards more x and y.";
}

static void add_caption(plp_text *page, const movie *show, const plp_style *style,
                        double thickest) {
    const double span = show->time[(show->frames - 1) * show->run.cells.count] - show->time[0];
    plp_text_printf(page, "<p class=\"aside\">The last %s of the first run, in %zu frames. %s ",
                    plp_label_quantity(style, PLP_TIME, span).text, show->frames, scale_of(show));
    plp_text_printf(page,
                    "The film is drawn thicker than it is: it reaches %s. Where it is missing, the "
                    "wall is dry.</p>\n",
                    plp_label_quantity(style, PLP_LENGTH, thickest).text);
}

void plp_report_animation(plp_text *page, const plp_table *result, size_t number) {
    plp_figure memory = {0};
    const movie show = read_movie(&memory, result);
    if (!memory.failed) {
        plp_text_printf(
            page,
            "<figure class=\"animation\"><figcaption>Figure %zu. The pipe in motion</figcaption>\n"
            "<canvas id=\"animation-canvas\" role=\"img\" aria-label=\"The slugs, the film and the "
            "temperature of the wall at one moment\" hidden></canvas>\n"
            "<div id=\"animation-controls\" hidden><button id=\"animation-play\" "
            "type=\"button\">Play</button>\n"
            "<input id=\"animation-slider\" type=\"range\" min=\"0\" value=\"0\" "
            "aria-label=\"Frame\">\n"
            "<span id=\"animation-time\"></span></div>\n"
            "<noscript><p class=\"caution\">The animation needs JavaScript.</p></noscript>\n",
            number);
        const double thickest = add_data(page, &show, result);
        add_caption(page, &show, plp_table_style(result), thickest);
        plp_text_add(page, "<script>");
        plp_text_append(page, (const char *)script, sizeof script);
        plp_text_add(page, "</script></figure>\n");
    }
    page->failed |= memory.failed;
    plp_figure_free(&memory);
}
