"""Work that a student is excused."""

from collections.abc import Collection

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import taught_student
from gradebook.database import Database
from gradebook.grades.scheme import assignment_key, column_key, syllabus_in
from gradebook.grades.totals import Item
from gradebook.tables import Score
from gradebook.tables.grades import Excusal as Excusal
from grader.messages import Message

SCORE_IS_EXCUSED = exists().where(
    Excusal.student_id == Score.student_id, Excusal.assignment_id == Score.assignment_id
)


def excused_in(session: Session, student_ids: Collection[int]) -> dict[tuple[int, str], Excusal]:
    """By student and item's key."""
    return {
        (
            each.student_id,
            assignment_key(each.assignment_id) if each.assignment_id else column_key(each.column_id or 0),
        ): each
        for each in session.scalars(select(Excusal).where(Excusal.student_id.in_(student_ids)))
    }


def excusals_of(database: Database, account_id: int, student_id: int) -> dict[Item, bool]:
    with database.reading() as session:
        course = taught_student(session, account_id, student_id).course
        excused = excused_in(session, [student_id])
        return {item: (student_id, item.key) in excused for item in syllabus_in(session, course).items}


def set_excused(database: Database, account_id: int, student_id: int, keys: Collection[str]) -> None:
    """From exactly these items of the gradebook."""
    with database.writing() as session:
        course = taught_student(session, account_id, student_id).course
        excused = excused_in(session, [student_id])
        for item in syllabus_in(session, course).items:
            stored = excused.get((student_id, item.key))
            if bool(stored) == (item.key in keys):
                continue
            if stored:
                session.delete(stored)
            else:
                which = {"column_id" if item.is_typed else "assignment_id": item.record.id}
                session.add(Excusal(student_id=student_id, **which))
            what = audit.change(Message("Excused"), bool(stored), not stored).at(item.title)
            audit.record(session, account_id, course, what, student_id)
