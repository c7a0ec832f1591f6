"""A fresh variant for a student who is to try again. It begins a new round, with its own attempts."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import count

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import staff_assignment
from gradebook.database import Database
from gradebook.records.loading import load_work, lock_work
from gradebook.records.stored import fingerprint, problem_of, variant_of
from gradebook.records.work import Work
from gradebook.tables import Assignment, IssuedVariant, Part, Student, now
from gradebook.teaching.allowances import Whom
from gradebook.teaching.marking_rules import hold_submissions
from gradebook.teaching.parts import PartSummary, append_rows, part_summaries, parts_of, rows_of
from grader.messages import Message, Refusal, located
from grader.solving import Variant
from variants.drawing import draw_variants, new_seed
from variants.vetting import solved


@dataclass(frozen=True)
class Retakes:
    students: int
    drawn: int  # variants that were added to a table of the instructor's own
    exposed: int  # variants whose solution someone has seen


@dataclass(frozen=True)
class _Plan:
    part_id: int
    chosen: dict[int, tuple[int, Variant]]  # by student: the round, and its variant
    drawn: list[Variant]
    exposed: int


def retakes_of(database: Database, account_id: int, assignment_id: int) -> list[Work]:
    with database.reading() as session:
        staff_assignment(session, account_id, assignment_id)
        parts = select(Part.id).where(Part.assignment_id == assignment_id)
        retakes = load_work(session, IssuedVariant.part_id.in_(parts), IssuedVariant.round > 1)
        return sorted(retakes, key=lambda work: (work.student.position, work.part_id, work.round))


def parts_to_retake(database: Database, account_id: int, assignment_id: int) -> list[PartSummary]:
    with database.reading() as session:
        staff_assignment(session, account_id, assignment_id)
        return part_summaries(session, assignment_id)


def give_retake(
    database: Database,
    account_id: int,
    assignment_id: int,
    whom: Whom,
    part_id: int | None = None,
    due_at: datetime | None = None,
) -> Retakes:
    """Of one problem, or of all. Variants are chosen first, since drawing them must not hold up submissions."""
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True)
        students = whom.students(session, assignment)
        if due_at and due_at <= max(now(), assignment.opens_at or now()):
            raise Refusal(Message("The retake's deadline must be in the future, and after the opening time."))
        state = _state(session, assignment_id)
        parts = [part for part in parts_of(session, assignment_id) if part_id in (None, part.id)]
        plans = [_plan(session, part, students) for part in parts]
        drawn = sum(len(plan.drawn) for part, plan in zip(parts, plans, strict=True) if part.seed is None)
    served = {student_id for plan in plans for student_id in plan.chosen}
    if not served:
        raise Refusal(
            Message("A retake is for students who already have a variant. Issue the assignment first.")
        )

    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        hold_submissions(session, assignment_id)
        if _state(session, assignment_id) != state:
            raise Refusal(Message("Someone else has just changed this assignment. Try again."))
        for plan in plans:
            if plan.drawn:
                part = session.get_one(Part, plan.part_id)
                # A booklet must not grow: rules count its rows.
                append_rows(session, part, plan.drawn, is_combined=part.seed is None)
            for student_id, (round, variant) in plan.chosen.items():
                issued = IssuedVariant(
                    student_id=student_id, part_id=plan.part_id, round=round, due_at=due_at
                )
                issued.label, issued.givens = variant.label, dict(variant.givens)
                session.add(issued)
                what = Message("Gave variant {label} for a retake.", label=variant.label)
                audit.record(session, account_id, assignment, what, student_id)
    return Retakes(len(served), drawn, sum(plan.exposed for plan in plans))


def _state(session: Session, assignment_id: int) -> object:
    issued = select(func.count(), func.max(IssuedVariant.id), func.count(IssuedVariant.released_at))
    parts = [(part.table_version, part.definition) for part in parts_of(session, assignment_id)]
    return parts, tuple(session.execute(issued.join(Part).where(Part.assignment_id == assignment_id)).one())


def _plan(session: Session, part: Part, students: Sequence[Student]) -> _Plan:
    """A row whose solution is not out, else a new one drawn at random, else any that the student has not had."""
    had: dict[int, set[object]] = defaultdict(set)
    out: set[object] = set()
    rounds: dict[int, int] = {}
    uses: Counter[str] = Counter()
    # In the whole course, since one table often serves several assignments.
    in_course = select(IssuedVariant, Part).join(Part).join(Assignment, Assignment.id == Part.assignment_id)
    for issued, its_part in session.execute(
        in_course.where(Assignment.course_id == part.assignment.course_id)
    ):
        givens = fingerprint(variant_of(its_part, issued))
        had[issued.student_id].add(givens)
        if issued.released_at:
            out.add(givens)
        if its_part is part:
            uses[issued.label] += 1
            rounds[issued.student_id] = max(issued.round, rounds.get(issued.student_id, 0))

    table = [variant_of(part, row) for row in rows_of(session, part)]
    keyed = [(variant, fingerprint(variant)) for variant in table]
    chosen: dict[int, Variant] = {}

    def choose(student: Student, barred: Collection[object]) -> None:
        allowed = [each for each, givens in keyed if givens not in had[student.id] and givens not in barred]
        if allowed:
            chosen[student.id] = min(allowed, key=lambda each: uses[each.label])
            uses[chosen[student.id].label] += 1

    holders = [student for student in students if student.id in rounds]
    if part.seed is None:
        for student in holders:
            choose(student, out)
    lacking = [student for student in holders if student.id not in chosen]
    drawn = _drawn(part, table, len(lacking)) if lacking else []
    chosen |= {student.id: variant for student, variant in zip(lacking, drawn, strict=False)}
    for student in lacking[len(drawn) :]:
        choose(student, out)
        if student.id not in chosen:
            choose(student, ())
        if student.id not in chosen:
            with located(Message.verbatim(problem_of(part).title)):
                raise Refusal(
                    Message("{name} has had every variant, and no new one can be drawn.", name=student.name)
                )
    exposed = sum(fingerprint(variant) in out for variant in chosen.values())
    return _Plan(part.id, {id: (rounds[id] + 1, variant) for id, variant in chosen.items()}, drawn, exposed)


def _drawn(part: Part, table: Sequence[Variant], wanted: int) -> list[Variant]:
    """Empty if the problem's ranges do not give so many."""
    taken = {variant.label for variant in table}
    prefix = "" if part.stock is None else "R"  # a digit table may yet give any number to a late student
    labels = (label for number in count(len(table) + 1) if (label := f"{prefix}{number}") not in taken)
    try:
        drawn = [
            replace(variant, label=next(labels), signs=part.assignment.signs, rules=part.assignment.rules)
            for variant in draw_variants(problem_of(part), wanted, new_seed(), table)
        ]
        for variant in drawn:
            solved(variant)
    except Refusal:
        return []
    return drawn


def can_take_back(work: Work) -> bool:
    has_marks = work.attempts or work.withdrawn or work.manual_total or work.drawing_mark
    return work.round > 1 and not (has_marks or work.is_superseded)


def take_back_retake(database: Database, account_id: int, work_id: int) -> None:
    """Its draft and attachments go with it, and the earlier variant stands as it was."""
    with database.writing() as session:
        work = lock_work(session, work_id)
        assignment = staff_assignment(session, account_id, work.assignment.id, instructor=True)
        if not can_take_back(work):
            raise Refusal(
                Message("Only the latest retake can be taken back, while it has no attempt and no mark.")
            )
        session.delete(session.get_one(IssuedVariant, work_id))
        what = Message("Took back the retake with variant {label}.", label=work.variant.label)
        audit.record(session, account_id, assignment, what, work.student.id)
