"""Whether `reduce` finds the transient model's own means in the logs that the model writes.

    PYTHONPATH=build/python python tests/survey/own_logs.py [TRIALS]

Each trial switches on a random one-turn pipe from cold. Weak heating and low tilts make it burst
and stall, and in half the trials it starts late, since it is heated from above at first. Five noisy
thermocouples log the first half of the run. The log is also spoilt, and reduced again.

The result is held against two means of the model's resistance between the outer walls. One is over
the second half of the log, as the model averages a run of that length. The other goes on to the end
of the run, and so counts stalls that no log could show.
"""

import sys
from collections import Counter

import numpy as np

import pulseloop

PIPE = {
    "model": "transient",
    "diameter_1": "1.7 mm",
    "diameter_2": "2.2 mm",
    "wall_thickness": "0.2 mm",
    "evaporator_length": "30 mm",
    "adiabatic_length": "60 mm",
    "condenser_length": "50 mm",
    "turns": 1,
    "wall": "copper",
    "sink_temperature": "25 degC",
    "sink_htc": 2000,
    "runs": 1,
    "threads": 1,
    "history": True,
}
SECONDS, INTERVAL, NOISE = 240, 0.2, 0.05
COLUMNS = {
    "measured_evaporator_temperature [K]": ["A", "B", "C"],
    "measured_condenser_temperature [K]": ["D", "E"],
}
OFFSETS = {"A": 0.6, "B": -0.2, "C": -0.4, "D": 0.2, "E": -0.2}


def simulate(seed, seconds=SECONDS):
    """The history of one run, and its regime; None if the pipe dries out."""
    random = np.random.default_rng(seed)
    late, tilt = random.uniform(0.05, 0.2) * seconds, 90 * random.random() ** 2
    schedule = {
        "time": [0, late, seconds],
        "power": [float(np.exp(random.uniform(np.log(0.7), np.log(12))))] * 3,
        "inclination": [-90 if seed % 2 else tilt, tilt, tilt],
    }
    point = pulseloop.solve(
        **PIPE,
        fluid=str(random.choice(["ethanol", "water", "acetone"])),
        fill_ratio=random.uniform(0.4, 0.7),
        schedule=schedule,
        seed=seed,
    )
    if point["status"] != "ok":
        return None
    names = ("time", "power", "evaporator_temperature", "condenser_temperature")
    return [np.array(point.parts["history"][name]) for name in names], point["regime"]


def sample(history, random):
    time, power, hot, cold = history
    log = {"time": np.arange(INTERVAL, time[-1] / 2, INTERVAL), "power": power[-1]}
    for name, offset in OFFSETS.items():
        wall = np.interp(log["time"], time, hot if name in "ABC" else cold)
        log[name] = np.round(wall + offset + random.normal(0, NOISE, wall.size), 2)
    return log


def spoil(log, random):
    """One sensor dies, another writes codes, and after a pause the rig is started again."""
    log = {name: np.copy(column) for name, column in log.items()}
    rows = log["time"].size
    dying, coding = random.permutation(list(OFFSETS))[:2]
    start = random.integers(rows)
    floating = random.normal(random.choice([150, 900]), 5, rows - start)
    deaths = [146.15, 358.15, 233.15, np.nan, log[dying][start], floating]
    log[dying][start:] = deaths[random.integers(len(deaths))]
    log[coding][random.integers(rows, size=5)] = random.choice([146.15, 273.15, 358.15, 1645.15])
    again = {name: log[name][: rows // 20] for name in ("time", *OFFSETS)}
    again["time"] = again["time"] + random.uniform(300, 86400)
    return log | {name: np.concatenate([log[name], again[name]]) for name in again}


def judge(history, seed, until=0.5):
    """For the clean log and the spoilt one: the status, the error and the stated uncertainty."""
    time, power, hot, cold = history
    truth = np.mean((hot - cold)[(time > time[-1] / 4) & (time <= until * time[-1])]) / power[-1]
    random = np.random.default_rng(seed)
    clean = sample(history, random)
    for log in (clean, spoil(clean, random)):
        steps = pulseloop.reduce(log, column=COLUMNS)
        error = steps["measured_resistance_outer"][0] / truth - 1
        yield steps["status"][0], error, steps["uncertainty_resistance_outer"][0] / truth


def runs(trials, seconds=SECONDS):
    """The first so many seeds whose pipe does not dry out, each with its history and regime."""
    found = ((seed, simulate(seed, seconds)) for seed in range(1, 10 * trials))
    working = ((seed, *run) for seed, run in found if run is not None)
    return [run for _, run in zip(range(trials), working, strict=False)]


def report(found, until):
    verdicts = [list(judge(history, seed, until)) for seed, history, _ in found]
    for name, trials in zip(("clean", "spoilt"), zip(*verdicts, strict=True), strict=True):
        status, error, stated = (np.array(column) for column in zip(*trials, strict=True))
        covered, ok = abs(error) <= stated, status == "ok"
        print(
            f"  {name}: {covered.sum()} within the stated uncertainty, whose median is "
            f"{np.nanmedian(stated):.1%}; of {ok.sum()} that are ok, {covered[ok].sum()}"
        )


if __name__ == "__main__":
    found = runs(int(sys.argv[1]) if len(sys.argv) > 1 else 100)
    print(len(found), "trials:", dict(Counter(str(regime) for _, _, regime in found)))
    print("Against the mean while it was logged")
    report(found, 0.5)
    print("Against the mean to the end of the run")
    report(found, 1)
