/* Axes, and the names and units that pictures and reports show to people. */
#ifndef PLP_PRESENT_PLOT_AXIS_H
#define PLP_PRESENT_PLOT_AXIS_H

#include "base/text.h"
#include "io/table/table.h"
#include "io/text/units.h"

/* A short text, passed by value. */
typedef struct plp_label {
    char text[256];
} plp_label;

plp_label plp_label_of(const char *format, ...) PLP_PRINTF(1, 2);
/* "mass flow" for mass_flow, or "Mass flow" with `capital`. */
plp_label plp_label_words(const char *name, bool capital);
/* The unit of a picture: the user's choice, or else as a paper would print it. */
plp_unit plp_typeset_unit(const plp_style *style, plp_dimension dimension);
/* "0.561 g/s" */
plp_label plp_label_quantity(const plp_style *style, plp_dimension dimension, double value);
/* A numeric cell, with its standard error if it has one: "0.56 ± 0.04 g/s". */
plp_label plp_label_value(const plp_column *column, size_t row);
/* "10 W to 20 W", or just "10 W" if both are equal. */
plp_label plp_label_range(const plp_style *style, plp_dimension dimension, double low, double high);
/* "inclination 30°" for a number; a text as it is. */
plp_label plp_label_cell(const plp_column *column, size_t row);

typedef struct plp_axis {
    plp_label title;
    plp_unit unit;
    double low, high; /* SI; the extent of the data so far */
    bool logarithmic;
    bool is_temperature; /* so its zero and its ratios say nothing */
    double foot;         /* the share of the axis kept free below the data, without ticks */
    bool tight;          /* ends at the data, with no margin */
    bool whole;          /* ticks only at whole numbers */
    const double *ticks; /* SI; if not NULL, the only ones */
    size_t tick_count;
    size_t count;  /* if not 0, an axis of categories 0 to count - 1, from the top down */
    bool sideways; /* or else from left to right */
    const plp_label *categories;
} plp_axis;

/* An axis without extent, to be widened by plp_axis_include, which passes over NaN. */
plp_axis plp_axis_new(const plp_style *style, const char *name, plp_dimension dimension);
void plp_axis_include(plp_axis *axis, double value);
/* Makes room for a cell and its error bar. */
void plp_axis_include_cell(plp_axis *axis, const plp_column *column, size_t row);
/* An axis that spans the first `rows` numbers of a column. */
plp_axis plp_axis_of(const plp_column *column, size_t rows);
plp_axis plp_axis_of_categories(const plp_label *categories, size_t count);
/* Makes the axis logarithmic if its data are positive and span more than `ratio`. */
void plp_axis_compress(plp_axis *axis, double ratio);
/* The same at the ratio that suits an output. A noisy flow stays linear: near zero it is all noise.
 */
void plp_axis_compress_output(plp_axis *axis, const plp_column *output);

/* The SI value a fraction of the way along the axis as drawn. */
double plp_axis_along(const plp_axis *axis, double fraction);
/* Appends the commands for the scale and about `ticks` ticks of the axis `name`, 'x' or
 * 'y'. Categories are cut to `name_length` characters. */
void plp_axis_write(const plp_axis *axis, char name, int ticks, size_t name_length,
                    plp_text *script);

/* The smallest of 1, 2 and 5 times a power of ten that is at least `step`. */
double plp_round_step(double step);

#endif
