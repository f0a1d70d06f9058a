"""The loop models against conservation laws, limit cases and independent figures."""

import csv
import math
from itertools import pairwise

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

CASE = "cases/kwon-kim.ini"
MODELS = ["resolved", "kwon-kim"]


def values(row):
    """A CSV row by bare name, with numbers as numbers."""

    def read(text):
        try:
            return float(text)
        except ValueError:
            return text

    return {heading.split(" [")[0]: read(text) for heading, text in row.items()}


def flags(**keys):
    return [word for key, value in keys.items() for word in ("--set", f"{key}={value}")]


@pytest.fixture
def solve(run):
    def solved(*more, case=CASE, **keys):
        done = run("solve", case, *flags(**keys), *more, "--format", "csv")
        (row,) = csv.DictReader(done.stdout.splitlines())
        return values(row)

    return solved


@pytest.fixture
def profile(solve, tmp_path):
    def profiled(**keys):
        result = solve("--profile", str(tmp_path / "profile.csv"), **keys)
        with (tmp_path / "profile.csv").open(newline="") as file:
            return result, [values(row) for row in csv.DictReader(file)]

    return profiled


# A coarse prototype of the same equations, without bends, acceleration or heat along the wall.
@pytest.mark.parametrize(
    ("keys", "resistance"),
    [({"inclination": angle}, r) for angle, r in [(90, 1.76), (40, 1.93), (10, 2.78)]]
    + [
        ({"diameter_1": f"{one} mm", "diameter_2": f"{two} mm"}, r)
        for one, two, r in [(1.2, 1.2, 2.58), (2.2, 2.2, 1.39), (1.2, 2.2, 2.51)]
    ]
    + [
        ({"diameter_1": "1.95 mm", "diameter_2": "1.95 mm", "fill_ratio": fill}, r)
        for fill, r in [(0.2, 0.59), (0.3, 0.67), (0.5, 1.54), (0.7, 2.29)]
    ],
)
def test_resolved_is_near_the_prototype(solve, keys, resistance):
    assert solve(**keys)["resistance"] == pytest.approx(resistance, rel=0.15)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("fill", [0.2, 0.5, 0.8])
def test_pressure_closes_round_the_loop(profile, model, fill):
    result, stations = profile(model=model, fill_ratio=fill)
    losses = result["friction_loss"] + result["acceleration_loss"] + result["local_loss"]
    assert losses == pytest.approx(result["driving_pressure"], rel=2e-6)
    assert stations[-1]["pressure"] == pytest.approx(stations[0]["pressure"], rel=1e-6)
    assert stations[-1]["quality"] == pytest.approx(stations[0]["quality"], abs=1e-6)


def mean_over(stations, section, leg, value):
    part = [value(s) for s in stations if s["section"] == section and s["leg"] == leg]
    return np.mean([(a + b) / 2 for a, b in pairwise(part)])


def test_the_profile_holds_the_charge_and_gives_up_the_heat(profile):
    """With CoolProp's densities, and heat from the profile's own wall temperatures."""
    result, stations = profile()
    bores = {"down": 1.7e-3, "up": 2.2e-3}
    lengths = {"evaporator": 0.03, "adiabatic": 0.11, "condenser": 0.05}

    def density(celsius, void):
        liquid, vapor = (PropsSI("D", "T", celsius + 273.15, "Q", q, "Ethanol") for q in (0, 1))
        return liquid + void * (vapor - liquid)

    mass = sum(
        mean_over(
            stations, section, leg, lambda s: density(s["fluid_temperature"], s["void_fraction"])
        )
        * length
        * bore**2
        for section, length in lengths.items()
        for leg, bore in bores.items()
    )
    volume = 0.19 * sum(bore**2 for bore in bores.values())
    assert mass / volume == pytest.approx(density(25, 0.5), rel=5e-3)
    through_glass = sum(
        mean_over(stations, "condenser", leg, lambda s: s["wall_temperature"] - 25)
        * 2
        * math.pi
        * 1.1
        * 0.05
        / math.log(6e-3 / bore)
        for leg, bore in bores.items()
    )
    assert through_glass == pytest.approx(result["fluid_power"], rel=5e-3)


@pytest.mark.parametrize("model", MODELS)
def test_turns_share_the_power(solve, model):
    one = solve(model=model, contact_resistance="0.7 K/W")
    seven = solve(model=model, turns=7, power="105 W", contact_resistance="0.1 K/W")
    assert seven["mass_flow"] == pytest.approx(one["mass_flow"], rel=1e-6)
    for name in ("resistance", "resistance_outer", "resistance_total"):
        assert 7 * seven[name] == pytest.approx(one[name], rel=1e-6)


@pytest.mark.parametrize("model", MODELS)
def test_a_source_temperature_gives_back_the_power_that_causes_it(solve, model):
    keys = {"model": model, "wall": "copper", "sink_htc": 2000, "contact_resistance": 0.2}
    heated = solve(**keys)
    film = 15 / (5000 * 2 * math.pi * 6e-3 * 0.03)
    source = f"{heated['evaporator_temperature'] + film} degC"
    held = solve(source_temperature=source, source_htc=5000, **keys)
    assert held["power"] == pytest.approx(15, rel=1e-5)
    assert held["mass_flow"] == pytest.approx(heated["mass_flow"], rel=1e-5)


def test_the_wall_carries_heat_by_fouriers_law(solve):
    result = solve(wall_conductivity=400)
    area = math.pi / 4 * (2 * 6e-3**2 - 1.7e-3**2 - 2.2e-3**2)
    span = result["evaporator_temperature"] - result["condenser_temperature"]
    assert 15 - result["fluid_power"] == pytest.approx(400 * area * span / 0.15, rel=1e-4)


@pytest.mark.parametrize("model", MODELS)
def test_direction_is_a_matter_of_which_leg_is_which(solve, model):
    narrow_up = solve(model=model, direction="narrow-up")
    swapped = solve(model=model, diameter_1="2.2 mm", diameter_2="1.7 mm", direction="leg-2-up")
    assert swapped["mass_flow"] == narrow_up["mass_flow"]
    assert narrow_up["mass_flux_up"] > narrow_up["mass_flux_down"]
    assert narrow_up["mass_flow"] < solve(model=model)["mass_flow"]


@pytest.mark.parametrize(
    ("hold", "kept"),
    [
        ("volume", lambda a, b: a * a + b * b),
        ("mean", lambda a, b: a + b),
        ("diameter_1", lambda a, _: a),
        ("diameter_2", lambda _, b: b),
    ],
)
def test_deviation_keeps_what_hold_names(solve, hold, kept):
    result = solve(deviation=0.5, hold=hold)
    one, two = (
        2e3 * math.sqrt(result["mass_flow"] / result[flux] / math.pi)
        for flux in ("mass_flux_down", "mass_flux_up")
    )
    assert 2 * (two - one) / (two + one) == pytest.approx(0.5, rel=1e-5)
    assert kept(one, two) == pytest.approx(kept(1.7, 2.2), rel=1e-5)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    ("keys", "limit"),
    [
        ({"fill_ratio": 0.2, "wall": "copper", "inclination": 60}, "dry_out"),
        ({"fill_ratio": 0.85}, "liquid_full"),
        ({"fill_ratio": 0.35}, "out_of_range"),
    ],
)
def test_max_power_is_where_the_solutions_end(solve, model, keys, limit):
    found = solve("--max-power", model=model, **keys)
    assert found["max_power_limit"] == limit
    assert solve(model=model, power=0.999 * found["max_power"], **keys)["status"] == "ok"
    beyond = solve(model=model, power=1.001 * found["max_power"], **keys)
    assert (beyond["status"], beyond["resistance"]) == (limit, "")


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({"diameter_2": "3.6 mm"}, "capillary_limit"),
        ({"deviation": 0}, "equal_legs"),
        ({"channel_depth": "1 mm"}, "key_ignored"),
        ({"source_htc": 5000}, "key_ignored"),
        ({"latent_fraction": 0.5}, "key_ignored"),
        ({"inclination": 29}, "low_tilt"),
        ({"model": "kwon-kim", "diameter_1": "1.2 mm", "inclination": 10}, "colder_than_sink"),
        ({"model": "kwon-kim", "void": "zivi"}, "closure_ignored"),
        ({"friction": "mishima-hibiki", "diameter_2": "4.1 mm"}, "friction_range"),
        (
            {"fluid": "water", "diameter_1": "2.5 mm", "diameter_2": "4 mm", "wall": "copper"},
            "near_choking",
        ),
    ],
)
def test_warnings_name_the_reason(solve, keys, warning):
    assert solve()["warnings"] == ""
    assert warning in solve(**keys)["warnings"].split()


@pytest.mark.parametrize("span", ["fill_ratio=0.35..0.55", "power=10..20 W", "deviation=0.1..0.4"])
def test_resolved_is_smooth_enough_to_differentiate(rows, span):
    """Slopes over short steps are those of a much finer integration, so none is an artefact."""
    coarse, fine = (
        [
            values(row)
            for row in rows("sweep", CASE, "--vary", f"{span} n=101", *flags(resolution=n))
        ]
        for n in (1, 16)
    )
    for name in ("resistance", "mass_flow"):
        found, true = (np.diff([row[name] for row in table]) for table in (coarse, fine))
        assert np.max(np.abs(found - true)) < 0.03 * np.max(np.abs(true))


def test_cold_water_solves_at_low_power(rows):
    """Here the weight of the liquid is a large part of the pressure."""
    keys = flags(fluid="water", wall="copper", wall_thickness="0.3 mm", sink_temperature="20 degC")
    found = rows(
        "sweep", CASE, *keys, "--vary", "power=2..40 W n=6 log", "--vary", "fill_ratio=0.45,0.7"
    )
    assert {row["status"] for row in found} == {"ok"}


def test_a_fill_temperature_without_liquid_is_refused(run):
    done = run("solve", CASE, *flags(fluid="nitrogen", fill_temperature="290 K"))
    assert done.returncode == 2
    assert "set fill_temperature" in done.stderr


def test_a_point_past_the_limit_is_told_the_limit(run, solve):
    limit = solve("--max-power", fill_ratio=0.85)["max_power"]
    done = run("solve", CASE, "--max-power", *flags(fill_ratio=0.85, power=3 * limit))
    assert done.returncode == 1
    assert f"at most {limit:.4g} W (liquid_full)" in " ".join((done.stdout + done.stderr).split())


def test_an_output_given_as_a_key_is_named_as_one(run):
    done = run("solve", CASE, "--set", "evaporator_temperature=65 degC")
    assert done.returncode == 2
    assert "is an output" in done.stderr
