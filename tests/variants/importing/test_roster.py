import unicodedata

import pytest

from grader.messages import Refusal
from variants.importing.corrections import Corrections
from variants.importing.rosters.reading import list_numbers, read_roster


def people(content, **corrections):
    content = content.encode() if isinstance(content, str) else content
    entries = read_roster(content, "list", Corrections(**corrections)).entries
    return [(entry.code, entry.name, entry.group) for entry in entries]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("id,name\n007,Ada Sample\n", ("007", "Ada Sample", None)),
        ('Name;Student ID;Group\nAda Sample;="007";A1\n', ("007", "Ada Sample", "A1")),
        ('"First name":"Last name":"ID number"\nAda:Sample:007\n', ("007", "Ada Sample", None)),
        ("Surname,Name,ID\nSample,Ada,7.0\n", ("7", "Ada Sample", None)),
        ("Last Name\tFirst Name\tUsername\tStudent ID\nSample\tAda\tada\t007\n", ("007", "Ada Sample", None)),
        ("ID number,First name,Last name,Username\n,Ada,Sample,ada\n", ("ada", "Ada Sample", None)),
        (
            "Имя,Фамилия,Эл. почта\nОльга,Пробная,Olga@example.org\n",
            ("olga@example.org", "Пробная Ольга", None),
        ),
        ("Фамилия;Имя;Отчество;Шифр\nПробная;Ольга;Львовна;01\n", ("01", "Пробная Ольга Львовна", None)),
        ("Группа:;К-7\n№;Ф.И.О.;Шифр\n1;Пробная О.;01\nВсего: 1\n", ("01", "Пробная О.", "К-7")),
        (unicodedata.normalize("NFD", "MSSV,Họ lót,Tên\n21,Võ Thị,Mẫu\n"), ("21", "Võ Thị Mẫu", None)),
        ("STT,MSSV,Họ và tên,,Lớp\n1,21,Võ Thị,Mẫu,C1\n", ("21", "Võ Thị Mẫu", "C1")),
        ("MSSV,Họ và tên,\n,Họ,Tên\n21,Võ Thị,Mẫu\n", ("21", "Võ Thị Mẫu", None)),
        ("学号,姓名\n2025,张\u3000三\n", ("2025", "张三", None)),
        ("id,surname,first name\ns1,Ho,Ten\n", ("s1", "Ten Ho", None)),
        ("id;name\n21 110 345;Ada\n", ("21110345", "Ada", None)),
        ("学号,姓名\n００７,张三\n", ("007", "张三", None)),
        ("name,id\nTotal Sample,12\n", ("12", "Total Sample", None)),
        (
            "Student,ID,SIS User ID,Section,Quiz (1)\n,,,,Manual Posting\n    Points Possible,,,,5\n"
            '"Sample, Ada",5,007,A1,EX\n"Student, Test",6,,A1,\n',
            ("007", "Sample, Ada", "A1"),
        ),
    ],
)
def test_a_list_as_it_arrives(content, expected):
    assert people(content) == [expected]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1251", "Пробная Ольга"),
        ("cp1251", "ЁЛКИН ЯН"),
        ("cp866", "Пробная Ольга"),
        ("mac-cyrillic", "Пробная Ольга"),
        ("gbk", "张三"),
        ("gbk", "欧阳示例"),
        ("cp1252", "José Müller"),
        ("cp1252", "João Peña"),
        ("cp1258", "Vo\u0303 Thi\u0323 Phương"),
        ("utf-16-be", "Ada Sample"),
        ("utf-32", "张三"),
    ],
)
def test_an_encoding_is_told_from_one_name(encoding, name):
    assert people(f"id,name\r\n1,{name}\r\n".encode(encoding)) == [
        ("1", unicodedata.normalize("NFC", name), None)
    ]


@pytest.mark.parametrize(("encoding", "name"), [("cp1250", "Łukasz Żółć"), ("koi8-r", "Пробная Ольга")])
def test_a_guessed_encoding_is_warned_of_and_another_can_be_named(encoding, name):
    content = f"id,name\n1,{name}\n".encode(encoding)
    assert "Check that this is spelt right" in str(read_roster(content, "list").warnings[0])
    assert people(content, encoding=encoding) == [("1", name, None)]


def test_a_header_that_a_guessed_encoding_garbles_is_refused_with_the_guess():
    with pytest.raises(Refusal, match="The file is not in Unicode"):
        people("Шифр;Фамилия;Имя;Группа\n0100;Пробная;Ольга;К-7\n0200;Иванов;Иван;К-7\n".encode("koi8-r"))


def test_a_row_in_another_encoding_is_named():
    content = "id,name\n1,Пробная Ольга\n".encode() + "2,José\n".encode("cp1252")
    with pytest.raises(Refusal, match="row 3: This text is not in utf-8"):
        people(content, encoding="utf-8")


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_zeros_kept_only_by_the_format(files, kind):
    rows = [["id", "name", "group"], [(42, "000000"), "Ada", "A1"], [202500000123, "Bo", ""]]
    content = getattr(files, kind)(rows, [(1, 2, 2, 2)])
    assert people(content) == [("000042", "Ada", "A1"), ("202500000123", "Bo", "A1")]


def test_lost_zeros_and_hidden_rows_are_warned_of(files):
    rows = [["id", "name"], [4125, "Ada"], [104125, "Bo"]]
    content = files.xlsx(rows, edit=lambda book: book.worksheets()[0].set_row(2, options={"hidden": True}))
    hidden, zeros = map(str, read_roster(content, "list").warnings)
    assert "row 3: Hidden rows were read" in hidden
    assert "(A2): 4125 is stored as a number" in zeros


def test_groups_under_their_own_headings():
    content = "Group A1\nid,name\n1,Ada\nGroup B2\n2,Bo\n\nGroup C3\nid,name\n3,Cy\n"
    assert people(content) == [("1", "Ada", "A1"), ("2", "Bo", "B2"), ("3", "Cy", "C3")]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (",Bo Van Der Sample,", "row 3, column id: The cell is empty"),
        ("2,,", "row 3, column name: The cell is empty"),
        ("Bo Sample,A1", "row 3: The row has 2 cells"),
        ("2,Sample, Bo,A1", "row 3: The row has more cells"),
        ("S1,Bo,A1", "“S1” is already in row 2"),
        ("2.02301E+11,Bo,A1", "has shortened this id"),
    ],
)
def test_a_faulty_student_is_never_dropped(row, cause):
    with pytest.raises(Refusal, match=cause):
        people(f"id,name,group\ns1,Ada,A1\n{row}\n")


@pytest.mark.parametrize(
    "content",
    [
        "Список группы К-7;\n№ п/п;Ф.И.О.\n1;Пробная Ольга\n2;Образцов Ян\n3;\nВсего: 2;\n",
        "Список группы К-7\nФИО\nПробная Ольга\nОбразцов Ян\n",
        "Группа К-7\n1. Пробная Ольга\n2. Образцов Ян\n",
        "Группа К-7\n1.\tПробная Ольга\n2.\tОбразцов Ян\n",
        "Группа К-7\r\nПробная Ольга\r\nОбразцов Ян",
        "Группа К-7\nПробная\tОльга\nОбразцов\tЯн\n",
    ],
)
def test_names_are_enough(content):
    assert people(content) == [("", "Пробная Ольга", "К-7"), ("", "Образцов Ян", "К-7")]


def test_a_list_without_a_header_loses_no_row_and_takes_no_title_for_a_student():
    assert people("1\t004125\tAda Sample\n2\t004130\tBo Sample\n") == [
        ("004125", "Ada Sample", None),
        ("004130", "Bo Sample", None),
    ]
    with pytest.raises(Refusal, match="missing: name"):
        people("Matricule;Nom\n004125;Ada Sample\n004130;Bo Sample\n")


def test_positions_are_as_printed_unless_they_run_on_across_groups():
    content = b"No.,name,group,variant\n2,Ada,A,3B\n1,Bo,A,7.0\n3,Cy,B,\n"
    entries = read_roster(content, "list").entries
    assert list_numbers(entries) == [2, 1, 1]
    assert [entry.variant for entry in entries] == ["3B", "7", ""]
