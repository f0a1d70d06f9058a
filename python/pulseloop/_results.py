"""What the jobs return: dictionaries, with the rest of the library's table as attributes."""

from collections.abc import Callable
from ctypes import byref, c_char_p
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar, overload

import numpy as np

from ._columns import Column, listed, read_column
from ._library import Error, FilePath, Handle, call, call_for_table, decode, lib
from ._notebook import Picture, html

Value = TypeVar("Value")


class _Result(dict[str, Value]):
    units: dict[str, str]
    notes: list[str]
    parts: dict[str, "Table"]

    _table: Handle | None
    _study: Handle | None

    def __init__(
        self, table: Handle, study: Handle | None, convert: Callable[[Column], Value]
    ) -> None:
        names = list(listed(lib.plp_table_name, table))
        super().__init__({decode(name): convert(read_column(table, name)) for name in names})
        self.units = {
            decode(name): decode(lib.plp_table_unit(table, name) or b"") for name in names
        }
        self.notes = [decode(note) for note in listed(lib.plp_table_note, table)]
        self.parts = {
            decode(name): Table(Handle(lib.plp_table_part(table, name), table), study)
            for name in listed(lib.plp_table_part_name, table)
        }
        self._table, self._study = table, study

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_table": None, "_study": None}

    def _source(self) -> Handle:
        if self._table is None:
            raise Error("a copied or unpickled result holds only the data: use the original")
        return self._table

    def _repr_html_(self) -> str:
        columns = {name: np.atleast_1d(np.asarray(values)) for name, values in self.items()}
        parts = {name: part._repr_html_() for name, part in self.parts.items()}
        return html(columns, self.units, self.notes, parts)

    def write(self, path: FilePath, format: str | None = None) -> None:
        """Writes a file as the program would: in mm and degC, or as `unit` asked.

        `format` is "csv", "json", "table", "dxf" or "modelica". Without it, a path that ends in
        .json or .dxf gets that, and one such as .csv or .txt gets CSV.
        """
        if format is None:
            by_ending = c_char_p()
            call("plp_format_for_path", path, byref(by_ending))
            format = decode(by_ending.value or b"").replace("table", "csv")
        call("plp_table_write", self._source(), format, path, None)

    @overload
    def plot(self) -> Picture: ...

    @overload
    def plot(self, path: FilePath) -> None: ...

    def plot(self, path: FilePath | None = None) -> Picture | None:
        """Draws the picture that suits the job, as .svg, .png or .pdf. Needs gnuplot.

        Without a path it returns the picture, which a notebook shows.
        """
        if path is not None:
            call("plp_table_plot", self._source(), path)
            return None
        with TemporaryDirectory() as folder:
            drawn = Path(folder) / "plot.png"
            self.plot(drawn)
            return Picture(drawn.read_bytes())

    def report(self, path: FilePath) -> None:
        """Writes one self-contained HTML page."""
        call("plp_table_report", self._source(), self._study, None, path)


class Point(_Result[Any]):
    """One row: a float or a string by name, with `units`, `notes` and `parts`."""

    def __init__(self, table: Handle, study: Handle) -> None:
        super().__init__(table, study, lambda column: column.item(0))


class Table(_Result[Column]):
    """Flat arrays by name, which pandas.DataFrame takes, with `units`, `notes` and `parts`.

    `shape` is that to which array arguments were broadcast, else (rows,). `index` is that of the
    DataFrame that the rows came from, else None.
    """

    index: Any = None

    def __init__(
        self, table: Handle, study: Handle | None = None, shape: tuple[int, ...] | None = None
    ) -> None:
        super().__init__(table, study, lambda column: column)
        self.shape: tuple[int, ...] = shape or (lib.plp_table_rows(table),)

    def to_frame(self, *, units: bool = False) -> Any:
        """A pandas DataFrame, under the index of the one that the rows came from.

        Its `attrs["units"]` has the unit of each column. With `units`, so have the columns' names,
        as in "power [W]", which every job reads back.
        """
        frame = import_module("pandas").DataFrame(self, index=self.index)
        frame = frame.drop(columns=[name for name in frame.index.names if name in frame])
        known = {name: self.units[name] for name in frame if self.units.get(name)}
        if units:
            return frame.rename(columns={name: f"{name} [{unit}]" for name, unit in known.items()})
        frame.attrs["units"] = known
        return frame


def reference(topic: str) -> Table:
    """Lists "keys", "outputs", "options", "statuses", "warnings", "closures", "fluids", "walls"."""
    return Table(call_for_table("plp_reference", topic))
