#include "io/text/digest.h"

enum { LANES = 4, STRIPE_BYTES = 8 * LANES };

static uint64_t mix(uint64_t state, uint64_t word) {
    const uint64_t product = (state ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return product << 31 | product >> 33;
}

static void add_byte(plp_digest *digest, uint64_t byte) {
    uint64_t *lane = &digest->lanes[digest->length / 8 % LANES];
    digest->pending |= byte << (8 * (digest->length % 8));
    if (++digest->length % 8 == 0) {
        *lane = mix(*lane, digest->pending);
        digest->pending = 0;
    }
}

/* Compilers make one load of this. */
static uint64_t word_at(const unsigned char *b) {
    return (uint64_t)b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 |
           (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 |
           (uint64_t)b[7] << 56;
}

void plp_digest_add(plp_digest *digest, const void *bytes, size_t length) {
    const unsigned char *byte = bytes;
    plp_digest sum = *digest;
    size_t i = 0;
    for (; i < length && sum.length % STRIPE_BYTES != 0; i++) {
        add_byte(&sum, byte[i]);
    }
    for (; length - i >= STRIPE_BYTES; i += STRIPE_BYTES, sum.length += STRIPE_BYTES) {
        for (size_t lane = 0; lane < LANES; lane++) {
            sum.lanes[lane] = mix(sum.lanes[lane], word_at(byte + i + 8 * lane));
        }
    }
    for (; i < length; i++) {
        add_byte(&sum, byte[i]);
    }
    *digest = sum;
}

uint64_t plp_digest_value(const plp_digest *digest) {
    uint64_t value = mix(digest->pending, 0);
    for (size_t lane = 0; lane < LANES; lane++) {
        value = mix(value, digest->lanes[lane]);
    }
    return mix(value, digest->length);
}
