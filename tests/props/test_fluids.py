"""The program's properties against their sources, at temperatures between the stored ones."""

import runpy
from pathlib import Path

import numpy as np
import pytest
import thermo
from CoolProp.CoolProp import PropsSI

GENERATOR = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "generate-fluids.py"))
FLUIDS = {fluid.name: fluid for fluid in GENERATOR["FLUIDS"]}
COOLPROP = {
    "pressure": ("P", 0),
    "liquid_density": ("D", 0),
    "vapor_density": ("D", 1),
    "liquid_heat_capacity": ("C", 0),
    "liquid_viscosity": ("V", 0),
    "vapor_viscosity": ("V", 1),
    "liquid_conductivity": ("L", 0),
    "surface_tension": ("I", 0),
    "vapor_heat_capacity": ("C", 1),
    "vapor_conductivity": ("L", 1),
}


def properties(rows, fluid, temperatures):
    table = rows("fluids", fluid, *(f"{t:.6f} K" for t in temperatures))
    assert len(table) == len(temperatures)
    headings = {heading.split()[0]: heading for heading in table[0]}
    return {
        name: np.array([float(row[headings[name]]) for row in table])
        for name in [*COOLPROP, "latent_heat"]
    }


def from_source(fluid, name, temperatures):
    def ask(output, quality):
        return PropsSI(output, "T", temperatures, "Q", quality, fluid.substance)

    if name in fluid.fills:
        return np.array([fluid.value(name, t) for t in temperatures])
    return ask("H", 1) - ask("H", 0) if name == "latent_heat" else ask(*COOLPROP[name])


@pytest.mark.parametrize("fluid", FLUIDS.values(), ids=FLUIDS)
def test_properties_are_within_a_thousandth_of_their_source(rows, fluid):
    low, high = fluid.limits()
    shares = np.random.default_rng(1).random(100)
    # Half of the points crowd the critical end, where the properties bend most.
    shares = np.concatenate([shares[:50], 1 - shares[50:] ** 2 / 20])
    temperatures = np.round([low + 1e-3, *(low + shares * (high - low)), high - 1e-3], 6)
    for name, values in properties(rows, fluid.name, temperatures).items():
        expected = from_source(fluid, name, temperatures)
        np.testing.assert_allclose(values, expected, rtol=1e-3, err_msg=name)


@pytest.mark.parametrize("fluid", [name for name in FLUIDS if FLUIDS[name].fills])
def test_filled_gaps_run_the_physical_way(rows, fluid):
    found = properties(rows, fluid, np.linspace(*FLUIDS[fluid].limits(), 300))
    for name in FLUIDS[fluid].fills:
        steps = np.diff(np.log(found[name])) * (1 if name.startswith("vapor") else -1)
        assert (steps > 0).all(), name
        assert np.abs(np.diff(steps)).max() < 0.01, name


@pytest.mark.parametrize(
    ("name", "model", "tolerance"),
    [
        ("liquid_viscosity", thermo.ViscosityLiquid, 0.16),
        ("liquid_conductivity", thermo.ThermalConductivityLiquid, 0.07),
        ("vapor_viscosity", thermo.ViscosityGas, 0.14),
        ("vapor_conductivity", thermo.ThermalConductivityGas, 0.07),
    ],
)
def test_acetone_agrees_with_the_vdi_saturation_table(rows, name, model, tolerance):
    temperatures = [345, 390, 430, 457]
    table = model(CASRN="67-64-1")
    expected = [table.calculate(t, "VDI_TABULAR") for t in temperatures]
    found = properties(rows, "acetone", temperatures)[name]
    np.testing.assert_allclose(found, expected, rtol=tolerance)


def test_printed_properties_read_back_as_a_fluid_table(run, rows, tmp_path):
    table = tmp_path / "mine.csv"
    done = run("fluids", "ethanol", "0..150 degC step=15", "--format", "csv", "-o", table)
    assert done.returncode == 0, done.stderr
    temperatures = np.linspace(275, 420, 13)
    for name, values in properties(rows, table, temperatures).items():
        expected = from_source(FLUIDS["ethanol"], name, temperatures)
        np.testing.assert_allclose(values, expected, rtol=1e-3, err_msg=name)


def test_the_manual_gives_each_range(root):
    manual = (root / "docs" / "fluids.md").read_text(encoding="utf-8")
    for fluid in FLUIDS.values():
        low, high = fluid.limits()
        assert f"| `{fluid.name}` | {low:.2f} to {high:.2f} |" in manual
