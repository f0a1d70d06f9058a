#!/usr/bin/env python3
"""Study the transient model, and renew the tables of docs/transient-checks.md."""

import argparse
import csv
import math
import os
import subprocess
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from statistics import mean, stdev

from page import Table, add_tables_option, renew_tables
from paper_rig import HOLDS, bores, operating
from program import ROOT, add_program_option, output_of
from runs import Result, Runner, shown, with_circulation

Pipe = tuple[str, list[str]]  # a case and its changes

UNIFORM, DUAL = bores(1.5, 1.5), bores(1.25, 1.72)
HELD = HOLDS["volume of a 1.95 mm pipe"]


def copper(turns: int, angle: int, legs: list[str]) -> Pipe:
    lengths = ["evaporator_length=50 mm", "adiabatic_length=100 mm", "condenser_length=50 mm"]
    wall = ["fluid=acetone", "wall=copper", "outer_diameter=3 mm", "sink_htc=3000"]
    return "kwon-kim", [*lengths, *wall, *legs, f"turns={turns}", *operating(8 * turns, angle)]


# Hao, Ma, Lan and Zheng's plate, as a tube. Its wall and its sink's coefficient are assumed.
WATER: Pipe = (
    "flat-plate",
    [
        *["fluid=water", "fill_ratio=0.3", "wall=copper", "wall_thickness=1 mm", "turns=4"],
        *["width_1=2 mm", "width_2=2 mm", "channel_depth=2 mm", "evaporator_length=28 mm"],
        *["adiabatic_length=42 mm", "condenser_length=36 mm", "power=95 W", "source_htc=none"],
        *["sink_temperature=25 degC", "sink_htc=3000"],
    ],
)
GLASS_UNIFORM: Pipe = ("kwon-kim", [*HELD, "deviation=0"])
GLASS_DUAL: Pipe = ("kwon-kim", [*HELD, "deviation=0.3"])
PLATE: Pipe = ("asets-1-large", ["duration=none"])
VARIED: dict[str, Pipe] = {
    "Glass, ethanol, uniform": GLASS_UNIFORM,
    "The same, deviation 0.3": GLASS_DUAL,
    "The same, 40°, 2 kPa of gas": ("kwon-kim", ["inclination=40 deg", "gas_pressure=2 kPa"]),
    "Copper, acetone, 5 turns": copper(5, 90, UNIFORM),
    "The same, 10 turns, level, two bores": copper(10, 0, DUAL),
    "Copper, water, square channels": WATER,
    "`copper-water.ini`, 4 turns": ("copper-water", ["turns=4", "power=160 W"]),
    "`nitrogen.ini`": ("nitrogen", []),
    "`flat-plate.ini`, 4 turns": ("flat-plate", ["turns=4"]),
    "`chip-spreader.ini`": ("chip-spreader", []),
}

# What a first, separate program with the same basic laws gave: round channels, frozen liquid
# properties, 3 um sites and one node a wall.
PROTOTYPE_DEVIATION = {
    (15, 90): "3.28 (0.19); 3.07 (0.19); 2.54 (0.33); 2.07 (0.68); 2.36 (0.80); 2.87 (0.95); "
    "3.32 (1.00)",
    (10, 90): "4.66 (0.15); 4.50 (0.11); 3.20 (0.38); 3.27 (0.35); 2.98 (0.57); 3.37 (0.65); ",
    (10, 40): "4.73 (0.12); 4.12 (0.27); 3.84 (0.33); 3.44 (0.47); 3.18 (0.74); 3.65 (0.90); ",
}
PROTOTYPE_TURNS = {
    2: ["2.0, 1.3", "stopped, 4.0", "stopped, stopped"],
    5: ["0.38, 0.38", "0.47, 0.42", "stopped, over 2.4"],
    20: ["0.14, 0.11", "0.17, 0.15", "0.23, 0.15"],
}

# Each of models/transient/guesses.h at about half and twice its value.
GUESSES = {
    "bend_loss": (0.25, 1),
    "thinnest_deposit": (0.005, 0.02),
    "thickest_deposit": (0.125, 0.3),
    "film_offset": (2.5e-6, 1e-5),
    "patchy_film": (2.5e-6, 1e-5),
    "meniscus_conductance": (1.5, 6),
    "site_spacing": (1, 4),
    "site_exponent": (3, 12),
    "site_rest": (0.05, 0.2),
    "site_clearance": (1, 4),
    "seed_length": (0.1, 0.4),
    "collapse_length": (0.01, 0.04),
    "rupture_length": (0.075, 0.3),
    "bridging_share": (0.25, 0.5),
    "collar_length": (1.5, 6),
    "corner_liquid": (0.5, 1.5),
}
ALTERNATIVES = {
    "As shipped": [],
    "3 µm sites for every fluid": ["nucleation_radius=3 um"],
    "The same, all of one size": ["nucleation_radius=3 um", "site_exponent=40"],
    "No liquid in the corners": ["corner_liquid=0"],
    "Film that recedes from its edge, below 20 µm": ["patchy_film=2e-5"],
}


def solve(runner: Runner, pipe: Pipe, *settings: str, seed: int = 1) -> Result:
    return runner.solve(*pipe[1], *settings, case=pipe[0], seed=seed)


@cache
def guesses_program(program: str) -> str:
    build = Path(program).parent
    subprocess.run(["cmake", "--build", build, "--target", "guesses"], check=True)
    return str(build / "validation" / "guesses")


def with_guesses(runner: Runner, jobs: Sequence[tuple[Pipe, list[str]]]) -> list[Result]:
    """Each pipe with its further settings, among which may be guessed constants."""
    program = guesses_program(runner.program)

    def one(job: tuple[Pipe, list[str]]) -> Result:
        (case, settings), changes = job
        line = output_of(program, str(ROOT / "cases" / f"{case}.ini"), *settings, *changes)
        cells = dict(cell.split("=") for cell in line.strip().split(","))
        words = {"status", "regime", "warnings"}
        return {name: text if name in words else float(text) for name, text in cells.items()}

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return list(pool.map(one, jobs))


def deviation_table(runner: Runner) -> Table:
    deviations = [0, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8]
    table = [["Deviation", *map(str, deviations)]]
    for (power, angle), prototype in PROTOTYPE_DEVIATION.items():
        settings = [*HELD, *operating(power, angle), "runs=8"]
        results = [runner.solve(*settings, f"deviation={each}") for each in deviations]
        table.append([f"**{power} W, {angle}°**", *map(with_circulation, results)])
        table.append(["Prototype", *prototype.split("; ")])
    return table


def turns_table(runner: Runner) -> Table:
    def cell(turns: int, angle: int) -> str:
        results = [solve(runner, copper(turns, angle, legs), "runs=2") for legs in (UNIFORM, DUAL)]
        return ", ".join(shown(result, "resistance_outer") for result in results)

    table = [["Turns", "Upright", "Level", "Heater on top"]]
    for turns in [1, 2, 5, 20]:
        table.append([f"**{turns}**", *(cell(turns, angle) for angle in (90, 0, -90))])
        table += [["Prototype", *PROTOTYPE_TURNS[turns]]] if turns in PROTOTYPE_TURNS else []
    return table


def resolution_table(runner: Runner) -> Table:
    table = [["Pipe", "Regime", "Resistance [K/W]", "With `resolution = 2`", "Change"]]
    table[0].append("In standard errors")
    for name, pipe in VARIED.items():
        both = [solve(runner, pipe, "runs=10", f"resolution={n}") for n in (1, 2)]
        change = both[1]["resistance"] - both[0]["resistance"]
        scatter = math.hypot(*(result["resistance_error"] for result in both))
        table.append([name, both[0]["regime"]])
        table[-1] += [f"{r['resistance']:#.3g} ± {r['resistance_error']:.2g}" for r in both]
        table[-1] += [f"{100 * change / both[0]['resistance']:+.1f} %", f"{change / scatter:+.1f}"]
    return table


def errors_table(runner: Runner) -> Table:
    seeds = range(1, 21)
    table = [["Pipe", "Scatter of 20 seeds", "Mean stated error", "Within two errors of the mean"]]
    table[0].append("Mean, over that of 600 s from cold")
    pipes = {name: VARIED[name] for name in list(VARIED)[:2]}
    pipes["Copper, water, square channels"] = WATER
    for name, pipe in pipes.items():
        results = [solve(runner, pipe, seed=seed) for seed in seeds]
        centre = mean(result["resistance"] for result in results)
        scatter = stdev(result["resistance"] for result in results)
        stated = mean(result["resistance_error"] for result in results)
        within = sum(abs(r["resistance"] - centre) < 2 * r["resistance_error"] for r in results)
        long = solve(runner, pipe, "duration=600 s", "runs=2")["resistance"]
        table.append([name, *(f"{100 * each / centre:.1f} %" for each in (scatter, stated))])
        table[-1] += [str(within), f"{centre / long:.3f}"]
    return table


def guesses_table(runner: Runner) -> Table:
    pipes = {
        "Glass, uniform": (GLASS_UNIFORM, "runs=6"),
        "Glass, deviation 0.3": (GLASS_DUAL, "runs=4"),
        "Water": (WATER, "runs=3"),
        "ASETS-II pipe 1, 30 W": (PLATE, "runs=1"),
    }

    def results(*changes: str) -> list[Result]:
        return with_guesses(runner, [(pipe, [runs, *changes]) for pipe, runs in pipes.values()])

    def change(result: Result, base: Result) -> str:
        if result["status"] != "ok":
            return f"`{result['status']}`"
        return f"{round(100 * (result['resistance'] / base['resistance'] - 1)):+d}"

    bases = results()
    table = [["Constant", "Tried", *pipes]]
    table.append(["Standard error of a change", ""])
    table[-1] += [f"{141 * base['resistance_error'] / base['resistance']:.0f}" for base in bases]
    for name, values in GUESSES.items():
        low, high = (results(f"{name}={value}") for value in values)
        table.append([f"`{name}`", ", ".join(f"{value:g}" for value in values)])
        table[-1] += [
            f"{change(less, base)}, {change(more, base)}"
            for less, more, base in zip(low, high, bases, strict=True)
        ]
    return table


def measured_pipes(name: str, case: str, every: int) -> list[tuple[Pipe, str, float]]:
    """Some rows of a data set that are above the horizontal: pipe, output and measurement."""
    with (ROOT / "validation" / f"{name}.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if float(row.get("inclination [deg]", 1)) > 0]
    found = []
    for row in rows[::every]:
        cells = {h.partition(" [")[0]: f"{t} {h.partition('[')[2][:-1]}" for h, t in row.items()}
        (output,) = (key for key in cells if key.startswith("measured_"))
        keys = [key for key in cells if not key.startswith(("measured_", "reported_", "pipe"))]
        pipe = (case, [*(f"{key}={cells[key].strip()}" for key in keys), "runs=1", "duration=none"])
        found.append((pipe, output.removeprefix("measured_"), float(cells[output].split()[0])))
    return found


def alternatives_table(runner: Runner) -> Table:
    sets = {
        "ASETS-II, 8 rows": measured_pipes("asets2_large_heater", "asets-1-large", 1),
        "Ammonia, 4 rows": measured_pipes("haque2020_ammonia", "kwon-kim", 3),
        "R134a, 2 rows": measured_pipes("wang_jia_r134a", "kwon-kim", 4),
    }
    table = [["Laws", "Water's slug speed [m/s]", *sets]]
    for name, changes in ALTERNATIVES.items():
        (water,) = with_guesses(runner, [(WATER, changes)])
        table.append([name, shown(water, "slug_speed")])
        for rows in sets.values():
            results = with_guesses(runner, [(pipe, changes) for pipe, _, _ in rows])
            errors = [
                abs(result[output] / measured - 1)
                for result, (_, output, measured) in zip(results, rows, strict=True)
                if result["status"] == "ok"
            ]
            unsolved = f" ({len(rows) - len(errors)} dry)" if len(errors) < len(rows) else ""
            table[-1].append(f"{100 * mean(errors):.0f} %{unsolved}")
    return table


TABLES: dict[str, Callable[[Runner], Table]] = {
    "deviation": deviation_table,
    "turns": turns_table,
    "resolution": resolution_table,
    "errors": errors_table,
    "guesses": guesses_table,
    "alternatives": alternatives_table,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_program_option(parser)
    add_tables_option(parser)
    options = parser.parse_args()
    runner = Runner(options.program)
    page = ROOT / "docs" / "transient-checks.md"
    renew_tables(page, lambda name: TABLES[name](runner), options.tables)


if __name__ == "__main__":
    main()
