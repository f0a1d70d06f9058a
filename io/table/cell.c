#include "io/table/cell.h"

#include <string.h>

void plp_column_digits(const plp_column *column, size_t row, size_t count, plp_digits *digits) {
    const double *values = column->numbers + row;
    double shown[PLP_DIGITS_BATCH];
    const bool constant = memcmp(values, values + 1, (count - 1) * sizeof *values) == 0;
    const size_t distinct = constant ? 1 : count;
    if (column->unit.scale != 1 || column->unit.offset != 0) {
        for (size_t i = 0; i < distinct; i++) {
            shown[i] = plp_shown_number(&column->unit, values[i]);
        }
        values = shown;
    }
    plp_digits_make(values, distinct, digits);
    for (size_t i = distinct; i < count; i++) {
        digits->low[i] = digits->low[0];
        digits->high[i] = digits->high[0];
    }
}

bool plp_is_sweep(const plp_table *table) {
    const plp_table_kind kind = plp_table_kind_of(table);
    return kind == PLP_TABLE_GRID || kind == PLP_TABLE_POINTS || kind == PLP_TABLE_SAMPLE ||
           kind == PLP_TABLE_TOLERANCE;
}

bool plp_add_number(plp_text *text, const plp_table *table, const plp_column *column, size_t row) {
    const double value = plp_shown_number(&column->unit, column->numbers[row]);
    if (!isfinite(value)) {
        return false;
    }
    char number[2 * PLP_DIGITS_ROOM];
    size_t length = 0;
    if (plp_is_sweep(table)) {
        plp_digits digits;
        plp_digits_make(&value, 1, &digits);
        length = (size_t)(plp_digits_put(number, &digits, 0) - number);
    } else {
        length = plp_format(number, sizeof number, "%.10g", value);
    }
    plp_text_append(text, number, length);
    return true;
}
