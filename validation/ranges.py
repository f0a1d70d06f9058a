"""How often the range of `solve --range` holds a measurement."""

import json
import math
from statistics import median

from card_facts import WATER, WATER_SPEED
from card_rigs import Point, asets_points, is_above_level, jpl_points, tilted_points, tube_points
from page import Table
from program import ROOT, output_of
from runs import number

DRAWS = 12


def range_of(program: str, point: Point) -> tuple[float, float]:
    """Temperatures are rises above the sink. An end among failed draws is infinite."""
    (case, *changes), output, _ = point
    flags = [f"--set={text}" for text in [*changes, "model=transient", "runs=1"]]
    flags += ["--range", f"--budget={DRAWS}", "--format=json"]
    text = output_of(program, "solve", str(ROOT / case), *flags, accepted=(0, 1))
    (row,) = json.loads(text)["rows"]
    zero = row["sink_temperature"] if output.endswith("temperature") else 0
    low, high = (row[f"{output}_{end}"] for end in ("low", "high"))
    return (math.inf if low is None else low - zero, math.inf if high is None else high - zero)


def rigs() -> dict[str, list[Point]]:
    jpl = [
        (pipe, "probe_1_temperature", number(row["adiabatic_temperature"]) - sink)
        for row, pipe in jpl_points()[::2]
        for sink in [number(row["sink_temperature"])]
    ]
    return {
        "The water pipe's slug speed": [(WATER, "slug_speed", WATER_SPEED)],
        "ASETS-II": asets_points(),
        "The tilted plate": [point for point in tilted_points() if not math.isnan(point[2])],
        "The JPL plate's adiabatic section, over the sink": jpl,
        "Ammonia, above the horizontal": list(
            filter(lambda p: is_above_level(p[0]), tube_points("haque2020_ammonia"))
        ),
        "R134a": tube_points("wang_jia_r134a"),
    }


def coverage_table(program: str) -> Table:
    table = [["Rig", "Rows within the range", "Median of high over low", "With no upper end"]]
    for name, points in rigs().items():
        ranges = [range_of(program, point) for point in points]
        for (low, high), (pipe, _, measured) in zip(ranges, points, strict=True):
            print(
                f"{name}, {', '.join(pipe[1:3])}: {measured:.3g} in {low:.3g} to {high:.3g}?",
                flush=True,
            )
        held = sum(low <= p[2] <= high for (low, high), p in zip(ranges, points, strict=True))
        widths = [high / low for low, high in ranges if high < math.inf and low > 0]
        table.append([name, f"{held} of {len(points)}", f"{median(widths):.2f}" if widths else ""])
        table[-1].append(str(sum(high == math.inf for _, high in ranges)))
    return table
