"""What `cmake --install` and CPack deliver. scripts/check-packages also installs the packages."""

import os
import re
import shutil
import subprocess
import sys

import pytest


def output(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def library(prefix):
    return next(prefix.rglob("libpulseloop.so"))


def test_the_library_exports_the_header_and_nothing_else(library, root):
    declared = re.findall(
        r"^PLP_API [^(]*?(\w+)\(", (root / "include/pulseloop.h").read_text(), re.M
    )
    symbols = output("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split()
    assert sorted(symbols) == sorted(declared)
    assert all(symbol.startswith("plp_") for symbol in symbols)


def test_the_library_is_versioned_and_calls_no_mpi_function(library):
    assert "[libpulseloop.so.0]" in output("readelf", "--dynamic", library)
    imported = output("nm", "--dynamic", "--undefined-only", library)
    assert "KINSol" in imported
    assert not re.search(r" (P?MPI_|plp_|exit\b|printf\b|puts\b|setlocale\b)", imported)


def test_every_version_number_agrees(run, root, library):
    version = run("--version").stdout.split()[1]
    assert f'\nversion = "{version}"\n' in (root / "pyproject.toml").read_text()
    assert f"\nversion: {version}\n" in (root / "CITATION.cff").read_text()
    assert library.resolve().name == f"libpulseloop.so.{version}"


def test_a_c_program_finds_the_package_and_gets_the_numbers_of_the_program(prefix, rows, tmp_path):
    source = prefix / "share/doc/pulseloop/examples/c"
    case = prefix / "share/pulseloop/cases/kwon-kim.ini"
    output("cmake", "-S", source, "-B", tmp_path, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    output("cmake", "--build", tmp_path)
    flows = [float(line.split()[1]) for line in output(tmp_path / "example", case).splitlines()]
    expected = rows("sweep", case, "--vary", "deviation=0.1..0.5 n=5")
    assert flows == pytest.approx([float(row["mass_flow [kg/s]"]) for row in expected], rel=1e-5)


def test_the_deb_names_its_dependencies_and_holds_a_working_program(program, root, tmp_path):
    output("cpack", "--config", program.parent / "CPackConfig.cmake", "-B", tmp_path)
    package = next(tmp_path.glob("pulseloop_*.deb"))
    depends = output("dpkg-deb", "--field", package, "Depends")
    for name in ("sundials-kinsol", "nlopt", "cminpack", "csv", "gomp"):
        assert f"lib{name}" in depends
    assert "-dev" not in depends
    output("dpkg-deb", "--extract", package, tmp_path)
    installed = tmp_path / "usr/bin/pulseloop"
    output(installed, "init", "pipe.ini", cwd=tmp_path)
    assert ",ok," in output(installed, "solve", "pipe.ini", "--format", "csv", cwd=tmp_path)
    pages = "".join(page.read_text() for page in [root / "README.md", *root.glob("docs/*.md")])
    samples = set(re.findall(r" ((?:cases|validation|examples)/[\w/-]+\.(?:ini|csv|lvm))", pages))
    assert "validation/wang_jia_r134a.csv" in samples
    assert [s for s in samples if not (tmp_path / "usr/share/pulseloop" / s).is_file()] == []
    notices = (tmp_path / "usr/share/doc/pulseloop/copyright").read_text()
    for holder in ("Frances Y. Kuo and Stephen Joe", "CoolProp developers", "Caleb Bell"):
        assert holder in notices


def test_building_the_program_builds_the_python_package(program):
    """scripts/demo builds that target alone."""
    if not (program.parent / "build.ninja").exists():
        pytest.skip("the build does not use Ninja")
    commands = output("ninja", "-C", program.parent, "-t", "commands", "pulseloop")
    assert "-o libpulseloop.so" in commands


def test_a_package_without_its_engine_says_how_to_build_it(root, tmp_path):
    shutil.copytree(root / "python" / "pulseloop", tmp_path / "pulseloop")
    command = [sys.executable, "-c", "import pulseloop"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "is not built: run scripts/demo" in done.stderr
    assert "SUNDIALS" not in done.stderr


def test_no_setting_of_inih_can_reach_the_library(library):
    """A host's comment marks once made 0.9 of '0.9 %'."""
    assert " ini_" not in output("nm", "--dynamic", library)


def test_the_man_page_formats_without_warnings(prefix):
    source = output("zcat", prefix / "share/man/man1/pulseloop.1.gz")
    done = subprocess.run(
        ["groff", "-man", "-ww", "-Tascii", "-P-cbou"], input=source, capture_output=True, text=True
    )
    assert done.stderr == ""
    assert "--vary KEY=RANGE" in done.stdout


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["sw"], ["sweep"]),
        (["sweep", "a.ini", "--va"], ["--vary"]),
        (["solve", "a.ini", "--va"], []),
        (["solve", "a.ini", "--set", "incl"], ["inclination="]),
        (["solve", "a.ini", "--set", "fluid", "=", "eth"], ["ethanol"]),
        (["solve", "a.ini", "--set", "hold", "="], ["volume", "mean", "diameter_1", "diameter_2"]),
        (["optimize", "a.ini", "--maximize", "mass_flo"], ["mass_flow"]),
        (["fluids", "R1234z"], [r"R1234ze\(E\)"]),
        (["init", "--example", "copper"], ["copper-water"]),
        (["red"], ["reduce"]),
        (["reduce", "a.csv", "--heat"], ["--heat-loss"]),
        (["reduce", "a.csv", "--column", "measured_evap"], ["measured_evaporator_temperature="]),
        (["reduce", "a.csv", "--date-order", ""], ["dmy", "mdy", "ymd"]),
        (["solve", "a.ini", "--on"], ["--onset"]),
        (["solve", "a.ini", "--unit", "temp"], ["temperature="]),
        (["solve", "a.ini", "--set", "model", "=", "tr"], ["transient"]),
        (["solve", ""], []),
    ],
)
def test_bash_completion(prefix, words, expected):
    script = """source "$0"; COMP_WORDS=(pulseloop "$@"); COMP_CWORD=$#
                _pulseloop; echo "${COMPREPLY[@]}" """
    completion = prefix / "share/bash-completion/completions/pulseloop"
    environment = os.environ | {"PATH": f"{prefix / 'bin'}:{os.environ['PATH']}"}
    offered = output("bash", "-c", script, completion, *words, env=environment).split()
    assert offered[: len(expected) or None] == expected
