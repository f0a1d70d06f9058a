"""Long sweeps, start-up, the same bytes however a sweep is shared, and the Python package."""

import re
import shutil
import statistics
import sys
from pathlib import Path

from designs import ROOT
from race import BASELINES, CASE, grid_flags, sweep_command
from timing import Figure, cost, cost_and_megabytes, rounded, run

# Two ranks on this machine, over shared memory.
MPIRUN = [
    *("mpirun", "-n", "2", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none"),
    *("--mca", "plm", "isolated", "--mca", "oob_tcp_if_include", "lo"),
    *("--mca", "pml", "ob1", "--mca", "btl", "self,vader"),
]


def long_sweep(program: Path, rows: int) -> list[Figure]:
    """The short sweep runs before and after the long one, and its mean counts."""
    sweep = [*sweep_command(program, "kwon-kim"), "--threads", "1", "--format", "csv"]
    (before, small), (long, large), (after, _) = (
        cost_and_megabytes(sweep + grid_flags(count)) for count in (rows, 10 * rows, rows)
    )
    ratio = 2 * long.cpu / (before.cpu + after.cpu)
    return [
        Figure(f"{10 * rows:,} points over {rows:,}: time", rounded(ratio)),
        Figure("Their peak memory", f"{large:.1f} and {small:.1f} MB"),
    ]


def single_solve(program: Path) -> list[Figure]:
    figures = []
    for model in BASELINES:
        command = [str(program), "solve", str(CASE), "--set", f"model={model}"]
        time = 1000 * statistics.median(cost(command).wall for _ in range(31))
        name = f"One `{model}` `solve`, start to end"
        figures.append(Figure(name, f"{time:.1f} ms"))
    return figures


def same_bytes(program: Path, folder: Path) -> list[Figure]:
    ranked, ways = program.with_name("pulseloop-mpi"), ["1 and 2 threads", "3 shards"]
    with_ranks = ranked.exists() and shutil.which("mpirun")
    for model in BASELINES:
        flags = [*sweep_command(program, model)[1:], *grid_flags(20_000), "--format", "csv"]
        whole = run([program, *flags, "--threads", "1"])
        first, *rest = (run([program, *flags, "--shard", f"{part}/3"]) for part in (1, 2, 3))
        others = {
            "threads": run([program, *flags, "--threads", "2"]),
            "shards": first + b"".join(shard.partition(b"\n")[2] for shard in rest),
        }
        if with_ranks:
            path = folder / f"{model}-ranks.csv"
            run([*MPIRUN, ranked, *flags, "--threads", "1", "-o", path])
            others["ranks"] = path.read_bytes()
        for way, output in others.items():
            if output != whole:
                raise SystemExit(f"{model}: {way} change the bytes of a sweep")
    ways += ["2 MPI ranks"] if with_ranks else []
    return [Figure(f"Same bytes, both steady models: {', '.join(ways)}", "yes")]


def python_package(build: Path, models: list[str], repeats: int) -> list[Figure]:
    if not (build / "python" / "pulseloop" / "libpulseloop.so").exists():
        return [Figure("A sweep from Python over one from C", "not built")]
    command = [sys.executable, str(ROOT / "bench" / "binding.py"), "--repeats", str(repeats)]
    text = run(command + models, PYTHONPATH=str(build / "python")).decode()
    figures = []
    for model in models:
        ratios = re.findall(rf"^{model} +Python, .* ([\d.]+) times C", text, re.M)
        name = f"100,000 `{model}` points from Python over C: as ranges, as arrays"
        figures.append(Figure(name, ", ".join(ratios)))
    return figures
