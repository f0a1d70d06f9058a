"""What the tests of the transient model share."""

import csv
import json

PAPER = ["cases/kwon-kim.ini", "--set", "model=transient"]
CHIP = "cases/chip-spreader.ini"
SHORT = ["--set", "runs=1", "--set", "duration=4 s"]
COPPER = [
    *["fluid=acetone", "wall=copper", "outer_diameter=3 mm", "sink_htc=3000"],
    *["diameter_1=1.25 mm", "diameter_2=1.72 mm", "time_step=1 ms"],
]


def sets(*settings):
    return [f"--set={setting}" for setting in settings]


def solved(run, *arguments):
    """The one row, with the notes as one text."""
    done = run("solve", *arguments, "--format", "json")
    assert done.returncode in (0, 1), done.stderr
    result = json.loads(done.stdout)
    return result["rows"][0] | {"notes": " ".join(result["notes"])}


def read(path):
    with path.open(newline="") as file:
        return [{h.split(" [")[0]: t for h, t in row.items()} for row in csv.DictReader(file)]
