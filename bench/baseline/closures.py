"""The closures of docs/model.md: from `ht` and `fluids` where those have the same formula."""

import math
from collections.abc import Callable
from typing import NamedTuple

import fluids
import ht

from .design import ROUND_NUSSELT, Leg
from .properties import Fluid, Saturation


class Flow(NamedTuple):
    fluid: Fluid
    state: Saturation
    leg: Leg
    mass_flux: float
    length: float = math.nan
    heat_flux: float = math.nan
    surface_factor: float = 1.0

    @property
    def reynolds(self) -> float:
        return self.mass_flux * self.leg.diameter / self.state.liquid_viscosity

    @property
    def tube_flow(self) -> float:
        """The libraries take round tubes: this flow gives them our mass flux."""
        return self.mass_flux * math.pi * self.leg.diameter**2 / 4


Closure = Callable[[Flow, float], float]  # of the flow and its quality


def blend(value: float, low: float, high: float) -> float:
    t = min(max((value - low) / (high - low), 0.0), 1.0)
    return t * t * (3 - 2 * t)


def inner(x: float) -> float:
    return min(max(x, 1e-300), 0.999)


def volume(s: Saturation, x: float) -> float:
    return x / s.vapor_density + (1 - x) / s.liquid_density


def fanning(reynolds: float, poiseuille: float) -> float:
    if reynolds <= 2000:
        return poiseuille / reynolds
    w = blend(reynolds, 2000, 4000)
    return (1 - w) * poiseuille / reynolds + w * 0.079 * math.pow(reynolds, -0.25)


def gradient(leg: Leg, mass_flux: float, density: float, viscosity: float) -> float:
    if mass_flux < 1e-100:
        return 0.0
    f = fanning(mass_flux * leg.diameter / viscosity, leg.poiseuille)
    return 2 * f * mass_flux**2 / (density * leg.diameter)


def laminar_nusselt(flow: Flow, slope: float) -> float:
    graetz = flow.reynolds * flow.state.prandtl * flow.leg.diameter / flow.length
    if graetz < 33.3:
        return flow.leg.nusselt + slope * graetz
    return flow.leg.nusselt - ROUND_NUSSELT + 1.953 * math.pow(graetz, 1 / 3)


def liquid_htc(flow: Flow) -> float:
    reynolds, nusselt = flow.reynolds, laminar_nusselt(flow, 0.05763)
    if reynolds > 2000:
        filonenko = (0.79 * math.log(reynolds) - 1.64) ** -2
        turbulent = ht.turbulent_Gnielinski(reynolds, flow.state.prandtl, filonenko)
        nusselt += blend(reynolds, 2000, 4000) * (turbulent - nusselt)
    return nusselt * flow.state.liquid_conductivity / flow.leg.diameter


def homogeneous_void(flow: Flow, x: float) -> float:
    return float(fluids.homogeneous(x, flow.state.liquid_density, flow.state.vapor_density))


def armand(flow: Flow, x: float) -> float:
    return float(fluids.Armand(x, flow.state.liquid_density, flow.state.vapor_density))


def zivi(flow: Flow, x: float) -> float:
    return float(fluids.Zivi(x, flow.state.liquid_density, flow.state.vapor_density))


def rouhani_axelsson(flow: Flow, x: float) -> float:
    s = flow.state
    properties = s.liquid_density, s.vapor_density, s.surface_tension
    return float(fluids.Rouhani_1(x, *properties, flow.tube_flow, flow.leg.diameter))


def homogeneous_friction(flow: Flow, x: float) -> float:
    s = flow.state
    viscosity = 1 / (x / s.vapor_viscosity + (1 - x) / s.liquid_viscosity)
    return gradient(flow.leg, flow.mass_flux, 1 / volume(s, x), viscosity)


def phase_gradients(flow: Flow, liquid_share: float, vapor_share: float) -> tuple[float, float]:
    s, flux = flow.state, flow.mass_flux
    return (
        gradient(flow.leg, flux * liquid_share, s.liquid_density, s.liquid_viscosity),
        gradient(flow.leg, flux * vapor_share, s.vapor_density, s.vapor_viscosity),
    )


def chisholm(flow: Flow, x: float, c: float) -> float:
    liquid, vapor = phase_gradients(flow, 1 - x, x)
    return liquid + c * math.sqrt(liquid * vapor) + vapor


def mishima_hibiki(flow: Flow, x: float) -> float:
    return chisholm(flow, inner(x), 21 * (1 - math.exp(-319 * flow.leg.diameter)))


def mueller_steinhagen_heck(flow: Flow, x: float) -> float:
    x = inner(x)
    liquid, vapor = phase_gradients(flow, 1, 1)
    return (liquid + 2 * (vapor - liquid) * x) * math.pow(1 - x, 1 / 3) + vapor * x**3


def kim_mudawar(flow: Flow, x: float) -> float:
    x, s, diameter = inner(x), flow.state, flow.leg.diameter
    suratman = s.vapor_density * s.surface_tension * diameter / s.vapor_viscosity**2
    liquid = blend(flow.reynolds * (1 - x), 1500, 2500)
    vapor = blend(flow.mass_flux * x * diameter / s.vapor_viscosity, 1500, 2500)
    c = 1.0
    for weight, factor, i, j, k in (
        ((1 - liquid) * (1 - vapor), 3.5e-5, 0.44, 0.50, 0.48),
        ((1 - liquid) * vapor, 0.0015, 0.59, 0.19, 0.36),
        (liquid * (1 - vapor), 8.7e-4, 0.17, 0.50, 0.14),
        (liquid * vapor, 0.39, 0.03, 0.10, 0.35),
    ):
        ratio = s.liquid_density / s.vapor_density
        c *= (factor * flow.reynolds**i * suratman**j * ratio**k) ** weight
    return chisholm(flow, x, c)


def kandlikar_groups(flow: Flow, x: float) -> tuple[float, float]:
    """Co, and Bo^0.7 F."""
    s = flow.state
    convection = ((1 - x) / x) ** 0.8 * math.sqrt(s.vapor_density / s.liquid_density)
    boiling = flow.heat_flux / (flow.mass_flux * s.latent_heat)
    return convection, boiling**0.7 * flow.surface_factor


def kandlikar(flow: Flow, x: float) -> float:
    x = inner(x)
    co, boiling = kandlikar_groups(flow, x)
    factor = max(0.6683 * co**-0.2 + 1058 * boiling, 1.136 * co**-0.9 + 667.2 * boiling)
    return float(liquid_htc(flow) * (1 - x) ** 0.8 * factor)


def kandlikar_minichannel(flow: Flow, x: float) -> float:
    x, s, reynolds = inner(x), flow.state, flow.reynolds
    co, boiling = kandlikar_groups(flow, x)
    nucleate, convective = 0.6683 * co**-0.2 + 1058 * boiling, 1.136 * co**-0.9 + 667.2 * boiling
    factor = max(nucleate, nucleate + blend(reynolds, 100, 120) * (convective - nucleate))
    turbulent_from = max(reynolds, 3000)
    fanning = (1.58 * math.log(turbulent_from) - 3.28) ** -2
    turbulent = ht.turbulent_Gnielinski(turbulent_from, s.prandtl, 4 * fanning)
    share = min(max((reynolds - 1600) / 1400, 0), 1)
    nusselt = (1 - share) * flow.leg.nusselt + share * turbulent
    return float(nusselt * s.liquid_conductivity / flow.leg.diameter * (1 - x) ** 0.8 * factor)


def cooper(flow: Flow, x: float) -> float:
    critical, molar_mass = flow.fluid.critical_pressure, 1000 * flow.fluid.molar_mass
    return float(ht.Cooper(flow.state.pressure, critical, molar_mass, q=flow.heat_flux))


def tube(flow: Flow, x: float) -> dict[str, float]:
    """The arguments that the two-phase functions of `ht` share."""
    s = flow.state
    return {
        "m": flow.tube_flow,
        "x": inner(x),
        "D": flow.leg.diameter,
        "rhol": s.liquid_density,
        "mul": s.liquid_viscosity,
        "kl": s.liquid_conductivity,
        "Cpl": s.liquid_heat_capacity,
    }


def liu_winterton(flow: Flow, x: float) -> float:
    s, reynolds = flow.state, flow.reynolds
    enhancement = (1 + inner(x) * s.prandtl * (s.liquid_density / s.vapor_density - 1)) ** 0.35
    suppression = 1 / (1 + 0.055 * enhancement**0.1 * reynolds**0.16)
    nusselt = ht.turbulent_Dittus_Boelter(reynolds, s.prandtl)
    liquid = nusselt * s.liquid_conductivity / flow.leg.diameter
    return math.hypot(enhancement * liquid, suppression * cooper(flow, x))


def collier(flow: Flow, x: float) -> float:
    s = flow.state
    reynolds = flow.reynolds * (1 - x + x * math.sqrt(s.liquid_density / s.vapor_density))
    nusselt = max(5.03 * math.pow(reynolds, 1 / 3), 0.0265 * math.pow(reynolds, 0.8))
    return nusselt * math.pow(s.prandtl, 1 / 3) * s.liquid_conductivity / flow.leg.diameter


def collier_as_printed(flow: Flow, x: float) -> float:
    return collier(flow, x) * math.pow(flow.state.prandtl, -2 / 3)


def shah(flow: Flow, x: float) -> float:
    pressures = {"P": flow.state.pressure, "Pc": flow.fluid.critical_pressure}
    return float(ht.condensation.Shah(**tube(flow, x), **pressures))


def slug_film(flow: Flow, x: float) -> float:
    s = flow.state
    group = math.pow(s.liquid_viscosity * flow.mass_flux * volume(s, x) / s.surface_tension, 2 / 3)
    return s.liquid_conductivity * (1 + 3.35 * group) / (0.67 * flow.leg.diameter * group)


# The first of each kind is the default.
CLOSURES: dict[str, dict[str, Closure]] = {
    "void": {
        "homogeneous": homogeneous_void,
        "armand": armand,
        "zivi": zivi,
        "rouhani-axelsson": rouhani_axelsson,
    },
    "friction": {
        "homogeneous": homogeneous_friction,
        "mishima-hibiki": mishima_hibiki,
        "mueller-steinhagen-heck": mueller_steinhagen_heck,
        "kim-mudawar": kim_mudawar,
    },
    "boiling": {
        "kandlikar": kandlikar,
        "cooper": cooper,
        "liu-winterton": liu_winterton,
        "kandlikar-minichannel": kandlikar_minichannel,
    },
    "condensation": {
        "collier": collier,
        "collier-as-printed": collier_as_printed,
        "shah": shah,
        "slug-film": slug_film,
    },
}


def closure(kind: str, name: str) -> Closure:
    return next(iter(CLOSURES[kind].values())) if name == "default" else CLOSURES[kind][name]
