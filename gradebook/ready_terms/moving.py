"""Moving the dates of all of a course's drafts together. Students have none of them, so no mark can change."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import membership
from gradebook.clock import days_later, local
from gradebook.database import Database
from gradebook.ready_terms.issuing_together import in_order_of_term
from gradebook.tables import Assignment, Course
from gradebook.tables.assignments import Dates as Dates
from gradebook.teaching.dates import changing_dates
from grader.messages import Message, Refusal


@dataclass(frozen=True)
class DatedDrafts:
    course: Course
    assignments: Sequence[Assignment]

    @property
    def first_day(self) -> date | None:
        """Of the earliest opening or deadline."""
        times = [time for each in self.assignments for dates in each.all_dates for time in dates if time]
        return local(min(times), self.course.time_zone).date() if times else None


def dated_drafts(database: Database, account_id: int, course_id: int) -> DatedDrafts:
    with database.reading() as session:
        return _dated_drafts(session, account_id, course_id)


def move_drafts(database: Database, account_id: int, course_id: int, begins: date) -> None:
    """`begins` is where their first date moves to, and the others with it, groups' own dates too."""
    with database.writing() as session:
        drafts = _dated_drafts(session, account_id, course_id, lock=True)
        if (began := drafts.first_day) is None:
            raise Refusal("No draft has dates.")
        if begins == began:
            return
        shift, zone = begins - began, drafts.course.time_zone

        def moved(dates: Dates) -> Dates:
            return Dates(*(time and days_later(time, shift, zone) for time in dates))

        for each in drafts.assignments:
            with changing_dates(session, each):
                each.opens_at, each.due_at = moved(Dates(each.opens_at, each.due_at))
                each.own_dates = {group: moved(dates) for group, dates in each.own_dates.items()}
        what = audit.change(Message("The first date of the drafts"), str(began), str(begins))
        audit.record(session, account_id, drafts.course, what)


def _dated_drafts(session: Session, account_id: int, course_id: int, *, lock: bool = False) -> DatedDrafts:
    course = membership(session, account_id, course_id, instructor=True).course
    query = select(Assignment).filter_by(course_id=course_id, issued_at=None).order_by(Assignment.id)
    drafts = session.scalars(query.with_for_update(of=Assignment, key_share=True) if lock else query)
    return DatedDrafts(course, in_order_of_term(each for each in drafts if any(map(any, each.all_dates))))
