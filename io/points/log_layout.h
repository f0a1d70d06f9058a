/* Which columns of a log hold its time, and which its readings. */
#ifndef PLP_IO_POINTS_LOG_LAYOUT_H
#define PLP_IO_POINTS_LOG_LAYOUT_H

#include "io/points/log.h"
#include "io/points/renames.h"

#define PLP_NO_COLUMN SIZE_MAX

typedef struct plp_log_channel {
    const char *heading;
    size_t source; /* PLP_NO_COLUMN for the product of voltage and current */
    plp_notation notation;
} plp_log_channel;

typedef struct plp_log_text {
    const plp_key *key;
    size_t source;
} plp_log_text;

typedef struct plp_log_layout {
    size_t date, time, milliseconds; /* columns; PLP_NO_COLUMN for the two that may be absent */
    plp_sheet_column time_column;
    plp_log_quantity *quantities;
    plp_text *names; /* of the quantities */
    size_t quantity_count;
    plp_log_channel *channels;
    size_t channel_count;
    plp_log_text *texts;
    size_t text_count;
} plp_log_layout;

/* `notation` is the file's. Free the layout even after a failure. */
plp_code plp_log_layout_make(plp_case *study, const char *file, const plp_renames *renames,
                             plp_notation notation, plp_log_layout *layout, plp_error *error);
void plp_log_layout_free(plp_log_layout *layout);

/* As plp_log_find. */
int plp_log_layout_find(const plp_log_layout *layout, const char *name);

#endif
