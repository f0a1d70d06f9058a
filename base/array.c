#include "base/array.h"

#include <stdint.h>

void *plp_array_grown(void *items, size_t item_size, size_t count, size_t extra, size_t *capacity,
                      bool *failed) {
    if (*failed || extra <= *capacity - count) {
        return items;
    }
    const size_t most = SIZE_MAX / 4 / item_size;
    const size_t wanted = count + extra + count / 2 + 8;
    void *grown = count > most || extra > most - count ? NULL : realloc(items, wanted * item_size);
    if (grown == NULL) {
        *failed = true;
        return items;
    }
    *capacity = wanted;
    return grown;
}
