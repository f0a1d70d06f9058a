"""Every example case still gives the output stored beside it.

The stored outputs are the program's own, so this catches unintended changes and proves nothing
about accuracy. After an intended change, renew them:

    for stored in cases/*.csv; do build/pulseloop solve "${stored%.csv}.ini" -o "$stored"; done

A transient case has none, since its digits depend on the machine's rounding. The tests of plates
and docs/accuracy.md cover those.
"""

import csv
from pathlib import Path

import pytest

EXAMPLES = sorted((Path(__file__).parents[2] / "cases").glob("*.ini"))
TRANSIENT = [case for case in EXAMPLES if "model = transient" in case.read_text()]
CASES = [case for case in EXAMPLES if case not in TRANSIENT]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_a_case_gives_its_stored_output(rows, case):
    with case.with_suffix(".csv").open(newline="") as file:
        (stored,) = csv.DictReader(file)
    (found,) = rows("solve", str(case))
    assert found["status"] == "ok"
    del stored["residual"]
    for column, text in stored.items():
        try:
            expected = pytest.approx(float(text), rel=1e-4, abs=1e-7)
        except ValueError:
            assert found[column] == text, column
        else:
            assert float(found[column]) == expected, column


@pytest.mark.parametrize("case", TRANSIENT, ids=lambda case: case.stem)
def test_a_transient_case_starts_and_balances(rows, case):
    (found,) = rows("solve", case, "--set", "duration=2 s", "--set", "runs=1")
    assert found["status"] == "ok"
    assert float(found["residual"]) < 1e-9


def test_a_horizontal_pipe_points_to_the_correlations(run):
    done = run("solve", "cases/kwon-kim.ini", "--set", "inclination=0 deg")
    assert done.returncode == 1
    assert "no_circulation" in done.stdout
    words = " ".join(done.stdout.split())
    assert "pulseloop correlate" in words
    assert "model = transient" in words


def test_a_correlation_that_cannot_take_power_says_what_to_give(run):
    done = run("solve", "cases/kwon-kim.ini", "--set", "model=rittidech")
    assert done.returncode == 2
    assert "source_temperature" in done.stderr
