/* Finding what to show in a job's table. */
#ifndef PLP_PRESENT_PLOT_DATA_H
#define PLP_PRESENT_PLOT_DATA_H

#include "present/plot/figure.h"

#define PLP_NO_ROW SIZE_MAX
#define PLP_NO_LEVEL UINT32_MAX

/* A column, or NULL if it is absent or holds the other type. */
const plp_column *plp_plot_numbers(const plp_table *table, const char *name);
const plp_column *plp_plot_texts(const plp_table *table, const char *name);
bool plp_plot_has_values(const plp_column *column, size_t rows);

/* PLP_OK where `statuses` is NULL. */
plp_status plp_plot_status(const plp_column *statuses, size_t row);
void plp_plot_count_statuses(const plp_table *table, size_t counts[PLP_STATUSES]);

/* The column of regimes, or NULL if no row has one. */
const plp_column *plp_plot_regimes(const plp_table *table);

bool plp_plot_warns(const plp_table *table, size_t row, plp_warning warning);
/* Whether a steady model chose equal legs in this row. That says nothing, since it assumes the
 * circulation that unequal legs cause, so such a row is not shown as the best. */
bool plp_plot_favours_equal_legs(const plp_table *table, size_t row);

/* Whether a row's correlation is meant for its pipe; true in any other table. */
bool plp_plot_applies(const plp_table *table, size_t row);

/* The objectives; without any, the resistance, the limits of power that were searched for, and the
 * flow; without those, the first output. Columns with no value at all are passed over. Returns
 * their number. */
enum { PLP_PLOT_OUTPUTS = 3 };
size_t plp_plot_outputs(const plp_table *table, const plp_column *outputs[PLP_PLOT_OUTPUTS]);

/* Whether engineers want an output high, as the mass flow, or low, as a resistance. */
bool plp_plot_wants_high(const plp_column *output);
/* Whether `row` has a value, and a better one than `best`, which may be PLP_NO_ROW. */
bool plp_plot_is_better(const plp_column *output, bool high, size_t row, size_t best);
size_t plp_plot_best_row(const plp_column *output, size_t rows);
/* "lowest resistance" */
plp_label plp_plot_best_name(const plp_column *output);
/* "Resistance and mass flow" */
plp_label plp_plot_list_names(const plp_column *const *columns, size_t count, bool capital);

/* The distinct values of a column: numbers in rising order, texts as they first appear. */
typedef struct plp_factor {
    const plp_column *column;
    size_t count;
    size_t *example; /* for each level, a row that has it */
    uint32_t *level; /* for each row; PLP_NO_LEVEL for NaN, and for texts past the first 256 */
    size_t unset;    /* the rows with NaN, as `none` leaves them */
    bool listed;     /* the levels are drawn as names, not along an axis */
} plp_factor;

/* False without memory. */
bool plp_factor_read(plp_figure *figure, const plp_column *column, size_t rows, plp_factor *factor);
/* The input columns that take more than one value, of which a grid's may be "unset". Returns their
 * number. */
enum { PLP_FACTORS = 40 };
size_t plp_factors_read(plp_figure *figure, const plp_table *table,
                        plp_factor factors[PLP_FACTORS]);
/* Makes "unset" the last level of a numeric factor, which is then listed. */
void plp_factor_list_unset(plp_factor *factor, size_t rows);
/* Says in the caption how many rows have no place on the factor's axis, if any. */
void plp_factor_tell_unset(plp_figure *figure, const plp_factor *factor);
/* Keeps at most `most` levels, evenly spread over the numbers, and says so in the caption. */
void plp_factor_thin(plp_figure *figure, plp_factor *factor, size_t rows, size_t most);
double plp_factor_number(const plp_factor *factor, size_t level);
/* The value at a position counted in levels, which may lie between them or beyond them. */
double plp_factor_between(const plp_factor *factor, const plp_axis *axis, double position);
plp_label plp_factor_label(const plp_factor *factor, size_t level);
/* Its levels as names. Without a column, one empty name. */
plp_axis plp_factor_categories(plp_figure *figure, const plp_factor *factor);
/* Logarithmic if the values were spaced that way. */
plp_axis plp_factor_axis(const plp_factor *factor);

/* Whether to draw a row when only about `most` fit. The choice is scrambled, so that it does not
 * fall in step with a grid or a Sobol sequence. */
bool plp_plot_picks(size_t row, size_t rows, size_t most);

#endif
