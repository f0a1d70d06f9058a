/* A wall's heat balance makes it warm or cool as soon as its heating changes. If it does not, the
 * power is not that of this wall at this time: its meter, its clock or the list of steps is wrong.
 */
#include "jobs/reduce/reduction.h"

#include <math.h>

enum { BATCHES = 4, FEWEST_BLOCKS = 32 };

/* As a share of the higher power. */
static const double clear_change = 0.15;

/* Of the motion that a constant resistance would give. */
static const double least_response = 0.03;

static double level_of(plp_reduction *job, const plp_step_value *value, size_t from, size_t to) {
    for (size_t block = from; block < to; block++) {
        job->scratch[block - from] = plp_series_value(&job->series, block, value->quantity);
    }
    return plp_live_mean(job->scratch, to - from);
}

static double power_of(plp_reduction *job, const plp_step *step) {
    return isnan(step->power) && job->power != NULL
               ? level_of(job, job->power, step->from, step->to)
               : step->power;
}

/* Looks from the last eighth of the earlier step to the end of the first quarter of the later. That
 * tells nothing if the later is far shorter, as the wall may need longer to warm. */
static bool is_unanswered(plp_reduction *job, const plp_step *earlier, const plp_step *later) {
    const size_t before = (earlier->to - earlier->from) / 8;
    const size_t batch = (later->to - later->from) / 4 / BATCHES;
    if (earlier->to - earlier->from < FEWEST_BLOCKS || later->to - later->from < FEWEST_BLOCKS ||
        later->to - later->from < 2 * before || later->from > earlier->to + before ||
        plp_series_pauses(&job->series, later->from)) {
        return false;
    }
    const double powers[] = {power_of(job, earlier), power_of(job, later)};
    const double change = fabs(powers[1] - powers[0]) / fmax(powers[0], powers[1]);
    if (!(change > clear_change)) {
        return false;
    }
    const size_t from = earlier->to - before;
    const double level = level_of(job, job->hot, from, earlier->to);
    const double base = job->cold != NULL ? level_of(job, job->cold, from, earlier->to)
                                          : plp_base_temperature(job, job->hot);
    for (size_t i = 0; i < BATCHES; i++) {
        const size_t start = later->from + i * batch;
        const double moved = level_of(job, job->hot, start, start + batch) - level;
        if (!(fabs(moved) < least_response * change * (level - base))) {
            return false;
        }
    }
    return true;
}

double plp_unanswered_change(plp_reduction *job, const plp_step *step) {
    const plp_steps *steps = &job->steps;
    if (job->hot == NULL) {
        return NAN;
    }
    if (step > steps->items && is_unanswered(job, step - 1, step)) {
        return job->series.starts[step->from];
    }
    return step + 1 < steps->items + steps->count && is_unanswered(job, step, step + 1)
               ? job->series.starts[step[1].from]
               : NAN;
}
