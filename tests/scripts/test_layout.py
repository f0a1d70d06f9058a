"""scripts/check-layout.py on a small tree, with one fault at a time."""

import json
import subprocess
import sys

import pytest

SOUND = {
    "include/pulseloop.h": "",
    "base/low.h": "int low(void);\n",
    "base/low.c": "int low(void) { return 1; }\n",
    "jobs/high.h": "int high(void);\n",
    "jobs/high.c": '#include "base/low.h"\nint high(void) { return low(); }\n',
    "cli/main.h": '#include "pulseloop.h"\n',
}
RING = {
    f"solver/{a}.c": f"int {b}(void);\nint {a}(void) {{ return {b}(); }}\n"
    for a, b in ("ab", "bc", "ca")
}


@pytest.fixture
def check(root, tmp_path):
    def run(tree):
        for name, text in tree.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        commands = [
            {"directory": str(tmp_path), "file": str(c), "command": f"cc -I. -c {c} -o {c.stem}.o"}
            for c in tmp_path.rglob("*.c")
        ]
        for entry in commands:
            subprocess.run(entry["command"].split(), cwd=tmp_path, check=True)
        (tmp_path / "compile_commands.json").write_text(json.dumps(commands))
        script = [sys.executable, root / "scripts" / "check-layout.py", "."]
        return subprocess.run(script, cwd=tmp_path, capture_output=True, text=True)

    return run


def test_a_sound_tree_passes(check):
    done = check(SOUND | {f"models/{i}.h": "" for i in range(30)})
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"base/up.h": '\n#include "jobs/high.h"\n'}, ["base/up.h:2: base/ may not include jobs"]),
        ({"base/up.h": '#include "../jobs/high.h"\n'}, ["may not include jobs/high.h"]),
        ({"io/sheet/a.h": "#include <io/case/b.h>\n", "io/case/b.h": ""}, ["io/sheet/ may not"]),
        ({"cli/inside.h": '#include "base/low.h"\n'}, ["cli/ may not include base/low.h"]),
        ({"io/new/a.h": ""}, ["io/new/a.h: its folder is in no layer"]),
        ({f"models/{i}.h": "" for i in range(31)}, ["models/: 31 source files"]),
        (RING, ["a circle of calls", "solver/a.c (a)", "solver/b.c (b)", "solver/c.c (c)"]),
    ],
)
def test_each_fault_fails_and_is_named(check, fault, words):
    done = check(SOUND | fault)
    assert done.returncode == 1
    assert len(done.stderr.splitlines()) == 1
    assert all(word in done.stderr for word in words), done.stderr
