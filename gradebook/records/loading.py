"""Reads work from the database, in a few queries however many students there are."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from sqlalchemy import ColumnElement, bindparam, exists, or_, select
from sqlalchemy.orm import Session, aliased

from gradebook.access import NotFound
from gradebook.records.corrections import corrected_givens, kept_variant
from gradebook.records.stored import marks_from, resemblance_from, variant_of
from gradebook.records.terms import Terms, terms_for
from gradebook.records.work import MAX_RETRIES, Attempt, Status, Withdrawn, Work
from gradebook.tables import (
    Allowance,
    IssuedVariant,
    Manual,
    ManualMark,
    Marking,
    MarkingJob,
    Part,
    Student,
    Submission,
)
from grader.marking import Marks
from grader.solving import Variant

_Later = aliased(IssuedVariant)
_IS_SUPERSEDED = exists().where(
    _Later.student_id == IssuedVariant.student_id,
    _Later.part_id == IssuedVariant.part_id,
    _Later.round > IssuedVariant.round,
)
_ISSUED = select(
    IssuedVariant,
    Student,
    _IS_SUPERSEDED,
    # These spare the queries that would find nothing.
    exists().where(Submission.issued_variant_id == IssuedVariant.id).label("has_submissions"),
    exists().where(ManualMark.issued_variant_id == IssuedVariant.id).label("has_manual_marks"),
    exists()
    .where(Part.id == IssuedVariant.part_id, Allowance.assignment_id == Part.assignment_id)
    .label("may_have_allowances"),
).join(Student)
_SUBMITTED = (
    select(Submission, Marking, MarkingJob.retries, IssuedVariant.part_id)
    .join(IssuedVariant, IssuedVariant.id == Submission.issued_variant_id)
    .outerjoin(Marking, Marking.submission_id == Submission.id)
    .outerjoin(MarkingJob, MarkingJob.submission_id == Submission.id)
)
_ALLOWED = (
    select(IssuedVariant.id, Allowance)
    .select_from(IssuedVariant)
    .join(Student)
    .join(Part)
    .join(Allowance, Allowance.assignment_id == Part.assignment_id)
    .where(or_(Allowance.student_id == Student.id, Allowance.group_name == Student.group_name))
)
_PART = select(Part).where(Part.id == bindparam("id"))


class _Queries:
    def __init__(self, *conditions: ColumnElement[bool]) -> None:
        self.issued = _ISSUED.where(*conditions).order_by(IssuedVariant.part_id, IssuedVariant.round)
        self.submitted = _SUBMITTED.where(*conditions).order_by(Submission.attempt)
        self.manual = select(ManualMark).join(IssuedVariant).where(*conditions).order_by(ManualMark.id)
        self.allowed = _ALLOWED.where(*conditions)


# Every request of a student runs these, and building a query takes longer than running it.
_IS_THIS_WORK = IssuedVariant.id == bindparam("work_id")
_FOR_ONE_WORK = _Queries(_IS_THIS_WORK)
_LOCK = select(IssuedVariant.id).where(_IS_THIS_WORK).with_for_update()


def load_work(session: Session, *conditions: ColumnElement[bool]) -> list[Work]:
    """The issued variants that meet the conditions, which may be on IssuedVariant only."""
    queries = _Queries(*conditions)
    # A stored marking is many times larger than its marks, so a class's are not all held at once.
    queries.submitted = queries.submitted.execution_options(yield_per=200)
    return _load(session, queries)


def _load(session: Session, queries: _Queries, **values: int) -> list[Work]:
    issued = session.execute(queries.issued, values).all()
    parts = {id: session.scalars(_PART, {"id": id}).one() for id in {row[0].part_id for row in issued}}
    manual = defaultdict(list)
    if any(row.has_manual_marks for row in issued):
        for by_hand in session.scalars(queries.manual, values):
            manual[by_hand.issued_variant_id].append(by_hand)
    allowances = defaultdict(list)
    if any(row.may_have_allowances for row in issued):
        for work_id, allowance in session.execute(queries.allowed, values):
            allowances[work_id].append(allowance)

    terms, variants = {}, {}
    for row, student, *_ in issued:
        terms[row.id] = terms_for(parts[row.part_id].assignment, student, allowances[row.id], row)
        variants[row.id] = variant_of(parts[row.part_id], row)
    submitted = defaultdict(list)
    if any(row.has_submissions for row in issued):
        for submission, marking, retries, part_id in session.execute(queries.submitted, values):
            id = submission.issued_variant_id
            kept = kept_variant(session, part_id, variants[id], marking)
            submitted[id].append(_attempt(submission, marking, retries, manual[id], terms[id], kept))

    loaded = []
    for row, student, is_superseded, *_ in issued:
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
                is_superseded=is_superseded,
                student=student,
                terms=terms[row.id],
                variant=variants[row.id],
                attempts=tuple(each for each in attempts if each.submission_id not in reasons),
                withdrawn=tuple(
                    Withdrawn(replace(each, marks=None, manual_steps={}, resemblance=None), reason)
                    for each in attempts
                    if (reason := reasons.get(each.submission_id))
                ),
                is_released=row.released_at is not None,
                drawing_points=part.drawing_points,
                drawing_mark=latest.get(Manual.DRAWING),
                manual_total=latest.get(Manual.TOTAL),
                corrected=corrected_givens(row),
            )
        )
    return loaded


def load_one_work(session: Session, work_id: int, student_id: int | None = None) -> Work:
    """With a student's id, it is found only if it is theirs."""
    found = _load(session, _FOR_ONE_WORK, work_id=work_id)
    if not found or student_id not in (None, found[0].student.id):
        raise NotFound
    return found[0]


def _attempt(
    submission: Submission,
    marking: Marking | None,
    retries: int | None,
    manual: Sequence[ManualMark],
    terms: Terms,
    kept: Variant | None,
) -> Attempt:
    unmarked = Status.FAILED if (retries or 0) >= MAX_RETRIES else Status.WAITING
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


def lock_work(session: Session, work_id: int, student_id: int | None = None) -> Work:
    """For a writer: nobody else changes this work until the transaction ends."""
    if session.get_bind().dialect.name != "sqlite":  # which has one writer anyway
        session.execute(_LOCK, {"work_id": work_id})
    return load_one_work(session, work_id, student_id)
