"""The transient model's options and parts, and every option of the program, from Python."""

import numpy as np
import pandas as pd
import pytest

import pulseloop

PIPE = pulseloop.Case(pulseloop.example("kwon-kim"), model="transient", runs=1, duration=2)
FLAGS = ("--set", "model=transient", "--set", "runs=1", "--set", "duration=2")


def test_a_seed_gives_the_programs_numbers(rows):
    (row,) = rows("solve", "cases/kwon-kim.ini", *FLAGS, "--seed", 5)
    point = pulseloop.solve(PIPE, seed=5)
    assert point["resistance"] == pytest.approx(float(row["resistance [K/W]"]), rel=1e-8)
    assert point["resistance"] != pulseloop.solve(PIPE, seed=6)["resistance"]


def test_history_and_frames_come_as_parts():
    assert not {"history", "frames"} & pulseloop.solve(PIPE).parts.keys()
    parts = pulseloop.solve(PIPE, history=True, frames=True).parts
    assert parts["history"]["time"][-1] == pytest.approx(2, rel=0.05)
    walls = parts["frames"]["wall_temperature"].reshape(-1, parts["cells"].shape[0])
    assert len(walls) == len(np.unique(parts["frames"]["time"]))
    assert set(parts["slugs"]["time"]) <= set(parts["frames"]["time"])


def test_a_schedule_in_memory_is_that_of_a_file(tmp_path):
    hot = "measured_evaporator_temperature"
    (tmp_path / "cycle.csv").write_text(f"time [s],power,{hot} [degC]\n0,10,25\n1,20,30\n2,20,40\n")
    frame = pd.DataFrame(
        {"power": [10, 20, 20], hot: [298.15, 303.15, 313.15]}, pd.to_timedelta([0, 1, 2], "s")
    )
    from_file, from_frame = (
        pulseloop.solve(PIPE, schedule=schedule).parts["history"].to_frame()
        for schedule in (tmp_path / "cycle.csv", frame)
    )
    pd.testing.assert_frame_equal(from_file, from_frame)
    assert from_frame["power"].iloc[-1] == pytest.approx(20)
    assert from_frame[hot].max() == pytest.approx(313.15, abs=0.5)


def test_onset_and_budget_reach_the_search():
    solves = []
    point = pulseloop.solve(
        PIPE, onset=True, budget=8, progress=lambda *state: solves.append(state)
    )
    assert {"startup_power", "startup_power_error", "circulation_power"} <= point.keys()
    assert solves
    with pytest.raises(pulseloop.InputError, match="budget"):
        pulseloop.solve(PIPE, onset=True, budget=0)


def test_each_job_of_the_options_has_a_function():
    jobs = {job for jobs in pulseloop.reference("options")["jobs"] for job in jobs.split()}
    assert jobs - set(pulseloop.__all__) == {"fluids"}  # which is fluid_properties


def test_a_name_that_is_a_key_and_an_option_of_another_job_is_the_key():
    options, keys = (set(pulseloop.reference(topic)["name"]) for topic in ("options", "keys"))
    assert options & keys == {"ambient_temperature"}
    brief = {"model": "transient", "runs": 1, "duration": 0.1, "ambient_htc": 10}
    rooms = pulseloop.sweep(PIPE, ambient_temperature=[250, 350], columns="ambient_loss", **brief)
    cold, warm = rooms["ambient_loss"]
    assert cold > 0 > warm
    assert pulseloop.solve(PIPE, ambient_temperature=250, **brief)["ambient_loss"] == cold
