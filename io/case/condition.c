#include "io/case/condition.h"

#include "base/names.h"
#include "base/text.h"
#include "io/text/units.h"

#include <math.h>
#include <string.h>

/* The first spelling of each comparison is the one shown; longer ones precede their prefixes. */
static const struct {
    const char *text;
    plp_comparison comparison;
} signs[] = {
    {"<=", PLP_AT_MOST},      {">=", PLP_AT_LEAST},    {"==", PLP_EQUAL},   {"!=", PLP_UNEQUAL},
    {"=<", PLP_AT_MOST},      {"=>", PLP_AT_LEAST},    {"<>", PLP_UNEQUAL}, {"\u2264", PLP_AT_MOST},
    {"\u2265", PLP_AT_LEAST}, {"\u2260", PLP_UNEQUAL}, {"<", PLP_BELOW},    {">", PLP_ABOVE},
    {"=", PLP_EQUAL},
};

static bool is_numeric(const plp_key *key) {
    return key->type == PLP_KEY_REAL || key->type == PLP_KEY_INTEGER;
}

static plp_code refuse_name(const char *name, plp_error *error) {
    plp_suggestion suggestion = {.typed = name};
    for (size_t i = 0; plp_output_at(i) != NULL; i++) {
        plp_suggestion_offer(&suggestion, plp_output_at(i)->name);
    }
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        if (is_numeric(plp_key_at(i))) {
            plp_suggestion_offer(&suggestion, plp_key_at(i)->name);
        }
    }
    if (suggestion.best != NULL) {
        return PLP_REFUSE(error, "'%s' is not an output or a key; did you mean '%s'?", name,
                          suggestion.best);
    }
    return PLP_REFUSE(
        error, "'%s' is not an output or a key; name one such as resistance or mass_flow", name);
}

plp_code plp_metric_lookup(const char *name, plp_metric *metric, plp_error *error) {
    const plp_output *output = plp_output_find(name);
    const plp_key *key = plp_key_find(name);
    if (output != NULL) {
        *metric = (plp_metric){output->name, output->dimension, output, key};
        return PLP_SUCCESS;
    }
    if (key == NULL) {
        return refuse_name(name, error);
    }
    if (!is_numeric(key)) {
        return PLP_REFUSE(error, "'%s' is not a number; name an output or a numeric key",
                          key->name);
    }
    *metric = (plp_metric){key->name, key->dimension, NULL, key};
    return PLP_SUCCESS;
}

int plp_key_leg(const plp_key *key) {
    switch (key->offset) {
    case offsetof(plp_design, diameter_1):
    case offsetof(plp_design, width_1):
        return 1;
    case offsetof(plp_design, diameter_2):
    case offsetof(plp_design, width_2):
        return 2;
    default:
        return 0;
    }
}

static double value_as_built(const plp_key *key, const plp_design *design) {
    const double given = plp_design_get(design, key).number;
    double legs[2];
    if (plp_key_leg(key) != 0 && !isnan(given)) {
        plp_design_legs(design, legs);
        return legs[plp_key_leg(key) - 1];
    }
    if (key->offset == offsetof(plp_design, inner_diameter) && isnan(given)) {
        return design->diameter_1 == design->diameter_2 ? design->diameter_1 : NAN;
    }
    if (key->offset == offsetof(plp_design, deviation) && isnan(given)) {
        plp_design_legs(design, legs);
        return 2 * fabs(legs[1] - legs[0]) / (legs[0] + legs[1]);
    }
    return given;
}

double plp_metric_value(const plp_metric *metric, const plp_design *design,
                        const plp_result *result) {
    const double solved =
        metric->output != NULL && result != NULL ? plp_result_get(result, metric->output) : NAN;
    return isnan(solved) && metric->key != NULL ? value_as_built(metric->key, design) : solved;
}

/* Returns where the first comparison sign starts, or NULL. */
static const char *find_sign(const char *text, size_t *sign) {
    for (; *text != '\0'; text++) {
        for (*sign = 0; *sign < PLP_COUNT(signs); ++*sign) {
            if (strncmp(text, signs[*sign].text, strlen(signs[*sign].text)) == 0) {
                return text;
            }
        }
    }
    return NULL;
}

static void copy_trimmed(const char *start, const char *end, char *out, size_t size) {
    start += strspn(start, " \t");
    while (end > start && (end[-1] == ' ' || end[-1] == '\t')) {
        end--;
    }
    plp_format(out, size, "%.*s", (int)(end - start), start);
}

plp_code plp_condition_split(const char *text, plp_condition_parts *parts, plp_error *error) {
    size_t sign = 0;
    const char *middle = find_sign(text, &sign);
    if (middle == NULL || middle == text + strspn(text, " \t") ||
        strlen(text) >= sizeof parts->name) {
        return PLP_REFUSE(error,
                          "condition '%.80s': write a name, a comparison and a value, such as "
                          "'quality_out<=0.3', in quotes on a command line",
                          text);
    }
    const char *value = middle + strlen(signs[sign].text);
    parts->comparison = signs[sign].comparison;
    if (find_sign(value, &sign) != NULL) {
        return PLP_REFUSE(error, "condition '%s' has two comparisons; give each on its own", text);
    }
    copy_trimmed(text, middle, parts->name, sizeof parts->name);
    copy_trimmed(value, value + strlen(value), parts->value, sizeof parts->value);
    return PLP_SUCCESS;
}

plp_code plp_condition_parse(const char *text, plp_condition *condition, plp_error *error) {
    plp_condition_parts parts;
    PLP_TRY(plp_condition_split(text, &parts, error));
    condition->comparison = parts.comparison;
    plp_code code = plp_metric_lookup(parts.name, &condition->metric, error);
    if (code == PLP_SUCCESS) {
        code =
            plp_parse_quantity(parts.value, condition->metric.dimension, &condition->limit, error);
    }
    if (code != PLP_SUCCESS) {
        plp_error_locate(error, "condition '%s'", text);
    }
    return code;
}

bool plp_condition_accepts(const plp_condition *condition, double value) {
    const double rounding = 1e-13 * fabs(condition->limit);
    const bool below = value < condition->limit - rounding;
    const bool above = value > condition->limit + rounding;
    const bool equal = !below && !above && !isnan(value);
    switch (condition->comparison) {
    case PLP_BELOW:
        return below;
    case PLP_AT_MOST:
        return below || equal;
    case PLP_ABOVE:
        return above;
    case PLP_AT_LEAST:
        return above || equal;
    case PLP_EQUAL:
        return equal;
    default:
        return below || above;
    }
}

plp_phrase plp_phrase_value(double value, plp_dimension dimension) {
    return plp_phrase_in(&(plp_unit_choice){0}, value, dimension);
}

plp_phrase plp_phrase_in(const plp_unit_choice *units, double value, plp_dimension dimension) {
    const plp_unit *unit = plp_screen_unit(units, dimension);
    plp_phrase phrase;
    plp_format(phrase.text, sizeof phrase.text, "%.4g%s%s", plp_from_si(unit, value),
               unit->name[0] == '\0' ? "" : " ", unit->name);
    return phrase;
}

plp_phrase plp_phrase_condition(const plp_unit_choice *units, const plp_condition *condition) {
    size_t sign = 0;
    while (signs[sign].comparison != condition->comparison) {
        sign++;
    }
    const plp_unit *unit = plp_screen_unit(units, condition->metric.dimension);
    plp_phrase phrase;
    plp_format(phrase.text, sizeof phrase.text, "%s %s %.8g%s%s", condition->metric.name,
               signs[sign].text, plp_from_si(unit, condition->limit),
               unit->name[0] == '\0' ? "" : " ", unit->name);
    return phrase;
}
