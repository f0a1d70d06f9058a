/* The progress line, and stopping on a signal. */
#include "cli.h"

#include <inttypes.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 20 };
static const double SECONDS_BETWEEN_LINES = 0.25;
static const double SECONDS_BETWEEN_LOG_LINES = 30; /* or a tenth of the time so far, if more */

static volatile sig_atomic_t stop_signal;

static struct {
    bool on_terminal, started, has_total, showing, without_counts;
    double start_time, shown_time;
    uint64_t start_done; /* a resumed job starts part of the way */
} line;

static void on_signal(int number) { stop_signal = number; }

static double seconds_now(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void cli_hide_counts(void) { line.without_counts = true; }

void cli_clear_progress(void) {
    if (line.showing) {
        fputs("\r\033[K", stderr);
        line.showing = false;
    }
}

static void write_time_left(char *text, size_t size, double left) {
    const uint64_t seconds = left < 1e9 ? (uint64_t)left + 1 : 1000000000;
    snprintf(text, size, "  %" PRIu64 ":%02d:%02d left", seconds / 3600, (int)(seconds / 60 % 60),
             (int)(seconds % 60));
}

static void describe(uint64_t done, uint64_t total, double elapsed, char *text, size_t size) {
    if (total == 0) {
        snprintf(text, size, "%" PRIu64 " done", done);
        return;
    }
    char counts[64] = "";
    if (!line.without_counts) {
        snprintf(counts, sizeof counts, "  %" PRIu64 " of %" PRIu64, done, total);
    }
    char left[64] = "";
    if (done > line.start_done) {
        write_time_left(left, sizeof left,
                        elapsed * (double)(total - done) / (double)(done - line.start_done));
    }
    snprintf(text, size, "%3d %%%s%s", (int)(100 * (double)done / (double)total), counts, left);
}

/* On a terminal the cursor goes back to the margin, so that rows write over the line. */
static void show(uint64_t done, uint64_t total, double elapsed) {
    char state[160];
    describe(done, total, elapsed, state, sizeof state);
    if (!line.on_terminal) {
        fprintf(stderr, "pulseloop: %s\n", state);
        return;
    }
    char bar[BAR_WIDTH + 4] = "";
    if (total > 0) {
        snprintf(bar, sizeof bar, "[%*s] ", BAR_WIDTH, "");
        for (int i = 1; i <= BAR_WIDTH; i++) {
            bar[i] = i <= (double)done / (double)total * BAR_WIDTH ? '#' : '-';
        }
    }
    fprintf(stderr, "\r%s%s\033[K\r", bar, state);
    line.showing = true;
}

static double seconds_between_lines(double elapsed) {
    if (line.on_terminal) {
        return SECONDS_BETWEEN_LINES;
    }
    return elapsed / 10 > SECONDS_BETWEEN_LOG_LINES ? elapsed / 10 : SECONDS_BETWEEN_LOG_LINES;
}

static int monitor(void *context, uint64_t done, uint64_t total) {
    (void)context;
    const double now = seconds_now();
    if (!line.started || done < line.start_done || (total > 0) != line.has_total) {
        line.has_total = total > 0;
        line.started = true;
        line.start_time = line.shown_time = now;
        line.start_done = done;
    }
    if (total > 0 && done >= total) {
        cli_clear_progress();
    } else if (now >= line.shown_time + seconds_between_lines(now - line.start_time)) {
        show(done, total, now - line.start_time);
        line.shown_time = now;
    }
    return stop_signal != 0;
}

void cli_watch(plp_case *study) {
    line.on_terminal = isatty(STDERR_FILENO);
    plp_case_monitor(study, monitor, NULL);
    /* A second signal ends the program at once. */
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

void cli_obey_signal(void) {
    if (stop_signal != 0) {
        raise(stop_signal);
    }
}
