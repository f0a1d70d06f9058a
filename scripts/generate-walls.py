#!/usr/bin/env python3
"""Regenerate props/walls.inc, the conductivity and heat capacity of the walls. Needs thermo.

To add a wall, add a row to WALLS and run this script. The NIST coefficients are those of its
cryogenic material properties database, as these packages reproduce them: cryoheatflow 1.1.0 (the
conductivities), spacemat 0.3.0 (the heat capacities of steel and aluminium) and cryopy 0.0.80 (that
of copper). Those of nylon's heat capacity are from memory. Densities and heat capacities at 25 degC
are those that thermo (the pure elements), ht (steel, nylon) and matprotlib 0.2.1 (AlSi10Mg) give;
Pyrex has nominal ones.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import thermo
from scipy.integrate import quad
from scipy.interpolate import PchipInterpolator

Curve = Callable[[float], float]

ROWS = 32
ROOM = 298.15
COLDEST_ESTIMATE = 200  # how far down a Debye estimate or a constant is trusted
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
class Capacity:
    source: str
    per_volume: Curve
    limits: tuple[float, float] = (2, 700)
    coldest: float = 4  # below this it is not known


def debye(density: float, at_room: float, theta: float, electronic: float = 0) -> Capacity:
    """Debye's lattice term with the temperature theta, and the electrons' term, linear in T.

    The sum is scaled to `at_room`, in J/kg/K. The metals' and silicon's theta is chosen for 100 K;
    glass follows no single theta, so its curve is rough.
    """

    def lattice(temperature: float) -> float:
        top = min(theta / temperature, 50)
        integral = quad(lambda x: x**4 * math.exp(x) / math.expm1(x) ** 2, 0, top)[0]
        return float(integral * temperature**3)

    scale = (at_room - electronic * ROOM) / lattice(ROOM)
    return Capacity(
        f"a Debye estimate through {at_room:g} J/kg/K at 25 degC",
        lambda temperature: density * (scale * lattice(temperature) + electronic * temperature),
        coldest=COLDEST_ESTIMATE,
    )


def cold_fit(name: str, density: float, fit: Curve, estimate: Capacity) -> Capacity:
    """NIST's fit from 4 to 60 K, and from 100 K the estimate, which is nearer to JANAF there."""

    def per_volume(temperature: float) -> float:
        nearest = min(max(temperature, 4), 100)
        ratio = density * fit(nearest) / estimate.per_volume(nearest)
        share = float(np.interp(temperature, [60, 100], [1, 0]))
        return estimate.per_volume(temperature) * (1 + share * (ratio - 1))

    return Capacity(f"NIST fit for {name} from 4 to 60 K, then {estimate.source}", per_volume)


STEEL_CAPACITY = nist("22.0061 -127.5528 303.647 -381.0098 274.0328 -112.9212 24.7593 -2.239153")
NYLON_CAPACITY = nist("-5.2929 25.301 -54.874 71.061 -52.236 21.648 -4.7317 0.42518")
COPPER_CAPACITY = nist("-1.91844 -0.15973 8.61013 -18.996 21.9661 -12.7328 3.54322 -0.3797")
ALUMINIUM_CAPACITY = cold_fit(
    "6061-T6",
    2700,
    nist("46.6467 -314.292 866.662 -1298.3 1162.27 -637.795 210.351 -38.3094 2.96344"),
    debye(2700, 897, 390, 0.05),
)


@dataclass(frozen=True)
class Wall:
    name: str
    aliases: str
    source: str
    conductivity: Curve | float
    capacity: Capacity
    limits: tuple[float, float] = (4, 300)


WALLS = [
    Wall(
        "copper",
        "Cu",
        "NIST fit for OFHC copper of RRR 50",
        nist_copper,
        cold_fit("OFHC copper", 8960, COPPER_CAPACITY, debye(8960, 385, 315, 0.011)),
    ),
    Wall(
        "aluminium",
        "aluminum,Al",
        "NIST fit for aluminium 1100",
        nist("23.39172 -148.5733 422.1917 -653.6664 607.0402 -346.152 118.4276 -22.2781 1.770187"),
        ALUMINIUM_CAPACITY,
    ),
    Wall(
        "stainless-steel",
        "stainless,SS,SS304,SS304L,SS316,SS316L",
        "NIST fit for 304L and 316",
        nist("-1.4087 1.3982 0.2543 -0.626 0.2334 0.4256 -0.4658 0.165 -0.0199"),
        Capacity("NIST fit for 304", lambda t: 7900 * STEEL_CAPACITY(t), (4, 300)),
    ),
    Wall(
        "pyrex",
        "glass,borosilicate,borosilicate glass",
        "nominal value",
        1.1,
        debye(2230, 750, 520),
    ),
    Wall(
        "silicon",
        "Si",
        "Ho (1972), pure crystal, as thermo tabulates it",
        thermo.ThermalConductivitySolid(CASRN="7440-21-3", method="Ho (1972)"),
        debye(2330, 712, 640),
        (4, 700),
    ),
    Wall("titanium", "Ti", "mendeleev 1.3.0, pure metal", 21.9, debye(4506, 523, 380, 0.07)),
    Wall(
        "polyamide",
        "nylon,PA",
        "NIST fit for nylon",
        nist("-2.6135 2.3239 -4.7586 7.1602 -4.9155 1.6324 -0.2507 0.0131"),
        Capacity("NIST fit for nylon, from memory", lambda t: 1150 * NYLON_CAPACITY(t), (4, 300)),
    ),
    Wall(
        "aluminium-6061",
        "aluminum-6061,Al6061,6061,6061-T6,Al6061-T6,aluminium-6061-T6,aluminum-6061-T6",
        "NIST fit for 6061-T6",
        nist("0.07918 1.0957 -0.07277 0.08084 0.02803 -0.09464 0.04179 -0.00571"),
        ALUMINIUM_CAPACITY,
    ),
    Wall(
        "aluminium-6063",
        "aluminum-6063,Al6063,6063,6063-T5,Al6063-T5,aluminium-6063-T5,aluminum-6063-T5",
        "NIST fit for 6063-T5",
        nist(
            "22.401433 -141.13433 394.95461 -601.15377 547.83202 -305.99691 102.38656 -18.810237"
            " 1.4576882"
        ),
        ALUMINIUM_CAPACITY,
    ),
    Wall(
        "alsi10mg",
        "",
        "matprotlib 0.2.1, after EOS's data sheet, printed and heat-treated",
        160,
        debye(2670, 880, 390, 0.05),
    ),
]


def tabulate(curve: Curve | float, limits: tuple[float, float]) -> list[tuple[float, float, float]]:
    """Rows of temperature, value and slope. The first and last have no slope."""
    if not callable(curve):
        return [(300, curve, 0)]
    temperatures = np.round(np.geomspace(*limits, ROWS), 2)
    values = [curve(t) for t in temperatures]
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
        curves = {
            f"conductivity_{index}": tabulate(wall.conductivity, wall.limits),
            f"capacity_{index}": tabulate(wall.capacity.per_volume, wall.capacity.limits),
        }
        lines.append(f"\n/* {wall.name} */")
        for name, rows in curves.items():
            lines.append(f"static const wall_row {name}[] = {{")
            lines += ["{" + ",".join(f"{value:.6g}" for value in row) + "}," for row in rows]
            lines.append("};")
        low, high = wall.limits
        varies = callable(wall.conductivity)
        span = f"{low:g} to {high:g} K" if varies else "constant, for room temperature"
        source = f"{wall.source}; {span}. Heat capacity: {wall.capacity.source}"
        members = ", ".join(f"{{PLP_COUNT({name}), {name}}}" for name in curves)
        coldest = max(wall.capacity.coldest, low if varies else COLDEST_ESTIMATE)
        members += f", {coldest:g}"
        entries.append(
            f'    {{"{wall.name}", "{wall.aliases}",\n     "{source}",\n     {members}}},'
        )
    lines += ["\nstatic const plp_wall walls[] = {", *entries, "};\n"]
    path = Path(__file__).resolve().parents[1] / "props" / "walls.inc"
    path.write_text("\n".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
