"""Plates through the program: their outputs, their limits and their refusals."""

import pytest
from transient_pipes import CHIP, sets


def test_a_spreader_beats_its_empty_plate_and_is_hottest_under_the_chip(solve):
    found = solve(CHIP, *sets("runs=2", "heater_1_x=-10 mm", "heater_1_y=4 mm", "time_step=1 ms"))
    assert found["plate_gain"] > 1 + 5 * found["plate_gain_error"]
    assert found["hot_spot_x"] == pytest.approx(-10, abs=4)
    assert found["hot_spot_y"] == pytest.approx(4, abs=4)
    names = ["hot_spot", "evaporator", "probe_1", "condenser"]
    temperatures = [found[f"{name}_temperature"] for name in names]
    assert temperatures == sorted(temperatures, reverse=True)
    assert found["resistance_sink"] == pytest.approx(1 / (3000 * 2 * 0.026 * 0.036), rel=0.06)


def test_a_fluid_that_takes_no_heat_gains_nothing(solve):
    idle = sets("boiling_factor=0.001", "condensation_factor=0.001", "power=5 W", "runs=1")
    assert solve(CHIP, *idle, *sets("time_step=2 ms"))["plate_gain"] == pytest.approx(1, abs=0.04)


def test_the_hot_spot_follows_the_larger_share(solve):
    second = [
        "heater_2_x=20 mm",
        "heater_2_y=0 mm",
        "heater_2_length=15 mm",
        "heater_2_width=15 mm",
    ]
    short = sets(*second, "heater_1_x=-20 mm", "runs=1", "duration=1 s")
    for shares, place in [((3, 1), -20), ((1, 3), 20)]:
        given = sets(*(f"heater_{i + 1}_share={share}" for i, share in enumerate(shares)))
        assert solve(CHIP, *short, *given)["hot_spot_x"] == pytest.approx(place, abs=4)


def test_coolers_of_their_own_temperature_are_the_sink(solve):
    short = sets("runs=1", "duration=0.1 s")
    own = solve(CHIP, *short, *sets("cooler_1_temperature=10 degC", "cooler_2_temperature=10 degC"))
    common = solve(CHIP, *short, *sets("sink_temperature=10 degC"))
    for output in ["resistance_total", "plate_gain"]:
        assert own[output] == pytest.approx(common[output], rel=0.02)


def test_fine_cells_do_not_slow_a_start(solve):
    start = sets("runs=1", "duration=0.1 s", "wall=copper", "turns=2", "plate_width=16 mm")
    start += sets("cooler_1_width=16 mm", "cooler_2_width=16 mm", "probe_1_y=0 mm")
    usual, fine = (solve(CHIP, *start, *sets(f"cell_length={cell} mm")) for cell in (1.5, 0.3))
    assert fine["hot_spot_temperature"] - 30 == pytest.approx(
        usual["hot_spot_temperature"] - 30, rel=0.05
    )


def patch(name, x, y, *more):
    sides = [f"x={x} mm", f"y={y} mm", "length=6 mm", "width=6 mm"]
    return sets(*(f"{name}_{text}" for text in [*sides, *more]))


@pytest.mark.parametrize(
    "idle", [patch("heater_2", 25, 10, "share=0"), patch("cooler_3", 20, -10, "htc=0.01")]
)
def test_an_idle_patch_changes_nothing(solve, idle):
    short = sets("runs=1", "duration=0.2 s")
    without, with_it = solve(CHIP, *short), solve(CHIP, *short, *idle)
    for output in ["resistance", "dry_share", "evaporator_temperature"]:
        assert with_it[output] == pytest.approx(without[output], rel=0.01)


def test_a_chip_is_hotter_than_its_plate_by_its_own_power_and_resistance(solve):
    chips = sets("power=none", "heater_1_power=30 W", "runs=1", "duration=0.2 s")
    chips += patch("heater_2", 25, 10, "power=10 W")
    bare, behind = solve(CHIP, *chips), solve(CHIP, *chips, *sets("heater_2_resistance=2 K/W"))
    assert bare["power"] == pytest.approx(40)
    assert behind["heater_2_temperature"] - bare["heater_2_temperature"] == pytest.approx(20)
    assert behind["heater_1_temperature"] == pytest.approx(bare["heater_1_temperature"])
    assert behind["peak_temperature"] >= behind["heater_2_temperature"]


def test_the_peak_is_not_below_the_mean_behind_a_contact(solve):
    found = solve(CHIP, *sets("runs=1", "duration=0.2 s", "contact_resistance=0.5"))
    assert found["peak_temperature"] > found["evaporator_temperature"]


def test_a_solid_of_the_effective_conductivity_has_the_same_resistance(solve):
    """The fluid is made idle, so the solid is the plate's own metal less its channel."""
    idle = sets("boiling_factor=0.001", "condensation_factor=0.001", "power=5 W", "runs=1")
    solid = sets("plate_thickness=none", "effective_thickness=2 mm", "wall_conductivity=150")
    found = solve(CHIP, *idle, *solid, *sets("time_step=2 ms"))
    assert found["effective_conductivity"] == pytest.approx(150, rel=0.05)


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
