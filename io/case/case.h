/* What the jobs read from a case. */
#ifndef PLP_IO_CASE_CASE_H
#define PLP_IO_CASE_CASE_H

#include "base/text.h"
#include "models/design.h"

const plp_design *plp_case_design(const plp_case *study);

/* Reads the text of one key's value and checks its range. Fluids load into the case, once each,
 * so this is for one thread at a time. */
plp_code plp_case_parse_value(plp_case *study, const plp_key *key, const char *text,
                              plp_value *value, plp_error *error);

/* Refuses a number outside the key's range. */
plp_code plp_key_check_number(const plp_key *key, double value, plp_error *error);

/* Finds a key, or refuses the name with a suggestion. */
plp_code plp_key_lookup(const char *name, const plp_key **key, plp_error *error);

/* The index-th value of an option for a job such as "sweep", or NULL. Values from plp_case_option
 * hide those of the same name in the case file's section for that job. */
const char *plp_case_option_value(const plp_case *study, const char *job, const char *name,
                                  size_t index);
bool plp_case_switch(const plp_case *study, const char *job, const char *name);
/* Leaves `value` as it is if the option is absent. */
plp_code plp_case_integer(const plp_case *study, const char *job, const char *name, int64_t minimum,
                          int64_t maximum, int64_t *value, plp_error *error);
/* The "threads" option, else what OpenMP would use. */
plp_code plp_case_threads(const plp_case *study, const char *job, int *threads, plp_error *error);

/* Calls the monitor, if any; PLP_ERROR_CANCELLED if it asks to stop. Only on the job's thread. */
plp_code plp_case_progress(const plp_case *study, uint64_t done, uint64_t total, plp_error *error);

/* Things the user should know about how the input was read; NULL past the last. */
const char *plp_case_note(const plp_case *study, size_t index);

/* The design lists, measurements and fluid tables read so far, for plp_inputs_spare. */
const plp_text *plp_case_inputs(const plp_case *study);

/* A note that the case already has is not added again. */
void plp_case_add_note(plp_case *study, const char *format, ...) PLP_PRINTF(2, 3);

/* Whether the user chose the key's value. A default in a file is no choice: written cases list all.
 */
bool plp_case_chooses(const plp_case *study, const plp_key *key);

/* Undoes a saving on `runs` that was made for a search, not in a file, before the case is kept. */
void plp_case_restore_runs(plp_case *study);

/* Appends the case as plp_case_write would write it. */
void plp_case_text(const plp_case *study, plp_text *text);

/* The key that a name stands for, given the text of its values or its unit: `charge` in ml is
 * charge_volume. */
const plp_key *plp_key_for_units(const plp_key *key, const char *text);

/* Whether setting `key` unsets `other`, or sets it too. */
bool plp_key_replaces(const plp_key *key, const plp_key *other);
/* Refuses two keys that replace each other. */
plp_code plp_keys_check_pair(const plp_key *key, const plp_key *other, plp_error *error);

#endif
