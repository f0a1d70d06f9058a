"""Diagnoses and warnings: each names the true cause, and stays away where there is none."""

import csv
import math
from itertools import pairwise

import ht
import pytest
from CoolProp.CoolProp import PropsSI

COOLER = "tests/data/acetone_cooler.ini"
MODELS = ["resolved", "kwon-kim"]


@pytest.fixture
def table(run):
    """The rows of a command by bare column name, whether or not they are solved."""

    def read(command, *more, case=COOLER, **keys):
        flags = [word for key, value in keys.items() for word in ("--set", f"{key}={value}")]
        done = run(command, case, *flags, *more, "--format", "csv")
        assert done.returncode in {0, 1}, done.stderr
        found = csv.DictReader(done.stdout.splitlines())
        return [{name.split(" [")[0]: text for name, text in row.items()} for row in found]

    return read


@pytest.fixture
def solve(table):
    return lambda *more, **keys: table("solve", *more, **keys)[0]


@pytest.mark.parametrize("model", [*MODELS, "kammuang-lue"])
@pytest.mark.parametrize(
    ("fluid", "sink", "named"),
    [
        ("water", "-20 degC", "The sink is at -20 degC, and the range of water is 0.01 to "),
        ("acetone", "35 K", "The sink is at -238.15 degC, and the range of acetone"),
        ("R134a", "120 degC", "The sink is at 120 degC, and the range of R134a"),
        ("helium", "35 K", "The sink is at 35 K, and the range of helium"),
    ],
)
def test_a_sink_outside_the_fluids_range_is_named(solve, model, fluid, sink, named):
    row = solve(model=model, fluid=fluid, sink_temperature=sink)
    assert row["status"] == "out_of_range"
    assert row["message"].startswith(named)


def test_a_cold_sink_does_no_harm_behind_a_poor_coefficient(solve):
    warm = solve(fluid="water", sink_temperature="-20 degC", sink_htc=150)
    assert warm["status"] == "ok"
    assert "cold_wall" not in warm["warnings"]
    glass = {"wall": "pyrex", "power": "400 W", "sink_htc": 1e6, "model": "kwon-kim"}
    cold = solve(sink_temperature="-50 degC", **glass)
    assert (cold["status"], "cold_wall" in cold["warnings"]) == ("ok", True)


@pytest.mark.parametrize(("fluid", "name"), [("water", "Water"), ("R134a", "R134a")])
def test_near_critical_starts_at_nine_tenths_of_the_critical_temperature(table, fluid, name):
    critical = PropsSI("Tcrit", name)
    sinks = f"sink_temperature={0.84 * critical}..{0.93 * critical} K n=19"
    keys = {"fluid": fluid, "fill_ratio": 0.4, "power": "20 W"}
    found = table("sweep", "--vary", sinks, **keys)
    warned = ["near_critical" in row["warnings"] for row in found]
    assert warned == sorted(warned)
    first = found[warned.index(True)]
    reduced = PropsSI("T", "P", float(first["pressure"]), "Q", 0, name) / critical
    assert reduced == pytest.approx(0.9, abs=0.015)


def test_a_pressure_that_strains_the_wall_is_warned_of(solve):
    hot = solve(fluid="water", sink_htc=50)
    assert {"near_critical", "wall_stress"} <= set(hot["warnings"].split())
    assert "wall_stress" not in solve(fluid="water", sink_htc=50, wall="SS304")["warnings"]
    assert not {"near_critical", "wall_stress"} & set(solve(fluid="water")["warnings"].split())


@pytest.mark.parametrize(("thickness", "strained"), [(0.08e-3, True), (0.11e-3, False)])
def test_wall_stress_agrees_with_the_thin_wall_formula(solve, thickness, strained):
    row = solve(fluid="ammonia", wall_thickness=f"{thickness} m")
    hoop = (float(row["pressure"]) - 101325) * (2.2e-3 + thickness) / (2 * thickness)
    assert (hoop > 20e6, "wall_stress" in row["warnings"]) == (strained, strained)


def test_kim_mudawar_knows_its_range_of_pressure(solve):
    low = solve(case="cases/copper-water.ini", friction="kim-mudawar")
    assert float(low["pressure"]) / 22.064e6 < 0.0052
    assert "friction_range" in low["warnings"]
    assert "friction_range" not in solve(friction="kim-mudawar")["warnings"]


@pytest.mark.parametrize("model", MODELS)
def test_half_the_gravity_drives_as_a_tilt_of_30_degrees(solve, model):
    weak, tilted = solve(model=model, gravity=9.80665 / 2), solve(model=model, inclination=30)
    for name in ("mass_flow", "resistance"):
        assert float(weak[name]) == pytest.approx(float(tilted[name]), rel=1e-6)
    assert float(weak["bond"]) == pytest.approx(float(tilted["bond"]) / math.sqrt(2), rel=1e-6)


def test_the_drift_of_bubbles_follows_gravity_not_tilt(solve):
    weak = solve(void="rouhani-axelsson", gravity=9.80665 / 2)
    tilted = solve(void="rouhani-axelsson", inclination=30)
    assert abs(float(weak["mass_flow"]) / float(tilted["mass_flow"]) - 1) > 1e-3


def test_a_correlation_follows_its_powers_of_gravity(solve):
    keys = {"model": "kammuang-lue", "source_temperature": "65 degC"}
    earth, moon = solve(**keys), solve(gravity=9.80665 / 6, **keys)
    assert float(earth["power"]) / float(moon["power"]) == pytest.approx(6 ** (0.25 - 0.164), 1e-5)


@pytest.mark.parametrize("model", [*MODELS, "kammuang-lue"])
def test_orbit_is_left_to_the_transient_model(solve, model):
    row = solve(model=model, gravity=0)
    assert row["status"] == ("no_circulation" if model in MODELS else "out_of_range")
    assert "model = transient" in row["message"]


@pytest.mark.parametrize("keys", [{"diameter_1": "2.2 mm"}, {"inclination": 20}])
def test_doubtful_circulation_points_to_the_transient_model(run, keys):
    ((key, value),) = keys.items()
    shown = run("solve", COOLER, "--set", f"{key}={value}").stdout
    assert "model = transient" in " ".join(shown.split())


@pytest.mark.parametrize("model", [*MODELS, "kammuang-lue"])
@pytest.mark.parametrize("keys", [{"gas_pressure": "2 kPa"}, {"runs": 8}, {"duration": "5 s"}])
def test_a_transient_key_is_said_to_be_ignored(solve, model, keys):
    plain = solve(case="cases/kwon-kim.ini", model=model, gas_pressure=0)
    row = solve(case="cases/kwon-kim.ini", model=model, **keys)
    assert ("key_ignored" in plain["warnings"], "key_ignored" in row["warnings"]) == (False, True)
    assert row["resistance"] == plain["resistance"]


def test_only_a_correlation_for_this_device_and_near_its_range_applies(table):
    keys = {"inclination": 0, "diameter_2": "1.6 mm", "source_temperature": "80 degC"}
    found = {row["correlation"]: row for row in table("correlate", fluid="water", **keys)}
    assert [name for name, row in found.items() if row["applies"] == "yes"] == [
        "sakulchangsatjatai"
    ]
    assert all((row["applies"] == "no") == bool(row["why_not"]) for row in found.values())
    assert "closed-end" in found["rittidech"]["why_not"]
    assert "limit" in found["katpradit"]["why_not"]
    assert "vapor_density/liquid_density" in found["ferreira-tibirica"]["why_not"]


def test_correlation_factor_multiplies_the_resistance_in_both_directions(solve):
    plain = solve(model="kammuang-lue")
    scaled = solve(model="kammuang-lue", correlation_factor=1.7)
    assert float(scaled["resistance"]) == pytest.approx(1.7 * float(plain["resistance"]), 1e-6)
    source = f"{308.15 + 150 * float(scaled['resistance'])} K"
    back = solve(model="kammuang-lue", correlation_factor=1.7, source_temperature=source)
    assert float(back["power"]) == pytest.approx(150, rel=1e-5)
    keys = {"model": "rittidech", "source_temperature": "80 degC"}
    halved = float(solve(correlation_factor=2, **keys)["power"])
    assert halved == pytest.approx(float(solve(**keys)["power"]) / 2, rel=1e-6)


def test_liu_winterton_differs_from_ht_only_in_where_coopers_term_is_taken(table, tmp_path):
    """At one heat flux: `ht` takes the term at the wall's superheat, and we at the wall's flux."""
    path = tmp_path / "profile.csv"
    (row,) = table("solve", "--profile", path, fluid="R134a", boiling="liu-winterton")
    with path.open(newline="") as file:
        stations = [s for s in csv.DictReader(file) if s["section"] == "evaporator"]
    station = stations[-1]
    pressure, x = float(station["pressure [Pa]"]), float(station["quality"])
    flux = float(row["fluid_power"]) / (8 * math.pi * 3.8e-3 * 0.04)
    liquid = {"rhol": "D", "mul": "V", "kl": "L", "Cpl": "C"}
    fluid = {"MW": 102.03, "P": pressure, "Pc": PropsSI("Pcrit", "R134a")}
    inputs = {key: PropsSI(name, "P", pressure, "Q", 0, "R134a") for key, name in liquid.items()}
    inputs |= {"m": float(row["mass_flow"]), "x": x, "D": 2.2e-3, **fluid}
    inputs["rhog"] = PropsSI("D", "P", pressure, "Q", 1, "R134a")
    superheat = 1.0
    for _ in range(60):
        superheat *= (flux / (superheat * ht.Liu_Winterton(**inputs, Te=superheat))) ** 0.3
    theirs, ours = flux / superheat, float(station["htc [W/m2/K]"])
    convection = ht.Liu_Winterton(**inputs, Te=0)
    suppression = math.sqrt(theirs**2 - convection**2) / ht.Cooper(**fluid, Te=superheat)
    expected = math.hypot(convection, suppression * ht.Cooper(**fluid, q=flux))
    assert ours == pytest.approx(expected, rel=2e-3)
    assert (ours > theirs) == (theirs > ht.Cooper(**fluid, q=flux))


@pytest.mark.parametrize(
    "values", ["power=0.125..0.13 W step=0.001", "friction_factor=0.212..0.232 step=0.002"]
)
def test_both_sides_of_a_jump_between_flows_are_warned(table, values):
    found = table("sweep", "--vary", values)
    flows = [float(row["mass_flow"]) for row in found]
    assert max(abs(math.log(b / a)) for a, b in pairwise(flows)) > 0.1
    assert all("rival_flows" in row["warnings"] for row in found)
    assert "rival_flows" not in table("solve")[0]["warnings"]


@pytest.mark.parametrize(
    ("fluid", "values"),
    [
        ("acetone", "power=1e-6..0.03 W n=20 log"),
        ("acetone", "source_temperature=35.001..35.2 degC n=6"),
    ],
)
def test_too_little_heat_to_lift_the_charge_does_not_circulate(table, fluid, values):
    found = table("sweep", "--vary", values, fluid=fluid)
    assert {row["status"] for row in found} == {"no_circulation"}


def test_the_lumped_model_converges_at_the_least_power(table):
    found = table("sweep", "--vary", "power=1e-6..1e-4 W n=30 log", model="kwon-kim", turns=40)
    assert {row["status"] for row in found} == {"ok"}
