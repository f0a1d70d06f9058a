#include "jobs/sweep/fingerprint.h"

#include "io/case/case.h"
#include "io/case/options.h"
#include "io/case/range.h"
#include "io/text/file.h"
#include "jobs/sweep/released.h"

#include <math.h>
#include <string.h>

static void add_text(plp_digest *digest, const char *text) {
    plp_digest_add(digest, text, strlen(text) + 1);
}

static void add_number(plp_digest *digest, double number) {
    const double plain = isnan(number) ? INFINITY : number; /* NaN has many bit patterns */
    plp_digest_add(digest, &plain, sizeof plain);
}

/* ---- Fluids ---- */

typedef void (*fluid_adder)(plp_digest *digest, const plp_fluid *fluid);

static void add_properties(plp_digest *digest, const plp_fluid *fluid) {
    plp_digest_add(digest, fluid->cubic, sizeof fluid->cubic);
    add_number(digest, fluid->min_temperature);
    add_number(digest, fluid->max_temperature);
    add_number(digest, fluid->critical_pressure);
    add_number(digest, fluid->molar_mass);
}

static bool is_built_in(const plp_fluid *fluid) {
    for (size_t i = 0; plp_builtin_fluid_at(i) != NULL; i++) {
        if (strcmp(plp_builtin_fluid_at(i)->table.name, fluid->name) == 0) {
            return true;
        }
    }
    return false;
}

void plp_digest_fluid(plp_digest *digest, const plp_fluid *fluid) {
    if (is_built_in(fluid)) {
        add_text(digest, fluid->name);
    } else {
        add_properties(digest, fluid);
    }
}

void plp_digest_released_fluid(plp_digest *digest, const plp_fluid *fluid) {
    const plp_fluid_table *table = plp_released_fluid(fluid->name);
    plp_fluid *former = NULL;
    if (table != NULL && plp_fluid_create(table, &former, NULL) == PLP_SUCCESS) {
        add_properties(digest, former);
        plp_fluid_free(former);
    } else {
        add_properties(digest, fluid);
    }
}

void plp_digest_path(plp_digest *digest, const plp_path_file *file) {
    for (size_t i = 0; i < file->looped.count; i++) {
        const plp_stretch *s = &file->looped.stretches[i];
        const double row[] = {s->from[0], s->from[1], s->from[2], s->bore, s->zone, s->valve};
        plp_digest_add(digest, row, sizeof row);
    }
}

/* ---- The parts of a study ---- */

static void add_value(plp_digest *digest, const plp_key *key, plp_value value,
                      fluid_adder add_fluid) {
    const char *name = plp_value_name(key, value);
    if (name == NULL) {
        add_number(digest, value.number);
    } else if (key->type == PLP_KEY_FLUID && value.fluid != NULL) {
        add_fluid(digest, value.fluid);
    } else if (key->type == PLP_KEY_PATH && value.path != NULL) {
        plp_digest_path(digest, value.path);
    } else {
        add_text(digest, name);
    }
}

static uint64_t digest_of_key(const plp_design *design, const plp_key *key) {
    plp_digest digest = {0};
    add_text(&digest, key->name);
    add_value(&digest, key, plp_design_get(design, key), plp_digest_fluid);
    return plp_digest_value(&digest);
}

/* A sum, so that neither the order of the keys nor a new one changes it. */
static uint64_t digest_of_keys(const plp_design *design) {
    const plp_design defaults = plp_design_default();
    uint64_t sum = 0;
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        sum += digest_of_key(design, plp_key_at(i)) - digest_of_key(&defaults, plp_key_at(i));
    }
    return sum;
}

static void add_option(plp_digest *digest, const plp_case *study, const char *name) {
    add_text(digest, name);
    for (size_t i = 0; plp_case_option_value(study, "sweep", name, i) != NULL; i++) {
        add_text(digest, plp_case_option_value(study, "sweep", name, i));
    }
}

/* Whether the option is given, and changes the rows in a way that neither the head of the output
 * nor the list of points shows. */
static bool decides_rows(const plp_case *study, const plp_option *option) {
    static const char *const others[] = {"threads", "resume", "points", "unit"};
    for (size_t i = 0; i < PLP_COUNT(others); i++) {
        if (strcmp(option->name, others[i]) == 0) {
            return false;
        }
    }
    return option->argument != NULL && strstr(option->jobs, "sweep") != NULL &&
           plp_case_option_value(study, "sweep", option->name, 0) != NULL;
}

/* A sum too. */
static uint64_t digest_of_options(const plp_case *study) {
    uint64_t sum = 0;
    for (size_t i = 0; plp_option_at(i) != NULL; i++) {
        if (decides_rows(study, plp_option_at(i))) {
            plp_digest digest = {0};
            add_option(&digest, study, plp_option_at(i)->name);
            sum += plp_digest_value(&digest);
        }
    }
    return sum;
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

/* Adds the listed values, which may name fluid tables, and the list of points. */
static plp_code finish(const plp_sweep_study *sweep, plp_digest *digest, fluid_adder add_fluid,
                       uint64_t *fingerprint, plp_error *error) {
    plp_ranges ranges = {0}; /* read afresh, since a sample keeps its ranges to itself */
    PLP_TRY(plp_ranges_read(sweep->study, "sweep", "vary", &ranges, error));
    for (size_t i = 0; i < ranges.count; i++) {
        const plp_range *range = &ranges.items[i];
        for (uint64_t j = 0; range->list != NULL && j < range->count; j++) {
            add_value(digest, range->key, range->list[j], add_fluid);
        }
    }
    plp_ranges_free(&ranges);
    if (sweep->points != NULL) {
        PLP_TRY(add_file(digest, sweep->points, error));
    }
    *fingerprint = plp_digest_value(digest);
    return PLP_SUCCESS;
}

plp_code plp_fingerprint(const plp_sweep_study *sweep, uint64_t *fingerprint, plp_error *error) {
    const uint64_t sums[] = {digest_of_options(sweep->study),
                             digest_of_keys(plp_case_design(sweep->study))};
    plp_digest digest = {0};
    add_text(&digest, sweep->format);
    add_text(&digest, plp_text_string(sweep->head));
    plp_digest_add(&digest, sums, sizeof sums);
    return finish(sweep, &digest, plp_digest_fluid, fingerprint, error);
}

uint64_t plp_edition(void) {
    plp_digest digest = {0};
    add_text(&digest, plp_version());
    return plp_digest_value(&digest) | 1;
}

/* ---- As released ---- */

static bool uses_later_keys(const plp_design *design) {
    plp_design known = plp_design_default();
    for (size_t i = 0; plp_released_key(i) != NULL; i++) {
        plp_design_set(&known, plp_released_key(i), plp_design_get(design, plp_released_key(i)));
    }
    return digest_of_keys(&known) != digest_of_keys(design);
}

static bool uses_later_options(const plp_case *study) {
    int later = 0;
    for (size_t i = 0; plp_option_at(i) != NULL; i++) {
        later += decides_rows(study, plp_option_at(i));
    }
    for (size_t i = 0; plp_released_option(i) != NULL; i++) {
        later -= decides_rows(study, plp_option_find(plp_released_option(i)));
    }
    return later > 0;
}

plp_code plp_released_fingerprint(const plp_sweep_study *sweep, uint64_t *fingerprint,
                                  plp_error *error) {
    const plp_design *design = plp_case_design(sweep->study);
    *fingerprint = 0;
    if (uses_later_keys(design) || uses_later_options(sweep->study)) {
        return PLP_SUCCESS;
    }
    plp_digest digest = {0};
    add_text(&digest, PLP_RELEASED_VERSION);
    add_text(&digest, sweep->format);
    add_number(&digest, sweep->max_power);
    for (size_t i = 0; plp_released_option(i) != NULL; i++) {
        add_option(&digest, sweep->study, plp_released_option(i));
    }
    for (size_t i = 0; plp_released_key(i) != NULL; i++) {
        const plp_key *key = plp_released_key(i);
        add_value(&digest, key, plp_design_get(design, key), plp_digest_released_fluid);
    }
    return finish(sweep, &digest, plp_digest_released_fluid, fingerprint, error);
}
