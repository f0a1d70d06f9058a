/* The top of the report, and the explanation of its statuses and warnings. */
#include "present/plot/data.h"
#include "present/report/report.h"

#include <math.h>
#include <string.h>

enum { MOST_FIGURES = 12, MOST_MESSAGES = 5 };

static void add_figure(plp_text *page, const char *name, const char *value) {
    plp_text_add(page, "<div>");
    plp_html_element(page, "dt", name);
    plp_html_element(page, "dd", value);
    plp_text_add(page, "</div>");
}

static bool is_headline(const plp_table *table, const plp_column *column, bool undecided) {
    static const char *const names[] = {"resistance", "mass_flow",         "regime",
                                        "max_power",  "startup_power",     "hot_spot_temperature",
                                        "plate_gain", "circulation_power", "max_power_limit"};
    for (size_t i = 0; i < PLP_COUNT(names); i++) {
        if (strcmp(column->name, names[i]) == 0) {
            return true;
        }
    }
    if (plp_table_kind_of(table) == PLP_TABLE_SOLVE) {
        return strcmp(column->name, "evaporator_temperature") == 0 ||
               strcmp(column->name, "peak_temperature") == 0 ||
               strcmp(column->name, "power") == 0 ||
               (column->dimension == PLP_TEMPERATURE &&
                strncmp(column->name, "heater_", strlen("heater_")) == 0);
    }
    const bool to_build =
        column->dimension == PLP_LENGTH && column->use == PLP_USE_MAIN && !undecided;
    return column->use == PLP_USE_INPUT || column->use == PLP_USE_OBJECTIVE || to_build;
}

/* Leaves out equal_legs where the summary has explained it already. */
static void add_warnings(plp_text *page, const plp_table *table, size_t row) {
    bool any = false;
    for (plp_warning warning = 0; warning < PLP_WARNINGS; warning++) {
        if (plp_plot_warns(table, row, warning) &&
            !(warning == PLP_WARN_EQUAL_LEGS && plp_plot_favours_equal_legs(table, row))) {
            plp_text_printf(page, "%s<div><b>%s</b>: ", any ? "" : "<div class=\"caution\">",
                            plp_warning_name(warning));
            plp_html_text(page, plp_warning_help(warning));
            plp_text_add(page, "</div>\n");
            any = true;
        }
    }
    plp_text_add(page, any ? "</div>\n" : "");
}

static void add_design(plp_text *page, const plp_table *table, size_t row) {
    plp_text_add(page, "<dl class=\"figures\">");
    const plp_column *column = NULL;
    const bool undecided = plp_plot_favours_equal_legs(table, row);
    size_t shown = 0;
    for (size_t i = 0; (column = plp_table_column(table, i)) != NULL; i++) {
        const bool empty =
            column->texts != NULL ? column->texts[row][0] == '\0' : isnan(column->numbers[row]);
        const bool room = column->use != PLP_USE_INPUT || shown < MOST_FIGURES;
        if (!empty && room && !plp_column_is_folded(column) &&
            is_headline(table, column, undecided)) {
            const bool open = undecided && strcmp(column->name, "deviation") == 0;
            add_figure(page, plp_label_words(column->name, true).text,
                       open                    ? "not decided"
                       : column->texts != NULL ? column->texts[row]
                                               : plp_label_value(column, row).text);
            shown++;
        }
    }
    plp_text_add(page, "</dl>\n");
    add_warnings(page, table, row);
}

static void add_best(plp_text *page, const plp_table *table, const plp_column *output) {
    plp_html_element(page, "h3",
                     plp_label_of("The design with the %s", plp_plot_best_name(output).text).text);
    add_design(page, table, plp_plot_best_row(output, plp_table_rows(table)));
}

static void add_range(plp_text *page, const plp_table *table, const plp_column *output) {
    plp_axis range = plp_axis_new(output->style, output->name, output->dimension);
    const plp_column *warnings = plp_plot_texts(table, "warnings");
    size_t doubtful = PLP_NO_ROW;
    for (size_t row = 0; row < plp_table_rows(table); row++) {
        if (plp_plot_applies(table, row)) {
            plp_axis_include(&range, output->numbers[row]);
            doubtful = warnings != NULL && warnings->texts[row][0] != '\0' ? row : doubtful;
        }
    }
    if (range.low > range.high) {
        plp_html_element(
            page, "p class=\"caution\"",
            "None of the correlations that give a result is meant for this kind of pipe.");
        return;
    }
    plp_html_element(page, "h3", "From the correlations that are meant for this kind of pipe");
    plp_text_add(page, "<dl class=\"figures\">");
    add_figure(page, plp_label_words(output->name, true).text,
               plp_label_range(output->style, output->dimension, range.low, range.high).text);
    plp_text_add(page, "</dl>\n");
    if (doubtful != PLP_NO_ROW) {
        add_warnings(page, table, doubtful);
    }
}

static const char *const summaries[] = {"parameters", "summary", "percentiles"};

bool plp_report_is_summary(const char *part_name) {
    for (size_t i = 0; i < PLP_COUNT(summaries); i++) {
        if (strcmp(part_name, summaries[i]) == 0) {
            return true;
        }
    }
    return false;
}

static void add_findings(plp_text *page, const plp_table *result) {
    const plp_table_kind kind = plp_table_kind_of(result);
    const size_t rows = plp_table_rows(result);
    const plp_column *outputs[PLP_PLOT_OUTPUTS];
    const size_t count = plp_plot_outputs(result, outputs);
    if (kind == PLP_TABLE_VALIDATION || kind == PLP_TABLE_CALIBRATION ||
        kind == PLP_TABLE_TOLERANCE) {
        return;
    }
    if ((rows == 1 && kind != PLP_TABLE_CORRELATION) || kind == PLP_TABLE_OPTIMUM) {
        add_design(page, result, 0);
    } else if (kind == PLP_TABLE_PARETO) {
        plp_html_element(page, "h3", "One end of the front");
        add_design(page, result, 0);
        plp_html_element(page, "h3", "The other end");
        add_design(page, result, rows - 1);
    } else {
        /* Circulation is a means, not an end. */
        for (size_t i = 0; i < count && (i == 0 || strcmp(outputs[i]->name, "circulation") != 0);
             i++) {
            (kind == PLP_TABLE_CORRELATION ? add_range : add_best)(page, result, outputs[i]);
        }
    }
}

/* The transient model finds its limits even if the pipe fails at the case's own power. */
static bool has_limit(const plp_table *result) {
    static const char *const limits[] = {"max_power", "startup_power", "circulation_power"};
    for (size_t i = 0; i < PLP_COUNT(limits); i++) {
        const double *limit = plp_table_numbers(result, limits[i]);
        if (limit != NULL && isfinite(limit[0])) {
            return true;
        }
    }
    return false;
}

void plp_report_summary(plp_text *page, const plp_table *result, const plp_case *study) {
    const plp_column *statuses = plp_plot_texts(result, "status");
    const plp_column *messages = plp_plot_texts(result, "message");
    if (statuses == NULL) {
        return;
    }
    const size_t rows = plp_table_rows(result);
    size_t counts[PLP_STATUSES];
    plp_plot_count_statuses(result, counts);
    plp_html_element(page, "h2", "Summary");
    if (counts[PLP_OK] == 0) {
        plp_text_printf(page, "<p class=\"caution\">%s ",
                        rows == 1 ? "No solution was found."
                                  : "No solution was found for any design.");
        if (messages != NULL && rows == 1) {
            plp_text_printf(page, "<b>%s</b>: ", plp_status_name(plp_plot_status(statuses, 0)));
            plp_html_text(page, messages->texts[0]);
        }
        plp_text_add(page, "</p>\n");
    } else if (counts[PLP_OK] < rows) {
        plp_text_printf(page, "<p>%zu of the %zu rows have a solution.</p>\n", counts[PLP_OK],
                        rows);
    } else if (rows > 1) {
        plp_text_printf(page, "<p>All %zu rows have a solution.</p>\n", rows);
    }
    if (counts[PLP_OK] > 0) {
        plp_report_assumption(page, result, study);
        add_findings(page, result);
    } else if (rows == 1 && has_limit(result)) {
        add_design(page, result, 0);
    }
    plp_report_accuracy(page, result, study);
    for (size_t i = 0; i < PLP_COUNT(summaries); i++) {
        plp_html_part(page, plp_table_part(result, summaries[i]));
    }
}

static void add_caution(plp_text *page, const char *name, size_t count, const char *meaning) {
    const plp_label rows = plp_label_of("%zu %s", count, count == 1 ? "row" : "rows");
    plp_html_row(page, name, (const char *const[]){rows.text, meaning}, 2);
}

/* One status can have several causes, and a bad row's message says what to mend. */
static void add_status(plp_text *page, const plp_table *result, plp_status status) {
    const plp_column *statuses = plp_plot_texts(result, "status");
    const plp_column *messages = plp_plot_texts(result, "message");
    const char *distinct[MOST_MESSAGES + 1] = {[MOST_MESSAGES] = "Other causes; see the CSV."};
    size_t counts[MOST_MESSAGES + 1] = {0};
    for (size_t row = 0; row < plp_table_rows(result); row++) {
        if (plp_plot_status(statuses, row) == status) {
            const char *message = messages != NULL ? messages->texts[row] : "";
            size_t i = 0;
            while (i < MOST_MESSAGES && counts[i] > 0 && strcmp(distinct[i], message) != 0) {
                i++;
            }
            distinct[i] = i < MOST_MESSAGES ? message : distinct[i];
            counts[i]++;
        }
    }
    for (size_t i = 0; i <= MOST_MESSAGES && counts[i] > 0; i++) {
        add_caution(page, plp_status_name(status), counts[i], distinct[i]);
    }
}

void plp_report_cautions(plp_text *page, const plp_table *result) {
    const size_t rows = plp_table_rows(result);
    size_t counts[PLP_STATUSES];
    plp_plot_count_statuses(result, counts);
    plp_text entries = {0};
    for (int status = PLP_OK + 1; status < PLP_STATUSES; status++) {
        if (counts[status] > 0) {
            add_status(&entries, result, (plp_status)status);
        }
    }
    for (int warning = 0; warning < PLP_WARNINGS; warning++) {
        size_t count = 0;
        for (size_t row = 0; row < rows; row++) {
            count += plp_plot_warns(result, row, (plp_warning)warning);
        }
        if (count > 0) {
            add_caution(&entries, plp_warning_name((plp_warning)warning), count,
                        plp_warning_help((plp_warning)warning));
        }
    }
    if (entries.length > 0 && rows > 1) { /* the summary has those of a single row */
        plp_html_element(page, "h2",
                         counts[PLP_OK] < rows ? "Unsolved rows and warnings" : "Warnings");
        plp_text_printf(page, "<table class=\"list\">\n%s</table>\n", entries.data);
    }
    page->failed |= entries.failed;
    plp_text_free(&entries);
}
