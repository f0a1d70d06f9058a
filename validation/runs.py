"""Solves designs with the transient model, on all cores, for the scorecard."""

import csv
import math
import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from program import ROOT, output_of

Result = dict[str, Any]  # the outputs of one design by name, in SI, with its status and regime
Pipe = tuple[str, ...]  # a case file, then its changes as KEY=VALUE


def solver_beside(program: str) -> str:
    """The program of guesses.c, in the same build."""
    return str(Path(program).parent / "validation" / "guesses")


@dataclass
class Runner:
    """`changes` apply to every design, and may name guessed constants."""

    solver: str
    changes: tuple[str, ...] = ()
    quick: bool = False
    known: dict[Pipe, Result] = field(default_factory=dict)

    def solve_all(self, pipes: Iterable[Pipe]) -> list[Result]:
        wanted = list(pipes)
        new = [pipe for pipe in dict.fromkeys(wanted) if pipe not in self.known]
        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            self.known |= zip(new, pool.map(self._solve, new), strict=True)
        return [self.known[pipe] for pipe in wanted]

    def _solve(self, pipe: Pipe) -> Result:
        line = output_of(self.solver, str(ROOT / pipe[0]), *pipe[1:], *self.changes)
        cells = dict(cell.split("=") for cell in line.strip().split(","))
        words = {"status", "regime", "warnings"}
        return {name: text if name in words else float(text) for name, text in cells.items()}


def measurements(name: str) -> list[dict[str, str]]:
    """The rows of a data file. Each cell has its unit, and each heading has none."""
    with (ROOT / "validation" / f"{name}.csv").open(newline="", encoding="utf-8") as file:
        return [
            {
                heading.partition(" [")[0]: text
                and f"{text} {heading.partition('[')[2][:-1]}".strip()
                for heading, text in row.items()
            }
            for row in csv.DictReader(file)
        ]


def number(cell: str) -> float:
    return float(cell.split()[0]) if cell else math.nan


def resistance(result: Result) -> float:
    """A pipe that fails ranks behind any that works."""
    return float(result["resistance"]) if result["status"] == "ok" else math.inf


def shown(result: Result, output: str = "resistance") -> str:
    return f"{result[output]:.3g}" if result["status"] == "ok" else f"`{result['status']}`"
