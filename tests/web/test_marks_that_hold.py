"""A mark by hand holds while the answers that it judged stand, and otherwise comes back to staff."""

import pytest

from gradebook.marking.marking_jobs import mark_submission
from gradebook.tables import Counted, Feedback
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.grading import INVENTED, change_terms, csv_rows, mark_step

REVIEW = "Mark by hand to review"
ELSEWHERE = {"tau1": ""}  # costs one point, and φ4 does not rest on it


@pytest.fixture
def sheet(course):
    change_terms(course, counted=Counted.LAST, attempt_limit=9)
    return f"/review/{course.work().id}"


@pytest.fixture
def state(ta, course):
    def look():
        """The points, and whether the class view, the sheet and the report ask for a review."""
        assignment = f"/assignments/{course.assignment.id}"
        row = csv_rows(ta.get(f"{assignment}/report.csv"))[0]
        pages = (assignment, f"/review/{course.work().id}")
        (asks,) = {REVIEW in text for text in (row["Notes"], *(ta.get(each).text for each in pages))}
        assert asks == ("to review" in ta.get(f"{assignment}/reports").text)
        return float(row["Points"]), asks

    return look


@pytest.mark.parametrize(("step", "points", "total"), [("phi4", "1", 19), ("T1", "0", 17)])
def test_it_holds_when_another_answer_changes(ta, course, sheet, state, step, points, total):
    course.submit(ONE_SLIP)
    mark_step(ta, sheet, step, points)
    course.submit(ONE_SLIP | ELSEWHERE | {"T1": "1100 N*m", "phi4": "0.7770"})
    assert state() == (total, False)
    assert "It holds for attempt 2 too" in ta.get(sheet).text
    ta.press(sheet, "Take back")
    assert state() == (18, False)


def test_a_deduction_is_not_escaped_by_the_best_attempt(ta, course, sheet, state):
    change_terms(course, counted=Counted.BEST)
    course.submit(ONE_SLIP)
    course.submit({**ONE_SLIP, "phi4": "0.888"})
    mark_step(ta, f"{sheet}/attempts/2", "T1", "0")
    assert state() == (18, False)


def test_it_reaches_an_attempt_that_was_still_being_marked(ta, course, sheet, state):
    course.submit(ONE_SLIP)
    waiting = course.submit(ONE_SLIP | ELSEWHERE, marked=False)
    mark_step(ta, sheet, "phi4", "1")
    mark_submission(course.database, waiting.submission_id)
    assert state() == (19, False)


@pytest.mark.parametrize(("button", "gain"), [("Give the same mark", 0.5), ("Leave the automatic mark", 0)])
@pytest.mark.parametrize(("changed", "points"), [({"phi4": "0.888"}, 19), ({"M_R": ""}, 18)])
def test_it_comes_back_until_staff_settle_it(
    ta, student, course, sheet, state, button, gain, changed, points
):
    course.submit(ONE_SLIP)
    mark_step(ta, sheet, "phi4", "0.5")
    course.submit(ONE_SLIP | changed)
    assert state() == (points, True)
    assert f"{next(iter(changed))}: was" in ta.get(sheet).html.select_one(".lapse").text
    assert "Staff will review it" in student.get(f"/work/{course.work().id}").text
    ta.press(sheet, button)
    assert state() == (points + gain, False)
    course.submit(ONE_SLIP | changed | ELSEWHERE)
    assert state() == (points + gain - 1, False)


def test_a_corrected_answer_needs_no_review_unless_points_were_taken(ta, course, sheet, state):
    course.submit(ONE_SLIP)
    mark_step(ta, sheet, "phi4", "0.5")
    course.submit(RIGHT)
    assert state() == (20, False)
    mark_step(ta, sheet, "tau1", "0")
    course.submit({**RIGHT, "tau1": "25.9"})
    assert state() == (20, True)


def test_it_comes_back_for_an_attempt_that_it_would_make_the_best(ta, course, sheet, state):
    change_terms(course, counted=Counted.BEST)
    course.submit(ONE_SLIP | ELSEWHERE)
    mark_step(ta, sheet, "phi4", "1")
    course.submit({**ONE_SLIP, "phi4": "0.888"})
    assert state() == (19, True)
    ta.press(ta.get(sheet).link("Open attempt 2"), "Give the same mark")
    assert state() == (20, False)


def test_a_mark_on_a_withdrawn_entry_comes_back_when_that_is_entered_again(ta, course, sheet, state):
    paper = {**ONE_SLIP, "handed-in": "2020-03-02T10:15"}
    ta.press(f"{sheet}/paper", "Enter the answers", paper | ELSEWHERE)
    mark_step(ta, sheet, "phi4", "1")
    ta.press(sheet, "Withdraw the attempt", {"withdrawal-reason": "Mistyped"})
    ta.press(f"{sheet}/paper", "Enter the answers", paper)
    assert state() == (19, True)
    ta.press(sheet, "Give the same mark")
    assert state() == (20, False)


def test_a_grant_holds_is_listed_and_is_taken_back(ta, course, sheet, state):
    course.submit(INVENTED)
    withheld, _ = state()
    ta.press(sheet, "Grant the follow-through")
    course.submit({**INVENTED, "phi4": "0.777"})
    assert withheld < 1 and state() == (3, False)
    assert "Attempt 1: follow-through granted. It holds for attempt 2 too." in ta.get(sheet).text
    ta.press(sheet, "Take back")
    assert state()[0] < 1
    assert course.work().attempts[0].points == pytest.approx(withheld, abs=0.01)


def test_a_grant_holds_on_a_sheet_that_fits_another_variant(ta, course, sheet):
    course.submit(RIGHT, 1)
    ta.press(f"/review/{course.work(1).id}", "Grant the follow-through")
    granted = course.work(1).attempts[0].marks
    course.submit({**RIGHT, "phi4": ""}, 1)
    assert course.results.standings[1].work[0].counted.resemblance
    assert course.work(1).points == granted.points - granted.steps["phi4"].points > 3


def test_a_grant_comes_back_for_the_steps_that_changed(ta, course, sheet, state):
    course.submit(INVENTED)
    ta.press(sheet, "Grant the follow-through")
    # ∛(16 · 7.5 kN·m / (π · 80 MPa)) = 78.16 mm
    course.submit({**INVENTED, "T4": "7.5", "T_max": "7.5", "d_min": "78.16"})
    points, asks = state()
    assert points < 1 and asks
    ta.press(sheet, "Grant the follow-through")
    assert state() == (3, False)


def test_a_student_who_sees_only_the_score_learns_nothing_of_a_step(ta, student, course, sheet, state):
    change_terms(course, counted=Counted.LAST, feedback=Feedback.SCORE)
    course.submit(ONE_SLIP)
    mark_step(ta, sheet, "phi4", "0.5")
    course.submit({**ONE_SLIP, "phi4": "0.888"})
    assert state() == (19, True)
    assert "by hand" not in student.get(f"/work/{course.work().id}").text


@pytest.mark.parametrize(
    ("form", "first", "second"),
    [
        ("#set-total", {"total-points": "12"}, {"total-points": "15"}),
        ("#mark-step", {"step": "phi4", "step-points": "0.5"}, {"step": "phi4", "step-points": "1"}),
    ],
)
def test_a_stale_form_keeps_what_was_typed_and_then_saves(ta, course, sheet, form, first, second):
    course.submit(ONE_SLIP)
    reason, opened = f"{form.partition('-')[2]}-reason", ta.get(sheet)
    ta.press(sheet, "Save the mark", first | {reason: "First"}, form)
    points = course.work().points
    refused = ta.press(opened, "Save the mark", second | {reason: "Second"}, form)
    assert course.work().points == points
    assert refused.fields(form).items() >= (second | {reason: "Second"}).items()
    ta.press(refused, "Save the mark", within=form)
    assert course.work().points > points


def test_a_stale_take_back_leaves_the_newer_mark(ta, course, sheet):
    course.submit(ONE_SLIP)
    opened = mark_step(ta, sheet, "phi4", "0.5")
    mark_step(ta, sheet, "phi4", "1")
    ta.press(opened, "Take back")
    assert course.work().points == 20


def test_a_mark_for_an_attempt_withdrawn_meanwhile_is_refused_on_the_sheet(ta, sheet):
    opened = ta.press(f"{sheet}/paper", "Enter the answers", {**ONE_SLIP, "handed-in": "2020-03-02T10:15"})
    ta.press(sheet, "Withdraw the attempt", {"withdrawal-reason": "Mistyped"})
    refused = mark_step(ta, opened, "phi4", "1")
    assert (refused.status, "now withdrawn" in refused.text) == (409, True)
