#include "pulseloop.h"

const char *plp_version(void) { return PLP_VERSION; }
