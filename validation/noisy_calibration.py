#!/usr/bin/env python3
"""Count how often the 95 % intervals of `pulseloop calibrate` hold the truth of a noisy model.

Each made-up rig draws true values of the keys, and takes its wall temperatures from the transient
model on a seed of its own, with 0.2 K of noise. The keys are then fitted from their defaults with
the default budget. A rig counts if every interval holds its truth.
"""

import argparse
import json
import math
import random
import resource
import sys
import tempfile
from pathlib import Path

from program import ROOT, add_program_option, output_of

WALLS = ["evaporator_temperature", "condenser_temperature"]
NOISE = 0.2  # K
LEAST_SHARE = 0.85
# The truth is drawn evenly in the logarithm between these, in SI.
TRUTHS = {
    "boiling_factor": (0.3, 3.0, ""),
    "condensation_factor": (0.3, 3.0, ""),
    "gas_pressure": (1e3, 1e4, "Pa"),
}


def write_rig(
    options: argparse.Namespace, truths: dict[str, float], chance: random.Random, path: Path
) -> None:
    flags = [f"--set={key}={value} {TRUTHS[key][2]}" for key, value in truths.items()]
    flags += [f"--vary=inclination={options.tilts}", f"--vary=power={options.powers}"]
    flags.append(f"--seed={chance.randrange(10**6, 10**9)}")
    result = json.loads(output_of(options.program, "sweep", options.case, *options.flags, *flags))
    lines = [["inclination [deg]", "power [W]", *(f"measured_{wall} [degC]" for wall in WALLS)]]
    for row in result["rows"]:
        if row["status"] == "ok":
            walls = [row[wall] + chance.gauss(0, NOISE) for wall in WALLS]
            lines.append([row["inclination"], row["power"], *walls])
    path.write_text("".join(",".join(map(str, line)) + "\n" for line in lines))


def run_rig(options: argparse.Namespace, rig: int, path: Path) -> bool:
    """Prints a line for each key, and returns whether all the intervals hold."""
    chance = random.Random(rig)
    truths = {
        key: TRUTHS[key][0] * (TRUTHS[key][1] / TRUTHS[key][0]) ** chance.random()
        for key in options.keys
    }
    write_rig(options, truths, chance, path)
    flags = [f"--case={options.case}", f"--fit={','.join(truths)}", f"--seed={rig}"]
    result = json.loads(output_of(options.program, "calibrate", str(path), *options.flags, *flags))
    covered = True
    for fit in result["parts"]["parameters"]["rows"]:
        low, high = (math.nan if fit[end] is None else fit[end] for end in ("low_95", "high_95"))
        truth = truths[fit["key"]]
        covered = covered and low <= truth <= high
        print(
            f"{rig:3} {fit['key']:20} {truth:9.4g} {fit['value']:9.4g} {low:9.4g} {high:9.4g}"
            f"  {fit['verdict']:12} {'yes' if low <= truth <= high else 'NO'}",
            flush=True,
        )
    return covered


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_program_option(parser)
    parser.add_argument("--keys", nargs="+", choices=TRUTHS, default=list(TRUTHS)[:2])
    parser.add_argument("--rigs", type=int, default=20)
    parser.add_argument("--case", default=str(ROOT / "examples" / "cpu.ini"))
    parser.add_argument("--powers", default="40..190 W n=6")
    parser.add_argument("--tilts", default="30,90 deg")
    parser.add_argument("--set", action="append", default=[], help="such as resolution=0.5")
    options = parser.parse_args()
    options.flags = [
        "--format=json",
        *(f"--set={text}" for text in ["model=transient", *options.set]),
    ]
    print("rig key                      truth    fitted    low_95   high_95  verdict      covered")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "made-up.csv"
        covered = sum(run_rig(options, rig + 1, path) for rig in range(options.rigs))
    seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    print(
        f"All intervals hold in {covered} of {options.rigs} rigs. Processor time: {seconds:.0f} s."
    )
    return 0 if covered >= LEAST_SHARE * options.rigs else 1


if __name__ == "__main__":
    sys.exit(main())
