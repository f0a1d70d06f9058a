"""The program's properties against their sources, at temperatures between the stored ones."""

import runpy
from pathlib import Path

import numpy as np
import pytest
import thermo
from chemicals.miscdata import VDI_saturation_dict
from CoolProp.CoolProp import PropsSI

import pulseloop

GENERATOR = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "generate-fluids.py"))
COMPARER = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "compare-fluids.py"))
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
        steps = np.diff(np.log(found[name]))
        rises = name.startswith("vapor") or name == "pressure"
        assert name == "liquid_heat_capacity" or (steps * (1 if rises else -1) > 0).all(), name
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


def test_the_manual_gives_each_large_difference_from_a_second_source(root):
    manual = (root / "docs" / "fluids.md").read_text(encoding="utf-8")
    for fluid in FLUIDS.values():
        assert [row for row in COMPARER["table_rows"](fluid)[1:] if row not in manual] == []


def test_pentane_has_the_viscosity_of_the_handbooks(rows):
    """The VDI Heat Atlas, Perry's Handbook and Viswanath give 0.221 to 0.225 mPa s."""
    found = properties(rows, "pentane", [298.15])["liquid_viscosity"]
    assert found == pytest.approx(0.222e-3, rel=0.02)


@pytest.mark.parametrize(
    ("fluid", "cas", "name", "heading", "tolerance"),
    [
        ("isopropanol", "67-63-0", "vapor_viscosity", "Mu (g)", 0.05),
        ("neon", "7440-01-9", "liquid_conductivity", "K (l)", 0.03),
        ("neon", "7440-01-9", "vapor_viscosity", "Mu (g)", 0.12),
    ],
)
def test_estimates_agree_with_the_vdi_saturation_table(rows, fluid, cas, name, heading, tolerance):
    table = VDI_saturation_dict[cas]
    found = properties(rows, fluid, table["T"][:6])[name]
    np.testing.assert_allclose(found, table[heading][:6], rtol=tolerance)


@pytest.mark.parametrize(
    ("name", "boiling_point", "remark"),
    [
        ("DiethylEther", 307.6, "liquid_viscosity: thermo's"),
        ("1-butanol", 390.8, "vapor_density: estimated from Clapeyron"),
    ],
)
def test_fluid_table_fills_gaps_and_names_their_sources(tmp_path, name, boiling_point, remark):
    with pytest.warns(UserWarning, match=remark):
        table = pulseloop.fluid_table(name, tmp_path / "fluid.csv")
    assert remark in table.read_text()
    found = pulseloop.fluid_properties(table, [boiling_point])
    assert found["pressure"][0] == pytest.approx(101325, rel=0.02)
    moles = found["pressure"][0] / (8.314 * boiling_point)  # both have 74.12 g/mol
    assert found["vapor_density"][0] == pytest.approx(1.04 * 0.07412 * moles, rel=0.04)


def test_fluid_table_fills_acetone_as_the_built_in_one(tmp_path):
    with pytest.warns(UserWarning, match="vapor_viscosity: estimated"):
        table = pulseloop.fluid_table("Acetone", tmp_path / "fluid.csv")
    made, built_in = (pulseloop.fluid_properties(f, [280, 350, 450]) for f in (table, "acetone"))
    for name in ("liquid_viscosity", "vapor_viscosity", "vapor_conductivity"):
        assert made[name] == pytest.approx(built_in[name], rel=1e-3)


def test_fluid_table_says_that_a_blend_glides(tmp_path):
    with pytest.warns(UserWarning, match="glides by 5 K"):
        pulseloop.fluid_table("R407C", tmp_path / "blend.csv")


@pytest.mark.filterwarnings("error")
def test_fluid_table_has_no_remark_on_a_pure_fluid_without_gaps(tmp_path):
    assert "#" not in pulseloop.fluid_table("Toluene", tmp_path / "pure.csv").read_text()


@pytest.mark.parametrize(("name", "like"), [("isopropanol", "Ethanol"), ("HFE-7000", "Novec649")])
def test_an_estimated_vapor_is_as_far_from_ideal_as_a_like_fluids(rows, name, like):
    known = FLUIDS[name].known
    temperatures = np.linspace(*FLUIDS[name].limits(), 9)
    found = properties(rows, name, temperatures)
    ideal = found["pressure"] * known.molar_mass / (8.314462 * temperatures)
    similar = temperatures * PropsSI("Tcrit", like) / known.critical_temperature
    expected = PropsSI("Z", "T", similar, "Q", 1, like)
    np.testing.assert_allclose(ideal / found["vapor_density"], expected, rtol=0.04)
