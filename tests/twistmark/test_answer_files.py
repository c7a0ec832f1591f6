"""`twistmark grade` on answer files whose marks, titles or ids are in doubt."""

import json

import pytest
from click.testing import CliRunner

from tests.support.courses import TABLE
from tests.support.visitors import pdf_text
from twistmark.cli import main


@pytest.fixture
def grade(tmp_path):
    def grade(answers, *options, roster=None):
        arguments = ["grade", "shaft-design", "--json", *map(str, options)]
        for name, text in {"table": TABLE.decode(), "answers": answers, "roster": roster}.items():
            if text:
                (tmp_path / name).write_text(text, encoding="utf-8")
                arguments += [f"--{name}", str(tmp_path / name)]
        return CliRunner().invoke(main, arguments)

    return grade


def verdicts(result, step):
    assert result.exit_code == 0, result.stderr
    return [each["steps"][step]["verdict"] for each in json.loads(result.stdout)["results"]]


@pytest.mark.parametrize(("language", "mark"), [("en", ","), ("zh", ","), ("vi", ".")])
def test_other_cells_settle_the_decimal_mark(grade, language, mark):
    answers = "student;variant;T1;d_min\na;1;1,1;42,431\nb;1;;42,431 mm\n".replace(",", mark)
    assert verdicts(grade(answers, "--language", language), "d_min") == ["correct", "correct"]


def test_a_mark_that_nothing_settles_stays_in_doubt(grade):
    answers = (
        "student;variant;T1;d_min\na;1;1,1;42,431\nb;1;1.1;42,431\nc;1;;42,431\nd;1;1,100.0 N·m;42,431\n"
    )
    assert verdicts(grade(answers), "d_min") == ["correct", *["unreadable"] * 3]


@pytest.mark.parametrize("title", ["Mk1", "", "M1"])
def test_a_column_that_may_hold_a_missing_step_is_asked_about(grade, title):
    answers = f"student,variant,{title},M_R\na,1,1.1,-1.1\n"
    refused = grade(answers)
    assert refused.exit_code == 2
    assert "--answers-column NAME=3" in refused.stderr and "--answers-ignore 3" in refused.stderr
    assert verdicts(grade(answers, "--answers-column", "T1=3"), "T1") == ["correct"]
    assert verdicts(grade(answers, "--answers-ignore", "3"), "T1") == ["blank"]


def test_columns_that_hold_no_answers_are_not_asked_about(grade):
    answers = (
        "Timestamp,No.,student,Group,variant,T1,Spare,Comment\n2026-01-02 10:00,1,a,ME-2,1,1.1,,2 pages\n"
    )
    assert verdicts(grade(answers), "T1") == ["correct"]


def test_an_id_that_lost_its_zeros_is_found_where_only_one_fits(grade):
    roster = "id,name\n0071,Ann\n072,Ben\n0072,Sam\n"
    result = grade("student,variant,T1\n71,,1.1\n072,1,1.1\n", roster=roster)
    assert [each["student"] for each in json.loads(result.stdout)["results"]] == ["0071", "072"]
    assert verdicts(result, "T1") == ["correct", "correct"]
    assert "may be any of 072, 0072" in grade("student,T1\n72,1.1\n", roster=roster).stderr
    assert "already in row 2" in grade("student,T1\n71,1\n0071,2\n", roster=roster).stderr


@pytest.mark.parametrize("name", ["مثال تجريبي", "דוגמה", "ตัวอย่าง", "उदाहरण"])
@pytest.mark.parametrize("has_roster", [True, False])
def test_a_name_that_cannot_be_printed_gets_a_stand_in(grade, tmp_path, name, has_roster):
    roster, shown = (f"id,name\n0071,{name}\n", "0071") if has_roster else (None, "Row 2 of the answers")
    result = grade(f"student,variant,T1\n{name},1,1.1\n", "--sheets", tmp_path / "out", roster=roster)
    text = pdf_text((tmp_path / "out" / f"{name.replace(' ', '_')}.pdf").read_bytes())
    assert shown in text and "U+" not in text and not set(name.replace(" ", "")) & set(text)
    assert f"the sheet says “{shown}”" in result.stderr
