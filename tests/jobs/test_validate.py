"""validate and calibrate as a user runs them. Data made here are synthetic, and labelled so."""

import csv
import importlib
import json
import math
import re
import statistics

import pytest

PIPE = ("--case", "cases/kwon-kim.ini", "--set", "model=kwon-kim")
AMMONIA = "validation/haque2020_ammonia.csv"
R134A = "validation/wang_jia_r134a.csv"
POWERS = [4, 6, 9, 13, 18, 25]
NOISE = [1.03, 0.96, 1.01, 1.05, 0.98, 0.97]


@pytest.fixture
def job(run):
    def run_job(*args):
        done = run(*args, "--format", "json")
        assert done.returncode == 0, done.stderr
        result = json.loads(done.stdout)
        parts = {name: part["rows"] for name, part in result["parts"].items()}
        return {**parts, "rows": result["rows"], "notes": " ".join(result["notes"])}

    return run_job


@pytest.fixture
def model(job):
    """One output of the paper's pipe at each of POWERS."""

    def predict(output, **keys):
        settings = [f"--set={key}={value}" for key, value in keys.items()]
        vary = "power=" + ",".join(f"{power} W" for power in POWERS)
        result = job("sweep", *PIPE[1:], *settings, "--vary", vary)
        return [row[output] for row in result["rows"]]

    return predict


@pytest.fixture
def synthetic(tmp_path):
    def write(columns):
        path = tmp_path / "synthetic.csv"
        columns = {"power [W]": POWERS, "source": ["synthetic"] * len(POWERS), **columns}
        with path.open("w", newline="") as file:
            csv.writer(file).writerows([list(columns), *zip(*columns.values(), strict=True)])
        return path

    return write


def times(values, factors):
    return [value * factor for value, factor in zip(values, factors, strict=True)]


def by(rows, column):
    return {row[column]: row for row in rows}


def test_statistics_of_known_errors_with_an_unsolved_row(job, model, synthetic):
    errors = [0.1, -0.2, 0.05, -0.4, 0.25, 0]
    measured = times(model("resistance"), [1 / (1 + error) for error in errors])
    data = synthetic(
        {
            "inclination [deg]": [90] * 5 + [0],
            "rig": list("ababab"),
            "measured_resistance [K/W]": measured,
            "uncertainty_resistance [%]": [12] * 6,
        }
    )
    result = job("validate", data, *PIPE, "--group", "rig")
    expected = {"rows": 6, "unsolved": 1, "mape": 20, "bias": -4, "worst": -40}
    expected |= {"within_15": 200 / 6, "within_30": 400 / 6, "within_uncertainty": 200 / 6}
    assert {key: result["summary"][0][key] for key in expected} == pytest.approx(expected, abs=0.01)
    groups = [(row["value"], row["unsolved"], round(row["mape"], 1)) for row in result["groups"]]
    assert groups == [("a", 0, 13.3), ("b", 1, 30)]
    assert [(row["line"], row["status"]) for row in result["unsolved"]] == [(7, "no_circulation")]
    assert len(result["rows"]) == 6
    assert result["rows"][5]["resistance"] is None


def test_resistance_and_its_uncertainty_come_from_temperatures(job, synthetic):
    data = synthetic(
        {
            "measured_evaporator_temperature [degC]": [50] * 6,
            "measured_condenser_temperature [degC]": [30] * 6,
            "uncertainty_evaporator_temperature [K]": [0.4] * 6,
            "uncertainty_condenser_temperature [K]": [0.3] * 6,
            "uncertainty_power [%]": [6] * 6,
        }
    )
    row = job("validate", data, *PIPE)["rows"][0]
    assert row["measured_resistance_outer"] == pytest.approx(20 / 4)
    assert row["uncertainty_resistance_outer"] == pytest.approx(5 * math.hypot(0.5 / 20, 0.06))
    miss = row["evaporator_temperature"] - 50
    assert row["error_evaporator_temperature"] == pytest.approx(100 * miss / 25, abs=0.01)
    row = job("validate", data, *PIPE, "--set", "sink_temperature=none")["rows"][0]
    assert row["condenser_temperature"] == pytest.approx(30)


def test_bad_rows_are_listed_and_empty_cells_are_not_misses(job, synthetic):
    data = synthetic(
        {
            "fill_ratio": [0.5, "half", 0.5, 0.5, 0.5, 0.5],
            "measured_resistance [K/W]": [2, 2, -1, "", 2, 2],
        }
    )
    result = job("validate", data, *PIPE, "--where", "fill_ratio>0.4")
    assert [(row["line"], row["status"]) for row in result["unsolved"]] == [
        (3, "invalid_input"),
        (4, "invalid_input"),
    ]
    assert (result["summary"][0]["rows"], result["summary"][0]["unsolved"]) == (5, 2)
    assert "1 of 6 rows are not scored" in result["notes"]


@pytest.mark.parametrize(
    ("condition", "kept"),
    [
        ("inclination>0 deg", 12),
        ("fill_ratio=60 %", 6),
        ("measured_resistance<0.1 K/W", 10),
        ("reported_u>=800", 2),
        ("fluid=NH3", 18),
    ],
)
def test_where_counts_what_it_leaves_out(job, condition, kept):
    result = job("validate", AMMONIA, "--set", "model=kwon-kim", "--where", condition)
    assert len(result["rows"]) == kept
    assert (f"leave out {18 - kept} of 18" in result["notes"]) == (kept < 18)


def test_comparison_finds_the_closure_that_made_the_data(job, model, synthetic):
    truth = {"model": "resolved", "boiling": "cooper", "void": "armand"}
    data = synthetic({"measured_resistance [K/W]": model("resistance", **truth)})
    ranking = job("validate", data, *PIPE, "--compare")["comparison"]
    assert ranking[0]["settings"] == "boiling=cooper void=armand"
    assert ranking[0]["score"] < 0.01
    assert {"model=resolved", "model=kwon-kim", "model=kammuang-lue"} <= set(
        by(ranking, "settings")
    )
    assert "model=haque" not in by(ranking, "settings")


def test_no_candidate_gains_by_failing(job):
    ranking = job("validate", AMMONIA, "--compare")["comparison"]
    assert [row["score"] for row in ranking] == sorted(row["score"] for row in ranking)
    assert by(ranking, "settings")["model=resolved"]["unsolved"] >= 6
    contested = max(row["rows"] - row["unsolved"] for row in ranking)
    for row in ranking:
        solved = row["rows"] - row["unsolved"]
        assert row["rows"] == 18
        least = ((row["mape"] or 0) * solved + 100 * (contested - solved)) / contested
        assert row["score"] >= least * (1 - 1e-5)


@pytest.mark.parametrize("weighted", [False, True])
def test_fit_and_intervals_agree_with_scipy(job, model, synthetic, weighted):
    import numpy as np
    from scipy import optimize, stats

    def predict(x):
        keys = {"boiling_factor": math.exp(x[0]), "contact_resistance": f"{x[1]} K/W"}
        return np.array(model("resistance_outer", **keys))

    measured = predict([math.log(0.4), 1.5]) * NOISE
    sigma = np.array([1, 4, 2, 5, 1, 3] if weighted else [1] * 6) / 100
    columns = {"measured_resistance_outer [K/W]": measured.tolist()}
    if weighted:
        columns["uncertainty_resistance_outer [K/W]"] = (measured * sigma).tolist()
    result = job("calibrate", synthetic(columns), *PIPE, "--fit=boiling_factor,contact_resistance")

    def residuals(x):
        return np.log(predict(x) / measured) / sigma

    peer = optimize.least_squares(residuals, [-1, 1], jac="3-point", diff_step=0.02, xtol=1e-4)
    variance = 2 * peer.cost / 4 * np.diag(np.linalg.inv(peer.jac.T @ peer.jac))
    half = stats.t.ppf(0.975, 4) * np.sqrt(variance)
    boiling, contact = result["parameters"]
    assert [math.log(boiling["value"]), contact["value"]] == pytest.approx(peer.x, abs=2e-3)
    ours = [math.log(boiling["high_95"] / boiling["value"]), contact["high_95"] - contact["value"]]
    assert ours == pytest.approx(half, rel=0.01)


def test_left_out_rows_have_no_say(job, model, synthetic):
    measured = times(model("resistance", condensation_factor=0.5), NOISE)
    data = synthetic({"rig": list("aabbcc"), "measured_resistance [K/W]": measured})
    fit = ("calibrate", data, *PIPE, "--fit", "condensation_factor")
    for options, others, rest in [((), "power>4 W", 1), (("--group", "rig"), "rig!=a", 2)]:
        factor = job(*fit, "--where", others)["parameters"][0]["value"]
        expected = model("resistance", condensation_factor=factor)[:rest]
        left_out = [row["left_out_resistance"] for row in job(*fit, *options)["rows"][:rest]]
        assert left_out == pytest.approx(expected, rel=1e-4)
    errors = [(sum(measured) - value) / 5 / value - 1 for value in measured]
    baseline = by(job(*fit)["summary"], "prediction")["mean"]["mape"]
    assert baseline == pytest.approx(100 * statistics.mean(map(abs, errors)), rel=1e-4)


def test_keys_that_the_data_cannot_see_or_separate(job, model, synthetic):
    data = synthetic({"measured_resistance [K/W]": model("resistance", model="resolved")})
    keys = "contact_resistance,latent_fraction,boiling_factor"
    result = job("calibrate", data, *PIPE[:2], "--fit", keys)
    assert [row["verdict"] for row in result["parameters"]] == ["no_effect", "no_effect", "ok"]
    assert result["parameters"][0]["value"] is None
    assert "cannot see latent_fraction" in result["notes"]

    data = synthetic({"power [W]": [15] * 6, "measured_resistance [K/W]": times([4] * 6, NOISE)})
    result = job("calibrate", data, *PIPE, "--fit", "boiling_factor,condensation_factor")
    assert "cannot separate boiling_factor from condensation_factor" in result["notes"]
    assert all(row["high_95"] / row["low_95"] > 1000 for row in result["parameters"])


def test_a_key_held_at_its_bound_leaves_the_others_at_their_best(job, model, synthetic):
    measured = [value - 0.3 for value in model("resistance_outer", boiling_factor=0.5)]
    fit = ("calibrate", synthetic({"measured_resistance_outer [K/W]": measured}), *PIPE, "--fit")
    boiling, contact = job(*fit, "boiling_factor,contact_resistance")["parameters"]
    assert (contact["value"], contact["verdict"]) == (0, "at_bound")
    alone = job(*fit, "boiling_factor")["parameters"][0]
    assert boiling["value"] == pytest.approx(alone["value"], rel=1e-3)
    assert job(*fit, "contact_resistance=0.01..0.02 K/W")["parameters"][0]["value"] == 0.02


def test_the_sink_is_recovered_from_wall_temperatures(job, model, synthetic):
    truth = {"sink_htc": "900 W/m2/K", "boiling_factor": 0.6}
    names = ["evaporator_temperature", "condenser_temperature"]
    data = synthetic({f"measured_{name} [degC]": model(name, **truth) for name in names})
    result = job("calibrate", data, *PIPE, "--fit", "sink_htc,boiling_factor")
    assert [row["value"] for row in result["parameters"]] == pytest.approx([900, 0.6], rel=1e-3)


def test_the_calibrated_case_is_whole_though_only_rows_described_the_pipe(job, tmp_path):
    case = tmp_path / "rig.ini"
    fit = ("--fit", "contact_resistance", "--set", "model=kwon-kim")
    result = job("calibrate", R134A, *fit, "--write-case", case)
    fitted = [row["resistance_outer"] for row in result["rows"]]
    assert job("solve", case)["rows"][0]["resistance_outer"] == pytest.approx(fitted[0], rel=1e-5)
    again = job("validate", R134A, "--case", case)["rows"]
    assert [row["resistance_outer"] for row in again] == pytest.approx(fitted, rel=1e-5)
    assert len(job("sweep", case, "--vary", "deviation=0..0.4 n=3")["rows"]) == 3
    assert job("optimize", case, "--maximize", "mass_flow", "--vary", "deviation=0..0.5")["rows"]
    assert job("correlate", case)["rows"]


def test_unsolved_rows_are_counted_and_threads_change_nothing(job):
    fit = ("calibrate", AMMONIA, "--fit", "condensation_factor", "--group", "fill_ratio")
    result = job(*fit, "--threads", 1)
    assert result == job(*fit, "--threads", 3)
    costly = ("validate", AMMONIA, "--set", "resolution=32")  # long enough to be shared out
    assert job(*costly, "--threads", 1) == job(*costly, "--threads", 3)
    assert {(row["rows"], row["unsolved"]) for row in result["summary"]} == {(18, 6)}
    above = job(*fit, "--where", "inclination>0 deg")
    assert above["parameters"] == result["parameters"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("validate", "--group", "rig"), "not a column; choose from fluid"),
        (("validate", "--where", "power>1000 W"), "none of the 6 rows"),
        (("validate", "--where", "powr>1 W"), "did you mean 'power'"),
        (("validate", "--where", "fluid>water"), "= or !="),
        (("calibrate",), "name the keys to fit"),
        (("calibrate", "--fit", "boiling_factr"), "boiling_factor"),
        (("calibrate", "--fit", "turns"), "cannot be fitted"),
        (("calibrate", "--fit", "sink_htc,sink_htc"), "named twice"),
        (("calibrate", "--fit", "boiling_factor=2..1"), "must be below"),
    ],
)
def test_bad_options_are_refused(run, arguments, message):
    done = run(arguments[0], R134A, *arguments[1:])
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_useless_files_are_refused(run, synthetic):
    for columns, options, message in [
        ({}, PIPE, "no column holds a measurement"),
        ({"measured_resistance [K/W]": [2] * 6}, (), "no row can be used"),
        ({"measured_resistance [K/W]": [2] * 6}, (*PIPE, "--set=inclination=0 deg"), "none of"),
        ({"measured_resistance [K/W]": [2] * 6, "boiling_factor": NOISE}, PIPE, "different values"),
    ]:
        done = run("calibrate", synthetic(columns), *options, "--fit", "boiling_factor")
        assert done.returncode == 2
        assert message in done.stderr


@pytest.mark.parametrize("name", ["physics", "assumptions"])
def test_the_accuracy_page_is_what_the_program_gives(program, root, monkeypatch, name):
    """Checks the steady models' blind ratios, which their other figures on the page build on."""
    monkeypatch.syspath_prepend(root / "validation")
    card = importlib.import_module("card_steady")
    page = (root / "docs/accuracy.md").read_text("utf-8")
    kept = re.search(f"<!-- table {name} -->.*?<!-- end -->", page, re.DOTALL)[0]
    table = card.TABLES[name](card.data_sets(str(program)))
    fresh = "".join(f"| {cell} " for row in table for cell in row)
    old, new = (list(map(float, re.findall(r"\| (\d\.\d\d) ", text))) for text in (kept, fresh))
    assert len(old) > 10
    assert new == pytest.approx(old, abs=0.015), "run validation/scorecard"


def test_reports_quote_the_errors_of_the_accuracy_page(root):
    page = (root / "docs/accuracy.md").read_text("utf-8")
    quoted = dict(
        re.findall(r'ERROR_(\w+) "(.+)"', (root / "present/report/accuracy.inc").read_text())
    )
    starts = {
        "ASETS": "ASETS-II",
        "TILTED": "The tilted plate",
        "JPL": "The JPL plate",
        "AMMONIA": "The ammonia and R134a tubes",
        "R134A": "The ammonia and R134a tubes",
        "RESOLVED_AMMONIA": "Ammonia, 12 rows",
        "RESOLVED_R134A": "R134a, 6 rows",
    }
    for name, start in starts.items():
        assert f" {quoted[name]} " in re.search(f"(?m)^\\| {start} \\|.*", page)[0], name


def test_results_read_again_never_repeat_a_column(run, tmp_path):
    data = tmp_path / "data.csv"
    text = "power [W],source_temperature [K],measured_power [W]\n,330,14\n,335,18\n"
    for _ in range(3):
        data.write_text(text)
        text = run("validate", data, "--case", "cases/kwon-kim.ini", "--format", "csv").stdout
        names = text.splitlines()[0].split(",")
        assert "predicted_power [W]" in names
        assert len(set(names)) == len(names)
