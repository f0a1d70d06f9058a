"""The program's commands, flags, formats and exit codes."""

import csv
import json
import shutil
import subprocess

import pytest

CASE = "cases/kwon-kim.ini"
COMMANDS = [
    "solve",
    "sweep",
    "optimize",
    "validate",
    "calibrate",
    "correlate",
    "fluids",
    "init",
    "help",
]
TOPICS = ["keys", "outputs", "options", "statuses", "warnings", "closures", "fluids", "walls"]


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_is_listed_and_has_an_example(run, command):
    assert f"\n  {command} " in run("--help").stdout
    done = run(command, "--help")
    assert done.returncode == 0
    assert f"Example:\n  pulseloop {command} " in done.stdout


@pytest.mark.parametrize(
    "args",
    [
        *(("help", topic) for topic in TOPICS),
        *((command, "--help") for command in COMMANDS),
        ("solve", CASE, "--max-power"),
        ("sweep", CASE, "--set", "model=kwon-kim", "--points", "tests/data/kwon_kim_points.csv"),
        ("sweep", CASE, "--set", "model=kwon-kim", "--vary", "inclination=0..90 deg n=10001"),
        ("fluids", "water"),
    ],
)
def test_the_screen_needs_only_100_columns(run, args):
    done = run(*args)
    assert done.returncode == 0
    assert max(map(len, done.stdout.splitlines())) <= 100


@pytest.mark.parametrize(
    ("args", "advice"),
    [
        (("slove", CASE), "did you mean solve"),
        (("solve",), "pulseloop init"),
        (("solve", "missing.ini"), "missing.ini"),
        (("solve", CASE, "--fromat", "csv"), "did you mean --format"),
        (("solve", CASE, "--format", "xml"), "table, csv, json"),
        (("solve", CASE, "--set"), "needs a value"),
        (("solve", CASE, "--set", "power"), "KEY=VALUE"),
        (("solve", CASE, "--set", "power=12", "W"), "in quotes"),
        (("solve", CASE, "--threads", "many"), "threads"),
        (("solve", CASE, "-o", "missing/result.csv"), "cannot write missing/result.csv"),
        (("sweep", "missing.ini", "--plot", "missing/map.svg"), "cannot write missing/map.svg"),
        (("solve", CASE, "-o", "/dev/full"), "cannot write /dev/full"),
        (("solve", CASE, "-o", "result.xlsx"), ".csv"),
        (("solve", CASE, "--plot", "loop.jpg"), ".svg"),
        (("solve", CASE, "-o", "missing/best.ini"), "only init, optimize and calibrate"),
        (("solve", CASE, "--profile", "missing/loop.svg"), "use --plot"),
        (("solve", CASE, "--report", "missing/design.pdf"), ".html"),
        (("solve", CASE, "--vary", "power=5,9 W"), "belongs to: sweep"),
        (("solve", "--case", CASE), "without a flag"),
        (("sweep", CASE, "designs.csv"), "--points"),
        (("validate", "data.csv", CASE), f"--case {CASE}"),
        (("--threads", "2", "solve", CASE), "comes before"),
        (("version",), "--version"),
        (("sweep", CASE), "nothing to sweep"),
        (("sweep", "--set", "fluid=water", "--vary", "power=1,2 W"), "diameter_1"),
        (("sweep", CASE, "--vary", "power=5,9 W", "--columns", "massflwo"), "mean mass_flow"),
        (("sweep", CASE, "--vary", "power=5,9 W", "--shard", "0/2"), "from 1 to N"),
        (("sweep", CASE, "--vary", "power=5,9 W", "--resume"), "-o"),
        (("sweep", CASE, "--points", "a.csv", "--points", "b.csv"), "twice"),
        (("validate",), "measurements"),
        (("help", "me"), "keys, outputs"),
    ],
)
def test_a_mistake_gets_advice_and_exit_code_2(run, args, advice):
    done = run(*args)
    assert (done.returncode, done.stdout) == (2, "")
    assert advice in done.stderr


def test_a_point_without_a_solution_has_no_numbers(run, tmp_path):
    profile = tmp_path / "loop.csv"
    done = run("solve", CASE, "--set", "inclination=0 deg", "--format=json", "--profile", profile)
    result = json.loads(done.stdout)
    assert done.returncode == 1
    assert result["rows"][0]["status"] == "no_circulation"
    assert result["rows"][0]["resistance"] is None
    assert result["parts"] == {}
    assert "correlate" in done.stderr
    assert not profile.exists()


@pytest.mark.parametrize("model", ["resolved", "kwon-kim"])
def test_the_budgets_add_up(run, model):
    settings = ["--set", f"model={model}", "--set", "sink_htc=3000 W/m2/K"]
    result = json.loads(run("solve", CASE, *settings, "--format", "json").stdout)
    for part, total in [("resistance", "resistance_total"), ("pressure", "driving_pressure")]:
        items = result["parts"][part]["rows"]
        assert sum(item[part] for item in items) == pytest.approx(result["rows"][0][total], 1e-6)
        assert sum(item["share"] for item in items) == pytest.approx(100)


def test_solve_shows_the_pipe_as_built(rows):
    (row,) = rows("solve", CASE, "--set", "deviation=0.4", "--set", "hold=mean")
    assert float(row["diameter_1 [mm]"]) == pytest.approx(1.95 * 0.8)
    assert float(row["diameter_2 [mm]"]) == pytest.approx(1.95 * 1.2)


def test_the_ending_chooses_the_format(run, tmp_path):
    for name in ["a.csv", "a.json", "a.txt"]:
        assert run("solve", CASE, "-o", tmp_path / name).stdout == ""
    run("solve", CASE, "-o", tmp_path / "b.csv", "--format", "json")
    (row,) = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    result = json.loads((tmp_path / "a.json").read_text())
    assert (
        float(row[f"resistance [{result['units']['resistance']}]"])
        == (result["rows"][0]["resistance"])
    )
    assert (tmp_path / "a.txt").read_text() == run("solve", CASE).stdout
    assert (tmp_path / "b.csv").read_text() == (tmp_path / "a.json").read_text()


def test_the_profile_goes_once_round_the_turn(run, tmp_path):
    assert run("solve", CASE, "--profile", tmp_path / "loop.csv").returncode == 0
    stations = list(csv.DictReader((tmp_path / "loop.csv").read_text().splitlines()))
    assert float(stations[-1]["position [mm]"]) == pytest.approx(2 * (30 + 110 + 50))
    assert float(stations[-1]["pressure [Pa]"]) == pytest.approx(
        float(stations[0]["pressure [Pa]"]), 1e-4
    )


def test_the_numbers_are_written_though_the_plot_fails(run, tmp_path):
    (tmp_path / "a.svg").mkdir()
    done = run("solve", CASE, "-o", tmp_path / "a.csv", "--plot", tmp_path / "a.svg")
    assert done.returncode == 2
    assert ",ok," in (tmp_path / "a.csv").read_text()


def test_an_input_is_not_overwritten(run, root, tmp_path):
    points = shutil.copy(root / "tests/data/kwon_kim_points.csv", tmp_path)
    done = run("sweep", root / CASE, "--points", points, "-o", "kwon_kim_points.csv", cwd=tmp_path)
    assert done.returncode == 2
    assert "an input" in done.stderr


@pytest.mark.parametrize(
    "args",
    [
        ("solve", "pipe.ini", "-o", "new.csv", "--profile", "./new.csv"),
        ("calibrate", "mine.csv", "--write-case", "mine.csv"),
        ("calibrate", "--points", "mine.csv", "--write-case", "mine.csv"),
        ("calibrate", "data.csv", "--write-case", "mine.csv", "-o", "mine.csv"),
    ],
)
def test_a_file_has_one_role_in_a_command(run, tmp_path, args):
    (tmp_path / "mine.csv").write_text("precious")
    done = run(*args, cwd=tmp_path)
    assert done.returncode == 2
    assert "choose another name" in done.stderr
    assert (tmp_path / "mine.csv").read_text() == "precious"


@pytest.mark.parametrize(
    ("line", "args"),
    [
        ("", ("solve", "--set", "fluid=my#1.csv")),
        ("", ("solve", "--set", "fluid=my#1.csv", "--format", "none", "--profile")),
        ("", ("sweep", "--vary", "fluid=water, my#1.csv")),
        ("", ("sweep", "--points", "rows.csv")),
        ("vary: fluid=water,my#1.csv", ("sweep",)),
        ("points: rows.csv", ("sweep",)),
    ],
)
def test_a_fluid_table_is_not_overwritten(run, root, tmp_path, line, args):
    table = run("fluids", "ethanol", "--format", "csv").stdout
    (tmp_path / "my#1.csv").write_text(table)
    (tmp_path / "rows.csv").write_text("fluid\nwater\nmy#1.csv\n")
    (tmp_path / "pipe.ini").write_text(f"{(root / CASE).read_text()}\n[sweep]\n{line}\n", "utf-16")
    flag = () if args[-1] == "--profile" else ("-o",)
    done = run(args[0], "pipe.ini", *args[1:], *flag, "./my#1.csv", cwd=tmp_path)
    assert done.returncode == 2
    assert "an input" in done.stderr
    assert (tmp_path / "my#1.csv").read_text() == table


def test_measurements_on_standard_input_are_not_overwritten(program, root, tmp_path):
    data = tmp_path / "rig.csv"
    data.write_text("power [W],measured_resistance [K/W]\n10,2\n")
    with data.open() as file:
        command = [program, "validate", "-", "--case", root / CASE, "-o", data]
        done = subprocess.run(command, stdin=file, capture_output=True, check=False)
    assert done.returncode == 2
    assert data.read_text().endswith("\n10,2\n")


def test_the_starter_case_solves_and_is_never_overwritten(run, tmp_path):
    assert run("init", "pipe.ini", cwd=tmp_path).returncode == 0
    assert run("solve", "pipe.ini", cwd=tmp_path).returncode == 0
    assert run("init", "pipe.ini", "--example", "kwon-kim", cwd=tmp_path).returncode == 2
    assert (tmp_path / "pipe.ini").read_text() == run("init").stdout


def test_the_examples_are_those_of_the_repository(run, root):
    listed = run("init", "--list").stdout.splitlines()
    cases = list((root / "cases").glob("*.ini"))
    assert cases
    for case in cases:
        assert case.stem in listed
        assert run("init", "--example", case.stem).stdout == case.read_text()


def test_temperatures_may_be_negative_or_unquoted(rows):
    found = rows("fluids", "ammonia", "-20 degC", "300", "K", "0..10", "degC", "step=10")
    assert [float(row["temperature [degC]"]) for row in found] == [-20, 26.85, 0, 10]


def test_calibrate_writes_a_case_that_meets_the_measurements(run, rows, tmp_path):
    synthetic = rows("sweep", CASE, "--set", "boiling_factor=0.6", "--vary", "power=8..16 W n=5")
    data = tmp_path / "synthetic.csv"
    lines = [f"{row['power [W]']},{row['resistance [K/W]']}\n" for row in synthetic]
    data.write_text("power [W],measured_resistance [K/W]\n" + "".join(lines))
    fitted = tmp_path / "fitted.ini"
    done = run("calibrate", data, "--case", CASE, "--fit", "boiling_factor", "-o", fitted)
    assert done.returncode == 0, done.stderr
    assert float(rows("solve", fitted)[0]["boiling_factor"]) == pytest.approx(0.6, 1e-3)
