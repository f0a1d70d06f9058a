"""Renews the tables of a docs page, each between `<!-- table NAME -->` and `<!-- end -->`."""

import argparse
import re
from collections.abc import Callable, Collection
from pathlib import Path

Table = list[list[str]]  # the first row is the heading


def add_tables_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("tables", nargs="*", help="those to renew; default: all")


def markdown(table: Table) -> str:
    heading, *body = table
    return "\n".join(f"| {' | '.join(row)} |" for row in [heading, ["---"] * len(heading), *body])


def renew_tables(page: Path, make: Callable[[str], Table], only: Collection[str] = ()) -> None:
    """Saves the page after each table, since some take minutes."""
    for name in re.findall(r"<!-- table (\w+) -->", page.read_text(encoding="utf-8")):
        if only and name not in only:
            continue
        lines = markdown(make(name))
        start = f"<!-- table {name} -->"
        before, _, rest = page.read_text(encoding="utf-8").partition(start)
        after = rest[rest.index("<!-- end -->") :]
        page.write_text("\n".join([before + start, "", lines, "", after]), encoding="utf-8")
        print(f"Renewed the table {name} of {page}", flush=True)
