#!/usr/bin/env python3
"""Check `pulseloop optimize` with the transient model against a dense, well-averaged grid.

The grid comes from `pulseloop sweep`, on a seed of its own. An optimum is judged by the grid's
resistance at its deviation, so a lucky run of the optimizer's cannot flatter it.
"""

import argparse
import json
import resource
import sys
from itertools import pairwise

from program import Row, add_program_option, run, solved_rows

MODEL = "--set=model=transient"
RANGE = "--vary=deviation=0..0.8"
GRID_SEED = 1000
ALLOWED_LOSS = 0.05
MOST_RUNS = 150


def resistance_at(grid: list[Row], deviation: float) -> float:
    """Between the solved points of the grid; infinite beyond them."""
    for left, right in pairwise(grid):
        if left["deviation"] <= deviation <= right["deviation"]:
            share = (deviation - left["deviation"]) / (right["deviation"] - left["deviation"])
            return (1 - share) * left["resistance"] + share * right["resistance"]
    return float("inf")


def check_seed(program: str, seed: int, grid: list[Row]) -> bool:
    """Prints one line, and returns whether the optimum is good and cheap enough."""
    flags = [MODEL, RANGE, "--minimize=resistance", f"--seed={seed}", "--format=json"]
    result = json.loads(run(program, "optimize", *flags))
    best = result["rows"][0]
    if best["status"] != "ok":
        print(f"{seed:4} {best['status']}: {best['message']}", flush=True)
        return False
    effort, span, gain = (result["parts"][name]["rows"][0] for name in ("effort", "ranges", "gain"))
    least = min(row["resistance"] for row in grid)
    loss = resistance_at(grid, best["deviation"]) / least - 1
    print(
        f"{seed:4} {effort['runs']:5} {best['deviation']:10.3f} {span['from']:6.3f}"
        f" {span['to']:6.3f} {best['resistance']:7.3f} ± {best['resistance_error']:5.3f}"
        f" {gain['gain'] or 0:6.1f} ± {gain['gain_error'] or 0:3.1f} {100 * loss:9.1f}",
        flush=True,
    )
    return bool(loss <= ALLOWED_LOSS and effort["runs"] <= MOST_RUNS)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_program_option(parser)
    parser.add_argument("--seeds", type=int, default=5, help="optimizations to check")
    parser.add_argument("--points", type=int, default=17, help="of the grid")
    parser.add_argument("--runs", type=int, default=32, help="at each point of the grid")
    options = parser.parse_args()
    flags = [f"{RANGE} n={options.points}", f"--set=runs={options.runs}", f"--seed={GRID_SEED}"]
    grid = list(solved_rows(options.program, "sweep", MODEL, *flags))
    print("deviation  resistance [K/W]")
    for row in grid:
        print(f"{row['deviation']:9.3f} {row['resistance']:7.3f} ± {row['resistance_error']:5.3f}")
    print(
        "\nseed  runs  deviation   from     to  reported [K/W]     gain [%]  loss [%]", flush=True
    )
    good = sum(check_seed(options.program, seed + 1, grid) for seed in range(options.seeds))
    seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    print(
        f"{good} of {options.seeds} are within {100 * ALLOWED_LOSS:g} % of the grid's best, in at"
        f" most {MOST_RUNS} runs. Processor time: {seconds:.0f} s."
    )
    return 0 if good == options.seeds else 1


if __name__ == "__main__":
    sys.exit(main())
