"""Thermal resistance and mass flow of pulsating heat pipes.

    import pulseloop

    pipe = pulseloop.example("kwon-kim")
    pulseloop.solve(pipe, power=12, diameter_1="1.6 mm")["resistance"]
    pulseloop.sweep(pipe, inclination=[30, 60, 90])["mass_flow"]

Numbers are SI, with angles in degrees. Text carries its unit.
"""

from ._case import Case, example
from ._coolprop import fluid_table
from ._jobs import (
    Calibration,
    Optimum,
    calibrate,
    correlate,
    fluid_properties,
    optimize,
    reduce,
    solve,
    sweep,
    validate,
)
from ._library import Error, FileError, InputError
from ._library import lib as _lib
from ._notebook import Picture
from ._results import Point, Table, reference

__version__: str = _lib.plp_version().decode()

__all__ = [
    "Calibration",
    "Case",
    "Error",
    "FileError",
    "InputError",
    "Optimum",
    "Picture",
    "Point",
    "Table",
    "calibrate",
    "correlate",
    "example",
    "fluid_properties",
    "fluid_table",
    "optimize",
    "reduce",
    "reference",
    "solve",
    "sweep",
    "validate",
]
