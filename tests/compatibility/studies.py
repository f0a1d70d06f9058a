"""The studies whose files and output are stored for each release. store.py writes them."""

import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
RELEASES = ["0.1.0", "0.2.0"]
FLUIDS = (
    "water,ethanol,methanol,acetone,ammonia,R123,R134a,R141b,R245fa,R1233zd(E),R1234yf,R1234ze(E),"
    "R32,pentane,butane,isobutane,propane,CO2,nitrogen,argon,hydrogen,helium,FC-72,Novec-649"
)
MORE_FLUIDS = "isopropanol,R1336mzz(Z),methane,neon,HFE-7000"

# By the file that holds the result.
SOLVES = {
    "case-result.csv": ["solve", "case.ini"],
    "fluid-result.csv": ["solve", "case.ini", "--set", "fluid=fluid.csv"],
    "calibration-result.csv": ["solve", "calibration.ini", "--set", "power=50 W"],
}

# Steady sweeps that were interrupted.
SWEEPS = {
    # A full disk stopped this one.
    ("0.1.0", "list.csv"): [
        *("sweep", "case.ini", "--points", "points.csv", "--set", "inclination=60 deg"),
        *("--vary", "power=5..20 W n=40", "--vary", "turns=1,2", "--columns", "resistance"),
    ],
    # This one was killed, so it has rows beyond its checkpoint.
    ("0.1.0", "grid.json"): [
        *("sweep", "case.ini", "--vary", "deviation=0..0.6 n=12", "--vary", f"fluid={FLUIDS}"),
        *("--set", "model=kwon-kim", "--max-power", "--columns", "resistance"),
    ],
    # A full disk stopped this one, which has the default columns, before it replaced a result.
    ("0.1.0", "shard.csv"): [
        *("sweep", "case.ini", "--vary", "power=5..20 W", "--sample", "120", "--seed", "7"),
        *("--shard", "2/2"),
    ],
    # A full disk stopped these two. The first has the default columns.
    ("0.2.0", "list.csv"): [
        *("sweep", "case.ini", "--points", "points.csv", "--column", "power [W]=Load"),
        *("--vary", "gravity=3..20 m/s2 n=16", "--unit", "temperature=K"),
    ],
    ("0.2.0", "grid.json"): [
        *("sweep", "case.ini", "--vary", "charge=0.3..0.5 g n=4", "--columns", "resistance"),
        *("--vary", f"fluid={FLUIDS},{MORE_FLUIDS}", "--set", "model=kwon-kim"),
    ],
}

# The transient model's numbers have been corrected since 0.2.0, so only the form of these results
# is compared.
TRANSIENT_RUNS = {
    "tube-result.csv": ["solve", "tube.ini", "--seed", "3"],
    "plate-result.csv": ["solve", "plate.ini"],
    "replay-result.csv": [
        *("solve", "tube.ini", "--schedule", "log.csv", "--date-order", "dmy"),
        *("--column", "power=Heater", "--column", "measured_evaporator_temperature=TC1"),
    ],
    "limits-result.csv": ["solve", "tube.ini", "--onset", "--max-power", "--budget", "12"],
    "transient-calibration-result.csv": ["solve", "transient-calibration.ini"],
}
# Killed about half way, while it wrote transient.csv.
TRANSIENT_SWEEP = ["sweep", "tube.ini", "--vary", "deviation=0..0.5 n=6", "--seed", "5"]


def run_programs(release, build, folder):
    """What the C and the Python program print. The header is the stored one, as for a program
    that was built then, and now finds a newer library."""
    source = HERE / f"program_{release.replace('.', '_')}"
    compiler = ["cc", "-std=c11", "-I", HERE / release, f"{source}.c", "-o", folder / "program"]
    subprocess.run([*compiler, "-L", build, "-lpulseloop", f"-Wl,-rpath,{build}"], check=True)
    commands = {"c": [folder / "program"], "python": [sys.executable, f"{source}.py"]}
    return {
        f"printed-by-{language}.txt": subprocess.check_output(command, cwd=folder, text=True)
        for language, command in commands.items()
    }
