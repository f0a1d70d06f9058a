"""Sweeps and limit searches with the costly, noisy model."""

import csv
import io
import math
import signal
import subprocess
import time

import pytest

CASE = ["cases/kwon-kim.ini", "--set", "runs=2", "--set", "duration=1 s"]
TRANSIENT = [*CASE, "--set", "model=transient"]
GRID = ["sweep", *TRANSIENT, "--vary", "power=10,20 W", "--vary", "deviation=0,0.2,0.4"]


def names(row):
    return [heading.split(" [")[0] for heading in row]


def test_a_row_is_the_solve_with_that_seed_wherever_it_stands(rows):
    grid = rows(*GRID, "--seed", "5", "--threads", "3")
    assert rows(*GRID, "--seed", "5", "--threads", "1") == grid
    assert rows(*GRID, "--seed", "5", "--shard", "2/2") == grid[3:]
    last = ["--set", "power=20 W", "--set", "deviation=0.4"]
    [point] = rows("solve", *TRANSIENT, *last, "--seed", "5")
    [other] = rows("solve", *TRANSIENT, *last)
    assert point["regime"] == grid[-1]["regime"] != ""
    for name in ("resistance [K/W]", "resistance_error [K/W]", "mass_flow [kg/s]"):
        assert float(grid[-1][name]) == pytest.approx(float(point[name]), rel=6e-7)
        assert other[name] != point[name]


def test_mixed_models_get_the_columns_of_both(rows, tmp_path):
    steady, transient = rows("sweep", *CASE, "--vary", "model=resolved,transient")
    assert steady["quality_out"] != "" and steady["circulation"] == steady["regime"] == ""
    assert transient["quality_out"] == "" and "" not in (transient["regime"], transient["bond"])
    points = tmp_path / "points.csv"
    points.write_text("model\nresolved\ntransient\n")
    assert rows("sweep", *CASE, "--points", points) == [steady, transient]
    points.write_text("model\nresolved\nkwon-kim\n")
    assert "regime" not in rows("sweep", *TRANSIENT, "--points", points)[0]


def test_piped_points_say_that_columns_are_missing(run, rows):
    piped = {"input": "model\ntransient\n"}
    assert "its own outputs" in run("sweep", *CASE, "--points", "-", **piped).stdout
    [row] = rows("sweep", *CASE, "--points", "-", "--columns", "circulation", **piped)
    assert "" not in (row["circulation"], row["regime"])


def test_a_chosen_column_brings_its_error(rows):
    [row] = rows("sweep", *TRANSIENT, "--vary", "power=15 W", "--columns", "resistance,regime")
    assert names(row)[:4] == ["power", "resistance", "resistance_error", "regime"]


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        (["solve", *CASE, "--onset"], "model=transient"),
        (["sweep", *CASE, "--vary", "turns=1,2", "--onset"], "model=transient"),
        (["sweep", *CASE, "--vary", "turns=1,2", "--columns", "startup_power"], "model=transient"),
        (["sweep", *CASE, "--vary", "turns=1,2", "--columns", "regime"], "model=transient"),
        ([*GRID, "--columns", "quality_out"], "steady models"),
    ],
)
def test_what_the_model_cannot_give_is_refused(run, words, remedy):
    done = run(*words)
    assert done.returncode == 2
    assert remedy in done.stderr


def test_a_killed_sweep_keeps_each_finished_row(run, program, root, tmp_path):
    output, record = tmp_path / "map.csv", tmp_path / "map.csv.resume"

    def rows_recorded():
        lines = record.read_text().splitlines() if record.exists() else []
        return int(lines[4], 16) if len(lines) > 4 else 0

    study = [*GRID, "--vary", "inclination=60,90 deg"]
    with subprocess.Popen([program, *study, "--threads", "1", "-o", output], cwd=root) as process:
        while process.poll() is None and rows_recorded() < 2:
            time.sleep(0.001)
        process.kill()
    written = output.read_text().count("\n") - 1
    assert 2 <= rows_recorded() <= written <= rows_recorded() + 1 <= 12
    assert run(*study, "-o", output, "--resume").returncode == 0
    assert output.read_text() == run(*study, "--format", "csv").stdout


def test_a_tolerance_study_tells_noise_from_the_inputs(run, tmp_path):
    study = ["sweep", *TRANSIENT, "--tolerance", "power=1e-6 W", "--sample", "8"]
    done = run(*study, "--columns", "mass_flow", "--format", "csv")
    errors = [
        float(row["mass_flow_error [kg/s]"]) for row in csv.DictReader(io.StringIO(done.stdout))
    ]
    [summary] = [line for line in done.stderr.splitlines() if line.startswith("mass_flow")]
    assert float(summary.split()[-1]) == pytest.approx(math.hypot(*errors) / 8**0.5, rel=1e-3)
    assert "hides what the inputs do" in " ".join(done.stderr.split())


def test_the_limits_part_the_regimes(rows):
    pipe = [*TRANSIENT, "--set", "runs=1", "--set", "duration=3 s", "--set", "deviation=0.6"]
    search = ["--onset", "--max-power", "--budget", "24"]
    [found] = rows("solve", *pipe, *search)
    limits = ("startup_power", "circulation_power", "max_power")
    starts, circulates, most = (float(found[f"{name} [W]"]) for name in limits)
    assert 0 < starts <= circulates < most
    assert all(float(found[f"{name}_error [W]"]) > 0 for name in limits)
    powers = f"power={starts / 4},{math.sqrt(circulates * most)},{most * 4}"
    below, between, above = rows("sweep", *pipe, "--vary", powers, "--seed", "2")
    assert below["regime"] == "stopped"
    assert between["regime"] not in ("", "stopped")
    assert above["status"] != "ok"


def test_a_sweep_finds_the_limits_that_solve_does(rows):
    search = [*TRANSIENT, "--set", "runs=1", "--onset", "--max-power", "--budget", "2"]
    [point], [row] = rows("solve", *search), rows("sweep", *search, "--vary", "power=15 W")
    assert "budget_spent" in row["warnings"]
    assert (row["warnings"], row["max_power [W]"]) == (point["warnings"], point["max_power [W]"])


ENDLESS = ["--set", "model=transient", "--set", "duration=3000 s", "--threads", "2"]
DATA = ["validation/wang_jia_r134a.csv"]


def catches_sigint(process):
    with open(f"/proc/{process.pid}/status") as status:
        caught = next(line for line in status if line.startswith("SigCgt"))
    return int(caught.split()[1], 16) >> (signal.SIGINT - 1) & 1


def cpu_seconds(process):
    with open(f"/proc/{process.pid}/stat") as stat:
        return int(stat.read().rpartition(")")[2].split()[11]) / 100


@pytest.mark.parametrize(
    "words",
    [
        ["solve", CASE[0]],
        ["solve", CASE[0], "--onset", "--max-power"],
        ["sweep", CASE[0], "--vary", "power=10,20 W"],
        ["optimize", CASE[0], "--minimize", "resistance", "--vary", "deviation=0..0.8"],
        ["validate", *DATA],
        ["calibrate", *DATA, "--fit", "nucleation_radius"],
    ],
    ids=" ".join,
)
def test_ctrl_c_stops_every_job_within_a_run(program, root, words):
    command = [program, *words, *ENDLESS]
    with subprocess.Popen(command, cwd=root, stderr=subprocess.PIPE, text=True) as process:
        try:
            while process.poll() is None and not (
                catches_sigint(process) and cpu_seconds(process) >= 0.1
            ):
                time.sleep(0.005)
            process.send_signal(signal.SIGINT)
            said = process.communicate(timeout=15)[1]
        finally:
            process.kill()
    assert process.returncode == -signal.SIGINT, said
    assert "interrupted" in said
