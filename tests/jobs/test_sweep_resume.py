"""Long sweeps survive signals and full disks, and never cost an earlier result."""

import resource
import signal
import subprocess
import time

import pytest


@pytest.fixture
def study(root, tmp_path):
    """The words of a sweep into map.csv in the scratch folder."""
    return [
        *("sweep", root / "cases/kwon-kim.ini", "--set", "model=kwon-kim"),
        *("--vary", "inclination=0..90 deg n=500", "-o", tmp_path / "map.csv"),
    ]


@pytest.fixture
def run_out_of_disk(program):
    """Runs a command whose files cannot grow past 30 kB."""

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (30000, 30000))

    def run_limited(*args):
        done = subprocess.run([program, *args], preexec_fn=limit, capture_output=True, check=False)
        assert done.returncode == 2
        assert b"--resume" in done.stderr

    return run_limited


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def unbroken(run, study, folder):
    """What the folder holds after an unbroken run, and what that run says."""
    said = run(*study).stderr
    files = contents(folder)
    (folder / "map.csv").unlink()
    return files, said


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_sweep_resumes_to_the_same_bytes(run, program, study, tmp_path, stop):
    study += ["--vary", "power=5..20 W n=400", "--columns", "resistance"]
    expected, said = unbroken(run, study, tmp_path)
    output = tmp_path / "map.csv"
    with subprocess.Popen([program, *study, "--threads", "1"]) as process:
        while process.poll() is None and not (output.exists() and output.stat().st_size > 500000):
            time.sleep(0.001)
        process.send_signal(stop)
    assert process.returncode == -stop
    left = output.read_bytes()
    assert len(left) < len(expected["map.csv"])
    assert stop == signal.SIGKILL or left.endswith(b"\n")
    assert run(*study, "--resume").stderr == said
    assert contents(tmp_path) == expected


def test_a_full_disk_leaves_whole_rows_and_the_earlier_result(
    run, run_out_of_disk, study, tmp_path
):
    expected, said = unbroken(run, study, tmp_path)
    (tmp_path / "map.csv").write_text("earlier\n")
    run_out_of_disk(*study)
    assert (tmp_path / "map.csv").read_text() == "earlier\n"
    assert (tmp_path / "map.csv.partial").read_text().endswith("\n")
    assert run(*study, "--resume").stderr == said
    assert contents(tmp_path) == expected


DAMAGE = {
    "emptied": lambda rows: b"",
    "cut in the header": lambda rows: rows[:40],
    "cut in a row": lambda rows: rows[:20011],
    "torn tail": lambda rows: rows + b"12.5,junk",
    "unwritten page": lambda rows: rows[:8192] + bytes(4096) + rows[12288:],
}


@pytest.mark.parametrize("record", ["kept", "lost", "damaged"])
@pytest.mark.parametrize("damage", DAMAGE.values(), ids=DAMAGE)
def test_resume_repairs_the_tail(run, run_out_of_disk, study, tmp_path, damage, record):
    expected, _ = unbroken(run, study, tmp_path)
    run_out_of_disk(*study)
    output, record_file = tmp_path / "map.csv", tmp_path / "map.csv.resume"
    output.write_bytes(damage(output.read_bytes()))
    if record == "lost":
        record_file.unlink()
    elif record == "damaged":
        record_file.write_bytes(record_file.read_bytes().replace(b"00", b"01"))
    assert run(*study, "--resume").returncode == 0
    assert contents(tmp_path) == expected


def test_resume_starts_a_missing_file_and_accepts_a_finished_one(run, study, tmp_path):
    expected, _ = unbroken(run, study, tmp_path)
    for _ in range(2):
        assert run(*study, "--resume").returncode == 0
        assert contents(tmp_path) == expected


def assert_refused(run, study, folder):
    before = contents(folder)
    done = run(*study, "--resume")
    assert done.returncode == 2
    assert "another study" in done.stderr
    assert contents(folder) == before


@pytest.mark.parametrize("finished", [False, True])
@pytest.mark.parametrize(
    "change",
    [("--set", "power=15.1 W"), ("--vary", "turns=1,2"), ("--shard", "1/2"), ("--format", "json")],
)
def test_another_study_is_refused(run, run_out_of_disk, study, tmp_path, change, finished):
    (run if finished else run_out_of_disk)(*study)
    assert_refused(run, [*study, *change], tmp_path)


@pytest.mark.parametrize("changed", ["points.csv", "fluid.csv"])
def test_changed_points_or_fluid_tables_are_refused(run, run_out_of_disk, study, tmp_path, changed):
    points = tmp_path / "points.csv"
    points.write_text("fluid,power [W]\nfluid.csv,10\nwater,10\n")
    run("fluids", "ethanol", "-o", tmp_path / "fluid.csv")
    run_out_of_disk(*study, "--points", points)
    if changed == "fluid.csv":
        run("fluids", "methanol", "-o", tmp_path / changed)
    else:
        points.write_text(points.read_text().replace("water,10", "water,11"))
    assert_refused(run, [*study, "--points", points], tmp_path)


def test_a_refused_command_keeps_the_earlier_result(run, study, tmp_path):
    (tmp_path / "map.csv").write_text("earlier\n")
    assert run(*study, "--vary", "power=1..2 mm n=2").returncode == 2
    assert run(*study, "--resume").returncode == 2
    assert contents(tmp_path) == {"map.csv": b"earlier\n"}
