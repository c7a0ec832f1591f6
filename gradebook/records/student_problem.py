"""One student's variant of one problem, with their attempts and their score. It holds nothing of the key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from gradebook.access import NotFound
from gradebook.records.corrections import CorrectedGivens
from gradebook.records.judgements import Answers, Judgement, points_with
from gradebook.records.terms import NEVER, Terms
from gradebook.tables import Assignment, Counted, Feedback, ManualMark, Student, has_happened_since, now
from gradebook.tables.acceptance import Decision as Decision
from gradebook.tables.acceptance import Stage as Stage
from grader.marking import Marks, key_for
from grader.marking.copying import Resemblance
from grader.messages import Message
from grader.reading.answers import read_sheet
from grader.solving import Solution, Variant, solve

# After this many, a submission is shown to staff as failed rather than tried for ever.
MAX_RETRIES = 4


class Status(StrEnum):
    """Most in need of attention first."""

    FAILED = "failed"
    WAITING = "waiting"
    MARKED = "marked"
    NOT_SUBMITTED = "not_submitted"
    NOT_ISSUED = "not_issued"


_BY_URGENCY = list(Status)


@dataclass(frozen=True)
class Attempt:
    submission_id: int
    number: int
    receipt: str
    typed: Mapping[str, str]
    language: str
    received_at: datetime
    entered_by: int | None
    status: Status
    marks: Marks | None  # with manual marks in place; None until marked, and while hidden from the student
    is_late: bool
    penalty: float
    resemblance: Resemblance | None  # for staff only
    kept_variant: Variant | None = None  # what its marks rest on, if a regrade has changed that since
    is_accepted_draft: bool = False
    holding: tuple[Judgement, ...] = ()  # the marks by hand that are in its marks
    lapsed: tuple[Judgement, ...] = ()  # marks by hand on other answers, which nobody has looked at for these

    @property
    def manual_steps(self) -> Mapping[str, ManualMark]:
        return {each.step: each.mark for each in self.holding if each.step}

    @property
    def is_granted(self) -> bool:
        return any(each.step is None for each in self.holding)

    @property
    def answers(self) -> Answers:
        return Answers(self.submission_id, self.typed, self.language)

    @property
    def points(self) -> float | None:
        return self.marks.points * (1 - self.penalty) if self.marks else None

    @property
    def score(self) -> float | None:
        return self.marks.score * (1 - self.penalty) if self.marks else None


@dataclass(frozen=True)
class Withdrawn:
    attempt: Attempt  # without its marks
    reason: str


class Lapse(NamedTuple):
    """A mark by hand that has come back to staff, and the attempt that they are to look at."""

    judgement: Judgement
    attempt: Attempt


@dataclass(frozen=True)
class StudentProblem:
    id: int
    part_id: int
    round: int
    successor_id: int | None  # of the retake that replaces it
    student: Student
    terms: Terms
    variant: Variant
    attempts: tuple[Attempt, ...]
    released_at: datetime | None
    drawing_points: float
    drawing_mark: ManualMark | None
    manual_total: ManualMark | None
    corrected: CorrectedGivens | None = None
    withdrawn: tuple[Withdrawn, ...] = ()  # not among the attempts, but their numbers stay taken
    judgements: tuple[Judgement, ...] = ()  # for staff only
    other_rounds: tuple[
        "StudentProblem", ...
    ] = ()  # the student's other variants of this problem, as far as loaded
    has_unsent_draft: bool = False  # and no attempt came after it
    has_open_query: bool = False
    has_hidden_score: bool = False  # from its student
    has_files: bool = False
    issued_at: datetime | None = None
    position: int = 0  # of its problem, as `Part.position`
    worth: float | None = None  # as `Part.worth`
    decisions: tuple[Decision, ...] = ()  # on the student's work in the whole assignment

    @property
    def assignment(self) -> Assignment:
        return self.terms.assignment

    @property
    def is_superseded(self) -> bool:
        return self.successor_id is not None

    @property
    def is_released(self) -> bool:
        return self.released_at is not None

    def was_released_by(self, moment: datetime) -> bool:
        """A request may have waited its turn while solutions were released."""
        return self.released_at is not None and not has_happened_since(moment, self.released_at)

    @property
    def attempts_left(self) -> int:
        return max(0, self.terms.attempt_limit - len(self.attempts))

    @property
    def next_number(self) -> int:
        return len(self.attempts) + len(self.withdrawn) + 1

    @property
    def final_number(self) -> int:
        return self.next_number - 1 + self.attempts_left

    @property
    def latest(self) -> Attempt | None:
        return _last_received(self.attempts)

    def why_closed(self, moment: datetime | None = None) -> Message | None:
        moment = moment or now()
        if self.assignment.course.archived_at:
            return Message("This course is over.")
        if self.is_superseded:
            return Message("You have been given a new variant in place of this one.")
        if self.was_released_by(moment):
            return Message("Solutions are released, so this assignment is closed.")
        if self.terms.stage is Stage.ACCEPTED:
            return Message("This work is accepted.")
        if self.terms.is_early(moment):
            return Message("This assignment is not open yet.")
        if self.terms.is_timed and self.terms.is_late(moment):
            return Message("Your test is over.") if self.terms.started_at else Message("The test has closed.")
        if self.terms.awaits_start:
            return Message("You have not started the test.")
        if not self.attempts_left:
            return Message("You have used all your attempts.")
        return Message("The deadline has passed.") if self.terms.is_too_late(moment) else None

    @property
    def is_open(self) -> bool:
        return self.why_closed() is None

    @property
    def is_early(self) -> bool:
        """Until it opens, the student does not see the statement either."""
        is_shut = self.terms.is_early(now()) or self.terms.awaits_start
        return is_shut and not self.is_released and not self.attempts

    @property
    def is_sealed(self) -> bool:
        """A test that is not started, whose problems are not even named."""
        return self.terms.is_timed and self.is_early

    @property
    def is_on_paper(self) -> bool:
        """Of a test: staff have entered its answers or its total."""
        return self.terms.awaits_start and bool(self.attempts or self.manual_total or self.has_hidden_score)

    @property
    def awaits_test_close(self) -> bool:
        return self.terms.is_in_window(now()) and not self.is_released

    @property
    def hidden_until(self) -> datetime | None:
        """Until when its student is told of nothing but receipts, unless solutions are released first."""
        if self.is_released:
            return None
        return NEVER if self.assignment.feedback == Feedback.RECEIPT else self.terms.window_closes_at

    @property
    def may_yet_submit(self) -> bool:
        moment, work = max(now(), self.terms.opens_at or now()), self
        if self.terms.awaits_start and not self.is_on_paper:
            work = replace(self, terms=replace(self.terms, started_at=moment))
        return work.why_closed(moment) is None

    def counts_from(self, received_at: datetime) -> datetime:
        """A correction to returned work is only as late as the first attempt was."""
        if self.terms.returned_at is None or received_at < self.terms.returned_at:
            return received_at
        before = [each.received_at for each in self.attempts if each.received_at < self.terms.returned_at]
        return min(before, default=received_at)

    @property
    def counted(self) -> Attempt | None:
        """Among the marked attempts: the last, or the best after any penalty (of equals, the earliest)."""
        marked = [attempt for attempt in self.attempts if attempt.marks]
        if self.assignment.counted == Counted.LAST:
            return _last_received(marked)
        return max(marked, key=lambda attempt: attempt.score or 0, default=None)

    @property
    def points(self) -> float | None:
        """The one score that every page, sheet and report shows. None, not zero, while nothing is marked."""
        if self.manual_total:
            return min(self.manual_total.points, self.max_points)
        return self.earned_points

    @property
    def earned_points(self) -> float | None:
        """What it has without a total by hand."""
        counted = self.counted
        if counted is None and self.drawing_mark is None:
            return None
        drawing = min(self.drawing_mark.points, self.drawing_points) if self.drawing_mark else 0
        return ((counted.points or 0) if counted else 0) + drawing

    @property
    def has_earned_more(self) -> bool:
        """Than the total by hand that stands in its place."""
        return round(self.earned_points or 0, 2) > round(self.points or 0, 2)

    @property
    def rounds(self) -> list["StudentProblem"]:
        return sorted((self, *self.other_rounds), key=lambda each: each.round)

    @property
    def counted_attempt(self) -> Attempt | None:
        """The one that the student's score rests on, if that is one of this variant's."""
        return self.counted if counted_round(self.rounds) is self and not self.manual_total else None

    @property
    def may_count(self) -> bool:
        """Where the last one counts, a variant is out for good once a later one has a score."""
        is_overtaken = any(each.round > self.round and each.points is not None for each in self.other_rounds)
        return not is_overtaken or self.assignment.counted == Counted.BEST

    @property
    def lapses(self) -> list[Lapse]:
        """Those on the attempt that counts, and on any that would be the best if they held."""
        if not any(attempt.lapsed for attempt in self.attempts) or self.manual_total or not self.may_count:
            return []
        counted = self.counted

        def could_overtake(attempt: Attempt) -> bool:
            if self.assignment.counted == Counted.LAST or not (attempt.marks and counted):
                return False
            share = points_with(attempt.marks, attempt.lapsed) / attempt.marks.max_points
            return round(share * (1 - attempt.penalty), 9) > round(counted.score or 0, 9)

        return [
            Lapse(judgement, attempt)
            for attempt in self.attempts
            if attempt is counted or could_overtake(attempt)
            for judgement in attempt.lapsed
        ]

    @property
    def max_points(self) -> float:
        counted = self.counted
        answers = counted.marks.max_points if counted and counted.marks else self.variant.layout.max_points
        return answers + self.drawing_points

    @property
    def score(self) -> float | None:
        points = self.points
        return None if points is None else points / self.max_points

    @property
    def out_of(self) -> float:
        """In the assignment's total."""
        return self.max_points if self.worth is None else self.worth

    @property
    def share_of_total(self) -> float | None:
        """Its points in the assignment's total."""
        score = None if self.worth is None else self.score
        return self.points if score is None else score * self.out_of

    @property
    def status(self) -> Status:
        unsent = Status.MARKED if self.manual_total or self.drawing_mark else Status.NOT_SUBMITTED
        return most_urgent([attempt.status for attempt in self.attempts] or [unsent])

    def attempt(self, number: int) -> Attempt:
        for attempt in self.attempts:
            if attempt.number == number:
                return attempt
        raise NotFound


def _last_received(attempts: Sequence[Attempt]) -> Attempt | None:
    """By time, not by number: staff enter paper and accept drafts afterwards."""
    return max(attempts, key=lambda attempt: (attempt.received_at, attempt.number), default=None)


def most_urgent(statuses: list[Status]) -> Status:
    return min(statuses, key=_BY_URGENCY.index)


def counted_round(rounds: Sequence[StudentProblem]) -> StudentProblem:
    """Of a student's variants of one problem. Until a retake has a score, the earlier one stands."""
    scored = [work for work in rounds if work.points is not None]
    if not scored or rounds[0].assignment.counted == Counted.LAST:
        return (scored or rounds)[-1]
    return max(reversed(scored), key=lambda work: work.score or 0)


def key_of(work: StudentProblem, attempt: Attempt | None) -> Solution:
    """For staff. It is in the convention that the attempt fits best."""
    variant = work.variant
    if attempt is None or attempt.marks is None or attempt.marks.convention not in variant.conventions:
        return solve(variant, variant.conventions[0])
    sheet = read_sheet(variant.layout, attempt.typed, attempt.language)
    return key_for(variant, sheet, attempt.marks.convention)
