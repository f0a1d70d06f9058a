#include "io/sheet/sheet.h"

#include "io/sheet/header.h"
#include "io/sheet/rows.h"
#include "io/text/inputs.h"

#include <stdlib.h>
#include <string.h>

/* The rows that decide what the decimal mark is and how many rows to expect. */
enum { SAMPLED_BYTES = 256 * 1024 };

static void know_by_position(const plp_vocabulary *vocabulary, size_t position,
                             plp_heading *heading) {
    for (size_t i = 0; i < vocabulary->alias_count && !heading->known; i++) {
        const plp_alias *alias = &vocabulary->aliases[i];
        heading->known = alias->position == position && !alias->incidental;
        heading->dimension = heading->known ? alias->dimension : heading->dimension;
    }
}

/* What stands in brackets may be an index or a remark, as in TC(1). */
static bool lacks_unit(const plp_sheet_column *column) {
    const plp_heading *heading = &column->heading;
    return heading->unit[0] == '\0' ||
           (plp_column_is_numeric(column) && strcmp(heading->unit, "%") != 0 &&
            plp_unit_find(heading->unit, heading->dimension) == NULL);
}

static plp_code take_header(plp_sheet *sheet, const plp_record *header, plp_error *error) {
    if (header->too_wide) {
        return PLP_REFUSE(error, "the header has more than the limit of %d columns",
                          PLP_MAX_COLUMNS);
    }
    if (header->unclosed) {
        return PLP_REFUSE(error, "a quote in the header is never closed; close or remove it");
    }
    sheet->columns = calloc(header->count, sizeof *sheet->columns);
    if (sheet->columns == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (; sheet->count < header->count; sheet->count++) {
        plp_sheet_column *column = &sheet->columns[sheet->count];
        column->text = strdup(header->cells[sheet->count]);
        if (column->text == NULL) {
            return PLP_NO_MEMORY(error);
        }
        plp_heading *heading = &column->heading;
        plp_heading_split(column->text, sheet->vocabulary, heading);
        know_by_position(sheet->vocabulary, sheet->count + 1, heading);
        const char *unit = plp_preamble_unit(&sheet->preamble, sheet->count);
        if (lacks_unit(column) && *unit != '\0') {
            plp_format(heading->unit, sizeof heading->unit, "%s", unit);
            heading->unit_below = true;
        }
    }
    return PLP_SUCCESS;
}

static plp_code take_unit_row(plp_sheet *sheet, plp_error *error) {
    const plp_position start = sheet->records.source.at;
    plp_record *row = NULL;
    do {
        PLP_TRY(plp_records_next(&sheet->records, &row, error));
    } while (row != NULL && plp_row_is_filler(sheet, row) &&
             sheet->records.source.at.offset - start.offset < SAMPLED_BYTES);
    if (row == NULL || !plp_row_holds_units(sheet, row)) {
        sheet->records.source.at = start;
        return PLP_SUCCESS;
    }
    for (size_t i = 0; i < sheet->count && i < row->filled; i++) {
        plp_heading *heading = &sheet->columns[i].heading;
        const char *unit = row->cells[i];
        if (plp_cell_is_missing(unit)) {
            continue;
        }
        if (!lacks_unit(&sheet->columns[i]) && plp_column_is_numeric(&sheet->columns[i]) &&
            plp_unit_find(unit, heading->dimension) !=
                plp_unit_find(heading->unit, heading->dimension)) {
            const plp_code code =
                PLP_REFUSE(error, "the unit '%.60s' contradicts the heading '%.80s'; keep one",
                           unit, sheet->columns[i].text);
            return plp_sheet_locate(sheet, row->line, code, error);
        }
        if (lacks_unit(&sheet->columns[i])) {
            const int bracket = (*unit == '[' || *unit == '(') && unit[1] != '\0';
            plp_format(heading->unit, sizeof heading->unit, "%.*s", (int)strlen(unit) - 2 * bracket,
                       unit + bracket);
            heading->unit_below = true;
        }
    }
    const plp_position below = sheet->records.source.at;
    PLP_TRY(plp_records_next(&sheet->records, &row, error));
    if (!sheet->preamble.campbell || row == NULL || row->count == 0 || row->cells[0][0] != '\0') {
        sheet->records.source.at = below;
    }
    return PLP_SUCCESS;
}

enum { HOTTEST = 6000 }; /* in any unit */

typedef struct mark_counts {
    size_t certain[2]; /* numbers whose decimal mark can only be a point, or a comma */
    size_t ambiguous[2];
} mark_counts;

void plp_column_offer_example(plp_sheet_column *column, const char *cell) {
    char *room = column->examples[column->examples[0][0] != '\0'];
    if (*room == '\0' && strpbrk(cell, "0123456789") != NULL &&
        strcmp(cell, column->examples[0]) != 0) {
        plp_format(room, PLP_EXAMPLE_LENGTH, "%s", cell);
    }
}

static void sample_row(plp_sheet *sheet, const plp_record *row, mark_counts *marks) {
    for (size_t i = 0; i < sheet->count && i < row->filled; i++) {
        plp_sheet_column *column = &sheet->columns[i];
        column->filled += row->cells[i][0] != '\0';
        plp_column_offer_example(column, row->cells[i]);
        plp_number number;
        if (plp_column_is_numeric(column) && plp_number_scan(row->cells[i], &number)) {
            column->numbers += *number.rest == '\0';
            column->quantities += *number.rest != '\0';
            /* 62,310 is no temperature in thousands. */
            const bool ambiguous =
                number.ambiguous &&
                (column->heading.dimension != PLP_TEMPERATURE || number.digits < HOTTEST);
            size_t *counts = ambiguous ? marks->ambiguous : marks->certain;
            counts[number.mark == ','] += number.mark != '\0';
        }
    }
}

/* The other numbers of the file say what 1,250 and 1.250 mean. Without any, semicolons between
 * the cells speak for a decimal comma. Thousands are never assumed without a note. */
static void choose_marks(plp_sheet *sheet, const mark_counts *marks) {
    const size_t points = marks->certain[0];
    const size_t commas = marks->certain[1];
    const bool semicolons = sheet->records.separator == ';';
    const char *name = plp_sheet_name(sheet);
    plp_notation *notation = &sheet->notation;
    *notation = plp_typed_notation(NULL);
    if (commas > points || (points == 0 && sheet->preamble.decimal_mark == ',') ||
        (semicolons && points + commas + marks->ambiguous[0] == 0)) {
        *notation = (plp_notation){.comma = PLP_MARK_DECIMAL, .point = PLP_MARK_UNKNOWN};
    }
    if (commas > 0 && points == 0 && marks->ambiguous[0] > 0) {
        notation->point = PLP_MARK_THOUSANDS;
        plp_notes_add(sheet->notes,
                      "%s has decimal commas, so a number such as 1.250 is read as 1250.", name);
    } else if (points > 0 && commas == 0 && marks->ambiguous[1] > 0 && !semicolons) {
        notation->comma = PLP_MARK_THOUSANDS;
        plp_notes_add(sheet->notes,
                      "%s has decimal points, so a number such as 1,250 is read as 1250.", name);
    } else if (points + commas == 0 && semicolons &&
               marks->ambiguous[0] + marks->ambiguous[1] > 0) {
        plp_notes_add(sheet->notes, "In %s, a number such as 1%c250 is read as 1.25, not 1250.",
                      name, marks->ambiguous[0] > 0 ? '.' : ',');
    }
}

static plp_code sample_rows(plp_sheet *sheet, plp_error *error) {
    plp_source *source = &sheet->records.source;
    const plp_position start = source->at;
    mark_counts marks = {0};
    uint64_t rows = 0;
    plp_record *row = NULL;
    do {
        bool data = false;
        PLP_TRY(plp_records_next(&sheet->records, &row, error));
        PLP_TRY(row == NULL ? PLP_SUCCESS : plp_row_holds_data(sheet, row, &data, error));
        if (data) {
            sample_row(sheet, row, &marks);
            rows++;
        }
    } while (row != NULL && source->at.offset - start.offset < SAMPLED_BYTES);
    const double sampled = (double)source->at.offset * source->width;
    sheet->estimate =
        row == NULL ? rows : (uint64_t)((double)source->size / sampled * (double)rows);
    sheet->sampled_all = row == NULL;
    source->at = start;
    choose_marks(sheet, &marks);
    return PLP_SUCCESS;
}

static plp_code start(plp_sheet *sheet, const char *path, uint64_t limit, plp_error *error) {
    PLP_TRY(plp_records_open(&sheet->records, path, limit, error));
    plp_inputs_add(&sheet->notes->inputs, sheet->records.source.stream);
    const plp_record *header = NULL;
    PLP_TRY(plp_header_find(&sheet->records, sheet->vocabulary, &header, &sheet->preamble, error));
    if (header == NULL || (header->filled == 0 && !header->unclosed)) {
        return PLP_REFUSE(error, "%s has no header; its first row should name the columns: %s",
                          plp_sheet_name(sheet), sheet->vocabulary->example);
    }
    sheet->header_line = header->line;
    PLP_TRY(plp_sheet_locate(sheet, header->line, take_header(sheet, header, error), error));
    if (sheet->preamble.title_line > 0) {
        plp_notes_add(sheet->notes,
                      "The header of %s is on line %llu; the text above it is "
                      "skipped.",
                      plp_sheet_name(sheet), (unsigned long long)sheet->header_line);
    }
    PLP_TRY(take_unit_row(sheet, error));
    return sample_rows(sheet, error);
}

plp_code plp_sheet_open(plp_notes *notes, const char *path, uint64_t limit,
                        const plp_vocabulary *vocabulary, plp_sheet **sheet, plp_error *error) {
    *sheet = calloc(1, sizeof **sheet);
    if (*sheet == NULL) {
        return PLP_NO_MEMORY(error);
    }
    (*sheet)->notes = notes;
    (*sheet)->vocabulary = vocabulary;
    const plp_code code = start(*sheet, path, limit, error);
    if (code != PLP_SUCCESS) {
        plp_sheet_close(*sheet);
        *sheet = NULL;
    }
    return code;
}

void plp_sheet_close(plp_sheet *sheet) {
    if (sheet == NULL) {
        return;
    }
    for (size_t i = 0; i < sheet->count; i++) {
        free(sheet->columns[i].text);
    }
    free(sheet->columns);
    plp_text_free(&sheet->preamble.units);
    plp_records_close(&sheet->records);
    free(sheet);
}

plp_code plp_sheet_next(plp_sheet *sheet, const plp_record **row, plp_error *error) {
    plp_record *next = NULL;
    bool data = false;
    do {
        plp_source_forget(&sheet->records.source);
        PLP_TRY(plp_records_next(&sheet->records, &next, error));
        PLP_TRY(next == NULL ? PLP_SUCCESS : plp_row_holds_data(sheet, next, &data, error));
    } while (next != NULL && !data);
    if (sheet->records.source.legacy_line > 0 && !sheet->noted_encoding) {
        plp_notes_add_encoding(sheet->notes, &sheet->records.source);
        sheet->noted_encoding = true;
    }
    for (size_t i = next == NULL ? sheet->count : next->count; i < sheet->count; i++) {
        next->cells[i] = "";
    }
    *row = next;
    return PLP_SUCCESS;
}

plp_code plp_sheet_check_row(plp_sheet *sheet, const plp_record *row, plp_error *error) {
    if (row->unclosed) {
        return PLP_REFUSE(error, "a quote is never closed; close or remove it");
    }
    if (row->filled > sheet->count || row->too_wide) {
        return PLP_REFUSE(error, "the row has more cells than the %zu of the header; %s",
                          sheet->count,
                          sheet->records.separator == ','
                              ? "write decimals with a point, and quote text that holds a comma"
                              : "name every column, and quote text that holds the separator");
    }
    for (size_t i = row->count; i < sheet->count; i++) {
        if (sheet->columns[i].heading.known) {
            return PLP_REFUSE(error,
                              "the row has only %zu of the %zu cells of the header; keep the "
                              "separators of empty cells",
                              row->count, sheet->count);
        }
        if (sheet->columns[i].text[0] != '\0' && !sheet->noted_short_row &&
            !sheet->preamble.labview) {
            plp_notes_add(sheet->notes,
                          "Line %llu of %s has fewer cells than the header; the last columns "
                          "of such rows are taken as empty.",
                          (unsigned long long)row->line, plp_sheet_name(sheet));
            sheet->noted_short_row = true;
        }
    }
    return PLP_SUCCESS;
}

plp_code plp_column_check_unit(const plp_sheet_column *column, plp_error *error) {
    const plp_heading *heading = &column->heading;
    if (heading->unit[0] == '\0' && plp_needs_unit(heading->dimension) && column->numbers > 0 &&
        column->quantities == 0) {
        return PLP_REFUSE(error, "the column '%s' needs its unit in the heading, such as '%s [%s]'",
                          heading->name, heading->name, plp_shown_unit(heading->dimension)->name);
    }
    return PLP_SUCCESS;
}

plp_code plp_sheet_each_row(plp_sheet *sheet, plp_row_taker take, void *context, plp_error *error) {
    for (;;) {
        const plp_record *row = NULL;
        PLP_TRY(plp_sheet_next(sheet, &row, error));
        if (row == NULL) {
            return PLP_SUCCESS;
        }
        PLP_TRY(plp_sheet_locate(sheet, row->line, take(context, row, error), error));
    }
}
