"""Creating an assignment, and its settings."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime

from sqlalchemy import select

from gradebook import audit
from gradebook.access import membership, staff_assignment
from gradebook.clock import local
from gradebook.database import Database
from gradebook.entries import one_line, required_line
from gradebook.tables import Assignment, Counted, Feedback, Job, LateWork
from gradebook.teaching.dates import changing_dates
from gradebook.teaching.marking_rules import has_submissions
from gradebook.teaching.parts import PartSummary, draft, new_part, part_summaries
from gradebook.teaching.withdrawing import has_traces
from grader.messages import Message, Refusal, require_whole, require_within
from grader.solving import Variant
from variants.assigning.rules import Rule
from variants.assigning.source_table import SourceTable

DEFAULT_ATTEMPTS = 3
MAX_ATTEMPTS = 20
MAX_MINUTES = 1440
ISSUING_JOB = "issue_assignments"


@dataclass(frozen=True)
class AssignmentSettings:
    """What may change at any time, since none of it needs a submission to be marked again."""

    title: str
    attempt_limit: int = DEFAULT_ATTEMPTS
    counted: Counted = Counted.BEST
    feedback: Feedback = Feedback.VERDICTS
    opens_at: datetime | None = None
    due_at: datetime | None = None
    late_work: LateWork = LateWork.REFUSED
    late_penalty: float = 0
    allows_practice: bool = False
    needs_acceptance: bool = False
    minutes: int | None = None  # they make it a timed test
    room_code: str = ""


SETTING_NAMES = {
    "title": Message("Title"),
    "attempt_limit": Message("Attempts"),
    "counted": Message("The attempt that counts"),
    "feedback": Message("After each attempt, a student sees"),
    "opens_at": Message("Opens"),
    "due_at": Message("Deadline"),
    "late_work": Message("Late work"),
    "late_penalty": Message("Late penalty, %"),
    "allows_practice": Message("Practice"),
    "needs_acceptance": Message("Return, defence and acceptance"),
    "minutes": Message("Minutes to do it in"),
    "room_code": Message("Room code"),
}
CHOICE_NAMES: dict[object, Message] = {
    Counted.BEST: Message("the best"),
    Counted.LAST: Message("the last"),
    Feedback.RECEIPT: Message("only a receipt"),
    Feedback.SCORE: Message("the score"),
    Feedback.VERDICTS: Message("verdicts, and hints once no attempt is left"),
    Feedback.HINTS: Message("verdicts with hints at once"),
    LateWork.REFUSED: Message("is refused"),
    LateWork.FLAT: Message("loses the penalty once"),
    LateWork.DAILY: Message("loses the penalty for each day begun"),
}


def assignments_of(database: Database, account_id: int, course_id: int) -> Sequence[Assignment]:
    with database.reading() as session:
        membership(session, account_id, course_id)
        query = select(Assignment).where(Assignment.course_id == course_id)
        return session.scalars(query.order_by(Assignment.id.desc())).all()


def open_assignment(
    database: Database, account_id: int, assignment_id: int, *, instructor: bool = False
) -> Assignment:
    with database.reading() as session:
        return staff_assignment(session, account_id, assignment_id, instructor=instructor)


@dataclass(frozen=True)
class Outline:
    assignment: Assignment
    parts: list[PartSummary]
    has_submissions: bool


def outline_of(database: Database, account_id: int, assignment_id: int) -> Outline:
    """For instructors. It is quick, however large the class."""
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True)
        return Outline(
            assignment, part_summaries(session, assignment_id), has_submissions(session, assignment_id)
        )


def create_assignment(
    database: Database,
    account_id: int,
    course_id: int,
    title: str,
    attempt_limit: int,
    variants: Sequence[Variant] | SourceTable,
    seed: str | None = None,
    rule: Rule | None = None,
) -> Assignment:
    with database.writing() as session:
        course = membership(session, account_id, course_id, instructor=True).course
        assignment = Assignment(course=course, **_checked(AssignmentSettings(title, attempt_limit)))
        assignment.signs = course.signs
        new_part(session, assignment, variants, seed, rule)
        audit.record(session, account_id, assignment, Message("Created the assignment."))
        return assignment


def update_assignment(
    database: Database, account_id: int, assignment_id: int, settings: AssignmentSettings
) -> None:
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        if bool(settings.minutes) != bool(assignment.minutes) and has_traces(session, assignment_id):
            raise Refusal("Students have begun it, so it cannot become a timed test or stop being one.")
        with changing_dates(session, assignment):
            for name, value in _checked(settings).items():
                if (old := getattr(assignment, name)) != value:
                    before, after = (_logged(name, each, assignment) for each in (old, value))
                    audit.record(
                        session, account_id, assignment, audit.change(SETTING_NAMES[name], before, after)
                    )
                    setattr(assignment, name, value)


def _checked(settings: AssignmentSettings) -> dict[str, object]:
    require_whole(settings.attempt_limit, 1, MAX_ATTEMPTS, SETTING_NAMES["attempt_limit"])
    require_within(settings.late_penalty * 100, 0, 100, SETTING_NAMES["late_penalty"])
    if settings.opens_at and settings.due_at and settings.due_at <= settings.opens_at:
        raise Refusal("The deadline must come after the opening time.")
    if settings.minutes:
        require_whole(settings.minutes, 1, MAX_MINUTES, SETTING_NAMES["minutes"])
        if settings.needs_acceptance:
            raise Refusal("A timed test cannot be returned for correction. Choose one of the two.")
        # With no marks to go by, the best of several attempts would reward guessing.
        settings = replace(settings, late_work=LateWork.REFUSED, counted=Counted.LAST)
    elif one_line(settings.room_code):
        raise Refusal("Only a timed test has a room code. Enter its minutes too.")
    code = one_line(settings.room_code) and required_line(settings.room_code, SETTING_NAMES["room_code"])
    settings = replace(settings, minutes=settings.minutes or None, room_code=code)
    values = {field.name: getattr(settings, field.name) for field in fields(settings)}
    return values | {"title": required_line(settings.title, SETTING_NAMES["title"])}


def _logged(name: str, value: object, assignment: Assignment) -> object:
    if isinstance(value, datetime):
        return local(value, assignment.course.time_zone)
    if name == "late_penalty" and isinstance(value, float | int):
        return value * 100.0
    return value if name in ("title", "room_code") else CHOICE_NAMES.get(value, value)


def delete_draft(database: Database, account_id: int, assignment_id: int) -> Assignment:
    with database.writing() as session:
        assignment = draft(session, account_id, assignment_id)
        # The job is filed under this draft, and would end with it, leaving the others unissued without a word.
        issuing = select(Job.id).filter_by(assignment_id=assignment_id, kind=ISSUING_JOB, finished_at=None)
        if session.scalar(issuing.limit(1)):
            raise Refusal("Assignments are being issued. Wait until that is done.")
        what = Message("Deleted the draft “{title}”.", title=assignment.title)
        audit.record(session, account_id, assignment.course, what)
        session.delete(assignment)
        return assignment
