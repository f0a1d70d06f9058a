"""Time and memory of `reduce` on made-up logs of one and ten million rows.

python bench/reduce.py [PROGRAM]
"""

import csv
import random
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import cost_and_megabytes

STEP_ROWS = 10_000
POWERS = range(10, 110, 10)
COLUMNS = [
    *("--column", "measured_evaporator_temperature [degC]=T1,T2,T3"),
    *("--column", "measured_condenser_temperature [degC]=T4,T5"),
]


def write_log(path: Path, rows: int) -> None:
    noise = random.Random(1).gauss
    cycle = [
        ",".join(f"{noise(mean, 0.1):.2f}" for mean in (power, *[25 + power / 2] * 3, 25, 25))
        for power in POWERS
        for _ in range(STEP_ROWS)
    ]
    with path.open("w") as log:
        log.write("time [s],power [W],T1,T2,T3,T4,T5\n")
        for start in range(0, rows, len(cycle)):
            log.writelines(f"{row},{cells}\n" for row, cells in enumerate(cycle, start))


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else "build/pulseloop"
    with TemporaryDirectory() as folder:
        log, steps = Path(folder, "log.csv"), Path(folder, "steps.csv")
        for rows in (10**6, 10**7):
            write_log(log, rows)
            cost, megabytes = cost_and_megabytes([program, "reduce", log, *COLUMNS, "-o", steps])
            found = [step["status"] for step in csv.DictReader(steps.read_text().splitlines())]
            print(
                f"{rows:,} rows: {cost.cpu:.2f} CPU s, {megabytes:.0f} MB, "
                f"{found.count('ok')} of {rows // STEP_ROWS} steps ok, {len(found)} found"
            )


if __name__ == "__main__":
    main()
