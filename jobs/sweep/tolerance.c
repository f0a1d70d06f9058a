#include "jobs/sweep/tolerance.h"

#include "base/text.h"
#include "io/case/case.h"
#include "io/text/units.h"

#include <math.h>
#include <string.h>

static const char *skip_plus_minus(const char *text) {
    static const char *const signs[] = {"+/-", "+-", "\u00b1"};
    text += strspn(text, " \t");
    for (size_t i = 0; i < PLP_COUNT(signs); i++) {
        if (strncmp(text, signs[i], strlen(signs[i])) == 0) {
            text += strlen(signs[i]);
            break;
        }
    }
    return text + strspn(text, " \t");
}

static plp_code parse_amount(const char *text, plp_tolerance *tolerance, plp_error *error) {
    plp_dimension dimension = tolerance->metric.dimension;
    tolerance->relative = strchr(text, '%') != NULL || strstr(text, "percent") != NULL;
    if (dimension == PLP_TEMPERATURE) {
        if (tolerance->relative) {
            return PLP_REFUSE(error, "a percentage of a temperature depends on the scale; give a "
                                     "difference such as '2 K'");
        }
        dimension = PLP_TEMPERATURE_DIFFERENCE;
    }
    PLP_TRY(plp_parse_quantity(text, tolerance->relative ? PLP_NUMBER : dimension,
                               &tolerance->amount, error));
    if (!(tolerance->amount > 0)) {
        return PLP_REFUSE(error, "the amount is the scatter to either side, so it must be above 0");
    }
    return PLP_SUCCESS;
}

static plp_code check_nominal(const plp_tolerance *tolerance, const plp_design *design,
                              plp_error *error) {
    const plp_key *key = tolerance->metric.key;
    const double nominal = plp_metric_value(&tolerance->metric, design, NULL);
    if (isnan(nominal)) {
        return PLP_REFUSE(error,
                          "the case gives %s no value to scatter about; set one, such as %s=%s",
                          key->name, key->name, key->example);
    }
    if (tolerance->relative && nominal == 0) {
        return PLP_REFUSE(error, "%s is 0, and so is any percentage of it; give an absolute amount",
                          key->name);
    }
    if (!tolerance->relative && tolerance->amount >= key->maximum - key->minimum) {
        return PLP_REFUSE(
            error, "that is wider than the whole range of %s; for a percentage add %%", key->name);
    }
    return PLP_SUCCESS;
}

static plp_code parse(const char *text, const plp_design *design, plp_tolerance *tolerance,
                      plp_error *error) {
    const char *equals = strchr(text, '=');
    if (equals == NULL) {
        return PLP_REFUSE(error, "write KEY=AMOUNT, such as 'diameter_1=0.05 mm' or "
                                 "'boiling_factor=30 %%'");
    }
    char name[64];
    plp_format(name, sizeof name, "%.*s", (int)(equals - text), text);
    const plp_key *key = NULL;
    PLP_TRY(plp_key_lookup(name, &key, error));
    key = plp_key_for_units(key, equals + 1);
    if (key->type != PLP_KEY_REAL) {
        return PLP_REFUSE(error, "%s does not vary smoothly; list its values with 'vary' instead",
                          key->name);
    }
    tolerance->metric = (plp_metric){key->name, key->dimension, NULL, key};
    PLP_TRY(parse_amount(skip_plus_minus(equals + 1), tolerance, error));
    return check_nominal(tolerance, design, error);
}

plp_code plp_tolerance_parse(const char *text, const plp_design *design, plp_tolerance *tolerance,
                             plp_error *error) {
    const plp_code code = parse(text, design, tolerance, error);
    if (code != PLP_SUCCESS) {
        plp_error_locate(error, "tolerance '%s'", text);
    }
    return code;
}

bool plp_tolerance_band(const plp_tolerance *tolerance, const plp_design *design, double band[2]) {
    const plp_key *key = tolerance->metric.key;
    const double nominal = plp_metric_value(&tolerance->metric, design, NULL);
    const double amount = tolerance->amount * (tolerance->relative ? fabs(nominal) : 1);
    band[0] = fmax(nominal - amount, key->minimum);
    band[1] = fmin(nominal + amount, key->maximum);
    return band[0] > nominal - amount || band[1] < nominal + amount;
}

void plp_tolerance_apply(const plp_tolerance *tolerance, double fraction, plp_design *design) {
    double band[2];
    plp_tolerance_band(tolerance, design, band);
    const plp_value value = {.number = band[0] + fraction * (band[1] - band[0])};
    plp_design_set(design, tolerance->metric.key, value);
}
