#include "io/points/clock.h"

#include <math.h>

/* Numbers above this are seconds since 1970, or some such day. */
static const double epoch_seconds = 1e8;

/* A row may be this many intervals off where the clock was set, or the rows' order slipped. */
static const double slack_intervals = 3;

static plp_code advance(plp_clock *clock, double written, plp_error *error) {
    const double gap = written + clock->shift - clock->now;
    if (clock->ticks++ == 0) {
        clock->now += gap;
    } else if (gap > 0) {
        clock->now = written + clock->shift;
        clock->interval = gap;
    } else if (-gap > slack_intervals * clock->interval + 1e-6) {
        return PLP_REFUSE(error,
                          "the time runs backward by %g s; sort the rows by time, or split the "
                          "file here if a second log starts",
                          -gap);
    }
    return PLP_SUCCESS;
}

plp_code plp_clock_number(plp_clock *clock, double seconds, plp_error *error) {
    if (clock->ticks == 0 && seconds > epoch_seconds) {
        clock->shift = -seconds;
    }
    return advance(clock, seconds, error);
}

static double gap_in(const plp_timestamp *from, const plp_timestamp *to, unsigned order) {
    return PLP_DAY * (double)(to->day[order] - from->day[order]) + to->seconds - from->seconds;
}

/* The order of a date's fields matters only once the date changes. Even then it is plain if just
 * one order lets the log run on through midnight. */
static plp_code count_days(plp_clock *clock, const plp_timestamp *stamp, plp_error *error) {
    double least = INFINITY;
    double most = -INFINITY;
    double backward = -INFINITY;
    for (unsigned order = 0; order < PLP_DATE_ORDERS; order++) {
        const double gap = gap_in(&clock->last, stamp, order);
        if ((clock->orders >> order & 1U) && gap < -PLP_HOUR) {
            backward = fmax(backward, gap);
        } else if (clock->orders >> order & 1U) {
            least = fmin(least, gap);
            most = fmax(most, gap);
        }
    }
    if (most > least && least > PLP_HOUR) {
        return PLP_REFUSE(error,
                          "the date has moved on by %.3g or by %.3g days, as the day or the month "
                          "comes first; say which with --date-order dmy, mdy or ymd",
                          least / PLP_DAY, most / PLP_DAY);
    }
    const double chosen = isfinite(least) ? least : backward;
    for (unsigned order = 0; order < PLP_DATE_ORDERS; order++) {
        if (gap_in(&clock->last, stamp, order) != chosen) {
            clock->orders &= ~(1U << order);
        }
    }
    clock->shift += PLP_DAY * round((chosen - stamp->seconds + clock->last.seconds) / PLP_DAY);
    return PLP_SUCCESS;
}

/* Follows a clock over midnight, over one o'clock on a dial, and back from summer time. */
static void follow_jumps(plp_clock *clock, const plp_timestamp *stamp) {
    const double back = clock->now - stamp->seconds - clock->shift;
    const double slack = slack_intervals * clock->interval;
    const bool dial = (int)(clock->last.seconds / PLP_HOUR) == 12 && back > 11 * PLP_HOUR &&
                      (int)(stamp->seconds / PLP_HOUR) == 1;
    if (stamp->orders == 0 && stamp->period == PLP_DAY && dial) {
        clock->shift += PLP_DAY / 2.0;
    } else if (stamp->orders == 0 && back > stamp->period / 2.0 && back <= stamp->period) {
        clock->shift += stamp->period;
    } else if (!stamp->zoned && back > slack && back <= PLP_HOUR && back > PLP_HOUR - slack) {
        clock->shift += PLP_HOUR;
        plp_notes_add(clock->notes,
                      "The clock of %s is set back an hour, as at the end of summer "
                      "time; the times run on.",
                      clock->file);
    }
}

plp_code plp_clock_stamp(plp_clock *clock, const plp_timestamp *stamp, plp_error *error) {
    if (clock->ticks == 0) {
        clock->stamped = true;
        clock->first = clock->last = *stamp;
        clock->shift = -stamp->seconds;
    }
    if ((stamp->orders == 0) != (clock->first.orders == 0)) {
        return PLP_REFUSE(error, "only some times have a date; write them all alike");
    }
    if (stamp->orders != 0) {
        clock->orders &= stamp->orders;
        if (clock->orders == 0) {
            return PLP_REFUSE(error, "the date is not in the order of those above it, or of "
                                     "--date-order; write all dates alike");
        }
        PLP_TRY(count_days(clock, stamp, error));
    }
    follow_jumps(clock, stamp);
    clock->last = *stamp;
    return advance(clock, stamp->seconds, error);
}

static plp_code place_date(const plp_clock *clock, const plp_timestamp *stamp, double *seconds,
                           plp_error *error) {
    *seconds = INFINITY;
    for (unsigned own = 0; own < PLP_DATE_ORDERS; own++) {
        const unsigned order = (stamp->orders >> own & 1U) ? own : PLP_YMD;
        if ((clock->orders & clock->first.orders) >> own & stamp->orders >> order & 1U) {
            const double gap = PLP_DAY * (double)(stamp->day[order] - clock->first.day[own]) +
                               stamp->seconds - clock->first.seconds;
            *seconds = fabs(gap) < fabs(*seconds) ? gap : *seconds;
        }
    }
    return isfinite(*seconds) ? PLP_SUCCESS
                              : PLP_REFUSE(error, "the log has no such dates; leave the date out");
}

plp_code plp_clock_place(const plp_clock *clock, const char *text, double after, double *seconds,
                         plp_error *error) {
    plp_timestamp stamp;
    if (!plp_timestamp_scan(text, &stamp)) {
        return plp_parse_quantity(text, PLP_TIME, seconds, error);
    }
    if (!clock->stamped || stamp.zoned != clock->first.zoned) {
        return PLP_REFUSE(error,
                          "'%.60s' is not like the times of the log; write it as they are, or as "
                          "a time such as '30 min'",
                          text);
    }
    if (stamp.orders != 0) {
        return place_date(clock, &stamp, seconds, error);
    }
    /* The heater may have been switched on some hours before the logger. */
    const double earliest = isfinite(after) ? after : -PLP_DAY / 4.0;
    *seconds = stamp.seconds - clock->first.seconds;
    *seconds += PLP_DAY * ceil((earliest - *seconds) / PLP_DAY);
    return PLP_SUCCESS;
}
