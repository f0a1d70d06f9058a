"""Turns a case file and keyword arguments into a plp_case."""

from collections.abc import Mapping
from functools import cache
from numbers import Real
from os import PathLike, fspath
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

from ._library import FilePath, Handle, InputError, call, lib
from ._results import reference
from ._units import plain


class Option(NamedTuple):
    jobs: list[str]
    argument: str  # what it takes, as in the help; empty for a switch
    repeatable: bool


@cache
def options() -> dict[str, Option]:
    table = reference("options")
    rows = zip(table["name"], table["jobs"], table["argument"], table["repeatable"], strict=True)
    return {
        name: Option(jobs.split(), argument, repeatable == "yes")
        for name, jobs, argument, repeatable in rows
    }


@cache
def _key_units() -> dict[str, str]:
    table = reference("keys")
    return dict(zip(table["name"], table["si_unit"], strict=True))


def is_option(job: str, name: str) -> bool:
    """A name that is also a key, as ambient_temperature is, is an option only of its own jobs."""
    return name in options() and (job in options()[name].jobs or name not in _key_units())


@cache
def _column_units() -> dict[str, str]:
    table = reference("outputs")
    outputs = dict(zip(table["name"], table["si_unit"], strict=True))
    measured = {
        f"{role}_{name}": unit
        for role in ("measured", "uncertainty")
        for name, unit in outputs.items()
    }
    return {"time": "s", **outputs, **measured, **_key_units()}


def in_si(name: str, value: Any, *, difference: bool = False) -> Any:
    """The value of a key or a column, without any units of its own."""
    difference = difference or name.startswith("uncertainty_")
    return plain(name, value, _column_units().get(name), difference=difference)


class _Snapshot(NamedTuple):
    """The text of a case file, whose paths start from a folder made in `parent`."""

    text: bytes
    parent: str


class Case:
    """A case file, or another Case, with keys set over it. Jobs never change it.

    It is checked when made. Each job reads the file again, so threads can share a Case.
    """

    def __init__(self, base: "Case | FilePath | None" = None, /, **keys: Any) -> None:
        self._source: Path | _Snapshot | None = None
        self._keys: list[tuple[str, Any]] = list(keys.items())
        if isinstance(base, Case):
            self._source, self._keys = base._source, base._keys + self._keys
        elif base is not None:
            self._source = Path(base).absolute()
        open_case(self, {})

    def __repr__(self) -> str:
        source = "<in memory>" if isinstance(self._source, _Snapshot) else self._source
        keys = "".join(f", {name}={value!r}" for name, value in dict(self._keys).items())
        return f"Case({source}{keys})"

    def write(self, path: FilePath) -> None:
        """Writes a case file for the program."""
        call("plp_case_write", open_case(self, {}), path)


CaseLike = Case | FilePath | None


def example(name: str = "kwon-kim") -> Case:
    """One of the example cases that come with the package."""
    paths = {path.stem: path for path in Path(__file__).with_name("cases").glob("*.ini")}
    if name not in paths:
        raise InputError(f"there is no example {name!r}: use one of {', '.join(sorted(paths))}")
    return Case(paths[name])


def is_single(value: Any) -> bool:
    return not isinstance(value, list | tuple | range) and np.ndim(value) == 0


def _set_key(study: Handle, name: str, value: Any) -> None:
    value = in_si(name, value)
    if not is_single(value):
        raise InputError(f"{name} takes one value here: use sweep for arrays")
    if value is None or isinstance(value, str | PathLike):
        call("plp_case_set", study, name, "none" if value is None else value)
    elif isinstance(value, bool | np.bool_) or not hasattr(value, "__float__"):
        raise InputError(f"{name} = {value!r}: give a number in SI, or text such as '1.7 mm'")
    else:
        call("plp_case_set_number", study, name, float(value))


def snapshot(study: Handle) -> Case:
    """A Case equal to one that the library has changed."""
    case = Case()
    with TemporaryDirectory() as folder:
        path = Path(folder) / "case.ini"
        call("plp_case_write", study, path)
        case._source = _Snapshot(path.read_bytes(), str(path.parent.parent))
    return case


def open_case(case: CaseLike, keys: Mapping[str, Any]) -> Handle:
    study = Handle(lib.plp_case_create(), lib.plp_case_free)
    source, earlier = (case._source, case._keys) if isinstance(case, Case) else (case, [])
    if isinstance(source, _Snapshot):
        with TemporaryDirectory(dir=source.parent) as folder:
            path = Path(folder) / "case.ini"
            path.write_bytes(source.text)
            call("plp_case_read", study, path)
    elif isinstance(source, str | PathLike):
        call("plp_case_read", study, source)
    elif source is not None:
        raise InputError(
            f"the case is a {type(source).__name__}: give a Case or the path of a file"
        )
    for name, value in [*earlier, *keys.items()]:
        _set_key(study, name, value)
    return study


def _quantity(key: str, value: Any) -> str:
    if isinstance(value, str | PathLike):
        return str(fspath(value))
    return f"{float(value)!r} {_key_units().get(key, '')}".strip()


def _assignment(key: str, values: Any) -> str:
    """Spells one entry of a dictionary as KEY=RANGE. A pair in a tuple is an interval."""
    if is_single(values):
        return f"{key}={_quantity(key, values)}"
    interval = isinstance(values, tuple) and len(values) == 2 and not isinstance(values[0], str)
    return f"{key}=" + (".." if interval else "; ").join(_quantity(key, item) for item in values)


def _renaming(name: str, headings: Any) -> str:
    """Spells NAME=HEADING,HEADING. A list keeps each heading whole, commas and all."""
    if is_single(headings):
        return f"{name}={headings}"
    return f"{name}=" + ",".join(f'"{heading}"' for heading in headings)


def _option_texts(option: Option, value: Any) -> list[str]:
    if not option.argument:
        return [value if isinstance(value, str) else "yes" if value else "no"]
    if option.argument == "TEMPERATURE" and isinstance(value, Real):
        return [f"{float(value)!r} K"]
    if isinstance(value, Mapping) and "HEADING" in option.argument:
        texts = [_renaming(key, headings) for key, headings in value.items()]
    elif isinstance(value, Mapping):
        amounts = "AMOUNT" in option.argument
        texts = [
            _assignment(plain("a time", key, "s"), in_si(str(key), values, difference=amounts))
            for key, values in value.items()
        ]
    else:
        texts = [str(item) for item in ([value] if is_single(value) else value)]
    return texts if option.repeatable else [",".join(texts)]


def set_option(study: Handle, job: str, name: str, value: Any) -> None:
    option = options()[name]
    if job not in option.jobs:
        raise InputError(f"{name} is not an option of {job}, but of {', '.join(option.jobs)}")
    if value is not None:
        if not isinstance(value, Mapping):
            value = plain(name, value, "K" if option.argument == "TEMPERATURE" else None)
        for text in _option_texts(option, value):
            call("plp_case_option", study, name, text)
