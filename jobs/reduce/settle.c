/* The error of a mean comes from the scatter of batch means, so that oscillation and correlated
 * noise count in full. The trend is extrapolated as a geometric series (Aitken's delta-squared). */
#include "jobs/reduce/settle.h"

#include "base/arithmetic.h"
#include "base/error.h"
#include "jobs/reduce/series.h"
#include "jobs/statistics.h"

#include <math.h>

enum { BATCHES = PLP_BATCHES, FEWEST_BATCHES = 4, FINE_BATCHES = 32, FEWEST_CROSSINGS = 3 };

/* A trend that does not slow is taken to shrink by this ratio each quarter: it runs on for as long
 * as the step has lasted. */
static const double slowest_decay = 0.8;

/* A trend that grows by this ratio each quarter is accelerating. */
static const double faster = 1.1;

/* In standard errors: what stands out of the noise, and what agrees within it. */
static const double significant = 3;
static const double agreeing = 2;

/* In standard deviations of the noise. */
static const double departure_size = 6;

/* A straight line through the batch means of a window. */
typedef struct line {
    double mean, error;
    double drift;    /* from the window's start to its end */
    double coverage; /* Student's t at 95 % */
    double batches[BATCHES];
    size_t count;
} line;

size_t plp_quarter(size_t count) {
    const size_t least = count < FEWEST_BATCHES ? count : FEWEST_BATCHES;
    return count / 4 > least ? count / 4 : least;
}

plp_coverage plp_coverage_make(void) {
    plp_coverage coverage = {{0}};
    for (size_t count = FEWEST_BATCHES; count <= BATCHES; count++) {
        coverage.of[count] = plp_student_t(0.95, count - 2);
    }
    return coverage;
}

/* Over `count` values, up to the last `skipped`. */
static line fit_line(plp_trace trace, size_t count, size_t skipped) {
    const double *values = trace.values + trace.count - skipped - count;
    line fit = {.mean = plp_live_mean(values, count), .error = NAN, .drift = NAN, .coverage = NAN};
    const size_t parts = count < BATCHES ? count : BATCHES;
    double places[BATCHES];
    for (size_t i = 0; i < parts; i++) {
        const size_t from = i * count / parts;
        const size_t to = (i + 1) * count / parts;
        places[fit.count] = 0.5 * (double)(from + to) / (double)count;
        fit.batches[fit.count] = plp_live_mean(values + from, to - from);
        fit.count += !isnan(fit.batches[fit.count]);
    }
    if (fit.count < FEWEST_BATCHES) {
        return fit;
    }
    const double place = plp_live_mean(places, fit.count);
    const double level = plp_live_mean(fit.batches, fit.count);
    double spread = 0;
    double product = 0;
    for (size_t i = 0; i < fit.count; i++) {
        spread += (places[i] - place) * (places[i] - place);
        product += (places[i] - place) * (fit.batches[i] - level);
    }
    fit.drift = product / spread;
    double squares = 0;
    for (size_t i = 0; i < fit.count; i++) {
        const double residual = fit.batches[i] - level - fit.drift * (places[i] - place);
        squares += residual * residual;
    }
    fit.error = sqrt(squares / (double)(fit.count - 2) / (double)fit.count);
    fit.coverage = trace.coverage->of[fit.count];
    return fit;
}

/* What is left of a geometric series after `change`, which is `ratio` times the term before it. A
 * change that does not continue an earlier one stands for itself. */
static double extrapolate(double change, double ratio) {
    const double decay = ratio > 0 && ratio < 2 ? plp_clamp(ratio, 0.5, slowest_decay) : 0.5;
    return change * decay / (1 - decay);
}

static double threshold_of(const line *fit) { return fmax(significant, fit->coverage); }

static double drift_error(const line *fit) { return sqrt(12.0) * fit->error; }

/* The change from the third quarter to the fourth is known better than the drift within the fourth,
 * and stands for it unless the two clearly differ. */
static void find_trend(const line *last, double change, double earlier, plp_ending *ending) {
    const double change_error = sqrt(2.0) * last->error;
    const double threshold = threshold_of(last);
    if (fabs(last->drift - change) <= threshold * hypot(change_error, drift_error(last))) {
        ending->trending = fabs(change) > threshold * change_error;
        ending->remaining = ending->trending ? extrapolate(change, change / earlier) : change;
        ending->accelerating = ending->trending && change / earlier > faster &&
                               fabs(change - earlier) > threshold * sqrt(6.0) * last->error;
        return;
    }
    /* The two are half a quarter apart, so their ratio is the root of the decay. */
    const double ratio = last->drift / change;
    ending->trending = fabs(last->drift) > threshold * drift_error(last);
    ending->remaining = extrapolate(last->drift, ending->trending ? ratio * fabs(ratio) : 0);
    ending->accelerating = ending->trending && ratio > sqrt(faster);
}

static void raise_trend(double remaining, plp_ending *ending) {
    if (fabs(remaining) > fabs(ending->remaining)) {
        ending->trending = true;
        ending->remaining = remaining;
    }
}

/* An exponential approach to a level, fitted to a whole step. */
typedef struct approach {
    double squares, late_squares; /* of the residuals: all, and those in the last quarter */
    double pace;
    double covered, remaining; /* of the way to that level */
} approach;

/* `pace` is the step's length over the time constant. */
static approach fit_approach(const double *batches, size_t count, double pace) {
    double shape[FINE_BATCHES];
    for (size_t i = 0; i < count; i++) {
        shape[i] = isnan(batches[i]) ? NAN : exp(-pace * ((double)i + 0.5) / (double)count);
    }
    const double mean_shape = plp_live_mean(shape, count);
    const double level = plp_live_mean(batches, count);
    double spread = 0;
    double product = 0;
    for (size_t i = 0; i < count; i++) {
        spread += isnan(shape[i]) ? 0 : (shape[i] - mean_shape) * (shape[i] - mean_shape);
        product += isnan(shape[i]) ? 0 : (shape[i] - mean_shape) * (batches[i] - level);
    }
    const double size = product / spread;
    approach fit = {.pace = pace,
                    .covered = -size * (1 - exp(-pace)),
                    .remaining = -size * plp_live_mean(shape + count - count / 4, count / 4)};
    for (size_t i = 0; i < count; i++) {
        const double residual =
            isnan(shape[i]) ? 0 : batches[i] - level - size * (shape[i] - mean_shape);
        fit.squares += residual * residual;
        fit.late_squares += i >= count - count / 4 ? residual * residual : 0;
    }
    return fit;
}

static size_t split(const double *values, size_t count, size_t most, double *batches) {
    const size_t parts = count < most ? count : most;
    for (size_t i = 0; i < parts; i++) {
        const size_t from = i * count / parts;
        batches[i] = plp_live_mean(values + from, (i + 1) * count / parts - from);
    }
    return parts;
}

/* Whether the last half is level, and would not be if it drifted so much in a quarter. One quarter
 * alone may be the crest of a swing. */
static bool rules_out(const plp_ending *ending, double drift) {
    return ending->level && fabs(ending->drift) <= ending->hidden &&
           fabs(drift - ending->drift) > ending->hidden;
}

/* The drift across the last quarter of an approach that covers so much in the step. */
static double last_drift(double covered, double pace) {
    return covered * (exp(-0.75 * pace) - exp(-pace)) / (1 - exp(-pace));
}

bool plp_is_too_flat(const plp_ending *ending, double lag) {
    return rules_out(ending, last_drift(ending->moved, ending->blocks / lag));
}

/* In a short step, oscillation may hide the trend at the end, but not the approach as a whole. That
 * counts if it stands far out of the residuals, and neither the end nor its own shape
 * contradicts it. */
static void find_approach(const double *values, size_t count, const line *last,
                          plp_ending *ending) {
    enum { PACES = 24 };
    static const double slowest_pace = 0.9; /* that of slowest_decay */
    static const double pace_ratio = 1.2;
    double batches[FINE_BATCHES];
    const size_t parts = split(values, count, FINE_BATCHES, batches);
    approach fits[PACES];
    double least = INFINITY;
    for (int i = 0; i < PACES; i++) {
        fits[i] = fit_approach(batches, parts, slowest_pace * pow(pace_ratio, i));
        least = fmin(least, fits[i].squares);
    }
    /* The slowest that fits about as well as the best. */
    approach best = fits[0];
    for (int i = 1; i < PACES && !(best.squares <= least * (1 + 4.0 / FINE_BATCHES)); i++) {
        best = fits[i];
    }
    const double scatter = sqrt(best.squares / (double)parts);
    const double late_scatter = sqrt(4 * best.late_squares / (double)parts);
    const double noise = fmax(last->error * sqrt((double)last->count), fabs(last->drift) / 4);
    const bool clear = fabs(best.covered) > significant * scatter &&
                       late_scatter < significant * noise && scatter < 2 * significant * noise;
    if (clear && !rules_out(ending, last_drift(best.covered, best.pace))) {
        raise_trend(best.remaining, ending);
        ending->lag = (double)count / best.pace;
    }
}

/* Whether the values swing slowly about a level, which makes any short stretch look like a trend.
 */
static bool wanders(const double *values, size_t count, const line *whole) {
    double batches[FINE_BATCHES / 2];
    const size_t parts = split(values, count, PLP_COUNT(batches), batches);
    size_t crossings = 0;
    for (size_t i = 1; i < parts; i++) {
        crossings += (batches[i] - whole->mean) * (batches[i - 1] - whole->mean) < 0;
    }
    return crossings >= FEWEST_CROSSINGS &&
           fabs(whole->drift) < threshold_of(whole) * drift_error(whole);
}

/* The largest excursion of a batch to the side of `sign`, from which the values came back. */
static double largest_burst(const double *batches, size_t count, double sign) {
    double largest = 0;
    for (size_t peak = 1; peak + 1 < count; peak++) {
        double sides[2] = {0, 0};
        for (size_t i = 0; i < count; i++) {
            sides[i > peak] = fmax(sides[i > peak], sign * (batches[peak] - batches[i]));
        }
        largest = fmax(largest, fmin(sides[0], sides[1]));
    }
    return largest;
}

/* A rise that sets in just before the end bends the line too much to show as a trend. It is no
 * departure if the pipe has had such bursts before. `start` holds the last three quarters. */
static void find_departure(const double *start, size_t count, const line *last, const line *third,
                           plp_ending *ending) {
    double batches[PLP_MOST_QUARTERS * BATCHES];
    const size_t parts = split(start, count, PLP_COUNT(batches), batches);
    const double scatter =
        fmax(third->error * sqrt((double)third->count), plp_live_noise(last->batches, last->count));
    const double departure = ending->last - plp_live_median(last->batches, last->count);
    const double burst = largest_burst(batches, parts, copysign(1, departure));
    ending->departure = fabs(departure) > fmax(departure_size * scatter, 2 * burst) ? departure : 0;
}

plp_ending plp_judge_ending(plp_trace trace) {
    const double *values = trace.values;
    const size_t count = trace.count;
    const size_t quarter = plp_quarter(count);
    const double *end = values + count;
    const line last = fit_line(trace, quarter, 0);
    plp_ending ending = {.means = {last.mean, last.mean, last.mean},
                         .uncertainties = {NAN, NAN, NAN},
                         .quarters = 1,
                         .last = last.count > 0 ? last.batches[last.count - 1] : NAN};
    if (count < PLP_FEWEST_JUDGED || isnan(last.error)) {
        return ending;
    }
    const line third = fit_line(trace, quarter, quarter);
    const bool long_enough = count >= PLP_MOST_QUARTERS * quarter;
    const double *start = long_enough ? end - PLP_MOST_QUARTERS * quarter : values;
    const double second = long_enough ? plp_live_mean(start, quarter) : NAN;
    const double change = last.mean - third.mean;
    const line whole = fit_line(trace, (size_t)(end - start), 0);
    ending.drift = last.drift;
    ending.hidden = threshold_of(&last) * drift_error(&last);
    ending.level = fabs(change) <= threshold_of(&last) * sqrt(2.0) * last.error;
    ending.blocks = (double)count;
    ending.moved = last.mean - plp_live_mean(values, (count + BATCHES - 1) / BATCHES);
    find_trend(&last, change, third.mean - second, &ending);
    find_departure(start, (size_t)(end - start), &last, &third, &ending);
    if (long_enough && wanders(start, (size_t)(end - start), &whole)) {
        const double swing =
            fmax(fabs(change), fmax(fabs(third.mean - second), fabs(last.mean - second)));
        if (ending.trending) {
            ending.trending = ending.accelerating = false;
            ending.remaining = fmax(swing, whole.coverage * whole.error);
        }
    } else {
        const double pace = whole.drift / PLP_MOST_QUARTERS;
        if (!ending.trending && long_enough &&
            fabs(whole.drift) > threshold_of(&whole) * drift_error(&whole) && change / pace > 0.5 &&
            !rules_out(&ending, pace)) {
            raise_trend(extrapolate(pace, change / (third.mean - second)), &ending);
        }
    }
    find_approach(values, count, &last, &ending);
    const double earlier[PLP_MOST_QUARTERS] = {last.mean, third.mean, second};
    for (size_t i = 0; i < PLP_MOST_QUARTERS; i++) {
        if (!(fabs(earlier[i] - last.mean) <= agreeing * sqrt(2.0) * last.error)) {
            break;
        }
        const line window = fit_line(trace, (i + 1) * quarter, 0);
        ending.quarters = i + 1;
        ending.means[i] = window.mean;
        ending.uncertainties[i] =
            fmax(window.coverage * window.error, last.coverage * last.error / sqrt((double)i + 1)) +
            fabs(ending.remaining) + fabs(window.mean - last.mean);
    }
    return ending;
}

/* An exponential that changes this many times as much before a stretch as within it has a third of
 * that drift left to go. */
size_t plp_find_plateau(plp_trace trace, double tolerance) {
    enum { CLEAR_BREAK = 5, SHORTEST = 2 * BATCHES };
    for (size_t parts = FINE_BATCHES / 2; parts >= FINE_BATCHES / BATCHES; parts--) {
        const size_t count = parts * trace.count / FINE_BATCHES;
        if (count < SHORTEST) {
            break;
        }
        const line tail = fit_line(trace, count, 0);
        const double before = plp_live_mean(trace.values + trace.count - 2 * count, count);
        const double hidden = tail.coverage * drift_error(&tail);
        if (fabs(tail.drift) <= hidden + tolerance * (double)parts / FINE_BATCHES &&
            fabs(before - tail.mean) > CLEAR_BREAK * (fabs(tail.drift) + hidden)) {
            return trace.count - count;
        }
    }
    return 0;
}
