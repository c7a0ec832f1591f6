"""From a stored submission to its marking. Marks are only ever derived, so marking again is a replay."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any
from weakref import WeakKeyDictionary

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook.records.corrections import KeptVariants, corrected_givens
from gradebook.records.grading_snapshot import KEPT, Givens, check_variant
from gradebook.records.stored import marking_columns, marking_from, resemblance_from, variant_of
from gradebook.tables import IssuedVariant, Manual, ManualMark, Marking, Part, Submission, TableRow
from grader.marking import mark
from grader.marking.copying import Finder, VariantMatcher, mark_in_class
from grader.messages import Refusal
from grader.reading.answers import read_sheet
from grader.solving import Variant

_MATCHERS_KEPT = 16
_matchers: WeakKeyDictionary[object, dict[object, VariantMatcher]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Marker:
    submission: Submission
    find: Finder  # the variant that it was copied from
    is_granted: bool  # its withheld follow-through

    def marking(self, variant: Variant) -> Marking:
        sheet = read_sheet(variant.layout, self.submission.typed, self.submission.language)
        marks, resemblance = mark_in_class(variant, sheet, self.find, is_granted=self.is_granted)
        # Stored now, since a grant on another attempt may reach this one at any time.
        in_full = mark(variant, sheet, lenient=True) if marks.has_withheld_credit else marks
        if_granted = {id: step for id, step in in_full.steps.items() if step != marks.steps[id]}
        return marking_from(self.submission.id, marks, resemblance, if_granted)

    def best_of(self, variant: Variant, former: Sequence[Givens]) -> Marking:
        """A student may have worked from a handout that was printed before their givens were corrected."""
        best = self.marking(variant)
        for givens in former:
            as_printed = replace(variant, givens=givens)
            try:
                check_variant(as_printed)
            except Refusal:
                continue
            other = self.marking(as_printed)
            if other.points / other.max_points > best.points / best.max_points:
                best = kept_as(other, {"regrade": None, "givens": dict(givens)})
        return best


def as_found_in(marking: Marking) -> Finder:
    """What was found when it was first marked, so that rows added since change nothing."""
    found = resemblance_from(marking)
    return lambda *_: found


def kept_as(marking: Marking, kept: Mapping[str, Any] | None) -> Marking:
    details = marking.details | ({KEPT: kept} if kept else {})
    return Marking(**marking_columns(marking) | {"details": details})


def fresh_marking(session: Session, part: Part, issued: IssuedVariant, submission: Submission) -> Marking:
    """On the present basis. It is not added to the session."""
    return _at_present(Marker(submission, _matcher(session, part).resemblance, False), part, issued)


def _at_present(marker: Marker, part: Part, issued: IssuedVariant) -> Marking:
    corrected = corrected_givens(issued)
    return marker.best_of(variant_of(part, issued), corrected.counting if corrected else ())


def replay(session: Session, submission: Submission) -> Marking:
    """Marks a marked one again: on the basis that a regrade let it keep, or else on the present one."""
    issued = session.get_one(IssuedVariant, submission.issued_variant_id)
    part, stored = session.get_one(Part, issued.part_id), session.get_one(Marking, submission.id)
    marker = Marker(submission, as_found_in(stored), _is_granted(session, submission))
    if kept := KeptVariants(session).of(part.id, variant_of(part, issued), stored):
        return kept_as(marker.marking(kept), stored.details[KEPT])
    return _at_present(marker, part, issued)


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
