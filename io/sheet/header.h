/* Finding the header of a CSV file among titles and notes, and with it the separator. */
#ifndef PLP_IO_SHEET_HEADER_H
#define PLP_IO_SHEET_HEADER_H

#include "io/sheet/preamble.h"
#include "io/text/heading.h"

/* Reads up to the header and returns it: the row that names the most known columns, or the widest
 * early row if none names any. The rows above it go to `preamble`. */
plp_code plp_header_find(plp_records *records, const plp_vocabulary *vocabulary,
                         const plp_record **header, plp_preamble *preamble, plp_error *error);

#endif
