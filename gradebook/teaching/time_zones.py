"""What a change of a course's time zone does to its dates."""

from collections.abc import Sequence
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.clock import local
from gradebook.tables import Allowance, Assignment, Course, IssuedVariant, Part
from gradebook.tables.assignments import Dates as Dates
from grader.messages import Message, Refusal


class WhichTimes(Refusal):
    """The question, with the course's latest date as it is now and as either answer would leave it."""

    def __init__(self, example: datetime, new_zone: str) -> None:
        super().__init__(Message("This course has dates. Say below what they mean in the new time zone."))
        self.example, self.same_moment = example, local(example, new_zone)
        self.same_clock = example.replace(tzinfo=ZoneInfo(new_zone))


def follow_time_zone(
    session: Session, account_id: int, course: Course, old_zone: str, keeps_clock: bool | None
) -> None:
    assignments = session.scalars(
        select(Assignment).filter_by(course_id=course.id).with_for_update(of=Assignment)
    ).all()
    dates = _dates(session, assignments)
    of_groups = [time for each in assignments for own in each.own_dates.values() for time in own if time]
    if not (times := [*(getattr(*each) for each in dates), *of_groups]):
        return
    if keeps_clock is None:
        raise WhichTimes(local(max(times), old_zone), course.time_zone)

    def moved(time: datetime | None) -> datetime | None:
        return time and local(time, old_zone).replace(tzinfo=ZoneInfo(course.time_zone)).astimezone(UTC)

    what = Message("Dates keep their moments, so their clock times change.")
    if keeps_clock:
        what = Message("Dates keep their clock times, now in {zone}.", zone=course.time_zone)
        for record, name in dates:
            setattr(record, name, moved(getattr(record, name)))
        for each in assignments:
            each.own_dates = {group: Dates(*map(moved, own)) for group, own in each.own_dates.items()}
    audit.record(session, account_id, course, what)


def _dates(session: Session, assignments: Sequence[Assignment]) -> list[tuple[object, str]]:
    """Every time that staff have typed into a column, as a record and that column."""
    ids = [each.id for each in assignments]
    extensions = select(Allowance).where(Allowance.assignment_id.in_(ids))
    retakes = select(IssuedVariant).join(Part).where(Part.assignment_id.in_(ids), IssuedVariant.round > 1)
    dated = [*assignments, *session.scalars(extensions), *session.scalars(retakes)]
    return [
        (record, name) for record in dated for name in ("opens_at", "due_at") if getattr(record, name, None)
    ]
