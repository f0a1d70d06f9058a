/* tests/fuzz/run sends the readers' file access here, so a fuzzed path never reaches the disk. */
#include "tests/fuzz/harness.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

static struct {
    const char *name;
    const void *data;
    size_t size;
} offered = {.name = ""};

void offer_file(const char *name, const void *data, size_t size) {
    offered.name = name;
    offered.data = data;
    offered.size = size;
}

FILE *offered_fopen(const char *path, const char *mode) {
    (void)mode;
    errno = ENOENT;
    const bool there = strcmp(path, offered.name) == 0;
    return there ? fmemopen((void *)offered.data, offered.size, "r") : NULL;
}

int offered_stat(const char *path, struct stat *status) {
    *status = (struct stat){.st_mode = S_IFREG};
    errno = ENOENT;
    return strcmp(path, offered.name) == 0 ? 0 : -1;
}

char *offered_realpath(const char *path, char *resolved) {
    (void)resolved;
    errno = ENOENT;
    return strcmp(path, ".") == 0 ? strdup("/study") : NULL;
}

bool accepted(plp_code code, const plp_error *error) {
    REQUIRE(code == PLP_SUCCESS || (code <= PLP_ERROR_SYSTEM && error->message[0] != '\0'));
    return code == PLP_SUCCESS;
}

bool is_utf8(const char *text) {
    int owed = 0;
    for (const unsigned char *at = (const unsigned char *)text; *at != '\0'; at++) {
        if ((owed > 0) != (*at >= 0x80 && *at < 0xc0)) {
            return false;
        }
        owed = owed > 0 ? owed - 1 : (*at >= 0xc0) + (*at >= 0xe0) + (*at >= 0xf0);
    }
    return owed == 0;
}

bool same_design(const plp_design *a, const plp_design *b) {
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        const plp_value x = plp_design_get(a, key);
        const plp_value y = plp_design_get(b, key);
        const char *name = plp_value_name(key, x);
        if (name != NULL ? strcmp(name, plp_value_name(key, y)) != 0
                         : x.number != y.number && !(isnan(x.number) && isnan(y.number))) {
            return false;
        }
    }
    return true;
}
