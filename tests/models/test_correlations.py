"""The correlations against check values, and against their formulas evaluated on CoolProp."""

import csv
import math
import random
from types import SimpleNamespace

import pytest
from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq

G = 9.80665
NAMES = "kammuang-lue ferreira-tibirica rittidech katpradit sakulchangsatjatai hemathurin haque"
INVERTIBLE = {"kammuang-lue", "katpradit", "sakulchangsatjatai", "haque"}
CASE = "cases/kwon-kim.ini"
CHECK_PIPE = {
    "diameter_1": "2.03 mm",
    "diameter_2": "2.03 mm",
    "evaporator_length": "50 mm",
    "adiabatic_length": "50 mm",
    "condenser_length": "50 mm",
    "turns": 10,
    "source_temperature": "65 degC",
    "sink_temperature": "35 degC",
}


def settings(**changes):
    keys = CHECK_PIPE | changes
    if "power" in changes:
        del keys["source_temperature"]
    return [word for key, value in keys.items() for word in ("--set", f"{key}={value}")]


@pytest.fixture
def correlate(rows):
    def by_name(**changes):
        return {row["correlation"]: row for row in rows("correlate", CASE, *settings(**changes))}

    return by_name


@pytest.mark.parametrize(
    ("fluid", "fluxes"),
    [
        ("water", {"kammuang-lue": 20.6, "sakulchangsatjatai": 16.6, "katpradit": 111}),
        ("ethanol", {"kammuang-lue": 26.9, "sakulchangsatjatai": 32.8, "katpradit": 77.2}),
    ],
)
def test_check_values(correlate, fluid, fluxes):
    found = correlate(fluid=fluid)
    assert list(found) == NAMES.split()
    for name, flux in fluxes.items():
        assert float(found[name]["heat_flux [W/m2]"]) == pytest.approx(1e3 * flux, rel=0.01)


def published_heat(p):
    """Each formula as its paper prints it; the two implicit ones go to a root finder."""
    mean, dt = (p.hot + p.cold) / 2, p.hot - p.cold

    def both(output):
        return [PropsSI(output, "T", mean, "Q", quality, p.fluid) for quality in (0, 1)]

    (rl, rv), (hl, hv), (cl, cv), (ml, mv), (kl, kv) = map(both, "DHCVL")
    sigma, hfg = both("I")[0], hv - hl
    dp = PropsSI("P", "T", p.hot, "Q", 0, p.fluid) - PropsSI("P", "T", p.cold, "Q", 0, p.fluid)
    unit = rv * hfg * (sigma * G * (rl - rv) / rv**2) ** 0.25
    inner, outer = (2 * p.n * math.pi * d * p.lc for d in (p.d, p.outer))
    pr, ja, bo2 = cl * ml / kl, hfg / (cl * dt), G * (rl - rv) * p.d**2 / sigma
    ka = rl * dp * p.d**3 / (ml**2 * (p.le / 2 + p.la + p.lc / 2))
    leg, slender = p.le + p.la + p.lc, p.le / p.d

    def hemathurin(q):
        we, fr = q**2 / (rv * p.d**3 * hfg**2 * sigma), q**2 / (rv * p.d**5 * hfg**2 * G)
        ku = 2.25 * bo2**-0.6 * we**-2.309 * fr**1.249 * pr**1.503 * (rv / rl) ** 1.232
        ku *= (hfg / (cl * (mean - 273.15))) ** -4.318 * (p.de / p.d * p.lv / p.le) ** 0.877
        return ku * unit * outer

    def haque(q):
        u = 835.796 * 1.085 * (q / 34.451) ** 0.7545 * (p.fill / 0.8) ** 0.2021
        return u * dt / (1 / inner + p.lc / (inner * p.le))

    def fixed_point(heat):
        return math.exp(brentq(lambda x: math.log(heat(math.exp(x))) - x, -40, 40))

    vertical = 5.27e-2 * pr**0.522 * ja**-0.507 * slender**-0.727 * ka**0.057 * bo2**-0.164
    polymer = 8.9133 * slender**1.0621 * (leg / p.le) ** 0.0995 * p.n**-0.7187
    polymer *= (rv / rl) ** 6.0936 * p.fill**-15.9608
    group = p.d**4.3 * (2 * p.n * leg) ** 0.1 / p.le**4.4 * p.n**0.5
    group *= (rv / rl) ** -0.2 * (cv * mv / kv) ** -2.5
    critical = 53.68 * slender**-1.127 * (cl * dt / hfg) ** 1.417 * bo2**-0.66
    horizontal = 9.62e-3 * ka**0.152 * pr**0.905 * ja**-0.110 * slender**-1.212
    return {
        "kammuang-lue": vertical * unit * inner,
        "ferreira-tibirica": polymer * unit * inner,
        "rittidech": 0.0052 * group**0.116 * unit * outer,
        "katpradit": critical * unit * inner,
        "sakulchangsatjatai": horizontal * unit * inner,
        "hemathurin": fixed_point(hemathurin),
        "haque": fixed_point(haque),
    }


def random_pipe(seed):
    between = random.Random(seed).uniform
    pipe = SimpleNamespace(fluid=["Water", "Ethanol", "R134a", "R123", "Ammonia"][seed % 5])
    pipe.d, pipe.outer, pipe.de = between(1e-3, 4e-3), between(5e-3, 6e-3), between(0.01, 0.03)
    pipe.le, pipe.la, pipe.lc, pipe.lv = (between(0.03, 0.3) for _ in range(4))
    pipe.n, pipe.fill = int(between(2, 40)), between(0.3, 0.8)
    pipe.cold, pipe.hot = between(280, 310), between(315, 360)
    return pipe


def test_every_formula_on_random_pipes(rows, tmp_path):
    headings = {
        "fluid": "fluid",
        "diameter_1 [m]": "d",
        "diameter_2 [m]": "d",
        "outer_diameter [m]": "outer",
        "chamber_diameter [m]": "de",
        "chamber_length [m]": "lv",
        "evaporator_length [m]": "le",
        "adiabatic_length [m]": "la",
        "condenser_length [m]": "lc",
        "turns": "n",
        "fill_ratio": "fill",
        "sink_temperature [K]": "cold",
        "source_temperature [K]": "hot",
    }
    pipes = [random_pipe(seed) for seed in range(20)]
    path = tmp_path / "pipes.csv"
    with path.open("w", newline="") as file:
        cells = [[i, *(getattr(p, key) for key in headings.values())] for i, p in enumerate(pipes)]
        csv.writer(file).writerows([["pipe", *headings], *cells])
    expected = [published_heat(pipe) for pipe in pipes]
    found = rows("correlate", CASE, "--points", path)
    assert len(found) == 7 * len(pipes)
    for row in found:
        pipe, heat = pipes[int(row["pipe"])], expected[int(row["pipe"])][row["correlation"]]
        assert float(row["power [W]"]) == pytest.approx(heat, rel=1e-3), row
        resistance = (pipe.hot - pipe.cold) / heat
        assert float(row["resistance [K/W]"]) == pytest.approx(resistance, rel=1e-3)


def test_power_gives_the_temperatures_back_where_the_formula_allows(correlate):
    chamber = {"chamber_diameter": "17.5 mm", "chamber_length": "100 mm"}
    for name, row in correlate(**chamber).items():
        power = row["power [W]"] if name in INVERTIBLE else 50
        back = correlate(power=f"{power} W", **chamber)[name]
        if name in INVERTIBLE:
            assert float(back["temperature_difference [K]"]) == pytest.approx(30, rel=1e-4)
        else:
            assert (back["status"], back["resistance [K/W]"]) == ("invalid_input", "")
            assert "source_temperature" in back["message"]


def test_haque_misses_its_own_table_by_48_percent(rows):
    found = rows("correlate", CASE, "--points", "validation/haque2020_ammonia.csv")
    own = [r for r in found if r["correlation"] == "haque" and float(r["inclination [deg]"]) > 0]
    ratios = [float(r["measured_resistance [K/W]"]) / float(r["resistance [K/W]"]) for r in own]
    assert sum(abs(ratio - 1) for ratio in ratios) / len(own) == pytest.approx(0.48, abs=0.005)
    assert {(row["applies"], row["outside_range"]) for row in own} == {("yes", "")}


@pytest.mark.parametrize(
    ("changes", "outside"),
    [
        ({}, ""),
        ({"fluid": "R134a", "turns": 40}, "fluid turns"),
        ({"diameter_1": "1.5 mm", "inclination": "60 deg"}, "deviation inclination"),
        ({"source_temperature": "120 degC"}, "mean_temperature"),
        ({"width_1": "2 mm", "width_2": "2 mm", "channel_depth": "2 mm"}, "shape"),
    ],
)
def test_inputs_outside_the_fitted_range_are_named(correlate, changes, outside):
    row = correlate(**changes)["kammuang-lue"]
    assert row["outside_range"] == outside
    assert row["warnings"] == ("correlation_range" if outside else "")
    assert float(row["scatter [%]"]) == 37


@pytest.mark.parametrize(
    ("changes", "applicable"),
    [
        ({}, "kammuang-lue"),
        ({"fluid": "ammonia", "inclination": "-90 deg"}, ""),
        ({"turns": 2}, ""),
        ({"inclination": "180 deg"}, "sakulchangsatjatai"),
        ({"chamber_diameter": "17.5 mm"}, "hemathurin"),
    ],
)
def test_which_correlations_apply(correlate, changes, applicable):
    found = correlate(**changes)
    assert [name for name in found if found[name]["applies"] == "yes"] == applicable.split()


@pytest.mark.parametrize(
    "changes", [{"power": "1e6 W"}, {"source_temperature": "300 degC"}, {"fluid": "nitrogen"}]
)
def test_nothing_is_extrapolated_beyond_the_fluid(correlate, changes):
    row = correlate(**changes)["kammuang-lue"]
    assert (row["status"], row["resistance [K/W]"]) == ("out_of_range", "")


def test_the_terminal_shows_what_is_outside(run):
    assert "deviation" in run("correlate", CASE).stdout


def test_a_sweep_gives_what_correlate_does(rows):
    grid = [*settings(), "--vary", "power=20..80 W n=4", "--vary", "fluid=water,R123"]
    swept = rows("sweep", CASE, "--set", "model=kammuang-lue", *grid)
    compared = [r for r in rows("correlate", CASE, *grid) if r["correlation"] == "kammuang-lue"]
    assert len(swept) == 8
    for one, other in zip(swept, compared, strict=True):
        for column in ("power [W]", "fluid", "status", "warnings"):
            assert one[column] == other[column]
        assert float(one["resistance [K/W]"]) == pytest.approx(float(other["resistance [K/W]"]))


def test_a_bad_design_spoils_only_its_own_rows(run, rows):
    found = rows("correlate", CASE, "--vary", "diameter_2=2..7 mm n=2")
    assert found[0]["status"] == "ok"
    assert all("outer_diameter" in row["message"] for row in found[7:14])
    assert len(found) == 14
    alone = run("correlate", CASE, "--set", "diameter_2=7 mm")
    assert (alone.returncode, alone.stdout) == (2, "")
    assert "outer_diameter" in alone.stderr
