"""`validate` with a costly model whose results scatter."""

import math

import numpy as np
import pytest
from scipy import stats

import pulseloop

RUNS = 3
CHEAP = {"runs": RUNS, "duration": "2 s", "threads": 1}
PIPE = pulseloop.example("kwon-kim")
DATA = {"power": [15, 25, 25], "measured_resistance_outer": [3.0, 2.0, 2.2]}


def validate(data=DATA, **options):
    return pulseloop.validate(data, PIPE, **{"model": "transient", **CHEAP, **options})


@pytest.fixture(scope="module")
def result():
    return validate(seed=7)


def test_each_row_is_the_solve_of_that_seed_with_its_error_and_regime(result):
    for row, power in enumerate(DATA["power"]):
        point = pulseloop.solve(PIPE, model="transient", power=power, seed=7, **CHEAP)
        for name in ("resistance_outer", "resistance_outer_error", "regime"):
            assert result[name][row] == point[name]
    assert validate(seed=8)["resistance_outer"][1] != result["resistance_outer"][1]


def test_a_steady_model_has_none_of_those_columns():
    steady = pulseloop.validate(DATA, PIPE)
    assert not {"regime", "resistance_outer_error"} & steady.keys()
    assert "mape_error" not in steady.parts["summary"]


def test_the_mean_errors_carry_the_scatter_and_rows_of_one_design_share_it(result):
    shares = result["resistance_outer_error"] / DATA["measured_resistance_outer"]
    expected = math.hypot(shares[0], shares[1] + shares[2]) / 3
    summary = result.parts["summary"]
    assert summary["mape_error"][0] == summary["bias_error"][0] == pytest.approx(expected, rel=0.01)


def test_the_scatter_widens_what_is_within_the_uncertainty(result):
    reach = stats.t.ppf(0.975, RUNS - 1) * result["resistance_outer_error"][1]
    gaps = np.array([0.99, 1.01]) * math.hypot(reach, 0.01)
    data = {
        "power": 25,
        "measured_resistance_outer": result["resistance_outer"][1] + gaps,
        "uncertainty_resistance_outer": 0.01,
    }
    assert validate(data, seed=7).parts["summary"]["within_uncertainty"][0] == 0.5


def test_the_costly_model_is_compared_only_on_request_or_as_the_cases_own(result):
    data = {name: values[:1] for name, values in DATA.items()}
    unasked = validate(data, model="resolved", compare=True)
    assert "model=transient" not in unasked.parts["comparison"]["settings"]
    assert any("--compare-costly" in note for note in unasked.notes)
    for options in ({"model": "resolved", "compare_costly": True}, {"compare": True}):
        ranking = validate(data, seed=7, **options).parts["comparison"]
        (row,) = np.flatnonzero(ranking["settings"] == "model=transient")
        assert ranking["bias"][row] == pytest.approx(result["error_resistance_outer"][0])
        assert ranking["bias_error"][row] > 0


def test_a_log_is_refused_before_any_costly_solve():
    log = {"power": np.repeat([15, 25], 100), "measured_resistance_outer": 2.0}
    with pytest.raises(pulseloop.InputError, match="pulseloop reduce"):
        validate(log)
