"""`reduce` on made-up logs with faults, and with real behaviour that looks like one."""

import importlib.util

import numpy as np
import pytest

import pulseloop

HOT, COLD = "measured_evaporator_temperature", "measured_condenser_temperature"
RESISTANCE, DOUBT = "measured_resistance_outer", "uncertainty_resistance_outer"
ROWS = 600  # a step, at 2 s a row


def make_log(powers=(20, 40, 60), seed=0):
    """A pipe of 1 K/W over 25 degC, with two sensors at each end."""
    random = np.random.default_rng(seed)
    power = np.repeat(powers, ROWS).astype(float)
    before = np.repeat([0, *powers[:-1]], ROWS)
    hot = 25 + power + (before - power) * np.exp(-(np.arange(power.size) % ROWS) / 40)
    walls = {"A": hot + 0.5, "B": hot - 0.5, "C": 25.2, "D": 24.8}
    noisy = {name: wall + random.normal(0, 0.05, power.size) for name, wall in walls.items()}
    return {"time": 2.0 * np.arange(power.size), "power": power, **noisy}


def reduce(log, hot="A,B", cold="C,D", **options):
    return pulseloop.reduce(log, column={f"{HOT} [degC]": hot, f"{COLD} [degC]": cold}, **options)


def assert_ok(result, truth=1, within=0.03):
    assert set(result["status"]) == {"ok"}
    assert result[RESISTANCE] == pytest.approx(truth, rel=within)
    assert all(abs(result[RESISTANCE] - truth) <= 1.5 * result[DOUBT])


def said(result):
    return " ".join([*result.notes, *result["message"]])


@pytest.mark.parametrize("start", [0, 300, 750, 1700])
@pytest.mark.parametrize("sensor", "BD")
@pytest.mark.parametrize(
    ("level", "noise"), [(-127, 0), (-55, 0), (0, 0), (85, 0), (850, 0), (-90, 3)], ids=str
)
def test_a_dead_sensor_is_told_by_its_fellow_and_by_physics(level, noise, sensor, start):
    log = make_log()
    log[sensor][start:] = np.random.default_rng(1).normal(level, noise, 3 * ROWS - start)
    result = reduce(log)
    assert_ok(result)
    assert f"'{sensor}'" in said(result)


@pytest.mark.parametrize("start", [0, 750, 1700])
@pytest.mark.parametrize(
    ("sensor", "level", "noise"), [("B", 200, 0.5), ("D", 0, 0.05), ("B", 80, 90), ("D", 80, 90)]
)
def test_a_dead_sensor_may_have_noise(sensor, level, noise, start):
    log = make_log()
    log[sensor][start:] = np.random.default_rng(1).normal(level, noise, 3 * ROWS - start)
    result = reduce(log)
    ok = np.array(result["status"]) == "ok"
    assert ok[:2].all()
    assert result[RESISTANCE][ok] == pytest.approx(1, rel=0.03)
    assert f"'{sensor}'" in said(result)


def test_a_long_heading_is_not_cut_within_a_character():
    log = make_log()
    name = "x" + "温" * 30
    log[name] = np.full(3 * ROWS, -127.0)
    message = reduce(log, hot=f"A,B,{name}")["message"][0]
    assert f"'x{'温' * 19}..' is dead" in message


@pytest.mark.parametrize("rows", [1, 30])
def test_a_sensor_that_comes_off_the_evaporator_is_left_out(rows):
    log = make_log()
    log["B"][700:] -= (log["B"][700:] - log["C"][700:]) * np.minimum(np.arange(1, 1101) / rows, 1)
    result = reduce(log)
    assert_ok(result)
    assert f"moves {HOT} by +30 K" in result["message"][2]


@pytest.mark.parametrize("sensor", "BD")
@pytest.mark.parametrize("start", [30, 1500])
def test_a_sensor_that_holds_its_last_reading_is_left_out(sensor, start):
    log = make_log()
    log[sensor][start:] = log[sensor][start]
    result = reduce(log)
    assert_ok(result)
    assert f"'{sensor}' is dead" in result["message"][2]


def test_sensors_that_disagree_without_one_being_wrong_widen_the_uncertainty():
    log = make_log((40,))
    log["B"] = 25 + 3 * (log["B"] - 25)
    result = reduce(log)
    assert "differ by" in result["message"][0]
    assert result[RESISTANCE][0] - result[DOUBT][0] < 1.02


@pytest.mark.parametrize(("sensor", "shift"), [("B", -12), ("B", 15), ("D", 12), ("D", -6)])
def test_a_sensor_that_alone_steps_to_another_level_is_left_out(sensor, shift):
    log = make_log()
    log[sensor][900:] += shift
    result = reduce(log)
    assert_ok(result)
    assert f"'{sensor}' is dead" in result["message"][2]


def test_a_flow_that_turns_round_moves_both_sensors_and_is_believed():
    log = make_log((40, 40))
    log["C"][400:] += 8
    log["D"][400:] -= 6
    result = reduce(log)
    assert_ok(result, 39 / 40, 0.002)
    assert result["dead_readings"][0] == 0


def test_a_stuck_sensor_stays_dead_when_its_wall_comes_near_it():
    log = make_log()
    log["B"][900:] = 93
    assert_ok(reduce(log))


def test_a_power_meter_that_holds_its_last_reading_is_left_out():
    log = make_log()
    log["power"] += np.random.default_rng(3).normal(0, 0.02, 3 * ROWS)
    log["power"][1100:] = log["power"][1100]
    result = reduce(log)
    assert_ok(result)
    assert "The end of the log, from 2200 s" in said(result)


@pytest.mark.parametrize("listed", [False, True])
@pytest.mark.parametrize("late", [300, 450])
def test_a_power_on_another_clock_is_not_ok(late, listed):
    log = make_log((20, 40))
    log["power"][: ROWS + late] = 20
    log = {name: np.append(log[name], np.tile(log[name][-100:], 3)) for name in log}
    log["time"] = 2.0 * np.arange(log["time"].size)
    options = {"steps": f"0=20 W, {2 * (ROWS + late)} s=40 W"} if listed else {}
    result = reduce(log, **options)
    assert "ok" not in result["status"]
    assert f"the power changes at {2 * (ROWS + late)} s, but" in result["message"][1]


def test_a_last_step_too_short_to_warm_the_wall_casts_no_doubt_on_the_one_before():
    log = make_log((40, 40))
    log["power"][-40:] = 60
    assert reduce(log)["status"][0] == "ok"


def test_a_pipe_that_ends_no_warmer_at_a_higher_power_is_ok():
    log = make_log((40, 40))
    log["power"][ROWS:] = 60
    for sensor in "AB":
        log[sensor][ROWS:] += 3 * np.exp(-np.arange(ROWS) / 40)
    assert_ok(reduce(log), np.array([1, 40 / 60]))


@pytest.mark.parametrize(("sensor", "level"), [("C", -200), ("A", 450)])
def test_walls_that_no_fluid_spans_are_not_ok(sensor, level):
    log = make_log()
    log[sensor] = np.random.default_rng(1).normal(level, 0.3, 3 * ROWS)
    assert set(reduce(log, hot="A", cold="C")["status"]) == {"invalid"}


@pytest.mark.parametrize("level", [-127, -60, 25, 500])
def test_a_step_whose_only_sensor_is_dead_is_not_ok(level):
    log = make_log()
    log["A"][1300:] = level
    assert list(reduce(log, hot="A")["status"]) == ["ok", "ok", "invalid"]


@pytest.mark.parametrize(
    ("sensor", "start", "level"), [("C", 0, -50), ("C", 700, 3), ("A", 610, 50), ("A", 1650, -127)]
)
def test_a_lone_sensor_that_sticks_is_not_believed(sensor, start, level):
    log = make_log()
    log[sensor][start:] = level
    result = reduce(log, hot="A", cold="C")
    ok = np.array(result["status"]) == "ok"
    assert ok.sum() >= start // ROWS
    assert result[RESISTANCE][ok] == pytest.approx(1, rel=0.03)
    assert np.isfinite(result[DOUBT][ok]).all()


def test_a_colder_coolant_that_the_evaporator_follows_is_believed():
    log = make_log((40, 40))
    log["C"][300:] -= 20
    log["A"][300:] -= 20 * (1 - np.exp(-np.arange(2 * ROWS - 300) / 40))
    assert_ok(reduce(log, hot="A", cold="C"), 1.0075)


@pytest.mark.parametrize(("shift", "status"), [(-15, "ok"), (-40, "invalid")])
def test_a_condenser_below_the_cases_coolant_is_named(shift, status):
    log = make_log((40,))
    log |= {sensor: log[sensor] + shift for sensor in "ABCD"}
    result = reduce(log, sink_temperature="25 degC")
    assert result["status"][0] == status
    assert f"{-shift} K colder than sink_temperature" in result["message"][0]


def test_an_impossible_result_is_not_ok():
    log = make_log((40,))
    assert reduce(log | {"sink_temperature [degC]": 40})["status"][0] == "invalid"
    assert reduce(log, hot="C,D", cold="A,B")["status"][0] == "invalid"
    assert reduce(log, heat_loss=2, ambient_temperature=295)["status"][0] == "invalid"


@pytest.mark.parametrize(
    ("sensors", "cold", "height", "rows", "period"),
    [
        ("C", "C", 15, 5, 50),
        ("C", "C", 15, 1, 10),
        ("C", "C", 35, 8, 11),
        ("C", "C,D", 15, 5, 50),
        ("CD", "C,D", 20, 10, 130),
        ("AB", "C,D", 25, 2, 20),
        ("AB", "C,D", -20, 5, 50),
    ],
)
@pytest.mark.parametrize("phase", [0, 17])
def test_bursts_count_in_the_mean(sensors, cold, height, rows, period, phase):
    log = make_log((40, 40))
    for sensor in sensors:
        log[sensor] += height * ((np.arange(2 * ROWS) + phase) % period < rows)
    share = 1 if sensors == "AB" else -len(sensors) / len(cold.split(","))
    truth = (40 - 0.2 * (cold == "C") + share * height * rows / period) / 40
    result = reduce(log, cold=cold)
    assert_ok(result, truth)
    assert result["dead_readings"][0] == 0


@pytest.mark.parametrize(("hot", "depth", "echo"), [("A", 30, 0), ("A,B", 15, 15)])
def test_dips_of_the_evaporator_count_in_the_mean(hot, depth, echo):
    log = make_log((40, 40))
    dips = np.arange(2 * ROWS) % 12 == 5
    log["A"] -= depth * dips
    log["C"] += echo * dips
    result = reduce(log, hot=hot, cold="C")
    walls = np.mean([log[sensor] for sensor in hot.split(",")], axis=0) - log["C"]
    assert_ok(result, walls[ROWS:].mean() / 40)
    assert result["dead_readings"][0] == 0


def test_the_mean_is_over_time_where_the_logger_speeds_up_in_bursts():
    log = make_log((40,) * 4)
    bursting = np.arange(4 * ROWS) % 50 < 5
    log["C"] += 15 * bursting
    kept = bursting | (np.arange(4 * ROWS) % 5 == 0)
    assert_ok(reduce({name: log[name][kept] for name in log}, cold="C"), (39.8 - 1.5) / 40, 0.01)


@pytest.mark.parametrize("start", [0.3, 0.55, 0.7, 0.8])
@pytest.mark.parametrize("shape", ["ramp", "overshoot"])
def test_a_level_end_is_settled_whatever_came_before(shape, start):
    log = make_log((40, 40))
    along = np.arange(2 * ROWS) / (2 * ROWS * start)
    rise = np.interp(along, [0, 0.2, 0.9, 1], [0, 25, 36 if shape == "ramp" else 70, 40])
    for sensor in "AB":
        log[sensor] = log["C" if sensor == "A" else "D"][::-1] + rise
    assert_ok(reduce(log), within=0.002)


@pytest.mark.parametrize("before", [20, 80])
def test_a_late_start_may_still_be_fading_within_the_allowed_drift(before):
    log = make_log((40, 40, 40))
    late = np.maximum(log["time"] - 2520, 0)
    for sensor in "AB":
        log[sensor] += (before / 40 - 1) * (log[sensor] - 25).round() * np.exp(-late / 100)
    assert_ok(reduce(log), within=0.005)


def test_rows_without_any_reading_are_a_pause():
    log = make_log((40,))
    blank = np.full(ROWS, np.nan)
    log = {name: np.concatenate([log[name], blank, log[name][:50]]) for name in log}
    result = reduce(log | {"time": 2.0 * np.arange(2 * ROWS + 50)})
    assert list(result["status"]) == ["ok", "unsettled"]
    assert "pauses from 1198 s to 2400 s" in said(result)


@pytest.mark.parametrize("pause", [100, 86400])
@pytest.mark.parametrize("steps", [None, "0=40 W"])
def test_a_pause_ends_a_step(pause, steps):
    log = make_log((40,))
    log = {name: np.concatenate([log[name], log[name][:50]]) for name in log}
    log["time"][ROWS:] += 2 * ROWS + pause
    result = reduce(log, **({"steps": steps} if steps else {}))
    assert list(result["status"]) == ["ok", "unsettled"]
    assert result[RESISTANCE][0] == pytest.approx(1, rel=1e-3)
    assert f"pauses from 1198 s to {1200 + pause} s" in said(result)


@pytest.mark.parametrize(
    "time",
    [
        np.cumsum(np.repeat([1.0, 60.0], ROWS // 2)),
        60.0 * (np.arange(ROWS) // 20),
        np.arange(ROWS) / 10 + 300 * (np.arange(ROWS) // 20),
    ],
    ids=["a slower rate", "whole minutes", "bursts of rows"],
)
def test_a_gap_that_recurs_is_no_pause(time):
    assert_ok(result := reduce(make_log((40,)) | {"time": time}))
    assert len(result["status"]) == 1


@pytest.mark.parametrize("rows", [20, 300, 1080])
@pytest.mark.parametrize("hum", [0, 0.002])
def test_the_end_of_a_run_is_never_dropped_without_a_word(rows, hum):
    log = make_log((40, 40, 40))
    log["power"][-rows:] *= np.linspace(1, 1.06, rows)
    log["power"] *= np.random.default_rng(2).normal(1, hum, 3 * ROWS)
    result = reduce(log)
    assert result["window_end"][-1] > 3500 or "The end of the log" in said(result)
    assert result["window_end"][-1] > 3000


def test_the_transient_models_own_logs_reduce_to_its_means(root):
    found = importlib.util.spec_from_file_location("own_logs", root / "tests/survey/own_logs.py")
    survey = importlib.util.module_from_spec(found)
    found.loader.exec_module(survey)
    trials = [
        trial for seed, history, _ in survey.runs(3, 100) for trial in survey.judge(history, seed)
    ]
    settled = [abs(error) / stated for status, error, stated in trials if status == "ok"]
    assert len(trials) == 6
    assert max(settled, default=np.inf) < 3  # of a 95 % interval, so that chance cannot fail it
