#include "jobs/parallel.h"

#include "io/case/case.h"
#include "jobs/thread_limit.h"

#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

enum { DESIGN_STEPS = 1000, SHARE_UNITS = 1 << 30, NANOSECONDS = 1000000000 };

static const double SECONDS_BETWEEN_MONITORS = 0.05;
/* A fit makes thousands of short loops. On a busy machine, waiting for the other threads takes
 * longer than such a loop. */
static const double SECONDS_ALONE = 2e-3;
/* A design that has taken so long gets help before newer work is done. It then ends sooner, and an
 * interruption loses less. */
static const double SECONDS_TILL_OVERDUE = 10;
static const double SHORTEST_PAUSE = 20e-6, LONGEST_PAUSE = 1e-3, IDLE_PAUSE = 0.02;

/* The subtasks of one design, open to any thread. */
typedef struct batch {
    plp_subtask subtask;
    void *argument;
    size_t count, taken, ended;
    double opened; /* when */
    struct batch *next;
} batch;

struct plp_parallel {
    const plp_case *study;
    plp_host host;
    pthread_t own_thread;
    int threads;
    pthread_t convener;
    bool convened;
    plp_solver **solvers; /* one a thread, made when first needed */

    const plp_task_source *source; /* of the loop under way, or NULL */
    bool in_team, was_brief, attending;
    double monitored; /* when */

    pthread_mutex_t lock; /* guards what follows, and the batches */
    pthread_cond_t changed, called;
    batch *batches;   /* the oldest first */
    int team;         /* the threads that run, with the job's own; 0 until they are first needed */
    uint64_t round;   /* how often the team has been called */
    uint64_t retired; /* threads that ran out of tasks, summed over the rounds */
    const plp_task_source *shared; /* of this round, or NULL for one batch */
    bool closing;
    plp_code code;
    plp_error error;

    atomic_bool stopped, counted;
    _Atomic uint64_t done, total, shares;
};

/* ---- Progress and failure ---- */

bool plp_parallel_is_own_thread(const plp_parallel *parallel) {
    return pthread_equal(pthread_self(), parallel->own_thread) != 0;
}

void plp_parallel_progress(plp_parallel *parallel, uint64_t done, uint64_t total) {
    parallel->done = done;
    parallel->total = total;
    parallel->counted = true;
}

void plp_parallel_fail(plp_parallel *parallel, plp_code code, const plp_error *error) {
    if (code == PLP_SUCCESS) {
        return;
    }
    pthread_mutex_lock(&parallel->lock);
    if (!parallel->stopped) {
        parallel->code = code;
        parallel->error = *error;
        parallel->stopped = true;
    }
    pthread_mutex_unlock(&parallel->lock);
}

plp_code plp_parallel_check(plp_parallel *parallel, plp_error *error) {
    return parallel->stopped ? PLP_FAIL(error, parallel->code, "%s", parallel->error.message)
                             : PLP_SUCCESS;
}

static void call_monitor(plp_parallel *parallel) {
    const uint64_t steps = parallel->shares / (SHARE_UNITS / DESIGN_STEPS);
    const uint64_t total = parallel->counted ? parallel->total : DESIGN_STEPS;
    const uint64_t done = parallel->counted ? parallel->done : steps;
    plp_error error;
    const plp_code code =
        plp_case_progress(parallel->study, total > 0 && done > total ? total : done, total, &error);
    plp_parallel_fail(parallel, code, &error);
    parallel->monitored = omp_get_wtime();
}

/* The duties of the job's own thread. True if the source had something for it. */
static bool attend(plp_parallel *parallel) {
    if (parallel->stopped || !plp_parallel_is_own_thread(parallel)) {
        return false;
    }
    if (omp_get_wtime() >= parallel->monitored + SECONDS_BETWEEN_MONITORS) {
        call_monitor(parallel);
    }
    const plp_task_source *source = parallel->source;
    if (source == NULL || source->attend == NULL || parallel->attending) {
        return false;
    }
    parallel->attending = true;
    const bool busy = source->attend(source->context);
    parallel->attending = false;
    return busy;
}

bool plp_parallel_proceed(plp_parallel *parallel) {
    attend(parallel);
    return !parallel->stopped;
}

/* ---- Helping and waiting, with the lock held ---- */

static void run_subtask(plp_parallel *parallel, batch *open) {
    const size_t index = open->taken++;
    if (open->taken == open->count) {
        batch **link = &parallel->batches;
        while (*link != NULL && *link != open) {
            link = &(*link)->next;
        }
        *link = open->next;
    }
    pthread_mutex_unlock(&parallel->lock);
    open->subtask(open->argument, index);
    pthread_mutex_lock(&parallel->lock);
    if (++open->ended == open->count) {
        pthread_cond_broadcast(&parallel->changed);
    }
}

static batch *overdue(const plp_parallel *parallel) {
    batch *oldest = parallel->batches;
    return oldest != NULL && omp_get_wtime() > oldest->opened + SECONDS_TILL_OVERDUE ? oldest
                                                                                     : NULL;
}

/* Does another thread's subtask, or else waits for news. True if there was something to do. */
static bool help_or_wait(plp_parallel *parallel, double seconds) {
    if (parallel->batches != NULL) {
        run_subtask(parallel, parallel->batches);
        return true;
    }
    struct timespec until = {0};
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += (long)(seconds * NANOSECONDS);
    until.tv_sec += until.tv_nsec / NANOSECONDS;
    until.tv_nsec %= NANOSECONDS;
    pthread_cond_timedwait(&parallel->changed, &parallel->lock, &until);
    pthread_mutex_unlock(&parallel->lock);
    const bool attended = attend(parallel);
    pthread_mutex_lock(&parallel->lock);
    return attended;
}

/* ---- The team ---- */

static plp_solver *solver_of(plp_parallel *parallel, int thread) {
    if (parallel->solvers[thread] == NULL) {
        parallel->solvers[thread] = plp_solver_create();
        if (parallel->solvers[thread] != NULL) {
            plp_solver_host(parallel->solvers[thread], &parallel->host);
        }
    }
    return parallel->solvers[thread];
}

/* True if the work ran out before the clock reached `until`. */
static bool take_tasks(plp_parallel *parallel, const plp_task_source *source, plp_solver *solver,
                       double until) {
    double pause = SHORTEST_PAUSE;
    while (plp_parallel_proceed(parallel)) {
        if (isfinite(until) && omp_get_wtime() >= until) {
            return false;
        }
        const plp_work_outcome outcome = source->work(source->context, solver);
        if (outcome == PLP_NO_MORE_WORK) {
            break;
        }
        bool busy = outcome == PLP_WORKED;
        if (!busy) {
            pthread_mutex_lock(&parallel->lock);
            busy = help_or_wait(parallel, pause);
            pthread_mutex_unlock(&parallel->lock);
        }
        pause = busy ? SHORTEST_PAUSE : fmin(2 * pause, LONGEST_PAUSE);
    }
    return true;
}

/* One thread's part in a round: its tasks, and then help for the others. */
static void take_part(plp_parallel *parallel, const plp_task_source *source, int thread) {
    if (source != NULL && solver_of(parallel, thread) != NULL) {
        take_tasks(parallel, source, parallel->solvers[thread], INFINITY);
    }
    pthread_mutex_lock(&parallel->lock);
    const uint64_t all = parallel->round * (uint64_t)parallel->team;
    if (++parallel->retired == all) {
        pthread_cond_broadcast(&parallel->changed);
    }
    while (parallel->retired < all) {
        help_or_wait(parallel, IDLE_PAUSE);
    }
    pthread_mutex_unlock(&parallel->lock);
}

/* The job's own thread works in place of the team's first, which only waits for the end. */
static void serve(plp_parallel *parallel, int thread) {
    pthread_mutex_lock(&parallel->lock);
    if (thread == 0) {
        parallel->team = omp_get_num_threads();
        pthread_cond_broadcast(&parallel->called);
    }
    for (uint64_t round = 0; !parallel->closing;) {
        if (thread == 0 || round == parallel->round) {
            pthread_cond_wait(&parallel->called, &parallel->lock);
            continue;
        }
        round = parallel->round;
        const plp_task_source *source = parallel->shared;
        pthread_mutex_unlock(&parallel->lock);
        take_part(parallel, source, thread);
        pthread_mutex_lock(&parallel->lock);
    }
    pthread_mutex_unlock(&parallel->lock);
}

/* OpenMP keeps a team for as long as the thread that started it lives, and a forked child would
 * wait for it. So a thread of the job starts it, and the host program's team is left alone. */
static void *convene(void *context) {
    plp_parallel *parallel = context;
#pragma omp parallel num_threads(plp_threads_that_fit(parallel->threads))
    serve(parallel, omp_get_thread_num());
    return NULL;
}

/* With the lock held. */
static void start_team(plp_parallel *parallel) {
    const bool may_nest = omp_get_active_level() < omp_get_max_active_levels();
    parallel->convened =
        may_nest && pthread_create(&parallel->convener, NULL, convene, parallel) == 0;
    parallel->team = !parallel->convened;
    while (parallel->team == 0) {
        pthread_cond_wait(&parallel->called, &parallel->lock);
    }
}

static void share_out(plp_parallel *parallel, batch *open) {
    pthread_mutex_lock(&parallel->lock);
    batch **link = &parallel->batches;
    while (*link != NULL) {
        link = &(*link)->next;
    }
    *link = open;
    pthread_cond_broadcast(&parallel->changed);
    while (open->taken < open->count) {
        batch *urgent = overdue(parallel);
        run_subtask(parallel, urgent != NULL ? urgent : open);
    }
    while (open->ended < open->count) {
        help_or_wait(parallel, LONGEST_PAUSE);
    }
    pthread_mutex_unlock(&parallel->lock);
}

/* Sets all threads to work on a source, or else on one batch. */
static void run_team(plp_parallel *parallel, const plp_task_source *source, batch *open) {
    pthread_mutex_lock(&parallel->lock);
    if (parallel->team == 0) {
        start_team(parallel);
    }
    parallel->in_team = true;
    parallel->shared = source;
    parallel->round++;
    pthread_cond_broadcast(&parallel->called);
    pthread_mutex_unlock(&parallel->lock);
    if (open != NULL) {
        share_out(parallel, open);
    }
    take_part(parallel, source, 0);
    parallel->in_team = false;
}

/* ---- The host of every solver ---- */

static bool host_proceed(void *context, double share) {
    plp_parallel *parallel = context;
    if (!parallel->counted && share > 0) {
        parallel->shares += (uint64_t)(share * SHARE_UNITS);
    }
    return plp_parallel_proceed(parallel);
}

static void host_spread(void *context, size_t count, plp_subtask subtask, void *argument) {
    plp_parallel *parallel = context;
    batch open = {
        .subtask = subtask, .argument = argument, .count = count, .opened = omp_get_wtime()};
    if (count < 2 || parallel->threads == 1) {
        for (size_t index = 0; index < count; index++) {
            subtask(argument, index);
        }
    } else if (parallel->in_team) {
        share_out(parallel, &open);
    } else {
        run_team(parallel, NULL, &open);
    }
}

/* ---- Loops ---- */

plp_code plp_parallel_drain(plp_parallel *parallel, const plp_task_source *source,
                            plp_error *error) {
    PLP_TRY(plp_parallel_check(parallel, error));
    call_monitor(parallel);
    const double started = parallel->monitored;
    const double alone = parallel->threads == 1 ? INFINITY : (source->brief ? SECONDS_ALONE : 0);
    parallel->source = source;
    if (!take_tasks(parallel, source, parallel->solvers[0], started + alone)) {
        run_team(parallel, source, NULL);
    }
    parallel->source = NULL;
    parallel->was_brief = omp_get_wtime() < started + 2 * SECONDS_ALONE;
    return plp_parallel_check(parallel, error);
}

typedef struct counted_tasks {
    plp_parallel_task task;
    void *context;
    size_t count;
    atomic_size_t next;
} counted_tasks;

static plp_work_outcome do_next_task(void *context, plp_solver *solver) {
    counted_tasks *tasks = context;
    const size_t index = tasks->next++;
    if (index < tasks->count) {
        plp_solver_forget(solver);
        tasks->task(tasks->context, solver, index);
    }
    return index + 1 < tasks->count ? PLP_WORKED : PLP_NO_MORE_WORK;
}

plp_code plp_parallel_for(plp_parallel *parallel, size_t count, plp_parallel_task task,
                          void *context, plp_error *error) {
    counted_tasks tasks = {.task = task, .context = context, .count = count};
    const plp_task_source source = {
        .context = &tasks, .work = do_next_task, .brief = parallel->was_brief || count < 2};
    return plp_parallel_drain(parallel, &source, error);
}

/* ---- Opening and closing ---- */

plp_code plp_parallel_open(const plp_case *study, const char *job, plp_parallel **parallel,
                           plp_error *error) {
    *parallel = NULL;
    int threads = 1;
    PLP_TRY(plp_case_threads(study, job, &threads, error));
    plp_parallel *opened = calloc(1, sizeof *opened);
    if (opened == NULL) {
        return PLP_NO_MEMORY(error);
    }
    opened->study = study;
    opened->host = (plp_host){.context = opened, .proceed = host_proceed, .spread = host_spread};
    opened->own_thread = pthread_self();
    opened->threads = threads;
    opened->monitored = -INFINITY;
    pthread_condattr_t steady_clock;
    pthread_condattr_init(&steady_clock);
    pthread_condattr_setclock(&steady_clock, CLOCK_MONOTONIC);
    pthread_cond_init(&opened->changed, &steady_clock);
    pthread_condattr_destroy(&steady_clock);
    pthread_cond_init(&opened->called, NULL);
    pthread_mutex_init(&opened->lock, NULL);
    opened->solvers = calloc((size_t)threads, sizeof(plp_solver *));
    if (opened->solvers == NULL || solver_of(opened, 0) == NULL) {
        plp_parallel_close(opened);
        return PLP_NO_MEMORY(error);
    }
    *parallel = opened;
    return PLP_SUCCESS;
}

void plp_parallel_close(plp_parallel *parallel) {
    if (parallel == NULL) {
        return;
    }
    if (parallel->convened) {
        pthread_mutex_lock(&parallel->lock);
        parallel->closing = true;
        pthread_cond_broadcast(&parallel->called);
        pthread_mutex_unlock(&parallel->lock);
        pthread_join(parallel->convener, NULL);
    }
    for (int i = 0; parallel->solvers != NULL && i < parallel->threads; i++) {
        plp_solver_free(parallel->solvers[i]);
    }
    pthread_mutex_destroy(&parallel->lock);
    pthread_cond_destroy(&parallel->changed);
    pthread_cond_destroy(&parallel->called);
    free(parallel->solvers);
    free(parallel);
}

int plp_parallel_threads(const plp_parallel *parallel) { return parallel->threads; }

plp_solver *plp_parallel_solver(plp_parallel *parallel) { return parallel->solvers[0]; }
