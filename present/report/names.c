#include "present/report/names.h"

#include "present/plot/data.h"

#include <string.h>

static void add_name(plp_name_set *set, const char *name) {
    for (size_t i = 0; i < set->count; i++) {
        if (set->items[i] == name || strcmp(set->items[i], name) == 0) {
            return;
        }
    }
    if (set->count < PLP_MOST_NAMES) {
        set->items[set->count++] = name;
    }
}

plp_name_set plp_names_used(const plp_table *table, const char *name, const plp_design *design) {
    const plp_key *key = plp_key_find(name);
    const char *own = key != NULL ? plp_value_name(key, plp_design_get(design, key)) : "";
    const plp_column *column = plp_plot_texts(table, name);
    plp_name_set set = {0};
    for (size_t row = 0; row < (column != NULL ? plp_table_rows(table) : 1); row++) {
        const char *text =
            column != NULL && column->texts[row][0] != '\0' ? column->texts[row] : own;
        if (text != NULL && text[0] != '\0') {
            add_name(&set, text);
        }
    }
    return set;
}
