"""The steady models and the correlations on the measured tubes, blind and calibrated."""

import csv
import json
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import geometric_mean, mean
from typing import Any

from page import Table
from program import ROOT, output_of

PRESET = "preset=slip"
MODELS = ["model=resolved", "model=kwon-kim", PRESET]
FIT = "boiling_factor,condensation_factor"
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
        for model in MODELS:
            blind = data.blind(model)
            cells = [error(blind), ratio(blind), error(data.left_out(model))]
            table.append([title, label(model), *cells])
            title = ""
        table.append(["", "mean of the other rows", "", "", error(mean_left_out(data.blind()))])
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
    "factors": factors_table,
    "fits": fits_table,
    "physics": physics_table,
    "assumptions": assumptions_table,
}


def data_sets(program: str) -> list[DataSet]:
    folder = ROOT / "validation"
    return [
        DataSet(program, "Ammonia", folder / "haque2020_ammonia.csv", "resistance"),
        DataSet(program, "R134a", folder / "wang_jia_r134a.csv", "resistance_outer"),
    ]


def figures(sets: Sequence[DataSet]) -> dict[str, float]:
    """The blind errors that reports quote."""
    found: dict[str, float] = {}
    for data in sets:
        ranking = data.job("validate", "--compare")["parts"]["comparison"]["rows"]
        errors = {model: mape(data.blind(f"model={model}")) for model in ("resolved", "kwon-kim")}
        errors["correlation"] = min(r["mape"] for r in ranking if r["kind"] == "correlation")
        found |= {f"{model}_{data.name}": value for model, value in errors.items()}
    return found
