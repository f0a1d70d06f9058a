"""The lines of the scorecard."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import mean

from page import Table


@dataclass(frozen=True)
class Line:
    what: str
    measured: str
    predicted: str
    holds: bool | None  # None where there is nothing to judge by


@dataclass
class Part:
    """One rig or paper. `chosen` says whether a law was chosen with it in view."""

    chosen: bool
    lines: list[Line] = field(default_factory=list)
    figures: dict[str, float] = field(default_factory=dict)  # for reports to quote

    def add(self, what: str, measured: str, predicted: str, holds: bool | None = None) -> None:
        self.lines.append(Line(what, measured, predicted, holds))

    def add_error(self, name: str, ratios: Sequence[float], allowed: float) -> None:
        """The mean absolute error, from the ratios of predicted to measured."""
        error = 100 * mean(abs(ratio - 1) for ratio in ratios)
        self.figures[name] = error
        self.add(
            f"**Mean error** of {len(ratios)} rows", "", f"**{error:.0f} %**", error <= allowed
        )

    def table(self) -> Table:
        verdicts = {True: "yes", False: "**no**", None: ""}
        chosen = "yes" if self.chosen else "no"
        return [
            ["", "Measured", "Predicted", "Agrees", "A law was chosen on it"],
            *(
                [line.what, line.measured, line.predicted, verdicts[line.holds], chosen]
                for line in self.lines
            ),
        ]
