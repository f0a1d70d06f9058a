#!/usr/bin/env python3
"""Regenerate props/fluids.inc, the built-in saturation tables. Needs CoolProp and thermo."""

import math
from dataclasses import dataclass
from pathlib import Path

import CoolProp
import numpy as np

ROWS = 64
HIGHEST_REDUCED_TEMPERATURE = 0.99


@dataclass(frozen=True)
class Fluid:
    name: str
    coolprop: str
    aliases: str


FLUIDS = [
    Fluid("water", "Water", "H2O,R718"),
    Fluid("ethanol", "Ethanol", "EtOH,ethyl alcohol,C2H5OH"),
    Fluid("methanol", "Methanol", "MeOH,methyl alcohol,CH3OH"),
    Fluid("ammonia", "Ammonia", "NH3,R717"),
    Fluid("R123", "R123", "HCFC-123"),
    Fluid("R134a", "R134a", "HFC-134a"),
    Fluid("R245fa", "R245fa", "HFC-245fa"),
    Fluid("R1234yf", "R1234yf", "HFO-1234yf"),
    Fluid("R1234ze(E)", "R1234ze(E)", "R1234zeE,HFO-1234ze(E)"),
    Fluid("pentane", "n-Pentane", "n-pentane,R601"),
    Fluid("butane", "n-Butane", "n-butane,R600"),
    Fluid("isobutane", "IsoButane", "i-butane,R600a"),
    Fluid("propane", "n-Propane", "n-propane,R290,C3H8"),
    Fluid("CO2", "CO2", "carbon dioxide,R744"),
    Fluid("nitrogen", "Nitrogen", "N2,LN2,R728"),
    Fluid("argon", "Argon", "Ar,R740"),
    Fluid("hydrogen", "Hydrogen", "H2,LH2,R702"),
    Fluid("helium", "Helium", "He,LHe,helium-4,He4,R704"),
]


def main() -> None:
    out, entries = ["/* Written by scripts/generate-fluids.py. */"], []
    for index, fluid in enumerate(FLUIDS):
        s = CoolProp.AbstractState("HEOS", fluid.coolprop)
        tc = s.T_critical()
        low = s.Ttriple() if fluid.name == "water" else max(s.Ttriple(), tc / 2)
        high = math.floor(100 * tc * HIGHEST_REDUCED_TEMPERATURE) / 100
        out.append(f"static const double rows_{index}[][1 + PLP_FLUID_COLUMNS] = {{")
        for t in np.round(tc - np.linspace((tc - low) ** 0.5, (tc - high) ** 0.5, ROWS) ** 2, 3):
            s.update(CoolProp.QT_INPUTS, 1, t)
            rho, h, mu, cp, k = s.rhomass(), s.hmass(), s.viscosity(), s.cpmass(), s.conductivity()
            s.update(CoolProp.QT_INPUTS, 0, t)
            row = [t, s.p(), s.rhomass(), rho, h - s.hmass(), s.cpmass(), s.viscosity(), mu]
            row += [s.conductivity(), s.surface_tension(), cp, k]
            out.append("{" + ",".join(f"{value:.7g}" for value in row) + "},")
        out.append("};")
        entries.append(
            f'{{{{"{fluid.name}", {ROWS}, rows_{index}, {s.p_critical():.7g}, '
            f'{s.molar_mass():.7g}}}, {tc:.7g}, "{fluid.aliases}", "CoolProp"}},'
        )
    out += ["static const plp_builtin_fluid fluids[] = {", *entries, "};", ""]
    (Path(__file__).parents[1] / "props/fluids.inc").write_text("\n".join(out))


if __name__ == "__main__":
    main()
