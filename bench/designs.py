"""The designs that are checked and timed, and their form in CSV."""

import csv
import math
import random
from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from pathlib import Path

from baseline.closures import CLOSURES
from baseline.design import Design

ROOT = Path(__file__).resolve().parents[1]
BARE_CASE = ROOT / "tests" / "data" / "baseline.ini"

# cases/kwon-kim.ini
RIG = Design(
    fluid="ethanol",
    fill_ratio=0.5,
    diameter_1=1.7e-3,
    diameter_2=2.2e-3,
    outer_diameter=6e-3,
    evaporator_length=0.03,
    adiabatic_length=0.11,
    condenser_length=0.05,
    wall_conductivity=1.1,
    sink_temperature=298.15,
    power=15.0,
)

# Fluids of which CoolProp has every property: a sink temperature, a bore in mm and a turn's power.
FLUIDS = {
    "water": (315, 2.2, 40),
    "ethanol": (298, 1.7, 15),
    "methanol": (298, 1.7, 20),
    "ammonia": (280, 1.8, 25),
    "R123": (298, 1.4, 8),
    "R134a": (290, 1.3, 8),
    "R245fa": (298, 1.4, 8),
    "R1234yf": (285, 1.2, 5),
    "R1234ze(E)": (290, 1.3, 6),
    "R32": (275, 1.2, 8),
    "pentane": (298, 1.7, 10),
    "butane": (290, 1.7, 10),
    "isobutane": (290, 1.6, 10),
    "propane": (280, 1.5, 10),
    "CO2": (245, 1.2, 8),
    "nitrogen": (77, 1.2, 3),
    "argon": (90, 1.1, 3),
    "hydrogen": (20, 1.8, 0.8),
    "helium": (3.5, 0.6, 0.01),
}
LUMPED_CONDENSATION = ["default", "default", "collier"]

UNITS = {
    "m": (
        *("diameter_1", "diameter_2", "width_1", "width_2", "channel_depth", "wall_thickness"),
        *("outer_diameter", "evaporator_length", "adiabatic_length", "condenser_length"),
    ),
    "K": ("sink_temperature", "fill_temperature", "source_temperature"),
    "W": ("power",),
    "deg": ("inclination",),
    "W/m/K": ("wall_conductivity",),
    "W/m2/K": ("sink_htc", "source_htc"),
    "K/W": ("contact_resistance", "resistance", "resistance_outer", "resistance_total"),
    "kg/s": ("mass_flow",),
    "Pa": ("pressure",),
}
UNIT_OF = {name: unit for unit, names in UNITS.items() for name in names}


def heading(name: str) -> str:
    unit = UNIT_OF.get(name.removeprefix("expected_"))
    return f"{name} [{unit}]" if unit else name


def write_rows(path: Path, rows: Iterable[Mapping[str, object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        for index, row in enumerate(rows):
            if index == 0:
                writer.writerow(map(heading, row))
            writer.writerow(f"{v:.8g}" if isinstance(v, float) else v for v in row.values())


def write_designs(path: Path, designs: list[Design]) -> None:
    """Only the keys in which the designs differ from the paper's rig."""
    rig = asdict(RIG)
    keys = [key for key in rig if any(getattr(design, key) != rig[key] for design in designs)]
    write_rows(path, ({key: getattr(design, key) for key in keys} for design in designs))


def between(rng: random.Random, low: float, high: float) -> float:
    """Even in the logarithm, and short enough to be written exactly."""
    return float(f"{math.exp(rng.uniform(math.log(low), math.log(high))):.3g}")


def random_rig(rng: random.Random) -> Design:
    """The paper's rig with another fluid, other bores and another operating point."""
    fluid = rng.choice(["water", "ethanol", "methanol", "R123", "R134a", "butane"])
    _, bore, power = FLUIDS[fluid]
    return replace(
        RIG,
        fluid=fluid,
        diameter_1=between(rng, 0.8e-3 * bore, 1e-3 * bore),
        diameter_2=between(rng, 1e-3 * bore, 1.4e-3 * bore),
        fill_ratio=between(rng, 0.35, 0.65),
        power=between(rng, 0.4 * power, power),
        inclination=between(rng, 30, 90),
    )


def varied(rng: random.Random, index: int, every_closure: bool) -> Design:
    """Takes the fluids in turn, and draws every other key of the loop models."""
    fluid = list(FLUIDS)[index % len(FLUIDS)]
    sink, bore, power = FLUIDS[fluid]
    if index // len(FLUIDS) % 4 == 3:  # wide enough for turbulent liquid
        bore, power = 2 * bore, 4 * power
    turns = rng.choice([1, 1, 4, 12])
    cryogenic = sink < 200

    def sometimes(low: float, high: float, otherwise: float = 0.0) -> float:
        return between(rng, low, high) if rng.random() < 0.35 else otherwise

    def choose(kind: str) -> str:
        return rng.choice(list(CLOSURES[kind])) if every_closure and index % 4 else "default"

    sizes = [between(rng, 0.7e-3 * bore, 1.5e-3 * bore) for _ in range(3)]
    design = Design(
        fluid=fluid,
        fill_ratio=between(rng, 0.3, 0.7),
        fill_temperature=sink if sink < 260 else 298.15,
        evaporator_length=between(rng, 0.02, 0.1),
        adiabatic_length=between(rng, 0.02, 0.25),
        condenser_length=between(rng, 0.04, 0.15),
        wall_thickness=between(rng, 0.2e-3, 1e-3),
        wall_conductivity=rng.choice([1.1, 15.0] if cryogenic else [1.1, 15.0, 200.0, 390.0]),
        turns=turns,
        sink_temperature=sink,
        sink_htc=sometimes(1000, 10000) or None,
        inclination=min(between(rng, 15, 120), 90.0),
        contact_resistance=sometimes(0.02 / turns, 0.3 / turns),
        direction=rng.choice(["wide-up", "wide-up", "narrow-up", "leg-1-up", "leg-2-up"]),
        void=choose("void"),
        friction=choose("friction"),
        boiling=choose("boiling"),
        condensation=choose("condensation") if every_closure else rng.choice(LUMPED_CONDENSATION),
        boiling_factor=sometimes(0.5, 2, 1.0),
        condensation_factor=sometimes(0.5, 2, 1.0),
        friction_factor=sometimes(0.5, 2, 1.0),
        fluid_surface_factor=sometimes(1, 2, 1.0),
        latent_fraction=0.8 if every_closure else sometimes(0.5, 1, 0.8),
    )
    if rng.random() < 0.35:
        design = replace(design, width_1=sizes[0], width_2=sizes[1], channel_depth=sizes[2])
    else:
        design = replace(design, diameter_1=sizes[0], diameter_2=sizes[1])
    if rng.random() < 0.3:
        source = between(rng, 1.04 * sink, 1.12 * sink)
        return replace(design, source_temperature=source, source_htc=sometimes(2e3, 2e4) or None)
    return replace(design, power=between(rng, 0.4 * power * turns, 2 * power * turns))
