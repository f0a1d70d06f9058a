"""Solves a model's equations with MINPACK, to the engine's tolerance on the residuals."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple, Protocol

from scipy.optimize import root

from .design import Solution

TOLERANCE = 1e-8
PENALTY = 1e3  # the residual of a trial that leaves the fluid's range


class Model(Protocol):
    noise: float  # a residual below this is accepted once it stops falling

    def guesses(self) -> Iterator[list[float]]: ...

    def evaluate(self, unknowns: list[float]) -> tuple[list[float], Solution]: ...


class Root(NamedTuple):
    unknowns: list[float]
    solution: Solution


class Finished(Exception):
    """Ends a search: SciPy's own test is on the step, and would go on for longer."""


class Search:
    """From one guess. MINPACK sizes its steps by the unknowns, so it sees 1 + their change."""

    def __init__(self, model: Model, guess: list[float]) -> None:
        self.model, self.guess = model, guess
        self.seen: dict[tuple[float, ...], list[float]] = {}  # SciPy repeats the first point
        self.least = math.inf
        self.best: Root | None = None

    def residuals(self, shifted: Iterable[float]) -> list[float]:
        unknowns = [u + (float(s) - 1) for u, s in zip(self.guess, shifted, strict=True)]
        if tuple(unknowns) in self.seen:
            return self.seen[tuple(unknowns)]
        try:
            values, solution = self.model.evaluate(unknowns)
        except (ValueError, ArithmeticError):
            if not self.seen:
                raise Finished from None
            return [PENALTY] * len(unknowns)
        self.seen[tuple(unknowns)] = values
        size = max(map(abs, values)) if math.isfinite(sum(values)) else math.inf
        stalled = self.least <= min(size, self.model.noise)
        if size < self.least:
            self.least, self.best = size, Root(unknowns, solution)
        if size <= TOLERANCE or stalled:
            raise Finished
        return values

    def run(self) -> Root | None:
        ones = [1.0] * len(self.guess)
        options = {"xtol": 1e-13, "eps": 1e-8, "factor": 0.5, "diag": ones, "maxfev": 50}
        with suppress(Finished):
            root(self.residuals, ones, method="hybr", options=options)
        return self.best if self.least <= self.model.noise else None


def find_root(model: Model, start: list[float] | None = None) -> Root | None:
    for guess in chain([start] if start else [], model.guesses()):
        if found := Search(model, guess).run():
            return found if found.solution.quality_out < 1 else None
    return None
