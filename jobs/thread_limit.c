/* Limits on memory and on processes come from many places, so the threads are simply tried. */
#include "jobs/thread_limit.h"

#include <ctype.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* The address space that the C library reserves for a thread's heap, while it aligns it. */
static const size_t HEAP_BYTES = (size_t)128 << 20;

/* OMP_STACKSIZE is a number of kilobytes, or has a unit B, K, M or G. */
static size_t stack_bytes(const pthread_attr_t *defaults) {
    static const char units[] = "BKMG";
    size_t usual = 0;
    pthread_attr_getstacksize(defaults, &usual);
    const char *text = getenv("OMP_STACKSIZE");
    char *rest = NULL;
    const size_t number = text != NULL ? strtoul(text, &rest, 10) : 0;
    if (number == 0) {
        return usual;
    }
    const char letter = rest[strspn(rest, " ")];
    const char *unit = strchr(units, letter == '\0' ? 'K' : toupper((unsigned char)letter));
    return unit != NULL ? number << (10 * (unit - units)) : usual;
}

static void *wait_at(void *gate) {
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

int plp_threads_that_fit(int wanted) {
    pthread_t *trials = malloc((size_t)wanted * sizeof *trials);
    pthread_attr_t roomy;
    if (trials == NULL || pthread_attr_init(&roomy) != 0) {
        free(trials);
        return 1;
    }
    pthread_attr_setstacksize(&roomy, stack_bytes(&roomy) + HEAP_BYTES);
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&gate);
    int started = 0; /* one stands for the calling thread, so that some room is always left */
    while (started < wanted && pthread_create(&trials[started], &roomy, wait_at, &gate) == 0) {
        started++;
    }
    pthread_mutex_unlock(&gate);
    for (int i = 0; i < started; i++) {
        pthread_join(trials[i], NULL);
    }
    pthread_mutex_destroy(&gate);
    pthread_attr_destroy(&roomy);
    free(trials);
    return started > 0 ? started : 1;
}
