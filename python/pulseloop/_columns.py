"""Moves columns between NumPy and the library's tables."""

import ctypes
from collections.abc import Callable, Iterator, Mapping
from itertools import count
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import Handle, InputError, call, decode, encode, lib

Column = NDArray[Any]


class _Memory:
    """Shows NumPy a column in place, and keeps the table alive as long as any view of it."""

    def __init__(self, owner: Handle, address: int, rows: int, dtype: type) -> None:
        self.owner = owner
        self.__array_interface__ = {
            "version": 3,
            "shape": (rows,),
            "typestr": np.dtype(dtype).str,
            "data": (address, False),
        }


def listed(item_at: Callable[[Handle, int], bytes | None], table: Handle) -> Iterator[bytes]:
    """Walks one of the lists of a table that end in NULL."""
    for index in count():
        item = item_at(table, index)
        if item is None:
            return
        yield item


def _read_texts(addresses: Column) -> Column:
    """Decodes each distinct pointer once. Most columns are long runs of a few strings."""
    starts = np.flatnonzero(np.concatenate(([True], addresses[1:] != addresses[:-1])))
    distinct, which = np.unique(addresses[starts], return_inverse=True)
    texts = np.array([decode(ctypes.string_at(at)) for at in distinct.tolist()], dtype=object)
    return np.repeat(texts[which], np.diff(starts, append=len(addresses)))


def read_column(table: Handle, name: bytes) -> Column:
    rows = lib.plp_table_rows(table)
    numbers, texts = lib.plp_table_numbers(table, name), lib.plp_table_texts(table, name)
    if rows == 0:
        return np.empty(0, dtype=object if texts else np.float64)
    if numbers:
        return np.asarray(_Memory(table, numbers, rows, np.float64))
    return _read_texts(np.asarray(_Memory(table, texts, rows, np.uintp)))


def _is_missing(cell: object) -> bool:
    """True of None, NaN and the NA and NaT of pandas, which cannot be compared."""
    if isinstance(cell, float):
        return cell != cell
    return cell is None or type(cell).__name__ in ("NAType", "NaTType")


def _add_texts(table: Handle, name: str, texts: list[str]) -> None:
    encoded = {text: ctypes.c_char_p(encode(text)) for text in set(texts)}
    address = {text: ctypes.cast(data, ctypes.c_void_p).value for text, data in encoded.items()}
    pointers = np.fromiter(map(address.__getitem__, texts), np.uintp, len(texts))
    call("plp_table_add_texts", table, name, pointers.ctypes.data)


def _add_column(table: Handle, name: str, column: Column) -> None:
    if column.dtype.kind == "c":
        raise InputError(f"{name} holds complex numbers: give real ones")
    if column.dtype.kind == "m":
        column = column / np.timedelta64(1, "s")
        if name.lower() != "time":  # the heading may name another unit, so each cell has its own
            cells = column.tolist()
            _add_texts(table, name, ["" if _is_missing(cell) else f"{cell!r} s" for cell in cells])
            return
    if column.dtype.kind == "O":
        cells = [None if _is_missing(cell) else cell for cell in column.tolist()]
        kinds = set(map(type, cells)) - {type(None)}
        if bool in kinds or not all(issubclass(kind, Real) for kind in kinds):
            _add_texts(table, name, ["" if cell is None else str(cell) for cell in cells])
            return
        column = np.array(cells, dtype=np.float64)
    if column.dtype.kind in "fiu":
        numbers = np.ascontiguousarray(column, dtype=np.float64)
        call("plp_table_add_numbers", table, name, numbers.ctypes.data)
    else:
        _add_texts(table, name, column.astype(str).tolist())


def as_column(values: Any) -> Column:
    """Like np.asarray, but numbers in a list with text stay numbers, and masks become NaN."""
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.array(None), values.data)
    column = np.asarray(values)
    if column.dtype.kind == "U" and not isinstance(values, np.ndarray):
        return np.asarray(values, dtype=object)
    return column


def make_table(columns: Mapping[str, Column]) -> tuple[Handle, tuple[int, ...]]:
    """Broadcasts the columns against each other; returns their table and their common shape."""
    try:
        shape = np.broadcast_shapes(*(column.shape for column in columns.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {column.shape}" for name, column in columns.items())
        raise InputError(
            f"the arrays do not broadcast together: {shapes}. Give them one length, or use "
            "vary= for every combination."
        ) from None
    table = Handle(lib.plp_table_create(int(np.prod(shape))), lib.plp_table_free)
    for name, column in columns.items():
        _add_column(table, name, np.broadcast_to(column, shape).ravel())
    return table, shape
