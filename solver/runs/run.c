#include "solver/runs/run.h"

#include "models/schedule.h"
#include "solver/transient/balance.h"
#include "solver/transient/start.h"
#include "solver/transient/steps.h"

#include <stdlib.h>

static const double sample_seconds = 0.02;
static const double smoothing_seconds = 0.25;
static const double least_speed = 5;      /* bores a second, of slugs that count as moving */
static const double dry_out_seconds = 2;  /* for which the wall must stay too hot */
static const double work_a_report = 1e5;  /* nodes times steps */
static const double typical_seconds = 30; /* of a run without a duration, for its progress */

/* A pipe of more cells is tidied once in so many samples. */
static const int tidy_cells = 2000;
static const long tidy_samples = 4;

static const double matter_tolerance = 1e-9;
static const double energy_tolerance = 5e-3;

/* The temperature at which the coolers and the room take this share of the power. */
static double balance_temperature(const plp_mesh *mesh, double level) {
    const double coolant = plp_coolant_temperature(mesh, &mesh->drive);
    const double from_room = mesh->losing * (mesh->wall.room_temperature - coolant);
    return coolant + (level * mesh->drive.power + from_room) / (mesh->cooling + mesh->losing);
}

/* A given duration is a whole number of samples, and so is each quarter of it. */
static void choose_steps(plp_run *run, double temperature) {
    const plp_mesh *mesh = run->state.mesh;
    double step = mesh->time_step;
    double flow_steps = plp_flow_steps(mesh, temperature);
    double thermal_steps = plp_max(floor(sample_seconds / (flow_steps * step) + 0.5), 1);
    if (!isnan(run->duration)) {
        const double samples =
            4 * ceil(run->duration / (4 * thermal_steps * flow_steps * step) - 1e-9);
        const double steps = ceil(run->duration / samples / step - 1e-9);
        thermal_steps = ceil(steps / flow_steps);
        flow_steps = ceil(steps / thermal_steps);
        step = run->duration / (samples * thermal_steps * flow_steps);
    }
    run->steps_a_sample = (int)thermal_steps;
    plp_start_empty(&run->state, temperature, step, (int)flow_steps);
}

static bool allocate(const plp_mesh *mesh, plp_run *run) {
    const bool profile = run->recording != NULL && run->recording->wants_profile;
    plp_window *window = &run->window;
    window->field_count = mesh->wall.count + (profile ? PLP_CELL_FIELDS * (size_t)mesh->count : 0);
    window->fields[0] = calloc(2 * window->field_count, sizeof(double));
    if (window->fields[0] == NULL) {
        return false;
    }
    window->fields[1] = window->fields[0] + window->field_count;
    run->storage = plp_wall_fields(&mesh->wall, 2, (double **[]){&run->nodes, &run->haste.empty});
    return run->storage != NULL && plp_state_create(mesh, &run->state);
}

void plp_run_set_level(plp_run *run, double level) {
    const plp_mesh *mesh = run->state.mesh;
    plp_drive drive = run->state.drive;
    const double coolant = plp_coolant_temperature(mesh, &drive);
    drive.power = level * mesh->drive.power;
    if (mesh->drive.source_temperature > 0) {
        drive.source_temperature = coolant + level * (mesh->drive.source_temperature - coolant);
    }
    run->level = level;
    plp_set_drive(&run->state, drive);
}

void plp_run_begin(const plp_mesh *mesh, int index, double level, const plp_host *host,
                   plp_recording *recording, plp_run *run) {
    const plp_design *design = &mesh->design;
    *run = (plp_run){.host = host,
                     .recording = recording,
                     .duration = plp_fixed_duration(design),
                     .spells = {.leg = mesh->sealed ? INFINITY : mesh->volume / mesh->path.legs},
                     .tilted_row = SIZE_MAX,
                     .haste = {.empty_power = NAN},
                     .share_left = 1 / design->runs};
    if (!allocate(mesh, run)) {
        run->reason = PLP_REASON_NO_MEMORY;
        return;
    }
    const bool cold = !isnan(run->duration) || level == 1;
    const double temperature =
        cold ? plp_coolant_temperature(mesh, &mesh->drive) : balance_temperature(mesh, level);
    if (temperature >= design->fluid->max_temperature ||
        temperature < design->fluid->min_temperature) {
        run->reason =
            temperature < design->fluid->min_temperature ? PLP_REASON_TOO_COLD : PLP_REASON_TOO_HOT;
        return;
    }
    choose_steps(run, temperature);
    plp_run_set_level(run, level);
    run->reason = plp_start_filled(&run->state, design->seed, index);
    run->vapor_temperature = temperature;
    run->start_energy = plp_energy_of(&run->state);
    if (recording != NULL) {
        plp_recording_begin(recording, isnan(run->duration) ? PLP_LONGEST_RUN : run->duration);
    }
}

void plp_run_end(plp_run *run) {
    if (run->host != NULL) {
        run->host->proceed(run->host->context, run->share_left + run->share_done);
    }
    plp_state_free(&run->state);
    free(run->window.fields[0]);
    free(run->storage);
}

static bool may_proceed(plp_run *run) {
    const plp_state *state = &run->state;
    const double left = run->duration > state->time ? run->duration - state->time : typical_seconds;
    const double share = run->share_left * state->thermal_step / plp_max(left, state->thermal_step);
    run->share_left -= share;
    run->share_done += share;
    run->work += (double)state->mesh->wall.count * state->flow_steps;
    if (run->host == NULL || run->work < work_a_report) {
        return true;
    }
    const bool proceed = run->host->proceed(run->host->context, run->share_done);
    run->share_done = run->work = 0;
    return proceed;
}

static double scheduled(const double *column, size_t row, double otherwise) {
    return column != NULL ? column[row] : otherwise;
}

/* The power follows a schedule in every step, and the rest from sample to sample. */
static void follow_schedule(plp_run *run, bool new_sample) {
    plp_state *state = &run->state;
    const plp_design *design = &state->mesh->design;
    const plp_schedule *schedule = design->schedule;
    plp_drive drive = state->drive;
    drive.power = plp_schedule_mean(schedule, state->time, state->time + state->thermal_step,
                                    &run->schedule_row);
    const size_t row = run->schedule_row;
    if (new_sample) {
        drive.sink_temperature = scheduled(schedule->sink_temperature, row, drive.sink_temperature);
    }
    if (drive.power != state->drive.power ||
        drive.sink_temperature != state->drive.sink_temperature) {
        plp_set_drive(state, drive);
    }
    if (new_sample && row != run->tilted_row &&
        (schedule->gravity != NULL || schedule->inclination != NULL)) {
        plp_design tilted = *design;
        tilted.gravity = scheduled(schedule->gravity, row, design->gravity);
        tilted.inclination = scheduled(schedule->inclination, row, design->inclination);
        plp_set_gravity(state, &tilted);
        run->tilted_row = row;
    }
}

/* No liquid can wet a wall above the critical point, where the fluid's table ends. One dry leg
 * among many shows in the hottest cell. A source at a given temperature never runs away. */
static bool too_hot_to_wet(const plp_run *run) {
    const plp_mesh *mesh = run->state.mesh;
    const double top = mesh->design.fluid->max_temperature;
    const double *wall = run->state.wall;
    double hottest = 0;
#pragma omp simd reduction(max : hottest)
    for (int i = 0; i < mesh->count; i++) {
        hottest = plp_max(hottest, wall[i]);
    }
    return mesh->drive.source_temperature == 0 &&
           (run->sample.value[PLP_EVAPORATOR_INNER] > top ||
            hottest > 2 * top - run->sample.value[PLP_COOLANT]);
}

static plp_reason judge(plp_run *run) {
    const plp_state *state = &run->state;
    const plp_fluid *fluid = state->mesh->design.fluid;
    const double *value = run->sample.value;
    if (!isfinite(value[PLP_VAPOR_TEMPERATURE] + value[PLP_HEAT_OUT] + state->liquid_temperature)) {
        return PLP_REASON_UNBALANCED;
    }
    if (plp_max(state->liquid_temperature, run->vapor_temperature) >
        0.9995 * fluid->max_temperature) {
        return value[PLP_DRY_SHARE] > 0.5 ? PLP_REASON_WALL_RUNS_AWAY : PLP_REASON_TOO_HOT;
    }
    if (state->liquid_temperature < 0.9995 * fluid->min_temperature) {
        return PLP_REASON_TOO_COLD;
    }
    run->hot_seconds = too_hot_to_wet(run) ? run->hot_seconds + run->sample.seconds : 0;
    return run->hot_seconds > dry_out_seconds ? PLP_REASON_WALL_RUNS_AWAY : PLP_REASON_NONE;
}

static void take_sample(plp_run *run) {
    plp_state *state = &run->state;
    plp_sample *sample = &run->sample;
    plp_take_sample(state, run->nodes, sample);
    const double pace = plp_min(sample->seconds / smoothing_seconds, 1);
    run->speed += pace * (sample->value[PLP_SLUG_SPEED] + 1e-100 - run->speed);
    run->vapor_temperature +=
        pace * (sample->value[PLP_VAPOR_TEMPERATURE] - run->vapor_temperature);
    sample->value[PLP_MOVING] = run->speed > least_speed * state->mesh->bore;
    plp_spells_follow(&run->spells, sample);
    run->peak = plp_max(run->peak, sample->peak);
    run->heat_in += sample->value[PLP_HEAT_IN] * sample->seconds;
    run->heat_out += sample->value[PLP_HEAT_OUT] * sample->seconds;
    if (run->recording != NULL) {
        plp_recording_add_sample(run->recording, state->time, sample);
    }
}

bool plp_run_advance(plp_run *run) {
    for (int i = 0; i < run->steps_a_sample && run->reason == PLP_REASON_NONE; i++) {
        if (run->state.mesh->design.schedule != NULL) {
            follow_schedule(run, i == 0);
        }
        if (!may_proceed(run)) {
            run->reason = PLP_REASON_STOPPED;
        } else if (!plp_step(&run->state)) {
            run->reason = PLP_REASON_FULL;
        } else if (run->recording != NULL) {
            plp_recording_watch(run->recording, &run->state);
        }
    }
    if (run->reason == PLP_REASON_NONE) {
        take_sample(run);
        run->reason = judge(run);
    }
    if (run->reason == PLP_REASON_NONE) {
        if (run->state.mesh->count > tidy_cells && ++run->samples % tidy_samples == 0) {
            plp_ring_tidy(&run->state.ring);
        }
        plp_follow_properties(&run->state, run->vapor_temperature);
        plp_hasten(&run->haste, &run->state, &run->sample);
    }
    return run->reason == PLP_REASON_NONE;
}

bool plp_run_fill(plp_run *run, int half, long samples) {
    plp_window *window = &run->window;
    const size_t nodes = run->state.mesh->wall.count;
    double *fields = window->fields[half];
    for (long i = 0; i < samples; i++) {
        if (!plp_run_advance(run)) {
            return false;
        }
        const long block = half * (long)PLP_HALF_BLOCKS + i * PLP_HALF_BLOCKS / samples;
        plp_sample_merge(&window->blocks[block], &run->sample);
        for (size_t node = 0; node < nodes; node++) {
            fields[node] += run->sample.seconds * run->nodes[node];
        }
        if (window->field_count > nodes) {
            plp_add_cell_fields(&run->state, run->sample.seconds, fields + nodes);
        }
    }
    return true;
}

plp_imbalances plp_run_imbalances(const plp_run *run) {
    const plp_state *state = &run->state;
    const plp_mesh *mesh = state->mesh;
    const plp_totals totals = plp_totals_of(state);
    const double mass = fabs(totals.mass / mesh->charge - 1);
    const double gas = state->total_gas > 0 ? fabs(totals.gas / state->total_gas - 1) : 0;
    const double volume = (fabs(totals.volume - mesh->volume) + totals.misfit) / mesh->volume;
    const double stored = totals.energy - run->start_energy - state->hastened_energy;
    /* A run with next to no heat is judged against the rounding of its stored energy. */
    const double scale =
        plp_max(run->heat_in, 1e-7 * totals.heat_capacity * mesh->design.sink_temperature);
    return (plp_imbalances){.matter = plp_max(plp_max(mass, gas), volume),
                            .energy = fabs(stored - run->heat_in + run->heat_out) / scale};
}

bool plp_run_is_balanced(const plp_run *run) {
    const plp_imbalances found = plp_run_imbalances(run);
    return found.matter < matter_tolerance && found.energy < energy_tolerance;
}
