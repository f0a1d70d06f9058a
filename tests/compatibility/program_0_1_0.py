"""A program written against version 0.1.0 of the package."""

import pickle

import numpy as np

import pulseloop

pipe = pulseloop.Case("case.ini", inclination="60 deg", fill_ratio=0.55)
point = pulseloop.solve(pipe, diameter_1=1.6e-3, profile=True)
print("solve =", point["resistance"])
print("unit =", point.units["resistance"])
print("profile =", point.parts["profile"]["pressure"][0])
print("pickled =", pickle.loads(pickle.dumps(point))["mass_flow"])

grid = pulseloop.sweep(pipe, inclination=[[30], [90]], deviation=np.linspace(0.1, 0.5, 5))
print("shape =", grid.shape)
print("columns =", *grid)
print("grid =", grid["mass_flow"].reshape(grid.shape)[1, 2])
sample = pulseloop.sweep(pipe, vary={"power": (5, 15)}, sample=8, seed=3)
print("sampled =", sample["power"][5])
print("listed =", pulseloop.sweep(pipe, "points.csv")["resistance"][0])

best = pulseloop.optimize(
    pipe, maximize="mass_flow", vary={"deviation": (0.1, 0.8)}, require="quality_out<=0.3"
)
print("optimum =", best["mass_flow"][0])

data = {"power": [8, 12, 16], "measured_resistance": [2.9, 2.3, 2.0]}
print("validated =", pulseloop.validate(data, pipe).parts["summary"]["mape"][0])
fit = pulseloop.calibrate(data, pipe, fit="boiling_factor")
print("calibrated =", pulseloop.solve(fit.case)["resistance"])
print("correlation =", pulseloop.correlate(pipe)["correlation"][0])
print("fluid =", pulseloop.fluid_properties("ethanol", [300, 350])["pressure"][1])
print("reference =", pulseloop.reference("fluids")["name"][0])
print("example =", pulseloop.solve(pulseloop.example("kwon-kim"))["resistance"])
try:
    pulseloop.solve(pipe, power="3 mm")
except pulseloop.InputError as error:
    print("refused =", isinstance(error, ValueError))
