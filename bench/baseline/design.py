"""A design, the cross-sections of its legs, and its solution."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import ht

GRAVITY = 9.80665
ROUND_NUSSELT = 4.364


@dataclass(frozen=True)
class Design:
    """The fields are the program's keys."""

    fluid: str
    fill_ratio: float
    evaporator_length: float
    adiabatic_length: float
    condenser_length: float
    wall_conductivity: float
    sink_temperature: float
    diameter_1: float | None = None
    diameter_2: float | None = None
    width_1: float | None = None
    width_2: float | None = None
    channel_depth: float | None = None
    wall_thickness: float | None = None
    outer_diameter: float | None = None
    turns: int = 1
    fill_temperature: float = 298.15
    power: float | None = None
    source_temperature: float | None = None
    source_htc: float | None = None
    inclination: float = 90.0
    sink_htc: float | None = None
    contact_resistance: float = 0.0
    direction: str = "wide-up"
    void: str = "default"
    friction: str = "default"
    boiling: str = "default"
    condensation: str = "default"
    boiling_factor: float = 1.0
    condensation_factor: float = 1.0
    friction_factor: float = 1.0
    fluid_surface_factor: float = 1.0
    latent_fraction: float = 0.8


class Solution(NamedTuple):
    """The fields are the program's outputs."""

    mass_flow: float
    resistance: float
    resistance_outer: float
    resistance_total: float
    pressure: float
    quality_in: float
    quality_out: float


class Leg(NamedTuple):
    diameter: float
    area: float
    perimeter: float
    poiseuille: float
    nusselt: float
    outer_perimeter: float
    wall_area: float
    wall_resistance: float  # of a unit length


def round_leg(bore: float, outside: float, conductivity: float) -> Leg:
    area = math.pi * bore**2 / 4
    return Leg(
        diameter=bore,
        area=area,
        perimeter=math.pi * bore,
        poiseuille=16.0,
        nusselt=ROUND_NUSSELT,
        outer_perimeter=math.pi * outside,
        wall_area=math.pi * outside**2 / 4 - area,
        wall_resistance=math.log(outside / bore) / (2 * math.pi * conductivity),
    )


def rectangular_leg(width: float, depth: float, wall: float, conductivity: float) -> Leg:
    a = min(width, depth) / max(width, depth)
    perimeter = 2 * (width + depth)
    shape = 1 - 1.3553 * a + 1.9467 * a**2 - 1.7012 * a**3 + 0.9564 * a**4 - 0.2537 * a**5
    return Leg(
        diameter=4 * width * depth / perimeter,
        area=width * depth,
        perimeter=perimeter,
        poiseuille=24 * shape,
        nusselt=ht.Nu_laminar_rectangular_Shan_London(a),
        outer_perimeter=perimeter + 8 * wall,
        wall_area=(width + 2 * wall) * (depth + 2 * wall) - width * depth,
        wall_resistance=1 / (conductivity * (perimeter / wall + 4 * 0.54)),
    )


def leg(design: Design, bore: float | None, width: float | None) -> Leg:
    wall, conductivity = design.wall_thickness, design.wall_conductivity
    if bore and design.outer_diameter:
        return round_leg(bore, design.outer_diameter, conductivity)
    if bore and wall:
        return round_leg(bore, bore + 2 * wall, conductivity)
    if width and design.channel_depth and wall:
        return rectangular_leg(width, design.channel_depth, wall, conductivity)
    raise ValueError("a leg needs a bore, or a width and a depth, and a wall")


class Turn:
    """One turn of a design: what both models need of its geometry and surroundings."""

    def __init__(self, design: Design) -> None:
        one = leg(design, design.diameter_1, design.width_1)
        two = leg(design, design.diameter_2, design.width_2)
        two_rises = {
            "wide-up": two.area >= one.area,
            "narrow-up": two.area < one.area,
            "leg-1-up": False,
            "leg-2-up": True,
        }[design.direction]
        self.design = design
        self.down, self.up = self.legs = (one, two) if two_rises else (two, one)
        self.length = design.evaporator_length + design.adiabatic_length + design.condenser_length
        self.volume = (one.area + two.area) * self.length
        self.perimeter = one.perimeter + two.perimeter
        self.outer_perimeter = one.outer_perimeter + two.outer_perimeter
        self.gravity = GRAVITY * math.sin(math.radians(design.inclination))
        self.wall_conductance = 1 / one.wall_resistance + 1 / two.wall_resistance
        self.sink_resistance = self.film(design.sink_htc, design.condenser_length)
        self.source_resistance = self.film(design.source_htc, design.evaporator_length)
        self.contact_resistance = design.contact_resistance * design.turns

    def film(self, htc: float | None, length: float) -> float:
        return 1 / (htc * self.outer_perimeter * length) if htc else 0.0

    def source_imbalance(self, heater: float, heat: float) -> list[float]:
        """The further equation of a design that is heated by a source temperature."""
        source, sink = self.design.source_temperature, self.design.sink_temperature
        if source is None:
            return []
        return [(heater + heat * self.source_resistance - source) / (source - sink)]
