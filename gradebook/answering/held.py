"""Answers sent from a page that had missed other answers. The student is asked which are meant."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import select

from gradebook.answering.drafts import Edit, Saved
from gradebook.database import Database
from gradebook.records.loading import lock_work
from gradebook.records.student_problem import Attempt, StudentProblem
from gradebook.tables import Draft, now
from grader.messages import Message, Refusal
from grader.reading.answers import ParsedAnswers, reads_as

# For so long, answers that could not be submitted at once count from when they first came.
FIRST_TRY_COUNTS_FOR = timedelta(days=7)


class AnswersHeld(Refusal):
    def __init__(self) -> None:
        super().__init__(Message("Other answers were saved from another tab or device."))


@dataclass(frozen=True)
class HeldAnswersQuestion:
    held: Draft
    draft: Draft | None  # if it is unsent, and has other answers
    attempt: Attempt | None

    @property
    def keeps_time(self) -> bool:
        return _keeps_time(self.held)


def question_on(work: StudentProblem, saved: Saved) -> HeldAnswersQuestion | None:
    """None unless held answers can still be submitted."""
    held, draft, last = saved.held, saved.draft, work.latest
    if held is None or work.is_released or work.why_closed(held.saved_at if _keeps_time(held) else now()):
        return None
    if last and (last.typed, last.language) == (held.typed, held.language):
        return None
    return HeldAnswersQuestion(
        held, draft if draft and draft.is_unsent and draft.typed != held.typed else None, last
    )


def has_missed_answers(work: StudentProblem, saved: Saved, sheet: ParsedAnswers, edit: Edit) -> bool:
    """Whether other answers were saved or submitted that the page has not shown."""
    if work.latest and edit.came_before(work.latest.number):
        return True
    draft = saved.draft
    if draft is None or not edit.has_missed(draft):
        return False
    return draft.answer_count > 0 and not _holds(work, draft, sheet)


def first_sent_at(work: StudentProblem, saved: Saved, sheet: ParsedAnswers) -> datetime | None:
    """Either set of answers counts from the press that raised the question, since both stood by then."""
    draft = saved.draft
    times = [
        held.saved_at
        for held in saved.all_held
        if held.is_unsent and _keeps_time(held)
        if _holds(work, held, sheet)
        or (draft and draft.is_unsent and draft.saved_at <= held.saved_at and _holds(work, draft, sheet))
    ]
    return min(times, default=None)


def is_held(work: StudentProblem, saved: Saved, sheet: ParsedAnswers) -> bool:
    return saved.held is not None and _keeps_time(saved.held) and _holds(work, saved.held, sheet)


def discard_held(database: Database, student_id: int, work_id: int, stamp: str) -> None:
    with database.writing() as session:
        work = lock_work(session, work_id, student_id)
        if work.assignment.course.archived_at:
            raise Refusal("This course is over.")
        own = (Draft.issued_variant_id == work_id, Draft.is_held, Draft.is_unsent)
        for held in session.scalars(select(Draft).where(*own, Draft.stamp == stamp)):
            session.delete(held)


def _keeps_time(held: Draft) -> bool:
    return now() - held.saved_at <= FIRST_TRY_COUNTS_FOR


def _holds(work: StudentProblem, draft: Draft, sheet: ParsedAnswers) -> bool:
    return reads_as(sheet, work.variant.layout, draft.typed, draft.language)
