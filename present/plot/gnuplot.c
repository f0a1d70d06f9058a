/* gnuplot reads and writes unnamed temporary files. Unlike pipes, these cannot raise SIGPIPE in the
 * host, deadlock, or be held open by a process that another thread starts. */
#include "present/plot/gnuplot.h"

#include "base/utf8.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { STREAMS = 3, COMMAND_NOT_FOUND = 127 };

/* gnuplot stops at its first error, so this mark proves success even in a host that ignores
 * SIGCHLD and thereby loses the exit status. */
#define FINISHED "pulseloop: finished"

static plp_code fail_system(const char *action, int number, plp_error *error) {
    char reason[128] = "unknown cause";
    (void)strerror_r(number, reason, sizeof reason);
    return PLP_FAIL(error, PLP_ERROR_SYSTEM, "cannot %s: %s", action, reason);
}

static plp_code fail_missing(plp_error *error) {
    return PLP_FAIL(error, PLP_ERROR_SYSTEM,
                    "plots need gnuplot, which is not on the PATH; install it with "
                    "'sudo apt install gnuplot-nox' (Debian, Ubuntu), 'sudo dnf install gnuplot' "
                    "(Fedora) or 'brew install gnuplot' (macOS)");
}

/* The descriptor lies above the standard three even if the host has closed those. */
static int open_scratch(void) {
    FILE *file = tmpfile();
    if (file == NULL) {
        return -1;
    }
    const int descriptor = fcntl(fileno(file), F_DUPFD_CLOEXEC, STREAMS);
    (void)fclose(file);
    return descriptor;
}

static bool write_all(int descriptor, const char *bytes, size_t length) {
    while (length > 0) {
        const ssize_t written = write(descriptor, bytes, length);
        if (written < 0 && errno != EINTR) {
            return false;
        }
        if (written > 0) {
            bytes += written;
            length -= (size_t)written;
        }
    }
    return true;
}

static bool read_all(int descriptor, plp_text *text) {
    char block[8192];
    for (off_t offset = 0;;) {
        const ssize_t length = pread(descriptor, block, sizeof block, offset);
        if (length > 0) {
            plp_text_append(text, block, (size_t)length);
            offset += length;
        } else if (length == 0 || errno != EINTR) {
            return length == 0;
        }
    }
}

/* Returns 0 or an errno value. */
static int start(const int streams[STREAMS], pid_t *child) {
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure != 0) {
        return failure;
    }
    for (int i = 0; i < STREAMS && failure == 0; i++) {
        failure = posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    }
    /* Named as a file, the script ends at an error; as plain input it would carry on. */
    char *const arguments[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    if (failure == 0) {
        failure = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

static const char *last_line(plp_text *text) {
    while (text->length > 0 && strchr(" \r\n", text->data[text->length - 1]) != NULL) {
        text->data[--text->length] = '\0';
    }
    const char *whole = plp_text_string(text);
    const char *line_break = strrchr(whole, '\n');
    return line_break != NULL ? line_break + 1 : whole;
}

static plp_code collect(const int streams[STREAMS], plp_text *picture, plp_error *error) {
    plp_text messages = {0};
    plp_code code = PLP_SUCCESS;
    if (!read_all(streams[STDOUT_FILENO], picture) ||
        !read_all(streams[STDERR_FILENO], &messages)) {
        code = fail_system("read what gnuplot drew", errno, error);
    } else if (picture->failed || messages.failed) {
        code = PLP_NO_MEMORY(error);
    } else if (picture->length == 0 || strstr(plp_text_string(&messages), FINISHED) == NULL) {
        code =
            PLP_FAIL(error, PLP_ERROR_SYSTEM,
                     "gnuplot failed (%s); plots need version 5.2.6 or later, and for PNG and PDF "
                     "one built with cairo, such as Debian's gnuplot-nox",
                     messages.length > 0 ? last_line(&messages) : "without a message");
    }
    plp_text_free(&messages);
    return code;
}

static plp_code run(const int streams[STREAMS], const plp_text *script, plp_text *picture,
                    plp_error *error) {
    static const char ending[] = "unset output\nprint \"" FINISHED "\"\n";
    const int input = streams[STDIN_FILENO];
    if (!write_all(input, script->data, script->length) ||
        !write_all(input, ending, sizeof ending - 1) || lseek(input, 0, SEEK_SET) != 0) {
        return fail_system("write a temporary file for gnuplot", errno, error);
    }
    pid_t child = 0;
    const int failure = start(streams, &child);
    if (failure != 0) {
        return failure == ENOENT ? fail_missing(error) : fail_system("run gnuplot", failure, error);
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (WIFEXITED(status) && WEXITSTATUS(status) == COMMAND_NOT_FOUND) {
        return fail_missing(error);
    }
    return collect(streams, picture, error);
}

plp_code plp_gnuplot_run(const plp_text *script, plp_text *picture, plp_error *error) {
    int streams[STREAMS];
    int opened = 0;
    while (opened < STREAMS && (streams[opened] = open_scratch()) >= 0) {
        opened++;
    }
    const plp_code code = opened == STREAMS
                              ? run(streams, script, picture, error)
                              : fail_system("create a temporary file for gnuplot", errno, error);
    while (opened > 0) {
        close(streams[--opened]);
    }
    return code;
}

void plp_gnuplot_quote(plp_text *script, const char *string, size_t most) {
    plp_text_add(script, "\"");
    for (size_t count = 1; *string != '\0'; count++) {
        const size_t length = plp_utf8_printable_length(string);
        if (count >= most && string[length > 0 ? length : 1] != '\0') {
            plp_text_add(script, "…");
            break;
        }
        if (length == 0) {
            plp_text_add(script, (unsigned char)*string < 0x80 ? " " : "?");
        } else if (*string == '"') {
            plp_text_add(script, "\\\"");
        } else if (strchr("\\`@", *string) != NULL) {
            plp_text_printf(script, "\\%o", (unsigned)*string);
        } else {
            plp_text_append(script, string, length);
        }
        /* The SVG terminal copies these two as markup; a space of no width breaks them up. */
        if (strncmp(string, "&#", 2) == 0 || strncmp(string, "]]>", 3) == 0) {
            plp_text_add(script, "\u200B");
        }
        string += length > 0 ? length : 1;
    }
    plp_text_add(script, "\"");
}

void plp_gnuplot_label(plp_text *script, const char *string, size_t most, const char *place) {
    plp_text_add(script, "set label ");
    plp_gnuplot_quote(script, string, most);
    plp_text_printf(script, " at %s front\n", place);
}
