#!/usr/bin/env python3
"""Check `pulseloop optimize` with the transient model against a dense grid, fluid by fluid.

The problem is the coolest pipe for examples/cpu.ini over three fluids, fill, bore and deviation,
upright and level. Each fluid's best must be within 5 % of the temperature rise of the grid's best,
or be marked. Both are solved again on a seed of their own, so that luck flatters neither.
"""

import argparse
import itertools
import json
import math
import resource
import sys
import tempfile
from pathlib import Path
from typing import Any

from program import ROOT, add_program_option, output_of

CASE = [str(ROOT / "examples" / "cpu.ini"), "--set=model=transient", "--format=json"]
SINK = 35  # degC, as in the case
FLUIDS = ["water", "acetone", "R1233zd(E)"]
RANGES = {"fill_ratio": (0.3, 0.8, ""), "inner_diameter": (1, 3, "mm"), "deviation": (0, 0.6, "")}
TILTS = "inclination=0,90 deg"
GRID_SEED, JUDGE_SEED = 1000, 2000
SHORTLIST = 3  # of each fluid's designs in the grid, to solve again
ALLOWED_LOSS = 0.05

Design = tuple[Any, ...]  # the fluid, then a value for each range


def seconds_used() -> float:
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime


def rises(options: argparse.Namespace, designs: list[Design], runs: int, seed: int) -> list[float]:
    """Of the evaporator above the sink, at the worse tilt. Infinite without a solution."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "designs.csv"
        names = [f"{key} [{unit}]" if unit else key for key, (_, _, unit) in RANGES.items()]
        path.write_text(
            "".join(",".join(map(str, row)) + "\n" for row in [("fluid", *names), *designs])
        )
        flags = [f"--points={path}", f"--vary={TILTS}", f"--set=runs={runs}", f"--seed={seed}"]
        rows = json.loads(output_of(options.program, "sweep", *CASE, *options.flags, *flags))[
            "rows"
        ]
    each = [
        row["evaporator_temperature"] - SINK if row["status"] == "ok" else math.inf for row in rows
    ]
    return [max(pair) for pair in zip(each[::2], each[1::2], strict=True)]


def grid_best(options: argparse.Namespace, fluid: str) -> float:
    steps = [i / (options.points - 1) for i in range(options.points)]
    axes = [[low + step * (high - low) for step in steps] for low, high, _ in RANGES.values()]
    designs = list(itertools.product([fluid], *axes))
    ranked = sorted(zip(rises(options, designs, 1, GRID_SEED), designs, strict=True))
    shortlist = [design for _, design in ranked[:SHORTLIST]]
    rise, design = min(
        zip(rises(options, shortlist, options.runs, JUDGE_SEED), shortlist, strict=True)
    )
    print(f"grid {describe(design)} {rise:8.1f}", flush=True)
    return rise


def describe(design: Design) -> str:
    return f"{design[0]:11}" + "".join(f"{value:10.3f}" for value in design[1:])


def check_seed(options: argparse.Namespace, seed: int, least: dict[str, float]) -> int:
    """Prints a line for each fluid, and returns how many are neither close nor marked."""
    flags = [f"--vary={key}={low}..{high} {unit}" for key, (low, high, unit) in RANGES.items()]
    flags += [f"--vary=fluid={','.join(FLUIDS)}", f"--over={TILTS}", f"--seed={seed}"]
    started = seconds_used()
    arguments = ["optimize", *CASE, *options.flags, "--minimize=evaporator_temperature", *flags]
    parts = json.loads(output_of(options.program, *arguments))["parts"]
    cost = seconds_used() - started
    marks = {row["value"]: row["search"] for row in parts["choices"]["rows"]}
    designs = [tuple(row[key] for key in ("fluid", *RANGES)) for row in parts["finalists"]["rows"]]
    misses = 0
    for design, rise in zip(
        designs, rises(options, designs, options.runs, JUDGE_SEED), strict=True
    ):
        fluid = design[0]
        loss = 0 if rise == least[fluid] else rise / least[fluid] - 1
        misses += loss > ALLOWED_LOSS and marks[fluid] == "searched"
        print(f"{seed:4} {describe(design)} {rise:8.1f} {100 * loss:8.1f}  {marks[fluid]}")
    print(
        f"     {parts['effort']['rows'][0]['runs']} runs, {cost:.0f} s of processor time",
        flush=True,
    )
    return misses


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_program_option(parser)
    parser.add_argument("--seeds", type=int, default=5, help="optimizations to check")
    parser.add_argument("--points", type=int, default=7, help="of the grid, along each range")
    parser.add_argument("--runs", type=int, default=8, help="of each design that is solved again")
    parser.add_argument("--set", action="append", default=[], help="such as resolution=0.5")
    options = parser.parse_args()
    options.flags = [f"--set={text}" for text in options.set]
    print("seed fluid            fill  bore [mm] deviation rise [K] loss [%]  search", flush=True)
    least = {fluid: grid_best(options, fluid) for fluid in FLUIDS}
    misses = sum(check_seed(options, seed + 1, least) for seed in range(options.seeds))
    print(
        f"{misses} of {len(FLUIDS) * options.seeds} are over {100 * ALLOWED_LOSS:g} % from the"
        f" grid's best and not marked. Processor time: {seconds_used():.0f} s."
    )
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
