"""Marks that staff give by hand: for a step, for hand-drawn work, or for the whole."""

from sqlalchemy import delete
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import membership
from gradebook.database import Database
from gradebook.entries import one_line, required_line
from gradebook.records.loading import load_one_work, lock_work
from gradebook.records.work import Work
from gradebook.tables import Manual, ManualMark
from grader.messages import Message, Refusal


def mark_step(
    database: Database, account_id: int, work_id: int, number: int, step: str, points: float, reason: str
) -> None:
    """It belongs to that one attempt, and the attempt's late penalty applies to it."""
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        attempt = work.attempt(number)
        if attempt.marks is None:
            raise Refusal(Message("This attempt is not marked yet."))
        if step not in attempt.marks.steps:
            raise Refusal(Message("Choose one from the list.").at(Message("Step")))
        mark = ManualMark(kind=Manual.STEP, submission_id=attempt.submission_id, step=step)
        _fill(mark, points, attempt.marks.steps[step].out_of, reason)
        what = Message(
            "Gave step {step} of attempt {number} these points: {points}. Reason: {reason}",
            step=step,
            number=number,
            points=mark.points,
            reason=mark.reason,
        )
        _change(session, account_id, work, attempt.manual_steps.get(step), mark, what)


def mark_drawing(database: Database, account_id: int, work_id: int, points: float, comment: str) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        if not work.drawing_points:
            raise Refusal(Message("This problem has no points for hand-drawn work."))
        mark = ManualMark(kind=Manual.DRAWING)
        _fill(mark, points, work.drawing_points, comment)
        what = Message(
            "Hand-drawn work: {points} of {out_of}. {reason}",
            points=mark.points,
            out_of=work.drawing_points,
            reason=mark.reason,
        )
        _change(session, account_id, work, work.drawing_mark, mark, what)


def set_total(database: Database, account_id: int, work_id: int, points: float, reason: str) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        mark = ManualMark(kind=Manual.TOTAL)
        _fill(mark, points, work.max_points, reason)
        what = Message("Set the total to {points}. Reason: {reason}", points=mark.points, reason=mark.reason)
        _change(session, account_id, work, work.manual_total, mark, what)


def take_back_step(database: Database, account_id: int, work_id: int, number: int, step: str) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        what = Message("Took back the mark for step {step} of attempt {number}.", step=step, number=number)
        _change(session, account_id, work, work.attempt(number).manual_steps.get(step), None, what)


def take_back_drawing(database: Database, account_id: int, work_id: int) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        what = Message("Took back the mark for hand-drawn work.")
        _change(session, account_id, work, work.drawing_mark, None, what)


def take_back_total(database: Database, account_id: int, work_id: int) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        _change(session, account_id, work, work.manual_total, None, Message("Took back the total."))


def staff_work(session: Session, account_id: int, work_id: int) -> Work:
    """Locked, for a change by any of the course's staff."""
    work = lock_work(session, work_id)
    membership(session, account_id, work.assignment.course_id)
    return work


def _fill(mark: ManualMark, points: float, most: float, reason: str) -> None:
    # Pages show points to two decimals, so the most that they show must be accepted, as the true most.
    if not 0 <= points <= max(most, round(most, 2)):
        cause = Message("Enter a number from {low} to {high}.", low=0, high=round(float(most), 2))
        raise Refusal(cause.at(Message("Points")))
    mark.points = float(most if points >= min(most, round(most, 2)) and points else abs(points))
    is_optional = mark.kind == Manual.DRAWING and not one_line(reason)
    mark.reason = "" if is_optional else required_line(reason, Message("Reason"))


def _change(
    session: Session,
    account_id: int,
    work: Work,
    old: ManualMark | None,
    new: ManualMark | None,
    what: Message,
) -> None:
    """A new mark replaces the old one, so that taking it back leaves the automatic mark. The log keeps both."""
    if (old and (old.points, old.reason)) == (new and (new.points, new.reason)):
        return
    if old:
        session.execute(
            delete(ManualMark).where(
                ManualMark.issued_variant_id == work.id,
                ManualMark.kind == old.kind,
                ManualMark.submission_id == old.submission_id,
                ManualMark.step == old.step,
            )
        )
    if new:
        new.issued_variant_id, new.account_id = work.id, account_id
        session.add(new)
    session.flush()
    changed = load_one_work(session, work.id)
    entry = Message(
        "{change} [{problem}: points were {old}, now {new}]",
        change=what,
        problem=Message.verbatim(work.variant.problem.title),
        old=_logged(work.points),
        new=_logged(changed.points),
    )
    audit.record(session, account_id, work.assignment, entry, work.student.id)


def _logged(points: float | None) -> object:
    return Message("none") if points is None else round(float(points), 2)
