/* The one reader of text files: it streams lines as UTF-8, however the file was saved. */
#ifndef PLP_IO_TEXT_SOURCE_H
#define PLP_IO_TEXT_SOURCE_H

#include "base/text.h"

#include <iconv.h>

typedef struct plp_position {
    size_t offset;
    uint64_t line; /* the one read last, counted from 1 */
} plp_position;

typedef struct plp_source {
    plp_text name;   /* for messages */
    plp_position at; /* copy it, and assign it back to read the same lines again */
    uint64_t size;   /* of the file; 0 for a pipe */
    uint64_t limit;  /* on the bytes read */
    uint64_t bytes_read;
    uint64_t legacy_line; /* the first that had to be read as Windows-1252, or 0 */
    int width;            /* bytes in a code unit of the file */
    FILE *stream;
    bool ended;
    bool converts; /* whether `converter` is open */
    iconv_t converter;
    plp_text raw;     /* read, but not yet converted from UTF-16 or UTF-32 */
    plp_text text;    /* read, and not yet forgotten */
    plp_text current; /* the line last returned */
} plp_source;

/* "-" is standard input. Refuses workbooks and other files that are not text, and files of more
 * than `limit` bytes. Close the source even after a failure. */
plp_code plp_source_open(plp_source *source, const char *path, uint64_t limit, plp_error *error);
void plp_source_close(plp_source *source);

/* The next line, without its ending, or NULL after the last. The caller may change it. */
plp_code plp_source_line(plp_source *source, plp_text **line, plp_error *error);

/* Gives up the lines read so far, and with them every copied position. */
void plp_source_forget(plp_source *source);

/* Puts the file's name and `line` in front of the message, and has the value of `code`. */
plp_code plp_source_locate(const plp_source *source, uint64_t line, plp_code code,
                           plp_error *error);

/* Makes a message that quotes input one line of valid UTF-8, although a quotation may have been
 * cut in the middle of a character. */
void plp_mend_message(char *text);

#endif
