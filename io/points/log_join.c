#include "io/points/log_join.h"

#include "io/case/case.h"
#include "io/points/pauses.h"

/* Rows that are further apart, in seconds, are a list of settings: each holds until the next. */
static const double slowest_meter = 120;

/* Between a meter's readings that differ by this share, the moment of the change is not known. */
static const double clear_change = 0.05;

static plp_code step(plp_log_join *join, plp_error *error) {
    bool found = false;
    PLP_TRY(plp_log_file_next(join->file, &found, error));
    join->ended = !found;
    return PLP_SUCCESS;
}

static plp_code start(plp_log_join *join, const plp_clock *clock, plp_error *error) {
    join->channels = calloc(join->file->channels.count, sizeof *join->channels);
    if (join->channels == NULL) {
        return PLP_NO_MEMORY(error);
    }
    join->time = NAN;
    PLP_TRY(step(join, error));
    return plp_clock_offset(clock, &join->file->time.clock, &join->offset, error);
}

static double next_time(const plp_log_join *join) {
    return join->ended ? INFINITY : join->file->time.clock.now + join->offset;
}

/* Rows from long before, as in a pause of the log, do not count in the mean. */
static void take_row(plp_log_join *join, const plp_clock *clock) {
    join->time = next_time(join);
    join->interval = join->file->time.clock.shorter;
    const bool recent = clock->now - join->time <= 2 * clock->shorter;
    for (size_t i = 0; i < join->file->channels.count; i++) {
        plp_joined_channel *channel = &join->channels[i];
        channel->held = join->file->channels.items[i].reading;
        channel->sum += recent && !isnan(channel->held) ? channel->held : 0;
        channel->count += recent && !isnan(channel->held);
    }
}

plp_code plp_log_join_follow(plp_log_join *join, const plp_clock *clock, plp_error *error) {
    static const double rounding = 1e-6;
    PLP_TRY(join->asked++ == 0 ? start(join, clock, error) : PLP_SUCCESS);
    while (next_time(join) <= clock->now + rounding) {
        take_row(join, clock);
        PLP_TRY(step(join, error));
    }
    const double age = clock->now - join->time;
    const bool meter = join->interval > 0 && join->interval <= slowest_meter;
    const bool absent =
        isnan(age) || (meter && age > 1.5 * join->interval &&
                       plp_is_long_gap(next_time(join) - join->time, join->interval));
    join->missed += absent;
    for (size_t i = 0; i < join->file->channels.count; i++) {
        plp_joined_channel *channel = &join->channels[i];
        const double change = join->file->channels.items[i].reading - channel->held;
        const bool unknown = absent || (meter && age > rounding &&
                                        fabs(change) > clear_change * fabs(channel->held));
        channel->value =
            channel->count > 0 ? channel->sum / channel->count : (unknown ? NAN : channel->held);
        channel->sum = channel->count = 0;
    }
    return PLP_SUCCESS;
}

plp_code plp_log_join_finish(plp_log_join *join, const plp_clock *clock, plp_error *error) {
    const plp_log_file *file = join->file;
    while (!join->ended) {
        PLP_TRY(step(join, error));
    }
    if (join->missed == join->asked) {
        return PLP_REFUSE(error,
                          "%s and %s have no time in common: they start %.4g h apart; check their "
                          "dates, clocks and time zones",
                          clock->file, file->rows.name, fabs(join->offset) / PLP_HOUR);
    }
    if (join->missed > 0) {
        plp_case_add_note(file->study,
                          "%s has no readings for %llu of the %llu rows of %s. If both ran all the "
                          "time, their clocks disagree.",
                          file->rows.name, (unsigned long long)join->missed,
                          (unsigned long long)join->asked, clock->file);
    }
    return PLP_SUCCESS;
}
