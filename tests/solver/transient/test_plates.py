"""Plates through the program: their outputs, their limits and their refusals."""

import json

import pytest

CHIP = "cases/chip-spreader.ini"


def sets(*settings):
    return [f"--set={setting}" for setting in settings]


def solve(run, *arguments):
    done = run("solve", CHIP, *arguments, "--format", "json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["rows"][0]


def test_a_spreader_beats_its_empty_plate_and_is_hottest_under_the_chip(run):
    found = solve(run, *sets("runs=2", "heater_1_x=-10 mm", "heater_1_y=4 mm", "time_step=1 ms"))
    assert found["plate_gain"] > 1 + 5 * found["plate_gain_error"]
    assert found["hot_spot_x"] == pytest.approx(-10, abs=4)
    assert found["hot_spot_y"] == pytest.approx(4, abs=4)
    names = ["hot_spot", "evaporator", "probe_1", "condenser"]
    temperatures = [found[f"{name}_temperature"] for name in names]
    assert temperatures == sorted(temperatures, reverse=True)
    assert found["resistance_sink"] == pytest.approx(1 / (3000 * 2 * 0.026 * 0.036), rel=0.06)


def test_a_fluid_that_takes_no_heat_gains_nothing(run):
    idle = sets("boiling_factor=0.001", "condensation_factor=0.001", "power=5 W", "runs=1")
    assert solve(run, *idle, *sets("time_step=2 ms"))["plate_gain"] == pytest.approx(1, abs=0.04)


def test_the_hot_spot_follows_the_larger_share(run):
    second = [
        "heater_2_x=20 mm",
        "heater_2_y=0 mm",
        "heater_2_length=15 mm",
        "heater_2_width=15 mm",
    ]
    short = sets(*second, "heater_1_x=-20 mm", "runs=1", "duration=1 s")
    for shares, place in [((3, 1), -20), ((1, 3), 20)]:
        given = sets(*(f"heater_{i + 1}_share={share}" for i, share in enumerate(shares)))
        assert solve(run, *short, *given)["hot_spot_x"] == pytest.approx(place, abs=4)


def test_coolers_of_their_own_temperature_are_the_sink(run):
    short = sets("runs=1", "duration=0.1 s")
    own = solve(run, *short, *sets("cooler_1_temperature=10 degC", "cooler_2_temperature=10 degC"))
    common = solve(run, *short, *sets("sink_temperature=10 degC"))
    for output in ["resistance_total", "plate_gain"]:
        assert own[output] == pytest.approx(common[output], rel=0.02)


def test_fine_cells_do_not_slow_a_start(run):
    start = sets("runs=1", "duration=0.1 s", "wall=copper", "turns=2", "plate_width=16 mm")
    start += sets("cooler_1_width=16 mm", "cooler_2_width=16 mm", "probe_1_y=0 mm")
    usual, fine = (solve(run, *start, *sets(f"cell_length={cell} mm")) for cell in (1.5, 0.3))
    assert fine["hot_spot_temperature"] - 30 == pytest.approx(
        usual["hot_spot_temperature"] - 30, rel=0.05
    )


def test_a_patch_can_be_varied_and_a_row_that_leaves_the_plate_is_named(rows):
    found = rows(
        "sweep", CHIP, *sets("runs=1", "duration=0.5 s"), "--vary", "heater_1_x=0,30,58 mm"
    )
    assert [row["status"] for row in found] == ["ok", "ok", "invalid_input"]
    assert float(found[1]["hot_spot_x [mm]"]) == pytest.approx(30, abs=4)
    assert "heater_1 reaches x = 65.5 mm" in found[2]["message"]


@pytest.mark.parametrize(
    ("settings", "advice"),
    [
        (["model=resolved"], "set model = transient"),
        (["model=haque"], "set model = transient"),
        (["cooler_2_y=1 mm"], "cooler_2 reaches y = 19 mm"),
        (["probe_1_x=-70 mm"], "probe_1 reaches x = -70 mm"),
        (["probe_2_x=0 mm"], "probe_2_y is missing"),
        (["heater_3_length=5 mm"], "heater_3_x is missing"),
        (["turns=12"], "fewer turns, a smaller pitch or a wider plate"),
        (["pitch=1 mm"], "no wall between the legs"),
        (["channel_length=125 mm"], "more than plate_length"),
        (["plate_thickness=1 mm"], "thicken the plate"),
        (["plate_length=none"], "plate_length is missing"),
        (["sink_htc=none"], "cooler_1_htc is missing"),
        (["heater_1_share=0"], "shares are all zero"),
    ],
)
def test_a_plate_that_cannot_be_is_refused(run, settings, advice):
    done = run("solve", CHIP, *sets(*settings))
    assert done.returncode == 2
    assert advice in " ".join(done.stderr.split())
