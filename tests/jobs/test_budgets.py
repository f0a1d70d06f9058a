"""optimize and calibrate within a budget, and with the noisy model. Data here are synthetic."""

import json
import math

import pytest

CASE = "cases/kwon-kim.ini"
LUMPED = [CASE, "--set=model=kwon-kim"]
# Far too short to be right, which the jobs need not know.
BRIEF = ["--set=model=transient", "--set=duration=1 s", "--set=runs=2", "--set=resolution=0.5"]
DEVIATION = "--vary=deviation=0..0.8"
SEARCH = ["optimize", CASE, *BRIEF, "--minimize=resistance"]


@pytest.fixture
def job(run):
    """Runs a command and returns its JSON, with the notes as one text."""

    def run_job(*arguments, code=0):
        done = run(*arguments, "--format=json")
        assert done.returncode == code, done.stderr
        result = json.loads(done.stdout)
        parts = {name: part["rows"] for name, part in result.get("parts", {}).items()}
        return {"rows": result["rows"], "notes": " ".join(result.get("notes", [])), **parts}

    return run_job


@pytest.fixture
def measurements(job, tmp_path):
    """Writes a model's resistances at several powers, each times a factor, and returns the path."""

    def write(*settings, factors=(1, 1, 1, 1), output="resistance"):
        powers = f"--vary=power=10..20 W n={len(factors)}"
        rows = job("sweep", CASE, *settings, powers)["rows"]
        lines = [f"{row['power']},{row[output] * f}" for row, f in zip(rows, factors, strict=True)]
        path = tmp_path / "synthetic.csv"
        path.write_text("\n".join([f"power [W],measured_{output} [K/W]", *lines]))
        return path

    return write


@pytest.mark.parametrize("budget", [10, 40, 400])
def test_a_steady_search_keeps_to_its_budget(job, budget):
    problem = ["optimize", *LUMPED, DEVIATION, "--maximize=mass_flow"]
    free = job(*problem)
    held = job(*problem, f"--budget={budget}")
    assert held["effort"][0]["all_solves"] <= budget
    assert ("map" in held) == (budget == 400) != ("no room for a map" in held["notes"])
    if budget >= 40:
        assert held["rows"][0]["mass_flow"] == pytest.approx(free["rows"][0]["mass_flow"], 1e-3)


def test_a_steady_front_within_a_budget_is_the_same_on_any_threads(job):
    problem = [*LUMPED, DEVIATION, "--vary=fill_ratio=0.2..0.7", "--over=power=10,15 W"]
    problem += ["--minimize=resistance", "--maximize=mass_flow", "--budget=600"]
    one = job("optimize", *problem, "--threads=1")
    assert one == job("optimize", *problem, "--threads=3")
    assert one["effort"][0]["all_solves"] <= 600
    assert len(one["rows"]) > 3


@pytest.mark.parametrize("model", ["kwon-kim", "transient"])
def test_too_small_a_budget_is_refused(run, measurements, model):
    small = [f"--set=model={model}", "--budget=5"]
    for done in [
        run("optimize", CASE, DEVIATION, "--minimize=resistance", *small),
        run("calibrate", measurements(), "--case", CASE, "--fit=boiling_factor", *small),
    ]:
        assert done.returncode == 2
        assert "give at least" in done.stderr


def test_a_steady_choice_of_legs_points_to_the_transient_model(job):
    limits = ["--require=quality_out<=0.3", "--require=diameter_2<2.5 mm"]
    notes = job("optimize", *LUMPED, DEVIATION, "--minimize=resistance", *limits)["notes"]
    assert "cannot see the gain" in notes
    assert "model=transient --minimize resistance --require 'diameter_2<2.5 mm' --vary" in notes
    fill = job("optimize", *LUMPED, "--vary=fill_ratio=0.2..0.7", "--minimize=resistance")
    assert "cannot see" not in fill["notes"]


def test_a_noisy_optimum_is_confirmed_and_drawn(job, tmp_path):
    plot, report = tmp_path / "map.svg", tmp_path / "report.html"
    found = job(
        *SEARCH, DEVIATION, "--budget=18", "--threads=1", "--plot", plot, "--report", report
    )
    assert found == job(*SEARCH, DEVIATION, "--budget=18", "--threads=3")
    assert found["tried"] != job(*SEARCH, DEVIATION, "--budget=18", "--seed=2")["tried"]
    best, effort, span = found["rows"][0], found["effort"][0], found["ranges"][0]
    assert effort["search_solves"] == len(found["tried"]) < effort["all_solves"] <= 18
    assert effort["runs"] == 2 * effort["all_solves"]
    assert best["resistance"] not in [row["resistance"] for row in found["tried"]]
    assert best["resistance_error"] > 0
    assert span["from"] <= best["deviation"] <= span["to"]
    dual, uniform = found["gain"]
    assert uniform["diameter_1"] == uniform["diameter_2"]
    assert dual["gain"] == pytest.approx(
        100 - 100 * dual["resistance"] / uniform["resistance"], abs=0.01
    )
    assert best["resistance"] in (dual["resistance"], uniform["resistance"])
    assert all(row["resistance_error"] > 0 for row in found["map"] if row["status"] == "ok")
    assert "<svg" in plot.read_text()
    assert "<img" in report.read_text()


def test_noisy_lists_envelopes_and_exact_limits(job):
    listed = ["--vary=fluid=ethanol,acetone", "--vary=turns=2,1", "--over=power=10,15 W"]
    found = job(*SEARCH, DEVIATION, *listed, "--require=diameter_2<=2.2 mm", "--budget=30")
    assert found["effort"][0]["all_solves"] <= 30
    assert all(row["diameter_2"] <= 2.2 for row in found["tried"])
    worst = max(row["resistance"] for row in found["envelope"])
    assert found["rows"][0]["resistance"] == pytest.approx(worst)
    assert {row["value"] for row in found["choices"]} == {"ethanol", "acetone", "1", "2"}


def test_an_impossible_noisy_constraint_is_infeasible(job):
    found = job(*SEARCH, DEVIATION, "--require=circulation>=2", "--budget=8", code=1)
    assert found["rows"][0]["status"] == "infeasible"
    assert found["constraints"][0]["state"] == "broken"


def test_what_a_noisy_model_lacks_is_refused_before_any_solve(run, measurements):
    endless = ["--set=model=transient", "--set=duration=5000 s"]
    done = run("optimize", CASE, *endless, DEVIATION, "--minimize=quality_out")
    assert "quality_out has no value" in done.stderr
    done = run("calibrate", measurements(), "--case", CASE, *endless, "--fit=latent_fraction")
    assert "does nothing in this model" in done.stderr


def test_a_noisy_front_has_no_beaten_row(job):
    rows = job(*SEARCH, "--minimize=deviation", "--vary=deviation=0.1..0.8", "--budget=18")["rows"]
    assert rows[-1]["deviation"] == pytest.approx(0.1)
    assert sorted(rows, key=lambda row: row["resistance"]) == rows
    assert sorted(rows, key=lambda row: -row["deviation"]) == rows


def test_noisy_calibration_finds_a_contact_resistance(job, measurements):
    path = measurements(*BRIEF, "--set=contact_resistance=3", "--seed=9", output="resistance_outer")
    fit = ["calibrate", path, "--case", CASE, *BRIEF, "--fit=contact_resistance", "--budget=40"]
    found = job(*fit, "--threads=1")
    assert found == job(*fit, "--threads=3")
    assert found["effort"][0]["all_solves"] <= 40
    key = found["parameters"][0]
    assert key["low_95"] < key["value"] < key["high_95"]
    assert key["value"] == pytest.approx(3, rel=0.15)
    for row in found["rows"]:
        measured = row["measured_resistance_outer"]
        assert row["left_out_resistance_outer"] == pytest.approx(measured, rel=0.2)


def test_a_correlation_is_scaled_by_the_geometric_mean_of_its_errors(job, measurements):
    model, factors = "--set=model=haque", (0.03, 0.033, 0.027, 0.031)
    path = measurements(model, factors=factors)
    key = job("calibrate", path, "--case", CASE, model, "--fit=correlation_factor")["parameters"][0]
    assert key["value"] == pytest.approx(math.prod(factors) ** 0.25, rel=1e-4)


@pytest.mark.parametrize(
    ("factors", "named"),
    [
        ((1.02, 0.98, 1.01, 0.99, 1.03, 25), "Line 7 rules the fit"),
        ((1.02, 4, 1.01, 0.99, 1.03, 0.98, 5), "Lines 3, 8 rule the fit"),
        ((1.001, 0.999, 1, 1.25), "Line 5 rules the fit"),
        ((1.02, 0.98, 1.05, 0.95, 1.03, 0.97), None),
    ],
)
def test_rows_that_rule_a_fit_are_named(job, measurements, factors, named):
    path = measurements(LUMPED[1], "--set=boiling_factor=0.3", factors=factors)
    notes = job("calibrate", path, "--case", *LUMPED, "--fit=boiling_factor")["notes"]
    assert named in notes if named else "the fit: without" not in notes


def test_a_steady_calibration_gives_up_its_test_before_its_fit(job, measurements):
    path = measurements(LUMPED[1], "--set=boiling_factor=0.3", factors=(1.02, 0.98, 1.01, 0.99))
    fit = ["calibrate", path, "--case", *LUMPED, "--fit=boiling_factor"]
    held = job(*fit, "--budget=130")
    assert "no room to test the fit" in held["notes"]
    assert held["parameters"][0]["value"] == pytest.approx(job(*fit)["parameters"][0]["value"])
