#include "io/sheet/preamble.h"

#include "base/names.h"
#include "io/text/number.h"

#include <string.h>

static bool starts_with_one_of(const plp_record *row, const char *const *words, size_t count) {
    for (size_t i = 0; i < count && row->filled > 0 && !plp_is_digit(*row->cells[0]); i++) {
        if (plp_name_equal(row->cells[0], words[i])) {
            return true;
        }
    }
    return false;
}

void plp_preamble_take(plp_preamble *preamble, const plp_record *row) {
    if (row->filled == 0) {
        return;
    }
    const char *name = row->cells[0];
    const char *value = row->filled > 1 ? row->cells[1] : "";
    plp_number number;
    if (preamble->title_line == 0 && *name != '#') {
        preamble->title_line = row->line;
    }
    if (plp_name_equal(name, "***End_of_Header***")) {
        preamble->labview = true;
    } else if (strcmp(name, "TOA5") == 0) {
        preamble->campbell = true;
    } else if (plp_name_equal(name, "Decimal_Separator") && (*value == ',' || *value == '.')) {
        preamble->decimal_mark = *value;
    } else if (plp_name_equal(name, "Delta_X") && plp_number_scan(value, &number)) {
        preamble->interval = plp_number_value(&number, 0);
    } else if (plp_name_equal(name, "Y_Unit_Label")) {
        preamble->units.length = 0;
        for (size_t i = 0; i < row->filled; i++) {
            const char *unit = i > 0 ? row->cells[i] : "";
            plp_text_append(&preamble->units, unit, strlen(unit) + 1);
        }
    }
}

const char *plp_preamble_unit(const plp_preamble *preamble, size_t column) {
    size_t start = 0;
    for (; column > 0 && start < preamble->units.length; column--) {
        start += strlen(preamble->units.data + start) + 1;
    }
    return start < preamble->units.length ? preamble->units.data + start : "";
}

bool plp_preamble_repeats(const plp_preamble *preamble, const plp_record *row) {
    static const char *const settings[] = {
        "Channels",     "Samples",     "Date", "Time",    "Notes",
        "Y_Unit_Label", "Y_Dimension", "X0",   "Delta_X", "***End_of_Header***",
        "X_Dimension",  "X_Unit_Label"};
    return preamble->labview && starts_with_one_of(row, settings, PLP_COUNT(settings));
}

bool plp_starts_loggers_header(const plp_record *row) {
    static const char *const firsts[] = {"X_Value", "Scan", "Scan Sweep Time (Sec)", "Number"};
    return row->filled > 2 && starts_with_one_of(row, firsts, PLP_COUNT(firsts));
}

bool plp_heads_channel_list(const plp_record *row) {
    static const char *const firsts[] = {"Channel", "CH"};
    return row->filled > 3 && starts_with_one_of(row, firsts, PLP_COUNT(firsts)) &&
           (plp_name_equal(row->cells[2], "Function") || plp_name_equal(row->cells[2], "Input"));
}
