"""The class as staff look through it. The database filters, counts and pages the stored scores."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, case, func, select
from sqlalchemy.orm import Session

from gradebook.access import is_issued_to, member_for, membership, staff_assignment
from gradebook.database import Database
from gradebook.entries import bare
from gradebook.records.loading import load_work
from gradebook.records.scores import STATE_BITS
from gradebook.records.searching import found_by, natural
from gradebook.records.standing import (
    SheetLink,
    Standing,
    State,
    finding,
    findings_of,
    standings_of,
    states_of,
)
from gradebook.records.student_problem import Status, StudentProblem
from gradebook.tables import Assignment, IssuedVariant, Membership, Score, Student
from gradebook.teaching.parts import PartSummary, part_summaries, parts_of
from sheets.pdf.names import is_printable

PAGE_SIZE = 100


@dataclass(frozen=True)
class Selection:
    """`step` chooses those who missed that step of the part, and `mistake` those who made it."""

    group: str | None = None  # empty for students who have none
    search: str = ""
    state: State | None = None
    band: int | None = None
    part: int | None = None
    step: str = ""
    mistake: str = ""

    @property
    def looks_at_work(self) -> bool:
        return bool(self.state or self.finding or self.band is not None)

    @property
    def finding(self) -> str:
        if self.step:
            return finding("step", self.part, self.step)
        return self.mistake and finding("mistake", self.part, self.mistake)

    @property
    def conditions(self) -> list[ColumnElement[bool]]:
        possible = [
            (self.group is not None, Student.group_name == self.group),
            (self.search, found_by(self.search)),
            (self.state, _has_state(self.state or State.SUBMITTED)),
            (self.band is not None, Score.band == self.band),
            (self.finding, Score.findings.contains(f" {self.finding} ", autoescape=True)),
        ]
        return [condition for applies, condition in possible if applies]

    def sheets_of(self, standing: Standing) -> list[SheetLink]:
        """For a student whom it lists."""
        if self.finding:
            return [sheet for name, sheet in findings_of(standing) if name == self.finding]
        if self.state:
            return [sheet for state, sheet in states_of(standing) if state is self.state]
        return [SheetLink(work.id) for work in standing.work if work]


class _Alike(NamedTuple):
    group: str
    status: str | None
    states: int | None
    students: int
    scored: int
    shares: float | None


@dataclass(frozen=True)
class Tally:
    rows: Sequence[_Alike]

    def of(self, group: str | None = None, state: State | None = None) -> "Tally":
        rows = [row for row in self.rows if group in (None, row.group)]
        return Tally([row for row in rows if state is None or (row.states or 0) & STATE_BITS[state]])

    def count(self, status: Status) -> int:
        return sum(row.students for row in self.rows if (row.status or Status.NOT_ISSUED) == status)

    @property
    def groups(self) -> dict[str, int]:
        """In order, with their sizes."""
        sizes: Counter[str] = Counter()
        for row in self.rows:
            sizes[row.group] += row.students
        return {name: sizes[name] for name in sorted(sizes, key=group_order)}

    @property
    def states(self) -> dict[State, int]:
        alike: Counter[int] = Counter()
        for row in self.rows:
            alike[row.states or 0] += row.students
        return {
            state: sum(count for bits, count in alike.items() if bits & bit)
            for state, bit in STATE_BITS.items()
        }

    @property
    def mean_score(self) -> float | None:
        scored = sum(row.scored for row in self.rows)
        return math.fsum(row.shares or 0 for row in self.rows) / scored if scored else None


@dataclass(frozen=True)
class ClassSummary:
    member: Membership
    assignment: Assignment
    parts: list[PartSummary]
    tally: Tally


@dataclass(frozen=True)
class ListedStudent:
    standing: Standing
    score: float | None
    states: Sequence[State]
    sheets: Sequence[SheetLink]


@dataclass(frozen=True)
class ClassPage:
    summary: ClassSummary
    counts: dict[State, int]  # how many each state would list, with the rest of the selection
    rows: Sequence[ListedStudent]
    found: int
    number: int
    pages: int


@lru_cache(maxsize=4096)
def group_order(name: str) -> tuple[Any, ...]:
    return not name, natural(bare(name)), name


def list_order(student: Student) -> tuple[Any, ...]:
    """As in the dean's lists."""
    return group_order(student.group_name), student.list_number, student.position


def class_summary(database: Database, account_id: int, assignment_id: int) -> ClassSummary:
    _refresh(database, account_id, assignment_id)
    with database.reading() as session:
        return _summary(session, account_id, assignment_id)


def class_page(
    database: Database, account_id: int, assignment_id: int, selection: Selection, number: int
) -> ClassPage:
    _refresh(database, account_id, assignment_id)
    with database.reading() as session:
        summary = _summary(session, account_id, assignment_id)
        further = replace(selection, group=None, state=None).conditions
        tally = (
            _tally(session, summary.member, summary.assignment, further) if further else summary.tally
        ).of(selection.group)
        sizes = tally.of(state=selection.state).groups
        pages = max(1, math.ceil(sum(sizes.values()) / PAGE_SIZE))
        number = min(number, pages)

        # Groups are in an order that no database knows, so those on the page are found from their sizes.
        ranks, skipped, passed = dict[str, int](), (number - 1) * PAGE_SIZE, 0
        for name, size in sizes.items():
            if passed + size <= (number - 1) * PAGE_SIZE:
                skipped -= size
            elif passed < number * PAGE_SIZE:
                ranks[name] = len(ranks)
            passed += size
        rows: Sequence[Any] = []
        if ranks:
            listed = _listed(summary.member, summary.assignment, Student, Score).where(
                *selection.conditions, Student.group_name.in_(ranks)
            )
            ordered = listed.order_by(case(ranks, value=Student.group_name), Student.position)
            rows = session.execute(ordered.offset(skipped).limit(PAGE_SIZE)).all()
        standings = _standings(session, [part.id for part in summary.parts], [student for student, _ in rows])
    shown = [
        ListedStudent(
            standing,
            None if score is None or score.points is None else score.points / score.max_points,
            [state for state, bit in STATE_BITS.items() if score and (score.states or 0) & bit],
            selection.sheets_of(standing),
        )
        for standing, (_, score) in zip(standings, rows, strict=True)
    ]
    return ClassPage(summary, tally.states, shown, passed, number, pages)


def neighbours(
    database: Database, account_id: int, work: StudentProblem, selection: Selection
) -> tuple[SheetLink | None, SheetLink | None]:
    """The selection's sheets before and after this one, which may itself have left the selection by now."""
    _refresh(database, account_id, work.assignment.id)
    with database.reading() as session:
        member = member_for(session, account_id, work.student)
        part_ids = [part.id for part in parts_of(session, work.assignment.id)]
        chosen = [*selection.conditions, Score.status.is_not(None)]
        listed, here = _listed(member, work.assignment, Student).where(*chosen), work.student
        groups = sorted(
            session.scalars(_listed(member, work.assignment, Student.group_name).where(*chosen).distinct()),
            key=group_order,
        )

        def sheets(student: Student | None) -> list[SheetLink]:
            if student is None:
                return []
            (standing,) = _standings(session, part_ids, [student])
            if selection.looks_at_work:
                return sorted(selection.sheets_of(standing), key=lambda sheet: sheet.work_id)
            return [
                SheetLink(rounds[-1].id)
                for rounds in standing.rounds
                if rounds and rounds[0].part_id == work.part_id
            ]

        own = sheets(session.scalar(listed.where(Student.id == here.id))) if selection.looks_at_work else []

        def beside(sign: int) -> SheetLink | None:
            nearest = listed.order_by(sign * Student.position).limit(1)
            beyond = [
                name
                for name in groups[::sign]
                if (group_order(name) > group_order(here.group_name)) == (sign > 0)
            ]
            student = session.scalar(
                nearest.where(
                    Student.group_name == here.group_name, sign * Student.position > sign * here.position
                )
            )
            if student is None and (other := [name for name in beyond if name != here.group_name]):
                student = session.scalar(nearest.where(Student.group_name == other[0]))
            further = [sheet for sheet in own[::sign] if sign * sheet.work_id > sign * work.id]
            return next(iter(further or sheets(student)[::sign]), None)

        return beside(-1), beside(1)


def unprintable_names(
    database: Database, member: Membership, assignment: Assignment
) -> Sequence[tuple[str, str]]:
    """Each with the student's id. For an assignment that staff have opened."""
    names = select(func.aggregate_strings(Student.name, "")).filter_by(course_id=assignment.course_id)
    with database.reading() as session:
        if is_printable("".join(set(session.scalar(names) or ""))):  # each letter is tried once
            return []
        listed = session.execute(_listed(member, assignment, Student.name, Student.code))
        return [(name, code) for name, code in listed if not is_printable(name)]


def _refresh(database: Database, account_id: int, assignment_id: int) -> None:
    with database.reading() as session:
        staff_assignment(session, account_id, assignment_id)
    database.refresh_scores(assignment_id)


def _summary(session: Session, account_id: int, assignment_id: int) -> ClassSummary:
    assignment = staff_assignment(session, account_id, assignment_id)
    member = membership(session, account_id, assignment.course_id)
    return ClassSummary(
        member, assignment, part_summaries(session, assignment_id), _tally(session, member, assignment, [])
    )


def _has_state(state: State) -> ColumnElement[bool]:
    return Score.states.bitwise_and(STATE_BITS[state]) != 0


def _listed(member: Membership, assignment: Assignment, *columns: Any) -> Select[*tuple[Any, ...]]:
    """Those who have left stay where they have work."""
    has_work = _has_state(State.SUBMITTED) | Score.points.is_not(None)
    is_theirs = is_issued_to(assignment) | Score.student_id.is_not(None)
    return (
        select(*columns)
        .select_from(Student)
        .outerjoin(Score, (Score.student_id == Student.id) & (Score.assignment_id == assignment.id))
        .where(member.reach, is_theirs, Student.left_at.is_(None) | has_work)
    )


def _tally(
    session: Session, member: Membership, assignment: Assignment, conditions: Sequence[ColumnElement[bool]]
) -> Tally:
    alike = (Student.group_name, Score.status, Score.states)
    sums = (func.count(), func.count(Score.points), func.sum(Score.points / Score.max_points))
    query = _listed(member, assignment, *alike, *sums).where(*conditions).group_by(*alike)
    return Tally([_Alike(*row) for row in session.execute(query)])


def _standings(session: Session, part_ids: Sequence[int], students: Sequence[Student]) -> list[Standing]:
    theirs = IssuedVariant.student_id.in_([student.id for student in students])
    return standings_of(students, load_work(session, theirs, IssuedVariant.part_id.in_(part_ids)), part_ids)
