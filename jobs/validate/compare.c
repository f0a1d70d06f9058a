/* Ranks models, closures, presets and correlations on the same measurements. */
#include "jobs/validate/tables.h"

#include "base/text.h"
#include "io/case/case.h"
#include "models/correlations/evaluate.h"
#include "models/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MODEL, PRESET, BOILING, CONDENSATION, FRICTION, VOID, CHOICES };
static const char *const choice_keys[CHOICES] = {"model",        "preset",   "boiling",
                                                 "condensation", "friction", "void"};

/* A contender is a value of each choice. Index 0 of a choice is its default; for a closure, index 1
 * is that default by name. */
typedef struct contender {
    int choices[CHOICES];
    bool as_given; /* leaves the rows' own choices alone */
    const char *kind;
    size_t order;
    plp_score score;
    double charged; /* the mean error that it is ranked by */
} contender;

typedef struct ranking {
    plp_data *data;
    const plp_key *keys[CHOICES];
    contender *contenders;
    size_t count;
    const contender *current;
    const plp_result *given;           /* of the rows as they stand */
    plp_result *kept[PLP_MOST_MODELS]; /* of each costly model, from one quantity to the next */
    bool costly_wanted;
    plp_result *results; /* of the current contender */
    double *worst;       /* for each row, the largest error of a contender that solved it */
    bool *missed;        /* [contender][row] */
} ranking;

/* Only counts while there is no list yet. */
static void enter(ranking *job, contender entry) {
    if (job->contenders != NULL) {
        entry.order = job->count;
        job->contenders[job->count] = entry;
    }
    job->count++;
}

static bool has_choice(const ranking *job, int choice, int index) {
    return job->keys[choice]->choice(index) != NULL;
}

/* Steps through every set of closures like an odometer, past the names of the defaults. */
static bool next_closures(const ranking *job, contender *entry) {
    for (int choice = BOILING; choice < CHOICES; choice++) {
        entry->choices[choice] += entry->choices[choice] == 0 ? 2 : 1;
        if (has_choice(job, choice, entry->choices[choice])) {
            return true;
        }
        entry->choices[choice] = 0;
    }
    return false;
}

static bool is_plain_model(const plp_design *design) {
    return design->preset == 0 && design->boiling == 0 && design->condensation == 0 &&
           design->friction == 0 && design->void_fraction == 0;
}

static void enter_all(ranking *job) {
    job->count = 0;
    const plp_measurement *rows = job->data->rows;
    bool plain = true;
    for (size_t row = 0; row < job->data->count; row++) {
        plain = plain && is_plain_model(&rows[row].design) &&
                rows[row].design.model == rows[0].design.model;
    }
    if (!plain) {
        enter(job, (contender){.as_given = true, .kind = "case"});
    }
    for (int i = 0; has_choice(job, MODEL, i); i++) {
        const char *kind = plp_model_at(i)->method == PLP_FORMULA ? "correlation" : "model";
        if (!plp_model_at(i)->costly || job->costly_wanted ||
            (plain && i == rows[0].design.model)) {
            enter(job, (contender){.choices[MODEL] = i, .kind = kind});
        }
    }
    for (int i = 1; has_choice(job, PRESET, i); i++) {
        enter(job, (contender){.choices[PRESET] = i, .kind = "preset"});
    }
    for (contender entry = {0}; next_closures(job, &entry);) {
        int changed = 0;
        for (int choice = BOILING; choice < CHOICES; choice++) {
            changed += entry.choices[choice] != 0;
        }
        entry.kind = changed == 1 ? "closure" : "combination";
        enter(job, entry);
    }
}

static void solve_row(const void *context, plp_solver *solver, size_t row) {
    const ranking *job = context;
    if (job->data->rows[row].first_alike != row) {
        return;
    }
    plp_design design = job->data->rows[row].design;
    for (int choice = 0; !job->current->as_given && choice < CHOICES; choice++) {
        plp_design_set(&design, job->keys[choice],
                       (plp_value){.choice = job->current->choices[choice]});
    }
    const plp_correlation *correlation = plp_design_model(&design)->correlation;
    if (correlation != NULL && job->data->rows[row].problem == NULL && !job->current->as_given &&
        !plp_correlation_applies(correlation, &design)) {
        plp_result_clear(&job->results[row], PLP_OUT_OF_RANGE, "");
    } else if (plp_design_model(&design)->costly &&
               plp_same_design(&design, &job->data->rows[row].design)) {
        job->results[row] = job->given[row];
    } else {
        plp_data_solve(job->data, solver, row, &design, &job->results[row]);
    }
}

static plp_code predict(ranking *job, plp_error *error) {
    const int model = job->current->choices[MODEL];
    const size_t size = job->data->count * sizeof *job->results;
    if (job->kept[model] != NULL) {
        memcpy(job->results, job->kept[model], size);
        return PLP_SUCCESS;
    }
    const bool costly = plp_model_at(model)->costly;
    PLP_TRY((costly ? plp_data_count_each : plp_data_each)(job->data, solve_row, job, error));
    plp_data_share(job->data, job->results);
    if (costly) {
        job->kept[model] = malloc(size);
        if (job->kept[model] == NULL) {
            return PLP_NO_MEMORY(error);
        }
        memcpy(job->kept[model], job->results, size);
    }
    return PLP_SUCCESS;
}

static plp_code try_all(ranking *job, const plp_quantity *quantity, plp_error *error) {
    plp_data *data = job->data;
    for (size_t row = 0; row < data->count; row++) {
        job->worst[row] = NAN;
    }
    for (size_t i = 0; i < job->count; i++, data->done++) {
        job->current = &job->contenders[i];
        PLP_TRY(predict(job, error));
        job->contenders[i].score = plp_score_all(data, quantity, job->results);
        for (size_t row = 0; row < data->count; row++) {
            const double size = fabs(plp_data_error(data, quantity, row, &job->results[row]));
            job->missed[i * data->count + row] = isnan(size);
            job->worst[row] = fmax(job->worst[row], size);
        }
    }
    return PLP_SUCCESS;
}

/* A miss costs what the worst answer to that row cost, and at least 100 %, so that no contender
 * gains by it. A row that nobody solves tells the contenders apart no more than an absent one. */
static void charge_misses(ranking *job) {
    const size_t rows = job->data->count;
    for (size_t i = 0; i < job->count; i++) {
        double sum = job->contenders[i].score.absolute_sum;
        size_t solvable = 0;
        for (size_t row = 0; row < rows; row++) {
            if (!isnan(job->worst[row])) {
                solvable++;
                sum += job->missed[i * rows + row] ? fmax(1, job->worst[row]) : 0;
            }
        }
        job->contenders[i].charged = solvable > 0 ? sum / (double)solvable : NAN;
    }
}

static int by_rank(const void *left, const void *right) {
    const contender *a = left;
    const contender *b = right;
    if (islessgreater(a->charged, b->charged)) {
        return a->charged < b->charged ? -1 : 1;
    }
    if (a->score.solved != b->score.solved) {
        return a->score.solved > b->score.solved ? -1 : 1;
    }
    return (a->order > b->order) - (a->order < b->order);
}

enum { QUANTITY, SETTINGS, KIND, CHARGED, SCORE };

static plp_table *new_ranking(const plp_data *data) {
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 0);
    plp_table_text_column(part, "quantity", PLP_USE_MAIN);
    plp_table_text_column(part, "settings", PLP_USE_MAIN);
    plp_table_text_column(part, "kind", PLP_USE_DETAIL);
    plp_table_number_column(part, "score", PLP_PERCENT, PLP_USE_MAIN);
    plp_score_columns(part, data);
    return part;
}

static void write_contender(const ranking *job, const plp_quantity *quantity,
                            const contender *entry, plp_table *part) {
    plp_text settings = {0};
    for (int choice = 0; choice < CHOICES; choice++) {
        if (entry->choices[choice] != 0) {
            plp_text_printf(&settings, "%s%s=%s", settings.length > 0 ? " " : "",
                            choice_keys[choice], job->keys[choice]->choice(entry->choices[choice]));
        }
    }
    if (settings.length == 0) {
        plp_text_add(&settings, entry->as_given ? "as given" : "model=resolved");
    }
    const size_t row = plp_table_rows(part);
    plp_table_resize(part, row + 1);
    plp_table_set_text(part, QUANTITY, row, quantity->output->name);
    plp_table_set_text(part, SETTINGS, row, plp_text_string(&settings));
    plp_table_set_text(part, KIND, row, entry->kind);
    plp_table_set_number(part, CHARGED, row, entry->charged);
    plp_score_write(part, SCORE, row, &entry->score);
    plp_text_free(&settings);
}

static void note_tie(const ranking *job, const plp_quantity *quantity) {
    const contender *best = job->contenders;
    const double scatter = hypot(fmax(plp_score_scatter(&best[0].score), 0),
                                 fmax(plp_score_scatter(&best[1].score), 0));
    if (best[1].charged - best[0].charged < 2 * scatter) {
        plp_table_add_note(job->data->table,
                           "For %s, the two best candidates differ by less than twice the standard "
                           "error of the runs' scatter, so either may be the better.",
                           quantity->output->name);
    }
}

static bool is_ranked(const plp_data *data, const plp_quantity *quantity) {
    return !quantity->in_resistance && plp_data_scores(data, quantity);
}

static void note_costly(const ranking *job) {
    for (int model = 0; plp_model_at(model) != NULL; model++) {
        if (plp_model_at(model)->costly && job->kept[model] == NULL) {
            plp_table_add_note(
                job->data->table,
                "model=%s takes seconds a row, and is ranked only with --compare-costly.",
                plp_model_at(model)->name);
        }
    }
}

/* People see the best of the combinations; the rest would bury the table. */
static void write_ranking(ranking *job, const plp_quantity *quantity, plp_table *comparison,
                          plp_table *combinations) {
    qsort(job->contenders, job->count, sizeof(contender), by_rank);
    note_tie(job, quantity);
    bool combination_shown = false;
    for (size_t i = 0; i < job->count; i++) {
        const contender *entry = &job->contenders[i];
        const bool combination = strcmp(entry->kind, "combination") == 0;
        if (combination) {
            write_contender(job, quantity, entry, combinations);
        }
        const bool idle = strcmp(entry->kind, "correlation") == 0 && entry->score.solved == 0;
        if (!idle && !(combination && combination_shown)) {
            write_contender(job, quantity, entry, comparison);
        }
        combination_shown = combination_shown || combination;
    }
}

static plp_code rank(ranking *job, plp_table *comparison, plp_table *combinations,
                     plp_error *error) {
    plp_data *data = job->data;
    for (size_t i = 0; i < data->quantity_count; i++) {
        data->total += is_ranked(data, &data->quantities[i]) ? job->count : 0;
    }
    for (size_t i = 0; i < data->quantity_count; i++) {
        if (is_ranked(data, &data->quantities[i])) {
            enter_all(job);
            PLP_TRY(try_all(job, &data->quantities[i], error));
            charge_misses(job);
            write_ranking(job, &data->quantities[i], comparison, combinations);
        }
    }
    plp_table_add_note(
        data->table, "In the comparison, score is the mean absolute error with each unsolved row "
                     "charged the worst error that any candidate made there, and at least 100 %%.");
    plp_table_add_note(data->table,
                       "The best of %zu candidates was chosen on these rows, so expect a larger "
                       "error from it on others.",
                       job->count);
    note_costly(job);
    const plp_design *design = plp_case_design(data->study);
    if (design->boiling_factor != 1 || design->condensation_factor != 1 ||
        design->friction_factor != 1) {
        plp_table_add_note(data->table, "The case's factors apply to every loop model compared, "
                                        "which favours the one that they were fitted with.");
    }
    return PLP_SUCCESS;
}

plp_code plp_add_comparison(plp_data *data, const plp_result *given, plp_error *error) {
    ranking job = {.data = data,
                   .given = given,
                   .costly_wanted = plp_case_switch(data->study, data->job, "compare_costly")};
    for (int choice = 0; choice < CHOICES; choice++) {
        job.keys[choice] = plp_key_find(choice_keys[choice]);
    }
    enter_all(&job);
    job.contenders = malloc(job.count * sizeof *job.contenders);
    job.results = malloc(data->count * sizeof *job.results);
    job.worst = malloc(data->count * sizeof *job.worst);
    job.missed = malloc(job.count * data->count * sizeof *job.missed);
    plp_table *comparison = new_ranking(data);
    plp_table *combinations = new_ranking(data);
    const plp_code code = job.contenders && job.results && job.worst && job.missed
                              ? rank(&job, comparison, combinations, error)
                              : PLP_NO_MEMORY(error);
    plp_table_add_part(data->table, "comparison", "Candidates, best first", comparison);
    plp_table_add_part(data->table, "combinations", NULL, combinations);
    for (size_t i = 0; i < PLP_COUNT(job.kept); i++) {
        free(job.kept[i]);
    }
    free(job.contenders);
    free(job.results);
    free(job.worst);
    free(job.missed);
    return code;
}
