#include "jobs/sweep/cut.h"

enum {
    LINES_OF_A_LENGTH = 64,
    MOST_DOUBLINGS = 8, /* to lines of 256 rows */
    MOST_BLOCK_ROWS = 4096,
    LIST_LENGTH = 16 /* what a list counts as, since its points may or may not be neighbours */
};

static plp_cut with_stride(uint64_t stride) {
    plp_cut cut = {.stride = stride, .blocks_of_a_size = LINES_OF_A_LENGTH / stride};
    cut.blocks_of_a_size = cut.blocks_of_a_size > 2 ? cut.blocks_of_a_size : 2;
    while (cut.doublings < MOST_DOUBLINGS && stride << (cut.doublings + 1) <= MOST_BLOCK_ROWS) {
        cut.doublings++;
    }
    return cut;
}

plp_cut plp_cut_in_order(void) { return with_stride(1); }

plp_cut plp_cut_single_rows(void) { return (plp_cut){.stride = 1, .blocks_of_a_size = 1}; }

typedef struct best_line {
    uint64_t stride, length;
} best_line;

/* A wider stride needs larger blocks, so its lines must be clearly longer. */
static void offer_line(best_line *best, uint64_t stride, uint64_t values) {
    const uint64_t room = UINT64_C(1) << with_stride(stride).doublings;
    const uint64_t length = values < room ? values : room;
    if (2 * length > 3 * best->length) {
        *best = (best_line){stride, length};
    }
}

plp_cut plp_cut_for_grid(const plp_ranges *ranges, bool over_list) {
    best_line best = {.stride = 1, .length = 1};
    uint64_t stride = 1;
    for (size_t i = ranges->count; i-- > 0; stride *= ranges->items[i].count) {
        const plp_key_type type = ranges->items[i].key->type;
        if (type == PLP_KEY_REAL || type == PLP_KEY_INTEGER) {
            offer_line(&best, stride, ranges->items[i].count);
        }
    }
    if (over_list) {
        offer_line(&best, stride, LIST_LENGTH);
    }
    return with_stride(best.stride);
}

uint64_t plp_cut_start(const plp_cut *cut, uint64_t block) {
    const uint64_t step = block / cut->blocks_of_a_size;
    const uint64_t doublings = step < cut->doublings ? step : cut->doublings;
    const uint64_t length = UINT64_C(1) << doublings;
    const uint64_t of_this_size = block - doublings * cut->blocks_of_a_size;
    return cut->stride * (cut->blocks_of_a_size * (length - 1) + of_this_size * length);
}

uint64_t plp_cut_block_of(const plp_cut *cut, uint64_t row) {
    uint64_t doublings = 0;
    while (doublings < cut->doublings &&
           plp_cut_start(cut, (doublings + 1) * cut->blocks_of_a_size) <= row) {
        doublings++;
    }
    const uint64_t first = doublings * cut->blocks_of_a_size;
    return first + (row - plp_cut_start(cut, first)) / (cut->stride << doublings);
}

size_t plp_cut_most_rows(const plp_cut *cut) { return (size_t)(cut->stride << cut->doublings); }
