"""The times of a log, however they are written. Python's datetime gives the expected seconds."""

from datetime import datetime, timedelta, timezone

import numpy as np
import pytest

import pulseloop

ROWS = 12


def reduce(times, heading="Time", **options):
    times = times if isinstance(times, dict) else {heading: times}
    log = {**times, "power": 10, "measured_evaporator_temperature": 300}
    return pulseloop.reduce(log, **options)


def seconds(*times, **options):
    """The time of each row, as reduce reads it."""
    return list(reduce(*times, **options).parts["traces"]["time"])


def notes(*times, **options):
    return " ".join(reduce(*times, **options).notes)


def stamps(start, form, step=1.0):
    return [form.format(start + timedelta(seconds=step * row)) for row in range(ROWS)]


@pytest.mark.parametrize(
    "start",
    [
        datetime(2025, 1, 2, 23, 59, 55),
        datetime(2024, 2, 28, 23, 59, 55),
        datetime(2024, 12, 31, 23, 59, 55),
        datetime(2025, 3, 4, 11, 59, 55),
        datetime(2025, 3, 4, 12, 59, 55),
    ],
    ids=str,
)
@pytest.mark.parametrize(
    "form",
    [
        "{:%H:%M:%S}",
        "{:%I:%M:%S %p}",
        "{:%M:%S.0}",
        "{:%Y-%m-%dT%H:%M:%S.%fZ}",
        "{:%Y/%m/%d %H:%M:%S}",
        "{:%d.%m.%Y %H:%M:%S,000}",
        "{:%d/%m/%Y %H:%M:%S}",
        "{:%m/%d/%y %I:%M:%S:015 %p}",
        "{:%y/%m/%d %H:%M:%S}",
        "{:%a, %d %b %Y %H:%M:%S}",
        "{:%B %d, %Y %H:%M:%S}",
        "{:%Y-%m-%d %H:%M:%S CET}",
        "{:%Y%m%d%H%M%S}",
        "{:%Y%m%d_%H%M%S}",
        "{:%Y%m%dT%H%M%S.%fZ}",
    ],
)
def test_every_form_runs_on_through_midnight_and_noon(start, form):
    assert seconds(stamps(start, form)) == pytest.approx(range(ROWS))


def test_a_date_and_milliseconds_may_have_columns_of_their_own():
    start = datetime(2025, 1, 2, 23, 59, 58)
    times = {
        "Date": stamps(start, "{:%Y/%m/%d}", 0.25),
        "Time": stamps(start, "{:%H:%M:%S}", 0.25),
        "ms": [250 * row % 1000 for row in range(ROWS)],
    }
    assert seconds(times) == [0.25 * row for row in range(ROWS)]
    days = {"Tag": stamps(start, "{:%d.%m.%Y}", 86400), "Uhr": ["08:00"] * ROWS}
    assert seconds(days, column="time=Tag,Uhr") == [86400 * row for row in range(ROWS)]


def test_numbers_take_their_unit_from_the_heading_or_the_option():
    minutes = [60 * row for row in range(ROWS)]
    assert seconds(range(ROWS), "t (min)") == minutes
    assert seconds(range(ROWS), "time_min") == minutes
    assert seconds(range(ROWS), "Scan", column="time [min]=Scan") == minutes
    assert seconds([1.7e9 + row for row in range(ROWS)]) == list(range(ROWS))
    with pytest.raises(pulseloop.InputError, match="not a unit of a time"):
        seconds(range(ROWS), "Time [weeks]")
    with pytest.raises(pulseloop.InputError, match="--column time="):
        seconds(range(ROWS), "T")


def test_the_order_of_a_date_is_asked_for_only_after_a_pause_over_midnight():
    evening = stamps(datetime(2025, 1, 2, 17), "{:%m/%d/%Y %H:%M:%S}")
    morning = stamps(datetime(2025, 1, 3, 9), "{:%m/%d/%Y %H:%M:%S}")
    assert seconds(evening) == list(range(ROWS))
    with pytest.raises(pulseloop.InputError, match=r"row 13.*--date-order"):
        seconds(evening + morning)
    assert seconds(evening + morning, date_order="mdy")[ROWS] == 16 * 3600
    assert seconds(evening + morning, date_order="dmy")[ROWS] == 27 * 86400 + 16 * 3600
    plain = stamps(datetime(2025, 1, 13, 9), "{:%m/%d/%Y %H:%M:%S}")
    assert seconds(evening + plain)[ROWS] == 10 * 86400 + 16 * 3600


@pytest.mark.parametrize("form", ["{:%Y-%m-%d %H:%M:%S}", "{:%Y-%m-%d %H:%M:%S%z}", "{:%H:%M:%S}"])
def test_the_end_of_summer_time_loses_no_hour(form):
    summer = datetime(2025, 10, 26, 2, 59, 60 - ROWS, tzinfo=timezone(timedelta(hours=2)))
    winter = datetime(2025, 10, 26, 2, tzinfo=timezone(timedelta(hours=1)))
    assert seconds(stamps(summer, form) + stamps(winter, form)) == list(range(2 * ROWS))


def test_time_that_runs_backward_is_refused():
    with pytest.raises(pulseloop.InputError, match="row 2: the time runs backward"):
        seconds(range(ROWS, 0, -1))
    with pytest.raises(pulseloop.InputError, match="row 13: the time runs backward"):
        seconds([*range(ROWS), *range(ROWS)])


def test_a_row_without_a_real_time_is_left_out_and_counted():
    times = [*stamps(datetime(2025, 2, 28, 10), "{:%Y-%m-%d %H:%M:%S}"), "2025-02-29 10:00", "Max"]
    result = pulseloop.reduce({"time": times, "power": 10, "measured_evaporator_temperature": 300})
    assert any("2 rows of the table are left out" in note for note in result.notes)


def test_a_row_that_is_a_little_out_of_order_is_noted_but_not_after_a_pause():
    assert "line 8 of the table, the time runs backward" in notes([0, 1, 2, 3, 4, 5, 7, 6, 8])
    with pytest.raises(pulseloop.InputError, match="row 8: the time runs backward"):
        seconds([0, 1, 2, 3, 4, 5, 1000, 900, 1001])


@pytest.mark.parametrize(
    ("heading", "form", "step"),
    [
        ("Time (mm:ss)", "{:%M:%S}", 1),
        ("Elapsed [min:sec]", "{:%M:%S}", 1),
        ("Runtime mm:ss", "{:%M:%S}", 1),
        ("Time (s)", "{:%M:%S}", 1),
        ("Time (mm:ss:ms)", "{:%M:%S}:250", 1),
        ("Time (hh:mm:ss)", "{:%H:%M:%S}", 1),
        ("Time (hh:mm)", "{:%H:%M}", 60),
    ],
)
def test_a_heading_says_whether_a_clock_has_hours(heading, form, step):
    times = stamps(datetime(2025, 1, 2, 23, 59, 55), form, step)
    assert seconds(times, heading) == [step * row for row in range(ROWS)]
    assert "hours and minutes" not in notes(times, heading)


def test_the_option_may_say_so_too():
    times = stamps(datetime(2025, 1, 2), "{:%M:%S}")
    assert seconds(times, column="time [mm:ss]=Time") == list(range(ROWS))
    assert "put (mm:ss) in its heading" in notes(times)


@pytest.mark.parametrize("heading", ["Time", "Date", "t [d]"])
@pytest.mark.parametrize("step", [1, 10, 600])
def test_a_spreadsheets_days_are_times(heading, step):
    days = [round(45720.9999 + step * row / 86400, 9) for row in range(ROWS)]
    assert seconds(days, heading) == pytest.approx([step * row for row in range(ROWS)], abs=2e-3)


@pytest.mark.parametrize(
    ("heading", "scale"), [("minutes", 60), ("Time in h", 3600), ("millis", 1e-3)]
)
def test_a_heading_may_be_a_unit(heading, scale):
    assert seconds(list(range(ROWS)), heading)[-1] == pytest.approx(scale * (ROWS - 1))


def test_a_part_of_a_clock_is_not_taken_for_the_time():
    with pytest.raises(pulseloop.InputError, match="no column is the time"):
        reduce({"Hour": [9] * ROWS, "Minute": list(range(ROWS))})


def test_a_duration_may_have_days():
    times = [timedelta(hours=5 * row) for row in range(ROWS)]
    assert seconds([str(time) for time in times]) == [time.total_seconds() for time in times]


def test_four_fields_start_with_days_if_the_heading_says_so():
    times = stamps(datetime(2025, 3, 4, 23, 59, 55), "{:%d:%H:%M:%S}")
    assert seconds(times, "Time (dd:hh:mm:ss)") == list(range(ROWS))
    assert "(dd:hh:mm:ss)" in notes(times)


@pytest.mark.parametrize("form", ["{:%y%m%d%H%M%S}", "{:%Y%m%d%H%M}", "{:%Y%m%d%H%M%S}"])
def test_the_digits_of_a_date_are_no_count_since_1970(form):
    with pytest.raises(pulseloop.InputError, match="no count since 1970"):
        reduce([float(time) for time in stamps(datetime(2025, 3, 4, 10, 55), form, 60)])


@pytest.mark.parametrize("heading", ["time", "time [min]", "Time (ms)", "elapsed"])
def test_spans_of_time_keep_their_own_unit(heading):
    spans = np.arange(ROWS).astype("timedelta64[m]")
    assert seconds(spans, heading) == pytest.approx(60 * np.arange(ROWS))


def test_other_bare_numbers_are_told_by_their_size_and_pace():
    rows = list(range(ROWS))
    assert seconds([row / 86400 for row in rows]) == pytest.approx(rows)
    assert seconds([1.7e12 + 1000 * row for row in rows]) == pytest.approx(rows)
    assert seconds([f"{1_700_000_000 + row}000000000" for row in rows]) == pytest.approx(
        rows, abs=1e-5
    )
    since_midnight = [45720 + row / 100 for row in rows]
    assert seconds(since_midnight) == pytest.approx(since_midnight)


@pytest.mark.parametrize(
    ("night", "lost"),
    [((2025, 3, 30), 0), ((2025, 3, 9), 0), ((2025, 10, 5), 0), ((2025, 3, 27), 3600)],
    ids=["Europe", "America", "Australia", "a Thursday"],
)
def test_the_start_of_summer_time_gains_no_hour(night, lost):
    form = "{:%Y-%m-%d %H:%M:%S}"
    times = stamps(datetime(*night, 1, 59, 60 - ROWS), form) + stamps(datetime(*night, 3), form)
    assert seconds(times)[ROWS] == ROWS + lost
    assert "line 13" in notes(times)
    assert seconds(stamps(datetime(*night), form, 3600))[-1] == 3600 * (ROWS - 1)


@pytest.mark.parametrize(
    "dates",
    [("12/03", "03/13"), ("04/03", "03/05"), ("03/04", "05/03"), ("31/01", "02/01")],
    ids=str,
)
def test_dates_that_change_their_order_are_named_as_the_cause(dates):
    evening = stamps(datetime(2025, 1, 1, 23, 59, 60 - ROWS), dates[0] + "/2025 {:%H:%M:%S}")
    morning = stamps(datetime(2025, 1, 1), dates[1] + "/2025 {:%H:%M:%S}")
    with pytest.raises(pulseloop.InputError, match="row 13: the day and the month change places"):
        seconds(evening + morning)


def test_a_clock_time_on_several_days_needs_its_date():
    times = stamps(datetime(2025, 3, 4, 8), "{:%Y-%m-%d %H:%M}", 3 * 3600)
    with pytest.raises(pulseloop.InputError, match=r"more than one day.*'1 h' or '25 h'"):
        reduce(times, steps="09:00=20 W")
    with pytest.raises(pulseloop.InputError, match="'09:00' on more than one day"):
        reduce(times, steps="0=10 W, 09:00=20 W")
    assert reduce(times, steps="2025-03-05 09:00=20 W")["window_start"][0] >= 25 * 3600
    assert list(reduce(times, steps="20:00=20 W, 09:00=30 W")["power"]) == [20, 30]
