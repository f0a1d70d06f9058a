"""The scorecard on single facts from abstracts and reports. Most of each rig is assumed, so only
the trend is judged."""

from card import Part
from runs import Pipe, Result, Runner, resistance, shown

WATER: Pipe = ("validation/rigs/water-plate.ini",)
WATER_SPEED = 0.17  # m/s
TUBE: Pipe = ("validation/rigs/copper-tube.ini",)
R123: Pipe = (*TUBE, "fluid=R123", "turns=20", "power=150 W")
CHIEN: Pipe = (
    *WATER,
    "turns=8",
    "fill_ratio=50 %",
    "power=100 W",
    "inclination=0 deg",
    "adiabatic_length=42 mm",
)
HARDLY = 1.25  # the largest ratio of resistances that hardly matters


def listed(results: list[Result]) -> str:
    return ", ".join(map(shown, results))


def facts(runner: Runner) -> Part:
    part = Part(chosen=True)
    runs = f"runs={1 if runner.quick else 2}"

    def varied(pipe: Pipe, key: str, *values: object) -> tuple[list[float], str]:
        results = runner.solve_all((*pipe, runs, f"{key}={value}") for value in values)
        return [resistance(result) for result in results], listed(results)

    (water,) = runner.solve_all([(*WATER, runs)])
    near = 1 / 1.5 < water["slug_speed"] / WATER_SPEED < 1.5
    part.add("Hao: water's slugs at 95 W, m/s", f"{WATER_SPEED}", shown(water, "slug_speed"), near)

    tilts = "upright, level, top-heated: K/W"
    (up, level, down), text = varied(TUBE, "inclination", 90, 0, -90)
    part.add(f"KAKEN: water {tilts}", "rises", text, 1.1 * up < level < down / 1.1)
    found, text = varied((*TUBE, "fluid=R141b"), "inclination", 90, 0, -90)
    part.add(f"KAKEN: R141b {tilts}", "hardly differs", text, max(found) < HARDLY * min(found))

    (uniform, dual), text = varied(CHIEN, "width_1", "2 mm", "1 mm")
    part.add("Chien: level, one width and two: K/W", "fails, works", text, uniform > 2 * dual)
    if runner.quick:
        return part

    found, text = varied((*R123, "inner_diameter=1 mm"), "inclination", 90, 0, -90)
    part.add(f"Yang: 1 mm {tilts}", "hardly differs", text, max(found) < HARDLY * min(found))
    found, text = varied(R123, "inclination", 90, 0, -90)
    part.add(f"Yang: 2 mm {tilts}", "upright is best", text, found[0] == min(found))
    found, text = varied((*R123, "inclination=0"), "fill_ratio", 0.3, 0.5, 0.7)
    part.add("Yang: 2 mm level, fill 30, 50, 70 %: K/W", "50 is best", text, found[1] == min(found))
    return part


def shapes(runner: Runner) -> Part:
    part = Part(chosen=False)
    plate = (*WATER, "turns=8", "fill_ratio=70 %", "power=200 W", "runs=4")
    plain, tesla = runner.solve_all([plate, (*plate, "check_valves=8", "valve_diodicity=1.5")])
    cut = 100 * (1 - resistance(tesla) / resistance(plain))
    what = "Thompson: Tesla valves cut a water plate's resistance by"
    part.add(what, "15 to 25 %", f"{cut:.0f} %", 10 <= cut <= 30)

    sealed = (*R123, "ends=sealed", "inclination=0", "sink_htc=none", "runs=2")
    heated = (*sealed, "source_temperature=60 degC")
    own, *others = runner.solve_all(
        [heated, (*heated, "model=rittidech"), (*heated, "model=katpradit")]
    )
    for name, result in zip(["Rittidech's", "Katpradit's dry-out"], others, strict=True):
        what = f"Sealed, level, across 35 K: W, beside {name} correlation"
        part.add(what, shown(result, "power"), shown(own, "power"))
    return part
