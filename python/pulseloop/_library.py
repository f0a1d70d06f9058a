"""The functions of pulseloop.h, and its error codes as exceptions."""

import ctypes
from collections.abc import Callable
from ctypes import c_char_p, c_double, c_int, c_size_t, c_uint64, c_void_p
from os import PathLike, fspath
from pathlib import Path
from typing import Any

FilePath = str | PathLike[str]
Monitor = ctypes.CFUNCTYPE(c_int, c_void_p, c_uint64, c_uint64)


class Error(Exception):
    """A failure, with the library's account of where, what and how to fix it."""


class InputError(Error, ValueError):
    """A value, file or option was refused."""


class FileError(Error, OSError):
    """A read or write failed, or a helper program is missing."""


_MESSAGE_SIZE = 1024  # of plp_error
_EXCEPTIONS: dict[int, type[Exception]] = {1: InputError, 2: FileError, 3: MemoryError}

# The arguments, but for the last, of the functions that take a plp_error and return a plp_code.
_FALLIBLE: dict[str, list[Any]] = {
    "plp_case_read": [c_void_p, c_char_p],
    "plp_case_write": [c_void_p, c_char_p],
    "plp_case_set": [c_void_p, c_char_p, c_char_p],
    "plp_case_set_number": [c_void_p, c_char_p, c_double],
    "plp_case_option": [c_void_p, c_char_p, c_char_p],
    "plp_solve": [c_void_p, c_void_p],
    "plp_sweep": [c_void_p, c_void_p, c_void_p],
    "plp_optimize": [c_void_p, c_void_p],
    "plp_case_take_optimum": [c_void_p, c_void_p, c_size_t],
    "plp_reduce": [c_void_p, c_void_p, c_void_p],
    "plp_validate": [c_void_p, c_void_p, c_void_p],
    "plp_calibrate": [c_void_p, c_void_p, c_void_p],
    "plp_correlate": [c_void_p, c_void_p, c_void_p],
    "plp_fluid_properties": [c_void_p, c_void_p, c_size_t, c_void_p],
    "plp_reference": [c_char_p, c_void_p],
    "plp_table_add_numbers": [c_void_p, c_char_p, c_void_p],
    "plp_table_add_texts": [c_void_p, c_char_p, c_void_p],
    "plp_table_write": [c_void_p, c_char_p, c_char_p, c_void_p],
    "plp_format_for_path": [c_char_p, c_void_p],
    "plp_table_plot": [c_void_p, c_char_p],
    "plp_table_report": [c_void_p, c_void_p, c_char_p, c_char_p],
}

# The result and the arguments of the others.
_INFALLIBLE: dict[str, tuple[Any, list[Any]]] = {
    "plp_version": (c_char_p, []),
    "plp_case_create": (c_void_p, []),
    "plp_case_free": (None, [c_void_p]),
    "plp_case_monitor": (None, [c_void_p, c_void_p, c_void_p]),
    "plp_table_create": (c_void_p, [c_size_t]),
    "plp_table_free": (None, [c_void_p]),
    "plp_table_rows": (c_size_t, [c_void_p]),
    "plp_table_name": (c_char_p, [c_void_p, c_size_t]),
    "plp_table_unit": (c_char_p, [c_void_p, c_char_p]),
    "plp_table_numbers": (c_void_p, [c_void_p, c_char_p]),
    "plp_table_texts": (c_void_p, [c_void_p, c_char_p]),
    "plp_table_note": (c_char_p, [c_void_p, c_size_t]),
    "plp_table_part_name": (c_char_p, [c_void_p, c_size_t]),
    "plp_table_part": (c_void_p, [c_void_p, c_char_p]),
}


def _load() -> ctypes.CDLL:
    """Opens the library beside this file. ctypes releases the GIL during each call."""
    path = Path(__file__).with_name("libpulseloop.so")
    if not path.exists():
        raise ImportError(
            f"pulseloop's engine, {path}, is not built: run scripts/demo and set "
            "PYTHONPATH=build/python, or install the package with pip."
        )
    try:
        library = ctypes.CDLL(str(path))
    except OSError as error:
        raise ImportError(
            f"pulseloop cannot load its engine: {error}. It needs the SUNDIALS, NLopt, cminpack "
            "and libcsv libraries that it was built with: see docs/install.md."
        ) from error
    for name, arguments in _FALLIBLE.items():
        getattr(library, name).argtypes = [*arguments, c_char_p]
    for name, (result, arguments) in _INFALLIBLE.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


lib = _load()


class Handle:
    """Stands for a plp_case or a plp_table in calls. Frees it, unless another handle owns it."""

    def __init__(self, address: int | None, owner: "Callable[[c_void_p], None] | Handle") -> None:
        self._as_parameter_ = c_void_p(address)
        self._owner = owner
        if not address:
            raise MemoryError

    def __del__(self) -> None:
        if callable(self._owner):
            self._owner(self._as_parameter_)


def encode(text: FilePath) -> bytes:
    data = fspath(text).encode(errors="surrogateescape")
    if b"\0" in data:
        raise InputError(f"{text!r} holds a NUL character: remove it")
    return data


def decode(data: bytes) -> str:
    return data.decode(errors="replace")


def call(name: str, *arguments: object) -> None:
    """Calls a function that can fail, with text and paths encoded, and raises its message."""
    message = ctypes.create_string_buffer(_MESSAGE_SIZE)
    encoded = [encode(item) if isinstance(item, str | PathLike) else item for item in arguments]
    code = getattr(lib, name)(*encoded, message)
    if code != 0:
        raise _EXCEPTIONS.get(code, Error)(decode(message.value))


def call_for_table(name: str, *arguments: object) -> Handle:
    table = c_void_p()
    call(name, *arguments, ctypes.byref(table))
    return Handle(table.value, lib.plp_table_free)
