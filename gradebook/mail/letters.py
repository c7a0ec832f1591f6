"""What each mail says, in its reader's language. One that is no longer true is not written."""

from collections.abc import Callable
from dataclasses import dataclass

from sqlalchemy.orm import Session

from gradebook.database import Database
from gradebook.entries import token_digest
from gradebook.people.accounts import INVITATION_DAYS, invite
from gradebook.people.languages import language_of
from gradebook.records.loading import load_own_work
from gradebook.records.student_problem import StudentProblem
from gradebook.reports.documents import correction_text
from gradebook.tables import Account, Course, Decision, Errand, Mail, MarkQuery, Stage, Student, now
from sheets.translation import _, format_time, use_language

Text = tuple[str, list[str]]  # a subject and paragraphs


@dataclass(frozen=True)
class Letter:
    email: str
    language: str
    subject: str
    body: str


def letter_for(database: Database, errand: Errand, base_url: str) -> Letter | None:
    if errand.student_id:
        with database.reading() as session:
            student = session.get_one(Student, errand.student_id)
            with use_language(language := student.reading_language):
                return _letter(student, language, _to_student(session, errand, student, base_url))
    with database.writing() as session:
        account = session.get_one(Account, errand.account_id)
        token = invite(account, account.id) if errand.kind == Mail.ASKED_PASSWORD else errand.details["token"]
        course = session.get(Course, errand.course_id) if errand.course_id else None
    if account.invitation_hash != token_digest(token):
        return None
    with use_language(language := language_of(database, account) or "en"):
        return _letter(account, language, _to_staff(account, course, f"{base_url}/invitations/{token}"))


def _letter(reader: Student | Account, language: str, text: Text | None) -> Letter | None:
    if text is None or not reader.email:
        return None
    greeting, ending = (
        _("Hello, {name}.", name=reader.name),
        _("Twistmark sent this by itself. Replies are not read."),
    )
    body = "\n\n".join([greeting, *filter(None, text[1]), f"-- \n{ending}\n"])
    return Letter(reader.email, language, text[0], body)


def _to_staff(account: Account, course: Course | None, link: str) -> Text:
    details = [
        link,
        _(
            "Your username is “{login}”. The link works once, for {days} days.",
            login=account.login,
            days=INVITATION_DAYS,
        ),
    ]
    if course and not account.password_hash:
        opening = _(
            "You are on the staff of “{course}” in Twistmark. Choose your password here:", course=course.title
        )
        return _about(course, _("Invitation to Twistmark")), [opening, *details]
    unasked = _("If you did not ask for this, do nothing: your password stays as it is.")
    return _("A new password for Twistmark"), [_("Choose a new password here:"), *details, unasked]


def _about(course: Course, subject: str) -> str:
    return _("{place}: {cause}", place=course.title, cause=subject)


def _to_student(session: Session, errand: Errand, student: Student, base_url: str) -> Text | None:
    if errand.kind in (Mail.LINK, Mail.ASKED_LINK):
        return _about(student.course, _("Your personal link")), [
            _("This link opens your assignments in “{course}”:", course=student.course.title),
            f"{base_url}/s/{student.link_token}",
            _("Keep it to yourself: anyone who has it can answer in your name."),
        ]
    if student.left_at:
        return None
    for work in load_own_work(session, student.id):
        is_meant = (
            work.assignment.id == errand.assignment_id and errand.details.get("work_id", work.id) == work.id
        )
        if is_meant and (text := _NOTICES[errand.kind](session, errand, work)):
            # Such mail gets forwarded, so it has no personal link.
            way_in = (
                _("If you are not signed in, ask for your personal link here:") + f"\n{base_url}/lost/link"
            )
            return _about(student.course, text[0]), [*text[1], f"{base_url}/work/{work.id}", way_in]
    return None


def _quoted(text: str) -> str:
    return "\n".join(f"> {line}" for line in text.splitlines())


def _reply(session: Session, errand: Errand, work: StudentProblem) -> Text | None:
    query = session.get_one(MarkQuery, errand.details["query_id"])
    subject = _("Your query on “{title}” is answered", title=work.assignment.title)
    return subject, [_("You asked:"), _quoted(query.question), _("The reply:"), _quoted(query.reply or "")]


def _returned(_session: Session, errand: Errand, work: StudentProblem) -> Text | None:
    last: Decision | None = work.decisions[-1] if work.decisions else None
    if (
        work.is_superseded
        or not last
        or last.id != errand.details["decision_id"]
        or last.stage != Stage.RETURNED
    ):
        return None
    subject = _("“{title}” is returned for correction", title=work.assignment.title)
    return subject, [_("Your work is returned with this comment:"), _quoted(last.comment)]


def _givens(_session: Session, _errand: Errand, work: StudentProblem) -> Text | None:
    if work.is_early or work.is_superseded:  # they have not seen the givens, or no longer use them
        return None
    return _("The givens of “{title}” have changed", title=work.assignment.title), [correction_text(work)]


def _reminder(_session: Session, _errand: Errand, work: StudentProblem) -> Text | None:
    due_at = work.terms.due_at
    if (
        not due_at
        or work.attempts
        or work.manual_total
        or not work.may_yet_submit
        or work.terms.is_late(now())
    ):
        return None
    title, time = work.assignment.title, format_time(due_at, work.assignment.course.time_zone, seconds=False)
    return _("“{title}” is due soon", title=title), [
        _("You have not handed in all of “{title}”. The deadline is {time}.", title=title, time=time),
        _("You have a draft, but a draft counts only once it is submitted.") if work.has_unsent_draft else "",
    ]


_NOTICES: dict[str, Callable[[Session, Errand, StudentProblem], Text | None]] = {
    Mail.REPLY: _reply,
    Mail.RETURNED: _returned,
    Mail.GIVENS: _givens,
    Mail.REMINDER: _reminder,
}
