"""Lists of points, as examiners keep them. All names are made up."""

import re

import pytest

from grader.messages import Refusal
from sheets.spreadsheets import Spreadsheet, as_xlsx
from variants.importing.points_table import read_points_file
from variants.importing.rosters.student_ids import Register

PEOPLE = [("001", "Sam Sample"), ("002", "Образцова Анна"), ("003", "Nguyễn Văn Mẫu")]
REGISTER = Register(PEOPLE, lambda person: person)
EXPECTED = dict(zip(PEOPLE, (31.5, "absent", 0), strict=True))


def read(content):
    (table,) = read_points_file(content, "exam", REGISTER)
    column = table.likely_points_column(table.likely_id_column, "Exam")
    return None if column is None else table.read(table.likely_id_column, column, 40)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("id,points\n001,31.5\n002,absent\n003,0", "utf-8"),
        ("001\t31,5\r\n002\tн/я\r\n003\t0\r\n", "utf-16"),
        ("Student id,Lab,Exam\n3,9,0\n2,9,ABS\n1,9,31.50", "utf-8-sig"),
        (
            "Ведомость;;\n№;ФИО;Баллы\n1;Nguyễn Văn Mẫu;0\n2;образцова  анна;неявка\n3;Sam Sample;31,5\n",
            "utf-8",
        ),
        ("学号,成绩\n001,３１.５\n002,缺考\n003,0\n001,31.5", "gb18030"),
    ],
)
def test_however_it_is_kept_it_reads_the_same(text, encoding):
    assert read(text.encode(encoding)) == (EXPECTED, [])


def test_a_workbook_reads_like_its_text():
    rows = [[1, "Sam Sample", 31.5], [2, "Образцова Анна", "absent"], [3, "Nguyễn Văn Mẫu", 0]]
    assert read(
        as_xlsx(
            Spreadsheet("Notes", ["Room"], [["214"]]),
            Spreadsheet("Exam", ["Student id", "Name", "Mark"], rows),
        )
    ) == (EXPECTED, [])


def test_two_columns_of_numbers_get_a_question_and_blanks_and_strangers_change_nothing():
    assert read(b"id,first,second\n001,1,2\n002,3,5") is None
    points, (warning,) = read(b"id,points\n001,5\n002,-\n003,\n999,7")
    assert points == {PEOPLE[0]: 5} and "row 5" in str(warning)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,points\n001,5\n002,41", "row 3, column points: “41” is neither a number from 0 to 40"),
        ("id,points\n001,5\n002,-3", "“-3” is neither"),
        ("id,points\n001,5\n002,75%", "“75%” is neither"),
        ("id,points\n001,5\n001,6", "has other points in row 2"),
        ("id,points\n001,5\n002,31,5\n003,7", "row 3: The row has more cells than the header"),
        ("id,points\n77,5", "names none of your students"),
    ],
)
def test_what_could_give_a_wrong_mark_is_refused_by_its_place(text, cause):
    with pytest.raises(Refusal, match=re.escape(cause)):
        read_points_file(text.encode(), "exam", REGISTER)[0].read(0, 1, 40)


def test_the_rows_numbers_are_never_taken_for_ids():
    people = [("1", "Sam Sample"), ("2", "Jo Specimen"), ("3", "Alex Example")]

    def id_column(text):
        return read_points_file(text.encode(), "exam", Register(people, lambda person: person))[
            0
        ].likely_id_column

    assert id_column("No;Name;Points\n1;Alex Example;30\n2;Sam Sampel;20\n3;Jo Specimen;10") == 1
    assert id_column("No;Name;Points\n1;Example A.;30\n2;Sample S.;20\n3;Specimen J.;10") is None
    assert id_column("Student id;Name;Points\n1;Alex Example;30\n2;Jo Specimen;20") is None
    assert id_column("Student id;Points\n1;3\n2;1\n3;2") == 0


def test_a_tickets_number_is_not_taken_for_the_points():
    assert read("ФИО;Билет;Оценка\nSam Sample;14;отлично\nОбразцова Анна;3;хорошо".encode()) is None
