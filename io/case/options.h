/* The options of the jobs, declared once for flags, case file sections, help and Python. */
#ifndef PLP_IO_CASE_OPTIONS_H
#define PLP_IO_CASE_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct plp_option {
    const char *name;     /* the flag is --name, with hyphens for underscores */
    const char *jobs;     /* those that take it, separated by spaces */
    const char *argument; /* what it takes, for help; NULL for a switch */
    bool repeatable;
    const char *help;
} plp_option;

/* NULL past the last option, or for an unknown name. Names match as in base/names.h. */
const plp_option *plp_option_at(size_t index);
const plp_option *plp_option_find(const char *name);

#endif
