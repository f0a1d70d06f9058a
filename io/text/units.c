#include "io/text/units.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

enum { LONGEST_UNIT = 40 };

typedef struct known_unit {
    plp_unit unit;
    int decade;            /* the scale as a power of ten, or 0 if it is none */
    const char *spellings; /* as fold_unit leaves them, separated by spaces */
} known_unit;

#define DECADE(name, power, spellings)                                                             \
    { {name, 1e##power, 0}, power, spellings }
#define FRACTION(name, power, spellings)                                                           \
    { {name, 1e-##power, 0}, -(power), spellings }
#define SCALED(name, scale, spellings)                                                             \
    { {name, scale, 0}, 0, spellings }
#define UNITS(...)                                                                                 \
    (const known_unit[]) {                                                                         \
        __VA_ARGS__, { {NULL, 0, 0}, 0, NULL }                                                     \
    }

#define CELSIUS "degC C oC celsius degcelsius degreeC degreesC degreescelsius"
#define FAHRENHEIT "degF F oF fahrenheit degreeF degreesF degreesfahrenheit"
#define KELVIN "K degK kelvin"
#define PERCENT FRACTION("%", 2, "% percent pct vol% %vol")
#define PURE DECADE("", 0, "1 fraction count dimensionless")

/* The first unit of each dimension is that of the C interface. */
static const struct {
    const char *noun;
    size_t shown;
    const known_unit *units;
} dimensions[PLP_DIMENSIONS] = {
    [PLP_NUMBER] = {"a pure number", 0, UNITS(PURE, PERCENT)},
    [PLP_PERCENT] = {"a share", 1, UNITS(PURE, PERCENT)},
    [PLP_LENGTH] = {"a length", 1,
                    UNITS(DECADE("m", 0, "m meter meters metre metres"),
                          FRACTION("mm", 3, "mm millimeter millimeters millimetre millimetres"),
                          FRACTION("cm", 2, "cm centimeter centimeters centimetre centimetres"),
                          FRACTION("um", 6, "um micron microns"),
                          SCALED("in", 0.0254, "in inch inches \""),
                          SCALED("ft", 0.3048, "ft foot feet"),
                          SCALED("mil", 2.54e-5, "mil mils thou"))},
    [PLP_TEMPERATURE] = {"a temperature", 1,
                         UNITS(DECADE("K", 0, KELVIN), {{"degC", 1, 273.15}, 0, CELSIUS},
                               {{"degF", 1 / 1.8, 459.67 / 1.8}, 0, FAHRENHEIT})},
    [PLP_TEMPERATURE_DIFFERENCE] = {"a temperature difference", 0,
                                    UNITS(DECADE("K", 0, KELVIN), DECADE("degC", 0, CELSIUS),
                                          SCALED("degF", 1 / 1.8, FAHRENHEIT),
                                          FRACTION("mK", 3, "mK"))},
    [PLP_ANGLE] = {"an angle", 0,
                   UNITS(DECADE("deg", 0, "deg degree degrees"),
                         SCALED("rad", 180 / M_PI, "rad radian radians"))},
    [PLP_POWER] = {"a power", 0,
                   UNITS(DECADE("W", 0, "W watt watts J/s"), DECADE("kW", 3, "kW"),
                         FRACTION("mW", 3, "mW"), DECADE("MW", 6, "MW"),
                         SCALED("Btu/h", 1055.05585262 / 3600, "Btu/h Btu/hr"))},
    [PLP_PRESSURE] = {"a pressure", 0,
                      UNITS(DECADE("Pa", 0, "Pa N/m2"), DECADE("kPa", 3, "kPa"),
                            DECADE("MPa", 6, "MPa"), DECADE("bar", 5, "bar bara"),
                            DECADE("mbar", 2, "mbar hPa"), SCALED("atm", 101325, "atm"),
                            SCALED("psi", 6894.757293168361, "psi psia"),
                            SCALED("Torr", 101325.0 / 760, "Torr mmHg"))},
    [PLP_RESISTANCE] = {"a thermal resistance", 0,
                        UNITS(DECADE("K/W", 0, "K/W C/W degC/W oC/W KW1 degCW1"),
                              FRACTION("K/kW", 3, "K/kW C/kW degC/kW mK/W"),
                              SCALED("degF/W", 1 / 1.8, "degF/W F/W"))},
    [PLP_CONDUCTIVITY] = {"a conductivity", 0,
                          UNITS(DECADE("W/m/K", 0, "W/mK W/mC W/mdegC W/Km Wm1K1"),
                                FRACTION("mW/m/K", 3, "mW/mK mWm1K1"),
                                SCALED("Btu/h/ft/degF", 1.730734666371391,
                                       "Btu/hftdegF Btu/hftF Btu/hrftdegF Btu/hrftF"))},
    [PLP_HTC] = {"a heat transfer coefficient", 0,
                 UNITS(DECADE("W/m2/K", 0, "W/m2K W/m2C W/m2degC W/Km2 Wm2K1"),
                       DECADE("kW/m2/K", 3, "kW/m2K kW/m2C kW/m2degC kWm2K1"),
                       DECADE("W/cm2/K", 4, "W/cm2K W/cm2C W/cm2degC"),
                       SCALED("Btu/h/ft2/degF", 5.678263341113487,
                              "Btu/hft2degF Btu/hft2F Btu/hrft2degF Btu/hrft2F"))},
    [PLP_HEAT_FLUX] = {"a heat flux", 0,
                       UNITS(DECADE("W/m2", 0, "W/m2 Wm2"), DECADE("kW/m2", 3, "kW/m2 kWm2"),
                             DECADE("W/cm2", 4, "W/cm2 Wcm2"))},
    [PLP_MASS_FLOW] = {"a mass flow", 0,
                       UNITS(DECADE("kg/s", 0, "kg/s kgs1"), FRACTION("g/s", 3, "g/s gs1"),
                             FRACTION("mg/s", 6, "mg/s mgs1"), SCALED("g/min", 1e-3 / 60, "g/min"),
                             SCALED("kg/h", 1.0 / 3600, "kg/h kg/hr"))},
    [PLP_MASS_FLUX] = {"a mass flux", 0, UNITS(DECADE("kg/m2/s", 0, "kg/m2s kg/sm2 kgm2s1"))},
    [PLP_DENSITY] = {"a density", 0,
                     UNITS(DECADE("kg/m3", 0, "kg/m3 kgm3 g/l"),
                           DECADE("g/cm3", 3, "g/cm3 gcm3 g/ml kg/l"),
                           SCALED("lb/ft3", 16.01846337396014, "lb/ft3 lbm/ft3"))},
    [PLP_SPECIFIC_ENERGY] = {"an energy per mass", 0,
                             UNITS(DECADE("J/kg", 0, "J/kg Jkg1"),
                                   DECADE("kJ/kg", 3, "kJ/kg kJkg1 J/g"),
                                   SCALED("Btu/lb", 2326, "Btu/lb Btu/lbm"))},
    [PLP_HEAT_CAPACITY] = {"a heat capacity", 0,
                           UNITS(
                               DECADE("J/kg/K", 0, "J/kgK J/kgC J/kgdegC Jkg1K1"),
                               DECADE("kJ/kg/K", 3, "kJ/kgK kJ/kgC kJ/kgdegC kJkg1K1 J/gK"),
                               SCALED("Btu/lb/degF", 4186.8,
                                      "Btu/lbdegF Btu/lbF Btu/lbR Btu/lbmdegF Btu/lbmF Btu/lbmR"))},
    [PLP_VISCOSITY] = {"a viscosity", 0,
                       UNITS(DECADE("Pa s", 0, "Pas kg/ms Ns/m2"), FRACTION("mPa s", 3, "mPas cP"),
                             FRACTION("uPa s", 6, "uPas"))},
    [PLP_SURFACE_TENSION] = {"a surface tension", 0,
                             UNITS(DECADE("N/m", 0, "N/m Nm1 J/m2"),
                                   FRACTION("mN/m", 3, "mN/m mNm1 dyn/cm"))},
    [PLP_MOLAR_MASS] = {"a molar mass", 0,
                        UNITS(DECADE("kg/mol", 0, "kg/mol"),
                              FRACTION("g/mol", 3, "g/mol kg/kmol"))},
    [PLP_TIME] = {"a time", 0,
                  UNITS(DECADE("s", 0, "s sec secs second seconds"),
                        FRACTION("ms", 3, "ms msec millis milliseconds"), FRACTION("us", 6, "us"),
                        FRACTION("ns", 9, "ns"), SCALED("min", 60, "min mins minute minutes"),
                        SCALED("h", 3600, "h hr hrs hour hours"),
                        SCALED("d", 86400, "d day days"))},
    [PLP_FREQUENCY] = {"a frequency", 0, UNITS(DECADE("Hz", 0, "Hz 1/s"))},
    [PLP_SPEED] = {"a speed", 0,
                   UNITS(DECADE("m/s", 0, "m/s ms1"), FRACTION("cm/s", 2, "cm/s"),
                         FRACTION("mm/s", 3, "mm/s"), SCALED("in/s", 0.0254, "in/s"),
                         SCALED("ft/s", 0.3048, "ft/s"))},
    [PLP_ACCELERATION] = {"an acceleration", 0,
                          UNITS(DECADE("m/s2", 0, "m/s2 ms2"), SCALED("g", 9.80665, "g g0 gn"),
                                SCALED("ft/s2", 0.3048, "ft/s2"))},
    [PLP_MASS] = {"a mass", 1,
                  UNITS(DECADE("kg", 0, "kg"), FRACTION("g", 3, "g gram grams"),
                        FRACTION("mg", 6, "mg"), SCALED("oz", 0.028349523125, "oz"),
                        SCALED("lb", 0.45359237, "lb lbm"))},
    [PLP_VOLUME] = {"a volume", 1,
                    UNITS(DECADE("m3", 0, "m3"), FRACTION("ml", 6, "ml cm3 cc"),
                          FRACTION("ul", 9, "ul mm3"), FRACTION("l", 3, "l liter litre"),
                          SCALED("in3", 1.6387064e-5, "in3"))},
    [PLP_CONDUCTANCE] = {"a conductance", 0,
                         UNITS(DECADE("W/K", 0, "W/K W/C W/degC WK1"),
                               FRACTION("mW/K", 3, "mW/K mW/C mW/degC"))},
    [PLP_VOLTAGE] = {"a voltage", 0,
                     UNITS(DECADE("V", 0, "V volt volts VDC VAC Vrms"),
                           FRACTION("mV", 3, "mV mVDC mVAC"), DECADE("kV", 3, "kV"))},
    [PLP_CURRENT] = {"a current", 0,
                     UNITS(DECADE("A", 0, "A amp amps ampere amperes ADC AAC Arms"),
                           FRACTION("mA", 3, "mA mADC mAAC"))},
    [PLP_VOLUMETRIC_HEAT_CAPACITY] = {"a heat capacity per volume", 0,
                                      UNITS(DECADE("J/m3/K", 0, "J/m3K J/m3C J/m3degC J/Km3 Jm3K1"),
                                            DECADE("kJ/m3/K", 3, "kJ/m3K kJ/m3C"),
                                            DECADE("MJ/m3/K", 6, "MJ/m3K MJ/m3C J/cm3K J/cm3C"))},
    [PLP_THERMAL_MASS] = {"a thermal mass", 0,
                          UNITS(DECADE("J/K", 0, "J/K J/C J/degC"),
                                DECADE("kJ/K", 3, "kJ/K kJ/C"))},
};

const plp_unit *plp_shown_unit(plp_dimension dimension) {
    return &dimensions[dimension].units[dimensions[dimension].shown].unit;
}

const char *plp_si_unit_name(plp_dimension dimension) {
    return dimensions[dimension].units[0].unit.name;
}

bool plp_needs_unit(plp_dimension dimension) {
    return dimension == PLP_LENGTH || dimension == PLP_TEMPERATURE || dimension == PLP_MASS ||
           dimension == PLP_VOLUME;
}

/* Gives the plain spelling of the symbol that starts `text`, and moves past it. */
static const char *plain_symbol(const char **text) {
    static const char *const symbols[][2] = {
        {"\u00b0", "deg"},  {"\u00ba", "deg"}, {"\u02da", "deg"}, {"\u2103", "degC"},
        {"\u2109", "degF"}, {"\u212a", "K"},   {"\u00b5", "u"},   {"\u03bc", "u"},
        {"\u00b9", "1"},    {"\u00b2", "2"},   {"\u00b3", "3"},   {"\u00b7", ""},
        {"\u22c5", ""},     {"\u2219", ""},    {"\u207b", ""},    {"\u2212", ""},
        {"\u2013", ""},     {"\u2033", "\""},  {"\u201d", "\""},  {"\uff05", "%"},
        {"\u00c2", ""} /* what UTF-8 gains when it is opened as Windows-1252 */};
    for (size_t i = 0; i < PLP_COUNT(symbols); i++) {
        const size_t length = strlen(symbols[i][0]);
        if (strncmp(*text, symbols[i][0], length) == 0) {
            *text += length;
            return symbols[i][1];
        }
    }
    ++*text;
    return "?";
}

/* Drops what varies between spellings: punctuation, and every slash but the first. */
static size_t fold_unit(const char *text, char folded[LONGEST_UNIT + sizeof "degC"]) {
    size_t length = 0;
    bool divided = false;
    for (text = plp_skip_spaces(text); *text != '\0' && length < LONGEST_UNIT;
         text = plp_skip_spaces(text)) {
        if ((unsigned char)*text >= 0x80) {
            for (const char *plain = plain_symbol(&text); *plain != '\0'; plain++) {
                folded[length++] = *plain;
            }
            continue;
        }
        if (strchr("*.^()[]{}-_", *text) == NULL && !(divided && *text == '/')) {
            folded[length++] = *text;
        }
        divided = divided || *text == '/';
        text++;
    }
    return length;
}

static int lower(char letter) { return letter >= 'A' && letter <= 'Z' ? letter + 32 : letter; }

typedef enum likeness { DIFFERENT, SAME_BUT_FOR_CASE, SAME } likeness;

static likeness spelling_likeness(const char *spellings, const char *folded, size_t length) {
    likeness best = DIFFERENT;
    while (*spellings != '\0') {
        const size_t width = strcspn(spellings, " ");
        size_t same = 0;
        while (width == length && same < length && lower(spellings[same]) == lower(folded[same])) {
            same++;
        }
        if (same == width) {
            if (memcmp(spellings, folded, length) == 0) {
                return SAME;
            }
            best = SAME_BUT_FOR_CASE;
        }
        spellings += width + (spellings[width] == ' ');
    }
    return best;
}

/* Letter case matters only where it tells two units apart, as in mW and MW. */
const plp_unit *plp_unit_find(const char *text, plp_dimension dimension) {
    char folded[LONGEST_UNIT + sizeof "degC"] = "";
    const size_t length = fold_unit(text, folded);
    const known_unit *known = dimensions[dimension].units;
    if (length == 0) {
        return known->unit.name[0] == '\0' ? &known->unit : NULL;
    }
    const plp_unit *alike = NULL;
    int matches = 0;
    for (; known->spellings != NULL; known++) {
        const likeness found = spelling_likeness(known->spellings, folded, length);
        if (found == SAME) {
            return &known->unit;
        }
        if (found == SAME_BUT_FOR_CASE) {
            alike = &known->unit;
            matches++;
        }
    }
    return matches == 1 ? alike : NULL;
}

plp_code plp_unit_lookup(const char *text, plp_dimension dimension, const plp_unit **unit,
                         plp_error *error) {
    *unit = plp_unit_find(text, dimension);
    if (*unit != NULL) {
        return PLP_SUCCESS;
    }
    char names[128] = "";
    size_t length = 0;
    for (const known_unit *known = dimensions[dimension].units; known->spellings != NULL; known++) {
        const char *joint = known[1].spellings == NULL ? " or " : ", ";
        length += plp_format(names + length, sizeof names - length, "%s%s", length > 0 ? joint : "",
                             known->unit.name[0] == '\0' ? "no unit" : known->unit.name);
    }
    return PLP_REFUSE(error, "'%.60s' is not a unit of %s; use %s", text,
                      dimensions[dimension].noun, names);
}

static double number_to_si(const plp_number *number, const plp_unit *unit) {
    enum { CLEAN_DECIMALS = 10 };
    const known_unit *known = (const known_unit *)unit;
    const double value = plp_number_value(number, known->decade);
    if (unit->offset == 0) {
        return known->decade != 0 ? value : value * unit->scale;
    }
    /* 25 degC and 298.15 K are the same double. */
    const double shifted = value * unit->scale + unit->offset;
    const bool short_number = number->exponent >= -CLEAN_DECIMALS && fabs(value) < 1e4;
    return short_number ? plp_round_decimals(shifted, CLEAN_DECIMALS) : shifted;
}

double plp_to_si(const plp_unit *unit, double value) {
    const bool fraction = ((const known_unit *)unit)->decade < 0;
    return fraction ? value / rint(1 / unit->scale) : value * unit->scale + unit->offset;
}

static plp_code resolve_mark(const char *text, const plp_notation *notation, plp_number *number,
                             plp_error *error) {
    const plp_mark meaning = number->mark == ',' ? notation->comma : notation->point;
    if (meaning == PLP_MARK_UNKNOWN) {
        return PLP_REFUSE(
            error,
            "'%.60s' is ambiguous: the %s may mark thousands or decimals; write %.0f or %.4f", text,
            number->mark == ',' ? "comma" : "point", plp_number_value(number, 3),
            plp_number_value(number, 0));
    }
    number->exponent += meaning == PLP_MARK_THOUSANDS ? 3 : 0;
    return PLP_SUCCESS;
}

static plp_code written_unit(const char *text, const plp_number *number, plp_dimension dimension,
                             const plp_unit **unit, plp_error *error) {
    if (plp_is_digit(*number->rest) || strchr(".,-/:*^_'", *number->rest) != NULL) {
        return PLP_REFUSE(error, "'%.60s' is not one number; write a decimal such as 1.5 or 2e-3",
                          text);
    }
    const plp_code code = plp_unit_lookup(number->rest, dimension, unit, error);
    if (code != PLP_SUCCESS) {
        plp_error_locate(error, "'%.60s'", text);
    }
    return code;
}

/* 1/2 mm may well mean bores of 1 and 2 mm, so fractions are for inches and feet only. */
static plp_code fraction_to_si(const char *text, double fraction, const char *rest,
                               const plp_unit *unit, double *value, plp_error *error) {
    unit = *rest != '\0' ? plp_unit_find(rest, PLP_LENGTH) : unit;
    if (unit == NULL || (strcmp(unit->name, "in") != 0 && strcmp(unit->name, "ft") != 0)) {
        return PLP_REFUSE(error,
                          "'%.60s' is not one number; write a decimal such as '1.5 mm', or a "
                          "fraction of an inch such as '1/8 in'",
                          text);
    }
    *value = fraction * unit->scale;
    return PLP_SUCCESS;
}

const plp_unit *plp_written_unit(const char *text, plp_dimension dimension) {
    double fraction = 0;
    plp_number number;
    const bool scanned =
        (dimension == PLP_LENGTH && plp_fraction_scan(text, &fraction, &number.rest)) ||
        plp_number_scan(text, &number);
    return scanned && *number.rest != '\0' ? plp_unit_find(number.rest, dimension) : NULL;
}

plp_code plp_parse_noted_quantity(const char *text, plp_dimension dimension,
                                  const plp_notation *notation, double *value, plp_error *error) {
    plp_number number;
    const bool scanned = plp_number_scan(text, &number);
    double fraction = 0;
    const char *rest = NULL;
    if (dimension == PLP_LENGTH && (!scanned || *number.rest != '\0') &&
        plp_fraction_scan(text, &fraction, &rest)) {
        return fraction_to_si(text, fraction, rest, notation->unit, value, error);
    }
    if (!scanned) {
        const char *name = notation->unit == NULL ? plp_shown_unit(dimension)->name : "";
        return PLP_REFUSE(error, "'%.60s' is not a number; write one such as '1.5%s%s'", text,
                          name[0] == '\0' ? "" : " ", name);
    }
    if (number.ambiguous) {
        PLP_TRY(resolve_mark(text, notation, &number, error));
    }
    const plp_unit *unit = notation->unit;
    if (*number.rest != '\0') {
        PLP_TRY(written_unit(text, &number, dimension, &unit, error));
    } else if (unit == NULL && plp_needs_unit(dimension)) {
        return PLP_REFUSE(error, "'%.60s' needs a unit, such as '%.60s %s' or '%.60s %s'", text,
                          text, plp_shown_unit(dimension)->name, text, plp_si_unit_name(dimension));
    }
    const double converted =
        number_to_si(&number, unit != NULL ? unit : &dimensions[dimension].units[0].unit);
    if (!isfinite(converted)) {
        return PLP_REFUSE(error, "'%.60s' is too large a number", text);
    }
    *value = converted;
    return PLP_SUCCESS;
}

plp_code plp_parse_quantity(const char *text, plp_dimension dimension, double *value,
                            plp_error *error) {
    const plp_notation notation = plp_typed_notation(NULL);
    return plp_parse_noted_quantity(text, dimension, &notation, value, error);
}

void plp_quantity_text(double value, plp_dimension dimension, char text[PLP_QUANTITY_LENGTH]) {
    const plp_unit *units[] = {plp_shown_unit(dimension), &dimensions[dimension].units[0].unit};
    for (size_t i = 0; i < PLP_COUNT(units); i++) {
        for (int digits = 12; digits <= 17; digits++) {
            plp_format(text, PLP_QUANTITY_LENGTH, "%.*g%s%s", digits, plp_from_si(units[i], value),
                       units[i]->name[0] == '\0' ? "" : " ", units[i]->name);
            double back = NAN;
            if (plp_parse_quantity(text, dimension, &back, NULL) == PLP_SUCCESS && back == value) {
                return;
            }
        }
    }
}
