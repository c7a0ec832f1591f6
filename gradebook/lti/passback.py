"""Scores back to an LMS. Its gradebook is kept equal to what each student's own page shows.

Nothing that changes a score has to know of this: the stored scores are compared with what was last sent.
"""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any
from urllib.parse import urlsplit, urlunsplit

from sqlalchemy import ColumnElement, Select, and_, case, exists, or_, select, update
from sqlalchemy.orm import Session

from gradebook import outbox
from gradebook.database import Database
from gradebook.grades.excusals import SCORE_IS_EXCUSED
from gradebook.lti.calls import CallRefused, ask_service
from gradebook.lti.claims import Scope
from gradebook.lti.columns import Search, look_for_column
from gradebook.records.loading import load_standing
from gradebook.records.scores import WAITS_FOR_STAFF
from gradebook.records.student_problem import Status
from gradebook.tables import (
    Assignment,
    Course,
    Errand,
    LmsCall,
    LmsColumn,
    LmsCourse,
    LmsScore,
    LmsStudent,
    Score,
    Student,
    now,
)
from sheets.feedback import rounded_points

_AT_ONCE = 200
_AFTER_ARCHIVING = timedelta(days=1)  # for the last changes to go


def _points_due() -> ColumnElement[float | None]:
    """None where the LMS is to have no score."""
    moment = now()
    is_hidden = Score.hidden_until.is_not(None) & (Score.hidden_until > moment)
    is_missing = and_(
        LmsCourse.sends_zeros,
        Score.late_from <= moment,
        Score.status.not_in((Status.WAITING, Status.FAILED)),
        Score.states.bitwise_and(WAITS_FOR_STAFF) == 0,
    )
    return case(
        (Assignment.withdrawn_at.is_not(None) | is_hidden | SCORE_IS_EXCUSED, None),
        (Score.points.is_not(None), Score.points),
        (is_missing, 0.0),
    )


def _cells(*selected: Any) -> Select[*tuple[Any, ...]]:
    """Each column that is filled, by each student of its LMS course who has not left."""
    running = select(Course.id).where(
        Course.archived_at.is_(None) | (Course.archived_at > now() - _AFTER_ARCHIVING)
    )
    return (
        select(*selected)
        .select_from(LmsColumn)
        .join(LmsCourse, LmsCourse.id == LmsColumn.lms_course_id)
        .join(Assignment, Assignment.id == LmsColumn.assignment_id)
        .join(LmsStudent, LmsStudent.lms_course_id == LmsCourse.id)
        .outerjoin(Student, Student.id == LmsStudent.student_id)
        .outerjoin(Score, (Score.assignment_id == Assignment.id) & (Score.student_id == Student.id))
        .outerjoin(
            LmsScore, (LmsScore.column_id == LmsColumn.id) & (LmsScore.lms_student_id == LmsStudent.id)
        )
        .where(
            LmsColumn.is_on, Student.left_at.is_(None), ~LmsStudent.is_gone, LmsCourse.course_id.in_(running)
        )
    )


def queue_changed_scores(database: Database) -> None:
    if not database.has_any(LmsColumn.is_on.is_(True)):
        return
    database.refresh_scores()
    while True:
        points = _points_due()
        differing = _cells(LmsColumn.id, LmsStudent.id, LmsCourse.id, LmsCourse.platform_id).where(
            Score.stale_stamp.is_(None),
            or_(
                points.is_distinct_from(LmsScore.points),
                LmsScore.points.is_not(None) & (Score.max_points != LmsScore.max_points),
                LmsScore.stamped_at.is_not(None) & ~LmsScore.has_arrived,
            ),
            ~exists().where(Errand.lms_score_id == LmsScore.id),
        )
        with database.reading() as session:
            found = session.execute(differing.limit(_AT_ONCE)).all()
        if found:
            with database.writing() as session:
                database.lock_installation(session)
                _queue(session, found)
        if len(found) < _AT_ONCE:
            return


def _queue(session: Session, found: Sequence[Any]) -> None:
    columns, students = {each[0] for each in found}, {each[1] for each in found}
    theirs = select(LmsScore).where(LmsScore.column_id.in_(columns), LmsScore.lms_student_id.in_(students))
    cells = {(each.column_id, each.lms_student_id): each for each in session.scalars(theirs)}
    for column_id, student_id, _, _ in found:
        session.add(
            cells.setdefault(
                (column_id, student_id), LmsScore(column_id=column_id, lms_student_id=student_id)
            )
        )
    session.flush()
    ids = [each.id for each in cells.values()]
    # Another server may have been quicker.
    queued = set(session.scalars(select(Errand.lms_score_id).where(Errand.lms_score_id.in_(ids))))
    session.add_all(
        outbox.new_errand(LmsCall.SCORE, platform_id=platform_id, lms_course_id=link_id, lms_score_id=id)
        for column_id, student_id, link_id, platform_id in found
        if (id := cells[column_id, student_id].id) not in queued
    )


def send_score(database: Database, errand: Errand) -> None:
    """It sends the score as it is now, and dates it later than any before. An LMS ignores an earlier one."""
    wanted = _cells(LmsScore, LmsColumn, LmsStudent, _points_due(), Score.max_points, Score.stale_stamp)
    with database.writing() as session:
        session.execute(select(LmsScore.id).filter_by(id=errand.lms_score_id).with_for_update())
        found = session.execute(wanted.where(LmsScore.id == errand.lms_score_id)).first()
        if found is None or found.stale_stamp:  # it is queued again once it is worked out
            return outbox.drop(session, errand)
        cell, column, student, points, max_points, _ = found
        if points is None and cell.stamped_at is None:
            return outbox.drop(session, errand)
        # Moodle compares whole seconds.
        stamp = max(now(), cell.stamped_at + timedelta(seconds=1)) if cell.stamped_at else now()
        cell.points, cell.max_points, cell.stamped_at, cell.has_arrived = points, max_points, stamp, False
        link = session.get_one(LmsCourse, column.lms_course_id)
    handed_in = None if points is None else _handed_in(database, column.assignment_id, student.student_id)
    address = urlsplit(column.url)
    url = urlunsplit(
        (address.scheme, address.netloc, address.path.rstrip("/") + "/scores", address.query, "")
    )
    message = _message(student.subject, cell, handed_in)
    try:
        ask_service(
            database, link.platform, Scope.SCORES, url, "application/vnd.ims.lis.v1.score+json", message
        )
    except CallRefused as refusal:
        if refusal.status in (403, 404, 410):
            with database.writing() as session:
                database.lock_installation(session)
                look_for_column(session, link, column.assignment_id, Search.DOUBT)
        raise
    with database.writing() as session:
        this_one = update(LmsScore).filter_by(id=cell.id, stamped_at=stamp)
        session.execute(this_one.values(has_arrived=True, handed_in_at=handed_in or cell.handed_in_at))
        outbox.drop(session, errand)
    return None


def _handed_in(database: Database, assignment_id: int, student_id: int) -> datetime | None:
    with database.reading() as session:
        counted = filter(None, load_standing(session, assignment_id, student_id).work)
        return max(
            (work.counts_from(work.counted.received_at) for work in counted if work.counted), default=None
        )


def _message(subject: str, cell: LmsScore, handed_in: datetime | None) -> dict[str, Any]:
    assert cell.stamped_at
    message: dict[str, Any] = {
        "userId": subject,
        "timestamp": cell.stamped_at.isoformat(timespec="milliseconds"),
    }
    if cell.points is None or not cell.max_points:
        message |= {"activityProgress": "Initialized", "gradingProgress": "NotReady"}
    else:
        # Moodle drops any score that is not called final.
        message |= {"activityProgress": "Completed", "gradingProgress": "FullyGraded"}
        message |= {
            "scoreGiven": rounded_points(cell.points),
            "scoreMaximum": rounded_points(cell.max_points),
        }
    if handed_in:
        message["submission"] = {"submittedAt": handed_in.isoformat(timespec="milliseconds")}
    # Or Canvas would take a regrade, or a zero, for one more attempt.
    if handed_in in (None, cell.handed_in_at):
        message["https://canvas.instructure.com/lti/submission"] = {"new_submission": False}
    return message
