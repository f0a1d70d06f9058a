"""The stored files of version 0.1.0. To write them again, from a checkout with a build:

PYTHONPATH=CHECKOUT/build/python python studies.py CHECKOUT
"""

import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
FOLDER = HERE / "0.1.0"
ROOT = HERE.parents[1]
FLUIDS = (
    "water,ethanol,methanol,acetone,ammonia,R123,R134a,R141b,R245fa,R1233zd(E),R1234yf,R1234ze(E),"
    "R32,pentane,butane,isobutane,propane,CO2,nitrogen,argon,hydrogen,helium,FC-72,Novec-649"
)
SWEEPS = {
    # A full disk stopped this one.
    "list.csv": [
        *("sweep", "case.ini", "--points", "points.csv", "--set", "inclination=60 deg"),
        *("--vary", "power=5..20 W n=40", "--vary", "turns=1,2", "--columns", "resistance"),
    ],
    # This one was killed, so it has rows beyond its checkpoint.
    "grid.json": [
        *("sweep", "case.ini", "--vary", "deviation=0..0.6 n=12", "--vary", f"fluid={FLUIDS}"),
        *("--set", "model=kwon-kim", "--max-power", "--columns", "resistance"),
    ],
    # A full disk stopped this one, which has the default columns, before it replaced a result.
    "shard.csv": [
        *("sweep", "case.ini", "--vary", "power=5..20 W", "--sample", "120", "--seed", "7"),
        *("--shard", "2/2"),
    ],
}


def run_programs(build, folder):
    """What the C and the Python program print. The header is the stored one, as for a program
    that was built then, and now finds a newer library."""
    compiler = ["cc", "-std=c11", "-I", FOLDER, HERE / "program.c", "-o", folder / "program"]
    subprocess.run([*compiler, "-L", build, "-lpulseloop", f"-Wl,-rpath,{build}"], check=True)
    commands = {"c": [folder / "program"], "python": [sys.executable, HERE / "program.py"]}
    return {
        f"printed-by-{language}.txt": subprocess.check_output(command, cwd=folder, text=True)
        for language, command in commands.items()
    }


def write_inputs(program):
    import pulseloop

    pipe = pulseloop.Case(ROOT / "cases/kwon-kim.ini", deviation=0.3, sink_htc=2000, power=12)
    pipe.write(FOLDER / "case.ini")
    (FOLDER / "points.csv").write_text("name,fluid\nA,fluid.csv\nB,pentane\nC,water\n")
    data = ROOT / "validation/wang_jia_r134a.csv"
    for words in (
        ["fluids", "methanol", "280..420 K step=10", "-o", "fluid.csv"],
        ["calibrate", data, "--fit", "boiling_factor", "-o", "calibration.ini"],
        ["solve", "case.ini", "-o", "case-result.csv"],
        ["solve", "case.ini", "--set", "fluid=fluid.csv", "-o", "fluid-result.csv"],
        ["solve", "calibration.ini", "--set", "power=50 W", "-o", "calibration-result.csv"],
    ):
        subprocess.run([program, *words], cwd=FOLDER, check=True)


def run_out_of_disk(program, name, size):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    subprocess.run([program, *SWEEPS[name], "-o", name], cwd=FOLDER, preexec_fn=limit, check=False)


def kill(program, name):
    output, record = FOLDER / name, FOLDER / f"{name}.resume"

    def checkpoint():
        lines = record.read_text().splitlines() if record.exists() else []
        return int(lines[2], 16) if len(lines) > 2 else 0

    command = [program, *SWEEPS[name], "--threads", "1", "-o", name]
    with subprocess.Popen(command, cwd=FOLDER) as process:
        while not 0 < checkpoint() < output.stat().st_size - 3000:
            time.sleep(0.001)
        process.kill()


if __name__ == "__main__":
    checkout = Path(sys.argv[1]).resolve()
    released = checkout / "build/pulseloop"
    for stored in FOLDER.iterdir():
        stored.unlink()
    write_inputs(released)
    run_out_of_disk(released, "list.csv", 6000)
    (FOLDER / "shard.csv").write_text("an earlier result\n")
    run_out_of_disk(released, "shard.csv", 4000)
    kill(released, "grid.json")
    shutil.copy(checkout / "include/pulseloop.h", FOLDER)
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(FOLDER, scratch, dirs_exist_ok=True)
        for name, printed in run_programs(checkout / "build", Path(scratch)).items():
            (FOLDER / name).write_text(printed)
