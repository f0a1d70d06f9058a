"""The transient model through the program: regimes, balances, histories and refusals."""

import json
import math

import pytest
from CoolProp.CoolProp import PropsSI
from transient_pipes import COPPER, PAPER, SHORT, read, sets


def test_unequal_legs_circulate_more_and_run_cooler(solve):
    uniform, dual = (solve(*PAPER, *sets(f"deviation={d}")) for d in (0, 0.35))
    for output, sign in [("circulation", 1), ("resistance", -1)]:
        scatter = math.hypot(uniform[f"{output}_error"], dual[f"{output}_error"])
        assert sign * (dual[output] - uniform[output]) > 5 * scatter
    assert dual["regime"] == "circulating"


def test_one_level_turn_dries_out_and_its_history_shows_how(run, tmp_path):
    path = tmp_path / "history.csv"
    done = run("solve", *PAPER, *sets("inclination=0 deg"), "--history", path)
    assert done.returncode == 1
    assert "dry_out" in done.stdout
    assert float(read(path)[-1]["peak_temperature"]) > PropsSI("Tcrit", "Ethanol") - 273.15 - 10


@pytest.mark.parametrize("angle", [0, -90])
def test_twenty_turns_work_without_the_help_of_gravity(solve, angle):
    pipe = sets(*COPPER, "turns=20", "power=160 W", f"inclination={angle} deg", "runs=2")
    found = solve(*PAPER, *pipe, *sets("duration=24 s"))
    bare_wall = 0.12 / (40 * 400 * math.pi / 4 * (9e-6 - 2.25e-6))
    assert found["regime"] == "oscillating"
    assert found["resistance"] + 3 * found["resistance_error"] < 0.4 * bare_wall


def test_cool_water_moves(solve):
    pipe = sets("model=transient", "turns=3", "power=70 W", "sink_temperature=22 degC", "runs=2")
    assert solve("cases/copper-water.ini", *pipe, *sets("duration=20 s"))["slug_speed"] > 0.05


def test_gas_raises_the_pressure_by_its_own(solve):
    still = sets("power=1e-6 W", "gravity=0")
    without, with_gas = (
        solve(*PAPER, *SHORT, *still, *sets(f"gas_pressure={p} kPa")) for p in (0, 5)
    )
    assert with_gas["pressure"] - without["pressure"] == pytest.approx(5000, rel=0.002)


def test_a_source_temperature_gives_the_power_that_gives_it(solve):
    pipe = sets(*COPPER, "turns=3", "contact_resistance=0.2 K/W")
    powered = solve(*PAPER, *pipe, *sets("power=40 W"))
    source = f"source_temperature={powered['evaporator_temperature']} degC"
    assert solve(*PAPER, *pipe, *sets(source))["power"] == pytest.approx(40, rel=0.12)


@pytest.mark.parametrize(
    "factor", ["boiling_factor=0.2", "condensation_factor=0.2", "friction_factor=5"]
)
def test_each_factor_can_make_the_pipe_worse(solve, factor):
    base, worse = (solve(*PAPER, *sets("runs=2", "power=10 W", *more)) for more in ([], [factor]))
    scatter = math.hypot(base["resistance_error"], worse["resistance_error"])
    assert worse["resistance"] - base["resistance"] > 3 * scatter


def test_heat_in_a_sealed_pipe_is_the_rise_of_its_internal_energy(run, tmp_path):
    """R134a goes from 5.7 to about 20 bar, where the liquid swells and the vapor is dense."""
    schedule, history = tmp_path / "power.csv", tmp_path / "history.csv"
    schedule.write_text("time [s],power [W]\n0,5\n8,0\n30,0\n")
    pipe = sets(*COPPER, "fluid=R134a", "sink_temperature=20 degC", "sink_htc=0.01", "runs=1")
    pipe += sets("wall_heat_capacity=2e5", "wall_conductivity=2000", "fill_ratio=0.4")
    done = run("solve", *PAPER, *pipe, "--schedule", schedule, "--history", history)
    assert done.returncode == 0, done.stderr
    end = float(read(history)[-1]["fluid_temperature"]) + 273.15
    volume = 0.19 * math.pi / 4 * (1.25e-3**2 + 1.72e-3**2)
    wall = 2e5 * (2 * 0.19 * math.pi / 4 * 9e-6 - volume)
    density = sum(x * PropsSI("D", "T", 298.15, "Q", q, "R134a") for x, q in [(0.4, 0), (0.6, 1)])
    energy = [density * volume * PropsSI("U", "T", t, "D", density, "R134a") for t in (293.15, end)]
    assert end > 325
    assert energy[1] - energy[0] + wall * (end - 293.15) == pytest.approx(40, rel=0.015)


def test_a_seed_gives_the_same_bytes_on_any_threads_with_or_without_a_history(run, tmp_path):
    def output(*more):
        return run("solve", *PAPER, *sets("duration=4 s"), "--format", "csv", *more).stdout

    same = output("--seed", 7, "--threads", 1)
    assert ",ok," in same
    assert output("--seed", 7, "--threads", 3, "--history", tmp_path / "h.csv", "--frames") == same
    assert output("--seed", 8, "--threads", 1) != same


def test_the_history_and_the_profile_add_up_to_the_result(solve, tmp_path):
    history, profile = tmp_path / "history.csv", tmp_path / "profile.csv"
    found = solve(*PAPER, *sets("runs=1"), "--history", history, "--profile", profile)
    averaged = [row for row in read(history) if row["averaged"] == "1"]
    heater = sum(float(row["evaporator_temperature"]) for row in averaged) / len(averaged)
    assert heater == pytest.approx(found["evaporator_temperature"], abs=0.05)

    def mean_wall(section):
        cells = [row for row in read(profile) if row["section"] == section]
        bores = [{"1": 1.7, "2": 2.2}[row["leg"]] for row in cells]
        walls = [float(row["wall_temperature"]) for row in cells]
        return sum(map(math.prod, zip(bores, walls, strict=True))) / sum(bores)

    difference = mean_wall("evaporator") - mean_wall("condenser")
    assert difference / 15 == pytest.approx(found["resistance"], rel=1e-6)


def test_a_short_run_from_cold_is_warned_of(solve):
    assert "drifting" in solve(*PAPER, *SHORT)["warnings"]


def test_a_coarse_step_is_warned_of(solve):
    assert "coarse_steps" not in solve(*PAPER, *SHORT)["warnings"]
    assert "coarse_steps" in solve(*PAPER, *SHORT, *sets("time_step=50 ms"))["warnings"]


def test_the_peak_of_a_duty_cycle_is_that_of_the_whole_run(run, tmp_path):
    duty, history = tmp_path / "duty.csv", tmp_path / "history.csv"
    duty.write_text("time [s],power [W]\n0,20\n1,-2\n4,0\n")
    done = run(
        "solve", *PAPER, *sets("runs=1"), "--schedule", duty, "--history", history, "--format=json"
    )
    found = json.loads(done.stdout)
    peak = max(float(row["peak_temperature"]) for row in read(history))
    assert found["rows"][0]["peak_temperature"] == pytest.approx(peak, rel=1e-6)
    assert any("below zero" in note for note in found["notes"])


def test_a_log_is_replayed_beside_its_temperatures(run, tmp_path):
    log, history = tmp_path / "log.csv", tmp_path / "history.csv"
    log.write_text("Time [s];P;TC1\n100;10;25,0\n102;20;40,5\n103;0;55,0\n104;0;50,0\n")
    names = ["--column", "power [W]=P", "--column", "measured_evaporator_temperature [degC]=TC1"]
    done = run("solve", *PAPER, *sets("runs=1"), "--schedule", log, *names, "--history", history)
    assert done.returncode == 0, done.stderr
    rows = read(history)
    assert float(rows[-1]["time"]) == pytest.approx(4)
    assert sum(float(row["power"]) for row in rows) * 4 / len(rows) == pytest.approx(40)
    assert float(rows[0]["evaporator_temperature"]) == pytest.approx(25, abs=0.5)
    logged = [row["measured_evaporator_temperature"] for row in rows]
    assert [float(text) for text in logged if text] == pytest.approx([25, 40.5, 55, 50])
    assert "root mean square" in " ".join((done.stdout + done.stderr).split())


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (sets("turns=5000"), "fewer turns"),
        (sets("duration=1e6 s"), "shorter duration"),
        (sets("time_step=1e-7 s"), "longer time_step"),
        (sets("wall=none", "wall_conductivity=15"), "wall_heat_capacity is missing"),
        (["--schedule", "validation/asets2_large_heater.csv"], "time"),
        ([*sets("model=resolved"), "--schedule", "examples/rig/log.csv"], "model = transient"),
    ],
)
def test_what_cannot_run_is_refused_at_once(run, arguments, advice):
    done = run("solve", *PAPER, *arguments)
    assert done.returncode == 2
    assert advice in " ".join(done.stderr.split())
