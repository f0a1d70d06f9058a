#include "jobs/validate/where.h"

#include "base/names.h"
#include "io/case/case.h"
#include "io/case/condition.h"
#include "io/text/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct row_test {
    plp_condition condition; /* the limit is NaN where names are compared */
    plp_condition_parts parts;
    const plp_key *key;             /* or NULL */
    const plp_point_column *column; /* or NULL, for a key that only the case gives */
    size_t index;
} row_test;

struct plp_filter {
    size_t count;
    row_test tests[];
};

bool plp_heading_is(const char *heading, const char *name) {
    char bare[256];
    plp_format(bare, sizeof bare, "%.*s", (int)strcspn(heading, "[("), heading);
    return plp_name_equal(heading, name) || plp_name_equal(bare, name);
}

static plp_code find_subject(const plp_points *points, row_test *test, plp_error *error) {
    plp_suggestion suggestion = {.typed = test->parts.name};
    test->key = plp_key_find(test->parts.name);
    for (size_t i = 0; plp_points_column(points, i) != NULL; i++) {
        const plp_point_column *column = plp_points_column(points, i);
        if (plp_heading_is(column->name, test->parts.name)) {
            test->column = column;
            test->index = i;
            return PLP_SUCCESS;
        }
        plp_suggestion_offer(&suggestion, column->name);
    }
    if (test->key != NULL) {
        return PLP_SUCCESS;
    }
    if (suggestion.best != NULL) {
        return PLP_REFUSE(error, "no such column or key; did you mean '%s'?", suggestion.best);
    }
    return PLP_REFUSE(error, "name a key, or a column of the measurements");
}

static plp_code read_limit(plp_case *study, row_test *test, plp_error *error) {
    const plp_key *key = test->key;
    plp_condition *condition = &test->condition;
    *condition = (plp_condition){.comparison = test->parts.comparison, .limit = NAN};
    if (key != NULL && (key->type == PLP_KEY_REAL || key->type == PLP_KEY_INTEGER)) {
        PLP_TRY(plp_metric_lookup(key->name, &condition->metric, error));
        return plp_parse_quantity(test->parts.value, key->dimension, &condition->limit, error);
    }
    if (key != NULL) {
        plp_value value;
        PLP_TRY(plp_case_parse_value(study, key, test->parts.value, &value, error));
        plp_format(test->parts.value, sizeof test->parts.value, "%s", plp_value_name(key, value));
    } else if (test->column->numeric) {
        return plp_parse_quantity(test->parts.value, test->column->dimension, &condition->limit,
                                  error);
    } else if (plp_parse_quantity(test->parts.value, PLP_NUMBER, &condition->limit, NULL) ==
               PLP_SUCCESS) {
        return PLP_SUCCESS;
    }
    condition->limit = NAN;
    if (condition->comparison != PLP_EQUAL && condition->comparison != PLP_UNEQUAL) {
        return PLP_REFUSE(
            error, "'%s' is not a plain number, so compare it with = or !=", test->parts.value);
    }
    return PLP_SUCCESS;
}

static plp_code read_test(plp_case *study, const plp_points *points, row_test *test,
                          plp_error *error) {
    PLP_TRY(find_subject(points, test, error));
    return read_limit(study, test, error);
}

plp_code plp_filter_open(plp_case *study, const char *job, const plp_points *points,
                         plp_filter **filter, plp_error *error) {
    size_t count = 0;
    while (plp_case_option_value(study, job, "where", count) != NULL) {
        count++;
    }
    *filter = calloc(1, sizeof **filter + count * sizeof(row_test));
    if (*filter == NULL) {
        return PLP_NO_MEMORY(error);
    }
    (*filter)->count = count;
    for (size_t i = 0; i < count; i++) {
        const char *text = plp_case_option_value(study, job, "where", i);
        row_test *test = &(*filter)->tests[i];
        PLP_TRY(plp_condition_split(text, &test->parts, error));
        const plp_code code = read_test(study, points, test, error);
        if (code != PLP_SUCCESS) {
            plp_error_locate(error, "where '%s'", text);
            return code;
        }
    }
    return PLP_SUCCESS;
}

static bool name_passes(const row_test *test, const plp_point *point) {
    const plp_key *key = test->key;
    const char *name = key != NULL ? plp_value_name(key, plp_design_get(&point->design, key))
                                   : point->cells[test->index].text;
    if (key != NULL && point->problem != NULL && test->column != NULL &&
        strcmp(name, point->cells[test->index].text) != 0) {
        return true;
    }
    return plp_name_equal(name, test->parts.value) == (test->condition.comparison == PLP_EQUAL);
}

static bool number_passes(const row_test *test, const plp_point *point) {
    double value = NAN;
    if (test->key != NULL && (point->problem == NULL || test->column == NULL)) {
        value = plp_metric_value(&test->condition.metric, &point->design, NULL);
    } else if (test->column->numeric) {
        value = point->cells[test->index].number;
    } else if (plp_parse_quantity(point->cells[test->index].text, PLP_NUMBER, &value, NULL) !=
               PLP_SUCCESS) {
        return test->condition.comparison == PLP_UNEQUAL;
    }
    return (isnan(value) && point->problem != NULL) ||
           plp_condition_accepts(&test->condition, value);
}

bool plp_filter_keeps(const plp_filter *filter, const plp_point *point) {
    for (size_t i = 0; i < filter->count; i++) {
        const row_test *test = &filter->tests[i];
        if (!(isnan(test->condition.limit) ? name_passes : number_passes)(test, point)) {
            return false;
        }
    }
    return true;
}
