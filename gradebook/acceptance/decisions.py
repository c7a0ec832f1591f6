"""What staff decide about a student's work in an assignment that must be accepted."""

from sqlalchemy import select

from gradebook import audit
from gradebook.database import Database
from gradebook.entries import checked_text
from gradebook.mail.queueing import tell_student
from gradebook.marking.by_hand import staff_standing
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Account, Mail
from gradebook.tables.acceptance import Decision as Decision
from gradebook.tables.acceptance import Stage as Stage
from grader.messages import Message, Refusal


def stage_message(stage: str) -> Message:
    return {
        Stage.RETURNED: Message("Returned for correction"),
        Stage.CORRECTED: Message("Correction handed in"),
        Stage.TO_DEFEND: Message("Called to the defence"),
        Stage.ACCEPTED: Message("Work accepted"),
    }[Stage(stage)]


def decide(database: Database, account_id: int, work_id: int, stage: Stage, comment: str) -> None:
    """About the whole assignment that this work is in."""
    with database.writing() as session:
        standing = staff_standing(session, account_id, work_id)
        assignment, student_id = standing.current[0].assignment, standing.student.id
        if not assignment.needs_acceptance:
            raise Refusal("This assignment needs no acceptance.")
        if stage is Stage.RETURNED:
            if all(work.is_released for work in standing.current):
                raise Refusal(
                    "The student has the solutions, so cannot correct this work. Give a retake instead."
                )
            if not comment.strip():
                raise Refusal("Say what is to be corrected.").at(Message("Comment"))
        if stage is Stage.ACCEPTED and standing.points is None:
            raise Refusal(
                "Nothing is marked yet, so it would count as missing. Enter the answers or set a total first."
            )
        comment = comment.strip() and checked_text(comment)
        decision = Decision(
            assignment_id=assignment.id,
            student_id=student_id,
            stage=stage,
            comment=comment,
            account_id=account_id,
        )
        session.add(decision)
        if stage is Stage.RETURNED:
            session.flush()
            tell_student(session, Mail.RETURNED, standing.student, assignment.id, decision_id=decision.id)
        what = (
            Message("{place}: {cause}", place=stage_message(stage), cause=comment)
            if comment
            else stage_message(stage)
        )
        audit.record(session, account_id, assignment, what, student_id)


def take_back_decision(database: Database, account_id: int, work_id: int) -> None:
    """The latest, unless the student has acted on it."""
    with database.writing() as session:
        work = staff_standing(session, account_id, work_id).current[0]
        if not work.decisions or work.decisions[-1].account_id is None:
            raise Refusal("There is no decision to take back.")
        session.delete(last := work.decisions[-1])
        what = Message("Taken back: {what}", what=stage_message(last.stage))
        audit.record(session, account_id, work.assignment, what, work.student.id)


def history_of(database: Database, work: StudentProblem) -> list[tuple[Decision, str]]:
    """The newest first, each with its author's name. For a work that its student or staff have opened."""
    if not work.decisions:
        return []
    authors = select(Account.id, Account.name).where(
        Account.id.in_({each.account_id for each in work.decisions})
    )
    names = database.read_without_transaction(lambda session: dict(session.execute(authors).all()))
    return [
        (each, names[each.account_id] if each.account_id else work.student.name)
        for each in reversed(work.decisions)
    ]
