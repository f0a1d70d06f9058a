#include "jobs/solve/range.h"

#include "io/case/case.h"
#include "jobs/batch.h"
#include "jobs/options.h"
#include "jobs/sobol.h"
#include "jobs/statistics.h"
#include "models/model.h"
#include "models/transient/guesses.h"
#include "models/transient/nucleation.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_DRAWS = 32, FEWEST_DRAWS = 8, MOST_DRAWS = 4096 };

/* Each is drawn evenly in its logarithm. docs/transient.md gives the reasons for the bounds. Those
 * of nucleation_radius are multiples of the automatic one. */
static const struct {
    const char *key;
    double low, high;
} unknowns[] = {{"gas_pressure", 1, 1e4},
                {"nucleation_radius", 0.25, 4},
                {"boiling_factor", 0.5, 2},
                {"condensation_factor", 0.5, 2},
                {"friction_factor", 0.5, 2}};

struct plp_draws {
    const plp_design *design;
    size_t count;
    bool drawn[PLP_COUNT(unknowns)];
    double site_radius;
    plp_sobol sobol;
    const plp_result *nominal;
    plp_result *results;
    double *values; /* room for twice the count */
};

plp_code plp_draws_open(const plp_case *study, const plp_design *design, plp_draws **draws,
                        plp_error *error) {
    *draws = NULL;
    if (!plp_case_switch(study, "solve", "range")) {
        return PLP_SUCCESS;
    }
    if (!plp_design_model(design)->noisy) {
        return PLP_REFUSE(error,
                          "range: only the transient model knows gas, sites and wetting. Add "
                          "--set model=transient, or use sweep --tolerance");
    }
    uint64_t count = 0;
    PLP_TRY(plp_job_budget(study, "solve", &count, error));
    count = count > 0 ? count : DEFAULT_DRAWS;
    if (count < FEWEST_DRAWS || count > MOST_DRAWS) {
        return PLP_REFUSE(error, "budget: a range takes %d to %d draws; leave it out for %d",
                          FEWEST_DRAWS, MOST_DRAWS, DEFAULT_DRAWS);
    }
    plp_draws *opened = *draws = calloc(1, sizeof *opened);
    if (opened == NULL || (opened->values = calloc(2 * count, sizeof(double))) == NULL) {
        return PLP_NO_MEMORY(error);
    }
    opened->design = design;
    opened->count = count;
    for (size_t i = 0; i < PLP_COUNT(unknowns); i++) {
        opened->drawn[i] = !plp_case_chooses(study, plp_key_find(unknowns[i].key));
    }
    plp_sobol_seed(&opened->sobol, design->seed + 1);
    return PLP_SUCCESS;
}

void plp_draws_close(plp_draws *draws) {
    if (draws != NULL) {
        free(draws->results);
        free(draws->values);
        free(draws);
    }
}

static double between(const plp_draws *draws, size_t index, size_t axis, double low, double high) {
    return low * pow(high / low, plp_sobol_at(&draws->sobol, (uint32_t)index, axis));
}

static plp_design draw_keys(const void *context, size_t index) {
    const plp_draws *draws = context;
    plp_design design = *draws->design;
    design.runs = 1;
    for (size_t i = 0; i < PLP_COUNT(unknowns); i++) {
        const plp_key *key = plp_key_find(unknowns[i].key);
        const bool sites = key->offset == offsetof(plp_design, nucleation_radius);
        const double value = between(draws, index, i, unknowns[i].low, unknowns[i].high) *
                             (sites ? draws->site_radius : 1);
        if (draws->drawn[i]) {
            plp_design_set(&design, key,
                           (plp_value){.number = plp_clamp(value, key->minimum, key->maximum)});
        }
    }
    return design;
}

static void solve_with_guesses(const void *context, plp_solver *solver, size_t index,
                               const plp_design *keys, plp_result *result) {
    plp_guesses guesses = plp_default_guesses();
    for (size_t i = 0; plp_guess_at(i) != NULL; i++) {
        const plp_guess *guess = plp_guess_at(i);
        *plp_guess_in(&guesses, guess) =
            between(context, index, PLP_COUNT(unknowns) + i, guess->low, guess->high);
    }
    guesses.site_exponent = round(guesses.site_exponent);
    plp_design design = *keys;
    design.guesses = &guesses;
    plp_solver_solve(solver, &design, false, result, NULL);
}

plp_code plp_draws_solve(plp_draws *draws, plp_parallel *parallel, const plp_result *nominal,
                         plp_error *error) {
    const plp_design *design = draws->design;
    const plp_fluid *fluid = design->fluid;
    const double sink =
        plp_clamp(design->sink_temperature, fluid->min_temperature, fluid->max_temperature);
    draws->nominal = nominal;
    draws->site_radius =
        nominal->status == PLP_OK ? nominal->site_radius : plp_site_radius(design, sink);
    plp_ledger ledger = {parallel, design->seed, draws->count, 0, 0, 0};
    const plp_batch batch = {draws->count, 1, draws, draw_keys, solve_with_guesses};
    PLP_TRY(plp_batch_solve(&ledger, &batch, &draws->results, error));
    for (size_t i = 0; i < draws->count; i++) {
        if (draws->results[i].reason == PLP_REASON_NO_MEMORY) {
            return PLP_NO_MEMORY(error);
        }
    }
    return PLP_SUCCESS;
}

static bool is_flow(const plp_output *output) {
    return output->dimension == PLP_MASS_FLOW || output->dimension == PLP_SPEED;
}

static bool has_range(const plp_output *output, unsigned scope) {
    return plp_output_in_scope(output, scope) && output->level != PLP_OUTPUT_DETAIL &&
           strstr(output->name, "_error") == NULL &&
           (output->dimension == PLP_RESISTANCE || output->dimension == PLP_TEMPERATURE ||
            is_flow(output));
}

/* A pipe that fails has no flow, and is hotter than any that works. The range holds the result
 * itself, which has no gas and so may be better than nine draws in ten. */
static void add_range(plp_draws *draws, const plp_output *output, plp_table *table) {
    static const struct {
        const char *suffix;
        double (*outer)(double, double);
    } ends[] = {{"low", fmin}, {"high", fmax}};
    /* One more draw falls below the k-th of n with the chance k / (n + 1). */
    const double count = (double)draws->count;
    const double percent = 100 * fmax(0.1 * (count + 1) - 1, 0) / (count - 1);
    const double failed = is_flow(output) ? 0 : INFINITY;
    for (size_t i = 0; i < draws->count; i++) {
        const plp_result *result = &draws->results[i];
        draws->values[i] = result->status == PLP_OK ? plp_result_get(result, output) : failed;
    }
    double *sorted = draws->values + draws->count;
    const bool given = plp_sort_values(draws->values, draws->count, sorted) == draws->count;
    for (size_t i = 0; i < PLP_COUNT(ends); i++) {
        char name[64];
        plp_format(name, sizeof name, "%s_%s", output->name, ends[i].suffix);
        const size_t column = plp_table_number_column(
            table, name, output->dimension,
            output->level == PLP_OUTPUT_MAIN ? PLP_USE_MAIN : PLP_USE_DETAIL);
        const double value =
            given ? plp_percentile(sorted, draws->count, i == 0 ? percent : 100 - percent) : NAN;
        plp_table_set_number(
            table, column, 0,
            isfinite(value) ? ends[i].outer(value, plp_result_get(draws->nominal, output)) : NAN);
    }
}

static void add_notes(const plp_draws *draws, plp_table *table) {
    plp_text names = {0};
    for (size_t i = 0; i < PLP_COUNT(unknowns); i++) {
        plp_text_printf(&names, draws->drawn[i] ? "%s, " : "%.0s", unknowns[i].key);
    }
    plp_table_add_note(table,
                       "_low and _high are the 10 and 90 %% points of %zu draws of %s%sthe model's "
                       "guessed constants. Set or fit a key to hold it.",
                       draws->count, plp_text_string(&names),
                       isnan(draws->design->contact_angle) ? "contact_angle and " : "");
    plp_text_free(&names);
    size_t failed = 0;
    for (size_t i = 0; i < draws->count; i++) {
        failed += draws->results[i].status != PLP_OK;
    }
    if (failed > 0) {
        plp_table_add_note(
            table,
            "The pipe failed in %zu of the %zu draws. They count as the hottest, and "
            "an end of a range that falls among them is empty.",
            failed, draws->count);
    }
}

void plp_draws_tabulate(plp_draws *draws, plp_table *table) {
    const unsigned scope = plp_design_scope(draws->design);
    for (size_t i = 0; plp_output_at(i) != NULL; i++) {
        if (has_range(plp_output_at(i), scope)) {
            add_range(draws, plp_output_at(i), table);
        }
    }
    add_notes(draws, table);
}
