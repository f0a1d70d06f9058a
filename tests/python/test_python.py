"""The Python package, against the program and against CoolProp."""

import gc
import os
import pickle
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import pulseloop

CASE = "cases/kwon-kim.ini"


@pytest.fixture(scope="module")
def pipe():
    return pulseloop.example("kwon-kim")


def column(rows, heading):
    return pytest.approx([float(row[heading]) for row in rows], rel=1e-5)


def test_solve_takes_and_gives_si(pipe, rows):
    point = pulseloop.solve(pipe, diameter_1=0.0016, sink_temperature=303.15, power="12 W")
    settings = ["diameter_1=1.6 mm", "sink_temperature=30 degC", "power=12 W"]
    expected = rows("solve", CASE, *(f"--set={setting}" for setting in settings))
    assert point["status"] == "ok"
    assert [point["resistance"]] == column(expected, "resistance [K/W]")
    assert [point["fluid_temperature"] - 273.15] == column(expected, "fluid_temperature [degC]")
    assert point.units["fluid_temperature"] == "K"


def test_a_design_without_a_solution_is_a_result(pipe):
    point = pulseloop.solve(pipe, inclination=0)
    assert point["status"] == "no_circulation"
    assert np.isnan(point["resistance"])
    assert point["message"]


def test_jobs_leave_a_case_unchanged(pipe):
    before = pulseloop.solve(pipe)["resistance"]
    assert pulseloop.solve(pulseloop.Case(pipe, power=5))["resistance"] != before
    assert pulseloop.solve(pipe, power=5)["resistance"] != before
    assert pulseloop.solve(pipe)["resistance"] == before


def test_columns_and_parts_outlive_their_result(pipe):
    profile = pulseloop.solve(pipe, profile=True).parts["profile"]
    pressures = profile["pressure"][1:]
    kept = pressures.copy()
    del profile
    gc.collect()
    pulseloop.solve(pipe, profile=True, power=5)
    assert len(kept) > 10
    np.testing.assert_array_equal(pressures, kept)


def test_arrays_broadcast_like_the_grid_of_the_program(pipe, rows):
    result = pulseloop.sweep(pipe, fluid=[["ethanol"], ["water"]], inclination=[30, 60, 90])
    expected = rows("sweep", CASE, "--vary=fluid=ethanol,water", "--vary=inclination=30,60,90 deg")
    frame = pd.DataFrame(result)
    assert result.shape == (2, 3)
    assert list(frame["mass_flow"]) == column(expected, "mass_flow [kg/s]")
    for name in ("fluid", "status", "warnings"):
        assert list(frame[name]) == [row[name] for row in expected]


@pytest.mark.parametrize(
    "vary",
    [
        "diameter_1=1.5..1.7 mm n=3",
        ["diameter_1=1.5,1.6,1.7 mm"],
        {"diameter_1": "1.5..1.7 mm n=3"},
        {"diameter_1": np.array([1.5e-3, 1.6e-3, 1.7e-3])},
        {"diameter_1": ("1.5 mm", 1.6e-3, "1.7 mm")},
    ],
)
def test_each_spelling_of_a_range(pipe, vary):
    assert pulseloop.sweep(pipe, vary=vary)["diameter_1"] == pytest.approx([1.5e-3, 1.6e-3, 1.7e-3])


def test_a_data_frame_with_units_gaps_labels_and_a_bad_row(pipe):
    frame = pd.DataFrame(
        {
            "diameter_1 [mm]": pd.array([1.6, None, -1], dtype="Float64"),
            "fluid": pd.Categorical(["water", "ethanol", "ethanol"]),
            "label": ["Ø 1.6", None, "bad"],
        }
    )
    result = pulseloop.sweep(pipe, frame, power=np.array([10, 12, 14], dtype=np.int32))
    alone = pulseloop.solve(pipe, diameter_1=1.6e-3, fluid="water", power=10)
    assert result["resistance"][0] == pytest.approx(alone["resistance"], rel=1e-5)
    assert list(result["label"]) == ["Ø 1.6", "", "bad"]
    assert result["status"][2] == "invalid_input"
    assert "diameter_1" in result["message"][2]


def test_text_columns_keep_their_order_over_many_rows(pipe):
    labels = np.random.default_rng(1).integers(0, 700, 3000).astype(str)
    inclination = np.where(np.arange(3000) % 7 == 0, 0.0, 90.0)
    result = pulseloop.sweep(pipe, {"label": labels}, inclination=inclination, model="kwon-kim")
    assert list(result["label"]) == list(labels)
    assert list(result["status"]) == ["ok" if angle else "no_circulation" for angle in inclination]


@pytest.mark.parametrize(
    ("job", "settings", "message"),
    [
        (pulseloop.solve, {"diamter_1": 0.001}, "did you mean 'diameter_1'"),
        (pulseloop.sweep, {"diamter_1": [0.001, 0.002]}, "did you mean 'diameter_1'"),
        (pulseloop.solve, {"diameter_1": 1.7}, "diameter_1"),
        (pulseloop.solve, {"diameter_1": "1.7"}, "mm"),
        (pulseloop.solve, {"fluid": "water\0x"}, "NUL"),
        (pulseloop.solve, {"power": True}, "give a number"),
        (pulseloop.solve, {"power": [1, 2]}, "use sweep"),
        (pulseloop.solve, {"vary": "power=1,2 W"}, "not an option of solve"),
        (pulseloop.sweep, {"power": [1, 2], "turns": [1, 2, 3]}, "do not broadcast"),
        (pulseloop.sweep, {"points": {"power": [1]}, "power": [2]}, "twice"),
        (pulseloop.sweep, {"points": {"power": [1]}, "power": 2}, "twice"),
        (pulseloop.sweep, {"points": np.ones((2, 2))}, "DataFrame"),
        (pulseloop.sweep, {"vary": {"power": (5, 10)}}, "n=11"),
    ],
)
def test_bad_input_raises_a_message(pipe, job, settings, message):
    with pytest.raises(pulseloop.InputError, match=message):
        job(pipe, **settings)


def test_results_write_what_the_program_writes(pipe, run, tmp_path):
    result = pulseloop.sweep(pipe, vary="deviation=0.1..0.5 n=5")
    result.write(tmp_path / "a.csv")
    result.plot(tmp_path / "a.svg")
    result.report(tmp_path / "a.html")
    expected = run("sweep", CASE, "--vary=deviation=0.1..0.5 n=5", "--format=csv").stdout
    assert (tmp_path / "a.csv").read_text() == expected
    assert "<svg" in (tmp_path / "a.svg").read_text()
    assert "ethanol" in (tmp_path / "a.html").read_text()
    with pytest.raises(OSError, match="missing"):
        result.write(tmp_path / "missing" / "a.csv")


def test_optimize_finds_the_peak_of_the_paper(pipe):
    rig = pulseloop.Case(pipe, model="kwon-kim", diameter_1=1.95e-3, diameter_2=1.95e-3)
    best = pulseloop.optimize(rig, maximize="mass_flow", vary={"deviation": (0, 0.8)})
    assert best["deviation"][0] == pytest.approx(0.26, abs=0.02)


def test_calibration_recovers_a_factor_from_synthetic_data_and_survives_pickling(pipe):
    power = np.array([6.0, 9, 12, 15])
    truth = pulseloop.sweep(pipe, power=power, boiling_factor=1.5, fluid="methanol")
    data = {"power": power, "fluid": "methanol", "measured_resistance": truth["resistance"]}
    fit = pickle.loads(pickle.dumps(pulseloop.calibrate(data, pipe, fit=["boiling_factor"])))
    assert fit.parts["parameters"]["value"] == pytest.approx([1.5], rel=1e-3)
    again = pulseloop.sweep(fit.case, power=power)
    assert again["resistance"] == pytest.approx(truth["resistance"], rel=1e-3)
    with pytest.raises(pulseloop.Error, match="original"):
        fit.write("unused.csv")


def test_validate_reads_a_file_and_its_data_frame_alike(root):
    path = root / "validation" / "wang_jia_r134a.csv"
    from_file, from_frame = pulseloop.validate(path), pulseloop.validate(pd.read_csv(path))
    assert np.isfinite(from_file["resistance_outer"]).all()
    assert from_frame["resistance_outer"] == pytest.approx(from_file["resistance_outer"])


def test_correlate_agrees_with_the_program(pipe, rows):
    result = pulseloop.correlate(pipe)
    expected = rows("correlate", CASE)
    assert list(result["correlation"]) == [row["correlation"] for row in expected]
    resistances = [float(row["resistance [K/W]"] or "nan") for row in expected]
    assert list(result["resistance"]) == pytest.approx(resistances, rel=1e-5, nan_ok=True)


def test_water_boils_at_one_atmosphere():
    water = pulseloop.fluid_properties("water", [[373.124], [300]])
    assert water.shape == (2, 1)
    assert water["pressure"][0] == pytest.approx(101325, rel=1e-3)
    with pytest.raises(pulseloop.InputError, match="outside the range"):
        pulseloop.fluid_properties("water", 100)


def test_a_coolprop_fluid_becomes_a_table_that_solves(pipe, tmp_path):
    from CoolProp.CoolProp import PropsSI

    table = pulseloop.fluid_table("Toluene", tmp_path / "toluene.csv")
    kelvin = np.linspace(297, 579, 37)
    found = pulseloop.fluid_properties(table, kelvin)
    for name, (output, quality) in {
        "pressure": ("P", 0),
        "vapor_density": ("D", 1),
        "liquid_viscosity": ("V", 0),
        "vapor_conductivity": ("L", 1),
        "surface_tension": ("I", 0),
    }.items():
        expected = PropsSI(output, "T", kelvin, "Q", quality, "Toluene")
        assert found[name] == pytest.approx(expected, rel=1e-3)
    assert pulseloop.solve(pipe, fluid=table)["status"] == "ok"


@pytest.mark.parametrize(("name", "message"), [("Tolune", "no pure"), ("SES36", "viscosity")])
def test_a_fluid_that_coolprop_lacks_leaves_the_earlier_table(name, message, tmp_path):
    path = tmp_path / "fluid.csv"
    path.write_text("earlier")
    with pytest.raises(pulseloop.InputError, match=message):
        pulseloop.fluid_table(name, path)
    assert path.read_text() == "earlier"


def test_threads_share_a_case(pipe):
    def flows(power):
        return list(pulseloop.sweep(pipe, power=power, vary="deviation=0.1..0.5 n=40")["mass_flow"])

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(flows, range(8, 16))) == list(map(flows, range(8, 16)))


def test_ctrl_c_from_another_thread_stops_a_long_sweep(pipe):
    """The timer can fire only if the GIL is released. The sweep would take many minutes."""
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    start = time.monotonic()
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            pulseloop.sweep(
                pipe, vary="deviation=0.1..0.5 n=2000000", columns="resistance", resolution=16
            )
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert time.monotonic() - start < 60
    assert pulseloop.sweep(pipe, power=[15])["status"][0] == "ok"


def test_a_switch_given_as_text_means_what_it_says(pipe):
    assert "max_power" not in pulseloop.solve(pipe, max_power="no")
    assert "max_power" in pulseloop.solve(pipe, max_power="yes")
