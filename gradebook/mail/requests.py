"""Whoever has lost their link or their password. The form does the same, as quickly, whether or not they are known."""

from datetime import timedelta

from sqlalchemy import func, select

from gradebook import outbox
from gradebook.database import Database
from gradebook.mail.addresses import checked_address
from gradebook.mail.queueing import student_mail
from gradebook.people.tries import Limit, count_try
from gradebook.tables import Account, Course, Errand, Mail, Student

FOR_AN_EMAIL_IN_A_DAY = 5
FROM_A_NETWORK = 60  # in five minutes; a whole campus may share one address
MAX_COURSES = 5


def ask_for_mail(database: Database, kind: Mail, email: str, network: str) -> None:
    checked_address(email)
    email = email.strip()
    count_try(
        database,
        Limit(f"mail {network}", FROM_A_NETWORK),
        Limit(f"{kind} {email.casefold()}", FOR_AN_EMAIL_IN_A_DAY, timedelta(days=1)),
    )
    with database.writing() as session:
        session.add(outbox.new_errand(kind, is_urgent=True, details={"email": email}))


def look_up_request(database: Database, errand: Errand) -> None:
    email = func.lower(errand.details["email"])
    with database.reading() as session:
        if errand.kind == Mail.LINK_REQUEST:
            theirs = (
                select(Student)
                .join(Course)
                .where(func.lower(Student.email) == email, Student.left_at.is_(None))
            )
            latest = theirs.order_by(Course.archived_at.is_not(None), Course.id.desc()).limit(MAX_COURSES)
            students = session.scalars(latest).all()
            running = [each for each in students if not each.course.archived_at]
            mails = [student_mail(Mail.ASKED_LINK, each) for each in running or students]
        else:
            # Until they have chosen a password, the address is only what someone else has typed.
            accounts = select(Account.id).where(
                func.lower(Account.email) == email, Account.password_hash.is_not(None)
            )
            mails = [
                outbox.new_errand(Mail.ASKED_PASSWORD, is_urgent=True, account_id=id)
                for id in session.scalars(accounts.limit(MAX_COURSES))
            ]
    with database.writing() as session:
        session.add_all(mails)
        outbox.drop(session, errand)
