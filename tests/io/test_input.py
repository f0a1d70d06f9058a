"""Files as spreadsheets and editors save them give the same output as clean ones."""

import csv
import re
import zipfile

import pytest

CASE = "cases/kwon-kim.ini"
LUMPED = ("--set", "model=kwon-kim")
DESIGNS = (
    "label,fluid,diameter_1 [mm],power [W],sink_temperature [°C]\n"
    "Röhre 1,ethanol,1.7,15,25\n"
    "=1+1,R134a,1.125,12.5,-5.5\n"
)
MEASUREMENTS = (
    "power [W],sink_temperature [°C],measured_resistance [K/W]\n10,20.5,1.945\n15,25,1.64\n"
)

ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
TEXT_FORMS = {
    **{name: lambda text, name=name: text.encode(name) for name in ENCODINGS},
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "empty lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
}


def with_header(change):
    def save(text):
        header, rest = text.split("\n", 1)
        return f"{change(header).replace('LABEL', 'label')}\n{rest}".encode()

    return save


def german(text):
    return text.replace(",", ";").replace(".", ",")


SHEET_FORMS = {
    **TEXT_FORMS,
    "decimal commas": lambda text: german(text).encode("cp1252"),
    "semicolons": lambda text: text.replace(",", ";").encode(),
    "unicode text": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "quoted": lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text).encode(),
    "title": lambda text: f"Power, rig 2,,\n,,\n{text},,\n".encode(),
    "capitals": with_header(str.upper),
    "words": with_header(lambda header: header.translate(str.maketrans("[]_", "() "))),
}


def outputs(run, path, clean, saved, *args):
    """Standard output for the clean file and for the saved one."""
    for content in (clean.encode(), saved):
        path.write_bytes(content)
        done = run(*args, "--format", "csv")
        assert done.returncode == 0, done.stderr
        assert ",ok," in done.stdout
        assert "invalid_input" not in done.stdout
        yield done.stdout


@pytest.mark.parametrize("form", TEXT_FORMS)
def test_case_file(run, root, tmp_path, form):
    path = tmp_path / "pipe.ini"
    text = (root / CASE).read_text().replace("degC", "°C")
    clean, saved = outputs(run, path, text, TEXT_FORMS[form](text), "solve", path, *LUMPED)
    assert saved == clean


@pytest.mark.parametrize("form", SHEET_FORMS)
@pytest.mark.parametrize(
    ("text", "command"),
    [(DESIGNS, ("sweep", CASE, "--points")), (MEASUREMENTS, ("validate", "--case", CASE))],
    ids=["designs", "measurements"],
)
def test_rows(run, tmp_path, text, command, form):
    path = tmp_path / "rows.csv"
    clean, saved = outputs(run, path, text, SHEET_FORMS[form](text), *command, path, *LUMPED)
    assert saved == clean


@pytest.fixture(scope="module")
def ethanol(run):
    return run("fluids", "ethanol", "0..150 degC step=5", "--format", "csv").stdout


@pytest.mark.parametrize("form", SHEET_FORMS)
def test_fluid_table(run, tmp_path, ethanol, form):
    path = tmp_path / "blend.csv"
    command = ("solve", CASE, *LUMPED, "--set", f"fluid={path}")
    clean, saved = outputs(run, path, ethanol, SHEET_FORMS[form](ethanol), *command)
    assert saved == clean


def test_a_printed_fluid_solves_like_the_built_in_one(rows, tmp_path, ethanol):
    (tmp_path / "blend.csv").write_text(ethanol)
    (tmp_path / "rows.csv").write_text("fluid\nethanol\nblend.csv\n")
    built_in, table = rows("sweep", CASE, *LUMPED, "--points", tmp_path / "rows.csv")
    for output in ("resistance [K/W]", "mass_flow [kg/s]"):
        assert float(table[output]) == pytest.approx(float(built_in[output]), rel=1e-3)


def test_the_output_of_a_sweep_reads_back_from_a_pipe(run, rows):
    ranges = ("--vary", "diameter_1=1.2..1.8 mm n=3", "--vary", "fluid=ethanol,water")
    output = run("sweep", CASE, *LUMPED, *ranges, "--format", "csv").stdout
    assert output.count(",ok,") == 6
    again = rows("sweep", CASE, *LUMPED, "--points", "-", input=output)
    assert again == list(csv.DictReader(output.splitlines()))


def test_a_workbook_is_refused_with_advice(run, tmp_path):
    with zipfile.ZipFile(tmp_path / "rig.xlsx", "w") as workbook:
        workbook.writestr("xl/workbook.xml", "<workbook/>")
    done = run("validate", tmp_path / "rig.xlsx", "--case", CASE)
    assert done.returncode == 2
    assert "save the sheet as CSV" in done.stderr
