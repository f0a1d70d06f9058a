"""Takes the units off values that carry their own, which would otherwise be read as SI."""

import re
from datetime import timedelta
from typing import Any

import numpy as np

from ._library import InputError

_PLAIN = (int, float, str, type(None), np.floating, np.integer)


def _pint_quantity(value: Any) -> Any:
    """The pint Quantity that a value is, or that a pandas or xarray column holds; else None."""
    if hasattr(value, "iloc"):
        value = getattr(getattr(value, "array", None), "quantity", None)
    elif hasattr(value, "dims"):
        value = getattr(value, "data", None)
    return value if hasattr(type(value), "m_as") else None


def _has_other_units(value: Any) -> bool:
    """True of astropy, unyt, quantities, scipp and the like. The `unit` of a time is no such."""
    kind = getattr(getattr(value, "dtype", None), "kind", "")
    if kind in ("m", "M") or hasattr(value, "isoformat"):
        return False
    if hasattr(value, "iloc"):  # any label of a pandas index is an attribute
        return False
    return any(getattr(value, name, None) is not None for name in ("unit", "units"))


def _convert(name: str, quantity: Any, unit: str | None, difference: bool) -> Any:
    if unit is None:
        raise InputError(
            f"{name} is in {quantity.units}, which cannot be converted here: give plain numbers, "
            "with the unit in the text or in the column's name, as in 'power [W]'"
        )
    spelled = re.sub(r"(?<=[a-zA-Z])(\d)", r"**\1", unit).replace("deg", "degree")
    try:
        if difference:  # so that 2 degC is 2 K
            quantity = quantity - type(quantity)(0, quantity.units)
        return quantity.m_as(spelled or "dimensionless")
    except TypeError:  # what pint's DimensionalityError is
        raise InputError(
            f"{name} is in {quantity.units}, which is no unit of {unit or 'a plain number'}"
        ) from None


def plain(name: str, value: Any, unit: str | None, *, difference: bool = False) -> Any:
    """The value in `unit`, if it or its items have units. With no such unit, they are refused."""
    if isinstance(value, timedelta | np.timedelta64) and unit is not None:
        if unit != "s":
            raise InputError(f"{name} is a span of time, but takes {unit or 'a plain number'}")
        return np.timedelta64(value) / np.timedelta64(1, "s")
    if isinstance(value, _PLAIN):
        return value
    quantity = _pint_quantity(value)
    if quantity is not None:
        return _convert(name, quantity, unit, difference)
    if _has_other_units(value):
        raise InputError(
            f"{name} is a {type(value).__module__.partition('.')[0]} value with a unit, and only "
            "pint's are converted: give plain numbers in SI, or text such as '1.7 mm'"
        )
    if getattr(value, "dtype", None) == np.dtype(object) and not np.ma.isMaskedArray(value):
        items = np.asarray(value).tolist()
        converted = plain(name, items, unit, difference=difference)
        return value if converted is items else converted
    if isinstance(value, list | tuple) and not all(
        issubclass(t, _PLAIN) for t in set(map(type, value))
    ):
        items = [plain(name, item, unit, difference=difference) for item in value]
        if any(new is not old for new, old in zip(items, value, strict=True)):
            return tuple(items) if isinstance(value, tuple) else items
    return value
