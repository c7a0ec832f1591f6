"""A student's own work, and submitting to it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session

from gradebook.answering.disclosure import as_student_sees
from gradebook.answering.drafts import (
    Edit,
    NewerDraft,
    asked_of,
    drop_held,
    hold,
    keeps_drafts,
    read_saved,
    settle_draft,
    store_draft,
)
from gradebook.answering.held import AnswersHeld, first_sent_at, has_missed_answers, is_held
from gradebook.database import Database
from gradebook.entries import readable_code
from gradebook.marking.marking_jobs import FIRST_RESEND
from gradebook.records.loading import load_one_work, load_own_work, lock_work
from gradebook.records.student_problem import Attempt, StudentProblem
from gradebook.tables import IssuedVariant, MarkingJob, Part, Submission, now
from gradebook.tables.acceptance import Decision as Decision
from gradebook.tables.acceptance import Stage as Stage
from grader.messages import Message, Refusal
from grader.reading.answers import ParsedAnswers, read_sheet, reads_as, unreadable

_PRESENT = (
    select(func.max(IssuedVariant.id))
    .join(Part)
    .where(
        IssuedVariant.student_id == bindparam("student_id"), Part.assignment_id == bindparam("assignment_id")
    )
    .group_by(Part.position, Part.id)
    .order_by(Part.position, Part.id)
)


class UnreadableAnswers(Refusal):
    def __init__(self, causes: Mapping[str, Message]) -> None:
        super().__init__(
            Message("Nothing was submitted, and no attempt was used. Correct the answers marked below.")
        )
        self.causes = causes


@dataclass(frozen=True)
class Receipt:
    submission_id: int
    attempt: int
    is_repeat: bool


def own_work(database: Database, student_id: int) -> list[StudentProblem]:
    loaded = database.read_without_transaction(lambda session: load_own_work(session, student_id))
    return list(map(as_student_sees, loaded))


def open_work(database: Database, student_id: int, work_id: int) -> StudentProblem:
    return as_student_sees(
        database.read_without_transaction(lambda session: load_one_work(session, work_id, student_id))
    )


def submit(
    database: Database,
    student_id: int,
    work_id: int,
    form: Mapping[str, str],
    language: str,
    edit: Edit | None = None,
    arrived_at: datetime | None = None,
    first_tried_at: datetime | None = None,
) -> Receipt:
    """Commits before it returns. The caller then wakes a worker; if that fails, the sweeper does.

    `first_tried_at` is when these same answers came before, and could not be stored. Answers that are refused
    are kept as the draft. Those from a page that has missed other answers are held.
    """
    arrived_at, edit = arrived_at or now(), edit or Edit()
    with database.writing() as session:
        work = lock_work(session, work_id, student_id)
        typed, saved = asked_of(work, form), read_saved(session, work)
        sheet = read_sheet(work.variant.layout, typed, language)
        tries = filter(None, (first_tried_at, first_sent_at(work, saved, sheet)))
        received_at = min((each for each in tries if not work.terms.is_early(each)), default=arrived_at)

        if sent := _already_sent(work, sheet, received_at, edit):
            if sent is work.latest:
                settle_draft(session, work, saved.draft, typed, language, received_at, edit)
            return Receipt(sent.submission_id, sent.number, is_repeat=True)
        # With the key in hand a student could choose among their failed tries, so then staff decide.
        refusal = _refusal(work, sheet, arrived_at if work.was_released_by(arrived_at) else received_at)
        if refusal:
            if keeps_drafts(work, received_at) and any(typed.values()):
                with suppress(NewerDraft):  # the form says so when it comes back
                    store_draft(session, work, typed, language, received_at, edit)
        elif has_missed_answers(work, saved, sheet, edit):
            refusal = AnswersHeld()
            if not is_held(work, saved, sheet):
                hold(session, work, saved, typed, language, received_at)
        else:
            drop_held(session, work, saved, received_at)
            settle_draft(session, work, saved.draft, typed, language, received_at, edit)
            return store_submission(session, work, typed, language, received_at)
    raise refusal


def _already_sent(
    work: StudentProblem, sheet: ParsedAnswers, received_at: datetime, edit: Edit
) -> Attempt | None:
    """The first try may have been stored after all, or the same page may have been sent before."""
    own = [
        each for each in work.attempts if each.received_at == received_at or each.number == edit.next_attempt
    ]
    for sent in filter(None, (work.latest, *own)):
        if reads_as(sheet, work.variant.layout, sent.typed, sent.language) and not unreadable(sheet):
            return sent
    return None


def _refusal(work: StudentProblem, sheet: ParsedAnswers, received_at: datetime) -> Refusal | None:
    if why_closed := work.why_closed(received_at):
        return Refusal(why_closed)
    if causes := unreadable(sheet):
        return UnreadableAnswers(causes)
    if all(answer is None for answer in sheet.values()):
        return Refusal("Enter at least one answer. No attempt was used.")
    return None


def store_submission(
    session: Session,
    work: StudentProblem,
    typed: Mapping[str, str],
    language: str,
    received_at: datetime,
    entered_by: int | None = None,
) -> Receipt:
    """For a work that this transaction has locked."""
    submission = Submission(
        issued_variant_id=work.id,
        attempt=work.next_number,
        receipt=readable_code(2).upper(),
        typed=dict(typed),
        language=language,
        received_at=received_at,
        entered_by=entered_by,
    )
    session.add(submission)
    session.flush()
    note_correction(session, work)
    session.add(MarkingJob(submission_id=submission.id, resend_at=now() + FIRST_RESEND))
    return Receipt(submission.id, work.next_number, is_repeat=False)


def note_correction(session: Session, work: StudentProblem) -> None:
    """Returned work goes back to staff as soon as anything new comes."""
    if work.decisions and work.decisions[-1].stage == Stage.RETURNED:
        session.add(
            Decision(assignment_id=work.assignment.id, student_id=work.student.id, stage=Stage.CORRECTED)
        )


def problems_beside(database: Database, work: StudentProblem) -> Sequence[int]:
    """The ids of the student's present variants in this work's assignment, in order."""
    return database.scalars(_PRESENT, student_id=work.student.id, assignment_id=work.assignment.id)
