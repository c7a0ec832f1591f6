"""Answers handed in on paper, which staff enter. No deadline or limit stops staff, but a late penalty applies."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import membership
from gradebook.answering.drafts import asked_of
from gradebook.answering.submitting import Receipt, UnreadableAnswers, store_submission
from gradebook.clock import local
from gradebook.database import Database
from gradebook.entries import required_line
from gradebook.marking.by_hand import staff_work
from gradebook.people.students import roster
from gradebook.records.loading import load_work, reached_by
from gradebook.records.student_problem import Attempt, StudentProblem
from gradebook.tables import Counted, Draft, IssuedVariant, Manual, ManualMark, now
from gradebook.teaching.parts import staff_part
from grader.messages import Message, Refusal
from grader.reading.answers import read_sheet, unreadable
from variants.importing.answer_table import HandedIn, lacking_steps
from variants.importing.labels import label_key
from variants.importing.rosters.student_ids import Register, several_fit

RECEIVED = Message("Handed in")


@dataclass(frozen=True)
class PaperRow:
    """What entering one row of a file would do."""

    row: HandedIn
    work: StudentProblem | None
    faults: Sequence[Message] = ()
    notes: Sequence[Message] = ()
    is_repeat: bool = False

    @property
    def is_new(self) -> bool:
        return not self.faults and not self.is_repeat


def enter_answers(
    database: Database,
    account_id: int,
    work_id: int,
    form: Mapping[str, str],
    language: str,
    received_at: datetime,
) -> Receipt:
    """Commits before it returns. The caller then wakes a worker; if that fails, the sweeper does."""
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        _check_time(received_at)
        typed = asked_of(work, form)
        sheet = read_sheet(work.variant.layout, typed, language)
        if causes := unreadable(sheet):
            raise UnreadableAnswers(causes)
        if all(answer is None for answer in sheet.values()):
            raise Refusal("Enter at least one answer. No attempt was used.")
        if same := _same_attempt(work, typed, language, received_at):
            return Receipt(same.submission_id, same.number, is_repeat=True)
        return _store(session, account_id, work, typed, language, received_at)


def preview_rows(
    database: Database,
    account_id: int,
    part_id: int,
    rows: Sequence[HandedIn],
    language: str,
    received_at: datetime,
) -> list[PaperRow]:
    with database.reading() as session:
        part = staff_part(session, account_id, part_id)
        _check_time(received_at)
        by_code: dict[str, list[StudentProblem]] = defaultdict(list)
        member = membership(session, account_id, part.assignment.course_id)
        for work in load_work(session, IssuedVariant.part_id == part_id, reached_by(member)):
            by_code[work.student.code].append(work)
        # With those who were not issued this problem, so that their row is never taken for another's.
        people = roster(session, part.assignment.course_id)
    register = Register(people, lambda student: (student.code, student.email))
    fitting = [[student.code for student in register.fitting(row.student)] for row in rows]
    counts = Counter(codes[0] for codes in fitting if len(codes) == 1)
    planned, own = [], {student.code for student in people if member.reaches(student)}
    for row, codes in zip(rows, fitting, strict=True):
        if codes and own.isdisjoint(codes):
            planned.append(
                PaperRow(row, None, [Message("Nobody with this id has been issued this problem.")])
            )
        elif len(codes) > 1:
            planned.append(
                PaperRow(row, None, [several_fit(row.student, [each for each in codes if each in own])])
            )
        else:
            code = codes[0] if codes else ""
            planned.append(_planned(row, by_code[code], counts[code], language, received_at))
    return planned


def enter_rows(
    database: Database,
    account_id: int,
    part_id: int,
    rows: Sequence[HandedIn],
    language: str,
    received_at: datetime,
) -> list[Receipt]:
    """The new submissions. Each has its own transaction, so that students' own are not held up."""
    receipts = [
        enter_answers(database, account_id, each.work.id, each.row.typed, language, received_at)
        for each in preview_rows(database, account_id, part_id, rows, language, received_at)
        if each.work and each.is_new
    ]
    return [receipt for receipt in receipts if not receipt.is_repeat]


def _planned(
    row: HandedIn, rounds: Sequence[StudentProblem], count: int, language: str, received_at: datetime
) -> PaperRow:
    if not rounds:
        return PaperRow(row, None, [Message("Nobody with this id has been issued this problem.")])
    named = [work for work in rounds if label_key(work.variant.label) == label_key(row.variant)]
    work = (named or rounds)[-1]
    typed = asked_of(work, row.typed)
    sheet = read_sheet(work.variant.layout, typed, language)
    causes = unreadable(sheet) | {id: cause for id, cause in row.faults.items() if id in sheet}
    faults = [cause.at(id) for id, cause in causes.items()]
    if row.variant and not named:
        faults.append(
            Message(
                "The file says variant {named}, but the student was issued variant {issued}.",
                named=row.variant,
                issued=work.variant.label,
            )
        )
    if count > 1:
        faults.append(Message("This student has more than one row. Keep only one."))
    if not faults and all(answer is None for answer in sheet.values()):
        faults.append(Message("The row has no answers."))
    if faults:
        return PaperRow(row, work, faults)
    if _same_attempt(work, typed, language, received_at):
        return PaperRow(row, work, is_repeat=True)
    notes = (lacking_steps(work.variant, row.typed), *consequences(work, received_at))
    return PaperRow(row, work, notes=list(filter(None, notes)))


def consequences(work: StudentProblem, received_at: datetime) -> Iterator[Message]:
    """What staff should know of an entry at this time."""
    if penalty := work.terms.penalty(work.counts_from(received_at)):
        yield Message("It is late, and loses {percent}% of its points.", percent=round(penalty * 100.0, 1))
    elif work.terms.is_late(work.counts_from(received_at)):
        yield Message("It is late, but loses no points.")
    if not work.attempts_left:
        yield Message("It goes beyond the student's limit of attempts.")
    if work.latest and work.assignment.counted == Counted.LAST:
        if received_at < work.latest.received_at:
            yield Message(
                "Attempt {number} was received later, and counts instead.", number=work.latest.number
            )
        else:
            yield Message("It becomes the last attempt, and counts in place of those that the student has.")
    if work.is_superseded:
        yield Message("The student has since been given a new variant.")
    if work.manual_total:
        yield Message("Staff have set the total, so it changes no score.")


def _check_time(received_at: datetime) -> None:
    if received_at > now():
        raise Refusal("This time is in the future.").at(RECEIVED)


def _same_attempt(
    work: StudentProblem, typed: Mapping[str, str], language: str, received_at: datetime
) -> Attempt | None:
    """The same answers are new only if their time spares a penalty, or puts a student's old answers last."""
    layout = work.variant.layout
    sheet = read_sheet(layout, typed, language)
    for attempt in reversed(work.attempts):
        if (
            (attempt.entered_by or attempt is work.latest)
            and attempt.penalty <= work.terms.penalty(work.counts_from(received_at))
            and read_sheet(layout, attempt.typed, attempt.language) == sheet
        ):
            return attempt
    return None


def _store(
    session: Session,
    account_id: int,
    work: StudentProblem,
    typed: Mapping[str, str],
    language: str,
    received_at: datetime,
) -> Receipt:
    receipt = store_submission(session, work, typed, language, received_at, entered_by=account_id)
    what = Message(
        "Entered attempt {number} of “{problem}” from paper, as handed in {time}.",
        number=receipt.attempt,
        problem=Message.verbatim(work.variant.problem.title),
        time=local(received_at, work.assignment.course.time_zone),
    )
    audit.record(session, account_id, work.assignment, what, work.student.id)
    return receipt


def withdraw_attempt(database: Database, account_id: int, work_id: int, number: int, reason: str) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        if any(each.attempt.number == number for each in work.withdrawn):
            return
        attempt = work.attempt(number)
        if not attempt.entered_by:
            raise Refusal("Only an attempt that staff entered can be withdrawn.")
        reason = required_line(reason, Message("Reason"))
        session.add(
            ManualMark(
                issued_variant_id=work_id,
                kind=Manual.WITHDRAWAL,
                submission_id=attempt.submission_id,
                points=0,
                reason=reason,
                account_id=account_id,
            )
        )
        # If it was an accepted draft, that is unsent again.
        saved_then = (Draft.issued_variant_id == work_id, Draft.saved_at == attempt.received_at)
        for draft in session.scalars(select(Draft).where(*saved_then)):
            draft.is_unsent = True
        what = Message("Staff withdrew attempt {number}: {reason}", number=number, reason=reason)
        located = what.at(Message.verbatim(work.variant.problem.title))
        audit.record(session, account_id, work.assignment, located, work.student.id)
