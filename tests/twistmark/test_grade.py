"""`twistmark grade`, from the files to the marks, reports and sheets."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from sheets.spreadsheets import Spreadsheet, as_xlsx
from twistmark.cli import main

TABLE = """variant,scheme,a,b,c,M1,M2,M3,M4,theta_allow
1,4,2,1,3,2,2,1,4,0.03
15,15,2,1.7,2,1.7,1.6,0.6,0.7,0.028
"""
# Variant 1 by hand: W = π·70³/16 = 67 350 mm³ and GJ = 188.6 kN·m².
RIGHT = {
    **{"M_R": "1", "T1": "-1", "T2": "-3000 N·m", "T3": "-5", "T4": "-4", "T_max": "5"},
    **{"d_min": "68.3", "d_strength": "70", "theta": "0.0265", "stiff_enough": "yes", "d": "7 cm"},
    **{"tau1": "-14.85", "tau2": "-44.5", "tau3": "-74.2", "tau4": "-59.4", "tau_max": "74.2"},
    **{"phi1": "-0.0106", "phi2": "-0.0265", "phi3": "-0.106", "phi4": "-0.1485"},
}
STUDENTS = [
    ("0042", "1", RIGHT),
    ("=slip", "1", {**RIGHT, "phi4": "9", "tau_max": "", "d_min": "about so"}),
    ("../copy", "15", RIGHT),
]


@pytest.fixture
def arguments(tmp_path):
    (tmp_path / "table.csv").write_text(TABLE)
    with (tmp_path / "answers.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [[student, variant, *answers.values()] for student, variant, answers in STUDENTS]
        csv.writer(file).writerows([["student", "variant", *RIGHT], *rows])
    return [
        "grade",
        "shaft-design",
        "--table",
        f"{tmp_path}/table.csv",
        "--answers",
        f"{tmp_path}/answers.csv",
    ]


@pytest.fixture
def grade(arguments):
    return lambda *options: CliRunner().invoke(main, [*arguments, *map(str, options)])


def test_json(grade):
    result = grade("--json")
    full, slip, copy = json.loads(result.stdout)["results"]
    assert result.exit_code == 0
    assert [full[key] for key in ("student", "variant", "score", "matches_variant")] == ["0042", "1", 1, None]
    assert {id: (step["verdict"], step["mistakes"]) for id, step in full["steps"].items()} == dict.fromkeys(
        RIGHT, ("correct", [])
    )
    assert [slip["steps"][id]["verdict"] for id in ("phi4", "tau_max", "d_min")] == [
        "wrong",
        "blank",
        "unreadable",
    ]
    assert 0 < slip["score"] < 1
    assert copy["matches_variant"] == "1"
    assert "answers.csv: row 3, column d_min" in result.stderr


def test_without_json_a_table_is_printed(grade):
    assert grade().stdout.splitlines()[1].split() == ["0042", "1", "100%"]


def test_reports(grade, tmp_path):
    grade("--report", tmp_path / "grades.csv")
    lines = (tmp_path / "grades.csv").read_text(encoding="utf-8").splitlines()
    assert [line[:11] for line in lines[:2]] == ["\ufeffStudent id", "0042,1,100,"]
    assert lines[2].startswith("'=slip,")
    grade("--report", tmp_path / "grades.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "grades.xlsx").active
    assert [sheet[cell].value for cell in ("A2", "C2", "A3")] == ["0042", 100, "=slip"]


@pytest.mark.parametrize("name", ["answers.csv", "grades.txt"])
def test_a_report_never_overwrites_an_input_or_takes_another_format(grade, tmp_path, name):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert grade("--report", tmp_path / name).exit_code == 2
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_sheet_for_each_row_inside_the_folder(grade, tmp_path):
    assert grade("--sheets", tmp_path / "out").exit_code == 0
    assert sorted(str(path.relative_to(tmp_path).as_posix()) for path in tmp_path.rglob("*.pdf")) == [
        "out/0042.pdf",
        "out/copy.pdf",
        "out/slip.pdf",
    ]
    assert "0042" in PdfReader(tmp_path / "out/0042.pdf").pages[0].extract_text()


@pytest.mark.parametrize(("options", "inches"), [([], 297 / 25.4), (["--paper", "letter"], 11)])
def test_sheets_are_on_the_paper_asked_for(grade, tmp_path, options, inches):
    grade("--sheets", tmp_path, *options)
    assert PdfReader(tmp_path / "0042.pdf").pages[0].mediabox.height == pytest.approx(72 * inches)


def test_a_faulty_file_marks_nobody(grade, tmp_path):
    (tmp_path / "answers.csv").write_text("student,variant,T1\ns1,1,-1\ns2,99,-1\n")
    result = grade("--report", tmp_path / "grades.csv")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "answers.csv: row 3, column variant: The table has no variant “99”." in result.stderr
    assert not (tmp_path / "grades.csv").exists()


@pytest.mark.parametrize("command", ["grade", "variants"])
def test_no_database_broker_server_or_unneeded_reader_is_imported(arguments, command):
    script = "import sys; from twistmark.cli import main; main(standalone_mode=False); print(*sys.modules)"
    words = arguments if command == "grade" else ["variants", *arguments[1:4]]
    output = subprocess.run(
        [sys.executable, "-c", script, *words], capture_output=True, check=True, cwd=Path(__file__).parents[2]
    ).stdout
    imported = set(output.decode().splitlines()[-1].split())
    assert "variants.importing.finding" in imported
    assert not imported & {
        "sqlalchemy",
        "celery",
        "redis",
        "flask",
        "waitress",
        "reportlab",
        "openpyxl",
        "xlrd",
    }


def test_options_choose_the_sheet_and_unit_of_the_answers(grade, tmp_path):
    sheets = [Spreadsheet(name, ["student", "variant", "T1"], [[name, 1, -1000]]) for name in ("A1", "B2")]
    (tmp_path / "answers.csv").write_bytes(as_xlsx(*sheets))
    assert grade().exit_code == 2
    (result,) = json.loads(grade("--answers-sheet", "B2", "--answers-unit", "T1=N·m", "--json").stdout)[
        "results"
    ]
    assert (result["student"], result["steps"]["T1"]["verdict"]) == ("B2", "correct")
