"""What must hold whenever an assignment's dates or minutes change."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gradebook.records.loading import issued_for, load_work
from gradebook.tables import Assignment, IssuedVariant, Student, now
from grader.messages import Message, Refusal

NEEDS_WINDOW = Message("A timed test needs a deadline for every group: it closes the test's window.")
# The group whose dates an issued variant has.
ITS_GROUP = func.coalesce(IssuedVariant.former_group, Student.group_name)


@contextmanager
def changing_dates(session: Session, assignment: Assignment) -> Iterator[None]:
    started = (
        issued_for(assignment.id),
        IssuedVariant.started_at.is_not(None),
        IssuedVariant.finished_at.is_(None),
    )
    writing = {work.id for work in load_work(session, *started) if not work.terms.is_late(now())}
    yield
    session.flush()
    holding = select(ITS_GROUP).join_from(IssuedVariant, Student).where(issued_for(assignment.id)).distinct()
    for group in dict.fromkeys([*(assignment.groups or assignment.own_dates), *session.scalars(holding)]):
        opens_at, due_at = assignment.dates_for(group)
        if opens_at and due_at and due_at <= opens_at:
            raise Refusal("The deadline must come after the opening time.").at(group_place(group))
        if assignment.minutes and assignment.issued_at and due_at is None:
            raise Refusal(NEEDS_WINDOW.at(group_place(group)))
    if writing and any(
        work.id in writing and work.terms.is_late(now()) for work in load_work(session, *started)
    ):
        raise Refusal(
            "Students are writing, and their time would be up in the past. To end it, make the next minute the deadline."
        )


def group_place(group: str) -> Message:
    return Message("Group {group}", group=group) if group else Message("No group")
