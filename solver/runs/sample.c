#include "solver/runs/sample.h"

static void read_wall(plp_state *state, double *nodes, plp_sample *sample) {
    const plp_wall_grid *grid = &state->mesh->wall;
    const double per_second = 1 / sample->seconds;
    plp_drive drive = state->drive;
    drive.power = state->tally.energy_given * per_second;
    double *integral = state->integral;
    const double *drop = grid->drop;
    const double sourced = drive.source_temperature > 0;
    double peak = 0;
#pragma omp simd reduction(max : peak)
    for (size_t i = 0; i < grid->count; i++) {
        nodes[i] = integral[i] * per_second;
        integral[i] = 0;
        const double outer =
            nodes[i] + (sourced * (drive.source_temperature - nodes[i]) + drive.power) * drop[i];
        peak = outer > peak ? outer : peak;
    }
    sample->peak = peak;
    double *value = sample->value;
    value[PLP_HEAT_IN] = plp_wall_heat_in(grid, &drive, nodes);
    value[PLP_HEAT_LOST] = state->mesh->losing > 0 ? plp_wall_heat_lost(grid, nodes) : 0;
    value[PLP_COOLANT] = plp_coolant_temperature(state->mesh, &drive);
    value[PLP_HEAT_OUT] = plp_wall_sink_sum(grid, nodes) -
                          state->mesh->cooling * value[PLP_COOLANT] + value[PLP_HEAT_LOST];
    for (int i = 0; i < PLP_GAUGES; i++) {
        value[i] = plp_gauge_read(&grid->gauges[i], nodes, &drive, value[PLP_HEAT_IN]);
    }
}

/* The vapor in the heated cells, and their dry wall. */
typedef struct heated {
    double vapor, dry;
} heated;

/* Dry is under a tenth of a patchy film. */
static inline void add_piece(const plp_mesh *mesh, int cell, double cover, double area, double film,
                             heated *sum) {
    sum->vapor += mesh->heated[cell] * (cover - film);
    sum->dry +=
        mesh->heated[cell] * plp_choose(film < 0.1 * mesh->guesses.patchy_film * area, area, 0);
}

static inline void add_stretch(const plp_state *state, int first, int end, heated *sum) {
    const plp_mesh *mesh = state->mesh;
    for (int cell = first; cell < end; cell++) {
        if (mesh->cells[cell].zone == PLP_HEATED) {
            add_piece(mesh, cell, mesh->cells[cell].volume, mesh->areas[cell], state->film[cell],
                      sum);
        }
    }
}

static inline void add_bubble(const plp_state *state, plp_bubble *bubble, heated *sum) {
    const plp_mesh *mesh = state->mesh;
    for (int side = PLP_TAIL; side <= (bubble->span > 0); side++) {
        const plp_meniscus *end = &bubble->end[side];
        const double cover = plp_end_cover(state, bubble, side);
        add_piece(mesh, end->cell, cover, cover * mesh->area_per_volume[plp_bore_at(state, end)],
                  end->film, sum);
    }
    const plp_stretches inside = plp_inside_of(state, bubble);
    add_stretch(state, inside.first, inside.end, sum);
    add_stretch(state, 0, inside.wrapped, sum);
}

static void read_bubbles(const plp_state *state, double *value) {
    const plp_mesh *mesh = state->mesh;
    double volume = 0;
    double temperature = 0;
    double pressure = 0;
    heated sum = {0};
    PLP_EACH_BUBBLE(bubble, state) {
        volume += bubble->volume;
        temperature += bubble->volume * bubble->temperature;
        pressure += bubble->volume * bubble->pressure;
        add_bubble(state, bubble, &sum);
    }
    value[PLP_VAPOR_TEMPERATURE] = temperature / volume;
    value[PLP_VAPOR_PRESSURE] = pressure / volume;
    value[PLP_DRY_SHARE] = sum.dry > 0 ? sum.dry / mesh->zone_areas[PLP_HEATED] : 0;
    value[PLP_HEATED_LIQUID] = (mesh->heated_volume - sum.vapor) *
                               state->properties.liquid.liquid_density *
                               state->properties.latent_heat;
    value[PLP_BUBBLES] = state->ring.count;
}

PLP_DISPATCHED void plp_take_sample(plp_state *state, double *nodes, plp_sample *sample) {
    const plp_tally *tally = &state->tally;
    *sample = (plp_sample){.seconds = tally->time};
    double *value = sample->value;
    read_wall(state, nodes, sample);
    read_bubbles(state, value);
    value[PLP_FLUID_HEAT] = tally->fluid_heat / tally->time;
    value[PLP_LATENT_HEAT] = tally->latent_heat / tally->time;
    value[PLP_NET_FLOW] = tally->net_flow / tally->time;
    value[PLP_GROSS_FLOW] = tally->gross_flow / tally->time;
    value[PLP_NET_MASS_FLOW] = tally->mass_flow / tally->time;
    value[PLP_SLUG_SPEED] = tally->speed / tally->time;
    value[PLP_SWING_RATE] = tally->swings / tally->time;
    state->tally = (plp_tally){0};
}

void plp_sample_merge(plp_sample *sample, const plp_sample *other) {
    if (other->seconds > 0) {
        sample->seconds += other->seconds;
        const double share = other->seconds / sample->seconds;
        for (int i = 0; i < PLP_MEASURES; i++) {
            sample->value[i] += share * (other->value[i] - sample->value[i]);
        }
        sample->peak = plp_max(sample->peak, other->peak);
    }
}

/* The liquid's pressure is taken as linear between its bubbles'. */
static void add_slug(const plp_state *state, const plp_bubble *bubble, double weight,
                     double *fields) {
    const plp_cell *cells = state->mesh->cells;
    const size_t count = (size_t)state->mesh->count;
    const double slope =
        (plp_beside(bubble, PLP_HEAD)->pressure - bubble->pressure) / bubble->slug.volume;
    int cell = bubble->end[PLP_HEAD].cell;
    double room = cells[cell].volume - bubble->end[PLP_HEAD].offset;
    double passed = 0;
    for (const plp_parcel *parcel = bubble->slug.end[PLP_TAIL].parcel; parcel != NULL;
         parcel = parcel->link[PLP_HEAD]) {
        for (double left = parcel->volume; left > 0;) {
            const double part = plp_min(left, room);
            const double share = weight * part / cells[cell].volume;
            fields[PLP_FLUID_TEMPERATURE * count + cell] += share * parcel->temperature;
            fields[PLP_LOCAL_PRESSURE * count + cell] +=
                share * (bubble->pressure + slope * (passed + 0.5 * part));
            passed += part;
            left -= part;
            room -= part;
            if (left > 0) {
                cell = plp_next_cell(state, cell, PLP_HEAD);
                room = cells[cell].volume;
            }
        }
    }
}

void plp_add_cell_fields(const plp_state *state, double weight, double *fields) {
    const plp_mesh *mesh = state->mesh;
    const size_t count = (size_t)mesh->count;
    PLP_EACH_BUBBLE(bubble, state) {
        PLP_EACH_PIECE(piece, state, bubble) {
            const double per_volume = weight / mesh->cells[piece.cell].volume;
            double *field = fields + piece.cell;
            field[PLP_VOID * count] += per_volume * (piece.cover - *piece.film);
            field[PLP_FILM * count] += per_volume * *piece.film;
            field[PLP_FLUID_TEMPERATURE * count] += per_volume * piece.cover * bubble->temperature;
            field[PLP_LOCAL_PRESSURE * count] += per_volume * piece.cover * bubble->pressure;
        }
        add_slug(state, bubble, weight, fields);
    }
    for (size_t i = 0; i < count; i++) {
        fields[PLP_WALL_FLUX * count + i] -=
            weight * state->gained[mesh->cells[i].node] /
            (state->thermal_step * mesh->wall.wetted[mesh->cells[i].node]);
    }
}
