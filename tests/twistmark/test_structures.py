"""A file with only givens and a beam, on the command line."""

import csv
import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook

from tests.support.beams import BARE, MECHANISM, NO_EXTREMUM, OFF_THE_BEAM, RANGED, RIGHT, TABLE
from tests.support.grading import answers_file
from tests.support.visitors import pdf_text
from twistmark.cli import main

FIRST = "l=6 s=6 a=2 b=4 F=12 M0=6 q=4"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = {
        "bare.toml": BARE,
        "ranged.toml": RANGED,
        "t.csv": TABLE,
        "bad.csv": TABLE + OFF_THE_BEAM + MECHANISM,
    }
    for name, text in texts.items():
        Path(name).write_text(text, encoding="utf-8")


def run(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


def reported(line):
    return json.loads(run(f"{line} --json").stdout)


def numbers(answers):
    return pytest.approx({id: float(text) for id, text in answers.items()}, rel=1e-3)


def test_solve_gives_just_the_steps_of_that_shape():
    assert reported(f"solve bare.toml {FIRST}")["answers"] == numbers(RIGHT["1"])
    assert reported("solve bare.toml l=6 s=6 a=3 b=3 F=12 M0=6 q=0")["answers"] == numbers(RIGHT["3"])


@pytest.mark.parametrize(
    "command", ["variants bare.toml", "check bare.toml", "grade bare.toml --answers t.csv"]
)
def test_impossible_rows_are_refused_by_name_and_row(command):
    result = run(f"{command} --table bad.csv")
    off, mechanism = result.stderr.splitlines()
    assert result.exit_code == 2
    assert "row 6" in off and "forces, entry 1: At 7 m it is off the member" in off
    assert "row 7" in mechanism and "supports A and B" in mechanism


def test_a_tables_keys_have_a_column_for_each_step_of_any_row():
    run("variants bare.toml --table t.csv --output keys.xlsx")
    header, *rows = load_workbook("keys.xlsx")["Key"].values
    ids = [title.split(",")[0] for title in header[1:]]
    assert set(ids) == set().union(*RIGHT.values())
    for label, *cells in rows:
        assert {id: x for id, x in zip(ids, cells, strict=True) if x is not None} == numbers(RIGHT[label])


def test_drawn_variants_keep_their_loads_on_the_beam_and_change_their_order():
    drawn = [each["givens"] for each in reported("variants ranged.toml --count 20 --seed 1")["variants"]]
    assert all(max(each["a"], each["b"]) <= each["l"] for each in drawn)
    assert {each["a"] < each["b"] for each in drawn} == {True, False}


def test_a_table_read_by_digits_refuses_only_the_student_whose_beam_is_impossible():
    rows = "".join(f"{digit},6,6,{digit},4,12,6,4\n" for digit in range(10))
    Path("digits.csv").write_text("digit,l,s,a,b,F,M0,q\n" + rows + ",А,А,Б,Б,А,Б,А\n", encoding="utf-8")
    (given,) = reported("variants bare.toml --table digits.csv --digits 2 --student 1032")["variants"]
    assert given["givens"]["a"] in (2, 3)
    refused = run("variants bare.toml --table digits.csv --digits 2 --student 1032 --student 1099")
    assert refused.exit_code == 2
    assert "1099" in refused.stderr and "off the member" in refused.stderr and "1032" not in refused.stderr


def test_grade_marks_each_row_by_its_own_steps():
    rows = [{"student": f"s{label}", "variant": label, **answers} for label, answers in RIGHT.items()]
    rows[3]["M3_start"] = "22"
    Path("a.csv").write_bytes(answers_file(*rows, {"student": "slip", "variant": "1", **NO_EXTREMUM}))
    result = run(
        "grade bare.toml --table t.csv --answers a.csv --json --report r.csv --sheets pdf --solutions"
    )
    results = json.loads(result.stdout)["results"]
    assert [each["score"] for each in results] == [1, 1, 1, 1, pytest.approx(13 / 14)]
    assert results[4]["steps"]["M2_ext"]["remark"] == "not_there"
    (warning,) = result.stderr.splitlines()
    assert "row 5" in warning and "count for nothing: M3_start" in warning
    report = list(csv.DictReader(Path("r.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert set(list(report[0])[5:]) == set().union(*RIGHT.values())
    assert (report[3]["M3_start"], report[3]["Out of"]) == ("", "7")
    assert "13 of 14 points" in pdf_text(Path("pdf/slip.pdf").read_bytes())


def test_check_tries_ranges_or_a_table_and_says_when_it_had_neither():
    for line in ("check ranged.toml", "check bare.toml --table t.csv"):
        report = reported(line)
        assert report["sound"] and {"sheet": "right", "score": 1} in report["self_test"]
    report = reported("check bare.toml")
    assert report["sound"] and not report["self_test"] and "needs a table" in report["warnings"][0]


def test_a_files_own_formulas_are_not_passed_untried():
    Path("own.toml").write_text(BARE + '[steps.W]\nlabel = "W"\nunit = "kN"\nformula = "2 * R_A"\n')
    assert not reported("check own.toml")["sound"]
    assert reported("check own.toml --table t.csv")["sound"]


def test_problems_lists_a_chapter_or_a_files_possible_steps():
    (described,) = reported("problems bare.toml")["problems"]
    assert (described["id"], described["chapter"]) == ("beam", None)
    assert set(described["steps"]) >= set().union(*RIGHT.values())
    assert {each["chapter"] for each in reported("problems --chapter bending")["problems"]} == {"bending"}
    listed = run("problems").stdout
    assert (
        listed.index("Shear")
        < listed.index("pin-joint")
        < listed.index("Bending")
        < listed.index("hinged-beam")
    )


def test_a_setting_turns_the_key_and_a_wrong_one_is_named():
    Path("v.toml").write_text(
        BARE + 'stiffness = "\'1000 kN*m^2\'"\npoints = [{ name = "C", at = "3 * l / 6" }]'
    )
    solve = "solve v.toml l=6 s=6 a=3 b=3 F=12 M0=0 q=0"
    assert reported(solve)["answers"]["v_C"] == pytest.approx(-54)  # Fl³/48EI
    assert reported(f"{solve} --setting deflection_sense=down")["answers"]["v_C"] == pytest.approx(54)
    for wrong, cause in {
        "--setting colour=red": "The settings are: ",
        "--setting moment_side=up": "Its values are: compressed, tensioned.",
        "--setting cut_side=left --cut-side right": "given twice",
    }.items():
        assert cause in run(f"{solve} {wrong}").stderr
