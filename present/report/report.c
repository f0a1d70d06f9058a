/* One self-contained page: the summary first, then the evidence, then how to get it again. */
#include "present/report/report.h"

#include "io/case/case.h"
#include "io/text/file.h"
#include "present/plot/data.h"
#include "present/plot/plot.h"

static const char *title_of(plp_table_kind kind) {
    static const char *const titles[] = {
        [PLP_TABLE_PLAIN] = "Table",
        [PLP_TABLE_SOLVE] = "Pulsating heat pipe: one operating point",
        [PLP_TABLE_GRID] = "Pulsating heat pipe: parameter sweep",
        [PLP_TABLE_POINTS] = "Pulsating heat pipe: list of designs",
        [PLP_TABLE_SAMPLE] = "Pulsating heat pipe: sampled designs",
        [PLP_TABLE_TOLERANCE] = "Pulsating heat pipe: tolerance study",
        [PLP_TABLE_OPTIMUM] = "Pulsating heat pipe: best design",
        [PLP_TABLE_PARETO] = "Pulsating heat pipe: trade-off between two objectives",
        [PLP_TABLE_VALIDATION] = "Pulsating heat pipe: predictions against measurements",
        [PLP_TABLE_CALIBRATION] = "Pulsating heat pipe: calibration to measurements",
        [PLP_TABLE_CORRELATION] = "Pulsating heat pipe: empirical correlations",
        [PLP_TABLE_FLUID] = "Saturation properties",
        [PLP_TABLE_REDUCTION] = "Pulsating heat pipe: steady points from a log"};
    return titles[kind];
}

static void add_notes(plp_text *page, const plp_table *result) {
    plp_text_add(page, "<ul>\n");
    for (size_t i = 0; plp_table_note(result, i) != NULL; i++) {
        if (!plp_table_note_is_caution(result, i)) {
            plp_html_element(page, "li", plp_table_note(result, i));
        }
    }
    plp_text_add(page, "</ul>\n");
}

static plp_code add_figure(plp_text *page, plp_figure *figure, size_t number, plp_error *error) {
    plp_text svg = {0};
    const plp_code code = plp_figure_render(figure, PLP_SVG, &svg, error);
    if (code == PLP_SUCCESS) {
        plp_text_printf(page, "<figure style=\"max-width:%dpx\">",
                        (int)figure->columns * figure->panel_width);
        plp_html_element(page, "figcaption",
                         plp_label_of("Figure %zu. %s", number, figure->title.text).text);
        plp_html_picture(page, &svg, figure->title.text, plp_text_string(&figure->caption));
        plp_text_add(page, "</figure>\n");
    }
    plp_text_free(&svg);
    return code;
}

/* The page is worth having without its pictures, so a failure here is told on the page. */
static void add_figures(plp_text *page, const plp_table *result) {
    /* One unsolved design has nothing to show, except how its run went. */
    bool more = plp_table_rows(result) != 1 || plp_table_kind_of(result) == PLP_TABLE_REDUCTION ||
                plp_table_part(result, "history") != NULL ||
                plp_plot_status(plp_plot_texts(result, "status"), 0) == PLP_OK;
    size_t number = 1;
    if (plp_report_is_animated(result)) {
        plp_report_animation(page, result, number++);
    }
    for (size_t index = 0; more; index++) {
        plp_figure figure = {0};
        plp_error error;
        more = plp_plot_draw(&figure, result, index);
        if (more && add_figure(page, &figure, number++, &error) != PLP_SUCCESS) {
            plp_error_locate(&error, "The pictures are missing");
            plp_html_element(page, "p class=\"caution\"", error.message);
            more = false;
        }
        plp_figure_free(&figure);
    }
}

static void add_results(plp_text *page, const plp_table *result, bool inputs_shown) {
    plp_html_element(page, "h2", "Results");
    bool parts = false;
    for (size_t i = 0; plp_table_part_name(result, i) != NULL; i++) {
        const plp_table *part = plp_table_part(result, plp_table_part_name(result, i));
        if (plp_table_title(part) != NULL &&
            !plp_report_is_summary(plp_table_part_name(result, i))) {
            plp_html_part(page, part);
            parts = true;
        }
    }
    const bool single = plp_table_rows(result) == 1;
    if (parts) {
        plp_html_element(page, "h3", single ? "Every output" : "Row by row");
    }
    if (single) {
        plp_html_list(page, result, !inputs_shown || plp_table_kind_of(result) != PLP_TABLE_SOLVE);
    } else {
        plp_html_table(page, result);
    }
}

static void add_reproduction(plp_text *page, const plp_case *study, const char *command) {
    plp_html_element(page, "h2", "To reproduce");
    plp_html_element(page, "p",
                     plp_label_of("Made with pulseloop %s%s", plp_version(),
                                  command != NULL ? ", by this command:" : ".")
                         .text);
    if (command != NULL) {
        plp_html_element(page, "pre", command);
    }
    if (study != NULL) {
        plp_text text = {0};
        plp_case_text(study, &text);
        plp_html_element(page, "p", "The case as it stood after the run, to save as an INI file:");
        plp_html_element(page, "pre", plp_text_string(&text));
        page->failed |= text.failed;
        plp_text_free(&text);
    }
}

plp_code plp_table_report(const plp_table *result, const plp_case *study, const char *command,
                          const char *path, plp_error *error) {
    if (result == NULL || path == NULL) {
        return PLP_REFUSE(error, "a report needs a result and a path");
    }
    PLP_TRY(plp_table_spare_inputs(result, path, error));
    const char *title = title_of(plp_table_kind_of(result));
    plp_text page = {0};
    plp_text digest = {0};
    if (plp_report_is_animated(result)) {
        plp_report_script_digest(&digest);
    }
    plp_html_begin(&page, title, digest.data);
    page.failed |= digest.failed;
    plp_text_free(&digest);
    plp_html_element(&page, "h1", title);
    plp_html_element(&page, "p class=\"aside\"", plp_label_of("pulseloop %s", plp_version()).text);
    if (plp_table_kind_of(result) == PLP_TABLE_REDUCTION) { /* no design, and no model */
        add_notes(&page, result);
        add_figures(&page, result);
        add_results(&page, result, false);
    } else {
        plp_report_summary(&page, result, study);
        add_notes(&page, result);
        add_figures(&page, result);
        plp_report_cautions(&page, result);
        plp_report_inputs(&page, result, study);
        add_results(&page, result, study != NULL);
        plp_report_sources(&page, result, study);
    }
    add_reproduction(&page, study, command);
    plp_html_end(&page);
    const plp_code code =
        page.failed ? PLP_NO_MEMORY(error) : plp_file_replace(path, page.data, page.length, error);
    plp_text_free(&page);
    return code;
}
