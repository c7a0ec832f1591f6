"""Every page and report shows the same score."""

import io
import random
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from gradebook.teaching.parts import add_part
from tests.support.courses import ONE_SLIP, RIGHT, TABLE, SampleCourse
from tests.support.grading import csv_rows
from tests.support.histories import History
from tests.support.visitors import pdf_text
from variants.catalogue import built_in_problem
from variants.importing.variant_table import read_variant_table

MULTIPART = {"content_type": "multipart/form-data"}


def filled_gradebook(visitor, assignment, content, **choices):
    page = visitor.post(f"{assignment}/lms", {"file": (content, "Grades.xls"), "column": "1", **choices})
    fields = page.fields("#lms") | {"zeros": choices.get("zeros")}
    fields["file-piece"] = [each["value"] for each in page.html.select("[name=file-piece]")]
    return visitor.post(
        page.path, fields | {"download": page.html.select_one("[name=download]")["value"]}, **MULTIPART
    )


@pytest.mark.parametrize("seed", range(3))
def test_every_kind_of_report_agrees_after_a_random_history(ta, student, course, seed):
    history = History(course, random.Random(seed), players=1)
    list(history.play(20))
    (player,) = history.players
    work_id, expected = player.counted.id, player.counted.points
    points, percent = f"{round(expected, 2):g}", f"{round(expected / 23 * 100, 1):g}"

    assignment = f"/assignments/{course.assignment.id}"
    rows = csv_rows(ta.get(f"{assignment}/report.csv"))
    assert [(row["Student id"], row["Points"], row["Score, %"]) for row in rows[:2]] == [
        ("007", points, percent),
        ("008", "", ""),
    ]
    book = load_workbook(io.BytesIO(ta.get(f"{assignment}/report.xlsx").content))
    for sheet in ("Grades", "A"):
        assert [book[sheet][cell].value for cell in ("A2", "E2", "F2", "F3")] == [
            "007",
            float(percent),
            float(points),
            None,
        ]
    printed = ta.get(f"{assignment}/report.pdf").text
    assert f"007 Sam Sample {points} 23 {percent}%" in printed
    assert "008 Образцова Анна – 23 – Not submitted" in printed
    assert (
        filled_gradebook(ta, assignment, b"id,x\n007,\n008,\n").content
        == f"id,x\n007,{points}\n008,\n".encode()
    )
    assert ta.get(assignment).html.select_one("[data-student='007'] .score").text.strip() == f"{percent}%"
    archive = ZipFile(io.BytesIO(ta.get(ta.post(f"{assignment}/feedback-sheets").path + "/file").content))
    sheet = " ".join(pdf_text(archive.read("A/007 Sam Sample.pdf")).split())
    for text in (sheet, ta.get(f"/review/{work_id}").text, student.get(f"/work/{work_id}").text):
        assert f"{points} of 23 points ({percent}%)" in text


def test_awkward_groups_and_names_stay_text_and_inside_their_files(database, visit):
    roster = 'id,name,group\n001,=1+1,../A\n002,<b>Tag,Steps\n003,"=HYPERLINK(""x"")",..:a\n004,No Group,\n'
    course = SampleCourse(database, roster=roster.encode())
    for each in range(4):
        course.submit(ONE_SLIP, each)
    ta, assignment = visit().sign_in(course.ta), f"/assignments/{course.assignment.id}"
    book = load_workbook(io.BytesIO(ta.get(f"{assignment}/report.xlsx").content))
    assert book.sheetnames == ["Grades", "Steps", "..-A", "..-a (2)", "Steps (2)", "No group"]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n", "d"}
    assert [cell.value for cell in book["Steps"][21]][4:9] == ["phi4", "0.777", "✗\u00a0Wrong", 0, 1]
    assert "<b>Tag" in ta.get(f"{assignment}/report.pdf").text

    def zipped(group):
        job = ta.post(f"{assignment}/feedback-sheets", {"group": group})
        return ZipFile(io.BytesIO(ta.get(f"{job.path}/file").content)).namelist()

    assert zipped("") == [
        "-A/001 =1+1.pdf",
        "Steps/002 -b-Tag.pdf",
        "-a (2)/003 =HYPERLINK(-x-).pdf",
        "004 No Group.pdf",
    ]
    assert zipped(" ") == ["004 No Group.pdf"]


def test_a_large_gradebook_survives_its_preview_and_a_changed_choice_is_shown_first(ta, course):
    course.submit(ONE_SLIP)
    assignment = f"/assignments/{course.assignment.id}"
    others = "".join(f"x{n}\t\t{'Ж' * 400}\r\n" for n in range(700))
    text = "id\tgrade\tnote\r\n007\t{}\t\r\n009\t{}\t\r\n" + others
    made = filled_gradebook(ta, assignment, text.format("", "").encode("utf-16"), scale="100", zeros="on")
    assert made.content == text.format("95", "0").encode("utf-16")
    assert "Grades.xls" in made.headers["Content-Disposition"]

    page = ta.post(f"{assignment}/lms", {"file": (b"id,grade\n007,\nx1,\n", "g.csv"), "column": "1"})
    assert "x1" in page.html.select_one("#unknown").text
    assert "Образцова Анна" in page.html.select_one("#absent").text
    seen = page.html.select_one("[name=download]")["value"]
    assert "out of 5" in ta.post(page.path, page.fields("#lms") | {"scale": "5", "download": seen}).text


def test_problems_add_up_and_an_unmarked_sheet_is_kept_out_of_the_lms(database, visit):
    course = SampleCourse(database, issued=False)
    table = read_variant_table(TABLE, "table.csv", built_in_problem("shaft-design"), course.assignment.signs)
    add_part(*course.as_instructor, course.assignment.id, table.variants)
    course.issue()
    course.submit(ONE_SLIP)
    course.submit(ONE_SLIP, 2)
    course.submit(RIGHT, 2, marked=False)
    ta, assignment = visit().sign_in(course.ta), f"/assignments/{course.assignment.id}"
    row = csv_rows(ta.get(f"{assignment}/report.csv"))[0]
    titles = ("Points", "Out of", "1: Points", "2: Points", "Notes")
    assert [row[title] for title in titles] == ["19", "40", "19", "", "Some problems not submitted"]
    made = filled_gradebook(ta, assignment, b"id,x\n007,\n008,\n009,\n", scale="100", zeros="on")
    assert made.content == b"id,x\n007,47.5\n008,0\n009,\n"
    second = ta.get(ta.get(ta.get(assignment).link("Problem 1, variant 1")).link("Problem 2"))
    assert "Not submitted" in second.text
    assert "Missed by 2 of 2" in ta.get(f"{assignment}/insights").text
    job = ta.post(f"{assignment}/feedback-sheets", {"group": "A"})
    assert ZipFile(io.BytesIO(ta.get(f"{job.path}/file").content)).namelist() == ["A/007 (1) Sam Sample.pdf"]
