#!/usr/bin/env python3
"""Compare the models with the measurements in this folder, and renew docs/accuracy.md."""

import argparse
import csv
import json
import math
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import geometric_mean, mean
from typing import Any

from page import Table, renew_tables
from program import ROOT, add_program_option, output_of

PRESET = "preset=slip"
MODELS = ["model=resolved", "model=kwon-kim", PRESET]
FIT = "boiling_factor,condensation_factor"
ABOVE_HORIZONTAL = "--where=inclination>0 deg"
AIMS = (40, 15)  # percent, blind and cross-validated
LAMINAR_NUSSELT = 4.364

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

    def best_correlation(self) -> str:
        ranking = self.job("validate", "--compare")["parts"]["comparison"]["rows"]
        return next(str(row["settings"]) for row in ranking if row["kind"] == "correlation")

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

    def solutions(self, *settings: str) -> list[Record]:
        """Each row above the horizontal, with the inner workings of its solution."""
        outputs = "mass_flow,fluid_temperature,flooded_share,reynolds_up,resistance,"
        outputs += "resistance_outer,resistance_evaporator,resistance_condenser"
        arguments = [f"--points={self.path}", f"--columns={outputs}", *flags(settings)]
        return [r for r in ask(self.program, "sweep", *arguments)["rows"] if r["inclination"] > 0]

    def as_laminar_liquid(self, *sections: str) -> Pairs:
        """The default model, with these sections' resistance that of developed laminar liquid."""
        pairs: Pairs = []
        for row in self.solutions():
            state = ask(self.program, "fluids", row["fluid"], f"{row['fluid_temperature']} degC")
            per_metre = LAMINAR_NUSSELT * math.pi * state["rows"][0]["liquid_conductivity"]
            resistance = row[self.output]
            for section in sections:
                metres = 2 * row["turns"] * row[f"{section}_length"] / 1000
                resistance += 1 / (per_metre * metres) - row[f"resistance_{section}"]
            pairs.append((resistance, row["measured_" + self.output]))
        return pairs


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
    table = [["Data", "Prediction", "Blind", "Blind, predicted / measured", "Cross-validated"]]
    for data in sets:
        title = f"{data.name}, {len(data.blind())} rows"
        for model in MODELS:
            blind = data.blind(model)
            table.append([title, label(model), error(blind), ratio(blind)])
            table[-1].append(error(data.left_out(model)))
            title = ""
        correlation = data.best_correlation()
        blind = data.blind(correlation)
        table.append(["", f"best correlation, {label(correlation)}", error(blind), ratio(blind)])
        table[-1].append(error(scaled_left_out(blind)))
        table.append(["", "mean of the other rows", "", "", error(mean_left_out(blind))])
    return table


def aims_table(sets: Sequence[DataSet]) -> Table:
    def verdicts(each: list[Pairs], aim: int) -> list[str]:
        met = [
            data.name
            for data, pairs in zip(sets, each, strict=True)
            if len(ratios(pairs)) == len(pairs) and mape(pairs) <= aim
        ]
        return [error([pair for pairs in each for pair in pairs]), " and ".join(met) or "neither"]

    table = [["Model", "Blind, all rows", f"{AIMS[0]} % met on"]]
    table[0] += ["Cross-validated, all rows", f"{AIMS[1]} % met on"]
    for model in MODELS:
        blind = verdicts([data.blind(model) for data in sets], AIMS[0])
        table.append([label(model), *blind, *verdicts([d.left_out(model) for d in sets], AIMS[1])])
    return table


def level_table(sets: Sequence[DataSet]) -> Table:
    table = [["Data", "Inclination", "Rows", "Loop models", "Correlations that answer, blind"]]
    for data in sets:
        rows = ask(data.program, "validate", str(data.path))["rows"]
        for angle in sorted({row["inclination"] for row in rows if row["inclination"] <= 0})[::-1]:
            job = ("validate", str(data.path), f"--where=inclination={angle} deg")
            results = [ask(data.program, *job, *flags([model]))["rows"] for model in MODELS]
            statuses = sorted({f"`{row['status']}`" for result in results for row in result})
            answers = [
                f"{label(row['settings'])} {row['mape']:.0f} %"
                for row in ask(data.program, *job, "--compare")["parts"]["comparison"]["rows"]
                if row["kind"] == "correlation"
            ]
            table.append([data.name, f"{angle:g}°", str(len(results[0])), ", ".join(statuses)])
            table[-1].append(", ".join(answers))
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
        if len({row["fill_ratio"] for row in data.solutions()}) > 2:
            cells = [error(data.left_out(model, FIT, "--group=fill_ratio")) for model in MODELS]
            table.append([data.name, "both factors", "a fill ratio", *cells])
    return table


def by_data(sets: Sequence[DataSet], lines: Mapping[str, Callable[[DataSet], str]]) -> Table:
    heading = ["", *(data.name for data in sets)]
    return [heading, *([name, *map(cell, sets)] for name, cell in lines.items())]


def state_table(sets: Sequence[DataSet]) -> Table:
    def span(value: Callable[[Record], float], unit: str = "") -> Callable[[DataSet], str]:
        def cell(data: DataSet) -> str:
            values = [value(row) for row in data.solutions()]
            low, high = f"{min(values):.0f}", f"{max(values):.0f}"
            return (low if low == high else f"{low} to {high}") + unit

        return cell

    evaporator = span(lambda row: 100 * row["resistance_evaporator"] / row["resistance"], " %")
    lines = {
        "Evaporator's share of the resistance": evaporator,
        "Flooded share of the condenser": span(lambda row: 100 * row["flooded_share"], " %"),
        "Liquid Reynolds number": span(lambda row: round(row["reynolds_up"], -2)),
    }
    return by_data(sets, lines)


def physics_table(sets: Sequence[DataSet]) -> Table:
    def changed(*settings: str) -> Callable[[DataSet], str]:
        return lambda data: ratio(data.blind(*settings))

    def closed(data: DataSet) -> str:
        before, after = (geometric_mean(ratios(data.blind(*keys))) for keys in ([], [PRESET]))
        return f"{100 * (1 - math.log(after) / math.log(before)):.0f} %"

    changes = {
        "Slip": ["void=armand", "void=zivi", "void=rouhani-axelsson"],
        "Friction": ["friction=mishima-hibiki", "friction=kim-mudawar"],
        "Liquid film": ["condensation=slug-film", "condensation=shah"],
        "Boiling": ["boiling=cooper", "boiling=liu-winterton"],
        "Together": [PRESET],
    }
    lines = {"Defaults": changed()}
    for kind, settings in changes.items():
        lines |= {f"{kind}: `{setting}`": changed(setting) for setting in settings}
    lines["Share of the gap that the preset closes, in logarithms"] = closed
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


def regime_table(sets: Sequence[DataSet]) -> Table:
    def throttled(factor: int) -> Callable[[DataSet], str]:
        def cell(data: DataSet) -> str:
            settings = [PRESET, f"friction_factor={factor}"]
            flows: Pairs = [
                (slow["mass_flow"], free["mass_flow"])
                for slow, free in zip(
                    data.solutions(*settings), data.solutions(PRESET), strict=True
                )
            ]
            share = 100 * geometric_mean(ratios(flows))
            return f"{ratio(data.blind(*settings))}, at {share:.0f} % of the flow"

        return cell

    lines = {f"`{PRESET}`, friction times {n}": throttled(n) for n in (10, 30, 100)}
    lines["Defaults, but laminar liquid all along the condenser"] = lambda data: ratio(
        data.as_laminar_liquid("condenser")
    )
    lines["Laminar liquid along the evaporator too"] = lambda data: ratio(
        data.as_laminar_liquid("condenser", "evaporator")
    )
    return by_data(sets, lines)


TABLES: dict[str, Callable[[Sequence[DataSet]], Table]] = {
    "errors": errors_table,
    "aims": aims_table,
    "level": level_table,
    "factors": factors_table,
    "fits": fits_table,
    "state": state_table,
    "physics": physics_table,
    "assumptions": assumptions_table,
    "regime": regime_table,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_program_option(parser)
    default = ROOT / "docs" / "accuracy.md"
    parser.add_argument("--page", type=Path, default=default, help="default: docs/accuracy.md")
    options = parser.parse_args()
    folder = ROOT / "validation"
    sets = [
        DataSet(options.program, "Ammonia", folder / "haque2020_ammonia.csv", "resistance"),
        DataSet(options.program, "R134a", folder / "wang_jia_r134a.csv", "resistance_outer"),
    ]
    page = options.page.read_text(encoding="utf-8")
    options.page.write_text(renew_tables(page, lambda name: TABLES[name](sets)), encoding="utf-8")
    print(f"Wrote {options.page}")


if __name__ == "__main__":
    main()
