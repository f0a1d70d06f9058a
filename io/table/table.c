#include "io/table/table.h"

#include "base/array.h"
#include "io/table/pool.h"
#include "io/text/inputs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef PLP_ARRAY(void *) pointer_list;

struct plp_table {
    plp_table_kind kind;
    size_t rows, capacity;
    pointer_list columns, notes, parts;
    pointer_list cautions; /* some of the notes */
    plp_style style;
    const char *name, *title; /* of a part */
    plp_pool labels, cells;
    plp_text inputs;
    bool failed;
};

bool plp_table_failed(const plp_table *table) { return table == NULL || table->failed; }

static bool list_add(plp_table *table, pointer_list *list, void *item) {
    if (item == NULL || !PLP_ARRAY_ADD(list, item)) {
        table->failed = true;
        return false;
    }
    return true;
}

static void *list_at(const pointer_list *list, size_t index) {
    return index < list->count ? list->items[index] : NULL;
}

static char *keep_text(plp_table *table, plp_pool *pool, const char *text) {
    char *kept = plp_pool_keep(pool, text);
    if (kept == NULL) {
        table->failed = true;
    }
    return kept;
}

plp_table *plp_table_new(plp_table_kind kind, size_t rows) {
    plp_table *table = calloc(1, sizeof *table);
    if (table != NULL) {
        *table = (plp_table){.kind = kind, .rows = rows, .capacity = rows > 0 ? rows : 1};
    }
    return table;
}

plp_table *plp_table_create(size_t rows) { return plp_table_new(PLP_TABLE_PLAIN, rows); }

void plp_table_free(plp_table *table) { // NOLINT(misc-no-recursion): parts are tables
    if (table == NULL) {
        return;
    }
    for (size_t i = 0; i < table->columns.count; i++) {
        plp_column *column = table->columns.items[i];
        free(column->numbers);
        free(column->texts);
        free(column);
    }
    for (size_t i = 0; i < table->parts.count; i++) {
        plp_table_free(table->parts.items[i]);
    }
    plp_pool_free(&table->labels);
    plp_pool_free(&table->cells);
    plp_text_free(&table->inputs);
    free(table->columns.items);
    free(table->notes.items);
    free(table->cautions.items);
    free(table->parts.items);
    free(table);
}

void plp_table_set_inputs(plp_table *table, const plp_text *inputs) { // NOLINT(misc-no-recursion)
    if (plp_table_failed(table)) {
        return;
    }
    plp_text_add(&table->inputs, plp_text_string(inputs));
    table->failed = inputs->failed || table->inputs.failed;
    for (size_t i = 0; i < table->parts.count; i++) {
        plp_table_set_inputs(table->parts.items[i], inputs);
    }
}

plp_code plp_table_spare_inputs(const plp_table *table, const char *path, plp_error *error) {
    return plp_inputs_spare(&table->inputs, path, error);
}

void plp_table_set_style(plp_table *table, const plp_style *style) { // NOLINT(misc-no-recursion)
    if (plp_table_failed(table)) {
        return;
    }
    table->style = *style;
    for (size_t i = 0; i < table->columns.count; i++) {
        plp_column *column = table->columns.items[i];
        column->unit = *plp_file_unit(&style->units, column->dimension);
    }
    for (size_t i = 0; i < table->parts.count; i++) {
        plp_table_set_style(table->parts.items[i], style);
    }
}

const plp_style *plp_table_style(const plp_table *table) {
    static const plp_style usual = {0};
    return table == NULL ? &usual : &table->style;
}

plp_table_kind plp_table_kind_of(const plp_table *table) {
    return table == NULL ? PLP_TABLE_PLAIN : table->kind;
}

size_t plp_table_rows(const plp_table *table) { return plp_table_failed(table) ? 0 : table->rows; }

size_t plp_table_columns(const plp_table *table) {
    return plp_table_failed(table) ? 0 : table->columns.count;
}

static bool allocate_cells(plp_column *column, bool numeric, size_t capacity) {
    if (capacity > SIZE_MAX / 2 / sizeof(double)) {
        return false;
    }
    if (numeric) {
        double *numbers = realloc(column->numbers, capacity * sizeof *numbers);
        column->numbers = numbers != NULL ? numbers : column->numbers;
        return numbers != NULL;
    }
    const char **texts = realloc(column->texts, capacity * sizeof *texts);
    column->texts = texts != NULL ? texts : column->texts;
    return texts != NULL;
}

static void empty_cells(plp_column *column, size_t from, size_t to) {
    for (size_t row = from; column->numbers != NULL && row < to; row++) {
        column->numbers[row] = NAN;
    }
    for (size_t row = from; column->texts != NULL && row < to; row++) {
        column->texts[row] = "";
    }
}

void plp_table_reserve(plp_table *table, size_t rows) {
    if (plp_table_failed(table) || rows <= table->capacity) {
        return;
    }
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        plp_column *column = table->columns.items[i];
        table->failed = !allocate_cells(column, column->numbers != NULL, rows);
    }
    table->capacity = rows;
}

void plp_table_resize(plp_table *table, size_t rows) {
    if (plp_table_failed(table)) {
        return;
    }
    if (rows > table->capacity) {
        plp_table_reserve(table, rows / 2 > table->capacity ? rows : 2 * table->capacity + 1);
    }
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        empty_cells(table->columns.items[i], table->rows, rows);
    }
    table->rows = rows;
}

void plp_table_rewind(plp_table *table) {
    if (!plp_table_failed(table)) {
        table->rows = 0;
        plp_pool_empty(&table->cells);
    }
}

static void append_texts(plp_table *table, size_t column, const char *const *texts, size_t count) {
    const char **cells = plp_table_column(table, column)->texts;
    for (size_t i = 0, row = table->rows - count; i < count; i++, row++) {
        if (i > 0 && texts[i] == texts[i - 1]) {
            cells[row] = cells[row - 1];
        } else {
            plp_table_set_text(table, column, row, texts[i]);
        }
    }
}

void plp_table_append(plp_table *table, const plp_table *source, size_t from, size_t to) {
    const size_t row = plp_table_rows(table);
    plp_table_resize(table, row + to - from);
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        const plp_column *cells = plp_table_column(source, i);
        if (cells->numbers != NULL) {
            memcpy(plp_table_column(table, i)->numbers + row, cells->numbers + from,
                   (to - from) * sizeof(double));
        } else {
            append_texts(table, i, cells->texts + from, to - from);
        }
    }
}

static bool is_result(const plp_column *column) {
    return column->numbers != NULL && column->use != PLP_USE_OTHER && column->use != PLP_USE_INPUT;
}

static void link_if_error(plp_column *value, plp_column *error) {
    const size_t length = strlen(value->name);
    const plp_dimension dimension =
        value->dimension == PLP_TEMPERATURE ? PLP_TEMPERATURE_DIFFERENCE : value->dimension;
    if (is_result(value) && is_result(error) && error->dimension == dimension &&
        strncmp(error->name, value->name, length) == 0 &&
        strcmp(error->name + length, "_error") == 0) {
        value->error = error;
        error->error_of = value;
    }
}

static size_t add_column(plp_table *table, const char *name, bool numeric, plp_column model) {
    if (plp_table_failed(table)) {
        return 0;
    }
    plp_column *column = malloc(sizeof *column);
    if (!list_add(table, &table->columns, column)) {
        free(column);
        return 0;
    }
    *column = model;
    column->name = keep_text(table, &table->labels, name);
    column->style = &table->style;
    column->unit = *plp_file_unit(&table->style.units, column->dimension);
    if (!allocate_cells(column, numeric, table->capacity)) {
        table->failed = true;
    }
    empty_cells(column, 0, table->rows);
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        link_if_error(table->columns.items[i], column);
        link_if_error(column, table->columns.items[i]);
    }
    return table->columns.count - 1;
}

size_t plp_table_number_column(plp_table *table, const char *name, plp_dimension dimension,
                               plp_column_use use) {
    return add_column(table, name, true, (plp_column){.dimension = dimension, .use = use});
}

size_t plp_table_text_column(plp_table *table, const char *name, plp_column_use use) {
    return add_column(table, name, false, (plp_column){.dimension = PLP_NUMBER, .use = use});
}

size_t plp_table_output_column(plp_table *table, const plp_output *output, plp_column_use use) {
    return add_column(table, output->name, true,
                      (plp_column){.dimension = output->dimension, .use = use, .output = output});
}

const plp_column *plp_table_column(const plp_table *table, size_t index) {
    return plp_table_failed(table) ? NULL : list_at(&table->columns, index);
}

const plp_column *const *plp_table_column_list(const plp_table *table) {
    return plp_table_failed(table) ? NULL : (const plp_column *const *)table->columns.items;
}

static plp_column *find_column(const plp_table *table, const char *name) {
    for (size_t i = 0; name != NULL && i < plp_table_columns(table); i++) {
        plp_column *column = table->columns.items[i];
        if (strcmp(column->name, name) == 0) {
            return column;
        }
    }
    return NULL;
}

const plp_column *plp_table_find(const plp_table *table, const char *name) {
    return find_column(table, name);
}

void plp_table_set_use(plp_table *table, const char *name, plp_column_use use) {
    plp_column *column = find_column(table, name);
    if (column != NULL) {
        column->use = use;
    }
}

void plp_table_mark_asked(plp_table *table, const char *name) {
    plp_column *column = find_column(table, name);
    if (column != NULL) {
        column->asked = true;
    }
}

void plp_table_set_number(plp_table *table, size_t column, size_t row, double value) {
    const plp_column *cells = plp_table_column(table, column);
    if (cells != NULL && cells->numbers != NULL && row < table->rows) {
        cells->numbers[row] = value;
    }
}

void plp_table_set_text(plp_table *table, size_t column, size_t row, const char *text) {
    const plp_column *cells = plp_table_column(table, column);
    if (cells == NULL || cells->texts == NULL || row >= table->rows) {
        return;
    }
    if (text == NULL || *text == '\0') {
        cells->texts[row] = "";
    } else if (row > 0 && strcmp(cells->texts[row - 1], text) == 0) {
        cells->texts[row] = cells->texts[row - 1];
    } else {
        cells->texts[row] = keep_text(table, &table->cells, text);
    }
}

void plp_table_add_note(plp_table *table, const char *format, ...) {
    if (plp_table_failed(table)) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    const size_t size = plp_vformat(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *note = plp_pool_reserve(&table->labels, size);
    if (note != NULL) {
        va_start(arguments, format);
        plp_vformat(note, size, format, arguments);
        va_end(arguments);
    }
    for (size_t i = 0; note != NULL && i < table->notes.count; i++) {
        if (strcmp(table->notes.items[i], note) == 0) {
            return;
        }
    }
    list_add(table, &table->notes, note);
}

const char *plp_table_note(const plp_table *table, size_t index) {
    return plp_table_failed(table) ? NULL : list_at(&table->notes, index);
}

void plp_table_mark_caution(plp_table *table) {
    if (!plp_table_failed(table) && table->notes.count > 0) {
        list_add(table, &table->cautions, table->notes.items[table->notes.count - 1]);
    }
}

bool plp_table_note_is_caution(const plp_table *table, size_t index) {
    for (size_t i = 0; !plp_table_failed(table) && i < table->cautions.count; i++) {
        if (table->cautions.items[i] == list_at(&table->notes, index)) {
            return true;
        }
    }
    return false;
}

void plp_table_add_part(plp_table *table, const char *name, const char *title, plp_table *part) {
    if (plp_table_failed(table) || !list_add(table, &table->parts, part)) {
        plp_table_free(part);
        return;
    }
    part->name = keep_text(part, &part->labels, name);
    part->title = title == NULL ? NULL : keep_text(part, &part->labels, title);
    table->failed = part->failed;
}

const char *plp_table_title(const plp_table *part) { return part == NULL ? NULL : part->title; }

const char *plp_table_part_name(const plp_table *table, size_t index) {
    const plp_table *part = plp_table_failed(table) ? NULL : list_at(&table->parts, index);
    return part == NULL ? NULL : part->name;
}

const plp_table *plp_table_part(const plp_table *table, const char *name) {
    for (size_t i = 0; name != NULL && plp_table_part_name(table, i) != NULL; i++) {
        if (strcmp(plp_table_part_name(table, i), name) == 0) {
            return table->parts.items[i];
        }
    }
    return NULL;
}

const char *plp_table_name(const plp_table *table, size_t column) {
    const plp_column *found = plp_table_column(table, column);
    return found == NULL ? NULL : found->name;
}

const double *plp_table_numbers(const plp_table *table, const char *name) {
    const plp_column *column = find_column(table, name);
    return column == NULL ? NULL : column->numbers;
}

const char *const *plp_table_texts(const plp_table *table, const char *name) {
    const plp_column *column = find_column(table, name);
    return column == NULL ? NULL : column->texts;
}
