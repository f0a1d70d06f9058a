"""Sobol samples and tolerance studies, against SciPy and NumPy."""

import json
import runpy

import numpy as np
import pytest
from scipy.stats import qmc

LUMPED = ["sweep", "cases/kwon-kim.ini", "--set=model=kwon-kim"]


@pytest.fixture
def study(run):
    def answer(*arguments):
        done = run(*LUMPED, *arguments, "--format=json")
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return answer


def column(answer, name):
    return np.array([row[name] for row in answer["rows"]], dtype=float)


def test_seed_0_is_the_sobol_sequence_of_scipy(study):
    keys = dict.fromkeys(["boiling_factor", "condensation_factor", "friction_factor"], "")
    keys |= {"fluid_surface_factor": "", "resolution": "", "power": "W", "inclination": "deg"}
    keys |= dict.fromkeys(["diameter_1", "diameter_2", "evaporator_length"], "mm")
    ranges = [f"--vary={key}=1..2 {unit}" for key, unit in keys.items()]
    answer = study(*ranges, "--sample=512", "--seed=0")
    points = np.column_stack([column(answer, key) - 1 for key in keys])
    assert points == pytest.approx(qmc.Sobol(len(keys), scramble=False).random(512), abs=1e-6)


def test_the_direction_numbers_are_those_of_the_script(root, capsys):
    runpy.run_path(root / "scripts/generate-sobol.py", run_name="__main__")
    assert capsys.readouterr().out == (root / "jobs/sobol_directions.h").read_text()


def test_a_sample_depends_on_its_seed_alone(study):
    sample = ["--vary=deviation=0..0.8", "--vary=fluid=ethanol,water", "--sample=64"]
    first = study(*sample, "--threads=1")
    assert first == study(*sample, "--threads=3", "--seed=1")
    assert not set(column(first, "deviation")) & set(
        column(study(*sample, "--seed=2"), "deviation")
    )
    assert sum(row["fluid"] == "water" for row in first["rows"]) == 32


@pytest.mark.parametrize(
    ("tolerance", "low", "high"),
    [
        ("fill_ratio=5 %", 0.475, 0.525),
        ("fill_ratio=0.05", 0.45, 0.55),
        ("diameter_1=±0.05 mm", 1.65, 1.75),
        ("sink_temperature=2 degC", 23, 27),
        ("sink_temperature=9 degF", 20, 30),
        ("latent_fraction=0.3", 0.5, 1),
    ],
)
def test_a_tolerance_is_uniform_about_the_nominal_value(study, tolerance, low, high):
    values = column(study("--tolerance", tolerance, "--sample=128"), tolerance.split("=")[0])
    cells = np.sort((values - low) / (high - low)) * 128
    assert cells == pytest.approx(np.arange(128) + 0.5, abs=0.51)


def test_a_bore_scatters_about_its_size_as_built(study):
    shape = ["--set=diameter_1=2 mm", "--set=diameter_2=2 mm", "--set=hold=mean"]
    scatter = ["--tolerance=diameter_1=0.05 mm", "--sample=16"]
    derived = study(*shape, "--set=deviation=0.5", *scatter)
    direct = study("--set=diameter_1=1.5 mm", "--set=diameter_2=2.5 mm", *scatter)
    assert column(derived, "mass_flow") == pytest.approx(column(direct, "mass_flow"), rel=1e-5)


def test_percentiles_are_those_of_the_solved_rows(study):
    answer = study("--set=fill_ratio=0.05", "--tolerance=fill_ratio=90 %", "--sample=256")
    unsolved = sum(row["status"] != "ok" for row in answer["rows"])
    assert 0 < unsolved < 256
    assert any(note.startswith(f"{unsolved} of the 256 samples") for note in answer["notes"])
    summary = answer["parts"]["percentiles"]["rows"]
    assert {"resistance", "evaporator_temperature"} <= {row["output"] for row in summary}
    for row in summary:
        expected = np.nanpercentile(column(answer, row["output"]), [5, 25, 50, 75, 95])
        assert [row[f"p{p}"] for p in [5, 25, 50, 75, 95]] == pytest.approx(expected, rel=1e-5)


def test_the_ranking_of_small_tolerances_follows_the_slopes(study):
    keys = ["friction_factor", "boiling_factor", "condensation_factor"]
    swings = [np.ptp(column(study(f"--vary={key}=0.98,1.02"), "resistance")) for key in keys]
    expected = dict(zip(keys, np.square(swings) / np.sum(np.square(swings)), strict=True))
    ranking = study(*(f"--tolerance={key}=2 %" for key in keys))["parts"]["ranking"]["rows"]
    shares = {row["input"]: row["share"] for row in ranking if row["output"] == "resistance"}
    assert shares == pytest.approx(expected, abs=0.01)
    assert list(shares) == sorted(keys, key=expected.get, reverse=True)


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["--sample=8"], "nothing to sample"),
        (["--tolerance=diameter_1"], "KEY=AMOUNT"),
        (["--tolerance=diameter_1=0.05"], "mm"),
        (["--tolerance=fill_ratio=5"], "for a percentage add %"),
        (["--tolerance=power=-1 W"], "above 0"),
        (["--tolerance=sink_temperature=5 %"], "2 K"),
        (["--tolerance=sink_htc=30 %"], "no value"),
        (["--tolerance=contact_resistance=30 %"], "absolute"),
        (["--tolerance=turns=1"], "list its values"),
        (["--tolerance=power=1 W", "--vary=power=1..9 W"], "only once"),
        (["--tolerance=diameter_1=1 %", "--vary=deviation=0..0.5"], "set one deviation"),
    ],
)
def test_a_bad_tolerance_is_refused(run, arguments, advice):
    done = run(*LUMPED, *arguments)
    assert done.returncode == 2
    assert advice in done.stderr
