"""Which column of an LMS's gradebook takes which assignment's scores."""

from typing import Any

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


def note_column(session: Session, link: LmsCourse, assignment_id: int, url: str) -> LmsColumn:
    """An activity that is given another assignment keeps its column."""
    column = session.scalar(select(LmsColumn).filter_by(lms_course_id=link.id, url=url))
    if column is None or column.assignment_id != assignment_id:
        session.execute(delete(Errand).where(_is_search(link, assignment_id)))
    column = column or LmsColumn(lms_course_id=link.id, url=url)
    column.assignment_id = assignment_id
    session.add(column)
    return column


def look_for_column(session: Session, link: LmsCourse, assignment_id: int, *, may_add: bool) -> None:
    session.execute(delete(Errand).where(_is_search(link, assignment_id)))
    about = {"platform_id": link.platform_id, "lms_course_id": link.id, "assignment_id": assignment_id}
    session.add(new_errand(LmsCall.COLUMN, details={"may_add": may_add}, **about))


def set_sending(database: Database, account_id: int, link_id: int, assignment_id: int, is_on: bool) -> None:
    """Scores that the LMS has already stay there."""
    with database.writing() as session:
        link = staff_link(session, account_id, link_id, instructor=True)
        assignment = staff_assignment(session, account_id, assignment_id)
        if assignment.course_id != link.course_id:
            raise NotFound
        its = select(LmsColumn.id).filter_by(lms_course_id=link.id, assignment_id=assignment_id)
        if is_on:
            _start(session, link, assignment_id)
        else:
            cells = select(LmsScore.id).where(LmsScore.column_id.in_(its))
            session.execute(
                delete(Errand).where(_is_search(link, assignment_id) | Errand.lms_score_id.in_(cells))
            )
            session.execute(update(LmsColumn).where(LmsColumn.id.in_(its)).values(is_on=False))
        audit.record(
            session, account_id, assignment, audit.change(Message("Scores go to the LMS"), not is_on, is_on)
        )


def _start(session: Session, link: LmsCourse, assignment_id: int) -> None:
    """The LMS is asked which columns it has now, since one that was stopped may have been deleted."""
    columns = session.scalars(
        select(LmsColumn).filter_by(lms_course_id=link.id, assignment_id=assignment_id)
    ).all()
    if link.line_items_url and (link.may_add_columns or not columns):
        look_for_column(session, link, assignment_id, may_add=True)
    elif columns:
        for column in columns:
            column.is_on = True
    else:
        raise Refusal("The LMS has no column for it yet. Save the activity there, and open it once.")
