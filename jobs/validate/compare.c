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

/* A candidate is a value of each choice. Index 0 of a choice is its default; for a closure, index 1
 * is that default by name. */
typedef struct candidate {
    int choices[CHOICES];
    bool as_given; /* leaves the rows' own choices alone */
    const char *kind;
    size_t order;
    plp_score score;
    double charged; /* the mean error that it is ranked by */
} candidate;

typedef struct contest {
    plp_data *data;
    const plp_key *keys[CHOICES];
    candidate *candidates;
    size_t count;
    const candidate *current;
    plp_result *results; /* of the current candidate */
    double *worst;       /* for each row, the largest error of a candidate that solved it */
    bool *missed;        /* [candidate][row] */
} contest;

/* Only counts while there is no list yet. */
static void enter(contest *game, candidate entry) {
    if (game->candidates != NULL) {
        entry.order = game->count;
        game->candidates[game->count] = entry;
    }
    game->count++;
}

static bool has_choice(const contest *game, int choice, int index) {
    return game->keys[choice]->choice(index) != NULL;
}

/* Steps through every set of closures like an odometer, past the names of the defaults. */
static bool next_closures(const contest *game, candidate *entry) {
    for (int choice = BOILING; choice < CHOICES; choice++) {
        entry->choices[choice] += entry->choices[choice] == 0 ? 2 : 1;
        if (has_choice(game, choice, entry->choices[choice])) {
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

static void enter_all(contest *game) {
    game->count = 0;
    const plp_measurement *rows = game->data->rows;
    for (size_t row = 0; row < game->data->count; row++) {
        if (!is_plain_model(&rows[row].design) || rows[row].design.model != rows[0].design.model) {
            enter(game, (candidate){.as_given = true, .kind = "case"});
            break;
        }
    }
    for (int i = 0; has_choice(game, MODEL, i); i++) {
        const char *kind = plp_model_at(i)->method == PLP_FORMULA ? "correlation" : "model";
        enter(game, (candidate){.choices[MODEL] = i, .kind = kind});
    }
    for (int i = 1; has_choice(game, PRESET, i); i++) {
        enter(game, (candidate){.choices[PRESET] = i, .kind = "preset"});
    }
    for (candidate entry = {0}; next_closures(game, &entry);) {
        int changed = 0;
        for (int choice = BOILING; choice < CHOICES; choice++) {
            changed += entry.choices[choice] != 0;
        }
        entry.kind = changed == 1 ? "closure" : "combination";
        enter(game, entry);
    }
}

static void solve_row(const void *context, plp_solver *solver, size_t row) {
    const contest *game = context;
    plp_design design = game->data->rows[row].design;
    for (int choice = 0; !game->current->as_given && choice < CHOICES; choice++) {
        plp_design_set(&design, game->keys[choice],
                       (plp_value){.choice = game->current->choices[choice]});
    }
    const plp_correlation *correlation = plp_design_model(&design)->correlation;
    if (correlation != NULL && game->data->rows[row].problem == NULL && !game->current->as_given &&
        !plp_correlation_applies(correlation, &design)) {
        plp_result_clear(&game->results[row], PLP_OUT_OF_RANGE, "");
    } else {
        plp_data_solve(game->data, solver, row, &design, &game->results[row]);
    }
}

static plp_code try_all(contest *game, const plp_quantity *quantity, plp_error *error) {
    plp_data *data = game->data;
    for (size_t row = 0; row < data->count; row++) {
        game->worst[row] = NAN;
    }
    for (size_t i = 0; i < game->count; i++, data->done++) {
        game->current = &game->candidates[i];
        PLP_TRY(plp_data_each(data, solve_row, game, error));
        game->candidates[i].score = plp_score_all(data, quantity, game->results);
        for (size_t row = 0; row < data->count; row++) {
            const double size = fabs(plp_data_error(data, quantity, row, &game->results[row]));
            game->missed[i * data->count + row] = isnan(size);
            game->worst[row] = fmax(game->worst[row], size);
        }
    }
    return PLP_SUCCESS;
}

/* A miss costs what the worst answer to that row cost, and at least 100 %, so that no candidate
 * gains by it. A row that nobody solves tells the candidates apart no more than an absent one. */
static void charge_misses(contest *game) {
    const size_t rows = game->data->count;
    for (size_t i = 0; i < game->count; i++) {
        double sum = game->candidates[i].score.absolute_sum;
        size_t contested = 0;
        for (size_t row = 0; row < rows; row++) {
            if (!isnan(game->worst[row])) {
                contested++;
                sum += game->missed[i * rows + row] ? fmax(1, game->worst[row]) : 0;
            }
        }
        game->candidates[i].charged = contested > 0 ? sum / (double)contested : NAN;
    }
}

static int by_rank(const void *left, const void *right) {
    const candidate *a = left;
    const candidate *b = right;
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

static void write_candidate(const contest *game, const plp_quantity *quantity,
                            const candidate *entry, plp_table *part) {
    plp_text settings = {0};
    for (int choice = 0; choice < CHOICES; choice++) {
        if (entry->choices[choice] != 0) {
            plp_text_printf(&settings, "%s%s=%s", settings.length > 0 ? " " : "",
                            choice_keys[choice],
                            game->keys[choice]->choice(entry->choices[choice]));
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

/* People see the best of the combinations; the rest would bury the table. */
static void write_ranking(contest *game, const plp_quantity *quantity, plp_table *comparison,
                          plp_table *combinations) {
    qsort(game->candidates, game->count, sizeof(candidate), by_rank);
    bool combination_shown = false;
    for (size_t i = 0; i < game->count; i++) {
        const candidate *entry = &game->candidates[i];
        const bool combination = strcmp(entry->kind, "combination") == 0;
        if (combination) {
            write_candidate(game, quantity, entry, combinations);
        }
        const bool idle = strcmp(entry->kind, "correlation") == 0 && entry->score.solved == 0;
        if (!idle && !(combination && combination_shown)) {
            write_candidate(game, quantity, entry, comparison);
        }
        combination_shown = combination_shown || combination;
    }
}

static plp_code rank(contest *game, plp_table *comparison, plp_table *combinations,
                     plp_error *error) {
    plp_data *data = game->data;
    for (size_t i = 0; i < data->quantity_count; i++) {
        data->total += data->quantities[i].in_resistance ? 0 : game->count;
    }
    for (size_t i = 0; i < data->quantity_count; i++) {
        if (!data->quantities[i].in_resistance) {
            enter_all(game);
            PLP_TRY(try_all(game, &data->quantities[i], error));
            charge_misses(game);
            write_ranking(game, &data->quantities[i], comparison, combinations);
        }
    }
    plp_table_add_note(
        data->table, "In the comparison, score is the mean absolute error with each unsolved row "
                     "charged the worst error that any candidate made there, and at least 100 %%.");
    plp_table_add_note(data->table,
                       "The best of %zu candidates was chosen on these rows, so expect a larger "
                       "error from it on others.",
                       game->count);
    const plp_design *design = plp_case_design(data->study);
    if (design->boiling_factor != 1 || design->condensation_factor != 1 ||
        design->friction_factor != 1) {
        plp_table_add_note(data->table, "The case's factors apply to every loop model compared, "
                                        "which favours the one that they were fitted with.");
    }
    return PLP_SUCCESS;
}

plp_code plp_add_comparison(plp_data *data, plp_error *error) {
    contest game = {.data = data};
    for (int choice = 0; choice < CHOICES; choice++) {
        game.keys[choice] = plp_key_find(choice_keys[choice]);
    }
    enter_all(&game);
    game.candidates = malloc(game.count * sizeof *game.candidates);
    game.results = malloc(data->count * sizeof *game.results);
    game.worst = malloc(data->count * sizeof *game.worst);
    game.missed = malloc(game.count * data->count * sizeof *game.missed);
    plp_table *comparison = new_ranking(data);
    plp_table *combinations = new_ranking(data);
    const plp_code code = game.candidates && game.results && game.worst && game.missed
                              ? rank(&game, comparison, combinations, error)
                              : PLP_NO_MEMORY(error);
    plp_table_add_part(data->table, "comparison", "Candidates, best first", comparison);
    plp_table_add_part(data->table, "combinations", NULL, combinations);
    free(game.candidates);
    free(game.results);
    free(game.worst);
    free(game.missed);
    return code;
}
