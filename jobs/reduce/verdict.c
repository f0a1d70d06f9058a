/* Whether a step has settled, has dried out, or cannot be true. */
#include "base/arithmetic.h"
#include "jobs/reduce/reduction.h"

#include <math.h>

/* The end of a step may already feel the next, so this share of it is not used. */
static const double guard_share = 0.02;

/* The least rise that drift is held against, as a share of the absolute temperature. */
static const double least_rise = 0.003;

/* A pipe's resistance falls as the power rises. One that grows by the first factor has dried out,
 * as has one that grows by the second, ever faster. */
static const double dry_growth = 1.5;
static const double runaway_growth = 1.2;

/* A step that lasts fewer time constants than this cannot have settled. */
static const double fewest_lags = 2.5;

/* Of the walls' absolute temperatures. Water's critical point is 2.4 times its triple point. */
static const double widest_ratio = 2.2;

static bool is_judged(const plp_reduction *job, const plp_step_value *value) {
    return (value->quantity->column.role == PLP_COLUMN_MEASURED || value == job->power) &&
           !isnan(value->ending.uncertainties[0]);
}

static double scale_of(const plp_reduction *job, const plp_step_value *value) {
    if (!plp_is_temperature(value)) {
        return fabs(value->mean);
    }
    const plp_step_value *leader = job->hot != NULL && !isnan(job->hot->mean) ? job->hot : value;
    return fmax(fabs(leader->mean - plp_base_temperature(job, leader)), least_rise * value->mean);
}

static bool has_settled(const plp_reduction *job, const plp_step_value *value,
                        plp_step_result *result) {
    const plp_ending *ending = &value->ending;
    const double scale = scale_of(job, value);
    const bool drifts = ending->trending && fabs(ending->remaining) > job->drift * scale;
    if (!drifts && fabs(ending->departure) <= 2 * job->drift * scale) {
        const bool brief = ending->blocks < fewest_lags * value->lag &&
                           fabs(ending->moved) > job->drift * scale &&
                           !plp_is_too_flat(ending, value->lag);
        if (brief) {
            plp_step_say(result, "the step is too short for the pace at which %s settled before",
                         value->quantity->column.name);
        }
        return !brief;
    }
    const double change = drifts ? ending->remaining : ending->departure;
    plp_step_say(result,
                 drifts ? "%s is still %s, with %.3g %% of its %s to go"
                        : "%s is %s at the very end, by %.3g %% of its %s",
                 value->quantity->column.name, change > 0 ? "rising" : "falling",
                 100 * fabs(change) / scale, plp_is_temperature(value) ? "rise" : "value");
    return false;
}

/* Returns over how many quarters all that was measured is level. */
static size_t judge_settling(const plp_reduction *job, plp_step_result *result) {
    size_t quarters = PLP_MOST_QUARTERS;
    bool measured = false;
    bool scarce = false;
    for (const plp_step_value *value = job->values; value < job->values + job->value_count;
         value++) {
        if (!isnan(value->ending.uncertainties[0]) &&
            value->quantity->column.role != PLP_COLUMN_OTHER) {
            quarters = value->ending.quarters < quarters ? value->ending.quarters : quarters;
        }
        scarce = scarce || ((value == job->hot || value == job->cold) && !is_judged(job, value));
        if (is_judged(job, value) && result->status == PLP_STEP_OK) {
            measured = measured || value != job->power;
            result->status = has_settled(job, value, result) ? PLP_STEP_OK : PLP_STEP_UNSETTLED;
        }
    }
    if ((scarce || !measured) && result->status == PLP_STEP_OK) {
        result->status = PLP_STEP_UNSETTLED;
        plp_step_say(result, "there are too few readings to tell whether it has settled");
    }
    return result->status == PLP_STEP_OK ? quarters : 1;
}

/* The latest of the settled steps that have the next lower power; or NULL. */
static const plp_settled_step *step_below(const plp_reduction *job, double power) {
    const plp_settled_step *below = NULL;
    const size_t oldest =
        job->settled_count > PLP_REMEMBERED_STEPS ? job->settled_count - PLP_REMEMBERED_STEPS : 0;
    for (size_t i = oldest; i < job->settled_count; i++) {
        const plp_settled_step *step = &job->settled[i % PLP_REMEMBERED_STEPS];
        if (step->power < 0.99 * power && (below == NULL || step->power > 0.99 * below->power)) {
            below = step;
        }
    }
    return below;
}

static void judge_dry_out(plp_reduction *job, plp_step_result *result) {
    const plp_ending *ending = &job->hot->ending;
    const double base = plp_base_temperature(job, job->hot);
    const bool settled = result->status == PLP_STEP_OK;
    const double resistance = ((settled ? job->hot->mean : ending->last) - base) / result->power;
    const plp_settled_step *below = step_below(job, result->power);
    const double before =
        below != NULL ? below->resistance : (job->hot->mean - base) / result->power;
    const bool runs_away =
        !settled && ((ending->accelerating && ending->remaining > 0) || ending->departure > 0);
    if (before > 0 && resistance > (runs_away ? runaway_growth : dry_growth) * before) {
        result->status = PLP_STEP_DRY_OUT;
        plp_step_say(result, "the resistance has grown from %.3g to %.3g K/W", before, resistance);
    } else if (settled && resistance > 0) {
        job->settled[job->settled_count++ % PLP_REMEMBERED_STEPS] =
            (plp_settled_step){result->power, resistance};
    }
}

/* Steps at another tilt, say, are no measure of this one. */
static bool starts_new_run(const plp_reduction *job) {
    for (const plp_step_value *value = job->values; value < job->values + job->value_count;
         value++) {
        const double now = value->ending.means[0];
        if (value->quantity->column.key != NULL && value != job->power &&
            !plp_is_temperature(value) && fabs(now - value->mean) > 0.01 * fabs(now)) {
            return true;
        }
    }
    return false;
}

/* Returns the quarters of the window. */
static size_t judge(plp_reduction *job, const plp_step *step, plp_step_result *result) {
    result->status = PLP_STEP_OK;
    result->message.length = 0;
    plp_step_average(job, step, 1, result);
    return judge_settling(job, result);
}

/* Where all that has not settled over the step lies level; 0 if something does not. */
static size_t find_late_plateau(plp_reduction *job, const plp_step *step) {
    size_t latest = 0;
    plp_step_result unsaid = {0};
    for (const plp_step_value *value = job->values; value < job->values + job->value_count;
         value++) {
        if (is_judged(job, value) && !has_settled(job, value, &unsaid)) {
            const size_t start = plp_find_plateau(plp_step_trace(job, step, value),
                                                  job->drift * scale_of(job, value));
            latest = start > latest ? start : latest;
            if (start == 0 || (double)(step->to - step->from - start) < value->lag) {
                latest = 0;
                break;
            }
        }
    }
    plp_text_free(&unsaid.message);
    return latest;
}

/* A pipe that starts late is judged by what follows alone, if that settles it. */
static size_t settle(plp_reduction *job, plp_step *step, plp_step_result *result) {
    const size_t quarters = judge(job, step, result);
    const size_t start = result->status == PLP_STEP_OK ? 0 : find_late_plateau(job, step);
    if (start == 0) {
        return quarters;
    }
    const plp_step late = {plp_step_block(job, step, start), step->to, step->power, 0};
    plp_step_measure(job, &late);
    const size_t late_quarters = judge(job, &late, result);
    if (result->status == PLP_STEP_OK) {
        *step = late;
        return late_quarters;
    }
    plp_step_measure(job, step);
    return judge(job, step, result);
}

/* The case's coolant may be that of another run, so against it only ice below a warm evaporator is
 * impossible. Anything else is said. */
static bool is_below_coolant(const plp_reduction *job, plp_step_result *result) {
    const double below = plp_coolant_temperature(job) - job->cold->mean;
    if (!(below > PLP_ALIKE)) {
        return false;
    }
    plp_step_say(result, "the condenser is %.3g K colder than sink_temperature; check both", below);
    return job->sink != NULL ||
           (job->cold->mean < PLP_ZERO_CELSIUS - PLP_ALIKE && job->hot != NULL &&
            job->hot->mean > PLP_ZERO_CELSIUS + 2 * PLP_ALIKE);
}

/* NULL if the means can be those of a heated pipe. */
static const char *find_impossible(const plp_reduction *job, plp_step_result *result) {
    if (job->has_power && !(result->power > 0)) {
        return result->heater_power > 0 && result->power <= 0
                   ? "the heat loss is more than the heater's power"
                   : "there is no power";
    }
    for (const plp_step_value *value = job->values; value < job->values + job->value_count;
         value++) {
        const plp_point_column *column = &value->quantity->column;
        if ((value == job->hot || value == job->cold) && isnan(value->mean)) {
            return "a wall's temperature is missing";
        }
        if (column->role == PLP_COLUMN_MEASURED && column->dimension == PLP_RESISTANCE &&
            value->mean < 0) {
            return "a resistance is negative";
        }
    }
    const plp_step_value *cooled = job->cold != NULL ? job->cold : job->sink;
    if (job->hot != NULL && cooled != NULL && job->hot->mean <= cooled->mean) {
        return "the evaporator is no warmer than the cooled end; check which column is which";
    }
    return job->cold != NULL && is_below_coolant(job, result) ? "no heat can leave it" : NULL;
}

/* Whether a settled step cannot be that of a working pipe at its power; says why. */
static bool is_contradicted(plp_reduction *job, const plp_step *step, plp_step_result *result) {
    if (job->hot != NULL && job->cold != NULL && job->hot->mean > PLP_ZERO_CELSIUS &&
        job->hot->mean > widest_ratio * job->cold->mean) {
        plp_step_say(result, "no working pipe spans %.0f to %.0f K; check the sensors",
                     job->cold->mean, job->hot->mean);
        return true;
    }
    const double time = plp_unanswered_change(job, step);
    if (!isnan(time)) {
        plp_step_say(result,
                     "the power changes at %g s, but the evaporator does not; check the power's "
                     "readings and its clock",
                     time);
    }
    return !isnan(time);
}

void plp_step_reduce(plp_reduction *job, const plp_step *step, plp_step_result *result) {
    plp_step used = *step;
    used.to -= (size_t)round(guard_share * (double)(step->to - step->from));
    const plp_step whole = used;
    plp_step_screen(job, &used);
    plp_step_measure(job, &used);
    job->settled_count = starts_new_run(job) ? 0 : job->settled_count;
    const size_t quarters = settle(job, &used, result);
    plp_step_average(job, &used, quarters, result);
    plp_step_doubt(job, &whole, result);
    plp_step_average(job, &used, quarters, result);
    const char *impossible = find_impossible(job, result);
    if (impossible != NULL) {
        result->status = PLP_STEP_INVALID;
        plp_step_say(result, "%s", impossible);
        return;
    }
    if (result->status == PLP_STEP_OK && is_contradicted(job, step, result)) {
        result->status = PLP_STEP_INVALID;
        return;
    }
    for (size_t i = 0; i < job->value_count && result->status == PLP_STEP_OK; i++) {
        job->values[i].lag = job->values[i].ending.lag;
    }
    if (job->hot != NULL) {
        judge_dry_out(job, result);
    }
}
