"""What staff see and do while a test is sat."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.answering.unsent import accept_draft
from gradebook.database import Database
from gradebook.marking.by_hand import staff_standing
from gradebook.records.loading import issued_for
from gradebook.records.results import class_results, review_work, standing_behind
from gradebook.records.selection import group_order
from gradebook.records.standing import Standing
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Draft, IssuedVariant, now
from gradebook.teaching.allowances import new_allowance
from gradebook.teaching.assignments import MAX_MINUTES
from gradebook.teaching.term_changes import Whom
from gradebook.timed.sitting import is_running, seconds_to_go
from grader.messages import Message, Refusal, require_whole


class Progress(StrEnum):
    NOT_STARTED = "not_started"
    WRITING = "writing"
    FINISHED = "finished"
    TIME_UP = "time_up"
    ON_PAPER = "on_paper"
    ABSENT = "absent"


@dataclass(frozen=True)
class Sitter:
    standing: Standing
    drafts: Mapping[int, Draft]  # by work: the latest

    @property
    def work(self) -> StudentProblem:
        """Where only some problems are retaken, one of those."""
        return max(self.standing.current, key=lambda each: each.id)

    @property
    def progress(self) -> Progress:
        work = self.work
        if not work.terms.awaits_start:
            if is_running(work):
                return Progress.WRITING
            return Progress.FINISHED if work.terms.finished_at else Progress.TIME_UP
        if any(each.is_on_paper for each in self.standing.current):
            return Progress.ON_PAPER
        return Progress.NOT_STARTED if work.may_yet_submit else Progress.ABSENT

    @property
    def minutes_left(self) -> int:
        return math.ceil(seconds_to_go(self.work) / 60)

    @property
    def answered(self) -> int:
        return sum(draft.answer_count for draft in self.drafts.values())

    @property
    def asked(self) -> int:
        return sum(len(work.variant.layout.asked) for work in self.standing.current)

    @property
    def left_over(self) -> dict[int, Draft]:
        """By work: answers that are not submitted though the time is up, mostly as they came too late."""
        return {
            work.id: draft
            for work in self.standing.current
            if work.terms.ends_at and work.terms.is_late(now())
            if (draft := self.drafts.get(work.id)) and draft.is_unsent and not draft.collect_at
        }


def sitters(database: Database, account_id: int, assignment_id: int, group: str | None) -> list[Sitter]:
    standings = class_results(database, account_id, assignment_id, group=group).standings
    shown = IssuedVariant.student_id.in_([each.student.id for each in standings])
    with database.reading() as session:
        drafts = _latest_drafts(session, issued_for(assignment_id) & shown)
    ordered = sorted(standings, key=lambda each: group_order(each.student.group_name))
    return [_sitter(each, drafts) for each in ordered if each.current]


def open_sitter(database: Database, account_id: int, work_id: int) -> Sitter:
    standing = standing_behind(database, account_id, review_work(database, account_id, work_id))
    with database.reading() as session:
        return _with_drafts(session, standing)


def _latest_drafts(session: Session, condition: ColumnElement[bool]) -> dict[int, Draft]:
    drafts = (
        select(Draft).join(IssuedVariant).where(condition, ~Draft.is_held).order_by(Draft.saved_at, Draft.id)
    )
    return {each.issued_variant_id: each for each in session.scalars(drafts)}


def _sitter(standing: Standing, drafts: Mapping[int, Draft]) -> Sitter:
    return Sitter(standing, {work.id: drafts[work.id] for work in standing.current if work.id in drafts})


def _with_drafts(session: Session, standing: Standing) -> Sitter:
    return _sitter(
        standing, _latest_drafts(session, IssuedVariant.id.in_([each.id for each in standing.current]))
    )


def give_time(database: Database, account_id: int, work_id: int, minutes: int) -> None:
    """Before the start it lengthens the student's test. After the end it reopens it, as far as the minutes reach."""
    require_whole(minutes, 1, MAX_MINUTES, Message("Extra minutes"))
    with database.writing() as session:
        standing = staff_standing(session, account_id, work_id)
        current, student = standing.current, standing.student
        assignment = current[0].assignment
        if not assignment.minutes:
            raise Refusal("This is not a timed test.")
        if not any(each.awaits_test_close for each in current):
            raise Refusal(
                "The test has closed for this student. An instructor can extend their deadline, or give a retake."
            )
        allowance = new_allowance(session, assignment, Whom(student.id), None, 0)
        allowance.extra_minutes = minutes
        session.add(allowance)
        for each in current:
            if each.terms.started_at and each.awaits_test_close:
                session.get_one(IssuedVariant, each.id).finished_at = None
        audit.record(
            session, account_id, assignment, Message("Extra minutes: {count}.", count=minutes), student.id
        )


def accept_left_over(database: Database, account_id: int, work_id: int) -> list[int]:
    """Returns the new submissions."""
    with database.writing() as session:
        standing = staff_standing(session, account_id, work_id)
        drafts = _with_drafts(session, standing).left_over
        if not drafts:
            raise Refusal("No answers are waiting.")
        return [
            accept_draft(session, account_id, work, drafts[work.id])
            for work in standing.current
            if work.id in drafts
        ]
