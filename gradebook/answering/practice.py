"""Practice on variants that nobody is issued. Nothing here reaches a score."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook.answering.submitting import UnreadableAnswers
from gradebook.database import Database
from gradebook.records.basis import check_variant
from gradebook.records.loading import lock_work
from gradebook.records.stored import variant_of
from gradebook.records.work import Work
from gradebook.tables import IssuedVariant, Part, PracticeVariant, TableRow
from grader.marking import Marks, key_for, mark
from grader.messages import Message, Refusal
from grader.reading.answers import read_sheet, unreadable
from grader.solving import Solution, Variant
from variants.drawing import draw_variants, key_as_drawn, new_seed
from variants.vetting.likeness import Crowd


@dataclass(frozen=True)
class Practice:
    number: int
    variant: Variant
    typed: Mapping[str, str]
    language: str

    def marked(self) -> tuple[Marks, Solution]:
        sheet = read_sheet(self.variant.layout, self.typed, self.language)
        marks = mark(self.variant, sheet)
        return marks, key_for(self.variant, sheet, marks.convention)


def offers_practice(work: Work) -> bool:
    return work.assignment.allows_practice and not work.is_early and not work.assignment.course.archived_at


def current_practice(database: Database, work: Work) -> Practice | None:
    """For a work that its student has opened, as are the functions below."""
    if not offers_practice(work):
        return None
    with database.reading() as session:
        stored = session.get(PracticeVariant, work.id)
        if stored is None:
            return None
        part = session.get_one(Part, work.part_id)
        variant = variant_of(part, TableRow(label=str(stored.number), givens=stored.givens))
        try:
            check_variant(variant)
        except Refusal:
            return None  # a regrade has changed the problem since
        # The table may have grown or been corrected since.
        if stored.table_version != part.table_version and _is_like(variant, _taken(session, part)):
            return None
        return Practice(stored.number, variant, stored.typed, stored.language)


def begin_practice(database: Database, work: Work) -> None:
    if not offers_practice(work):
        raise Refusal(Message("This assignment offers no practice."))
    previous = current_practice(database, work)
    with database.reading() as session:
        part = session.get_one(Part, work.part_id)
        taken = _taken(session, part) + ([previous.variant] if previous else [])
    try:
        [drawn] = draw_variants(work.variant.problem, 1, new_seed(), taken)
    except Refusal:
        # The cause is for instructors: it may name the variant that a draw resembled.
        raise Refusal(
            Message(
                "No practice variant can be made: this problem has no ranges of givens to draw from, "
                "or too few that differ from the class's variants. Tell your instructor."
            )
        ) from None
    with database.writing() as session:
        lock_work(session, work.id)
        stored = session.get(PracticeVariant, work.id) or PracticeVariant(issued_variant_id=work.id, number=0)
        stored.number += 1
        stored.givens, stored.table_version = dict(drawn.givens), part.table_version
        stored.typed, stored.language = {}, work.assignment.course.language
        session.add(stored)


def answer_practice(
    database: Database, work: Work, number: int | None, form: Mapping[str, str], language: str
) -> None:
    replaced = Refusal(Message("That practice variant has been replaced, so your answers were not checked."))
    practice = current_practice(database, work)
    if practice is None or practice.number != number:
        raise replaced
    layout = practice.variant.layout
    typed = {step.id: form.get(step.id, "") for step in layout.asked}
    with database.writing() as session:
        stored = session.get(PracticeVariant, work.id, with_for_update=True)
        if stored is None or stored.number != number:
            raise replaced
        stored.typed, stored.language = typed, language
    if causes := unreadable(read_sheet(layout, typed, language)):
        raise UnreadableAnswers(causes)


def _taken(session: Session, part: Part) -> list[Variant]:
    """Every row of the table, and every issued copy, which may differ from its row."""
    rows: list[TableRow | IssuedVariant] = [
        *session.scalars(select(TableRow).where(TableRow.part_id == part.id)),
        *session.scalars(select(IssuedVariant).where(IssuedVariant.part_id == part.id)),
    ]
    distinct = {repr(sorted(row.givens.items())): row for row in rows}
    return [variant_of(part, row) for row in distinct.values()]


def _is_like(variant: Variant, others: list[Variant]) -> bool:
    crowd = Crowd(variant.problem, len(others))
    try:
        for other in others:
            crowd.add(key_as_drawn(other))
        return any(crowd.doubts_about(key_as_drawn(variant)))
    except Refusal:
        return True
