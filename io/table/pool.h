/* Texts that stay where they are and are freed together. */
#ifndef PLP_IO_TABLE_POOL_H
#define PLP_IO_TABLE_POOL_H

#include <stddef.h>

enum { PLP_POOL_RECENT = 256 };

/* Start from {0}. */
typedef struct plp_pool {
    struct plp_page *page;
    char *recent[PLP_POOL_RECENT]; /* by hash, so that repeated texts share one copy */
} plp_pool;

/* Each returns NULL without memory. */
char *plp_pool_reserve(plp_pool *pool, size_t size);
char *plp_pool_keep(plp_pool *pool, const char *text);

/* Drops the texts, and keeps some memory for the next ones. */
void plp_pool_empty(plp_pool *pool);
void plp_pool_free(plp_pool *pool);

#endif
