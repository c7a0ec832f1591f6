"""Puts mail into the outbox, in the transaction of what it tells of."""

from collections.abc import Iterable
from datetime import timedelta

from sqlalchemy import exists, func, select, update
from sqlalchemy.orm import Session

from gradebook.database import Database
from gradebook.outbox import new_errand
from gradebook.tables import Account, Errand, Mail, Student, Upkeep, UpkeepNote, now
from grader.messages import Refusal

INVITATIONS_A_DAY = 50  # from one course
_IS_ON = (UpkeepNote.name == Upkeep.MAIL) & UpkeepNote.noted_at.is_not(None)


def switch_mail(database: Database, is_on: bool) -> None:
    """Noted in the database, since workers queue mail too and have no such settings."""
    if database.has_any(_IS_ON) != is_on:
        with database.writing() as session:
            session.execute(
                update(UpkeepNote).filter_by(name=Upkeep.MAIL).values(noted_at=now() if is_on else None)
            )


def is_mail_on(session: Session) -> bool:
    return bool(session.scalar(select(exists().where(_IS_ON))))


def student_mail(
    kind: Mail, student: Student, assignment_id: int | None = None, **details: int | str
) -> Errand:
    about = {"course_id": student.course_id, "student_id": student.id, "assignment_id": assignment_id}
    return new_errand(kind, details=details, is_urgent=kind is Mail.ASKED_LINK, **about)


def tell_student(
    session: Session, kind: Mail, student: Student, assignment_id: int, **details: int | str
) -> None:
    if student.email and is_mail_on(session):
        session.add(student_mail(kind, student, assignment_id, **details))


def tell_of_new_givens(
    session: Session, assignment_id: int, corrected: Iterable[tuple[int, Student]]
) -> None:
    """Takes each work's id with its student."""
    if is_mail_on(session):
        session.add_all(
            student_mail(Mail.GIVENS, student, assignment_id, work_id=id)
            for id, student in corrected
            if student.email
        )


def mail_invitation(session: Session, course_id: int, account: Account, token: str) -> None:
    if not (account.email and is_mail_on(session)):
        return
    today = select(func.count()).where(
        Errand.kind == Mail.INVITATION,
        Errand.course_id == course_id,
        Errand.created_at > now() - timedelta(days=1),
    )
    if (session.scalar(today) or 0) >= INVITATIONS_A_DAY:
        raise Refusal(
            "A course may mail {limit} invitations a day. Try again tomorrow.", limit=INVITATIONS_A_DAY
        )
    about = {"course_id": course_id, "account_id": account.id}
    session.add(new_errand(Mail.INVITATION, is_urgent=True, details={"token": token}, **about))
