"""Delimiters, decimal marks and ids as each LMS writes them. The files are made up."""

import pytest

from sheets.lms.filling import likely_id_column, plan_filling
from sheets.lms.gradebook_file import read_gradebook
from sheets.reports import StudentResult

CLASS = [
    StudentResult(code, "", email, "", "", True, points, 20, [], [])
    for code, email, points in [("0071", "ann@example.org", 15), ("ben@example.org", "ben@example.org", 5)]
]


@pytest.mark.parametrize(
    ("text", "column", "written"),
    [
        ('"ID number";"Quiz: One (Real)"\n0071;{}\n', 1, ["7.5"]),
        ("ID number;Groups;Quiz\n0071;1,2;{}\n", 2, ["7.5"]),
        ("ID number;Count;Quiz\n0071;1,001;{}\n", 2, ["7.5"]),
        ("ID number;Earlier;Quiz\n0071;8,00;{}\n", 2, ["7,5"]),
        ("ID number;Earlier;Quiz\n0071;80,00 %;{}\n", 2, ["7,5"]),
        ('"ID number":"Quiz: One, two (Real)":Total\n0071:{}:-\n', 1, ["7.5"]),
        ("ID number,Quiz: part: one\n0071,{}\n", 1, ["7.5"]),
        (
            "OrgDefinedId,Q Points Grade <Numeric MaxPoints:6 Weight:10>,End-of-Line Indicator\n#0071,{},#\n",
            None,
            ["4.5"],
        ),
        ("OrgDefinedId,Q Points Grade,End-of-Line Indicator\n#0071,{},#\n", None, ["7.5"]),
        ('Student ID,Quiz\n="0071",{}\n', 1, ["7.5"]),
        ("Row,Student ID,Quiz\n1,71,{}\n", 2, ["7.5"]),
        ("ID number,Email,Quiz\n0071,,{}\n,ben@example.org,{}\n", 2, ["7.5", "2.5"]),
        ("ID number,Email,Quiz\n0071,,{}\n0099,ben@example.org,{}\n", 2, ["7.5", "2.5"]),
    ],
)
def test_the_grade_is_written_as_the_lms_reads_it(text, column, written):
    file = read_gradebook(text.format("", "").encode(), "grades.csv")
    if column is None:
        (column,) = file.grade_columns
    filling = plan_filling(file, CLASS, likely_id_column(file, CLASS), column, file.most_points(column) or 10)
    assert file.filled({column: filling.values}).decode() == text.format(*written)


def test_an_address_does_not_outweigh_another_id():
    file = read_gradebook(b"ID number,Email,Quiz\n0099,ann@example.org,\n", "grades.csv")
    assert plan_filling(file, CLASS, 0, 2, 10).values == {}
