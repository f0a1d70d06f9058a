"""The resolved model, by shooting once round the turn from the top of the adiabatic riser."""

import math
from collections.abc import Iterator

from .design import Design, Solution, Turn
from .kwon_kim import KwonKim
from .march import ADIABATIC, CONDENSER, EVAPORATOR, March, Point, Section
from .properties import fluid_named
from .roots import find_root


class Resolved(Turn):
    """Unknowns: ln m; ln x and ln (T_sat - T_sink) at the start; ln (Q / Q_f); and ln Q under a
    source temperature. `accuracy` is the tolerance of the integration."""

    noise = 1e-5  # adaptive steps make the residuals rough

    def __init__(self, design: Design, accuracy: float = 1e-4) -> None:
        super().__init__(design)
        self.accuracy = accuracy
        self.fluid = fluid_named(design.fluid)
        self.charge = self.fluid.charge_density(design.fill_ratio, design.fill_temperature)
        path = design.adiabatic_length + (design.evaporator_length + design.condenser_length) / 2
        self.bypass = design.wall_conductivity * (self.down.wall_area + self.up.wall_area) / path

    def guesses(self) -> Iterator[list[float]]:
        """The lumped model's solution, then less flow at a higher temperature."""
        lumped = KwonKim(self.design)
        found = find_root(lumped)
        flow, quality, rise, *heat = found.unknowns if found else next(lumped.guesses())
        for slower, wetter, hotter in ((0.2, 0.5, 0.2), (1, 0.5, 0.6), (0.5, 2, 0), (2, 0, 0.2)):
            yield [flow - slower, quality - wetter, rise + hotter, 0.0, *heat]

    def walls(self, march: March, cooled: list[float], heated: list[Section]) -> list[float]:
        """The means of the inner and outer evaporator wall, and of the condenser's."""
        means = [0.0] * 4
        for leg, heat, section in zip(self.legs, cooled, heated, strict=True):
            inner = leg.perimeter / self.perimeter
            outer = leg.outer_perimeter / self.outer_perimeter
            through_wall = march.heat_flux * leg.perimeter * leg.wall_resistance
            per_length = heat / self.design.condenser_length
            outside = march.sink + per_length * march.sink_resistance(leg)
            means[0] += inner * section.wall_temperature
            means[1] += outer * (section.wall_temperature + through_wall)
            means[2] += inner * (outside + per_length * leg.wall_resistance)
            means[3] += outer * outside
        return means

    def evaluate(self, unknowns: list[float]) -> tuple[list[float], Solution]:
        d, down, up = self.design, self.down, self.up
        mass_flow, quality, rise = map(math.exp, unknowns[:3])
        heat = d.power / d.turns if d.power else math.exp(unknowns[4])
        carried = heat * math.exp(-unknowns[3])
        sink = d.sink_temperature + (heat - carried) * self.sink_resistance
        march = March(self, self.fluid, mass_flow, carried, sink, self.accuracy)
        s = self.fluid.at(d.sink_temperature + rise)
        enthalpy = self.fluid.liquid_enthalpy(s.temperature) + quality * s.latent_heat
        start = Point(s.pressure, enthalpy)

        cooled_up = march.section(start, up, CONDENSER)
        cooled_down = march.section(march.top_bend(cooled_up.end), down, CONDENSER)
        falling = march.section(cooled_down.end, down, ADIABATIC)
        heated_down = march.section(falling.end, down, EVAPORATOR)
        heated_up = march.section(march.bottom_bend(heated_down.end), up, EVAPORATOR)
        rising = march.section(heated_up.end, up, ADIABATIC)

        sections = cooled_up, cooled_down, falling, heated_down, heated_up, rising
        cooled = [
            mass_flow * (cooled_up.end.enthalpy - cooled_down.end.enthalpy),
            mass_flow * (start.enthalpy - cooled_up.end.enthalpy),
        ]
        hot, hot_outside, cold, cold_outside = self.walls(march, cooled, [heated_down, heated_up])
        heater = hot_outside + heat * self.contact_resistance
        residuals = [
            (rising.end.pressure - start.pressure) / (self.charge * self.gravity * self.length),
            math.log(sum(section.mass for section in sections) / (self.charge * self.volume)),
            sum(cooled) / carried - 1,
            (carried + self.bypass * (hot_outside - cold_outside)) / heat - 1,
            *self.source_imbalance(heater, heat),
        ]
        return residuals, Solution(
            mass_flow=mass_flow,
            resistance=(hot - cold) / (carried * d.turns),
            resistance_outer=(heater - cold_outside) / (heat * d.turns),
            resistance_total=(heater - d.sink_temperature) / (heat * d.turns),
            pressure=heated_up.end.pressure,
            quality_in=march.quality(falling.end),
            quality_out=march.quality(heated_up.end),
        )
