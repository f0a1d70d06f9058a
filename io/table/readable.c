#include "io/table/readable.h"

#include "io/table/cell.h"

#include <math.h>

enum { MOST_DIGITS = 7, LOWEST_PLAIN_EXPONENT = -3, HIGHEST_PLAIN_EXPONENT = 8 };

static int exponent_of(double value) { return (int)floor(log10(fabs(value))); }

/* The error keeps one digit, or two if it starts with 1 or 2, and the value ends at the same
 * place. */
static void write_with_error(double value, double error, char buffer[PLP_CELL_BYTES]) {
    const double leading = error / pow(10, exponent_of(error));
    const int place = exponent_of(error) - (leading < 2.95);
    const double step = pow(10, place);
    value = rint(value / step) * step + 0.0;
    error = rint(error / step) * step;
    const int digits = value != 0 ? exponent_of(value) - place + 1 : 1;
    const int exponent = exponent_of(fmax(fabs(value), error));
    if (digits > MOST_DIGITS) {
        plp_format(buffer, PLP_CELL_BYTES, "%.*g ± %.2g", MOST_DIGITS, value, error);
    } else if (exponent < LOWEST_PLAIN_EXPONENT || exponent > HIGHEST_PLAIN_EXPONENT) {
        const double scale = pow(10, exponent);
        plp_format(buffer, PLP_CELL_BYTES, "(%.*f ± %.*f)e%+03d", exponent - place, value / scale,
                   exponent - place, error / scale, exponent);
    } else {
        const int decimals = place < 0 ? -place : 0;
        plp_format(buffer, PLP_CELL_BYTES, "%.*f ± %.*f", decimals, value, decimals, error);
    }
}

/* Kelvin and Fahrenheit keep the hundredths that degC would show. */
static int temperature_digits(const plp_style *style, const plp_unit *unit, double shown,
                              int digits) {
    const bool celsius = unit->offset == plp_shown_unit(PLP_TEMPERATURE)->offset;
    digits += digits < 5 && fabs(shown) >= 100 && !celsius;
    if (style->temperature_step > 0 && shown != 0) {
        const int needed =
            exponent_of(shown) - exponent_of(style->temperature_step / unit->scale) + 1;
        digits = needed > digits ? needed : digits;
    }
    return digits < MOST_DIGITS ? digits : MOST_DIGITS;
}

const char *plp_readable_number(const plp_style *style, plp_dimension dimension,
                                const plp_unit *unit, double value, double error, int digits,
                                char buffer[PLP_CELL_BYTES]) {
    const double shown = plp_shown_number(unit, value);
    if (!isfinite(shown)) {
        buffer[0] = '\0';
    } else if (isnormal(error) && error > 0) {
        write_with_error(shown, error / unit->scale, buffer);
    } else if (fabs(shown) >= 1e4 && fabs(shown) < 1e9) {
        plp_format(buffer, PLP_CELL_BYTES, "%.0f", shown);
    } else if (dimension == PLP_PERCENT && fabs(shown) < 1e4) {
        plp_format(buffer, PLP_CELL_BYTES, shown != 0 && fabs(shown) < 0.1 ? "%.1g" : "%.1f",
                   shown);
    } else {
        const bool temperature = dimension == PLP_TEMPERATURE;
        plp_format(buffer, PLP_CELL_BYTES, "%.*g",
                   temperature ? temperature_digits(style, unit, shown, digits) : digits, shown);
    }
    return buffer;
}

const char *plp_cell_text(const plp_column *column, size_t row, char buffer[PLP_CELL_BYTES]) {
    if (column->texts != NULL) {
        return column->texts[row];
    }
    const bool result = column->use == PLP_USE_OBJECTIVE || column->output != NULL ||
                        (column->use == PLP_USE_MAIN && plp_output_find(column->name) != NULL);
    return plp_readable_number(column->style, column->dimension, plp_column_screen_unit(column),
                               column->numbers[row], plp_column_error(column, row), result ? 4 : 5,
                               buffer);
}

const char *plp_error_legend(const plp_table *table) {
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        const plp_column *column = plp_table_column(table, i);
        for (size_t row = 0; column->error != NULL && row < plp_table_rows(table); row++) {
            if (column->use != PLP_USE_DETAIL && plp_column_error(column, row) > 0) {
                return "± gives the standard error from the scatter of the runs, "
                       "not the error of the model.";
            }
        }
    }
    return NULL;
}
