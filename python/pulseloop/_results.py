"""What the jobs return: dictionaries, with the rest of the library's table as attributes."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from ._columns import Column, listed, read_column
from ._library import Error, FilePath, Handle, call, call_for_table, decode, lib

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

    def write(self, path: FilePath, format: str | None = None) -> None:
        """Writes "csv", "json" or "table" as the program would: in mm and degC, or as `unit` asked.

        Without `format`, a path that ends in .json gets JSON and any other CSV.
        """
        by_ending = "json" if Path(path).suffix.lower() == ".json" else "csv"
        call("plp_table_write", self._source(), format or by_ending, path, None)

    def plot(self, path: FilePath) -> None:
        """Draws the picture that suits the job, as .svg, .png or .pdf. Needs gnuplot."""
        call("plp_table_plot", self._source(), path)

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

    def to_frame(self) -> Any:
        """A pandas DataFrame, under the index of the one that the rows came from."""
        frame = import_module("pandas").DataFrame(self, index=self.index)
        return frame.drop(columns=[name for name in frame.index.names if name in frame])


def reference(topic: str) -> Table:
    """Lists "keys", "outputs", "options", "statuses", "warnings", "closures", "fluids", "walls"."""
    return Table(call_for_table("plp_reference", topic))
