/* How many threads the process can start. OpenMP ends the process if it is asked for more. */
#ifndef PLP_JOBS_THREAD_LIMIT_H
#define PLP_JOBS_THREAD_LIMIT_H

/* From 1 to `wanted`, the calling thread included, with room left for their work. */
int plp_threads_that_fit(int wanted);

#endif
