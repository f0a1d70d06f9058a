#include "solver/runs/window.h"

#include <string.h>

static void clear_half(plp_window *window, int half) {
    memset(&window->blocks[half * (size_t)PLP_HALF_BLOCKS], 0,
           PLP_HALF_BLOCKS * sizeof *window->blocks);
    memset(window->fields[half], 0, window->field_count * sizeof(double));
}

void plp_window_extend(plp_window *window) {
    for (int i = 0; i < PLP_HALF_BLOCKS; i++) {
        window->blocks[i] = plp_window_mean(window, 2 * i, 2);
    }
    for (size_t i = 0; i < window->field_count; i++) {
        window->fields[0][i] += window->fields[1][i];
    }
    clear_half(window, 1);
}

void plp_window_clear(plp_window *window) {
    clear_half(window, 0);
    clear_half(window, 1);
}

plp_sample plp_window_mean(const plp_window *window, int first, int count) {
    plp_sample mean = {0};
    for (int i = first; i < first + count; i++) {
        plp_sample_merge(&mean, &window->blocks[i]);
    }
    return mean;
}

static double measure(const plp_sample *sample, int index, double otherwise) {
    return index >= 0 ? sample->value[index] : otherwise;
}

static double numerator(const plp_ratio *ratio, const plp_sample *sample) {
    return measure(sample, ratio->plus, 0) - measure(sample, ratio->minus, 0);
}

double plp_ratio_of(const plp_ratio *ratio, const plp_sample *sample) {
    const double per = measure(sample, ratio->per, 1);
    return per > 0 ? numerator(ratio, sample) / per : NAN;
}

/* As for an autoregression of order one. Its correlation is corrected for the shortness of the
 * series (Kendall, "Note on bias in the estimation of autocorrelation"), and so is the variance. */
double plp_series_error(const double *series, int count) {
    double mean = 0;
    for (int i = 0; i < count; i++) {
        mean += series[i] / count;
    }
    double variance = 0;
    double lagged = 0;
    for (int i = 0; i < count; i++) {
        variance += (series[i] - mean) * (series[i] - mean) / count;
        lagged += i > 0 ? (series[i] - mean) * (series[i - 1] - mean) / count : 0;
    }
    if (!(variance > 0)) {
        return variance;
    }
    const double seen = lagged / variance;
    const double correlation = plp_clamp(seen + (1 + 3 * seen) / count, -0.25, 1);
    const double independent = plp_max(count * (1 - correlation) / (1 + correlation), 2);
    return sqrt(variance / (independent - 1));
}

plp_estimate plp_window_estimate(const plp_window *window, plp_ratio ratio) {
    const plp_sample mean = plp_window_mean(window, 0, PLP_BLOCKS);
    const double value = plp_ratio_of(&ratio, &mean);
    double series[PLP_BLOCKS];
    int count = 0;
    for (int i = 0; i < PLP_BLOCKS; i++) {
        const plp_sample *block = &window->blocks[i];
        if (block->seconds > 0) {
            series[count++] = (numerator(&ratio, block) - value * measure(block, ratio.per, 1)) /
                              measure(&mean, ratio.per, 1);
        }
    }
    return (plp_estimate){value, plp_series_error(series, count)};
}

plp_estimate plp_window_peak(const plp_window *window) {
    const double older = plp_window_mean(window, 0, PLP_HALF_BLOCKS).peak;
    const double newer = plp_window_mean(window, PLP_HALF_BLOCKS, PLP_HALF_BLOCKS).peak;
    return (plp_estimate){fmax(older, newer), sqrt(0.5) * fabs(newer - older)};
}
