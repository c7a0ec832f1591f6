"""Rosters whose rows are not all students, or whose columns are not what they seem."""

import pytest

from grader.messages import Refusal
from variants.importing.corrections import Corrections, TableRefusal
from variants.importing.rosters.reading import list_numbers, read_roster

BOTH = [("0071", "Ann Sample"), ("0072", "Ben Example")]
NAMES = [("", "Ann Sample"), ("", "Ben Example")]


def read(content, **corrections):
    return read_roster(
        content.encode() if isinstance(content, str) else content, "list", Corrections(**corrections)
    )


def people(content, **corrections):
    return [(entry.code, entry.name) for entry in read(content, **corrections).entries]


def asked(content):
    with pytest.raises(TableRefusal) as refusal:
        read(content)
    return [(each.kind, each.name) for each in refusal.value.understood.questions if each.is_open]


@pytest.mark.parametrize(
    "content",
    [
        'Student,ID,SIS Login ID,Section\nAnn Sample,0071,a,A\nBen Example,0072,b,A\n"Student, Test",9,ab12,A\n',
        "LastName,FirstName,ID,SIS User ID,Section,Q (1)\n Points Possible,,,,,5\n"
        "Sample,Ann,1,0071,A,\nExample,Ben,2,0072,A,\nStudent,Test,3,,A,\n",
        "Student,ID,SIS User ID,SIS Login ID,Section,Total\nPuntos posibles,,,,,(solo lectura)\n"
        f"Ann Sample,1,0071,a,A,\nBen Example,2,0072,b,A,\nEstudiante de prueba,3,,{'0f' * 20},A,\n",
        "Name\tUsername\tStudent ID\nAnn Sample\ta\t0071\nBen Example\tb\t0072\nPat\tpat_previewuser\t\n",
        "OrgDefinedId,Username,Name,End-of-Line Indicator\n#0071,#a,Ann Sample,#\n#0072,#b,Ben Example,#\n",
    ],
)
def test_an_lms_own_rows_and_marks_are_left_out(content):
    assert people(content) == BOTH


def test_a_row_of_totals_is_no_student():
    assert people("name,id\nAnn Sample,0071\nBen Example,0072\nTotal,143\n") == BOTH


def test_an_exponent_that_keeps_every_digit_is_read():
    assert people("name,id\nAnn,2.0310013E+07\n") == [("20310013", "Ann")]


def test_one_id_in_a_numbered_list_loses_no_student():
    assert people("1. Ann Sample 00071\n2. Ben Example\n3. Pat") == [
        ("00071", "Ann Sample"),
        NAMES[1],
        ("", "Pat"),
    ]


def test_a_student_may_be_called_test():
    assert people("id,name\n5,Test Student\n") == [("5", "Test Student")]


@pytest.mark.parametrize(
    ("title", "stays", "goes"),
    [
        ("Role", "Student", "Staff"),
        ("Roles", "", "Non-editing teacher"),
        ("Role", "StudentEnrollment", "TaEnrollment"),
        ("Enrollment", "invited", "removed"),
        ("Status", "C", "D"),
        ("Status", "Audit", "Withdrawn (12 March)"),
        ("Availability", "Yes", "No"),
        ("Статус", "обучается", "Отчислена 01.02.2026"),
        ("Примечание", "тьютор 2", "академ. отпуск"),
        ("Trạng thái", "Đang học", "Thôi học"),
        ("角色", "学生", "助教"),
        ("Kind of user", "Student", "Instructor"),
    ],
)
def test_staff_and_those_who_dropped_are_left_out_and_named(title, stays, goes):
    content = f"id;name;{title}\n;Pat Other;{goes}\n0071;Ann Sample;{stays}\n0072;Ben Example;{stays}\n"
    assert people(content) == BOTH
    assert any("row 2: Pat Other is left out" in str(warning) for warning in read(content).warnings)
    assert len(people(content.replace(";Pat", "9;Pat"), ignored=[3])) == 3


def test_printed_numbers_stay_when_the_first_student_is_left_out():
    content = "No.,name,status\n1,Pat,dropped\n2,Ann,\n3,Sam,dropped\n4,Ben,\n"
    assert list_numbers(read(content).entries) == [2, 4]


def test_an_unknown_status_is_asked_about():
    content = "id,name,status\n0071,Ann Sample,Active\n0072,Ben Example,On hold\n"
    assert asked(content) == [("cell", "C3")]
    assert people(content, cells={"C3": "student"}) == BOTH
    assert people(content, cells={"C3": "dropped"}) == BOTH[:1]
    many = content + "".join(f"{number},Sam,On hold\n" for number in range(20)) + "99,Pat,Dropped\n"
    assert asked(many) == [("column", "3")]
    assert len(people(many, columns={"status": 3})) == 22


def test_a_list_of_staff_alone_is_refused():
    with pytest.raises(Refusal, match="Pat is left out"):
        read("name,role\nPat,Teacher\n")


def test_a_class_list_of_webwork():
    content = (
        "# Field order: student_id,last_name,first_name,status,comment,section,recitation,email_address\n"
        "0071 ,Sample ,Ann ,C ,,1,,,ann,,0\n0073,Other,Sam,drop,,1,,,sam,,0\n"
        "0072,Example,Ben,A,late,1,,b@example.org,ben,,0\n9,Other,Pat,C,,,,,pat,,10\n"
    )
    assert people(content) == BOTH


@pytest.mark.parametrize(
    "content",
    [
        "0071,Ann,Sample,C\n0072,Ben,Example,D\n",
        "0071,Ann,Sample,Enrolled\n0073,Pat,Other,Dropped\n0072,Ben,Example,Enrolled\n",
        "id,name,\n0071,Ann Sample,C\n0072,Ben Example,C\n",
    ],
)
def test_a_status_or_a_grade_is_no_part_of_a_name(content):
    assert people(content) == BOTH


@pytest.mark.parametrize(
    "content", ["Ann,Sample,Physics\nBen,Example,Maths\n", "Ann Jo,Sample Tal\nBen Al,Ex Ample\n"]
)
def test_doubtful_columns_of_a_name_are_asked_about(content):
    assert asked(content) == [("column", "")]
    first, second = people(content, columns={"family_name": 1, "given_name": 2})
    assert first[1] == " ".join(content.splitlines()[0].split(",")[:2]) and second[1].startswith("Ben")


@pytest.mark.parametrize(
    "title", ["Tên sinh viên", "Student List", "Teilnehmer", "Nom", "学生名字", "Студенты"]
)
@pytest.mark.parametrize("kind", ["text", "xlsx"])
def test_a_header_is_no_student(files, title, kind):
    rows = [[title], ["Ann Sample"], ["Ben Example"]]
    assert people(files.xlsx(rows) if kind == "xlsx" else "\n".join(row[0] for row in rows)) == NAMES


@pytest.mark.parametrize("first", ["Osallistujat", "Strength of materials", "SOLID MECHANICS", "Franz List"])
def test_a_first_row_unlike_the_others_is_asked_about(first):
    content = f"{first}\nAnn Sample\nBen Example\n"
    assert asked(content) == [("cell", "A1")]
    assert people(content, cells={"A1": "-"}) == NAMES
    assert people(content, cells={"A1": first}) == [("", first), *NAMES]


def test_a_workbook_without_a_header_keeps_its_first_student(files):
    content = files.xlsx([["0071", "Ann Sample"], ["0072", "Ben Example"]])
    assert people(content) == people(content, columns={"name": 2}) == BOTH


@pytest.mark.parametrize(
    "lines",
    [
        "1. Ann Sample 0071\n2. Ben Example 0072",
        "Class list\nNo. Name ID\n1 Ann Sample 0071\n2 Ben Example 0072",
        "0071 Ann Sample\n0072 Ben Example",
        "1) Ann Sample – 0071 – ann@example.org\n2) Ben Example – 0072",
        "Ann Sample (0071) ME-2 01.02.2005\nBen Example (0072) ME-2 03.04.2005",
        "Name\nAnn Sample 0071\nPat Other 0073 (withdrawn)\nBen Example 0072",
    ],
)
def test_lines_with_only_spaces(lines):
    assert people(lines) == BOTH


def test_pasted_lines_keep_their_numbers_and_names_of_any_length():
    entries = read(
        "2. Пробная Ольга Львовна 00412\n1. Образцов Я. 00413\n3. 张三00414000\n4. Võ Thị Mẫu"
    ).entries
    assert [(each.number, each.name, each.code) for each in entries] == [
        (2, "Пробная Ольга Львовна", "00412"),
        (1, "Образцов Я.", "00413"),
        (3, "张三", "00414000"),
        (4, "Võ Thị Mẫu", ""),
    ]


def test_an_id_under_a_universitys_own_title():
    (entry,) = read("UID,Name,UIN\nann@example.org,Ann Sample,0071\n").entries
    assert (entry.code, entry.email) == ("0071", "ann@example.org")


@pytest.mark.parametrize("other", ["Email", "Username", "Tutor"])
def test_a_column_that_looks_like_ids_is_asked_about(other):
    content = f"{other},Name,Card\na1@example.org,Ann Sample,0071\nb2@example.org,Ben Example,0072\n"
    assert asked(content) == [("column", "3")]
    assert people(content, columns={"id": 3}) == BOTH
    assert people(content, ignored=[3])[0][0] == ("" if other == "Tutor" else "a1@example.org")


def test_phones_and_birthdays_are_not_asked_about():
    assert people("Name,Phone,Born\nAnn Sample,5550001,2005-01-02\nBen Example,5550002,2005-03-04\n") == NAMES


def test_a_student_without_an_id_is_kept():
    content = "No.,id,name,email\n1,0071,Ann,\n2,,Ben,Ben@example.org\n3,-,Sam,sam@example.org\n4,,Pat,\n"
    assert people(content) == [
        ("0071", "Ann"),
        ("ben@example.org", "Ben"),
        ("sam@example.org", "Sam"),
        ("", "Pat"),
    ]
    assert sum("There is no student id" in str(warning) for warning in read(content).warnings) == 3
