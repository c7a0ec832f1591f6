"""Reads work from the database, in a few queries however many students there are."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from sqlalchemy import ColumnElement, Connection, bindparam, select
from sqlalchemy.orm import Session

from gradebook.access import NotFound
from gradebook.records.corrections import KeptVariants, corrected_givens
from gradebook.records.stored import marks_from, resemblance_from, variant_of
from gradebook.records.terms import Terms, terms_for
from gradebook.records.work import MAX_RETRIES, Attempt, Status, Withdrawn, Work
from gradebook.records.work_queries import WorkQueries, WorkRecords
from gradebook.tables import (
    IssuedVariant,
    Manual,
    ManualMark,
    Marking,
    Submission,
)
from gradebook.tables.copies import direct
from gradebook.tables.prepared import run_prepared
from grader.marking import Marks
from grader.solving import Variant

# Every request of a student runs these, and building a query takes longer than running it.
_IS_THIS_WORK = IssuedVariant.id == bindparam("work_id")
_FOR_ONE_WORK = {each: WorkQueries(_IS_THIS_WORK, is_for_one=True, with_marks=each) for each in (True, False)}
_FOR_ONE_STUDENT = WorkQueries(IssuedVariant.student_id == bindparam("student_id"), is_for_one=True)
_LOCK = select(IssuedVariant.id).where(_IS_THIS_WORK).with_for_update()


def load_work(session: Session, *conditions: ColumnElement[bool]) -> list[Work]:
    """The issued variants that meet the conditions, which may be on IssuedVariant only."""
    return _load(direct(session), WorkQueries(*conditions))


def load_own_work(connection: Connection, student_id: int) -> list[Work]:
    own = _load(connection, _FOR_ONE_STUDENT, student_id=student_id)
    return [work for work in own if not work.assignment.withdrawn_at]


def _load(connection: Connection, queries: WorkQueries, **bound: int) -> list[Work]:
    records, kept_variants = WorkRecords(connection, queries, **bound), KeptVariants(connection)
    parts, issued, manual = records.parts, records.issued, records.manual
    terms, variants, part_ids = {}, {}, {}
    for row, student, successor_id in issued:
        terms[row.id] = terms_for(
            parts[row.part_id].assignment, student, records.allowances[row.id], row, successor_id
        )
        variants[row.id], part_ids[row.id] = variant_of(parts[row.part_id], row), row.part_id
    submitted = defaultdict(list)
    for submission, retries, marking in records.submissions():
        id = submission.issued_variant_id
        if id in variants:  # or it was issued since the first query
            kept = kept_variants.of(part_ids[id], variants[id], marking)
            submitted[id].append(_attempt(submission, marking, retries, manual[id], terms[id], kept))

    loaded = []
    for row, student, successor_id in issued:
        part, attempts = parts[row.part_id], submitted[row.id]
        latest = {by_hand.kind: by_hand for by_hand in manual[row.id]}
        reasons = {
            each.submission_id: each.reason for each in manual[row.id] if each.kind == Manual.WITHDRAWAL
        }
        loaded.append(
            Work(
                id=row.id,
                part_id=part.id,
                round=row.round,
                successor_id=successor_id,
                student=student,
                terms=terms[row.id],
                variant=variants[row.id],
                attempts=tuple(each for each in attempts if each.submission_id not in reasons),
                withdrawn=tuple(
                    Withdrawn(replace(each, marks=None, manual_steps={}, resemblance=None), reason)
                    for each in attempts
                    if (reason := reasons.get(each.submission_id))
                ),
                released_at=row.released_at,
                drawing_points=part.drawing_points,
                drawing_mark=latest.get(Manual.DRAWING),
                manual_total=latest.get(Manual.TOTAL),
                corrected=corrected_givens(row),
            )
        )
    return loaded


def load_one_work(
    source: Session | Connection, work_id: int, student_id: int | None = None, *, with_marks: bool = True
) -> Work:
    """With a student's id, it is found only if it is theirs, and not withdrawn."""
    found = _load(direct(source), _FOR_ONE_WORK[with_marks], work_id=work_id)
    if not found or student_id not in (None, found[0].student.id):
        raise NotFound
    if student_id and found[0].assignment.withdrawn_at:
        raise NotFound
    return found[0]


def _attempt(
    submission: Submission,
    marking: Marking | None,
    retries: int,
    manual: Sequence[ManualMark],
    terms: Terms,
    kept: Variant | None,
) -> Attempt:
    unmarked = Status.FAILED if retries >= MAX_RETRIES else Status.WAITING
    manual_steps = {each.step: each for each in manual if each.step and each.submission_id == submission.id}
    return Attempt(
        submission_id=submission.id,
        number=submission.attempt,
        receipt=submission.receipt,
        typed=submission.typed,
        language=submission.language,
        received_at=submission.received_at,
        entered_by=submission.entered_by,
        status=Status.MARKED if marking else unmarked,
        marks=with_manual_steps(marks_from(marking), manual_steps) if marking else None,
        manual_steps=manual_steps,
        is_late=terms.is_late(submission.received_at),
        penalty=terms.penalty(submission.received_at),
        resemblance=resemblance_from(marking) if marking else None,
        kept_variant=kept,
    )


def with_manual_steps(marks: Marks, manual: Mapping[str, ManualMark]) -> Marks:
    if not manual:
        return marks
    steps = {
        id: replace(step, points=min(manual[id].points, step.out_of), remark=None) if id in manual else step
        for id, step in marks.steps.items()
    }
    return replace(marks, steps=steps, points=math.fsum(step.points for step in steps.values()))


def lock_work(
    source: Session | Connection, work_id: int, student_id: int | None = None, *, with_marks: bool = True
) -> Work:
    """For a writer: nobody else changes this work until the transaction ends.

    Without marks it is quicker, and every attempt looks as if it were waiting.
    """
    connection = direct(source)
    if connection.dialect.name != "sqlite":  # which has one writer anyway
        run_prepared(connection, _LOCK, work_id=work_id)
    return load_one_work(connection, work_id, student_id, with_marks=with_marks)
