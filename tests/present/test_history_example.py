"""The C example that reads a history and follows the progress."""

import csv
import re
import subprocess

import pytest


def test_it_is_shown_as_it_is_and_prints_the_programs_history(run, program, root, tmp_path):
    source = root / "examples/c/history.c"
    assert source.read_text() in (root / "docs/c-library.md").read_text()
    example, build = tmp_path / "history", program.parent
    flags = [f"-I{root / 'include'}", f"-L{build}", f"-Wl,-rpath,{build}", "-lpulseloop"]
    subprocess.run(["cc", "-Wall", "-Werror", source, *flags, "-o", example], check=True)
    case = tmp_path / "pipe.ini"
    case.write_text((root / "cases/kwon-kim.ini").read_text() + "\n[model]\nduration = 5 s\n")
    done = subprocess.run([example, case], capture_output=True, text=True, check=True)

    flags = ["--set", "model=transient", "--unit", "temperature=K", "--format", "none"]
    assert run("solve", case, *flags, "--history", tmp_path / "h.csv").returncode == 0
    rows = csv.DictReader((tmp_path / "h.csv").read_text().splitlines())
    expected = [float(row["evaporator_temperature [K]"]) for row in rows]
    assert len(expected) > 100
    printed = [float(line.split()[2]) for line in done.stdout.splitlines()]
    assert printed == pytest.approx(expected, abs=0.006)
    percents = [int(share) for share in re.findall(r"(\d+) %", done.stderr)]
    assert percents
    assert percents == sorted(percents)
    assert done.stderr.split()[-1] == "ok"
