"""The report of a transient solve, in headless Chromium."""

import itertools
import json
import math
import re
import shlex

import pytest
from browser import Browser
from pages import Page, draw, words

QUICK = "--set model=transient --set runs=2 --set 'duration=3 s'"
TUBE = f"solve cases/kwon-kim.ini {QUICK}"
PLATE_KEYS = """
    width_1=1mm width_2=1.5mm channel_depth=1mm turns=4 wall=aluminium fluid=R134a
    fill_ratio=0.5 power=30W sink_temperature=25degC sink_htc=3000
    plate_length=100mm plate_width=30mm plate_thickness=2mm channel_length=90mm pitch=3mm
    heater_1_x=-30mm heater_1_y=3mm heater_1_length=15mm heater_1_width=15mm
    cooler_1_x=30mm cooler_1_y=0mm cooler_1_length=36mm cooler_1_width=30mm
    heater_2_x=-10mm heater_2_y=-5mm heater_2_length=10mm heater_2_width=10mm
    probe_1_x=0mm probe_1_y=0mm inclination=0 runs=1 duration=0.5s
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


def words_drawn(browser):
    """Each text on the canvas, with its place."""
    return browser.run(
        f"""(() => {{
            const pen = {CANVAS}.getContext("2d"), drawn = {{}};
            pen.fillText = (text, x, y) => (drawn[text] = {{ x, y }});
            {SLIDER}.dispatchEvent(new Event("input"));
            delete pen.fillText;
            return drawn;
        }})()"""
    )


def test_a_path_is_animated_where_its_file_puts_it(run, root, browser, tmp_path):
    """A triangle, which no pair of straight legs resembles."""
    (tmp_path / "path.csv").write_text("x [mm],y [mm],zone\n0,0,heater_1\n0,60,\n200,0,cooler_1\n")
    tube = re.sub(r"(turns|\w+_length) = .*", "", (root / "cases/kwon-kim.ini").read_text())
    (tmp_path / "path.ini").write_text(f"path = path.csv\n{tube}")
    brief = f"{QUICK} --set runs=1 --set duration=0.2s --set inclination=20"
    run("solve", tmp_path / "path.ini", *shlex.split(brief), "--report", tmp_path / "run.html")
    browser.open(tmp_path / "run.html")
    assert browser.complaints() == []

    def spans(x):
        """The middle of each painted part of a column of pixels, above the key."""
        column = f"{CANVAS}.getContext('2d').getImageData({x}, 0, 1, {CANVAS}.height - 92)"
        painted = [alpha > 0 for alpha in browser.run(f"[...{column}.data]")[3::4]]
        edges = [y for y in range(1, len(painted)) if painted[y] != painted[y - 1]]
        return [(top + bottom) / 2 for top, bottom in zip(edges[::2], edges[1::2], strict=True)]

    (near_top, near_base), (far_top, far_base) = spans(400), spans(900)
    assert near_base == far_base
    assert (far_top - near_top) / 500 == pytest.approx(60 / 200, abs=0.01)


# Each pixel of a leg's middle, in pixels of the page, by the share of the way from its heated end.
@pytest.mark.parametrize(
    ("inclination", "place"),
    [
        (90, lambda leg, share: (338 if leg else 422, 578 - 544 * share)),
        (-60, lambda leg, share: (422 if leg else 338, 34 + 544 * share)),
        (20, lambda leg, share: (34 + 692 * share, 59.6 if leg else 143.6)),
    ],
)
def test_the_liquid_on_the_screen_is_where_the_slugs_are(
    run, browser, tmp_path, inclination, place
):
    """Reads the pixels along each leg, away from the bends. A steep pipe is drawn upright."""
    brief = f"{TUBE} --set runs=1 --set duration=0.2s --set inclination={inclination}"
    path = tmp_path / "run.html"
    result = json.loads(run(*shlex.split(brief), "--report", path, "--format", "json").stdout)
    browser.open(path)
    browser.press("animation-slider", "End", 35)
    leg_length = sum(cell["length"] for cell in part(result, "cells")) / 2
    slugs = part(result, "slugs")
    last = [slug for slug in slugs if slug["time"] == slugs[-1]["time"]]
    pixels, liquid = [], []
    for leg, share in itertools.product((0, 1), [i / 100 for i in range(10, 91)]):
        position = leg_length * (1 + share if leg else 1 - share)
        nearest = min(abs(position - slug[end]) for slug in last for end in ("start", "end"))
        if nearest > leg_length / 300:
            pixels.append([round(2 * coordinate) for coordinate in place(leg, share)])
            liquid.append(any(slug["start"] < position < slug["end"] for slug in last))
    reds = browser.run(
        f"{pixels}.map(([x, y]) => {CANVAS}.getContext('2d').getImageData(x, y, 1, 1).data[0])"
    )
    assert [red < 100 for red in reds] == liquid  # only the slugs have so little red
    assert set(liquid) == {True, False}
    assert {f"inclination {inclination}°", "g", "g = 9.807 m/s²"} <= set(words_drawn(browser))


def lines_drawn(browser):
    """The points of each line on the canvas, by its colour and width."""
    return browser.run(
        f"""(() => {{
            const pen = {CANVAS}.getContext("2d"), drawn = {{}};
            let points;
            pen.beginPath = () => (points = []);
            pen.lineTo = (x, y) => points.push([x, y]);
            pen.stroke = () => (drawn[pen.strokeStyle + " " + pen.lineWidth] ??= []).push(points);
            {SLIDER}.dispatchEvent(new Event("input"));
            for (const name of ["beginPath", "lineTo", "stroke"]) delete pen[name];
            return drawn;
        }})()"""
    )


def bearing(start, end):
    """In degrees, anticlockwise from the page's right."""
    return math.degrees(math.atan2(start[1] - end[1], end[0] - start[0]))


@pytest.fixture
def show(run, browser, tmp_path):
    def opened(keys):
        keys = f"runs=1 duration=0.1s {keys}"
        path = tmp_path / "run.html"
        run(*shlex.split(TUBE), *(f"--set={key}" for key in keys.split()), "--report", path)
        browser.open(path)
        assert browser.complaints() == []
        return lines_drawn(browser)

    return opened


@pytest.mark.parametrize(
    ("keys", "heater", "cooler", "weight"),
    [
        ("inclination=10 fold_angle=60 fold_position=80mm", 10, 70, -90),
        ("inclination=0 acceleration_x=9.80665", 0, 0, -135),
        ("inclination=30 gravity=0 acceleration_z=5", 30, 30, -60),
    ],
)
def test_the_side_view_has_the_fold_and_the_acceleration(show, keys, heater, cooler, weight):
    lines = show(keys)
    # The last of each is in the leg that runs from the heater to the cooler.
    assert bearing(*lines["#d55e00 5"][-1]) == pytest.approx(heater, abs=0.1)
    assert bearing(*lines["#1565a8 5"][-1]) == pytest.approx(cooler, abs=0.1)
    assert bearing(*lines["#1a1a1a 2"][0]) == pytest.approx(weight, abs=0.1)


def test_rolled_legs_lie_above_each_other_in_the_side_view(show):
    (start, end), (other, _) = show("inclination=0 roll=90 pitch=15mm")["#d55e00 5"]
    assert (start[1] - other[1]) / math.dist(start, end) == pytest.approx(15 / 30, abs=0.001)


def test_valves_point_from_the_cooler_to_the_heater(show):
    *valves, _key = show("inclination=0 turns=4 check_valves=2")["#ffffff 3"]
    assert len(valves) == 2
    for tip, left, right, _ in valves:
        assert tip[0] < left[0] == pytest.approx(right[0])
        # Midway along the insulated part, on a leg of 190 mm from pixel 34 to 726.
        assert tip[0] == pytest.approx(34 + 692 * (30 + 55) / 190, abs=12)


def test_a_plates_map_shows_its_valves(run, tmp_path):
    svg, _ = draw(run, tmp_path, f"{PLATE} --set check_valves=2 --set duration=0.1s")
    assert "A valve points" in words(svg)


def test_the_report_leads_with_the_limit_of_a_pipe_that_fails(run, tmp_path):
    command = "solve cases/kwon-kim.ini --set model=transient --set runs=1 --set power=300W"
    flags = ["--max-power", "--set=max_temperature=80degC", "--report", tmp_path / "run.html"]
    assert run(*shlex.split(command), *flags).returncode == 1
    summary = Page(tmp_path / "run.html").text.split("Figure 1")[0]
    assert "No solution" in summary and re.search(r"Max power\s*\d", summary)
    assert "max_temperature" in summary


def test_each_heater_has_its_number_where_it_lies(browser, solved):
    browser.open(solved[PLATE][0])
    drawn = words_drawn(browser)
    along = [drawn[name]["x"] for name in ("heater 1", "heater 2", "probe 1", "cooler 1")]
    assert [(x - along[2]) / (along[3] - along[2]) for x in along] == pytest.approx(
        [-30 / 30, -10 / 30, 0, 1], abs=0.001
    )
    assert drawn["heater 1"]["y"] < drawn["heater 2"]["y"]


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
    assert "Heater 2 temperature" in Page(solved[PLATE][0]).text.split("Figure 1")[0]


def test_a_plate_that_dries_out_gets_its_map_and_its_history(run, tmp_path):
    """Far more heat than any liquid could take away."""
    plot, report, history = (tmp_path / name for name in ("a.svg", "a.html", "a.csv"))
    command = shlex.split(f"{PLATE} --set power=3000W --set duration=20s")
    done = run(*command, "--plot", plot, "--report", report, "--history", history)
    assert done.returncode == 1
    end = float(history.read_text().splitlines()[-1].split(",")[0])
    assert end < 20
    shown = words(plot.read_bytes())
    for text in (
        "plate when the run failed",
        "hottest spot",
        "Time [s]",
        f"(dry_out) at {end:.4g} s",
    ):
        assert text in shown
    assert Page(report).pictures()[0] == plot.read_bytes()
    assert "mean state" not in Page(report).text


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
