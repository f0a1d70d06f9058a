"""Both models against the separately written SciPy and CoolProp baselines of bench/."""

import csv
import io

import pytest

OUTPUTS = [
    "mass_flow [kg/s]",
    "resistance [K/W]",
    "resistance_outer [K/W]",
    "resistance_total [K/W]",
    "pressure [Pa]",
]


@pytest.mark.parametrize(("model", "tolerance"), [("kwon-kim", 0.002), ("resolved", 0.005)])
def test_the_program_agrees_with_the_stored_baseline(rows, model, tolerance):
    points = f"tests/data/baseline_{model.replace('-', '_')}.csv"
    solved = rows("sweep", "tests/data/baseline.ini", "--set", f"model={model}", "--points", points)
    assert len(solved) >= 60
    for line, row in enumerate(solved, 2):
        assert row["status"] == "ok", f"line {line}"
        for name in OUTPUTS:
            expected = pytest.approx(float(row[f"expected_{name}"]), rel=tolerance)
            assert float(row[name]) == expected, f"line {line}: {name}"
        low, high = float(row["expected_quality_in"]), float(row["expected_quality_out"])
        span = max(high, 0) - min(low, 0)
        qualities = float(row["quality_in"]), float(row["quality_out"])
        assert qualities == pytest.approx((low, high), abs=tolerance * span), f"line {line}"


def test_the_stored_designs_use_every_closure(root, rows):
    text = (root / "tests" / "data" / "baseline_resolved.csv").read_text()
    designs = list(csv.DictReader(io.StringIO(text)))
    closures = rows("help", "closures")
    assert len(closures) >= 15
    for closure in closures:
        assert closure["name"] in {design[closure["key"]] for design in designs}


@pytest.mark.parametrize("model", ["kwon-kim", "resolved"])
def test_the_baselines_still_run(root, program, monkeypatch, model):
    monkeypatch.syspath_prepend(root / "bench")
    from agreement import compare, solve_one, solve_with_program
    from designs import RIG

    solution = solve_one(model, RIG)
    assert solution is not None
    assert compare(model, solve_with_program(program, model, [RIG]), [solution])
