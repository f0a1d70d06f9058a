"""What the order of the --vary flags costs, and what two threads gain beside two processes.

Usage: python bench/sharing.py PROGRAM [order] [threads]. The second needs two idle cores.
"""

import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from timing import best, cost

CASE = str(Path(__file__).resolve().parent.parent / "cases" / "kwon-kim.ini")
REPEATS = 5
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
    "transient sweep": ["sweep", "--set", "model=transient", "--vary", "power=10..20 W n=3"],
    "transient solve": ["solve", "--set", "model=transient", "--set", "duration=60 s"],
}


def compare_orders(program: str) -> None:
    for model, long, short in ORDERS:
        sweep = [program, "sweep", CASE, "--set", f"model={model}", "--threads", "1"]
        commands = [
            [*sweep, "--format", "none", "--vary", slow, "--vary", fast]
            for slow, fast in ((short, long), (long, short))
        ]
        pairs = [[cost(command) for command in commands] for _ in range(REPEATS)]
        long_last, short_last = (best(costs).cpu for costs in zip(*pairs, strict=True))
        print(f"{model}, {long}: {short} last takes {short_last / long_last:.2f} times as long")


def side_by_side(commands: Sequence[Sequence[str]]) -> float:
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    running = [subprocess.Popen(command, stdout=quiet, stderr=quiet) for command in commands]
    if any(process.wait() for process in running):
        raise SystemExit(f"{' '.join(commands[0])} failed")
    return time.perf_counter() - start


def compare_threads(program: str) -> None:
    for name, words in JOBS.items():
        job = [program, *words, CASE, "--format", "none", "--threads"]
        pairs = [
            (side_by_side([[*job, "1"]] * 2), side_by_side([[*job, "2"]])) for _ in range(REPEATS)
        ]
        processes, threads = (min(times) for times in zip(*pairs, strict=True))
        print(f"{name}: two threads have {processes / 2 / threads:.0%} of two processes' rate")


if __name__ == "__main__":
    comparisons = {"order": compare_orders, "threads": compare_threads}
    for chosen in sys.argv[2:] or comparisons:
        comparisons[chosen](sys.argv[1])
