"""The headings of loggers' files, logs in several files, and schedules. All are made up."""

from datetime import datetime, timedelta

import pytest

import pulseloop

HOT = "measured_evaporator_temperature"
START = datetime(2025, 3, 4, 23, 50)
POWERS = [20, 40, 60]
STEPS = "0=20 W, 10 min=40 W, 20 min=60 W"


def power_at(second):
    return POWERS[min(max(int(second // 600), 0), 2)]


@pytest.fixture
def write(tmp_path):
    """Writes three steps of ten minutes. The wall is 25 degC and 1 K/W."""

    def write_log(header, row, times=range(0, 1800, 10), name="log.csv"):
        lines = [
            row.format(
                s=second,
                at=START + timedelta(seconds=second),
                watch=timedelta(seconds=second),
                serial=45720 + (85800 + second) / 86400,
                unix=1741132200 + second,
                W=power_at(second),
                C=25 + power_at(second),
                F=77 + 1.8 * power_at(second),
            )
            for second in times
        ]
        (tmp_path / name).write_text("\n".join([header, *lines, ""]), encoding="utf-8")
        return tmp_path / name

    return write_log


def assert_steps(result):
    assert result["power"] == pytest.approx(POWERS)
    assert result[HOT] - 273.15 == pytest.approx([45, 65, 85], abs=1e-6)
    assert list(result["status"]) == ["ok"] * 3


def test_an_index_in_brackets_is_no_unit(write):
    header = (
        '"TOA5","rig"\n"TIMESTAMP","Q","TC(1)","TC(2)"\n"TS","W","Deg C","Deg C"\n"",Avg,Avg,Avg'
    )
    result = pulseloop.reduce(
        write(header, '"{at}",{W},{C},{C}'), column={"power": "Q", HOT: ["TC(1)", "TC(2)"]}
    )
    assert_steps(result)
    assert not any("rows" in note.lower() for note in result.notes)


@pytest.mark.parametrize(
    "heading",
    [
        "Temp, °F (LGR S/N: 1, SEN S/N: 2)",
        "T1 (°F) avg",
        "Wall deg F (type K)",
        "T, F (101)",
        "T1°F",
        "T1 in F",
        "T1 (K) (°F)",
    ],
)
def test_a_unit_is_found_anywhere_in_a_heading(heading, write):
    log = write(f'"#","Date Time, GMT-05:00","{heading}"', "1,{at:%m/%d/%y %I:%M:%S %p},{F}")
    assert_steps(pulseloop.reduce(log, column=f'{HOT}="{heading}"', steps=STEPS))
    with pytest.raises(pulseloop.InputError, match="leave the unit out, or correct it"):
        pulseloop.reduce(log, column=f"{HOT} [degC]=column 3", steps=STEPS)


def test_a_comma_before_a_unit_needs_no_quotes(write):
    log = write('time,power,"T, °F (1)","T, °F (2)"', "{s},{W},{F},{F}")
    assert_steps(pulseloop.reduce(log, column=f"{HOT}=T, °F (1),T, °F (2)"))


def test_a_reading_is_not_taken_for_the_heading_that_was_asked_for(write):
    log = write("Title\nn,Time,T (C)", "{s},{at},{C}")
    with pytest.raises(pulseloop.InputError, match="no heading '30'; it has 'n'"):
        pulseloop.reduce(log, column=f"{HOT} [degC]=30", steps=STEPS)


def test_a_type_of_thermocouple_is_no_unit(write):
    with pytest.raises(pulseloop.InputError, match=r"or with \[degF\] or \[K\]"):
        pulseloop.reduce(write("time,power,T (type K)", "{s},{W},{C}"), column=f"{HOT}=T")


@pytest.mark.parametrize(
    ("row", "columns"),
    [
        ("{watch},{W},{C},7", []),
        ("{s},{W},{C},7", ["time=1"]),
        ("{s},{W},{C},7", ["time=#1", "power=column 2"]),
    ],
)
def test_a_column_without_a_heading_is_found_counted_or_named_as_unused(row, columns, write):
    result = pulseloop.reduce(write(",power,T (C),", row), column=[f"{HOT}=T", *columns])
    assert_steps(result)
    assert any(note.endswith("not used: column 4.") for note in result.notes)


@pytest.mark.parametrize(
    "time",
    ["{at}", "{at:%H:%M:%S}", "{at:%d/%m/%Y %H:%M:%S}", "{at}+01:00", "{serial:.8f}", "{unix}"],
)
@pytest.mark.parametrize("pace", [1, 45])
def test_a_power_meters_file_is_joined_by_time(time, pace, write):
    walls = write(f"Time,{HOT} [degC]", "{at},{C}")
    meter = write("Time;P [W]", time + ";{W}", range(-133, 1900, pace), "meter.csv")
    assert_steps(pulseloop.reduce(walls, join=meter, column="power=P"))
    assert_steps(pulseloop.reduce(meter, join=walls, column="power=P"))


def test_channels_and_lists_of_powers_may_come_from_any_file(write, rows):
    logs = [
        write("time [s],A [degC]", "{s},{C}"),
        write("time [s],B [degF]", "{s},{F}", name="b.csv"),
        write("time [s],power [W]", "{s},{W}", [0, 600, 1200], "list.csv"),
    ]
    steps = rows("reduce", *logs, "--column", f"{HOT}=A,B")
    assert [float(step[f"{HOT} [degC]"]) for step in steps] == pytest.approx([45, 65, 85])


def test_a_meter_that_stops_gives_no_power_after_it(write):
    walls = write(f"Time,{HOT} [degC]", "{at},{C}")
    result = pulseloop.reduce(walls, join=write("Time,power", "{at},{W}", range(900), "meter.csv"))
    assert any("no readings for 89 of the 180 rows" in note for note in result.notes)
    assert list(result["power"]) == [20, 40]
    assert result["window_end"][-1] <= 900


@pytest.mark.parametrize(
    ("header", "row", "times", "complaint"),
    [
        ("Time,power", "{at},{W}", range(7200, 9000, 10), "no time in common: they start 2 h"),
        ("Time,power", "{s},{W}", range(1800), "same kind of time"),
        (f"Time,power,{HOT} [degC]", "{at},{W},{C}", range(1800), "end to end"),
    ],
)
def test_logs_that_do_not_belong_together_are_refused(header, row, times, complaint, write):
    walls = write(f"Time,{HOT} [degC]", "{at},{C}")
    with pytest.raises(pulseloop.InputError, match=complaint):
        pulseloop.reduce(walls, join=write(header, row, times, "meter.csv"))


@pytest.fixture
def replay(root, tmp_path):
    def solve(text):
        (tmp_path / "duty.csv").write_text(text)
        settings = {"model": "transient", "runs": 1, "schedule": tmp_path / "duty.csv"}
        return pulseloop.solve(root / "cases/kwon-kim.ini", **settings)

    return solve


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("time,power\n0,10\n8,0\n5,25\n10,0\n", "duty.csv:4: the time runs backward"),
        ("time,power\n0,10\n1,0\n2,5\n1.9,25\n3,0\n", "duty.csv:5: the time runs backward"),
        ("time,power\n0,10\n5O,25\n80,0\n100,0\n", "duty.csv:3: .*5O"),
        ("time,power\n0,10\n,25\n8,0\n10,0\n", "duty.csv:3: '' is not a time"),
        ("time,power\n0,10\n1,off\n2,0\n", "duty.csv:3: power: 'off' is not a number"),
        ("time,power\n0,\n1,2O\n2,5\n", "duty.csv:3: power: '2O' is not a number"),
        ("time,power,inclination\n0,10,90\n1,10,900\n", "duty.csv:3: inclination"),
        ("time,power,gravity\n0,10,9.8\n1,10,1e9\n", "duty.csv:3: gravity"),
    ],
)
def test_a_schedule_is_refused_at_its_bad_line(text, complaint, replay):
    with pytest.raises(pulseloop.InputError, match=complaint):
        replay(text)


def test_a_schedule_has_the_times_of_a_log_and_names_what_it_does_not_use(replay):
    result = replay("Time (mm:ss),power,fill_ratio,fluid,x\n00:00,10,0.3,water,1\n00:01,0,0.3,,1\n")
    assert result["simulated_time"] == pytest.approx(1, rel=0.05)
    said = " ".join(result.notes)
    assert all(words in said for words in ("column fill_ratio", "column fluid", "not used: x"))


def test_a_schedule_without_a_power_has_that_of_the_case(replay):
    history = replay("time,sink_temperature [degC]\n0,30\n0.2,40\n0.4,40\n").parts["history"]
    assert history["power"] == pytest.approx(15)
    assert history["condenser_temperature"][-1] == pytest.approx(313.15)


def test_the_sink_the_tilt_and_gravity_follow_their_columns(replay):
    def history(name, first, second):
        text = f"time,power,{name}\n0,15,{first}\n0.5,15,{second}\n0.7,15,\n1,15,{second}\n"
        return replay(text).parts["history"]

    cooled = history("sink_temperature [degC]", 30, 0)
    assert cooled["condenser_temperature"][[0, -1]] == pytest.approx([303.15, 273.15])
    upright = history("inclination", 90, 90)["mass_flow"]
    for changed in (history("inclination", 90, 10), history("gravity", 9.80665, 1)):
        early = changed["time"] < 0.4
        assert changed["mass_flow"][early] == pytest.approx(upright[: early.sum()])
        assert changed["mass_flow"][-1] != pytest.approx(upright[-1])
