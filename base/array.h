/* The one growable array.
 *
 *     PLP_ARRAY(double) times = {0};
 *     PLP_ARRAY_ADD(&times, 0.5);
 *     if (times.failed) ...
 *     PLP_ARRAY_FREE(&times);
 *
 * A failed allocation sets `failed` and keeps the items. Later additions do nothing, so one check
 * at the end is enough. Growing moves the items. The macros evaluate `array` more than once. */
#ifndef PLP_BASE_ARRAY_H
#define PLP_BASE_ARRAY_H

#include <stdbool.h>
#include <stdlib.h>

/* To pass an array to a function, name its type: `typedef PLP_ARRAY(plp_step) plp_steps;`. */
// NOLINTBEGIN(bugprone-macro-parentheses): a type takes none
#define PLP_ARRAY(type)                                                                            \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
        bool failed;                                                                               \
    }
// NOLINTEND(bugprone-macro-parentheses)

/* Makes room for `extra` more items, which the caller writes and counts. False if it failed. */
#define PLP_ARRAY_RESERVE(array, extra)                                                            \
    ((array)->items = plp_array_grown((array)->items, sizeof *(array)->items, (array)->count,      \
                                      (extra), &(array)->capacity, &(array)->failed),              \
     plp_array_is_whole((array)->failed))

/* Appends an item, which may be a compound literal. False if it failed. */
#define PLP_ARRAY_ADD(array, ...)                                                                  \
    (PLP_ARRAY_RESERVE(array, 1)                                                                   \
         ? ((array)->items[(array)->count] = (__VA_ARGS__), (array)->count++, true)                \
         : false)

/* Leaves an empty array, which may be used again. */
#define PLP_ARRAY_FREE(array)                                                                      \
    (free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0,          \
     (void)((array)->failed = false))

/* For the macros above. */
void *plp_array_grown(void *items, size_t item_size, size_t count, size_t extra, size_t *capacity,
                      bool *failed);
/* As the result of a call, a macro's value may be ignored without a warning. */
static inline bool plp_array_is_whole(bool failed) { return !failed; }

#endif
