#include "present/plot/axis.h"

#include <math.h>
#include <string.h>

/* Where a figure in a paper would differ from the files: symbols, and prefixes that spare zeros. */
static const plp_unit typeset_units[PLP_DIMENSIONS] = {
    [PLP_TEMPERATURE] = {"°C", 1, 273.15},
    [PLP_ANGLE] = {"°", 1, 0},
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

static plp_unit typeset_unit(plp_dimension dimension) {
    return typeset_units[dimension].name != NULL ? typeset_units[dimension]
                                                 : *plp_shown_unit(dimension);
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

plp_label plp_label_quantity(plp_dimension dimension, double value) {
    const plp_unit unit = typeset_unit(dimension);
    const double shown = plp_from_si(&unit, value);
    const bool joined = unit.name[0] == '\0' || dimension == PLP_ANGLE;
    return plp_label_of("%.*g%s%s", fabs(shown) >= 9999 && fabs(shown) < 1e6 ? 6 : 4, shown,
                        joined ? "" : " ", unit.name);
}

plp_label plp_label_range(plp_dimension dimension, double low, double high) {
    const plp_label first = plp_label_quantity(dimension, low);
    return low < high
               ? plp_label_of("%s to %s", first.text, plp_label_quantity(dimension, high).text)
               : first;
}

plp_label plp_label_cell(const plp_column *column, size_t row) {
    if (column->texts != NULL) {
        return plp_label_of("%s", column->texts[row][0] != '\0' ? column->texts[row] : "(empty)");
    }
    const double value = column->numbers[row];
    return plp_label_of("%s %s", plp_label_words(column->name, false).text,
                        isnan(value) ? "unset" : plp_label_quantity(column->dimension, value).text);
}

plp_axis plp_axis_new(const char *name, plp_dimension dimension) {
    plp_axis axis = {.title = plp_label_words(name, true),
                     .unit = typeset_unit(dimension),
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

plp_axis plp_axis_of(const plp_column *column, size_t rows) {
    plp_axis axis = plp_axis_new(column->name, column->dimension);
    for (size_t row = 0; row < rows; row++) {
        plp_axis_include(&axis, column->numbers[row]);
    }
    return axis;
}

plp_axis plp_axis_of_categories(const plp_label *categories, size_t count) {
    return (plp_axis){.unit = {"", 1, 0}, .count = count, .categories = categories};
}

void plp_axis_compress(plp_axis *axis, double ratio) {
    axis->logarithmic = axis->unit.offset == 0 && axis->low > 0 && axis->high > ratio * axis->low;
}

double plp_round_step(double step) {
    const double decade = pow(10, floor(log10(step)));
    const double leading = step / decade * (1 - 1e-9);
    return decade * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

static void find_data_ends(const plp_axis *axis, double ends[2]) {
    if (axis->count > 0) {
        ends[0] = (double)axis->count - 0.4;
        ends[1] = -0.6;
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

void plp_axis_write(const plp_axis *axis, const char *name, int ticks, plp_text *script) {
    double ends[2];
    find_data_ends(axis, ends);
    plp_text_printf(script, "unset logscale %s\nunset %stics\nset %srange [%.12e:%.12e]\n", name,
                    name, name, shown_along(axis, 0), ends[1]);
    if (axis->logarithmic) {
        plp_text_printf(script, "set logscale %s\n", name);
    }
    plp_text_printf(script, "set %stics out nomirror scale 0.5,0.3 offset %s format \"%s\" ", name,
                    name[0] == 'x' ? "0,0.35" : "0.5,0", axis->count > 0 ? "" : "%.7g");
    if (axis->logarithmic) {
        write_log_ticks(ends, ticks, script);
    } else if (axis->count > 0) {
        plp_text_add(script, "0, 1\n");
    } else {
        const double step = fmax(plp_round_step((ends[1] - ends[0]) / ticks), axis->whole ? 1 : 0);
        plp_text_printf(script, "%.12e, %.12e\n", ceil(ends[0] / step - 1e-9) * step + 0.0, step);
    }
}
