"""The jobs. Keyword arguments are the keys and options of docs/reference.md."""

import sys
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event
from time import monotonic
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._case import Case, CaseLike, in_si, is_option, is_single, open_case, set_option, snapshot
from ._columns import Column, as_column, make_table
from ._library import FilePath, Handle, InputError, Monitor, call, call_for_table, lib
from ._results import Point, Table
from ._units import plain

Progress = Callable[[int, int], object] | bool | None
AnyTable = TypeVar("AnyTable", bound=Table)


class Calibration(Table):
    """The fitted rows. `case` is the calibrated case, ready for another job."""

    case: Case


class Optimum(Table):
    """The best design in row 0, or a front. `case` is that of row 0, or None without one."""

    case: Case | None


def _keys(job: str, settings: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if not is_option(job, name)}


def _prepare(job: str, case: CaseLike, settings: Mapping[str, Any]) -> Handle:
    study = open_case(case, _keys(job, settings))
    for name, value in settings.items():
        if is_option(job, name):
            set_option(study, job, name, value)
    return study


class _ProgressLine:
    """Keeps one line on standard error up to date, from the job's second second on."""

    def __init__(self) -> None:
        self.due = monotonic() + 1
        self.shown = False

    def __call__(self, done: int, total: int) -> None:
        if monotonic() >= self.due:
            self.due, self.shown = monotonic() + 0.2, True
            state = f"{100 * done // total} %" if total else f"{done} done"
            print(f"\rpulseloop: {state}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.shown:
            print("\r" + " " * 40 + "\r", end="", file=sys.stderr, flush=True)


def _run(job: str, study: Handle, progress: Progress, *arguments: object) -> Handle:
    """Runs a job on a thread of its own, and stops it if the wait is interrupted.

    Python handles signals on the main thread only. Were the job to run there, KeyboardInterrupt
    would be raised inside the monitor, where ctypes discards it.
    """
    stop = Event()
    line = _ProgressLine()
    report = line if progress is True else progress
    raised: list[BaseException] = []

    def watch(_context: object, done: int, total: int) -> bool:
        if report and not stop.is_set():
            try:
                report(done, total)
            except BaseException as error:
                raised.append(error)
                stop.set()
        return stop.is_set()

    monitor = Monitor(watch)

    def work() -> Handle:
        lib.plp_case_monitor(study, monitor, None)
        try:
            return call_for_table(f"plp_{job}", study, *arguments)
        finally:
            lib.plp_case_monitor(study, None, None)

    with ThreadPoolExecutor(1, "pulseloop") as pool:
        try:
            return pool.submit(work).result()
        finally:
            stop.set()
            line.clear()
            if raised:
                raise raised[0] from None


def _as_frame(data: Any) -> Any:
    """What a groupby leaves of a single column is a table of that column and its index."""
    is_series = hasattr(data, "to_frame") and getattr(data, "ndim", None) == 1
    return data.to_frame() if is_series and any(data.index.names) else data


def _index_of(data: Any) -> Any:
    """That of a pandas DataFrame, else None."""
    return getattr(data, "index", None) if hasattr(data, "columns") else None


def _index_columns(job: str, data: Any) -> list[tuple[Any, Any]]:
    """The named levels of a DataFrame's index. A log's index of times needs no name."""
    index = _index_of(data)
    if index is None:
        return []
    if job in ("reduce", "solve") and index.names == [None] and index.dtype.kind in "mM":
        return [] if "time" in data.columns else [("time", index)]
    names = [name for name in index.names if name is not None and name not in data.columns]
    return [(name, index.get_level_values(name)) for name in names]


def _columns(job: str, data: Any, arrays: Mapping[str, Any]) -> dict[str, Column]:
    """The columns of a DataFrame, a dictionary or a structured array, then the array arguments."""
    if data is None:
        given = []
    elif hasattr(data, "items"):
        given = [*_index_columns(job, data), *data.items()]
    elif isinstance(data, np.ndarray) and data.dtype.names:
        given = [(name, data[name]) for name in data.dtype.names]
    else:
        raise InputError(
            f"cannot read rows from a {type(data).__name__}: give a DataFrame, a dictionary of "
            "arrays or the path of a CSV file"
        )
    columns: dict[str, Column] = {}
    for name, values in [*given, *arrays.items()]:
        if str(name) in columns:
            raise InputError(f"the column {name} is given twice: drop one")
        columns[str(name)] = as_column(in_si(str(name), values))
    return columns


def _run_on_rows(
    job: str, case: CaseLike, data: Any, progress: Progress, settings: Mapping[str, Any]
) -> tuple[Handle, Handle, tuple[int, ...] | None]:
    """Returns the result, the case, and the shape of the rows if they came as arrays."""
    arrays = {name: value for name, value in _keys(job, settings).items() if not is_single(value)}
    for name in arrays:
        # A column of unknown name would only pass through; a misspelt keyword must be refused.
        open_case(None, {name: None})
    singles = {name: value for name, value in settings.items() if name not in arrays}
    if isinstance(data, str | PathLike):
        if arrays:
            raise InputError(f"{', '.join(arrays)}: arrays cannot join a file; use a DataFrame")
        singles["points"], data = data, None
    study = _prepare(job, case, singles)
    if data is None and not arrays:
        return _run(job, study, progress, None), study, None
    columns = _columns(job, _as_frame(data), arrays)
    for name in _keys(job, singles).keys() & {heading.split("[")[0].strip() for heading in columns}:
        raise InputError(f"{name} is given twice, as a column and as an argument: drop one")
    rows, shape = make_table(columns)
    return _run(job, study, progress, rows), study, shape


def _keep_index(result: AnyTable, data: Any) -> AnyTable:
    index = _index_of(_as_frame(data))
    if index is not None and "kept" in result.parts:
        result.index = index[result.parts["kept"]["row"].astype(int) - 1]
    elif index is not None and result.shape == (len(index),):
        result.index = index
    return result


def solve(case: CaseLike = None, *, progress: Progress = None, **settings: Any) -> Point:
    """Solves one operating point. Unless its "status" is "ok", results are NaN.

    For the program's picture and animation of a transient run, set `history`, `profile` and
    `frames` to True.
    """
    with ExitStack() as cleanup:
        if hasattr(settings.get("schedule"), "items"):
            path = Path(cleanup.enter_context(TemporaryDirectory())) / "schedule.csv"
            rows, _ = make_table(_columns("solve", _as_frame(settings["schedule"]), {}))
            call("plp_table_write", rows, "csv", path, None)
            settings["schedule"] = path
        study = _prepare("solve", case, settings)
        return Point(_run("solve", study, progress), study)


def sweep(
    case: CaseLike = None, points: Any = None, *, progress: Progress = None, **settings: Any
) -> Table:
    """Solves many designs: arrays broadcast together, the rows of `points`, or a `vary` grid."""
    table, study, shape = _run_on_rows("sweep", case, points, progress, settings)
    return _keep_index(Table(table, study, None if "shard" in settings else shape), points)


def optimize(case: CaseLike = None, *, progress: Progress = None, **settings: Any) -> Optimum:
    """Finds the best design over the `vary` ranges, in row 0, or the front of two objectives."""
    study = _prepare("optimize", case, settings)
    table = _run("optimize", study, progress)
    result = Optimum(table, study)
    result.case = None
    if result["status"][0] == "ok":
        best = open_case(case, _keys("optimize", settings))
        call("plp_case_take_optimum", best, table, 0)
        result.case = snapshot(best)
    return result


def reduce(log: Any, case: CaseLike = None, *, progress: Progress = None, **settings: Any) -> Table:
    """Turns a logger's file, or a DataFrame against time, into one steady row a power step."""
    table, study, _ = _run_on_rows("reduce", case, log, progress, settings)
    return Table(table, study)


def validate(
    data: Any, case: CaseLike = None, *, progress: Progress = None, **settings: Any
) -> Table:
    """Sets predictions beside the measured_ columns of a DataFrame, dictionary or CSV file."""
    table, study, _ = _run_on_rows("validate", case, data, progress, settings)
    return _keep_index(Table(table, study), data)


def calibrate(
    data: Any, case: CaseLike = None, *, progress: Progress = None, **settings: Any
) -> Calibration:
    """Fits the keys named by `fit` to measurements, given as for `validate`."""
    table, study, _ = _run_on_rows("calibrate", case, data, progress, settings)
    result = _keep_index(Calibration(table, study), data)
    result.case = snapshot(study)
    return result


def correlate(
    case: CaseLike = None, points: Any = None, *, progress: Progress = None, **settings: Any
) -> Table:
    """Evaluates the empirical correlations, for one design or for many as in `sweep`."""
    table, study, _ = _run_on_rows("correlate", case, points, progress, settings)
    result = Table(table, study)
    index = _index_of(_as_frame(points))
    if index is not None and len(index) > 0 and result.shape[0] % len(index) == 0:
        result.index = index.repeat(result.shape[0] // len(index))
    return result


def fluid_properties(fluid: FilePath, temperature: ArrayLike) -> Table:
    """Saturation properties of a built-in fluid or a table file, at temperatures in kelvin."""
    study = open_case(None, {"fluid": fluid})
    kelvin = np.array(plain("temperature", temperature, "K"), dtype=np.float64, order="C")
    table = call_for_table("plp_fluid_properties", study, kelvin.ctypes.data, kelvin.size)
    return Table(table, study, kelvin.shape)
