"""Renews the tables of a docs page, each between `<!-- table NAME -->` and `<!-- end -->`."""

import re
from collections.abc import Callable

Table = list[list[str]]  # the first row is the heading


def renew_tables(page: str, make: Callable[[str], Table]) -> str:
    def renew(block: re.Match[str]) -> str:
        heading, *body = make(block[1])
        lines = [f"| {' | '.join(row)} |" for row in [heading, ["---"] * len(heading), *body]]
        return "\n".join([f"<!-- table {block[1]} -->", "", *lines, "", "<!-- end -->"])

    return re.sub(r"<!-- table (\w+) -->.*?<!-- end -->", renew, page, flags=re.DOTALL)
