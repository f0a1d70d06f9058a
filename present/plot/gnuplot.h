/* Running gnuplot. */
#ifndef PLP_PRESENT_PLOT_GNUPLOT_H
#define PLP_PRESENT_PLOT_GNUPLOT_H

#include "base/text.h"

/* Runs the gnuplot on the PATH, without a shell or the user's settings, and appends what `script`
 * draws to `picture`. Prints nothing and leaves the host's signals alone. */
plp_code plp_gnuplot_run(const plp_text *script, plp_text *picture, plp_error *error);

/* Appends `string` in quotes as one line of plain text, which gnuplot neither runs nor formats.
 * Past `most` characters it ends in an ellipsis. */
void plp_gnuplot_quote(plp_text *script, const char *string, size_t most);

/* The length in bytes of the character at `string`, or 0 for a control character or broken UTF-8,
 * which neither SVG nor HTML may hold. */
size_t plp_printable_length(const char *string);

#endif
