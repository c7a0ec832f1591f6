import pytest
from sqlalchemy import update

from gradebook.answering.submitting import submit
from gradebook.marking.marking_jobs import mark_together
from gradebook.tables import Submission
from tests.support.crowd import LargeCourse
from variants.simulated_students import Student
from worker.children import start_child
from worker.rush_marker import RUSH, RushMarker


@pytest.fixture
def marker():
    marker = RushMarker()
    yield marker
    if marker.child:
        marker.child.kill()


def test_a_rush_is_marked_in_a_child_whose_failure_or_death_loses_nothing(database, marker):
    course = LargeCourse(database, RUSH + 3).issue()
    first, *rush, broken, last = [
        submit(database, work.student.id, work.id, Student().sheet(work.variant), "en").submission_id
        for work in course.all_work
    ]

    def scores():
        return [work.score for work in course.all_work]

    mark_together(database, [first], marker)
    assert marker.child is None
    mark_together(database, rush, marker)
    assert scores() == [1] * (1 + RUSH) + [None, None]

    with database.writing() as session:
        session.execute(update(Submission).filter_by(id=broken).values(typed={"T1": 5}))
    mark_together(database, [broken, last], marker)
    assert marker.child.is_alive()
    assert scores()[-2:] == [None, None]

    marker.child.kill()
    marker.child.join()
    mark_together(database, [last], marker)
    assert scores()[-2:] == [None, 1]


def test_a_child_that_dies_at_its_work_leaves_the_submissions_to_the_sweeper(database, marker, monkeypatch):
    def start_and_kill(*arguments, **options):
        child = start_child(*arguments, **options)
        child.kill()
        return child

    monkeypatch.setattr("worker.rush_marker.start_child", start_and_kill)
    assert marker(database, list(range(RUSH))) == {}
    assert marker.child is None
