"""The gradebook as it stands. Staff's view reads the stored scores, and loads no work."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import exists, select, true
from sqlalchemy.orm import Session, lazyload

from gradebook.access import membership
from gradebook.database import Database
from gradebook.grades.excusals import excused_in
from gradebook.grades.scheme import Syllabus, assignment_key, syllabus_in
from gradebook.grades.totals import Entry, EntryStatus, Item, Term, term_of
from gradebook.records.scores import NOT_HANDED_IN, STATE_BITS, WAITS_FOR_STAFF, state_bits
from gradebook.records.searching import found_by
from gradebook.records.selection import list_order
from gradebook.records.standing import ACCEPTANCE, Standing, State, part_ids_in, standings_of
from gradebook.records.student_problem import Status, StudentProblem
from gradebook.tables import Assignment, Membership, Score, Student, now
from gradebook.tables.grades import ColumnGrade as ColumnGrade
from gradebook.tables.grades import Excusal as Excusal
from gradebook.tables.grades import GradeColumn as GradeColumn

PAGE_SIZE = 100
_STAGES = [(STATE_BITS[each], each) for each in ACCEPTANCE]
_BATCH = 5000


class _Result(NamedTuple):
    """What the gradebook needs of a score."""

    points: float | None
    max_points: float | None
    status: str
    states: int
    late_from: datetime | None


@dataclass(frozen=True)
class StudentTerm:
    student: Student
    term: Term


@dataclass(frozen=True)
class CourseGrades:
    member: Membership
    syllabus: Syllabus
    lines: Sequence[StudentTerm]  # group by group
    found: int  # on all pages
    page: int = 1

    @property
    def pages(self) -> int:
        return max(1, math.ceil(self.found / PAGE_SIZE))


@dataclass(frozen=True)
class Listing:
    group: str | None = None
    search: str = ""
    only_owing: bool = False
    student_id: int | None = None


def course_grades(
    database: Database,
    account_id: int,
    course_id: int,
    listing: Listing | None = None,
    page: int | None = None,
) -> CourseGrades:
    """Without a page, everyone who is chosen."""
    listing = listing or Listing()
    while True:
        with database.reading() as session:
            member = membership(session, account_id, course_id)
            stale = (
                select(Score.assignment_id)
                .join(Assignment)
                .where(Assignment.course_id == course_id, Score.stale_stamp > "")
            )
            if (outdated := session.scalar(stale.limit(1))) is None:
                return _chosen(session, member, listing, page)
        database.refresh_scores(outdated)


def _chosen(session: Session, member: Membership, listing: Listing, page: int | None) -> CourseGrades:
    syllabus = syllabus_in(session, member.course)
    has_work = exists().where(Score.student_id == Student.id, Score.points.is_not(None))
    listed = (
        select(Student)
        .options(lazyload(Student.course))
        .where(
            member.reach,
            found_by(listing.search),
            true() if listing.group is None else Student.group_name == listing.group,
            Student.id == listing.student_id if listing.student_id else Student.left_at.is_(None) | has_work,
        )
    )
    students = sorted(session.scalars(listed), key=list_order)
    lines = _lines(session, syllabus, students) if listing.only_owing or page is None else None
    if lines is not None and listing.only_owing:
        lines = [each for each in lines if each.term.needs_resit and not each.student.left_at]
    found = len(students if lines is None else lines)
    number = max(1, min(page or 1, math.ceil(found / PAGE_SIZE)))
    shown = slice(None) if page is None else slice((number - 1) * PAGE_SIZE, number * PAGE_SIZE)
    return CourseGrades(
        member,
        syllabus,
        _lines(session, syllabus, students[shown]) if lines is None else lines[shown],
        found,
        number,
    )


def _lines(session: Session, syllabus: Syllabus, students: Sequence[Student]) -> list[StudentTerm]:
    filled = (
        select(ColumnGrade.column_id, Student.group_name)
        .join(Student)
        .filter_by(course_id=syllabus.course.id)
    )
    lines, begun = [], {(column_id, group) for column_id, group in session.execute(filled.distinct())}
    for start in range(0, len(students), _BATCH):
        batch = students[start : start + _BATCH]
        stored = select(
            Score.student_id, Score.assignment_id, *(getattr(Score, name) for name in _Result._fields)
        )
        rows = session.execute(stored.where(Score.student_id.in_([each.id for each in batch])))
        results = {(row[0], row[1]): _Result(*row[2:]) for row in rows}
        lines += _with_terms(session, syllabus, batch, results, begun)
    return lines


def own_term(database: Database, student: Student, work: Sequence[StudentProblem]) -> Term:
    """`work` is all theirs, as they may see it. What is kept from them is yet to come."""
    results, hidden = {}, set()
    for standing in own_standings(student, work):
        id, points = standing.current[0].assignment.id, standing.points
        # Only a score needs them, and finding them would write the steps of a whole term's variants.
        max_points = None if points is None else standing.max_points
        results[student.id, id] = _Result(
            points, max_points, standing.status, state_bits(standing), standing.late_from
        )
        if any(each.has_hidden_score for each in standing.all_work):
            hidden.add(assignment_key(id))
    with database.reading() as session:
        syllabus = syllabus_in(session, student.course)
        entries = dict(_with_terms(session, syllabus, [student], results)[0].term.entries)
    for item, entry in entries.items():
        is_hidden = item.key in hidden or (isinstance(item.record, GradeColumn) and not item.record.is_shown)
        if is_hidden and entry.status is not EntryStatus.EXCUSED:
            entries[item] = Entry(EntryStatus.TO_COME, is_being_marked=True, acceptance=entry.acceptance)
    return term_of(syllabus.scheme, entries)


def own_standings(student: Student, work: Sequence[StudentProblem]) -> list[Standing]:
    by_assignment = defaultdict(list)
    for each in work:
        by_assignment[each.assignment.id].append(each)
    return [standings_of([student], own, part_ids_in(own))[0] for own in by_assignment.values()]


def _with_terms(
    session: Session,
    syllabus: Syllabus,
    students: Sequence[Student],
    results: Mapping[tuple[int, int], _Result],
    begun: Collection[tuple[int, str]] = (),
) -> list[StudentTerm]:
    """`begun` has each column with each group that has points in it."""
    ids, moment = [each.id for each in students], now()
    typed = {
        (student_id, column_id): points
        for student_id, column_id, points in session.execute(
            select(ColumnGrade.student_id, ColumnGrade.column_id, ColumnGrade.points).where(
                ColumnGrade.student_id.in_(ids)
            )
        )
    }
    excused = excused_in(session, ids)

    def entry(student: Student, item: Item) -> Entry:
        record = item.record
        if isinstance(record, Assignment):
            found = _of_assignment(record, student.group_name, results.get((student.id, record.id)), moment)
        elif (student.id, record.id) in typed:
            points = typed[student.id, record.id]
            found = Entry(
                EntryStatus.MISSING if points is None else EntryStatus.SCORED, points, record.max_points
            )
        else:
            found = Entry(
                EntryStatus.BLANK if (record.id, student.group_name) in begun else EntryStatus.TO_COME
            )
        return Entry(EntryStatus.EXCUSED, *found[1:]) if (student.id, item.key) in excused else found

    return [
        StudentTerm(
            student, term_of(syllabus.scheme, {item: entry(student, item) for item in syllabus.items})
        )
        for student in students
    ]


def _of_assignment(assignment: Assignment, group: str, result: _Result | None, moment: datetime) -> Entry:
    if result is None:
        return Entry(EntryStatus.NOT_ISSUED if assignment.is_for(group) else EntryStatus.NOT_THEIRS)
    points, max_points, marking, states, late_from = result
    is_over = bool(assignment.course.archived_at or (late_from and moment >= late_from))
    is_being_marked = marking in (Status.WAITING, Status.FAILED) or bool(states & WAITS_FOR_STAFF)
    # Without a deadline, a stray draft would hold the grade back for ever.
    unsent = NOT_HANDED_IN if late_from else STATE_BITS[State.NOT_STARTED]
    if points is not None:
        status = EntryStatus.SCORED
    elif is_over and not is_being_marked:
        status = EntryStatus.MISSING
    else:
        status = EntryStatus.TO_COME
    acceptance = next((stage for bit, stage in _STAGES if states & bit), None)
    return Entry(
        status, points, max_points, is_being_marked, not is_over and bool(states & unsent), acceptance
    )
