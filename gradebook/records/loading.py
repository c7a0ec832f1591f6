"""Reads work from the database, in a few queries however many students there are."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from sqlalchemy import ColumnElement, Integer, bindparam, exists, or_, select, true
from sqlalchemy.orm import Session, aliased

from gradebook.access import NotFound
from gradebook.records.corrections import KeptVariants, corrected_givens
from gradebook.records.judgements import JUDGING, Judgement, judged
from gradebook.records.standing import Standing, part_ids_in, standings_of
from gradebook.records.stored import marks_from, resemblance_from, variant_of
from gradebook.records.student_problem import MAX_RETRIES, Attempt, Status, StudentProblem, Withdrawn
from gradebook.records.terms import Terms, terms_for
from gradebook.tables import (
    Allowance,
    Attachment,
    Draft,
    IssuedVariant,
    Manual,
    ManualMark,
    Marking,
    MarkingJob,
    MarkQuery,
    Membership,
    Part,
    Student,
    Submission,
)
from gradebook.tables.acceptance import Decision as Decision
from grader.solving import Variant

_Other = aliased(IssuedVariant)
_IS_SAME_PROBLEM = (_Other.student_id == IssuedVariant.student_id) & (_Other.part_id == IssuedVariant.part_id)
_IS_OVERTAKEN = exists().where(
    Submission.issued_variant_id == Draft.issued_variant_id,
    Submission.received_at > Draft.saved_at,
    Submission.id.not_in(select(ManualMark.submission_id).where(ManualMark.kind == Manual.WITHDRAWAL)),
)
_IS_DECIDED = (Decision.assignment_id == Part.assignment_id) & (
    Decision.student_id == IssuedVariant.student_id
)
_ISSUED = (
    select(
        IssuedVariant,
        Student,
        select(_Other.id)
        .where(_IS_SAME_PROBLEM, _Other.round == IssuedVariant.round + 1)
        .label("successor_id"),
        exists()
        .where(Draft.issued_variant_id == IssuedVariant.id, Draft.is_unsent, ~_IS_OVERTAKEN)
        .label("has_draft"),
        exists()
        .where(MarkQuery.issued_variant_id == IssuedVariant.id, MarkQuery.reply.is_(None))
        .label("has_query"),
        exists().where(Attachment.issued_variant_id == IssuedVariant.id).label("has_files"),
        # These spare the queries that would find nothing.
        exists().where(Submission.issued_variant_id == IssuedVariant.id).label("has_submissions"),
        exists().where(ManualMark.issued_variant_id == IssuedVariant.id).label("has_manual_marks"),
        exists().where(Allowance.assignment_id == Part.assignment_id).label("has_allowances"),
        exists().where(_IS_DECIDED).label("has_decisions"),
    )
    .join_from(IssuedVariant, Student)
    .join_from(IssuedVariant, Part)
)
_SUBMITTED = (
    select(Submission, Marking, MarkingJob.retries)
    .join_from(Submission, IssuedVariant)
    .outerjoin_from(Submission, Marking)
    .outerjoin_from(Submission, MarkingJob)
)
_ALLOWED = (
    select(IssuedVariant.id, Allowance)
    .join_from(IssuedVariant, Student)
    .join_from(IssuedVariant, Part)
    .join(Allowance, Allowance.assignment_id == Part.assignment_id)
    .where(
        or_(
            Allowance.student_id == Student.id,
            Allowance.group_name.in_((Student.group_name, IssuedVariant.former_group)),
        )
    )
)


_DECIDED = (
    select(IssuedVariant.id, Decision)
    .join_from(IssuedVariant, Part)
    .join(Decision, _IS_DECIDED)
    .order_by(Decision.id)
)


class WorkQuery:
    """The issued variants that meet the conditions, which may be on IssuedVariant only.

    Building it takes longer than running it for one student, so a frequent one is a constant with parameters.
    """

    def __init__(self, *conditions: ColumnElement[bool], is_for_one: bool = False) -> None:
        # Its part saves a query, but for a class it would repeat the problem's file in every row.
        issued = _ISSUED.add_columns(Part) if is_for_one else _ISSUED
        self.issued, self.submitted, self.manual, self.allowed, self.decided = (
            query.where(*conditions).execution_options(populate_existing=True)
            for query in (
                issued.order_by(Part.assignment_id, Part.position, Part.id, IssuedVariant.round),
                # A marking is many times larger than the marks read from it, so few are held at once.
                _SUBMITTED.order_by(Submission.attempt).execution_options(
                    yield_per=None if is_for_one else 200
                ),
                select(ManualMark).join(IssuedVariant).order_by(ManualMark.id),
                _ALLOWED,
                _DECIDED,
            )
        )

    def load(self, session: Session, **bound: object) -> list[StudentProblem]:
        issued = session.execute(self.issued, bound).all()
        parts = {id: session.get_one(Part, id) for id in {each[0].part_id for each in issued}}
        manual, allowances, decisions = defaultdict(list), defaultdict(list), defaultdict(list)
        if any(each.has_manual_marks for each in issued):
            for by_hand in session.scalars(self.manual, bound):
                manual[by_hand.issued_variant_id].append(by_hand)
        if any(each.has_allowances for each in issued):
            for id, allowance in session.execute(self.allowed, bound):
                allowances[id].append(allowance)
        if any(each.has_decisions for each in issued):
            for id, decision in session.execute(self.decided, bound):
                decisions[id].append(decision)
        bare = {}
        for each in issued:
            row, student, part = each[0], each[1], parts[each[0].part_id]
            latest = {by_hand.kind: by_hand for by_hand in manual[row.id]}
            bare[row.id] = StudentProblem(
                id=row.id,
                part_id=part.id,
                round=row.round,
                successor_id=each.successor_id,
                student=student,
                terms=terms_for(
                    part.assignment, student, allowances[row.id], row, each.successor_id, decisions[row.id]
                ),
                variant=variant_of(part, row),
                attempts=(),
                released_at=row.released_at,
                drawing_points=part.drawing_points,
                drawing_mark=latest.get(Manual.DRAWING),
                manual_total=latest.get(Manual.TOTAL),
                corrected=corrected_givens(row),
                has_unsent_draft=each.has_draft,
                has_open_query=each.has_query,
                has_files=each.has_files,
                issued_at=row.issued_at,
                position=part.position,
                worth=part.worth,
                decisions=tuple(decisions[row.id]),
            )

        attempts, markings, kept_variants = defaultdict(list), defaultdict(list), KeptVariants(session)
        if any(each.has_submissions for each in issued):
            for submission, marking, retries in session.execute(self.submitted, bound):
                if work := bare.get(submission.issued_variant_id):  # or it was issued since the first query
                    kept = kept_variants.of(work.part_id, work.variant, marking)
                    attempts[work.id].append(
                        _attempt(submission, marking, retries or 0, manual[work.id], work.terms, kept)
                    )
                    markings[work.id].append(marking if manual[work.id] else None)
        return _with_other_rounds(
            [_with_attempts(work, attempts[id], markings[id], manual[id]) for id, work in bare.items()]
        )


_THIS = bindparam("work_id", type_=Integer)
_WITH_ITS_ROUNDS = WorkQuery(
    IssuedVariant.student_id == select(_Other.student_id).where(_Other.id == _THIS).scalar_subquery(),
    IssuedVariant.part_id == select(_Other.part_id).where(_Other.id == _THIS).scalar_subquery(),
    is_for_one=True,
)
_OWN = WorkQuery(IssuedVariant.student_id == bindparam("student_id"), is_for_one=True)
_LOCK = select(IssuedVariant.id).where(IssuedVariant.id == _THIS).with_for_update()


def issued_for(assignment_id: int | ColumnElement[int]) -> ColumnElement[bool]:
    return IssuedVariant.part_id.in_(select(Part.id).filter_by(assignment_id=assignment_id).correlate(None))


_IN_ASSIGNMENT = WorkQuery(
    IssuedVariant.student_id == bindparam("student_id"),
    issued_for(bindparam("assignment_id")),
    is_for_one=True,
)


def reached_by(member: Membership) -> ColumnElement[bool]:
    if member.groups is None:
        return true()
    return IssuedVariant.student_id.in_(select(Student.id).where(member.reach).correlate(None))


def load_work(session: Session, *conditions: ColumnElement[bool]) -> list[StudentProblem]:
    return WorkQuery(*conditions).load(session)


def load_own_work(session: Session, student_id: int) -> list[StudentProblem]:
    return [work for work in _OWN.load(session, student_id=student_id) if not work.assignment.withdrawn_at]


def load_one_work(session: Session, work_id: int, student_id: int | None = None) -> StudentProblem:
    """With a student's id, it is found only if it is theirs, and not withdrawn."""
    for work in _WITH_ITS_ROUNDS.load(session, work_id=work_id):
        if work.id == work_id and (
            student_id is None or (student_id == work.student.id and not work.assignment.withdrawn_at)
        ):
            return work
    raise NotFound


def lock_work(session: Session, work_id: int, student_id: int | None = None) -> StudentProblem:
    """For a writer: nobody else changes this work until the transaction ends."""
    if session.get_bind().dialect.name != "sqlite":  # which has one writer anyway
        session.execute(_LOCK, {"work_id": work_id})
    return load_one_work(session, work_id, student_id)


def lock_standing(session: Session, assignment_id: int, student_id: int) -> Standing:
    """The same for all that a student has in an assignment."""
    theirs = (issued_for(assignment_id), IssuedVariant.student_id == student_id)
    session.execute(select(IssuedVariant.id).where(*theirs).order_by(IssuedVariant.id).with_for_update())
    return load_standing(session, assignment_id, student_id)


def load_standing(session: Session, assignment_id: int, student_id: int) -> Standing:
    work = _IN_ASSIGNMENT.load(session, assignment_id=assignment_id, student_id=student_id)
    if not work:
        raise NotFound
    return standings_of([work[0].student], work, part_ids_in(work))[0]


def _with_attempts(
    work: StudentProblem,
    attempts: Sequence[Attempt],
    markings: Sequence[Marking | None],
    manual: Sequence[ManualMark],
) -> StudentProblem:
    reasons = {each.submission_id: each.reason for each in manual if each.kind == Manual.WITHDRAWAL}
    if judgements := _judgements(manual, attempts, reasons):
        attempts = [
            _judged(attempt, marking, work.variant, judgements)
            if marking and attempt.submission_id not in reasons
            else attempt
            for attempt, marking in zip(attempts, markings, strict=True)
        ]
    withdrawn = tuple(
        Withdrawn(replace(each, marks=None, resemblance=None), reason)
        for each in attempts
        if (reason := reasons.get(each.submission_id))
    )
    standing = tuple(each for each in attempts if each.submission_id not in reasons)
    if attempts:
        work = replace(work, attempts=standing, withdrawn=withdrawn, judgements=judgements)
    return _with_corrections_in_time(work) if work.terms.returned_at else work


def _with_corrections_in_time(work: StudentProblem) -> StudentProblem:
    def timed(attempt: Attempt) -> Attempt:
        moment = work.counts_from(attempt.received_at)
        return replace(attempt, is_late=work.terms.is_late(moment), penalty=work.terms.penalty(moment))

    return replace(work, attempts=tuple(map(timed, work.attempts)))


def _with_other_rounds(loaded: list[StudentProblem]) -> list[StudentProblem]:
    rounds = defaultdict(list)
    for work in loaded:
        rounds[work.student.id, work.part_id].append(work)
    return [
        replace(work, other_rounds=others)
        if (others := tuple(each for each in rounds[work.student.id, work.part_id] if each is not work))
        else work
        for work in loaded
    ]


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
