"""Fluid tables from CoolProp and thermo, the optional extra."""

import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from ._case import open_case
from ._library import FilePath, InputError
from ._sources import COLUMNS, Source, Substance, candidates, clapeyron
from ._units import plain

_ROWS = 200
_INSTALL = "pip install CoolProp thermo"


def _substance(name: str) -> Substance:
    try:
        return Substance(name)
    except ImportError as error:
        if error.name != "thermo":
            raise ImportError(f"fluid_table needs CoolProp: {_INSTALL}") from error
        raise InputError(f"CoolProp has no pure fluid {name!r}; for others: {_INSTALL}") from None
    except ValueError as error:
        raise InputError(f"CoolProp and thermo have no pure fluid {name!r}: {error}") from None


def _temperatures(substance: Substance, low: float | None, high: float | None) -> list[float]:
    triple, critical = substance.triple_temperature, substance.critical_temperature
    low = max(triple, critical / 2) if low is None else low
    high = (0.98 if substance.state else 0.9) * critical if high is None else high
    if not triple <= low < high < critical:
        raise InputError(
            f"{substance.name}: {low:g} to {high:g} K must rise, and lie between the triple point, "
            f"{triple:g} K, and the critical point, {critical:g} K"
        )
    # Rows crowd towards the critical point, where the properties bend most.
    roots = np.linspace((critical - low) ** 0.5, (critical - high) ** 0.5, _ROWS).tolist()
    return [min(max(critical - root**2, low), high) for root in roots]


def _best_source(substance: Substance, column: str, temperatures: list[float]) -> Source:
    advice = "If only part of that is missing, give min_temperature or max_temperature."
    try:
        for source in candidates(substance, column, temperatures[-1]):
            if source.covers(temperatures):
                return source
    except ImportError:
        advice = f"thermo may fill the gap: {_INSTALL}"
    except ValueError:
        pass  # thermo does not know the fluid
    raise InputError(
        f"{substance.name} has no {column} from {temperatures[0]:.2f} to "
        f"{temperatures[-1]:.2f} K. {advice}"
    )


def _sources(substance: Substance, temperatures: list[float]) -> dict[str, Source]:
    wanted = [column for column in COLUMNS if substance.state or column != "vapor_density"]
    sources = {column: _best_source(substance, column, temperatures) for column in wanted}
    return sources if substance.state else sources | {"vapor_density": clapeyron(sources)}


def _remarks(substance: Substance, sources: dict[str, Source], usual: float) -> list[str]:
    """What the user must know before trusting the table."""
    remarks = []
    if substance.state is None:
        chemical = substance.chemical()
        remarks.append(f"It is taken as {chemical.name}, CAS {chemical.CAS}.")
    if glide := substance.glide(usual):
        remarks.append(
            f"It is a blend that glides by {round(glide, 0 if glide > 1 else 2):g} K at "
            f"{usual - 273.15:.0f} degC. The models take it as a pure fluid, which boils and "
            "condenses at one temperature."
        )
    filled = {c: s for c, s in sources.items() if s.text != substance.coolprop(c).text}
    return remarks + [f"{column}: {source}." for column, source in filled.items()]


def fluid_table(
    name: str,
    path: FilePath,
    *,
    min_temperature: float | None = None,
    max_temperature: float | None = None,
) -> Path:
    """Writes a fluid of CoolProp or thermo as a table, and returns the path to give as `fluid`.

    By default it runs from the triple point, or half the critical temperature if that is higher,
    to 0.98 of the critical temperature (0.9 if CoolProp lacks the fluid). Temperatures are in
    kelvin. A UserWarning names each property that is not CoolProp's, and the glide of a blend.
    """
    substance = _substance(name)
    temperatures = _temperatures(
        substance,
        plain("min_temperature", min_temperature, "K"),
        plain("max_temperature", max_temperature, "K"),
    )
    sources = _sources(substance, temperatures)
    usual = 313.15 if temperatures[0] <= 313.15 <= temperatures[-1] else temperatures[_ROWS // 2]
    remarks = _remarks(substance, sources, usual)
    headings = [f"{column} [{COLUMNS[column][0]}]" for column in sources]
    lines = [",".join(["temperature [K]", *headings, "critical_pressure [Pa],molar_mass [kg/mol]"])]
    for t in temperatures:
        row = [t, *(source.value(t) for source in sources.values())]
        row += [substance.critical_pressure, substance.molar_mass]
        lines.append(",".join(f"{value:.10g}" for value in row))
    lines[:0] = [f"# {remark}" for remark in remarks]
    target = Path(path).absolute()
    # An earlier table is replaced only by one that the engine accepts.
    with TemporaryDirectory(dir=target.parent) as folder:
        draft = Path(folder) / target.name
        draft.write_text("\n".join(lines) + "\n", encoding="utf-8")
        open_case(None, {"fluid": draft})
        draft.replace(target)
    if remarks:
        warnings.warn("\n".join([f"{name}:", *remarks]), stacklevel=2)
    return target
