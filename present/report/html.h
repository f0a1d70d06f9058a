/* The pieces of the report's page. Every text that these take is escaped. */
#ifndef PLP_PRESENT_REPORT_HTML_H
#define PLP_PRESENT_REPORT_HTML_H

#include "base/text.h"
#include "io/table/table.h"

/* Everything before the contents: the head, with the style sheet. The page may run only the script
 * with this SHA-256 digest, or none if it is NULL. */
void plp_html_begin(plp_text *page, const char *title, const char *script_digest);
void plp_html_end(plp_text *page);

void plp_html_text(plp_text *page, const char *text);
/* `tag` is ours, and may carry attributes: "p class=\"note\"". */
void plp_html_element(plp_text *page, const char *tag, const char *text);
/* A table row: a name, then `count` cells. */
void plp_html_row(plp_text *page, const char *name, const char *const *cells, size_t count);

/* A long or wide table is cut, and says so. */
void plp_html_table(plp_text *page, const plp_table *table);
/* A part under its title, with its notes; nothing if it is NULL or has no title. */
void plp_html_part(plp_text *page, const plp_table *part);
/* Row 0 from top to bottom, with the meaning of each output. */
void plp_html_list(plp_text *page, const plp_table *table, bool with_inputs);

void plp_html_base64(plp_text *page, const unsigned char *bytes, size_t length);
/* As an image, whose contents a browser neither runs nor mixes with the page. */
void plp_html_picture(plp_text *page, const plp_text *svg, const char *title, const char *caption);

#endif
