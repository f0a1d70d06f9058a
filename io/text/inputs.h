/* The files that a study has read, so that no result replaces one of them. */
#ifndef PLP_IO_TEXT_INPUTS_H
#define PLP_IO_TEXT_INPUTS_H

#include "base/text.h"

/* `inputs` holds one line a file. Pipes and devices are left out. */
void plp_inputs_add(plp_text *inputs, FILE *stream);

/* Refuses a `path` that leads to one of the inputs, under any name. It may be NULL. */
plp_code plp_inputs_spare(const plp_text *inputs, const char *path, plp_error *error);

#endif
