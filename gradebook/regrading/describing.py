"""A regrade as staff read it: what it corrects, and whose marks it changes."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import unified_diff

from sqlalchemy import func, select

from gradebook.access import staff_assignment
from gradebook.database import Database
from gradebook.records.grading_snapshot import GradingSnapshot, PartSnapshot
from gradebook.records.stored import problem_of
from gradebook.regrading.effects import Effect
from gradebook.regrading.proposing import can_undo, is_out_of_date, staff_regrade
from gradebook.tables import Assignment, IssuedVariant, Regrade, RegradeEffect, Student
from gradebook.teaching.parts import parts_of, rows_of
from grader.messages import Message
from grader.problem import Problem
from grader.quantities import Step
from grader.rules import Accepted
from variants.problem_files.editing import askable_steps, steps_with_formulas
from variants.problem_files.folding import folded
from variants.problem_files.loading import trusted_problem
from variants.problem_files.rewriting import Contents, contents_of

ACCEPTED_NAMES = {
    Accepted.ANY: Message("exact and rounded, in any mix"),
    Accepted.EXACT: Message("only the exact ones, such as πd³/16 or πd³/32"),
    Accepted.ROUNDED: Message("only the rounded ones, such as 0.2d³ or 0.1d³"),
}


@dataclass(frozen=True)
class RegradeReport:
    regrade: Regrade
    assignment: Assignment
    changes: list[Message]
    changed_lines: list[str]  # of the problem files, each after a + or a −
    holders: int  # of the corrected rows
    effects: list[Effect]
    is_out_of_date: bool
    can_undo: bool

    @property
    def changed(self) -> list[Effect]:
        """Once it is applied, without those who were protected from any change."""
        may_fall = self.regrade.may_fall
        return [each for each in self.effects if may_fall is None or each.after(may_fall) != each.before]

    def counts(self, may_fall: bool) -> tuple[int, int]:
        """How many marks rise, and how many fall."""
        pairs = [(each.before, each.after(may_fall)) for each in self.effects]
        return sum(old.is_below(new) for old, new in pairs), sum(new.is_below(old) for old, new in pairs)


@dataclass(frozen=True)
class CorrectablePart:
    id: int
    problem: Problem
    labels: list[str]
    source_labels: list[str]  # of a table whose rows are combined into variants
    steps: list[Step]


def correctable_parts(database: Database, account_id: int, assignment_id: int) -> list[CorrectablePart]:
    with database.reading() as session:
        staff_assignment(session, account_id, assignment_id, instructor=True)
        return [
            CorrectablePart(
                part.id,
                problem_of(part),
                [row.label for row in rows_of(session, part)],
                [row["label"] for row in part.stock["rows"]] if part.stock else [],
                steps_with_formulas(problem_of(part)),
            )
            for part in parts_of(session, assignment_id)
        ]


def regrade_report(database: Database, account_id: int, regrade_id: int) -> RegradeReport:
    with database.reading() as session:
        regrade, assignment = staff_regrade(session, account_id, regrade_id)
        before, after = (
            GradingSnapshot.from_stored(regrade.before),
            GradingSnapshot.from_stored(regrade.after),
        )
        effects = (
            select(Student, RegradeEffect.scores)
            .join(RegradeEffect)
            .where(RegradeEffect.regrade_id == regrade_id)
        )
        holders = sum(
            session.scalar(
                select(func.count()).where(IssuedVariant.part_id == id, IssuedVariant.label.in_(part.rows))
            )
            or 0
            for id, part in after.parts.items()
        )
        return RegradeReport(
            regrade,
            assignment,
            changes_in(regrade),
            [line for id, part in after.parts.items() for line in _changed_lines(before.parts[id], part)],
            holders,
            [
                Effect.from_stored(student, scores)
                for student, scores in session.execute(effects.order_by(Student.position))
            ],
            not regrade.applied_at and is_out_of_date(session, assignment, regrade),
            can_undo(session, assignment, regrade),
        )


def applied_regrades(
    database: Database, account_id: int, assignment_id: int
) -> list[tuple[Regrade, list[Message]]]:
    with database.reading() as session:
        staff_assignment(session, account_id, assignment_id, instructor=True)
        applied = select(Regrade).where(
            Regrade.assignment_id == assignment_id, Regrade.applied_at.is_not(None)
        )
        return [
            (each, changes_in(each)) for each in session.scalars(applied.order_by(Regrade.applied_at.desc()))
        ]


def changes_in(regrade: Regrade) -> list[Message]:
    before, after = GradingSnapshot.from_stored(regrade.before), GradingSnapshot.from_stored(regrade.after)
    old, new = before.rules, after.rules
    changes = [
        *_changed(Message("Tolerance, %"), old.tolerance * 100.0, new.tolerance * 100.0),
        *_changed(
            Message("Formulas that count"), ACCEPTED_NAMES[old.conventions], ACCEPTED_NAMES[new.conventions]
        ),
        *_changed(
            Message("Worth of follow-through, %"), old.follow_through * 100.0, new.follow_through * 100.0
        ),
    ]
    if after.edition != before.edition:
        changes.append(
            Message("Marked again by Twistmark's present rules.")
            if after.edition > before.edition
            else Message("Back to the marks by Twistmark's earlier rules.")
        )
    for id, part in after.parts.items():
        title = Message.verbatim(trusted_problem(part.definition).title)
        found = _part_changes(before.parts[id], part)
        changes += [each.at(title) for each in found] if len(after.parts) > 1 else found
    return changes


def _part_changes(old: PartSnapshot, new: PartSnapshot) -> list[Message]:
    changes = list(_changed(Message("Hand-drawn work"), float(old.drawing_points), float(new.drawing_points)))
    defaults = {id: given.default for id, given in trusted_problem(new.definition).givens.items()}
    for label, givens in new.sources.items():
        for id, value in givens.items():
            changes += _changed(
                Message("Row {label}, {given}", label=label, given=id), old.sources[label].get(id), value
            )
    for label, givens in new.rows.items():
        was, now = defaults | dict(old.rows[label]), defaults | dict(givens)
        for id in now:
            changes += _changed(
                Message("Variant {label}, {given}", label=label, given=id), was.get(id), now[id]
            )
    if old.definition != new.definition:
        changes += _unit_changes(trusted_problem(old.definition), trusted_problem(new.definition))
        first, second = contents_of(old.definition), contents_of(new.definition)
        points = {step.id: step.points for step in askable_steps(trusted_problem(old.definition))}
        for each in askable_steps(trusted_problem(new.definition)):
            if points.get(each.id, each.points) != each.points:
                changes += _changed(Message("Points for {step}", step=each.id), points[each.id], each.points)
                _drop_points(first, each.id)
                _drop_points(second, each.id)
        for id, step in second.get("steps", {}).items():
            if former := first.get("steps", {}).get(id):
                changes += _changed(
                    Message("Formula of {step}", step=id),
                    former.pop("formula", None),
                    step.pop("formula", None),
                )
        if first != second or not changes:
            changes.append(Message("The problem's text is edited."))
    return changes


def _unit_changes(old: Problem, new: Problem) -> Iterator[Message]:
    for id, given in new.givens.items():
        if id in old.givens and (was := old.givens[id].unit.printed) != given.unit.printed:
            yield Message(
                "Unit of {given}: was {old}, now {new}. The variants keep their numbers.",
                given=id,
                old=old.givens[id].unit if was else Message("none"),
                new=given.unit if given.unit.printed else Message("none"),
            )


def _drop_points(contents: Contents, id: str) -> None:
    """With the entry of a written step, if it is there only for them."""
    for owner in (contents, *contents.get("schemes", {}).values()):
        steps = owner.get("steps", {})
        steps.get(id, {}).pop("points", None)
        if steps.get(id, {}).keys() <= {"schemes"}:
            steps.pop(id, None)
        if not steps:
            owner.pop("steps", None)


def _changed(setting: Message, old: object, new: object) -> Iterator[Message]:
    def shown(value: object) -> object:
        if isinstance(value, tuple):
            return "; ".join(f"{number:g}" for number in value)
        return Message("none") if value is None else value

    if old != new:
        yield Message("{setting}: was {old}, now {new}.", setting=setting, old=shown(old), new=shown(new))


def _changed_lines(old: PartSnapshot, new: PartSnapshot) -> list[str]:
    before, after = (folded(each.definition).splitlines() for each in (old, new))
    lines = list(unified_diff(before, after, n=0, lineterm=""))[2:]
    return [f"{'+' if line[0] == '+' else '−'} {line[1:]}" for line in lines if not line.startswith("@@")]
