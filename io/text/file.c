#include "io/text/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DRAFT_ATTEMPTS = 100 };

void plp_file_explain(plp_error *error, const char *action, const char *name) {
    char reason[128] = "unknown error";
    (void)strerror_r(errno, reason, sizeof reason);
    plp_error_set(error, "cannot %s %s: %s", action, name, reason);
}

bool plp_file_is_stream(const char *path) {
    static const char *const descriptors[] = {"/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/"};
    for (size_t i = 0; i < PLP_COUNT(descriptors); i++) {
        if (strncmp(path, descriptors[i], strlen(descriptors[i])) == 0) {
            return true;
        }
    }
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

plp_code plp_file_target(const char *path, plp_text *target, plp_error *error) {
    if (*path == '\0') {
        return PLP_REFUSE(error, "the name of the file to write is empty");
    }
    if (access(path, W_OK) != 0 && errno != ENOENT) {
        return PLP_FILE_FAIL(error, "write", path);
    }
    struct stat status;
    const bool linked = lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
    char *resolved = linked ? realpath(path, NULL) : NULL;
    plp_text_add(target, resolved != NULL ? resolved : path);
    free(resolved);
    return target->failed ? PLP_NO_MEMORY(error) : PLP_SUCCESS;
}

plp_code plp_file_install(const char *draft, const char *target, plp_error *error) {
    struct stat earlier;
    if (stat(target, &earlier) == 0) {
        (void)chmod(draft, earlier.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    }
    return rename(draft, target) == 0 ? PLP_SUCCESS : PLP_FILE_FAIL(error, "write", target);
}

static plp_code open_draft(plp_file *file, plp_error *error) {
    PLP_TRY(plp_file_target(file->name, &file->target, error));
    for (int attempt = 0; attempt < DRAFT_ATTEMPTS; attempt++) {
        file->draft.length = 0;
        plp_text_printf(&file->draft, "%s.%ld-%d.tmp", file->target.data, (long)getpid(), attempt);
        if (file->draft.failed) {
            return PLP_NO_MEMORY(error);
        }
        file->stream = fopen(file->draft.data, "wxe");
        if (file->stream != NULL || errno != EEXIST) {
            break;
        }
    }
    return file->stream != NULL ? PLP_SUCCESS : PLP_FILE_FAIL(error, "write", file->name);
}

static void free_names(plp_file *file) {
    plp_text_free(&file->target);
    plp_text_free(&file->draft);
}

plp_code plp_file_open(plp_file *file, const char *path, FILE *stream, plp_error *error) {
    if (path == NULL) {
        *file = (plp_file){.stream = stream, .name = "the output", .borrowed = true};
        return stream != NULL ? PLP_SUCCESS : PLP_REFUSE(error, "give a path or a stream to write");
    }
    *file = (plp_file){.name = path};
    if (plp_file_is_stream(path)) {
        file->stream = fopen(path, "ae");
        return file->stream != NULL ? PLP_SUCCESS : PLP_FILE_FAIL(error, "write", path);
    }
    const plp_code code = open_draft(file, error);
    if (code != PLP_SUCCESS) {
        free_names(file);
    }
    return code;
}

plp_code plp_file_write(plp_file *file, const char *bytes, size_t length, plp_error *error) {
    if (length > 0 && fwrite(bytes, 1, length, file->stream) != length) {
        return PLP_FILE_FAIL(error, "write", file->name);
    }
    return PLP_SUCCESS;
}

plp_code plp_file_close(plp_file *file, plp_code code, plp_error *error) {
    if (fflush(file->stream) != 0 && code == PLP_SUCCESS) {
        code = PLP_FILE_FAIL(error, "write", file->name);
    }
    if (!file->borrowed && fclose(file->stream) != 0 && code == PLP_SUCCESS) {
        code = PLP_FILE_FAIL(error, "write", file->name);
    }
    if (file->draft.length > 0 && code == PLP_SUCCESS) {
        code = plp_file_install(file->draft.data, file->target.data, error);
    }
    if (file->draft.length > 0 && code != PLP_SUCCESS) {
        (void)remove(file->draft.data);
    }
    free_names(file);
    return code;
}

plp_code plp_file_replace(const char *path, const char *bytes, size_t length, plp_error *error) {
    plp_file file;
    PLP_TRY(plp_file_open(&file, path, NULL, error));
    return plp_file_close(&file, plp_file_write(&file, bytes, length, error), error);
}
