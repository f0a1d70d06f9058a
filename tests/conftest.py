"""Fixtures that run the program: $PULSELOOP, or else build/pulseloop."""

import csv
import io
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def root():
    """The top of the repository."""
    return ROOT


@pytest.fixture(scope="session")
def program():
    """The absolute path of the program."""
    path = Path(os.environ.get("PULSELOOP", ROOT / "build" / "pulseloop")).resolve()
    if not path.is_file():
        pytest.fail(f"{path} is missing: run scripts/test, which builds it", pytrace=False)
    return path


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
