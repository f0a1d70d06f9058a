#!/usr/bin/env python3
"""Regenerate docs/reference.md and the man page from the help and the tables of the program.

Run it after changing a command, key, output, status or warning. The program is $PULSELOOP, or
else build/pulseloop.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
SHARED_FLAGS = "Every job takes these flags, except that reduce has no --threads:"
NOTICE = "Written by scripts/generate-reference.py from the program's own tables. Do not edit."
UNITS = (
    "A key has one name in the case file, --set, --vary, CSV headers, C and Python. A value "
    "carries its unit, as in 1.7 mm. Files and the screen show lengths in mm and temperatures in "
    "degC; C and Python take and return SI, with angles in degrees."
)

Entry = tuple[str, str]


class Help(NamedTuple):
    usage: str
    summary: str
    flags: list[Entry]
    example: str


def output(*arguments: str) -> str:
    program = os.environ.get("PULSELOOP", ROOT / "build" / "pulseloop")
    return subprocess.check_output([program, *arguments], encoding="utf-8")


def topic(name: str) -> list[dict[str, str]]:
    rows = json.loads(output("help", name, "--format", "json"))["rows"]
    return [{column: cell or "" for column, cell in row.items()} for row in rows]


def paragraph(text: str, start: str) -> str:
    """What follows `start` in the paragraph that opens with it, or "" if there is none."""
    found = [part for part in text.split("\n\n") if part.startswith(start)]
    return found[0].removeprefix(start).strip("\n") if found else ""


def entries(text: str, heading: str) -> list[Entry]:
    lines = re.sub(r"\n {4,}", " ", paragraph(text, heading))
    return [(name, meaning) for name, meaning in re.findall(r"^  (.+?)  +(.+)$", lines, re.M)]


def command_help(name: str) -> Help:
    text = output(name, "--help")
    repeated = re.findall(r"--[\w-]+", paragraph(text, "These may be repeated:"))
    flags = [
        (flag, meaning + (". Repeatable" if flag.split()[0] in repeated else ""))
        for flag, meaning in entries(text, "Flags:")
    ]
    example = textwrap.dedent(paragraph(text, "Example:"))
    return Help(paragraph(text, "Usage: "), text.split("\n\n")[1], flags, example)


class Manual:
    """All that the program says of itself."""

    def __init__(self) -> None:
        text = output("--help")
        self.version = output("--version").strip()
        self.summary = text.split("\n\n")[1]
        self.exit_status = " ".join(paragraph(text, "Exit status:").split())
        self.commands = {name: command_help(name) for name, _ in entries(text, "Commands:")}
        jobs = [self.commands[name].flags for name in ("solve", "sweep", "validate", "fluids")]
        self.common = [flag for flag in jobs[0] if all(flag in flags for flags in jobs)]
        self.keys = topic("keys")
        self.outputs = topic("outputs")

    def own_flags(self, command: Help) -> list[Entry]:
        is_job = all(flag in command.flags for flag in self.common)
        return [flag for flag in command.flags if not (is_job and flag in self.common)]


def allowed(key: dict[str, str]) -> str:
    return key["choices"] or (f"{key['minimum']} to {key['maximum']}" if key["minimum"] else "")


def markdown_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [list(headings), ["---"] * len(headings)]
    for name, *cells in rows:
        lines.append([f"`{name}`", *(re.sub(r"([<*])", r"\\\1", cell) for cell in cells)])
    return "\n".join(
        "| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines
    )


def markdown_commands(manual: Manual) -> list[str]:
    parts = ["## Commands", f"Exit status: {manual.exit_status}", SHARED_FLAGS]
    parts.append(markdown_table(["Flag", "Meaning"], manual.common))
    for name, command in manual.commands.items():
        parts += [f"### {name}", f"`{command.usage}`", command.summary]
        parts.append(markdown_table(["Flag", "Meaning"], manual.own_flags(command)))
        parts.append(f"```console\n{command.example}\n```")
    return parts


def markdown_keys(manual: Manual) -> list[str]:
    parts = ["## Keys", textwrap.fill(UNITS, 100)]
    for section in dict.fromkeys(key["section"] for key in manual.keys):
        rows = [
            (key["name"], key["help"], key["example"], key["default"], allowed(key))
            for key in manual.keys
            if key["section"] == section
        ]
        parts.append(f"### [{section}]")
        parts.append(markdown_table(["Key", "Meaning", "Example", "Default", "Allowed"], rows))
    return parts


def markdown(manual: Manual) -> str:
    parts = [
        f"<!-- {NOTICE} -->",
        "# Reference",
        "[Commands](#commands), [keys](#keys), [outputs](#outputs), [statuses](#statuses) and "
        "[warnings](#warnings).\n`pulseloop help` prints the same lists.",
        *markdown_commands(manual),
        *markdown_keys(manual),
        "## Outputs",
        markdown_table(
            ["Output", "Unit", "Given", "Meaning"],
            [(row["name"], row["unit"], row["given"], row["help"]) for row in manual.outputs],
        ),
    ]
    for name, heading in (("statuses", "Status"), ("warnings", "Warning")):
        rows = [(row["name"], row["help"]) for row in topic(name)]
        parts += [f"## {name.capitalize()}", markdown_table([heading, "Meaning"], rows)]
    return "\n\n".join(parts) + "\n"


def roff(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    return re.sub(r"^\.", r"\\&.", text, flags=re.M)


def roff_list(items: Iterable[Entry]) -> list[str]:
    return [f".TP\n\\fB{roff(name)}\\fR\n{roff(meaning)}" for name, meaning in items]


def key_entry(key: dict[str, str]) -> Entry:
    facts = {"Allowed": allowed(key), "Default": key["default"]}
    sentences = [key["help"], *(f"{name}: {fact}" for name, fact in facts.items() if fact)]
    return f"{key['name']} = {key['example']}", ". ".join(sentences) + "."


def man_page(manual: Manual) -> str:
    lines = [f'.\\" {NOTICE}', f'.TH PULSELOOP 1 "" "{manual.version}" "User Commands"', ".ad l"]
    lines += [".nh", ".SH NAME", r"pulseloop \- design circulating pulsating heat pipes"]
    lines += [".SH SYNOPSIS", ".nf", *(roff(each.usage) for each in manual.commands.values())]
    lines += [".fi", ".SH DESCRIPTION", roff(manual.summary), SHARED_FLAGS]
    lines += [*roff_list(manual.common), ".SH COMMANDS"]
    for name, command in manual.commands.items():
        lines += [f".SS {name}", roff(command.summary), *roff_list(manual.own_flags(command))]
        lines += [".PP", ".EX", roff(command.example), ".EE"]
    lines += [".SH KEYS", roff(UNITS), *roff_list(map(key_entry, manual.keys)), ".SH OUTPUTS"]
    lines += roff_list(
        (f"{row['name']} [{row['unit']}]".removesuffix(" []"), row["help"])
        for row in manual.outputs
    )
    for name in ("statuses", "warnings"):
        lines += [f".SH {name.upper()}", *roff_list((x["name"], x["help"]) for x in topic(name))]
    lines += [".SH EXIT STATUS", roff(manual.exit_status), ".SH FILES"]
    lines += roff_list(
        [
            ("share/doc/pulseloop/", "The manual, below the prefix of the installation."),
            ("share/pulseloop/cases/", "The example cases."),
        ]
    )
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="only fail if a page is out of date")
    check = parser.parse_args().check
    manual = Manual()
    pages = {"docs/reference.md": markdown(manual), "packaging/pulseloop.1": man_page(manual)}
    for name, text in pages.items():
        if not check:
            (ROOT / name).write_text(text, encoding="utf-8")
        elif (ROOT / name).read_text(encoding="utf-8") != text:
            sys.exit(f"{name} is out of date: run scripts/generate-reference.py")


if __name__ == "__main__":
    main()
