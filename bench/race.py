"""One model against its Python baseline, on an ordered grid and on random designs."""

import csv
import math
import random
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from agreement import LIMIT, difference
from baseline.design import Design, Solution
from baseline.kwon_kim import KwonKim
from baseline.resolved import Resolved
from baseline.roots import Model, find_root
from designs import RIG, ROOT, random_rig, write_designs
from timing import Command, Cost, best, cost

CASE = ROOT / "cases" / "kwon-kim.ini"
BASELINES: dict[str, Callable[[Design], Model]] = {"kwon-kim": KwonKim, "resolved": Resolved}
SIDE = 100  # values of the inclination, and of the bore
STRETCHES = 5  # of consecutive rows of the grid, which the baseline solves


def grid_flags(rows: int) -> list[str]:
    return [
        *("--vary", f"power=10..20 W n={rows // SIDE**2}"),
        *("--vary", f"inclination=10..90 deg n={SIDE}"),
        *("--vary", f"diameter_2=1.7..3.2 mm n={SIDE}"),
    ]


def grid_design(row: int, rows: int) -> Design:
    return replace(
        RIG,
        power=10 + 10 * (row // SIDE**2) / (rows // SIDE**2 - 1),
        inclination=10 + 80 * (row // SIDE % SIDE) / (SIDE - 1),
        diameter_2=1.7e-3 + 1.5e-3 * (row % SIDE) / (SIDE - 1),
    )


@dataclass
class Point:
    """A row that the baseline solves."""

    row: int
    design: Design
    start: list[float] | None
    solution: Solution
    seconds: float = math.inf


@dataclass
class Race:
    model: str
    ordered: bool
    rows: int
    sweep: Command
    points: list[Point]
    left_out: int
    output: Path
    costs: dict[str, list[Cost]] = field(default_factory=dict)

    def lap(self) -> None:
        """Times every contender once, so that repeats spread the machine's noise over all."""
        self.output.unlink(missing_ok=True)
        runs = {"none": ["--threads", "1", "--format", "none"]}
        runs["csv"] = ["--threads", "1", "-o", str(self.output)]
        for name, flags in runs.items():
            self.costs.setdefault(name, []).append(cost([*self.sweep, *flags]))
        for point in self.points:
            start = time.process_time()
            find_root(BASELINES[self.model](point.design), point.start)
            point.seconds = min(point.seconds, time.process_time() - start)

    def seconds(self, name: str) -> float:
        """CPU time a point."""
        if name == "baseline":
            return sum(point.seconds for point in self.points) / len(self.points)
        return best(self.costs[name]).cpu / self.rows

    def largest_difference(self) -> float:
        """Ends the run unless the last lap's file has every row, solved, and they agree."""
        expected, largest, count = {point.row: point.solution for point in self.points}, 0.0, 0
        with self.output.open(encoding="utf-8") as file:
            header = next(csv.reader(file))
            for count, line in enumerate(file, 1):
                if ",ok," not in line:
                    raise SystemExit(f"{self.model} did not solve row {count}: {line}")
                if solution := expected.get(count - 1):
                    row = dict(zip(header, next(csv.reader([line])), strict=True))
                    largest = max(largest, difference(row, solution)[0])
        if count != self.rows or largest > LIMIT:
            raise SystemExit(f"{self.model}: {count} rows, off the baseline by up to {largest:.2%}")
        return largest


def sweep_command(program: Path, model: str) -> list[str | Path]:
    return [program, "sweep", CASE, "--set", f"model={model}"]


def grid_race(program: Path, folder: Path, model: str, rows: int, sample: int) -> Race:
    """The cold start of each stretch is not counted against the baseline."""
    rng, length, points = random.Random(1), sample // STRETCHES, []
    for _ in range(STRETCHES):
        first, start = SIDE * rng.randrange(rows // SIDE) + rng.randrange(SIDE - length), None
        for row in range(first, first + length + 1):
            design = grid_design(row, rows)
            found = find_root(BASELINES[model](design), start)
            if found and start:
                points.append(Point(row, design, start, found.solution))
            start = found.unknowns if found else None
    sweep = sweep_command(program, model) + grid_flags(rows)
    return Race(model, True, rows, sweep, points, sample - len(points), folder / "rows.csv")


def random_race(program: Path, folder: Path, model: str, rows: int, sample: int) -> Race:
    """The program reads the designs that the baseline can solve, over and over."""
    rng, points = random.Random(1), list[Point]()
    for _ in range(sample):
        design = random_rig(rng)
        if found := find_root(BASELINES[model](design)):
            points.append(Point(len(points), design, None, found.solution))
    path, copies = folder / f"{model}.csv", rows // len(points)
    write_designs(path, [point.design for point in points] * copies)
    sweep = [*sweep_command(program, model), "--points", path]
    left_out = sample - len(points)
    return Race(model, False, copies * len(points), sweep, points, left_out, folder / "rows.csv")
