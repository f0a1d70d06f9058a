"""Write tests/data/closure_values.csv, for tests/models/test_closures.c.

Each flow has two rows. `library` is what `ht` or `fluids` gives, and is empty where they lack the
formula or where docs/model.md blends two regimes. `page` is docs/model.md as the baseline has it.
"""

import math
import random
from unittest.mock import patch

import fluids
import ht
from baseline import closures
from baseline.closures import Flow
from baseline.design import rectangular_leg, round_leg
from baseline.properties import Saturation, fluid_named
from designs import FLUIDS, ROOT, between, write_rows

FLOWS = 76
ENDLESS = 1e6  # a length in which the temperature profile is developed


def darcy(Re: float, eD: float = 0.0) -> float:
    """Stands in for Colebrook's law, which `fluids` uses where we use Blasius's."""
    if 2000 < Re < 4000:
        return math.nan
    return float(fluids.friction_laminar(Re) if Re <= 2000 else fluids.Blasius(Re))


def library_friction(flow: Flow, x: float) -> dict[str, float]:
    s, diameter, flux = flow.state, flow.leg.diameter, flow.mass_flux

    def gradient(density: float, viscosity: float) -> float:
        loss = fluids.K_from_f(darcy(flux * diameter / viscosity), L=1, D=diameter)
        return float(fluids.dP_from_K(loss, density, flux / density))

    densities = s.liquid_density, s.vapor_density
    viscosities = s.liquid_viscosity, s.vapor_viscosity
    mixture = fluids.two_phase_voidage.density_two_phase(
        fluids.homogeneous(x, *densities), *densities
    )
    shared = flow.tube_flow, x, *densities, *viscosities
    with patch("fluids.two_phase.friction_factor", darcy):
        values = {
            "single-phase/gradient": gradient(s.liquid_density, s.liquid_viscosity),
            "friction/homogeneous": gradient(mixture, fluids.McAdams(x, *viscosities)),
            "friction/mishima-hibiki": fluids.Mishima_Hibiki(*shared, s.surface_tension, diameter),
            "friction/mueller-steinhagen-heck": fluids.Muller_Steinhagen_Heck(*shared, diameter),
        }
    # Above Re = 20,000 the source leaves Blasius's law.
    phases = flow.reynolds * (1 - x), flux * x * diameter / s.vapor_viscosity
    if all(reynolds < 1500 or 4000 < reynolds < 20000 for reynolds in phases):
        values["friction/kim-mudawar"] = fluids.Kim_Mudawar(*shared, s.surface_tension, diameter)
    return values


def library(flow: Flow, x: float, is_round: bool) -> dict[str, float]:
    s, leg = flow.state, flow.leg
    values = library_friction(flow, x) if is_round else {}
    # The baseline's own are calls of the libraries.
    for label in (
        *(f"void/{name}" for name in closures.CLOSURES["void"]),
        *("boiling/cooper", "condensation/shah"),
    ):
        values[label] = closures.closure(*label.split("/"))(flow, x)
    equivalent = flow.reynolds * (1 - x + x * math.sqrt(s.liquid_density / s.vapor_density))
    if not 5e4 < equivalent < 7.7e4:  # between these we keep to the lower branch
        tube = closures.tube(flow, x)
        values["condensation/collier"] = ht.Akers_Deans_Crosser(**tube, rhog=s.vapor_density)
    nusselt = math.nan
    if flow.reynolds > 4000:
        filonenko = (1.82 * math.log10(flow.reynolds) - 1.64) ** -2
        nusselt = ht.turbulent_Gnielinski(flow.reynolds, s.prandtl, filonenko)
    elif flow.reynolds < 2000 and flow.length == ENDLESS:
        nusselt = ht.laminar_Q_const() if is_round else leg.nusselt
    values["single-phase/htc"] = nusselt * s.liquid_conductivity / leg.diameter
    return values


def page(flow: Flow, x: float) -> dict[str, float]:
    liquid = flow.state.liquid_density, flow.state.liquid_viscosity
    return {
        "single-phase/gradient": closures.gradient(flow.leg, flow.mass_flux, *liquid),
        "single-phase/htc": closures.liquid_htc(flow),
    } | {
        f"{kind}/{name}": closure(flow, x)
        for kind, table in closures.CLOSURES.items()
        for name, closure in table.items()
    }


def rows_of_a_flow(rng: random.Random, name: str) -> list[dict[str, object]]:
    fluid = fluid_named(name)
    state = Saturation(*(float(f"{value:.5g}") for value in fluid.at(1.1 * FLUIDS[name][0])))
    width = between(rng, 0.5e-3, 4e-3)
    depth = between(rng, 0.3e-3, 4e-3) if rng.random() < 0.25 else 0.0
    leg = rectangular_leg(width, depth, 1, 1) if depth else round_leg(width, 1, 1)
    flux = float(f"{between(rng, 100, 20000) * state.liquid_viscosity / leg.diameter:.3g}")
    length = ENDLESS if rng.random() < 0.2 else between(rng, 0.02, 0.5)
    x = between(rng, 1e-3, 0.2) if rng.random() < 0.5 else between(rng, 0.2, 0.99)
    flow = Flow(fluid, state, leg, flux, length, between(rng, 1e3, 2e5), between(rng, 1, 2))
    inputs = {
        "critical_pressure": fluid.critical_pressure,
        "molar_mass": fluid.molar_mass,
        **{key: value for key, value in state._asdict().items() if key != "temperature"},
        "width": width,
        "depth": depth,
        "mass_flux": flux,
        "quality": x,
        "length": length,
        "heat_flux": flow.heat_flux,
        "surface_factor": flow.surface_factor,
    }
    ours, theirs = page(flow, x), library(flow, x, not depth)
    known = {key: value for key, value in theirs.items() if not math.isnan(value)}
    return [
        {"source": "page", **inputs, **ours},
        {"source": "library", **inputs, **{key: known.get(key) for key in ours}},
    ]


def main() -> None:
    rng, names = random.Random(1), list(FLUIDS)
    rows = [row for i in range(FLOWS) for row in rows_of_a_flow(rng, names[i % len(names)])]
    write_rows(ROOT / "tests" / "data" / "closure_values.csv", rows)


if __name__ == "__main__":
    main()
