/* A quick 64-bit hash of bytes that come in pieces. It detects accidents, not forgery. */
#ifndef PLP_IO_TEXT_DIGEST_H
#define PLP_IO_TEXT_DIGEST_H

#include <stddef.h>
#include <stdint.h>

/* Start from {0}. The value does not depend on how the bytes were cut into pieces. */
typedef struct plp_digest {
    uint64_t lanes[4]; /* words go to each in turn, so that a processor mixes four at once */
    uint64_t pending;  /* the bytes after the last whole word */
    uint64_t length;
} plp_digest;

void plp_digest_add(plp_digest *digest, const void *bytes, size_t length);
uint64_t plp_digest_value(const plp_digest *digest);

#endif
