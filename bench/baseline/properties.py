"""Saturation properties from CoolProp's low-level interface."""

from bisect import bisect
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
from CoolProp import CoolProp
from scipy.interpolate import CubicSpline

COOLPROP_NAMES = {"pentane": "n-Pentane", "butane": "n-Butane", "isobutane": "IsoButane"}


class Saturation(NamedTuple):
    temperature: float
    pressure: float
    liquid_density: float
    vapor_density: float
    latent_heat: float
    liquid_heat_capacity: float
    liquid_viscosity: float
    vapor_viscosity: float
    liquid_conductivity: float
    surface_tension: float

    @property
    def prandtl(self) -> float:
        return self.liquid_heat_capacity * self.liquid_viscosity / self.liquid_conductivity


class Slopes(NamedTuple):
    """Per pascal, along the saturation line."""

    temperature: float
    liquid_density: float
    vapor_density: float
    latent_heat: float


class ScalarSpline:
    """A spline for one number at a time: SciPy's own call would be a third of the run time."""

    def __init__(self, spline: Any) -> None:
        self.knots: list[float] = spline.x.tolist()
        self.pieces: list[list[float]] = spline.c.T.tolist()

    def __call__(self, x: float) -> float:
        index = bisect(self.knots, x, 1, len(self.pieces)) - 1
        offset, value = x - self.knots[index], 0.0
        for coefficient in self.pieces[index]:
            value = value * offset + coefficient
        return value


class Fluid:
    def __init__(self, name: str) -> None:
        self.liquid = CoolProp.AbstractState("HEOS", COOLPROP_NAMES.get(name, name))
        self.vapor = CoolProp.AbstractState("HEOS", COOLPROP_NAMES.get(name, name))
        self.critical_pressure: float = self.liquid.p_critical()
        self.molar_mass: float = self.liquid.molar_mass()
        self.lowest: float = max(self.liquid.Ttriple(), 0.4 * self.liquid.T_critical())
        self.highest: float = 0.99 * self.liquid.T_critical()

    def at(self, temperature: float) -> Saturation:
        if not self.lowest <= temperature <= self.highest:
            raise ValueError(f"{temperature} K is outside the fluid's range")
        liquid, vapor = self.liquid, self.vapor
        liquid.update(CoolProp.QT_INPUTS, 0, temperature)
        vapor.update(CoolProp.QT_INPUTS, 1, temperature)
        return Saturation(
            temperature,
            liquid.p(),
            liquid.rhomass(),
            vapor.rhomass(),
            vapor.hmass() - liquid.hmass(),
            liquid.cpmass(),
            liquid.viscosity(),
            vapor.viscosity(),
            liquid.conductivity(),
            liquid.surface_tension(),
        )

    def slopes(self) -> Slopes:
        """At the temperature last given to `at`."""
        liquid, vapor = self.liquid.first_saturation_deriv, self.vapor.first_saturation_deriv
        return Slopes(
            liquid(CoolProp.iT, CoolProp.iP),
            liquid(CoolProp.iDmass, CoolProp.iP),
            vapor(CoolProp.iDmass, CoolProp.iP),
            vapor(CoolProp.iHmass, CoolProp.iP) - liquid(CoolProp.iHmass, CoolProp.iP),
        )

    def boiling_point(self, pressure: float) -> float:
        self.liquid.update(CoolProp.PQ_INPUTS, pressure, 0)
        return float(self.liquid.T())

    def charge_density(self, fill_ratio: float, temperature: float) -> float:
        self.liquid.update(CoolProp.QT_INPUTS, 0, temperature)
        vapor_density = self.liquid.saturated_vapor_keyed_output(CoolProp.iDmass)
        return float(fill_ratio * self.liquid.rhomass() + (1 - fill_ratio) * vapor_density)

    @cached_property
    def enthalpy_splines(self) -> tuple[ScalarSpline, ScalarSpline]:
        """The model's liquid enthalpy is the integral of c_p, which CoolProp does not offer."""
        temperatures = np.linspace(self.lowest, self.highest, 1000)
        capacities = []
        for temperature in temperatures:
            self.liquid.update(CoolProp.QT_INPUTS, 0, temperature)
            capacities.append(self.liquid.cpmass())
        enthalpy = CubicSpline(temperatures, capacities).antiderivative()
        inverse = CubicSpline(enthalpy(temperatures), temperatures)
        return ScalarSpline(enthalpy), ScalarSpline(inverse)

    def liquid_enthalpy(self, temperature: float) -> float:
        return self.enthalpy_splines[0](temperature)

    def liquid_temperature(self, enthalpy: float) -> float:
        return self.enthalpy_splines[1](enthalpy)


@cache
def fluid_named(name: str) -> Fluid:
    return Fluid(name)
