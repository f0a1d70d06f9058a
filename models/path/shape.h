/* The path of a design: its file's, or the serpentine that its keys describe. */
#ifndef PLP_MODELS_PATH_SHAPE_H
#define PLP_MODELS_PATH_SHAPE_H

#include "models/design.h"
#include "models/path/path.h"

/* The sums alone, without stretches. It allocates nothing. */
plp_path plp_design_outline(const plp_design *design);

/* The whole path; the caller frees its stretches. Without memory they are NULL. */
plp_path plp_design_path(const plp_design *design);

/* The length of channel that has each bore. */
void plp_design_bore_lengths(const plp_design *design, double lengths[2]);

/* Between the middles of neighbouring legs. A tube without `pitch` gets one that looks right. */
double plp_design_pitch(const plp_design *design);

/* The name of the first key that makes the channel more than a straight, looped serpentine with
 * one heater and one cooler; or NULL. Valves made by check_valves do not count. */
const char *plp_design_shaping_key(const plp_design *design);

#endif
