"""Pages and reports say what staff have changed, and which variant counts."""

import io
from datetime import timedelta

import pytest
from openpyxl import load_workbook

from gradebook.answering import submitting
from gradebook.marking.marking_jobs import mark_submission
from gradebook.tables import Counted, Feedback, LateWork, now
from gradebook.teaching import allowances
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.grading import INVENTED, allow_drawing, change_terms, csv_rows, leave_draft, mark_step
from tests.support.retakes import give_retake

DAY = timedelta(days=1)


@pytest.fixture
def sheet(course):
    return f"/review/{course.work().id}"


@pytest.fixture
def assignment(course):
    return f"/assignments/{course.assignment.id}"


@pytest.fixture
def row(ta, assignment):
    return lambda: csv_rows(ta.get(f"{assignment}/report.csv"))[0]


def retake_with_one_point(course):
    """Two attempts at the last torque alone, of which one has its sign right."""
    student = course.students[0]
    whom = allowances.Whom(student.id)
    give_retake(*course.as_instructor, course.assignment.id, whom, None, now() + DAY)
    retake = max(submitting.own_work(course.database, student.id), key=lambda each: each.round)
    torque = abs(retake.variant.values["M4"]) / 1000
    for text in (str(torque), str(-torque)):
        receipt = submitting.submit(course.database, student.id, retake.id, {"T4": text}, "en")
        mark_submission(course.database, receipt.submission_id)
    return retake.id


@pytest.mark.parametrize("counted", Counted)
def test_only_one_variant_says_that_its_score_counts(student, ta, course, counted):
    change_terms(course, counted=counted)
    course.submit(ONE_SLIP)
    ids = [course.work().id, retake_with_one_point(course)]
    counting, other = ids if counted is Counted.BEST else ids[::-1]
    own = ("/work/{}", "/work/{}/attempts/1", "/work/{}/attempts/1/feedback.pdf")
    for visitor, address in (*((student, each) for each in own), (ta, "/review/{}")):
        assert "The score that counts" not in (text := visitor.get(address.format(other)).text)
        assert "counts instead" in text
        assert "The score that counts" in visitor.get(address.format(counting)).text


def test_a_released_variant_does_not_give_away_a_retakes_hidden_score(student, course):
    change_terms(course, counted=Counted.BEST, feedback=Feedback.RECEIPT)
    course.submit(ONE_SLIP)
    first = course.work().id
    course.release()
    retake_with_one_point(course)
    text = student.get(f"/work/{first}").text
    assert "score that counts" not in text and "counts instead" not in text
    assert "This variant's score: 19 of 20" in text


def test_the_notes_name_a_retake_that_does_not_count_and_its_drawing(ta, course, sheet, row):
    change_terms(course, counted=Counted.BEST)
    allow_drawing(course, 2)
    course.submit(ONE_SLIP)
    ta.press(sheet, "Save the mark", {"drawing-points": "2"}, "#mark-drawing")
    retake_with_one_point(course)
    assert row()["Notes"] == "Retake does not count; Drawing to mark"


def test_the_notes_name_an_extension(course, row):
    change_terms(course, due_at=now() - DAY)
    allowances.grant(
        *course.as_instructor, course.assignment.id, allowances.Whom(group_name="A"), now() + DAY
    )
    course.submit(RIGHT)
    assert row()["Notes"] == "Extension"


def test_the_notes_name_a_grant(ta, course, sheet, row):
    course.submit(INVENTED)
    ta.press(sheet, "Grant the follow-through")
    assert row()["Notes"] == "Follow-through granted"


def test_the_notes_name_an_accepted_draft(instructor, course, assignment, row):
    leave_draft(course, ONE_SLIP, now() - DAY)
    instructor.press(f"{assignment}/drafts", "Accept all")
    assert (row()["Points"], row()["Notes"]) == ("19", "Accepted draft")


def test_a_total_by_hand_shows_no_late_penalty(ta, course, sheet, row):
    change_terms(course, due_at=now() - DAY, late_work=LateWork.FLAT, late_penalty=0.2)
    course.submit(RIGHT)
    assert row()["Late penalty, %"] == "20"
    ta.press(sheet, "Save the mark", {"total-points": "20", "total-reason": "Was ill"}, "#set-total")
    assert (row()["Points"], row()["Late penalty, %"]) == ("20", "")


def test_the_class_shows_a_total_by_hand_and_a_better_attempt_behind_it(ta, course, sheet, assignment):
    def line():
        return ta.get(assignment).html.select_one("[data-student='007']").text

    ta.press(sheet, "Save the mark", {"total-points": "12", "total-reason": "Oral"}, "#set-total")
    assert "Total by hand" in line() and "Earned more" not in line()
    course.submit(ONE_SLIP)
    assert "Earned more than the total" in line() and "Without it: 19." in line()


@pytest.mark.parametrize(
    ("answers", "points", "verdict", "former"),
    [
        (ONE_SLIP, "1", "✓ Accepted", "✗ Wrong"),
        (ONE_SLIP, "0.5", "± Part credit", "✗ Wrong"),
        (RIGHT, "0", "✗ No credit", "✓ Correct"),
    ],
)
def test_a_step_reads_as_staff_marked_it(
    ta, student, course, sheet, assignment, answers, points, verdict, former
):
    course.submit(answers)
    mark_step(ta, sheet, "phi4", points)
    work = f"/work/{course.work().id}"
    book = load_workbook(io.BytesIO(ta.get(f"{assignment}/report.xlsx").content))
    shown = [
        ta.get(sheet).html.select_one("[data-step=phi4] .verdict").text,
        student.get(f"{work}/attempts/1").html.select_one("[data-step=phi4] .verdict").text,
        student.get(work).html.select_one("#answer-phi4-note .verdict").text,
        book["Steps"]["G21"].value,
    ]
    assert {" ".join(each.split()) for each in shown} == {verdict}
    printed = student.get(f"{work}/attempts/1/feedback.pdf").text
    assert f"{verdict} {points} / 1" in printed and f"{former} {points} / 1" not in printed
    course.release()
    assert ("Your path leaves" in student.get(f"{work}/solution").text) == (points == "0.5")
