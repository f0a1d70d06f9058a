/* Parsing `deviation=0..0.6 n=61` and `fluid=ethanol,water`. */
#include "io/case/range.h"
#include "io/case/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* ---- Lists ---- */

/* Whether whole numbers between commas look like 12,5 or 7,5,12,5 or 1,500. */
static bool may_be_pairs(const char *text) {
    const char *digits = "0123456789";
    const char *comma = strchr(text, ',');
    const size_t after = strspn(comma + 1, digits);
    if (comma[1 + after] != ',') {
        return after == 1 || (after == 3 && comma == plp_skip_spaces(text) + 1);
    }
    return strspn(strrchr(text, ',') + 1, digits) == 1 && !plp_is_digit(comma[2]) &&
           strtol(comma + 2 + after, NULL, 10) > strtol(strrchr(text, ',') + 1, NULL, 10);
}

static bool has_between_digits(const char *text, char mark) {
    for (const char *at = strchr(text, mark); at != NULL; at = strchr(at + 1, mark)) {
        if (at > text && plp_is_digit(at[-1]) && plp_is_digit(at[1])) {
            return true;
        }
    }
    return false;
}

/* Commas separate values, so a decimal comma or a group of thousands would split a number. */
static plp_code check_commas(plp_case *study, const plp_key *key, const char *text,
                             plp_error *error) {
    if (key->dimension == PLP_LENGTH && strchr(text, '/') != NULL) {
        return PLP_SUCCESS; /* fractions of an inch have neither */
    }
    if (has_between_digits(text, ' ')) {
        return PLP_REFUSE(error, "a space may separate values or be part of a number; put commas "
                                 "between values, and write 1000 without a space");
    }
    size_t tight = 0;
    bool spaced = false;
    bool split_number = false;
    for (const char *comma = strchr(text, ','); comma != NULL; comma = strchr(comma + 1, ',')) {
        const bool in_digits = comma > text && plp_is_digit(comma[-1]) && plp_is_digit(comma[1]);
        tight += in_digits;
        spaced = spaced || comma[1] == ' ';
        split_number = split_number || (in_digits && comma[1] == '0' && plp_is_digit(comma[2]));
    }
    const bool points = strchr(text, '.') != NULL;
    if (split_number || (tight > 0 && spaced && !points)) {
        return PLP_REFUSE(error, "a comma may separate values or be part of a number; write "
                                 "1000 and 1.5, or separate the values with semicolons");
    }
    if (tight % 2 == 1 && !points && key->type == PLP_KEY_REAL &&
        (key->dimension == PLP_LENGTH || may_be_pairs(text))) {
        plp_case_add_note(study,
                          "In %s=%.60s each comma separates two values; write decimals with a "
                          "point.",
                          key->name, text);
    }
    return PLP_SUCCESS;
}

static plp_code read_list(plp_case *study, char *text, const char *folder, plp_range *range,
                          plp_error *error) {
    const plp_key *key = range->key;
    const char separator = strchr(text, ';') != NULL ? ';' : ',';
    if (separator == ',' && plp_key_is_numeric(key)) {
        PLP_TRY(check_commas(study, key, text, error));
    }
    size_t count = 1;
    const char *last = text;
    for (const char *at = strchr(text, separator); at != NULL; at = strchr(at + 1, separator)) {
        count++;
        last = at + 1;
    }
    range->list = calloc(count, sizeof *range->list);
    if (range->list == NULL) {
        return PLP_NO_MEMORY(error);
    }
    const plp_notation notation = plp_typed_notation(plp_written_unit(last, key->dimension));
    if (plp_key_is_numeric(key) && notation.unit == NULL) {
        /* A misspelt unit is the fault, and not the bare numbers before it. */
        PLP_TRY(plp_case_parse_value(study, key, last, range->list, error));
    }
    for (char *item = text; range->count < count; range->count++) {
        char *end = range->count + 1 < count ? strchr(item, separator) : item + strlen(item);
        *end = '\0';
        PLP_TRY(plp_case_read_value(study, key, plp_unquote(item), &notation, folder,
                                    &range->list[range->count], error));
        item = end + 1;
    }
    return PLP_SUCCESS;
}

/* ---- Intervals ---- */

typedef enum range_word { WORD_COUNT, WORD_STEP, WORD_LOG, WORDS } range_word;

/* If `text` starts with "n=", "step=" or "log", gives which, and what follows it. */
static range_word match_word(char *text, char **argument) {
    static const char *const names[WORDS] = {"n", "step", "log"};
    for (range_word i = 0; i < WORDS; i++) {
        const size_t length = strlen(names[i]);
        if (strncasecmp(text, names[i], length) != 0) {
            continue;
        }
        char *next = text + (plp_skip_spaces(text + length) - text);
        if (i == WORD_LOG ? *next == '\0' || *next == ',' || next > text + length : *next == '=') {
            *argument = i == WORD_LOG ? text + length : next + 1;
            return i;
        }
    }
    return WORDS;
}

static char *trim_part(char *text) {
    text = plp_trim(text);
    const size_t length = strlen(text);
    if (length > 0 && text[length - 1] == ',') {
        text[length - 1] = '\0';
    }
    return plp_trim(text);
}

/* Cuts the words off `text`, and points to the argument of each that is there. */
static plp_code split_words(char *text, char *arguments[WORDS], plp_error *error) {
    for (char *at = text; *at != '\0'; at++) {
        const size_t gap = *at == ',' ? 1 : (size_t)(plp_skip_spaces(at) - at);
        char *argument = NULL;
        const range_word found = gap > 0 ? match_word(at + gap, &argument) : WORDS;
        if (found != WORDS && arguments[found] != NULL) {
            return PLP_REFUSE(error, "n=, step= and log may each be given once");
        }
        if (found != WORDS) {
            arguments[found] = argument;
            *at = '\0';
        }
        at += gap > 0 ? gap - 1 : 0;
    }
    for (range_word i = 0; i < WORDS; i++) {
        arguments[i] = arguments[i] == NULL ? NULL : trim_part(arguments[i]);
    }
    if (arguments[WORD_LOG] != NULL && *arguments[WORD_LOG] != '\0') {
        return PLP_REFUSE(error, "log takes no value; give the number of values with n=");
    }
    return PLP_SUCCESS;
}

static void note_doubtful_end(plp_case *study, const plp_key *key, const char *text,
                              const plp_unit *unit, double end) {
    if (has_between_digits(text, ',')) {
        plp_case_add_note(study, "In the range of %s, '%.60s' is one number with a decimal comma.",
                          key->name, text);
    }
    if (unit != NULL && strcmp(unit->name, "%") == 0 &&
        plp_written_unit(text, key->dimension) == NULL && end > 0 && end < 0.01) {
        plp_case_add_note(study, "In the range of %s, '%.60s' is read as a percentage too.",
                          key->name, text);
    }
}

static plp_code read_end(plp_case *study, const plp_key *key, const char *text,
                         const plp_unit *unit, double *end, plp_error *error) {
    if (*text == '\0') {
        return PLP_REFUSE(error, "a range needs both ends, as in 'inclination=10..90 deg n=9'");
    }
    const plp_notation notation = plp_typed_notation(unit);
    plp_value value;
    PLP_TRY(plp_case_read_value(study, key, text, &notation, "", &value, error));
    *end = value.number;
    note_doubtful_end(study, key, text, unit, *end);
    return isnan(*end) ? PLP_REFUSE(error, "'%.60s' cannot end a range", text) : PLP_SUCCESS;
}

/* A bare step is in the unit of the ends. A last value that rounding alone misses is kept. */
static plp_code read_step(const char *text, const plp_unit *unit, plp_range *range,
                          plp_error *error) {
    plp_dimension dimension = range->key->dimension;
    if (dimension == PLP_TEMPERATURE) {
        dimension = PLP_TEMPERATURE_DIFFERENCE;
        unit = unit == NULL ? NULL : plp_unit_find(unit->name, dimension);
    }
    const plp_notation notation = plp_typed_notation(unit);
    double step = 0;
    PLP_TRY(plp_parse_noted_quantity(text, dimension, &notation, &step, error));
    range->step = range->last < range->first ? fabs(step) : step;
    if (!(range->step > 0) ||
        (range->key->type == PLP_KEY_INTEGER && range->step != floor(range->step))) {
        return PLP_REFUSE(error, "the step must be a positive%s number, not '%.60s'",
                          range->key->type == PLP_KEY_INTEGER ? " whole" : "", text);
    }
    const double slack = 1e-15 * fmax(fabs(range->first), fabs(range->last));
    const double steps = floor((fabs(range->last - range->first) + 4 * slack) / range->step + 1e-9);
    if (!(steps < (double)PLP_MAX_GRID_POINTS)) {
        return PLP_REFUSE(error, "this step gives more than the limit of %.0e values",
                          (double)PLP_MAX_GRID_POINTS);
    }
    if (steps == 0 && range->first != range->last) {
        return PLP_REFUSE(error, "the step '%.60s' is wider than the range; check its unit", text);
    }
    range->count = (uint64_t)steps + 1;
    return PLP_SUCCESS;
}

static plp_code read_count(const char *text, plp_range *range, plp_error *error) {
    const bool whole = range->key->type == PLP_KEY_INTEGER;
    const double most = whole ? fabs(range->last - range->first) + 1 : (double)PLP_MAX_GRID_POINTS;
    int64_t count = whole ? (int64_t)most : 0;
    if (text != NULL && plp_parse_whole_number(text, 1, (int64_t)most, &count, error)) {
        plp_error_locate(error, "n=%.60s", text);
        return PLP_ERROR_INPUT;
    }
    range->count = (uint64_t)count;
    range->logarithmic = range->logarithmic && !(whole && count == (int64_t)most);
    for (uint64_t i = 1; whole && i < range->count; i++) {
        if (plp_range_at(range, i).number == plp_range_at(range, i - 1).number) {
            return PLP_REFUSE(error, "n=%s gives %s=%g twice; use fewer values, or list them", text,
                              range->key->name, plp_range_at(range, i).number);
        }
    }
    return PLP_SUCCESS;
}

/* Keeps 14 digits of the larger end: enough to hide the rounding of first + i * step. */
static int clean_decimals(const plp_range *range) {
    const double large = fmax(fabs(range->first), fabs(range->last));
    const double small = fmin(fabs(range->first), fabs(range->last));
    if (large == 0 || (range->logarithmic && small < 1e-6 * large)) {
        return 0;
    }
    return 13 - (int)floor(log10(large));
}

static plp_code read_interval(plp_case *study, char *first, char *last, plp_range *range,
                              plp_error *error) {
    const bool three_dots = *last == '.';
    char *arguments[WORDS] = {NULL};
    PLP_TRY(split_words(last, arguments, error));
    first = plp_trim(first);
    last = trim_part(last);
    const plp_key *key = range->key;
    const plp_unit *unit = plp_written_unit(last, key->dimension) != NULL
                               ? plp_written_unit(last, key->dimension)
                               : plp_written_unit(first, key->dimension);
    if (strstr(last, "..") != NULL || three_dots) {
        return PLP_REFUSE(error, "write a range with two dots, as in 'deviation=0..0.6 n=61'");
    }
    PLP_TRY(read_end(study, key, last, unit, &range->last, error));
    PLP_TRY(read_end(study, key, first, unit, &range->first, error));
    range->logarithmic = arguments[WORD_LOG] != NULL;
    if (range->logarithmic &&
        !(range->first > 0 && range->last > 0 && isnormal(range->last / range->first))) {
        return PLP_REFUSE(error, "both ends of a log range must be above zero");
    }
    range->decimals = clean_decimals(range);
    if (arguments[WORD_STEP] == NULL) {
        return read_count(arguments[WORD_COUNT], range, error);
    }
    if (arguments[WORD_COUNT] != NULL || range->logarithmic) {
        return PLP_REFUSE(error, "step= goes with neither n= nor log; keep one");
    }
    return read_step(arguments[WORD_STEP], unit, range, error);
}

plp_code plp_range_parse(plp_case *study, const plp_key *key, const char *text, const char *folder,
                         plp_range *range, plp_error *error) {
    *range = (plp_range){.key = key};
    char *copy = strdup(text);
    if (copy == NULL) {
        return PLP_NO_MEMORY(error);
    }
    char *values = plp_unquote(copy);
    char *dots = plp_key_is_numeric(key) ? strstr(values, "..") : NULL;
    plp_code code = PLP_SUCCESS;
    if (dots != NULL) {
        *dots = '\0';
        code = read_interval(study, values, dots + 2, range, error);
    } else if (plp_key_is_numeric(key) && strpbrk(values, "=:") != NULL) {
        code = PLP_REFUSE(error, "write a range as FIRST..LAST, as in 'deviation=0..0.6 n=61'");
    } else {
        code = read_list(study, values, folder, range, error);
    }
    free(copy);
    return code;
}

static plp_code add_range(plp_case *study, const plp_setting *setting, plp_ranges *ranges,
                          plp_error *error) {
    const char *equals = strchr(setting->value, '=');
    if (equals == NULL) {
        return PLP_REFUSE(error, "write KEY=RANGE, such as 'deviation=0..0.6 n=61'");
    }
    char name[128];
    plp_format(name, sizeof name, "%.*s", (int)(equals - setting->value), setting->value);
    const plp_key *key = NULL;
    PLP_TRY(plp_key_lookup(plp_trim(name), &key, error));
    key = plp_key_for_units(key, equals + 1);
    for (size_t i = 0; i < ranges->count; i++) {
        const plp_key *other = ranges->items[i].key;
        if (other == key) {
            return PLP_REFUSE(error, "%s is given twice; keep one range or list", key->name);
        }
        PLP_TRY(plp_keys_check_pair(key, other, error));
    }
    if (!PLP_ARRAY_RESERVE(ranges, 1)) {
        return PLP_NO_MEMORY(error);
    }
    return plp_range_parse(study, key, equals + 1, setting->folder, &ranges->items[ranges->count++],
                           error);
}

plp_code plp_ranges_read(plp_case *study, const char *job, const char *option, plp_ranges *ranges,
                         plp_error *error) {
    *ranges = (plp_ranges){0};
    for (size_t i = 0; plp_case_setting(study, job, option, i) != NULL; i++) {
        const plp_setting *setting = plp_case_setting(study, job, option, i);
        const plp_code code = add_range(study, setting, ranges, error);
        if (code != PLP_SUCCESS) {
            plp_ranges_free(ranges);
            return plp_setting_locate(setting, code, error);
        }
    }
    return PLP_SUCCESS;
}

void plp_ranges_free(plp_ranges *ranges) {
    for (size_t i = 0; i < ranges->count; i++) {
        free(ranges->items[i].list);
    }
    PLP_ARRAY_FREE(ranges);
}
