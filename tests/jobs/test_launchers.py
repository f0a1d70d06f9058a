"""A program without MPI, started as several ranks."""

import pytest

SWEEP = ("sweep", "cases/kwon-kim.ini", "--vary", "power=10,20 W")


@pytest.mark.parametrize(
    ("signs", "refused"),
    [
        ("OMPI_COMM_WORLD_SIZE=2", True),
        ("PMI_SIZE=2 PMI_RANK=1", True),
        ("PMI_SIZE=2 PMI_RANK=0", True),
        ("MV2_COMM_WORLD_SIZE=4", True),
        ("PMIX_RANK=1", True),
        ("PMIX_RANK=0 SLURM_STEP_NUM_TASKS=2", True),
        ("PMI_SIZE=1 PMI_RANK=0", False),
        ("SLURM_STEP_NUM_TASKS=2", False),
    ],
)
def test_ranks_that_cannot_talk_are_refused(signs, refused, program, run, monkeypatch, tmp_path):
    if b"MPI_Init_thread" in program.read_bytes():
        pytest.skip("the program has MPI")
    for sign in signs.split():
        monkeypatch.setenv(*sign.split("="))
    done = run(*SWEEP, "-o", tmp_path / "map.csv")
    assert ("--shard" in done.stderr) == refused
    assert (tmp_path / "map.csv").exists() != refused
    assert run(*SWEEP, "--shard", "1/2").returncode == 0
