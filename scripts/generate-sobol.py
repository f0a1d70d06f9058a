#!/usr/bin/env python3
"""Print jobs/sobol_directions.h from the Joe and Kuo direction numbers that SciPy ships."""

from importlib import resources

import numpy as np

DIMENSIONS = 160
HEADER = """\
/* Made by scripts/generate-sobol.py; do not edit. Direction numbers of S. Joe and F. Y. Kuo,
 * "Constructing Sobol sequences with better two-dimensional projections" (2008), as SciPy ships
 * them (BSD licence). A row is a primitive polynomial, then its initial numbers. */
#ifndef PLP_JOBS_SOBOL_DIRECTIONS_H
#define PLP_JOBS_SOBOL_DIRECTIONS_H

#include <stdint.h>

/* clang-format off */"""


def main() -> None:
    source = resources.files("scipy.stats") / "_sobol_direction_numbers.npz"
    with source.open("rb") as stream, np.load(stream) as numbers:
        polynomials = numbers["poly"][:DIMENSIONS].tolist()
        initial = numbers["vinit"][:DIMENSIONS].tolist()
    rows = [[p, *filter(None, row)] for p, row in zip(polynomials, initial, strict=True)]
    print(HEADER)
    print(f"static const uint16_t sobol_directions[{DIMENSIONS}][{max(map(len, rows))}] = {{")
    for row in rows:
        print(f"    {{{', '.join(map(str, row))}}},")
    print("};\n/* clang-format on */\n\n#endif")


if __name__ == "__main__":
    main()
