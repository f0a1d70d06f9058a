"""The scorecard on Kwon and Kim's claims and flow patterns."""

from card import Part
from paper_rig import HOLDS, PIPES, bores, operating
from runs import Pipe, Result, Runner, resistance, shown

CASE = "cases/kwon-kim.ini"
HELD: Pipe = (CASE, *HOLDS["volume of a 1.95 mm pipe"])
DEVIATIONS = [0, 0.1, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.8]

# Table 2 of the paper, at 10 to 45 W supplied: stationary, oscillating, circulating, and
# circulating either way. Capitals are what was mostly seen.
PATTERNS = [
    "S+c S+o O+c o+C o+C o+C C C",
    "S s+o+c s+O O+c O+C O+C AC AC",
    "S+o+c s+o+C o+C o+C C C C C",
    "S+c s+C C C C C C C",
    "S+c S+c s+O+c o+C C C C C",
    "S S+o+c s+O s+O+c O+c O+C AC AC",
]
SHARES = {"S": "stopped_share", "O": "oscillating_share", "C": "circulating_share"}


def pipe(number: int, power: int, angle: int = 90) -> Pipe:
    return (CASE, *bores(*PIPES[number - 1]), *operating(power, angle))


def best_deviation(results: dict[float, Result]) -> tuple[float, float]:
    """With its gain over the uniform pipe, in percent."""
    best = min(results, key=lambda deviation: resistance(results[deviation]))
    return best, 100 * (1 - resistance(results[best]) / resistance(results[0]))


def add_deviations(runner: Runner, part: Part) -> None:
    deviations = [0, 0.2, 0.3, 0.4, 0.5, 0.6] if runner.quick else DEVIATIONS
    points = [(15, 90), (10, 40)] if runner.quick else [(10, 90), (15, 90), (10, 40), (15, 40)]
    runs = f"runs={4 if runner.quick else 16}"
    for power, angle in points:
        pipes = [(*HELD, *operating(power, angle), runs, f"deviation={d}") for d in deviations]
        results = dict(zip(deviations, runner.solve_all(pipes), strict=True))
        best, gain = best_deviation(results)
        where = f"{power} W, {angle}°"
        curve = ", ".join(shown(results[d]) for d in (0, 0.2, 0.3, 0.4, 0.5, 0.6))
        part.add(f"{where}: K/W at a deviation of 0, 0.2, 0.3, 0.4, 0.5, 0.6", "", curve)
        part.add(f"{where}: best deviation", "0.25 to 0.4", f"{best:g}", 0.25 <= best <= 0.4)
        part.add(f"{where}: its gain", "15 to 45 %", f"{gain:.0f} %", 15 <= gain <= 45)


def add_ranking(runner: Runner, part: Part) -> None:
    points = [(10, 90), (20, 90)] if runner.quick else [(10, 90), (15, 90), (20, 90), (15, 40)]
    runs = f"runs={3 if runner.quick else 8}"
    for power, angle in points:
        results = runner.solve_all((*pipe(n, power, angle), runs) for n in range(1, 7))
        found = dict(enumerate(map(resistance, results), 1))
        where = f"{power} W, {angle}°"
        best, worst = min(found, key=found.__getitem__), max((4, 5, 6), key=found.__getitem__)
        part.add(f"{where}: K/W of pipes 1 to 6", "", ", ".join(map(shown, results)))
        part.add(
            f"{where}: best pipe, and worst dual one",
            "6, 5",
            f"{best}, {worst}",
            (best, worst) == (6, 5),
        )
        if power >= 15:
            beat = max(found[2], found[3]) < min(found[4], found[5])
            part.add(f"{where}: 2 and 3 beat 4 and 5", "yes", "yes" if beat else "no", beat)


def add_regimes(runner: Runner, part: Part) -> None:
    runs = f"runs={2 if runner.quick else 8}"
    for number in (1, 2, 3):
        results = runner.solve_all((*pipe(number, power), runs) for power in (2, 6, 25))
        found = ", ".join(f"{r['regime']} ({shown(r, 'circulation')})" for r in results)
        passes = results[0]["regime"] != "circulating" and results[-1]["regime"] == "circulating"
        what = f"Pipe {number} at 2, 6 and 25 W"
        part.add(what, "oscillating, then circulating", found, passes)
    for number, power, either_way in [(2, 35, False), (3, 35, False), (2, 45, True), (6, 45, True)]:
        (result,) = runner.solve_all([(*pipe(number, power), runs)])
        found = f"{result['regime']}, {1e3 * result['mass_flow']:.2f} g/s"
        found += f", {result['reversals']:.2f} reversals/s"
        holds = result["regime"] == "circulating" and (result["reversals"] > 0 or not either_way)
        seen = "circulating either way" if either_way else "circulating"
        part.add(f"Pipe {number} at {power} W", seen, found, holds)


def add_tilts(runner: Runner, part: Part) -> None:
    angles = [90, 40, 20]
    runs = f"runs={2 if runner.quick else 8}"
    dual = runner.solve_all((*pipe(6, 10, angle), runs) for angle in angles)
    values = [resistance(result) for result in dual]
    found = ", ".join(map(shown, dual))
    part.add("Pipe 6, 10 W, at 90, 40 and 20°: K/W", "rises", found, values == sorted(values))
    flow = dual[1]["mass_flow"] / dual[0]["mass_flow"]
    part.add(
        "Its mass flow at 40° over upright", "about 0.64", f"{flow:.2f}", abs(flow - 0.64) < 0.15
    )
    (uniform,) = runner.solve_all([(*pipe(2, 10, 20), runs)])
    fails = uniform["status"] != "ok" or uniform["regime"] == "stopped"
    part.add("Pipe 2, 10 W, at 20°: K/W", "does not work", shown(uniform), fails)


def claims(runner: Runner) -> Part:
    part = Part(chosen=True)
    for add in (add_deviations, add_ranking, add_regimes, add_tilts):
        add(runner, part)
    return part


def commonest_motion(result: Result) -> str:
    return (
        max(SHARES, key=lambda letter: result[SHARES[letter]]) if result["status"] == "ok" else "–"
    )


def patterns(runner: Runner) -> Part:
    """The rig was not insulated for these, so its fluid got less than the power given here."""
    part = Part(chosen=False)
    agreed = 0
    for number, seen in enumerate(PATTERNS, 1):
        runs = f"runs={1 if runner.quick else 4}"
        results = runner.solve_all((*pipe(number, power), runs) for power in range(10, 50, 5))
        letters = [commonest_motion(result) for result in results]
        count = sum(letter in paper for letter, paper in zip(letters, seen.split(), strict=True))
        part.add(f"Pipe {number}, 10 to 45 W", seen, f"{' '.join(letters)} ({count} of 8)")
        agreed += count
    part.add("**The commonest motion is one mostly seen**", "48", f"**{agreed}**", agreed >= 36)
    return part
