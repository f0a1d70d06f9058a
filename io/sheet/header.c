#include "io/sheet/header.h"

#include <string.h>

/* Finding the header holds this much of the file in memory at most, and a line. */
enum { SEARCHED_BYTES = 1024 * 1024 };

typedef struct candidate {
    plp_position at;
    char separator;
    size_t known;
    size_t filled;
    size_t numbers; /* cells that are just a number */
    size_t worded;  /* cells that start with neither a number nor a date */
    bool loggers;   /* starts as a data logger's header does */
    bool commented; /* as NumPy writes a header, but also as people write about one */
    bool before_gap;
    bool over_data; /* a number stands below a known heading */
    bool is_known[PLP_MAX_COLUMNS];
} candidate;

static void rate(const plp_record *row, const plp_vocabulary *vocabulary, candidate *rating) {
    rating->filled = row->filled;
    rating->commented = row->cells[0][0] == '#';
    for (size_t i = 0; i < row->filled; i++) {
        plp_number number;
        const bool numeric = plp_number_scan(row->cells[i], &number);
        rating->numbers += numeric && *number.rest == '\0';
        rating->worded += !numeric && row->cells[i][0] != '\0' && !plp_is_digit(row->cells[i][0]);
        if (row->cells[i][0] != '\0' &&
            (!numeric || *number.rest == '<' || vocabulary->alias_count > 0)) {
            plp_heading heading;
            plp_heading_split(row->cells[i], vocabulary, &heading);
            rating->is_known[i] = heading.known;
            rating->known += heading.known;
        }
    }
    rating->loggers = rating->numbers == 0 && plp_starts_loggers_header(row);
}

static bool is_data_for(const plp_record *row, const candidate *header) {
    for (size_t i = 0; i < row->filled; i++) {
        plp_number number;
        if (header->is_known[i] && plp_number_scan(row->cells[i], &number)) {
            return true;
        }
    }
    return false;
}

/* A logger lists its channels, by name and with their settings, above its header. On a tie of other
 * rows, the upper is a title only if it is narrower or stands apart. */
static bool outranks_upper(const candidate *lower, const candidate *upper) {
    if (lower->worded == 0 && lower->numbers > 0 && upper->numbers == 0 &&
        upper->filled >= lower->filled && lower->filled > 1) {
        return false; /* a reading may equal a heading that the user gave, such as 3 */
    }
    if (lower->known > 0 && upper->known > 0 && lower->commented != upper->commented) {
        return upper->commented;
    }
    if (lower->loggers && !upper->loggers &&
        (lower->known >= upper->known || upper->filled <= 2 || upper->numbers > 0)) {
        return true;
    }
    if (lower->known != upper->known) {
        return lower->known > upper->known;
    }
    if (upper->loggers && !lower->loggers) {
        return false;
    }
    if (lower->known > 0 && lower->numbers != upper->numbers) {
        return lower->numbers < upper->numbers;
    }
    return lower->filled > upper->filled || (lower->known > 0 && upper->before_gap);
}

static plp_code search(plp_records *records, const plp_vocabulary *vocabulary, candidate *best,
                       plp_error *error) {
    *best = (candidate){.at = records->source.at, .separator = records->separator};
    bool below_best = false;
    for (int rows = 0; rows < PLP_MAX_TITLE_ROWS && records->source.at.offset < SEARCHED_BYTES;
         rows++) {
        candidate next = {.at = records->source.at, .separator = records->separator};
        plp_record *row = NULL;
        PLP_TRY(plp_records_next(records, &row, error));
        if (row == NULL) {
            break;
        }
        if (row->filled == 0) {
            best->before_gap = best->before_gap || below_best;
            continue;
        }
        if (plp_heads_channel_list(row)) {
            continue;
        }
        if (row->filled >= best->filled && is_data_for(row, best)) {
            best->over_data = true;
            /* In a list of channels, 102 below the heading 101 is no reading. */
            if (best->numbers == 0 || vocabulary->alias_count == 0) {
                break;
            }
        }
        rate(row, vocabulary, &next);
        below_best = outranks_upper(&next, best);
        if (below_best) {
            *best = next;
        }
    }
    return PLP_SUCCESS;
}

/* Spaces also part the words of a title, so they count only with numbers below. */
static bool outranks_other_separator(const candidate *next, const candidate *best) {
    if (next->separator == ' ' && !next->over_data) {
        return false;
    }
    if (next->known > 0 && best->known > 0 && next->commented != best->commented &&
        next->over_data != best->over_data) {
        return next->over_data;
    }
    if (next->known != best->known) {
        return next->known > best->known;
    }
    if (next->loggers != best->loggers) {
        return next->loggers;
    }
    return next->separator != ' ' && next->filled > best->filled;
}

/* Excel takes the separator from a first line such as "sep=;". */
static plp_code declared_separator(plp_source *source, char *separator, plp_error *error) {
    const plp_position start = source->at;
    plp_text *line = NULL;
    PLP_TRY(plp_source_line(source, &line, error));
    const char *text = line == NULL ? "" : line->data + (line->data[0] == '"');
    if ((strncmp(text, "sep=", 4) == 0 || strncmp(text, "SEP=", 4) == 0) && text[4] != '\0' &&
        strchr("\t,;|: ", text[4]) != NULL) {
        *separator = text[4];
    } else {
        source->at = start;
    }
    return PLP_SUCCESS;
}

plp_code plp_header_find(plp_records *records, const plp_vocabulary *vocabulary,
                         const plp_record **header, plp_preamble *preamble, plp_error *error) {
    /* A single column ties, and gets the tab: its commas can then be decimal marks. */
    char declared[2] = "";
    PLP_TRY(declared_separator(&records->source, declared, error));
    const plp_position start = records->source.at;
    candidate best = {.at = start, .separator = '\t'};
    for (const char *next = declared[0] != '\0' ? declared : "\t,;| "; *next != '\0'; next++) {
        if (*next == ' ' && best.known > 1) {
            break;
        }
        records->source.at = start;
        records->separator = *next;
        candidate found;
        PLP_TRY(search(records, vocabulary, &found, error));
        if (outranks_other_separator(&found, &best)) {
            best = found;
        }
    }
    records->source.at = start;
    records->separator = best.separator;
    for (;;) {
        const bool reached = records->source.at.offset >= best.at.offset;
        plp_record *row = NULL;
        PLP_TRY(plp_records_next(records, &row, error));
        if (reached || row == NULL) {
            *header = row;
            return PLP_SUCCESS;
        }
        plp_preamble_take(preamble, row);
    }
}
