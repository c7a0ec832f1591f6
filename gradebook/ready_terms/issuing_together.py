"""Issuing several assignments at once, as a long job. It begins only when each of them can go to all its students."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from sqlalchemy import exists, func, select
from sqlalchemy.orm import Session

from gradebook.access import NotFound, membership, staff_assignment
from gradebook.database import Database
from gradebook.jobs import RunningJob
from gradebook.records.selection import group_order
from gradebook.records.stored import problem_of
from gradebook.records.terms import terms_for
from gradebook.tables import Assignment, Course, Job, Part, Score, Student, TableRow, now
from gradebook.teaching.assignments import ISSUING_JOB
from gradebook.teaching.dates import NEEDS_WINDOW
from gradebook.teaching.issuing import DEALT_OUT, draw_ahead, issue_opened
from gradebook.teaching.parts import parts_of, version_of
from grader.messages import Message, Refusal

_CHANGED = Message("It has been changed or deleted since you confirmed it.")


@dataclass(frozen=True)
class Pending:
    """An assignment, and what issuing it now would do."""

    assignment: Assignment
    problems: Sequence[str]  # their titles, as their files have them
    waiting: Mapping[str, int]  # by group: the students whom it is for, and who lack it
    is_late: bool  # for some of them
    to_draw: int  # variants, at most
    is_shared: bool  # its own table is dealt out, and has too few rows
    version: str

    @property
    def students(self) -> int:
        return sum(self.waiting.values())

    @property
    def obstacle(self) -> Message | None:
        has_window = all(self.assignment.dates_for(group).due_at for group in self.waiting)
        return NEEDS_WINDOW if self.assignment.minutes and not has_window else None

    @property
    def can_be_issued(self) -> bool:
        return bool(self.students) and not self.obstacle

    @property
    def is_suggested(self) -> bool:
        return self.can_be_issued and not (self.is_late or self.assignment.solutions_released_at)


@dataclass(frozen=True)
class Preview:
    course: Course
    groups: Mapping[str, int]  # their sizes
    assignments: Sequence[Pending]
    under_way: Job | None


def preview_of(database: Database, account_id: int, course_id: int) -> Preview:
    """All that is not withdrawn. It is quick, however large the class."""
    with database.reading() as session:
        course = membership(session, account_id, course_id, instructor=True).course
        enrolled = select(Student.group_name).filter_by(course_id=course_id, left_at=None)
        groups = Counter(session.scalars(enrolled))
        listed = session.scalars(select(Assignment).filter_by(course_id=course_id, withdrawn_at=None))
        in_order = in_order_of_term(listed)
        unfinished = select(Job).filter_by(course_id=course_id, kind=ISSUING_JOB, finished_at=None)
        return Preview(
            course,
            {name: groups[name] for name in sorted(groups, key=group_order)},
            [_pending(session, each) for each in in_order],
            session.scalar(unfinished.limit(1)),
        )


def pending_in(database: Database, account_id: int, assignment_id: int) -> Pending:
    with database.reading() as session:
        return _pending(session, staff_assignment(session, account_id, assignment_id, instructor=True))


def waiting_count(database: Database, account_id: int, course_id: int) -> int:
    """Of the assignments that are drafts, or that some of their students lack."""
    with database.reading() as session:
        membership(session, account_id, course_id, instructor=True)
        listed = session.scalars(select(Assignment).filter_by(course_id=course_id, withdrawn_at=None)).all()
        return sum(not each.issued_at or bool(_waiting(session, each)) for each in listed)


def in_order_of_term(assignments: Iterable[Assignment]) -> list[Assignment]:
    """By deadline, and then from the oldest. Those that have none come first."""
    return sorted(
        assignments, key=lambda each: (due.timestamp() if (due := each.span.due_at) else 0, each.id)
    )


def _waiting(session: Session, assignment: Assignment) -> Counter[str]:
    has_it = exists().where(Score.student_id == Student.id, Score.assignment_id == assignment.id)
    lacking = (
        select(Student.group_name).filter_by(course_id=assignment.course_id, left_at=None).where(~has_it)
    )
    return Counter(filter(assignment.is_for, session.scalars(lacking)))


def _pending(session: Session, assignment: Assignment) -> Pending:
    waiting = _waiting(session, assignment)
    holders = session.scalar(select(func.count()).where(Score.assignment_id == assignment.id)) or 0
    parts = parts_of(session, assignment.id)
    short: dict[bool, int] = defaultdict(int)  # of rows, by whether they are drawn
    for part in (each for each in parts if each.rule in DEALT_OUT and waiting):
        rows = session.scalar(select(func.count()).where(TableRow.part_id == part.id)) or 0
        short[part.seed is not None] += max(0, holders + waiting.total() - rows)
    return Pending(
        assignment,
        [problem_of(part).title for part in parts],
        waiting,
        is_late=any(terms_for(assignment, Student(group_name=name), ()).is_late(now()) for name in waiting),
        to_draw=short[True],
        is_shared=short[False] > 0,
        version=_version(assignment, parts),
    )


def _version(assignment: Assignment, parts: Sequence[Part]) -> str:
    """What the instructor confirms. Drawing more variants and issuing leave it as it is."""
    settings = (assignment.title, assignment.groups, assignment.all_dates, assignment.minutes)
    confirmed = (settings, sorted(assignment.signs.items()), [(version_of(x), x.rule) for x in parts])
    return hashlib.sha256(repr(confirmed).encode()).hexdigest()[:16]


def issue_together(job: RunningJob, confirmed: Sequence[tuple[int, str, str]]) -> None:
    """`confirmed` has each assignment's id, title and version. After a crash it goes on where it was.

    Drawing takes most of the time, and shows students nothing, so it is done for all before any is issued. Then
    each has a short transaction of its own, since submissions wait for it.
    """
    database, faults = job.database, list[Message]()

    def opened(id: int, version: str, session: Session, lock: bool = False) -> Assignment:
        assignment = staff_assignment(session, job.account_id, id, instructor=True, lock=lock)
        if assignment.withdrawn_at or _version(assignment, parts_of(session, id)) != version:
            raise Refusal(_CHANGED)
        return assignment

    def checked_parts() -> list[tuple[str, int]]:
        parts: list[tuple[str, int]] = []
        for id, title, version in confirmed:
            with _noting_faults(faults, title), database.reading() as session:
                if obstacle := _pending(session, opened(id, version, session)).obstacle:
                    raise Refusal(obstacle)
                parts += [(title, part.id) for part in parts_of(session, id)]
        if faults:
            raise Refusal(Message("Nothing was issued."), *dict.fromkeys(faults))
        return parts

    for title, part_id in job.counting(checked_parts(), until=0.7):
        with _noting_faults(faults, title):
            # One assignment goes to those who can have it, as from its own page.
            if (unserved := draw_ahead(database, job.account_id, part_id)) and len(confirmed) > 1:
                raise Refusal(_without_variant(unserved))
    checked_parts()

    for id, title, version in job.counting(confirmed):
        with _noting_faults(faults, title):
            issue_opened(database, job.account_id, partial(opened, id, version))
            if unserved := pending_in(database, job.account_id, id).students:
                raise Refusal(_without_variant(unserved))
    if faults:
        raise Refusal(Message("All was issued, except for this:"), *faults)


def _without_variant(count: int) -> Message:
    return Message("Students who get no variant: {count}. “Who gets which variant” says why.", count=count)


@contextmanager
def _noting_faults(faults: list[Message], title: str) -> Iterator[None]:
    try:
        yield
    except NotFound:
        faults.append(_CHANGED.at(title))
    except Refusal as refusal:
        faults.extend(refusal.at(title).messages)
