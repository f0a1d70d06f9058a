/* The inside of a case, for the readers only. */
#ifndef PLP_IO_CASE_STATE_H
#define PLP_IO_CASE_STATE_H

#include "base/array.h"
#include "io/case/calibration.h"
#include "io/case/options.h"
#include "io/text/input_limits.h"
#include "io/text/notes.h"
#include "io/text/units.h"
#include "models/path/path.h"

/* One value of an option. Its texts share one allocation, which starts at `value`. */
typedef struct plp_setting {
    const plp_option *option;
    char *value;
    const char *job;    /* its section in the case file; "" if from plp_case_option */
    const char *place;  /* such as "pipe.ini:12", or "" */
    const char *folder; /* that of the case file */
} plp_setting;

typedef PLP_ARRAY(plp_setting) plp_settings;

typedef struct plp_loaded_fluid {
    plp_fluid *fluid;
    const plp_builtin_fluid *builtin; /* or NULL for a user's table */
    char *path;                       /* of the table, from the root */
} plp_loaded_fluid;

typedef struct plp_loaded_path {
    plp_path_file *file;
    char *absolute;
} plp_loaded_path;

struct plp_case {
    plp_design design;
    bool set_singly[sizeof(plp_design)]; /* by the key's offset: not read from a file */
    plp_settings settings;
    plp_calibration calibration;
    plp_loaded_fluid fluids[PLP_MAX_FLUIDS];
    size_t fluid_count;
    PLP_ARRAY(plp_loaded_path) paths;
    plp_notes notes;
    plp_monitor monitor;
    void *monitor_context;
};

/* Cuts the comment and the outer spaces from a line of a case file, in place. */
char *plp_strip_comment(char *line);

/* ---- io/case/value.c ---- */

/* plp_case_parse_value for text from a file in `folder`. The text is already trimmed. */
plp_code plp_case_read_value(plp_case *study, const plp_key *key, const char *text,
                             const plp_notation *notation, const char *folder, plp_value *value,
                             plp_error *error);

static inline bool plp_key_is_numeric(const plp_key *key) {
    return key->type == PLP_KEY_REAL || key->type == PLP_KEY_INTEGER;
}

/* Whether the name, such as inner_diameter, means diameter_1 and diameter_2 at once. */
bool plp_names_both_bores(const char *name);

bool plp_value_is_set(const plp_key *key, plp_value value);

/* Whether the value of `fluid` is the path of a table rather than a built-in name. */
bool plp_names_fluid_table(const char *text, const char *folder);

/* ---- io/case/settings.c ---- */

/* Checks the value and adds it, with copies of the texts. */
plp_code plp_settings_add(plp_settings *settings, const plp_option *option, const char *value,
                          const char *job, const char *place, const char *folder, plp_error *error);
/* Removes the option's values for the job from `among` the first settings. */
void plp_settings_remove(plp_settings *settings, const plp_option *option, const char *job,
                         size_t among);
const plp_setting *plp_settings_find(const plp_settings *settings, const plp_option *option,
                                     const char *job, size_t index);
void plp_settings_free(plp_settings *settings);

/* What plp_case_option_value gives the value of. */
const plp_setting *plp_case_setting(const plp_case *study, const char *job, const char *name,
                                    size_t index);
/* Puts the setting's place, name and value in front of the message; has the value of `code`. */
plp_code plp_setting_locate(const plp_setting *setting, plp_code code, plp_error *error);

/* Copies into `job` the job of `option` that `name` stands for; false if there is none. */
enum { PLP_JOB_LENGTH = 16 };
bool plp_option_job(const plp_option *option, const char *name, char job[PLP_JOB_LENGTH]);
bool plp_option_is_path(const plp_option *option);

plp_code plp_parse_whole_number(const char *text, int64_t minimum, int64_t maximum, int64_t *value,
                                plp_error *error);

#endif
