"""Values that carry units, and what a notebook shows."""

from datetime import timedelta
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pint
import pytest

import pulseloop

PIPE = pulseloop.Case(pulseloop.example("kwon-kim"), model="kwon-kim")
Quantity = pint.Quantity


@pytest.mark.parametrize(
    "powers",
    [
        lambda: Quantity([0.010, 0.015], "kW"),
        lambda: [Quantity(0.010, "kW"), 15],
        lambda: pd.Series([Quantity(0.010, "kW"), Quantity(15, "W")], dtype=object),
    ],
)
def test_quantities_are_converted_wherever_rows_come_from(powers):
    assert pulseloop.sweep(PIPE, power=powers())["power"] == pytest.approx([10, 15])
    assert pulseloop.sweep(PIPE, {"power": powers()})["power"] == pytest.approx([10, 15])
    assert pulseloop.sweep(PIPE, vary={"power": powers()})["power"] == pytest.approx([10, 15])


def test_single_quantities_of_every_kind():
    given = {
        "sink_temperature": (Quantity(68, "degF"), 293.15),
        "inclination": (Quantity(np.pi / 3, "rad"), 60),
        "fill_ratio": (Quantity(40, "percent"), 0.4),
        "sink_htc": (Quantity(1, "W/cm**2/K"), 1e4),
        "duration": (timedelta(minutes=2), 120),
        "time_step": (np.timedelta64(500, "us"), 5e-4),
    }
    point = pulseloop.solve(PIPE, **{name: value for name, (value, _) in given.items()})
    assert [point[name] for name in given] == pytest.approx([si for _, si in given.values()])
    boiling = pulseloop.fluid_properties("water", Quantity([100], "degC"))
    assert boiling["pressure"] == pytest.approx(101325, rel=0.002)


def test_an_amount_in_celsius_is_a_difference():
    sample = pulseloop.sweep(PIPE, tolerance={"sink_temperature": Quantity(2, "degC")}, sample=16)
    assert 3 < np.ptp(sample["sink_temperature"]) <= 4


class Foreign(np.ndarray):
    """An array with a unit, as astropy and unyt make them."""

    unit = "kW"


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (lambda: {"power": Quantity([1, 2], "mm")}, "no unit of W"),
        (lambda: {"power [W]": Quantity([0.01], "kW")}, "cannot be converted here"),
        (lambda: {"power": np.array([0.01]).view(Foreign)}, "only pint's are converted"),
    ],
)
def test_units_that_cannot_be_converted_are_refused(rows, reason):
    with pytest.raises(pulseloop.InputError, match=reason):
        pulseloop.sweep(PIPE, rows())


def cells(result):
    page = ElementTree.fromstring(f"<p>{result._repr_html_().replace('&nbsp;', ' ')}</p>")
    return [["".join(cell.itertext()).strip() for cell in row] for row in page.iter("tr")]


def test_a_notebook_shows_tables_with_units_and_few_rows():
    point = pulseloop.solve(PIPE)
    assert ["resistance", f"{point['resistance']:.5g}", "K/W"] in cells(point)
    results, _, inputs = point._repr_html_().partition("<details><summary>inputs")
    assert "resistance_outer" in results and "turns" not in results and "turns" in inputs
    table = pulseloop.sweep(PIPE, {"name": "<b>", "power": np.linspace(5, 20, 1000)})
    shown = cells(table)
    assert shown[0][:3] == ["name", "powerW", "status"] and shown[1][:2] == ["<b>", "5"]
    assert ["… 980 more rows"] in shown and len(shown) < 40


def test_a_notebook_shows_no_digits_beyond_the_error():
    point = pulseloop.solve(PIPE)
    point.update(resistance=0.212683, resistance_error=0.0163)
    assert ["resistance", "0.213 ± 0.016", "K/W"] in cells(point)


def test_a_run_that_recorded_nothing_says_how_to_see_it(tmp_path):
    point = pulseloop.solve(PIPE, model="transient", runs=1, duration=0.5)
    point.plot(tmp_path / "run.svg")
    assert "history, profile and frames" in (tmp_path / "run.svg").read_text()


def test_a_plot_without_a_path_is_a_picture():
    assert pulseloop.sweep(PIPE, vary="power=5,10 W").plot()._repr_png_().startswith(b"\x89PNG")


def test_a_frame_has_units_and_reads_back_with_them():
    table = pulseloop.sweep(PIPE, diameter_1=[1.2e-3, 1.5e-3], columns="resistance")
    assert table.to_frame().attrs["units"] == {"diameter_1": "m", "resistance": "K/W"}
    again = pulseloop.sweep(PIPE, table.to_frame(units=True)[["diameter_1 [m]"]])
    assert again["resistance"] == pytest.approx(table["resistance"])


def test_write_goes_by_the_ending_as_the_program_does(tmp_path):
    point = pulseloop.solve(PIPE)
    point.write(tmp_path / "pipe.dxf")
    assert "CENTRE_LINE" in (tmp_path / "pipe.dxf").read_text()
    with pytest.raises(pulseloop.InputError, match="draws the pipe"):
        point.write(tmp_path / "pipe.step")
