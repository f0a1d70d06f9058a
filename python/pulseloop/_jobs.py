"""The jobs. Keyword arguments are the keys and options of docs/reference.md."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from os import PathLike
from threading import Event
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._case import Case, CaseLike, is_single, open_case, options, set_option, snapshot
from ._columns import Column, as_column, make_table
from ._library import FilePath, Handle, InputError, Monitor, call_for_table, lib
from ._results import Point, Table


class Calibration(Table):
    """The fitted rows. `case` is the calibrated case, ready for another job."""

    case: Case


def _keys(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if name not in options()}


def _prepare(job: str, case: CaseLike, settings: Mapping[str, Any]) -> Handle:
    study = open_case(case, _keys(settings))
    for name, value in settings.items():
        if name in options():
            set_option(study, job, name, value)
    return study


def _run(job: str, study: Handle, *arguments: object) -> Handle:
    """Runs a long job on a thread of its own, and stops it if the wait is interrupted.

    Python handles signals on the main thread only. Were the job to run there, KeyboardInterrupt
    would be raised inside the monitor, where ctypes discards it.
    """
    stop = Event()
    monitor = Monitor(lambda context, done, total: stop.is_set())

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


def _columns(data: Any, arrays: Mapping[str, Any]) -> dict[str, Column]:
    """The columns of a DataFrame, a dictionary or a structured array, then the array arguments."""
    if data is None:
        given = []
    elif hasattr(data, "items"):
        given = list(data.items())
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
        columns[str(name)] = as_column(values)
    return columns


def _run_on_rows(
    job: str, case: CaseLike, data: Any, settings: Mapping[str, Any]
) -> tuple[Handle, Handle, tuple[int, ...] | None]:
    """Returns the result, the case, and the shape of the rows if they came as arrays."""
    arrays = {name: value for name, value in _keys(settings).items() if not is_single(value)}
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
        return _run(job, study, None), study, None
    columns = _columns(data, arrays)
    for name in _keys(singles).keys() & {heading.split("[")[0].strip() for heading in columns}:
        raise InputError(f"{name} is given twice, as a column and as an argument: drop one")
    rows, shape = make_table(columns)
    return _run(job, study, rows), study, shape


def solve(case: CaseLike = None, **settings: Any) -> Point:
    """Solves one operating point. Unless its "status" is "ok", results are NaN."""
    study = _prepare("solve", case, settings)
    return Point(call_for_table("plp_solve", study), study)


def sweep(case: CaseLike = None, points: Any = None, **settings: Any) -> Table:
    """Solves many designs: arrays broadcast together, the rows of `points`, or a `vary` grid."""
    table, study, shape = _run_on_rows("sweep", case, points, settings)
    return Table(table, study, None if "shard" in settings else shape)


def optimize(case: CaseLike = None, **settings: Any) -> Table:
    """Finds the best design over the `vary` ranges, in row 0, or the front of two objectives."""
    study = _prepare("optimize", case, settings)
    return Table(_run("optimize", study), study)


def validate(data: Any, case: CaseLike = None, **settings: Any) -> Table:
    """Sets predictions beside the measured_ columns of a DataFrame, dictionary or CSV file."""
    table, study, _ = _run_on_rows("validate", case, data, settings)
    return Table(table, study)


def calibrate(data: Any, case: CaseLike = None, **settings: Any) -> Calibration:
    """Fits the keys named by `fit` to measurements, given as for `validate`."""
    table, study, _ = _run_on_rows("calibrate", case, data, settings)
    result = Calibration(table, study)
    result.case = snapshot(study)
    return result


def correlate(case: CaseLike = None, points: Any = None, **settings: Any) -> Table:
    """Evaluates the empirical correlations, for one design or for many as in `sweep`."""
    table, study, _ = _run_on_rows("correlate", case, points, settings)
    return Table(table, study)


def fluid_properties(fluid: FilePath, temperature: ArrayLike) -> Table:
    """Saturation properties of a built-in fluid or a table file, at temperatures in kelvin."""
    study = open_case(None, {"fluid": fluid})
    kelvin = np.array(temperature, dtype=np.float64, order="C")
    table = call_for_table("plp_fluid_properties", study, kelvin.ctypes.data, kelvin.size)
    return Table(table, study, kelvin.shape)
