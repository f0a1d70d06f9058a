/* What the fuzz harnesses share. */
#ifndef PLP_TESTS_FUZZ_HARNESS_H
#define PLP_TESTS_FUZZ_HARNESS_H

#include "io/case/case.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            (void)fprintf(stderr, "%s:%d: not true: %s\n", __FILE__, __LINE__, #condition);        \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

/* Lets the readers see these bytes under `name`. They see no more than two such files. */
void offer_file(const char *name, const void *data, size_t size);

/* A failure must come with a message. */
bool accepted(plp_code code, const plp_error *error);

bool is_utf8(const char *text);

/* Whether every key of the two designs holds the same. */
bool same_design(const plp_design *a, const plp_design *b);

#endif
