/* The models and properties behind a result: their sources, their limits and their errors. */
#include "io/case/case.h"
#include "io/table/readable.h"
#include "models/closures/closures.h"
#include "models/correlations/formulas.h"
#include "present/plot/data.h"
#include "present/report/names.h"
#include "present/report/report.h"

#include <math.h>
#include <string.h>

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
        const plp_name_set choices = plp_names_used(result, keys[i], design);
        for (size_t j = 0; j < choices.count; j++) {
            plp_design variant = *design;
            choose(&variant, plp_key_find(keys[i]), choices.items[j]);
            add_closures(list, &variant);
        }
    }
}

static plp_name_set models_of(const plp_table *result, const plp_design *design) {
    const bool correlations = plp_table_kind_of(result) == PLP_TABLE_CORRELATION;
    return plp_names_used(result, correlations ? "correlation" : "model", design);
}

/* Returns a bit for each plp_method among them. */
static unsigned add_models(plp_text *list, const plp_table *result, const plp_design *design) {
    const plp_name_set models = models_of(result, design);
    unsigned methods = 0;
    for (size_t i = 0; i < models.count; i++) {
        plp_design variant = *design;
        choose(&variant, plp_key_find("model"), models.items[i]);
        add_model(list, result, &variant, models.items[i]);
        methods |= 1U << plp_design_model(&variant)->method;
    }
    return methods;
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
    const plp_name_set fluids = plp_names_used(result, "fluid", design);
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
    const plp_name_set walls = plp_names_used(result, "wall", design);
    for (size_t i = 0; i < walls.count && isnan(design->wall_conductivity); i++) {
        const plp_wall *wall = NULL;
        if (plp_wall_find(walls.items[i], &wall, NULL) == PLP_SUCCESS) {
            add_source(list, "wall", walls.items[i], plp_wall_source(wall), NULL);
        }
    }
}

static bool is_prediction(const plp_table *result, const plp_case *study) {
    const plp_table_kind kind = plp_table_kind_of(result);
    return study != NULL && kind != PLP_TABLE_PLAIN && kind != PLP_TABLE_FLUID &&
           kind != PLP_TABLE_REDUCTION;
}

static bool compares_bores(const plp_table *result) {
    static const char *const keys[] = {"deviation", "diameter_1", "diameter_2", "width_1",
                                       "width_2"};
    const plp_table_kind kind = plp_table_kind_of(result);
    const bool compares = kind == PLP_TABLE_GRID || kind == PLP_TABLE_POINTS ||
                          kind == PLP_TABLE_SAMPLE || kind == PLP_TABLE_OPTIMUM ||
                          kind == PLP_TABLE_PARETO;
    for (size_t i = 0; compares && i < PLP_COUNT(keys); i++) {
        const plp_column *column = plp_plot_numbers(result, keys[i]);
        if (column != NULL && column->use == PLP_USE_INPUT) {
            return true;
        }
    }
    return false;
}

void plp_report_assumption(plp_text *page, const plp_table *result, const plp_case *study) {
    if (study == NULL || !compares_bores(result)) {
        return;
    }
    const plp_name_set names = models_of(result, plp_case_design(study));
    for (size_t i = 0; i < names.count; i++) {
        const plp_model *model = plp_model_at(plp_model_index(names.items[i]));
        if (model != NULL && model->method == PLP_ROOT_FINDING) {
            plp_html_element(
                page, "p class=\"caution\"",
                "Do not choose the deviation of the two bores from this report. A steady model "
                "assumes that the fluid circulates, which is what unequal bores bring about, so it "
                "misses their gain and may favour equal ones. Compare them with model = "
                "transient.");
            return;
        }
    }
}

void plp_report_accuracy(plp_text *page, const plp_table *result, const plp_case *study) {
    if (!is_prediction(result, study)) {
        return;
    }
    const plp_name_set names = models_of(result, plp_case_design(study));
    bool correlations = false;
    plp_text_add(page, "<div class=\"accuracy\">");
    for (size_t i = 0; i < names.count; i++) {
        plp_design variant = *plp_case_design(study);
        choose(&variant, plp_key_find("model"), names.items[i]);
        const plp_model *model = plp_design_model(&variant);
        const bool formula = model->method == PLP_FORMULA;
        if (plp_blind_error(model) != NULL && !(formula && correlations)) {
            plp_text_printf(
                page,
                "<div><b>Accuracy of the %s%s.</b> With the default constants and no calibration, ",
                formula ? "correlations" : model->name, formula ? "" : " model");
            plp_html_text(page, plp_blind_error(model));
            plp_text_add(page, "</div>\n");
        }
        correlations |= formula;
    }
    if (plp_error_legend(result) != NULL) {
        plp_html_element(page, "div", plp_error_legend(result));
    }
    plp_text_add(page, "</div>\n");
}

void plp_report_sources(plp_text *page, const plp_table *result, const plp_case *study) {
    const plp_table_kind kind = plp_table_kind_of(result);
    if (study == NULL || kind == PLP_TABLE_PLAIN || kind == PLP_TABLE_REDUCTION) {
        return;
    }
    const plp_design *design = plp_case_design(study);
    plp_text list = {0};
    const unsigned methods = kind != PLP_TABLE_FLUID ? add_models(&list, result, design) : 0;
    add_candidates(&list, plp_table_part(result, "comparison"), design);
    add_fluids(&list, result, design);
    if (methods & ~(1U << PLP_FORMULA)) {
        add_walls(&list, result, design);
    }
    plp_html_element(page, "h2", "Sources");
    plp_text_printf(page, "<div class=\"wide\"><table class=\"list\">\n%s</table></div>\n",
                    plp_text_string(&list));
    if (methods & 1U << PLP_ROOT_FINDING && !compares_bores(result)) {
        plp_html_element(
            page, "p",
            "The steady models assume that the flow circulates steadily. They do not "
            "predict start-up or oscillating flow, in which a pipe can have a "
            "higher resistance. Compare with measurements before relying on a number.");
    }
    if (methods & 1U << PLP_TIME_MARCHING) {
        plp_html_element(
            page, "p",
            "The transient model follows each slug, bubble and film in time, and uses none of the "
            "steady models' closures. "
            "Its flow is chaotic, so its results are means over time and over runs that start "
            "from different arrangements of the slugs. The same seed gives the same runs. Near a "
            "change of "
            "regime the runs differ most, and more of them narrow the standard error.");
    }
    page->failed |= list.failed;
    plp_text_free(&list);
}
