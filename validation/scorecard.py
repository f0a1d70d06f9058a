"""Score the models on every measurement here. The whole card, unchanged, renews docs/accuracy.md
and the errors that reports quote; anything less is only printed."""

import argparse
import time
from collections.abc import Callable

import card_steady
from card import Part
from card_facts import facts, shapes
from card_paper import claims, patterns
from card_rigs import asets, jpl_plate, tilted_plate, tubes
from page import Table, markdown, renew_tables
from program import ROOT, add_program_option
from runs import Runner, solver_beside

PARTS: dict[str, tuple[str, Callable[[Runner], Part]]] = {
    "claims": ("Kwon and Kim's claims", claims),
    "patterns": ("Their flow patterns", patterns),
    "asets": ("ASETS-II", asets),
    "tilted": ("The tilted plate", tilted_plate),
    "jpl": ("The JPL plate", jpl_plate),
    "tubes": ("The ammonia and R134a tubes", tubes),
    "facts": ("Single facts", facts),
    "shapes": ("Valves and sealed ends", shapes),
}


def summary(parts: dict[str, Part]) -> Table:
    table = [["Evidence", "Lines that agree", "Mean error", "A law was chosen on it"]]
    for name, part in parts.items():
        verdicts = [line.holds for line in part.lines if line.holds is not None]
        errors = " and ".join(f"{error:.0f} %" for error in part.figures.values())
        table.append([PARTS[name][0], f"{sum(verdicts)} of {len(verdicts)}", errors])
        table[-1].append("yes" if part.chosen else "no")
    return table


def write_figures(figures: dict[str, float]) -> None:
    lines = ["/* Written by validation/scorecard: mean errors with nothing fitted. */"]
    for name, error in figures.items():
        lines.append(f'#define ERROR_{name.upper().replace("-", "_")} "{error:.0f} %"')
    (ROOT / "present" / "report" / "accuracy.inc").write_text("\n".join(lines) + "\n")


def publish(parts: dict[str, Part], program: str) -> None:
    sets = card_steady.data_sets(program)
    tables = {name: part.table() for name, part in parts.items()} | {"summary": summary(parts)}
    tables |= {name: make(sets) for name, make in card_steady.TABLES.items()}
    renew_tables(ROOT / "docs" / "accuracy.md", tables.__getitem__)
    transient = {name: error for part in parts.values() for name, error in part.figures.items()}
    write_figures(transient | card_steady.figures(sets))


def main() -> None:
    parser = argparse.ArgumentParser("validation/scorecard", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; default: all")
    parser.add_argument("--quick", action="store_true", help="fewer rows and runs")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change a key, a guessed constant or the seed in every design",
    )
    add_program_option(parser)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {min(unknown)}: choose from {', '.join(PARTS)}")
    runner = Runner(solver_beside(options.program), tuple(options.set), options.quick)
    start = time.monotonic()
    parts = {}
    for name in options.parts or PARTS:
        title, score = PARTS[name]
        parts[name] = score(runner)
        print(f"## {title}\n\n{markdown(parts[name].table())}\n", flush=True)
    print(f"{markdown(summary(parts))}\n\nScored in {time.monotonic() - start:.0f} s.")
    if not (options.parts or options.quick or options.set):
        publish(parts, options.program)


if __name__ == "__main__":
    main()
