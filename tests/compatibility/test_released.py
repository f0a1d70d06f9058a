"""Files that earlier releases wrote, and programs written against them, keep working."""

import csv
import json
import platform
import shutil
from collections import Counter

import pytest
from studies import HERE, RELEASES, SOLVES, SWEEPS, TRANSIENT_RUNS, TRANSIENT_SWEEP, run_programs

# A fingerprint holds every bit of the splines of a fluid table, and in 0.1.0 of all fluids, so it
# binds a sweep to one kind of processor and one maths library.
same_arithmetic = pytest.mark.skipif(
    (platform.machine(), platform.libc_ver()[0]) != ("x86_64", "glibc"),
    reason="the sweeps were started on x86-64 with glibc",
)


@pytest.fixture
def folder(tmp_path, release):
    return shutil.copytree(HERE / release, tmp_path / "stored")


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


def assert_kept_in_order(then, now):
    """A later release may add columns, but not drop or move one."""
    assert [name for name in now if name in then] == list(then)


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("result", SOLVES)
def test_a_stored_case_fluid_or_calibration_gives_what_it_gave(run, folder, result):
    assert run(*SOLVES[result], "-o", "now.csv", cwd=folder).returncode == 0
    [then], [now] = read_rows(folder / result), read_rows(folder / "now.csv")
    for name in ("residual", "warnings"):
        del then[name]
    assert_kept_in_order(then, now)
    assert {name: now[name] for name in then} == about(then)


@pytest.mark.parametrize("release", ["0.2.0"])
@pytest.mark.parametrize("result", TRANSIENT_RUNS)
def test_a_transient_case_keeps_its_keys_flags_and_columns(run, rows, folder, result):
    done = run(*TRANSIENT_RUNS[result], "-o", "now.csv", cwd=folder)
    assert done.returncode == 0, done.stderr
    [then], [now] = read_rows(folder / result), read_rows(folder / "now.csv")
    assert_kept_in_order(then, now)
    keys = {key["name"] for key in rows("help", "keys")}
    given = {name: value for name, value in then.items() if name.split(" [")[0] in keys}
    assert given["model"] == "transient"
    assert {name: now[name] for name in given} == about(given)


@pytest.mark.parametrize("release", ["0.2.0"])
def test_a_transient_sweep_has_its_new_columns_after_the_released_ones(rows, folder):
    then = read_rows(folder / "transient.csv")[0]
    now = rows(*TRANSIENT_SWEEP, "--set", "duration=0.1 s", cwd=folder)[0]
    assert list(now)[: len(then)] == list(then)


@pytest.mark.parametrize("release", ["0.2.0"])
def test_a_transient_sweep_resumes_and_says_which_rows_have_other_laws(run, folder):
    kept = (folder / "transient.csv").read_bytes()
    done = run(*TRANSIENT_SWEEP, "-o", "transient.csv", "--resume", cwd=folder)
    assert done.returncode == 0, done.stderr
    assert (folder / "transient.csv").read_bytes().startswith(kept[: kept.rindex(b"\n")])
    assert len(read_rows(folder / "transient.csv")) == 6
    assert "whose transient model had other laws" in " ".join(done.stderr.split())


@pytest.mark.parametrize("release", ["0.2.0"])
@pytest.mark.parametrize("job", [["solve"], ["sweep", "--vary=power=10,12 W"]])
def test_a_transient_calibration_opens_with_a_note_to_refit_it(run, folder, job):
    done = run(*job, "transient-calibration.ini", "--set=duration=0.05 s", cwd=folder)
    assert done.returncode == 0
    assert "should be refitted" in " ".join((done.stdout + done.stderr).split())
    steady = run(*job, "calibration.ini", cwd=folder)
    assert steady.returncode == 0 and "refitted" not in steady.stdout + steady.stderr


@pytest.mark.parametrize("release", ["0.2.0"])
def test_a_reduced_log_is_still_read(rows, folder):
    steps = rows("validate", "steps.csv", "--case", "rig.ini", cwd=folder)
    # The heater's 8, 12 and 16 W, less 0.01 W/K from 54, 58 and 62 degC to a room at 22.
    assert [float(step["power [W]"]) for step in steps] == pytest.approx([7.68, 11.64, 15.6])
    assert {step["status"] for step in steps} == {"ok"}


@pytest.mark.parametrize("release", RELEASES)
def test_programs_print_what_they_printed(program, release, folder):
    def values(text):
        pairs = (line.split(" = ") for line in text.splitlines())
        return {name: number_or_text(value) for name, value in pairs}

    if b"__asan_init" in program.read_bytes():
        pytest.skip("an ordinary program cannot load a library built with sanitizers")
    for name, printed in run_programs(release, program.parent, folder).items():
        then, now = values((folder / name).read_text()), values(printed)
        for label in [label for label in then if label.startswith("columns of ")]:
            assert_kept_in_order(then.pop(label).split(), now.pop(label).split())
        assert now == about(then, rel=1e-4)


@same_arithmetic
@pytest.mark.parametrize(("release", "name"), SWEEPS)
def test_an_interrupted_sweep_resumes(run, release, folder, name):
    [record] = folder.glob(f"{name}*.resume")
    checkpoint = int(record.read_text().splitlines()[2], 16)
    kept = record.with_suffix("").read_bytes()[:checkpoint]
    kept_rows = kept.count(b"\n") - 1  # JSON has a line more before its rows, and none after

    done = run(*SWEEPS[release, name], "-o", name, "--resume", cwd=folder)
    assert done.returncode == 0, done.stderr
    assert [path.name for path in folder.glob(f"{name}*")] == [name]
    assert (folder / name).read_bytes().startswith(kept)

    run(*SWEEPS[release, name], "-o", f"fresh-{name}", cwd=folder)
    resumed, fresh = read_rows(folder / name), read_rows(folder / f"fresh-{name}")
    assert 0 < kept_rows < len(resumed) == len(fresh)
    for row, expected in zip(resumed[kept_rows:], fresh[kept_rows:], strict=True):
        assert row == about(expected)

    said = " ".join(done.stderr.split())
    is_later = release not in run("--version").stdout
    assert (f"first {kept_rows} rows are kept from another version" in said) == is_later
    for status, count in Counter(row["status"] for row in resumed).items():
        assert f" {count} {status}" in said
    for warning, count in Counter(w for row in resumed for w in row["warnings"].split()).items():
        assert f"{warning} ({count} row" in said


def assert_refused(run, folder, name, words):
    before = contents(folder)
    done = run(*words, "-o", name, "--resume", cwd=folder)
    assert done.returncode == 2
    assert "another study" in done.stderr
    assert contents(folder) == before


@pytest.mark.parametrize(("release", "name"), SWEEPS)
@pytest.mark.parametrize(
    "change",
    [
        ("--set", "fill_ratio=0.501"),
        ("--set", "correlation_factor=2"),
        ("--unit", "resistance=mK/W"),
        ("--budget", "9"),
    ],
)
def test_another_study_is_still_refused(run, release, folder, name, change):
    assert_refused(run, folder, name, [*SWEEPS[release, name], *change])


@pytest.mark.parametrize("release", RELEASES)
def test_another_fluid_table_is_still_refused(run, release, folder):
    run("fluids", "ethanol", "280..420 K step=10", "-o", "fluid.csv", cwd=folder)
    assert_refused(run, folder, "list.csv", SWEEPS[release, "list.csv"])
