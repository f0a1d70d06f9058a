#!/usr/bin/env python3
"""From measurements, through calibration, to the two bores and the fill to build.

The measurements are Wang and Jia's, of a copper pipe of 18 turns and one bore, filled with R134a.
The model is fitted to them and then asked for a dual-diameter pipe of the same volume. That is an
extrapolation, since the data say nothing about unequal bores or low fills.

Needs pandas and matplotlib.
"""

import argparse
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

import pulseloop

POWER = 100.0  # W, the load to design for
DEVIATIONS = (0.1, 0.5)  # above 0, so that one direction of flow is favoured
FILLS = (0.3, 0.85)


def draw_fit(axes: Axes, blind: pulseloop.Table, fit: pulseloop.Calibration) -> None:
    axes.plot(fit["power"], fit["measured_resistance_outer"], "ko", label="measured")
    axes.plot(blind["power"], blind["resistance_outer"], "x", label="blind model")
    axes.plot(fit["power"], fit["resistance_outer"], "+", markersize=10, label="calibrated")
    axes.set(xlabel="Power (W)", ylabel="Outer wall resistance (K/W)", ylim=(0, None))
    axes.legend()


def draw_design(axes: Axes, rig: pulseloop.Case, best: pulseloop.Table) -> None:
    # A column of deviations against a row of fills broadcasts to a grid.
    deviations = np.linspace(*DEVIATIONS, 3)
    fills = np.linspace(*FILLS, 61)
    grid = pulseloop.sweep(rig, deviation=deviations[:, np.newaxis], fill_ratio=fills)
    curves = grid["resistance_outer"].reshape(grid.shape)
    for deviation, curve in zip(deviations, curves, strict=True):
        axes.plot(100 * fills, curve, label=f"deviation {deviation:.1f}")
    axes.plot(100 * best["fill_ratio"], best["resistance_outer"], "k*", markersize=12, label="best")
    axes.set(xlabel="Fill (%)", ylabel=f"Outer wall resistance at {POWER:g} W (K/W)")
    axes.legend()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="validation/wang_jia_r134a.csv")
    parser.add_argument("figure", type=Path, help="the picture to write, such as design.png")
    arguments = parser.parse_args()
    data = pd.read_csv(arguments.data, comment="#")

    blind = pulseloop.validate(data)
    fit = pulseloop.calibrate(data, fit="boiling_factor")
    print(pd.DataFrame(fit.parts["parameters"]))
    print(pd.DataFrame(fit.parts["summary"])[["prediction", "mape", "bias"]])

    rig = pulseloop.Case(fit.case, power=POWER)
    best = pulseloop.optimize(
        rig,
        minimize="resistance_outer",
        vary={"deviation": DEVIATIONS, "fill_ratio": FILLS},
        require="quality_out<=0.3",
    )
    print("", *fit.notes, *best.notes, sep="\n")

    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
    draw_fit(left, blind, fit)
    draw_design(right, rig, best)
    figure.savefig(arguments.figure, dpi=150)


if __name__ == "__main__":
    main()
