/* Where a result goes: the output, the plot, the report and standard error. */
#include "cli.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

int cli_format_of(cli_call *call, const char *flag, const char *path, const char **format) {
    if (plp_format_for_path(path, format, &call->error) != PLP_SUCCESS) {
        return cli_fail("%s %s", flag, call->error.message);
    }
    return CLI_SUCCESS;
}

static int check_folder(const char *path) {
    char *copy = strdup(path);
    const bool missing = copy != NULL && access(dirname(copy), F_OK) != 0;
    const int reason = errno;
    free(copy);
    return missing ? cli_fail("cannot write %s: %s", path, strerror(reason)) : CLI_SUCCESS;
}

/* The flags that name a file to write. */
static const char *const file_flags[] = {"write_case", "output",  "plot",
                                         "report",     "profile", "history"};

/* Found out before a long job, not after it. */
static int check_folders(const cli_call *call) {
    for (size_t i = 0; i < CLI_COUNT(file_flags) && cli_is_first_rank(); i++) {
        const char *path = cli_value(call, file_flags[i]);
        if (path != NULL) {
            CLI_TRY(check_folder(path));
        }
    }
    return CLI_SUCCESS;
}

static bool same_inode(const char *a, const char *b, mode_t kind) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && (first.st_mode & S_IFMT) == kind &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* Files that do not exist yet are the same if their folders and names are. */
static bool same_file(const char *a, const char *b) {
    if (a == NULL || b == NULL || strcmp(a, "-") == 0 || strcmp(b, "-") == 0) {
        return false;
    }
    if (access(a, F_OK) == 0) {
        return same_inode(a, b, S_IFREG);
    }
    char first[PATH_MAX];
    char second[PATH_MAX];
    snprintf(first, sizeof first, "%s", a);
    snprintf(second, sizeof second, "%s", b);
    return strcmp(basename(first), basename(second)) == 0 &&
           same_inode(dirname(first), dirname(second), S_IFDIR);
}

/* The library guards the files that a case or a row names. */
static bool is_input(const cli_call *call, const char *path) {
    return same_file(path, cli_operand(call, 0)) || same_file(path, cli_value(call, "points")) ||
           same_file(path, cli_value(call, "schedule"));
}

/* No file that the command writes may be one that it reads, or writes otherwise. Only a fitted
 * case may replace the case that it came from. */
static int check_clashes(const cli_call *call) {
    if (is_input(call, call->case_output)) {
        return cli_fail("%s is an input of this command: choose another name", call->case_output);
    }
    const char *written[CLI_COUNT(file_flags)];
    for (size_t i = 0; i < CLI_COUNT(written); i++) {
        const char *flag = file_flags[i];
        const bool is_fitted_case = strcmp(flag, "write_case") == 0;
        written[i] = strcmp(flag, "output") == 0 ? call->output : cli_value(call, flag);
        if (is_input(call, written[i]) ||
            (!is_fitted_case && same_file(written[i], cli_value(call, "case")))) {
            return cli_fail("%s is an input of this command: choose another name", written[i]);
        }
        for (size_t j = 0; j < i; j++) {
            if (same_file(written[i], written[j])) {
                return cli_fail("%s is named for two outputs of this command: choose another name",
                                written[i]);
            }
        }
    }
    return CLI_SUCCESS;
}

static int check_pictures(const cli_call *call) {
    const char *plot = cli_value(call, "plot");
    if (plot != NULL && !cli_ends_in(plot, ".svg") && !cli_ends_in(plot, ".png") &&
        !cli_ends_in(plot, ".pdf")) {
        return cli_fail("--plot %s: the name must end in .svg, .png or .pdf", plot);
    }
    const char *report = cli_value(call, "report");
    if (report != NULL && (cli_ends_in(report, ".pdf") || cli_ends_in(report, ".docx"))) {
        return cli_fail("--report %s: the report is an .html page, which a browser prints to PDF",
                        report);
    }
    return CLI_SUCCESS;
}

static int choose_format(cli_call *call, const char *format) {
    static const struct {
        const char *name, *command; /* the only one that writes it, or NULL */
    } formats[] = {{"table", NULL}, {"csv", NULL},    {"json", NULL},
                   {"none", NULL},  {"dxf", "solve"}, {"modelica", "sweep"}};
    for (size_t i = 0; i < CLI_COUNT(formats); i++) {
        if (strcasecmp(format, formats[i].name) != 0) {
            continue;
        }
        if (formats[i].command != NULL && strcmp(formats[i].command, call->command->name) != 0) {
            return cli_fail("only %s writes the format %s", formats[i].command, formats[i].name);
        }
        call->format = formats[i].name;
        return CLI_SUCCESS;
    }
    return cli_fail("unknown format '%s': use table, csv, json, none, dxf or modelica", format);
}

static int check_part_ending(cli_call *call, const char *flag) {
    const char *path = cli_value(call, flag + strlen("--"));
    const char *format = NULL;
    if (path != NULL && cli_ends_in(path, ".dxf")) {
        return cli_fail("%s %s: this is a table; -o FILE.dxf draws the pipe", flag, path);
    }
    return path != NULL ? cli_format_of(call, flag, path, &format) : CLI_SUCCESS;
}

int cli_choose_output(cli_call *call) {
    const char *path = cli_value(call, "output");
    const char *format = cli_value(call, "format");
    const bool holds_case = path != NULL && call->command->writes_case && cli_ends_in(path, ".ini");
    call->case_output = holds_case ? path : NULL;
    call->output = path == NULL || strcmp(path, "-") == 0 || holds_case ? NULL : path;
    if (format == NULL && call->output != NULL) {
        CLI_TRY(cli_format_of(call, "-o", call->output, &format));
    }
    CLI_TRY(choose_format(call, format != NULL ? format : "table"));
    CLI_TRY(check_part_ending(call, "--history"));
    CLI_TRY(check_part_ending(call, "--profile"));
    CLI_TRY(check_pictures(call));
    CLI_TRY(check_folders(call));
    return check_clashes(call);
}

void cli_remark(cli_call *call) {
    const bool for_people = strcmp(call->format, "table") == 0 || strcmp(call->format, "none") == 0;
    if (for_people && call->output == NULL) {
        return;
    }
    if (!call->command->parts_are_columns) {
        (void)plp_table_write(call->result, "none", NULL, stderr, NULL);
        return;
    }
    for (size_t i = 0; plp_table_note(call->result, i) != NULL; i++) {
        fprintf(stderr, "Note: %s\n", plp_table_note(call->result, i));
    }
}

static void put_quoted(const char *word, FILE *stream) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+=.,/:%@";
    if (*word != '\0' && word[strspn(word, plain)] == '\0') {
        fputs(word, stream);
        return;
    }
    fputc('\'', stream);
    for (; *word != '\0'; word++) {
        if (*word == '\'') {
            fputs("'\\'", stream);
        }
        fputc(*word, stream);
    }
    fputc('\'', stream);
}

static int write_report(cli_call *call, const char *path) {
    char *command = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&command, &length);
    if (stream == NULL) {
        return cli_fail("out of memory");
    }
    fputs("pulseloop", stream);
    for (int i = 1; i < call->argc; i++) {
        fputc(' ', stream);
        put_quoted(call->argv[i], stream);
    }
    const bool whole = fclose(stream) == 0;
    const plp_code code =
        plp_table_report(call->result, call->study, whole ? command : NULL, path, &call->error);
    free(command);
    return cli_check(call, code);
}

int cli_deliver(cli_call *call) {
    const plp_code code =
        plp_table_write(call->result, call->format, call->output, stdout, &call->error);
    if (code == PLP_ERROR_INPUT && strcmp(call->format, "modelica") == 0) {
        /* The rows may have taken hours, and show which ranges would do. */
        (void)plp_table_write(call->result, "csv", NULL, stdout, NULL);
    }
    CLI_TRY(cli_check(call, code));
    cli_remark(call);
    const char *plot = cli_value(call, "plot");
    const char *report = cli_value(call, "report");
    int status = CLI_SUCCESS;
    if (plot != NULL) {
        status = cli_check(call, plp_table_plot(call->result, plot, &call->error));
    }
    if (report != NULL && write_report(call, report) != CLI_SUCCESS) {
        status = CLI_FAILURE;
    }
    return status;
}
