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
/* Appends the command for such a text at `place`, in gnuplot's terms. */
void plp_gnuplot_label(plp_text *script, const char *string, size_t most, const char *place);

#endif
