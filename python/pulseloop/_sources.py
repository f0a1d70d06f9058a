"""Where saturation properties come from: CoolProp, and thermo where that has gaps.

fluid_table and the script that writes the built-in fluids share this. Values are in SI, per mass.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

# In the engine's order: the unit, the quality at which CoolProp is asked, and what for.
COLUMNS = {
    "pressure": ("Pa", 0, "p"),
    "liquid_density": ("kg/m3", 0, "rhomass"),
    "vapor_density": ("kg/m3", 1, "rhomass"),
    "latent_heat": ("J/kg", 1, "hmass"),
    "liquid_heat_capacity": ("J/kg/K", 0, "cpmass"),
    "liquid_viscosity": ("Pa s", 0, "viscosity"),
    "vapor_viscosity": ("Pa s", 1, "viscosity"),
    "liquid_conductivity": ("W/m/K", 0, "conductivity"),
    "surface_tension": ("N/m", 0, "surface_tension"),
    "vapor_heat_capacity": ("J/kg/K", 1, "cpmass"),
    "vapor_conductivity": ("W/m/K", 1, "conductivity"),
}

# thermo's name for each property, and its estimate from the critical point and the like. Its gas
# properties are those of the dilute gas, not of the saturated vapor.
_THERMO = {
    "pressure": ("VaporPressure", "AMBROSE_WALTON"),
    "liquid_density": ("VolumeLiquid", "HTCOSTALD"),
    "latent_heat": ("EnthalpyVaporization", "MORGAN_KOBAYASHI"),
    "liquid_heat_capacity": ("HeatCapacityLiquid", "ROWLINSON_POLING"),
    "liquid_viscosity": ("ViscosityLiquid", "LETSOU_STIEL"),
    "vapor_viscosity": ("ViscosityGas", "LUCAS_GAS"),
    "liquid_conductivity": ("ThermalConductivityLiquid", "NICOLA"),
    "surface_tension": ("SurfaceTension", "SASTRI_RAO"),
    "vapor_heat_capacity": ("HeatCapacityGas", "JOBACK"),
    "vapor_conductivity": ("ThermalConductivityGas", "EUCKEN_MOD"),
}

# thermo's methods that rest on data for the fluid itself, the best first.
FITS = {
    "HEOS_FIT": "thermo's fit to REFPROP's equation of state",
    "REFPROP_FIT": "thermo's REFPROP fit",
    "VDI_PPDS": "thermo's VDI Heat Atlas fit",
    "DIPPR_PERRY_8E": "thermo's fit from Perry's Handbook",
    "ZABRANSKY_QUASIPOLYNOMIAL_C": "thermo's fit from Zabransky et al.",
    "TRCIG": "thermo's TRC fit",
}


@dataclass(frozen=True)
class Source:
    """One property as a function of temperature. It raises ValueError where it has a gap."""

    value: Callable[[float], float]
    text: str
    estimated: bool = False

    def __str__(self) -> str:
        return f"estimated from {self.text}" if self.estimated else self.text

    def covers(self, temperatures: Sequence[float]) -> bool:
        try:
            return all(0 < self.value(t) < float("inf") for t in temperatures)
        except ValueError:
            return False


class Substance:
    """A fluid by its name in CoolProp, or else by its name or CAS number in thermo.

    Raises ValueError if neither has it, and ImportError if one that is needed is not installed.
    """

    def __init__(self, name: str) -> None:
        import CoolProp

        self.name = name
        self._coolprop = CoolProp
        self._chemical: Any = None
        try:
            self.state: Any = CoolProp.AbstractState("HEOS", name)
        except ValueError:
            self.state = None
        if self.state is not None:
            known = self.state
            found = known.T_critical(), known.p_critical(), known.Ttriple(), known.molar_mass()
        else:
            known = self.chemical()
            found = known.Tc, known.Pc, known.Tt or known.Tm, known.MW / 1000
        if None in found:
            raise ValueError("its critical or triple point is not known")
        self.critical_temperature: float = found[0]
        self.critical_pressure: float = found[1]
        self.triple_temperature: float = found[2]
        self.molar_mass: float = found[3]

    def chemical(self) -> Any:
        if self._chemical is None:
            import thermo

            name = self.name if self.state is None else self.state.fluid_param_string("CAS")
            self._chemical = thermo.Chemical(name, autocalc=False)
        return self._chemical

    def saturated(self, column: str, temperature: float) -> float:
        """CoolProp's value."""
        _, quality, method = COLUMNS[column]
        self.state.update(self._coolprop.QT_INPUTS, quality, temperature)
        value = float(getattr(self.state, method)())
        if column == "latent_heat":
            self.state.update(self._coolprop.QT_INPUTS, 0, temperature)
            value -= self.state.hmass()
        return value

    def dilute(self, column: str, temperature: float) -> float:
        """CoolProp's value for the gas at no density."""
        self.state.update(self._coolprop.DmolarT_INPUTS, 1e-6, temperature)
        return float(getattr(self.state, COLUMNS[column][2])())

    def glide(self, temperature: float) -> float:
        """The dew point less this bubble point, at one pressure. 0 for a pure fluid."""
        if self.state is None or self.state.fluid_param_string("pure") == "true":
            return 0
        self.state.update(self._coolprop.PQ_INPUTS, self.saturated("pressure", temperature), 1)
        return float(self.state.T()) - temperature

    def coolprop(self, column: str) -> Source:
        return Source(lambda t: self.saturated(column, t), f"CoolProp {self._coolprop.__version__}")

    def methods(self, column: str) -> dict[str, tuple[float, float]]:
        """Those of thermo for the fluid, with the temperatures between which each holds."""
        model = getattr(self.chemical(), _THERMO[column][0])
        return {method: model.T_limits.get(method, (0, 1e4)) for method in model.all_methods}

    def estimate(self, column: str) -> str:
        return _THERMO[column][1]

    def thermo(self, column: str, method: str, highest: float = 0) -> Source:
        """One method of thermo. Where it ends below `highest`, its tangent continues it."""
        model = getattr(self.chemical(), _THERMO[column][0])
        low, high = self.methods(column)[method]

        def value(temperature: float) -> float:
            if not low <= temperature <= max(high, highest):
                raise ValueError(f"{method} holds from {low:g} to {high:g} K")
            if temperature > high:
                found = model.extrapolate(temperature, method)
            else:
                found = model.calculate(temperature, method)
            if column == "liquid_density":
                return self.molar_mass / float(found)
            return float(found) / (self.molar_mass if "heat" in column else 1)

        model.extrapolation = "linear"
        text = FITS.get(method, f"thermo's method {method}")
        text += f", extrapolated above {high:.0f} K" if highest > high else ""
        return Source(value, text, method not in FITS)

    def as_dense_as(self, model: "Substance", column: str, dilute: Source) -> Source:
        """The dilute gas, with the effect of density in `model` at the same reduced temperature:
        a term for the molar heat capacity, a factor for viscosity and conductivity."""

        def value(temperature: float) -> float:
            similar = temperature * model.critical_temperature / self.critical_temperature
            dense, thin = model.saturated(column, similar), model.dilute(column, similar)
            if column == "vapor_heat_capacity":
                excess = (dense - thin) * model.molar_mass / self.molar_mass
                return dilute.value(temperature) + excess
            return dilute.value(temperature) * (dense / thin)

        text = f"{dilute.text} for the dilute gas, scaled for density as in {model.name}"
        return Source(value, text, estimated=True)


def clapeyron(sources: dict[str, Source]) -> Source:
    """The vapor's density that agrees with the pressure, latent heat and liquid's density."""
    pressure, latent, liquid = (sources[c] for c in ("pressure", "latent_heat", "liquid_density"))

    def value(t: float) -> float:
        step = 1e-3
        slope = (pressure.value(t + step) - pressure.value(t - step)) / (2 * step)
        return 1 / (1 / liquid.value(t) + latent.value(t) / (t * slope))

    return Source(value, "Clapeyron's equation", estimated=True)


def candidates(substance: Substance, column: str, highest: float) -> Iterator[Source]:
    """The sources of any property but the vapor's density, the best first."""
    if substance.state is not None:
        yield substance.coolprop(column)
    limits = substance.methods(column)
    # A fit that ends a little short still beats an estimate.
    reach = highest - 0.06 * substance.critical_temperature
    fits = [method for method in FITS if method in limits and limits[method][1] >= reach]
    for method in [*fits, *({substance.estimate(column)} & limits.keys())]:
        source = substance.thermo(column, method, highest)
        if column.startswith("vapor"):
            source = substance.as_dense_as(Substance("n-Butane"), column, source)
        yield source
