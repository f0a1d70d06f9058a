"""How the transient model is started, driven to its limits, and read."""

import math

import pytest
from transient_pipes import COPPER, PAPER, SHORT, read, sets


def powers_of(solve, tmp_path, *settings):
    path = tmp_path / "history.csv"
    solve(*PAPER, *sets("runs=1", *settings), "--history", path)
    return sorted({round(float(row["power"]), 2) for row in read(path)})


def test_the_power_comes_in_steps_unless_there_is_a_duration(solve, tmp_path):
    steps = [3.75, 7.5, 11.25, 15]
    assert powers_of(solve, tmp_path) == steps
    assert powers_of(solve, tmp_path, "duration=2 s") == [15]
    assert powers_of(solve, tmp_path, "duration=2 s", "start=stepped") == steps
    assert powers_of(solve, tmp_path, "start=sudden") == [15]


def test_the_hastened_warm_up_ends_where_a_slow_one_does(solve):
    hastened = solve(*PAPER)
    slow = solve(*PAPER, *sets("start=stepped", "duration=360 s", "runs=1"))
    assert "drifting" not in slow["warnings"]
    assert hastened["resistance"] == pytest.approx(slow["resistance"], rel=0.06)


def test_a_flow_that_reverses_keeps_the_mass_flow_of_its_spells(solve, tmp_path):
    path = tmp_path / "history.csv"
    pipe = sets("inner_diameter=2.2 mm", "power=6 W", "runs=1", "duration=300 s")
    found = solve(*PAPER, *pipe, "--history", path)
    flows = [float(row["mass_flow"]) for row in read(path) if row["averaged"] == "1"]
    assert found["reversals"] > 0.05
    assert found["mass_flow"] > 1.5 * abs(sum(flows)) / len(flows)
    shares = [found[f"{motion}_share"] for motion in ("stopped", "oscillating", "circulating")]
    assert sum(shares) == pytest.approx(1) and min(shares) >= 0


def test_the_most_power_for_a_temperature_gives_that_temperature(solve):
    limit = solve(*PAPER, *sets("max_temperature=140 degC", "power=30 W", "runs=2"), "--max-power")
    assert limit["max_power_limit"] == "max_temperature"
    assert 0 < limit["max_power_error"] < 0.05 * limit["max_power"]
    at_limit = solve(*PAPER, *sets(f"power={limit['max_power']} W", "runs=2"))
    assert at_limit["peak_temperature"] - 25 == pytest.approx(115, rel=0.06)


def test_a_temperature_limit_below_the_sink_is_refused(run):
    done = run("solve", *PAPER, *sets("max_temperature=85 K"), "--max-power")
    assert done.returncode == 2 and "check its unit" in " ".join(done.stderr.split())


@pytest.mark.parametrize(("seconds", "matters"), [(22, True), (30, False)])
def test_the_start_matters_if_only_one_ends_in_a_dry_out(solve, seconds, matters):
    """The dry heater's 2.6 J/K reach the critical point in 19 s, and count as dry 2 s later. The
    steps withhold an eighth of the run's heat."""
    dry = sets("inclination=-90", "fill_ratio=0.1", "power=30 W", "runs=1")
    found = solve(*PAPER, *dry, *sets(f"duration={seconds} s"), "--max-power")
    assert found["status"] == "dry_out"
    assert ("start_matters" in found["warnings"]) == matters


def test_a_larger_factor_is_never_worse_and_is_warned_of_when_capped(solve):
    found = [solve(*PAPER, *sets("runs=2", f"boiling_factor={f}")) for f in (1, 10, 100)]
    assert found[1]["resistance"] < found[0]["resistance"]
    scatter = math.hypot(found[1]["resistance_error"], found[2]["resistance_error"])
    assert found[2]["resistance"] < found[1]["resistance"] + 3 * scatter
    assert ["factor_capped" in each["warnings"] for each in found[::2]] == [False, True]


def test_an_ignored_key_is_named(solve):
    found = solve(*PAPER, *SHORT, *sets("direction=leg-2-up"))
    assert "key_ignored" in found["warnings"]
    assert "without effect on this design and model: direction" in found["notes"]


def test_a_sink_in_kelvins_a_watt_is_that_resistance(solve):
    found = solve(*PAPER, *sets(*COPPER, "sink_htc=none", "sink_resistance=0.4", "runs=1"))
    assert found["resistance_sink"] == pytest.approx(0.4, rel=0.05)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (["inclination=0"], ["level", "ethanol or unequal legs"]),
        (["inclination=-90", "fluid=R134a"], ["top-heated", "checked unequal legs"]),
        (["fluid=R134a", "deviation=0"], []),
    ],
)
def test_a_result_carries_its_caveat(solve, settings, words):
    notes = solve(*PAPER, *sets("runs=1", "duration=0.1 s", *settings))["notes"]
    assert ("Caveat" in notes) == bool(words)
    assert all(word in notes for word in words)


def test_the_range_is_wider_than_the_noise_and_narrows_with_what_is_known(solve):
    ranged = ["validation/rigs/water-plate.ini", *sets("runs=1", "duration=12 s"), "--range"]
    ranged += ["--budget=12"]
    known = ["gas_pressure=0", "nucleation_radius=15 um", "contact_angle=0", "boiling_factor=1"]
    known += ["condensation_factor=1", "friction_factor=1"]
    wide, narrow = solve(*ranged), solve(*ranged, *sets(*known))
    assert wide["resistance_low"] <= wide["resistance"] < wide["resistance_high"]
    assert wide["evaporator_temperature_low"] < wide["evaporator_temperature_high"]
    widths = [each["resistance_high"] - each["resistance_low"] for each in (wide, narrow)]
    assert widths[0] > max(2 * widths[1], 10 * wide["resistance_error"])
    assert "gas_pressure" in wide["notes"] and "gas_pressure" not in narrow["notes"]


def test_a_range_among_failed_draws_is_empty(solve):
    level = sets(*COPPER, "inclination=0", "power=200 W", "runs=1", "duration=5 s")
    found = solve(*PAPER, *level, "--range", "--budget=8")
    assert found["status"] != "ok" and found["resistance_high"] is None
    assert "failed in 8 of the 8 draws" in found["notes"]


@pytest.mark.parametrize(
    ("arguments", "advice"), [(sets("model=resolved"), "model=transient"), (["--budget=2"], "8 to")]
)
def test_a_range_that_cannot_be_is_refused(run, arguments, advice):
    done = run("solve", *PAPER, "--range", *arguments)
    assert done.returncode == 2 and advice in " ".join(done.stderr.split())
