/* The parts of a solved design's table that show it in place and in time. */
#ifndef PLP_JOBS_SOLVE_PARTS_H
#define PLP_JOBS_SOLVE_PARTS_H

#include "jobs/solve/replay.h"
#include "models/profile.h"
#include "solver/runs/recording.h"

/* "profile", of a steady model. */
void plp_add_stations(plp_table *table, const plp_station stations[PLP_STATIONS]);

/* "path": one row a stretch of the channel's centre line. */
void plp_add_path(plp_table *table, const plp_design *design);

/* Those of "profile", "history", "cells", "frames", "slugs", "plate", "plate_frames" and "patches"
 * that the recording has. docs/c-library.md lists their columns. */
void plp_add_recording(plp_table *table, const plp_recording *recording, const plp_replay *replay);

#endif
