"""The tables of docs/paper.md that the transient model gives. paper.py renews them."""

import math
from collections.abc import Callable

from page import Table
from paper_rig import ANGLES, HOLDS, PIPES, POWERS, bores, operating
from runs import Result, Runner, shown, with_circulation

# Table 2 of the paper, at 10 to 45 W supplied: stationary, oscillating, circulating, and
# circulating either way. Capitals are what was mostly seen.
PATTERNS = [
    "S+c S+o O+c o+C o+C o+C C C",
    "S s+o+c s+O O+c O+C O+C AC AC",
    "S+o+c s+o+C o+C o+C C C C C",
    "S+c s+C C C C C C C",
    "S+c S+c s+O+c o+C C C C C",
    "S S+o+c s+O s+O+c O+c O+C AC AC",
]
LETTERS = {"stopped": "S", "intermittent": "I", "oscillating": "O", "circulating": "C"}
NAMES = [f"{i + 1}: {first}/{second}" for i, (first, second) in enumerate(PIPES)]


def patterns_table(runner: Runner) -> Table:
    def letter(result: Result) -> str:
        return LETTERS[result["regime"]] if result["status"] == "ok" else "–"

    powers = range(10, 50, 5)
    table = [["Pipe", *(f"{power} W" for power in powers)]]
    for name, legs, seen in zip(NAMES, PIPES, PATTERNS, strict=True):
        results = [runner.solve(*bores(*legs), *operating(power, 90)) for power in powers]
        pairs = zip(results, seen.split(), strict=True)
        table.append([name, *(f"**{letter(result)}** ({paper})" for result, paper in pairs)])
    return table


def pipes_table(runner: Runner) -> Table:
    table = [["Resistance [K/W] (circulation)", *NAMES]]
    for angle in ANGLES:
        for power in POWERS:
            results = [runner.solve(*bores(*legs), *operating(power, angle)) for legs in PIPES]
            table.append([f"{angle}°, {power} W", *map(with_circulation, results)])
    return table


def tilt_table(runner: Runner) -> Table:
    angles = [90, 60, 40, 30, 20, 10, 5, 0]
    table = [["Resistance [K/W]", *(f"{angle}°" for angle in angles)]]

    def tilted(number: int, power: int) -> list[Result]:
        return [runner.solve(*bores(*PIPES[number - 1]), *operating(power, a)) for a in angles]

    for number in [2, 3, 6]:
        for power in [10, 20]:
            table.append([f"Pipe {number}, {power} W", *map(shown, tilted(number, power))])
    flows = [result["mass_flow"] for result in tilted(6, 10)]
    table.append(["Pipe 6, 10 W: mass flow over upright"])
    table[-1] += ["" if flow is None else f"{flow / flows[0]:.2f}" for flow in flows]
    table.append(["sin θ", *(f"{math.sin(math.radians(angle)):.2f}" for angle in angles)])
    return table


def deviation_table(runner: Runner) -> Table:
    deviations = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8]
    table = [["Held, at 15 W, upright", *map(str, deviations)]]
    for held, settings in HOLDS.items():
        results = [runner.solve(*settings, f"deviation={each}", "runs=8") for each in deviations]
        table.append([held, *map(shown, results)])
    return table


TABLES: dict[str, Callable[[Runner], Table]] = {
    "patterns": patterns_table,
    "transient_pipes": pipes_table,
    "transient_tilt": tilt_table,
    "transient_deviation": deviation_table,
}
