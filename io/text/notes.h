/* What reading the input leaves behind: remarks for the user, and the files that were read. */
#ifndef PLP_IO_TEXT_NOTES_H
#define PLP_IO_TEXT_NOTES_H

#include "io/text/input_limits.h"
#include "io/text/source.h"

typedef struct plp_notes {
    char *items[PLP_MAX_NOTES];
    size_t count;
    plp_text inputs; /* of io/text/inputs.h: design lists, measurements and fluid tables */
} plp_notes;

/* A note that is there already is not added again. */
void plp_notes_add(plp_notes *notes, const char *format, ...) PLP_PRINTF(2, 3);
void plp_notes_vadd(plp_notes *notes, const char *format, va_list arguments) PLP_PRINTF(2, 0);

/* Says so if the file had to be read as Windows-1252. */
void plp_notes_add_encoding(plp_notes *notes, const plp_source *source);

/* Drops every note but the first `count`. */
void plp_notes_keep(plp_notes *notes, size_t count);
void plp_notes_free(plp_notes *notes);

#endif
