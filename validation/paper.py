#!/usr/bin/env python3
"""Rerun the studies of Kwon and Kim with every model, and renew docs/paper.md and its plots."""

import argparse
import math
import shutil
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from page import Table, add_tables_option, renew_tables
from paper_rig import ANGLES, HOLDS, PIPES, POWERS, bores, operating
from program import MODELS, ROOT, Row, add_program_option, solved_rows

TEXT_LENGTHS = ["evaporator_length=45 mm", "adiabatic_length=95 mm"]
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]

Curve = list[tuple[float, float]]


@dataclass
class Pipe:
    """Pipe 6 at 15 W, upright, with some keys changed."""

    program: str
    settings: Sequence[str] = ()

    def changed(self, *settings: str) -> "Pipe":
        merged = {text.partition("=")[0]: text for text in [*self.settings, *settings]}
        return Pipe(self.program, list(merged.values()))

    def model(self, name: str) -> "Pipe":
        return self.changed(f"model={name}")

    def rows(self, job: str, *arguments: str) -> list[Row]:
        flags = [f"--set={text}" for text in self.settings]
        return list(solved_rows(self.program, job, *flags, *arguments))

    def value(self, output: str, *settings: str) -> float:
        rows = self.changed(*settings).rows("solve")
        return rows[0][output] if rows else math.nan

    def tilted(self, output: str, angle: int) -> float:
        """The output at an angle over that of the upright pipe."""
        return self.value(output, f"inclination={angle} deg") / self.value(output)

    def curve(self, output: str, key: str, span: str, reference: float = 1.0) -> Curve:
        rows = self.rows("sweep", f"--vary={key}={span}")
        return [(row[key], row[output] / reference) for row in rows]

    def best_deviation(self, output: str) -> tuple[float, float]:
        """The best deviation, and the output there over that of the uniform pipe."""
        sense = "--maximize" if output == "mass_flow" else "--minimize"
        best = self.rows("optimize", "--vary=deviation=0..0.8", sense, output)[0]
        return best["deviation"], best[output] / self.value(output, "deviation=0")


# ---- Tables ----


def cells(values: Iterable[float], digits: int = 2) -> list[str]:
    return ["none" if math.isnan(value) else f"{value:.{digits}f}" for value in values]


def spread(values: Sequence[float], digits: int = 2) -> str:
    low, high = cells([min(values), max(values)], digits)
    return low if low == high else f"{low} to {high}"


def inclination_table(rig: Pipe) -> Table:
    angles = [60, 40, 30, 10]
    table = [["Over the upright value", *(f"{angle}°" for angle in angles)]]
    table.append(["sin θ", *cells(math.sin(math.radians(angle)) for angle in angles)])
    for output in ["mass_flow", "resistance"]:
        for model in MODELS:
            ratios = cells(rig.model(model).tilted(output, angle) for angle in angles)
            table.append([f"`{output}`, `{model}`", *ratios])
    return table


def sensitivity_table(rig: Pipe) -> Table:
    table = [["Resistance at 30° over upright", *(f"{power} W" for power in POWERS)]]
    for model in MODELS:
        for number in [6, 2]:
            pipe = rig.model(model).changed(*bores(*PIPES[number - 1]))
            ratios = [pipe.changed(f"power={p} W").tilted("resistance", 30) for p in POWERS]
            table.append([f"Pipe {number}, `{model}`", *cells(ratios, 3)])
    return table


def reynolds_table(rig: Pipe) -> Table:
    table = [["Reynolds number in the down leg", *(f"{power} W" for power in POWERS)]]
    for model in MODELS:
        numbers = [rig.model(model).value("reynolds_down", f"power={p} W") for p in POWERS]
        table.append([f"`{model}`", *cells(numbers, 0)])
    return table


def pipes_table(rig: Pipe) -> Table:
    table = [["Resistance [K/W]", *(f"{i + 1}: {a}/{b}" for i, (a, b) in enumerate(PIPES))]]
    for model in MODELS:
        for angle in ANGLES:
            for power in POWERS:
                pipe = rig.model(model).changed(*operating(power, angle))
                values = cells(pipe.value("resistance", *bores(*legs)) for legs in PIPES)
                table.append([f"`{model}`, {angle}°, {power} W", *values])
    return table


def deviation_table(rig: Pipe) -> Table:
    table = [["Model", "Held", "Most flow at", "Flow ratio", "Least resistance at", "Its ratio"]]
    for model in MODELS:
        for held, settings in HOLDS.items():
            pipe = rig.model(model).changed(*settings)
            pipes = [pipe.changed(*operating(p, angle)) for p in POWERS for angle in ANGLES]
            row = [f"`{model}`", held]
            for output in ["mass_flow", "resistance"]:
                optima = [each.best_deviation(output) for each in pipes]
                row += [spread(column) for column in zip(*optima, strict=True)]
            table.append(row)
    return table


def readings_table(rig: Pipe) -> Table:
    table = [["Model", "Reading", "Resistance [K/W]", "Mass flow [g/s]", "Resistance at 30°"]]
    table[0] += ["Most flow at", "Least resistance at", "Its ratio"]
    other_exponent = {
        "kwon-kim": ("Pr^(+1/3)", ["condensation=collier"]),
        "resolved": ("Pr^(-1/3)", ["condensation=collier-as-printed"]),
    }
    for model in MODELS:
        readings = [("default", []), ("45/95/50 mm", TEXT_LENGTHS), other_exponent[model]]
        for reading, settings in readings:
            pipe = rig.model(model).changed(*settings)
            held = pipe.changed(*HOLDS["volume of a 1.95 mm pipe"])
            values = [pipe.value("resistance"), 1000 * pipe.value("mass_flow")]
            values += [pipe.tilted("resistance", 30), held.best_deviation("mass_flow")[0]]
            table.append(
                [f"`{model}`", reading, *cells([*values, *held.best_deviation("resistance")])]
            )
    return table


TABLES = {
    "inclination": inclination_table,
    "sensitivity": sensitivity_table,
    "reynolds": reynolds_table,
    "pipes": pipes_table,
    "deviation": deviation_table,
    "readings": readings_table,
}


# ---- Plots ----


@dataclass
class Panel:
    title: str
    axes: tuple[str, str]
    curves: dict[str, Curve]
    commands: str = ""


def inclination_panels(rig: Pipe) -> list[Panel]:
    panels = []
    for output, key in [("mass_flow", "top left"), ("resistance", "top right")]:
        curves = {}
        for model in MODELS:
            pipe = rig.model(model)
            curves[model] = pipe.curve(output, "inclination", "5..90 deg n=35", pipe.value(output))
        label = f"{output.replace('_', ' ').capitalize()} over upright"
        panels.append(Panel("Pipe 6, 15 W", ("Inclination [deg]", label), curves, f"set key {key}"))
    panels[0].curves["sin θ"] = [(a, math.sin(math.radians(a))) for a in range(0, 91, 3)]
    return panels


def pipes_panels(rig: Pipe) -> list[Panel]:
    panels = []
    for angle in ANGLES:
        for model in MODELS:
            pipe = rig.model(model).changed(f"inclination={angle} deg")
            curves = {
                f"{i + 1}: {a}/{b}": pipe.changed(*bores(a, b)).curve(
                    "resistance", "power", "5..25 W n=41"
                )
                for i, (a, b) in enumerate(PIPES)
            }
            axes = ("Power [W]", "Resistance [K/W]")
            panels.append(
                Panel(
                    f"{model}, {angle}°; bores in mm", axes, curves, "set key top right maxrows 3"
                )
            )
    return panels


def deviation_panels(rig: Pipe) -> list[Panel]:
    band = "set object 1 rect from 0.25, graph 0 to 0.4, graph 1 fc rgb '#eeeeee' lw 0 fs solid "
    panels = []
    for output in ["mass_flow", "resistance"]:
        for model in MODELS:
            curves = {}
            for held, settings in HOLDS.items():
                pipe = rig.model(model).changed(*settings)
                uniform = pipe.value(output, "deviation=0")
                curves[held] = pipe.curve(output, "deviation", "0..0.8 n=41", uniform)
            axes = ("Deviation", f"{output.replace('_', ' ').capitalize()} over the uniform pipe's")
            commands = f"{band} noborder behind; set key top left"
            panels.append(Panel(f"{model}, 15 W, upright", axes, curves, commands))
    return panels


PLOTS = {"inclination": inclination_panels, "pipes": pipes_panels, "deviation": deviation_panels}


def draw(panels: list[Panel], path: Path) -> None:
    """Two panels to a row, with room above the curves for the key."""
    rows = len(panels) // 2
    script = [
        "set encoding utf8",
        f"set terminal svg size 900,{350 * rows} font 'sans,13' noenhanced background 'white'",
        "set key Left reverse samplen 3; set offsets 0, 0, graph 0.25, 0; set autoscale xfix",
        f"set multiplot layout {rows},2",
    ]
    for panel in panels:
        script += [f'set title "{panel.title}"', panel.commands]
        script += [f'set xlabel "{panel.axes[0]}"', f'set ylabel "{panel.axes[1]}"']
        styles = [
            f"'-' with lines lw 2 dt {1 + i % 5} lc rgb '{COLOURS[i]}' title '{name}'"
            for i, name in enumerate(panel.curves)
        ]
        script.append("plot " + ", ".join(styles))
        for curve in panel.curves.values():
            script += [*(f"{x} {y}" for x, y in curve), "e"]
    script.append("unset multiplot\n")
    drawn = subprocess.run(
        ["gnuplot"], input="\n".join(script).encode(), stdout=subprocess.PIPE, check=True
    )
    path.write_bytes(drawn.stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_program_option(parser)
    parser.add_argument("--output", type=Path, default=ROOT / "docs", help="default: docs/")
    add_tables_option(parser)
    options = parser.parse_args()
    rig = Pipe(options.program)
    (options.output / "paper").mkdir(parents=True, exist_ok=True)
    page = options.output / "paper.md"
    page.write_text((ROOT / "docs" / "paper.md").read_text(encoding="utf-8"), encoding="utf-8")

    def make(name: str) -> Table:
        return TABLES[name](rig)

    renew_tables(page, make, options.tables)
    if shutil.which("gnuplot") is None:
        sys.exit("The plots need gnuplot: install it (on Debian, gnuplot-nox) and run this again.")
    for name, panels in PLOTS.items():
        path = options.output / "paper" / f"{name}.svg"
        draw(panels(rig), path)
        print(f"Wrote {path}")


if __name__ == "__main__":
    main()
