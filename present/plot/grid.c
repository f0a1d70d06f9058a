/* Gives each varied key its place in the picture. Keys without one are held at the best design. */
#include "present/plot/plot.h"
#include "present/plot/slice.h"

#include <math.h>
#include <string.h>

enum {
    CURVES = 6, /* a second numeric key with more values than this makes a map */
    PANEL_ROWS = 4,
    MAP_LEVELS = 161,
    CATEGORIES = 40
};

typedef struct factor_pool {
    plp_factor items[PLP_FACTORS];
    size_t count;
} factor_pool;

static bool is_numeric(const plp_factor *factor) {
    return factor->column != NULL && !factor->listed;
}

/* Takes the factor of one type that has the most levels, within limits; the first among equals. */
static plp_factor take(factor_pool *pool, bool numeric, size_t fewest, size_t most) {
    plp_factor taken = {.count = 1};
    size_t index = 0;
    for (size_t i = 0; i < pool->count; i++) {
        const plp_factor *factor = &pool->items[i];
        if (is_numeric(factor) == numeric && factor->count >= fewest && factor->count <= most &&
            factor->count > taken.count) {
            taken = *factor;
            index = i;
        }
    }
    if (taken.column != NULL) {
        memmove(&pool->items[index], &pool->items[index + 1],
                (--pool->count - index) * sizeof taken);
    }
    return taken;
}

static plp_factor take_either(factor_pool *pool, bool numeric, size_t most) {
    const plp_factor taken = take(pool, numeric, 0, most);
    return taken.column != NULL ? taken : take(pool, !numeric, 0, most);
}

static size_t position_of(const plp_table *table, const plp_factor *factor) {
    size_t position = 0;
    while (plp_table_column(table, position) != factor->column) {
        position++;
    }
    return position;
}

/* Returns whether the picture is a map. */
static bool assign(plp_slice *slice, factor_pool *pool) {
    const bool comparing = plp_table_kind_of(slice->table) == PLP_TABLE_CORRELATION;
    slice->along = take_either(pool, true, SIZE_MAX);
    slice->across = take(pool, true, comparing ? SIZE_MAX : CURVES + 1, SIZE_MAX);
    const bool map = slice->across.column != NULL;
    if (map &&
        position_of(slice->table, &slice->across) < position_of(slice->table, &slice->along)) {
        const plp_factor given_first = slice->across;
        slice->across = slice->along;
        slice->along = given_first;
    } else if (!map) {
        /* With both a short list of names and a numeric key left, the names suit the panels. */
        const bool names_fit = pool->count == 2 && !comparing &&
                               (is_numeric(&pool->items[0]) || is_numeric(&pool->items[1])) &&
                               pool->items[is_numeric(&pool->items[0])].count <= PANEL_ROWS;
        slice->across = take_either(pool, names_fit, SIZE_MAX);
    }
    slice->panels = take_either(pool, false, PANEL_ROWS);
    return map;
}

static size_t level_at(const plp_factor *factor, size_t row) {
    return factor->column != NULL ? factor->level[row] : 0;
}

static bool is_held(const factor_pool *held, size_t anchor, size_t row) {
    for (size_t i = 0; i < held->count; i++) {
        if (held->items[i].level[row] != held->items[i].level[anchor]) {
            return false;
        }
    }
    return true;
}

static void describe_slice(plp_figure *figure, const char *through,
                           const plp_column *const *columns, size_t count, size_t row) {
    if (count > 0) {
        plp_figure_say(figure, "Slice through the %s, at", through);
    }
    for (size_t i = 0; i < count; i++) {
        const bool text = columns[i]->texts != NULL;
        plp_figure_say(figure, "%s%s%s%s", text ? columns[i]->name : "", text ? " " : "",
                       plp_label_cell(columns[i], row).text, i + 1 < count ? "," : ".");
    }
}

/* Returns the row at which the remaining keys are held. */
static size_t choose_anchor(plp_figure *figure, const plp_slice *slice, const factor_pool *held) {
    const plp_column *output = slice->outputs[0];
    const size_t best =
        output != NULL ? plp_plot_best_row(output, plp_table_rows(slice->table)) : 0;
    const plp_column *columns[PLP_FACTORS];
    for (size_t i = 0; i < held->count; i++) {
        columns[i] = held->items[i].column;
    }
    describe_slice(figure, output != NULL ? plp_plot_best_name(output).text : "first design",
                   columns, held->count, best);
    return best;
}

/* An optimum may have more variables than its map. */
static void describe_optimum(plp_figure *figure, plp_slice *slice) {
    const plp_column *columns[PLP_FACTORS];
    size_t count = 0;
    const plp_column *column = NULL;
    for (size_t i = 0; (column = plp_table_column(slice->optimum, i)) != NULL; i++) {
        const plp_column *mapped = plp_table_find(slice->table, column->name);
        const bool drawn =
            mapped != NULL && (mapped == slice->along.column || mapped == slice->across.column);
        if (column->use == PLP_USE_INPUT && !drawn && count < PLP_FACTORS) {
            columns[count++] = column;
        }
    }
    describe_slice(figure, "optimum", columns, count, 0);
    slice->tried = count == 0 ? plp_table_part(slice->optimum, "tried") : NULL;
    if (slice->output_count > 0 && slice->outputs[0]->error != NULL) {
        plp_figure_say(figure,
                       "Drawn from the smooth surrogate that was fitted to the search's runs. "
                       "The optimum's own value is from fresh runs.");
    }
    if (plp_table_part(slice->optimum, "envelope") != NULL) {
        plp_figure_say(figure, "Each value is the worst over the operating envelope.");
    }
}

static void find_best(plp_slice *slice, const factor_pool *held, size_t anchor) {
    for (size_t i = 0; i < slice->output_count; i++) {
        const bool high = plp_plot_wants_high(slice->outputs[i]);
        for (size_t row = 0; row < plp_table_rows(slice->table); row++) {
            const size_t panel = level_at(&slice->panels, row);
            if (panel != PLP_NO_LEVEL && is_held(held, anchor, row)) {
                size_t *best = &slice->best[panel * slice->output_count + i];
                *best = plp_plot_is_better(slice->outputs[i], high, row, *best) ? row : *best;
            }
        }
    }
}

static size_t *allocate_rows(plp_figure *figure, size_t count) {
    size_t *rows = plp_figure_allocate(figure, count, sizeof *rows);
    for (size_t i = 0; rows != NULL && i < count; i++) {
        rows[i] = PLP_NO_ROW;
    }
    return rows;
}

static bool cut(plp_figure *figure, plp_slice *slice, const factor_pool *held, bool map) {
    const size_t rows = plp_table_rows(slice->table);
    const size_t anchor = choose_anchor(figure, slice, held);
    const size_t longest = map ? MAP_LEVELS : is_numeric(&slice->along) ? SIZE_MAX : CATEGORIES;
    plp_factor_thin(figure, &slice->along, rows, longest);
    plp_factor_thin(figure, &slice->across, rows, map ? MAP_LEVELS : PLP_SERIES);
    slice->cells =
        allocate_rows(figure, slice->panels.count * slice->across.count * slice->along.count);
    slice->best = allocate_rows(figure, slice->panels.count * slice->output_count);
    if (figure->failed) {
        return false;
    }
    for (size_t row = 0; row < rows; row++) {
        const size_t panel = level_at(&slice->panels, row);
        const size_t across = level_at(&slice->across, row);
        const size_t along = level_at(&slice->along, row);
        if (panel != PLP_NO_LEVEL && across != PLP_NO_LEVEL && along != PLP_NO_LEVEL &&
            is_held(held, anchor, row)) {
            slice->cells[(panel * slice->across.count + across) * slice->along.count + along] = row;
        }
    }
    find_best(slice, held, anchor);
    return true;
}

/* The correlations are compared whether or not their column is marked as an input. */
static void add_correlations(plp_figure *figure, const plp_table *table, factor_pool *pool) {
    const plp_column *names = plp_plot_texts(table, "correlation");
    if (names != NULL && names->use != PLP_USE_INPUT && pool->count < PLP_FACTORS &&
        plp_factor_read(figure, names, plp_table_rows(table), &pool->items[pool->count])) {
        pool->count += pool->items[pool->count].count > 1;
    }
}

static bool fills_grid(const factor_pool *pool, size_t rows) {
    double designs = 1;
    for (size_t i = 0; i < pool->count; i++) {
        designs *= (double)pool->items[i].count;
    }
    return designs <= (double)rows;
}

/* A key that is `none` in some rows is listed like names, if the list is short. */
static void place_unset(plp_figure *figure, factor_pool *pool, size_t rows) {
    for (size_t i = 0; i < pool->count; i++) {
        if (pool->items[i].unset > 0 && pool->items[i].count < PLP_SERIES) {
            plp_factor_list_unset(&pool->items[i], rows);
        }
        plp_factor_tell_unset(figure, &pool->items[i]);
    }
}

/* The regimes get panels of their own, except behind a single curve. */
static void draw_slice(plp_figure *figure, const plp_slice *slice, bool map) {
    const bool one_curve =
        is_numeric(&slice->along) && slice->across.column == NULL && slice->output_count > 0;
    const bool regimes = slice->regimes != NULL && !one_curve;
    const plp_column *shown[PLP_PLOT_OUTPUTS + 1] = {0};
    memcpy(shown, slice->outputs, sizeof slice->outputs);
    shown[slice->output_count] = slice->regimes;
    const size_t count = slice->output_count + regimes;
    const plp_column *const keys[] = {slice->along.column, slice->across.column};
    figure->title = plp_label_of("%s by %s", plp_plot_list_names(shown, count, true).text,
                                 plp_plot_list_names(keys, keys[1] != NULL ? 2 : 1, false).text);
    const size_t columns = slice->panels.count > 1 ? slice->output_count : count;
    plp_figure_layout(figure, slice->panels.count * count, columns == 3 ? 3 : 2);
    if (slice->output_count > 0) {
        (map                         ? plp_draw_maps
         : is_numeric(&slice->along) ? plp_draw_curves
                                     : plp_draw_dots)(figure, slice);
    }
    if (regimes) {
        plp_draw_regimes(figure, slice);
    }
}

void plp_draw_grid(plp_figure *figure, const plp_table *table, const plp_table *optimum) {
    plp_slice slice = {.table = table,
                       .optimum = optimum,
                       .statuses = plp_plot_texts(table, "status"),
                       .feasible = plp_plot_texts(table, "feasible"),
                       .regimes = plp_plot_regimes(table)};
    slice.output_count = plp_plot_outputs(table, slice.outputs);
    factor_pool pool;
    pool.count = plp_factors_read(figure, table, pool.items);
    if (plp_table_kind_of(table) == PLP_TABLE_CORRELATION) {
        if (!fills_grid(&pool, plp_table_rows(table))) {
            plp_draw_scatter(figure, table);
            return;
        }
        add_correlations(figure, table, &pool);
        plp_factor values;
        if (plp_factor_read(figure, slice.outputs[0], plp_table_rows(table), &values)) {
            slice.typical = plp_factor_number(&values, values.count / 2);
        }
        slice.output_count = 1;
    }
    if (pool.count == 0) {
        plp_draw_scatter(figure, table);
        return;
    }
    place_unset(figure, &pool, plp_table_rows(table));
    const bool map = assign(&slice, &pool);
    if (!cut(figure, &slice, &pool, map)) {
        return;
    }
    if (optimum != NULL) {
        describe_optimum(figure, &slice);
    }
    draw_slice(figure, &slice, map);
}
