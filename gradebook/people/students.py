"""A course's students and their personal links."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from sqlalchemy import insert, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import NotFound, membership, taught_student
from gradebook.database import Database
from gradebook.entries import new_stamp, one_line, readable_code, required_line
from gradebook.importing.recognising import Answers
from gradebook.importing.roster_changes import Details, RosterChanges, compare_roster
from gradebook.people.moving import move_students
from gradebook.tables import Course, Student, now
from grader.messages import Message, Refusal
from variants.importing.rosters.reading import RosterEntry

_LINK_GROUPS = 6  # 119 bits
MAX_LIST_NUMBER = 99_999


@dataclass(frozen=True)
class Enrolment:
    added: int
    updated: int
    left: int = 0


def roster(session: Session, course_id: int) -> Sequence[Student]:
    """With those who have left."""
    return session.scalars(
        select(Student).where(Student.course_id == course_id).order_by(Student.position)
    ).all()


def students_of(database: Database, account_id: int, course_id: int) -> Sequence[Student]:
    with database.reading() as session:
        member = membership(session, account_id, course_id)
        return [student for student in roster(session, course_id) if member.reaches(student)]


def roster_changes(
    database: Database,
    account_id: int,
    course_id: int,
    entries: Sequence[RosterEntry],
    answers: Answers | None = None,
) -> RosterChanges:
    with database.reading() as session:
        membership(session, account_id, course_id, instructor=True)
        return compare_roster(roster(session, course_id), entries, answers or {})


def enrol(
    database: Database,
    account_id: int,
    course_id: int,
    entries: Iterable[RosterEntry],
    leaving: Collection[int] = (),
    answers: Answers | None = None,
) -> Enrolment:
    """Adds new students and updates known ones. Of those gone from the list, `leaving` are marked as having left."""
    with database.writing() as session:
        course = locked_course(session, account_id, course_id)
        students = roster(session, course_id)
        changes = compare_roster(students, list(entries), answers or {})
        return apply_changes(session, account_id, course, students, changes, leaving)


def apply_changes(
    session: Session,
    account_id: int,
    course: Course,
    students: Sequence[Student],
    changes: RosterChanges,
    leaving: Collection[int],
) -> Enrolment:
    if not changes.is_settled:
        raise Refusal("Say for each row in doubt whether it is the same person or another.")
    new, changed = changes.new, changes.changed
    move_students(
        session,
        account_id,
        course,
        {each.student: each.details.group for each in changed if each.student},
    )
    for each in changed:
        assert each.student
        _fill(each.student, each.details)
        _set_left(session, account_id, each.student, has_left=False)
    _add(session, course.id, students, [each.details for each in new])
    left = [student for student in changes.gone if student.id in leaving]
    for student in left:
        _set_left(session, account_id, student, has_left=True)
    if new or changed:
        what = Message("Students added: {added}. Updated: {updated}.", added=len(new), updated=len(changed))
        audit.record(session, account_id, course, what)
    return Enrolment(len(new), len(changed), len(left))


def add_student(database: Database, account_id: int, course_id: int, details: Details) -> Student:
    with database.writing() as session:
        return append_student(session, account_id, locked_course(session, account_id, course_id), details)


def append_student(session: Session, account_id: int | None, course: Course, details: Details) -> Student:
    students = roster(session, course.id)
    _add(session, course.id, students, [_checked(details, students)])
    newest = select(Student).filter_by(course_id=course.id).order_by(Student.position.desc()).limit(1)
    student = session.scalars(newest).one()
    audit.record(session, account_id, course, Message("The student is added."), student.id)
    return student


def correct_student(database: Database, account_id: int, student_id: int, details: Details) -> None:
    """Variants that are issued stay as they are."""
    with database.writing() as session:
        student = taught_student(session, account_id, student_id)
        course = locked_course(session, account_id, student.course_id)
        details = _checked(details, [each for each in roster(session, course.id) if each is not student])
        if not details.code and not student.is_code_made_up:
            raise Refusal("Fill this in.").at(Message("Student id"))
        if details != Details.of(student):
            move_students(session, account_id, course, {student: details.group})
            _fill(student, details)
            audit.record(
                session, account_id, course, Message("The student's details are corrected."), student.id
            )


def set_left(database: Database, account_id: int, student_id: int, *, has_left: bool) -> None:
    with database.writing() as session:
        _set_left(session, account_id, taught_student(session, account_id, student_id), has_left=has_left)


def _set_left(session: Session, account_id: int, student: Student, *, has_left: bool) -> None:
    if has_left != (student.left_at is not None):
        student.left_at = now() if has_left else None
        what = (
            Message("The student is marked as having left.") if has_left else Message("The student is back.")
        )
        audit.record(session, account_id, student.course, what, student.id)


def locked_course(session: Session, account_id: int, course_id: int) -> Course:
    membership(session, account_id, course_id, instructor=True)
    return session.get_one(Course, course_id, with_for_update=True)


def _code_in_use(student: Student) -> Message:
    return Message("The id {id} belongs to {name}.", id=student.code, name=student.name)


def _checked(details: Details, others: Sequence[Student]) -> Details:
    def optional(text: str, field: Message) -> str:
        return one_line(text) and required_line(text, field)

    code, group = optional(details.code, Message("Student id")), optional(details.group, Message("Group"))
    if holder := next((each for each in others if each.code.casefold() == code.casefold()), None):
        raise Refusal(_code_in_use(holder))
    if not 0 <= details.number <= MAX_LIST_NUMBER:
        cause = Message("Enter a whole number from {low} to {high}.", low=1, high=MAX_LIST_NUMBER)
        raise Refusal(cause.at(Message("Number in the group's list")))
    taken = (each.list_number for each in others if each.group_name.casefold() == group.casefold())
    return Details(
        code,
        required_line(details.name, Message("Name")),
        group,
        details.number or max(taken, default=0) + 1,
        optional(details.email, Message("Email")),
        optional(details.variant, Message("Variant")),
    )


def _add(session: Session, course_id: int, students: Sequence[Student], new: Sequence[Details]) -> None:
    """Reports and answer files name a student by a code, so one without an id gets S001, S002…"""
    taken = {each.code.casefold() for each in students} | {each.code.casefold() for each in new}
    first = max((student.position for student in students), default=0) + 1
    made_up = (code for number in count(first) if (code := f"S{number:03}").casefold() not in taken)
    rows = [
        {"position": position, "code": details.code or next(made_up), "is_code_made_up": not details.code}
        | _columns(details)
        | _new_link()
        for position, details in enumerate(new, first)
    ]
    if rows:
        session.flush()
        session.connection().execute(insert(Student).values(course_id=course_id), rows)


def _columns(details: Details) -> dict[str, object]:
    return {
        "name": details.name,
        "email": details.email,
        "group_name": details.group,
        "list_number": details.number,
        "named_variant": details.variant,
    }


def _fill(student: Student, details: Details) -> None:
    if details.code:
        student.code, student.is_code_made_up = details.code, False
    _set(student, _columns(details))


def _set(student: Student, columns: Mapping[str, object]) -> None:
    for name, value in columns.items():
        setattr(student, name, value)


def student_with_link(database: Database, account_id: int, student_id: int) -> Student:
    with database.reading() as session:
        return taught_student(session, account_id, student_id)


def replace_link(database: Database, account_id: int, student_id: int) -> None:
    """The old link stops working, and whoever opened it is signed out. The student's work stays."""
    with database.writing() as session:
        student = taught_student(session, account_id, student_id)
        _set(student, _new_link())
        audit.record(session, account_id, student.course, Message("Replaced the personal link."), student.id)


def student_by_link(database: Database, token: str) -> Student:
    with database.reading() as session:
        student = session.scalar(
            select(Student).where(Student.link_token == one_line(token).lower().strip("."))
        )
    if student is None:
        raise NotFound
    return student


def _new_link() -> dict[str, object]:
    return {"link_token": readable_code(_LINK_GROUPS), "session_stamp": new_stamp()}
