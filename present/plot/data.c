#include "present/plot/data.h"

#include "base/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TEXT_LEVELS = 256 };

const plp_column *plp_plot_numbers(const plp_table *table, const char *name) {
    const plp_column *column = table != NULL ? plp_table_find(table, name) : NULL;
    return column != NULL && column->numbers != NULL ? column : NULL;
}

const plp_column *plp_plot_texts(const plp_table *table, const char *name) {
    const plp_column *column = table != NULL ? plp_table_find(table, name) : NULL;
    return column != NULL && column->texts != NULL ? column : NULL;
}

bool plp_plot_has_values(const plp_column *column, size_t rows) {
    for (size_t row = 0; column != NULL && column->numbers != NULL && row < rows; row++) {
        if (isfinite(column->numbers[row])) {
            return true;
        }
    }
    return false;
}

plp_status plp_plot_status(const plp_column *statuses, size_t row) {
    for (int status = 0; statuses != NULL && status < PLP_STATUSES; status++) {
        if (strcmp(statuses->texts[row], plp_status_name((plp_status)status)) == 0) {
            return (plp_status)status;
        }
    }
    return PLP_OK;
}

void plp_plot_count_statuses(const plp_table *table, size_t counts[PLP_STATUSES]) {
    const plp_column *statuses = plp_plot_texts(table, "status");
    memset(counts, 0, PLP_STATUSES * sizeof counts[0]);
    for (size_t row = 0; row < plp_table_rows(table); row++) {
        counts[plp_plot_status(statuses, row)]++;
    }
}

const plp_column *plp_plot_regimes(const plp_table *table) {
    const plp_column *regimes = plp_plot_texts(table, "regime");
    for (size_t row = 0; regimes != NULL && row < plp_table_rows(table); row++) {
        if (regimes->texts[row][0] != '\0' && regimes->use != PLP_USE_OTHER) {
            return regimes;
        }
    }
    return NULL;
}

bool plp_plot_warns(const plp_table *table, size_t row, plp_warning warning) {
    const plp_column *warnings = plp_plot_texts(table, "warnings");
    const char *name = plp_warning_name(warning);
    for (const char *names = warnings != NULL ? warnings->texts[row] : ""; *names != '\0';) {
        const size_t length = strcspn(names, " ");
        if (strncmp(names, name, length) == 0 && name[length] == '\0') {
            return true;
        }
        names += length + (names[length] != '\0');
    }
    return false;
}

bool plp_plot_favours_equal_legs(const plp_table *table, size_t row) {
    const plp_column *deviation = plp_plot_numbers(table, "deviation");
    return deviation != NULL && deviation->use == PLP_USE_INPUT &&
           plp_table_kind_of(table) != PLP_TABLE_SOLVE &&
           plp_plot_warns(table, row, PLP_WARN_EQUAL_LEGS);
}

bool plp_plot_applies(const plp_table *table, size_t row) {
    const plp_column *applies = plp_plot_texts(table, "applies");
    return plp_table_kind_of(table) != PLP_TABLE_CORRELATION || applies == NULL ||
           row == PLP_NO_ROW || strcmp(applies->texts[row], "no") != 0;
}

/* Whether it is among the first few usual outputs that have a value. */
static bool is_usual(const plp_table *table, const plp_column *column) {
    static const char *const names[] = {
        "resistance",           "max_power", "startup_power", "circulation_power",
        "hot_spot_temperature", "mass_flow", "circulation"};
    size_t found = 0;
    for (size_t i = 0; i < PLP_COUNT(names) && found < PLP_PLOT_OUTPUTS; i++) {
        if (strcmp(column->name, names[i]) == 0) {
            return true;
        }
        found += plp_plot_has_values(plp_plot_numbers(table, names[i]), plp_table_rows(table));
    }
    return false;
}

size_t plp_plot_outputs(const plp_table *table, const plp_column *outputs[PLP_PLOT_OUTPUTS]) {
    const size_t rows = plp_table_rows(table);
    size_t count = 0;
    for (int attempt = 0; attempt < 3 && count == 0; attempt++) {
        const plp_column *column = NULL;
        for (size_t i = 0; (column = plp_table_column(table, i)) != NULL; i++) {
            const bool wanted[] = {
                column->use == PLP_USE_OBJECTIVE && !plp_column_is_folded(column),
                attempt == 1 && is_usual(table, column),
                count == 0 && (column->use == PLP_USE_MAIN || column->use == PLP_USE_DETAIL)};
            if (wanted[attempt] && count < PLP_PLOT_OUTPUTS && plp_plot_has_values(column, rows)) {
                outputs[count++] = column;
            }
        }
    }
    return count;
}

bool plp_plot_wants_high(const plp_column *output) {
    const plp_dimension dimension = output->dimension;
    const plp_output *known = plp_output_find(output->name);
    const bool onset = known != NULL && (known->needs & PLP_SCOPE_ONSET);
    return dimension == PLP_MASS_FLOW || dimension == PLP_MASS_FLUX ||
           (dimension == PLP_POWER && !onset) || dimension == PLP_HTC ||
           dimension == PLP_CONDUCTANCE || dimension == PLP_SPEED ||
           strcmp(output->name, "circulation") == 0 || strcmp(output->name, "plate_gain") == 0 ||
           strcmp(output->name, "driving_pressure") == 0;
}

bool plp_plot_is_better(const plp_column *output, bool high, size_t row, size_t best) {
    const double *values = output->numbers;
    return isfinite(values[row]) &&
           (best == PLP_NO_ROW || (high ? values[row] > values[best] : values[row] < values[best]));
}

size_t plp_plot_best_row(const plp_column *output, size_t rows) {
    const bool high = plp_plot_wants_high(output);
    size_t best = PLP_NO_ROW;
    for (size_t row = 0; row < rows; row++) {
        best = plp_plot_is_better(output, high, row, best) ? row : best;
    }
    return best;
}

plp_label plp_plot_best_name(const plp_column *output) {
    return plp_label_of("%s %s", plp_plot_wants_high(output) ? "highest" : "lowest",
                        plp_label_words(output->name, false).text);
}

plp_label plp_plot_list_names(const plp_column *const *columns, size_t count, bool capital) {
    plp_label list = {""};
    for (size_t i = 0; i < count; i++) {
        const char *before = i == 0 ? "" : i + 1 < count ? ", " : " and ";
        list = plp_label_of("%s%s%s", list.text, before,
                            plp_label_words(columns[i]->name, capital && i == 0).text);
    }
    return list;
}

static int compare_numbers(const void *a, const void *b) {
    const double first = *(const double *)a;
    const double second = *(const double *)b;
    return (first > second) - (first < second);
}

/* `distinct` has room for every row. */
static void read_numbers(plp_factor *factor, size_t rows, double *distinct) {
    const double *values = factor->column->numbers;
    size_t count = 0;
    for (size_t row = 0; row < rows; row++) {
        if (isfinite(values[row]) && (count == 0 || values[row] != distinct[count - 1])) {
            distinct[count++] = values[row];
        }
    }
    qsort(distinct, count, sizeof *distinct, compare_numbers);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || distinct[i] != distinct[factor->count - 1]) {
            distinct[factor->count++] = distinct[i];
        }
    }
    for (size_t row = 0; row < rows; row++) {
        const double *found = isfinite(values[row]) ? bsearch(&values[row], distinct, factor->count,
                                                              sizeof *distinct, compare_numbers)
                                                    : NULL;
        factor->level[row] = found != NULL ? (uint32_t)(found - distinct) : PLP_NO_LEVEL;
        factor->unset += found == NULL;
        if (found != NULL) {
            factor->example[found - distinct] = row;
        }
    }
}

static void read_texts(plp_factor *factor, size_t rows) {
    const char *const *texts = factor->column->texts;
    for (size_t row = 0; row < rows; row++) {
        uint32_t level = 0;
        while (level < factor->count && strcmp(texts[factor->example[level]], texts[row]) != 0) {
            level++;
        }
        if (level == factor->count && level < TEXT_LEVELS) {
            factor->example[factor->count++] = row;
        }
        factor->level[row] = level < factor->count ? level : PLP_NO_LEVEL;
    }
}

bool plp_factor_read(plp_figure *figure, const plp_column *column, size_t rows,
                     plp_factor *factor) {
    *factor = (plp_factor){.column = column,
                           .listed = column->texts != NULL,
                           .example = plp_figure_allocate(figure, rows, sizeof(size_t)),
                           .level = plp_figure_allocate(figure, rows, sizeof(uint32_t))};
    double *scratch = calloc(rows + 1, sizeof *scratch);
    if (scratch == NULL || factor->example == NULL || factor->level == NULL) {
        figure->failed = true;
    } else if (column->numbers != NULL) {
        read_numbers(factor, rows, scratch);
    } else {
        read_texts(factor, rows);
    }
    free(scratch);
    return !figure->failed;
}

size_t plp_factors_read(plp_figure *figure, const plp_table *table,
                        plp_factor factors[PLP_FACTORS]) {
    size_t count = 0;
    const plp_column *column = NULL;
    for (size_t i = 0; count < PLP_FACTORS && (column = plp_table_column(table, i)) != NULL; i++) {
        if (column->use == PLP_USE_INPUT &&
            plp_factor_read(figure, column, plp_table_rows(table), &factors[count])) {
            const bool unset =
                factors[count].unset > 0 && plp_table_kind_of(table) == PLP_TABLE_GRID;
            count += factors[count].count + unset > 1;
        }
    }
    return count;
}

void plp_factor_list_unset(plp_factor *factor, size_t rows) {
    for (size_t row = 0; row < rows; row++) {
        if (factor->level[row] == PLP_NO_LEVEL) {
            factor->level[row] = (uint32_t)factor->count;
            factor->example[factor->count] = row;
        }
    }
    factor->count++;
    factor->unset = 0;
    factor->listed = true;
}

void plp_factor_tell_unset(plp_figure *figure, const plp_factor *factor) {
    if (factor->unset > 0) {
        plp_figure_say(figure, "Not drawn: %zu row%s with %s unset (none).", factor->unset,
                       factor->unset == 1 ? "" : "s",
                       plp_label_words(factor->column->name, false).text);
    }
}

void plp_factor_thin(plp_figure *figure, plp_factor *factor, size_t rows, size_t most) {
    uint32_t *renumbered =
        factor->count > most ? plp_figure_allocate(figure, factor->count, sizeof(uint32_t)) : NULL;
    if (renumbered == NULL) {
        return;
    }
    const bool spread = factor->column->numbers != NULL;
    plp_figure_say(figure, "Drawn from %s%zu of the %zu values of %s.", spread ? "" : "the first ",
                   most, factor->count, plp_label_words(factor->column->name, false).text);
    memset(renumbered, 0xFF, factor->count * sizeof *renumbered);
    for (size_t i = 0; i < most; i++) {
        const size_t kept = spread ? (i * (factor->count - 1) + (most - 1) / 2) / (most - 1) : i;
        renumbered[kept] = (uint32_t)i;
        factor->example[i] = factor->example[kept];
    }
    for (size_t row = 0; row < rows; row++) {
        if (factor->level[row] != PLP_NO_LEVEL) {
            factor->level[row] = renumbered[factor->level[row]];
        }
    }
    factor->count = most;
}

double plp_factor_number(const plp_factor *factor, size_t level) {
    return factor->column->numbers[factor->example[level]];
}

double plp_factor_between(const plp_factor *factor, const plp_axis *axis, double position) {
    const size_t below = (size_t)fmax(fmin(position, (double)factor->count - 2), 0);
    const double share = position - (double)below;
    const double from = plp_factor_number(factor, below);
    const double to = plp_factor_number(factor, below + 1);
    return axis->logarithmic ? from * pow(to / from, share) : from + share * (to - from);
}

plp_label plp_factor_label(const plp_factor *factor, size_t level) {
    return plp_label_cell(factor->column, factor->example[level]);
}

plp_axis plp_factor_categories(plp_figure *figure, const plp_factor *factor) {
    plp_label *names = plp_figure_allocate(figure, factor->count, sizeof *names);
    for (size_t i = 0; names != NULL && factor->column != NULL && i < factor->count; i++) {
        names[i] = plp_factor_label(factor, i);
    }
    return plp_axis_of_categories(names, names != NULL ? factor->count : 0);
}

plp_axis plp_factor_axis(const plp_factor *factor) {
    plp_axis axis =
        plp_axis_new(factor->column->style, factor->column->name, factor->column->dimension);
    plp_axis_include(&axis, plp_factor_number(factor, 0));
    plp_axis_include(&axis, plp_factor_number(factor, factor->count - 1));
    const double middle = (plp_factor_number(factor, (factor->count - 1) / 2) +
                           plp_factor_number(factor, factor->count / 2)) /
                          2;
    if (axis.low > 0 && 2 * middle < sqrt(axis.low * axis.high) + (axis.low + axis.high) / 2) {
        plp_axis_compress(&axis, 9.9);
    }
    return axis;
}

bool plp_plot_picks(size_t row, size_t rows, size_t most) {
    uint64_t seed = row;
    return plp_random_bits(&seed) % rows < most;
}
