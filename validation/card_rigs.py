"""The scorecard on the rigs whose measurements are in this folder."""

import math
from itertools import pairwise
from statistics import geometric_mean

from card import Part
from runs import Pipe, Result, Runner, measurements, number, shown

ASETS = "cases/asets-1-large.ini"
TILTED = "validation/rigs/tilted-plate.ini"
JPL = "validation/rigs/jpl.ini"

Row = dict[str, str]
Point = tuple[Pipe, str, float]  # with the output that was measured, and its value


def settings(row: Row, *keys: str) -> list[str]:
    return [f"{key}={row[key]}" for key in keys]


def conductance(result: Result) -> float:
    """A pipe that dried out has none, and so counts as 100 % off."""
    return 1 / float(result["resistance_outer"]) if result["status"] == "ok" else 0


def shown_conductance(result: Result) -> str:
    return f"{conductance(result):.2f}" if result["status"] == "ok" else shown(result)


def asets_points() -> list[Point]:
    """Switched on at full power, and averaged from 100 to 200 s."""
    return [
        (
            (ASETS, *settings(row, "power", "cooler_2_htc"), "start=sudden"),
            "resistance_outer",
            number(row["measured_resistance_outer"]),
        )
        for row in measurements("asets2_large_heater")
    ]


def asets(runner: Runner) -> Part:
    part = Part(chosen=True)
    rows = list(zip(measurements("asets2_large_heater"), asets_points(), strict=True))
    effort = ["runs=1", "duration=100 s"] if runner.quick else ["runs=2"]
    rows = [rows[i] for i in (0, 3, 4, 6)] if runner.quick else rows
    results = runner.solve_all((*pipe, *effort) for _, (pipe, _, _) in rows)
    ratios = []
    for (row, (_, _, measured)), result in zip(rows, results, strict=True):
        ratios.append(conductance(result) * measured)
        what = f"Pipe {row['pipe']}, {row['power']}: W/K"
        part.add(what, f"{1 / measured:.2f}", shown_conductance(result), abs(ratios[-1] - 1) <= 0.2)
    part.add_error("asets", ratios, 20)
    return part


def tilted_points() -> list[Point]:
    """The measurement is NaN where the plate dried out."""
    return [
        (
            (TILTED, *settings(row, "power", "inclination")),
            "resistance_outer",
            1 / number(row["conductance"]),
        )
        for row in measurements("tilted_plate")
    ]


def tilted_plate(runner: Runner) -> Part:
    part = Part(chosen=True)
    points = tilted_points()
    points = [points[i] for i in (0, 3, 9, 15)] if runner.quick else points
    results = runner.solve_all((*pipe, f"runs={1 if runner.quick else 2}") for pipe, _, _ in points)
    poorest = min(1 / measured for _, _, measured in tilted_points() if not math.isnan(measured))
    ratios = []
    by_power: dict[str, list[float]] = {}
    for (pipe, _, measured), result in zip(points, results, strict=True):
        power, angle = (text.partition("=")[2] for text in pipe[1:])
        what = f"{power}, {angle.replace(' deg', '°')}: W/K"
        if math.isnan(measured):
            part.add(
                what, "dried out", shown_conductance(result), conductance(result) < poorest / 2
            )
            continue
        ratios.append(conductance(result) * measured)
        by_power.setdefault(power, []).append(conductance(result))
        part.add(
            what, f"{1 / measured:.2f}", shown_conductance(result), abs(ratios[-1] - 1) <= 0.25
        )
    gains = [upper > lower for found in by_power.values() for lower, upper in pairwise(found)]
    part.add("Steps of tilt that make it better", f"{len(gains)}", f"{sum(gains)}", all(gains))
    part.add_error("tilted", ratios, 25)
    return part


def jpl_points() -> list[tuple[Row, Pipe]]:
    rows = measurements("jpl_r123_dryout")
    return [(row, (JPL, *settings(row, "sink_temperature", "power"))) for row in rows]


def jpl_plate(runner: Runner) -> Part:
    """Each staircase starts from the power at which the dry-out was incipient."""
    part = Part(chosen=False)
    points = jpl_points()[-2:] if runner.quick else jpl_points()
    runs = f"runs={1 if runner.quick else 2}"
    results = runner.solve_all((*pipe, runs, "search=max_power") for _, pipe in points[::2])
    ratios = []
    for (row, _), (final, _), result in zip(points[::2], points[1::2], results, strict=True):
        sink = f"Cold plate at {number(row['sink_temperature']):g} °C"
        runs_well = result["status"] == "ok" and result["regime"] != "stopped"
        part.add(f"{sink}, {row['power']}", "runs", result["regime"] or shown(result), runs_well)
        rise = number(row["adiabatic_temperature"]) - number(row["condenser_temperature"])
        if not math.isnan(rise):
            found = result["probe_1_temperature"] - result["condenser_temperature"]
            what = f"{sink}: adiabatic section over condenser, K"
            predicted = shown(result) if math.isnan(found) else f"{found:.1f}"
            part.add(what, f"{rise:.1f}", predicted, abs(found / rise - 1) <= 0.25)
        ratios.append(result["max_power"] / number(final["power"]))
        found_power = f"{result['max_power']:.0f} ± {result['max_power_error']:.0f}"
        measured = f"{number(final['power']):.0f}"
        part.add(f"{sink}: dry-out, W", measured, found_power, abs(ratios[-1] - 1) <= 0.2)
    part.add_error("jpl", ratios, 20)
    return part


def tube_points(name: str) -> list[Point]:
    points = []
    for row in measurements(name):
        (output,) = (key for key in row if key.startswith("measured_"))
        keys = [key for key in row if not key.startswith(("measured_", "reported_"))]
        pipe = ("cases/kwon-kim.ini", *settings(row, *keys))
        points.append((pipe, output.removeprefix("measured_"), number(row[output])))
    return points


def is_above_level(pipe: Pipe) -> bool:
    return any(text.startswith("inclination=") and number(text[12:]) > 0 for text in pipe)


def tubes(runner: Runner) -> Part:
    part = Part(chosen=False)
    for fluid, name in [("Ammonia", "haque2020_ammonia"), ("R134a", "wang_jia_r134a")]:
        points = tube_points(name)[::4] if runner.quick else tube_points(name)
        results = runner.solve_all((*pipe, "runs=1") for pipe, _, _ in points)
        ratios = []
        for (pipe, output, measured), result in zip(points, results, strict=True):
            given = dict(text.split("=") for text in pipe[1:])
            what = f"{fluid}, {number(given['fill_ratio']):.0%}, {number(given['power']):.0f} W"
            what += f", {number(given['inclination']):g}°: K/W"
            ratio = result[output] / measured if result["status"] == "ok" else math.nan
            part.add(what, f"{measured:.3g}", shown(result, output), abs(ratio - 1) <= 0.4)
            ratios += [ratio] if is_above_level(pipe) and not math.isnan(ratio) else []
        part.add(
            "Above the horizontal: predicted over measured", "", f"{geometric_mean(ratios):.2f}"
        )
        part.add_error(fluid.lower(), ratios, 40)
    return part
