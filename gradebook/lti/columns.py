"""Which column of an LMS's gradebook takes which assignment's scores."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Any
from urllib.parse import urlsplit

from sqlalchemy import ColumnElement, delete, func, select, update
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import NotFound, staff_assignment
from gradebook.database import Database
from gradebook.lti.links import staff_link
from gradebook.outbox import new_errand
from gradebook.tables import Assignment, Errand, LmsCall, LmsColumn, LmsCourse, LmsScore, Score
from grader.messages import Message, Refusal
from sheets.feedback import rounded_points

_UNTIL_ISSUED = 100  # points; the LMS scales each score to its column
NO_COLUMN = Message("The LMS has no column for it yet. Save the activity there, and open it once.")


class Search(StrEnum):
    """Why the LMS is asked for its columns."""

    PICKED = "picked"  # it makes one once the teacher saves the activity
    ASKED = "asked"  # if it has none, one is to be made
    DOUBT = "doubt"  # it has refused a score as if the column were gone


def line_item_of(session: Session, assignment: Assignment) -> dict[str, Any]:
    most = session.scalar(select(func.max(Score.max_points)).filter_by(assignment_id=assignment.id))
    return {
        "label": assignment.title,
        "scoreMaximum": rounded_points(most or _UNTIL_ISSUED),
        "resourceId": assignment.link_key,
    }


def _is_search(link: LmsCourse, assignment_id: int) -> ColumnElement[bool]:
    is_its = (Errand.lms_course_id == link.id) & (Errand.assignment_id == assignment_id)
    return is_its & (Errand.kind == LmsCall.COLUMN)


def _place(url: str) -> str:
    """An LMS may give one column under several of its host names, and may tell columns apart by the query alone."""
    parts = urlsplit(url)
    return f"{parts.path.rstrip('/')}?{parts.query}"


def _columns_of(session: Session, link: LmsCourse) -> dict[str, LmsColumn]:
    return {
        _place(each.url): each for each in session.scalars(select(LmsColumn).filter_by(lms_course_id=link.id))
    }


def note_column(session: Session, link: LmsCourse, assignment: Assignment, url: str) -> None:
    """An activity that is given another assignment keeps its column."""
    column = _columns_of(session, link).get(_place(url)) or LmsColumn(lms_course_id=link.id, url=url)
    column.assignment_id, column.is_on = assignment.id, assignment.link_key not in link.stopped
    session.add(column)


def compare_columns(
    session: Session, link: LmsCourse, assignment: Assignment, listed: Mapping[str, str], *, is_picked: bool
) -> bool:
    """Takes every column that the LMS has for us, with the link key that it names. Returns whether one is new."""
    known, present = _columns_of(session, link), set(map(_place, listed))
    for place, column in known.items():
        if column.assignment_id == assignment.id and place not in present:
            session.execute(delete(LmsColumn).filter_by(id=column.id))
    # An LMS may go on naming the first assignment that an activity had, so only a teacher's pick moves a column.
    staying = {place for place, each in known.items() if each.assignment_id == assignment.id or not is_picked}
    new = [url for url, key in listed.items() if key == assignment.link_key and _place(url) not in staying]
    for url in new:
        note_column(session, link, assignment, url)
    return bool(new)


def has_column(session: Session, link: LmsCourse, assignment_id: int) -> bool:
    its = select(LmsColumn.id).filter_by(lms_course_id=link.id, assignment_id=assignment_id)
    return session.scalar(its.limit(1)) is not None


def look_for_column(session: Session, link: LmsCourse, assignment_id: int, why: Search) -> None:
    """A doubt does not start again a search that is under way."""
    is_its = _is_search(link, assignment_id)
    under_way = select(Errand.id).where(is_its, Errand.due_at.is_not(None))
    if not link.line_items_url or (why is Search.DOUBT and session.scalar(under_way)):
        return
    session.execute(delete(Errand).where(is_its))
    about = {"platform_id": link.platform_id, "lms_course_id": link.id, "assignment_id": assignment_id}
    session.add(new_errand(LmsCall.COLUMN, details={"why": why.value}, **about))


def switch(session: Session, link: LmsCourse, assignment: Assignment, is_on: bool) -> None:
    others = [key for key in link.stopped if key != assignment.link_key]
    link.stopped = others if is_on else [*others, assignment.link_key]
    its = select(LmsColumn.id).filter_by(lms_course_id=link.id, assignment_id=assignment.id)
    session.execute(update(LmsColumn).where(LmsColumn.id.in_(its)).values(is_on=is_on))
    if not is_on:
        cells = select(LmsScore.id).where(LmsScore.column_id.in_(its))
        session.execute(
            delete(Errand).where(_is_search(link, assignment.id) | Errand.lms_score_id.in_(cells))
        )


def set_sending(database: Database, account_id: int, link_id: int, assignment_id: int, is_on: bool) -> None:
    """Scores that the LMS has already stay there."""
    with database.writing() as session:
        database.lock_installation(session)  # as a launch does
        link = staff_link(session, account_id, link_id, instructor=True)
        assignment = staff_assignment(session, account_id, assignment_id)
        if assignment.course_id != link.course_id:
            raise NotFound
        switch(session, link, assignment, is_on)
        if is_on:
            if not (link.line_items_url or has_column(session, link, assignment_id)):
                raise Refusal(NO_COLUMN)
            look_for_column(session, link, assignment_id, Search.ASKED)
        audit.record(
            session, account_id, assignment, audit.change(Message("Scores go to the LMS"), not is_on, is_on)
        )
