"""Reads work from the database, in a few queries however many students there are."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from sqlalchemy import ColumnElement, Connection, bindparam, select
from sqlalchemy.orm import Session, aliased

from gradebook.access import NotFound
from gradebook.records.corrections import KeptVariants, corrected_givens
from gradebook.records.judgements import JUDGING, Judgement, judged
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
from grader.solving import Variant

# Every request of a student runs these, and building a query takes longer than running it.
_IS_THIS_WORK = IssuedVariant.id == bindparam("work_id")
_This = aliased(IssuedVariant)
_IS_A_ROUND_OF_IT = (
    column == select(of_this).where(_This.id == bindparam("work_id")).scalar_subquery()
    for column, of_this in (
        (IssuedVariant.student_id, _This.student_id),
        (IssuedVariant.part_id, _This.part_id),
    )
)
_WITH_ITS_ROUNDS = WorkQueries(*_IS_A_ROUND_OF_IT, is_for_one=True)
_WITHOUT_MARKS = WorkQueries(_IS_THIS_WORK, is_for_one=True, with_marks=False)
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
    submitted, to_judge = defaultdict(list), defaultdict(list)
    for submission, retries, marking in records.submissions():
        id = submission.issued_variant_id
        if id in variants:  # or it was issued since the first query
            kept = kept_variants.of(part_ids[id], variants[id], marking)
            submitted[id].append(_attempt(submission, marking, retries, manual[id], terms[id], kept))
            if manual[id]:
                to_judge[id].append(marking)

    loaded = []
    for row, student, successor_id in issued:
        part, attempts = parts[row.part_id], submitted[row.id]
        latest = {by_hand.kind: by_hand for by_hand in manual[row.id]}
        reasons = {
            each.submission_id: each.reason for each in manual[row.id] if each.kind == Manual.WITHDRAWAL
        }
        if judgements := _judgements(manual[row.id], attempts, reasons):
            attempts = [
                _judged(attempt, marking, variants[row.id], judgements)
                if marking and attempt.submission_id not in reasons
                else attempt
                for attempt, marking in zip(attempts, to_judge[row.id], strict=True)
            ]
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
                    Withdrawn(replace(each, marks=None, resemblance=None), reason)
                    for each in attempts
                    if (reason := reasons.get(each.submission_id))
                ),
                released_at=row.released_at,
                drawing_points=part.drawing_points,
                drawing_mark=latest.get(Manual.DRAWING),
                manual_total=latest.get(Manual.TOTAL),
                corrected=corrected_givens(row),
                judgements=judgements,
            )
        )
    return _with_other_rounds(loaded)


def _with_other_rounds(loaded: list[Work]) -> list[Work]:
    rounds = defaultdict(list)
    for work in loaded:
        rounds[work.student.id, work.part_id].append(work)
    return [
        replace(work, other_rounds=others)
        if (others := tuple(each for each in rounds[work.student.id, work.part_id] if each is not work))
        else work
        for work in loaded
    ]


def load_one_work(
    source: Session | Connection, work_id: int, student_id: int | None = None, *, with_marks: bool = True
) -> Work:
    """With a student's id, it is found only if it is theirs, and not withdrawn."""
    rounds = _load(direct(source), _WITH_ITS_ROUNDS if with_marks else _WITHOUT_MARKS, work_id=work_id)
    found = [work for work in rounds if work.id == work_id]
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
    return Attempt(
        submission_id=submission.id,
        number=submission.attempt,
        receipt=submission.receipt,
        typed=submission.typed,
        language=submission.language,
        received_at=submission.received_at,
        entered_by=submission.entered_by,
        status=Status.MARKED if marking else unmarked,
        marks=marks_from(marking) if marking else None,
        is_late=terms.is_late(submission.received_at),
        penalty=terms.penalty(submission.received_at),
        resemblance=resemblance_from(marking) if marking else None,
        kept_variant=kept,
        is_accepted_draft=any(
            each.kind == Manual.ACCEPTED_DRAFT and each.submission_id == submission.id for each in manual
        ),
    )


def _judgements(
    manual: Sequence[ManualMark], attempts: Sequence[Attempt], withdrawn: Collection[int | None]
) -> tuple[Judgement, ...]:
    """`attempts` have their automatic marks."""
    return tuple(
        Judgement(
            mark,
            attempt.number,
            attempt.answers,
            attempt.submission_id in withdrawn,
            attempt.marks.steps.get(mark.step or "") if attempt.marks else None,
        )
        for mark in manual
        if mark.kind in JUDGING
        for attempt in attempts
        if attempt.submission_id == mark.submission_id
    )


def _judged(attempt: Attempt, marking: Marking, variant: Variant, judgements: Sequence[Judgement]) -> Attempt:
    found = judged(marking, attempt.answers, (attempt.kept_variant or variant).layout, judgements)
    return replace(attempt, marks=found.marks, holding=found.holding, lapsed=found.lapsed)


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
