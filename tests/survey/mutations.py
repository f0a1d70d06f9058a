#!/usr/bin/env python3
"""Halves or zeroes each law of the transient model in a copy of the source, and names a test that
then fails. Exits with 1 if any change goes unnoticed."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TESTS = ["transient_laws", "forces", "transfers", "closed_forms", "barriers", "steps"]
PATIENCE = 20  # seconds: sites with no spacing or rest fire without end
LAWS, STEPS = "models/transient/", "solver/transient/"

# The file, and the text in it that is multiplied.
TERMS = {
    "Film deposit": (LAWS + "deposit.h", "0.67 * viscous"),
    "Its inertia": (LAWS + "deposit.h", "0.504 * pow"),
    "Laminar friction": (LAWS + "friction.h", "2 * channel->poiseuille"),
    "Turbulent friction": (LAWS + "friction.h", "0.079 * plp_three_quarters"),
    "Turbulent friction, in the solver": (
        STEPS + "momentum.h",
        "bore->resistance * slug->bore[i].length",
    ),
    "A slug's ends": (LAWS + "friction.h", "0.07 * diameter"),
    "Surplus film": (LAWS + "friction.h", "flow * film"),
    "Step of the bore": (LAWS + "friction.h", "loss / (narrow"),
    "Inertia": (STEPS + "properties.c", "s->liquid_density / channel->area"),
    "Weight": (STEPS + "state.h", "state->properties.buoyancy *"),
    "Weight within a cell": (STEPS + "meniscus.h", "properties->buoyancy *"),
    "Capillary pressure": (STEPS + "properties.c", "wetting * (cos"),
    "Hysteresis": (STEPS + "properties.c", "wetting * 0.5 * held"),
    "Dewetting": (STEPS + "properties.c", "plp_dewetting_capillary("),
    "Corner liquid": (LAWS + "wetting.h", "shape * radius * radius"),
    "Corners' edges": (LAWS + "phase_change.h", "16 * square * middle"),
    "Sides between corners": (LAWS + "phase_change.h", "plp_max(area - wet, 0)"),
    "Bands of a rectangle": (LAWS + "phase_change.h", "(1 - piece.cornered)"),
    "Evaporation": (LAWS + "phase_change.h", "law->evaporating * wet"),
    "Condensation": (LAWS + "phase_change.h", "law->condensing * area"),
    "Drainage": (LAWS + "drainage.h", "(s->liquid_density - s->vapor_density)"),
    "Developed convection": (LAWS + "convection.h", "channel->nusselt * channel->nusselt"),
    "Entry convection": (LAWS + "convection.h", "1.953 *"),
    "Turbulent convection": (LAWS + "convection.h", "0.079 / 2"),
    "Convection, in the solver": (STEPS + "liquid.c", "plp_slug_nusselt("),
    "Site radius": (LAWS + "nucleation.h", "2 * s.surface_tension"),
    "Collar's threshold": (LAWS + "collar.h", "(1 - 0.88 * 0.88)"),
    "Collar's rate": (STEPS + "collars.c", "plp_collar_rate("),
    "Gas": (LAWS + "vapor.h", "gas * temperature"),
    "Valve loss": (LAWS + "cells.c", "plp_design_valve_loss("),
}


def failing_test(source, name, old, new):
    path = source / name
    text = path.read_text()
    assert text.count(old) == 1, f"{name} has {text.count(old)} of {old!r}"
    path.write_text(text.replace(old, new))
    targets = [f"test_{test}" for test in TESTS]
    subprocess.run(["ninja", "-C", source / "build", *targets], check=True, capture_output=True)
    path.write_text(text)
    for target in targets:
        try:
            program = source / "build" / target
            done = subprocess.run([program], capture_output=True, text=True, timeout=PATIENCE)
        except subprocess.TimeoutExpired:
            return f"{target} does not end"
        if failed := re.search(r"FAILED  \] (\w+)$", done.stdout + done.stderr, re.M):
            return failed[1]
    return None


def changes():
    """Each with its name, its file, and the text before and after."""
    for law, (name, term) in TERMS.items():
        yield law, name, term, [f"0.5 * {term}", f"0 * {term}"]
    table = (ROOT / LAWS / "guesses.c").read_text()
    for call, guess, value in re.findall(r"^    ((?:GUESS|BETWEEN)\((\w+), )([^,)]+)", table, re.M):
        yield guess, LAWS + "guesses.c", call + value, [f"{call}{f} * {value}" for f in (0.5, 0)]


def main():
    unnoticed = 0
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder) / "source"
        shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns("build", "build-*", ".*"))
        flags = ["-DCMAKE_BUILD_TYPE=None", "-DCMAKE_C_FLAGS=-O0", "-DPULSELOOP_TESTS=ON"]
        configure = ["cmake", "-GNinja", "-S", source, "-B", source / "build", *flags]
        subprocess.run(configure, check=True, capture_output=True)
        print("| Law | Halved | Zeroed |\n|---|---|---|")
        for law, name, old, versions in changes():
            found = [failing_test(source, name, old, new) for new in versions]
            unnoticed += found.count(None)
            print(f"| {law} | {' | '.join(test or 'UNNOTICED' for test in found)} |", flush=True)
    return unnoticed > 0


if __name__ == "__main__":
    sys.exit(main())
