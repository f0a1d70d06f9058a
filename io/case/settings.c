/* The values that a case holds for the options of its jobs. */
#include "base/names.h"
#include "io/case/state.h"
#include "io/text/unit_choice.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

bool plp_option_job(const plp_option *option, const char *name, char job[PLP_JOB_LENGTH]) {
    for (const char *at = option->jobs; *at != '\0'; at += strspn(at, " ")) {
        const size_t length = strcspn(at, " ");
        plp_format(job, PLP_JOB_LENGTH, "%.*s", (int)length, at);
        if (plp_name_equal(name, job)) {
            return true;
        }
        at += length;
    }
    job[0] = '\0';
    return false;
}

bool plp_option_is_path(const plp_option *option) {
    return option->argument != NULL && strncmp(option->argument, "FILE", 4) == 0;
}

/* "yes", "no", or NULL for any other word. */
static const char *switch_value(const char *text) {
    static const char *const words[] = {"yes", "no", "true", "false", "on", "off", "1", "0"};
    for (size_t i = 0; i < PLP_COUNT(words); i++) {
        if (plp_name_equal(text, words[i])) {
            return words[i % 2];
        }
    }
    return NULL;
}

plp_code plp_settings_add(plp_settings *settings, const plp_option *option, const char *value,
                          const char *job, const char *place, const char *folder,
                          plp_error *error) {
    if (option->argument == NULL) {
        if (switch_value(value) == NULL) {
            return PLP_REFUSE(error, "%s takes yes or no, not '%.60s'", option->name, value);
        }
        value = switch_value(value);
    }
    if (*value == '\0') {
        return PLP_REFUSE(error, "%s has no value; it takes %s", option->name, option->argument);
    }
    if (strcmp(option->name, "unit") == 0) { /* now, since it is used only after the job */
        PLP_TRY(plp_unit_choose(&(plp_unit_choice){0}, value, error));
    }
    if (option == plp_option_find("column") && strchr(value, '=') == NULL) {
        return PLP_REFUSE(error,
                          "column takes NAME=HEADING, such as 'power [W]=CH4', not '%.60s'; "
                          "the outputs of a sweep are chosen with columns",
                          value);
    }
    if (settings->count >= PLP_MAX_OPTIONS) {
        return PLP_REFUSE(error, "more than the limit of %d options are given", PLP_MAX_OPTIONS);
    }
    if (!PLP_ARRAY_RESERVE(settings, 1)) {
        return PLP_NO_MEMORY(error);
    }
    plp_text texts = {0};
    plp_text_printf(&texts, "%s%c%s%c%s%c%s", value, '\0', job, '\0', place, '\0', folder);
    if (texts.failed) {
        plp_text_free(&texts);
        return PLP_NO_MEMORY(error);
    }
    plp_setting *added = &settings->items[settings->count++];
    *added = (plp_setting){.option = option, .value = texts.data};
    added->job = added->value + strlen(value) + 1;
    added->place = added->job + strlen(job) + 1;
    added->folder = added->place + strlen(place) + 1;
    return PLP_SUCCESS;
}

void plp_settings_remove(plp_settings *settings, const plp_option *option, const char *job,
                         size_t among) {
    size_t kept = 0;
    for (size_t i = 0; i < settings->count; i++) {
        const plp_setting setting = settings->items[i];
        if (i < among && setting.option == option && strcmp(setting.job, job) == 0) {
            free(setting.value);
        } else {
            settings->items[kept++] = setting;
        }
    }
    settings->count = kept;
}

void plp_settings_free(plp_settings *settings) {
    for (size_t i = 0; i < settings->count; i++) {
        free(settings->items[i].value);
    }
    PLP_ARRAY_FREE(settings);
}

static plp_code option_lookup(const char *name, const plp_option **option, plp_error *error) {
    *option = plp_option_find(name);
    if (*option != NULL) {
        return PLP_SUCCESS;
    }
    plp_suggestion suggestion = {.typed = name};
    for (size_t i = 0; plp_option_at(i) != NULL; i++) {
        plp_suggestion_offer(&suggestion, plp_option_at(i)->name);
    }
    if (suggestion.best == NULL) {
        return PLP_REFUSE(error, "unknown option '%.60s'", name);
    }
    return PLP_REFUSE(error, "unknown option '%.60s'; did you mean '%s'?", name, suggestion.best);
}

plp_code plp_case_option(plp_case *study, const char *name, const char *value, plp_error *error) {
    if (study == NULL || name == NULL) {
        return PLP_REFUSE(error, "plp_case_option needs a case and a name, but one is NULL");
    }
    const plp_option *option = NULL;
    PLP_TRY(option_lookup(name, &option, error));
    const size_t earlier = study->settings.count;
    if (value != NULL) {
        PLP_TRY(plp_settings_add(&study->settings, option, value, "", "", "", error));
    }
    if (value == NULL || !option->repeatable) {
        plp_settings_remove(&study->settings, option, "", earlier);
    }
    return PLP_SUCCESS;
}

const plp_setting *plp_settings_find(const plp_settings *settings, const plp_option *option,
                                     const char *job, size_t index) {
    for (size_t i = 0; i < settings->count; i++) {
        const plp_setting *setting = &settings->items[i];
        if (setting->option == option && strcmp(setting->job, job) == 0 && index-- == 0) {
            return setting;
        }
    }
    return NULL;
}

const plp_setting *plp_case_setting(const plp_case *study, const char *job, const char *name,
                                    size_t index) {
    const plp_option *option = plp_option_find(name);
    const bool given = plp_settings_find(&study->settings, option, "", 0) != NULL;
    if (option == plp_option_find("column")) { /* the caller's, then the rig's, for any job */
        size_t callers = 0;
        while (plp_settings_find(&study->settings, option, "", callers) != NULL) {
            callers++;
        }
        return index < callers
                   ? plp_settings_find(&study->settings, option, "", index)
                   : plp_settings_find(&study->settings, option, "logger", index - callers);
    }
    return plp_settings_find(&study->settings, option, given ? "" : job, index);
}

plp_code plp_setting_locate(const plp_setting *setting, plp_code code, plp_error *error) {
    if (code != PLP_SUCCESS && error != NULL) {
        plp_error_locate(error, "%s%s%s '%.100s'", setting->place,
                         setting->place[0] == '\0' ? "" : ": ", setting->option->name,
                         setting->value);
        plp_mend_message(error->message);
    }
    return code;
}

const char *plp_case_option_value(const plp_case *study, const char *job, const char *name,
                                  size_t index) {
    const plp_setting *setting = plp_case_setting(study, job, name, index);
    return setting == NULL ? NULL : setting->value;
}

bool plp_case_switch(const plp_case *study, const char *job, const char *name) {
    const char *value = plp_case_option_value(study, job, name, 0);
    return value != NULL && strcmp(value, "yes") == 0;
}

/* Unlike a double, this keeps every digit of a 64-bit seed. */
static bool whole_number(const plp_number *number, int64_t *value) {
    uint64_t digits = number->digits;
    int exponent = digits == 0 ? 0 : number->exponent;
    for (; exponent < 0 && digits % 10 == 0; exponent++) {
        digits /= 10;
    }
    for (; exponent > 0 && digits <= INT64_MAX / 10; exponent--) {
        digits *= 10;
    }
    if (exponent != 0 || digits > INT64_MAX) {
        return false;
    }
    *value = number->negative ? -(int64_t)digits : (int64_t)digits;
    return true;
}

plp_code plp_parse_whole_number(const char *text, int64_t minimum, int64_t maximum, int64_t *value,
                                plp_error *error) {
    plp_number number;
    int64_t read = 0;
    if (!plp_number_scan(text, &number) || *number.rest != '\0' || number.ambiguous ||
        !whole_number(&number, &read) || read < minimum || read > maximum) {
        return PLP_REFUSE(error, "write a whole number from %lld to %lld, without separators",
                          (long long)minimum, (long long)maximum);
    }
    *value = read;
    return PLP_SUCCESS;
}

plp_code plp_case_integer(const plp_case *study, const char *job, const char *name, int64_t minimum,
                          int64_t maximum, int64_t *value, plp_error *error) {
    const plp_setting *setting = plp_case_setting(study, job, name, 0);
    if (setting == NULL) {
        return PLP_SUCCESS;
    }
    const plp_code code = plp_parse_whole_number(setting->value, minimum, maximum, value, error);
    return plp_setting_locate(setting, code, error);
}

plp_code plp_case_threads(const plp_case *study, const char *job, int *threads, plp_error *error) {
    int64_t count = omp_get_max_threads();
    PLP_TRY(plp_case_integer(study, job, "threads", 1, PLP_MAX_THREADS, &count, error));
    *threads = count < PLP_MAX_THREADS ? (int)count : PLP_MAX_THREADS;
    return PLP_SUCCESS;
}
