/* What the readers accept at most, set well above real use. docs/input.md states these. */
#ifndef PLP_IO_TEXT_INPUT_LIMITS_H
#define PLP_IO_TEXT_INPUT_LIMITS_H

#include <stdint.h>

enum {
    PLP_MAX_LINE_BYTES = 256 * 1024,
    PLP_MAX_CASE_BYTES = 1024 * 1024,
    PLP_MAX_COLUMNS = 1000,
    PLP_MAX_RECORD_LINES = 32, /* of one CSV row whose quoted cells hold line breaks */
    PLP_MAX_TITLE_ROWS = 200,  /* down to the header */
    PLP_MAX_FLUID_BYTES = 64 * 1024 * 1024,
    PLP_MAX_FLUID_ROWS = 100000,
    PLP_MAX_FLUIDS = 256, /* in one case */
    PLP_MAX_PATH_BYTES = 8 * 1024 * 1024,
    PLP_MAX_JOINED_LOGS = 16,
    PLP_MAX_OPTIONS = 1000,
    PLP_MAX_NOTES = 100,
    PLP_MAX_THREADS = 1024
};

#define PLP_MAX_GRID_POINTS UINT64_C(100000000000)

#endif
