"""Questions about rosters and answer files are answered in the preview, and PDFs never spoil a name."""

import io
from zipfile import ZipFile

import pytest

from tests.support.courses import RIGHT, SampleCourse
from tests.support.grading import answers_file
from tests.support.visitors import pdf_text


def send(visitor, page, form, fields):
    address = page.html.select_one(form).get("action", page.path)
    return visitor.post(address, page.fields(form) | fields, content_type="multipart/form-data")


def offered(page, name):
    return [option["value"] for option in page.html.find("select", {"name": name}).select("option")]


@pytest.mark.parametrize(
    ("pasted", "field", "answer", "added"),
    [
        ("Name,Card\nAnn Example,0071\n", "column-2", "id", [("0071", "Ann Example")]),
        ("Name,Card\nAnn Example,0071\n", "column-2", "-", [("S004", "Ann Example")]),
        ("id,name,status\n71,Ann,Active\n72,Ben,On hold\n", "cell:C3", "dropped", [("71", "Ann")]),
        ("Osallistujat\nAnn Example\n", "cell:A1", "-", [("S004", "Ann Example")]),
        ("Mononym\nAnn Example\n", "cell:A1", "Mononym", [("S004", "Mononym"), ("S005", "Ann Example")]),
    ],
)
def test_a_rosters_question_is_answered(instructor, course, pasted, field, answer, added):
    page = instructor.post(f"/courses/{course.id}/students", {"pasted": pasted})
    assert not page.html.select("[name=save]") and answer in offered(page, field)
    page = send(instructor, page, "main form", {field: answer})
    send(instructor, page, "main form", {"save": ""})
    assert [(each.code, each.name) for each in course.students[3:]] == added


def test_a_roster_that_lost_its_zeros_adds_nobody_twice(course):
    done = course.enrol(b"id,name,group\n7,Sam Sample,A\n8,Another Person,A\n")
    assert (done.added, [each.code for each in course.students]) == (1, ["007", "008", "009", "8"])


def upload(ta, course, content):
    page = ta.get(f"/parts/{course.work().part_id}/paper")
    return send(ta, page, "#upload", {"file": (content, "a.csv"), "handed-in": "2020-03-02T10:15"})


def test_an_unknown_column_of_answers_is_named_in_the_preview(ta, course):
    renamed = {"Mk1" if step == "T1" else step: text for step, text in RIGHT.items()}
    page = upload(ta, course, answers_file({"student": "007", **renamed}))
    assert page.status == 422 and "Mk1" in page.html.select_one(".fault").text
    assert {"T1", "-"} <= set(offered(page, "column-3"))
    assert "count as blank: T1" in send(ta, page, "#upload", {"column-3": "-"}).text
    send(ta, send(ta, page, "#upload", {"column-3": "T1"}), "#confirm", {})
    assert course.work().points == 20


def test_another_file_is_read_afresh(ta, course):
    page = upload(ta, course, b"student,Mk1,M_R\n007,1.1,-1.1\n")
    other = (b"student,T2,M_R\n007,-1.2,-1.1\n", "b.csv")
    assert "T1 = –; T2 = -1.2" in send(ta, page, "#upload", {"column-2": "T1", "file": other}).text


def test_lost_zeros_and_decimal_commas(ta, course):
    typed = {step: text.replace(".", ",") for step, text in RIGHT.items()} | {"d_min": "42,431"}
    send(ta, upload(ta, course, answers_file({"student": "7", **typed})), "#confirm", {})
    assert course.work().points == 20


def test_an_id_that_fits_two_students_or_comes_twice_is_left_out(ta, course):
    course.enrol(b"id,name\n07,Not Yet Issued\n")
    page = upload(ta, course, b"student,T1\n7,1\n8,1\n008,2\n")
    assert "3 rows will be left out" in page.text and "may be any of 007, 07" in page.text


@pytest.mark.parametrize("name", ["مثال تجريبي", "ตัวอย่าง"])
def test_the_id_stands_in_for_a_name_that_cannot_be_printed(database, visit, name):
    roster = f"id,name,group\n0071,{name},{name}\n0072,Пробная Ольга,A\n"
    course = SampleCourse(database, roster=roster.encode(), course_title=name)
    course.submit(RIGHT)
    staff, assignment = visit().sign_in(course.instructor), f"/assignments/{course.assignment.id}"
    job = staff.post(f"{assignment}/feedback-sheets")
    archive = ZipFile(io.BytesIO(staff.get(f"{job.path}/file").content))
    addresses = (
        f"{assignment}/handouts.pdf",
        f"{assignment}/report.pdf",
        f"/students/{course.students[0].id}/handouts.pdf",
    )
    texts = [*(staff.get(each).text for each in addresses), pdf_text(archive.read(archive.namelist()[0]))]
    for text in texts:
        assert "0071" in text and "U+" not in text and not set(name.replace(" ", "")) & set(text)
    assert "Пробная Ольга" in texts[0] and "the student id stands in" in texts[1]
    preview = staff.post(f"/courses/{course.id}/students", {"pasted": roster})
    for page in (staff.get(assignment), staff.get(f"{assignment}/reports"), preview):
        assert f"show the student id instead: 0071 {name}" in page.text
