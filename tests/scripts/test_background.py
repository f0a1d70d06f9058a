"""The steps that scripts/common.sh runs in the background still fail the script."""

import subprocess

import pytest


@pytest.fixture
def script(root):
    def run(text):
        start = "set -euo pipefail; source scripts/common.sh\n"
        command = ["bash", "-c", start + text]
        return subprocess.run(command, cwd=root, capture_output=True, text=True, timeout=60)

    return run


@pytest.mark.parametrize("flag", ["", "--when-idle"])
def test_a_step_fails_at_its_first_failed_command(script, flag):
    done = script(f"f() {{ echo one; false | cat; echo two; }}; start {flag} f; finish f; echo end")
    assert (done.returncode, done.stdout) == (1, "one\n")


def test_steps_that_pass_show_their_output_in_the_order_finished(script):
    done = script("a() { echo a; }; b() { echo b; }; start a; start b; finish b; finish a")
    assert (done.returncode, done.stdout) == (0, "b\na\n")


def test_a_failure_stops_the_steps_that_still_run(script):
    """The step holds the pipe of the output open, so the run ends only once it is stopped."""
    assert script("f() { sleep 300; }; exec 3>&1; start f; exit 3").returncode == 3
