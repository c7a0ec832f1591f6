"""`twistmark variants --table`, from the file to what is printed."""

import json

import pytest
from click.testing import CliRunner

from sheets.spreadsheets import Spreadsheet, as_xlsx
from twistmark.cli import main

HEADER = "variant;scheme;a, cm;b;c;M1;M2;M3;M4;theta_allow\n"
TABLE = HEADER + "B;4;200;1;3;2;2;1;4;0,03\nA;1;150;1;1;1;1;1;1;0,02\n"
FIRST = {"scheme": 4, "a": 2, "b": 1, "c": 3, "M1": 2, "M2": 2, "M3": 1, "M4": 4, "theta_allow": 0.03}


@pytest.fixture
def run(tmp_path):
    def run(content, *options):
        path = tmp_path / "bảng (1).csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return CliRunner().invoke(main, ["variants", "--table", str(path), *options, "shaft-design"])

    return run


def test_json_is_in_the_problems_units_and_the_tables_order(run):
    result = run(TABLE, "--json")
    first, second = json.loads(result.stdout)["variants"]
    assert result.exit_code == 0
    assert (first["variant"], first["givens"], second["variant"]) == ("B", FIRST, "A")
    assert isinstance(first["warnings"], list)
    assert result.stderr.startswith("Warning: ")


def test_without_json_a_table_is_printed(run):
    assert run(TABLE).stdout.splitlines()[2].split()[:3] == ["A", "1", "1.5"]


def test_bad_input_exits_with_2_and_names_file_cell_and_cause(run):
    result = run(TABLE.replace("150", "-150"), "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "bảng (1).csv: row 3, column a, cm: −1.5 must be greater than 0." in result.stderr


def test_a_missing_file(tmp_path):
    result = CliRunner().invoke(main, ["variants", "shaft-design", "--table", str(tmp_path / "gone.csv")])
    assert result.exit_code == 2
    assert "gone.csv" in result.stderr


def test_a_workbook_that_twistmark_wrote_reads_back(run):
    header = [
        "variant",
        "scheme",
        "a, m",
        "b, m",
        "c, m",
        *(f"M{n}, kN·m" for n in "1234"),
        "theta_allow, rad/m",
    ]
    table = Spreadsheet("Variants", header, [["1", *FIRST.values()]])
    keys = Spreadsheet("Keys", ["variant", "M_R, kN·m"], [["1", 1]])
    assert json.loads(run(as_xlsx(table, keys), "--json").stdout)["variants"][0]["givens"] == FIRST


def test_options_correct_the_encoding_columns_and_units(run):
    content = "variant;scheme;Długość;b;c;M1;M2;M3;M4;theta_allow;G\n1;4;200;1;3;2;2;1;4;30;stal\n".encode(
        "cp1250"
    )
    assert run(content).exit_code == 2
    columns = ["--table-column", "a=3", "--table-column", "G="]
    units = ["--table-unit", "a=cm", "--table-unit", "theta_allow=10^-3 rad/m"]
    result = run(content, "--table-encoding", "cp1250", *columns, *units, "--json")
    assert json.loads(result.stdout)["variants"][0]["givens"] == FIRST


@pytest.mark.parametrize("value", ["a", "a=C", "z=3", "a=99"])
def test_a_faulty_correction_exits_with_2(run, value):
    assert run(TABLE, "--table-column", value).exit_code == 2
