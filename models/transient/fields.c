#include "models/transient/fields.h"

#include <stdint.h>
#include <stdlib.h>

/* Each field starts on a line of the cache, and an odd number of lines after the last, so that the
 * same cells of many fields do not compete for one set of the cache. */
double *plp_fields(size_t count, size_t margin, size_t arrays, double **fields[]) {
    const size_t line = 8;
    const size_t stride = ((count + margin + line - 1) / line | 1U) * line;
    double *block = calloc(arrays * stride + margin + line, sizeof *block);
    if (block != NULL) {
        double *first = block + margin;
        first += -((uintptr_t)first / sizeof *first) % line;
        for (size_t i = 0; i < arrays; i++) {
            *fields[i] = first + i * stride;
        }
    }
    return block;
}
