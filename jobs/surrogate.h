/* What a few noisy observations say of a function on the unit cube: a Gaussian process with a
 * Matern 5/2 kernel, a length for each axis, and noise that varies from place to place. */
#ifndef PLP_JOBS_SURROGATE_H
#define PLP_JOBS_SURROGATE_H

#include "base/error.h"
#include "jobs/parallel.h"

#include <stdbool.h>

enum { PLP_SURROGATE_AXES = 16, PLP_SURROGATE_CAPACITY = 320 };

typedef struct plp_surrogate_shape {
    size_t axes;
    bool unordered[PLP_SURROGATE_AXES]; /* positions on such an axis are only equal or different */
    double usual_length;                /* over which the function is expected to change course */
} plp_surrogate_shape;

/* Asked often during a long calculation, which ends with any code but PLP_SUCCESS. `job` may be
 * NULL. */
static inline plp_code plp_poll(plp_parallel *job, plp_error *error) {
    return job == NULL || plp_parallel_proceed(job) ? PLP_SUCCESS : plp_parallel_check(job, error);
}

typedef struct plp_surrogate plp_surrogate;

/* With room for `capacity` observations, at most PLP_SURROGATE_CAPACITY. NULL without memory. */
plp_surrogate *plp_surrogate_create(const plp_surrogate_shape *shape, size_t capacity);
void plp_surrogate_free(plp_surrogate *surrogate);

/* Drops the observations. */
void plp_surrogate_clear(plp_surrogate *surrogate);

/* A value of NaN says that the function has none there. A standard error of NaN is unknown. */
void plp_surrogate_add(plp_surrogate *surrogate, const double *position, double value,
                       double standard_error);

/* How many observations have a value. */
size_t plp_surrogate_count(const plp_surrogate *surrogate);

/* Learns the lengths, the amplitude and the unstated noise. Call it after adding observations. */
plp_code plp_surrogate_fit(plp_surrogate *surrogate, plp_parallel *job, plp_error *error);

/* Lowers the variance as one more observation there would, and leaves the mean as it is. */
void plp_surrogate_expect(plp_surrogate *surrogate, const double *position);

/* Of the function itself, without the noise. Both are NaN if no observation has a value. */
typedef struct plp_normal {
    double mean, variance;
} plp_normal;

plp_normal plp_surrogate_at(const plp_surrogate *surrogate, const double *position);

/* Of the value at `position` less that at `reference`. */
plp_normal plp_surrogate_difference(const plp_surrogate *surrogate, const double *position,
                                    const double *reference);

/* The variance of one observation there. */
double plp_surrogate_noise(const plp_surrogate *surrogate, const double *position);

/* The chance that the function has a value there, by a vote of the nearest observations. */
double plp_surrogate_chance(const plp_surrogate *surrogate, const double *position);

/* The square of the distance between two positions. */
double plp_surrogate_separation(const plp_surrogate_shape *shape, const double *a, const double *b);

#endif
