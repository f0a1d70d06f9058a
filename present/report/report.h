/* The sections of the report that have files of their own. `study` may be NULL. */
#ifndef PLP_PRESENT_REPORT_REPORT_H
#define PLP_PRESENT_REPORT_REPORT_H

#include "models/model.h"
#include "present/plot/transient/run.h"
#include "present/report/html.h"

/* The few numbers that the job was run for, and what should make a reader doubt them. */
void plp_report_summary(plp_text *page, const plp_table *result, const plp_case *study);
/* Whether the summary has shown this part already. */
bool plp_report_is_summary(const char *part_name);
/* Each status and warning that occurs, with its count and meaning. */
void plp_report_cautions(plp_text *page, const plp_table *result);

void plp_report_inputs(plp_text *page, const plp_table *result, const plp_case *study);
void plp_report_sources(plp_text *page, const plp_table *result, const plp_case *study);
/* Says that a steady model cannot choose the two bores, if the job compared them with one. */
void plp_report_assumption(plp_text *page, const plp_table *result, const plp_case *study);
/* The measured error of each model that the result rests on. */
void plp_report_accuracy(plp_text *page, const plp_table *result, const plp_case *study);
/* It ends the sentence "With the default constants and no calibration, ...". NULL if unknown. */
const char *plp_blind_error(const plp_model *model);

/* Whether the result has frames to play. Only then has the page a script. */
bool plp_report_is_animated(const plp_table *result);
/* Appends that script's SHA-256 digest, in base 64. */
void plp_report_script_digest(plp_text *text);
void plp_report_animation(plp_text *page, const plp_table *result, size_t number);
/* The member "gravity" of the script's data. */
void plp_report_side_view(plp_text *json, const plp_table *result, const plp_run_parts *run);

#endif
