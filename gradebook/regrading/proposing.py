"""Proposing a correction. Nothing changes for students until it is applied."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from gradebook.access import NotFound, staff_assignment
from gradebook.database import Database
from gradebook.records.grading_snapshot import GradingSnapshot, PartSnapshot, check_variant, givens_from
from gradebook.records.stored import problem_of, variant_of
from gradebook.tables import Assignment, IssuedVariant, Part, Regrade, TableRow, now
from gradebook.teaching.parts import open_part, parts_of, rows_of, stock_of
from grader.messages import Message, Refusal, located
from grader.rules import EDITION
from variants.problem_files.editing import edited
from variants.problem_files.kept_steps import writings_of
from variants.problem_files.saved_files import load_typed

PROPOSALS_KEPT = timedelta(days=7)
OUT_OF_DATE = Message(
    "The assignment has changed since this preview was made, so nothing was applied. Make the correction again."
)


def present_basis(
    session: Session, assignment: Assignment, like: GradingSnapshot | None = None
) -> GradingSnapshot:
    """With the same rows as `like`."""

    def of(part: Part) -> PartSnapshot:
        labels = like.parts[part.id].rows if like and part.id in like.parts else {}
        givens = {row.label: givens_from(row.givens) for row in rows_of(session, part, labels)}
        wanted = like.parts[part.id].sources if like and part.id in like.parts else {}
        sources = (
            {row.label: row.givens for row in stock_of(part, ()).rows if row.label in wanted}
            if wanted
            else {}
        )
        return PartSnapshot(part.definition, part.drawing_points, givens, sources)

    return GradingSnapshot(
        assignment.rules,
        {part.id: of(part) for part in parts_of(session, assignment.id)},
        assignment.marking_edition,
    )


def propose(
    database: Database,
    account_id: int,
    assignment_id: int,
    correct: Callable[[GradingSnapshot], GradingSnapshot],
    undoes_id: int | None = None,
) -> Regrade:
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True)
        after = correct(present_basis(session, assignment))
        before = present_basis(session, assignment, like=after)
        if after == before:
            raise Refusal("Nothing was changed, so there is nothing to regrade.")
        check_solvable(session, assignment_id, before, after)
    with database.writing() as session:
        staff_assignment(session, account_id, assignment_id, instructor=True)
        forgotten = (Regrade.applied_at.is_(None), Regrade.created_at < now() - PROPOSALS_KEPT)
        session.execute(delete(Regrade).where(*forgotten))
        regrade = Regrade(
            assignment_id=assignment_id, undoes_id=undoes_id, before=before.stored, after=after.stored
        )
        session.add(regrade)
        return regrade


def check_solvable(
    session: Session, assignment_id: int, before: GradingSnapshot, after: GradingSnapshot
) -> dict[int, Mapping[str, Any]]:
    """Refuses a basis on which some variant has no key. Returns, by part, what structures write on that basis."""
    writings: dict[int, Mapping[str, Any]] = {}
    for part in parts_of(session, assignment_id):
        rows = [row for row in rows_of(session, part) if is_reached(before, after, part.id, row.label)]
        variants = [after.variant(part.id, variant_of(part, row)) for row in rows]
        for variant in variants:
            with (
                located(Message.verbatim(problem_of(part).title)),
                located(Message("Variant {label}", label=variant.label)),
            ):
                check_variant(variant)
        writings[part.id] = writings_of(variants)
    return writings


def is_reached(before: GradingSnapshot, after: GradingSnapshot, part_id: int, label: str) -> bool:
    """Whether answers to this variant are to be marked again."""
    old, new = before.parts[part_id], after.parts[part_id]
    return (
        (before.rules, before.edition) != (after.rules, after.edition)
        or old.definition != new.definition
        or label in new.rows
    )


def propose_new_rules(database: Database, account_id: int, assignment_id: int) -> Regrade:
    return propose(database, account_id, assignment_id, lambda basis: replace(basis, edition=EDITION))


def propose_text(database: Database, account_id: int, part_id: int, text: str) -> Regrade:
    part = open_part(database, account_id, part_id, instructor=True)
    source = load_typed(text.replace("\r\n", "\n"), problem_of(part).id).source
    return propose(
        database, account_id, part.assignment_id, lambda basis: basis.with_part(part_id, definition=source)
    )


def propose_formula(
    database: Database, account_id: int, part_id: int, step_id: str, formula: str, routes: Sequence[str]
) -> Regrade:
    def change(document: Any) -> None:
        step = document.get("steps", {}).get(step_id)
        if step is None:
            raise Refusal("Choose one from the list.").at(Message("Step"))
        if step.get("formula") != formula:
            step["formula"] = formula
            if step.get("backwards"):  # the reversed chain would still hold the fault
                for owner in (document, *document.get("schemes", {}).values()):
                    for each in owner.get("steps", {}).values():
                        each.pop("backwards", None)
        if not routes:
            step.pop("routes", None)
        elif listed_routes(step) != list(routes):
            step["routes"] = list(routes)

    def correct(basis: GradingSnapshot) -> GradingSnapshot:
        return basis.with_part(part_id, definition=edited(basis.parts[part_id].definition, change))

    return propose(
        database, account_id, open_part(database, account_id, part_id, instructor=True).assignment_id, correct
    )


def listed_routes(step: Mapping[str, Any]) -> list[str]:
    routes = step.get("routes", [])
    return [" ".join(route.split()) for route in ([routes] if isinstance(routes, str) else routes)]


def propose_undo(database: Database, account_id: int, regrade_id: int) -> Regrade:
    with database.reading() as session:
        regrade, assignment = staff_regrade(session, account_id, regrade_id)
        if not can_undo(session, assignment, regrade):
            raise Refusal("Only the latest correction can be undone, while nothing has changed since.")
    former = GradingSnapshot.from_stored(regrade.before)
    return propose(database, account_id, assignment.id, lambda present: former, regrade.id)


def can_undo(session: Session, assignment: Assignment, regrade: Regrade) -> bool:
    in_force = select(Regrade.id).where(
        Regrade.assignment_id == assignment.id,
        Regrade.applied_at.is_not(None),
        Regrade.undone_at.is_(None),
        Regrade.undoes_id.is_(None),
    )
    after = GradingSnapshot.from_stored(regrade.after)
    is_latest = session.scalar(in_force.order_by(Regrade.applied_at.desc()).limit(1)) == regrade.id
    return is_latest and present_basis(session, assignment, like=after) == after


def is_out_of_date(session: Session, assignment: Assignment, regrade: Regrade) -> bool:
    before = GradingSnapshot.from_stored(regrade.before)
    since = select(Regrade.id).where(
        Regrade.assignment_id == assignment.id, Regrade.applied_at > regrade.created_at
    )
    # A combination that was made since would keep what is being corrected.
    combined = (
        select(IssuedVariant.id)
        .join(TableRow, (TableRow.part_id == IssuedVariant.part_id) & (TableRow.label == IssuedVariant.label))
        .where(TableRow.is_combined, IssuedVariant.issued_at > regrade.created_at)
        .where(IssuedVariant.part_id.in_([id for id, part in before.parts.items() if part.rows]))
    )
    return (
        session.scalar(since.limit(1)) is not None
        or session.scalar(combined.limit(1)) is not None
        or present_basis(session, assignment, like=before) != before
    )


def staff_regrade(
    session: Session, account_id: int, regrade_id: int, *, lock: bool = False
) -> tuple[Regrade, Assignment]:
    assignment_id = session.scalar(select(Regrade.assignment_id).where(Regrade.id == regrade_id))
    if assignment_id is None:
        raise NotFound
    assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=lock)
    return session.get_one(Regrade, regrade_id), assignment
