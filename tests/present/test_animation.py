"""The report of a transient solve, in headless Chromium."""

import json
import shlex

import pytest
from browser import Browser
from pages import Page, draw, words

QUICK = "--set model=transient --set runs=2 --set 'duration=6 s'"
TUBE = f"solve cases/kwon-kim.ini {QUICK}"
PLATE_KEYS = """
    width_1=1mm width_2=1.5mm channel_depth=1mm turns=4 wall=aluminium fluid=R134a
    fill_ratio=0.5 power=30W sink_temperature=25degC sink_htc=3000
    plate_length=100mm plate_width=30mm plate_thickness=2mm channel_length=90mm pitch=3mm
    heater_1_x=-30mm heater_1_y=3mm heater_1_length=15mm heater_1_width=15mm
    cooler_1_x=30mm cooler_1_y=0mm cooler_1_length=36mm cooler_1_width=30mm
    probe_1_x=0mm probe_1_y=0mm
"""
PLATE = f"solve {QUICK} " + " ".join(f"--set {key}" for key in PLATE_KEYS.split())
CANVAS = "document.getElementById('animation-canvas')"
SLIDER = "document.getElementById('animation-slider')"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    opened = Browser(tmp_path_factory.mktemp("profile"))
    yield opened
    opened.close()


@pytest.fixture(scope="module")
def solved(run, tmp_path_factory):
    """The report's path and the JSON of each command."""
    results = {}
    for command in TUBE, PLATE:
        path = tmp_path_factory.mktemp("report") / "run.html"
        done = run(*shlex.split(command), "--report", path, "--format", "json")
        assert done.returncode == 0, done.stderr
        results[command] = path, json.loads(done.stdout)
    return results


def part(result, name):
    return result["parts"][name]["rows"]


def clock(browser):
    return float(browser.run("document.getElementById('animation-time').textContent").split()[0])


@pytest.mark.parametrize("command", [TUBE, PLATE], ids=["tube", "plate"])
def test_the_slider_and_the_button_change_the_frame_offline(browser, solved, command):
    path, result = solved[command]
    times = sorted({row["time"] for row in part(result, "frames")})
    step = times[1] - times[0]
    browser.open(path)
    assert clock(browser) == pytest.approx(times[0], abs=step / 2)
    first = browser.run(f"{CANVAS}.toDataURL()")

    browser.press("animation-slider", "End", 35)
    assert clock(browser) == pytest.approx(times[-1], abs=step / 2)
    assert browser.run(f"{CANVAS}.toDataURL()") != first
    browser.press("animation-slider", "Home", 36)
    assert browser.run(f"{CANVAS}.toDataURL()") == first

    browser.press("animation-play", "Enter", 13)
    browser.run(f"new Promise((done) => setInterval(() => {SLIDER}.value >= 3 && done(), 10))")
    browser.press("animation-play", "Enter", 13)
    paused = clock(browser)
    browser.run("new Promise((done) => setTimeout(done, 200))")
    assert clock(browser) == paused > times[2]

    assert browser.run("[...document.images].every((image) => image.naturalWidth > 0)")
    assert browser.complaints() == []
    assert [url for url in browser.requests() if not url.startswith("data:")] == [path.as_uri()]
    assert path.stat().st_size < 3e6


def test_the_liquid_on_the_screen_is_where_the_slugs_are(browser, solved):
    """Reads the pixels along the middle of each leg, away from the bends."""
    path, result = solved[TUBE]
    browser.open(path)
    browser.press("animation-slider", "End", 35)
    cells = part(result, "cells")
    leg_length = sum(cell["length"] for cell in cells) / 2
    last = [
        slug for slug in part(result, "slugs") if slug["time"] == part(result, "slugs")[-1]["time"]
    ]
    checked = set()
    for leg, height in (0, 143.6), (1, 59.6):  # pixels of the page, as are 34 and 832 below
        row = browser.run(
            f"[...{CANVAS}.getContext('2d').getImageData(0, 2 * {height}, 1800, 1).data]"
        )
        for share in [i / 100 for i in range(8, 93)]:
            position = leg_length * (1 + share if leg else 1 - share)
            nearest = min(abs(position - slug[end]) for slug in last for end in ("start", "end"))
            if nearest > leg_length / 400:
                pixel = 4 * round(2 * (34 + 832 * share))
                liquid = any(slug["start"] < position < slug["end"] for slug in last)
                assert (row[pixel] < 100) == liquid  # only the slugs have so little red
                checked.add(liquid)
    assert checked == {True, False}


def test_the_page_runs_no_script_but_its_own(browser, solved, tmp_path):
    page = solved[TUBE][0].read_text(encoding="utf-8")
    path = tmp_path / "changed.html"
    path.write_text(page.replace("</h1>", "</h1><script>window.ran = true</script>"), "utf-8")
    browser.open(path)
    assert browser.run("window.ran") is None
    assert browser.run(f"{CANVAS}.hidden") is False


def test_the_report_shows_the_error_the_run_and_the_right_model(solved):
    page = Page(solved[TUBE][0])
    summary = page.text.split("Figure 1")[0]
    assert "±" in summary.split("K/W")[0]
    assert "Accuracy of the transient model" in summary
    assert "resistance_error" not in page.text
    assert "circulates steadily" not in page.text
    assert "kandlikar" not in page.text
    for text in "Temperature [°C]", "Time [s]", "Position along the loop [mm]", "liquid slug":
        assert text in words(page.pictures()[0])
    for text in "Mean temperature of the plate", "heater", "cooler", "channel", "hottest spot":
        assert text in words(Page(solved[PLATE][0]).pictures()[0])


def test_a_transient_sweep_gets_a_regime_map(run, rows, tmp_path):
    command = f"sweep cases/kwon-kim.ini {QUICK} --vary power=0.2,25 --vary fluid=ethanol,CO2"
    found = rows(*shlex.split(command), "--columns", "regime", "--plot", tmp_path / "map.svg")
    shown = words((tmp_path / "map.svg").read_bytes())
    names = {row["regime"] or row["status"] for row in found}
    assert len(names) > 1
    assert all(name in shown for name in [*names, "Flow regime", "ethanol", "Power [W]"])


def test_a_noisy_optimum_is_drawn_on_its_surrogate_with_the_designs_solved(run, tmp_path):
    command = f"optimize cases/kwon-kim.ini {QUICK} --minimize resistance --vary deviation=0..0.6"
    svg, _ = draw(run, tmp_path, f"{command} --set runs=1 --set 'duration=2 s' --budget 18")
    for text in "surrogate", "± standard error", "designs solved", "optimum, at deviation":
        assert text in words(svg)
