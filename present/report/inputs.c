/* The inputs that went into a result. */
#include "io/case/case.h"
#include "present/plot/data.h"
#include "present/report/names.h"
#include "present/report/report.h"

#include <math.h>
#include <string.h>

enum { LISTED_NAMES = 4 };

static plp_label describe_names(const plp_table *result, const plp_key *key,
                                const plp_design *design) {
    const plp_name_set set = plp_names_used(result, key->name, design);
    plp_label list = {""};
    for (size_t i = 0; i < set.count && i < LISTED_NAMES; i++) {
        list = plp_label_of("%s%s%s", list.text, i > 0 ? ", " : "", set.items[i]);
    }
    return set.count > LISTED_NAMES ? plp_label_of("%s and others", list.text) : list;
}

static bool varies_replacement(const plp_table *result, const plp_key *key) {
    for (size_t i = 0; i < plp_table_columns(result); i++) {
        const plp_column *column = plp_table_column(result, i);
        const plp_key *varied = column->use == PLP_USE_INPUT ? plp_key_find(column->name) : NULL;
        if (varied != NULL && varied != key && plp_key_replaces(varied, key)) {
            return true;
        }
    }
    return false;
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
    plp_design filled = *plp_case_design(study);
    if (filled.fluid != NULL) {
        filled.fill_temperature = plp_design_fill_temperature(&filled);
    }
    const plp_design *design = &filled;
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
