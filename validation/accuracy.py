#!/usr/bin/env python3
"""Compare the models with the measurements in this folder, and renew docs/accuracy.md."""

import argparse
import csv
import json
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import geometric_mean, mean
from typing import Any

from page import Table, add_tables_option, renew_tables
from program import ROOT, add_program_option, output_of

PRESET = "preset=slip"
MODELS = ["model=resolved", "model=kwon-kim", PRESET]
FIT = "boiling_factor,condensation_factor"
TRANSIENT = "model=transient"
COARSE = ["runs=1", "resolution=0.5"]
PLATES = ROOT / "validation" / "asets2_large_heater.csv"
PLATE = ROOT / "cases" / "asets-1-large.ini"
ABOVE_HORIZONTAL = "--where=inclination>0 deg"

Record = dict[str, Any]  # one row of the program's JSON
Pairs = list[tuple[float | None, float]]  # predicted (None without a solution) and measured


@cache
def ask(program: str, *arguments: str) -> Record:
    result: Record = json.loads(output_of(program, *arguments, "--format=json"))
    return result


def flags(settings: Iterable[str]) -> list[str]:
    return [f"--set={setting}" for setting in settings]


@dataclass(frozen=True)
class DataSet:
    program: str
    name: str
    path: Path
    output: str

    def job(self, command: str, *arguments: str) -> Record:
        return ask(self.program, command, str(self.path), ABOVE_HORIZONTAL, *arguments)

    def pairs(self, result: Record, prefix: str = "") -> Pairs:
        return [(r[prefix + self.output], r["measured_" + self.output]) for r in result["rows"]]

    def blind(self, *settings: str) -> Pairs:
        return self.pairs(self.job("validate", *flags(settings)))

    def calibration(self, model: str, fit: str = FIT, *options: str) -> Record:
        return self.job("calibrate", *flags([model]), f"--fit={fit}", *options)

    def left_out(self, model: str, fit: str = FIT, *options: str) -> Pairs:
        return self.pairs(self.calibration(model, fit, *options), "left_out_")

    def fitted(self, model: str) -> list[Record]:
        rows: list[Record] = self.calibration(model)["parts"]["parameters"]["rows"]
        return rows

    def assuming(self, columns: Mapping[str, float], *settings: str) -> Pairs:
        """Blind predictions with columns of the file replaced or added."""
        with self.path.open(newline="") as source:
            rows = [{**row, **columns} for row in csv.DictReader(source)]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / self.path.name
            with path.open("w", newline="") as target:
                writer = csv.DictWriter(target, list(rows[0]))
                writer.writeheader()
                writer.writerows(rows)
            return DataSet(self.program, self.name, path, self.output).blind(*settings)


def with_unsolved(text: str, pairs: Pairs) -> str:
    unsolved = sum(predicted is None for predicted, _ in pairs)
    return f"{text} ({unsolved} unsolved)" if unsolved else text


def ratios(pairs: Pairs) -> list[float]:
    return [predicted / measured for predicted, measured in pairs if predicted is not None]


def mape(pairs: Pairs) -> float:
    return 100 * mean(abs(ratio - 1) for ratio in ratios(pairs))


def error(pairs: Pairs) -> str:
    return with_unsolved(f"{mape(pairs):.0f} %" if ratios(pairs) else "none", pairs)


def ratio(pairs: Pairs) -> str:
    return with_unsolved(f"{geometric_mean(ratios(pairs)):.2f}" if ratios(pairs) else "none", pairs)


def others(pairs: Pairs, index: int) -> Pairs:
    return pairs[:index] + pairs[index + 1 :]


def scaled_left_out(pairs: Pairs) -> Pairs:
    """Each prediction times the one factor that fits the other rows best."""
    return [
        (None if predicted is None else predicted / geometric_mean(ratios(others(pairs, i))), value)
        for i, (predicted, value) in enumerate(pairs)
    ]


def mean_left_out(pairs: Pairs) -> Pairs:
    return [(mean(v for _, v in others(pairs, i)), value) for i, (_, value) in enumerate(pairs)]


def label(settings: str) -> str:
    return f"`{settings.removeprefix('model=')}`"


def errors_table(sets: Sequence[DataSet]) -> Table:
    table = [["Data", "Model", "Blind", "Blind, predicted / measured", "Cross-validated"]]
    for data in sets:
        title = f"{data.name}, {len(data.blind())} rows"
        found = {model: (data.blind(model), data.left_out(model)) for model in MODELS}
        transient = data.blind(TRANSIENT, "runs=2")
        found[TRANSIENT] = transient, scaled_left_out(transient)
        for model, (blind, left_out) in found.items():
            table.append([title, label(model), error(blind), ratio(blind), error(left_out)])
            title = ""
        table.append(["", "mean of the other rows", "", "", error(mean_left_out(transient))])
    return table


def correlations_table(sets: Sequence[DataSet]) -> Table:
    table = [["Data", "Correlation", "Blind", "Cross-validated"]]
    for data in sets:
        ranking = data.job("validate", "--compare")["parts"]["comparison"]["rows"]
        for row in ranking:
            if row["kind"] == "correlation":
                blind = data.blind(row["settings"])
                table.append([data.name, label(row["settings"]), error(blind)])
                table[-1].append(error(scaled_left_out(blind)))
    return table


def level_table(sets: Sequence[DataSet]) -> Table:
    def outcome(row: Record) -> str:
        if row["status"] != "ok":
            return f"`{row['status']}`"
        return f"{row['regime']}, {row['resistance'] / row['measured_resistance']:.3g} times"

    table = [["Data", "Inclination", "Steady models", "`transient`, by fill", "Correlations"]]
    for data in sets:
        rows = ask(data.program, "validate", str(data.path))["rows"]
        for angle in sorted({row["inclination"] for row in rows if row["inclination"] <= 0})[::-1]:
            job = ("validate", str(data.path), f"--where=inclination={angle} deg")
            results = [ask(data.program, *job, *flags([model]))["rows"] for model in MODELS]
            statuses = sorted({f"`{row['status']}`" for result in results for row in result})
            outcomes = [
                f"{100 * row['fill_ratio']:.0f} %: {outcome(row)}"
                for row in ask(data.program, *job, *flags([TRANSIENT, "runs=2"]))["rows"]
            ]
            answers = [
                f"{label(row['settings'])} {row['mape']:.0f} %"
                for row in ask(data.program, *job, "--compare")["parts"]["comparison"]["rows"]
                if row["kind"] == "correlation"
            ]
            table.append([data.name, f"{angle:g}°", ", ".join(statuses), "; ".join(outcomes)])
            table[-1].append(", ".join(answers))
    return table


def conductances(rows: list[Record], prefix: str = "") -> Pairs:
    found = [(r[prefix + "resistance_outer"], r["measured_resistance_outer"]) for r in rows]
    return [(resistance and 1 / resistance, 1 / measured) for resistance, measured in found]


def plate_table(sets: Sequence[DataSet]) -> Table:
    program = sets[0].program
    rows = ask(program, "sweep", str(PLATE), f"--points={PLATES}", "--set=runs=2")["rows"]
    table = [["Pipe", "Power [W]", "Measured [W/K]", "Predicted [W/K]", "Ratio"]]
    for row, (predicted, measured) in zip(rows, conductances(rows), strict=True):
        table.append([f"{row['pipe']}", f"{row['power']:g}", f"{measured:.2f}"])
        if predicted is None:
            table[-1] += [f"`{row['status']}`", ""]
            continue
        scatter = predicted * row["resistance_outer_error"] / row["resistance_outer"]
        table[-1] += [f"{predicted:.2f} ± {scatter:.2f}", f"{predicted / measured:.2f}"]
    table.append(["Mean error", "", "", error(conductances(rows)), ""])
    return table


def plate_fit_table(sets: Sequence[DataSet]) -> Table:
    program = sets[0].program
    data = (str(PLATES), f"--case={PLATE}", "--set=duration=none")
    blind = ask(program, "validate", *data, *flags(COARSE))["rows"]
    fit = ["--fit=boiling_factor=0.5..5", f"--budget={9 * len(blind)}"]
    fitted = ask(program, "calibrate", *data, *flags([TRANSIENT, *COARSE]), *fit)["rows"]
    cells = [error(conductances(blind)), error(conductances(fitted, "left_out_"))]
    return [["", "Blind", "Cross-validated"], ["With the automatic duration", *cells]]


def beyond_table(sets: Sequence[DataSet]) -> Table:
    case = str(PLATE.with_name("asets-2-large.ini"))
    rows = ask(sets[0].program, "sweep", case, "--set=runs=1", "--vary=power=50,60,80,120")["rows"]
    cells = [
        f"{1 / row['resistance_outer']:.2f}" if row["status"] == "ok" else f"`{row['status']}`"
        for row in rows
    ]
    return [["Pipe 2", *(f"{row['power']:g} W" for row in rows)], ["Conductance [W/K]", *cells]]


def factors_table(sets: Sequence[DataSet]) -> Table:
    def interval(row: Record) -> str:
        verdict = "" if row["verdict"] == "ok" else f", `{row['verdict']}`"
        return f"{row['value']:.3g} ({row['low_95']:.2g} to {row['high_95']:.3g}){verdict}"

    table = [["Data", "Model", *map(label, FIT.split(",")), "Error on the other pipe"]]
    for data, other in zip(sets, reversed(sets), strict=True):
        for model in MODELS:
            fitted = data.fitted(model)
            moved = other.blind(model, *(f"{row['key']}={row['value']}" for row in fitted))
            table.append([data.name, label(model), *map(interval, fitted), error(moved)])
    return table


def fits_table(sets: Sequence[DataSet]) -> Table:
    table = [["Data", "Fitted", "Left out", *map(label, MODELS)]]
    for data in sets:
        keys = FIT.split(",") + (["contact_resistance"] if data.output != "resistance" else [])
        for key in keys:
            cells = [error(data.left_out(model, key)) for model in MODELS]
            table.append([data.name, label(key), "a row", *cells])
        if len({row["fill_ratio"] for row in data.job("validate")["rows"]}) > 2:
            cells = [error(data.left_out(model, FIT, "--group=fill_ratio")) for model in MODELS]
            table.append([data.name, "both factors", "a fill ratio", *cells])
    return table


def by_data(sets: Sequence[DataSet], lines: Mapping[str, Callable[[DataSet], str]]) -> Table:
    heading = ["", *(data.name for data in sets)]
    return [heading, *([name, *map(cell, sets)] for name, cell in lines.items())]


def physics_table(sets: Sequence[DataSet]) -> Table:
    def changed(*settings: str) -> Callable[[DataSet], str]:
        return lambda data: ratio(data.blind(*settings))

    changes = {
        "Slip": ["void=armand", "void=zivi", "void=rouhani-axelsson"],
        "Friction": ["friction=mishima-hibiki", "friction=kim-mudawar"],
        "Liquid film": ["condensation=slug-film", "condensation=shah"],
        "Boiling": ["boiling=kandlikar-minichannel", "boiling=cooper", "boiling=liu-winterton"],
        "Together": [PRESET],
    }
    lines = {"Defaults": changed()}
    for kind, settings in changes.items():
        lines |= {f"{kind}: `{setting}`": changed(setting) for setting in settings}
    return by_data(sets, lines)


def assumptions_table(sets: Sequence[DataSet]) -> Table:
    ammonia, r134a = sets
    doubts: list[tuple[DataSet, str, dict[str, float]]] = [
        (ammonia, "as assumed: air at 30 W/m²/K", {}),
        (ammonia, "15 W/m²/K", {"sink_htc [W/m2/K]": 15}),
        (ammonia, "100 W/m²/K", {"sink_htc [W/m2/K]": 100}),
        (r134a, "as assumed: wall at 20 °C, 36 legs", {}),
        (r134a, "wall at 10 °C", {"sink_temperature [degC]": 10}),
        (r134a, "wall at 30 °C", {"sink_temperature [degC]": 30}),
        (r134a, "coolant at 20 °C, 500 W/m²/K", {"sink_htc [W/m2/K]": 500}),
        (r134a, "18 legs", {"turns": 9}),
    ]
    table = [["Data", "Assumption", "Defaults", label(PRESET)]]
    for data, name, columns in doubts:
        cells = [ratio(data.assuming(columns, *settings)) for settings in ([], [PRESET])]
        table.append([data.name, name, *cells])
    return table


TABLES: dict[str, Callable[[Sequence[DataSet]], Table]] = {
    "errors": errors_table,
    "correlations": correlations_table,
    "plate": plate_table,
    "plate_fit": plate_fit_table,
    "beyond": beyond_table,
    "level": level_table,
    "factors": factors_table,
    "fits": fits_table,
    "physics": physics_table,
    "assumptions": assumptions_table,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_program_option(parser)
    default = ROOT / "docs" / "accuracy.md"
    parser.add_argument("--page", type=Path, default=default, help="default: docs/accuracy.md")
    add_tables_option(parser)
    options = parser.parse_args()
    folder = ROOT / "validation"
    sets = [
        DataSet(options.program, "Ammonia", folder / "haque2020_ammonia.csv", "resistance"),
        DataSet(options.program, "R134a", folder / "wang_jia_r134a.csv", "resistance_outer"),
    ]
    renew_tables(options.page, lambda name: TABLES[name](sets), options.tables)


if __name__ == "__main__":
    main()
