"""A program written against version 0.2.0 of the package, with what was new in it."""

import pulseloop

pipe = pulseloop.Case("case.ini", charge_volume="0.6 ml", gravity=12)
point = pulseloop.solve(pipe, unit={"temperature": "K"})
print("solve =", point["resistance"])
print("fill =", point["fill_mass"])
listed = pulseloop.sweep(pipe, "points.csv", column={"power [W]": "Load"})
print("listed =", listed["resistance"][1])

steps = pulseloop.reduce("log.csv", "rig.ini")
print("reduced =", steps["measured_resistance_outer"][1])
print("columns of steps =", *steps)
given = pulseloop.reduce(
    "log.csv",
    column={"measured_evaporator_temperature": ["TC1", "TC2"]},
    steps={0: 8, 1200: 12, 2400: 0},
    accuracy={"temperature": 0.2},
    drift=0.05,
    date_order="dmy",
)
print("given steps =", given["measured_evaporator_temperature"][1])
print("validated =", pulseloop.validate(steps, "rig.ini").parts["summary"]["mape"][0])

calls = []
run = pulseloop.solve(
    "plate.ini", history=True, frames=True, profile=True, progress=lambda *done: calls.append(done)
)
print("progress =", all(len(call) == 2 for call in calls))
print("regime =", run["regime"] in ("stopped", "intermittent", "oscillating", "circulating"))
for name in ("history", "profile", "plate", "patches", "cells", "frames", "slugs", "plate_frames"):
    part = run.parts[name]
    print(f"columns of {name} =", *(f"{column}[{part.units[column]}]" for column in part))

cycle = {"time [s]": [0, 0.5, 1], "power": [20, 5, 5]}
replay = pulseloop.solve("tube.ini", schedule=cycle, seed=3)
print("replayed power =", replay.parts["history"]["power"][-1])
best = pulseloop.optimize("tube.ini", minimize="resistance", vary={"deviation": (0, 0.6)}, budget=8)
print("columns of the optimum =", *best)
fit = pulseloop.calibrate("measured.csv", "tube.ini", fit="gas_pressure", runs=1, duration=0.5)
print("columns of the parameters =", *fit.parts["parameters"])
print("columns of the effort =", *fit.parts["effort"])
