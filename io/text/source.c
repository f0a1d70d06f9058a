#include "io/text/source.h"

#include "base/utf8.h"
#include "io/text/file.h"
#include "io/text/input_limits.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

enum { CHUNK = 64 * 1024 };

plp_code plp_source_locate(const plp_source *source, uint64_t line, plp_code code,
                           plp_error *error) {
    if (code != PLP_SUCCESS && error != NULL) {
        plp_error_locate(error, "%s:%llu", plp_text_string(&source->name),
                         (unsigned long long)line);
        plp_mend_message(error->message);
    }
    return code;
}

static void drop_front(plp_text *text, size_t count) {
    if (count > 0) {
        text->length -= count;
        memmove(text->data, text->data + count, text->length + 1);
    }
}

static plp_code refuse_size(const plp_source *source, plp_error *error) {
    return PLP_REFUSE(error, "%s is larger than %llu MiB, the limit for this kind of file",
                      source->name.data, (unsigned long long)(source->limit >> 20U));
}

static plp_code read_chunk(plp_source *source, plp_text *into, plp_error *error) {
    if (!plp_text_reserve(into, CHUNK)) {
        return PLP_NO_MEMORY(error);
    }
    const size_t count = fread(into->data + into->length, 1, CHUNK, source->stream);
    into->length += count;
    into->data[into->length] = '\0';
    source->bytes_read += count;
    source->ended = count < CHUNK;
    if (ferror(source->stream)) {
        return PLP_FILE_FAIL(error, "read", source->name.data);
    }
    return source->bytes_read > source->limit ? refuse_size(source, error) : PLP_SUCCESS;
}

static plp_code open_converter(plp_source *source, const char *encoding, plp_error *error) {
    source->converter = iconv_open("UTF-8", encoding);
    source->converts = (intptr_t)source->converter != -1;
    if (!source->converts) {
        return PLP_FAIL(error, PLP_ERROR_SYSTEM,
                        "%s is in %s, which this system cannot convert; save it as UTF-8",
                        source->name.data, encoding);
    }
    return PLP_SUCCESS;
}

/* Returns how many bytes it took. What is no character becomes U+FFFD, so it spoils only its cell.
 * Half a character at the end is left for the next call, unless this is the last. */
static size_t convert(plp_source *source, char *bytes, size_t length, bool last, plp_text *into) {
    size_t left = length;
    while (left > 0 && plp_text_reserve(into, 3 * left + 4)) {
        char *out = into->data + into->length;
        size_t room = 3 * left + 4;
        const bool done = iconv(source->converter, &bytes, &left, &out, &room) != (size_t)-1;
        into->length = (size_t)(out - into->data);
        *out = '\0';
        if (done || (errno == EINVAL && !last)) {
            break;
        }
        const size_t skipped = left < (size_t)source->width ? left : (size_t)source->width;
        plp_text_add(into, "\ufffd");
        bytes += skipped;
        left -= skipped;
    }
    return length - left;
}

static plp_code decode_raw(plp_source *source, plp_error *error) {
    plp_text *raw = &source->raw;
    if (source->width > 1) {
        drop_front(raw, convert(source, raw->data, raw->length, source->ended, &source->text));
    } else {
        plp_text_append(&source->text, raw->data, raw->length);
        raw->length = 0;
    }
    return source->text.failed ? PLP_NO_MEMORY(error) : PLP_SUCCESS;
}

static bool starts_with(const plp_text *text, const char *bytes, size_t length) {
    return text->length >= length && memcmp(text->data, bytes, length) == 0;
}

static plp_code refuse_other_formats(const plp_source *source, plp_error *error) {
    static const struct {
        const char *signature;
        const char *advice;
    } formats[] = {
        {"PK\x03\x04", "a workbook (.xlsx, .ods) or another zip archive; save the sheet as CSV"},
        {"\xd0\xcf\x11\xe0", "an Excel (.xls) or Word file; save it as CSV or plain text"},
        {"\x1f\x8b", "compressed; unpack it, or pipe it in and give - as the file"},
        {"%PDF-", "a PDF document; save the data as CSV or plain text"},
        {"{\\rtf", "rich text; save it as plain text"},
    };
    for (size_t i = 0; i < PLP_COUNT(formats); i++) {
        if (starts_with(&source->raw, formats[i].signature, strlen(formats[i].signature))) {
            return PLP_REFUSE(error, "%s is %s", source->name.data, formats[i].advice);
        }
    }
    return PLP_SUCCESS;
}

/* By its byte-order mark, or by the zero that is every other byte of Latin text in UTF-16. */
static const char *wide_encoding(const plp_text *start) {
    static const struct {
        const char *mark;
        size_t length;
        const char *name;
    } marks[] = {{"\xff\xfe\0\0", 4, "UTF-32LE"},
                 {"\0\0\xfe\xff", 4, "UTF-32BE"},
                 {"\xff\xfe", 2, "UTF-16LE"},
                 {"\xfe\xff", 2, "UTF-16BE"}};
    for (size_t i = 0; i < PLP_COUNT(marks); i++) {
        if (starts_with(start, marks[i].mark, marks[i].length)) {
            return marks[i].name;
        }
    }
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < start->length; i++) {
        zeros[i % 2] += start->data[i] == '\0';
    }
    const size_t most = start->length / 4;
    if ((zeros[0] > most) == (zeros[1] > most)) {
        return NULL;
    }
    return zeros[1] > most ? "UTF-16LE" : "UTF-16BE";
}

plp_code plp_source_open(plp_source *source, const char *path, uint64_t limit, plp_error *error) {
    const bool piped = strcmp(path, "-") == 0;
    *source = (plp_source){.limit = limit, .width = 1};
    plp_text_add(&source->name, piped ? "standard input" : path);
    if (source->name.failed || !plp_text_reserve(&source->text, 0) ||
        !plp_text_reserve(&source->current, 0)) {
        return PLP_NO_MEMORY(error);
    }
    if (*path == '\0') {
        return PLP_REFUSE(error, "the name of the file to read is empty");
    }
    source->stream = piped ? stdin : fopen(path, "rbe");
    if (source->stream == NULL) {
        return PLP_FILE_FAIL(error, "read", path);
    }
    struct stat status;
    if (fstat(fileno(source->stream), &status) == 0 && S_ISREG(status.st_mode)) {
        source->size = (uint64_t)status.st_size;
    }
    PLP_TRY(read_chunk(source, &source->raw, error));
    PLP_TRY(refuse_other_formats(source, error));
    if (source->size > limit) {
        return refuse_size(source, error);
    }
    const char *encoding = wide_encoding(&source->raw);
    if (encoding != NULL) {
        source->width = strstr(encoding, "32") != NULL ? 4 : 2;
        PLP_TRY(open_converter(source, encoding, error));
    }
    return decode_raw(source, error);
}

void plp_source_close(plp_source *source) {
    if (source->stream != NULL && source->stream != stdin) {
        (void)fclose(source->stream);
    }
    if (source->converts) {
        iconv_close(source->converter);
    }
    plp_text_free(&source->name);
    plp_text_free(&source->raw);
    plp_text_free(&source->text);
    plp_text_free(&source->current);
    *source = (plp_source){0};
}

void plp_source_forget(plp_source *source) {
    /* Waiting until most of the text is spent keeps the cost of moving the rest linear. */
    if (source->at.offset > source->text.length / 2) {
        drop_front(&source->text, source->at.offset);
        source->at.offset = 0;
    }
}

void plp_mend_message(char *text) {
    const size_t length = strlen(text);
    for (size_t i = 0; i < length; i++) {
        text[i] = (char)((unsigned char)text[i] < ' ' ? ' ' : text[i]);
    }
    for (size_t i = plp_utf8_valid_length(text, length); i < length;
         i += plp_utf8_valid_length(text + i, length - i)) {
        text[i] = '.';
    }
}

/* Keeps what is UTF-8, and reads every other byte as Windows-1252. */
static plp_code copy_line(plp_source *source, char *start, size_t length, plp_error *error) {
    plp_text *current = &source->current;
    current->length = 0;
    current->data[0] = '\0';
    for (size_t done = 0; done < length; done++) {
        const size_t valid =
            source->width > 1 ? length : plp_utf8_valid_length(start + done, length - done);
        plp_text_append(current, start + done, valid);
        done += valid;
        if (done < length && !source->converts) {
            source->legacy_line = source->at.line;
            PLP_TRY(open_converter(source, "WINDOWS-1252", error));
        }
        convert(source, start + done, done < length, true, current);
    }
    return current->failed ? PLP_NO_MEMORY(error) : PLP_SUCCESS;
}

/* Reads on until the text holds the whole next line and the byte after its ending. */
static plp_code find_line(plp_source *source, size_t *length, plp_error *error) {
    for (*length = 0;;) {
        const size_t held = source->text.length - source->at.offset;
        const char *start = source->text.data + source->at.offset;
        *length += strcspn(start + *length, "\r\n");
        if (*length < held && start[*length] == '\0') {
            return PLP_REFUSE(error,
                              "%s:%llu: the line holds a zero byte, so the file is damaged or is "
                              "not text; save it as plain text or CSV",
                              source->name.data, (unsigned long long)source->at.line + 1);
        }
        if (*length > PLP_MAX_LINE_BYTES) {
            return PLP_REFUSE(error, "%s:%llu: the line is longer than the limit of %d KiB",
                              source->name.data, (unsigned long long)source->at.line + 1,
                              PLP_MAX_LINE_BYTES / 1024);
        }
        if (*length + 2 < held || source->ended) {
            return PLP_SUCCESS;
        }
        PLP_TRY(read_chunk(source, &source->raw, error));
        PLP_TRY(decode_raw(source, error));
    }
}

/* Python's csv module on Windows often leaves CR CR LF. */
static size_t ending_length(const char *end) {
    if (end[0] == '\r' && end[1] == '\r' && end[2] == '\n') {
        return 3;
    }
    return end[0] == '\r' && end[1] == '\n' ? 2 : end[0] != '\0';
}

plp_code plp_source_line(plp_source *source, plp_text **line, plp_error *error) {
    *line = NULL;
    size_t length = 0;
    PLP_TRY(find_line(source, &length, error));
    if (source->at.offset == source->text.length) {
        return PLP_SUCCESS;
    }
    char *start = source->text.data + source->at.offset;
    source->at.offset += length + ending_length(start + length);
    source->at.line++;
    /* Files joined end to end have a byte-order mark at each join; DOS ends a file in Ctrl-Z. */
    for (; strncmp(start, "\ufeff", 3) == 0; start += 3) {
        length -= 3;
    }
    length -= length > 0 && start[length - 1] == '\x1a';
    *line = &source->current;
    return copy_line(source, start, length, error);
}
