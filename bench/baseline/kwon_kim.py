"""The lumped model of Kwon and Kim."""

import math
from collections.abc import Iterator

import numpy as np

from . import closures
from .design import Design, Leg, Solution, Turn
from .properties import Saturation, fluid_named
from .roots import TOLERANCE

NODES, WEIGHTS = np.polynomial.legendre.leggauss(16)
NODES, WEIGHTS = (NODES + 1) / 2, WEIGHTS / 2


def at_quality(s: Saturation, leg: Leg, flux: float, x: float) -> tuple[float, float]:
    """The density and the frictional gradient."""
    x = max(x, 0.0)
    v = closures.volume(s, x)
    reynolds = flux * leg.diameter * (x / s.vapor_viscosity + (1 - x) / s.liquid_viscosity)
    f = max(leg.poiseuille / reynolds, 0.079 * math.pow(reynolds, -0.25))
    return 1 / v, 2 * f * flux**2 * v / leg.diameter


def mean_over(s: Saturation, leg: Leg, flux: float, low: float, high: float) -> tuple[float, float]:
    """The same, averaged over qualities: split at 0, with Gauss's rule in ln v above it."""
    liquid_density, liquid_friction = at_quality(s, leg, flux, 0)
    if high <= 0:
        return liquid_density, liquid_friction
    start = max(low, 0.0)
    rise = 1 / s.vapor_density - 1 / s.liquid_density
    first = closures.volume(s, start)
    span = math.log1p((high - start) * rise / first)
    v = first * np.exp(span * NODES)
    x = (v - 1 / s.liquid_density) / rise
    reynolds = flux * leg.diameter * (x / s.vapor_viscosity + (1 - x) / s.liquid_viscosity)
    f = np.maximum(leg.poiseuille / reynolds, 0.079 * reynolds**-0.25)
    friction = 2 * flux**2 / leg.diameter * span / rise * float(WEIGHTS @ (f * v * v))
    return (
        (liquid_density * (start - low) + span / rise) / (high - low),
        (liquid_friction * (start - low) + friction) / (high - low),
    )


class KwonKim(Turn):
    """Unknowns: ln m, ln x_out, ln (T_f - T_sink), and ln Q under a source temperature."""

    noise = TOLERANCE

    def __init__(self, design: Design) -> None:
        super().__init__(design)
        self.fluid = fluid_named(design.fluid)
        self.charge = self.fluid.charge_density(design.fill_ratio, design.fill_temperature)
        corrected = design.condensation == "collier"
        self.condensation = closures.collier if corrected else closures.collier_as_printed
        wall = 1 / (self.wall_conductance * design.condenser_length)
        self.outside_resistance = wall + self.sink_resistance

    def guesses(self) -> Iterator[list[float]]:
        """Typical coefficients, and friction of the liquid against part of its weight."""
        d = self.design
        resistance = self.outside_resistance + 1 / (4000 * self.perimeter * d.condenser_length)
        if d.power:
            rise = d.power / d.turns * resistance
        else:
            rise = 0.5 * ((d.source_temperature or math.nan) - d.sink_temperature)
        rise = min(rise, 0.8 * (self.fluid.highest - d.sink_temperature))
        s = self.fluid.at(d.sink_temperature + rise)
        narrow = min(self.legs, key=lambda leg: leg.area)
        head = 0.1 * s.liquid_density**2 * self.gravity * narrow.diameter
        laminar = head * narrow.diameter / (2 * narrow.poiseuille * s.liquid_viscosity)
        mass_flow = narrow.area * min(laminar, math.sqrt(head / 0.02))
        heat = d.power / d.turns if d.power else rise / resistance
        for share in (1, 0.2, 3):
            quality = min(0.5 * heat / (share * mass_flow * s.latent_heat), 0.7)
            guess = [share * mass_flow, quality, rise] + ([] if d.power else [heat])
            yield [math.log(value) for value in guess]

    def film_resistances(
        self, s: Saturation, mass_flow: float, heat: float, x: float
    ) -> tuple[float, float]:
        d = self.design
        heat_flux = heat / (self.perimeter * d.evaporator_length)
        boiling = condensing = 0.0
        for leg in self.legs:
            heating = d.evaporator_length, heat_flux, d.fluid_surface_factor
            flow = closures.Flow(self.fluid, s, leg, mass_flow / leg.area, *heating)
            liquid = closures.laminar_nusselt(flow, 0.0722) * s.liquid_conductivity / leg.diameter
            convection, nucleation = closures.kandlikar_groups(flow, closures.inner(x))
            boiling += liquid * (0.6683 * convection**-0.2 + 1058 * nucleation) * leg.perimeter
            condensing += self.condensation(flow, x) * leg.perimeter
        return (
            1 / (d.boiling_factor * boiling * d.evaporator_length),
            1 / (d.condensation_factor * condensing * d.condenser_length),
        )

    def evaluate(self, unknowns: list[float]) -> tuple[list[float], Solution]:
        d = self.design
        mass_flow, x_out, rise = map(math.exp, unknowns[:3])
        heat = d.power / d.turns if d.power else math.exp(unknowns[3])
        s = self.fluid.at(d.sink_temperature + rise)
        x_in = x_out - d.latent_fraction * heat / (mass_flow * s.latent_heat)
        x_mid = x_in + (x_out - x_in) * self.down.perimeter / self.perimeter

        ends = d.evaporator_length + d.condenser_length
        mass = weight = loss = 0.0
        for leg, sign, x in ((self.down, 1, x_in), (self.up, -1, x_out)):
            flux = mass_flow / leg.area
            density, friction = at_quality(s, leg, flux, x)
            mean_density, mean_friction = mean_over(s, leg, flux, min(x, x_mid), max(x, x_mid))
            column = density * d.adiabatic_length + mean_density * ends
            mass += column * leg.area
            weight += sign * column * self.gravity
            loss += d.friction_factor * (friction * d.adiabatic_length + mean_friction * ends)

        boiling, condensing = self.film_resistances(s, mass_flow, heat, (max(x_in, 0) + x_out) / 2)
        wall = 1 / (self.wall_conductance * d.evaporator_length)
        total = rise / heat + boiling + wall + self.contact_resistance
        residuals = [
            (weight - loss) / (weight + loss),
            math.log(mass / (self.charge * self.volume)),
            math.log(heat * (condensing + self.outside_resistance) / rise),
            *self.source_imbalance(d.sink_temperature + heat * total, heat),
        ]
        return residuals, Solution(
            mass_flow=mass_flow,
            resistance=(boiling + condensing) / d.turns,
            resistance_outer=(total - self.sink_resistance) / d.turns,
            resistance_total=total / d.turns,
            pressure=s.pressure,
            quality_in=x_in,
            quality_out=x_out,
        )
