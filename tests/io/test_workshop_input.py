"""Input as a workshop has it: a weighed charge, fractions of an inch, a downloaded fluid table."""

import math

import pytest
from CoolProp.CoolProp import PropsSI

import pulseloop

PIPE = "cases/kwon-kim.ini"
ROUND = {
    "diameter_1": "1 mm",
    "diameter_2": "2 mm",
    "outer_diameter": "3 mm",
    "evaporator_length": "50 mm",
    "adiabatic_length": "100 mm",
    "condenser_length": "50 mm",
    "turns": 3,
    "wall": "copper",
    "fluid": "R134a",
    "power": "20 W",
    "sink_temperature": "20 degC",
}
FLAT = {"width_1": "1 mm", "width_2": "2 mm", "channel_depth": "1 mm", "wall_thickness": "1 mm"}
VOLUME = 3 * 0.2 * math.pi / 4 * 5e-6
LIQUID, VAPOR = (PropsSI("D", "T", 298.15, "Q", quality, "R134a") for quality in (0, 1))
HALF_FULL = (LIQUID + VAPOR) / 2


def case_file(folder, **keys):
    path = folder / "pipe.ini"
    path.write_text("".join(f"{key} = {value}\n" for key, value in (ROUND | keys).items()))
    return path


@pytest.mark.parametrize("model", ["resolved", "kwon-kim"])
@pytest.mark.parametrize(("shape", "volume"), [({}, VOLUME), (FLAT, 3 * 0.2 * 3e-6)])
def test_what_to_fill_follows_from_the_volume_and_gives_the_same_pipe(
    tmp_path, model, shape, volume
):
    pipe = case_file(tmp_path, model=model, fill_ratio=0.5)
    by_ratio = pulseloop.solve(pipe, **shape)
    mass = HALF_FULL * volume
    assert by_ratio["fill_mass"] == pytest.approx(mass, rel=1e-4)
    assert by_ratio["fill_volume"] == pytest.approx(mass / LIQUID, rel=1e-4)
    for charge in (mass, f"{mass * 1e3} g", f"{mass / LIQUID * 1e6} mL", f"{mass / LIQUID}m³"):
        found = pulseloop.solve(pipe, charge=charge, **shape)
        assert found["resistance"] == pytest.approx(by_ratio["resistance"], rel=1e-3)


def test_a_correlation_takes_the_fill_ratio_of_the_charge(tmp_path):
    pipe = case_file(tmp_path, charge=f"{HALF_FULL * VOLUME} kg")
    by_charge, by_ratio = pulseloop.correlate(pipe), pulseloop.correlate(pipe, fill_ratio=0.5)
    assert any(math.isfinite(value) for value in by_ratio["resistance"])
    assert by_charge["resistance"] == pytest.approx(by_ratio["resistance"], rel=1e-2, nan_ok=True)


@pytest.mark.parametrize(
    ("unit", "column", "scale"), [("g", "fill_mass", 1e-3), ("cm3", "fill_volume", 1e-6)]
)
def test_a_charge_is_swept_and_read_from_a_column(tmp_path, unit, column, scale):
    pipe = case_file(tmp_path, fill_ratio=0.5)
    (tmp_path / "list.csv").write_text(f"Charge ({unit})\n1\n1.5\n")
    for source in (
        {"vary": f"charge=1..1.5 {unit} n=2"},
        {"vary": f"charge=1,1.5{unit}"},
        {"points": tmp_path / "list.csv"},
    ):
        found = pulseloop.sweep(pipe, columns=column, **source)
        assert found[column] == pytest.approx([scale, 1.5 * scale])


@pytest.mark.parametrize(
    ("key", "value", "line"),
    [
        ("charge", "1.25 g", "charge = 1.25 g"),
        ("charge", "1.25 cc", "charge_volume = 1.25 ml"),
        ("charge [ml]", "1.25", "charge_volume = 1.25 ml"),
    ],
)
def test_a_charge_is_written_back(tmp_path, key, value, line):
    pipe = case_file(tmp_path, **{key: value})
    written = tmp_path / "written.ini"
    pulseloop.Case(pipe).write(written)
    assert f"\n{line}\n" in written.read_text()
    assert "fill_ratio" not in written.read_text()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"charge": "3 g"}, "does not fit: the pipe's 2.356 ml hold"),
        ({"charge": "3 ml"}, "does not fit"),
        ({"charge": "10 mg"}, "leaves no liquid"),
        ({"charge": "1"}, "needs a unit"),
        ({"charge": "1 ml", "fill_ratio": "0.5"}, "each replaces the other"),
        ({"charge": "1 g", "charge_volume": "1 ml"}, "each replaces the other"),
        ({"fill_ratio": "0.5", "diameter_1": "1/2 mm"}, "fraction of an inch"),
        ({"fill_ratio": "0.5", "diameter_1": "1/16"}, "fraction of an inch"),
        ({"fill_ratio": "0.5", "diameter_1": "1/0 in"}, "not one number"),
        ({"fill_ratio": "0.5", "condenser_length": "1 5/4 in"}, "not one number"),
        ({"fill_ratio": "0.5", "fluid": "helium", "fill_temperature": "20 K"}, "outside the range"),
    ],
)
def test_what_cannot_be_is_refused(run, tmp_path, keys, message):
    done = run("solve", case_file(tmp_path, **keys))
    assert done.returncode != 0
    assert message in " ".join(done.stderr.split())


@pytest.mark.parametrize(
    "fluid", ["helium", "hydrogen", "neon", "nitrogen", "argon", "methane"], ids=str
)
def test_a_cryogen_is_filled_at_its_normal_boiling_point(tmp_path, fluid):
    boiling = PropsSI("T", "P", 101325, "Q", 0, fluid.title())
    density = sum(PropsSI("D", "P", 101325, "Q", quality, fluid.title()) for quality in (0, 1)) / 2
    pipe = case_file(tmp_path, fluid=fluid, fill_ratio=0.5, sink_temperature=f"{boiling} K")
    found = pulseloop.solve(pipe, power=0.2 if fluid == "helium" else 3)
    assert found["fill_mass"] == pytest.approx(density * VOLUME, rel=1e-3)
    assert any("normal boiling point" in note for note in found.notes)


@pytest.mark.parametrize(
    ("text", "inches"),
    [
        ("1/8 in", 0.125),
        ('3/16"', 0.1875),
        ("1 1/4 in", 1.25),
        ("1-1/4in", 1.25),
        ("⅜″", 0.375),
        ("2½ inches", 2.5),
        ("1/2 ft", 6),
        ("20 mil", 0.02),
        ("500 thou", 0.5),
    ],
)
def test_inches_read_as_a_drawing_has_them(tmp_path, text, inches):
    pipe = case_file(tmp_path, fill_ratio=0.5, adiabatic_length=text)
    found = pulseloop.sweep(pipe, vary="turns=1,2", columns="adiabatic_length,resistance")
    assert found["adiabatic_length"][0] == pytest.approx(0.0254 * inches, rel=1e-12)


def test_fractions_stand_in_ranges_lists_and_columns(root, tmp_path):
    (tmp_path / "list.csv").write_text("adiabatic_length [in]\n3/4\n1\n1 1/4\n")
    for source in (
        {"vary": "adiabatic_length=3/4..1 1/4 in n=3"},
        {"vary": "adiabatic_length=3/4..1-1/4 in step=1/4"},
        {"vary": "adiabatic_length=3/4,1,1 1/4 in"},
        {"points": tmp_path / "list.csv"},
    ):
        found = pulseloop.sweep(root / PIPE, **source)["adiabatic_length"]
        assert found == pytest.approx([0.01905, 0.0254, 0.03175])


def webbook_table():
    """Nitrogen in the WebBook's layout, with its further columns and its critical row."""
    columns = {"Temperature (K)": ("T", 0, 1), "Pressure (MPa)": ("P", 0, 1e6)}
    for quality, phase in enumerate("lv"):
        columns |= {
            f"Density ({phase}, kg/m3)": ("D", quality, 1),
            f"Internal Energy ({phase}, kJ/kg)": ("U", quality, 1e3),
            f"Enthalpy ({phase}, kJ/kg)": ("H", quality, 1e3),
            f"Cv ({phase}, J/g*K)": ("O", quality, 1e3),
            f"Cp ({phase}, J/g*K)": ("C", quality, 1e3),
            f"Viscosity ({phase}, uPa*s)": ("V", quality, 1e-6),
            f"Therm. Cond. ({phase}, W/m*K)": ("L", quality, 1),
        }
        columns["Surf. Tension (l, N/m)"] = ("I", 0, 1)
    rows = [
        [
            f"{PropsSI(o, 'T', t, 'Q', q, 'Nitrogen') / scale:.6g}"
            for o, q, scale in columns.values()
        ]
        for t in range(65, 111, 3)
    ]
    rows.append(["126.19", "3.3958", *["undefined"] * (len(columns) - 2)])
    return "".join("\t".join(row) + "\n" for row in [list(columns), *rows])


def test_a_webbook_table_gives_the_fluid_that_it_describes(tmp_path):
    table = tmp_path / "fluid.cgi"
    table.write_text(webbook_table())
    found, built_in = (pulseloop.fluid_properties(f, [70, 77.4, 100]) for f in (table, "nitrogen"))
    for name in set(built_in) - {"critical_pressure", "molar_mass"}:
        assert found[name] == pytest.approx(built_in[name], rel=1e-3), name
    assert any("undefined" in note for note in found.notes)


def test_a_webbook_table_per_mole_says_which_units_to_choose(tmp_path):
    table = tmp_path / "fluid.txt"
    table.write_text(webbook_table().replace("kg/m3", "mol/l"))
    with pytest.raises(pulseloop.InputError, match="per mole.*choose kg/m3 and kJ/kg"):
        pulseloop.fluid_properties(table, [77])
