#include "io/sheet.h"

#include "base/names.h"
#include "io/case_state.h"
#include "io/header.h"

#include <stdlib.h>
#include <string.h>

/* The rows that decide what the decimal mark is and how many rows to expect. */
enum { SAMPLED_BYTES = 256 * 1024 };

const char *plp_sheet_name(const plp_sheet *sheet) { return sheet->records.source.name.data; }

bool plp_cell_is_missing(const char *text) {
    static const char *const words[] = {"",     "nan",  "na",     "n/a",   "#n/a",
                                        "<na>", "null", "\u2013", "\u2014"};
    for (size_t i = 0; i < PLP_COUNT(words) && !plp_is_digit(*text); i++) {
        if (plp_name_equal(text, words[i])) {
            return true;
        }
    }
    return false;
}

static bool is_numeric(const plp_sheet_column *column) {
    return column->heading.known && column->heading.dimension != PLP_DIMENSIONS;
}

/* "#3" may be a label and "#DIV/0!" is a spreadsheet's error: neither row may vanish. */
static bool is_comment(const plp_sheet *sheet, const plp_record *row) {
    const char *first = row->count > 0 ? row->cells[0] : "";
    if (*first != '#') {
        return false;
    }
    if (!sheet->columns[0].heading.known) {
        return row->filled == 1 || row->count != sheet->count || first[1] == ' ';
    }
    const size_t length = strspn(first, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?");
    return first[length] != '\0' || (strpbrk(first, "/!?") == NULL && row->filled == 1);
}

/* As where files were joined end to end. */
static bool repeats_header(const plp_sheet *sheet, const plp_record *row) {
    for (size_t i = 0; i < sheet->count; i++) {
        if (strcmp(i < row->count ? row->cells[i] : "", sheet->columns[i].text) != 0) {
            return false;
        }
    }
    return true;
}

/* A line drawn under the header, as in ---|--- or =====. */
static bool is_rule(const plp_record *row) {
    bool drawn = false;
    for (size_t i = 0; i < row->filled; i++) {
        const size_t length = plp_is_digit(row->cells[i][0]) ? 0 : strspn(row->cells[i], "-=_:+");
        if (row->cells[i][length] != '\0') {
            return false;
        }
        drawn = drawn || length >= 3;
    }
    return drawn;
}

static bool holds_data(const plp_sheet *sheet, const plp_record *row) {
    return (row->filled > 0 || row->unclosed || row->too_wide) && !is_comment(sheet, row) &&
           !repeats_header(sheet, row) && !is_rule(row);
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
        plp_heading_split(column->text, sheet->vocabulary, &column->heading);
    }
    return PLP_SUCCESS;
}

/* Whether the row holds the units, as data loggers and papers put them below the names. */
static bool is_unit_row(const plp_sheet *sheet, const plp_record *row) {
    bool any = false;
    for (size_t i = 0; i < sheet->count && i < row->filled; i++) {
        const plp_heading *heading = &sheet->columns[i].heading;
        plp_number number;
        if (is_numeric(&sheet->columns[i]) && !plp_cell_is_missing(row->cells[i])) {
            if (heading->unit[0] != '\0' || plp_number_scan(row->cells[i], &number)) {
                return false;
            }
            any = any || plp_unit_find(row->cells[i], heading->dimension) != NULL;
        }
    }
    return any;
}

static plp_code take_unit_row(plp_sheet *sheet, plp_error *error) {
    const plp_position start = sheet->records.source.at;
    plp_record *row = NULL;
    PLP_TRY(plp_records_next(&sheet->records, &row, error));
    if (row == NULL || !is_unit_row(sheet, row)) {
        sheet->records.source.at = start;
        return PLP_SUCCESS;
    }
    for (size_t i = 0; i < sheet->count && i < row->filled; i++) {
        plp_heading *heading = &sheet->columns[i].heading;
        const char *unit = row->cells[i];
        if (!plp_cell_is_missing(unit) && heading->unit[0] == '\0') {
            const int bracket = (*unit == '[' || *unit == '(') && unit[1] != '\0';
            plp_format(heading->unit, sizeof heading->unit, "%.*s", (int)strlen(unit) - 2 * bracket,
                       unit + bracket);
            heading->unit_below = true;
        }
    }
    return PLP_SUCCESS;
}

typedef struct mark_counts {
    size_t certain[2]; /* numbers whose decimal mark can only be a point, or a comma */
    size_t ambiguous[2];
} mark_counts;

static void sample_row(plp_sheet *sheet, const plp_record *row, mark_counts *marks) {
    for (size_t i = 0; i < sheet->count && i < row->filled; i++) {
        plp_sheet_column *column = &sheet->columns[i];
        column->filled += row->cells[i][0] != '\0';
        plp_number number;
        if (is_numeric(column) && plp_number_scan(row->cells[i], &number)) {
            column->numbers += *number.rest == '\0';
            column->quantities += *number.rest != '\0';
            size_t *counts = number.ambiguous ? marks->ambiguous : marks->certain;
            counts[number.mark == ','] += number.mark != '\0';
        }
    }
}

/* The other numbers of the file say what 1,250 and 1.250 mean. Without any, semicolons between
 * the cells speak for a decimal comma. */
static void choose_marks(plp_sheet *sheet, const mark_counts *marks) {
    const bool points = marks->certain[0] > 0;
    const bool commas = marks->certain[1] > 0;
    plp_notation *notation = &sheet->notation;
    *notation = plp_typed_notation(NULL);
    if (points != commas) {
        notation->comma = commas ? PLP_MARK_DECIMAL : PLP_MARK_THOUSANDS;
        notation->point = commas ? PLP_MARK_THOUSANDS : PLP_MARK_DECIMAL;
    } else if (!points && sheet->records.separator == ';' && marks->ambiguous[0] == 0) {
        notation->comma = PLP_MARK_DECIMAL;
    }
    if (points != commas && marks->ambiguous[points] > 0) {
        plp_case_add_note(sheet->study,
                          "%s has decimal %s, so a number such as 1%c250 is read as 1250.",
                          plp_sheet_name(sheet), commas ? "commas" : "points", commas ? '.' : ',');
    } else if (!points && !commas && sheet->records.separator == ';' &&
               marks->ambiguous[0] + marks->ambiguous[1] > 0) {
        plp_case_add_note(sheet->study, "In %s, a number such as 1%c250 is read as 1.25, not 1250.",
                          plp_sheet_name(sheet), marks->ambiguous[0] > 0 ? '.' : ',');
    }
}

static plp_code sample_rows(plp_sheet *sheet, plp_error *error) {
    plp_source *source = &sheet->records.source;
    const plp_position start = source->at;
    mark_counts marks = {0};
    uint64_t rows = 0;
    plp_record *row = NULL;
    do {
        PLP_TRY(plp_records_next(&sheet->records, &row, error));
        if (row != NULL && holds_data(sheet, row)) {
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
    const plp_record *header = NULL;
    uint64_t title_line = 0;
    PLP_TRY(plp_header_find(&sheet->records, sheet->vocabulary, &header, &title_line, error));
    if (header == NULL || (header->filled == 0 && !header->unclosed)) {
        return PLP_REFUSE(error, "%s has no header; its first row should name the columns: %s",
                          plp_sheet_name(sheet), sheet->vocabulary->example);
    }
    sheet->header_line = header->line;
    PLP_TRY(plp_sheet_locate(sheet, header->line, take_header(sheet, header, error), error));
    if (title_line > 0) {
        plp_case_add_note(sheet->study,
                          "The header of %s is on line %llu; the text above it is "
                          "skipped.",
                          plp_sheet_name(sheet), (unsigned long long)sheet->header_line);
    }
    PLP_TRY(take_unit_row(sheet, error));
    return sample_rows(sheet, error);
}

plp_code plp_sheet_open(plp_case *study, const char *path, uint64_t limit,
                        const plp_vocabulary *vocabulary, plp_sheet **sheet, plp_error *error) {
    *sheet = calloc(1, sizeof **sheet);
    if (*sheet == NULL) {
        return PLP_NO_MEMORY(error);
    }
    (*sheet)->study = study;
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
    plp_records_close(&sheet->records);
    free(sheet);
}

plp_code plp_sheet_locate(const plp_sheet *sheet, uint64_t line, plp_code code, plp_error *error) {
    return plp_source_locate(&sheet->records.source, line, code, error);
}

plp_code plp_sheet_next(plp_sheet *sheet, const plp_record **row, plp_error *error) {
    plp_record *next = NULL;
    do {
        plp_source_forget(&sheet->records.source);
        PLP_TRY(plp_records_next(&sheet->records, &next, error));
    } while (next != NULL && !holds_data(sheet, next));
    if (sheet->records.source.legacy_line > 0 && !sheet->noted_encoding) {
        plp_case_note_encoding(sheet->study, &sheet->records.source);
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
        if (sheet->columns[i].text[0] != '\0' && !sheet->noted_short_row) {
            plp_case_add_note(sheet->study,
                              "Line %llu of %s has fewer cells than the header; the last columns "
                              "of such rows are taken as empty.",
                              (unsigned long long)row->line, plp_sheet_name(sheet));
            sheet->noted_short_row = true;
        }
    }
    return PLP_SUCCESS;
}

plp_code plp_sheet_check_unit(const plp_sheet *sheet, size_t column, plp_error *error) {
    const plp_sheet_column *sampled = &sheet->columns[column];
    const plp_heading *heading = &sampled->heading;
    if (heading->unit[0] == '\0' && plp_needs_unit(heading->dimension) && sampled->numbers > 0 &&
        sampled->quantities == 0) {
        return PLP_REFUSE(error, "the column '%s' needs its unit in the heading, such as '%s [%s]'",
                          heading->name, heading->name, plp_shown_unit(heading->dimension)->name);
    }
    return PLP_SUCCESS;
}
