/* Telling one study from another, for resumed runs and for processes that share a sweep.
 *
 * A fingerprint must outlast the version that wrote it. So it names the built-in fluids rather than
 * their data, and leaves out the options that are absent and the keys at their defaults. */
#ifndef PLP_JOBS_SWEEP_FINGERPRINT_H
#define PLP_JOBS_SWEEP_FINGERPRINT_H

#include "base/text.h"
#include "io/text/digest.h"
#include "models/design.h"
#include "models/path/path.h"

/* All that decides the rows, but for the fluids that a list names. */
typedef struct plp_sweep_study {
    plp_case *study;
    const char *format;
    const plp_text *head; /* of the output, with its columns and units */
    const char *points;   /* the path of the list, or NULL */
    bool max_power;
} plp_sweep_study;

plp_code plp_fingerprint(const plp_sweep_study *sweep, uint64_t *fingerprint, plp_error *error);
void plp_digest_path(plp_digest *digest, const plp_path_file *file);
void plp_digest_fluid(plp_digest *digest, const plp_fluid *fluid);

/* The same as version 0.1.0 took them. The fingerprint is 0 for a study that it could not run. */
plp_code plp_released_fingerprint(const plp_sweep_study *sweep, uint64_t *fingerprint,
                                  plp_error *error);
void plp_digest_released_fluid(plp_digest *digest, const plp_fluid *fluid);

/* Stands for this version of the library. Never 0. */
uint64_t plp_edition(void);

#endif
