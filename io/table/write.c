#include "io/table/write.h"

#include "base/names.h"
#include "io/text/file.h"

enum { ROWS_AT_ONCE = 512 };

plp_code plp_writer_choose(const char *format, plp_writer *writer, plp_error *error) {
    static const plp_file_format *const formats[] = {&plp_text_format, &plp_csv_format,
                                                     &plp_json_format, &plp_none_format,
                                                     &plp_dxf_format,  &plp_modelica_format};
    for (size_t i = 0; format != NULL && i < PLP_COUNT(formats); i++) {
        if (plp_name_equal(format, formats[i]->name)) {
            *writer = (plp_writer){.format = formats[i]};
            return PLP_SUCCESS;
        }
    }
    return PLP_REFUSE(error, "unknown format '%s': use table, csv, json, none, dxf or modelica",
                      format != NULL ? format : "");
}

static plp_code flush(plp_text *text, plp_file *file, plp_error *error) {
    const size_t length = text->length;
    text->length = 0;
    return text->failed ? PLP_NO_MEMORY(error) : plp_file_write(file, text->data, length, error);
}

static plp_code write_pieces(plp_writer *writer, const plp_table *table, plp_text *text,
                             plp_file *file, plp_error *error) {
    const size_t count = plp_table_rows(table);
    writer->format->head(writer, table, text);
    for (size_t from = 0; from < count; from += ROWS_AT_ONCE) {
        const size_t to = count - from > ROWS_AT_ONCE ? from + ROWS_AT_ONCE : count;
        writer->format->rows(writer, &(plp_rows){table, from, to, from == 0}, text);
        PLP_TRY(flush(text, file, error));
    }
    writer->format->tail(writer, table, text);
    return flush(text, file, error);
}

/* Before the file is opened, since the format may refuse the table. */
static plp_code write_whole(const plp_file_format *format, const plp_table *table, plp_text *text,
                            plp_error *error) {
    if (format->whole == NULL) {
        return PLP_SUCCESS;
    }
    PLP_TRY(format->check(table, error));
    return format->whole(table, text, error);
}

plp_code plp_table_write(const plp_table *table, const char *format, const char *path, FILE *stream,
                         plp_error *error) {
    if (plp_table_failed(table)) {
        return PLP_REFUSE(error, "there is no table to write");
    }
    plp_writer writer;
    plp_file file;
    PLP_TRY(plp_writer_choose(format, &writer, error));
    PLP_TRY(plp_table_spare_inputs(table, path, error));
    plp_text text = {0};
    plp_code code = write_whole(writer.format, table, &text, error);
    if (code == PLP_SUCCESS) {
        code = plp_file_open(&file, path, stream, error);
    }
    if (code == PLP_SUCCESS) {
        code = writer.format->whole != NULL ? flush(&text, &file, error)
                                            : write_pieces(&writer, table, &text, &file, error);
        code = plp_file_close(&file, code, error);
    }
    plp_text_free(&text);
    return code;
}
