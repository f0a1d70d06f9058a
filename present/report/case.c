/* What went into a result: the inputs, and the sources of the models and the properties. */
#include "io/case/case.h"
#include "models/closures/closures.h"
#include "models/correlations/formulas.h"
#include "models/model.h"
#include "present/plot/data.h"
#include "present/report/report.h"

#include <math.h>
#include <string.h>

enum { MOST_NAMES = 64, LISTED_NAMES = 4 };

typedef struct name_set {
    const char *items[MOST_NAMES];
    size_t count;
} name_set;

static void add_name(name_set *set, const char *name) {
    for (size_t i = 0; i < set->count; i++) {
        if (set->items[i] == name || strcmp(set->items[i], name) == 0) {
            return;
        }
    }
    if (set->count < MOST_NAMES) {
        set->items[set->count++] = name;
    }
}

/* The names that a key takes in the rows; an empty cell stands for the case's. */
static name_set names_of(const plp_table *table, const char *name, const plp_design *design) {
    const plp_key *key = plp_key_find(name);
    const char *own = key != NULL ? plp_value_name(key, plp_design_get(design, key)) : "";
    const plp_column *column = plp_plot_texts(table, name);
    name_set set = {0};
    for (size_t row = 0; row < (column != NULL ? plp_table_rows(table) : 1); row++) {
        const char *text =
            column != NULL && column->texts[row][0] != '\0' ? column->texts[row] : own;
        if (text != NULL && text[0] != '\0') {
            add_name(&set, text);
        }
    }
    return set;
}

static plp_label describe_names(const plp_table *result, const plp_key *key,
                                const plp_design *design) {
    const name_set set = names_of(result, key->name, design);
    plp_label list = {""};
    for (size_t i = 0; i < set.count && i < LISTED_NAMES; i++) {
        list = plp_label_of("%s%s%s", list.text, i > 0 ? ", " : "", set.items[i]);
    }
    return set.count > LISTED_NAMES ? plp_label_of("%s and others", list.text) : list;
}

static bool varies_replacement(const plp_table *result, const plp_key *key) {
    const plp_column *column = key->replaces != NULL ? plp_table_find(result, key->replaces) : NULL;
    return column != NULL && column->use == PLP_USE_INPUT;
}

/* A column named like a key may be a result: the power from a source temperature, or the bores that
 * an optimum's deviation leads to. */
static bool is_result(const plp_table *result, const plp_column *column, const plp_design *design) {
    const plp_table_kind kind = plp_table_kind_of(result);
    const bool by_temperature =
        !isnan(design->source_temperature) ||
        plp_plot_has_values(plp_plot_numbers(result, "source_temperature"), plp_table_rows(result));
    return column->use != PLP_USE_INPUT &&
           (kind == PLP_TABLE_OPTIMUM || kind == PLP_TABLE_PARETO ||
            (by_temperature && plp_output_find(column->name) != NULL));
}

/* A column of the rows overrides the case. */
static plp_label describe_number(const plp_table *result, const plp_key *key,
                                 const plp_design *design) {
    const plp_column *column = plp_plot_numbers(result, key->name);
    const plp_table *envelope = plp_table_part(result, "envelope");
    const plp_column *spanned = plp_plot_numbers(envelope, key->name);
    if (spanned != NULL && spanned->use == PLP_USE_INPUT) {
        const plp_axis span = plp_axis_of(spanned, plp_table_rows(envelope));
        return plp_label_range(plp_table_style(result), key->dimension, span.low, span.high);
    }
    const bool input = column != NULL && !is_result(result, column, design);
    const double own = plp_design_get(design, key).number;
    if (!input || !plp_plot_has_values(column, plp_table_rows(result))) {
        return isnan(own) || varies_replacement(result, key)
                   ? (plp_label){""}
                   : plp_label_quantity(plp_table_style(result), key->dimension, own);
    }
    const plp_axis range = plp_axis_of(column, plp_table_rows(result));
    return plp_label_of(
        "%s%s",
        plp_label_range(plp_table_style(result), key->dimension, range.low, range.high).text,
        plp_table_kind_of(result) == PLP_TABLE_OPTIMUM && column->use == PLP_USE_INPUT ? " (found)"
                                                                                       : "");
}

void plp_report_inputs(plp_text *page, const plp_table *result, const plp_case *study) {
    if (study == NULL || plp_plot_texts(result, "status") == NULL) {
        return;
    }
    const plp_design *design = plp_case_design(study);
    plp_html_element(page, "h2", "Inputs");
    plp_text_add(page, "<div class=\"wide\"><table class=\"list\">\n");
    const plp_key *key = NULL;
    for (size_t i = 0; (key = plp_key_at(i)) != NULL; i++) {
        const bool numeric = key->type == PLP_KEY_REAL || key->type == PLP_KEY_INTEGER;
        const plp_label value = (numeric ? describe_number : describe_names)(result, key, design);
        const bool usual =
            strcmp(key->section, "model") == 0 && strcmp(key->name, "model") != 0 &&
            (plp_table_kind_of(result) == PLP_TABLE_SOLVE ||
             plp_table_find(result, key->name) == NULL) &&
            (numeric ? plp_design_get(design, key).number == key->fallback
                     : key->type == PLP_KEY_CHOICE && plp_design_get(design, key).choice == 0);
        if (value.text[0] != '\0' && !usual) {
            plp_html_row(page, key->name, (const char *const[]){value.text, key->help}, 2);
        }
    }
    plp_text_add(page, "</table></div>\n");
    plp_html_element(page, "p class=\"aside\"",
                     "Settings of the model that are not listed have their defaults.");
}

/* ---- Sources ---- */

static void add_source(plp_text *list, const char *role, const char *name, const char *source,
                       const char *range) {
    plp_text row = {0};
    plp_text remark = {0};
    const size_t length = strlen(source);
    plp_text_printf(&remark, "%s%s", source, length > 0 && source[length - 1] == '.' ? "" : ".");
    if (range != NULL && range[0] != '\0') {
        plp_text_printf(&remark, " Range: %s.", range);
    }
    plp_html_row(&row, role, (const char *const[]){name, plp_text_string(&remark)}, 2);
    if (strstr(plp_text_string(list), plp_text_string(&row)) == NULL) {
        plp_text_add(list, plp_text_string(&row));
    }
    list->failed |= row.failed || remark.failed;
    plp_text_free(&row);
    plp_text_free(&remark);
}

static void add_closures(plp_text *list, const plp_design *design) {
    static const char *const roles[] = {"void", "friction", "boiling", "condensation"};
    const plp_closures used = plp_design_closures(design);
    const plp_closure *const closures[] = {used.void_fraction, used.friction, used.boiling,
                                           used.condensation};
    for (size_t i = 0; i < PLP_COUNT(closures); i++) {
        add_source(list, roles[i], closures[i]->name, closures[i]->source, closures[i]->range);
    }
}

static void choose(plp_design *design, const plp_key *key, const char *name) {
    for (int i = 0; key->choice(i) != NULL; i++) {
        if (strcmp(key->choice(i), name) == 0) {
            plp_design_set(design, key, (plp_value){.choice = i});
        }
    }
}

static void add_model(plp_text *list, const plp_table *result, const plp_design *design,
                      const char *name) {
    static const char *const keys[] = {"preset", "void", "friction", "boiling", "condensation"};
    const plp_model *model = plp_design_model(design);
    if (model->method == PLP_FORMULA) {
        add_source(list, "correlation", name, model->correlation->source, NULL);
        return;
    }
    add_source(list, "model", name, model->source, NULL);
    for (size_t i = 0; i < PLP_COUNT(keys) && model->loop != NULL; i++) {
        const name_set choices = names_of(result, keys[i], design);
        for (size_t j = 0; j < choices.count; j++) {
            plp_design variant = *design;
            choose(&variant, plp_key_find(keys[i]), choices.items[j]);
            add_closures(list, &variant);
        }
    }
}

/* Returns whether a loop model is among them. */
static bool add_models(plp_text *list, const plp_table *result, const plp_design *design) {
    const bool correlations = plp_table_kind_of(result) == PLP_TABLE_CORRELATION;
    const name_set models = names_of(result, correlations ? "correlation" : "model", design);
    bool loop = false;
    for (size_t i = 0; i < models.count; i++) {
        plp_design variant = *design;
        choose(&variant, plp_key_find("model"), models.items[i]);
        add_model(list, result, &variant, models.items[i]);
        loop |= plp_design_model(&variant)->method != PLP_FORMULA;
    }
    return loop;
}

/* The candidates of a comparison, each named by settings such as "void=zivi boiling=cooper". */
static void add_candidates(plp_text *list, const plp_table *comparison, const plp_design *design) {
    const plp_column *settings = plp_plot_texts(comparison, "settings");
    for (size_t row = 0; settings != NULL && row < plp_table_rows(comparison); row++) {
        plp_design variant = *design;
        plp_label words = plp_label_of("%s", settings->texts[row]);
        char *rest = NULL;
        for (const char *name = strtok_r(words.text, "=", &rest); name != NULL;
             name = strtok_r(NULL, "=", &rest)) {
            const plp_key *key = plp_key_find(name);
            const char *value = strtok_r(NULL, " ", &rest);
            if (key != NULL && key->type == PLP_KEY_CHOICE && value != NULL) {
                choose(&variant, key, value);
            }
        }
        add_models(list, NULL, &variant);
    }
}

static void add_fluids(plp_text *list, const plp_table *result, const plp_design *design) {
    const name_set fluids = names_of(result, "fluid", design);
    for (size_t i = 0; i < fluids.count; i++) {
        const plp_builtin_fluid *fluid = NULL;
        const char *note = NULL;
        if (plp_builtin_fluid_find(fluids.items[i], &fluid, &note, NULL) == PLP_SUCCESS) {
            add_source(list, "fluid", fluids.items[i], fluid->source, NULL);
        } else {
            add_source(list, "fluid", fluids.items[i], "Not built in: the user's own table", NULL);
        }
    }
}

static void add_walls(plp_text *list, const plp_table *result, const plp_design *design) {
    const name_set walls = names_of(result, "wall", design);
    for (size_t i = 0; i < walls.count && isnan(design->wall_conductivity); i++) {
        const plp_wall *wall = NULL;
        if (plp_wall_find(walls.items[i], &wall, NULL) == PLP_SUCCESS) {
            add_source(list, "wall", walls.items[i], plp_wall_source(wall), NULL);
        }
    }
}

void plp_report_sources(plp_text *page, const plp_table *result, const plp_case *study) {
    const plp_table_kind kind = plp_table_kind_of(result);
    if (study == NULL || kind == PLP_TABLE_PLAIN) {
        return;
    }
    const plp_design *design = plp_case_design(study);
    plp_text list = {0};
    const bool loop = kind != PLP_TABLE_FLUID && add_models(&list, result, design);
    add_candidates(&list, plp_table_part(result, "comparison"), design);
    add_fluids(&list, result, design);
    if (loop) {
        add_walls(&list, result, design);
    }
    plp_html_element(page, "h2", "Sources");
    plp_text_printf(page, "<div class=\"wide\"><table class=\"list\">\n%s</table></div>\n",
                    plp_text_string(&list));
    if (loop) {
        plp_html_element(
            page, "p",
            "The loop models assume that the flow circulates steadily. They do not "
            "predict start-up or oscillating flow, in which a pipe can have a "
            "higher resistance. Compare with measurements before relying on a number.");
    }
    page->failed |= list.failed;
    plp_text_free(&list);
}
