#include "io/text/notes.h"

#include <stdlib.h>
#include <string.h>

void plp_notes_vadd(plp_notes *notes, const char *format, va_list arguments) {
    char note[2048];
    plp_vformat(note, sizeof note, format, arguments);
    plp_mend_message(note);
    for (size_t i = 0; i < notes->count; i++) {
        if (strcmp(notes->items[i], note) == 0) {
            return;
        }
    }
    char *copy = notes->count < PLP_MAX_NOTES ? strdup(note) : NULL;
    if (copy != NULL) {
        notes->items[notes->count++] = copy;
    }
}

void plp_notes_add(plp_notes *notes, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    plp_notes_vadd(notes, format, arguments);
    va_end(arguments);
}

void plp_notes_keep(plp_notes *notes, size_t count) {
    while (notes->count > count) {
        free(notes->items[--notes->count]);
    }
}

void plp_notes_add_encoding(plp_notes *notes, const plp_source *source) {
    if (source->legacy_line > 0) {
        plp_notes_add(notes,
                      "Line %llu of %s is not UTF-8, and is read as Windows-1252. If labels "
                      "look wrong, save the file as UTF-8.",
                      (unsigned long long)source->legacy_line, source->name.data);
    }
}

void plp_notes_free(plp_notes *notes) {
    plp_notes_keep(notes, 0);
    plp_text_free(&notes->inputs);
}
