"""A problem's rubric for hand-drawn work, and the course's saved comments. Changing them changes no mark."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import membership
from gradebook.database import Database
from gradebook.entries import one_line, required_line
from gradebook.records.stored import problem_of
from gradebook.tables import Part
from gradebook.tables.desk import SavedComment as SavedComment
from gradebook.teaching.parts import staff_part
from grader.messages import Message, Refusal, excerpt, require_within

MAX_FAULTS = 15
MAX_COMMENTS = 100


@dataclass(frozen=True)
class Rubric:
    part: Part
    faults: Mapping[str, float]  # the points that each costs
    comments: Sequence[str]

    def points_with(self, faults: Iterable[str]) -> float:
        return max(
            0, round(self.part.drawing_points - math.fsum(self.faults.get(each, 0) for each in faults), 9)
        )


def rubric_of(database: Database, account_id: int, part_id: int) -> Rubric:
    with database.reading() as session:
        part = staff_part(session, account_id, part_id)
        return Rubric(part, dict(part.rubric or ()), _comments(session, part.assignment.course_id))


def _comments(session: Session, course_id: int) -> Sequence[str]:
    return session.scalars(
        select(SavedComment.text).filter_by(course_id=course_id).order_by(SavedComment.id)
    ).all()


def set_rubric(
    database: Database,
    account_id: int,
    part_id: int,
    faults: Sequence[tuple[str, float]],
    comments: Sequence[str],
) -> None:
    lines = [[required_line(text, Message("Fault")), cost] for text, cost in faults]
    if len({text for text, _ in lines}) < len(lines):
        raise Refusal("Two lines of the rubric have the same words.")
    with database.writing() as session:
        part = staff_part(session, account_id, part_id)
        for text, cost in faults:
            require_within(cost, 0, part.drawing_points, excerpt(text))
        if lines != (part.rubric or []):
            part.rubric = lines or None
            what = Message("Changed the rubric.").at(Message.verbatim(problem_of(part).title))
            audit.record(session, account_id, part.assignment, what)
        session.execute(delete(SavedComment).filter_by(course_id=part.assignment.course_id))
        _add_comments(session, part.assignment.course_id, comments)


def save_comment(database: Database, account_id: int, course_id: int, text: str) -> None:
    with database.writing() as session:
        membership(session, account_id, course_id)
        _add_comments(session, course_id, [text])


def _add_comments(session: Session, course_id: int, texts: Sequence[str]) -> None:
    known = _comments(session, course_id)
    lines = dict.fromkeys(required_line(each, Message("Saved comments")) for each in texts if one_line(each))
    new = [each for each in lines if each not in known]
    if len(known) + len(new) > MAX_COMMENTS:
        raise Refusal("A course can keep {limit} saved comments. Remove some first.", limit=MAX_COMMENTS)
    session.add_all(SavedComment(course_id=course_id, text=each) for each in new)
