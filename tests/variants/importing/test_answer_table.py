from datetime import date

import pytest

from grader.messages import Message, Refusal
from variants.importing.answer_table import read_answer_table

TABLE = "variant,scheme,a,b,c,M1,M2,M3,M4,theta_allow\n7,4,2,1,3,2,2,1,4,0.03\n"


@pytest.fixture
def answers(read):
    def answers(content, language="en"):
        content = content.encode() if isinstance(content, str) else content
        return read_answer_table(content, "answers", read(TABLE).variants, language)

    return answers


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
@pytest.mark.parametrize("language", ["en", "ru", "vi", "zh"])
def test_a_stored_number_is_not_ambiguous_and_a_date_is_unreadable(answers, files, kind, language):
    rows = [
        ["student", "variant", "T1", "T2", "phi1"],
        [(42, "0000"), 7, 1.234, (date(2026, 5, 1), "d-mmm"), -1e-5],
    ]
    table = answers(getattr(files, kind)(rows), language)
    (row,) = table.rows
    assert (row.student, row.sheet["T1"], row.sheet["phi1"]) == ("0042", pytest.approx(1234), -1e-5)
    assert "into a date" in str(row.sheet["T2"])
    assert any("(D2)" in str(warning) for warning in table.warnings)


def test_text_is_read_as_the_student_typed_it(answers):
    content = "student;variant;T1;T2;T3\ns1;07;1.234;'-3;01.май\n"
    sheet = answers(content).rows[0].sheet
    assert (sheet["T1"], sheet["T2"], sheet["T4"]) == (pytest.approx(1234), -3000, None)
    assert "into a date" in str(sheet["T3"])
    assert isinstance(answers(content, "vi").rows[0].sheet["T1"], Message)


def test_a_bare_number_takes_the_unit_of_its_column(answers):
    content = "№;ФИО;Вариант;T1, Н·м;T2, Н·м;φ1, 10⁻³ рад\n1;Пробная;7;500;2 kN·m;-10,6\n"
    (row,) = answers(content, "ru").rows
    assert row.student == "Пробная"
    assert [row.sheet[id] for id in ("T1", "T2", "phi1")] == pytest.approx([500, 2000, -0.0106])


@pytest.mark.parametrize(
    ("title", "typed", "si_value"),
    [
        ("d, cm", "Ø7", 0.07),
        ("d, cm", "d = 7", 0.07),
        ("d, cm", "7.5.", 0.075),
        ("d, cm", "15/2", 0.075),
        ("d, cm", "7½", 0.075),
        ("d, cm", "2π", 0.0628319),
        ("d, cm", "d = 70 mm", 0.07),
        ("d, cm", "d, mm = 70", 0.07),
        ("phi1, 10^-3 rad", "2+3", 0.005),
        ("phi1, 10^-3 rad", "-7/2", -0.0035),
        ("phi1, 10^-3 rad", "1°30′", 0.0261799),
    ],
)
def test_the_unit_of_a_column_reaches_every_way_to_write_a_number(answers, title, typed, si_value):
    (row,) = answers(f"student;variant;{title}\ns1;7;{typed}\n").rows
    assert row.sheet[title.split(",")[0]] == pytest.approx(si_value, rel=1e-5)


def test_a_student_with_no_answers_or_only_words_is_kept(answers):
    table = answers(
        "student,variant,T1,stiff_enough\nStudent,7,,no\nTotal Sample,7,,\nTotal,7,5,\nNote: two were absent\n"
    )
    assert [(row.student, row.sheet["stiff_enough"]) for row in table.rows] == [
        ("Student", False),
        ("Total Sample", None),
    ]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("s2,8,1,2", "row 3, column variant: The table has no variant “8”"),
        ("Bo Sample,,,", "row 3, column variant: The cell is empty"),
        (",7,1,2", "row 3, column student: The cell is empty"),
        ("s2,7,2", "row 3: The row has 3 cells"),
        ("s2,7,1,5,", "row 3: The row has more cells"),
    ],
)
def test_a_faulty_row_is_refused(answers, row, cause):
    with pytest.raises(Refusal, match=cause):
        answers(f"student,variant,T1,T2\ns1,7,1,2\n{row}\n")


def test_a_formula_without_a_result_is_not_marked_blank_or_zero(answers, files):
    with pytest.raises(Refusal, match=r"\(C2\): The formula has no saved result"):
        answers(files.xlsx([["student", "variant", "T1"], ["s1", 7, "=2-3"]]))
