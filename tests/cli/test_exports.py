"""What leaves the program for other tools: drawings, Modelica tables and the optimum's case."""

import json
import math
import re

import ezdxf
import pytest

CASE = "cases/kwon-kim.ini"
LUMPED = [CASE, "--set=model=kwon-kim"]
INSTANT = ["--set=runs=1", "--set=duration=0.01 s", "--set=resolution=0.5"]


def stretches(line):
    """Those of a polyline, each as its two ends in mm."""
    points = [(round(point.x, 5), round(point.y, 5)) for point in line.points()]
    return list(zip(points, points[1:] + points[: line.is_closed], strict=False))


def length(lines):
    return sum(math.dist(*ends) for line in lines for ends in stretches(line))


def box(ends):
    xs, ys = zip(*ends, strict=True)
    return min(xs), max(xs), min(ys), max(ys)


@pytest.fixture
def draw(run, tmp_path):
    """Returns a function from a layer to its polylines, and the row of the same solve."""

    def read_drawing(*arguments):
        done = run("solve", *arguments, "-o", tmp_path / "pipe.dxf")
        assert done.returncode in (0, 1), done.stderr
        drawing = ezdxf.readfile(tmp_path / "pipe.dxf")
        audit = drawing.audit()
        assert not audit.errors and not audit.fixes
        assert drawing.units == ezdxf.units.MM
        row = json.loads(run("solve", *arguments, "--format=json").stdout)["rows"][0]
        return lambda layer: list(drawing.modelspace().query(f'POLYLINE[layer=="{layer}"]')), row

    return read_drawing


@pytest.mark.parametrize("turns", [1, 2, 7])
def test_a_tube_is_drawn_with_its_length_its_bores_and_its_zones(draw, turns):
    layer, row = draw(*LUMPED, f"--set=turns={turns}", "--set=deviation=0.5")
    (centre,) = layer("CENTRE_LINE")
    assert centre.is_closed
    assert length([centre]) == pytest.approx(2 * turns * (30 + 110 + 50))
    for bore in (1, 2):
        lines = layer(f"BORE_{bore}")
        assert length(lines) == pytest.approx(turns * 190)
        assert lines[0].dxf.default_start_width == pytest.approx(row[f"diameter_{bore}"])

    boxes = [box(ends) for ends in stretches(centre)]
    for zone, size in (("HEATERS", 30), ("COOLERS", 50)):
        left, right, _, _ = box([start for start, _ in stretches(layer(zone)[0])])
        inside = [
            min(x1, right) - max(x0, left) + y1 - y0
            for x0, x1, y0, y1 in boxes
            if x1 > left and x0 < right
        ]
        assert sum(inside) == pytest.approx(2 * turns * size)

    for i, a in enumerate(boxes):  # no stretch touches another but its neighbours
        for b in boxes[i + 2 : len(boxes) - (i == 0)]:
            assert a[1] < b[0] or b[1] < a[0] or a[3] < b[2] or b[3] < a[2]


def test_a_plate_is_drawn_with_its_patches_round_its_channel(draw):
    layer, row = draw("cases/chip-spreader.ini", *INSTANT)
    assert length(layer("CENTRE_LINE")) == pytest.approx(2 * row["turns"] * row["channel_length"])
    left, right, low, high = box([start for start, _ in stretches(layer("PLATE")[0])])
    assert (right - left, high - low) == pytest.approx((row["plate_length"], row["plate_width"]))
    for (x, y), _ in stretches(layer("CENTRE_LINE")[0]):
        assert left < x < right and low < y < high
    assert len(layer("HEATERS")) == sum(f"heater_{n}_x" in row for n in range(1, 7))
    left, right, low, high = box([start for start, _ in stretches(layer("HEATERS")[0])])
    assert (left + right, low + high) == pytest.approx(
        (2 * row["heater_1_x"], 2 * row["heater_1_y"])
    )


def true_length(lines):
    """With arcs, and in space."""
    return sum(
        math.dist(part.dxf.start, part.dxf.end)
        if part.dxftype() == "LINE"
        else part.dxf.radius * math.radians((part.dxf.end_angle - part.dxf.start_angle) % 360)
        for line in lines
        for part in line.virtual_entities()
    )


SHAPED = [CASE, "--set=model=transient", *INSTANT]


def test_bends_with_a_radius_are_drawn_as_arcs_of_it(draw):
    layer, _ = draw(*SHAPED, "--set=bend_radius=6 mm")
    (centre,) = layer("CENTRE_LINE")
    assert true_length([centre]) == pytest.approx(2 * 190 + 2 * math.pi * 6)
    assert true_length(layer("HEATERS")) == pytest.approx(2 * 30 + math.pi * 6)
    arcs = [part for part in centre.virtual_entities() if part.dxftype() == "ARC"]
    assert {round(arc.dxf.center.x, 2) + 1j * round(arc.dxf.center.y, 2) for arc in arcs} == {
        -95,
        95,
    }


def test_a_folded_tube_with_two_condensers_and_sealed_ends_is_drawn_so(draw):
    keys = ["turns=2", "condensers=2", "ends=sealed", "pitch=10 mm"]
    keys += ["fold_angle=90 deg", "fold_position=250 mm"]
    layer, _ = draw(*SHAPED, *(f"--set={key}" for key in keys))
    (centre,) = layer("CENTRE_LINE")
    leg = 30 + 2 * (110 + 50)
    assert not centre.is_closed
    assert true_length(layer("BORE_1") + layer("BORE_2")) == pytest.approx(4 * leg)
    assert true_length([centre]) == pytest.approx(4 * leg + 3 * 10)
    assert true_length(layer("COOLERS")) == pytest.approx(4 * 2 * 50)
    assert max(point.z for point in centre.points()) == pytest.approx(leg - 250)


def test_a_path_is_drawn_as_its_file_gives_it_with_its_valve(draw, root, tmp_path):
    (tmp_path / "square.csv").write_text(
        "x [mm],y [mm],bore,zone,valve\n"
        "0,0,1,heater_1,\n0,40,2,,backward\n90,40,1,cooler_1,\n90,0,1,,\n"
    )
    tube = re.sub(r"(turns|\w+_length) = .*", "", (root / CASE).read_text())
    (tmp_path / "square.ini").write_text(f"path = square.csv\n{tube}")
    layer, _ = draw(tmp_path / "square.ini", *SHAPED[1:])
    corners = [start for start, _ in stretches(layer("CENTRE_LINE")[0])]
    assert corners == [(0, 0), (0, 40), (90, 40), (90, 0)]
    assert (length(layer("BORE_2")), length(layer("HEATERS"))) == pytest.approx((90, 40))
    tip, *base = layer("VALVES")[0].points()
    assert tip.y == pytest.approx(40) and all(tip.x < corner.x for corner in base)


def modelica_tables(text):
    """Reads the format of Modelica.Blocks.Tables: "#1", then declared matrices and comments."""
    assert text.startswith("#1\n")
    lines = iter(filter(None, (line.partition("#")[0].strip() for line in text.splitlines())))
    tables = {}
    for line in lines:
        name, rows, columns = re.fullmatch(r"double ([A-Za-z_]\w*)\((\d+),(\d+)\)", line).groups()
        tables[name] = [[float(cell) for cell in next(lines).split()] for _ in range(int(rows))]
        assert {len(row) for row in tables[name]} == {int(columns)}
    return tables


def test_modelica_tables_rise_in_both_keys_and_hold_the_sweep_in_si(run, rows, tmp_path):
    grid = ["sweep", *LUMPED, "--vary=power=20,10,15 W", "--vary=sink_temperature=30,20 degC"]
    assert run(*grid, "-o", tmp_path / "pipe.txt", "--format=modelica").returncode == 0
    table = modelica_tables((tmp_path / "pipe.txt").read_text())["evaporator_temperature"]
    powers, sinks = [line[0] for line in table[1:]], table[0][1:]
    assert (powers, sinks) == ([10, 15, 20], [293.15, 303.15])
    for row in rows(*grid):
        line = table[1 + powers.index(float(row["power [W]"]))]
        cell = line[1 + (row["sink_temperature [degC]"] == "30")]
        assert cell == pytest.approx(float(row["evaporator_temperature [degC]"]) + 273.15)


def test_one_key_gives_two_columns_in_the_unit_asked_for(run, rows):
    grid = ["sweep", *LUMPED, "--vary=inner_diameter=2,1.5 mm", "--columns=resistance"]
    tables = modelica_tables(run(*grid, "--unit=length=mm", "--format=modelica").stdout)
    wide, narrow = (float(row["resistance [K/W]"]) for row in rows(*grid))
    assert tables == {"resistance": [[1.5, pytest.approx(narrow)], [2, pytest.approx(wide)]]}


@pytest.mark.parametrize(
    ("ranges", "reason"),
    [
        (["inclination=90,0 deg"], "no_circulation at inclination = 0 deg"),
        (["power=10,10 W"], "each value of power once"),
        (["power=10,10,15 W", "turns=1,2"], "each value of"),
        (["fluid=water,ethanol"], "runs over numbers"),
        (["power=10,15 W", "turns=1,2", "fill_ratio=0.4,0.5"], "one or two keys"),
    ],
)
def test_what_is_no_modelica_table_is_refused_and_loses_nothing(run, tmp_path, ranges, reason):
    path = tmp_path / "pipe.txt"
    path.write_text("earlier")
    done = run("sweep", *LUMPED, *(f"--vary={r}" for r in ranges), "-o", path, "--format=modelica")
    assert (done.returncode, path.read_text()) == (2, "earlier")
    assert reason in done.stderr
    assert "resistance [K/W]" in done.stdout


@pytest.mark.parametrize("name", ["a.step", "a.FMU", "a.vtk", "a.h5", "a.csv.gz", "a.dxf"])
def test_the_ending_of_a_format_that_is_not_written_is_refused(run, tmp_path, name):
    done = run("optimize", CASE, "-o", tmp_path / name)
    assert done.returncode == 2
    assert "results are written as" in done.stderr or "only solve writes" in done.stderr
    assert not (tmp_path / name).exists()


@pytest.mark.parametrize(
    "problem",
    [
        ["--vary=deviation=0..0.8", "--vary=fluid=water,ethanol", "--over=power=10,15 W"],
        ["--vary=deviation=0..0.8", "--vary=inner_diameter=1.5..2 mm"],
        ["--vary=diameter_1=1..2 mm", "--set=deviation=0.2"],
        ["--vary=charge=0.3..0.6 g", "--minimize=resistance"],
    ],
)
def test_the_optimums_case_solves_to_the_optimum(rows, tmp_path, problem):
    path = tmp_path / "best.ini"
    best = rows("optimize", *LUMPED, "--maximize=mass_flow", *problem, "-o", path)[0]
    (again,) = rows("solve", path)
    assert float(again["mass_flow [kg/s]"]) == pytest.approx(float(best["mass_flow [kg/s]"]))
    assert "deviation" not in path.read_text()


def test_no_case_is_written_without_an_optimum_or_over_the_input(run, root, tmp_path):
    path = tmp_path / "pipe.ini"
    search = ["--set=model=kwon-kim", "--maximize=mass_flow", "--vary=deviation=0..0.8", "-o", path]
    assert run("optimize", CASE, *search, "--require=resistance<0").returncode == 1
    assert not path.exists()
    path.write_text((root / CASE).read_text())
    assert "is an input" in run("optimize", path, *search).stderr
    assert path.read_text() == (root / CASE).read_text()
