"""The previews, through their own forms."""

import io

from openpyxl import Workbook

from gradebook.teaching.assignments import assignments_of
from tests.support.booklets import DIGIT_TABLE, numbered_table
from tests.support.courses import TABLE


def preview(instructor, course, table, problem="shaft-design"):
    source = {"pasted": table} if isinstance(table, str) else {"table": (table, "booklet")}
    return instructor.post(
        f"/courses/{course.id}/assignments/new", {"problem": problem, "attempts": "3", **source}
    )


def send(instructor, page, changes):
    unticked = {box["name"] for box in page.html.select("[type=checkbox]:not([checked])")}
    fields = {name: value for name, value in page.fields("main form").items() if name not in unticked}
    return instructor.post(page.path, fields | changes)


def first_row(page):
    return [cell.text for cell in page.html.select_one(".values tbody tr").select("th, td")]


def test_a_preview_shows_values_warnings_and_figures_and_saves_nothing(instructor, course):
    notes = "".join(f"Note: remark number {n} of many\n" for n in range(6))
    page = preview(instructor, course, TABLE.decode() + notes)
    assert first_row(page) == ["1", "6", "1.9", "1.8", "1.7", "2.3", "1.9", "1.2", "0.5", "0.015"]
    assert all(f"remark number {n} of many" in page.text for n in range(6))
    assert [title.text for title in page.html.select(".schemes h3")] == ["Scheme 3", "Scheme 6"]
    assert len(page.html.select(".schemes svg")) == 2 and "The built-in schemes apply" in page.text
    assert len(assignments_of(*course.as_instructor, course.id)) == 1
    assert instructor.get(f"/courses/{course.id}/assignments/new").link("Open its preview") == page.path
    assert "2 variants" in send(instructor, page, {"save": ""}).text
    assert instructor.get(page.path).status == 404


def test_columns_and_units_are_corrected_and_only_what_was_seen_is_saved(instructor, course):
    page = preview(
        instructor, course, TABLE.replace(b",a,b,", b",left,middle,").replace(b"1,6,1.9", b"1,6,190")
    )
    assert "These columns are missing: a, b" in page.text
    assert "Two columns are set to hold a" in send(instructor, page, {"column-3": "a", "column-4": "a"}).text
    page = send(instructor, page, {"column-3": "a", "column-4": "b"})
    page = send(instructor, page, {"unit-3": "cm", "save": ""})
    assert "Check the preview with your corrections" in page.text
    assert first_row(page)[2:4] == ["1.9", "1.8"]
    draft = send(instructor, page, {"save": ""})
    assert "a = 1.9 m" in instructor.get(draft.link("Variants and keys")).text.replace("\xa0", " ")


def test_a_column_can_be_left_out_and_taken_again(instructor, course):
    header, row, _ = TABLE.decode().splitlines()
    page = preview(instructor, course, f"{header},G\n{row},70")
    assert first_row(page)[-1] == "70"
    page = send(instructor, send(instructor, page, {"column-11": "-G"}), {})
    assert "70" not in first_row(page)
    assert first_row(send(instructor, page, {"column-11": "="}))[-1] == "70"


def test_the_sheet_and_the_problem_are_switched_without_the_file(instructor, course):
    workbook, saved = Workbook(), io.BytesIO()
    for name, count in (("Autumn", 2), ("Spring", 3)):
        sheet = workbook.create_sheet(name)
        for line in numbered_table(count).splitlines():
            sheet.append(line.split(","))
    workbook.save(saved)
    page = send(
        instructor, preview(instructor, course, saved.getvalue(), "punching"), {"problem": "shaft-design"}
    )
    assert "Several sheets" in page.text
    assert "3 variants" in send(instructor, page, {"sheet": "Spring"}).text


def test_every_faulty_cell_is_named_at_once(instructor, course):
    page = preview(instructor, course, numbered_table(8).replace("1.8", "long"))
    assert all(f"row {row}, column b" in page.text for row in range(2, 10))
    assert not page.html.select("[name=save]")


def test_a_table_without_schemes_is_paired_with_them(instructor, course):
    page = preview(instructor, course, numbered_table(2, with_schemes=False))
    draft = send(instructor, send(instructor, page, {"schemes_apart": "on"}), {"save": ""})
    page = instructor.get(draft.link("Who gets which variant"))
    assert [label.text for label in page.html.select(".seats strong")] == ["1A", "2B", "1C"]


def test_a_digit_table_is_issued_to_those_whom_it_can_serve(instructor, course):
    course.enrol(b"id,name\nguest,Alex Example\n")
    draft = send(instructor, preview(instructor, course, DIGIT_TABLE.encode("utf-16")), {"save": ""})
    page = instructor.get(draft.link("Who gets which variant"))
    assert "Alex Example" in page.html.select_one("#unserved").text
    assert "Some students got no variant" in instructor.post(f"{draft.path}/issue").text
    pick = f"pick-{course.students[3].id}"
    refused = instructor.post(page.path, {pick: "x"})
    assert (refused.status, refused.fields("main")[pick]) == (422, "x")
    assert "The same as: Sam Sample" in instructor.post(page.path, {pick: "007"}).text
    assert "Issued to 1 student" in instructor.post(f"{draft.path}/issue").text


def test_a_roster_shows_who_is_new_changed_or_gone(instructor, course):
    page = instructor.post(
        f"/courses/{course.id}/students", {"pasted": "id\tname\n007\tSam Renamed\n010\tAlex Example\n"}
    )
    page = send(instructor, page, {"group": "A"})
    shown = {part: page.html.select_one(f"#{part}").text for part in ("new", "changed", "gone")}
    assert "Alex Example" in shown["new"] and "Sam Sample" in shown["changed"] and "Анна" in shown["gone"]
    assert "Nguyễn" not in page.text and len(course.students) == 3
    saved = send(instructor, page, {"save": "", "left": str(course.students[1].id)})
    assert "no variants yet" in saved.text
    assert [bool(each.left_at) for each in course.students] == [False, True, False, False]


def test_a_rosters_encoding_is_named_in_the_preview(instructor, course):
    content = "id,name\n1,Łukasz Żółć\n".encode("cp1250")
    page = instructor.post(f"/courses/{course.id}/students", {"roster": (content, "list.csv")})
    assert "Check that this is spelt right" in page.text
    assert "Łukasz Żółć" in send(instructor, page, {"encoding": "windows-1250"}).text


def test_one_student_is_added_corrected_and_marked_as_having_left(instructor, course):
    refused = instructor.post(f"/courses/{course.id}/students/new", {"name": "Alex Example", "code": "007"})
    assert (refused.status, refused.fields("details")["name"]) == (422, "Alex Example")
    instructor.post(f"/courses/{course.id}/students/new", {"name": "Alex Example"})
    page = instructor.get(f"/students/{course.students[3].id}")
    instructor.press(page, "Save", {"code": "010", "variant": "2"})
    assert (course.students[3].code, course.students[3].named_variant) == ("010", "2")
    instructor.post(f"{page.path}/leave")
    assert course.issue() == 0
    instructor.post(f"{page.path}/return")
    assert course.issue() == 1
