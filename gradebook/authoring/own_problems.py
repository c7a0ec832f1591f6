"""Adding, changing and deleting a course's own problems. The caller has examined them."""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import NotFound, membership
from gradebook.database import Database
from gradebook.tables import Membership, OwnProblem
from grader.messages import Message, Refusal
from grader.problem import Problem
from variants.problem_files.loading import trusted_problem

MAX_PROBLEMS = 50
CHANGED_MEANWHILE = Message(
    "Someone changed this problem while you were editing it. Save again to replace their version with yours."
)


def add_problem(database: Database, account_id: int, course_id: int, problem: Problem) -> int:
    with database.writing() as session:
        course = membership(session, account_id, course_id, instructor=True).course
        if (
            session.scalar(select(func.count()).where(OwnProblem.course_id == course_id)) or 0
        ) >= MAX_PROBLEMS:
            raise Refusal("A course may have at most {limit} problems of its own.", limit=MAX_PROBLEMS)
        row = OwnProblem(course_id=course_id, definition=problem.source)
        session.add(row)
        session.flush()
        audit.record(
            session, account_id, course, Message("Added the problem “{title}”.", title=problem.title)
        )
        return row.id


def open_problem(database: Database, account_id: int, own_id: int) -> tuple[Problem, Membership]:
    with database.reading() as session:
        row, member = _reached(session, account_id, own_id)
        return trusted_problem(row.definition), member


def replace_problem(database: Database, account_id: int, own_id: int, old: Problem, new: Problem) -> None:
    with database.writing() as session:
        row, member = _reached(session, account_id, own_id, lock=True)
        if row.definition != old.source:
            raise Refusal(CHANGED_MEANWHILE)
        row.definition = new.source
        audit.record(
            session, account_id, member.course, Message("Edited the problem “{title}”.", title=new.title)
        )


def delete_problem(database: Database, account_id: int, own_id: int) -> None:
    with database.writing() as session:
        row, member = _reached(session, account_id, own_id, lock=True)
        what = Message("Deleted the problem “{title}”.", title=trusted_problem(row.definition).title)
        audit.record(session, account_id, member.course, what)
        session.delete(row)


def _reached(
    session: Session, account_id: int, own_id: int, lock: bool = False
) -> tuple[OwnProblem, Membership]:
    row = session.get(OwnProblem, own_id, with_for_update=lock or None)
    if row is None:
        raise NotFound
    return row, membership(session, account_id, row.course_id, instructor=True)
