"""Fluid tables from CoolProp, the optional extra."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ._case import open_case
from ._library import FilePath, InputError

_ROWS = 200

# Each heading, with the quality at which CoolProp is asked and what for.
_PROPERTIES = {
    "pressure [Pa]": (0, "p"),
    "liquid_density [kg/m3]": (0, "rhomass"),
    "vapor_density [kg/m3]": (1, "rhomass"),
    "liquid_heat_capacity [J/kg/K]": (0, "cpmass"),
    "vapor_heat_capacity [J/kg/K]": (1, "cpmass"),
    "liquid_viscosity [Pa s]": (0, "viscosity"),
    "vapor_viscosity [Pa s]": (1, "viscosity"),
    "liquid_conductivity [W/m/K]": (0, "conductivity"),
    "vapor_conductivity [W/m/K]": (1, "conductivity"),
    "surface_tension [N/m]": (0, "surface_tension"),
}


class _Substance:
    """The two saturated phases of a fluid in CoolProp."""

    def __init__(self, name: str) -> None:
        try:
            import CoolProp
        except ImportError as error:
            raise ImportError("fluid_table needs CoolProp: pip install CoolProp") from error
        try:
            self.phases: list[Any] = [CoolProp.AbstractState("HEOS", name) for _ in range(2)]
            self.critical_temperature: float = self.phases[0].T_critical()
        except ValueError as error:
            raise InputError(f"CoolProp has no pure fluid {name!r}: {error}") from None
        self.inputs = CoolProp.QT_INPUTS

    def row(self, temperature: float) -> dict[str, float]:
        """Raises ValueError, naming the column, where CoolProp has a gap."""
        for quality, phase in enumerate(self.phases):
            phase.update(self.inputs, quality, temperature)
        liquid, vapor = self.phases
        row = {
            "temperature [K]": temperature,
            "latent_heat [J/kg]": vapor.hmass() - liquid.hmass(),
            "critical_pressure [Pa]": liquid.p_critical(),
            "molar_mass [kg/mol]": liquid.molar_mass(),
        }
        for heading, (quality, method) in _PROPERTIES.items():
            try:
                row[heading] = getattr(self.phases[quality], method)()
            except ValueError as error:
                raise ValueError(f"no {heading.split()[0]} ({error})") from None
        return row


def _tabulate(name: str, low: float | None, high: float | None) -> list[dict[str, float]]:
    substance = _Substance(name)
    critical = substance.critical_temperature
    low = max(substance.phases[0].Ttriple(), critical / 2) if low is None else low
    high = 0.98 * critical if high is None else high
    if not substance.phases[0].Ttriple() <= low < high < critical:
        raise InputError(
            f"{name}: {low:g} to {high:g} K must rise, and lie between the triple point, "
            f"{substance.phases[0].Ttriple():g} K, and the critical point, {critical:g} K"
        )
    rows = []
    # Rows crowd towards the critical point, where the properties bend most.
    for root in np.linspace((critical - low) ** 0.5, (critical - high) ** 0.5, _ROWS).tolist():
        temperature = min(max(critical - root**2, low), high)
        try:
            rows.append(substance.row(temperature))
        except ValueError as error:
            raise InputError(
                f"CoolProp fails for {name} at {temperature:.2f} K: {error}. If it fails only in "
                "part of the range, give min_temperature or max_temperature."
            ) from None
    return rows


def fluid_table(
    name: str,
    path: FilePath,
    *,
    min_temperature: float | None = None,
    max_temperature: float | None = None,
) -> Path:
    """Writes a CoolProp fluid as a fluid table, and returns the path to give as `fluid`.

    By default it runs from the triple point, or half the critical temperature if that is higher,
    to 0.98 of the critical temperature. Temperatures are in kelvin.
    """
    rows = _tabulate(name, min_temperature, max_temperature)
    lines = [",".join(rows[0]), *(",".join(f"{x:.10g}" for x in row.values()) for row in rows)]
    target = Path(path).absolute()
    # An earlier table is replaced only by one that the engine accepts.
    with TemporaryDirectory(dir=target.parent) as folder:
        draft = Path(folder) / target.name
        draft.write_text("\n".join(lines) + "\n", encoding="utf-8")
        open_case(None, {"fluid": draft})
        draft.replace(target)
    return target
