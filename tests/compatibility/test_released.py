"""Files that version 0.1.0 wrote, and programs written against it, keep working."""

import csv
import json
import platform
import shutil
from collections import Counter

import pytest
from studies import FOLDER, SWEEPS, run_programs

# That version's fingerprint holds every bit of the fluids' splines, so it has always bound a sweep
# to one kind of processor and one maths library.
same_arithmetic = pytest.mark.skipif(
    (platform.machine(), platform.libc_ver()[0]) != ("x86_64", "glibc"),
    reason="the sweeps were started on x86-64 with glibc",
)


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FOLDER, tmp_path / "stored")


def number_or_text(value):
    try:
        return float(value)
    except (TypeError, ValueError):
        return value


def read_rows(path):
    text = path.read_text()
    rows = json.loads(text)["rows"] if path.suffix == ".json" else csv.DictReader(text.splitlines())
    return [{name: number_or_text(value) for name, value in row.items()} for row in rows]


def about(values, rel=1e-5):
    return {
        name: pytest.approx(value, rel=rel) if isinstance(value, float) else value
        for name, value in values.items()
    }


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("result", "words"),
    [
        ("case-result.csv", ["case.ini"]),
        ("fluid-result.csv", ["case.ini", "--set", "fluid=fluid.csv"]),
        ("calibration-result.csv", ["calibration.ini", "--set", "power=50 W"]),
    ],
)
def test_a_stored_case_fluid_or_calibration_gives_what_it_gave(run, folder, result, words):
    assert run("solve", *words, "-o", "now.csv", cwd=folder).returncode == 0
    [then], [now] = read_rows(folder / result), read_rows(folder / "now.csv")
    for name in ("residual", "warnings"):
        del then[name]
    assert [name for name in now if name in then] == list(then)
    assert {name: now[name] for name in then} == about(then)


def test_programs_print_what_they_printed(program, folder):
    def values(text):
        pairs = (line.split(" = ") for line in text.splitlines())
        return {name: number_or_text(value) for name, value in pairs}

    if b"__asan_init" in program.read_bytes():
        pytest.skip("an ordinary program cannot load a library built with sanitizers")
    for name, printed in run_programs(program.parent, folder).items():
        assert values(printed) == about(values((FOLDER / name).read_text()), rel=1e-4)


@same_arithmetic
@pytest.mark.parametrize("name", SWEEPS)
def test_an_interrupted_sweep_resumes(run, folder, name):
    [record] = folder.glob(f"{name}*.resume")
    checkpoint = int(record.read_text().splitlines()[2], 16)
    kept = record.with_suffix("").read_bytes()[:checkpoint]
    kept_rows = kept.count(b"\n") - 1  # JSON has a line more before its rows, and none after

    done = run(*SWEEPS[name], "-o", name, "--resume", cwd=folder)
    assert done.returncode == 0, done.stderr
    assert [path.name for path in folder.glob(f"{name}*")] == [name]
    assert (folder / name).read_bytes().startswith(kept)

    run(*SWEEPS[name], "-o", f"fresh-{name}", cwd=folder)
    resumed, fresh = read_rows(folder / name), read_rows(folder / f"fresh-{name}")
    assert 0 < kept_rows < len(resumed) == len(fresh)
    for row, expected in zip(resumed[kept_rows:], fresh[kept_rows:], strict=True):
        assert row == about(expected)

    said = " ".join(done.stderr.split())
    assert f"first {kept_rows} rows are kept from another version" in said
    for status, count in Counter(row["status"] for row in resumed).items():
        assert f" {count} {status}" in said
    for warning, count in Counter(w for row in resumed for w in row["warnings"].split()).items():
        assert f"{warning} ({count} row" in said


def assert_refused(run, folder, name, *change):
    before = contents(folder)
    done = run(*SWEEPS[name], *change, "-o", name, "--resume", cwd=folder)
    assert done.returncode == 2
    assert "another study" in done.stderr
    assert contents(folder) == before


@pytest.mark.parametrize("name", SWEEPS)
@pytest.mark.parametrize(
    "change",
    [
        ("--set", "fill_ratio=0.501"),
        ("--set", "gravity=9.7 m/s2"),
        ("--unit", "resistance=mK/W"),
        ("--budget", "9"),
    ],
)
def test_another_study_is_still_refused(run, folder, name, change):
    assert_refused(run, folder, name, *change)


def test_another_fluid_table_is_still_refused(run, folder):
    run("fluids", "ethanol", "280..420 K step=10", "-o", "fluid.csv", cwd=folder)
    assert_refused(run, folder, "list.csv")
