"""Giving each student their variants."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from sqlalchemy import ColumnElement, Executable, func, insert, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import find_assignment, is_issued_to, staff_assignment
from gradebook.database import Database
from gradebook.people.students import roster
from gradebook.records.scores import add_scores
from gradebook.records.stored import fingerprint, variant_of
from gradebook.records.terms import terms_for
from gradebook.tables import Assignment, HandPick, IssuedVariant, Part, Score, Student, now
from gradebook.teaching.dates import NEEDS_WINDOW
from gradebook.teaching.fresh_variants import drawn_beside, unheld_rows
from gradebook.teaching.parts import append_rows, method_of, parts_of, rows_of, staff_part, stock_of
from gradebook.teaching.withdrawing import WITHDRAWN
from grader.messages import Message, Refusal
from grader.solving import Variant
from variants.assigning.rules import Candidate, Method, Rule, allot, rules_for
from variants.assigning.source_table import SourceTable
from variants.problem_files.kept_steps import with_writings, writings_of
from variants.sampling import draw_variants

_TRIES = 3
DEALT_OUT = (Rule.IN_TURN, Rule.SHUFFLED)


@dataclass(frozen=True)
class PartState:
    """All that decides who gets what in one part, so that it can be worked out with no lock held."""

    stock: SourceTable
    method: Method
    seed: str | None
    table: Sequence[Variant]
    taken: Sequence[str]
    waiting: Mapping[int, Candidate]  # by student
    released: Collection[str]  # the labels whose solution someone has


@dataclass(frozen=True)
class PartPlan:
    outcomes: dict[int, Variant | Message]  # by student: the variant, or why there is none
    drawn: Sequence[Variant]

    @property
    def variants(self) -> list[Variant]:
        return [each for each in self.outcomes.values() if isinstance(each, Variant)]


def part_state(session: Session, part: Part, only: int | None = None) -> PartState:
    """`only` is a student's id."""
    rows = rows_of(session, part)
    held = select(IssuedVariant.student_id, IssuedVariant.label, IssuedVariant.released_at).where(
        IssuedVariant.part_id == part.id
    )
    issued = session.execute(held.order_by(IssuedVariant.id)).all()
    holders = {each.student_id for each in issued}
    picks = {
        pick.student_id: pick.label
        for pick in session.scalars(select(HandPick).where(HandPick.part_id == part.id))
    }
    waiting = {
        student.id: Candidate(
            student.own_code,
            student.list_number,
            student.named_variant,
            picks.get(student.id, ""),
            student.name,
        )
        for student in roster(session, part.assignment.course_id)
        if student.id not in holders and not student.left_at and part.assignment.is_for(student.group_name)
        if only in (None, student.id)
    }
    table, stock, method = [variant_of(part, row) for row in rows], stock_of(part, rows), method_of(part)
    if method.rule not in rules_for(stock):  # a draft's problem may have lost its schemes
        method = replace(method, rule=rules_for(stock)[0])
    released = {each.label for each in issued if each.released_at}
    return PartState(stock, method, part.seed, table, [each.label for each in issued], waiting, released)


def plan_part(state: PartState) -> PartPlan:
    """A table that was drawn at random and is dealt out grows, so that nobody shares."""
    stock, candidates = state.stock, list(state.waiting.values())
    drawn: list[Variant] = []
    if state.seed is not None and state.method.rule in DEALT_OUT:
        taken = set(state.taken)
        lacking = len(candidates) - sum(row.label not in taken for row in stock.rows)
        if lacking > 0:
            drawn = [
                replace(stock.rows[0], label=variant.label, givens=variant.givens)
                for variant in draw_variants(stock.problem, lacking, state.seed, state.table)
            ]
            stock = SourceTable((*stock.rows, *drawn))
    # A combination that is in the table already may have been corrected there.
    listed = {variant.label: variant for variant in state.table}
    outcomes = [
        listed.get(outcome.label, outcome) if isinstance(outcome, Variant) else outcome
        for outcome in allot(stock, state.method, candidates, state.taken)
    ]
    planned = dict(zip(state.waiting, outcomes, strict=True))
    return PartPlan(planned | (_unreleased_instead(state, planned, drawn) if state.released else {}), drawn)


def _unreleased_instead(
    state: PartState, planned: Mapping[int, Variant | Message], drawn: Sequence[Variant]
) -> dict[int, Variant | Message]:
    """For those to whom the rule gives a variant whose solution is out. One that is set by hand stands."""
    given = {id: each for id, each in planned.items() if isinstance(each, Variant)}
    out = {fingerprint(each) for each in state.table if each.label in state.released}
    exposed = [id for id, each in given.items() if fingerprint(each) in out and not state.waiting[id].by_hand]
    table = list({each.label: each for each in (*state.table, *drawn, *given.values())}.values())
    taken = {*state.taken, *(each.label for each in given.values())}
    fresh = unheld_rows(table, {fingerprint(each) for each in table if each.label in taken})[: len(exposed)]
    fresh += drawn_beside(table, len(exposed) - len(fresh), state.method.seed, state.stock.needs_combining)
    none_left = Message(
        "The solution of their variant is released, and no other can be drawn. Set one by hand."
    )
    return dict.fromkeys(exposed, none_left) | dict(zip(exposed, fresh, strict=False))


def issue(database: Database, account_id: int, assignment_id: int) -> int:
    """Gives variants to each student who has none, and returns how many students that was.

    A student whom the rule of any part cannot serve gets nothing yet.
    """

    def opened(session: Session, lock: bool) -> Assignment:
        return staff_assignment(session, account_id, assignment_id, instructor=True, lock=lock)

    return issue_opened(database, account_id, opened)


def draw_ahead(database: Database, account_id: int, part_id: int) -> int:
    """Adds to a part's table what issuing would draw, and issues nothing. Returns how many it would not serve."""
    with database.reading() as session:
        part = staff_part(session, account_id, part_id, instructor=True)
        state, table_version = part_state(session, part), part.table_version
    plan = plan_part(state)
    if plan.drawn:
        with database.writing() as session:
            staff_assignment(session, account_id, part.assignment_id, instructor=True, lock=True)
            part = staff_part(session, account_id, part_id)
            if part.table_version == table_version:  # or else issuing draws anew
                append_rows(session, part, plan.drawn)
    return len(plan.outcomes) - len(plan.variants)


def issue_to_newcomer(database: Database, assignment_id: int, student: Student) -> None:
    """For one who comes from an LMS to an assignment that their class has, while it can still be done on time."""

    def opened(session: Session, lock: bool) -> Assignment:
        assignment = find_assignment(session, assignment_id, lock=lock)
        if assignment is None or not _takes_newcomer(assignment, student):
            raise Refusal
        return assignment

    if not database.has_any((Score.assignment_id == assignment_id) & (Score.student_id == student.id)):
        with suppress(Refusal):  # then it is for the instructor to issue
            issue_opened(database, None, opened, student.id)


def _takes_newcomer(assignment: Assignment, student: Student) -> bool:
    if not assignment.issued_at or assignment.solutions_released_at or assignment.course.archived_at:
        return False
    # Without a group, they would miss the deadline that each group has.
    if assignment.group_dates and not student.group_name:
        return False
    return not terms_for(assignment, student, ()).is_late(now())


def issue_opened(
    database: Database,
    account_id: int | None,
    opened: Callable[[Session, bool], Assignment],
    only: int | None = None,
) -> int:
    """`opened` gives the assignment, locked if it is told so, or refuses."""
    # All is worked out first, since submissions wait while it is stored.
    for _ in range(_TRIES):
        with database.reading() as session:
            assignment = opened(session, False)
            assignment_id, seen = assignment.id, _all_that_decides(session, assignment)
            states = {part.id: part_state(session, part, only) for part in parts_of(session, assignment_id)}
        plans = {part_id: plan_part(state) for part_id, state in states.items()}
        outcomes = [each for plan in plans.values() for each in plan.outcomes.items()]
        unserved = {student_id for student_id, outcome in outcomes if isinstance(outcome, Message)}
        served = {student_id for student_id, _ in outcomes} - unserved
        writings = {id: writings_of([*states[id].table, *plan.variants]) for id, plan in plans.items()}

        with database.writing() as session:
            assignment = opened(session, True)
            if assignment.withdrawn_at:
                raise Refusal(WITHDRAWN)
            if not session.scalar(select(func.count()).where(_is_enrolled(assignment))):
                if assignment.groups is not None:
                    raise Refusal("The groups that it is for have no students.")
                raise Refusal("The course has no students yet. Upload a roster first.")
            if _all_that_decides(session, assignment) != seen:
                continue
            if unserved and not served:
                raise Refusal("Nothing was issued. “Who gets which variant” says why.")
            if assignment.minutes and served:
                _require_windows(session, assignment)
            for part in parts_of(session, assignment_id):
                _hand_out(session, part, states[part.id], plans[part.id], served)
                part.kept_steps = with_writings(part.kept_steps, writings[part.id])
            add_scores(session, assignment_id, served)
            assignment.issued_at = assignment.issued_at or now()
            if served:
                assignment.solutions_released_at = None
                what = Message("Students issued a variant: {count}.", count=len(served))
                audit.record(session, account_id, assignment, what, only)
            return len(served)
    raise Refusal("Someone else has just changed this assignment. Try again.")


def _require_windows(session: Session, assignment: Assignment) -> None:
    groups = session.scalars(select(Student.group_name).where(_is_enrolled(assignment)).distinct())
    if any(assignment.dates_for(group).due_at is None for group in groups):
        raise Refusal(NEEDS_WINDOW)


def _is_enrolled(assignment: Assignment) -> ColumnElement[bool]:
    return (Student.course_id == assignment.course_id) & Student.left_at.is_(None) & is_issued_to(assignment)


def _all_that_decides(session: Session, assignment: Assignment) -> object:
    """Quick to read and to compare, which a `PartState` is not."""
    is_own = Part.assignment_id == assignment.id
    known = (Student.id, Student.code, Student.is_code_made_up, Student.list_number, Student.named_variant)
    queries: list[Executable] = [
        select(Part.id, Part.table_version, Part.definition, Part.rule, Part.rule_digits).where(is_own),
        select(*known, Student.name, Student.position).where(_is_enrolled(assignment)),
        select(HandPick.part_id, HandPick.student_id, HandPick.label).join(Part).where(is_own),
        select(func.count(), func.max(IssuedVariant.id), func.count(IssuedVariant.released_at))
        .join(Part)
        .where(is_own),
    ]
    return assignment.rules, assignment.signs, [set(session.execute(each).all()) for each in queries]


def _hand_out(session: Session, part: Part, state: PartState, plan: PartPlan, served: set[int]) -> None:
    given = {id: each for id, each in plan.outcomes.items() if id in served and isinstance(each, Variant)}
    if plan.drawn:
        append_rows(session, part, plan.drawn)
    listed = {variant.label for variant in (*state.table, *plan.drawn)}
    if combined := {variant.label: variant for variant in given.values() if variant.label not in listed}:
        append_rows(session, part, list(combined.values()), is_combined=True)
    if rows := [
        {"student_id": id, "label": each.label, "givens": dict(each.givens)} for id, each in given.items()
    ]:
        session.connection().execute(insert(IssuedVariant).values(part_id=part.id, issued_at=now()), rows)
