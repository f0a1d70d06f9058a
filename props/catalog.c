#include "props/catalog.h"

#include "base/names.h"
#include "base/text.h"

#include <string.h>

typedef struct wall_row {
    double temperature, value, slope;
} wall_row;

/* A cubic between rows, and constant beyond them. */
typedef struct wall_curve {
    size_t count;
    const wall_row *rows;
} wall_curve;

struct plp_wall {
    const char *name;
    const char *aliases;
    const char *source;
    wall_curve conductivity;
    wall_curve heat_capacity;
    double coldest;
};

#include "props/fluids.inc"
#include "props/walls.inc"

/* Names that several isomers share, and the one that is usually meant. */
static const struct shared_name {
    const char *typed;
    const char *meant;
    const char *note;
} shared_names[] = {
    {"R1234ze", "R1234ze(E)",
     "R1234ze is taken as the isomer R1234ze(E); R1234ze(Z) differs and needs a fluid table"},
    {"R1233zd", "R1233zd(E)",
     "R1233zd is taken as the isomer R1233zd(E); R1233zd(Z) differs and needs a fluid table"},
    {"R1336mzz", "R1336mzz(Z)",
     "R1336mzz is taken as the isomer R1336mzz(Z); R1336mzz(E) differs and needs a fluid table"},
    {"LH2", "hydrogen", "LH2 is taken as normal hydrogen; parahydrogen needs a fluid table"},
};

/* Whether the typed name is `name` or one of its aliases. If not, `name` may become the
 * suggestion, for its own likeness or that of an alias. */
static bool answers_to(const char *name, const char *aliases, plp_suggestion *suggestion) {
    plp_suggestion_offer(suggestion, name);
    bool equal = plp_name_equal(suggestion->typed, name);
    while (!equal && *aliases != '\0') {
        char alias[48];
        const size_t length = strcspn(aliases, ",");
        plp_format(alias, sizeof alias, "%.*s", (int)length, aliases);
        aliases += length + (aliases[length] == ',');
        equal = plp_name_equal(suggestion->typed, alias);
        /* Any two short formulas are alike. */
        if (length > 7) {
            plp_suggestion_offer(suggestion, alias);
            suggestion->best = suggestion->best == alias ? name : suggestion->best;
        }
    }
    return equal;
}

/* R22 is another substance, not a misspelt R32, and 6082 another alloy than 6061. */
static bool same_digits(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strcspn(a, "0123456789");
        b += strcspn(b, "0123456789");
        if (*a != *b || *a == '\0') {
            return *a == *b;
        }
    }
}

/* Whether the suggestion would swap one real substance for another. */
static bool misleads(const plp_suggestion *suggestion) {
    static const char *const others[] = {"ethane",     "hexane",   "heptane",  "isopentane",
                                         "neopentane", "propene",  "butene",   "isobutene",
                                         "pentene",    "propanol", "butanol",  "isobutanol",
                                         "pentanol",   "silicone", "polyimide"};
    for (size_t i = 0; i < PLP_COUNT(others); i++) {
        if (plp_name_equal(suggestion->typed, others[i])) {
            return true;
        }
    }
    return false;
}

static bool is_likely(const plp_suggestion *suggestion) {
    const bool numbered = strpbrk(suggestion->typed, "0123456789") != NULL;
    return !misleads(suggestion) && (!numbered || same_digits(suggestion->typed, suggestion->best));
}

const plp_builtin_fluid *plp_builtin_fluid_at(size_t index) {
    return index < PLP_COUNT(fluids) ? &fluids[index] : NULL;
}

plp_code plp_builtin_fluid_find(const char *name, const plp_builtin_fluid **fluid,
                                const char **note, plp_error *error) {
    plp_suggestion suggestion = {.typed = name};
    *fluid = NULL;
    *note = NULL;
    for (size_t i = 0; i < PLP_COUNT(shared_names); i++) {
        if (plp_name_equal(name, shared_names[i].typed)) {
            suggestion.typed = shared_names[i].meant;
            *note = shared_names[i].note;
        }
    }
    for (size_t i = 0; i < PLP_COUNT(fluids); i++) {
        if (answers_to(fluids[i].table.name, fluids[i].aliases, &suggestion)) {
            *fluid = &fluids[i];
            return PLP_SUCCESS;
        }
    }
    const char *advice = "`pulseloop fluids` lists those built in; any other needs a table file";
    if (suggestion.best != NULL && is_likely(&suggestion)) {
        return PLP_REFUSE(error, "unknown fluid '%s'; did you mean '%s'? %s", name, suggestion.best,
                          advice);
    }
    return PLP_REFUSE(error, "unknown fluid '%s'; %s", name, advice);
}

const plp_wall *plp_wall_at(size_t index) {
    return index < PLP_COUNT(walls) ? &walls[index] : NULL;
}

plp_code plp_wall_find(const char *name, const plp_wall **wall, plp_error *error) {
    plp_suggestion suggestion = {.typed = name};
    char known[256] = "";
    size_t length = 0;
    *wall = NULL;
    for (size_t i = 0; i < PLP_COUNT(walls); i++) {
        if (answers_to(walls[i].name, walls[i].aliases, &suggestion)) {
            *wall = &walls[i];
            return PLP_SUCCESS;
        }
    }
    if (suggestion.best != NULL && is_likely(&suggestion)) {
        return PLP_REFUSE(error,
                          "unknown wall '%s'; did you mean '%s'? For any other, set "
                          "wall_conductivity",
                          name, suggestion.best);
    }
    for (size_t i = 0; i < PLP_COUNT(walls) && length < sizeof known; i++) {
        length += plp_format(known + length, sizeof known - length, "%s, ", walls[i].name);
    }
    return PLP_REFUSE(error, "unknown wall '%s'; choose from %sor set wall_conductivity", name,
                      known);
}

const char *plp_wall_name(const plp_wall *wall) { return wall->name; }

const char *plp_wall_source(const plp_wall *wall) { return wall->source; }

double plp_wall_coldest(const plp_wall *wall) { return wall->coldest; }

static double curve_at(const wall_curve *curve, double temperature) {
    const wall_row *high = &curve->rows[curve->count - 1];
    if (!(temperature < high->temperature)) {
        return high->value;
    }
    if (temperature <= curve->rows->temperature) {
        return curve->rows->value;
    }
    while (high[-1].temperature > temperature) {
        high--;
    }
    const wall_row *low = high - 1;
    const double width = high->temperature - low->temperature;
    const double t = (temperature - low->temperature) / width;
    const double rise = high->value - low->value;
    const double bulge = (1 - t) * (width * low->slope - rise) - t * (width * high->slope - rise);
    return low->value + t * (rise + (1 - t) * bulge);
}

double plp_wall_conductivity(const plp_wall *wall, double temperature) {
    return curve_at(&wall->conductivity, temperature);
}

double plp_wall_heat_capacity(const plp_wall *wall, double temperature) {
    return curve_at(&wall->heat_capacity, temperature);
}
