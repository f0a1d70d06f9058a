/* Statistics of a sample. Values that are NaN are left out. */
#ifndef PLP_JOBS_STATISTICS_H
#define PLP_JOBS_STATISTICS_H

#include <stddef.h>

enum { PLP_MOST_BINS = 256 };

/* Copies the values in rising order to `sorted`, and returns how many there are. */
size_t plp_sort_values(const double *values, size_t count, double *sorted);

/* Interpolates linearly between the sorted values, of which there is at least one. */
double plp_percentile(const double *sorted, size_t count, double percent);

/* The share of the variance that lies between the bins: Pearson's correlation ratio, squared. With
 * the values binned by one input, it estimates that input's first-order Sobol index. */
double plp_variance_share(const double *values, const unsigned char *bins, size_t count);

/* The t that Student's distribution stays within, either side of zero, with this probability. */
double plp_student_t(double probability, size_t degrees_of_freedom);

#endif
