"""What a designer is told: bores as built, fair comparisons, and the record of a calibration."""

import re
import shutil

import pytest

import pulseloop

CASE = "cases/kwon-kim.ini"
LUMPED = [CASE, "--set=model=kwon-kim"]
PIPE = pulseloop.example("kwon-kim")
# Far too short to be right, which the jobs need not know.
BRIEF = {"model": "transient", "duration": "0.5 s", "resolution": 0.5, "threads": 1}
MADE_UP = {"power": [10, 13, 16, 19], "measured_resistance_outer": [3.1, 2.5, 2.3, 1.9]}


def notes(result):
    return " ".join(result.notes)


def test_inner_diameter_is_both_bores_in_a_case_a_sweep_and_a_tolerance(root, tmp_path):
    both = pulseloop.solve(PIPE, diameter_1=2e-3, diameter_2=2e-3)["resistance"]
    path = tmp_path / "pipe.ini"
    text = re.sub(r"diameter_[12] = .*\n", "", (root / CASE).read_text())
    path.write_text(f"inner_diameter = 2 mm\n{text}")
    pulseloop.Case(path).write(path)
    assert "diameter_1" not in path.read_text()
    assert pulseloop.solve(path)["resistance"] == both
    assert pulseloop.sweep(PIPE, vary={"inner_diameter": [2e-3]})["resistance"] == pytest.approx(
        both
    )
    equal = pulseloop.Case(PIPE, diameter_1=2e-3, diameter_2=2e-3, model="kwon-kim")
    bores = pulseloop.sweep(equal, tolerance="inner_diameter=0.1 mm", sample=8)["inner_diameter"]
    assert 1.9e-3 <= min(bores) < 2e-3 < max(bores) <= 2.1e-3


def test_inner_diameter_beside_one_bore_is_refused(root, tmp_path):
    path = tmp_path / "pipe.ini"
    path.write_text(f"inner_diameter = 2 mm\n{(root / CASE).read_text()}")
    with pytest.raises(pulseloop.InputError, match="keep one"):
        pulseloop.Case(path)
    with pytest.raises(pulseloop.InputError, match="keep one"):
        pulseloop.sweep(PIPE, vary={"inner_diameter": [2e-3], "diameter_2": [1e-3]})


def test_a_leg_that_deviation_changes_is_shown_as_built():
    legs = {"model": "kwon-kim", "deviation": 0, "diameter_2": 2e-3}
    swept = pulseloop.sweep(
        PIPE, vary={"diameter_1": [1.5e-3]}, columns="diameter_1,diameter_2", **legs
    )
    same_volume = ((1.5e-3**2 + 2e-3**2) / 2) ** 0.5
    assert swept["diameter_1"] == 1.5e-3
    assert swept["built_diameter_1"] == swept["diameter_2"] == pytest.approx(same_volume)
    assert "deviation changes both legs" in notes(swept)
    rows = {**MADE_UP, "diameter_1": 1.5e-3}
    assert "deviation changes both legs" in notes(pulseloop.validate(rows, PIPE, **legs))
    assert "deviation" not in notes(pulseloop.sweep(PIPE, diameter_1=[1.5e-3], model="kwon-kim"))


def test_a_terminal_shows_the_label_the_columns_asked_for_and_the_warnings(run, tmp_path):
    keys = "evaporator_length [mm],adiabatic_length [mm],condenser_length [mm],diameter_1 [mm],"
    keys += "diameter_2 [mm],fill_ratio,power [W],inclination [deg],sink_temperature [degC]"
    path = tmp_path / "layouts.csv"
    path.write_text(
        f"layout,{keys}\nshort,30,90,50,2,2,0.5,10,90,20\nlong,40,99,60,1,1,0.6,9,80,25\n"
    )
    asked = "resistance,mass_flow,quality_out,pressure,fluid"
    lines = run("sweep", *LUMPED, "--points", path, "--columns", asked).stdout.splitlines()
    assert {"layout", "mass_flow", "pressure", "fluid", "warnings"} <= set(lines[0].split())
    assert any(line.startswith("short") and "equal_legs" in line for line in lines)


def test_a_terminal_shows_the_keys_that_tell_measurements_apart(run, tmp_path):
    walls = "measured_evaporator_temperature [degC],measured_condenser_temperature [degC]"
    path = tmp_path / "rig.csv"
    path.write_text(f"inclination [deg],power [W],{walls}\n90,10,62,28\n60,15,76,30\n")
    flags = [f"--set={key}={value}" for key, value in BRIEF.items() if key != "threads"]
    shown = run("validate", path, "--case", CASE, "--set=sink_resistance=0.3 K/W", *flags).stdout
    assert shown.split()[:3] == ["inclination", "power", "measured"]


def test_a_transient_sweep_of_an_earlier_release_resumes_with_its_columns(run, root, tmp_path):
    for name in ("tube.ini", "transient.csv", "transient.csv.resume"):
        shutil.copy(root / "tests" / "compatibility" / "0.2.0" / name, tmp_path)
    begun = (tmp_path / "transient.csv").read_text()
    sweep = ["sweep", "tube.ini", "--vary", "deviation=0..0.5 n=6", "--seed", "5"]
    done = run(*sweep, "-o", "transient.csv", "--resume", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    lines = (tmp_path / "transient.csv").read_text().splitlines()
    assert lines[:2] == begun.splitlines()[:2] and len(lines) == 7
    assert len({line.count(",") for line in lines}) == 1


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("resistance_of_sink", "sink_resistance"), ("chip_2_power", "heater_2_power")],
)
def test_an_unknown_key_is_answered_with_the_nearest_few(typed, meant):
    with pytest.raises(pulseloop.InputError, match=f"nearest are [^`]*{meant}") as refusal:
        pulseloop.Case(**{typed: 1})
    assert len(str(refusal.value)) < 200


def test_unequal_legs_are_advised_only_for_a_clear_gain():
    # So small a deviation changes nothing but the scatter.
    found = [
        pulseloop.optimize(
            PIPE, minimize="resistance", vary={"deviation": (0, 1e-4)}, budget=6, seed=seed, **BRIEF
        )
        for seed in range(1, 7)
    ]
    for result in found:
        gain = result.parts["gain"]
        clear = gain["gain"][0] > 2 * gain["gain_error"][0]
        assert (result["deviation"][0] > 0) == clear
        assert result["resistance"][0] == gain["resistance"][0 if clear else 1]
        built = pulseloop.solve(result.case, model="kwon-kim")
        assert (built["diameter_1"] != built["diameter_2"]) == clear
    assert any("the result is the uniform pipe" in notes(result) for result in found)


def test_an_output_without_a_standard_error_gains_nothing_by_scatter():
    """So small a deviation changes nothing. A gain of two errors comes by chance once in 40 seeds,
    or in 10 if they are underrated by a third; taken for exact, in every second."""
    problem = {"minimize": "fluid_temperature", "vary": {"deviation": (1e-5, 1e-4)}, "budget": 12}
    gains = [
        pulseloop.optimize(PIPE, seed=seed, runs=1, **problem, **BRIEF).parts["gain"]
        for seed in range(1, 21)
    ]
    assert all(gain["gain_error"][0] > 0 for gain in gains)
    assert sum(gain["gain"][0] > 2 * gain["gain_error"][0] for gain in gains) <= 5


def test_each_fluid_is_solved_afresh_and_a_thin_search_is_marked():
    vary = {
        "fluid": ["ethanol", "acetone", "water"],
        "fill_ratio": (0.3, 0.7),
        "deviation": (0, 0.6),
    }
    found = pulseloop.optimize(PIPE, minimize="resistance", vary=vary, budget=24, runs=1, **BRIEF)
    choices, tried = found.parts["choices"], found.parts["tried"]
    assert (choices["value"][0], choices["resistance"][0]) == (
        found["fluid"][0],
        found["resistance"][0],
    )
    assert list(choices["tried"]) == [sum(tried["fluid"] == fluid) for fluid in choices["value"]]
    assert min(choices["tried"]) >= 4
    fresh = found.parts["finalists"]
    assert sorted(fresh["resistance"]) == sorted(choices["resistance"])
    assert not set(fresh["resistance"]) & set(tried["resistance"])
    assert set(choices["search"]) <= {"rough", "hardly_tried"}
    assert "may have missed a design" in notes(found)
    assert pulseloop.solve(found.case, model="kwon-kim")["runs"] == 4


def test_a_noisy_optimum_at_the_end_of_a_slope_advises_a_wider_range():
    # The least power gives the coolest evaporator.
    vary = {"power": (5, 25)}
    found = pulseloop.optimize(
        PIPE, minimize="evaporator_temperature", vary=vary, budget=9, **BRIEF
    )
    assert "the lower bound of power (5 W); a wider range" in notes(found)


def test_an_optimum_has_the_caveat_of_its_own_design():
    vary = {"fluid": ["water"], "deviation": (0.2, 0.6)}
    best = pulseloop.optimize(PIPE, maximize="mass_flow", vary=vary, model="kwon-kim")
    (caveat,) = (note for note in best.notes if note.startswith("Caveat"))
    assert "water" in caveat
    assert caveat in pulseloop.solve(best.case).notes


def test_a_transient_sweep_has_the_caveat_of_its_rows():
    def caveats(vary):
        found = pulseloop.sweep(PIPE, vary=vary, runs=1, **BRIEF)
        return [note for note in found.notes if note.startswith("Caveat")]

    (everywhere,) = caveats({"power": [10, 15]})
    assert everywhere in pulseloop.solve(PIPE, runs=1, **BRIEF).notes
    (level,) = caveats({"inclination": [90, 0, 60], "check_valves": [0, 5]})
    assert "level" in level and "1 of the rows" in level  # one turn has no room for five valves


@pytest.mark.parametrize(
    "ranges",
    [
        {"vary": "fold_angle=0..90"},
        {"vary": "ends=looped,sealed"},
        {"vary": "condensers=1..2"},
        {"vary": "fill_ratio=0.3..0.7", "over": "roll=0,90"},
    ],
)
def test_a_steady_model_names_no_best_among_shapes_that_it_cannot_solve(ranges):
    with pytest.raises(pulseloop.InputError, match="model = transient"):
        pulseloop.optimize(PIPE, minimize="resistance", **ranges)


def test_a_steady_optimum_says_that_it_misses_the_gain_of_valves():
    found = pulseloop.optimize(PIPE, minimize="resistance", vary="check_valves=0,1")
    assert "circulation that valves cause" in notes(found)


def test_a_steady_budget_that_leaves_fluids_unsearched_says_so():
    problem = {"minimize": "resistance", "model": "kwon-kim"}
    problem["vary"] = {"fluid": ["ethanol", "acetone", "water"], "fill_ratio": (0.3, 0.7)}
    assert "best samples only" in notes(pulseloop.optimize(PIPE, budget=40, **problem))
    assert "best samples only" not in notes(pulseloop.optimize(PIPE, **problem))


def test_a_sinks_resistance_is_fitted_from_the_condensers_temperature():
    # 0.4 K/W above the sink's 25 degC.
    rows = {"power": [10, 15], "measured_condenser_temperature [degC]": [29, 31]}
    fit = pulseloop.calibrate(rows, PIPE, fit="sink_resistance")
    assert fit.parts["parameters"]["value"] == pytest.approx(0.4, rel=1e-3)


@pytest.mark.parametrize("sink", [{"sink_resistance": 0.4}, {"sink_htc": 2000}])
def test_a_condenser_behind_a_resistance_is_not_taken_for_the_coolant(sink):
    rows = {"power": [10], "measured_condenser_temperature [degC]": [25]}
    scored = pulseloop.validate({**rows, "measured_resistance": [2]}, PIPE, **sink)
    assert "condenser_temperature" in scored.parts["summary"]["quantity"]
    with pytest.raises(pulseloop.InputError, match="sink_temperature"):
        pulseloop.validate(rows, PIPE, sink_temperature=None, **sink)
    assert next(iter(sink)) in notes(pulseloop.correlate(PIPE, **sink))


def test_a_fitted_sink_replaces_one_given_the_other_way():
    rows = {"power": [10, 15], "measured_condenser_temperature [degC]": [29, 31]}
    fit = pulseloop.calibrate(rows, PIPE, fit="sink_htc", sink_resistance=0.1)
    assert pulseloop.solve(fit.case, power=20)["condenser_temperature"] == pytest.approx(306.15)
    with pytest.raises(pulseloop.InputError, match="different values of sink_htc"):
        pulseloop.calibrate({**rows, "sink_htc": [900, 1200]}, PIPE, fit="sink_resistance")


def test_chips_with_their_own_power_give_a_measured_resistance(root):
    rows = {
        "heater_1_power": [20, 40],
        "measured_evaporator_temperature [degC]": [45, 55],
        "measured_condenser_temperature [degC]": [35, 39],
    }
    plate = pulseloop.Case(root / "cases/chip-spreader.ini", power=None, duration=0.02, runs=1)
    assert pulseloop.validate(rows, plate)["measured_resistance_outer"] == pytest.approx([0.5, 0.4])


def test_at_the_most_power_the_hottest_chip_is_at_its_limit():
    plate = pulseloop.Case(pulseloop.example("two-chips"), resolution=0.5, runs=2)
    most = pulseloop.solve(plate, max_power=True, max_temperature="85 degC")
    assert most["max_power_limit"] == "max_temperature"
    share = most["max_power"] / (40 + 15)
    there = pulseloop.solve(plate, heater_1_power=40 * share, heater_2_power=15 * share)
    # The peak scatters by under 1 K, and the chips are over 10 K above the plate.
    assert there["peak_temperature"] == pytest.approx(273.15 + 85, abs=3)
    assert max(there["heater_1_temperature"], there["heater_2_temperature"]) < 273.15 + 85
    assert there["hot_spot_temperature"] < 273.15 + 75


def test_the_advice_for_a_drifting_run_ends_the_drift():
    brief = pulseloop.solve(PIPE, model="transient", runs=1, duration=4)
    assert "drifting" in brief["warnings"] and "duration longer than simulated_time" in notes(brief)
    assert (
        "drifting" not in pulseloop.solve(PIPE, model="transient", runs=1, duration=200)["warnings"]
    )


def test_a_transient_validation_counts_its_rows():
    seen = []
    rows = {**MADE_UP, "duration": 2.0}
    pulseloop.validate(rows, PIPE, model="transient", runs=1, progress=lambda *at: seen.append(at))
    assert seen and {total for _, total in seen} == {4}


@pytest.fixture(scope="module")
def fit():
    return pulseloop.calibrate(MADE_UP, PIPE, fit="boiling_factor", model="kwon-kim")


def test_results_of_a_calibrated_case_quote_its_error_on_rows_left_out(fit, tmp_path):
    misses = fit["left_out_resistance_outer"] / MADE_UP["measured_resistance_outer"] - 1
    fit.case.write(tmp_path / "fitted.ini")
    again = pulseloop.Case(tmp_path / "fitted.ini", turns=2)
    best = pulseloop.optimize(again, maximize="mass_flow", vary={"fill_ratio": [0.4, 0.5]})
    for result in (pulseloop.sweep(again, power=[9, 10]), best, pulseloop.solve(best.case)):
        assert (
            f"release {pulseloop.__version__} on rows in memory (4 rows, power 10 W to 19 W)"
            in notes(result)
        )
        quoted = re.search(r"left out was ([\d.]+) % in resistance_outer", notes(result))[1]
        assert float(quoted) == pytest.approx(100 * abs(misses).mean(), abs=0.5)


@pytest.mark.parametrize("change", [{"boiling_factor": 1}, {"model": "resolved"}])
def test_the_error_is_not_quoted_once_the_fit_is_changed(fit, change):
    said = notes(pulseloop.solve(fit.case, **change))
    assert f"another value of {next(iter(change))}" in said
    assert "left out" not in said


def test_the_record_is_comments_and_a_damaged_one_stays_so(fit, tmp_path):
    path = tmp_path / "fitted.ini"
    fit.case.write(path)
    text = path.read_text()
    expected = pulseloop.solve(path)["resistance"]
    for changed in (re.sub("#.*", "", text), re.sub("(#.*= ).*", r"\1" + "?" * 2000, text)):
        path.write_text(changed)
        assert pulseloop.solve(path)["resistance"] == expected


@pytest.mark.parametrize(
    ("lines", "stale"),
    [
        ("model = transient\nboiling_factor = 0.45", True),
        ("model = transient\ngas_pressure = 4211.1830771234 Pa", True),
        ("model = transient\ngas_pressure = 4200 Pa", False),
        ("model = resolved\nboiling_factor = 0.45", False),
    ],
)
def test_a_transient_fit_without_a_record_should_be_refitted(root, tmp_path, lines, stale):
    path = tmp_path / "old.ini"
    path.write_text(f"{(root / CASE).read_text()}\n{lines}\nduration = 0.05 s\n")
    assert ("should be refitted" in notes(pulseloop.solve(path))) == stale


def test_refitting_ends_that_note_and_keeps_no_saving_on_runs(root, tmp_path):
    path = tmp_path / "old.ini"
    path.write_text(f"{(root / CASE).read_text()}\nmodel = transient\nboiling_factor = 0.45\n")
    refit = pulseloop.calibrate(MADE_UP, path, fit="boiling_factor", runs=1, budget=24, **BRIEF)
    point = pulseloop.solve(refit.case)
    assert "refitted" not in notes(refit) + notes(point)
    assert "Calibrated by" in notes(point)
    assert point["runs"] == 4
