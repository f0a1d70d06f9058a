"""Time a 100,000-point sweep from Python against the same grid from C, and compare the numbers.

In a built checkout: PYTHONPATH=build/python python bench/binding.py
"""

import argparse
import os
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from numpy.typing import NDArray

import pulseloop

ROOT = Path(__file__).resolve().parents[1]
CASE = ROOT / "cases" / "kwon-kim.ini"
RANGES = ["inclination=10..90 deg n=200", "deviation=0..0.6 n=500"]

Timed = tuple[float, NDArray[np.float64]]


def compile_peer(folder: Path) -> Path:
    """Links binding.c to the library that the package uses."""
    library = Path(pulseloop.__file__).with_name("libpulseloop.so").resolve()
    program = folder / "binding"
    sources = [ROOT / "bench" / "binding.c", library]
    flags = ["-O2", f"-I{ROOT / 'include'}", f"-Wl,-rpath,{library.parent}"]
    subprocess.run(["cc", *flags, *map(str, sources), "-o", program], check=True)
    return program


def from_c(program: Path, model: str, threads: int) -> Timed:
    values = np.frombuffer(subprocess.check_output([program, CASE, model, str(threads), *RANGES]))
    return float(values[0]), values[1:]


def from_python(**settings: Any) -> Timed:
    start = time.perf_counter()
    result = pulseloop.sweep(CASE, **settings)
    return time.perf_counter() - start, result["mass_flow"].copy()


def compare(program: Path, model: str, threads: int, repeats: int) -> None:
    grid = pulseloop.sweep(CASE, model="kwon-kim", vary=RANGES)
    arrays = {name: grid[name] for name in ("inclination", "deviation")}
    runs: dict[str, list[Timed]] = {"C": [], "Python, vary": [], "Python, arrays": []}
    for _ in range(repeats):
        runs["C"].append(from_c(program, model, threads))
        runs["Python, vary"].append(from_python(model=model, threads=threads, vary=RANGES))
        runs["Python, arrays"].append(from_python(model=model, threads=threads, **arrays))
    best = {name: min(seconds for seconds, _ in timed) for name, timed in runs.items()}
    for name, timed in runs.items():
        np.testing.assert_allclose(timed[0][1], runs["C"][0][1], rtol=1e-6)
        difference = np.nanmax(np.abs(timed[0][1] / runs["C"][0][1] - 1))
        print(
            f"{model:9} {name:15} {best[name]:7.3f} s {best[name] / best['C']:5.2f} times C, "
            f"largest relative difference {difference:.0e}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    parser.add_argument("--repeats", type=int, default=5, help="the shortest time counts")
    parser.add_argument("models", nargs="*", default=["kwon-kim", "resolved"])
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        program = compile_peer(Path(folder))
        for model in arguments.models:
            compare(program, model, arguments.threads, arguments.repeats)


if __name__ == "__main__":
    main()
