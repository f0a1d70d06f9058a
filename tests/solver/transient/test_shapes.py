"""Paths, folds, valves, seals, acceleration and the room, through the program."""

import math

import pytest
from transient_pipes import CHIP, COPPER, PAPER, sets

# Three turns of copper, with the legs of kwon-kim.ini.
TUBE = [*PAPER, *sets(*COPPER, "turns=3", "power=45 W", "runs=3")]
BRIEF = sets("runs=1", "duration=0.1 s")
NO_LENGTHS = sets(
    "turns=1", *(f"{part}_length=none" for part in ("evaporator", "adiabatic", "condenser"))
)
HEADING = "x [mm],y [mm],z [mm],bore,zone,valve"


def serpentine(turns=3, pitch=0.01):
    """Rows of x, y, z, bore, zone and valve."""
    down = [(190, "cooler_1"), (140, ""), (30, "heater_1"), (0, "heater_1")]
    up = [(0, "heater_1"), (30, ""), (140, "cooler_1"), (190, "cooler_1")]
    return [
        (x, leg * pitch, 0, leg % 2 + 1, zone, "")
        for leg in range(2 * turns)
        for x, zone in (up if leg % 2 else down)
    ]


def backwards(rows):
    """Each stretch now starts at its other end."""
    return [(*rows[(i + 1) % len(rows)][:3], *rows[i][3:]) for i in range(len(rows))][::-1]


@pytest.fixture
def path(tmp_path):
    def written(rows, heading=HEADING):
        file = tmp_path / "path.csv"
        file.write_text("\n".join([heading, *(",".join(map(str, row)) for row in rows)]) + "\n")
        return [f"--set=path={file}"]

    return written


@pytest.fixture(scope="module")
def by_keys(solve):
    return solve(*TUBE)


def assert_agree(first, second, output="resistance"):
    scatter = math.hypot(first[f"{output}_error"], second[f"{output}_error"])
    assert abs(first[output] - second[output]) < 4 * scatter < 0.25 * first[output]


@pytest.mark.parametrize(
    ("change", "settings"),
    [
        (lambda rows: rows, []),
        (lambda rows: [(x, -y, *rest) for x, y, *rest in rows], []),
        (lambda rows: rows[11:] + rows[:11], []),
        (backwards, []),
        (lambda rows: [(-z, y, x, *rest) for x, y, z, *rest in rows], ["inclination=0"]),
    ],
    ids=["as it is", "mirrored", "started in a heater", "backwards", "turned with gravity"],
)
def test_a_serpentine_as_a_path_is_the_same_pipe(solve, by_keys, path, change, settings):
    found = solve(*TUBE, *NO_LENGTHS, *path(change(serpentine())), *sets(*settings))
    assert_agree(by_keys, found)
    assert found["fill_mass"] == pytest.approx(by_keys["fill_mass"], rel=1e-3)
    assert "key_ignored" not in found["warnings"]


@pytest.mark.parametrize(
    "settings",
    [
        ["inclination=0", "fold_angle=90 deg"],
        ["gravity=0", "acceleration_x=9.80665"],
    ],
)
def test_a_fold_or_an_acceleration_can_stand_a_pipe_up(solve, by_keys, settings):
    assert_agree(by_keys, solve(*TUBE, *sets(*settings)))


def test_a_fold_that_lifts_the_cooler_helps_and_one_that_drops_it_does_not(solve):
    folded = sets("inclination=0", "fold_position=50 mm", "power=20 W", "runs=2")
    lifted, dropped = (solve(*TUBE, *folded, f"--set=fold_angle={a}") for a in (90, -90))
    assert lifted["status"] == "ok" and "Caveat: no" in lifted["notes"]
    assert dropped["status"] != "ok" or dropped["resistance"] > 1.5 * lifted["resistance"]
    assert "top-heated" in dropped["notes"]


def test_valves_make_a_level_pipe_circulate(solve):
    level = [*TUBE, *sets("inclination=0", "turns=8", "power=80 W", "deviation=0", "runs=2")]
    without, valved = solve(*level), solve(*level, *sets("check_valves=4"))
    scatter = math.hypot(without["circulation_error"], valved["circulation_error"])
    assert valved["circulation"] > without["circulation"] + 5 * scatter
    assert valved["reversals"] == 0


def test_nothing_goes_round_a_sealed_pipe(solve):
    found = solve(*TUBE, *sets("ends=sealed", "turns=10", "runs=1", "duration=10 s"))
    assert (found["status"], found["regime"]) == ("ok", "oscillating")
    assert found["mass_flow"] == found["circulation"] == 0


def test_bends_and_a_second_condenser_add_their_volume(solve):
    def millimetres(*settings):
        found = solve(*PAPER, *BRIEF, *sets("inner_diameter=2 mm", "turns=2", *settings))
        return found["fill_mass"] / plain * 760 if settings else found["fill_mass"]

    plain = millimetres()
    assert millimetres("condensers=2") == pytest.approx(4 * (30 + 2 * 160))
    # Four half circles; the closing one is also drawn out by two pitches, and runs across three.
    assert millimetres("bend_radius=5 mm") == pytest.approx(760 + 4 * 5 * math.pi + 20 + 20)


def test_the_room_takes_what_newton_says(solve):
    """With next to no power and a perfect conductor, the wall is at the sink's temperature."""
    pipe = sets(*COPPER, "wall_conductivity=1e5", "sink_htc=none", "power=1e-3", "runs=1")
    room = sets("ambient_htc=10", "ambient_temperature=5 degC", "duration=4 s", "gravity=0")
    found = solve(*PAPER, *pipe, *room)
    assert found["ambient_loss"] == pytest.approx(10 * 2 * 0.14 * math.pi * 3e-3 * 20, rel=0.02)


def test_a_room_neither_starts_a_false_dry_out_nor_a_false_overheating(solve):
    cooled_by_room = solve(*PAPER, *sets("runs=1", "ambient_htc=30", "sink_htc=5", "power=8 W"))
    assert cooled_by_room["status"] == "ok"
    warm_sink = sets("runs=1", "ambient_htc=10", "sink_temperature=40 degC", "power=8 W")
    limits = solve(*PAPER, *warm_sink, "--onset", "--max-power")
    assert limits["startup_power"] < 8 < limits["max_power"]


def test_deviation_holds_the_volume_of_bores_of_unequal_length(rows, path):
    mostly_first = [
        (*row[:3], 1 if i < 6 else 2, *row[4:]) for i, row in enumerate(serpentine(1, 10))
    ]
    varied = ["--vary=deviation=0,0.5", "--columns=fill_mass"]
    uniform, dual = rows("sweep", *PAPER, *BRIEF, *path(mostly_first), *varied)
    assert float(dual["fill_mass [g]"]) == pytest.approx(float(uniform["fill_mass [g]"]))


def test_a_plate_loses_from_its_faces_and_rim(solve):
    found = solve(CHIP, *BRIEF, *sets("power=1e-3", "ambient_htc=2", "ambient_temperature=10 degC"))
    length, width, thickness = (
        found[f"plate_{size}"] / 1e3 for size in ("length", "width", "thickness")
    )
    area = 2 * length * width + 2 * (length + width) * thickness - 2 * 0.026 * 0.036
    assert found["ambient_loss"] == pytest.approx(2 * area * 20, rel=0.01)


def test_the_heaters_of_a_path_have_their_own_power(solve, path):
    rows = [
        (*row[:4], row[4].replace("heater_1", f"heater_{1 + i // 8}"), "")
        for i, row in enumerate(serpentine(2))
    ]
    chips = sets("power=none", "heater_1_power=2 W", "heater_2_power=20 W", "heater_2_resistance=1")
    found = solve(*TUBE, *NO_LENGTHS, *path(rows), *chips, *sets("runs=1", "duration=1 s"))
    assert found["power"] == pytest.approx(22)
    assert found["heater_2_temperature"] > found["heater_1_temperature"] + 20


def plate_serpentine(keys, pitch):
    half, legs = keys["channel_length"] / 2, 2 * keys["turns"]
    return [
        (x, (leg - (legs - 1) / 2) * pitch, leg % 2 + 1)
        for leg in range(legs)
        for x in ((-half, half) if leg % 2 else (half, -half))
    ]


def test_a_sealed_plate_as_a_path_is_the_same_plate(solve, path):
    plate = [CHIP, *sets("ends=sealed", "runs=2", "time_step=1 ms")]
    keys = solve(*plate)
    rows = path(plate_serpentine(keys, keys["pitch"]), "x [mm],y [mm],bore")
    assert_agree(keys, solve(*plate, *rows), "resistance_total")


def changed(index, column, value):
    rows = [list(row) for row in serpentine(1, 10)]
    rows[index][column] = value
    return rows


SQUARE = [(-20, -10), (20, -10), (20, 10), (-20, 10)]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (changed(2, 0, 140), ["path.csv:4", "no length", "remove"]),
        ([*serpentine(1, 10), serpentine(1, 10)[0]], ["path.csv:10", "repeats the first"]),
        (changed(1, 3, 3), ["path.csv:3", "write 1 or 2"]),
        (changed(1, 4, "heater_9"), ["path.csv:3", "heater_1 to heater_6"]),
        (changed(1, 0, ""), ["path.csv:3", "x has no value"]),
        (
            [(*row[:4], row[4].replace("heater_1", ""), "") for row in serpentine(1, 10)],
            ["no heater"],
        ),
        (
            [
                (*row[:5], {1: "forward", 5: "backward"}.get(i, ""))
                for i, row in enumerate(serpentine(1, 10))
            ],
            ["path.csv:7", "opposes that of line 3"],
        ),
        ([(i, i % 2, 0, 1, "", "") for i in range(5001)], ["path.csv:5002", "limit of 5000"]),
    ],
)
def test_a_bad_path_is_refused_with_its_line(run, path, rows, words):
    done = run("solve", *PAPER, *path(rows))
    assert done.returncode == 2
    assert all(word in " ".join(done.stderr.split()) for word in words), done.stderr


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([SQUARE[i] for i in (0, 2, 1, 3)], ["path.csv:4", "crosses that of line 2"]),
        ([(-20, 0), (20, 0), (20, 0.5), (-20, 0.5)], ["breaks into", "apart"]),
        ([(-50, 0), (50, 0), (-50, 4)], ["path.csv:3", "would merge", "two or more corners"]),
        ([*SQUARE[:3], (-70, 10)], ["path.csv:5", "plate_length"]),
    ],
)
def test_a_path_that_a_plate_cannot_hold_is_refused(run, path, rows, words):
    done = run("solve", CHIP, *path(rows, "x [mm],y [mm]"))
    assert done.returncode == 2
    assert all(word in " ".join(done.stderr.split()) for word in words), done.stderr


@pytest.mark.parametrize(
    ("settings", "advice"),
    [
        (["check_valves=2"], "at most one"),
        (["check_valves=1", "ends=sealed"], "ends = looped"),
        (["roll=90"], "pitch is missing"),
        (["pitch=8 mm", "bend_radius=5 mm"], "half the pitch"),
        (["fold_angle=90", "fold_position=200 mm"], "at most 190 mm"),
        (["heater_2_power=5 W", "heater_1_power=5 W"], "no such zone"),
        *(
            (["model=resolved", setting], f"{setting.split('=')[0]} is set")
            for setting in ["condensers=2", "fold_angle=30", "ends=sealed", "ambient_htc=5"]
        ),
    ],
)
def test_a_shape_that_cannot_be_is_refused(run, settings, advice):
    done = run("solve", *PAPER, *sets(*settings))
    assert done.returncode == 2 and advice in " ".join(done.stderr.split())


@pytest.mark.parametrize("model", ["resolved", "kwon-kim"])
def test_a_steady_model_takes_valves_and_acceleration(solve, model):
    steady = ["cases/kwon-kim.ini", *sets(f"model={model}", "deviation=0")]
    plain, valved = solve(*steady), solve(*steady, *sets("check_valves=1", "valve_loss=10"))
    assert "equal_legs" in plain["warnings"] and "equal_legs" not in valved["warnings"]
    assert valved["mass_flow"] < plain["mass_flow"]
    losses = [valved[f"{kind}_loss"] for kind in ("friction", "acceleration", "local")]
    assert sum(losses) == pytest.approx(valved["driving_pressure"], rel=1e-4)
    assert valved["local_loss"] > 5 * valved["mass_flux_down"] ** 2 / 790
    thrust = solve(*steady, *sets("gravity=0", "acceleration_x=9.80665"))
    assert thrust["resistance"] == pytest.approx(plain["resistance"])


def test_a_written_case_finds_its_path(run, path, tmp_path):
    pipe = [*PAPER, *BRIEF, *NO_LENGTHS, *path(serpentine(1, 10))]
    (tmp_path / "out").mkdir()
    best = tmp_path / "out" / "best.ini"
    search = ["--vary=fill_ratio=0.4,0.6", "--minimize=resistance"]
    assert run("optimize", *pipe, *search, "-o", best).returncode == 0
    assert "path = ../path.csv" in best.read_text()
    assert run("solve", best).returncode == 0


def test_only_the_closed_end_correlations_apply_to_a_sealed_pipe(rows):
    found = rows("correlate", "cases/kwon-kim.ini", *sets("ends=sealed", "inclination=0"))
    reasons = {row["correlation"]: row["why_not"] for row in found}
    assert reasons["sakulchangsatjatai"] == "for a loop"
    assert "loop" not in reasons["rittidech"] and "closed-end" not in reasons["rittidech"]


def test_the_new_keys_can_be_swept(rows):
    varied = [
        "--vary=check_valves=0..2 n=3",
        "--vary=fold_angle=0,90 deg",
        "--vary=deviation=0,0.3",
    ]
    found = rows("sweep", *TUBE, *BRIEF, *sets("fold_position=60 mm"), *varied)
    assert [row["status"] for row in found] == ["ok"] * 12
    assert len({row["resistance [K/W]"] for row in found}) == 12
