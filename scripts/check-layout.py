#!/usr/bin/env python3
"""Check the layout: the direction of includes, the size of folders, and circles of calls.

    scripts/check-layout.py [BUILD]

Run it at the top of the tree. Calls are read from the objects in BUILD, by default build/.
"""

import json
import re
import shlex
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# A file may include from its own layer and from those before it.
LAYERS = [
    "include",
    "base",
    "props",
    "models",
    "solver",
    "io/text",
    "io/sheet",
    "io/case",
    "io/table",
    "io/points",
    "present/plot",
    "present/report",
    "jobs",
    "cli",
]
PUBLIC_ONLY = "cli"  # sees nothing of the engine but its public header
TOPS = sorted({layer.split("/")[0] for layer in LAYERS})
MOST_FILES = 30
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def files(folders: list[str], suffixes: set[str]) -> list[Path]:
    return sorted(p for top in folders for p in Path(top).rglob("*") if p.suffix in suffixes)


def layer_of(path: Path) -> str | None:
    return next((layer for layer in LAYERS if path.is_relative_to(layer)), None)


def included(path: Path) -> Iterator[tuple[int, Path]]:
    """The line and the file of each include that names a file of the tree."""
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        if match := INCLUDE.match(line):
            for folder in (path.parent, Path("include"), Path()):
                target = (folder / match[1]).resolve()
                if target.is_file() and target.is_relative_to(Path.cwd()):
                    yield number, target.relative_to(Path.cwd())
                    break


def wrong_includes() -> Iterator[str]:
    for path in files(TOPS, {".c", ".h", ".inc"}):
        layer = layer_of(path)
        if layer is None:
            yield f"{path}: its folder is in no layer; add it to LAYERS"
            continue
        allowed = ["include", layer] if layer == PUBLIC_ONLY else LAYERS[: LAYERS.index(layer) + 1]
        for number, target in included(path):
            if layer_of(target) not in allowed:
                yield f"{path}:{number}: {layer}/ may not include {target}"


def crowded_folders() -> Iterator[str]:
    others = ["bench", "examples", "python", "scripts", "tests", "validation"]
    counts = Counter(path.parent for path in files(TOPS + others, {".c", ".h", ".inc", ".py"}))
    for folder, count in counts.items():
        if count > MOST_FILES:
            yield f"{folder}/: {count} source files are more than {MOST_FILES}; split the folder"


def objects(build: Path) -> dict[Path, Path]:
    """One built object for each source file of the layers."""
    built = {}
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        words = shlex.split(entry["command"])
        output = Path(entry["directory"], words[words.index("-o") + 1])
        if output.exists():
            built[Path(entry["file"]).resolve()] = output
    sources = files(TOPS, {".c"})
    for source in sources:
        if source.resolve() not in built:
            raise SystemExit(f"{source} has no object in {build}/: build first")
    return {source: built[source.resolve()] for source in sources}


def uses(build: Path) -> dict[Path, dict[Path, str]]:
    """For each source file, the files that it uses, with one symbol that it takes from each."""
    sources = {str(output): source for source, output in objects(build).items()}
    listing = subprocess.check_output(["nm", "-A", "-P", "-g", *sources], text=True)
    homes, wanted = {}, []
    for line in listing.splitlines():
        output, _, rest = line.rpartition(": ")
        symbol, kind = rest.split()[:2]
        if kind == "U":
            wanted.append((sources[output], symbol))
        else:
            homes[symbol] = sources[output]
    graph: dict[Path, dict[Path, str]] = {}
    for source, symbol in wanted:
        if symbol in homes:
            graph.setdefault(source, {})[homes[symbol]] = symbol
    return graph


def circles(build: Path) -> Iterator[str]:
    graph = uses(build)
    while True:
        try:
            TopologicalSorter(graph).prepare()
            return
        except CycleError as error:
            circle = error.args[1][::-1]
        steps = [f"{b} ({graph[a][b]})" for a, b in zip(circle, circle[1:], strict=False)]
        yield f"a circle of calls: {' -> '.join([str(circle[0]), *steps])}"
        del graph[circle[0]][circle[1]]


def main() -> None:
    build = Path(sys.argv[1] if len(sys.argv) > 1 else "build")
    faults = [*wrong_includes(), *crowded_folders(), *circles(build)]
    if faults:
        raise SystemExit("\n".join(faults))


if __name__ == "__main__":
    main()
