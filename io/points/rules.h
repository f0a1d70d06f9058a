/* The values of the "column" option, such as 'measured_evaporator_temperature [degC]=CH1,CH2'. */
#ifndef PLP_IO_POINTS_RULES_H
#define PLP_IO_POINTS_RULES_H

#include "io/case/state.h"
#include "io/text/heading.h"

enum { PLP_MOST_HEADINGS = 256 };

/* One value. Its headings are a run of the aliases. */
typedef struct plp_rule {
    const plp_setting *setting;
    char *text; /* a copy of the value, cut into its parts */
    plp_heading name;
    size_t first, count;
    bool idle; /* is not meant for this file */
} plp_rule;

typedef struct plp_rules {
    const plp_vocabulary *plain;
    plp_vocabulary vocabulary; /* with the aliases */
    plp_rule items[PLP_MOST_HEADINGS];
    size_t count;
    plp_alias aliases[PLP_MOST_HEADINGS];
} plp_rules;

static inline bool plp_rule_is_from_file(const plp_rule *rule) {
    return rule->setting->job[0] != '\0';
}

/* As plp_renames_read. Start from {0}, and free the rules even after a failure. */
plp_code plp_rules_read(const plp_case *study, const plp_vocabulary *vocabulary, plp_rules *rules,
                        plp_error *error);
void plp_rules_free(plp_rules *rules);

#endif
