"""Slips in a file of measurements, and the file's own headings. Every number is made up."""

import json

import pytest
from made_up_log import COLUMNS, LAYOUTS, make_log

CASE = ("--case", "cases/copper-water.ini")
RIG = ("--case", "examples/rig/rig.ini")
HOT, COLD = "measured_evaporator_temperature", "measured_condenser_temperature"
WALLS = f"power [W],{HOT} [degC],{COLD} [degC]\n"


@pytest.fixture
def validate(run):
    def result(table, *arguments, job="validate"):
        done = run(job, "-", *arguments, "--format", "json", input=table)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return result


def noted(result, words):
    return any(words in note for note in result["notes"])


@pytest.mark.parametrize(
    ("key", "first", "outcome"),
    [
        ("fill_ratio", "0.3", "the case's 0.5 is used"),
        ("fluid", "water", "the case's ethanol is used"),
        ("inclination", "60", "the default 90 deg is used"),
        ("deviation", "0.3", "it is not set"),
    ],
)
def test_an_empty_key_says_where_its_value_came_from(validate, key, first, outcome):
    result = validate(f"{key},{WALLS}{first},40,60,25\n,60,70,26\n", *RIG)
    assert [row["message"] for row in result["rows"]] == ["", f"{key} is empty, so {outcome}"]
    assert noted(result, f"Where {key} is empty, as on line 3, {outcome}")


def test_an_empty_power_is_a_bad_row_unless_a_source_temperature_replaces_it(validate):
    table = "source_temperature [degC]," + WALLS + ",300,60,45\n,,70,46\n70,,69,46\n"
    rows = validate(table, *CASE)["rows"]
    assert [row["status"] for row in rows] == ["ok", "invalid_input", "ok"]
    assert rows[1]["message"].startswith("line 3: power is empty")
    assert rows[1]["measured_resistance_outer"] is None


def test_a_power_that_no_column_gives_is_noted(validate):
    result = validate(f"Q,{HOT} [degC]\n300,60\n350,62\n", *CASE)
    assert noted(result, "every row has the case's 400 W")


@pytest.mark.parametrize("column", range(3))
@pytest.mark.parametrize(
    "mark", ["+9.90000000E+37", "-9.9E+37", "9999", "-999", "BURNOUT", "OVER", "-OVER", "-------"]
)
def test_a_loggers_mark_is_a_bad_row_that_names_its_cell(validate, mark, column):
    cells = ["60", "70", "26"]
    cells[column] = mark
    rows = validate(f"{WALLS}40,60,25\n{','.join(cells)}\n", *RIG)["rows"]
    assert [row["status"] for row in rows] == ["ok", "invalid_input"]
    assert f"line 3: {('power', HOT, COLD)[column]}: '{mark}' is a logger's" in rows[1]["message"]


def test_a_design_may_have_a_power_that_looks_like_a_mark(rows):
    (row,) = rows("sweep", CASE[1], "--points", "-", input="power\n9999\n")
    assert row["status"] != "invalid_input"


def test_a_gauge_pressure_is_refused_below_zero_and_doubted_above(validate):
    table = "power,measured_pressure [bar]\n300,-0.4\n300,0.001\n300,0.2\n300,2000\n"
    rows = validate(table, *CASE)["rows"]
    assert [row["status"] for row in rows] == ["invalid_input", "ok", "ok", "invalid_input"]
    assert "line 2: measured_pressure: -40000 Pa" in rows[0]["message"]
    assert ["gauge" in row["message"] for row in rows] == [True, True, False, False]


@pytest.mark.parametrize("cells", ["1372,26", "0,26", "-200,26", "70,1372", "70,-270", "443,399"])
def test_a_reading_out_of_the_fluids_reach_does_not_move_a_fit(validate, cells):
    good = f"{WALLS}30,44.1,23.8\n50,53.7,25\n70,62,26.2\n"
    fit = (*RIG, "--threads", "1", "--fit", "boiling_factor")
    clean = validate(good, *fit, job="calibrate")
    spoilt = validate(f"{good}90,{cells}\n", *fit, job="calibrate")
    assert spoilt["rows"][3]["status"] == "invalid_input"
    assert spoilt["rows"][3]["message"].startswith("line 5: measured_")
    values = [result["parts"]["parameters"]["rows"][0]["value"] for result in (clean, spoilt)]
    assert values[1] == pytest.approx(values[0], rel=1e-5)


@pytest.mark.parametrize("sink", [(), ("--column", "sink_temperature=Tc")])
def test_a_condenser_that_serves_as_the_sink_is_not_scored(validate, sink):
    table = f"power,{HOT} [degC],Tc [degC]\n40,60,25\n60,70,26\n"
    result = validate(table, *RIG, "--column", f"{COLD}=Tc", *sink)
    scores = {row["quantity"]: row for row in result["parts"]["summary"]["rows"]}
    assert (scores["condenser_temperature"]["rows"], scores["resistance_outer"]["rows"]) == (0, 2)
    assert [row["error_condenser_temperature"] for row in result["rows"]] == [None, None]
    cooled = validate(table, *RIG, "--column", f"{COLD}=Tc", "--set", "sink_temperature=20 degC")
    assert all(row["error_condenser_temperature"] < 0 for row in cooled["rows"])


def test_a_log_is_pointed_to_reduce_and_its_lists_are_capped(run, rows):
    log = WALLS + "".join(f"{20 * (row // 200)},{50 + row % 3},25\n" for row in range(800))
    done = run("validate", "-", *RIG, input=log)
    assert "pulseloop reduce" in " ".join(done.stdout.split())
    assert "(CSV and JSON have 770 more rows.)" in done.stdout
    assert "(JSON has 170 more rows.)" in done.stdout
    assert done.stdout.count("\n") < 200
    assert len(rows("validate", "-", *RIG, input=log)) == 800
    fine = WALLS + "".join(f"{20 + row / 2},{50 + row / 5},25\n" for row in range(200))
    assert "reduce" not in run("validate", "-", *RIG, input=fine).stdout


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_loggers_file_is_read_through_its_own_headings(layout, rows, tmp_path):
    log = make_log([(40, 1), (60, 1)], seed=1, lag=0.01, dropouts=0)
    (tmp_path / "data.csv").write_bytes(layout(log))
    case = ("--case", "cases/kwon-kim.ini")
    result = rows("validate", tmp_path / "data.csv", *case, *COLUMNS)
    hot = [float(row[f"{HOT} [degC]"]) for row in result]
    assert hot == pytest.approx(log.hot.mean(axis=1), abs=1e-3)
    assert [float(row["power [W]"]) for row in result] == pytest.approx(log.power, abs=1e-3)


def test_a_benchlink_channel_answers_to_its_number_its_name_or_both(rows, tmp_path):
    log = make_log([(40, 1), (60, 1)], seed=1, lag=0.01, dropouts=0)
    (tmp_path / "data.csv").write_bytes(LAYOUTS[3](log))
    for heading in ("102", "T1", "102 <T1>", "102 <T1> (C)"):
        result = rows("validate", tmp_path / "data.csv", *CASE, "--column", f"{HOT}={heading}")
        assert float(result[1][f"{HOT} [degC]"]) == pytest.approx(log.hot[1, 0], abs=1e-3)


def test_each_thermocouple_of_a_mean_has_its_unit_and_is_checked_alone(validate):
    table = 'power,A [degC],"B, top [K]",C_degF\n300,60,335.15,147.2\n300,60,,147.2\n'
    table += "300,1372,335.15,147.2\n300,60,335.15,OVER\n"
    rows = validate(table, *CASE, "--column", f'{HOT}=A,"B, top",C')["rows"]
    assert [row[HOT] for row in rows[:2]] == pytest.approx([62, 62])
    assert "B, top [K] is empty" in rows[1]["message"]
    assert "one of its readings, 1372 degC" in rows[2]["message"]
    assert "line 5: C_degF" in rows[3]["message"]


@pytest.mark.parametrize(
    ("option", "complaint"),
    [
        ("power=CH9", "has no heading 'CH9'; it has 'CH1 (V)'"),
        ("power=CH1", "'power [W]=CH1 (V)'"),
        (f"{HOT}=CH2", "no unit for 'CH2'"),
        (f"{HOT} [K]=CH3", "in degC; leave the unit out"),
        (f"{HOT} [degC]=CH2,CH2", "listed twice"),
        (f"{HOT} [degC]=T", "may mean column 4 or 5"),
        ("evaporator_temperature=CH3", f"did you mean '{HOT}'"),
        ("pwoer=CH1", "did you mean 'power'"),
        ("power [mm]=CH1", "not a unit of a power"),
        ("voltage=CH1", "reduce the log first"),
        ("fluid=CH1,CH2", "cannot be averaged"),
        ("power", "NAME=HEADING"),
    ],
)
def test_a_doubtful_column_option_is_refused(run, option, complaint):
    table = "CH1 (V),CH2,CH3 [degC],T,T\n300,60,61,62,63\n"
    done = run("validate", "-", *CASE, "--column", option, input=table)
    assert (done.returncode, done.stdout) == (2, "")
    assert complaint in done.stderr


def test_the_case_describes_the_rig_once_for_every_command(root, run, rows, tmp_path):
    case = tmp_path / "rig.ini"
    columns = f"\n[validate]\ncolumn =\n  power [kW] = Q\n  {HOT} [degC] = A, B\n"
    case.write_text((root / CASE[1]).read_text() + columns)
    table = "Q,A,B,P,power\n0.3,60,62,250,1\n"
    for command in (("sweep", case), ("correlate", case), ("validate", "--case", case)):
        row = rows(*command, "--points", "-", input=table)[0]
        assert (row["power [W]"], row[f"{HOT} [degC]"], row["given_power"]) == ("300", "61", "1")
    validate = ("validate", "-", "--case", case)
    (row,) = rows(*validate, "--column", "power=P", input=table)
    assert (row["power [W]"], row[f"{HOT} [degC]"]) == ("250", "61")
    (row,) = rows(*validate, input=f"power [W],{HOT} [degC]\n280,59\n")
    assert (row["power [W]"], row[f"{HOT} [degC]"]) == ("280", "59")
    assert "has no heading 'Q'" in run(*validate, input="q1,A,B\n0.3,60,62\n").stderr


def test_inner_diameter_sets_both_bores_or_names_them(run, rows):
    sweep = ("sweep", CASE[1], "--points", "-")
    both = rows(*sweep, input="diameter_1 [mm],diameter_2 [mm]\n2,2\n")
    assert rows(*sweep, input="Inner diameter (mm)\n2\n") == both
    (row,) = rows(*sweep, input="inner_diameter [mm],diameter_1 [mm]\n2,1.5\n")
    assert (row["diameter_1 [mm]"], row["inner_diameter [mm]"]) == ("1.5", "2")
    done = run("solve", CASE[1], "--set", "inside_diameter=2 mm")
    assert "did you mean 'inner_diameter'" in done.stderr
