"""The transient model's speed beside bare conduction, how its cost grows, and its longest jobs."""

from pathlib import Path
from typing import NamedTuple

from designs import ROOT
from timing import Figure, cost, cost_and_megabytes, rounded, run

COMMON = ["model=transient", "runs=1"]
COPPER = [
    *("fluid=acetone", "wall=copper", "diameter_1=1.25 mm", "diameter_2=1.72 mm"),
    *("outer_diameter=3 mm", "evaporator_length=50 mm", "adiabatic_length=100 mm"),
    *("sink_htc=3000", "inclination=0 deg"),
]


class Pipe(NamedTuple):
    case: str
    settings: list[str]
    cell: float  # mm
    seconds: int


PIPES = {
    "The paper's, deviation 0.4": Pipe(
        "kwon-kim", ["diameter_1=1.53 mm", "diameter_2=2.294 mm"], 3.824, 90
    ),
    "Copper, 10 turns, level": Pipe("kwon-kim", [*COPPER, "turns=10", "power=80 W"], 4.455, 70),
    "ASETS-II plate, round bores": Pipe(
        "asets-1-large", ["diameter_1=1.128 mm", "diameter_2=1.128 mm", "power=40 W"], 4.512, 150
    ),
}
HEADER = ["One core, steps of 0.5 ms", "Cells", "Simulated seconds a second", "ns a cell and step"]
HEADER += ["Times bare conduction", "One `solve` as shipped, s"]


def path(case: str) -> str:
    return str(ROOT / "cases" / f"{case}.ini")


def solve(program: Path, case: str, settings: list[str]) -> list[str]:
    return [str(program), "solve", path(case), "--threads=1", *(f"--set={s}" for s in settings)]


def speed_rows(build: Path, repeats: int) -> list[list[str]]:
    rows = []
    for name, pipe in PIPES.items():
        fixed = [f"cell_length={pipe.cell} mm", "time_step=0.5 ms", f"duration={pipe.seconds} s"]
        timer = str(build / "bench" / "transient_run")
        command = [timer, path(pipe.case), *COMMON, *pipe.settings, *fixed]
        laps = [list(map(float, run(command).split())) for _ in range(repeats)]
        cells, steps, own, floor = (min(column) for column in zip(*laps, strict=True))
        automatic = ["model=transient", "duration=none", *pipe.settings]
        whole = cost(solve(build / "pulseloop", pipe.case, automatic)).cpu
        figures = (pipe.seconds / own, 1e9 * own / (cells * steps), own / floor, whole)
        rows.append([name, f"{cells:,.0f}", *map(rounded, figures)])
    return rows


def growth(program: Path, repeats: int) -> list[Figure]:
    def copper(turns: int, seconds: int) -> tuple[float, float]:
        size = [f"turns={turns}", f"power={8 * turns} W", f"duration={seconds} s"]
        command = solve(program, "kwon-kim", [*COMMON, *COPPER, "inclination=90 deg", *size])
        spent, megabytes = cost_and_megabytes(command)
        return spent.cpu, megabytes

    laps = [[copper(turns, 30) for turns in (10, 55, 100, 1000)] for _ in range(repeats)]
    (few, small), (_, middle), (many, large), (most, _) = map(min, zip(*laps, strict=True))
    return [
        Figure("`transient`: time of 100 turns over that of 10", rounded(many / few)),
        Figure("And of 1,000 turns over that of 100", rounded(most / many)),
        Figure("Peak memory of 10, 55 and 100 turns", f"{small:.1f}, {middle:.1f}, {large:.1f} MB"),
        Figure("That of 10 turns for 300 s instead of 30", f"{copper(10, 300)[1]:.1f} MB"),
    ]


def same_bytes(program: Path) -> list[Figure]:
    sweep = [str(program), "sweep", path("kwon-kim"), "--set=model=transient", "--format=csv"]
    outputs = {run([*sweep, "--vary=power=10..20 W n=5", f"--threads={n}"]) for n in (1, 2, 3)}
    if len(outputs) > 1:
        raise SystemExit("transient: threads change the bytes of a sweep")
    return [Figure("Same bytes, `transient`: 1, 2 and 3 threads", "yes")]


def power_limit(program: Path) -> list[Figure]:
    search = ["--set=duration=none", "--max-power", "--threads=2"]
    spent = cost([program, "solve", path("asets-1-large"), *search])
    return [Figure("`--max-power` of the ASETS-II plate, two threads", f"{spent.wall:.1f} s")]


def calibration(program: Path) -> list[Figure]:
    rows = [str(ROOT / "validation" / "haque2020_ammonia.csv"), "--where=inclination>0 deg"]
    fit = ["--set=model=transient", "--fit=boiling_factor,condensation_factor", "--threads=2"]
    spent = cost([program, "calibrate", *rows, *fit])
    name = "`calibrate` of both factors on 12 ammonia rows, two threads"
    return [Figure(name, f"{spent.wall:.0f} s")]
