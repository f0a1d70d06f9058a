#!/usr/bin/env python3
"""Regenerate props/walls.inc, the conductivity of the wall materials. Needs thermo.

To add a wall, add a row to WALLS and run this script. The NIST coefficients are those of its
cryogenic material properties database, as the packages spacemat 0.3.0 (steel) and cryoheatflow
1.1.0 (all four) reproduce them.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import thermo
from scipy.interpolate import PchipInterpolator

Curve = Callable[[float], float]

ROWS = 32
LEVELLING = 0.2  # the share of an end temperature over which the curve turns constant


def nist(coefficients: str) -> Curve:
    """log10 k is a polynomial in log10 T."""
    falling = [float(number) for number in reversed(coefficients.split())]
    return lambda temperature: float(10 ** np.polyval(falling, math.log10(temperature)))


def nist_copper(temperature: float) -> float:
    """log10 k is a ratio of polynomials in the square root of T."""
    root = math.sqrt(temperature)
    above = np.polyval([0.003723, -0.051276, 0.26426, -0.6018, 1.8743], root)
    below = np.polyval([0.0014871, -0.0219, 0.13294, -0.41538, 1], root)
    return float(10 ** (above / below))


@dataclass(frozen=True)
class Wall:
    name: str
    aliases: str
    source: str
    conductivity: Curve | float
    limits: tuple[float, float] = (4, 300)


WALLS = [
    Wall("copper", "Cu", "NIST fit for OFHC copper of RRR 50", nist_copper),
    Wall(
        "aluminium",
        "aluminum,Al",
        "NIST fit for aluminium 1100",
        nist("23.39172 -148.5733 422.1917 -653.6664 607.0402 -346.152 118.4276 -22.2781 1.770187"),
    ),
    Wall(
        "stainless-steel",
        "stainless,SS,SS304,SS304L,SS316,SS316L",
        "NIST fit for 304L and 316",
        nist("-1.4087 1.3982 0.2543 -0.626 0.2334 0.4256 -0.4658 0.165 -0.0199"),
    ),
    Wall("pyrex", "glass,borosilicate,borosilicate glass", "nominal value", 1.1),
    Wall(
        "silicon",
        "Si",
        "Ho (1972), pure crystal, as thermo tabulates it",
        thermo.ThermalConductivitySolid(CASRN="7440-21-3", method="Ho (1972)"),
        (4, 700),
    ),
    Wall("titanium", "Ti", "mendeleev 1.3.0, pure metal", 21.9),
    Wall(
        "polyamide",
        "nylon,PA",
        "NIST fit for nylon",
        nist("-2.6135 2.3239 -4.7586 7.1602 -4.9155 1.6324 -0.2507 0.0131"),
    ),
]


def tabulate(wall: Wall) -> list[tuple[float, float, float]]:
    """Rows of temperature, conductivity and slope. The first and last have no slope."""
    if not callable(wall.conductivity):
        return [(300, wall.conductivity, 0)]
    temperatures = np.round(np.geomspace(*wall.limits, ROWS), 2)
    values = [wall.conductivity(t) for t in temperatures]
    slopes = PchipInterpolator(temperatures, values)(temperatures, 1)
    rows = list(zip(temperatures, values, slopes, strict=True))

    def level(row: tuple[float, float, float], share: float) -> tuple[float, float, float]:
        temperature, value, slope = row
        return temperature * (1 + share), value + slope * temperature * share / 2, 0

    return [level(rows[0], -LEVELLING), *rows, level(rows[-1], LEVELLING)]


def main() -> None:
    lines = ["/* Written by scripts/generate-walls.py. Do not edit. */"]
    entries = []
    for index, wall in enumerate(WALLS):
        rows = tabulate(wall)
        lines += [f"\n/* {wall.name} */", f"static const wall_row wall_{index}[] = {{"]
        lines += ["{" + ",".join(f"{value:.6g}" for value in row) + "}," for row in rows]
        lines.append("};")
        low, high = wall.limits
        span = f"{low:g} to {high:g} K" if len(rows) > 1 else "constant, for room temperature"
        entries.append(
            f'    {{"{wall.name}", "{wall.aliases}", "{wall.source}; {span}",\n'
            f"     PLP_COUNT(wall_{index}), wall_{index}}},"
        )
    lines += ["\nstatic const plp_wall walls[] = {", *entries, "};\n"]
    path = Path(__file__).resolve().parents[1] / "props" / "walls.inc"
    path.write_text("\n".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
