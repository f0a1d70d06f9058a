/* The program: reading a command line, running a job, and delivering its result. */
#ifndef CLI_H
#define CLI_H

#include "pulseloop.h"

#include <stdbool.h>

enum { CLI_SUCCESS = 0, CLI_NO_SOLUTION = 1, CLI_FAILURE = 2 };
enum { CLI_MOST_FLAGS = 48, CLI_SCREEN_WIDTH = 100 };

#define CLI_COUNT(array) (sizeof(array) / sizeof((array)[0]))

typedef struct cli_flag {
    const char *name;     /* with underscores, which are typed as hyphens */
    const char *argument; /* NULL for a switch */
    const char *help;
    bool repeatable;
    bool for_library; /* passed on to plp_case_option */
} cli_flag;

/* A flag with its value ("yes" for a switch), or an operand if `flag` is NULL. */
typedef struct cli_word {
    const cli_flag *flag;
    const char *value;
} cli_word;

typedef struct cli_call {
    const struct cli_command *const *commands; /* all of them, up to a NULL */
    const struct cli_command *command;
    int argc;
    char **argv;
    plp_table *options; /* holds the texts of the library's flags */
    cli_flag flags[CLI_MOST_FLAGS];
    size_t flag_count;
    cli_word *words;
    size_t word_count;
    const char *output;      /* NULL for standard output */
    const char *case_output; /* the FILE.ini of -o, for a command that writes a case; else NULL */
    const char *format;
    plp_case *study;
    plp_table *result;
    plp_error error;
} cli_call;

typedef struct cli_command {
    const char *name;
    const char *operands;
    size_t most_operands;
    const char *summary;
    const char *example;
    bool is_job;            /* takes --set, --plot and the like */
    bool writes_case;       /* to an output that ends in .ini */
    bool parts_are_columns; /* so a file of the result lacks only the notes */
    const cli_flag *flags;  /* of its own, up to one without a name; may be NULL */
    int (*run)(cli_call *call);
} cli_command;

extern const cli_command cli_solve, cli_sweep, cli_optimize, cli_reduce, cli_validate,
    cli_calibrate, cli_correlate, cli_fluids, cli_init, cli_help;

/* Returns from the calling function unless `step` gave CLI_SUCCESS. */
#define CLI_TRY(step)                                                                              \
    do {                                                                                           \
        const int cli_try_status = (step);                                                         \
        if (cli_try_status != CLI_SUCCESS) {                                                       \
            return cli_try_status;                                                                 \
        }                                                                                          \
    } while (0)

/* ---- fail.c ---- */

/* Prints a message and returns CLI_FAILURE. */
int cli_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* The exit status for a library call, with its message printed if it failed. */
int cli_check(const cli_call *call, plp_code code);

/* ---- arguments.c ---- */

/* NULL for an unknown name. */
const cli_command *cli_command_find(const cli_command *const *commands, const char *name);
int cli_list_flags(cli_call *call);
int cli_parse(cli_call *call);
/* The last value of a flag, and the index-th operand; NULL if there is none. */
const char *cli_value(const cli_call *call, const char *name);
const char *cli_operand(const cli_call *call, size_t index);
/* Whether one slip of the finger turns `known` into `typed`. */
bool cli_is_near(const char *typed, const char *known);
bool cli_ends_in(const char *path, const char *ending);

/* ---- job.c ---- */

/* Makes the study from a case file, which may be NULL, and the flags. */
int cli_load(cli_call *call, const char *case_path);
/* The same for the commands whose operand is a case, or else measurements. */
int cli_load_case(cli_call *call);
int cli_load_data(cli_call *call);
/* CLI_NO_SOLUTION, with a message, unless the first row of the result is solved. */
int cli_verdict(const cli_call *call);

/* ---- output.c ---- */

/* The format that the ending of the file given to `flag` stands for. */
int cli_format_of(cli_call *call, const char *flag, const char *path, const char **format);
/* Sets `output` and `format`, and refuses files that could not or should not be written. */
int cli_choose_output(cli_call *call);
/* Writes the result, then its plot and its report. */
int cli_deliver(cli_call *call);
/* Puts on standard error the notes and summaries that the output did not show to the user. */
void cli_remark(cli_call *call);

/* ---- progress.c ---- */

/* Shows the progress of the study's jobs, and lets Ctrl-C stop them in good order. */
void cli_watch(plp_case *study);
/* For a job whose steps mean nothing to the user. */
void cli_hide_counts(void);
void cli_clear_progress(void);
/* Ends the program by the signal that stopped its job, if one did. */
void cli_obey_signal(void);

/* ---- ranks.c ---- */

/* Joins the other ranks if an MPI launcher started the program. */
void cli_ranks_start(void);
/* NULL if the program runs alone. */
const plp_peers *cli_peers(void);
bool cli_is_first_rank(void);
/* Whether a launcher started several copies of a program that was built without MPI. */
bool cli_ranks_are_strangers(void);
void cli_ranks_end(int status);

/* ---- help.c ---- */

void cli_print_overview(const cli_command *const *commands, FILE *stream);
/* Writes as many words as fit in `width` as one line, and returns the rest. */
const char *cli_put_line(const char *text, size_t width, FILE *stream);
void cli_print_usage(const cli_call *call);

#endif
