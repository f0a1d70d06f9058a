#include "models/correlations.h"

static const char *const names[] = {"kammuang-lue", "ferreira-tibirica",  "rittidech",
                                    "katpradit",    "sakulchangsatjatai", "hemathurin",
                                    "haque"};

const char *plp_correlation_name(int index) {
    return index >= 0 && index < (int)PLP_COUNT(names) ? names[index] : NULL;
}
