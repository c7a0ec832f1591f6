"""The queries that work is loaded with. They give copies of records, for speed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import chain
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, bindparam, exists, or_, select
from sqlalchemy.orm import aliased

from gradebook.tables import (
    Allowance,
    Assignment,
    Course,
    IssuedVariant,
    ManualMark,
    Marking,
    MarkingJob,
    Part,
    Student,
    Submission,
)
from gradebook.tables.copies import columns_of, copy_of
from gradebook.tables.prepared import run_prepared

_Later = aliased(IssuedVariant)
_PART_COLUMNS = columns_of(Course, Assignment, Part)
_ONE_PART = (
    select(*_PART_COLUMNS).select_from(Part).join(Assignment).join(Course).where(Part.id == bindparam("id"))
)
_ISSUED = (
    select(
        select(_Later.id)
        .where(
            _Later.student_id == IssuedVariant.student_id,
            _Later.part_id == IssuedVariant.part_id,
            _Later.round == IssuedVariant.round + 1,
        )
        .scalar_subquery(),
        # These spare the queries that would find nothing.
        exists().where(Submission.issued_variant_id == IssuedVariant.id),
        exists().where(ManualMark.issued_variant_id == IssuedVariant.id),
        exists().where(Allowance.assignment_id == Part.assignment_id),
        *columns_of(IssuedVariant, Student),
    )
    .select_from(IssuedVariant)
    .join(Student)
    .join(Part)
)
_SUBMITTED = select(*columns_of(Submission)).join(IssuedVariant)
_MARKED = (
    _SUBMITTED.add_columns(MarkingJob.retries, *columns_of(Marking))
    .outerjoin_from(Submission, Marking)
    .outerjoin_from(Submission, MarkingJob)
)
_MANUAL = select(*columns_of(ManualMark)).join_from(ManualMark, IssuedVariant).order_by(ManualMark.id)
_ALLOWED = (
    select(IssuedVariant.id, *columns_of(Allowance))
    .select_from(IssuedVariant)
    .join(Student)
    .join(Part)
    .join(Allowance, Allowance.assignment_id == Part.assignment_id)
    .where(or_(Allowance.student_id == Student.id, Allowance.group_name == Student.group_name))
)


class WorkQueries:
    def __init__(
        self, *conditions: ColumnElement[bool], is_for_one: bool = False, with_marks: bool = True
    ) -> None:
        self.issued = _ISSUED.where(*conditions).order_by(IssuedVariant.part_id, IssuedVariant.round)
        if is_for_one:
            # This saves a query, but for a class it would repeat the problem's file in every row.
            self.issued = (
                self.issued.add_columns(*_PART_COLUMNS)
                .join_from(Part, Assignment)
                .join_from(Assignment, Course)
            )
        self.submitted = (
            (_MARKED if with_marks else _SUBMITTED).where(*conditions).order_by(Submission.attempt)
        )
        self.manual, self.allowed = _MANUAL.where(*conditions), _ALLOWED.where(*conditions)
        self.is_for_one, self.with_marks = is_for_one, with_marks

    def rows(
        self, connection: Connection, bound: Mapping[str, int], query: Select[Any]
    ) -> Iterator[Iterator[Any]]:
        if self.is_for_one:
            return map(iter, run_prepared(connection, query, **bound))
        return map(iter, chain.from_iterable(connection.execute(query, bound).partitions(200)))


class WorkRecords:
    """What the queries find."""

    def __init__(self, connection: Connection, queries: WorkQueries, **bound: int) -> None:
        self._queries, self._rows = queries, partial(queries.rows, connection, bound)
        self.parts: dict[int, Part] = {}
        self.issued: list[tuple[IssuedVariant, Student, int | None]] = []  # and the retake that replaces it
        self.manual: dict[int, list[ManualMark]] = defaultdict(list)
        self.allowances: dict[int, list[Allowance]] = defaultdict(list)
        self._has_submissions = has_manual_marks = may_have_allowances = False
        for values in list(self._rows(queries.issued)):
            successor_id = next(values)
            self._has_submissions |= next(values)
            has_manual_marks |= next(values)
            may_have_allowances |= next(values)
            row, student = copy_of(IssuedVariant, values), copy_of(Student, values)
            if row.part_id not in self.parts:
                self.parts[row.part_id] = (
                    _part_from(values) if queries.is_for_one else load_part(connection, row.part_id)
                )
            vars(student)["course"] = self.parts[row.part_id].assignment.course
            self.issued.append((row, student, successor_id))
        if has_manual_marks:
            for values in self._rows(queries.manual):
                by_hand = copy_of(ManualMark, values)
                self.manual[by_hand.issued_variant_id].append(by_hand)
        if may_have_allowances:
            for values in self._rows(queries.allowed):
                self.allowances[next(values)].append(copy_of(Allowance, values))

    def submissions(self) -> Iterator[tuple[Submission, int, Marking | None]]:
        """Each with its retries and its marking. These are many times larger than marks, so few are held at once."""
        if not self._has_submissions:
            return
        for values in self._rows(self._queries.submitted):
            submission = copy_of(Submission, values)
            if not self._queries.with_marks:
                yield submission, 0, None
                continue
            retries, marking = next(values), copy_of(Marking, values)
            yield submission, retries or 0, marking if marking.submission_id else None


def load_part(connection: Connection, part_id: int) -> Part:
    return _part_from(iter(run_prepared(connection, _ONE_PART, id=part_id)[0]))


def _part_from(values: Iterator[Any]) -> Part:
    course = copy_of(Course, values)
    assignment = copy_of(Assignment, values, course=course)
    return copy_of(Part, values, assignment=assignment)
