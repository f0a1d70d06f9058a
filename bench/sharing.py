"""What the order of the --vary flags costs, and what two threads gain beside two processes."""

import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

from timing import Figure, best, cost

CASE = str(Path(__file__).resolve().parent.parent / "cases" / "kwon-kim.ini")
FLUIDS = "fluid=ethanol,water,acetone,methanol,R123"
ORDERS = [
    ("kwon-kim", "power=5..20 W n=40000", FLUIDS),
    ("kwon-kim", "power=5..20 W n=40000", "inclination=30..90 deg n=5"),
    ("kwon-kim", "power=5..20 W n=1000", "deviation=0.1..0.6 n=200"),
    ("resolved", "power=5..20 W n=2000", FLUIDS),
    ("resolved", "deviation=0.1..0.6 n=61", FLUIDS),
    ("resolved", "power=5..20 W n=2000", "inclination=30..90 deg n=5"),
]
JOBS = {
    "kwon-kim sweep": ["sweep", "--set", "model=kwon-kim", "--vary", "power=5..20 W n=2000000"],
    "resolved sweep": ["sweep", "--vary", "power=5..20 W n=40000"],
    "transient sweep": ["sweep", "--set", "model=transient", "--vary", "power=10..20 W n=12"],
    "transient solve": ["solve", "--set", "model=transient", "--set", "duration=120 s"],
}


def orders(program: Path, repeats: int) -> list[Figure]:
    ratios = []
    for model, long, short in ORDERS:
        sweep = [str(program), "sweep", CASE, "--set", f"model={model}", "--threads", "1"]
        commands = [
            [*sweep, "--format", "none", "--vary", slow, "--vary", fast]
            for slow, fast in ((short, long), (long, short))
        ]
        pairs = [[cost(command) for command in commands] for _ in range(repeats)]
        long_last, short_last = (best(costs).cpu for costs in zip(*pairs, strict=True))
        ratios.append(short_last / long_last)
    name = f"Time with the short range last over that with it first, {len(ratios)} sweeps"
    return [Figure(name, f"{min(ratios):.2f} to {max(ratios):.2f}")]


def side_by_side(commands: Sequence[Sequence[str]]) -> float:
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    running = [subprocess.Popen(command, stdout=quiet, stderr=quiet) for command in commands]
    if any(process.wait() for process in running):
        raise SystemExit(f"{' '.join(commands[0])} failed")
    return time.perf_counter() - start


def threads(program: Path, repeats: int) -> list[Figure]:
    figures = []
    for name, words in JOBS.items():
        job = [str(program), *words, CASE, "--format", "none", "--threads"]
        pairs = [
            (side_by_side([[*job, "1"]] * 2), side_by_side([[*job, "2"]])) for _ in range(repeats)
        ]
        processes, shared = (min(times) for times in zip(*pairs, strict=True))
        share = f"{50 * processes / shared:.0f} %"
        figures.append(Figure(f"Two threads' rate over two processes', {name}", share))
    return figures
