"""Moving all the drafts' dates together."""

from datetime import UTC, datetime

from gradebook.tables.assignments import Dates as Dates
from gradebook.teaching.assignments import open_assignment
from tests.support.courses import SampleCourse
from tests.support.term import Homework


def utc(*parts):
    return datetime(2090, *parts, tzinfo=UTC)


def test_drafts_keep_their_clock_times_and_issued_work_keeps_its_dates(database, visit):
    course = SampleCourse(database, time_zone="Europe/Berlin")
    instructor = visit().sign_in(course.instructor)
    issued = Homework(course, "Issued", due_at=utc(1, 5, 11))
    first = Homework(course, "First", issued=False, opens_at=utc(1, 9, 23, 30), due_at=utc(1, 20, 11))
    second = Homework(course, "Second", issued=False, dates={"B": Dates(None, utc(3, 20, 11))})
    page = instructor.get(instructor.get(f"/courses/{course.id}/issue").link("Move the drafts' dates"))
    assert page.fields("main form")["begins"] == "2090-01-10"  # in Berlin

    instructor.press(page.path, "Save", {"begins": "2090-01-31"})

    issued, first, second = (open_assignment(*course.as_instructor, x.id) for x in (issued, first, second))
    assert issued.due_at == utc(1, 5, 11)
    assert (first.opens_at, first.due_at) == (utc(1, 30, 23, 30), utc(2, 10, 11))
    # Noon in Berlin is an hour earlier in summer.
    assert (second.due_at, second.own_dates) == (None, {"B": Dates(None, utc(4, 10, 10))})
    assert "was 2090-01-10, now 2090-01-31" in instructor.get(f"/courses/{course.id}/log").text


def test_without_a_dated_draft_there_is_nothing_to_move(instructor, course):
    course.new_assignment("Undated")
    assert "Move the drafts' dates" not in instructor.get(f"/courses/{course.id}/issue").text
    refused = instructor.post(f"/courses/{course.id}/move-dates", {"begins": "2090-01-31"})
    assert refused.status == 422 and "No draft has dates." in refused.text
