#include "io/text/unit_choice.h"

#include "base/names.h"
#include "base/text.h"

#include <string.h>

enum { LONGEST_WORD = 64 };

static const char *const names[PLP_DIMENSIONS] = {
    [PLP_LENGTH] = "length",
    [PLP_TEMPERATURE] = "temperature",
    [PLP_TEMPERATURE_DIFFERENCE] = "temperature_difference",
    [PLP_ANGLE] = "angle",
    [PLP_POWER] = "power",
    [PLP_PRESSURE] = "pressure",
    [PLP_RESISTANCE] = "resistance",
    [PLP_CONDUCTIVITY] = "conductivity",
    [PLP_HTC] = "htc",
    [PLP_HEAT_FLUX] = "heat_flux",
    [PLP_MASS_FLOW] = "mass_flow",
    [PLP_MASS_FLUX] = "mass_flux",
    [PLP_DENSITY] = "density",
    [PLP_SPECIFIC_ENERGY] = "specific_energy",
    [PLP_HEAT_CAPACITY] = "heat_capacity",
    [PLP_VISCOSITY] = "viscosity",
    [PLP_SURFACE_TENSION] = "surface_tension",
    [PLP_MOLAR_MASS] = "molar_mass",
    [PLP_TIME] = "time",
    [PLP_FREQUENCY] = "frequency",
    [PLP_SPEED] = "speed",
    [PLP_ACCELERATION] = "acceleration",
    [PLP_MASS] = "mass",
    [PLP_VOLUME] = "volume",
    [PLP_CONDUCTANCE] = "conductance",
    [PLP_VOLUMETRIC_HEAT_CAPACITY] = "volumetric_heat_capacity",
    [PLP_THERMAL_MASS] = "thermal_mass",
};

static plp_code find_dimension(const char *name, plp_dimension *dimension, plp_error *error) {
    plp_suggestion suggestion = {.typed = name};
    char list[sizeof error->message] = "";
    for (*dimension = 0; *dimension < PLP_DIMENSIONS; ++*dimension) {
        if (names[*dimension] == NULL) {
            continue;
        }
        if (plp_name_equal(name, names[*dimension])) {
            return PLP_SUCCESS;
        }
        plp_suggestion_offer(&suggestion, names[*dimension]);
        const size_t used = strlen(list);
        plp_format(list + used, sizeof list - used, "%s%s", used > 0 ? ", " : "",
                   names[*dimension]);
    }
    if (suggestion.best != NULL) {
        return PLP_REFUSE(error, "unit: '%s' is not a dimension; did you mean '%s'?", name,
                          suggestion.best);
    }
    return PLP_REFUSE(error, "unit: '%s' is not a dimension; use one of %s", name, list);
}

static void copy_word(const char *from, const char *to, char word[LONGEST_WORD]) {
    from += strspn(from, " \t");
    while (to > from && (to[-1] == ' ' || to[-1] == '\t')) {
        to--;
    }
    plp_format(word, LONGEST_WORD, "%.*s", (int)(to - from), from);
}

static plp_code choose_one(plp_unit_choice *choice, const char *text, size_t length,
                           plp_error *error) {
    const char *equals = memchr(text, '=', length);
    char name[LONGEST_WORD];
    char unit[LONGEST_WORD];
    copy_word(text, equals != NULL ? equals : text + length, name);
    if (equals == NULL) {
        return PLP_REFUSE(
            error, "unit '%s': write DIMENSION=UNIT, such as temperature=K or length=in", name);
    }
    copy_word(equals + 1, text + length, unit);
    plp_dimension dimension = PLP_NUMBER;
    PLP_TRY(find_dimension(name, &dimension, error));
    const plp_code code = plp_unit_lookup(unit, dimension, &choice->chosen[dimension], error);
    if (code != PLP_SUCCESS) {
        plp_error_locate(error, "unit %s", name);
    }
    return code;
}

plp_code plp_unit_choose(plp_unit_choice *choice, const char *text, plp_error *error) {
    for (;; text++) {
        const size_t length = strcspn(text, ",");
        PLP_TRY(choose_one(choice, text, length, error));
        text += length;
        if (*text == '\0') {
            return PLP_SUCCESS;
        }
    }
}

const plp_unit *plp_chosen_unit(const plp_unit_choice *choice, plp_dimension dimension) {
    const plp_unit *temperature = choice->chosen[PLP_TEMPERATURE];
    if (choice->chosen[dimension] == NULL && dimension == PLP_TEMPERATURE_DIFFERENCE &&
        temperature != NULL && temperature->scale != 1) {
        return plp_unit_find(temperature->name, dimension);
    }
    return choice->chosen[dimension];
}

const plp_unit *plp_file_unit(const plp_unit_choice *choice, plp_dimension dimension) {
    const plp_unit *chosen = plp_chosen_unit(choice, dimension);
    return chosen != NULL ? chosen : plp_shown_unit(dimension);
}

const plp_unit *plp_screen_unit(const plp_unit_choice *choice, plp_dimension dimension) {
    const bool kelvin =
        choice->cryogenic && dimension == PLP_TEMPERATURE && choice->chosen[dimension] == NULL;
    return kelvin ? plp_unit_find("K", dimension) : plp_file_unit(choice, dimension);
}
