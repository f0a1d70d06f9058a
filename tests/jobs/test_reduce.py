"""`reduce`, on made-up logs whose plateaus are known."""

import csv
import io
import json
import math
import subprocess
import sys

import numpy as np
import pytest
from made_up_log import COLUMNS, LAYOUTS, OFFSETS, cold_plateau, hot_plateau, make_log, plain

import pulseloop

STEPS = [(0, 60), (20, 500), (40, 500), (60, 50), (80, 500)]
LONG = [(20, 500), (40, 500), (60, 500)]
HOT = "measured_evaporator_temperature"
RIG = ("examples/rig/log.csv", "--case", "examples/rig/rig.ini")


def reduce(log, **options):
    return pulseloop.reduce(log.columns(), column={HOT: ["T1", "T2", "T3"]}, **options)


def hits(result, powers):
    """Whether each step's evaporator lies within its uncertainty of the plateau."""
    error = result[HOT] - 273.15 - hot_plateau(np.array(powers))
    return abs(error) <= result["uncertainty_evaporator_temperature"]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_loggers_layout_gives_the_plateaus(layout, rows, tmp_path):
    log = make_log(STEPS, seed=1)
    (tmp_path / "log.csv").write_bytes(layout(log))
    steps = rows("reduce", tmp_path / "log.csv", *COLUMNS)
    assert [step["status"] for step in steps] == ["ok", "ok", "unsettled", "ok"]
    for step, power, end in zip(steps, (20, 40, 60, 80), (560, 1060, 1110, 1610), strict=True):
        start, stop = (int(float(step[f"window_{name} [s]"])) for name in ("start", "end"))
        assert end - 15 <= stop < end
        assert int(step["dead_readings"]) == np.isnan(log.hot[start : stop + 1]).sum()
        if step["status"] != "ok":
            continue
        for name, unit, truth in [
            ("power", "W", power),
            ("evaporator_temperature", "degC", hot_plateau(power)),
            ("condenser_temperature", "degC", cold_plateau(power)),
            ("resistance_outer", "K/W", 3 * power**-0.4),
        ]:
            mean = float(step[f"{'' if name == 'power' else 'measured_'}{name} [{unit}]"])
            uncertainty = float(step[f"uncertainty_{name} [{unit.replace('degC', 'K')}]"])
            assert abs(mean - truth) <= uncertainty < 0.02 * truth, name


@pytest.mark.parametrize(
    "nature",
    [{"swing": 0}, {}, {"swing": 2, "period": 70}, {"lag": 80}, {"hum": 0.03, "dropouts": 0.2}],
    ids=["noise", "oscillation", "slow oscillation", "slow approach", "rough"],
)
def test_the_uncertainty_covers_the_truth_95_times_in_100(nature):
    results = [reduce(make_log(LONG, seed, **nature)) for seed in range(40)]
    settled = np.concatenate([result["status"] == "ok" for result in results])
    covered = np.concatenate([hits(result, [20, 40, 60]) for result in results])
    assert settled.mean() > 0.6 if "lag" in nature else settled.mean() > 0.97
    assert covered[settled].mean() >= 0.95


def test_a_step_that_is_cut_short_or_drifts_is_never_ok():
    for seed in range(20):
        assert reduce(make_log(STEPS, seed, swing=1.5))["status"][2] == "unsettled"
        log = make_log(LONG, seed, swing=1)
        log.hot[500:1000] += np.linspace(0, 3, 500)[:, None]
        assert list(reduce(log)["status"]) == ["ok", "unsettled", "ok"]
    assert list(reduce(log, drift="30 %")["status"]) == ["ok"] * 3


@pytest.mark.parametrize(
    "rise",
    [np.linspace(0, 40, 500), np.linspace(0, 30, 60), 40 - 40 * np.exp(-np.arange(500) / 40)],
    ids=["runaway", "late", "high plateau"],
)
def test_dry_out_is_marked(rise):
    log = make_log(LONG, seed=2)
    log.hot[-rise.size :] += rise[:, None]
    assert list(reduce(log)["status"]) == ["ok", "ok", "dry_out"]


def test_a_resistance_that_rises_on_the_way_down_is_no_dry_out():
    result = reduce(make_log([(100, 500), (10, 500), (0, 200), (10, 500)], seed=3))
    assert list(result["status"]) == ["ok"] * 3
    assert result["power"] == pytest.approx([100, 10, 10], rel=1e-3)


@pytest.mark.parametrize("fault", ["ramp", "sag", "mains", "zeros"])
def test_an_untidy_power_gives_the_same_steps(fault):
    log = make_log(LONG, seed=4, hum=0.001)
    if fault == "ramp":
        log.power[29:] = np.convolve(log.power, np.ones(30) / 30, "valid")
    elif fault == "sag":
        log.power *= 1 + 0.03 * np.exp(-(log.time % 500) / 40)
    elif fault == "mains":
        log.power *= 1 + 0.02 * np.sin(log.time / 9)
    else:
        log.power[::37] = log.power[900:915] = 0
    assert reduce(log)["power"] == pytest.approx([20, 40, 60], rel=3e-3)


def test_a_power_that_is_held_too_briefly_is_counted():
    result = reduce(make_log([(20, 500), (30, 3), (40, 500)], seed=5))
    assert result["power"] == pytest.approx([20, 40], rel=1e-3)
    assert any(note.startswith("3 rows belong to no step") for note in result.notes)


def test_steps_of_two_percent_are_told_apart():
    result = reduce(make_log([(100, 500), (102, 500), (104, 500)], seed=5))
    assert result["power"] == pytest.approx([100, 102, 104], rel=1e-3)


@pytest.mark.parametrize("reading", [0, 1372, -270, 400, 9999, -9.9e37])
def test_dead_readings_that_look_like_numbers_are_left_out(reading):
    log = make_log(LONG, seed=6, dropouts=0)
    log.hot[950:960, 0] = log.hot[1450, 2] = reading
    result = reduce(log)
    assert list(result["dead_readings"]) == [0, 10, 1]
    assert hits(result, [20, 40, 60]).all()
    assert result["uncertainty_evaporator_temperature"].max() < 0.3


def test_a_dropout_does_not_shift_the_mean_of_unlike_thermocouples():
    log = make_log(LONG, seed=7, noise=0, swing=0, dropouts=0, lag=10)
    log.hot[::2, 0] = np.nan
    assert reduce(log)[HOT] - 273.15 == pytest.approx(hot_plateau(np.array([20, 40, 60])), abs=1e-6)


@pytest.mark.parametrize("reading", [np.nan, 55.5])
def test_a_dead_or_stuck_thermocouple_is_named_and_widens_the_uncertainty(reading):
    log = make_log(LONG, seed=8)
    log.hot[1000:, 0] = reading
    result = reduce(log)
    assert "'T1 [degC]' is dead" in result["message"][2]
    assert result[HOT][2] - 273.15 == pytest.approx(hot_plateau(60) - OFFSETS[0] / 2, abs=0.1)
    assert hits(result, [20, 40, 60]).all()


def test_volts_and_amps_or_a_list_of_times_stand_in_for_the_power(run, rows, tmp_path):
    log = make_log(LONG, seed=9, hum=0)
    columns = log.columns()
    power = columns.pop("power")
    hot = {HOT: ["T1", "T2", "T3"]}
    electrical = {**columns, "U": np.sqrt(8 * power), "current [mA]": 1e3 * np.sqrt(power / 8)}
    by_meter = pulseloop.reduce(electrical, column={**hot, "voltage": "U"})
    by_list = pulseloop.reduce(columns, column=hot, steps={0: 20, 500: 40, "1000 s": "0.06 kW"})
    for result in (by_meter, by_list):
        assert result["power"] == pytest.approx([20, 40, 60])
        assert result[HOT] == pytest.approx(reduce(log)[HOT])

    (tmp_path / "log.csv").write_bytes(plain(log))  # it starts at 23:40
    arguments = ("reduce", tmp_path / "log.csv", *COLUMNS[2:])
    steps = rows(*arguments, "--steps", "23:40=20 W, 23:48:20=0 W, 23:56:40=60 W, 00:04=0 W")
    assert [(step["power [W]"], step["window_end [s]"]) for step in steps] == [
        ("20", "489"),
        ("60", "1430"),
    ]
    for listed, complaint in [
        ("0=20 W, 30 min=40 W", "has no readings"),
        ("5 min=20 W, 8=40 W", "not after"),
        ("0, 500", "has no power"),
    ]:
        assert complaint in run(*arguments, "--steps", listed).stderr
    assert "--steps" in run(*arguments).stderr


def test_the_heat_loss_comes_off_the_power_and_accuracies_add_in_quadrature():
    log = make_log(LONG, seed=10, noise=0, swing=0, hum=0, lag=10)
    result = reduce(
        log,
        heat_loss="50 mW/K",
        ambient_temperature=295.15,
        accuracy={"temperature": 0.3, "power": "1 %", "heat_loss": "20 %"},
    )
    heater = np.array([20, 40, 60])
    loss = 0.05 * (hot_plateau(heater) - 22)
    assert result["power"] == pytest.approx(heater - loss)
    assert result["uncertainty_evaporator_temperature"] == pytest.approx(0.3, rel=1e-3)
    expected = np.sqrt((0.01 * heater) ** 2 + (0.2 * loss) ** 2 + (0.05 * 0.3) ** 2)
    assert result["uncertainty_power"] == pytest.approx(expected, rel=1e-3)
    with pytest.raises(pulseloop.InputError, match="room's temperature is missing"):
        reduce(log, heat_loss=0.05)


def test_a_change_of_tilt_starts_a_step_and_keys_are_carried_over():
    log = make_log([(40, 1000)], seed=11)
    columns = {**log.columns(), "inclination": np.repeat([90, 30], 500), "fluid": "water"}
    result = pulseloop.reduce(columns, column={HOT: "T2"})
    assert list(result["inclination"]) == [90, 30]
    assert list(result["fluid"]) == ["water", "water"]


def test_a_table_of_steady_points_is_sent_to_validate(run):
    table = f"time,power,{HOT} [degC]\n0,20,40\n600,40,50\n1200,60,58\n"
    done = run("reduce", "-", input=table)
    assert done.returncode == 2
    assert "give the file to validate" in done.stderr


def test_three_commands_find_the_factor_that_the_example_was_made_with(run, rows, tmp_path):
    steps, fitted = tmp_path / "steps.csv", tmp_path / "fitted.ini"
    pictures = ("--plot", tmp_path / "traces.svg", "--report", tmp_path / "steps.html")
    assert run("reduce", *RIG, "-o", steps, *pictures).returncode == 0
    statuses = [step["status"] for step in csv.DictReader(io.StringIO(steps.read_text()))]
    assert statuses == ["ok", "ok", "ok", "unsettled", "ok", "ok", "dry_out"]
    for word in ("settled", "unsettled", "dried out", "evaporator temperature"):
        assert f">{word}<" in (tmp_path / "traces.svg").read_text()
    assert "a solution" not in (tmp_path / "steps.html").read_text()

    assert len(rows("validate", steps, *RIG[1:])) == 5
    done = run("calibrate", steps, *RIG[1:], "--fit", "boiling_factor", "-o", fitted)
    assert "2 of 7 steps are left out" in done.stdout
    keys = dict(line.split(" = ", 1) for line in fitted.read_text().splitlines() if " = " in line)
    assert float(keys["boiling_factor"]) == pytest.approx(0.6, rel=0.02)
    assert rows("reduce", RIG[0], "--case", fitted) == rows("reduce", *RIG)


def test_a_log_that_outgrows_the_store_keeps_its_means_and_its_memory(program):
    # 200 channels fill the store at 20,000 rows. Kept whole, these would take 120 MB.
    channels, count = 200, 50_000
    names = ",".join(f"T{i}" for i in range(channels))
    cells = {power: ",".join([str(power + 30)] * channels) for power in (10, 20, 30, 40)}
    lines = (f"{row},{(p := 10 + 10 * (row // 12_500))},{cells[p]}\n" for row in range(count))
    measure = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)"
    )
    arguments = ["reduce", "-", "--column", f"{HOT} [degC]={names}", "--format", "json"]
    done = subprocess.run(
        [sys.executable, "-c", measure, program, *arguments],
        input=f"time,power,{names}\n" + "".join(lines),
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    steps = json.loads(done.stdout)["rows"]
    assert [(step["power"], step[HOT]) for step in steps] == [(p, p + 30) for p in cells]
    assert all(math.isclose(step["readings"], 9188, rel_tol=0.01) for step in steps)
    if b"__asan_init" not in program.read_bytes():
        assert int(done.stderr.split()[-1]) < 100_000  # kilobytes
