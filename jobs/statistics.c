#include "jobs/statistics.h"

#include "base/bisect.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

static int compare_numbers(const void *a, const void *b) {
    const double left = *(const double *)a;
    const double right = *(const double *)b;
    return (left > right) - (left < right);
}

size_t plp_sort_values(const double *values, size_t count, double *sorted) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(values[i])) {
            sorted[kept++] = values[i];
        }
    }
    qsort(sorted, kept, sizeof *sorted, compare_numbers);
    return kept;
}

double plp_percentile(const double *sorted, size_t count, double percent) {
    const double position = percent / 100 * (double)(count - 1);
    const size_t below = (size_t)position;
    if (below + 1 >= count) {
        return sorted[count - 1];
    }
    return sorted[below] + (position - (double)below) * (sorted[below + 1] - sorted[below]);
}

static double mean_of(const double *values, size_t count) {
    double sum = 0;
    double kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(values[i])) {
            sum += values[i];
            kept++;
        }
    }
    return sum / kept;
}

double plp_variance_share(const double *values, const unsigned char *bins, size_t count) {
    const double mean = mean_of(values, count);
    double sums[PLP_MOST_BINS] = {0};
    double sizes[PLP_MOST_BINS] = {0};
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(values[i])) {
            sums[bins[i]] += values[i] - mean;
            sizes[bins[i]]++;
            total += (values[i] - mean) * (values[i] - mean);
        }
    }
    double between = 0;
    for (size_t bin = 0; bin < PLP_MOST_BINS; bin++) {
        between += sizes[bin] > 0 ? sums[bin] * sums[bin] / sizes[bin] : 0;
    }
    return total > 0 ? between / total : 0;
}

/* P(|T| < sqrt(n) tan(angle)) as a finite series, by repeated integration by parts. */
static double student_probability(double angle, size_t n) {
    const double cosine = cos(angle);
    const bool odd = n % 2 == 1;
    double term = odd ? cosine : 1;
    double sum = 0;
    for (size_t k = odd ? 3 : 2; k <= n; k += 2) {
        sum += term;
        term *= cosine * cosine * (double)(k - 1) / (double)k;
    }
    return odd ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
}

double plp_student_t(double probability, size_t degrees_of_freedom) {
    plp_bisection angle = {.holds = 0, .fails = M_PI_2, .halvings = DBL_MANT_DIG};
    while (plp_bisect_next(&angle)) {
        plp_bisect_narrow(&angle,
                          student_probability(angle.middle, degrees_of_freedom) < probability);
    }
    return sqrt((double)degrees_of_freedom) * tan(angle.holds);
}
