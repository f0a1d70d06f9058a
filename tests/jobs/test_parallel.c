/* The parallel loop: who is called where, stopping, forking, and limits on threads. */
#include "jobs/parallel.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>
#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define SUCCEEDS(call) assert_int_equal((call), PLP_SUCCESS)

enum { TASKS = 1000, PATIENCE = 120 /* seconds, after which a hang ends the test */ };

typedef struct job {
    plp_case *study;
    plp_parallel *parallel;
    pthread_t own_thread;
    atomic_int calls, calls_elsewhere, visits[TASKS];
    atomic_bool other_thread_works;
    int stop_at_call;
    uint64_t most_done, total;
} job;

static int monitor(void *context, uint64_t done, uint64_t total) {
    job *work = context;
    work->calls_elsewhere += !pthread_equal(pthread_self(), work->own_thread);
    work->most_done = done > work->most_done ? done : work->most_done;
    work->total = total;
    return ++work->calls == work->stop_at_call;
}

static int open_job(void **state) {
    job *work = calloc(1, sizeof *work);
    *state = work;
    work->study = plp_case_create();
    work->own_thread = pthread_self();
    SUCCEEDS(plp_case_read(work->study, "cases/kwon-kim.ini", NULL));
    SUCCEEDS(plp_case_option(work->study, "threads", "3", NULL));
    plp_case_monitor(work->study, monitor, work);
    SUCCEEDS(plp_parallel_open(work->study, "sweep", &work->parallel, NULL));
    alarm(PATIENCE);
    return 0;
}

static int close_job(void **state) {
    job *work = *state;
    const int strays = work->calls_elsewhere;
    plp_parallel_close(work->parallel);
    plp_case_free(work->study);
    free(work);
    return strays;
}

static void nap(void) { nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL); }

static void visit(void *context, plp_solver *solver, size_t index) {
    ((job *)context)->visits[index] += solver != NULL;
}

static void every_task_runs_once(void **state) {
    job *work = *state;
    for (size_t count = 0; count < TASKS; count++) {
        SUCCEEDS(plp_parallel_for(work->parallel, count, visit, work, NULL));
    }
    for (int index = 0; index < TASKS; index++) {
        assert_int_equal(work->visits[index], TASKS - 1 - index);
    }
}

/* The job's own thread soon runs out of tasks, while another works until it is stopped. */
static void work_until_stopped(void *context, plp_solver *solver, size_t index) {
    (void)solver;
    (void)index;
    job *work = context;
    const bool own = plp_parallel_is_own_thread(work->parallel);
    if (!own) {
        work->other_thread_works = true;
    }
    while (own ? !work->other_thread_works : plp_parallel_proceed(work->parallel)) {
        nap();
    }
}

static void an_idle_thread_still_calls_the_monitor(void **state) {
    job *work = *state;
    work->stop_at_call = 4;
    assert_int_equal(plp_parallel_for(work->parallel, 2, work_until_stopped, work, NULL),
                     PLP_ERROR_CANCELLED);
    assert_int_equal(plp_parallel_for(work->parallel, 1, visit, work, NULL), PLP_ERROR_CANCELLED);
    assert_int_equal(work->visits[0], 0);
}

static void the_monitor_reaches_into_a_long_solve(void **state) {
    job *work = *state;
    work->stop_at_call = 3;
    SUCCEEDS(plp_case_set(work->study, "model", "transient", NULL));
    SUCCEEDS(plp_case_set(work->study, "duration", "3000 s", NULL));
    plp_table *result = NULL;
    assert_int_equal(plp_solve(work->study, &result, NULL), PLP_ERROR_CANCELLED);
    assert_null(result);
    assert_true(work->most_done < work->total / 2);
}

static int sweep_rows(plp_case *study) {
    plp_table *result = NULL;
    const int rows =
        plp_sweep(study, NULL, &result, NULL) == PLP_SUCCESS ? (int)plp_table_rows(result) : 0;
    plp_table_free(result);
    return rows;
}

/* With a limit on its address space, unless that is 0. */
static void assert_a_child_sweeps(plp_case *study, rlim_t bytes) {
    const pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE / 2);
        const bool limited =
            bytes == 0 || setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes}) == 0;
        _exit(limited && sweep_rows(study) == 2000 ? 0 : 3);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static void a_forked_child_sweeps(void **state) {
    plp_case *study = ((job *)*state)->study;
    SUCCEEDS(plp_case_option(study, "vary", "power=5..20 W n=2000", NULL));
    assert_int_equal(sweep_rows(study), 2000);
    assert_a_child_sweeps(study, 0);
}

static int hosts_own;
#pragma omp threadprivate(hosts_own)

static void the_hosts_threads_are_left_alone(void **state) {
    plp_case *study = ((job *)*state)->study;
    SUCCEEDS(plp_case_option(study, "vary", "power=5..20 W n=2000", NULL));
    omp_set_dynamic(0);
#pragma omp parallel num_threads(2)
    hosts_own = 1 + omp_get_thread_num();
    assert_int_equal(sweep_rows(study), 2000);
    int sum = 0;
#pragma omp parallel num_threads(2) reduction(+ : sum)
    sum += hosts_own;
    assert_int_equal(sum, 1 + 2);
    assert_a_child_sweeps(study, 0);
}

static void threads_are_capped_to_what_can_run(void **state) {
#ifdef __SANITIZE_ADDRESS__
    skip(); /* the sanitizer reserves terabytes */
#endif
    plp_case *study = ((job *)*state)->study;
    SUCCEEDS(plp_case_option(study, "vary", "power=5..20 W n=2000", NULL));
    SUCCEEDS(plp_case_option(study, "threads", "256", NULL));
    assert_a_child_sweeps(study, (rlim_t)1 << 30);
}

#define WITH_JOB(test) cmocka_unit_test_setup_teardown(test, open_job, close_job)

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_JOB(every_task_runs_once),
        WITH_JOB(an_idle_thread_still_calls_the_monitor),
        WITH_JOB(the_monitor_reaches_into_a_long_solve),
        WITH_JOB(a_forked_child_sweeps),
        WITH_JOB(threads_are_capped_to_what_can_run),
        WITH_JOB(the_hosts_threads_are_left_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
