#include "cli.h"

#include <errno.h>
#include <string.h>

static const struct {
    const char *name, *text;
} examples[] = {
#include "examples.inc"
};

/* The starter case gives these keys their example values, and has the rest as comments. */
static bool is_starter_key(const char *name) {
    static const char *const names[] = {"diameter_1",
                                        "diameter_2",
                                        "outer_diameter",
                                        "evaporator_length",
                                        "adiabatic_length",
                                        "condenser_length",
                                        "turns",
                                        "wall",
                                        "fluid",
                                        "fill_ratio",
                                        "power",
                                        "inclination",
                                        "sink_temperature"};
    for (size_t i = 0; i < CLI_COUNT(names); i++) {
        if (strcmp(name, names[i]) == 0) {
            return true;
        }
    }
    return false;
}

static void put_comment(const char *text, FILE *stream) {
    while (*text != '\0') {
        fputs("; ", stream);
        text = cli_put_line(text, CLI_SCREEN_WIDTH - strlen("; "), stream);
    }
}

static void put_starter(const plp_table *keys, FILE *stream) {
    put_comment("A pulsating heat pipe, for `pulseloop solve`. Values carry their units. Remove "
                "the semicolon in front of a key to use it.",
                stream);
    put_comment(
        "This one is a tube. For a channel in a plate, with heaters and coolers on it, start from "
        "an example: `pulseloop init --list`. `pulseloop help keys` lists the keys of a plate.",
        stream);
    const char *const *names = plp_table_texts(keys, "name");
    const char *const *sections = plp_table_texts(keys, "section");
    for (size_t i = 0; i < plp_table_rows(keys); i++) {
        if (strcmp(sections[i], "plate") == 0) {
            continue;
        }
        if (i == 0 || strcmp(sections[i], sections[i - 1]) != 0) {
            fprintf(stream, "\n[%s]\n", sections[i]);
        }
        const char *choices = plp_table_texts(keys, "choices")[i];
        char comment[1024];
        snprintf(comment, sizeof comment, "%s%s%s", plp_table_texts(keys, "help")[i],
                 *choices != '\0' ? ": " : "", choices);
        fputc('\n', stream);
        put_comment(comment, stream);
        fprintf(stream, "%s%s = %s\n", is_starter_key(names[i]) ? "" : ";", names[i],
                plp_table_texts(keys, "example")[i]);
    }
    fputs("\n[solve]\n\n", stream);
    put_comment("Units of the results. Every job has such a section, for the options that "
                "`pulseloop help options` lists",
                stream);
    fputs(";unit = temperature=K, length=in\n", stream);
}

/* Each with the comment that it opens with. */
static int list_examples(void) {
    for (size_t i = 0; i < CLI_COUNT(examples); i++) {
        puts(examples[i].name);
        for (const char *line = examples[i].text; *line == ';';) {
            const size_t length = strcspn(line, "\n");
            printf(" %.*s\n", (int)length - 1, line + 1);
            line += length + (line[length] == '\n');
        }
    }
    return CLI_SUCCESS;
}

static const char *find_example(const char *name) {
    for (size_t i = 0; i < CLI_COUNT(examples); i++) {
        const size_t length = strlen(examples[i].name);
        if (strncmp(name, examples[i].name, length) == 0 &&
            (name[length] == '\0' || strcmp(name + length, ".ini") == 0)) {
            return examples[i].text;
        }
    }
    return NULL;
}

static void put_case(const cli_call *call, const char *example, FILE *stream) {
    if (example != NULL) {
        fputs(example, stream);
    } else {
        put_starter(call->result, stream);
    }
}

static int create_file(const cli_call *call, const char *example, const char *path) {
    FILE *file = fopen(path, "wx");
    if (file == NULL && errno == EEXIST) {
        return cli_fail("%s exists already: choose another name, or remove it", path);
    }
    if (file == NULL) {
        return cli_fail("cannot write %s: %s", path, strerror(errno));
    }
    put_case(call, example, file);
    const bool failed = ferror(file) != 0;
    if (fclose(file) != 0 || failed) {
        const int reason = errno;
        remove(path);
        return cli_fail("cannot write %s: %s", path, strerror(reason));
    }
    fprintf(stderr, "Wrote %s. Next: pulseloop solve %s\n", path, path);
    return CLI_SUCCESS;
}

static int run(cli_call *call) {
    if (cli_value(call, "list") != NULL) {
        return list_examples();
    }
    const char *name = cli_value(call, "example");
    const char *example = name != NULL ? find_example(name) : NULL;
    if (name != NULL && example == NULL) {
        return cli_fail("there is no example '%s'; `pulseloop init --list` lists them", name);
    }
    if (cli_operand(call, 0) != NULL && cli_value(call, "output") != NULL) {
        return cli_fail("name the file once: as '%s' or with -o", cli_operand(call, 0));
    }
    CLI_TRY(cli_check(call, plp_reference("keys", &call->result, &call->error)));
    const char *path = cli_operand(call, 0) ? cli_operand(call, 0) : cli_value(call, "output");
    if (path != NULL && strcmp(path, "-") != 0) {
        return create_file(call, example, path);
    }
    put_case(call, example, stdout);
    return CLI_SUCCESS;
}

const cli_command cli_init = {
    .name = "init",
    .operands = "[FILE]",
    .most_operands = 1,
    .summary = "Write a commented case to start from, into a new file or to standard output",
    .example = "pulseloop init pipe.ini",
    .flags =
        (const cli_flag[]){{"example", "NAME", "Write this example case instead", false, false},
                           {"list", NULL, "List the example cases", false, false},
                           {"output", "FILE", "The same as FILE; -o for short", false, false},
                           {0}},
    .run = run,
};
