"""Runs and times a command."""

import os
import resource
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import NamedTuple

Command = Sequence[str | Path]


class Cost(NamedTuple):
    cpu: float  # seconds, user and system
    wall: float


class Figure(NamedTuple):
    name: str
    value: str


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: Command, stdout: int = subprocess.PIPE, **environment: str) -> bytes:
    done = subprocess.run(
        command, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment, check=False
    )
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stderr.decode()}")
    return done.stdout


def cost(command: Command) -> Cost:
    cpu, wall = children_cpu(), time.perf_counter()
    run(command, subprocess.DEVNULL)
    return Cost(children_cpu() - cpu, time.perf_counter() - wall)


def cost_and_megabytes(command: Command) -> tuple[Cost, float]:
    """By GNU time: the peak memory of a direct child would include Python's own."""
    with NamedTemporaryFile("r") as log:
        return cost(["time", "-f", "%M", "-o", log.name, *command]), int(log.read()) * 1024 / 1e6


def best(costs: Sequence[Cost]) -> Cost:
    return Cost(min(each.cpu for each in costs), min(each.wall for each in costs))


def rounded(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 99.95 else f"{value:#.3g}"
