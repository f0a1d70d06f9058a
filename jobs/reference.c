/* The tables that declare keys, outputs and the rest, as tables for users. */
#include "base/names.h"
#include "base/text.h"
#include "io/case/options.h"
#include "io/table/table.h"
#include "jobs/explain.h"
#include "models/closures/closures.h"

#include <math.h>

/* One past the last column if there is none of this name. */
static size_t column_named(plp_table *table, const char *name) {
    size_t index = 0;
    while (index < plp_table_columns(table) &&
           !plp_name_equal(plp_table_name(table, index), name)) {
        index++;
    }
    return index;
}

/* Puts a cell in the last row, and adds its column if need be. */
static void put(plp_table *table, const char *name, plp_column_use use, const char *text) {
    const size_t column = column_named(table, name);
    if (column == plp_table_columns(table)) {
        plp_table_text_column(table, name, use);
    }
    plp_table_set_text(table, column, plp_table_rows(table) - 1, text);
}

static void put_number(plp_table *table, const char *name, plp_dimension dimension, double value) {
    const size_t column = column_named(table, name);
    if (column == plp_table_columns(table)) {
        plp_table_number_column(table, name, dimension, PLP_USE_MAIN);
    }
    plp_table_set_number(table, column, plp_table_rows(table) - 1, value);
}

static void start_row(plp_table *table, const char *name) {
    plp_table_resize(table, plp_table_rows(table) + 1);
    put(table, "name", PLP_USE_MAIN, name);
}

static void put_units(plp_table *table, plp_dimension dimension) {
    put(table, "unit", PLP_USE_MAIN, plp_shown_unit(dimension)->name);
    put(table, "si_unit", PLP_USE_DETAIL, plp_si_unit_name(dimension));
}

/* As it would be typed in a case file. */
static const char *typed(char *text, size_t size, const plp_key *key, double value) {
    const plp_unit *unit = plp_shown_unit(key->dimension);
    plp_format(text, size, "%.9g%s%s", plp_from_si(unit, value), *unit->name != '\0' ? " " : "",
               unit->name);
    return isfinite(value) ? text : "";
}

static void put_values(plp_table *table, const plp_key *key) {
    const plp_design defaults = plp_design_default();
    const plp_value fallback = plp_design_get(&defaults, key);
    const char *name = plp_value_name(key, fallback);
    char text[512];
    put(table, "default", PLP_USE_MAIN,
        name != NULL ? name : typed(text, sizeof text, key, fallback.number));
    put(table, "minimum", PLP_USE_DETAIL,
        name != NULL ? "" : typed(text, sizeof text, key, key->minimum));
    put(table, "maximum", PLP_USE_DETAIL,
        name != NULL ? "" : typed(text, sizeof text, key, key->maximum));
    size_t length = 0;
    for (int i = 0; key->choice != NULL && key->choice(i) != NULL && length < sizeof text; i++) {
        length += plp_format(text + length, sizeof text - length, "%s%s", i > 0 ? ", " : "",
                             key->choice(i));
    }
    put(table, "choices", PLP_USE_DETAIL, length > 0 ? text : "");
    if (length > 0) {
        plp_table_add_note(table, "%s is one of: %s.", key->name, text);
    }
}

static void list_keys(plp_table *table) {
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        start_row(table, key->name);
        put(table, "section", PLP_USE_DETAIL, key->section);
        put_units(table, key->dimension);
        put(table, "example", PLP_USE_DETAIL, key->example);
        put_values(table, key);
        put(table, "help", PLP_USE_MAIN, key->help);
    }
}

static const char *models_giving(const plp_output *output) {
    if (output->needs & PLP_SCOPE_CHIPS) {
        return "plates, paths";
    }
    if (output->needs & PLP_SCOPE_PLATE) {
        return "plates";
    }
    if (output->needs & (PLP_SCOPE_TRANSIENT | PLP_SCOPE_ONSET)) {
        return "transient";
    }
    return output->needs & PLP_SCOPE_STEADY ? "steady" : "all";
}

static void list_outputs(plp_table *table) {
    static const char *const when[] = {
        [PLP_OUTPUT_MAIN] = "always", [PLP_OUTPUT_USUAL] = "always", [PLP_OUTPUT_DETAIL] = "solve"};
    for (size_t i = 0; plp_output_at(i) != NULL; i++) {
        const plp_output *output = plp_output_at(i);
        start_row(table, output->name);
        put_units(table, output->dimension);
        put(table, "given", PLP_USE_MAIN,
            output->needs & PLP_SCOPE_SEARCHES ? "on request" : when[output->level]);
        put(table, "models", PLP_USE_MAIN, models_giving(output));
        put(table, "help", PLP_USE_MAIN, output->help);
    }
}

static void list_options(plp_table *table) {
    for (size_t i = 0; plp_option_at(i) != NULL; i++) {
        const plp_option *option = plp_option_at(i);
        start_row(table, option->name);
        put(table, "jobs", PLP_USE_MAIN, option->jobs);
        put(table, "argument", PLP_USE_MAIN, option->argument);
        put(table, "repeatable", PLP_USE_DETAIL, option->repeatable ? "yes" : "no");
        put(table, "help", PLP_USE_MAIN, option->help);
    }
}

static void list_statuses(plp_table *table) {
    for (plp_status status = 0; status < PLP_STATUSES; status++) {
        start_row(table, plp_status_name(status));
        put(table, "help", PLP_USE_MAIN, plp_status_meaning(status));
    }
}

static void list_warnings(plp_table *table) {
    for (plp_warning warning = 0; warning < PLP_WARNINGS; warning++) {
        start_row(table, plp_warning_name(warning));
        put(table, "help", PLP_USE_MAIN, plp_warning_help(warning));
    }
}

static void list_closures(plp_table *table) {
    static const struct {
        const char *key;
        const plp_closure *(*at)(int index);
    } families[] = {{"boiling", plp_boiling_at},
                    {"condensation", plp_condensation_at},
                    {"friction", plp_friction_at},
                    {"void", plp_void_at}};
    for (size_t family = 0; family < PLP_COUNT(families); family++) {
        for (int i = 0; families[family].at(i) != NULL; i++) {
            const plp_closure *closure = families[family].at(i);
            start_row(table, closure->name);
            put(table, "key", PLP_USE_MAIN, families[family].key);
            put(table, "source", PLP_USE_MAIN, closure->source);
            put(table, "range", PLP_USE_MAIN, closure->range);
        }
    }
}

static void list_fluids(plp_table *table) {
    for (size_t i = 0; plp_builtin_fluid_at(i) != NULL; i++) {
        const plp_builtin_fluid *fluid = plp_builtin_fluid_at(i);
        const plp_fluid_table *data = &fluid->table;
        start_row(table, data->name);
        put_number(table, "min_temperature", PLP_TEMPERATURE, data->values[0][0]);
        put_number(table, "max_temperature", PLP_TEMPERATURE, data->values[data->rows - 1][0]);
        put_number(table, "critical_temperature", PLP_TEMPERATURE, fluid->critical_temperature);
        put(table, "aliases", PLP_USE_MAIN, fluid->aliases);
        put(table, "source", PLP_USE_DETAIL, fluid->source);
    }
}

static void list_walls(plp_table *table) {
    const double room_temperature = 298.15;
    for (size_t i = 0; plp_wall_at(i) != NULL; i++) {
        const plp_wall *wall = plp_wall_at(i);
        start_row(table, plp_wall_name(wall));
        put_number(table, "conductivity", PLP_CONDUCTIVITY,
                   plp_wall_conductivity(wall, room_temperature));
        put(table, "source", PLP_USE_MAIN, plp_wall_source(wall));
    }
    plp_table_add_note(table, "Conductivities are given at 25 degC.");
}

plp_code plp_reference(const char *topic, plp_table **result, plp_error *error) {
    static const struct {
        const char *name;
        void (*list)(plp_table *table);
    } topics[] = {{"keys", list_keys},         {"outputs", list_outputs},
                  {"options", list_options},   {"statuses", list_statuses},
                  {"warnings", list_warnings}, {"closures", list_closures},
                  {"fluids", list_fluids},     {"walls", list_walls}};
    *result = NULL;
    for (size_t i = 0; topic != NULL && i < PLP_COUNT(topics); i++) {
        if (plp_name_equal(topic, topics[i].name)) {
            plp_table *table = plp_table_new(PLP_TABLE_PLAIN, 0);
            topics[i].list(table);
            return plp_table_finish(table, NULL, result, error);
        }
    }
    return PLP_REFUSE(error,
                      "unknown topic '%s': choose keys, outputs, options, statuses, warnings, "
                      "closures, fluids or walls",
                      topic != NULL ? topic : "");
}
