/* The pictures of a job's result. */
#ifndef PLP_PRESENT_PLOT_PLOT_H
#define PLP_PRESENT_PLOT_PLOT_H

#include "present/plot/figure.h"

/* Draws picture `index` of a result into an empty figure, or returns false past the last. Picture 0
 * is the one for plp_table_plot; the report shows them all. */
bool plp_plot_draw(plp_figure *figure, const plp_table *result, size_t index);

/* Each draws nothing if the table lacks what it needs. Grids, scatters and fronts need an output
 * with a value. `optimum` may be NULL. */
void plp_draw_grid(plp_figure *figure, const plp_table *table, const plp_table *optimum);
void plp_draw_scatter(plp_figure *figure, const plp_table *table);
void plp_draw_front(plp_figure *figure, const plp_table *table);
void plp_draw_profile(plp_figure *figure, const plp_table *profile);
/* A transient solve, or its history alone. */
void plp_draw_run(plp_figure *figure, const plp_table *result);
void plp_draw_run_details(plp_figure *figure, const plp_table *result);
void plp_draw_traces(plp_figure *figure, const plp_table *result);
void plp_draw_fluid(plp_figure *figure, const plp_table *table);
void plp_draw_budgets(plp_figure *figure, const plp_table *table);
void plp_draw_tolerances(plp_figure *figure, const plp_table *table);
void plp_draw_statuses(plp_figure *figure, const plp_table *table);
/* Plots the columns whose names start with `prefix`: "" or "left_out_". */
void plp_draw_parity(plp_figure *figure, const plp_table *table, const char *prefix);

#endif
