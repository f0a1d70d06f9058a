"""The pipes and operating points of Kwon and Kim, as settings of cases/kwon-kim.ini."""

# Table 1 of the paper: the two bores of pipes 1 to 6, in mm.
PIPES = [(1.2, 1.2), (1.7, 1.7), (2.2, 2.2), (1.2, 1.7), (1.2, 2.2), (1.7, 2.2)]
POWERS = [10, 15, 20]
ANGLES = [90, 40]


def bores(first: float, second: float) -> list[str]:
    return [f"diameter_1={first} mm", f"diameter_2={second} mm"]


def operating(power: int, angle: int) -> list[str]:
    return [f"power={power} W", f"inclination={angle} deg"]


HOLDS = {
    "volume of a 1.95 mm pipe": [*bores(1.95, 1.95), "hold=volume"],
    "narrow leg 1.7 mm": [*bores(1.7, 1.7), "hold=diameter_1"],
    "wide leg 2.2 mm": [*bores(2.2, 2.2), "hold=diameter_2"],
}
