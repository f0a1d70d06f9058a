"""DataFrames and their indexes, logs in memory, and the progress of a job."""

import numpy as np
import pandas as pd
import pytest

import pulseloop

PIPE = pulseloop.example("kwon-kim")
HOT = "measured_evaporator_temperature"


@pytest.fixture(scope="module")
def repeats():
    """Two readings at each power, whose mean is the model's at a known factor."""
    powers = np.array([8.0, 12, 16])
    truth = pulseloop.sweep(PIPE, power=powers, boiling_factor=1.3)["resistance_outer"]
    return pd.DataFrame(
        {
            "power [W]": np.repeat(powers, 2),
            "measured_resistance_outer": np.repeat(truth, 2) + [0.1, -0.1] * 3,
        }
    )


@pytest.mark.parametrize("one_column", [False, True])
def test_an_index_named_like_a_key_is_a_column(repeats, one_column):
    means = repeats.groupby("power [W]").mean()
    data = means["measured_resistance_outer"] if one_column else means
    fit = pulseloop.calibrate(data, PIPE, fit="boiling_factor", threads=1)
    assert fit.parts["parameters"]["value"][0] == pytest.approx(1.3, rel=1e-3)
    assert fit.to_frame().index.equals(means.index)


def test_every_level_of_an_index_is_read_and_kept():
    index = pd.MultiIndex.from_product([["ethanol", "water"], [10, 20]], names=["fluid", "power"])
    frame = pulseloop.sweep(PIPE, pd.DataFrame({"fill_ratio": 0.6}, index)).to_frame()
    point = pulseloop.solve(PIPE, fluid="water", power=10, fill_ratio=0.6)
    assert frame.loc[("water", 10), "resistance"] == pytest.approx(point["resistance"], rel=1e-5)
    assert list(frame.reset_index()["power"]) == [10, 20, 10, 20]


def test_results_keep_the_index_of_the_rows_that_they_came_from(repeats):
    data = repeats.set_axis(list("fedcba"))
    kept = pulseloop.validate(data, PIPE, where="power>10 W").to_frame()
    assert kept["measured_resistance_outer"].equals(data["measured_resistance_outer"][2:])
    each = pulseloop.correlate(PIPE, data[["power [W]"]][1:3]).to_frame()
    assert (each.loc["e", "power"] == 8).all()
    assert (each.loc["d", "power"] == 12).all()
    assert pulseloop.sweep(PIPE, power=[5, 10]).index is None


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2025-01-02 23:59", periods=200, freq="2s"),
        pd.date_range("2025-10-26 00:58", periods=200, freq="2s", tz="UTC").tz_convert("CET"),
        pd.timedelta_range(0, periods=200, freq="2s"),
        pd.RangeIndex(0, 400, 2, name="time [s]"),
    ],
    ids=["dates", "zoned", "durations", "numbers"],
)
def test_a_log_may_have_its_times_in_the_index(index):
    power = np.repeat([10.0, 20], 100)
    log = pd.DataFrame({"P": power, "T, left": 30 + power, "T, right": 32 + power}, index)
    steps = pulseloop.reduce(log, column={"power": "P", f"{HOT} [degC]": ["T, left", "T, right"]})
    assert list(steps["window_end"]) == [194, 394]
    assert steps[HOT] == pytest.approx([314.15, 324.15])
    assert list(pulseloop.validate(steps, PIPE)["power"]) == [10, 20]


def test_unit_changes_the_files_and_not_the_arrays(tmp_path):
    point = pulseloop.solve(PIPE, unit={"temperature": "degF"})
    point.write(tmp_path / "point.csv")
    written = pd.read_csv(tmp_path / "point.csv")["evaporator_temperature [degF]"][0]
    assert written == pytest.approx(1.8 * point["evaporator_temperature"] - 459.67)


def test_progress_is_told_and_its_exception_stops_the_job():
    calls = []
    grid = {"vary": "power=5..20 W n=20000", "model": "kwon-kim"}
    pulseloop.sweep(PIPE, progress=lambda done, total: calls.append((done, total)), **grid)
    assert calls == sorted(calls)
    assert 0 <= calls[-1][0] <= calls[-1][1] == 20000

    def give_up(done, total):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        pulseloop.solve(PIPE, model="transient", duration="1000 s", progress=give_up)
