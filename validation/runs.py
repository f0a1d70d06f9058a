"""Solves designs with the transient model, for the studies in this folder."""

import json
from dataclasses import dataclass
from functools import cache
from typing import Any

from program import ROOT, output_of

Result = dict[str, Any]  # the outputs of one design by name, with its status and regime


@dataclass(frozen=True)
class Runner:
    program: str

    def solve(self, *settings: str, case: str = "kwon-kim", seed: int = 1) -> Result:
        merged = {text.partition("=")[0]: text for text in ["model=transient", *settings]}
        return solve(self.program, case, seed, *merged.values())


@cache
def solve(program: str, case: str, seed: int, *settings: str) -> Result:
    path = str(ROOT / "cases" / f"{case}.ini")
    flags = [f"--seed={seed}", "--format=json", *(f"--set={text}" for text in settings)]
    row: Result = json.loads(output_of(program, "solve", path, *flags, accepted=(0, 1)))["rows"][0]
    return row


def shown(result: Result, output: str = "resistance") -> str:
    """The output, or the status. A star marks runs that settled differently."""
    if result["status"] != "ok":
        return f"`{result['status']}`"
    value = f"{result[output]:.2f}" if result[output] >= 0.1 else f"{result[output]:.3f}"
    return value + ("\\*" if "mixed_regimes" in (result["warnings"] or "") else "")


def with_circulation(result: Result) -> str:
    return shown(result) + (f" ({result['circulation']:.2f})" if result["status"] == "ok" else "")
