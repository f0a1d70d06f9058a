/* Telling one study from another, for resumed runs and for processes that share a sweep. */
#include "jobs/sweep/plan.h"

#include "io/case/case.h"
#include "io/text/file.h"

#include <math.h>
#include <string.h>

static void add_text(plp_digest *digest, const char *text) {
    plp_digest_add(digest, text, strlen(text) + 1);
}

static void add_number(plp_digest *digest, double number) {
    const double plain = isnan(number) ? INFINITY : number; /* NaN has many bit patterns */
    plp_digest_add(digest, &plain, sizeof plain);
}

void plp_digest_fluid(plp_digest *digest, const plp_fluid *fluid) {
    plp_digest_add(digest, fluid->cubic, sizeof fluid->cubic);
    add_number(digest, fluid->min_temperature);
    add_number(digest, fluid->max_temperature);
    add_number(digest, fluid->critical_pressure);
    add_number(digest, fluid->molar_mass);
}

static void add_value(plp_digest *digest, const plp_key *key, plp_value value) {
    const char *name = plp_value_name(key, value);
    if (name == NULL) {
        add_number(digest, value.number);
    } else if (key->type == PLP_KEY_FLUID && value.fluid != NULL) {
        plp_digest_fluid(digest, value.fluid);
    } else {
        add_text(digest, name);
    }
}

/* Read afresh, since a sample keeps its ranges to itself. */
static plp_code add_ranges(plp_digest *digest, plp_case *study, plp_error *error) {
    plp_ranges ranges = {0};
    PLP_TRY(plp_ranges_read(study, "sweep", "vary", &ranges, error));
    for (size_t i = 0; i < ranges.count; i++) {
        const plp_range *range = &ranges.items[i];
        for (uint64_t j = 0; range->list != NULL && j < range->count; j++) {
            add_value(digest, range->key, range->list[j]);
        }
    }
    plp_ranges_free(&ranges);
    return PLP_SUCCESS;
}

/* Only those that are not the usual ones, so that files from before the option still resume. */
static void add_units(plp_digest *digest, const plp_table *columns) {
    for (size_t i = 0; i < plp_table_columns(columns); i++) {
        const plp_column *column = plp_table_column(columns, i);
        if (strcmp(column->unit.name, plp_shown_unit(column->dimension)->name) != 0) {
            add_text(digest, column->name);
            add_text(digest, column->unit.name);
        }
    }
}

static plp_code add_file(plp_digest *digest, const char *path, plp_error *error) {
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return PLP_FILE_FAIL(error, "read", path);
    }
    char bytes[16384];
    for (size_t length = 0; (length = fread(bytes, 1, sizeof bytes, file)) > 0;) {
        plp_digest_add(digest, bytes, length);
    }
    const plp_code code = ferror(file) ? PLP_FILE_FAIL(error, "read", path) : PLP_SUCCESS;
    (void)fclose(file);
    return code;
}

plp_code plp_plan_fingerprint(const plp_plan *plan, const char *format, uint64_t *fingerprint,
                              plp_error *error) {
    static const char *const options[] = {"vary", "sample",  "tolerance",
                                          "seed", "columns", "shard"};
    plp_digest digest = {0};
    add_text(&digest, plp_version());
    add_text(&digest, format);
    add_number(&digest, plan->max_power);
    for (size_t i = 0; i < PLP_COUNT(options); i++) {
        add_text(&digest, options[i]);
        for (size_t j = 0; plp_case_option_value(plan->study, "sweep", options[i], j) != NULL;
             j++) {
            add_text(&digest, plp_case_option_value(plan->study, "sweep", options[i], j));
        }
    }
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        add_value(&digest, key, plp_design_get(plp_case_design(plan->study), key));
    }
    add_units(&digest, plan->columns);
    PLP_TRY(add_ranges(&digest, plan->study, error));
    if (plan->path != NULL && !plan->piped) {
        PLP_TRY(add_file(&digest, plan->path, error));
    }
    *fingerprint = plp_digest_value(&digest);
    return PLP_SUCCESS;
}
