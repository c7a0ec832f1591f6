"""Every submission that a regrade reaches, marked on the old basis and on the new."""

import logging
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from gradebook.marking.replay import Marker, as_found_in, kept_as
from gradebook.records.corrections import KeptVariants
from gradebook.records.grading_snapshot import KEPT, GradingSnapshot, in_new_units, printed_givens
from gradebook.records.loading import load_work
from gradebook.records.stored import marking_columns, variant_of
from gradebook.records.student_problem import Attempt, StudentProblem
from gradebook.regrading.proposing import is_reached
from gradebook.tables import (
    FormerMarking,
    IssuedVariant,
    Manual,
    ManualMark,
    Marking,
    Part,
    Regrade,
    Submission,
)
from gradebook.teaching.parts import rows_of
from grader.marking.copying import VariantMatcher
from grader.problem import ResolvedProblem

_BATCH = 500
log = logging.getLogger(__name__)
Counting = Callable[[Sequence[tuple[StudentProblem, Attempt]]], Iterable[tuple[StudentProblem, Attempt]]]


@dataclass(frozen=True)
class Remarked:
    """None of these markings is in a session."""

    old: Marking | None  # None if it could not be marked
    new: Marking
    kept: Marking  # what stands in place of the new one, if that must not fall
    is_granted: bool
    layout: ResolvedProblem  # that the new one rests on


class Remarker:
    """Remembers what it has marked, so that a later look only has to mark what is new."""

    def __init__(self, regrade: Regrade) -> None:
        self.regrade = regrade
        self.before, self.after = (
            GradingSnapshot.from_stored(regrade.before),
            GradingSnapshot.from_stored(regrade.after),
        )
        self._done: dict[tuple[int, str, bool], Remarked | None] = {}
        self._matchers: dict[tuple[int, bool], VariantMatcher] = {}

    def look(
        self, session: Session, counting: Counting = iter, student_ids: Collection[int] | None = None
    ) -> tuple[list[StudentProblem], dict[int, Remarked]]:
        """All the work, or that of these students, and the markings by submission."""
        of_parts: ColumnElement[bool] = IssuedVariant.part_id.in_(self.after.parts)
        if student_ids is not None:
            of_parts &= IssuedVariant.student_id.in_(list(student_ids))
        grants = select(ManualMark.submission_id).join(IssuedVariant)
        granted = set(session.scalars(grants.where(of_parts, ManualMark.kind == Manual.FOLLOW_THROUGH)))
        all_work = load_work(session, of_parts)

        def key(attempt: Attempt) -> tuple[int, str, bool]:
            return attempt.submission_id, attempt.receipt, attempt.submission_id in granted

        reached = [
            (work, attempt)
            for work in all_work
            if is_reached(self.before, self.after, work.part_id, work.variant.label)
            for attempt in work.attempts
        ]
        new = [each for each in reached if key(each[1]) not in self._done]
        for place, (work, attempt) in enumerate(counting(new)):
            if place % _BATCH == 0:
                # While these are held, the session finds each of them without a query.
                ids = [each.submission_id for _, each in new[place : place + _BATCH]]
                _held = session.execute(
                    select(Submission, Marking).outerjoin(Marking).where(Submission.id.in_(ids))
                ).all()
            self._done[key(attempt)] = self._remark(session, work, attempt, attempt.submission_id in granted)
        return all_work, {
            attempt.submission_id: each for _, attempt in reached if (each := self._done[key(attempt)])
        }

    def _remark(
        self, session: Session, work: StudentProblem, attempt: Attempt, is_granted: bool
    ) -> Remarked | None:
        submission = session.get(Submission, attempt.submission_id)
        if submission is None:
            return None  # erased meanwhile
        present, corrected = work.variant, self.after.variant(work.part_id, work.variant)
        former = work.corrected.counting if work.corrected else ()
        stored = session.get(Marking, submission.id)
        old_marker, new_marker = (
            Marker(
                submission,
                as_found_in(stored) if stored else self._matcher(session, work.part_id, is_new).resemblance,
                is_granted,
            )
            for is_new in (False, True)
        )
        try:
            # One that is still waiting is marked here, so it is protected like the rest.
            old = _copy(stored) if stored else old_marker.best_of(present, former)
        except Exception:
            log.exception("Submission %d cannot be marked before the regrade.", submission.id)
            old = None

        undoes_id = self.regrade.undoes_id
        if saved := undoes_id and session.get(FormerMarking, (undoes_id, submission.id)):
            restored = _copy(saved)
            rested_on = KeptVariants(session).of(work.part_id, corrected, restored) or corrected
            if saved.was_granted != is_granted:
                restored = kept_as(new_marker.marking(rested_on), restored.details.get(KEPT))
            return Remarked(old, restored, restored, is_granted, rested_on.layout)

        try:
            has_same_givens = printed_givens(corrected) == in_new_units(
                printed_givens(present), present, corrected
            )
            counting = former if has_same_givens or undoes_id else ()
            new = new_marker.best_of(
                corrected, [in_new_units(givens, present, corrected) for givens in counting]
            )
        except Exception:
            if old:
                raise
            return None  # it stays with the sweeper, and staff see that its marking failed
        if old is None:
            return Remarked(old, new, new, is_granted, corrected.layout)
        kept = old.details.get(KEPT) or {"regrade": None, "givens": dict(present.givens)}
        stands = kept_as(old, kept | {"regrade": kept["regrade"] or self.regrade.id})
        return Remarked(old, new, stands, is_granted, corrected.layout)

    def _matcher(self, session: Session, part_id: int, is_new: bool) -> VariantMatcher:
        if (part_id, is_new) not in self._matchers:
            part, basis = session.get_one(Part, part_id), self.after if is_new else self.before
            variants = [basis.variant(part_id, variant_of(part, row)) for row in rows_of(session, part)]
            self._matchers[part_id, is_new] = VariantMatcher(lambda: variants)
        return self._matchers[part_id, is_new]


def _copy(marking: Marking | FormerMarking) -> Marking:
    return Marking(**marking_columns(marking))
