"""Input that could be misread gets a note or a refusal, and ordinary input gets neither."""

import csv
import io

import pytest

CASE = "cases/kwon-kim.ini"
LUMPED = ("--set", "model=kwon-kim")


def messages(done):
    """Standard error without its line breaks."""
    return " ".join(done.stderr.split())


@pytest.fixture
def sweep_rows(run, tmp_path):
    def sweep(text):
        (tmp_path / "rows.csv").write_text(text)
        done = run("sweep", CASE, *LUMPED, "--points", tmp_path / "rows.csv", "--format", "csv")
        return done, list(csv.DictReader(io.StringIO(done.stdout)))

    return sweep


@pytest.mark.parametrize(
    "text",
    [
        "run,power,inclination\n\n,kW,deg\nA,0.01,60\nB,0.02,60\n",
        "|run|power|inclination|\n|---|---|---|\n||kW|deg|\n|A|0.01|60|\n|B|0.02|60|\n",
        "run,power\n,kW\nA,0.01\nrun,power\n,kW\nB,0.02\n",
        "run,power [W]\nA,10\nRun,Power (W)\nB,20\n",
    ],
)
def test_units_and_headers_are_found_wherever_they_stand(sweep_rows, text):
    _, found = sweep_rows(text)
    assert [(float(row["power [W]"]), row["status"]) for row in found] == [(10, "ok"), (20, "ok")]


@pytest.mark.parametrize(
    "later", ["inclination [deg],power [W]", "power [kW],inclination [deg]", "kW,deg"]
)
def test_a_later_header_that_differs_is_refused(sweep_rows, later):
    done, found = sweep_rows(f"power [W],inclination [deg]\n10,60\n{later}\n20,30\n")
    assert (done.returncode, found) == (2, [])
    assert "rows.csv:3: this row gives other columns or units" in messages(done)


def test_a_row_that_starts_like_a_comment_does_not_vanish_unsaid(sweep_rows):
    done, found = sweep_rows("run,power [W]\n# warm-up, not kept\n# 1,10\n#2,12\n")
    assert [row["run"] for row in found] == ["#2"]
    assert "Line 3 of" in messages(done)
    _, found = sweep_rows("power [W],run\n#ÜBERLAUF!,A\n10,B\n")
    assert [row["status"] for row in found] == ["invalid_input", "ok"]
    _, found = sweep_rows("power [W]\n#NV\n10\n")
    assert [row["status"] for row in found] == ["invalid_input", "ok"]


@pytest.mark.parametrize(
    ("values", "code", "said"),
    [
        ("sink_htc=100 200", 2, "put commas between values"),
        ("power=1..100 W n=3 log 5", 2, "log takes no value"),
        ("power=5,10..20 n=2", 0, "'5,10' is one number"),
        ("power=7,5,12,5 W", 0, "each comma separates two values"),
        ("power=1,500 W", 0, "each comma separates two values"),
        ("fill_ratio=0.3..70% n=3", 0, "'0.3' is read as a percentage"),
    ],
)
def test_a_doubtful_range(run, values, code, said):
    done = run("sweep", CASE, *LUMPED, "--vary", values, "--format", "csv")
    assert done.returncode == code
    assert said in messages(done)


@pytest.mark.parametrize(
    "values",
    ["power=2,4,6,8 W", "power=10,100 W", "power=5..20 W log n=3", "fill_ratio=30..70 % n=2"],
)
def test_a_plain_range_gets_no_note(run, values):
    done = run("sweep", CASE, *LUMPED, "--vary", values, "--format", "csv")
    assert done.returncode == 0
    assert values.split("=")[0] not in done.stderr


@pytest.mark.parametrize(
    ("line", "noted"),
    [
        ("vary = power=10 ; 20 ; 30", True),
        ("vary = fluid=water ; ethanol", True),
        ("vary = power=10; 20 ; two levels", False),
        ("\fvary = power=10..20 n=2 ; 2 levels", False),
    ],
)
def test_a_list_cut_short_by_a_comment(run, root, tmp_path, line, noted):
    (tmp_path / "pipe.ini").write_text(f"{(root / CASE).read_text()}\n[sweep]\nthreads = 1\n{line}")
    done = run("sweep", tmp_path / "pipe.ini", *LUMPED, "--format", "csv")
    assert done.returncode == 0
    assert ("is a comment" in messages(done)) == noted


@pytest.mark.parametrize(
    "setting",
    ["fluid=ethane", "fluid=HFE-7100", "fluid=propanol", "fluid=HFC-152a", "wall=silicone"],
)
def test_another_substance_is_not_taken_for_a_typing_slip(run, setting):
    done = run("solve", CASE, "--set", setting)
    assert done.returncode == 2
    assert "did you mean" not in done.stderr


def changed_ethanol(run, name, heading, factor, only_row=None):
    text = run("fluids", "ethanol", "0..150 degC step=10", "--format", "csv").stdout
    header, *table = (line.split(",") for line in text.splitlines())
    column = [cell.split()[0] for cell in header].index(name)
    header[column] = heading
    for row in table if only_row is None else [table[only_row]]:
        row[column] = str(float(row[column]) * factor)
    return "\n".join(",".join(row) for row in [header, *table])


@pytest.mark.parametrize(
    ("change", "code", "said"),
    [
        (("liquid_heat_capacity", "liquid_heat_capacity", 1e-3), 2, "has no unit"),
        (("surface_tension", "surface_tension", 1e3), 2, "has no unit"),
        (("pressure", "pressure", 1e-3), 2, "Clapeyron"),
        (("liquid_viscosity", "liquid_viscosity [Pa s]", 1e-2), 2, "vapor_viscosity is above"),
        (("liquid_viscosity", "liquid_viscosity [Pa s]", 10, 6), 0, "at 333.15 K is far from"),
        (("surface_tension", "surface_tension [N/m]", 1e3), 0, "surface_tension is unusual"),
        (("latent_heat", "latent_heat [J/kg]", 2), 0, "Clapeyron"),
    ],
)
def test_a_slip_in_a_fluid_table(run, tmp_path, change, code, said):
    (tmp_path / "mine.csv").write_text(changed_ethanol(run, *change))
    done = run("fluids", tmp_path / "mine.csv", "50 degC", "--format", "csv")
    assert done.returncode == code
    assert said in messages(done)


def test_no_built_in_fluid_raises_a_doubt_as_a_table(run, rows, tmp_path):
    names = [next(iter(row.values())) for row in rows("fluids")]
    assert len(names) > 20
    for name in names:
        lines = run("fluids", name, "--format", "csv").stdout.splitlines()
        for kept in (lines, [lines[0], *lines[1:10]], [lines[0], *lines[-10:]]):
            (tmp_path / "mine.csv").write_text("\n".join(kept))
            done = run("fluids", tmp_path / "mine.csv", "--format", "csv")
            assert (done.returncode, done.stderr) == (0, ""), name


def test_a_correlation_says_that_it_leaves_out_the_contact_resistance(rows):
    heated = ("--set", "model=kammuang-lue", "--set", "source_temperature=65 degC")
    columns = ("--columns", "resistance_total")
    plain, touching = rows("sweep", CASE, *heated, "--vary", "contact_resistance=0,0.5", *columns)
    assert "key_ignored" not in plain["warnings"]
    assert "key_ignored" in touching["warnings"]
    assert touching["resistance_total [K/W]"] == ""
