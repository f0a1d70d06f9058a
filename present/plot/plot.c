/* Chooses the picture for a table. */
#include "present/plot/plot.h"

#include "base/names.h"
#include "io/text/file.h"
#include "present/plot/transient/run.h"

#include <string.h>

static bool has_results(const plp_table *table) {
    const plp_column *outputs[PLP_PLOT_OUTPUTS];
    size_t counts[PLP_STATUSES];
    if (table == NULL) {
        return false;
    }
    plp_plot_count_statuses(table, counts);
    return counts[PLP_OK] > 0 &&
           (plp_plot_outputs(table, outputs) > 0 ||
            (plp_table_kind_of(table) == PLP_TABLE_GRID && plp_plot_regimes(table) != NULL));
}

/* The best design for each fluid, number of turns or other listed value. */
static void draw_choices(plp_figure *figure, const plp_table *result) {
    const plp_table *choices = plp_table_part(result, "choices");
    if (has_results(choices)) {
        plp_draw_scatter(figure, choices);
        figure->title = plp_label_of("The best that each listed value reaches");
    }
}

static void draw_first(plp_figure *figure, const plp_table *result) {
    const plp_table *map = plp_table_part(result, "map");
    switch (plp_table_kind_of(result)) {
    case PLP_TABLE_GRID:
    case PLP_TABLE_CORRELATION:
        plp_draw_grid(figure, result, NULL);
        break;
    case PLP_TABLE_TOLERANCE:
        plp_draw_tolerances(figure, result);
        break;
    case PLP_TABLE_OPTIMUM:
        if (has_results(map)) {
            plp_draw_grid(figure, map, result);
        } else {
            draw_choices(figure, result);
        }
        break;
    case PLP_TABLE_PARETO:
        plp_draw_front(figure, result);
        break;
    case PLP_TABLE_VALIDATION:
    case PLP_TABLE_CALIBRATION:
        plp_draw_parity(figure, result, "");
        break;
    case PLP_TABLE_FLUID:
        plp_draw_fluid(figure, result);
        break;
    default:
        break;
    }
    if (figure->drawn == 0) {
        plp_draw_scatter(figure, result);
    }
}

static void draw_second(plp_figure *figure, const plp_table *result) {
    const plp_table_kind kind = plp_table_kind_of(result);
    if (kind == PLP_TABLE_OPTIMUM && has_results(plp_table_part(result, "map"))) {
        draw_choices(figure, result);
    } else if (kind == PLP_TABLE_TOLERANCE) {
        plp_draw_scatter(figure, result);
    } else if (kind == PLP_TABLE_CALIBRATION) {
        plp_draw_parity(figure, result, "left_out_");
    }
}

static void draw_solved_profile(plp_figure *figure, const plp_table *result) {
    plp_draw_profile(figure, plp_table_part(result, "profile"));
    if (figure->drawn > 0 && plp_history_failed(plp_table_part(result, "history"))) {
        figure->title = plp_label_of("The state along the loop when the run failed");
    }
}

/* The index-th of the pictures for which the result has the parts. A run that dried out has a
 * history too. */
static void draw_solve(plp_figure *figure, const plp_table *result, size_t index) {
    static void (*const pictures[])(plp_figure *, const plp_table *) = {
        plp_draw_run, draw_solved_profile, plp_draw_budgets, plp_draw_run_details};
    for (size_t i = 0; i < PLP_COUNT(pictures); i++) {
        pictures[i](figure, result);
        if (figure->failed || (figure->drawn > 0 && index-- == 0)) {
            return;
        }
        plp_figure_free(figure);
        *figure = (plp_figure){.style = plp_table_style(result)};
    }
}

static void draw_any(plp_figure *figure, const plp_table *result, size_t index) {
    if (plp_table_kind_of(result) == PLP_TABLE_SOLVE) {
        draw_solve(figure, result, index);
        if (figure->drawn > 0 || figure->failed) {
            return;
        }
    }
    if (plp_table_kind_of(result) == PLP_TABLE_REDUCTION) {
        if (index == 0) {
            plp_draw_traces(figure, result);
        }
    } else if (plp_table_kind_of(result) == PLP_TABLE_PLAIN) {
        if (index == 0) {
            (plp_table_find(result, "time") != NULL ? plp_draw_run : plp_draw_profile)(figure,
                                                                                       result);
        }
    } else if (plp_table_kind_of(result) != PLP_TABLE_FLUID && !has_results(result)) {
        if (index == 0) {
            plp_draw_statuses(figure, result);
        }
    } else if (index == 0) {
        draw_first(figure, result);
    } else if (index == 1) {
        draw_second(figure, result);
    }
}

bool plp_plot_draw(plp_figure *figure, const plp_table *result, size_t index) {
    figure->style = plp_table_style(result);
    draw_any(figure, result, index);
    if (figure->has_error_bars) {
        plp_figure_say(
            figure,
            "Bars on the predictions give ± the standard error from the scatter of the runs.");
    }
    return figure->drawn > 0 || figure->failed;
}

static plp_code choose_format(const char *path, plp_picture_format *format, plp_error *error) {
    static const char *const endings[] = {[PLP_SVG] = "svg", [PLP_PNG] = "png", [PLP_PDF] = "pdf"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot != NULL && i < PLP_COUNT(endings); i++) {
        if (plp_name_equal(dot + 1, endings[i])) {
            *format = (plp_picture_format)i;
            return PLP_SUCCESS;
        }
    }
    return PLP_REFUSE(error, "%s: the name of a plot must end in .svg, .png or .pdf", path);
}

plp_code plp_table_plot(const plp_table *result, const char *path, plp_error *error) {
    if (result == NULL || path == NULL) {
        return PLP_REFUSE(error, "a plot needs a result and a path");
    }
    plp_picture_format format = PLP_SVG;
    PLP_TRY(choose_format(path, &format, error));
    PLP_TRY(plp_table_spare_inputs(result, path, error));
    plp_figure figure = {0};
    plp_text picture = {0};
    plp_code code = plp_plot_draw(&figure, result, 0)
                        ? plp_figure_render(&figure, format, &picture, error)
                        : PLP_REFUSE(error, "this table has no picture; plot the result of a job, "
                                            "such as a sweep");
    if (code == PLP_SUCCESS) {
        code = plp_file_replace(path, picture.data, picture.length, error);
    } else {
        plp_error_locate(error, "%s", path);
    }
    plp_text_free(&picture);
    plp_figure_free(&figure);
    return code;
}
