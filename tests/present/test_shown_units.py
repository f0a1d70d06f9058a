"""The unit option, and kelvin for cryogens: in tables, files, plots and reports."""

import json
import re
import resource
import shlex
import subprocess

import pytest
from pages import draw, words

import pulseloop

CASE = "cases/kwon-kim.ini"
GRID = f"sweep {CASE} --set model=kwon-kim --vary 'diameter_1=1.524,2.032 mm'"
UNITS = "--unit length=in,temperature=degF --unit mass_flow=g/min"
HELIUM = """
diameter_1 = 0.5 mm
diameter_2 = 0.5 mm
outer_diameter = 0.8 mm
evaporator_length = 50 mm
adiabatic_length = 100 mm
condenser_length = 50 mm
turns = 8
wall = stainless steel
fluid = helium
fill_ratio = 60 %
fill_temperature = 4.2 K
power = 0.3 W
sink_temperature = 4.2 K
"""


@pytest.fixture
def helium(tmp_path):
    (tmp_path / "helium.ini").write_text(HELIUM)
    return tmp_path / "helium.ini"


@pytest.mark.parametrize(
    "command",
    [
        f"solve {CASE}",
        GRID,
        f"optimize {CASE} --set model=kwon-kim --minimize resistance --vary deviation=0..0.5",
        "validate validation/haque2020_ammonia.csv --set model=kwon-kim",
        f"correlate {CASE}",
        "fluids water '100 degC'",
    ],
)
def test_every_job_converts_its_columns_and_no_others(rows, command):
    conversions = {
        "[mm]": ("[in]", lambda mm: mm / 25.4),
        "[degC]": ("[degF]", lambda celsius: 1.8 * celsius + 32),
        "[K]": ("[degF]", lambda difference: 1.8 * difference),
        "[K/W]": ("[K/kW]", lambda resistance: 1000 * resistance),
    }
    chosen = ["--unit", "length=in,temperature=degF", "--unit", "resistance=K/kW"]
    converted = 0
    usual_rows = rows(*shlex.split(command))
    for usual, other in zip(usual_rows, rows(*shlex.split(command), *chosen), strict=True):
        for (name, cell), (new_name, new_cell) in zip(usual.items(), other.items(), strict=True):
            unit = name.split()[-1]
            if unit in conversions and cell:
                assert new_name == name.replace(unit, conversions[unit][0])
                assert float(new_cell) == pytest.approx(conversions[unit][1](float(cell)), 2e-6)
                converted += 1
            else:
                assert new_cell == cell
    assert converted > 0


def test_json_the_terminal_the_plot_and_the_report_agree(run, tmp_path):
    command = f"{GRID} {UNITS} --columns evaporator_temperature,mass_flow"
    result = json.loads(run(*shlex.split(command), "--format", "json").stdout)
    assert result["units"] == {
        "diameter_1": "in",
        "evaporator_temperature": "degF",
        "mass_flow": "g/min",
    }
    assert [row["diameter_1"] for row in result["rows"]] == [0.06, 0.08]
    coolest = f"{min(row['evaporator_temperature'] for row in result['rows']):.5g}"
    assert re.search(rf"in +degF +g/min(.|\n)* {coolest} ", run(*shlex.split(command)).stdout)
    svg, page = draw(run, tmp_path, command)
    assert "Diameter 1 [in]" in words(svg)
    assert "Evaporator temperature [°F]" in words(svg)
    assert f"{coolest} °F" in page.text
    assert "0.06 in to 0.08 in" in page.text
    assert " mm" not in page.text.split("Sources")[0]


def test_a_sweep_resumes_only_in_its_own_units(run, program, root, tmp_path):
    def command(name, *units):
        return [*shlex.split(GRID), "--vary", "power=5..20 W n=400", "-o", tmp_path / name, *units]

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (30000, 30000))

    inches = ("--unit", "length=in")
    assert run(*command("whole.csv", *inches)).returncode == 0
    stopped = [program, *command("cut.csv", *inches)]
    assert subprocess.run(stopped, cwd=root, preexec_fn=limit, check=False).returncode == 2
    left = (tmp_path / "cut.csv").read_bytes()
    for other in [(), ("--unit", "length=cm")]:
        assert run(*command("cut.csv", *other), "--resume").returncode == 2
        assert (tmp_path / "cut.csv").read_bytes() == left
    assert run(*command("cut.csv", "--unit", "length=inches"), "--resume").returncode == 0
    assert (tmp_path / "cut.csv").read_bytes() == (tmp_path / "whole.csv").read_bytes()


@pytest.mark.parametrize(
    ("choice", "advice"),
    [
        ("K", "DIMENSION=UNIT"),
        ("temprature=K", "did you mean 'temperature'"),
        ("size=in", "use one of length, temperature"),
        ("length=K", "use m, mm"),
    ],
)
def test_a_bad_choice_is_refused_before_the_job(run, tmp_path, choice, advice):
    done = run(*shlex.split(GRID), "--unit", choice, "-o", tmp_path / "a.csv")
    assert done.returncode == 2
    assert advice in done.stderr
    assert not list(tmp_path.iterdir())


def test_a_case_file_chooses_for_one_job(run, root, tmp_path):
    case = tmp_path / "pipe.ini"
    case.write_text((root / CASE).read_text() + "\n[solve]\nunit = temperature=K\n")
    assert "evaporator_temperature [K]" in run("solve", case, "--format", "csv").stdout
    assert "[degC]" in run("sweep", case, "--vary", "power=5,6 W", "--format", "csv").stdout


def test_python_writes_the_units_and_keeps_its_numbers_in_si(root, tmp_path):
    point = pulseloop.solve(root / CASE, unit={"temperature": "degF", "length": "in"})
    assert point["sink_temperature"] == pulseloop.solve(root / CASE)["sink_temperature"]
    point.write(tmp_path / "point.json")
    written = json.loads((tmp_path / "point.json").read_text())["rows"][0]
    assert written["sink_temperature"] == pytest.approx(1.8 * point["sink_temperature"] - 459.67)


@pytest.mark.parametrize("power", ["0.3 W", "0.002 W"])
def test_helium_reads_in_kelvin_with_digits_that_resolve_the_rise(
    run, rows, helium, tmp_path, power
):
    command = f"solve {helium} --set 'power={power}'"
    (row,) = rows(*shlex.split(command))
    rise = float(row["evaporator_temperature [degC]"]) + 273.15 - 4.2  # files keep their unit
    screen = run(*shlex.split(command)).stdout
    svg, page = draw(run, tmp_path, command)
    for text in screen, page.text:
        shown = re.search(r"[Ee]vaporator[_ ]temperature\s+([\d.]+) K", text)[1]
        assert float(shown) - 4.2 == pytest.approx(rise, rel=0.006)
        assert "-268" not in text.split("To reproduce")[0]
    assert "Temperature [K]" in words(svg)
    assert "degC" in run(*shlex.split(command), "--unit", "temperature=degC").stdout


def test_a_cryogen_named_by_the_rows_reads_in_kelvin(run, tmp_path):
    (tmp_path / "rows.csv").write_text("fluid,sink_temperature [K]\nnitrogen,77\nnitrogen,80\n")
    screen = run("sweep", CASE, "--points", tmp_path / "rows.csv").stdout
    assert re.search(r"nitrogen +77 ", screen)
    assert "degC" not in screen.split("Note")[0]
