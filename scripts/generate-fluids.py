#!/usr/bin/env python3
"""Regenerate props/fluids.inc, the built-in saturation tables, from CoolProp and thermo.

To add a fluid, add a row to FLUIDS and run: PYTHONPATH=build/python scripts/generate-fluids.py
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path

import CoolProp
import numpy as np
import thermo
from scipy.interpolate import CubicSpline

from pulseloop._sources import COLUMNS, Source, Substance, clapeyron

# The version of tests/data/kwon_kim_points.csv. Others have other transport models.
COOLPROP_VERSION = "8.0.0"
CANDIDATES = 1025  # temperatures from which the rows are chosen
TOLERANCE = 5e-5  # of a spline through the chosen rows, at every candidate


substance_named = cache(Substance)

# What stands in for CoolProp, for one column of a fluid.
Fill = Callable[["Fluid", str], Source]


def fit(method: str = "REFPROP_FIT") -> Fill:
    """A fit that thermo ships, continued along its tangent where it ends."""
    return lambda fluid, column: fluid.known.thermo(column, method, fluid.limits()[1])


def dense_like(model: str, method: str = "REFPROP_FIT") -> Fill:
    def fill(fluid: Fluid, column: str) -> Source:
        return fluid.known.as_dense_as(substance_named(model), column, fit(method)(fluid, column))

    return fill


def dilute_below(joint: float) -> Fill:
    """CoolProp above `joint`. Below, the dilute gas, with the effect of density in proportion to
    the density. A term that fades within a few kelvin matches the slopes."""

    def fill(fluid: Fluid, column: str) -> Source:
        saturated = fluid.known.coolprop(column).value
        density = fluid.known.coolprop("vapor_density").value
        dilute = fit()(fluid, column)
        per_density = (saturated(joint) / dilute.value(joint) - 1) / density(joint)

        def corrected(t: float) -> float:
            return dilute.value(t) * (1 + per_density * density(t))

        step, fading = 0.01, 3.0
        kink = (saturated(joint + step) - corrected(joint + step)) / step

        def value(t: float) -> float:
            if t >= joint:
                return saturated(t)
            return corrected(t) + kink * (t - joint) * math.exp((t - joint) / fading)

        text = f"{dilute.text} for the dilute gas below {joint:g} K, joined to CoolProp above"
        return Source(value, text, estimated=True)

    return fill


def by_clapeyron(fluid: "Fluid", _column: str) -> Source:
    return clapeyron({c: fluid.source_of(c) for c in ("pressure", "latent_heat", "liquid_density")})


def vapor(fill: Fill) -> dict[str, Fill]:
    return {"vapor_viscosity": fill, "vapor_conductivity": fill}


@dataclass(frozen=True)
class Fluid:
    name: str
    substance: str  # CoolProp's name, or else the CAS number
    aliases: str
    fills: Mapping[str, Fill] = field(default_factory=dict)
    highest: float = 0.99  # as a share of the critical temperature
    lowest: float = 0.5  # likewise; the triple point if that is higher

    @property
    def known(self) -> Substance:
        return substance_named(self.substance)

    def source_of(self, column: str) -> Source:
        fill = self.fills.get(column)
        return fill(self, column) if fill else self.known.coolprop(column)

    @cached_property
    def sources(self) -> dict[str, Source]:
        return {column: self.source_of(column) for column in COLUMNS}

    def value(self, column: str, temperature: float) -> float:
        return self.sources[column].value(temperature)

    def limits(self) -> tuple[float, float]:
        """Rounded to 0.01 K, outwards except at the triple point."""
        critical = self.known.critical_temperature
        triple = math.ceil(100 * self.known.triple_temperature - 1e-6)
        low = max(triple, math.floor(100 * self.lowest * critical))
        return low / 100, math.ceil(100 * self.highest * critical) / 100

    def gaps(self) -> dict[str, list[str]]:
        """The columns that do not come from CoolProp, by their source."""
        columns: dict[str, list[str]] = {}
        for column in COLUMNS:
            if column in self.fills:
                columns.setdefault(str(self.sources[column]), []).append(column)
        return columns

    def source(self) -> str:
        gaps = [f"{' and '.join(names)}: {source}" for source, names in self.gaps().items()]
        rest = [f"CoolProp {CoolProp.__version__}"] if self.known.state else []
        return "; ".join([*rest, *gaps])


def liquid(fill: Fill) -> dict[str, Fill]:
    return dict.fromkeys(["liquid_viscosity", "liquid_conductivity", "surface_tension"], fill)


def equation_of_state(method: str) -> dict[str, Fill]:
    """For a fluid that CoolProp lacks. The heat capacities are left to the caller."""
    fitted = dict.fromkeys(["pressure", "liquid_density", "latent_heat"], fit(method))
    return fitted | {"vapor_density": by_clapeyron}


# For a fluid of which CoolProp has only the equation of state.
TRANSPORT = liquid(fit()) | vapor(dense_like("n-Butane"))

FLUIDS = [
    Fluid("water", "Water", "H2O,R718,distilled water,deionized water,DI water", lowest=0),
    Fluid("ethanol", "Ethanol", "EtOH,ethyl alcohol,C2H5OH"),
    Fluid("methanol", "Methanol", "MeOH,methyl alcohol,CH3OH"),
    Fluid(
        "isopropanol",
        "67-63-0",
        "IPA,2-propanol,propan-2-ol,isopropyl alcohol",
        equation_of_state("VDI_PPDS")
        | liquid(fit("VDI_PPDS"))
        | vapor(dense_like("Ethanol", "VDI_PPDS"))
        | {"liquid_heat_capacity": fit("ZABRANSKY_QUASIPOLYNOMIAL_C")}
        | {"vapor_heat_capacity": dense_like("Ethanol", "TRCIG")},
        highest=0.9,
    ),
    Fluid(
        "acetone",
        "Acetone",
        "propanone,2-propanone",
        {"liquid_viscosity": fit(), "liquid_conductivity": fit("VDI_PPDS")}
        | vapor(dense_like("n-Butane")),
        highest=0.95,
    ),
    Fluid("ammonia", "Ammonia", "NH3,R717"),
    Fluid("R123", "R123", "HCFC-123"),
    Fluid("R134a", "R134a", "HFC-134a"),
    Fluid("R141b", "R141b", "HCFC-141b", vapor(dilute_below(368))),
    Fluid("R245fa", "R245fa", "HFC-245fa"),
    Fluid(
        "R1233zd(E)",
        "R1233zd(E)",
        "R1233zdE,HCFO-1233zd(E),HFO-1233zd(E)",
        TRANSPORT,
        highest=0.95,
    ),
    Fluid("R1234yf", "R1234yf", "HFO-1234yf"),
    Fluid("R1234ze(E)", "R1234ze(E)", "R1234zeE,HFO-1234ze(E)"),
    Fluid(
        "R1336mzz(Z)", "R1336mzz(Z)", "R1336mzzZ,HFO-1336mzz(Z),Opteon MZ", TRANSPORT, highest=0.95
    ),
    Fluid("R32", "R32", "HFC-32,difluoromethane", {"vapor_conductivity": dilute_below(235)}),
    Fluid("pentane", "n-Pentane", "n-pentane,R601", {"liquid_viscosity": fit()}),
    Fluid("butane", "n-Butane", "n-butane,R600"),
    Fluid("isobutane", "IsoButane", "i-butane,R600a"),
    Fluid("propane", "n-Propane", "n-propane,R290,C3H8"),
    Fluid("CO2", "CO2", "carbon dioxide,R744,CO₂"),
    Fluid("methane", "Methane", "CH4,LCH4,R50"),
    Fluid("nitrogen", "Nitrogen", "N2,LN2,R728,liquid nitrogen"),
    Fluid("argon", "Argon", "Ar,LAr,R740"),
    Fluid(
        "neon",
        "Neon",
        "Ne,LNe,R720",
        {"liquid_viscosity": fit("DIPPR_PERRY_8E"), "liquid_conductivity": fit("DIPPR_PERRY_8E")}
        | vapor(dense_like("Argon")),
        highest=0.95,
        lowest=0.566,
    ),
    Fluid("hydrogen", "Hydrogen", "H2,R702,normal hydrogen"),
    Fluid("helium", "Helium", "He,LHe,helium-4,He-4,4He,R704"),
    Fluid(
        "FC-72",
        "n-Perfluorohexane",
        "perfluorohexane,n-perfluorohexane,C6F14,Fluorinert FC-72",
        TRANSPORT,
        highest=0.95,
    ),
    Fluid("Novec-649", "Novec649", "Novec 1230,FK-5-1-12", TRANSPORT, highest=0.95),
    Fluid(
        "HFE-7000",
        "375-03-1",
        "Novec 7000,RE347mcc,HFE-347mcc",
        equation_of_state("HEOS_FIT")
        | TRANSPORT
        | {"liquid_heat_capacity": fit("HEOS_FIT")}
        | {"vapor_heat_capacity": dense_like("n-Butane", "HEOS_FIT")},
        highest=0.899,
    ),
]


def tabulate(fluid: Fluid) -> list[list[float]]:
    """Starts from a few rows, and adds the worst-fitted candidate until all are fitted."""
    temperatures = np.round(np.linspace(*fluid.limits(), CANDIDATES), 4)
    values = np.array([[fluid.value(column, t) for column in COLUMNS] for t in temperatures])
    exponential = np.isin(list(COLUMNS), ["pressure", "vapor_density", "liquid_viscosity"])
    chosen = list(range(0, CANDIDATES, CANDIDATES // 16))
    while True:
        fitted = CubicSpline(temperatures[chosen], values[chosen])(temperatures)
        curve = CubicSpline(-1 / temperatures[chosen], np.log(values[chosen]))
        fitted[:, exponential] = np.exp(curve(-1 / temperatures))[:, exponential]
        error = np.abs(fitted / values - 1).max(axis=1)
        if not (np.isfinite(error).all() and values.min() > 0):
            raise ValueError(f"{fluid.name} has a gap: give it a Fill or a narrower range")
        if error.max() < TOLERANCE:
            return [[temperatures[i], *values[i]] for i in chosen]
        chosen = sorted([*chosen, int(error.argmax())])


def main() -> None:
    if CoolProp.__version__ != COOLPROP_VERSION:
        raise SystemExit(
            f"the tables need another CoolProp: pip install CoolProp=={COOLPROP_VERSION}"
        )
    lines = [
        f"/* Written by scripts/generate-fluids.py from CoolProp {CoolProp.__version__} and "
        f"thermo {thermo.__version__}. Do not edit. */"
    ]
    entries = []
    for index, fluid in enumerate(FLUIDS):
        lines.append(f"\n/* {fluid.name} */")
        lines.append(f"static const double rows_{index}[][1 + PLP_FLUID_COLUMNS] = {{")
        lines += ["{" + ",".join(f"{value:.7g}" for value in row) + "}," for row in tabulate(fluid)]
        lines.append("};")
        known = fluid.known
        entries.append(
            f'    {{{{"{fluid.name}", PLP_COUNT(rows_{index}), rows_{index}, '
            f"{known.critical_pressure:.7g}, {known.molar_mass:.7g}}}, "
            f"{known.critical_temperature:.7g},\n"
            f'     "{fluid.aliases}",\n     "{fluid.source()}"}},'
        )
    lines += ["\nstatic const plp_builtin_fluid fluids[] = {", *entries, "};\n"]
    path = Path(__file__).resolve().parents[1] / "props" / "fluids.inc"
    path.write_text("\n".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
