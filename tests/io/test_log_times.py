"""The times of a log, however they are written. Python's datetime gives the expected seconds."""

from datetime import datetime, timedelta, timezone

import pytest

import pulseloop

ROWS = 12


def seconds(times, heading="Time", **options):
    """The time of each row, as reduce reads it."""
    times = times if isinstance(times, dict) else {heading: times}
    log = {**times, "power": 10, "measured_evaporator_temperature": 300}
    return list(pulseloop.reduce(log, **options).parts["traces"]["time"])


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
        seconds(range(ROWS), "Time [d]")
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
