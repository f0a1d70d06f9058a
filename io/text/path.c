#include "io/text/path.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool plp_path_is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

void plp_path_folder(const char *path, plp_text *folder) {
    const char *slash = strrchr(path, '/');
    /* What comes through a pipe was written from the working directory. */
    const bool piped = strcmp(path, "/dev/stdin") == 0 || strncmp(path, "/dev/fd/", 8) == 0;
    if (slash != NULL && !piped) {
        plp_text_append(folder, path, (size_t)(slash + 1 - path));
    }
}

void plp_path_join(const char *folder, const char *path, plp_text *joined) {
    const size_t start = joined->length;
    plp_text_add(joined, *path == '/' ? "" : folder);
    const size_t name = joined->length;
    plp_text_add(joined, path);
    if (strchr(path, '\\') != NULL && !joined->failed && !plp_path_is_file(joined->data + start)) {
        for (char *at = strchr(joined->data + name, '\\'); at != NULL; at = strchr(at, '\\')) {
            *at = '/';
        }
    }
}

/* Appends the folder from the root, with links followed. */
static bool add_real_folder(const char *folder, plp_text *out) {
    char *real = realpath(*folder == '\0' ? "." : folder, NULL);
    if (real == NULL) {
        return false;
    }
    plp_text_printf(out, "%s%s", real, real[1] == '\0' ? "" : "/");
    free(real);
    return true;
}

void plp_path_absolute(const char *path, plp_text *absolute) {
    plp_text folder = {0};
    plp_path_folder(path, &folder);
    const bool found = *path != '/' && add_real_folder(plp_text_string(&folder), absolute);
    plp_text_add(absolute, found ? path + folder.length : path);
    absolute->failed = absolute->failed || folder.failed;
    plp_text_free(&folder);
}

void plp_path_relative(const char *folder, const char *path, plp_text *relative) {
    plp_text real = {0};
    add_real_folder(folder, &real);
    const char *from = plp_text_string(&real);
    size_t shared = 0;
    for (size_t i = 0; from[i] != '\0' && from[i] == path[i]; i++) {
        shared = from[i] == '/' ? i + 1 : shared;
    }
    shared = shared > 1 ? shared : 0;
    for (const char *at = from + shared; shared > 0 && *at != '\0'; at++) {
        plp_text_add(relative, *at == '/' ? "../" : "");
    }
    plp_text_add(relative, path + shared);
    plp_text_free(&real);
}
