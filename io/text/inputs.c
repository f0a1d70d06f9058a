#include "io/text/inputs.h"

#include <string.h>
#include <sys/stat.h>

enum { IDENTITY_LENGTH = 128 };

/* Size and time tell a file from a later one that has taken over its inode. */
static void identify(const struct stat *status, char identity[IDENTITY_LENGTH]) {
    plp_format(identity, IDENTITY_LENGTH, "<%ju %ju %jd %jd.%ld>\n", (uintmax_t)status->st_dev,
               (uintmax_t)status->st_ino, (intmax_t)status->st_size,
               (intmax_t)status->st_mtim.tv_sec, status->st_mtim.tv_nsec);
}

void plp_inputs_add(plp_text *inputs, FILE *stream) {
    struct stat status;
    char identity[IDENTITY_LENGTH];
    if (fstat(fileno(stream), &status) != 0 || !S_ISREG(status.st_mode)) {
        return;
    }
    identify(&status, identity);
    if (strstr(plp_text_string(inputs), identity) == NULL) {
        plp_text_add(inputs, identity);
    }
}

plp_code plp_inputs_spare(const plp_text *inputs, const char *path, plp_error *error) {
    struct stat status;
    char identity[IDENTITY_LENGTH];
    if (inputs->failed) {
        return PLP_NO_MEMORY(error);
    }
    if (path == NULL || stat(path, &status) != 0) {
        return PLP_SUCCESS;
    }
    identify(&status, identity);
    if (strstr(plp_text_string(inputs), identity) != NULL) {
        return PLP_REFUSE(error, "%s is an input of this study: choose another name", path);
    }
    return PLP_SUCCESS;
}
