"""The course's gradebook: its page, its files, typed columns, and what students see of it."""

import io
from datetime import UTC, datetime, timedelta

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from gradebook.grades.columns import add_column, column_sheet, enter_points, update_column
from gradebook.grades.excusals import set_excused
from gradebook.grades.scheme import Weighting, set_scheme, syllabus_of
from gradebook.grades.totals import Category, Grading
from gradebook.tables import Feedback
from gradebook.tables.assignments import Dates as Dates
from gradebook.teaching.groups import limit_colleague
from gradebook.teaching.parts import set_worths
from gradebook.teaching.term_changes import Whom
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.grading import answers_file, csv_rows
from tests.support.retakes import give_retake
from tests.support.term import Homework, first_answers, hours, let_pass, timed_test


@pytest.fixture
def term(course):
    """Sam has 95% and 50%, Анна has a zero and missed the second, and Mẫu has only the second, with 100%."""
    course.submit(ONE_SLIP)
    course.submit({"M_R": "123"}, 1)
    course.release()
    second = Homework(course, "Second", due_at=hours(1))
    second.submit(10)
    second.submit(20, 2)
    let_pass(course.database, hours=2)
    return second


def exam(course, **points):
    column_id = add_column(*course.as_instructor, course.id, "Exam", 40)
    enter_points(
        *course.as_instructor,
        column_id,
        {each.id: points[f"s{each.code}"] for each in course.students if f"s{each.code}" in points},
    )
    return column_id


def columns_of(visitor, course, *titles, query=""):
    return [
        [row[title] for title in titles]
        for row in csv_rows(visitor.get(f"/courses/{course.id}/gradebook.csv{query}"))
    ]


def test_missing_differs_from_zero_in_every_file(course, term, ta):
    assert columns_of(ta, course, "Student id", "Homework", "Second", "Total, %", "Grade", "Missing") == [
        ["007", "95", "50", "72.5", "73", ""],
        ["008", "0", "", "0", "0", "Second"],
        ["009", "", "100", "50", "50", "Homework"],
    ]
    book = load_workbook(io.BytesIO(ta.get(f"/courses/{course.id}/gradebook.xlsx").content))
    assert book.sheetnames == ["Gradebook", "A", "B", "Resits"]
    assert [cell.value for cell in book["A"][3][:6]] == ["008", "Образцова Анна", "A", 0, None, 0]
    first, second = (
        " ".join(page.extract_text().split())
        for page in PdfReader(io.BytesIO(ta.get(f"/courses/{course.id}/gradebook.pdf").content)).pages
    )
    assert (
        "Group: A" in first
        and "008 0 – 0 0" in first
        and "Examiner:" in first
        and "009 – 100 50 50" in second
    )
    resits = ta.get(f"/courses/{course.id}/resits.pdf").text
    assert "008 Second (missing); The total is below the pass mark" in resits and "Sam Sample" not in resits
    owing = ta.get(f"/courses/{course.id}/gradebook?owing=1").html.select("[data-student]")
    assert [each["data-student"] for each in owing] == ["008", "009"]
    assert columns_of(ta, course, "Student id", query="?group=B") == [["009"]]


def test_an_instructor_sets_weights_categories_and_the_scale(course, term, instructor, student):
    column_id, page = exam(course, s007=30, s008=4, s009="absent"), f"/courses/{course.id}/gradebook/scheme"
    typed = {
        "category-a1": "Home",
        f"category-{term.key}": "Home",
        f"weight-c{column_id}": "60",
        "scale": "5",
        "from-5-0": "82,5",
    }
    saved = instructor.press(page, "Save", typed)
    weight, drops = (
        saved.html.select_one(f"[data-category] [name^={name}]")["name"] for name in ("weight", "drops")
    )
    saved = instructor.press(saved, "Save", {weight: "40", drops: "1"})
    assert "Homework 20% of the term" in saved.text and "Exam 60% of the term" in saved.text
    assert columns_of(
        instructor, course, "Home, %", "Exam, out of 40", "Total, %", "Grade", "Dropped", "Missing"
    ) == [
        ["95", "30", "83", "5", "Second", ""],
        ["0", "4", "6", "2", "Homework", "Second"],
        ["100", "", "40", "2", "Homework", "Homework; Exam"],
    ]
    assert "Total so far 83% Grade so far 5 (excellent)" in student.get("/work").text
    assert "must begin lower" in instructor.press(page, "Save", {"from-5-1": "90"}).text


def test_by_points_an_assignment_weighs_what_it_is_out_of(course, term, ta):
    exam(course, s007=40)
    set_worths(*term.staff, term.id, {term.parts[0]: 100})
    set_scheme(*term.staff, course.id, Grading(by_points=True), {})
    assert columns_of(ta, course, "Total, %")[0] == [f"{100 * (19 + 50 + 40) / 160:.1f}"]


def test_excused_work_is_left_out_and_nobody_gets_a_grade_for_an_exam_to_come(course, term, instructor):
    page = f"/courses/{course.id}/gradebook/students/{course.students[2].id}"
    instructor.press(page, "Save", {"excused": "a1"})
    assert columns_of(instructor, course, "Total, %", "Grade", "Excused")[2] == ["100", "100", "Homework"]
    exam(course, s007=20)
    assert columns_of(instructor, course, "Grade", "Notes") == [["65", ""], *[["", "No grade yet"]] * 2]
    assert "The grade waits for: Exam." in instructor.get(page).text
    resits = instructor.get(f"/courses/{course.id}/resits.pdf").text
    assert "Exam (not entered)" in resits and "009" not in resits  # group B has not sat it


def test_a_student_learns_nothing_hidden_from_their_total(course, term, student):
    hidden = Homework(course, "Sealed", feedback=Feedback.RECEIPT)
    hidden.submit(1)
    test = timed_test(course)
    test.start()
    test.submit(2)
    update_column(*term.staff, exam(course, s007=3), "Secret exam", 40, False)
    page = student.get("/work")
    assert page.html.select_one("[data-total]").text == "72.5%" and not page.html.select("[data-grade]")
    assert [each.text for each in page.html.select(".figure")] == [
        "10 of 20 points (50%)",
        "19 of 20 points (95%)",
    ]
    assert "Secret" not in page.text


def test_a_student_sees_what_is_due_next_and_goes_from_problem_to_problem(course, student):
    Homework(course, "Later", due_at=hours(50))
    sooner = Homework(course, "Sooner", problems=2, due_at=hours(5))
    set_worths(*sooner.staff, sooner.id, {sooner.parts[0]: 4})
    assert student.get("/work").html.select_one("#due-next a").text == "Sooner"
    receipt = student.press(f"/work/{sooner.work().id}", "Submit answers", first_answers(10))
    assert "In the assignment's total this problem gives 2 of 4 points (50%)." in receipt.text
    last = student.press(receipt.link("Next problem"), "Submit answers", RIGHT)
    assert last.path.startswith(f"/work/{sooner.work(0, 1).id}/") and "Next problem" not in last.text
    home = student.get("/work")
    assert (
        home.html.select_one("#due-next a").text == "Later" and "Sooner 22 of 24 points (91.7%)" in home.text
    )


def test_points_are_typed_and_a_slip_loses_nothing(course, ta):
    page, (sam, anna, mau) = (
        f"/columns/{exam(course, s009=7)}",
        (f"points-{each.id}" for each in course.students),
    )
    refused = ta.press(page, "Save", {sam: "41", anna: "12,5", mau: ""})
    assert (
        "Sam Sample: “41” is neither a number from 0 to 40" in refused.text
        and refused.fields("#entering")[anna] == "12,5"
    )
    saved = ta.press(refused, "Save", {sam: "н/я"})
    assert [saved.fields("#entering")[each] for each in (sam, anna, mau)] == ["absent", "12.5", ""]
    assert "Exam: Points: was 7, now none." in ta.get(f"/courses/{course.id}/log").text


def test_a_limited_ta_uploads_and_enters_answers_for_their_own_groups_only(course, ta):
    limit_colleague(*course.as_instructor, course.id, course.ta.id, ["B"])
    column_id = exam(course)
    preview = ta.press(f"/columns/{column_id}/upload", "Continue", {"pasted": "id\tmark\n007\t30\n009\t20"})
    assert "“007” is none of your students" in preview.text
    ta.press(preview, "Save the points")
    ta.post(f"/columns/{column_id}", {f"points-{course.students[0].id}": "1"})
    assert column_sheet(*course.as_instructor, column_id).points == {course.students[2].id: 20}
    file = (answers_file({"id": "007", **RIGHT}), "answers.csv")
    paper = ta.press(
        f"/parts/{course.work().part_id}/paper", "", {"file": file, "handed-in": "2020-03-02T10:15"}
    )
    assert "Nobody with this id" in paper.text and "Sam Sample" not in paper.text


def test_an_lms_file_gets_many_columns_at_once_and_nothing_else_changes(course, term, ta):
    exam(course, s007=30)
    set_excused(*term.staff, course.students[2].id, ["a1"])
    text = 'ID number,Quiz: Homework (Real),Homework 10 (Real),"Second (Real)",Exam,Course\r\n'
    text += "007,{},x,{},{},{}\r\n008,{}{}\r\n009,-,,{},-,{}\r\n"
    upload = {"file": (text.format("-", "1", "", "", "", "", "", "").encode(), "lms.csv")}
    preview = ta.press(f"/courses/{course.id}/gradebook/lms", "Continue", upload)
    preview = ta.press(preview, "Preview", {"source-5": "total", "scale-3": "10", "zeros": "y"})
    assert "1 cell already holds something" in preview.text
    assert ta.press(preview, "Download the filled file").content.decode() == text.format(
        95, 5, 30, 73.33, 0, ",,0,,0", 10, 100
    )


def test_titles_stay_text_and_distinct_in_the_files(course, ta):
    for title in ("Homework", "Name", "=1+1"):
        Homework(course, title)
    assert list(csv_rows(ta.get(f"/courses/{course.id}/gradebook.csv"))[0])[:7] == [
        *("Student id", "Name", "Group", "Homework", "Homework (2)", "Name (2)", "'=1+1")
    ]


def test_the_calendar_and_the_handouts_go_by_group(course, instructor):
    first, second = (datetime(2031, 3, day, 18, tzinfo=UTC) for day in (5, 12))
    homework = Homework(
        course, "Beams", opens_at=first - timedelta(days=9), due_at=first, dates={"B": Dates(None, second)}
    )
    days = instructor.get(f"/courses/{course.id}/calendar").html.select(".eventful")
    assert [(each.time["datetime"], " · ".join(x.text for x in each.p.select("span"))) for each in days] == [
        ("2031-02-24", "Opens 18:00"),
        ("2031-03-05", "Deadline 18:00 · A"),
        ("2031-03-12", "Deadline 18:00 · B"),
    ]
    set_worths(*homework.staff, homework.id, {homework.parts[0]: 12.5})
    printed = instructor.get(f"{homework.url}/handouts.pdf?group=B").text
    assert "Points: 12.5" in printed and "Mar 12, 2031" in printed and "Sam Sample" not in printed


def test_work_stays_owed_until_its_retake_is_marked_and_a_picture_alone_is_not_missing(course, term, ta):
    give_retake(*term.staff, term.id, Whom(course.students[1].id))
    drawn = Homework(course, "Drawn", due_at=hours(1)).allow_drawing()
    drawn.attach()
    let_pass(course.database, hours=2)
    assert columns_of(ta, course, "Missing", "Grade")[:2] == [["", ""], ["Second; Drawn", "0"]]


def test_a_renamed_category_keeps_its_weight(course, term):
    grading = Grading(categories={"Home": Category(30, 1)})
    for name in ("Home", "ДЗ"):
        set_scheme(*term.staff, course.id, grading, dict.fromkeys(("a1", term.key), Weighting(1, name)))
    assert syllabus_of(*term.staff, course.id).scheme.categories == {"ДЗ": Category(30, 1)}


def test_two_examiners_type_into_one_column_at_once(course, ta, instructor):
    column_id, (sam, anna, _) = exam(course), (each.id for each in course.students)
    pages = [each.get(f"/columns/{column_id}") for each in (ta, instructor)]
    ta.press(pages[0], "Save", {f"points-{sam}": "30"})
    instructor.press(pages[1], "Save", {f"points-{anna}": "20"})
    assert column_sheet(*course.as_instructor, column_id).points == {sam: 30, anna: 20}


def test_a_deans_sheet_with_too_many_works_keeps_the_exam_and_counts_what_is_missing(course, term, ta):
    for number in range(5):
        Homework(course, f"Extra {number}", due_at=hours(-1))
    exam(course, s007=40)
    assert "Sam Sample 007 40 5 30.6 31" in ta.get(f"/courses/{course.id}/gradebook.pdf").text
