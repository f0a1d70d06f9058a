/* The readings of a further file, such as a power meter's, at the times of the log's own rows. */
#ifndef PLP_IO_POINTS_LOG_JOIN_H
#define PLP_IO_POINTS_LOG_JOIN_H

#include "io/points/log_file.h"

typedef struct plp_joined_channel {
    double value;      /* at the time last asked for; NaN if it is not known */
    double held;       /* in the last row up to that time */
    double sum, count; /* of the live readings since the time before */
} plp_joined_channel;

/* Start from {.file}, and free `channels`. */
typedef struct plp_log_join {
    plp_log_file *file; /* stands at the first row after the time last asked for */
    plp_joined_channel *channels;
    bool ended;
    double offset;          /* from the file's times to the log's */
    double time, interval;  /* of the row that is held, and the usual one between rows */
    uint64_t asked, missed; /* times, and those at which the file was not running */
} plp_log_join;

/* Sets each channel's value at the time of `clock`. */
plp_code plp_log_join_follow(plp_log_join *join, const plp_clock *clock, plp_error *error);

/* Reads the rest, and notes how much of the log the file lacks. Refuses one that lacks all. */
plp_code plp_log_join_finish(plp_log_join *join, const plp_clock *clock, plp_error *error);

#endif
