"""A student's own work, and submitting to it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, insert

from gradebook.answering.disclosure import as_student_sees
from gradebook.answering.drafts import Edit, NewerDraft, asked_of, keeps_drafts, settle_draft, store_draft
from gradebook.database import Database
from gradebook.entries import readable_code
from gradebook.marking.marking_jobs import FIRST_RESEND
from gradebook.records.loading import load_one_work, load_work, lock_work
from gradebook.records.work import Work
from gradebook.tables import IssuedVariant, MarkingJob, Submission, now
from gradebook.tables.prepared import run_prepared
from grader.messages import Message, Refusal
from grader.reading.answers import Sheet, read_sheet, reads_as, unreadable

_ADD_SUBMISSION = insert(Submission).returning(Submission.id)
_ADD_JOB = insert(MarkingJob).inline()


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


def own_work(database: Database, student_id: int) -> list[Work]:
    with database.reading() as session:
        return list(map(as_student_sees, load_work(session, IssuedVariant.student_id == student_id)))


def open_work(database: Database, student_id: int, work_id: int) -> Work:
    return as_student_sees(database.glance(lambda connection: load_one_work(connection, work_id, student_id)))


def submit(
    database: Database,
    student_id: int,
    work_id: int,
    form: Mapping[str, str],
    language: str,
    edit: Edit | None = None,
) -> Receipt:
    """Commits before it returns. The caller then wakes a worker; if that fails, the sweeper does.

    Answers that are refused are kept as the draft.
    """
    received_at, edit = now(), edit or Edit()
    with database.writing_directly() as connection:
        work = lock_work(connection, work_id, student_id, with_marks=False)
        layout = work.variant.layout
        typed = asked_of(work, form)
        sheet = read_sheet(layout, typed, language)

        last = work.latest
        if last and reads_as(sheet, layout, last.typed, last.language) and not unreadable(sheet):
            settle_draft(connection, work, typed, language, received_at, edit)
            return Receipt(last.submission_id, last.number, is_repeat=True)
        refusal = _refusal(work, sheet, received_at)
        if refusal is None:
            settle_draft(connection, work, typed, language, received_at, edit)
            return store_submission(connection, work, typed, language, received_at)
        if keeps_drafts(work) and any(typed.values()):
            with suppress(NewerDraft):  # the form says so when it comes back
                store_draft(connection, work, typed, language, received_at, edit)
    raise refusal


def _refusal(work: Work, sheet: Sheet, received_at: datetime) -> Refusal | None:
    if why_closed := work.why_closed(received_at):
        return Refusal(why_closed)
    if causes := unreadable(sheet):
        return UnreadableAnswers(causes)
    if all(answer is None for answer in sheet.values()):
        return Refusal(Message("Enter at least one answer. No attempt was used."))
    return None


def store_submission(
    connection: Connection,
    work: Work,
    typed: Mapping[str, str],
    language: str,
    received_at: datetime,
    entered_by: int | None = None,
) -> Receipt:
    """For a work that this transaction has locked."""
    submission = {
        "issued_variant_id": work.id,
        "attempt": work.next_number,
        "receipt": readable_code(2).upper(),
        "typed": dict(typed),
        "language": language,
        "received_at": received_at,
        "entered_by": entered_by,
    }
    ((id,),) = run_prepared(connection, _ADD_SUBMISSION, **submission)
    run_prepared(connection, _ADD_JOB, submission_id=id, resend_at=now() + FIRST_RESEND, resends=0, retries=0)
    return Receipt(id, work.next_number, is_repeat=False)
