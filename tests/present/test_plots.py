"""Plots and reports of real jobs. test_plot.c covers the drawing and how gnuplot is run."""

import csv
import os
import re
import shlex
import shutil
import subprocess
import xml.etree.ElementTree as ET

import pytest
from pages import SVG, Page, draw, words

CASE = "cases/kwon-kim.ini --set model=kwon-kim"
DATA = "validation/haque2020_ammonia.csv"
MAP = f"sweep {CASE} --vary 'deviation=0..0.6 n=13' --vary 'inclination=0..90 deg step=10'"

PICTURES = {
    "profile": ("solve cases/kwon-kim.ini", ["Temperature [°C]", "Pressure [kPa]", "inner wall"]),
    "curves": (
        f"sweep {CASE} --vary 'inclination=0..90 deg n=4' --vary fluid=ethanol,water",
        ["Inclination [°]", "Resistance [K/W]", "Mass flow [g/s]", "water", "no_circulation"],
    ),
    "chosen column": (
        f"sweep {CASE} --vary 'power=5..20 W n=4' --columns pressure,resistance",
        ["Power [W]", "Pressure [kPa]"],
    ),
    "slice": (
        f"{MAP} --vary 'power=5..25 W n=5'",
        ["no_circulation", "best point", "Slice through the lowest resistance, at power 25 W."],
    ),
    "names": (f"sweep {CASE} --vary fluid=ethanol,CO2", ["ethanol", "out_of_range"]),
    "one row": (f"sweep {CASE} --vary deviation=0.2", ["deviation 0.2", "Resistance [K/W]"]),
    "no solution": (f"sweep {CASE} --vary 'inclination=-20..0 deg n=3'", ["No design has a"]),
    "sample": (
        f"sweep {CASE} --sample 64 --vary deviation=0..0.6 --vary 'power=5..20 W'",
        ["Deviation", "Power [W]", "lowest resistance"],
    ),
    "tolerance": (
        f"sweep {CASE} --sample 128 --tolerance 'diameter_1=0.05 mm' --tolerance 'power=5 %'",
        ["median", "Share of the variance [%]", "diameter 1"],
    ),
    "optimum": (
        f"optimize {CASE} --maximize mass_flow --vary deviation=0..0.8 --vary fill_ratio=0.3..0.7"
        " --vary 'power=10..15 W' --require 'resistance<=1.55 K/W'",
        ["Slice through the optimum, at power 15 W.", "breaks a constraint"],
    ),
    "choices": (
        f"optimize {CASE} --minimize resistance --vary fluid=ethanol,methanol",
        ["fluid, ethanol", "fluid, methanol"],
    ),
    "front": (
        f"optimize {CASE} --maximize mass_flow --minimize resistance --vary fill_ratio=0.2..0.8",
        ["Pareto front", "Fill ratio"],
    ),
    "parity": (
        f"validate {DATA} --set model=kwon-kim --group fill_ratio",
        ["Measured resistance [K/W]", "within 15 %", "within 30 %", "no prediction", "ratio 0.6"],
    ),
    "calibration": (
        f"calibrate {DATA} --set model=kwon-kim --fit boiling_factor --where 'inclination>0 deg'",
        ["Fitted resistance [K/W]"],
    ),
    "correlations": ("correlate cases/kwon-kim.ini", ["kammuang-lue", "published scatter"]),
    "absurd correlation": (
        "correlate cases/kwon-kim.ini --set 'source_temperature=65 degC'",
        ["off the scale", "meant for another kind of pipe"],
    ),
    "fluid": ("fluids water --temperature '20..80 degC n=4'", ["Surface tension [mN/m]"]),
}

LABELS = [
    "`touch made`",
    '";system("touch made");"',
    "it's @W $d %s 5%",
    "a_b^c {/x} \\n \\",
    "<b>x</b> &amp; &#x3c; ]]>",
    "</td><script>1</script>",
    "two\nlines µ",
]


@pytest.mark.parametrize("kind", PICTURES)
def test_each_job_gets_its_picture_and_a_self_contained_report(run, tmp_path, kind):
    command, expected = PICTURES[kind]
    svg, page = draw(run, tmp_path, command)
    for text in expected:
        assert text in words(svg)
    assert page.pictures()[0] == svg
    assert "script" not in page.tags
    assert all(link.startswith("data:") for link in page.links)


def test_the_marked_point_is_the_best_row_and_lies_where_the_axes_say(run, rows, tmp_path):
    solved = [row for row in rows(*shlex.split(MAP)) if row["status"] == "ok"]
    best = max(solved, key=lambda row: float(row["mass_flow [kg/s]"]))
    svg, _ = draw(run, tmp_path, f"{MAP} --columns mass_flow")
    grams = 1000 * float(best["mass_flow [kg/s]"])
    assert f"Highest mass flow: {grams:.4g} g/s at deviation {best['deviation']}," in words(svg)

    def x_of(element):
        return float(re.match(r"translate\(([\d.]+)", element.get("transform"))[1])

    root = ET.fromstring(svg)
    ticks = {
        group[0].text: x_of(group)
        for group in root.iter(f"{SVG}g")
        if group.get("text-anchor") == "middle"
    }
    marker = next(use for use in root.iter(f"{SVG}use") if use.get("color") == "rgb(213,  94,   0)")
    deviation = 0.6 * (x_of(marker) - ticks["0"]) / (ticks["0.6"] - ticks["0"])
    assert deviation == pytest.approx(float(best["deviation"]), abs=0.002)


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF")])
def test_the_ending_chooses_the_format_and_the_path_is_never_run(run, tmp_path, ending, start):
    path = tmp_path / f"|a 'b' \"c\" `d` @e\nf.{ending}"
    assert run(*shlex.split(MAP), "--plot", str(path)).returncode == 0
    assert path.read_bytes().startswith(start)


@pytest.mark.parametrize("job", ["sweep {case} --points {data}", "validate {data} --case {case}"])
def test_labels_stay_text(run, root, tmp_path, job):
    with (tmp_path / "rows.csv").open("w", newline="", encoding="utf-8") as file:
        number = "measured_resistance [K/W]" if "validate" in job else "power [W]"
        csv.writer(file).writerows([["<i>_`x`", number], *([label, 2] for label in LABELS)])
    command = job.format(case=shlex.quote(str(root / "cases/kwon-kim.ini")), data="rows.csv")
    command += " --group '<i>_`x`'" if "validate" in job else ""
    svg, page = draw(lambda *arguments: run(*arguments, cwd=tmp_path), tmp_path, command)
    for label in LABELS:
        assert label.replace("\n", " ") in words(svg)
        assert label in page.text
    assert not page.tags & {"i", "script"}
    assert not (tmp_path / "made").exists()


def test_a_long_name_with_a_percent_sign_is_cut_between_characters(run, tmp_path):
    """gnuplot formats such a name into a buffer of its own."""
    (tmp_path / "rows.csv").write_text(f"name,power [W]\n5 % {'€' * 20},9\nB,9\n", "utf-8")
    svg, _ = draw(run, tmp_path, f"sweep {CASE} --points {tmp_path / 'rows.csv'}")
    assert re.search("5 % €+…", words(svg))


def test_the_report_explains_itself_and_its_case_gives_the_same_result(run, rows, tmp_path):
    command = f"{MAP} --set fluid=acetone --set 'power=12 W'"
    _, page = draw(run, tmp_path, command)
    for text in [
        "117 of the 130 rows have a solution",
        "first 100 of 130 rows",
        "The tilt is under 30 degrees",
        "Kwon and Kim",
        "CoolProp",
        "'power=12 W'",
        run("--version").stdout.strip(),
    ]:
        assert text in page.text
    (tmp_path / "again.ini").write_text(page.text.split("INI file:")[1], encoding="utf-8")
    again = shlex.split(MAP.replace(CASE, shlex.quote(str(tmp_path / "again.ini"))))
    assert rows(*again) == rows(*shlex.split(command))


def test_the_reports_inputs_and_sources_are_those_of_the_rows(run, tmp_path):
    data = tmp_path / "rig.csv"
    data.write_text("power [W],fluid,measured_resistance [K/W]\n6,acetone,2\n9,methanol,1.8\n")
    _, page = draw(run, tmp_path, f"validate {data} --case cases/kwon-kim.ini --set void=zivi")
    inputs = page.text.split("Inputs")[1].split("Results")[0]
    assert "6 W to 9 W" in inputs
    assert "acetone, methanol" in inputs
    sources = page.text.split("Sources")[1].split("To reproduce")[0]
    assert {"acetone", "methanol", "zivi", "kandlikar"} <= set(sources.split())
    assert "ethanol" not in sources.split()


def test_an_input_that_varies_only_by_rounding_is_no_range(run, tmp_path):
    data = tmp_path / "rig.csv"
    data.write_text("power [W],measured_resistance [K/W]\n15,2\n15.0000001,1.8\n")
    _, page = draw(run, tmp_path, f"validate {data} --case cases/kwon-kim.ini")
    inputs = page.text.split("Inputs")[1].split("Results")[0]
    assert "15 W" in inputs and "15 W to" not in inputs


def run_with(program, root, environment, *arguments):
    command = [program, *shlex.split(MAP), *arguments]
    return subprocess.run(
        command, cwd=root, env=environment, capture_output=True, text=True, check=False
    )


def test_without_gnuplot_the_numbers_and_the_report_are_still_written(program, root, tmp_path):
    files = ["-o", tmp_path / "a.csv", "--plot", tmp_path / "a.svg"]
    done = run_with(program, root, {"PATH": str(tmp_path)}, *files, "--report", tmp_path / "a.html")
    assert done.returncode == 2
    assert "apt install gnuplot" in done.stderr
    assert len((tmp_path / "a.csv").read_text().splitlines()) == 131
    assert "apt install gnuplot" in Page(tmp_path / "a.html").text
    assert not (tmp_path / "a.svg").exists()


def test_the_users_gnuplot_settings_are_not_read(run, monkeypatch, tmp_path):
    (tmp_path / ".gnuplot").write_text("set title 'my own title'\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    svg, _ = draw(run, tmp_path, MAP)
    assert "my own title" not in words(svg)


def test_gnuplot_gets_datablocks_and_has_nothing_to_warn_of(program, root, tmp_path):
    spy = tmp_path / "gnuplot"
    gnuplot = shutil.which("gnuplot")
    spy.write_text(
        f'#!/bin/sh\ncd "{tmp_path}"\ncat >script\n{gnuplot} script 2>said\ncat said >&2\n'
    )
    spy.chmod(0o755)
    path = {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    assert run_with(program, root, path, "--plot", tmp_path / "a.svg").returncode == 0
    script = (tmp_path / "script").read_text()
    assert "'-'" not in script
    assert 0 < script.rindex("<< END") < script.index("set multiplot")
    said = (tmp_path / "said").read_text().splitlines()
    assert [line for line in said if "iconv" not in line] == ["pulseloop: finished"]


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ("none,5000", ["sink HTC unset", "sink HTC 5000"]),
        ("none," + ",".join(str(1000 * i) for i in range(2, 10)), ["7 rows with sink HTC unset"]),
    ],
)
def test_rows_with_none_are_drawn_or_named(run, tmp_path, values, shown):
    command = f"sweep {CASE} --vary 'power=4..10 W n=7' --vary sink_htc={values}"
    svg, _ = draw(run, tmp_path, command)
    for text in shown:
        assert text in words(svg)


def test_the_colour_bar_of_one_solved_cell_stays_on_the_page(run, tmp_path):
    grid = "--vary 'inclination=-50..10 deg n=7' --vary 'power=10..100000 W n=7'"
    command = f"sweep {CASE} {grid} --unit mass_flow=kg/s"
    svg, page = draw(run, tmp_path, command)
    assert "1 of the 49 rows" in page.text
    picture = ET.fromstring(svg)
    labels = [
        (
            float(re.match(r"translate\(([\d.]+)", group.get("transform"))[1]),
            "".join(group.itertext()).strip(),
        )
        for group in picture.iter(f"{SVG}g")
        if group.get("text-anchor") == "start"
    ]
    start, text = max(labels)
    assert f"Highest mass flow: {text} kg/s" in words(svg)
    widest_digit = 0.64 * 12  # DejaVu Sans, which stands in for Arial on many machines
    assert start + widest_digit * len(text) < float(picture.get("viewBox").split()[2])


@pytest.mark.parametrize(
    "job",
    [
        "sweep --vary 'deviation=0..0.6 n=7' --vary 'inclination=30..90 deg n=7'",
        "optimize --minimize resistance --vary deviation=0..0.6",
    ],
)
def test_a_steady_report_does_not_recommend_equal_bores(run, tmp_path, job):
    svg, page = draw(run, tmp_path, f"{job} cases/kwon-kim.ini -o {tmp_path / 'rows.csv'}")
    rows = csv.DictReader((tmp_path / "rows.csv").read_text().splitlines())
    assert float(min(rows, key=lambda row: float(row["resistance [K/W]"]))["deviation"]) < 0.005
    summary = page.text.split("Accuracy of")[0]
    assert "model = transient" in summary.split("Deviation")[0]
    assert summary.split("Deviation")[1].strip().startswith("not decided")
    assert summary.count("circulate") == 1
    assert "circulates steadily" not in page.text
    assert "Lowest resistance" not in words(svg)


def test_the_blind_error_stands_beside_the_result(run, tmp_path):
    _, page = draw(run, tmp_path, f"sweep {CASE} --vary model=resolved,kwon-kim")
    summary = page.text.split("Figure 1")[0]
    assert re.search(r"Accuracy of the resolved model\..*\d %", summary)
    assert re.search(r"Accuracy of the kwon-kim model\..*\d %", summary)
