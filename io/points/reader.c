#include "io/points/reader.h"

plp_code plp_reader_open(plp_row_reader *reader, plp_case *study, plp_rows_kind kind,
                         const plp_table *table, const char *path, plp_error *error) {
    *reader = (plp_row_reader){.table = table};
    PLP_TRY(plp_renames_read(study, kind, &reader->renames, error));
    PLP_TRY(plp_renames_open(reader->renames, table, path, &reader->sheet, error));
    const plp_sheet *sheet = reader->sheet;
    reader->name = sheet != NULL ? plp_sheet_name(sheet) : "the table";
    reader->place = sheet != NULL ? "line" : "row";
    reader->notation = sheet != NULL ? sheet->notation : plp_typed_notation(NULL);
    reader->estimate = sheet != NULL ? sheet->estimate : plp_table_rows(table);
    return PLP_SUCCESS;
}

void plp_reader_close(plp_row_reader *reader) {
    plp_sheet_close(reader->sheet);
    plp_renames_free(reader->renames);
}

plp_code plp_reader_next(plp_row_reader *reader, bool *found, plp_error *error) {
    if (reader->sheet == NULL) {
        *found = reader->line < plp_table_rows(reader->table);
        reader->line += *found;
        return PLP_SUCCESS;
    }
    PLP_TRY(plp_sheet_next(reader->sheet, &reader->record, error));
    *found = reader->record != NULL;
    reader->line = *found ? reader->record->line : reader->line;
    return PLP_SUCCESS;
}

plp_code plp_reader_locate(const plp_row_reader *reader, uint64_t line, plp_code code,
                           plp_error *error) {
    if (reader->sheet != NULL) {
        return plp_sheet_locate(reader->sheet, line > 0 ? line : reader->sheet->header_line, code,
                                error);
    }
    if (code != PLP_SUCCESS && line > 0) {
        plp_error_locate(error, "row %llu", (unsigned long long)line);
    }
    return code;
}
