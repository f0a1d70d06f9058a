#include "io/points/clock.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Numbers above this are seconds since 1970, or some such day. */
static const double epoch_seconds = 1e8;

/* A row may be this many intervals off where the clock was set, or the rows' order slipped. */
static const double slack_intervals = 3;

static void note_at_line(const plp_clock *clock, const char *what) {
    plp_notes_add(clock->notes, "At line %llu of %s, %s.", (unsigned long long)clock->line,
                  clock->file, what);
}

static plp_code advance(plp_clock *clock, double written, plp_error *error) {
    static const double rounding = 1e-6;
    const double gap = written + clock->shift - clock->now;
    if (clock->ticks++ == 0) {
        clock->now += gap;
    } else if (gap > 0) {
        clock->now = written + clock->shift;
        clock->shorter = clock->interval > 0 && clock->interval < gap ? clock->interval : gap;
        clock->interval = gap;
    } else if (-gap > (clock->tolerant ? slack_intervals * clock->shorter : 0) + rounding) {
        return PLP_REFUSE(error,
                          "the time runs backward by %g s; sort the rows by time, or split the "
                          "file here if a second log starts",
                          -gap);
    } else if (-gap > rounding && !clock->noted_slip) {
        note_at_line(clock, "the time runs backward by a row or so; such rows are read in the "
                            "order of the file");
        clock->noted_slip = true;
    }
    return PLP_SUCCESS;
}

/* LabVIEW's seconds count from 1904, and so are far more than those since 1970. */
static plp_timestamp date_of(double seconds, bool in_days) {
    enum { LABVIEW_EPOCH = PLP_SERIAL_EPOCH + 1462 };
    const long epoch =
        in_days ? PLP_SERIAL_EPOCH : (seconds > 3e9 ? LABVIEW_EPOCH : PLP_UNIX_EPOCH);
    return (plp_timestamp){.orders = 1U << PLP_YMD,
                           .day = {[PLP_YMD] = epoch + (long)(seconds / PLP_DAY)},
                           .seconds = fmod(seconds, PLP_DAY),
                           .period = PLP_DAY,
                           .timed = true,
                           .zoned = !in_days};
}

plp_code plp_clock_number(plp_clock *clock, double seconds, bool in_days, plp_error *error) {
    if (clock->ticks == 0 && seconds > epoch_seconds) {
        clock->shift = -seconds;
        clock->first = date_of(seconds, in_days);
        clock->orders = clock->first.orders;
    }
    return advance(clock, seconds, error);
}

static double gap_in(const plp_timestamp *from, const plp_timestamp *to, unsigned order) {
    return PLP_DAY * (double)(to->day[order] - from->day[order]) + to->seconds - from->seconds;
}

/* A spreadsheet swaps the day and the month of only those dates in which it can. That shows as a
 * date that follows closely in the other order, and not at all or weeks later in the same one. */
static plp_code check_order(const plp_clock *clock, const plp_timestamp *stamp, plp_error *error) {
    const plp_timestamp *last = &clock->last;
    double same = INFINITY;
    double swapped = INFINITY;
    for (unsigned order = 0; order < PLP_DATE_ORDERS; order++) {
        const unsigned other = order == PLP_DMY ? PLP_MDY : PLP_DMY;
        const double gap = gap_in(last, stamp, order);
        const double across = gap + PLP_DAY * (double)(stamp->day[other] - stamp->day[order]);
        if ((clock->orders & stamp->orders) >> order & 1U && gap >= -PLP_HOUR) {
            same = fmin(same, gap);
        }
        if (order != PLP_YMD && clock->orders >> order & stamp->orders >> other & 1U &&
            across >= 0) {
            swapped = fmin(swapped, across);
        }
    }
    if (swapped < 5.0 * PLP_DAY && same > (clock->ordered ? DBL_MAX : 20.0 * PLP_DAY)) {
        return PLP_REFUSE(error, "the day and the month change places here, as when a spreadsheet "
                                 "has read some dates in another order; export the log again with "
                                 "all dates alike, such as 2025-03-04");
    }
    return PLP_SUCCESS;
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

/* Clocks are set between midnight and four, and on the hour. */
static bool is_at_night(const plp_timestamp *stamp) {
    return !stamp->zoned && stamp->period == PLP_DAY &&
           (stamp->seconds < 4.0 * PLP_HOUR || stamp->seconds >= 23.0 * PLP_HOUR);
}

/* An hour that is missing may also be a pause, so only the date makes it summer time. */
static void follow_summer_time(plp_clock *clock, const plp_timestamp *stamp, double gap) {
    const double slack = fmax(slack_intervals * clock->interval, 60);
    const double to_the_hour = PLP_HOUR - fmod(clock->last.seconds, PLP_HOUR);
    const bool skips =
        gap >= to_the_hour + PLP_HOUR && is_at_night(&clock->last) && gap > 1.5 * clock->interval;
    if (-gap > slack && -gap <= PLP_HOUR && -gap > PLP_HOUR - slack && is_at_night(stamp)) {
        clock->shift += PLP_HOUR;
        note_at_line(clock, "the clock is set back an hour, as at the end of summer time; the "
                            "times run on");
    } else if (skips && stamp->changeover && gap < PLP_HOUR + slack) {
        clock->shift -= PLP_HOUR;
        note_at_line(clock, "the clock is set forward an hour, as at the start of summer time; "
                            "that hour is not counted");
    } else if (skips && (stamp->changeover || gap < PLP_HOUR + slack)) {
        note_at_line(clock, "the clock jumps by an hour or more, which is counted in full. If "
                            "summer time starts there, write the times with their offset from UTC");
    }
}

/* Follows a clock without a date over midnight, and over one o'clock on a dial. */
static void follow_jumps(plp_clock *clock, const plp_timestamp *stamp) {
    const double back = clock->now - stamp->seconds - clock->shift;
    const bool dial = (int)(clock->last.seconds / PLP_HOUR) == 12 && back > 11 * PLP_HOUR &&
                      (int)(stamp->seconds / PLP_HOUR) == 1 && stamp->period == PLP_DAY;
    if (stamp->orders != 0 || !(dial || (back > stamp->period / 2.0 && back <= stamp->period))) {
        if (fabs(back) > PLP_HOUR / 2.0) {
            follow_summer_time(clock, stamp, -back);
        }
        return;
    }
    const double turn = dial ? PLP_DAY / 2.0 : stamp->period;
    clock->shift += turn;
    if (turn - back > fmax(slack_intervals * clock->shorter, 60) && !clock->noted_turn) {
        note_at_line(clock, "the time is less than the one before; the clock is taken to have "
                            "started again in between");
        clock->noted_turn = true;
    }
}

plp_code plp_clock_stamp(plp_clock *clock, const plp_timestamp *stamp, plp_error *error) {
    if (clock->ticks == 0) {
        clock->stamped = true;
        clock->first = clock->last = *stamp;
        clock->shift = -stamp->seconds;
        clock->orders = stamp->orders == 1U << PLP_YMD ? stamp->orders : clock->orders;
    }
    if ((stamp->orders == 0) != (clock->first.orders == 0)) {
        return PLP_REFUSE(error, "only some times have a date; write them all alike");
    }
    if (stamp->orders != 0) {
        if (memcmp(stamp->day, clock->last.day, sizeof stamp->day) != 0) {
            PLP_TRY(check_order(clock, stamp, error));
        }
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
    if (!plp_timestamp_scan(text, clock->style, &stamp)) {
        return plp_parse_quantity(text, PLP_TIME, seconds, error);
    }
    if (!(clock->stamped || clock->first.timed) || stamp.zoned != clock->first.zoned) {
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
    if (!isfinite(after) && *seconds + PLP_DAY < clock->now) {
        return PLP_REFUSE(error,
                          "the log has '%.60s' on more than one day; say which, with %s, such as "
                          "'%.4g h' or '%.4g h'",
                          text,
                          clock->first.orders != 0
                              ? "its date in front, or as the time since the first row"
                              : "the time since the first row",
                          *seconds / PLP_HOUR, (*seconds + PLP_DAY) / PLP_HOUR);
    }
    return PLP_SUCCESS;
}

/* Whether the times may count from the start of the log, as those of a stopwatch do. */
static bool is_stopwatch(const plp_timestamp *first) {
    return first->orders == 0 && (first->period != PLP_DAY || first->seconds < 60);
}

/* The least that the dates allow. Without them, the logs start within half a day of each other. */
static double gap_between_starts(const plp_clock *clock, const plp_clock *other, double seconds) {
    double least = clock->first.orders != 0 && other->first.orders != 0
                       ? INFINITY
                       : remainder(seconds, PLP_DAY);
    for (unsigned a = 0; a < PLP_DATE_ORDERS; a++) {
        for (unsigned b = 0; b < PLP_DATE_ORDERS; b++) {
            const double gap =
                seconds + PLP_DAY * (double)(other->first.day[b] - clock->first.day[a]);
            const bool real = (clock->orders & clock->first.orders) >> a &
                              (other->orders & other->first.orders) >> b & 1U;
            least = real && fabs(gap) < fabs(least) ? gap : least;
        }
    }
    return least;
}

plp_code plp_clock_offset(const plp_clock *clock, const plp_clock *other, double *offset,
                          plp_error *error) {
    const plp_timestamp *a = &clock->first;
    const plp_timestamp *b = &other->first;
    *offset = b->seconds - a->seconds;
    if (is_stopwatch(a) && is_stopwatch(b)) {
        plp_notes_add(clock->notes, "The times of %s and %s are taken to count from one moment.",
                      clock->file, other->file);
        return PLP_SUCCESS;
    }
    if (a->period != PLP_DAY || b->period != PLP_DAY) {
        return PLP_REFUSE(error,
                          "%s counts from its own start and %s has clock times, so they cannot be "
                          "joined; give both the same kind of time",
                          a->period != PLP_DAY ? clock->file : other->file,
                          a->period != PLP_DAY ? other->file : clock->file);
    }
    if (a->zoned != b->zoned) {
        *offset += b->zone - a->zone;
        plp_notes_add(clock->notes, "The clock of %s is taken to be that of %s, UTC%+g.",
                      a->zoned ? other->file : clock->file, a->zoned ? clock->file : other->file,
                      (a->zone + b->zone) / PLP_HOUR);
    }
    *offset = gap_between_starts(clock, other, *offset);
    return PLP_SUCCESS;
}
