"""Writes log.csv, a made-up log of the rig in rig.ini. Nothing in it was measured.

Its plateaus are the model's own at boiling_factor = 0.6, which a calibration should find again.
"""

import math
import random
from pathlib import Path

import pulseloop

HERE = Path(__file__).parent
ROOM, HEAT_LOSS, HEATER_OHMS, TIME_CONSTANT, INTERVAL = 22.0, 0.04, 20.0, 70.0, 10
STEPS = [(0, 20), (30, 90), (50, 90), (70, 90), (90, 14), (110, 90), (130, 90), (150, 40)]
DRY_POWER = 150  # the step of 90 W is cut short, and this one runs away


def plateau(power: float) -> tuple[float, float]:
    """The evaporator's and the condenser's temperature, in degC."""
    if power == 0:
        return ROOM, ROOM
    cold = ROOM + 0.06 * power
    point = pulseloop.solve(
        HERE / "rig.ini", power=power, sink_temperature=cold + 273.15, boiling_factor=0.6
    )
    return point["evaporator_temperature"] - 273.15, cold


def main() -> None:
    noise = random.Random(1).gauss
    lines = [
        "# Made up by make_log.py, to show the form of a log. Nothing here was measured.",
        "Date,Time,Heater V,Heater A,TC1,TC2,TC3,TC4,TC5,Room",
        ",,V,A,degC,degC,degC,degC,degC,degC",
    ]
    hot = cold = ROOM
    clock = 23 * 3600
    lag = 1 - math.exp(-INTERVAL / TIME_CONSTANT)
    for power, rows in STEPS:
        final_hot, final_cold = plateau(power)
        volts = math.sqrt((power + HEAT_LOSS * (final_hot - ROOM)) * HEATER_OHMS)
        for row in range(rows):
            runaway = 0.03 * row**2 if power == DRY_POWER else 0
            hot += lag * (final_hot + runaway - hot)
            cold += lag * (final_cold - cold)
            swing = 0.4 * math.sin(clock / 7) if power > 0 else 0
            walls = [hot + swing + 0.8, hot - swing, hot + swing - 0.8, cold + 0.3, cold - 0.3]
            cells = [f"{wall + noise(0, 0.08):.2f}" for wall in [*walls, ROOM]]
            if power == 70 and 74 <= row < 80:
                cells[1] = "BURNOUT"
            day, second = divmod(clock, 86400)
            lines.append(
                f"2025-03-{4 + day:02},{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02},"
                f"{volts * noise(1, 0.001):.2f},{volts / HEATER_OHMS * noise(1, 0.001):.4f},"
                + ",".join(cells)
            )
            clock += INTERVAL
    (HERE / "log.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
