#!/usr/bin/env python3
"""Regenerate props/fluids.inc, the built-in saturation tables, from CoolProp and thermo.

To add a fluid, add a row to FLUIDS and run this script.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import CoolProp
import numpy as np
import thermo
from scipy.interpolate import CubicSpline

# In the order of plp_saturation: the quality at which CoolProp is asked, and what for.
COLUMNS = {
    "pressure": (0, "p"),
    "liquid_density": (0, "rhomass"),
    "vapor_density": (1, "rhomass"),
    "latent_heat": (1, "hmass"),
    "liquid_heat_capacity": (0, "cpmass"),
    "liquid_viscosity": (0, "viscosity"),
    "vapor_viscosity": (1, "viscosity"),
    "liquid_conductivity": (0, "conductivity"),
    "surface_tension": (0, "surface_tension"),
    "vapor_heat_capacity": (1, "cpmass"),
    "vapor_conductivity": (1, "conductivity"),
}
# thermo's gas properties are those of the dilute gas, not of the saturated vapor.
THERMO_CLASSES = {
    "liquid_viscosity": thermo.ViscosityLiquid,
    "vapor_viscosity": thermo.ViscosityGas,
    "liquid_conductivity": thermo.ThermalConductivityLiquid,
    "surface_tension": thermo.SurfaceTension,
    "vapor_conductivity": thermo.ThermalConductivityGas,
}
THERMO_METHODS = {"REFPROP_FIT": "thermo's REFPROP fit", "VDI_PPDS": "thermo's VDI Heat Atlas fit"}

# The version of tests/data/kwon_kim_points.csv. Others have other transport models.
COOLPROP_VERSION = "8.0.0"
CANDIDATES = 1025  # temperatures from which the rows are chosen
TOLERANCE = 5e-5  # of a spline through the chosen rows, at every candidate


@cache
def coolprop_state(substance: str) -> Any:
    return CoolProp.AbstractState("HEOS", substance)


def coolprop(substance: str, column: str, temperature: float) -> float:
    state = coolprop_state(substance)
    quality, method = COLUMNS[column]
    state.update(CoolProp.QT_INPUTS, quality, temperature)
    value = float(getattr(state, method)())
    if column == "latent_heat":
        state.update(CoolProp.QT_INPUTS, 0, temperature)
        value -= state.hmass()
    return value


@cache
def thermo_fit(substance: str, column: str, method: str) -> Any:
    cas = coolprop_state(substance).fluid_param_string("CAS")
    return THERMO_CLASSES[column](CASRN=cas, method=method, extrapolation="linear")


@dataclass(frozen=True)
class Fill:
    """What stands in for CoolProp: a function of substance, column and temperature."""

    value: Callable[[str, str, float], float]
    source: str


def fit(method: str = "REFPROP_FIT", remark: str = "") -> Fill:
    """A fit that thermo ships, continued along its tangent where it ends."""

    def value(substance: str, column: str, temperature: float) -> float:
        return float(thermo_fit(substance, column, method).T_dependent_property(temperature))

    return Fill(value, THERMO_METHODS[method] + remark)


DILUTE = fit().value


def dense_like(model: str) -> Fill:
    """The dilute gas, times the effect of density in `model` at the same reduced temperature."""

    def value(substance: str, column: str, temperature: float) -> float:
        state = coolprop_state(model)
        similar = temperature * state.T_critical() / coolprop_state(substance).T_critical()
        saturated = coolprop(model, column, similar)
        state.update(CoolProp.DmolarT_INPUTS, 1e-6, similar)
        effect = saturated / float(getattr(state, COLUMNS[column][1])())
        return DILUTE(substance, column, temperature) * effect

    return Fill(value, f"thermo's REFPROP fit for the dilute gas, scaled for density as in {model}")


def dilute_below(joint: float) -> Fill:
    """CoolProp above `joint`. Below, the dilute gas, with the effect of density in proportion to
    the density. A term that fades within a few kelvin matches the slopes."""

    def value(substance: str, column: str, temperature: float) -> float:
        if temperature >= joint:
            return coolprop(substance, column, temperature)
        excess = coolprop(substance, column, joint) / DILUTE(substance, column, joint) - 1
        per_density = excess / coolprop(substance, "vapor_density", joint)

        def corrected(t: float) -> float:
            density = coolprop(substance, "vapor_density", t)
            return DILUTE(substance, column, t) * (1 + per_density * density)

        step, fading = 0.01, 3.0
        kink = (coolprop(substance, column, joint + step) - corrected(joint + step)) / step
        below = temperature - joint
        return corrected(temperature) + kink * below * math.exp(below / fading)

    return Fill(
        value, f"below {joint:g} K thermo's REFPROP fit for the dilute gas, joined smoothly"
    )


def vapor(fill: Fill) -> dict[str, Fill]:
    return {"vapor_viscosity": fill, "vapor_conductivity": fill}


@dataclass(frozen=True)
class Fluid:
    name: str
    substance: str  # CoolProp's name
    aliases: str
    fills: Mapping[str, Fill] = field(default_factory=dict)
    highest: float = 0.99  # as a share of the critical temperature
    lowest: float = 0.5  # likewise; the triple point if that is higher

    def value(self, column: str, temperature: float) -> float:
        source = self.fills[column].value if column in self.fills else coolprop
        return source(self.substance, column, temperature)

    def limits(self) -> tuple[float, float]:
        """Rounded to 0.01 K, outwards except at the triple point."""
        state = coolprop_state(self.substance)
        triple = math.ceil(100 * state.Ttriple() - 1e-6)
        low = max(triple, math.floor(100 * self.lowest * state.T_critical()))
        return low / 100, math.ceil(100 * self.highest * state.T_critical()) / 100

    def source(self) -> str:
        columns: dict[str, list[str]] = {}
        for column, fill in self.fills.items():
            columns.setdefault(fill.source, []).append(column)
        gaps = [f"{' and '.join(names)}: {source}" for source, names in columns.items()]
        return "; ".join([f"CoolProp {CoolProp.__version__}", *gaps])


def all_transport(conductivity_ends: int) -> dict[str, Fill]:
    """For a fluid of which CoolProp has only the equation of state."""
    return (
        {"liquid_viscosity": fit(), "surface_tension": fit()}
        | {"liquid_conductivity": fit(remark=f", extrapolated above {conductivity_ends} K")}
        | vapor(dense_like("n-Butane"))
    )


FLUIDS = [
    Fluid("water", "Water", "H2O,R718,distilled water,deionized water,DI water", lowest=0),
    Fluid("ethanol", "Ethanol", "EtOH,ethyl alcohol,C2H5OH"),
    Fluid("methanol", "Methanol", "MeOH,methyl alcohol,CH3OH"),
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
        all_transport(396),
        highest=0.95,
    ),
    Fluid("R1234yf", "R1234yf", "HFO-1234yf"),
    Fluid("R1234ze(E)", "R1234ze(E)", "R1234zeE,HFO-1234ze(E)"),
    Fluid("R32", "R32", "HFC-32,difluoromethane", {"vapor_conductivity": dilute_below(235)}),
    Fluid("pentane", "n-Pentane", "n-pentane,R601"),
    Fluid("butane", "n-Butane", "n-butane,R600"),
    Fluid("isobutane", "IsoButane", "i-butane,R600a"),
    Fluid("propane", "n-Propane", "n-propane,R290,C3H8"),
    Fluid("CO2", "CO2", "carbon dioxide,R744,CO₂"),
    Fluid("nitrogen", "Nitrogen", "N2,LN2,R728,liquid nitrogen"),
    Fluid("argon", "Argon", "Ar,LAr,R740"),
    Fluid("hydrogen", "Hydrogen", "H2,R702,normal hydrogen"),
    Fluid("helium", "Helium", "He,LHe,helium-4,He-4,4He,R704"),
    Fluid(
        "FC-72",
        "n-Perfluorohexane",
        "perfluorohexane,n-perfluorohexane,C6F14,Fluorinert FC-72",
        all_transport(403),
        highest=0.95,
    ),
    Fluid("Novec-649", "Novec649", "Novec 1230,FK-5-1-12", all_transport(398), highest=0.95),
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
        state = coolprop_state(fluid.substance)
        entries.append(
            f'    {{{{"{fluid.name}", PLP_COUNT(rows_{index}), rows_{index}, '
            f"{state.p_critical():.7g}, {state.molar_mass():.7g}}}, {state.T_critical():.7g},\n"
            f'     "{fluid.aliases}",\n     "{fluid.source()}"}},'
        )
    lines += ["\nstatic const plp_builtin_fluid fluids[] = {", *entries, "};\n"]
    path = Path(__file__).resolve().parents[1] / "props" / "fluids.inc"
    path.write_text("\n".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
