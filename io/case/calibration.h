/* The record that a calibration leaves in its case: on what, by which release, and how well.
 *
 * In a file it is comments of the form `# calibration.NAME = VALUE`, so every release reads the
 * case. A line of it that makes no sense stays a comment. */
#ifndef PLP_IO_CASE_CALIBRATION_H
#define PLP_IO_CASE_CALIBRATION_H

#include "io/case/case.h"

/* Start from {0}. */
typedef struct plp_calibration {
    char release[32];                /* "" without a record */
    char data[400];                  /* the measurements and what they span */
    char left_out[200];              /* the errors on rows left out; "" if none was */
    plp_design basis;                /* the model, its closures and the fitted values */
    bool fitted[sizeof(plp_design)]; /* by the key's offset */
} plp_calibration;

/* Records a fit of this release, whose values the case now holds. */
void plp_case_record_fit(plp_case *study, const plp_key *const *keys, size_t count,
                         const char *data, const char *left_out);

/* Appends what a result from this case must say of its calibration, if anything. */
void plp_case_describe_fit(const plp_case *study, plp_text *note);

/* ---- For the reader and the writer ---- */

void plp_calibration_take_line(plp_calibration *record, plp_case *study, const char *line);
/* Once the file is read; `given` holds its keys. False if it shows no sign of a calibration. */
bool plp_calibration_complete(plp_calibration *record, const plp_design *given);
void plp_calibration_write(const plp_calibration *record, plp_text *text);

#endif
