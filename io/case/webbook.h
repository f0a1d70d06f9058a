/* The headings of a saturation table from the NIST Chemistry WebBook. */
#ifndef PLP_IO_CASE_WEBBOOK_H
#define PLP_IO_CASE_WEBBOOK_H

#include "io/text/heading.h"

/* Whether the name, such as "Therm. Cond.", is one of its own, and if so what it measures. */
bool plp_webbook_knows(const char *name, plp_dimension *dimension);

/* Makes `liquid_density` in kg/m3 of `Density (l, kg/m3)`. A heading of another form stays. */
void plp_webbook_rename(plp_heading *heading);

/* Whether the cell says that there is no finite value, as at the critical point. */
bool plp_webbook_has_no_value(const char *cell);

#endif
