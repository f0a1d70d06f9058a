"""Time the program beside its SciPy baselines and bare KINSOL. bench/run builds it and runs this.

It fails if answers or bytes differ.
"""

import argparse
import os
import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import marching
import scale
import sharing
from designs import ROOT
from race import Race, grid_race, random_race
from timing import Figure, rounded, run

PAGE = ROOT / "docs" / "performance.md"
BEGIN, END = "<!-- Written by bench/run --write. -->\n", "<!-- End of what it writes. -->\n"
# The rows of the program and those of the baseline: on the grid, then of random designs.
SIZES = {
    "kwon-kim": ((1_000_000, 400), (200_000, 400)),
    "resolved": ((50_000, 40), (10_000, 20)),
}
QUICK_SIZES = {"kwon-kim": ((100_000, 100), (20_000, 100)), "resolved": ((20_000, 5), (1000, 5))}


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |\n" for cells in (header, *rows)]
    return "".join([lines[0], "|---" * len(header) + "|\n", *lines[1:]])


def title(race: Race) -> str:
    return f"`{race.model}`, {'grid' if race.ordered else 'random'}"


def speed_table(races: list[Race], differences: dict[str, float]) -> str:
    header = ["One core", "Points/s", "µs a point", "With CSV", "Baseline, µs", "Ratio"]
    rows = [
        [
            title(race),
            rounded(1 / race.seconds("none")),
            *(rounded(1e6 * race.seconds(name)) for name in ("none", "csv", "baseline")),
            f"**{rounded(race.seconds('baseline') / race.seconds('none'))}**",
            rounded(race.seconds("baseline") / race.seconds("csv")),
            f"{100 * differences[title(race)]:.2g} %",
            f"{race.rows:,}; {len(race.points)} of {len(race.points) + race.left_out}",
        ]
        for race in races
    ]
    return table([*header, "Ratio with CSV", "Answers differ by", "Rows; baseline's"], rows)


def floor_figures(races: list[Race], floor: float) -> list[Figure]:
    label = f"time over the KINSOL floor of {rounded(1e6 * floor)} µs"
    return [
        Figure(f"{title(race)}: {label}", rounded(race.seconds("none") / floor))
        for race in races
        if race.model == "kwon-kim"
    ]


def machine(build: Path, load: float) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    compiler = re.findall(r"CMAKE_C_COMPILER:\w+=(.*)", (build / "CMakeCache.txt").read_text())[0]
    return (
        f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
        f"load {load:.1f} at the start;\n{run([compiler, '--version']).decode().splitlines()[0]}; "
        f"Python {platform.python_version()}, SciPy {version('scipy')}, "
        f"CoolProp {version('CoolProp')}"
    )


def say(step: str) -> None:
    print(step, file=sys.stderr, flush=True)


def measure(build: Path, folder: Path, quick: bool) -> str:
    program, repeats, load = build / "pulseloop", 1 if quick else 3, os.getloadavg()[0]
    say("Solving the baselines' designs")
    races = [
        make(program, folder, model, *size)
        for model, sizes in (QUICK_SIZES if quick else SIZES).items()
        for make, size in zip((grid_race, random_race), sizes, strict=True)
    ]
    floors, differences = [], {}
    for lap in range(repeats):
        for race in races:
            say(f"Round {lap + 1} of {repeats}: {title(race)}")
            floors.append(float(run([build / "bench" / "kinsol_floor"])))
            race.lap()
            differences[title(race)] = race.largest_difference()
    figures = floor_figures(races, min(floors))
    say("Long sweeps, start-up, the same bytes, the Python package")
    figures += scale.long_sweep(program, 100_000 if quick else 1_000_000)
    figures += scale.single_solve(program) + scale.same_bytes(program, folder)
    figures += scale.python_package(build, ["kwon-kim"] if quick else list(SIZES), repeats)
    say("The order of the ranges, and two threads")
    figures += sharing.orders(program, repeats) + sharing.threads(program, repeats)
    say("The transient model")
    transient = table(marching.HEADER, marching.speed_rows(build, repeats))
    figures += marching.growth(program, repeats) + marching.same_bytes(program)
    figures += marching.power_limit(program)
    figures += [] if quick else marching.calibration(program)
    rows = [list(figure) for figure in figures]
    return (
        f"Measured by `bench/run{' --quick' if quick else ''}` on {machine(build, load)}.\n\n"
        f"{speed_table(races, differences)}\n{transient}\n{table(['Figure', 'Measured'], rows)}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build-bench", help="a Release build")
    parser.add_argument("--quick", action="store_true", help="fewer points, and no repeats")
    parser.add_argument("--write", action="store_true", help=f"put the figures in {PAGE.name}")
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        figures = measure(arguments.build.resolve(), Path(folder), arguments.quick)
    print(figures)
    if arguments.write:
        page = PAGE.read_text(encoding="utf-8")
        before, after = page[: page.index(BEGIN)], page[page.index(END) :]
        PAGE.write_text(f"{before}{BEGIN}\n{figures}\n{after}", encoding="utf-8")


if __name__ == "__main__":
    main()
