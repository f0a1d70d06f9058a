#include "io/table/write.h"

#include "base/names.h"
#include "io/text/file.h"

enum { ROWS_AT_ONCE = 512 };

plp_code plp_writer_choose(const char *format, plp_writer *writer, plp_error *error) {
    static const plp_file_format *const formats[] = {&plp_text_format, &plp_csv_format,
                                                     &plp_json_format, &plp_none_format};
    for (size_t i = 0; format != NULL && i < PLP_COUNT(formats); i++) {
        if (plp_name_equal(format, formats[i]->name)) {
            *writer = (plp_writer){.format = formats[i]};
            return PLP_SUCCESS;
        }
    }
    return PLP_REFUSE(error, "unknown format '%s': use table, csv, json or none",
                      format != NULL ? format : "");
}

void plp_column_digits(const plp_column *column, size_t row, size_t count, plp_digits *digits) {
    const double *values = column->numbers + row;
    double shown[PLP_DIGITS_BATCH];
    const bool constant = memcmp(values, values + 1, (count - 1) * sizeof *values) == 0;
    const size_t distinct = constant ? 1 : count;
    if (column->unit.scale != 1 || column->unit.offset != 0) {
        for (size_t i = 0; i < distinct; i++) {
            shown[i] = plp_shown_number(column, row + i);
        }
        values = shown;
    }
    plp_digits_make(values, distinct, digits);
    for (size_t i = distinct; i < count; i++) {
        digits->low[i] = digits->low[0];
        digits->high[i] = digits->high[0];
    }
}

bool plp_is_sweep(const plp_table *table) {
    const plp_table_kind kind = plp_table_kind_of(table);
    return kind == PLP_TABLE_GRID || kind == PLP_TABLE_POINTS || kind == PLP_TABLE_SAMPLE ||
           kind == PLP_TABLE_TOLERANCE;
}

bool plp_add_number(plp_text *text, const plp_table *table, const plp_column *column, size_t row) {
    const double value = plp_shown_number(column, row) + 0.0; /* no negative zero */
    if (!isfinite(value)) {
        return false;
    }
    char number[2 * PLP_DIGITS_ROOM];
    size_t length = 0;
    if (plp_is_sweep(table)) {
        plp_digits digits;
        plp_digits_make(&value, 1, &digits);
        length = (size_t)(plp_digits_put(number, &digits, 0) - number);
    } else {
        length = plp_format(number, sizeof number, "%.10g", value);
    }
    plp_text_append(text, number, length);
    return true;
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

plp_code plp_table_write(const plp_table *table, const char *format, const char *path, FILE *stream,
                         plp_error *error) {
    if (plp_table_failed(table)) {
        return PLP_REFUSE(error, "there is no table to write");
    }
    plp_writer writer;
    plp_file file;
    PLP_TRY(plp_writer_choose(format, &writer, error));
    PLP_TRY(plp_table_spare_inputs(table, path, error));
    PLP_TRY(plp_file_open(&file, path, stream, error));
    plp_text text = {0};
    const plp_code code = write_pieces(&writer, table, &text, &file, error);
    plp_text_free(&text);
    return plp_file_close(&file, code, error);
}
