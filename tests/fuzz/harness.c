/* tests/fuzz/run sends the readers' file access here, so a fuzzed path never reaches the disk. */
#include "tests/fuzz/harness.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

static struct offer {
    const char *name;
    const void *data;
    size_t size;
} offers[2];

/* The file of that name, or else the first free place. */
static struct offer *offer_for(const char *name) {
    return &offers[offers[0].name != NULL && strcmp(offers[0].name, name) != 0];
}

static const struct offer *find(const char *path) {
    const struct offer *offer = offer_for(path);
    errno = ENOENT;
    return offer->name != NULL && strcmp(offer->name, path) == 0 ? offer : NULL;
}

void offer_file(const char *name, const void *data, size_t size) {
    *offer_for(name) = (struct offer){name, data, size};
}

FILE *offered_fopen(const char *path, const char *mode) {
    (void)mode;
    const struct offer *offer = find(path);
    return offer != NULL ? fmemopen((void *)offer->data, offer->size, "r") : NULL;
}

int offered_stat(const char *path, struct stat *status) {
    *status = (struct stat){.st_mode = S_IFREG};
    return find(path) != NULL ? 0 : -1;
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
