"""Runs the pulseloop program on the pipe of Kwon and Kim, for the studies in this folder."""

import argparse
import csv
import io
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CASE = ROOT / "cases" / "kwon-kim.ini"
NUMBER = re.compile(r"-?\d[\d.e+-]*")
MODELS = ["kwon-kim", "resolved"]

# The numbers of one design, by name, in the units of the program's CSV.
Row = dict[str, float]


def add_program_option(parser: argparse.ArgumentParser) -> None:
    default = os.environ.get("PULSELOOP", str(ROOT / "build" / "pulseloop"))
    parser.add_argument("--program", default=default, help="default: $PULSELOOP, else the build's")


def output_of(program: str, *arguments: str, accepted: tuple[int, ...] = (0,)) -> str:
    """What the program prints. Any exit status but those accepted ends the script."""
    try:
        done = subprocess.run([program, *arguments], capture_output=True, text=True, check=False)
    except OSError as failure:
        sys.exit(f"cannot run {program} ({failure.strerror}): build it, or give --program")
    if done.returncode not in accepted:
        sys.exit(f"pulseloop {' '.join(arguments)} failed:\n{done.stderr}")
    return done.stdout


def run(program: str, job: str, *arguments: str) -> str:
    """What a job prints. A design without a solution is no failure."""
    return output_of(program, job, str(CASE), *arguments, accepted=(0, 1))


def solved_rows(program: str, job: str, *arguments: str) -> Iterator[Row]:
    """The rows of a job whose status is ok."""
    lines = csv.reader(io.StringIO(run(program, job, *arguments, "--format=csv")))
    names = [heading.partition(" [")[0] for heading in next(lines)]
    status = names.index("status")
    for cells in lines:
        if cells[status] == "ok":
            yield {n: float(c) for n, c in zip(names, cells, strict=True) if NUMBER.fullmatch(c)}
