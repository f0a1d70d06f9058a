/* The sections of the report that have files of their own. `study` may be NULL. */
#ifndef PLP_PRESENT_REPORT_REPORT_H
#define PLP_PRESENT_REPORT_REPORT_H

#include "present/report/html.h"

/* The few numbers that the job was run for, and what should make a reader doubt them. */
void plp_report_summary(plp_text *page, const plp_table *result);
/* Whether the summary has shown this part already. */
bool plp_report_is_summary(const char *part_name);
/* Whether a note only repeats what plp_report_cautions or the summary says of a warning or status.
 */
bool plp_report_is_repeated(const char *note);
/* Each status and warning that occurs, with its count and meaning. */
void plp_report_cautions(plp_text *page, const plp_table *result);

void plp_report_inputs(plp_text *page, const plp_table *result, const plp_case *study);
void plp_report_sources(plp_text *page, const plp_table *result, const plp_case *study);

#endif
