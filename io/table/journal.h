/* A long output file that survives an interruption.
 *
 * The bytes go to PATH, or to PATH.partial while an earlier PATH must be kept. Until they are
 * whole, a record beside them, ending in ".resume", names the study and the last checkpoint. A
 * resumed run goes on from there. If the record is missing or does not fit the bytes, it starts
 * again, and checks the file against what it would have written instead of writing.
 *
 * Another edition of the program may have written other digits, so what it left beyond its last
 * checkpoint is written anew. */
#ifndef PLP_IO_TABLE_JOURNAL_H
#define PLP_IO_TABLE_JOURNAL_H

#include "base/text.h"
#include "io/text/digest.h"

enum { PLP_JOURNAL_STATE = 47 };

typedef struct plp_checkpoint {
    uint64_t fingerprint;
    uint64_t length, digest;           /* of the bytes so far */
    uint64_t state[PLP_JOURNAL_STATE]; /* the caller's */
    uint64_t edition;                  /* of its writer; 0 for version 0.1.0 */
} plp_checkpoint;

typedef struct plp_journal_terms {
    uint64_t fingerprint;
    uint64_t former_fingerprint; /* of the same study, in a checkpoint of edition 0 */
    uint64_t edition;
    bool resume;
    bool record_every_write; /* else some ten a second are recorded */
} plp_journal_terms;

typedef struct plp_journal {
    plp_text target, path, record_path;
    int file, record;
    plp_journal_terms terms;
    bool outdated;      /* the unchecked bytes are of another edition */
    uint64_t unchecked; /* bytes of an earlier run that lie ahead */
    plp_digest written;
    plp_checkpoint checkpoint;
    double recorded; /* when */
} plp_journal;

/* Afterwards `checkpoint` says where to go on: from the start if its length is 0. Call
 * plp_journal_close even after a failure. */
plp_code plp_journal_open(plp_journal *journal, const char *path, const plp_journal_terms *terms,
                          plp_error *error);

/* `state` is what the caller needs to go on after these bytes; NULL makes no checkpoint. */
plp_code plp_journal_write(plp_journal *journal, const plp_text *bytes, const void *state,
                           size_t state_size, plp_error *error);

/* Whether the unfinished file of `path` starts with these bytes. It is only read. */
bool plp_journal_was_begun_with(const char *path, const plp_text *bytes);

bool plp_journal_starts_with(const plp_journal *journal, const plp_text *bytes);
plp_code plp_journal_refuse(const plp_journal *journal, plp_error *error);

/* Puts the file in place if `code` is a success, else leaves it ready to resume. Returns the first
 * failure. */
plp_code plp_journal_close(plp_journal *journal, plp_code code, plp_error *error);

#endif
