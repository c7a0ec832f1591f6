"""From a stored submission to its marking. Marks are only ever derived, so marking again is a replay."""

from weakref import WeakKeyDictionary

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook.records.stored import marking_from, variant_of
from gradebook.tables import IssuedVariant, Manual, ManualMark, Marking, Part, Submission, TableRow
from grader.marking import mark
from grader.marking.copying import VariantMatcher, is_strange
from grader.reading.answers import read_sheet

_MATCHERS_KEPT = 16
_matchers: WeakKeyDictionary[object, dict[object, VariantMatcher]] = WeakKeyDictionary()


def replay(session: Session, submission: Submission) -> Marking:
    """The marking under the assignment's present rules. It is not added to the session."""
    issued = session.get_one(IssuedVariant, submission.issued_variant_id)
    part = session.get_one(Part, issued.part_id)
    variant = variant_of(part, issued)
    sheet = read_sheet(variant.layout, submission.typed, submission.language)
    marks = mark(variant, sheet)
    resemblance = _matcher(session, part).resemblance(variant, sheet, marks) if is_strange(marks) else None
    if marks.has_withheld_credit and _is_granted(session, submission):
        marks = mark(variant, sheet, lenient=True)
    return marking_from(submission.id, marks, resemblance)


def _is_granted(session: Session, submission: Submission) -> bool:
    grants = select(ManualMark.id).where(
        ManualMark.issued_variant_id == submission.issued_variant_id,
        ManualMark.submission_id == submission.id,
        ManualMark.kind == Manual.FOLLOW_THROUGH,
    )
    return session.scalar(grants.limit(1)) is not None


def _matcher(session: Session, part: Part) -> VariantMatcher:
    """Built once for a part, and again when its table, problem or rules change."""
    kept = _matchers.setdefault(session.get_bind().engine.pool, {})
    key = (part.id, part.table_version, part.definition, part.assignment.rules, part.assignment.signs)
    if key not in kept:
        if len(kept) >= _MATCHERS_KEPT:
            kept.clear()
        rows = session.scalars(select(TableRow).where(TableRow.part_id == part.id))
        variants = [variant_of(part, row) for row in rows]
        kept[key] = VariantMatcher(lambda: variants)
    return kept[key]
