/* What stands above the header of a file: a title, or a data logger's settings. */
#ifndef PLP_IO_SHEET_PREAMBLE_H
#define PLP_IO_SHEET_PREAMBLE_H

#include "io/sheet/records.h"

/* Start from {0}, and free `units`. */
typedef struct plp_preamble {
    uint64_t title_line; /* of the first text, or 0 */
    bool campbell;       /* TOA5: a row such as "Avg,Smp" follows the units */
    /* From a LabVIEW measurement file: */
    bool labview;
    char decimal_mark; /* or NUL */
    double interval;   /* between rows, in seconds; 0 if not given */
    plp_text units;    /* of the columns, each ended by a NUL */
} plp_preamble;

void plp_preamble_take(plp_preamble *preamble, const plp_record *row);

/* "" if the preamble gives none. */
const char *plp_preamble_unit(const plp_preamble *preamble, size_t column);

/* Whether a row below the header is one of the settings, which LabVIEW repeats for each segment. */
bool plp_preamble_repeats(const plp_preamble *preamble, const plp_record *row);

/* Whether the row's first cell is that of a LabVIEW, BenchLink or Graphtec header. */
bool plp_starts_loggers_header(const plp_record *row);

/* Whether the row heads a logger's list of its channels, and so is not the header. */
bool plp_heads_channel_list(const plp_record *row);

#endif
