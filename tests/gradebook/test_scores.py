"""The stored scores, and the lists that the database makes from them."""

import random
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from gradebook.answering.submitting import own_work, submit
from gradebook.database import Database
from gradebook.importing.roster_changes import Details
from gradebook.marking import by_hand
from gradebook.marking.marking_jobs import mark_submission
from gradebook.people import students
from gradebook.records import scores, selection
from gradebook.records.selection import Selection, class_page, neighbours
from gradebook.records.standing import State
from gradebook.tables import now
from gradebook.teaching import allowances, parts
from tests.support.answering import change_assignment
from tests.support.courses import ONE_SLIP, RIGHT, SampleCourse
from tests.support.scores import assert_scores_are_fresh

LATE = {"due_at": now() - timedelta(days=1), "late_work": "flat", "late_penalty": 0.5}


def page_of(course, number=1, **chosen):
    return class_page(*course.as_instructor, course.assignment.id, Selection(**chosen), number)


def test_scores_left_stale_by_a_crash_are_never_shown(course, monkeypatch):
    course.submit(RIGHT)
    with monkeypatch.context() as crash:
        crash.setattr(scores, "AT_ONCE", 1)
        crash.setattr(Database, "refresh_scores", lambda self: None)
        change_assignment(course, **LATE)
    results = course.results
    assert not results.scores and results.score_of(results.standings[0]).points == 10
    assert page_of(course).rows[0].score == 0.5


def test_a_score_worked_out_with_no_lock_does_not_replace_a_newer_one(course, monkeypatch):
    course.submit(RIGHT)
    compute, done = scores.in_place_of_stale, []

    def overtaken(session, assignment_id):
        fresh = compute(session, assignment_id)
        if not done:
            done.append(by_hand.set_total(*course.as_instructor, course.work().id, 3, "A reason"))
        return fresh

    monkeypatch.setattr(scores, "AT_ONCE", 2)
    monkeypatch.setattr(scores, "in_place_of_stale", overtaken)
    change_assignment(course, **LATE)
    assert done and course.results.scores[course.students[0].id].points == 3


def test_problems_marked_at_the_same_time_all_reach_the_score(database):
    course = SampleCourse(database, issued=False)
    first = parts.part_table(*course.as_instructor, course.results.parts[0].id).variants
    for _ in range(5):
        parts.add_part(*course.as_instructor, course.assignment.id, first)
    course.issue()
    student_id = course.students[0].id

    def answer(work):
        mark_submission(database, submit(database, student_id, work.id, RIGHT, "en").submission_id)

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(answer, own_work(database, student_id)))
    assert course.results.scores[student_id].points == 120
    assert_scores_are_fresh(database)


def test_a_student_who_changes_group_takes_its_extension_and_is_found_by_the_new_name(course):
    change_assignment(course, **LATE)
    course.submit(RIGHT)
    allowances.grant(
        *course.as_instructor, course.assignment.id, allowances.Whom(group_name="B"), now() + timedelta(1)
    )
    students.correct_student(
        *course.as_instructor, course.students[0].id, Details("007", "Семён 100% Sample", "B")
    )
    assert [row.score for row in page_of(course, search="СЕМЕН").rows] == [1]
    assert [page_of(course, search=text).found for text in ("%", "_", "007 100", "mau nguyen")] == [
        1,
        0,
        1,
        1,
    ]


@pytest.mark.parametrize(
    "chosen", [{}, {"state": State.SUBMITTED}, {"group": "G10"}, {"band": 9}, {"step": "phi4"}]
)
def test_pages_and_neighbours_follow_groups_in_their_natural_order(database, monkeypatch, chosen):
    chance, groups = random.Random(1), ["G2", "g3", "G10", "Я1", ""]
    people = [(f"s{number}", chance.choice(groups)) for number in range(24)]
    roster = "id,name,group\n" + "".join(f"{id},Sample {id},{group}\n" for id, group in people)
    course = SampleCourse(database, roster=roster.encode())
    submitted = range(0, 24, 2)  # these have the first variant
    for place in submitted:
        course.submit(ONE_SLIP, place)
    if "step" in chosen:
        chosen = chosen | {"part": course.work().part_id}
    wanted = [
        place
        for place in sorted(range(24), key=lambda place: groups.index(people[place][1]))
        if (people[place][1] == "G10" if "group" in chosen else not chosen or place in submitted)
    ]

    monkeypatch.setattr(selection, "PAGE_SIZE", 5)
    pages = [page_of(course, number, **chosen) for number in range(1, page_of(course, **chosen).pages + 1)]
    assert [row.standing.student.code for page in pages for row in page.rows] == [
        f"s{place}" for place in wanted
    ]
    assert pages[0].summary.tally.mean_score == pytest.approx(0.95)

    work = [course.work(place) for place in wanted]
    ids = [None, *(each.id for each in work), None]
    for place, each in enumerate(work):
        found = neighbours(*course.as_instructor, each, Selection(**chosen))
        assert [sheet and sheet.work_id for sheet in found] == [ids[place], ids[place + 2]]
