#!/usr/bin/env python3
"""Compare the program's liquid properties with a second source, and print two tables; the second
is in docs/fluids.md. After a build: PYTHONPATH=build/python scripts/compare-fluids.py
"""

import runpy
from pathlib import Path
from typing import Any

import pulseloop
from pulseloop._sources import Source

SHARES = (0.1, 0.4, 0.7)  # of the range that both sources cover
PROPERTIES = {
    "pressure": "Pressure",
    "liquid_density": "Density",
    "latent_heat": "Latent heat",
    "liquid_heat_capacity": "Heat capacity",
    "liquid_viscosity": "Viscosity",
    "liquid_conductivity": "Conductivity",
    "surface_tension": "Surface tension",
}
# thermo's methods, the most independent first, with their marks in the table. REFPROP often has
# the same equations as CoolProp.
METHODS = {
    "VDI_PPDS": "V",
    "DIPPR_PERRY_8E": "P",
    "ZABRANSKY_QUASIPOLYNOMIAL_C": "Z",
    "ZABRANSKY_SPLINE_SAT": "Z",
    "SOMAYAJULU2": "S",
    "JASPER": "J",
    "REFPROP_FIT": "R",
    "HEOS_FIT": "R",
}


def second_source(fluid: Any, column: str) -> tuple[Source, str, list[float]]:
    """The first that is not the program's own and holds for a third of the fluid's range; else an
    estimate. With it come its mark and the temperatures at which to compare."""
    low, high = fluid.limits()
    limits = fluid.known.methods(column)
    estimate = fluid.known.estimate(column)
    for method, mark in (METHODS | {estimate: "E"}).items():
        first, last = limits.get(method, (0, 0))
        if method == "LETSOU_STIEL":  # made for hot liquids only
            first = 0.76 * fluid.known.critical_temperature
        first, last = max(first, low), min(last, high)
        if method == estimate or last - first > (high - low) / 3:
            source = fluid.known.thermo(column, method)
            if source.text not in fluid.sources[column].text:
                return source, mark, [first + share * (last - first) for share in SHARES]
    raise ValueError(f"{fluid.name} has no second source of {column}")


def table_rows(fluid: Any) -> list[str]:
    """The fluid's row of the first table, then its rows of the second: differences over 10 %."""
    cells, details = [f"`{fluid.name}`"], []
    for column, title in PROPERTIES.items():
        source, mark, temperatures = second_source(fluid, column)
        ours = pulseloop.fluid_properties(fluid.name, temperatures)[column]
        found = {
            t: 100 * (a / source.value(t) - 1) for a, t in zip(ours, temperatures, strict=True)
        }
        worst = max(found.values(), key=abs)
        cell = f"{round(worst):+d} {mark}".replace("+0", "0")
        cells.append(f"**{cell}**" if abs(worst) > 10 else cell)
        if abs(worst) > 10 and mark != "E":
            each = ", ".join(f"{round(value):+d} at {t:.0f} K" for t, value in found.items())
            details.append([cells[0], title, each.replace("+0", "0")])
    return [f"| {' | '.join(row)} |" for row in [cells, *details]]


def main() -> None:
    fluids = runpy.run_path(str(Path(__file__).with_name("generate-fluids.py")))["FLUIDS"]
    found = [table_rows(fluid) for fluid in fluids]
    print(f"| Fluid | {' | '.join(PROPERTIES.values())} |\n|{'---|' * (1 + len(PROPERTIES))}")
    print(*(rows[0] for rows in found), sep="\n")
    print("\n| Fluid | Property | Difference, % |\n|---|---|---|")
    print(*(row for rows in found for row in rows[1:]), sep="\n")


if __name__ == "__main__":
    main()
