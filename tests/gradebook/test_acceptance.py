"""Returning, defending and accepting."""

import math
from functools import partial

import pytest

from gradebook.acceptance.decisions import take_back_decision
from gradebook.acceptance.defences import (
    answer_defence,
    defence_marks,
    defences_of,
    give_defence,
    task_of,
    waiting_defences,
)
from gradebook.answering.submitting import UnreadableAnswers, own_work
from gradebook.tables import LateWork
from gradebook.teaching import issuing
from gradebook.teaching.assignments import create_assignment
from gradebook.teaching.releasing import Audience, release_solutions
from gradebook.teaching.term_changes import Whom
from grader.messages import Refusal
from tests.support.retakes import give_retake
from tests.support.term import Homework, hours, let_pass
from variants.catalogue import built_in_problem, problem_ids
from variants.sampling import draw_variants
from variants.simulated_students import SimulatedStudent


def test_returned_work_is_corrected_after_the_deadline_and_the_last_attempt_at_no_cost(course):
    homework = Homework(course, problems=2, needs_acceptance=True, attempt_limit=1, due_at=hours(1))
    stages = [homework.standing().acceptance]
    for act in (
        lambda: homework.submit(10),
        lambda: homework.submit(20, problem=1),
        lambda: let_pass(course.database, days=3),
        lambda: homework.decide("returned"),
        lambda: homework.submit(18),
        lambda: homework.decide("returned"),
        homework.attach,
        lambda: homework.decide("to_defend"),
        lambda: homework.decide("accepted"),
    ):
        act()
        stages.append(homework.standing().acceptance)
    assert stages == [None, None, *["to_check"] * 2, *["returned", "to_check"] * 2, "to_defend", "accepted"]
    assert homework.standing().points == 38 and not any(each.is_late for each in homework.standing().attempts)
    with pytest.raises(Refusal, match="is accepted"):
        homework.submit(20)


def test_a_correction_is_as_late_as_the_first_attempt_at_its_problem(course):
    late = {"due_at": hours(-30), "late_work": LateWork.DAILY, "late_penalty": 0.1}
    homework = Homework(course, problems=2, needs_acceptance=True, **late)
    homework.submit(10)
    homework.decide("returned")
    let_pass(course.database, days=3)
    homework.submit(20)
    homework.submit(20, problem=1)
    # Two days were begun at the first attempt, and five by the time that the second problem first came.
    assert [each.points for each in homework.standing().current] == pytest.approx([16, 10])


def test_a_decision_can_be_taken_back_until_the_student_acts_on_it(course):
    homework = Homework(course, needs_acceptance=True, attempt_limit=1)
    homework.submit(10)
    homework.decide("returned")
    take_back_decision(*homework.staff, homework.work().id)
    assert (homework.work().is_open, homework.standing().acceptance) == (False, "to_check")
    homework.decide("returned")
    homework.submit(12)
    with pytest.raises(Refusal, match="no decision"):
        take_back_decision(*homework.staff, homework.work().id)


def test_returned_work_is_not_finished_and_released_work_cannot_be_returned(course):
    homework = Homework(course, needs_acceptance=True, due_at=hours(-1))
    with pytest.raises(Refusal, match="Say what is to be corrected"):
        homework.decide("returned", comment=" ")
    homework.decide("returned")
    assert release_solutions(*homework.staff, homework.id, Audience.FINISHED) == 2
    with pytest.raises(Refusal, match="has the solutions"):
        homework.decide("returned", 1)


def test_a_retake_after_acceptance_is_open(course):
    homework = Homework(course, needs_acceptance=True)
    homework.submit(10)
    homework.decide("accepted")
    give_retake(*homework.staff, homework.id, Whom(course.students[0].id))
    assert (homework.work().is_open, homework.standing().acceptance) == (True, "accepted")


def given(homework):
    work = homework.work()
    give_defence(*homework.staff, work.id)
    return work, task_of(work, defences_of(homework.database, work)[0])


def test_a_defence_has_fresh_numbers_on_the_own_scheme_one_go_and_no_effect_on_the_score(course, monkeypatch):
    monkeypatch.setattr(
        "gradebook.acceptance.defences._chosen_steps", lambda key: ["T_max", "d_min", "d_strength"]
    )
    homework = Homework(course)
    homework.submit(10)
    work, task = given(homework)
    assert task.variant.scheme == 6 and task.variant.givens != work.variant.givens
    torques = {step.id: value for step, value in task.supplied}
    assert list(torques) == ["T1", "T2", "T3", "T4"]
    largest = max(map(abs, torques.values()))
    # By hand, with the torque doubled by mistake: d = ∛(16 T / (π · 80 MPa)).
    typed = {
        "T_max": f"{2 * largest / 1000:g}",
        "d_min": f"{1000 * (32 * largest / math.pi / 80e6) ** (1 / 3):.2f}",
    }
    answer = partial(answer_defence, course.database, work, task.stored.id)
    with pytest.raises(UnreadableAnswers):
        answer(typed | {"d_strength": "thick"}, "en")
    answer(typed, "en")
    marks = defence_marks(defences_of(course.database, work)[0])
    assert [each.verdict for each in marks.steps.values()] == ["wrong", "follow_through", "blank"]
    assert (marks.points, marks.max_points, homework.standing().points) == (1, 3, 10)
    with pytest.raises(Refusal, match="is over"):
        answer(typed, "en")


def test_a_defence_cannot_be_taken_home(course):
    work, task = given(Homework(course))
    assert waiting_defences(course.database, work.student.id) == [work.id]
    let_pass(course.database, minutes=61)
    assert waiting_defences(course.database, work.student.id) == []
    with pytest.raises(Refusal, match="is over"):
        answer_defence(course.database, work, task.stored.id, dict.fromkeys(task.stored.steps, "1"), "en")


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
@pytest.mark.parametrize("id", problem_ids())
def test_every_problem_can_be_defended_for_full_marks(course, id):
    staff, variants = course.as_instructor, draw_variants(built_in_problem(id), 3, "defence")
    issuing.issue(*staff, create_assignment(*staff, course.id, "Defended", 1, variants, "defence").id)
    work = own_work(course.database, course.students[0].id)[-1]
    give_defence(*staff, work.id)
    task = task_of(work, defences_of(course.database, work)[0])
    sheet = SimulatedStudent(convention=task.variant.conventions[0]).sheet(task.variant)
    answer_defence(course.database, work, task.stored.id, sheet, "en")
    marks = defence_marks(defences_of(course.database, work)[0])
    assert marks.points == marks.max_points == min(3, len(task.variant.layout.asked))


def test_a_retake_after_a_return_has_its_deadline_and_nothing_is_not_accepted(course):
    homework = Homework(course, needs_acceptance=True, due_at=hours(1))
    with pytest.raises(Refusal, match="Nothing is marked yet"):
        homework.decide("accepted")
    homework.decide("returned")
    give_retake(*homework.staff, homework.id, Whom(course.students[0].id))
    homework.submit({"M_R": "1"})
    let_pass(course.database, hours=2)
    with pytest.raises(Refusal, match="deadline has passed"):
        homework.submit({"M_R": "2"})
