#include "io/points/log_layout.h"

#include "base/names.h"
#include "io/case/state.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_LIST = 500 };

/* The columns of the file, and which of them have found a use. */
typedef struct survey {
    const plp_named_column *columns;
    size_t count;
    bool used[PLP_MAX_COLUMNS];
} survey;

static bool is_free(const plp_named_column *named) {
    return !named->renamed && !named->column.heading.known;
}

/* The first column that answers to one of `names`, a list that ends in NULL. */
static plp_named_column find_named(const survey *file, const char *const *names) {
    for (; *names != NULL; names++) {
        for (size_t i = 0; i < file->count; i++) {
            plp_named_column found = file->columns[i];
            const plp_heading *own = &file->columns[i].column.heading;
            if (is_free(&found) &&
                plp_heading_match(found.column.text, &(plp_alias){*names, PLP_TIME, true},
                                  &found.column.heading) > 0) {
                if (own->unit_below) {
                    memcpy(found.column.heading.unit, own->unit, sizeof own->unit);
                }
                return found;
            }
        }
    }
    return (plp_named_column){.source = PLP_NO_COLUMN};
}

static plp_named_column guess_time(const survey *file) {
    static const char *const names[] = {"time",     "timestamp",    "date&time",
                                        "datetime", "date/time",    "x_value",
                                        "elapsed",  "elapsed time", "scan sweep time",
                                        "time_s",   "t_s",          "seconds",
                                        "uhrzeit",  "zeit",         NULL};
    const plp_named_column found = find_named(file, names);
    for (size_t i = 0; found.source == PLP_NO_COLUMN && i < file->count; i++) {
        const plp_heading *heading = &file->columns[i].column.heading;
        if (is_free(&file->columns[i]) &&
            (strcmp(heading->name, "t") == 0 ||
             (heading->unit[0] != '\0' && plp_unit_find(heading->unit, PLP_TIME) != NULL))) {
            return file->columns[i];
        }
    }
    return found;
}

static plp_code find_time(survey *file, plp_log_layout *layout, plp_error *error) {
    plp_named_column date = find_named(file, (const char *const[]){"date", "datum", NULL});
    plp_named_column time = guess_time(file);
    size_t given = 0;
    for (size_t i = 0; i < file->count; i++) {
        const plp_named_column *named = &file->columns[i];
        if (named->renamed && plp_name_equal(named->column.heading.name, "time")) {
            date = named->joins ? time : date;
            time = *named;
            given++;
        }
    }
    if (given > 2) {
        return PLP_REFUSE(error, "time takes one heading, or two: the date, then the clock time");
    }
    layout->date = time.source != PLP_NO_COLUMN ? date.source : PLP_NO_COLUMN;
    time = time.source != PLP_NO_COLUMN ? time : date;
    layout->time = time.source;
    layout->time_column = time.column;
    /* Graphtec's loggers */
    const size_t next = find_named(file, (const char *const[]){"ms", NULL}).source;
    layout->milliseconds = next > 0 && next == time.source + 1 ? next : PLP_NO_COLUMN;
    const size_t sources[] = {layout->date, layout->time, layout->milliseconds};
    for (size_t i = 0; i < PLP_COUNT(sources); i++) {
        if (sources[i] != PLP_NO_COLUMN) {
            file->used[sources[i]] = true;
        }
    }
    return PLP_SUCCESS;
}

int plp_log_layout_find(const plp_log_layout *layout, const char *name) {
    for (size_t i = 0; i < layout->quantity_count; i++) {
        if (strcmp(layout->quantities[i].column.name, name) == 0) {
            return (int)i;
        }
    }
    return -1;
}

static plp_code add_quantity(plp_log_layout *layout, plp_point_column column, plp_error *error) {
    plp_text *name = &layout->names[layout->quantity_count];
    if (column.name != NULL) {
        plp_text_add(name, column.name);
    } else {
        plp_add_column_name(name, &column);
    }
    column.name = plp_text_string(name);
    const bool twice = plp_log_layout_find(layout, column.name) >= 0;
    layout->quantities[layout->quantity_count++] =
        (plp_log_quantity){column, layout->channel_count, 0};
    if (twice) {
        return PLP_REFUSE(error,
                          "%s has two columns; keep one, or give them headings of their "
                          "own and average them with --column",
                          column.name);
    }
    return name->failed ? PLP_NO_MEMORY(error) : PLP_SUCCESS;
}

static void add_channel(plp_log_layout *layout, plp_log_channel channel) {
    layout->channels[layout->channel_count++] = channel;
    layout->quantities[layout->quantity_count - 1].count++;
}

static plp_code take_column(survey *file, const plp_named_column *named, plp_notation notation,
                            plp_log_layout *layout, plp_error *error) {
    const plp_heading *heading = &named->column.heading;
    const plp_point_column column = plp_classify_log_column(heading->name);
    if (!heading->known || column.role == PLP_COLUMN_UNCERTAINTY ||
        plp_names_both_bores(heading->name) || (!column.numeric && column.key == NULL)) {
        return PLP_SUCCESS;
    }
    file->used[named->source] = true;
    if (!column.numeric) {
        layout->texts[layout->text_count++] = (plp_log_text){column.key, named->source};
        return PLP_SUCCESS;
    }
    PLP_TRY(plp_column_check_unit(&named->column, error));
    PLP_TRY(plp_heading_unit(heading, &notation.unit, error));
    PLP_TRY(named->joins ? PLP_SUCCESS : add_quantity(layout, column, error));
    add_channel(layout, (plp_log_channel){named->column.text, named->source, notation});
    return PLP_SUCCESS;
}

static plp_code derive_power(plp_case *study, const char *file, plp_log_layout *layout,
                             plp_error *error) {
    if (plp_log_layout_find(layout, "voltage") < 0 || plp_log_layout_find(layout, "current") < 0) {
        return PLP_SUCCESS;
    }
    if (plp_log_layout_find(layout, "power") >= 0) {
        plp_case_add_note(study, "The power is the power column of %s, not voltage times current.",
                          file);
        return PLP_SUCCESS;
    }
    PLP_TRY(add_quantity(layout, plp_classify_column("power"), error));
    add_channel(layout,
                (plp_log_channel){.heading = "voltage times current", .source = PLP_NO_COLUMN});
    return PLP_SUCCESS;
}

static void note_unused(plp_case *study, const char *name, const survey *file) {
    plp_text list = {0};
    for (size_t i = 0; i < file->count && list.length < LONGEST_LIST; i++) {
        const char *text = file->columns[i].column.text;
        if (!file->used[file->columns[i].source] && file->columns[i].column.filled > 0 &&
            *text != '\0' && strncasecmp(text, "alarm", strlen("alarm")) != 0) {
            plp_text_printf(&list, "%s%.60s", list.length > 0 ? ", " : "", text);
        }
    }
    if (list.length > 0) {
        plp_case_add_note(study, "These columns of %s are not used: %s%s.", name, list.data,
                          list.length < LONGEST_LIST ? "" : ", ...");
    }
    plp_text_free(&list);
}

plp_code plp_log_layout_make(plp_case *study, const char *file, const plp_renames *renames,
                             plp_notation notation, plp_log_layout *layout, plp_error *error) {
    survey found = {0};
    found.columns = plp_renames_columns(renames, &found.count);
    const size_t most = found.count + 1;
    *layout = (plp_log_layout){.quantities = calloc(most, sizeof *layout->quantities),
                               .names = calloc(most, sizeof *layout->names),
                               .channels = calloc(most, sizeof *layout->channels),
                               .texts = calloc(most, sizeof *layout->texts)};
    if (!layout->quantities || !layout->names || !layout->channels || !layout->texts) {
        return PLP_NO_MEMORY(error);
    }
    PLP_TRY(find_time(&found, layout, error));
    for (size_t i = 0; i < found.count; i++) {
        PLP_TRY(take_column(&found, &found.columns[i], notation, layout, error));
    }
    char headings[LONGEST_LIST];
    plp_renames_list_headings(renames, headings, sizeof headings);
    if (layout->quantity_count == 0) {
        return PLP_REFUSE(error,
                          "no column is a power or a measurement (found: %s); say what they are, "
                          "as in --column 'power [W]=CH4' --column "
                          "'measured_evaporator_temperature [degC]=CH1,CH2'",
                          headings);
    }
    if (layout->time == PLP_NO_COLUMN) {
        return PLP_REFUSE(error,
                          "no column is the time (found: %s); name it with --column time=HEADING",
                          headings);
    }
    note_unused(study, file, &found);
    return derive_power(study, file, layout, error);
}

void plp_log_layout_free(plp_log_layout *layout) {
    for (size_t i = 0; i < layout->quantity_count; i++) {
        plp_text_free(&layout->names[i]);
    }
    free(layout->quantities);
    free(layout->names);
    free(layout->channels);
    free(layout->texts);
}
