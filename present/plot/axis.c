#include "present/plot/axis.h"

#include "io/table/cell.h"
#include "io/table/readable.h"
#include "present/plot/gnuplot.h"

#include <math.h>
#include <string.h>

/* Where a figure in a paper would differ from the files: symbols, and prefixes that spare zeros. */
static const plp_unit typeset_units[PLP_DIMENSIONS] = {
    [PLP_PRESSURE] = {"kPa", 1e3, 0},
    [PLP_CONDUCTIVITY] = {"W/(m K)", 1, 0},
    [PLP_HTC] = {"W/(m² K)", 1, 0},
    [PLP_HEAT_FLUX] = {"kW/m²", 1e3, 0},
    [PLP_MASS_FLOW] = {"g/s", 1e-3, 0},
    [PLP_MASS_FLUX] = {"kg/(m² s)", 1, 0},
    [PLP_DENSITY] = {"kg/m³", 1, 0},
    [PLP_SPECIFIC_ENERGY] = {"kJ/kg", 1e3, 0},
    [PLP_HEAT_CAPACITY] = {"kJ/(kg K)", 1e3, 0},
    [PLP_VISCOSITY] = {"µPa s", 1e-6, 0},
    [PLP_SURFACE_TENSION] = {"mN/m", 1e-3, 0},
};

plp_unit plp_typeset_unit(const plp_style *style, plp_dimension dimension) {
    static const char *const symbols[][2] = {{"degC", "°C"},     {"degF", "°F"},  {"deg", "°"},
                                             {"degF/W", "°F/W"}, {"um", "µm"},    {"us", "µs"},
                                             {"ul", "µl"},       {"m/s2", "m/s²"}};
    if (plp_chosen_unit(&style->units, dimension) == NULL &&
        typeset_units[dimension].name != NULL) {
        return typeset_units[dimension];
    }
    plp_unit unit = *plp_screen_unit(&style->units, dimension);
    for (size_t i = 0; i < PLP_COUNT(symbols); i++) {
        unit.name = strcmp(unit.name, symbols[i][0]) == 0 ? symbols[i][1] : unit.name;
    }
    return unit;
}

plp_label plp_label_of(const char *format, ...) {
    plp_label label;
    va_list arguments;
    va_start(arguments, format);
    plp_vformat(label.text, sizeof label.text, format, arguments);
    va_end(arguments);
    return label;
}

plp_label plp_label_words(const char *name, bool capital) {
    plp_label label = plp_label_of("%s", name);
    for (char *c = strchr(label.text, '_'); c != NULL; c = strchr(c, '_')) {
        *c = ' ';
    }
    char *abbreviation = strstr(label.text, "htc");
    if (abbreviation != NULL && abbreviation[3] == '\0') {
        memcpy(abbreviation, "HTC", sizeof "HTC");
    }
    if (capital && label.text[0] >= 'a' && label.text[0] <= 'z') {
        label.text[0] = (char)(label.text[0] - 'a' + 'A');
    }
    return label;
}

static plp_label label_with_error(const plp_style *style, plp_dimension dimension, double value,
                                  double error) {
    const plp_unit unit = plp_typeset_unit(style, dimension);
    const bool joined = unit.name[0] == '\0' || strcmp(unit.name, "°") == 0;
    char number[PLP_CELL_BYTES];
    return plp_label_of("%s%s%s",
                        plp_readable_number(style, dimension, &unit, value, error, 4, number),
                        joined ? "" : " ", unit.name);
}

plp_label plp_label_quantity(const plp_style *style, plp_dimension dimension, double value) {
    return label_with_error(style, dimension, value, NAN);
}

plp_label plp_label_value(const plp_column *column, size_t row) {
    return label_with_error(column->style, column->dimension, column->numbers[row],
                            plp_column_error(column, row));
}

plp_label plp_label_range(const plp_style *style, plp_dimension dimension, double low,
                          double high) {
    const plp_label first = plp_label_quantity(style, dimension, low);
    const plp_label last = plp_label_quantity(style, dimension, high);
    return low < high && strcmp(first.text, last.text) != 0
               ? plp_label_of("%s to %s", first.text, last.text)
               : first;
}

plp_label plp_label_cell(const plp_column *column, size_t row) {
    if (column->texts != NULL) {
        return plp_label_of("%s", column->texts[row][0] != '\0' ? column->texts[row] : "(empty)");
    }
    return plp_label_of("%s %s", plp_label_words(column->name, false).text,
                        isnan(column->numbers[row]) ? "unset" : plp_label_value(column, row).text);
}

plp_axis plp_axis_new(const plp_style *style, const char *name, plp_dimension dimension) {
    plp_axis axis = {.title = plp_label_words(name, true),
                     .unit = plp_typeset_unit(style, dimension),
                     .is_temperature = dimension == PLP_TEMPERATURE,
                     .low = INFINITY,
                     .high = -INFINITY};
    if (axis.unit.name[0] != '\0') {
        axis.title = plp_label_of("%s [%s]", axis.title.text, axis.unit.name);
    }
    const plp_key *key = plp_key_find(name);
    axis.whole = key != NULL && key->type == PLP_KEY_INTEGER;
    return axis;
}

void plp_axis_include(plp_axis *axis, double value) {
    if (isfinite(value)) {
        axis->low = fmin(axis->low, value);
        axis->high = fmax(axis->high, value);
    }
}

void plp_axis_include_cell(plp_axis *axis, const plp_column *column, size_t row) {
    const double value = column->numbers[row];
    const double error = plp_column_error(column, row);
    plp_axis_include(axis, value);
    plp_axis_include(axis, value + error);
    /* A bar that nears zero may leave the panel: the axis may yet become logarithmic. */
    plp_axis_include(axis, value > 0 && error > value / 2 ? value / 2 : value - error);
}

plp_axis plp_axis_of(const plp_column *column, size_t rows) {
    plp_axis axis = plp_axis_new(column->style, column->name, column->dimension);
    for (size_t row = 0; row < rows; row++) {
        plp_axis_include_cell(&axis, column, row);
    }
    return axis;
}

plp_axis plp_axis_of_categories(const plp_label *categories, size_t count) {
    return (plp_axis){.unit = {"", 1, 0}, .count = count, .categories = categories};
}

void plp_axis_compress(plp_axis *axis, double ratio) {
    axis->logarithmic = !axis->is_temperature && axis->low > 0 && axis->high > ratio * axis->low;
}

void plp_axis_compress_output(plp_axis *axis, const plp_column *output) {
    if (output->dimension == PLP_RESISTANCE) {
        plp_axis_compress(axis, 15);
    } else if (output->error == NULL) {
        plp_axis_compress(axis, 100);
    }
}

double plp_round_step(double step) {
    const double decade = pow(10, floor(log10(step)));
    const double leading = step / decade * (1 - 1e-9);
    return decade * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

static void find_data_ends(const plp_axis *axis, double ends[2]) {
    if (axis->count > 0) {
        const double margin = axis->tight ? 0.5 : 0.6;
        ends[axis->sideways] = (double)axis->count - 1 + margin;
        ends[!axis->sideways] = -margin;
        return;
    }
    const bool empty = axis->low > axis->high;
    const double low = empty ? 0 : plp_from_si(&axis->unit, axis->low);
    const double high = empty ? 1 : plp_from_si(&axis->unit, axis->high);
    const double share = axis->tight ? 0 : 0.06;
    if (axis->logarithmic) {
        ends[0] = low / pow(high / low, share);
        ends[1] = high * pow(high / low, share);
        return;
    }
    double margin = share * (high - low);
    if (high - low <= 1e-5 * fabs(high)) { /* a constant, but for the solver's tolerance */
        margin = high != 0 ? 0.1 * fabs(high) : 1;
    }
    ends[0] = low - margin;
    ends[1] = high + margin;
}

static double shown_along(const plp_axis *axis, double fraction) {
    double ends[2];
    find_data_ends(axis, ends);
    fraction = (fraction - axis->foot) / (1 - axis->foot);
    return axis->logarithmic ? ends[0] * pow(ends[1] / ends[0], fraction)
                             : ends[0] + fraction * (ends[1] - ends[0]);
}

double plp_axis_along(const plp_axis *axis, double fraction) {
    return shown_along(axis, fraction) * axis->unit.scale + axis->unit.offset;
}

/* gnuplot would label whole decades only, and so perhaps one tick or none. */
static void write_log_ticks(const double ends[2], int ticks, plp_text *script) {
    const double decades = log10(ends[1] / ends[0]);
    const int stride = (int)ceil(decades / ticks);
    const char *before = "(";
    for (int power = (int)floor(log10(ends[0])); power <= (int)ceil(log10(ends[1])); power++) {
        for (int digit = 1; digit <= (stride == 1 ? 9 : 1); digit++) {
            const bool between = (digit == 2 || digit == 5) && 3 * decades <= ticks + 2;
            const bool major = digit == 1 ? power % stride == 0 : between;
            if (digit * pow(10, power) >= ends[0] * (1 - 1e-9)) {
                plp_text_printf(script, "%s%de%d %d", before, digit, power, major ? 0 : 1);
                before = ", ";
            }
        }
    }
    plp_text_add(script, ")\n");
}

/* gnuplot takes the text of a tick for a format, and cuts a format's result at 49 bytes. */
static void write_categories(const plp_axis *axis, size_t length, plp_text *script) {
    enum { LONGEST_FORMAT = 49, WIDEST_CHARACTER = 4 };
    plp_text list = {0};
    for (size_t i = 0; i < axis->count; i++) {
        const char *name = axis->categories[i].text;
        const bool fits = strchr(name, '%') == NULL || strlen(name) <= LONGEST_FORMAT;
        plp_text_add(&list, i == 0 ? "(" : ", ");
        plp_gnuplot_quote(&list, name, fits ? length : LONGEST_FORMAT / WIDEST_CHARACTER);
        plp_text_printf(&list, " %zu", i);
    }
    for (const char *c = plp_text_string(&list); *c != '\0'; c++) {
        plp_text_append(script, *c == '%' ? "%%" : c, *c == '%' ? 2 : 1);
    }
    plp_text_add(script, ")\n");
    script->failed |= list.failed;
    plp_text_free(&list);
}

void plp_axis_write(const plp_axis *axis, char name, int ticks, size_t name_length,
                    plp_text *script) {
    double ends[2];
    find_data_ends(axis, ends);
    plp_text_printf(script, "unset logscale %c\nunset %ctics\nset %crange [%.12e:%.12e]\n", name,
                    name, name, shown_along(axis, 0), ends[1]);
    if (axis->logarithmic) {
        plp_text_printf(script, "set logscale %c\n", name);
    }
    plp_text_printf(script, "set %ctics out nomirror scale 0.5,0.3 offset %s format \"%%.7g\" ",
                    name, name == 'x' ? "0,0.35" : "0.5,0");
    if (axis->ticks != NULL) {
        for (size_t i = 0; i < axis->tick_count; i++) {
            const double shown = plp_shown_number(&axis->unit, axis->ticks[i]);
            plp_text_printf(script, "%s\"%.4g\" %.12e", i == 0 ? "(" : ", ", shown, shown);
        }
        plp_text_add(script, ")\n");
    } else if (axis->logarithmic) {
        write_log_ticks(ends, ticks, script);
    } else if (axis->count > 0) {
        write_categories(axis, name_length, script);
    } else {
        double step = plp_round_step((ends[1] - ends[0]) / ticks);
        if (floor(ends[1] / step) <= ceil(ends[0] / step)) { /* one tick gives no scale */
            step = plp_round_step(0.4 * step);
        }
        step = fmax(step, axis->whole ? 1 : 0);
        plp_text_printf(script, "%.12e, %.12e\n", ceil(ends[0] / step - 1e-9) * step + 0.0, step);
    }
}
