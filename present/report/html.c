#include "present/report/html.h"

#include "base/utf8.h"
#include "io/table/layout.h"

#include <string.h>

enum { MOST_ROWS = 100, MOST_COLUMNS = 12 };

static const char style[] =
    "html{background:#fff}\n"
    "body{font:15px/1.5 system-ui,Arial,sans-serif;color:#1a1a1a;max-width:60rem;"
    "margin:2.5rem auto;padding:0 1.2rem;overflow-wrap:break-word}\n"
    "h1{font-size:1.7rem;line-height:1.2;margin:0}\n"
    "h2{font-size:1.15rem;margin:2rem 0 .6rem;padding-bottom:.2rem;border-bottom:1px solid #ccc}\n"
    "h3{font-size:1rem;margin:1.3rem 0 .4rem}\n"
    "h2,h3{break-after:avoid}\n"
    "p,ul{margin:.5rem 0}\n"
    ".aside{color:#555}\n"
    ".caution{border-left:4px solid #d55e00;background:#fdf3ec;padding:.4rem .8rem;"
    "font-size:.92em}\n"
    ".accuracy{border-left:4px solid #0072b2;background:#f1f7fb;padding:.4rem .8rem;margin:.8rem 0;"
    "font-size:.92em}\n"
    ".animation{max-width:900px}\n"
    ".animation canvas{width:100%}\n"
    ".animation p{font-size:.82rem}\n"
    ".animation div:not([hidden]){display:flex;align-items:center;gap:.8rem}\n"
    ".animation button{font:inherit;width:5rem}\n"
    ".animation input{flex:1}\n"
    ".animation span{font-variant-numeric:tabular-nums}\n"
    ".figures{display:flex;flex-wrap:wrap;gap:.6rem;margin:.8rem 0}\n"
    ".figures div{border:1px solid #c9dcea;background:#f1f7fb;padding:.45rem .9rem}\n"
    ".figures dt{font-size:.82rem;color:#444}\n"
    ".figures dd{font-size:1.3rem;font-weight:600;margin:0}\n"
    "figure{margin:1.4rem 0;break-inside:avoid}\n"
    "figcaption{font-weight:600;margin-bottom:.3rem}\n"
    "img{display:block;max-width:100%;height:auto}\n"
    ".wide{overflow-x:auto}\n"
    "table{border-collapse:collapse;font-size:.86rem;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:.2rem .55rem;text-align:left;vertical-align:top;"
    "border-bottom:1px solid #e4e4e4}\n"
    "thead th{vertical-align:bottom;border-bottom:1.5px solid #333}\n"
    "thead span{display:block;font-weight:400;color:#555}\n"
    "tbody th{font-weight:600;white-space:nowrap}\n"
    "tr{break-inside:avoid}\n"
    ".number{text-align:right}\n"
    "td.number,.list td:nth-child(2){white-space:nowrap}\n"
    ".list td:nth-child(3){color:#555}\n"
    "pre{font-size:.82rem;background:#f5f5f5;padding:.7rem .9rem;white-space:pre-wrap}\n"
    "@page{margin:16mm}\n"
    "@media print{html{font-size:12px}body{font-size:1rem;margin:0;padding:0;max-width:none}"
    ".animation button,.animation input{display:none}"
    ".wide{overflow:visible}th,td{padding:.15rem .35rem}}\n";

void plp_html_begin(plp_text *page, const char *title, const char *script_digest) {
    plp_text_add(page, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                       "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                       "img-src data:; style-src 'unsafe-inline'");
    if (script_digest != NULL) {
        plp_text_printf(page, "; script-src 'sha256-%s'", script_digest);
    }
    plp_text_add(page,
                 "\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                 "<link rel=\"icon\" href=\"data:,\">\n");
    plp_html_element(page, "title", title);
    plp_text_printf(page, "<style>\n%s</style>\n</head>\n<body>\n", style);
}

void plp_html_end(plp_text *page) { plp_text_add(page, "</body>\n</html>\n"); }

void plp_html_text(plp_text *page, const char *text) {
    static const char special[] = "&<>\"\n\t\r";
    static const char *const written[] = {"&amp;", "&lt;", "&gt;", "&quot;", "\n", "\t", ""};
    while (*text != '\0') {
        const size_t length = plp_utf8_printable_length(text);
        const char *found = strchr(special, *text);
        if (found != NULL) {
            plp_text_add(page, written[found - special]);
        } else if (length > 0) {
            plp_text_append(page, text, length);
        } else {
            plp_text_add(page, "\uFFFD");
        }
        text += length > 0 ? length : 1;
    }
}

void plp_html_element(plp_text *page, const char *tag, const char *text) {
    plp_text_printf(page, "<%s>", tag);
    plp_html_text(page, text);
    plp_text_printf(page, "</%.*s>\n", (int)strcspn(tag, " "), tag);
}

void plp_html_row(plp_text *page, const char *name, const char *const *cells, size_t count) {
    plp_text_add(page, "<tr>");
    plp_html_element(page, "th", name);
    for (size_t i = 0; i < count; i++) {
        plp_html_element(page, "td", cells[i]);
    }
    plp_text_add(page, "</tr>\n");
}

/* A long name may break after each underscore. */
static void add_heading(plp_text *page, const plp_column *column) {
    plp_text_add(page, column->numbers != NULL ? "<th class=\"number\">" : "<th>");
    plp_text name = {0};
    plp_html_text(&name, column->name);
    for (const char *c = plp_text_string(&name); *c != '\0'; c++) {
        plp_text_append(page, c, 1);
        plp_text_add(page, *c == '_' ? "<wbr>" : "");
    }
    page->failed |= name.failed;
    plp_text_free(&name);
    if (plp_column_screen_unit(column)->name[0] != '\0') {
        plp_html_element(page, "span", plp_column_screen_unit(column)->name);
    }
    plp_text_add(page, "</th>");
}

/* As for a terminal, unless that would drop columns that a page has room for. */
static plp_layout choose_columns(const plp_table *table) {
    const bool too_long_to_measure = plp_table_rows(table) > 100 * (size_t)MOST_ROWS;
    const plp_layout layout = plp_layout_choose(table, too_long_to_measure);
    plp_layout whole = {0};
    for (size_t i = 0; i < plp_table_columns(table) && whole.count <= MOST_COLUMNS; i++) {
        const plp_column *column = plp_table_column(table, i);
        if (column->use != PLP_USE_DETAIL && !plp_column_is_folded(column)) {
            whole.column[whole.count++] = i;
        }
    }
    return layout.crowded_out > 0 && whole.count <= MOST_COLUMNS ? whole : layout;
}

void plp_html_table(plp_text *page, const plp_table *table) {
    const size_t rows = plp_table_rows(table);
    const plp_layout layout = choose_columns(table);
    plp_text_add(page, "<div class=\"wide\"><table>\n<thead><tr>");
    for (size_t i = 0; i < layout.count; i++) {
        add_heading(page, plp_table_column(table, layout.column[i]));
    }
    plp_text_add(page, "</tr></thead>\n<tbody>\n");
    for (size_t row = 0; row < rows && row < MOST_ROWS; row++) {
        plp_text_add(page, "<tr>");
        for (size_t i = 0; i < layout.count; i++) {
            const plp_column *column = plp_table_column(table, layout.column[i]);
            char buffer[PLP_CELL_BYTES];
            plp_html_element(page, column->numbers != NULL ? "td class=\"number\"" : "td",
                             plp_cell_text(column, row, buffer));
        }
        plp_text_add(page, "</tr>\n");
    }
    plp_text_add(page, "</tbody></table></div>\n");
    if (rows > MOST_ROWS) {
        plp_text_printf(page,
                        "<p class=\"aside\">These are the first %d of %zu rows. CSV and JSON have "
                        "every row and more columns.</p>\n",
                        MOST_ROWS, rows);
    } else if (layout.crowded_out > 0) {
        plp_text_add(page, "<p class=\"aside\">JSON output has more columns.</p>\n");
    }
}

void plp_html_part(plp_text *page, const plp_table *part) {
    if (plp_table_title(part) == NULL) {
        return;
    }
    plp_html_element(page, "h3", plp_table_title(part));
    plp_html_table(page, part);
    for (size_t i = 0; plp_table_note(part, i) != NULL; i++) {
        plp_html_element(page, "p", plp_table_note(part, i));
    }
}

void plp_html_list(plp_text *page, const plp_table *table, bool with_inputs) {
    plp_text_add(page, "<div class=\"wide\"><table class=\"list\">\n");
    const plp_column *column = NULL;
    for (size_t i = 0; (column = plp_table_column(table, i)) != NULL; i++) {
        char buffer[PLP_CELL_BYTES];
        const char *cell = plp_cell_text(column, 0, buffer);
        const bool input = column->use == PLP_USE_INPUT || column->use == PLP_USE_OTHER;
        if (cell[0] == '\0' || (input && !with_inputs) || plp_column_is_folded(column)) {
            continue;
        }
        plp_text_add(page, "<tr>");
        plp_html_element(page, "th", column->name);
        if (column->texts != NULL) {
            plp_html_element(page, "td colspan=\"2\" style=\"white-space:normal\"", cell);
        } else {
            const plp_output *output = plp_output_find(column->name);
            const plp_key *key = plp_key_find(column->name);
            plp_text_printf(page, "<td>%s %s</td>", cell, plp_column_screen_unit(column)->name);
            plp_html_element(page, "td",
                             output != NULL ? output->help
                             : key != NULL  ? key->help
                                            : "");
        }
        plp_text_add(page, "</tr>\n");
    }
    plp_text_add(page, "</table></div>\n");
}

void plp_html_base64(plp_text *page, const unsigned char *bytes, size_t length) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < length; i += 3) {
        const size_t count = length - i < 3 ? length - i : 3;
        uint32_t bits = 0;
        for (size_t j = 0; j < count; j++) {
            bits |= (uint32_t)bytes[i + j] << (16 - 8 * j);
        }
        char group[] = "====";
        for (size_t j = 0; j <= count; j++) {
            group[j] = digits[bits >> (18 - 6 * j) & 0x3F];
        }
        plp_text_add(page, group);
    }
}

void plp_html_picture(plp_text *page, const plp_text *svg, const char *title, const char *caption) {
    plp_text_add(page, "<img alt=\"");
    plp_html_text(page, title);
    plp_text_add(page, ". ");
    plp_html_text(page, caption);
    plp_text_add(page, "\" src=\"data:image/svg+xml;base64,");
    plp_html_base64(page, (const unsigned char *)svg->data, svg->length);
    plp_text_add(page, "\">\n");
}
