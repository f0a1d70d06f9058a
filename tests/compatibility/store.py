"""Writes the stored files of a release again, from a checkout of that release with a build:

PYTHONPATH=CHECKOUT/build/python python store.py CHECKOUT
"""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from studies import HERE, SOLVES, SWEEPS, TRANSIENT_RUNS, TRANSIENT_SWEEP, run_programs

import pulseloop

CHECKOUT = Path(sys.argv[1]).resolve()
PROGRAM = CHECKOUT / "build/pulseloop"
RELEASE = subprocess.check_output([PROGRAM, "--version"], text=True).split()[-1]


def run(*words):
    subprocess.run([PROGRAM, *words], check=True)


def write_steady_results(fluid):
    data = CHECKOUT / "validation/wang_jia_r134a.csv"
    run("fluids", fluid, "280..420 K step=10", "-o", "fluid.csv")
    run("calibrate", data, "--fit", "boiling_factor", "-o", "calibration.ini")
    for name, words in SOLVES.items():
        run(*words, "-o", name)


def run_out_of_disk(name, size):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    subprocess.run([PROGRAM, *SWEEPS[RELEASE, name], "-o", name], preexec_fn=limit, check=False)


def kill(words, name, is_time):
    """Kills a sweep once is_time(the text up to its checkpoint, the text beyond)."""
    output, record = Path(name), Path(f"{name}.resume")

    def parts():
        lines = record.read_text().splitlines() if record.exists() else []
        checkpoint = int(lines[2], 16) if len(lines) > 2 else 0
        text = output.read_text() if checkpoint else ""
        return text[:checkpoint], text[checkpoint:]

    with subprocess.Popen([PROGRAM, *words, "--threads", "1", "-o", name]) as process:
        while not is_time(*parts()):
            if process.poll() is not None:
                sys.exit(f"{name} was finished before it could be killed; try again")
            time.sleep(0.001)
        process.kill()


def write_0_1_0():
    pipe = pulseloop.Case(CHECKOUT / "cases/kwon-kim.ini", deviation=0.3, sink_htc=2000, power=12)
    pipe.write("case.ini")
    Path("points.csv").write_text("name,fluid\nA,fluid.csv\nB,pentane\nC,water\n")
    write_steady_results("methanol")
    run_out_of_disk("list.csv", 6000)
    Path("shard.csv").write_text("an earlier result\n")
    run_out_of_disk("shard.csv", 4000)
    kill(SWEEPS[RELEASE, "grid.json"], "grid.json", lambda _, beyond: len(beyond) > 3000)


def write_log():
    """A made-up log of three flat steps of 20 minutes, and a case that describes it."""
    lines = ["Time,Heater [W],TC1 [degC],TC2 [degC],TC3 [degC]"]
    for minute in range(60):
        power, rise = [(8, 24), (12, 28), (16, 32)][minute // 20]
        lines.append(f"02.01.2025 10:{minute:02}:00,{power},{29 + rise},{31 + rise},30")
    Path("log.csv").write_text("\n".join(lines) + "\n")
    Path("rig.ini").write_text(
        Path("case.ini").read_text() + "\n[logger]\ncolumn = power = Heater\n"
        "column = measured_evaporator_temperature = TC1, TC2\n"
        "column = measured_condenser_temperature = TC3\n"
        "\n[reduce]\nheat_loss = 0.01 W/K\nambient_temperature = 22 degC\n"
        "accuracy = temperature = 0.2 K\n"
    )
    run("reduce", "log.csv", "--case", "rig.ini", "-o", "steps.csv")


def write_transient_files():
    brief = {"model": "transient", "runs": 2, "duration": 1}
    tube = pulseloop.Case("case.ini", **brief, gas_pressure=100, nucleation_radius=3e-6)
    tube = pulseloop.Case(tube, wall_heat_capacity=2e5, time_step=5e-4, cell_length=6e-3)
    tube.write("tube.ini")
    probes = {f"{probe}_probe_{axis}": 0 for probe in ("evaporator", "condenser") for axis in "xy"}
    plate = pulseloop.Case(CHECKOUT / "cases/chip-spreader.ini", runs=1, duration=0.1, **probes)
    plate = pulseloop.Case(plate, heater_1_share=1, cooler_2_htc=2000, cooler_2_temperature=300)
    plate.write("plate.ini")
    data = "power [W],measured_resistance [K/W]\n8,2.9\n12,2.3\n16,2.0\n"
    Path("measured.csv").write_text(data)
    fit = ["--fit", "condensation_factor", "-o", "transient-calibration.ini"]
    run("calibrate", "measured.csv", "--case", "tube.ini", *fit)
    for name, words in TRANSIENT_RUNS.items():
        run(*words, "-o", name)
    kill(TRANSIENT_SWEEP, "transient.csv", lambda kept, _: kept.count("\n") > 3)


def write_0_2_0():
    pipe = pulseloop.Case(CHECKOUT / "cases/kwon-kim.ini", deviation=0.3, sink_htc=2000, power=12)
    pulseloop.Case(pipe, charge="0.45 g", gravity=9.7, wall="titanium").write("case.ini")
    Path("points.csv").write_text("name,fluid,Load\nA,fluid.csv,9\nB,isopropanol,14\n")
    write_steady_results("isopropanol")
    run_out_of_disk("list.csv", 5000)
    run_out_of_disk("grid.json", 5000)
    write_log()
    write_transient_files()


if __name__ == "__main__":
    os.chdir(HERE / RELEASE)
    for stored in Path().iterdir():
        stored.unlink()
    {"0.1.0": write_0_1_0, "0.2.0": write_0_2_0}[RELEASE]()
    shutil.copy(CHECKOUT / "include/pulseloop.h", ".")
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(".", scratch, dirs_exist_ok=True)
        for name, printed in run_programs(RELEASE, CHECKOUT / "build", Path(scratch)).items():
            Path(name).write_text(printed)
