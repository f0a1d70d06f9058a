"""The optimize command, against sweeps and the figures of an independent implementation."""

import json
import subprocess
import sys

import pytest

CASE = "cases/kwon-kim.ini"
LUMPED = [CASE, "--set=model=kwon-kim"]
RIG = [*LUMPED, "--set=diameter_1=1.95 mm", "--set=diameter_2=1.95 mm"]
DEVIATION = "--vary=deviation=0..0.8"
FILL = "--vary=fill_ratio=0.1..0.9"
FLOW = "mass_flow [kg/s]"


@pytest.fixture
def job(run):
    """Runs a command and returns its JSON, with the notes as one text."""

    def answer(command, *arguments, code=0):
        done = run(command, *arguments, "--format=json")
        assert done.returncode == code, done.stderr
        result = json.loads(done.stdout)
        parts = {name: part["rows"] for name, part in result.get("parts", {}).items()}
        return {"rows": result["rows"], "notes": " ".join(result.get("notes", [])), **parts}

    return answer


@pytest.fixture
def solve(job):
    def first_row(case, **keys):
        return job("solve", *case, *(f"--set={k}={v}" for k, v in keys.items()))["rows"][0]

    return first_row


def test_mass_flow_peaks_where_an_independent_implementation_says(job, solve):
    answer = job("optimize", *RIG, DEVIATION, "--maximize=mass_flow")
    best = answer["rows"][0]
    assert best["deviation"] == pytest.approx(0.26, abs=0.02)
    assert best["diameter_1"] ** 2 + best["diameter_2"] ** 2 == pytest.approx(2 * 1.95**2)
    assert "flat" not in answer["notes"]
    assert "bound" not in answer["notes"]

    gain = best["mass_flow"] / solve(RIG)["mass_flow"] - 1
    assert answer["gain"][0]["gain"] == pytest.approx(100 * gain, rel=1e-4)
    for end in ["from", "to"]:
        for percent in [1, 5]:
            there = solve(RIG, deviation=answer["ranges"][0][f"{end}_{percent}_percent"])
            assert there["mass_flow"] / best["mass_flow"] == pytest.approx(1 - percent / 100, 1e-4)


def test_resistance_is_reported_flat(job):
    answer = job("optimize", *RIG, DEVIATION, "--minimize=resistance")
    assert "flat in deviation" in answer["notes"]
    assert answer["gain"][0]["gain"] == pytest.approx(1, abs=0.3)


@pytest.mark.parametrize(
    ("model", "problems", "grid"), [("kwon-kim", 6, 4000), ("resolved", 1, 400)]
)
def test_never_worse_than_a_grid(program, root, model, problems, grid):
    options = [f"--model={model}", f"--problems={problems}", f"--grid={grid}", "--first-seed=3"]
    command = [sys.executable, root / "validation/optimizer.py", "--program", program, *options]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    assert f"0 of {problems} lose" in done.stdout


def test_active_constraints_and_bounds_are_named(job):
    constraints = ["--require=diameter_2<=2.1 mm", "--require=quality_out<0.5"]
    study = [*RIG, DEVIATION, "--vary=inclination=60..20 deg", "--maximize=mass_flow"]
    answer = job("optimize", *study, *constraints)
    assert 2.0999 < answer["rows"][0]["diameter_2"] <= 2.1
    assert [row["state"] for row in answer["constraints"]] == ["active", "slack"]
    assert "upper bound of inclination" in answer["notes"]
    assert {row["feasible"] for row in answer["map"]} == {"yes", "no"}
    assert max(row["deviation"] for row in answer["map"] if row["feasible"] == "yes") < 0.17


def test_an_optimum_on_the_edge_still_solves_when_read_back(job, solve):
    answer = job("optimize", *LUMPED, "--vary=fill_ratio=0.002..0.5", "--minimize=fill_ratio")
    assert "edge" in answer["notes"]
    assert "dry_out" in answer["notes"]
    fill = answer["rows"][0]["fill_ratio"]
    assert solve(LUMPED, fill_ratio=f"{fill:.6g}")["quality_out"] == pytest.approx(1, abs=1e-3)


def test_listed_values_are_enumerated(job, rows):
    lists = ["--vary=fluid=ethanol,water,R134a", "--vary=turns=1..4"]
    lists.append("--vary=diameter_1=1..2 mm step=0.25")
    designs = [row for row in rows("sweep", *LUMPED, *lists) if row["status"] == "ok"]
    answer = job("optimize", *LUMPED, *lists, "--maximize=mass_flow")
    assert answer["rows"][0]["mass_flow"] == pytest.approx(max(float(r[FLOW]) for r in designs))
    choices = [row for row in answer["choices"] if row["variable"] == "fluid"]
    assert len(choices) == 3
    for choice in choices:
        flows = [float(row[FLOW]) for row in designs if row["fluid"] == choice["value"]]
        assert choice["mass_flow"] == pytest.approx(max(flows))


def test_the_worst_case_of_an_envelope_is_optimized(job, rows):
    envelope = "inclination=30..90 deg n=4"
    answer = job("optimize", *RIG, DEVIATION, "--maximize=mass_flow", f"--over={envelope}")
    flows = [float(r[FLOW]) for r in rows("sweep", *RIG, f"{DEVIATION} n=161", "--vary", envelope)]
    grid_best = max(min(flows[i : i + 4]) for i in range(0, len(flows), 4))
    assert answer["rows"][0]["mass_flow"] == pytest.approx(grid_best, rel=2e-4)
    assert answer["rows"][0]["inclination"] == 30
    assert len(answer["envelope"]) == 4


def test_max_power_can_be_the_objective(job, rows):
    best = job("optimize", *LUMPED, FILL, "--maximize=max_power")["rows"][0]
    grid = rows("sweep", *LUMPED, f"{FILL} n=41", "--max-power")
    grid_best = max(float(row["max_power [W]"] or 0) for row in grid)
    assert 0.999 * grid_best <= best["max_power"] < 1.1 * grid_best


def test_no_design_of_a_grid_beats_the_pareto_front(job, rows):
    objectives = ["--minimize=resistance", "--maximize=mass_flow"]
    front = job("optimize", *RIG, DEVIATION, FILL, *objectives)["rows"]
    points = [(row["resistance"], row["mass_flow"]) for row in front]
    assert len(points) >= 15
    assert all(a[0] < b[0] and a[1] < b[1] for a, b in zip(points, points[1:], strict=False))
    grid = rows("sweep", *RIG, f"{DEVIATION} n=41", f"{FILL} n=41")
    grid = [(float(r["resistance [K/W]"]), float(r[FLOW])) for r in grid if r["status"] == "ok"]
    assert points[-1][1] >= 0.999 * max(flow for _, flow in grid)
    for resistance, flow in points:
        assert not any(r < 0.999 * resistance and m > 1.001 * flow for r, m in grid)


@pytest.mark.parametrize("second", [[], ["--maximize=mass_flow"]])
def test_threads_do_not_change_the_answer(run, second):
    study = [*LUMPED, DEVIATION, FILL, "--vary=fluid=ethanol,R134a", "--minimize=resistance"]
    study += [*second, "--require=quality_out<=0.3", "--format=json"]
    one, three = (run("optimize", *study, f"--threads={n}") for n in [1, 3])
    assert one.returncode == 0
    assert one.stdout == three.stdout


@pytest.mark.parametrize(
    ("change", "status", "reason"),
    [
        ("--require=resistance<0.1 K/W", "infeasible", "resistance < 0.1 K/W is required"),
        ("--set=inclination=0 deg", "no_circulation", "has a solution"),
        ("--over=inclination=0,90 deg", "no_circulation", "whole envelope"),
    ],
)
def test_without_a_feasible_design_the_answer_says_why(job, change, status, reason):
    row = job("optimize", *LUMPED, DEVIATION, "--maximize=mass_flow", change, code=1)["rows"][0]
    assert (row["status"], row["mass_flow"]) == (status, None)
    assert reason in row["message"]


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ([DEVIATION], "name an objective"),
        (["--minimize=resistance"], "--vary"),
        ([DEVIATION, "--minimize=resistence"], "did you mean 'resistance'"),
        ([DEVIATION, "--minimize=resistance", "--maximize=resistance"], "twice"),
        ([DEVIATION, "--minimize=bond", "--minimize=power", "--maximize=pressure"], "two"),
        ([DEVIATION, "--minimize=resistance", "--require=quality_out=0.3"], "band"),
        ([DEVIATION, "--minimize=resistance", "--over=deviation=0,0.1"], "worst case"),
        ([DEVIATION, "--minimize=sink_htc"], "sink_htc has no value"),
        (["--vary=diameter_1=7..8 mm", "--minimize=resistance"], "outer_diameter"),
        (["--vary=turns=1..9000", "--vary=wall=copper,pyrex", "--minimize=bond"], "combinations"),
    ],
)
def test_a_bad_study_is_refused(run, arguments, advice):
    done = run("optimize", *LUMPED, *arguments)
    assert done.returncode == 2
    assert advice in done.stderr


def test_the_study_of_the_paper_meets_an_independent_implementation(program, root, tmp_path):
    command = [sys.executable, root / "validation/paper.py", "--program", program]
    subprocess.run(
        [*command, "--output", tmp_path, "inclination", "pipes"], check=True, capture_output=True
    )
    lines = (tmp_path / "paper.md").read_text(encoding="utf-8").splitlines()
    for label, expected in [
        ("`mass_flow`, `kwon-kim`", [0.85, 0.62, 0.47, 0.16]),
        ("`resistance`, `kwon-kim`", [1.01, 1.03, 1.05, 1.18]),
        ("`kwon-kim`, 90°, 15 W", [1.640, 1.602, 1.547, 1.647, 1.638, 1.558]),
    ]:
        cells = next(line for line in lines if label in line).split("|")[2:-1]
        assert [float(cell) for cell in cells] == pytest.approx(expected, abs=0.011)
    assert len(list((tmp_path / "paper").glob("*.svg"))) == 3
