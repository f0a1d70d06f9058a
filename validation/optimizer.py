#!/usr/bin/env python3
"""Check `pulseloop optimize` against dense grids, on seeded problems with constraints.

The grid comes from `pulseloop sweep` and is judged here, so it shares no code with the optimizer.
The optimizer's design is read back from its CSV and solved again before it counts.
"""

import argparse
import json
import random
import sys
from collections.abc import Iterator
from dataclasses import dataclass

from program import MODELS, Row, add_program_option, run, solved_rows

ALLOWED_LOSS = 1e-3
GRID_SIZES = {"kwon-kim": 100_000, "resolved": 20_000}

# The widest range of each variable; a problem takes a part of it.
RANGES = {
    "deviation": (0.0, 0.9, ""),
    "fill_ratio": (0.1, 0.9, ""),
    "diameter_1": (0.8, 3.0, "mm"),
    "diameter_2": (0.8, 3.0, "mm"),
    "evaporator_length": (10.0, 100.0, "mm"),
    "adiabatic_length": (20.0, 200.0, "mm"),
    "condenser_length": (20.0, 120.0, "mm"),
    "inclination": (5.0, 90.0, "deg"),
    "power": (2.0, 60.0, "W"),
}
# Each output with its unit, and whether more of it is better.
OUTPUTS = {
    "resistance": ("K/W", False),
    "resistance_total": ("K/W", False),
    "mass_flow": ("kg/s", True),
    "quality_out": ("", False),
    "evaporator_temperature": ("degC", False),
    "pressure": ("Pa", False),
}
OBJECTIVES = ["resistance", "resistance", "mass_flow", "mass_flow", "resistance_total"]
FLUIDS = ["ethanol", "water", "methanol", "acetone", "R245fa", "R134a", "pentane"]


@dataclass
class Problem:
    settings: list[str]
    ranges: dict[str, str]
    objective: str
    limits: dict[str, float]

    def vary(self, points: int | None = None) -> list[str]:
        count = f" n={points}" if points else ""
        return [f"--vary={key}={span}{count}" for key, span in self.ranges.items()]

    def requirements(self) -> list[str]:
        return [
            f"--require={name}{'>=' if OUTPUTS[name][1] else '<='}{limit} {OUTPUTS[name][0]}"
            for name, limit in self.limits.items()
        ]

    def feasible(self, row: Row, slack: float = 0.0) -> bool:
        return all(
            score(name, row[name]) <= score(name, limit) + slack * abs(limit)
            for name, limit in self.limits.items()
        )


def score(name: str, value: float) -> float:
    """A value of an output, signed so that less is better."""
    return -value if OUTPUTS[name][1] else value


def grid(program: str, problem: Problem, points: int) -> Iterator[Row]:
    columns = "--columns=" + ",".join(OUTPUTS)
    return solved_rows(program, "sweep", *problem.settings, *problem.vary(points), columns)


def draw_ranges(chance: random.Random, count: int) -> dict[str, str]:
    shape = chance.choice([["deviation"], ["deviation"], ["diameter_1", "diameter_2"]])
    others = [key for key in RANGES if not key.startswith(("deviation", "diameter"))]
    chance.shuffle(others)
    if chance.random() < 0.7:
        others.sort(key=lambda key: key != "fill_ratio")
    ranges = {}
    for key in (shape + others)[:count]:
        low, high, unit = RANGES[key]
        cuts = [max(0.0, chance.uniform(-0.2, 0.2)) * (high - low) for _ in range(2)]
        ranges[key] = f"{low + cuts[0]:.3g}..{high - cuts[1]:.3g} {unit}".strip()
    return ranges


def draw_problem(program: str, model: str, seed: int) -> Problem:
    """A problem whose limits a random design meets narrowly, so that it has a solution."""
    chance = random.Random(seed)
    while True:
        settings = [f"--set=model={model}", f"--set=fluid={chance.choice(FLUIDS)}"]
        settings.append(f"--set=power={chance.randint(5, 30)} W")
        problem = Problem(
            settings, draw_ranges(chance, 2 + seed % 3), chance.choice(OBJECTIVES), {}
        )
        designs = list(grid(program, problem, 4))
        if len(designs) >= 4:
            break
    witness = chance.choice(designs)
    others = [name for name in OUTPUTS if name[:4] != problem.objective[:4]]
    for name in chance.sample(others, chance.randint(1, 2)):
        problem.limits[name] = float(
            f"{witness[name] + score(name, 0.03 * abs(witness[name])):.3g}"
        )
    return problem


def optimize(program: str, problem: Problem) -> tuple[float, int]:
    """The score of the optimizer's design, infinite unless it is feasible, and the solves spent."""
    sense = "--maximize" if OUTPUTS[problem.objective][1] else "--minimize"
    study = [*problem.settings, *problem.vary(), *problem.requirements(), sense, problem.objective]
    answer = json.loads(run(program, "optimize", *study, "--format=json"))
    solves = int(answer["parts"]["effort"]["rows"][0]["search_solves"])
    best = answer["rows"][0]
    design = [f"--set={key}={best[key]} {RANGES[key][2]}" for key in problem.ranges]
    for row in solved_rows(program, "solve", *problem.settings, *design):
        if problem.feasible(row, slack=1e-6):
            return score(problem.objective, row[problem.objective]), solves
    return float("inf"), solves


def compare(program: str, model: str, seed: int, size: int | None) -> float:
    """Prints one line, and returns how much worse than the grid the optimizer is."""
    problem = draw_problem(program, model, seed)
    count = len(problem.ranges)
    points = round((size or GRID_SIZES[model]) ** (1 / count))
    rows = filter(problem.feasible, grid(program, problem, points))
    grid_best = min(
        (score(problem.objective, row[problem.objective]) for row in rows), default=None
    )
    found, solves = optimize(program, problem)
    # Where the grid misses a narrow feasible region, any feasible design beats it.
    loss = (found - grid_best) / abs(grid_best) if grid_best else (-1.0 if found < 1e300 else found)
    print(
        f"{seed:4} {model:9} {count:9} {len(problem.limits):11} {problem.objective:17}"
        f"{points**count:11} {solves:7} {100 * loss:+9.4f}",
        flush=True,
    )
    if loss > ALLOWED_LOSS:
        print("     ", problem, flush=True)
    return loss


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_program_option(parser)
    parser.add_argument("--model", choices=MODELS, help="default: both")
    parser.add_argument("--problems", type=int, default=24, help="for each model")
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--grid", type=int, help="designs in each grid, about; default: by model")
    options = parser.parse_args()
    print("seed model     variables constraints objective        grid solves  solves  loss [%]")
    seeds = range(options.first_seed, options.first_seed + options.problems)
    models = [options.model] if options.model else MODELS
    losses = [compare(options.program, m, seed, options.grid) for m in models for seed in seeds]
    missed = sum(loss > ALLOWED_LOSS for loss in losses)
    print(f"Worst loss {100 * max(losses):+.4f} %; {missed} of {len(losses)} lose more than 0.1 %.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
