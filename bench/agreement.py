"""Solve seeded, varied designs with the SciPy baselines, and compare the program with them.

With --write, the baselines' results replace tests/data/baseline_*.csv.
"""

import argparse
import csv
import io
import random
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from baseline.design import Design, Solution
from baseline.kwon_kim import KwonKim
from baseline.resolved import Resolved
from baseline.roots import find_root
from designs import BARE_CASE, ROOT, heading, varied, write_rows

LIMIT = 0.005


def difference(row: dict[str, str], expected: Solution) -> tuple[float, str]:
    """The largest relative difference, and its output. Qualities count against their range."""
    span = max(expected.quality_out, 0) - min(expected.quality_in, 0)
    return max(
        (abs(float(row[heading(name)]) - value) / (span if "quality" in name else value), name)
        for name, value in expected._asdict().items()
    )


def solve_one(model: str, design: Design) -> Solution | None:
    found = find_root(Resolved(design, accuracy=1e-5) if model == "resolved" else KwonKim(design))
    print("." if found else "-", end="", file=sys.stderr, flush=True)
    return found.solution if found else None


def solve_with_program(program: Path, model: str, designs: list[Design]) -> list[dict[str, str]]:
    with TemporaryDirectory() as folder:
        points = Path(folder) / "designs.csv"
        write_rows(points, map(asdict, designs))
        command = [str(program), "sweep", str(BARE_CASE), "--points", str(points)]
        flags = ["--set", f"model={model}", "--format", "csv"]
        text = subprocess.check_output(command + flags, text=True, stderr=subprocess.DEVNULL)
    return list(csv.DictReader(io.StringIO(text)))


def compare(model: str, rows: list[dict[str, str]], solutions: list[Solution | None]) -> bool:
    differences, unsolved, agrees = [], Counter[str](), True
    for index, (row, solution) in enumerate(zip(rows, solutions, strict=True)):
        if solution is None:
            unsolved[row["status"]] += 1
        elif row["status"] != "ok":
            agrees = False
            print(f"{model}, design {index}: the baseline solves it, but it is {row['status']}")
        else:
            largest, name = difference(row, solution)
            differences.append(largest)
            if largest > LIMIT:
                agrees = False
                print(f"{model}, design {index}: {name} differs by {100 * largest:.2f} %")
    differences.sort()
    print(
        f"{model}: both solve {len(differences)} of {len(rows)} designs. The worst output differs "
        f"by {100 * differences[len(differences) // 2]:.2g} % in the median design and by "
        f"{100 * differences[-1]:.2g} % at most. The program's status where the baseline finds "
        f"nothing: {dict(unsolved)}"
    )
    return agrees


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "pulseloop")
    parser.add_argument("--designs", type=int, default=76)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--model", choices=["kwon-kim", "resolved"])
    parser.add_argument("--write", action="store_true")
    arguments = parser.parse_args()
    agrees = True
    for model in [arguments.model] if arguments.model else ["kwon-kim", "resolved"]:
        rng, resolved = random.Random(arguments.seed), model == "resolved"
        designs = [varied(rng, index, resolved) for index in range(arguments.designs)]
        # The engine does not use CoolProp's viscosity of pentane (docs/fluids.md).
        designs = [design for design in designs if design.fluid != "pentane"]
        with ProcessPoolExecutor() as pool:
            solutions = list(pool.map(partial(solve_one, model), designs))
        print(file=sys.stderr)
        if arguments.write:
            write_rows(
                BARE_CASE.with_name(f"baseline_{model.replace('-', '_')}.csv"),
                (
                    asdict(design) | {f"expected_{k}": v for k, v in solution._asdict().items()}
                    for design, solution in zip(designs, solutions, strict=True)
                    if solution
                ),
            )
        agrees &= compare(model, solve_with_program(arguments.program, model, designs), solutions)
    return 0 if agrees else 1


if __name__ == "__main__":
    raise SystemExit(main())
