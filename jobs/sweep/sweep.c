/* The sweep job, into a table or into a file. */
#include "io/case/case.h"
#include "io/table/journal.h"
#include "io/text/file.h"
#include "io/text/inputs.h"
#include "jobs/explain.h"
#include "jobs/sweep/columns.h"
#include "jobs/sweep/fingerprint.h"
#include "jobs/sweep/released.h"
#include "jobs/sweep/run.h"
#include "jobs/sweep/summary.h"
#include "models/caveat.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_CELLS_KEPT = 1 << 29, /* 4 GiB */
    MOST_ROWS_ALIGNED = 10000  /* a table for people is laid out after seeing this many rows */
};

_Static_assert(sizeof(plp_progress) <= PLP_JOURNAL_STATE * sizeof(uint64_t),
               "a checkpoint holds it");
_Static_assert(PLP_STATUSES == 7 && PLP_WARN_CORRELATION_RANGE == 13,
               "stored checkpoints count statuses and warnings by number");

static plp_progress starting_point(const plp_plan *plan) {
    return (plp_progress){.row = plan->first};
}

static void add_count(plp_table *table, const char *name, uint64_t rows, const char *meaning) {
    const bool closed = meaning[strlen(meaning) - 1] == '.';
    plp_table_add_note(table, "%s (%" PRIu64 " row%s): %s%s", name, rows, rows == 1 ? "" : "s",
                       meaning, closed ? "" : ".");
    plp_table_mark_caution(table);
}

/* One line: the longest caveat of any row. A list of points is not read again for it, nor the
 * millions of rows of a cheap model. */
static void add_caveat(plp_table *table, const plp_plan *plan) {
    plp_error longest = {0};
    uint64_t rows = 0;
    for (uint64_t row = plan->first; plan->costly && plan->points == NULL && row < plan->end;
         row++) {
        plp_design design = *plp_case_design(plan->study);
        plp_plan_vary(plan, row, &design);
        plp_error own;
        if (plp_design_check(&design, NULL) != PLP_SUCCESS || !plp_design_caveat(&design, &own)) {
            continue;
        }
        if (strlen(own.message) > strlen(longest.message)) {
            longest = own;
            rows = 0;
        }
        rows += strcmp(own.message, longest.message) == 0;
    }
    if (rows > 0 && rows == plan->end - plan->first) {
        plp_table_add_note(table, "%s", longest.message);
    } else if (rows > 0) {
        plp_table_add_note(
            table, "%s That is the caveat of %" PRIu64 " of the rows; solve gives each its own.",
            longest.message, rows);
    }
}

static void add_tally(plp_table *table, const plp_plan *plan, const plp_row_counts *tally) {
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, PLP_STATUSES);
    const size_t names = plp_table_text_column(part, "status", PLP_USE_OTHER);
    const size_t counts = plp_table_number_column(part, "rows", PLP_NUMBER, PLP_USE_MAIN);
    for (plp_status status = 0; status < PLP_STATUSES; status++) {
        const uint64_t rows = tally->statuses[status];
        plp_table_set_text(part, names, status, plp_status_name(status));
        plp_table_set_number(part, counts, status, (double)rows);
        if (status != PLP_OK && rows > 0) {
            add_count(table, plp_status_name(status), rows, plp_status_meaning(status));
        }
    }
    plp_table_add_part(table, "statuses", NULL, part);
    for (plp_warning warning = 0; warning < PLP_WARNINGS; warning++) {
        if (tally->warnings[warning] > 0) {
            add_count(table, plp_warning_name(warning), tally->warnings[warning],
                      plp_warning_help(warning));
        }
    }
    if (tally->warnings[PLP_WARN_KEY_IGNORED] == plp_row_total(tally)) {
        plp_name_idle_keys(table, plp_case_design(plan->study));
    }
    add_caveat(table, plan);
}

/* ---- Into a table ---- */

static plp_code check_fits(const plp_table *table, uint64_t rows, plp_error *error) {
    if (plp_table_failed(table)) {
        return PLP_NO_MEMORY(error);
    }
    const uint64_t most = MOST_CELLS_KEPT / plp_table_columns(table);
    if (rows > most) {
        return PLP_REFUSE(error,
                          "more than %" PRIu64 " rows are too many to keep in memory: write them "
                          "to a file, without a plot or a report",
                          most);
    }
    return PLP_SUCCESS;
}

static plp_code keep_block(void *table, const plp_row_block *block, const plp_progress *progress,
                           plp_error *error) {
    (void)progress;
    plp_table_append(table, block->table, block->skipped, block->rows);
    return check_fits(table, plp_table_rows(table), error);
}

static plp_code fill_table(plp_plan *plan, plp_table *table, plp_error *error) {
    if (plan->resuming) {
        return PLP_REFUSE(error, "resume is for a sweep that goes to a CSV or JSON file (-o), "
                                 "without a plot, a report or tolerances");
    }
    PLP_TRY(check_fits(table, plan->expected, error));
    plp_table_reserve(table, (size_t)plan->expected);
    plp_sweep_run run = {
        .queue = {
            .plan = plan, .sink = keep_block, .context = table, .progress = starting_point(plan)}};
    PLP_TRY(plp_run_sweep(&run, error));
    if (plan->kind == PLP_TABLE_TOLERANCE) {
        PLP_TRY(plp_sampler_summarize(plan->sample, plan->noisy, table, error));
    }
    add_tally(table, plan, &run.queue.progress.tally);
    return PLP_SUCCESS;
}

static plp_code sweep_to_table(plp_plan *plan, plp_table **result, plp_error *error) {
    plp_table *table = plp_plan_table(plan);
    const plp_code code = fill_table(plan, table, error);
    if (code != PLP_SUCCESS) {
        plp_table_free(table);
        return code;
    }
    return plp_table_finish(table, plan->study, result, error);
}

plp_code plp_sweep(plp_case *study, const plp_table *rows, plp_table **result, plp_error *error) {
    *result = NULL;
    plp_plan plan;
    plp_code code = plp_plan_open(&plan, study, rows, error);
    if (code == PLP_SUCCESS) {
        code = sweep_to_table(&plan, result, error);
    }
    plp_plan_close(&plan);
    return code;
}

/* ---- Into a file ---- */

typedef struct output {
    plp_sweep_run run;
    plp_writer writer;
    const char *path; /* NULL for a stream */
    plp_text text;    /* the head, and later the tail */
    plp_journal_terms terms;
    plp_journal *journal; /* one of these two */
    plp_file *file;
} output;

static plp_code emit(output *out, const plp_text *text, const plp_progress *progress,
                     plp_error *error) {
    if (text->failed) {
        return PLP_NO_MEMORY(error);
    }
    if (out->journal != NULL) {
        return plp_journal_write(out->journal, text, progress, sizeof *progress, error);
    }
    PLP_TRY(plp_file_write(out->file, text->data, text->length, error));
    return fflush(out->file->stream) == 0 ? PLP_SUCCESS
                                          : PLP_FILE_FAIL(error, "write", out->file->name);
}

static plp_code write_block(void *out, const plp_row_block *block, const plp_progress *progress,
                            plp_error *error) {
    return emit(out, &block->text, progress, error);
}

static plp_code go_to_checkpoint(output *out, plp_error *error) {
    const plp_checkpoint *checkpoint = &out->journal->checkpoint;
    plp_plan *plan = out->run.queue.plan;
    plp_progress *progress = &out->run.queue.progress;
    memcpy(progress, checkpoint->state, sizeof *progress);
    const bool released = checkpoint->edition == 0;
    progress->row = released ? plp_released_block_start(progress->row) : progress->row;
    plan->resumed = progress->row;
    PLP_TRY(plp_plan_skip_to(plan, progress->row, error));
    if (plp_digest_value(released ? &plan->released_fluids : &plan->fluids) != progress->fluids ||
        !plp_journal_starts_with(out->journal, &out->text)) {
        return plp_journal_refuse(out->journal, error);
    }
    if (checkpoint->edition != out->terms.edition) {
        plp_case_add_note(
            plan->study,
            "The first %" PRIu64 " rows are kept from another version of pulseloop, "
            "%s. For rows of one version, sweep again without --resume.",
            plp_row_total(&progress->tally),
            plan->noisy
                ? "whose transient model had other laws: do not compare them with the later rows"
                : "whose results or fluid data may differ");
    }
    return PLP_SUCCESS;
}

static plp_code start_output(output *out, plp_error *error) {
    const bool fresh = out->journal == NULL || out->journal->checkpoint.length == 0;
    return fresh ? emit(out, &out->text, NULL, error) : go_to_checkpoint(out, error);
}

static plp_code write_all(output *out, plp_table **summary, plp_error *error) {
    const plp_plan *plan = out->run.queue.plan;
    PLP_TRY(start_output(out, error));
    PLP_TRY(plp_run_sweep(&out->run, error));
    /* Again, since any row may have named a fluid table. */
    PLP_TRY(plp_inputs_spare(plp_case_inputs(plan->study), out->path, error));
    plp_table *table = plp_plan_table(plan);
    add_tally(table, plan, &out->run.queue.progress.tally);
    PLP_TRY(plp_table_finish(table, plan->study, summary, error));
    out->text.length = 0;
    out->writer.format->tail(&out->writer, *summary, &out->text);
    return emit(out, &out->text, NULL, error);
}

static plp_code write_output(output *out, FILE *stream, plp_table **summary, plp_error *error) {
    const plp_plan *plan = out->run.queue.plan;
    const char *path = out->path;
    PLP_TRY(plp_inputs_spare(plp_case_inputs(plan->study), path, error));
    if (path == NULL || plp_file_is_stream(path) || plan->piped ||
        out->writer.format == &plp_text_format || out->writer.format == &plp_none_format) {
        if (plan->resuming) {
            return PLP_REFUSE(error, "resume is for a sweep that goes to a CSV or JSON file (-o), "
                                     "with its points, if any, in a file");
        }
        plp_file file;
        PLP_TRY(plp_file_open(&file, path, stream, error));
        out->file = &file;
        const plp_code code = write_all(out, summary, error);
        out->file = NULL;
        return plp_file_close(&file, code, error);
    }
    plp_journal journal;
    out->journal = &journal;
    plp_code code = plp_journal_open(&journal, path, &out->terms, error);
    if (code == PLP_SUCCESS) {
        code = write_all(out, summary, error);
    }
    out->journal = NULL;
    return plp_journal_close(&journal, code, error);
}

/* Once the head is written. Ranks must agree on the version too. */
static plp_code identify(output *out, plp_error *error) {
    const plp_plan *plan = out->run.queue.plan;
    const plp_sweep_study sweep = {plan->study, out->writer.format->name, &out->text,
                                   plan->piped ? NULL : plan->path, plan->searches.max_power};
    out->terms = (plp_journal_terms){
        .edition = plp_edition(), .resume = plan->resuming, .record_every_write = plan->costly};
    PLP_TRY(plp_fingerprint(&sweep, &out->terms.fingerprint, error));
    out->run.ranks.fingerprint = out->terms.fingerprint ^ out->terms.edition;
    return plan->resuming ? plp_released_fingerprint(&sweep, &out->terms.former_fingerprint, error)
                          : PLP_SUCCESS;
}

/* A file that was begun before there were trailing outputs goes on without them. */
static plp_code match_columns(plp_plan *plan, plp_writer writer, const char *path,
                              plp_error *error) {
    if (!plan->resuming || path == NULL || plan->trailing_count == 0) {
        return PLP_SUCCESS;
    }
    PLP_TRY(plp_plan_columns(plan, false, error));
    plp_text head = {0};
    writer.format->head(&writer, plan->columns, &head);
    const bool earlier = plp_journal_was_begun_with(path, &head);
    plp_text_free(&head);
    return earlier ? PLP_SUCCESS : plp_plan_columns(plan, true, error);
}

static plp_code sweep_to_file(plp_plan *plan, const char *format, const char *path, FILE *stream,
                              const plp_peers *peers, plp_table **summary, plp_error *error) {
    output out = {
        .run.queue = {.plan = plan, .sink = write_block, .progress = starting_point(plan)}};
    PLP_TRY(plp_writer_choose(format, &out.writer, error));
    const bool helping = peers != NULL && peers->rank > 0;
    const bool small = plan->expected > 0 && plan->expected <= MOST_ROWS_ALIGNED;
    if (peers != NULL && plan->piped) {
        return PLP_REFUSE(error, "every rank reads the points, so they must be in a file");
    }
    const bool whole = out.writer.format->whole != NULL;
    if (whole) {
        PLP_TRY(out.writer.format->check(plan->columns, error));
    }
    if (whole || plan->kind == PLP_TABLE_TOLERANCE ||
        (out.writer.format == &plp_text_format && small)) {
        if (helping) {
            return PLP_SUCCESS;
        }
        PLP_TRY(sweep_to_table(plan, summary, error));
        return plp_table_write(*summary, format, path, stream, error);
    }
    out.path = path;
    out.run.writer = &out.writer;
    out.run.queue.context = &out;
    out.run.ranks.peers = peers;
    out.writer.streaming = true;
    PLP_TRY(match_columns(plan, out.writer, path, error));
    out.writer.format->head(&out.writer, plan->columns, &out.text);
    plp_code code = identify(&out, error);
    if (code == PLP_SUCCESS) {
        code =
            helping ? plp_run_sweep(&out.run, error) : write_output(&out, stream, summary, error);
    }
    plp_text_free(&out.text);
    return code;
}

plp_code plp_sweep_write(plp_case *study, const char *format, const char *path, FILE *stream,
                         const plp_peers *peers, plp_table **summary, plp_error *error) {
    *summary = NULL;
    plp_plan plan;
    plp_code code = plp_plan_open(&plan, study, NULL, error);
    if (code == PLP_SUCCESS) {
        code = sweep_to_file(&plan, format, path, stream, peers, summary, error);
    }
    plp_plan_close(&plan);
    if (code != PLP_SUCCESS) {
        plp_table_free(*summary);
        *summary = NULL;
    }
    return code;
}
