"""What the class found hard."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gradebook.records.standing import BANDS, ProblemOutcome, Standing, band_of, mistakes_in, outcome_of
from gradebook.teaching.parts import PartSummary
from grader.mistakes import Mistake
from grader.quantities import Step


@dataclass(frozen=True)
class StepSuccess:
    step: Step
    counts: Mapping[ProblemOutcome, int]

    @property
    def total(self) -> int:
        return sum(self.counts.values())

    @property
    def missed(self) -> int:
        return self.counts[ProblemOutcome.WRONG] + self.counts[ProblemOutcome.BLANK]


@dataclass(frozen=True)
class CommonMistake:
    id: str
    mistake: Mistake
    students: int


@dataclass(frozen=True)
class PartInsights:
    part: PartSummary
    students: int  # who have a marked attempt
    steps: Sequence[StepSuccess]  # in the attempts that count
    mistakes: Sequence[CommonMistake]  # in any attempt, the most common first


def distribution(standings: Sequence[Standing]) -> list[int]:
    counts = Counter(band_of(standing.score) for standing in standings)
    return [counts[band] for band in range(BANDS)]


def part_insights(part: PartSummary, standings: Sequence[Standing]) -> PartInsights:
    counted = [
        attempt
        for standing in standings
        for work in standing.work
        if work and work.part_id == part.id and (attempt := work.counted)
    ]
    steps = []
    for id, step in part.problem.asked_steps.items():
        counts = Counter(outcome_of(attempt, id) for attempt in counted)
        steps.append(StepSuccess(step, {outcome: counts[outcome] for outcome in ProblemOutcome}))
    makers: dict[str, set[int]] = defaultdict(set)
    for standing in standings:
        for work in standing.all_work:
            for attempt in work.attempts if work.part_id == part.id else ():
                for id in mistakes_in(attempt):
                    makers[id].add(standing.student.id)
    mistakes = [
        CommonMistake(id, mistake, len(makers[id]))
        for id, mistake in part.problem.mistakes.items()
        if makers[id]
    ]
    return PartInsights(
        part,
        len(counted),
        [step for step in steps if step.total],
        sorted(mistakes, key=lambda each: -each.students),
    )
