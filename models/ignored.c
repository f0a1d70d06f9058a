/* The keys that are set but have no effect on a design. */
#include "base/text.h"
#include "models/model.h"
#include "models/path/path.h"
#include "models/steady/loop.h"

typedef struct key_list {
    const plp_key **keys;
    size_t count, most;
} key_list;

static void add(key_list *list, const plp_key *key) {
    if (list->count < list->most) {
        list->keys[list->count] = key;
    }
    list->count++;
}

static void add_if(key_list *list, bool ignored, const char *name) {
    if (ignored) {
        add(list, plp_key_find(name));
    }
}

static void add_transient_keys(const plp_design *design, key_list *list) {
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        if (plp_key_at(i)->transient_only && plp_key_is_set(design, plp_key_at(i))) {
            add(list, plp_key_at(i));
        }
    }
}

static void add_marching_keys(const plp_design *design, key_list *list) {
    add_if(list, design->direction != PLP_WIDE_UP && !(design->check_valves > 0), "direction");
    add_if(list, design->fluid_surface_factor != 1, "fluid_surface_factor");
    add_if(list, design->start != PLP_START_DEFAULT && design->schedule != NULL, "start");
    for (int i = 0; i < PLP_MOST_HEATERS && !isnan(design->source_temperature); i++) {
        char name[32];
        plp_format(name, sizeof name, "heater_%d_share", i + 1);
        add_if(list, !isnan(design->heaters[i].share), name);
    }
}

static bool has_valves(const plp_design *design) {
    const plp_path *path = design->path != NULL ? &design->path->looped : &(const plp_path){0};
    bool found = !isnan(design->check_valves);
    for (size_t i = 0; i < path->count; i++) {
        found |= path->stretches[i].valve != 0;
    }
    return found;
}

static void add_shape_keys(const plp_design *design, key_list *list) {
    static const char *const replaced[] = {
        "turns", "evaporator_length", "adiabatic_length", "condenser_length", "channel_length",
        "pitch"};
    for (size_t i = 0; design->path != NULL && i < PLP_COUNT(replaced); i++) {
        add_if(list, plp_key_is_set(design, plp_key_find(replaced[i])), replaced[i]);
    }
    if (design->path != NULL) {
        const plp_path *path = &design->path->looped;
        add_if(list,
               design->deviation > 0 && plp_bore_length(path, 0) * plp_bore_length(path, 1) == 0,
               "deviation");
    }
    add_if(list, design->fold_position > 0 && isnan(design->fold_angle), "fold_position");
    add_if(list, !isnan(design->valve_loss) && !has_valves(design), "valve_loss");
    add_if(list,
           !isnan(design->valve_diodicity) &&
               (!has_valves(design) || !plp_design_model(design)->takes_shapes),
           "valve_diodicity");
}

size_t plp_ignored_keys(const plp_design *design, const plp_key *keys[], size_t most) {
    key_list list = {keys, 0, most};
    const plp_model *model = plp_design_model(design);
    const bool formula = model->method == PLP_FORMULA;
    if (model->method == PLP_TIME_MARCHING) {
        add_marching_keys(design, &list);
    } else if (plp_design_sets_transient_key(design)) {
        add_transient_keys(design, &list);
    }
    add_shape_keys(design, &list);
    add_if(&list, !isnan(design->source_htc) && (formula || isnan(design->source_temperature)),
           "source_htc");
    if (formula) {
        add_if(&list, !isnan(design->sink_htc), "sink_htc");
        add_if(&list, !isnan(design->sink_resistance), "sink_resistance");
        add_if(&list, design->contact_resistance > 0, "contact_resistance");
        return list.count;
    }
    add_if(&list, design->correlation_factor != 1, "correlation_factor");
    add_if(&list, !isnan(design->channel_depth) && isnan(design->width_1), "channel_depth");
    add_if(&list,
           design->latent_fraction != PLP_LATENT_FRACTION &&
               (model->loop == NULL || !model->loop->lumped),
           "latent_fraction");
    return list.count;
}
