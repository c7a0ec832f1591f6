"""Marks that staff give by hand: for a step, for hand-drawn work, or for the whole."""

from collections.abc import Sequence

from sqlalchemy import delete
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import member_for
from gradebook.database import Database
from gradebook.entries import one_line, required_line
from gradebook.records.loading import load_one_work, lock_standing, lock_work
from gradebook.records.scores import rescore_work
from gradebook.records.standing import Standing
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Manual, ManualMark
from grader.messages import Message, Refusal

SETTLED = Message("This has been settled already.")


def mark_step(
    database: Database, account_id: int, work_id: int, number: int, step: str, points: float, reason: str
) -> None:
    """It replaces any mark on the same answers. Each attempt's late penalty applies to it."""
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        attempt = work.attempt(number)
        if attempt.marks is None:
            raise Refusal("This attempt is not marked yet.")
        if step not in attempt.marks.steps:
            raise Refusal("Choose one from the list.").at(Message("Step"))
        mark = ManualMark(kind=Manual.STEP, submission_id=attempt.submission_id, step=step)
        _fill(mark, points, attempt.marks.steps[step].out_of, reason)
        what = Message(
            "Gave step {step} of attempt {number} these points: {points}. Reason: {reason}",
            step=step,
            number=number,
            points=mark.points,
            reason=mark.reason,
        )
        if _is_same(attempt.manual_steps.get(step), mark):
            return
        layout = (attempt.kept_variant or work.variant).layout
        replaced = [
            each.mark
            for each in work.judgements
            if each.step == step and step in each.has_judged(attempt.answers, layout)
        ]
        change_marks(session, account_id, work, replaced, mark, what)


def mark_drawing(
    database: Database, account_id: int, work_id: int, points: float, comment: str, faults: Sequence[str] = ()
) -> None:
    """`faults` are the texts of the rubric's lines that apply."""
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        if not work.drawing_points:
            raise Refusal("This problem has no points for hand-drawn work.")
        mark = ManualMark(kind=Manual.DRAWING)
        _fill(mark, points, work.drawing_points, comment)
        if faults:
            mark.rubric = {"faults": list(faults), "comment": mark.reason}
            mark.reason = "; ".join(filter(None, (*(each.rstrip(".。") for each in faults), mark.reason)))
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
        if given := given_on(work, number, Manual.STEP, step):
            change_marks(session, account_id, work, given, None, what)


def leave_automatic(database: Database, account_id: int, work_id: int, number: int, step: str | None) -> None:
    """Settles a mark that has come back to staff, or a grant if `step` is None: it is not to hold for this attempt."""
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        attempt = work.attempt(number)
        if not any(each.step == step for each in attempt.lapsed):
            raise Refusal(SETTLED)
        left = ManualMark(
            kind=Manual.LEFT, submission_id=attempt.submission_id, step=step, points=0, reason=""
        )
        what = (
            Message("Left step {step} of attempt {number} with its automatic mark.", step=step, number=number)
            if step
            else Message("Left the follow-through withheld on attempt {number}.", number=number)
        )
        change_marks(session, account_id, work, [], left, what)


def given_on(work: StudentProblem, number: int, kind: Manual, step: str | None = None) -> list[ManualMark]:
    """On that very attempt, which may be withdrawn."""
    return [
        each.mark
        for each in work.judgements
        if (each.number, each.mark.kind, each.step) == (number, kind, step)
    ]


def take_back_drawing(database: Database, account_id: int, work_id: int) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        what = Message("Took back the mark for hand-drawn work.")
        _change(session, account_id, work, work.drawing_mark, None, what)


def take_back_total(database: Database, account_id: int, work_id: int) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        _change(session, account_id, work, work.manual_total, None, Message("Took back the total."))


def staff_work(session: Session, account_id: int, work_id: int) -> StudentProblem:
    """Locked, for a change by any of the course's staff."""
    work = lock_work(session, work_id)
    member_for(session, account_id, work.student)
    return work


def staff_standing(session: Session, account_id: int, work_id: int) -> Standing:
    """The same for all that this work's student has in its assignment."""
    work = load_one_work(session, work_id)
    member_for(session, account_id, work.student)
    return lock_standing(session, work.assignment.id, work.student.id)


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
    work: StudentProblem,
    old: ManualMark | None,
    new: ManualMark | None,
    what: Message,
) -> None:
    # The same mark for a drawing says that the files added since have been looked at.
    if not _is_same(old, new) or (new and new.kind == Manual.DRAWING):
        change_marks(session, account_id, work, [old] if old else [], new, what)


def _is_same(old: ManualMark | None, new: ManualMark | None) -> bool:
    return (old and (old.points, old.reason)) == (new and (new.points, new.reason))


def change_marks(
    session: Session,
    account_id: int,
    work: StudentProblem,
    old: Sequence[ManualMark],
    new: ManualMark | None,
    what: Message,
) -> None:
    """A new mark replaces the old ones, so that taking it back leaves the automatic mark. The log keeps both."""
    replace_marks(session, account_id, work, old, new)
    log_change(session, account_id, work, what)


def replace_marks(
    session: Session, account_id: int, work: StudentProblem, old: Sequence[ManualMark], new: ManualMark | None
) -> None:
    for each in old:
        session.execute(
            delete(ManualMark).where(
                ManualMark.issued_variant_id == work.id,
                ManualMark.kind == each.kind,
                ManualMark.submission_id == each.submission_id,
                ManualMark.step == each.step,
            )
        )
    if new:
        new.issued_variant_id, new.account_id = work.id, account_id
        session.add(new)


def log_change(session: Session, account_id: int, work: StudentProblem, what: Message) -> None:
    """`work` is as it was before the change."""
    rescore_work(session, [work.id])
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
