"""Sweeps: their numbers, their order, and the same bytes however the work is cut."""

import json
import os
import pty
import re
import subprocess
import sys
from pathlib import Path

import pytest

CASE = "cases/kwon-kim.ini"
LUMPED = ("sweep", CASE, "--set", "model=kwon-kim")
REFERENCE = "tests/data/kwon_kim_points.csv"
MILLION = ("--vary", "deviation=0..0.6 n=1000", "--vary", "inclination=0..90 deg n=1000")
STUDIES = {
    "grid": (*LUMPED, "--vary", "fluid=ethanol,water", "--vary", "inclination=0..90 deg n=9001"),
    "resolved": ("sweep", CASE, "--vary", "power=5..60 W n=150"),
    "sample": (*LUMPED, "--vary", "deviation=0..0.8", "--vary", "power=1..99 W", "--sample", 999),
    "points": (*LUMPED, "--points", REFERENCE, "--vary", "boiling_factor=0.5..2 n=13"),
}


def test_the_lumped_model_meets_an_independent_implementation(rows):
    found = rows(*LUMPED, "--points", REFERENCE)
    # The reference took pentane's viscosity from CoolProp, where it is 20 % low.
    found = [row for row in found if row["fluid"] != "pentane"]
    assert len(found) == 32
    for row in found:
        for name in ["mass_flow [kg/s]", "resistance [K/W]"]:
            assert float(row[name]) == pytest.approx(float(row[f"expected_{name}"]), rel=0.002)


def test_the_last_key_changes_fastest_and_rows_match_single_solves(rows):
    found = rows("sweep", CASE, "--vary", "fluid=ethanol,water", "--vary", "power=6..15 W n=100")
    assert [row["fluid"] for row in found] == ["ethanol"] * 100 + ["water"] * 100
    (alone,) = rows("solve", CASE, "--set", "fluid=water")
    for name in ["power [W]", "mass_flow [kg/s]", "resistance [K/W]"]:
        assert float(found[-1][name]) == pytest.approx(float(alone[name]), rel=1e-5)


def test_a_bad_row_names_its_line_and_the_rest_go_on(run, rows, tmp_path):
    points = tmp_path / "points.csv"
    points.write_text("rig,power [W],diameter_2 [mm]\n=1+1,10,2\nB,ten,2\nC,10,7\n<b>D</b>,10,2\n")
    found = rows(*LUMPED, "--points", points)
    assert [row["rig"] for row in found] == ["'=1+1", "B", "C", "<b>D</b>"]
    assert [row["status"] for row in found] == ["ok", "invalid_input", "invalid_input", "ok"]
    assert [row["message"][:7] for row in found] == ["", "line 3:", "line 4:", ""]
    assert [row["resistance [K/W]"] for row in found[1:3]] == ["", ""]
    done = run(*LUMPED, "--points", points)
    assert "line 4:" in done.stdout
    assert "4 rows: 2 ok, 2 invalid_input" in done.stderr


def test_rows_with_a_source_temperature_show_the_power_they_carry(run, rows, tmp_path):
    points, results = tmp_path / "points.csv", tmp_path / "results.csv"
    points.write_text("power [W],source_temperature [K]\n10,\n,330\n")

    def carried(*settings):
        (row,) = rows("solve", CASE, "--set", "source_temperature=330 K", *settings)
        return pytest.approx(float(row["power [W]"]), rel=1e-5)

    found = rows("sweep", CASE, "--points", points)
    assert [float(row["power [W]"]) for row in found] == [10, carried()]
    run("sweep", CASE, "--points", points, "-o", results)
    tilted = ("--set", "inclination=40 deg")
    found = rows("sweep", CASE, "--points", results, *tilted)
    assert [float(row["power [W]"]) for row in found] == [10, carried(*tilted)]


def test_a_range_may_not_replace_a_column_of_the_points(run, tmp_path):
    points = tmp_path / "points.csv"
    points.write_text("power [W]\n10\n")
    done = run(*LUMPED, "--points", points, "--vary", "source_temperature=320,330 K")
    assert done.returncode != 0
    assert "each replaces the other" in done.stderr


def test_an_earlier_power_that_replaces_the_source_temperature_is_noted(run, tmp_path):
    plate, results = "cases/flat-plate.ini", tmp_path / "results.csv"
    run("sweep", plate, "--vary", "fill_ratio=0.5", "-o", results)
    done = run("sweep", plate, "--points", results, "--format", "csv")
    assert "replaces the case's source_temperature" in done.stderr


def test_columns_chooses_outputs_and_keys(rows):
    chosen = ("--columns", "mass_flow, diameter_2,max_power")
    (row,) = rows(*LUMPED, "--set", "hold=mean", "--vary", "deviation=0.4", *chosen)
    assert list(row)[:4] == ["deviation", "diameter_2 [mm]", "mass_flow [kg/s]", "max_power [W]"]
    assert list(row)[4:] == ["max_power_limit", "status", "warnings", "message"]
    assert float(row["diameter_2 [mm]"]) == pytest.approx(1.95 * 1.2)
    assert float(row["max_power [W]"]) > 15


def test_format_none_only_counts(run):
    done = run(*LUMPED, "--vary", "inclination=-30,0,40,90 deg", "--format", "none")
    assert done.stderr == "4 rows: 2 ok, 2 no_circulation\n"
    assert "resistance" not in done.stdout


@pytest.mark.parametrize("study", STUDIES.values(), ids=STUDIES)
def test_threads_and_joined_shards_give_the_same_bytes(run, study):
    whole = run(*study, "--format", "csv", "--threads", 1).stdout
    assert whole.count(",ok,") > 50
    assert run(*study, "--format", "csv", "--threads", 5).stdout == whole
    shards = [run(*study, "--format", "csv", "--shard", f"{i}/7").stdout for i in range(1, 8)]
    header = whole[: whole.index("\n") + 1]
    assert header + "".join(shard.removeprefix(header) for shard in shards) == whole


def test_a_shard_may_be_empty(run):
    study = (*LUMPED, "--vary", "power=5,9 W", "--format", "json")
    shards = [json.loads(run(*study, "--shard", f"{i}/5").stdout)["rows"] for i in range(1, 6)]
    assert [row for shard in shards for row in shard] == json.loads(run(*study).stdout)["rows"]


def stream(program, root, *args):
    """A sweep's count by status, and its peak memory in MB."""
    command = [program, *args, "--format", "csv"]
    peak = 0
    with subprocess.Popen(command, cwd=root, stdout=-1, stderr=-1) as process:
        while process.stdout.read(1 << 23):
            status = Path(f"/proc/{process.pid}/status").read_text()
            peak = max([peak, *map(int, re.findall(r"VmHWM:\s*(\d+)", status))])
        return process.stderr.read().decode(), peak / 1000


def test_a_million_points_converge_in_constant_memory(program, root):
    counts, megabytes = stream(program, root, *LUMPED, *MILLION, "--threads", "2")
    assert "1000000 rows: " in counts
    assert "not_converged" not in counts
    assert 0 < megabytes < 50


def test_a_terminal_shows_the_time_left(program, root):
    screen, terminal = pty.openpty()
    command = [program, *LUMPED, *MILLION, "--vary", "turns=1..900", "--format", "none"]
    with subprocess.Popen(command, cwd=root, stderr=terminal) as process:
        os.close(terminal)
        shown = os.read(screen, 200).decode()
        process.terminate()
    os.close(screen)
    assert re.search(r"\d+ of 900000000  \d+:\d\d:\d\d left", shown)


HASTY_CLOCK = """
#include <time.h>
int clock_gettime(clockid_t clock, struct timespec *now) {
    static long seconds;
    *now = (struct timespec){__atomic_add_fetch(&seconds, 10, __ATOMIC_RELAXED), 0};
    return 0;
}
"""


def test_a_long_job_writes_the_time_left_to_a_log(program, root, tmp_path):
    """With a clock that gains ten seconds at each look."""
    clock = tmp_path / "clock.so"
    build = ["cc", "-shared", "-fPIC", "-xc", "-", "-o", clock]
    subprocess.run(build, input=HASTY_CLOCK, text=True, check=True)
    command = [program, *LUMPED, *MILLION, "--vary", "turns=1..900", "--format", "none"]
    environment = os.environ | {"LD_PRELOAD": str(clock)}
    with subprocess.Popen(command, cwd=root, env=environment, stderr=-1, text=True) as process:
        logged = process.stderr.readline()
        process.terminate()
    assert re.fullmatch(r"pulseloop: +\d+ %  \d+ of 900000000.*\n", logged)


def test_either_order_of_the_ranges_gives_the_same_designs(rows):
    fluids = ["--vary", "fluid=ethanol,water,acetone"]
    powers = ["--vary", "power=5..20 W n=400"]
    slowest, fastest = rows(*LUMPED, *fluids, *powers), rows(*LUMPED, *powers, *fluids)
    assert [row["fluid"] for row in fastest[:4]] == ["ethanol", "water", "acetone", "ethanol"]
    for index, row in enumerate(fastest):
        same = slowest[index % 3 * 400 + index // 3]
        assert (row["power [W]"], row["warnings"]) == (same["power [W]"], same["warnings"])
        flows = [float(each["mass_flow [kg/s]"]) for each in (row, same)]
        assert flows[0] == pytest.approx(flows[1], rel=1e-5)
    assert rows(*LUMPED, *powers, *fluids, "--shard", "7/7") == fastest[1028:]


def test_none_in_a_range_brings_back_the_replaced_key(rows):
    grid = rows(*LUMPED, "--vary", "turns=1..60", "--vary", "source_temperature=none,80 degC")
    assert {row["power [W]"] for row in grid[::2]} == {"15"}


@pytest.mark.parametrize("job", ["sweep", "correlate", "validate"])
def test_a_set_key_that_a_column_overrides_gets_a_note(run, job):
    def notes(setting):
        words = [job, "--points", "validation/wang_jia_r134a.csv", "--set", setting]
        return " ".join(run(*words, "--format", "csv").stderr.split())

    assert "power was set, but the column power overrides it" in notes("power=12 W")
    assert "source_temperature was set, but the column power" in notes("source_temperature=60 degC")
    assert "was set" not in notes("friction_factor=2")


FORKING = """
import multiprocessing, numpy, pulseloop

def solved(deviation):
    powers = numpy.linspace(5, 20, 500)
    table = pulseloop.sweep("cases/kwon-kim.ini", power=powers, deviation=deviation, threads=2)
    return list(table["status"]).count("ok")

solved(0.1)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map_async(solved, [0.2, 0.3]).get(60))
"""


def test_a_forking_pool_of_python_sweeps_after_its_parent(root):
    printed = subprocess.check_output([sys.executable, "-c", FORKING], cwd=root, text=True)
    assert printed == "[500, 500]\n"
