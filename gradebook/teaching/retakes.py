"""A fresh variant for a student who is to try again. It begins a new round, with its own attempts."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import staff_assignment
from gradebook.clock import local
from gradebook.database import Database
from gradebook.records.loading import issued_for, load_work, lock_work
from gradebook.records.stored import fingerprint, problem_of, variant_of
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Assignment, Attachment, IssuedVariant, Part, Student, now
from gradebook.teaching.fresh_variants import drawn_beside, unheld_rows
from gradebook.teaching.marking_rules import hold_submissions
from gradebook.teaching.parts import append_rows, parts_of, rows_of
from gradebook.teaching.releasing import note_release
from gradebook.teaching.term_changes import Whom as Whom
from gradebook.teaching.withdrawing import WITHDRAWN
from grader.messages import Message, Refusal
from grader.solving import Variant
from variants.problem_files.kept_steps import with_writings, writings_of
from variants.sampling import new_seed


@dataclass(frozen=True)
class Retake:
    """One that is to be given."""

    replaced: StudentProblem
    due_at: datetime | None
    attempt_limit: int | None  # None for the assignment's
    opens_at: datetime | None = None


@dataclass(frozen=True)
class Retakes:
    students: int
    drawn: int  # variants that were added to a table of the instructor's own
    shared: int  # variants that someone else has too
    exposed: int  # of those, the ones whose solution is out


@dataclass(frozen=True)
class GivenRetake:
    work: StudentProblem
    files: int


@dataclass
class RetakePlan:
    """Variants are chosen before anything is locked, since drawing them must not hold up submissions."""

    state: object
    chosen: list[tuple[Retake, Variant]] = field(default_factory=list)
    drawn: dict[int, list[Variant]] = field(default_factory=dict)  # by part
    writings: dict[int, Mapping[str, Any]] = field(default_factory=dict)  # likewise
    shared: int = 0
    exposed: int = 0


def retakes_of(
    database: Database, account_id: int, assignment_id: int, work_id: int | None = None
) -> list[GivenRetake]:
    with database.reading() as session:
        staff_assignment(session, account_id, assignment_id, instructor=True)
        chosen = IssuedVariant.round > 1 if work_id is None else IssuedVariant.id == work_id
        given = chosen & issued_for(assignment_id)
        files = Counter(
            session.scalars(select(Attachment.issued_variant_id).join(IssuedVariant).where(given))
        )
        retakes = sorted(
            load_work(session, given), key=lambda work: (work.student.position, work.part_id, work.round)
        )
        return [GivenRetake(work, files[work.id]) for work in retakes]


def preview_retakes(
    database: Database,
    account_id: int,
    assignment_id: int,
    whom: Whom,
    part_id: int | None = None,
    due_at: datetime | None = None,
    attempt_limit: int | None = None,
    opens_at: datetime | None = None,
) -> list[Retake]:
    """Of one problem, or of all. Without a deadline each keeps the one that they have, unless it has passed."""
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True)
        students = {student.id for student in whom.students(session, assignment)}
        if assignment.withdrawn_at:
            raise Refusal(WITHDRAWN)
        if due_at and due_at <= max(now(), opens_at or assignment.span.opens_at or now()):
            raise Refusal("The retake's deadline must be in the future, and after the opening time.")
        held = [
            work
            for work in load_work(session, whom.work_in(assignment))
            if work.student.id in students and part_id in (None, work.part_id) and not work.is_superseded
        ]
    if not held:
        raise Refusal("A retake is for students who already have a variant. Issue the assignment first.")
    if assignment.minutes and not due_at:
        raise Refusal("The retake of a test needs a deadline of its own: it closes the test's window.")
    return [
        Retake(
            work,
            due_at or (None if work.terms.is_late(now()) else work.terms.due_at),
            attempt_limit,
            opens_at,
        )
        for work in sorted(held, key=lambda work: (work.student.position, work.position, work.part_id))
    ]


def give_previewed(
    database: Database, account_id: int, assignment_id: int, wanted: Sequence[Retake]
) -> Retakes:
    plan = plan_retakes(database, assignment_id, wanted)
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        return store_retakes(session, account_id, assignment, plan)


def plan_retakes(database: Database, assignment_id: int, wanted: Sequence[Retake]) -> RetakePlan:
    with database.reading() as session:
        plan = RetakePlan(_state(session, assignment_id))
        for part in parts_of(session, assignment_id):
            if own := [each for each in wanted if each.replaced.part_id == part.id]:
                _choose(session, part, own, plan)
                plan.writings[part.id] = writings_of(
                    x for each, x in plan.chosen if each.replaced.part_id == part.id
                )
    return plan


def store_retakes(session: Session, account_id: int, assignment: Assignment, plan: RetakePlan) -> Retakes:
    """For an assignment that this transaction has locked."""
    if not plan.chosen:
        return Retakes(0, 0, 0, 0)
    hold_submissions(session, assignment.id)
    rounds = select(IssuedVariant.student_id, IssuedVariant.part_id, func.max(IssuedVariant.round))
    rounds = rounds.where(
        IssuedVariant.student_id.in_({retake.replaced.student.id for retake, _ in plan.chosen})
    )
    latest = {*map(tuple, session.execute(rounds.group_by(IssuedVariant.student_id, IssuedVariant.part_id)))}
    replaced = {
        (work.student.id, work.part_id, work.round) for work in (each.replaced for each, _ in plan.chosen)
    }
    if _state(session, assignment.id) != plan.state or not replaced <= latest:
        raise Refusal("Someone else has just changed this assignment. Try again.")
    added = 0
    for part_id, drawn in plan.drawn.items():
        part = session.get_one(Part, part_id)
        # A booklet must not grow: rules count its rows.
        append_rows(session, part, drawn, is_combined=part.seed is None)
        added += len(drawn) if part.seed is None else 0
    for part_id, writings in plan.writings.items():
        part = session.get_one(Part, part_id)
        part.kept_steps = with_writings(part.kept_steps, writings)
    for retake, variant in plan.chosen:
        _issue(session, account_id, assignment, retake, variant)
    note_release(session, assignment)
    return Retakes(len({student_id for student_id, _, _ in replaced}), added, plan.shared, plan.exposed)


def _issue(
    session: Session, account_id: int, assignment: Assignment, retake: Retake, variant: Variant
) -> None:
    work = retake.replaced
    issued = IssuedVariant(student_id=work.student.id, part_id=work.part_id, round=work.round + 1)
    issued.label, issued.givens = variant.label, dict(variant.givens)
    issued.opens_at, issued.due_at, issued.attempt_limit = (
        retake.opens_at,
        retake.due_at,
        retake.attempt_limit,
    )
    issued.former_group = session.get_one(IssuedVariant, work.id).former_group
    session.add(issued)
    deadline = (
        Message("Deadline: {time}.", time=local(retake.due_at, assignment.course.time_zone))
        if retake.due_at
        else Message("No deadline.")
    )
    what = Message("Gave variant {label} for a retake. {deadline}", label=variant.label, deadline=deadline)
    audit.record(session, account_id, assignment, what, work.student.id)


def _state(session: Session, assignment_id: int) -> object:
    issued = select(func.count(), func.max(IssuedVariant.id), func.count(IssuedVariant.released_at))
    parts = [(part.table_version, part.definition) for part in parts_of(session, assignment_id)]
    return parts, tuple(session.execute(issued.join(Part).where(Part.assignment_id == assignment_id)).one())


def _choose(session: Session, part: Part, wanted: Sequence[Retake], plan: RetakePlan) -> None:
    """A row that is nobody's, else a new one drawn at random, else the least shared that the student has not had."""
    had: dict[int, set[object]] = defaultdict(set)
    out: set[object] = set()
    uses: Counter[object] = Counter()
    # In the whole course, since one table often serves several assignments.
    in_course = select(IssuedVariant, Part).join(Part).join(Assignment, Assignment.id == Part.assignment_id)
    for issued, its_part in session.execute(
        in_course.where(Assignment.course_id == part.assignment.course_id)
    ):
        givens = fingerprint(variant_of(its_part, issued))
        had[issued.student_id].add(givens)
        uses[givens] += 1
        if issued.released_at:
            out.add(givens)

    table = [variant_of(part, row) for row in rows_of(session, part)]
    fresh = unheld_rows(table, uses)[: len(wanted)] if part.seed is None else []
    if drawn := drawn_beside(table, len(wanted) - len(fresh), new_seed(), part.stock is not None):
        plan.drawn[part.id] = drawn
    fresh += drawn
    uses.update(map(fingerprint, fresh))
    rows = {fingerprint(variant): variant for variant in (*table, *drawn)}

    def least_shared(student: Student, barred: Collection[object]) -> Variant:
        if not (allowed := [givens for givens in rows if givens not in barred]):
            cause = Message("{name} has had every variant, and no new one can be drawn.", name=student.name)
            raise Refusal(cause.at(Message.verbatim(problem_of(part).title)))
        givens = min(allowed, key=lambda each: (each in out, uses[each]))
        plan.shared, plan.exposed = plan.shared + bool(uses[givens]), plan.exposed + (givens in out)
        uses[givens] += 1
        return rows[givens]

    fresh += [
        least_shared(each.replaced.student, had[each.replaced.student.id]) for each in wanted[len(fresh) :]
    ]
    plan.chosen += zip(wanted, fresh, strict=True)


def can_take_back(work: StudentProblem) -> bool:
    has_marks = work.attempts or work.withdrawn or work.manual_total or work.drawing_mark
    return work.round > 1 and not (has_marks or work.is_superseded)


def take_back_retake(database: Database, account_id: int, work_id: int) -> None:
    """Its draft and attachments go with it, and the earlier variant stands as it was."""
    with database.writing() as session:
        work = lock_work(session, work_id)
        assignment = staff_assignment(session, account_id, work.assignment.id, instructor=True)
        if not can_take_back(work):
            raise Refusal("Only the latest retake can be taken back, while it has no attempt and no mark.")
        session.delete(session.get_one(IssuedVariant, work_id))
        note_release(session, assignment)
        what = Message("Took back the retake with variant {label}.", label=work.variant.label)
        audit.record(session, account_id, assignment, what, work.student.id)
