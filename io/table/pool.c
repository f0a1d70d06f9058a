#include "io/table/pool.h"

#include <stdlib.h>
#include <string.h>

enum { PAGE_BYTES = 16384 };

typedef struct plp_page {
    struct plp_page *previous;
    size_t used, size;
    char bytes[];
} plp_page;

char *plp_pool_reserve(plp_pool *pool, size_t size) {
    plp_page *page = pool->page;
    if (page == NULL || page->size - page->used < size) {
        const size_t bytes = size > PAGE_BYTES ? size : PAGE_BYTES;
        page = malloc(sizeof *page + bytes);
        if (page == NULL) {
            return NULL;
        }
        *page = (plp_page){.previous = pool->page, .size = bytes};
        pool->page = page;
    }
    page->used += size;
    return page->bytes + page->used - size;
}

/* The length and a few spread bytes tell most texts apart, in a time that does not grow with them.
 */
static size_t quick_hash(const char *text, size_t size) {
    size_t hash = size;
    for (size_t i = 0; i < size; i += size / 16 + 1) {
        hash = hash * 31 + (unsigned char)text[i];
    }
    return hash;
}

char *plp_pool_keep(plp_pool *pool, const char *text) {
    const size_t size = strlen(text) + 1;
    char **recent = &pool->recent[quick_hash(text, size) % PLP_POOL_RECENT];
    if (*recent == NULL || strcmp(*recent, text) != 0) {
        char *copy = plp_pool_reserve(pool, size);
        *recent = copy == NULL ? NULL : memcpy(copy, text, size);
    }
    return *recent;
}

static void free_pages(plp_page *page) {
    while (page != NULL) {
        plp_page *previous = page->previous;
        free(page);
        page = previous;
    }
}

void plp_pool_empty(plp_pool *pool) {
    plp_page *page = pool->page;
    if (page != NULL) {
        free_pages(page->previous);
        *page = (plp_page){.size = page->size};
        *pool = (plp_pool){.page = page};
    }
}

void plp_pool_free(plp_pool *pool) {
    free_pages(pool->page);
    *pool = (plp_pool){0};
}
