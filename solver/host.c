#include "solver/host.h"

void plp_host_spread(const plp_host *host, size_t count, plp_subtask subtask, void *argument) {
    if (host != NULL) {
        host->spread(host->context, count, subtask, argument);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        subtask(argument, i);
    }
}

static bool proceed_with_part(void *context, double share) {
    const plp_part_host *part = context;
    return part->whole->proceed(part->whole->context, share * part->share);
}

static void spread_part(void *context, size_t count, plp_subtask subtask, void *argument) {
    const plp_part_host *part = context;
    plp_host_spread(part->whole, count, subtask, argument);
}

const plp_host *plp_host_part(const plp_host *whole, double share, plp_part_host *part) {
    *part = (plp_part_host){{part, proceed_with_part, spread_part}, whole, share};
    return whole != NULL ? &part->host : NULL;
}
