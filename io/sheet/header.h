/* Finding the header of a CSV file among titles and notes, and with it the separator. */
#ifndef PLP_IO_SHEET_HEADER_H
#define PLP_IO_SHEET_HEADER_H

#include "io/sheet/records.h"
#include "io/text/heading.h"

/* Reads up to the header and returns it: the row that names the most known columns, or the widest
 * early row if none names any. `title_line` is that of the first text above it, or 0. */
plp_code plp_header_find(plp_records *records, const plp_vocabulary *vocabulary,
                         const plp_record **header, uint64_t *title_line, plp_error *error);

#endif
