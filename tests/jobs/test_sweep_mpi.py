"""Ranks on this machine, over shared memory. $PULSELOOP_MPI_PROGRAM is a build with MPI."""

import os
import subprocess

import pytest

PROGRAM = os.environ.get("PULSELOOP_MPI_PROGRAM")
LAUNCHER = [
    *("mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none"),
    *("--mca", "plm", "isolated", "--mca", "oob_tcp_if_include", "lo"),
    *("--mca", "pml", "ob1", "--mca", "btl", "self,vader"),
]
STUDY = [
    *("sweep", "cases/kwon-kim.ini", "--set", "model=kwon-kim", "--threads", "2"),
    *("--points", "tests/data/kwon_kim_points.csv", "--vary", "boiling_factor=0.5..2 n=900"),
]

pytestmark = pytest.mark.skipif(not PROGRAM, reason="PULSELOOP_MPI_PROGRAM is not set")


@pytest.fixture
def launch(root):
    def launch_ranks(*words):
        return subprocess.run(
            [*LAUNCHER, *words], cwd=root, capture_output=True, text=True, timeout=120, check=False
        )

    return launch_ranks


def test_ranks_give_the_same_bytes_and_resume(run, launch, tmp_path):
    alone = run(*STUDY, "--format", "csv")
    output = tmp_path / "map.csv"
    output.write_text(alone.stdout[:100000])
    shared = launch("-n", "3", PROGRAM, *STUDY, "-o", output, "--resume")
    assert shared.returncode == 0, shared.stderr
    assert output.read_text() == alone.stdout
    assert shared.stderr.count("30600 rows: ") == 1


def test_a_rank_with_another_study_is_refused(launch, tmp_path):
    rank = ["-n", "1", PROGRAM, *STUDY, "-o", tmp_path / "map.csv"]
    done = launch(*rank, ":", *rank, "--set", "friction_factor=2")
    assert done.returncode == 2
    assert "rank 1 has another study" in done.stderr
    assert not list(tmp_path.iterdir())


def test_ranks_share_transient_rows(run, launch):
    study = [
        *("sweep", "cases/kwon-kim.ini", "--set", "model=transient", "--set", "duration=1 s"),
        *("--vary", "power=10..20 W n=6", "--threads", "2", "--format", "csv"),
    ]
    shared = launch("-n", "2", PROGRAM, *study)
    assert shared.returncode == 0, shared.stderr
    assert shared.stdout == run(*study).stdout
