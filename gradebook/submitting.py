"""What a student can do: see their own work, submit, and see the key once it is released."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy import select

from gradebook.database import Database
from gradebook.entries import readable_code
from gradebook.marking_jobs import FIRST_RESEND
from gradebook.tables import IssuedVariant, MarkingJob, Submission, now
from gradebook.work import Attempt, Work, key_of, load_one_work, load_work
from grader.messages import Message, Refusal
from grader.reading.answers import read_sheet, unreadable
from grader.solving import Solution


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
        return load_work(session, IssuedVariant.student_id == student_id)


def open_work(database: Database, student_id: int, work_id: int) -> Work:
    with database.reading() as session:
        return load_one_work(session, IssuedVariant.id == work_id, IssuedVariant.student_id == student_id)


def released_key(work: Work, attempt: Attempt | None) -> Solution | None:
    return key_of(work, attempt) if work.is_released else None


def submit(
    database: Database,
    student_id: int,
    work_id: int,
    form: Mapping[str, str],
    language: str,
) -> Receipt:
    """Commits before it returns. The caller then wakes a worker; if that fails, the sweeper does."""
    received_at = now()
    own = (IssuedVariant.id == work_id, IssuedVariant.student_id == student_id)
    with database.writing() as session:
        session.execute(select(IssuedVariant.id).where(*own).with_for_update())
        work = load_one_work(session, *own)
        layout = work.variant.layout
        typed = {step.id: form.get(step.id, "") for step in layout.asked}

        last = work.attempts[-1] if work.attempts else None
        if last and (last.typed, last.language) == (typed, language):
            return Receipt(last.submission_id, last.number, is_repeat=True)
        if work.is_released:
            raise Refusal(Message("Solutions are released, so this assignment is closed."))
        if not work.attempts_left:
            raise Refusal(Message("You have used all your attempts."))
        sheet = read_sheet(layout, typed, language)
        if causes := unreadable(sheet):
            raise UnreadableAnswers(causes)
        if all(answer is None for answer in sheet.values()):
            raise Refusal(Message("Enter at least one answer. No attempt was used."))

        submission = Submission(
            issued_variant_id=work.id,
            attempt=len(work.attempts) + 1,
            receipt=readable_code(2).upper(),
            typed=typed,
            language=language,
            received_at=received_at,
        )
        session.add(submission)
        session.flush()
        session.add(MarkingJob(submission_id=submission.id, resend_at=now() + FIRST_RESEND))
        return Receipt(submission.id, submission.attempt, is_repeat=False)
