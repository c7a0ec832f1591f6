"""What staff see of a course's LMS: who is not matched, and which scores have not arrived."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from sqlalchemy import ColumnElement, Select, exists, func, select, true, update
from sqlalchemy.orm import Session

from gradebook.access import membership
from gradebook.database import Database
from gradebook.lti.links import is_linked, staff_link
from gradebook.outbox import cause_of, try_again
from gradebook.tables import (
    Assignment,
    Errand,
    LmsCall,
    LmsColumn,
    LmsCourse,
    LmsScore,
    LmsStudent,
    Membership,
    Student,
    now,
)
from grader.messages import Message

_TO_SAVE_AN_ACTIVITY = timedelta(minutes=10)


@dataclass
class Passback:
    """Of one assignment."""

    assignment: Assignment
    columns: int = 0
    search: Errand | None = None  # for its column
    arrived: int = 0
    on_the_way: int = 0
    # Each cause with its students' names.
    failed: dict[str, tuple[Message, list[str]]] = field(default_factory=dict)

    @property
    def is_on(self) -> bool:
        return bool(self.columns) or self.search is not None

    @property
    def why_no_column(self) -> Message | None:
        return cause_of(self.search) if self.search and not self.columns else None


@dataclass(frozen=True)
class LinkOverview:
    link: LmsCourse
    matched: int
    waiting: Sequence[LmsStudent]  # shown to instructors only
    passbacks: Sequence[Passback]


@dataclass(frozen=True)
class LmsOverview:
    member: Membership
    links: Sequence[LinkOverview]
    unknown: Sequence[Student]  # to every linked course, so their scores go nowhere


def _reached(member: Membership) -> ColumnElement[bool]:
    if member.groups is None:
        return true()
    return LmsStudent.student_id.in_(select(Student.id).where(member.reach).correlate(None))


def _cells(member: Membership, *selected: Any) -> Select[*tuple[Any, ...]]:
    cells = (
        select(*selected)
        .select_from(LmsScore)
        .join(LmsColumn)
        .join(LmsStudent, LmsStudent.id == LmsScore.lms_student_id)
    )
    return cells.where(LmsColumn.is_on, _reached(member))


def lms_overview(database: Database, account_id: int, course_id: int) -> LmsOverview:
    with database.reading() as session:
        member = membership(session, account_id, course_id)
        links = session.scalars(select(LmsCourse).filter_by(course_id=course_id).order_by(LmsCourse.id)).all()
        unknown = select(Student).where(
            member.reach,
            Student.left_at.is_(None),
            ~exists().where(LmsStudent.student_id == Student.id, ~LmsStudent.is_gone),
        )
        return LmsOverview(
            member,
            [_of_link(session, member, each) for each in links],
            session.scalars(unknown.order_by(Student.position)).all(),
        )


def _of_link(session: Session, member: Membership, link: LmsCourse) -> LinkOverview:
    listed = select(Assignment).filter_by(course_id=link.course_id).order_by(Assignment.id)
    passbacks = {each.id: Passback(each) for each in session.scalars(listed)}
    is_its = LmsColumn.lms_course_id == link.id
    for id in session.scalars(select(LmsColumn.assignment_id).where(is_its, LmsColumn.is_on)):
        passbacks[id].columns += 1
    for errand in session.scalars(select(Errand).filter_by(kind=LmsCall.COLUMN, lms_course_id=link.id)):
        passbacks[errand.assignment_id or 0].search = errand
    is_queued = Errand.lms_score_id == LmsScore.id
    arrived = _cells(member, LmsColumn.assignment_id, func.count(LmsScore.lms_student_id.distinct()))
    arrived = arrived.where(
        is_its, LmsScore.has_arrived, LmsScore.points.is_not(None), ~exists().where(is_queued)
    )
    for id, count in session.execute(arrived.group_by(LmsColumn.assignment_id)):
        passbacks[id].arrived = count
    queued = _cells(member, LmsColumn.assignment_id, func.coalesce(Student.name, LmsStudent.name), Errand)
    queued = queued.join(Errand, is_queued).outerjoin(Student, Student.id == LmsStudent.student_id)
    for id, name, errand in session.execute(queued.where(is_its).order_by(Errand.id)):
        if cause := cause_of(errand):
            passbacks[id].failed.setdefault(str(cause), (cause, []))[1].append(name or "—")
        else:
            passbacks[id].on_the_way += 1
    people = select(LmsStudent).filter_by(lms_course_id=link.id)
    matched = select(func.count(LmsStudent.student_id)).where(
        LmsStudent.lms_course_id == link.id, ~LmsStudent.is_gone, _reached(member)
    )
    waiting = (
        session.scalars(people.filter_by(is_waiting=True).order_by(LmsStudent.id)).all()
        if member.is_instructor
        else []
    )
    shown = [each for each in passbacks.values() if each.is_on or not each.assignment.withdrawn_at]
    return LinkOverview(link, session.scalar(matched) or 0, waiting, shown)


@dataclass(frozen=True)
class LmsTrouble:
    waiting: int  # people
    failed: int  # scores
    without_column: int  # issued assignments


def lms_trouble(database: Database, member: Membership) -> LmsTrouble:
    """For the course's first page, so that nothing fails unseen."""
    if not is_linked(database, member.course_id):
        return LmsTrouble(0, 0, 0)
    links = select(LmsCourse.id).filter_by(course_id=member.course_id)
    waiting = select(func.count()).where(LmsStudent.lms_course_id.in_(links), LmsStudent.is_waiting)
    failed = _cells(member, func.count()).join(Errand, Errand.lms_score_id == LmsScore.id)
    failed = failed.where(Errand.lms_course_id.in_(links), Errand.cause.is_not(None))
    has_column = exists().where(
        LmsColumn.lms_course_id == Errand.lms_course_id, LmsColumn.assignment_id == Errand.assignment_id
    )
    sought = (
        select(func.count())
        .select_from(Errand)
        .join(Assignment)
        .where(
            Errand.kind == LmsCall.COLUMN,
            Errand.lms_course_id.in_(links),
            Errand.created_at < now() - _TO_SAVE_AN_ACTIVITY,
            Assignment.issued_at.is_not(None),
            Assignment.withdrawn_at.is_(None),
            ~has_column,
        )
    )
    return LmsTrouble(
        database.scalars(waiting)[0] if member.is_instructor else 0,
        database.scalars(failed)[0],
        database.scalars(sought)[0],
    )


def send_again(database: Database, account_id: int, link_id: int, *, even_arrived: bool) -> None:
    """`even_arrived` is for scores that were changed or lost in the LMS."""
    with database.writing() as session:
        link = staff_link(session, account_id, link_id)
        cells = _cells(membership(session, account_id, link.course_id), LmsScore.id)
        cells = cells.where(LmsColumn.lms_course_id == link.id).correlate(None)
        is_search = (Errand.kind == LmsCall.COLUMN) & (Errand.lms_course_id == link.id)
        try_again(session, Errand.lms_score_id.in_(cells) | is_search)
        if even_arrived:
            given = update(LmsScore).where(LmsScore.id.in_(cells), LmsScore.points.is_not(None))
            session.execute(given.values(has_arrived=False))
