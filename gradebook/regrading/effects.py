"""What a regrade does to each student's mark, scored as every page and report scores it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from gradebook.records.grading_snapshot import GradingSnapshot
from gradebook.records.judgements import judged
from gradebook.records.standing import Standing
from gradebook.records.student_problem import StudentProblem
from gradebook.regrading.remarking import Remarked
from gradebook.tables import Student
from grader.marking import Marks

_ROUNDING = 1e-9


class PointsEarned(NamedTuple):
    points: float
    max_points: float

    def is_below(self, other: "PointsEarned") -> bool:
        """As a share of the points, since a regrade may change how many there are."""
        return self.points / self.max_points < other.points / other.max_points - _ROUNDING


@dataclass(frozen=True)
class Effect:
    student: Student
    before: PointsEarned
    free: PointsEarned  # if marks may fall
    protected: PointsEarned  # if none may

    @classmethod
    def from_stored(cls, student: Student, stored: Mapping[str, Any]) -> "Effect":
        return cls(student, *(PointsEarned(*stored[name]) for name in ("before", "free", "protected")))

    @property
    def stored(self) -> dict[str, Any]:
        return {"before": self.before, "free": self.free, "protected": self.protected}

    def after(self, may_fall: bool) -> PointsEarned:
        return self.free if may_fall else self.protected


@dataclass(frozen=True)
class RegradeOutcome:
    effects: list[Effect]  # only of the students whose mark changes
    kept: set[int]  # the submissions that keep their marking if no mark may fall


def outcome_of(
    all_work: Sequence[StudentProblem], remarked: Mapping[int, Remarked], after: GradingSnapshot
) -> RegradeOutcome:
    outcome = RegradeOutcome([], set())
    for work in _by_student(all_work):
        old, new, keepable = {}, {}, {}
        for held in work:
            for attempt in held.attempts:
                id, answers = attempt.submission_id, attempt.answers
                if (each := remarked.get(id)) is None:
                    continue
                new[id] = judged(each.new, answers, each.layout, held.judgements).marks
                if each.old:
                    layout = held.variant.layout
                    old[id] = attempt.marks or judged(each.old, answers, layout, held.judgements).marks
                if each.kept is not each.new:
                    keepable[id] = old[id]
        kept = {id: marks for id, marks in keepable.items() if new[id].score < marks.score - _ROUNDING}

        before, free = _score(work, old), _score(work, new, after)
        protected = _score(work, new | kept, after) if kept else free
        if before and protected and protected.is_below(before):
            # No attempt falls, yet new weights or a manual total can still lower the whole.
            with_all = _score(work, new | keepable, after)
            if with_all and protected.is_below(with_all):
                kept, protected = keepable, with_all
        outcome.kept.update(kept)
        if before and free and protected and not before == free == protected:
            outcome.effects.append(Effect(work[0].student, before, free, protected))
    return outcome


def _by_student(all_work: Sequence[StudentProblem]) -> Iterator[list[StudentProblem]]:
    grouped = defaultdict(list)
    for work in all_work:
        grouped[work.student.id].append(work)
    return iter(grouped.values())


def _score(
    own_work: Sequence[StudentProblem], marks: Mapping[int, Marks], basis: GradingSnapshot | None = None
) -> PointsEarned | None:
    rounds = defaultdict(list)
    for work in own_work:
        attempts = tuple(
            replace(each, marks=marks.get(each.submission_id, each.marks)) for each in work.attempts
        )
        variant = basis.variant(work.part_id, work.variant) if basis else work.variant
        drawing_points = basis.parts[work.part_id].drawing_points if basis else work.drawing_points
        rounds[work.part_id].append(
            replace(work, attempts=attempts, variant=variant, drawing_points=drawing_points)
        )
    standing = Standing(own_work[0].student, list(rounds.values()))
    points, max_points = standing.points, standing.max_points
    return None if points is None or max_points is None else PointsEarned(points, max_points)
