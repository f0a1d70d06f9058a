"""Integrates pressure and enthalpy along the sections and bends of one turn."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from scipy.integrate import solve_ivp

from . import closures
from .closures import Flow
from .design import Leg, Turn
from .properties import Fluid, Saturation, Slopes

EVAPORATOR, ADIABATIC, CONDENSER = range(3)
STEP = 1e-6  # relative, of the differences of the momentum volume


class Point(NamedTuple):
    pressure: float
    enthalpy: float


class Local(NamedTuple):
    flow: Flow
    quality: float
    void: float
    density: float
    friction: float
    momentum_volume: float
    by_pressure: float  # the slopes of the momentum volume
    by_enthalpy: float


class Section(NamedTuple):
    end: Point
    mass: float
    wall_temperature: float  # the mean of the inner wall, in the evaporator


def easing(mach_squared: float) -> float:
    if mach_squared <= 0.5:
        return 1.0
    excess = 4 * (mach_squared - 0.5)
    return (0.5 + 0.25 * excess / (1 + excess)) / mach_squared


def momentum_volume(s: Saturation, x: float, void: float) -> float:
    return x * x / (void * s.vapor_density) + (1 - x) ** 2 / ((1 - void) * s.liquid_density)


class March:
    """One trial of the mass flow, the heat that the fluid carries and the sink that it sees."""

    def __init__(
        self, turn: Turn, fluid: Fluid, mass_flow: float, heat: float, sink: float, accuracy: float
    ) -> None:
        d = self.design = turn.design
        self.turn, self.fluid, self.mass_flow, self.heat = turn, fluid, mass_flow, heat
        self.sink, self.accuracy = sink, accuracy
        self.heat_flux = heat / (turn.perimeter * d.evaporator_length)
        self.lengths = d.evaporator_length, d.adiabatic_length, d.condenser_length
        self.void = closures.closure("void", d.void)
        self.friction = closures.closure("friction", d.friction)
        self.boiling = closures.closure("boiling", d.boiling)
        self.condensation = closures.closure("condensation", d.condensation)

    def flow(self, state: Saturation, leg: Leg, length: float) -> Flow:
        heating = length, self.heat_flux, self.design.fluid_surface_factor
        return Flow(self.fluid, state, leg, self.mass_flow / leg.area, *heating)

    def excess_enthalpy(self, point: Point) -> float:
        return point.enthalpy - self.fluid.liquid_enthalpy(self.fluid.boiling_point(point.pressure))

    def quality(self, point: Point) -> float:
        s = self.fluid.at(self.fluid.boiling_point(point.pressure))
        return (point.enthalpy - self.fluid.liquid_enthalpy(s.temperature)) / s.latent_heat

    def liquid(self, point: Point, leg: Leg, length: float) -> Local:
        # The trial stages of a long step can overshoot the sink.
        s = self.fluid.at(max(self.fluid.liquid_temperature(point.enthalpy), self.fluid.lowest))
        slopes, flow, density = self.fluid.slopes(), self.flow(s, leg, length), s.liquid_density
        friction = closures.gradient(leg, flow.mass_flux, density, s.liquid_viscosity)
        swelling = -slopes.liquid_density / slopes.temperature / s.liquid_heat_capacity / density**2
        return Local(flow, 0.0, 0.0, density, friction, 1 / density, 0.0, swelling)

    def mixture(self, point: Point, leg: Leg, length: float) -> Local:
        s = self.fluid.at(self.fluid.boiling_point(point.pressure))
        slopes, flow = self.fluid.slopes(), self.flow(s, leg, length)
        x = (point.enthalpy - self.fluid.liquid_enthalpy(s.temperature)) / s.latent_heat
        # The formulas continue a little below 0, for the step that crosses the boundary.
        x = min(max(x, -0.3 * s.vapor_density / s.liquid_density), 0.999) or 1e-300
        void = self.void(flow, x)
        density = void * s.vapor_density + (1 - void) * s.liquid_density
        volumes = self.volume_and_slopes(flow, slopes, x, void)
        return Local(flow, x, void, density, self.friction(flow, x), *volumes)

    def volume_and_slopes(
        self, flow: Flow, slopes: Slopes, x: float, void: float
    ) -> tuple[float, float, float]:
        s = flow.state
        here = momentum_volume(s, x, void)
        dx, dp = STEP * (x + s.vapor_density / s.liquid_density), STEP * s.pressure
        by_quality = (momentum_volume(s, x + dx, self.void(flow, x + dx)) - here) / dx
        denser = s._replace(
            liquid_density=s.liquid_density + slopes.liquid_density * dp,
            vapor_density=s.vapor_density + slopes.vapor_density * dp,
        )
        frozen = (momentum_volume(denser, x, self.void(flow._replace(state=denser), x)) - here) / dp
        flashing = s.liquid_heat_capacity * slopes.temperature + x * slopes.latent_heat
        return here, frozen - by_quality * flashing / s.latent_heat, by_quality / s.latent_heat

    def evaporator_wall(self, point: Point, local: Local, boils: bool) -> float:
        flow, flux = local.flow, self.heat_flux / self.design.boiling_factor
        if boils:
            return flow.state.temperature + flux / self.boiling(flow, local.quality)
        saturated = self.fluid.at(self.fluid.boiling_point(point.pressure))
        return min(
            flow.state.temperature + flux / closures.liquid_htc(flow),
            saturated.temperature + flux / self.boiling(flow._replace(state=saturated), 0.0),
        )

    def sink_resistance(self, leg: Leg) -> float:
        htc = self.design.sink_htc
        return 1 / (htc * leg.outer_perimeter) if htc else 0.0

    def cooling(self, local: Local, boils: bool) -> float:
        flow, leg = local.flow, local.flow.leg
        htc = closures.liquid_htc(flow)
        if boils:
            htc += local.void * (self.condensation(flow, local.quality) - htc)
        film = 1 / (self.design.condensation_factor * htc * leg.perimeter)
        resistance = film + leg.wall_resistance + self.sink_resistance(leg)
        return (flow.state.temperature - self.sink) / resistance

    def rates(self, point: Point, leg: Leg, kind: int, boils: bool) -> list[float]:
        """Per length: pressure, enthalpy, mass over area, and the wall's rise over the sink."""
        local = (self.mixture if boils else self.liquid)(point, leg, self.lengths[kind])
        heating = wall = 0.0
        if kind == EVAPORATOR:
            heating = self.heat_flux * leg.perimeter / self.mass_flow
            wall = self.evaporator_wall(point, local, boils) - self.sink
        elif kind == CONDENSER:
            heating = -self.cooling(local, boils) / self.mass_flow
        flux_squared = local.flow.mass_flux**2
        mach_squared = -flux_squared * local.by_pressure
        eased = easing(mach_squared)
        drop = (
            self.design.friction_factor * local.friction
            + (1 if leg is self.turn.up else -1) * local.density * self.turn.gravity
            + eased * flux_squared * local.by_enthalpy * heating
        )
        return [-drop / (1 - eased * mach_squared), heating, local.density, wall]

    def section(self, start: Point, leg: Leg, kind: int) -> Section:
        """Integrates the changes from `start`, and starts again at each phase boundary."""

        def point(y: Any) -> Point:
            return Point(start.pressure + float(y[0]), start.enthalpy + float(y[1]))

        def rates(_: float, y: Any, boils: bool) -> list[float]:
            return self.rates(point(y), leg, kind, boils)

        length, z, y = self.lengths[kind], 0.0, [0.0] * 4
        boils = self.excess_enthalpy(start) > 0
        column = 100 * self.turn.length  # kg/m2, the scale of the mass and the weight
        scales = [column * self.turn.gravity, 0.1 * self.heat / self.mass_flow, column, length]
        for _ in range(4):
            if z >= length:
                mean_wall = self.sink + y[3] / length if length else math.nan
                return Section(point(y), y[2] * leg.area, mean_wall)
            path = solve_ivp(
                rates,
                (z, length),
                y,
                args=(boils,),
                events=crossing(lambda y: self.excess_enthalpy(point(y)), boils),
                first_step=(length - z) / 4,
                rtol=self.accuracy,
                atol=[self.accuracy * scale for scale in scales],
            )
            if not path.success:
                break
            z, y, boils = float(path.t[-1]), path.y[:, -1].tolist(), not boils
        raise ValueError("the integration failed")

    def bend_drop(self, up_state: Point, before: Leg, after: Leg) -> float:
        up = self.turn.up
        phase = self.mixture if self.excess_enthalpy(up_state) > 0 else self.liquid
        local = phase(up_state, up, math.nan)
        narrow, wide = sorted((before.area, after.area))
        opening = 1 - narrow / wide
        change = opening**2 if after.area > before.area else 0.5 * opening
        liquid = 1 / local.flow.state.liquid_density
        eased = easing(-((self.mass_flow / narrow) ** 2) * local.by_pressure)
        volume = liquid + eased * (local.momentum_volume - liquid)
        heads = 0.1 / up.area**2 + change / narrow**2 + 1 / after.area**2 - 1 / before.area**2
        friction = 2.4 * up.diameter * self.design.friction_factor * local.friction
        return friction + volume * self.mass_flow**2 * heads / 2

    def top_bend(self, start: Point) -> Point:
        drop = self.bend_drop(start, self.turn.up, self.turn.down)
        return Point(start.pressure - drop, start.enthalpy)

    def bottom_bend(self, start: Point) -> Point:
        """Its drop depends on the state after it."""
        end, drop = start, 0.0
        for _ in range(50):
            last, drop = drop, self.bend_drop(end, self.turn.down, self.turn.up)
            end = Point(start.pressure - drop, start.enthalpy)
            if abs(drop - last) <= self.accuracy * abs(drop):
                return end
        raise ValueError("the bend chokes")


def crossing(excess: Callable[[Any], float], boils: bool) -> Any:
    """The event of leaving the present phase."""
    event: Any = lambda _z, y, _boils: excess(y)  # noqa: E731
    event.terminal, event.direction = True, -1 if boils else 1
    return event
