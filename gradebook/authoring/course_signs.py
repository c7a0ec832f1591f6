"""What a change of a course's sign rule does to its drafts and its own problems."""

from collections.abc import Mapping, Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook.access import membership
from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.tables import Assignment, OwnProblem, Part
from grader.topics import TopicSettings
from variants.adapting.schemes import turns_arrows, with_arrows_kept
from variants.problem_files.loading import trusted_problem


def turned_files(database: Database, account_id: int, course_id: int, signs: TopicSettings) -> dict[str, str]:
    """Each file that the new rule changes, by its present text. It is slow, so it precedes the writing."""
    with database.reading() as session:
        if not turns_arrows(membership(session, account_id, course_id, instructor=True).course.signs, signs):
            return {}
        drafted = select(Part.definition).join(Assignment).where(Assignment.issued_at.is_(None))
        sources = {
            *session.scalars(drafted.where(Assignment.course_id == course_id)),
            *(row.definition for row in _own_problems(session, course_id)),
        }
    return {source: _turned(source) for source in sources}


def pass_on_signs(
    session: Session, course_id: int, old: TopicSettings, new: TopicSettings, turned: Mapping[str, str]
) -> None:
    """A draft that was given a rule of its own keeps it. An instructor's figures keep their arrows."""
    drafts = select(Assignment).where(Assignment.course_id == course_id, Assignment.issued_at.is_(None))
    following = [each for each in session.scalars(drafts.with_for_update(of=Assignment)) if each.signs == old]
    for assignment in following:
        assignment.signs = new
    if not turns_arrows(old, new):
        return
    for part in session.scalars(
        select(Part).where(Part.assignment_id.in_([each.id for each in following]))
    ).all():
        part.definition = turned.get(part.definition) or _turned(part.definition)
        part.table_version = new_stamp()
    for row in _own_problems(session, course_id):
        row.definition = turned.get(row.definition) or _turned(row.definition)


def _own_problems(session: Session, course_id: int) -> Sequence[OwnProblem]:
    return session.scalars(select(OwnProblem).where(OwnProblem.course_id == course_id)).all()


def _turned(source: str) -> str:
    return with_arrows_kept(trusted_problem(source)).source
