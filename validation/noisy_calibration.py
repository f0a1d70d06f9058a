#!/usr/bin/env python3
"""Count how often the 95 % interval of `pulseloop calibrate` holds the truth of a noisy model.

Each trial draws a true value of one key, makes synthetic measurements with the model on a seed of
their own, adds 2 % of noise, and fits the key from its default with the default budget.
"""

import argparse
import json
import math
import random
import resource
import sys
import tempfile
from pathlib import Path

from program import CASE, add_program_option, output_of, solved_rows

# Half the usual runs and a coarse mesh: a trial is quicker, and the model noisier.
SETTINGS = ["--set=model=transient", "--set=runs=2", "--set=resolution=0.5"]
POWERS = "--vary=power=10,12,14,16 W"
NOISE = 0.02
LEAST_SHARE = 0.85
# The truth is drawn evenly in the logarithm between these, in SI.
TRUTHS = {
    "gas_pressure": (1e3, 1e4, "Pa"),
    "condensation_factor": (0.3, 3.0, ""),
}


def write_measurements(program: str, setting: str, chance: random.Random, path: Path) -> None:
    seed = f"--seed={chance.randrange(10**6, 10**9)}"
    lines = ["power [W],measured_resistance [K/W]"]
    for row in solved_rows(program, "sweep", *SETTINGS, setting, POWERS, seed):
        lines.append(f"{row['power']},{row['resistance'] * math.exp(chance.gauss(0, NOISE))}")
    path.write_text("\n".join(lines) + "\n")


def run_trial(program: str, key: str, trial: int, path: Path) -> tuple[bool, float]:
    """Prints one line. Returns whether the interval holds the truth, and its width over that."""
    chance = random.Random(trial)
    low, high, unit = TRUTHS[key]
    truth = low * (high / low) ** chance.random()
    write_measurements(program, f"--set={key}={truth} {unit}", chance, path)
    flags = [f"--case={CASE}", *SETTINGS, f"--fit={key}", f"--seed={trial}", "--format=json"]
    result = json.loads(output_of(program, "calibrate", str(path), *flags, accepted=(0, 1)))
    fit = result["parts"]["parameters"]["rows"][0]
    ends = [math.nan if fit[end] is None else fit[end] for end in ("low_95", "high_95")]
    covered = ends[0] <= truth <= ends[1]
    print(
        f"{trial:5} {truth:10.4g} {fit['value']:10.4g} {ends[0]:10.4g} {ends[1]:10.4g}"
        f"  {fit['verdict']:10} {'yes' if covered else 'NO'}",
        flush=True,
    )
    return covered, (ends[1] - ends[0]) / truth


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_program_option(parser)
    parser.add_argument("--key", choices=TRUTHS, default="gas_pressure")
    parser.add_argument("--trials", type=int, default=20)
    options = parser.parse_args()
    print("trial      truth     fitted     low_95    high_95  verdict    covered", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "synthetic.csv"
        trials = [
            run_trial(options.program, options.key, n + 1, path) for n in range(options.trials)
        ]
    covered = sum(held for held, _ in trials)
    width = sorted(width for _, width in trials)[len(trials) // 2]
    seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    print(
        f"{covered} of {options.trials} intervals hold the truth; the median one is"
        f" {100 * width:.0f} % of it wide. Processor time: {seconds:.0f} s."
    )
    return 0 if covered >= LEAST_SHARE * options.trials else 1


if __name__ == "__main__":
    sys.exit(main())
