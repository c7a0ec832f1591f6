"""Giving each student their variants."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import staff_assignment
from gradebook.database import Database
from gradebook.people.students import roster
from gradebook.records.stored import variant_of
from gradebook.tables import HandPick, IssuedVariant, Part, TableRow, now
from gradebook.teaching.parts import append_rows, method_of, parts_of, rows_of, stock_of
from grader.messages import Message, Refusal
from grader.solving import Variant
from variants.assigning.rules import Candidate, Method, Rule, allot, rules_for
from variants.assigning.stock import Stock
from variants.drawing import draw_variants


@dataclass(frozen=True)
class PartState:
    """All that decides who gets what in one part, so that it can be worked out with no lock held."""

    stock: Stock
    method: Method
    seed: str | None
    table: Sequence[Variant]
    taken: Sequence[str]
    waiting: Mapping[int, Candidate]  # by student


@dataclass(frozen=True)
class PartPlan:
    outcomes: dict[int, Variant | Message]  # by student: the variant, or why there is none
    drawn: Sequence[Variant]


def part_state(session: Session, part: Part) -> PartState:
    rows = rows_of(session, part)
    held = select(IssuedVariant.student_id, IssuedVariant.label).where(IssuedVariant.part_id == part.id)
    issued = session.execute(held.order_by(IssuedVariant.id)).all()
    holders = {student_id for student_id, _ in issued}
    picks = {
        pick.student_id: pick.label
        for pick in session.scalars(select(HandPick).where(HandPick.part_id == part.id))
    }
    waiting = {
        student.id: Candidate(
            "" if student.is_code_made_up else student.code,
            student.list_number,
            student.named_variant,
            picks.get(student.id, ""),
        )
        for student in roster(session, part.assignment.course_id)
        if student.id not in holders and not student.left_at
    }
    table, stock, method = [variant_of(part, row) for row in rows], stock_of(part, rows), method_of(part)
    if method.rule not in rules_for(stock):  # a draft's problem may have lost its schemes
        method = replace(method, rule=rules_for(stock)[0])
    return PartState(stock, method, part.seed, table, [label for _, label in issued], waiting)


def plan_part(state: PartState) -> PartPlan:
    """A table that was drawn at random and is dealt out grows, so that nobody shares."""
    stock, candidates = state.stock, list(state.waiting.values())
    drawn: list[Variant] = []
    if state.seed is not None and state.method.rule in (Rule.IN_TURN, Rule.SHUFFLED):
        taken = set(state.taken)
        lacking = len(candidates) - sum(row.label not in taken for row in stock.rows)
        if lacking > 0:
            drawn = [
                replace(stock.rows[0], label=variant.label, givens=variant.givens)
                for variant in draw_variants(stock.problem, lacking, state.seed, state.table)
            ]
            stock = Stock((*stock.rows, *drawn))
    # A combination that is in the table already may have been corrected there.
    listed = {variant.label: variant for variant in state.table}
    outcomes = [
        listed.get(outcome.label, outcome) if isinstance(outcome, Variant) else outcome
        for outcome in allot(stock, state.method, candidates, state.taken)
    ]
    return PartPlan(dict(zip(state.waiting, outcomes, strict=True)), drawn)


def issue(database: Database, account_id: int, assignment_id: int) -> int:
    """Gives variants to each student who has none, and returns how many students that was.

    A student whom the rule of any part cannot serve gets nothing yet.
    """
    with database.reading() as session:
        staff_assignment(session, account_id, assignment_id, instructor=True)
        states = {part.id: part_state(session, part) for part in parts_of(session, assignment_id)}
    plans = {part_id: plan_part(state) for part_id, state in states.items()}
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        if assignment.solutions_released_at:
            raise Refusal(Message("Solutions are released, so this assignment is closed."))
        if all(student.left_at for student in roster(session, assignment.course_id)):
            raise Refusal(Message("The course has no students yet. Upload a roster first."))
        planned = []
        for part in parts_of(session, assignment_id):
            state = part_state(session, part)
            planned.append((part, plans[part.id] if state == states.get(part.id) else plan_part(state)))
        outcomes = [each for _, plan in planned for each in plan.outcomes.items()]
        unserved = {student_id for student_id, outcome in outcomes if isinstance(outcome, Message)}
        served = {student_id for student_id, _ in outcomes} - unserved
        if unserved and not served:
            raise Refusal(Message("Nothing was issued. “Who gets which variant” says why."))
        for part, plan in planned:
            _hand_out(session, part, plan, served)
        assignment.issued_at = assignment.issued_at or now()
        if served:
            what = Message("Students issued a variant: {count}.", count=len(served))
            audit.record(session, account_id, assignment, what)
        return len(served)


def _hand_out(session: Session, part: Part, plan: PartPlan, served: set[int]) -> None:
    given = {id: each for id, each in plan.outcomes.items() if id in served and isinstance(each, Variant)}
    if plan.drawn:
        append_rows(session, part, plan.drawn)
    listed = set(session.scalars(select(TableRow.label).where(TableRow.part_id == part.id)))
    if combined := {variant.label: variant for variant in given.values() if variant.label not in listed}:
        append_rows(session, part, list(combined.values()), is_combined=True)
    session.add_all(
        IssuedVariant(student_id=id, part_id=part.id, label=variant.label, givens=dict(variant.givens))
        for id, variant in given.items()
    )
