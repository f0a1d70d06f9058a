"""Results as a notebook shows them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

MOST_ROWS = 20
LAST_ROWS = 5
MOST_INPUTS = 12
MOST_DECIMALS = 8
HEADLINES = {"status", "warnings", "regime", "resistance", "mass_flow", "evaporator_temperature"}
LEFT = ' style="text-align: left"'


@dataclass(frozen=True, repr=False)
class Picture:
    """A plot, which a notebook shows in place. `png` holds the file's bytes."""

    png: bytes

    def __repr__(self) -> str:
        return f"<Picture: {len(self.png)} bytes of PNG; plot(path) writes a file>"

    def _repr_png_(self) -> bytes:
        return self.png


def _is_empty(value: Any) -> bool:
    return bool(value != value or value == "")


def _cell(value: Any, error: Any = None) -> str:
    if isinstance(value, str):
        return f"<td{LEFT}>{escape(value)}</td>"
    if _is_empty(value):
        return "<td></td>"
    if error is None or not 0 < error < math.inf:
        return f"<td>{value:.5g}</td>"
    decimals = max(1 - math.floor(math.log10(error)), 0)  # two digits of the error
    if decimals > MOST_DECIMALS:
        return f"<td>{value:.5g}&nbsp;±&nbsp;{error:.2g}</td>"
    return f"<td>{value:.{decimals}f}&nbsp;±&nbsp;{error:.{decimals}f}</td>"


def _shown(columns: Mapping[str, Sequence[Any]]) -> list[str]:
    """The names of the columns that hold something. A standard error joins its result."""
    return [
        name
        for name, values in columns.items()
        if not (name.endswith("_error") and name.removesuffix("_error") in columns)
        and not all(map(_is_empty, values))
    ]


def _cell_at(columns: Mapping[str, Sequence[Any]], name: str, row: int) -> str:
    errors = columns.get(f"{name}_error")
    return _cell(columns[name][row], None if errors is None else errors[row])


def _split(names: list[str]) -> tuple[list[str], list[str]]:
    """The inputs, which stand before the first headline, and the rest."""
    first = next((place for place, name in enumerate(names) if name in HEADLINES), 0)
    return names[:first], names[first:]


def _folded(title: str, content: str) -> str:
    return f"<details><summary>{escape(title)}</summary>{content}</details>"


def _list(columns: Mapping[str, Sequence[Any]], units: Mapping[str, str], names: list[str]) -> str:
    """One row from top to bottom, in up to three tables side by side."""
    lines = [
        f"<tr><th{LEFT}>{escape(name)}</th>{_cell_at(columns, name, 0)}{_cell(units[name])}</tr>"
        for name in names
    ]
    height = max(-(-len(lines) // 3), 12)
    tables = "".join(
        f'<table style="margin: 0">{"".join(lines[first : first + height])}</table>'
        for first in range(0, len(lines), height)
    )
    return (
        f'<div style="display: flex; flex-wrap: wrap; gap: 1em; align-items: start">{tables}</div>'
    )


def _point(columns: Mapping[str, Sequence[Any]], units: Mapping[str, str]) -> str:
    """A few inputs, such as an optimum's variables, lead. A whole case's would bury the results."""
    inputs, results = _split(_shown(columns))
    results.sort(key=lambda name: name not in HEADLINES)
    if len(inputs) <= MOST_INPUTS:
        return _list(columns, units, inputs + results)
    return _list(columns, units, results) + _folded("inputs", _list(columns, units, inputs))


def _grid(columns: Mapping[str, Sequence[Any]], units: Mapping[str, str], rows: int) -> str:
    cut = rows > MOST_ROWS
    picked = [*range(MOST_ROWS - LAST_ROWS), *range(rows - LAST_ROWS, rows)] if cut else range(rows)
    columns = {name: [values[row] for row in picked] for name, values in columns.items()}
    inputs, results = _split(_shown(columns))
    names = inputs + sorted(results, key=lambda name: name != "status")
    head = "".join(
        f"<th>{escape(name)}<br/><i>{escape(units[name])}&nbsp;</i></th>" for name in names
    )
    lines = [
        f"<tr>{''.join(_cell_at(columns, name, row) for name in names)}</tr>"
        for row in range(len(picked))
    ]
    if cut:
        gap = f'<tr><td colspan="{len(names)}"{LEFT}>… {rows - MOST_ROWS} more rows</td></tr>'
        lines.insert(MOST_ROWS - LAST_ROWS, gap)
    return (
        f'<div style="overflow-x: auto"><table style="margin-left: 0; table-layout: auto">'
        f"<thead><tr>{head}</tr></thead><tbody>{''.join(lines)}</tbody></table></div>"
    )


def html(
    columns: Mapping[str, Any],
    units: Mapping[str, str],
    notes: Sequence[str],
    parts: Mapping[str, str],
) -> str:
    """A result's rows in SI, then its notes, then the HTML of each part, folded."""
    units = {name: units.get(name, "") for name in columns}
    rows = len(next(iter(columns.values()), ()))
    pieces = [_point(columns, units) if rows == 1 else _grid(columns, units, rows)]
    pieces += [f"<p><b>Note:</b> {escape(note)}</p>" for note in notes]
    pieces += [_folded(f"parts[{name!r}]", part) for name, part in parts.items()]
    return "".join(pieces)
