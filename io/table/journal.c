#include "io/table/journal.h"

#include "io/text/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A record is this line, then the words of a checkpoint and their digest, one a line, in hex. */
static const char RECORD_VERSION[] = "pulseloop resume 1\n";
enum {
    WORDS = sizeof(plp_checkpoint) / sizeof(uint64_t),
    WORD_BYTES = 17,
    RECORD_BYTES = sizeof RECORD_VERSION - 1 + (size_t)(WORDS + 1) * WORD_BYTES,
    CHUNK_BYTES = 32768
};
static const double SECONDS_BETWEEN_RECORDS = 0.1;

static bool exists(const char *path) { return access(path, F_OK) == 0; }

static bool write_at(int file, const char *bytes, size_t length, uint64_t offset) {
    while (length > 0) {
        const ssize_t written = pwrite(file, bytes, length, (off_t)offset);
        if (written < 0 && errno != EINTR) {
            return false;
        }
        const size_t done = written > 0 ? (size_t)written : 0;
        bytes += done;
        length -= done;
        offset += done;
    }
    return true;
}

/* Reads up to a chunk of the `wanted` bytes. 0 at the end of the file, or after an error. */
static size_t read_at(int file, char chunk[CHUNK_BYTES], uint64_t wanted, uint64_t offset) {
    const ssize_t length =
        pread(file, chunk, wanted < CHUNK_BYTES ? (size_t)wanted : CHUNK_BYTES, (off_t)offset);
    return length > 0 ? (size_t)length : 0;
}

/* ---- The record ---- */

static uint64_t seal(const uint64_t *words) {
    plp_digest digest = {0};
    plp_digest_add(&digest, words, WORDS * sizeof *words);
    return plp_digest_value(&digest);
}

static plp_code write_record(plp_journal *journal, plp_error *error) {
    uint64_t words[WORDS + 1];
    memcpy(words, &journal->checkpoint, sizeof journal->checkpoint);
    words[WORDS] = seal(words);
    char text[RECORD_BYTES + 1];
    size_t length = plp_format(text, sizeof text, "%s", RECORD_VERSION);
    for (size_t i = 0; i <= WORDS; i++) {
        length += plp_format(text + length, sizeof text - length, "%016" PRIx64 "\n", words[i]);
    }
    if (journal->record < 0) {
        journal->record = open(journal->record_path.data, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    }
    journal->recorded = omp_get_wtime();
    if (journal->record < 0 || !write_at(journal->record, text, length, 0)) {
        return PLP_FILE_FAIL(error, "write", journal->path.data);
    }
    return PLP_SUCCESS;
}

/* False if it is missing, damaged or of another version. */
static bool read_record(const char *path, plp_checkpoint *checkpoint) {
    char text[RECORD_BYTES + 1] = "";
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return false;
    }
    const bool whole = fread(text, 1, RECORD_BYTES, file) == RECORD_BYTES;
    (void)fclose(file);
    if (!whole || strncmp(text, RECORD_VERSION, strlen(RECORD_VERSION)) != 0) {
        return false;
    }
    uint64_t words[WORDS + 1];
    for (size_t i = 0; i <= WORDS; i++) {
        words[i] = strtoull(text + strlen(RECORD_VERSION) + i * WORD_BYTES, NULL, 16);
    }
    memcpy(checkpoint, words, sizeof *checkpoint);
    return words[WORDS] == seal(words);
}

/* ---- Opening ---- */

plp_code plp_journal_refuse(const plp_journal *journal, plp_error *error) {
    return PLP_REFUSE(error,
                      "cannot resume %s: it is from another study, or was edited, or another "
                      "version of pulseloop wrote it and its .resume file is gone. "
                      "Repeat the first command with --resume, or leave --resume out to start anew",
                      journal->path.data);
}

static plp_code choose_paths(plp_journal *journal, const char *path, bool resume,
                             plp_error *error) {
    PLP_TRY(plp_file_target(path, &journal->target, error));
    plp_text_printf(&journal->path, "%s.partial", journal->target.data);
    const bool partial = !journal->path.failed && exists(journal->path.data);
    if (!partial && (resume || !exists(journal->target.data))) {
        journal->path.length = 0;
        plp_text_add(&journal->path, journal->target.data);
    }
    plp_text_printf(&journal->record_path, "%s.resume", plp_text_string(&journal->path));
    if (journal->path.failed || journal->record_path.failed) {
        return PLP_NO_MEMORY(error);
    }
    if (partial && !resume && !exists(journal->record_path.data)) {
        return PLP_REFUSE(error, "%s is in the way: move it, or finish it with --resume",
                          journal->path.data);
    }
    return PLP_SUCCESS;
}

static void free_paths(plp_journal *journal) {
    plp_text_free(&journal->target);
    plp_text_free(&journal->path);
    plp_text_free(&journal->record_path);
}

static plp_code open_file(plp_journal *journal, plp_error *error) {
    const int file = open(journal->path.data, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0) {
        return PLP_FILE_FAIL(error, "write", journal->path.data);
    }
    /* A file system without locks fails in other ways, and is written all the same. */
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(file, F_SETLK, &whole) != 0 && (errno == EACCES || errno == EAGAIN)) {
        (void)close(file);
        return PLP_FAIL(error, PLP_ERROR_SYSTEM, "another sweep is writing %s", journal->path.data);
    }
    journal->file = file;
    return PLP_SUCCESS;
}

static plp_digest digest_of_start(int file, uint64_t length) {
    plp_digest digest = {0};
    char chunk[CHUNK_BYTES];
    for (size_t size = 1; size > 0 && digest.length < length;) {
        size = read_at(file, chunk, length - digest.length, digest.length);
        plp_digest_add(&digest, chunk, size);
    }
    return digest;
}

static plp_code find_checkpoint(plp_journal *journal, plp_error *error) {
    struct stat status;
    if (fstat(journal->file, &status) != 0) {
        return PLP_FILE_FAIL(error, "read", journal->path.data);
    }
    journal->unchecked = (uint64_t)status.st_size;
    plp_checkpoint recorded;
    if (!read_record(journal->record_path.data, &recorded)) {
        return PLP_SUCCESS;
    }
    const plp_journal_terms *terms = &journal->terms;
    if (recorded.fingerprint !=
        (recorded.edition != 0 ? terms->fingerprint : terms->former_fingerprint)) {
        return status.st_size > 0 ? plp_journal_refuse(journal, error) : PLP_SUCCESS;
    }
    const plp_digest start = digest_of_start(journal->file, recorded.length);
    if (recorded.length == 0 || plp_digest_value(&start) == recorded.digest) {
        journal->outdated = recorded.edition != terms->edition;
        journal->checkpoint = recorded;
        journal->written = start;
        journal->unchecked -= start.length;
    }
    return PLP_SUCCESS;
}

bool plp_journal_starts_with(const plp_journal *journal, const plp_text *bytes) {
    plp_digest expected = {0};
    plp_digest_add(&expected, bytes->data, bytes->length);
    const plp_digest start = digest_of_start(journal->file, bytes->length);
    return plp_digest_value(&start) == plp_digest_value(&expected);
}

bool plp_journal_was_begun_with(const char *path, const plp_text *bytes) {
    plp_journal journal = {.file = -1};
    if (choose_paths(&journal, path, true, NULL) == PLP_SUCCESS &&
        exists(journal.record_path.data)) {
        journal.file = open(journal.path.data, O_RDONLY | O_CLOEXEC);
    }
    const bool same = journal.file >= 0 && plp_journal_starts_with(&journal, bytes);
    if (journal.file >= 0) {
        (void)close(journal.file);
    }
    free_paths(&journal);
    return same;
}

plp_code plp_journal_open(plp_journal *journal, const char *path, const plp_journal_terms *terms,
                          plp_error *error) {
    *journal = (plp_journal){.file = -1, .record = -1, .terms = *terms};
    journal->checkpoint =
        (plp_checkpoint){.fingerprint = terms->fingerprint, .edition = terms->edition};
    PLP_TRY(choose_paths(journal, path, terms->resume, error));
    PLP_TRY(open_file(journal, error));
    if (terms->resume) {
        return find_checkpoint(journal, error);
    }
    if (ftruncate(journal->file, 0) != 0) {
        return PLP_FILE_FAIL(error, "write", journal->path.data);
    }
    return write_record(journal, error);
}

/* ---- Writing ---- */

/* Whether what lies from `offset` on can be the remains of a crash: a torn last line, or the zeros
 * of a write that never reached the disk. */
static bool is_debris(const plp_journal *journal, uint64_t offset) {
    char chunk[CHUNK_BYTES];
    const size_t length = read_at(journal->file, chunk, CHUNK_BYTES, offset);
    return length > 0 &&
           (chunk[0] == '\0' || (length < CHUNK_BYTES && memchr(chunk, '\n', length) == NULL));
}

static plp_code drop_from(plp_journal *journal, uint64_t offset, plp_error *error) {
    journal->unchecked = 0;
    journal->outdated = false;
    return ftruncate(journal->file, (off_t)offset) == 0
               ? PLP_SUCCESS
               : PLP_FILE_FAIL(error, "write", journal->path.data);
}

static plp_code drop_debris(plp_journal *journal, uint64_t offset, plp_error *error) {
    return journal->written.length > 0 && is_debris(journal, offset)
               ? drop_from(journal, offset, error)
               : plp_journal_refuse(journal, error);
}

/* Compares with what an earlier run left. `same` becomes the number of bytes already there. */
static plp_code check_earlier(plp_journal *journal, const plp_text *bytes, size_t *same,
                              plp_error *error) {
    char chunk[CHUNK_BYTES];
    while (journal->unchecked > 0 && *same < bytes->length) {
        const size_t length =
            read_at(journal->file, chunk, bytes->length - *same, journal->written.length + *same);
        size_t agreed = 0;
        while (agreed < length && chunk[agreed] == bytes->data[*same + agreed]) {
            agreed++;
        }
        *same += agreed;
        journal->unchecked -= agreed;
        if (agreed < length || length == 0) {
            return drop_debris(journal, journal->written.length + *same, error);
        }
    }
    return PLP_SUCCESS;
}

plp_code plp_journal_write(plp_journal *journal, const plp_text *bytes, const void *state,
                           size_t state_size, plp_error *error) {
    if (journal->outdated) {
        PLP_TRY(drop_from(journal, journal->written.length, error));
    }
    size_t same = 0;
    PLP_TRY(check_earlier(journal, bytes, &same, error));
    const uint64_t offset = journal->written.length;
    if (same < bytes->length &&
        !write_at(journal->file, bytes->data + same, bytes->length - same, offset + same)) {
        const plp_code code = PLP_FILE_FAIL(error, "write", journal->path.data);
        const int kept_whole_rows = ftruncate(journal->file, (off_t)offset);
        (void)kept_whole_rows; /* if not, resuming repairs the last row */
        return code;
    }
    plp_digest_add(&journal->written, bytes->data, bytes->length);
    if (state == NULL) {
        return PLP_SUCCESS;
    }
    journal->checkpoint.fingerprint = journal->terms.fingerprint;
    journal->checkpoint.edition = journal->terms.edition;
    journal->checkpoint.length = journal->written.length;
    journal->checkpoint.digest = plp_digest_value(&journal->written);
    memcpy(journal->checkpoint.state, state, state_size);
    const bool due = journal->terms.record_every_write ||
                     omp_get_wtime() >= journal->recorded + SECONDS_BETWEEN_RECORDS;
    return due && same < bytes->length ? write_record(journal, error) : PLP_SUCCESS;
}

/* ---- Closing ---- */

static plp_code complete(plp_journal *journal, plp_error *error) {
    if (journal->unchecked > 0) {
        PLP_TRY(drop_debris(journal, journal->written.length, error));
    }
    const int closed = close(journal->file);
    journal->file = -1;
    if (closed != 0) {
        return PLP_FILE_FAIL(error, "write", journal->path.data);
    }
    if (journal->path.length != journal->target.length) {
        PLP_TRY(plp_file_install(journal->path.data, journal->target.data, error));
        plp_text_add(&journal->target, ".resume"); /* that of the file just replaced */
        if (!journal->target.failed) {
            (void)remove(journal->target.data);
        }
    }
    (void)remove(journal->record_path.data);
    return PLP_SUCCESS;
}

static void abandon(plp_journal *journal, plp_code code, plp_error *error) {
    const bool worthless = code == PLP_ERROR_INPUT || journal->checkpoint.length == 0;
    if (worthless && !journal->terms.resume) {
        (void)remove(journal->path.data);
        (void)remove(journal->record_path.data);
    } else if (!worthless) {
        if (journal->unchecked == 0) {
            (void)write_record(journal, NULL);
        }
        if (error != NULL) {
            const plp_error cause = *error;
            plp_error_set(error, "%s. The rows so far are in %s: add --resume to go on",
                          cause.message, journal->path.data);
        }
    }
}

plp_code plp_journal_close(plp_journal *journal, plp_code code, plp_error *error) {
    if (code == PLP_SUCCESS) {
        code = complete(journal, error);
    } else if (journal->file >= 0) {
        abandon(journal, code, error);
    }
    if (journal->file >= 0) {
        (void)close(journal->file);
    }
    if (journal->record >= 0) {
        (void)close(journal->record);
    }
    free_paths(journal);
    return code;
}
