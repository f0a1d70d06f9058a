/* The error of a mean comes from the scatter of batch means, so that oscillation and correlated
 * noise count in full. The trend is extrapolated as a geometric series (Aitken's delta-squared). */
#include "jobs/reduce/settle.h"

#include "base/arithmetic.h"
#include "jobs/reduce/series.h"

#include <math.h>

enum { BATCHES = 8, FEWEST_BATCHES = 4, LONGEST_SPIKE = 200 };

/* A trend that does not slow is taken to shrink by this ratio each quarter: it runs on for as long
 * as the step has lasted. */
static const double slowest_decay = 0.8;

/* A trend that grows by this ratio each quarter is accelerating. */
static const double faster = 1.1;

/* In standard errors: what stands out of the noise, and what agrees within it. */
static const double significant = 3;
static const double agreeing = 2;

/* In standard deviations of the noise. */
static const double spike_size = 15;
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

static line fit_line(const double *values, size_t count) {
    static const double student[BATCHES - FEWEST_BATCHES + 1] = {4.303, 3.182, 2.776, 2.571, 2.447};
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
    fit.coverage = student[fit.count - FEWEST_BATCHES];
    return fit;
}

/* What is left of a geometric series after `change`, which followed `earlier`. */
static double extrapolate(double change, double earlier) {
    const double ratio = change / earlier;
    const double decay = ratio > 0 ? plp_clamp(ratio, 0.5, slowest_decay) : slowest_decay;
    return change * decay / (1 - decay);
}

/* The change from the third quarter to the fourth is known better than the drift within the fourth,
 * and stands for it unless the two clearly differ. */
static void find_trend(const line *last, double third, double second, plp_ending *ending) {
    const double change = last->mean - third;
    const double change_error = sqrt(2.0) * last->error;
    const double drift_error = sqrt(12.0) * last->error;
    const double threshold = fmax(significant, last->coverage);
    if (fabs(last->drift - change) <= threshold * hypot(change_error, drift_error)) {
        ending->trending = fabs(change) > threshold * change_error;
        ending->remaining = ending->trending ? extrapolate(change, third - second) : change;
        ending->accelerating =
            ending->trending && change / (third - second) > faster &&
            fabs(change - (third - second)) > threshold * sqrt(6.0) * last->error;
        return;
    }
    /* The two are half a quarter apart, so their ratio is the root of the decay. */
    const double ratio = last->drift / change;
    ending->trending = fabs(last->drift) > threshold * drift_error;
    ending->remaining = ending->trending
                            ? extrapolate(last->drift, last->drift / (ratio * fabs(ratio)))
                            : last->drift;
    ending->accelerating = ending->trending && ratio > sqrt(faster);
}

/* A rise that sets in just before the end bends the line too much to show as a trend. */
static void find_departure(const line *last, const line *third, plp_ending *ending) {
    const double scatter =
        fmax(third->error * sqrt((double)third->count), plp_live_noise(last->batches, last->count));
    const double departure = ending->last - plp_live_median(last->batches, last->count);
    ending->departure = fabs(departure) > departure_size * scatter ? departure : 0;
}

plp_ending plp_judge_ending(const double *values, size_t count) {
    const size_t quarter = plp_quarter(count);
    const double *end = values + count;
    const line last = fit_line(end - quarter, quarter);
    plp_ending ending = {.means = {last.mean, last.mean, last.mean},
                         .uncertainties = {NAN, NAN, NAN},
                         .quarters = 1,
                         .last = last.count > 0 ? last.batches[last.count - 1] : NAN};
    if (count < PLP_FEWEST_JUDGED || isnan(last.error)) {
        return ending;
    }
    const line third = fit_line(end - 2 * quarter, quarter);
    const double second = count >= 3 * quarter ? plp_live_mean(end - 3 * quarter, quarter) : NAN;
    find_trend(&last, third.mean, second, &ending);
    find_departure(&last, &third, &ending);
    const double earlier[PLP_MOST_QUARTERS] = {last.mean, third.mean, second};
    for (size_t i = 0; i < PLP_MOST_QUARTERS; i++) {
        if (!(fabs(earlier[i] - last.mean) <= agreeing * sqrt(2.0) * last.error)) {
            break;
        }
        const line window = fit_line(end - (i + 1) * quarter, (i + 1) * quarter);
        ending.quarters = i + 1;
        ending.means[i] = window.mean;
        ending.uncertainties[i] =
            fmax(window.coverage * window.error, last.coverage * last.error / sqrt((double)i + 1)) +
            fabs(ending.remaining) + fabs(window.mean - last.mean);
    }
    return ending;
}

/* The length of the spike that starts at `values[0]`, going by `stride`; 0 if it is none. */
static size_t spike_length(const double *values, ptrdiff_t stride, size_t left, double level,
                           double jump) {
    double previous = values[0];
    bool stuck = true;
    for (size_t i = 1; i < left; i++) {
        const double value = values[(ptrdiff_t)i * stride];
        if (fabs(value - level) < jump) {
            return fabs(value - previous) > jump / 2 ? i : 0;
        }
        stuck = stuck && (isnan(value) || value == previous);
        if (!stuck && i > LONGEST_SPIKE) {
            return 0;
        }
        previous = isnan(value) ? previous : value;
    }
    return stuck ? left : 0;
}

static void walk(double *values, ptrdiff_t stride, size_t count, double jump) {
    double level = values[0];
    for (size_t i = 1; i < count; i++) {
        double *value = values + (ptrdiff_t)i * stride;
        const size_t length =
            fabs(*value - level) > jump ? spike_length(value, stride, count - i, level, jump) : 0;
        for (size_t dead = 0; dead < length; dead++) {
            value[(ptrdiff_t)dead * stride] = NAN;
        }
        level = isnan(*value) ? level : *value;
    }
}

/* Walks outward from a value that is typical of the step. */
void plp_remove_spikes(double *values, size_t count, double least) {
    const size_t start = count / 4;
    const double typical = plp_live_median(values + start, count - start);
    const double jump = fmax(least, spike_size * plp_live_noise(values, count));
    size_t anchor = start;
    while (anchor < count && values[anchor] != typical) {
        anchor++;
    }
    if (anchor < count) {
        walk(values + anchor, 1, count - anchor, jump);
        walk(values + anchor, -1, anchor + 1, jump);
    }
}
