#include "io/table/dxf/serpentine.h"

plp_centre_line plp_serpentine(int turns, double leg_length, double pitch) {
    const double end = 0.5 * (leg_length - pitch);
    plp_centre_line line = {0};
    PLP_ARRAY_ADD(&line, (plp_drawn_corner){end, 0, 0});
    for (int turn = 0; turn < turns; turn++) {
        /* A bore changes in the middle of a bend. Inner bends leave room for the closing channel.
         */
        const double y = (2 * turn + 1 - turns) * pitch;
        const double from = turn == 0 ? end : end - pitch;
        const double to = turn == turns - 1 ? end : end - pitch;
        if (turn > 0) {
            PLP_ARRAY_ADD(&line, (plp_drawn_corner){from, y - pitch, 0});
        }
        PLP_ARRAY_ADD(&line, (plp_drawn_corner){from, y - 0.5 * pitch, 0});
        PLP_ARRAY_ADD(&line, (plp_drawn_corner){-end, y - 0.5 * pitch, 0});
        PLP_ARRAY_ADD(&line, (plp_drawn_corner){-end, y, 1});
        PLP_ARRAY_ADD(&line, (plp_drawn_corner){-end, y + 0.5 * pitch, 1});
        PLP_ARRAY_ADD(&line, (plp_drawn_corner){to, y + 0.5 * pitch, 1});
    }
    return line;
}
