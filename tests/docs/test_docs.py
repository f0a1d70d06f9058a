"""The commands and the Python in the documentation run, and the generated pages are current."""

import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^( *)```(\w*)[^\n]*\n(.*?)^\1```", re.M | re.S)


def blocks(page, language):
    """The first line number and the text of each fenced block in a language."""
    text = page.read_text(encoding="utf-8")
    return [
        (text.count("\n", 0, fence.start(3)) + 1, re.sub(f"(?m)^{fence[1]}", "", fence[3]))
        for fence in FENCE.finditer(text)
        if fence[2] == language
    ]


def page_name(page):
    return page.name


@pytest.fixture
def execute(prefix, tmp_path):
    """Runs a command in a scratch folder with the examples, where pulseloop is installed."""
    for folder in ("cases", "examples", "validation"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    library = next(prefix.rglob("libpulseloop.so")).parent
    environment = os.environ | {
        "PATH": os.pathsep.join(
            [str(prefix / "bin"), str(Path(sys.executable).parent), os.environ["PATH"]]
        ),
        "PULSELOOP": str(prefix / "bin" / "pulseloop"),
        "CMAKE_PREFIX_PATH": str(prefix),
        "LD_LIBRARY_PATH": str(library),
        "PKG_CONFIG_PATH": str(library / "pkgconfig"),
    }
    return lambda *command: subprocess.run(
        command,
        cwd=tmp_path,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        errors="replace",
        timeout=300,
    )


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "sh") or blocks(page, "python")], ids=page_name
)
def test_the_blocks_of_a_page_run_in_order(page, execute):
    # `| head` ends its writer with SIGPIPE, which is no failure. Any other in a pipe is.
    strict = f"set -Euo pipefail; trap 's=$?; ((s == {128 + signal.SIGPIPE})) || exit $s' ERR\n"
    for line, commands in blocks(page, "sh"):
        done = execute("bash", "-c", f"{strict}{commands}\ntrue")
        assert done.returncode == 0, f"{page.name}, line {line}:\n{commands}\n{done.stderr}"

    # One script, on the line numbers of the page.
    script = ""
    for line, code in blocks(page, "python"):
        script += "\n" * (line - 1 - script.count("\n")) + code
    if script:
        done = execute(sys.executable, "-c", script)
        assert done.returncode == 0, f"{page.name}:\n{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_lead_to_files(page):
    text = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_reference_and_the_man_page_are_current(execute):
    done = execute(sys.executable, ROOT / "scripts" / "generate-reference.py", "--check")
    assert done.returncode == 0, done.stderr


def test_the_c_example_is_shown_as_it_is():
    shown = [code for _, code in blocks(ROOT / "docs" / "c-library.md", "c")]
    assert (ROOT / "examples" / "c" / "main.c").read_text() in shown
