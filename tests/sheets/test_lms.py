"""An LMS's file comes back as it was, but for one column. The files are made up, after each LMS's format."""

import csv
import io
import random

import pytest

from grader.messages import Refusal
from sheets.lms.filling import likely_id_column, plan_filling
from sheets.lms.gradebook_file import read_gradebook
from sheets.reports import StudentResult
from sheets.safe_names import Names


def student(code, points, email="", is_settled=True):
    return StudentResult(code, f"Student {code}", email, "", "", is_settled, points, 20, [], [])


CLASS = [
    student("007123", 19, "pat@example.edu"),
    student("007124", 0, "zhe@example.edu"),
    student("007125", None, "anh@example.edu"),
    student("42", 20),
]
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Torsion (4812),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,10.00,(read only)
"O'Neil, Pat",42,007123,poneil,ME-2,{},
"Wang, Zhe",43,007124,zwang,ME-2,EX,
"Nguyễn, Ánh",44,007125,anguyen,ME-3,,
"Student, Test",99,,3f1c9a0be2,ME-2,,
"""
CANVAS_SEMICOLONS = CANVAS.replace(", ", " ").replace(",", ";").replace("10.00", "10,00")
BLACKBOARD = (
    "\ufeffLast Name\tFirst Name\tUsername\tStudent ID\tAvailability\tTorsion [Total Pts: 10 Score] |664617\r\n"
    "O'Neil\tPat\tponeil\t007123\tYes\t{}\r\n"
    '"Wang"\t"Zhe"\t"zwang"\t"007124"\t"Yes"\t"{}"\r\n'
    "Nguyễn\tÁnh\tanguyen\t007125\tYes\t\r\n"
)
MOODLE = """Имя,Фамилия,"Адрес электронной почты","Задание: Кручение (Значение)","Последние загрузки"
Пётр,Образцов,PAT@example.edu,{},1790000000
Мария,"Примерова ""М.""\nвторая строка",zhe@example.edu,{},1790000000
Анна,Пробная,anh@example.edu,-,1790000000
Илья,Чужой,other@example.edu,7.50,1790000000"""


def fill(content, students=CLASS, column=None, **options):
    file = read_gradebook(content, "grades.csv")
    column = file.grade_columns[0] if column is None else column
    scale = file.most_points(column) or 10
    filling = plan_filling(file, students, likely_id_column(file, students), column, scale, **options)
    return file.filled({column: filling.values}), filling


@pytest.mark.parametrize(
    ("text", "encoding", "column", "before", "after"),
    [
        (CANVAS, "utf-8", None, [""], ["9.5"]),
        (CANVAS, "utf-8-sig", None, ["3.00"], ["9.5"]),
        (CANVAS_SEMICOLONS, "utf-8", None, [""], ["9,5"]),
        ("sep=;\r\n" + CANVAS_SEMICOLONS, "utf-8", None, [""], ["9,5"]),
        (CANVAS.replace("10.00", '"10,00"'), "utf-8", None, [""], ['"9,5"']),
        (BLACKBOARD, "utf-16-le", None, ["", "Needs Grading"], ["9.5", "0"]),
        (BLACKBOARD, "utf-16-be", None, ["", ""], ["9.5", "0"]),
        (MOODLE, "utf-8", 3, ["-", "-"], ["9.5", "0"]),
        (MOODLE, "windows-1251", 3, ["-", ""], ["9.5", "0"]),
    ],
)
def test_only_the_chosen_cells_change(text, encoding, column, before, after):
    assert fill(text.format(*before).encode(encoding), column=column)[0] == text.format(*after).encode(
        encoding
    )


def test_everyone_is_accounted_for():
    _, filling = fill(CANVAS.format("").encode())
    assert [line.fate for line in filling.lines] == ["filled", "excused", "no_score", "unknown"]
    assert [each.code for each in filling.absent] == ["42"]


def test_canvas_own_number_is_never_taken_for_an_id():
    assert likely_id_column(read_gradebook(CANVAS.encode(), ""), [student("42", 20)]) is None


def test_doubtful_rows_are_left_and_a_zero_is_written_only_on_request():
    students = [student("01", 20), student("02", None), student("03", 4, is_settled=False), student("04", 10)]
    students += [student("05", 8, "same@example.edu"), student("005", 6, "same@example.edu")]
    content = b"id,grade\n01,\n01,\n02\n03,\n4,\n5,\nsame@example.edu,\n"
    assert fill(content, students, 1)[0] == content.replace(b"4,", b"4,5")
    assert fill(content, students, 1, zero_for_nothing=True)[0] == content.replace(b"4,", b"4,5").replace(
        b"02", b"02,0"
    )


@pytest.mark.parametrize("seed", range(30))
def test_any_csv_reads_back_the_same_but_for_the_column(seed):
    chance = random.Random(seed)
    delimiter, ending = chance.choice(",;\t"), chance.choice(["\n", "\r\n"])

    def noise():
        return "".join(chance.choices('aЯ王 ,;\t"\n=', k=chance.randrange(6)))

    rows = [["name", "id", "grade", "note"], *([noise(), f"s{each}", noise(), noise()] for each in range(8))]

    def saved(quoting):
        output = io.StringIO()
        csv.writer(output, delimiter=delimiter, lineterminator=ending, quoting=quoting).writerows(rows)
        return output.getvalue().encode("utf-8-sig")

    content = saved(chance.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]))
    filled, _ = fill(content, [student(f"s{each}", 2 * each) for each in range(8)], 2)
    for each in range(8):
        rows[each + 1][2] = str(each)
    assert list(csv.reader(io.StringIO(filled.decode("utf-8-sig"), newline=""), delimiter=delimiter)) == rows


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a gradebook"),
        (b"id,grade\n", "not a gradebook"),
        (b"PK\x03\x04", "workbook"),
        (b'id,grade\n"1,\n', "row 2: A quotation mark"),
        (b"id,grade\n" + b"," * 600, "limit"),
    ],
)
def test_other_files_are_refused(content, cause):
    with pytest.raises(Refusal, match=cause):
        read_gradebook(content, "grades.csv")


def test_names_are_safe_and_distinct():
    sheets, files = Names(), Names()
    assert [
        sheets.sheet(each) for each in ("A/1", "a:1", "''", "History", "x" * 40, "x" * 41, "😀" * 20)
    ] == [
        *("A-1", "a-1 (2)", "_", "History_"),
        *("x" * 31, "x" * 27 + " (2)", "😀" * 15),
    ]
    assert [files.file(each) for each in ("../up", "..", "NUL", "a\\b.", "A\u202e-B")] == [
        *("-up", "_", "_NUL", "a-b", "A-B (2)")
    ]
