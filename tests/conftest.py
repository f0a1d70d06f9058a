"""Fixtures that run the program: $PULSELOOP, or else build/pulseloop."""

import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("PULSELOOP", ROOT / "build" / "pulseloop")).resolve()
BUILD = PROGRAM.parent

# The tests, and the scripts that they start, import the Python package of the same build.
sys.path.insert(0, str(BUILD / "python"))
os.environ["PYTHONPATH"] = str(BUILD / "python")
if (BUILD / "pulseloop-mpi").is_file():
    os.environ.setdefault("PULSELOOP_MPI_PROGRAM", str(BUILD / "pulseloop-mpi"))


@pytest.fixture(scope="session")
def root():
    """The top of the repository."""
    return ROOT


@pytest.fixture(scope="session")
def program():
    """The absolute path of the program."""
    if not PROGRAM.is_file():
        pytest.fail(f"{PROGRAM} is missing: run scripts/test, which builds it", pytrace=False)
    return PROGRAM


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """A folder into which the build is installed."""
    folder = tmp_path_factory.mktemp("prefix")
    subprocess.run(["cmake", "--install", BUILD, "--prefix", folder], check=True)
    return folder


@pytest.fixture(scope="session")
def run(program):
    """Runs the program, by default from the top of the repository."""

    def run_program(*args, cwd=None, input=None):
        return subprocess.run(
            [program, *map(str, args)],
            cwd=cwd or ROOT,
            input=input or "",
            capture_output=True,
            encoding="utf-8",
            timeout=600,
            check=False,
        )

    return run_program


@pytest.fixture(scope="session")
def rows(run):
    """Runs a command that must succeed, and returns its CSV as one dict a row."""

    def read_rows(*args, **options):
        done = run(*args, "--format", "csv", **options)
        assert done.returncode == 0, done.stderr
        return list(csv.DictReader(io.StringIO(done.stdout)))

    return read_rows
