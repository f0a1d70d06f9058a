/* Matching names as people type them: letter case, spaces, hyphens and underscores are ignored. */
#ifndef PLP_BASE_NAMES_H
#define PLP_BASE_NAMES_H

#include <stdbool.h>

bool plp_name_equal(const char *a, const char *b);

/* Finds what a misspelt name meant: start from {.typed = name} and offer every candidate. `best`
 * stays NULL unless one is close. */
typedef struct plp_suggestion {
    const char *typed;
    const char *best;
    int distance;
} plp_suggestion;

void plp_suggestion_offer(plp_suggestion *suggestion, const char *candidate);

#endif
