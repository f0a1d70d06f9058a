#!/usr/bin/env python3
"""Check the transient model against itself, and renew the tables of docs/transient-checks.md."""

import argparse
import math
from collections.abc import Callable
from statistics import mean, stdev

from card_facts import TUBE, WATER
from card_paper import CASE, HELD, pipe
from card_rigs import JPL, TILTED
from page import Table, add_tables_option, renew_tables
from paper_rig import bores, operating
from program import ROOT, add_program_option, output_of
from ranges import coverage_table
from runs import Pipe, Result, Runner, resistance, shown, solver_beside


def copper(turns: int, angle: int, *legs: float) -> Pipe:
    lengths = ["evaporator_length=50 mm", "adiabatic_length=100 mm", "condenser_length=50 mm"]
    wall = ["fluid=acetone", "wall=copper", "outer_diameter=3 mm", "sink_htc=3000"]
    return (CASE, *lengths, *wall, *bores(*legs), f"turns={turns}", *operating(8 * turns, angle))


VARIED: dict[str, Pipe] = {
    "Glass, ethanol, uniform": (*HELD, "deviation=0"),
    "The same, deviation 0.3": (*HELD, "deviation=0.3"),
    "Pipe 6, 40°, 2 kPa of gas": (CASE, "inclination=40 deg", "gas_pressure=2 kPa"),
    "Copper, acetone, 5 turns": copper(5, 90, 1.5, 1.5),
    "The same, 10 turns, level, two bores": copper(10, 0, 1.25, 1.72),
    "Copper, water, square channels": WATER,
    "`nitrogen.ini`": ("cases/nitrogen.ini",),
    "`chip-spreader.ini`": ("cases/chip-spreader.ini",),
}
RIGS: dict[str, Pipe] = {
    "The JPL plate, 300 W": (JPL,),
    "The tilted plate, upright, 50 W": (TILTED, "inclination=90 deg"),
    "Copper, water, 12 turns": TUBE,
}


def with_error(result: Result) -> str:
    if result["status"] != "ok":
        return shown(result)
    return f"{result['resistance']:#.3g} ± {result['resistance_error']:.2g}"


def comparison(runner: Runner, pipes: dict[str, Pipe], *ways: tuple[str, ...]) -> Table:
    """Each pipe solved in two ways."""
    results = runner.solve_all((*each, *way) for each in pipes.values() for way in ways)
    table = []
    for name, first, second in zip(pipes, results[::2], results[1::2], strict=True):
        change = second["resistance"] - first["resistance"]
        scatter = math.hypot(first["resistance_error"], second["resistance_error"])
        table.append([name, with_error(first), with_error(second)])
        table[-1] += [f"{100 * change / first['resistance']:+.1f} %", f"{change / scatter:+.1f}"]
    return table


def resolution_table(runner: Runner) -> Table:
    heading = ["Pipe", "Resistance [K/W]", "With `resolution = 2`", "Change", "In standard errors"]
    return [heading, *comparison(runner, VARIED, ("runs=8",), ("runs=8", "resolution=2"))]


def staircase_table(runner: Runner) -> Table:
    heading = ["Pipe", "Resistance [K/W]", "After a slow staircase", "Change", "In standard errors"]
    slow = ("start=stepped", "duration=720 s", "runs=1")
    return [heading, *comparison(runner, VARIED | RIGS, (), slow)]


def errors_table(runner: Runner) -> Table:
    table = [["Pipe", "Scatter of 20 seeds", "Mean stated error", "Within two errors of the mean"]]
    for name in [*list(VARIED)[:2], "Copper, water, square channels"]:
        results = runner.solve_all((*VARIED[name], f"seed={seed}") for seed in range(1, 21))
        centre = mean(map(resistance, results))
        scatter = stdev(map(resistance, results))
        stated = mean(result["resistance_error"] for result in results)
        within = sum(abs(r["resistance"] - centre) < 2 * r["resistance_error"] for r in results)
        table.append([name, *(f"{100 * each / centre:.1f} %" for each in (scatter, stated))])
        table[-1].append(str(within))
    return table


def dry_outs_table(runner: Runner) -> Table:
    def dried(number: int, power: int) -> str:
        single = ((*pipe(number, power), "runs=1", f"seed={seed}") for seed in range(1, 21))
        return str(sum(result["status"] != "ok" for result in runner.solve_all(single)))

    numbers = range(1, 7)
    return [
        ["Runs of 20 that failed", *(f"Pipe {number}" for number in numbers)],
        *([f"{power} W", *(dried(n, power) for n in numbers)] for power in (10, 15, 20, 25)),
    ]


def guesses_table(runner: Runner) -> Table:
    def effects(*changes: str) -> list[float]:
        """The gain at two operating points, and the water pipe's resistance."""
        pipes = [
            (*HELD, *operating(*point), f"deviation={deviation}", "runs=4", *changes)
            for point in [(15, 90), (10, 40)]
            for deviation in (0, 0.35)
        ]
        *glass, water = map(resistance, runner.solve_all([*pipes, (*WATER, "runs=2", *changes)]))
        return [100 * (1 - glass[1] / glass[0]), 100 * (1 - glass[3] / glass[2]), water]

    base = effects()
    table = [["Constant", "Tried", "Gain at 15 W, 90° [%]", "At 10 W, 40° [%]", "Water [%]"]]
    table.append(["As shipped", "", f"{base[0]:.0f}", f"{base[1]:.0f}", ""])
    for name, value, *bounds in map(str.split, output_of(runner.solver).splitlines()):
        tried = [bound for bound in bounds if bound != value]
        found = [effects(f"{name}={bound}") for bound in tried]
        table.append([f"`{name}`", ", ".join(tried)])
        table[-1] += [", ".join(f"{each[i]:.0f}" for each in found) for i in (0, 1)]
        table[-1].append(", ".join(f"{round(100 * (each[2] / base[2] - 1)):+d}" for each in found))
    return table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_program_option(parser)
    add_tables_option(parser)
    options = parser.parse_args()
    runner = Runner(solver_beside(options.program))
    tables: dict[str, Callable[[Runner], Table]] = {
        "resolution": resolution_table,
        "staircase": staircase_table,
        "errors": errors_table,
        "dry_outs": dry_outs_table,
        "guesses": guesses_table,
        "coverage": lambda _: coverage_table(options.program),
    }
    page = ROOT / "docs" / "transient-checks.md"
    renew_tables(page, lambda name: tables[name](runner), options.tables)


if __name__ == "__main__":
    main()
