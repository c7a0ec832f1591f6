"""The link between a course of an LMS and one of ours."""

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import NotFound, membership
from gradebook.database import Database
from gradebook.tables import LmsCourse
from grader.messages import Message


def staff_link(session: Session, account_id: int, link_id: int, *, instructor: bool = False) -> LmsCourse:
    link = session.get(LmsCourse, link_id)
    if link is None:
        raise NotFound
    membership(session, account_id, link.course_id, instructor=instructor)
    return link


def open_link(database: Database, account_id: int, link_id: int, *, instructor: bool = False) -> LmsCourse:
    with database.reading() as session:
        return staff_link(session, account_id, link_id, instructor=instructor)


def is_linked(database: Database, course_id: int) -> bool:
    return bool(database.scalars(select(LmsCourse.id).filter_by(course_id=course_id).limit(1)))


def set_zeros(database: Database, account_id: int, link_id: int, sends_zeros: bool) -> None:
    with database.writing() as session:
        link = staff_link(session, account_id, link_id, instructor=True)
        if link.sends_zeros != sends_zeros:
            link.sends_zeros = sends_zeros
            what = audit.change(Message("Send a zero for missing work"), not sends_zeros, sends_zeros)
            audit.record(session, account_id, link.course, what)


def unlink(database: Database, account_id: int, link_id: int) -> None:
    with database.writing() as session:
        link = staff_link(session, account_id, link_id, instructor=True)
        what = Message("Unlinked the LMS's course “{title}”.", title=link.title)
        audit.record(session, account_id, link.course, what)
        session.execute(delete(LmsCourse).filter_by(id=link_id))
