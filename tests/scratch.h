/* Runs a group of tests in an empty folder, with helpers for files, cases and messages. */
#ifndef PLP_TESTS_SCRATCH_H
#define PLP_TESTS_SCRATCH_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "io/case/case.h"

#include <ftw.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Each test has a new case, in a new working directory. */
static plp_case *study;
static plp_error error;
static char scratch[512];

static inline int enter_scratch(void **state) {
    (void)state;
    const char *temporary = getenv("TMPDIR");
    plp_format(scratch, sizeof scratch, "%s/pulseloop-XXXXXX", temporary ? temporary : "/tmp");
    study = plp_case_create();
    return mkdtemp(scratch) == NULL || chdir(scratch) != 0;
}

static inline int remove_entry(const char *path, const struct stat *status, int type,
                               struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

static inline int leave_scratch(void **state) {
    (void)state;
    plp_case_free(study);
    return chdir("/") != 0 || nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS) != 0;
}

#define SCRATCH_TEST(test) cmocka_unit_test_setup_teardown(test, enter_scratch, leave_scratch)

static inline void renew_study(void) {
    plp_case_free(study);
    study = plp_case_create();
}

static inline const char *save_bytes(const char *path, const void *bytes, size_t length) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
    return path;
}

static inline const char *save(const char *path, const char *text) {
    return save_bytes(path, text, strlen(text));
}

/* Saves `start`, then `piece` many times, then `end`. */
static inline const char *save_repeated(const char *path, const char *start, const char *piece,
                                        size_t times, const char *end) {
    plp_text text = {0};
    plp_text_add(&text, start);
    for (size_t i = 0; i < times; i++) {
        plp_text_add(&text, piece);
    }
    plp_text_add(&text, end);
    save(path, text.data);
    plp_text_free(&text);
    return path;
}

static inline void assert_contains(const char *text, const char *part) {
    if (text == NULL || strstr(text, part) == NULL) {
        fail_msg("\"%s\" is not in \"%s\"", part, text != NULL ? text : "(null)");
    }
}

static inline void assert_accepted(plp_code code) {
    if (code != PLP_SUCCESS) {
        fail_msg("refused: %s", error.message);
    }
}

static inline void assert_refused(plp_code code, const char *part) {
    if (code != PLP_ERROR_INPUT) {
        fail_msg("code %d instead of a refusal with \"%s\"", code, part);
    }
    assert_contains(error.message, part);
}

static inline void assert_within(double value, double expected, double relative) {
    if (!(fabs(value - expected) <= relative * fabs(expected))) {
        fail_msg("%.17g is not %.17g", value, expected);
    }
}

static inline void assert_exactly(double value, double expected) {
    assert_within(value, expected, 0);
}

static inline bool has_note(const char *part) {
    for (size_t i = 0; plp_case_note(study, i) != NULL; i++) {
        if (strstr(plp_case_note(study, i), part) != NULL) {
            return true;
        }
    }
    return false;
}

#endif
