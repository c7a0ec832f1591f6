"""What a student's list of assignments says."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gradebook.answering.drafts import Saved
from gradebook.answering.held import question_on
from gradebook.grades.scheme import assignment_key
from gradebook.grades.totals import Item, Term
from gradebook.records.student_problem import StudentProblem, counted_round
from gradebook.reports.documents import deadline_text, terms_text
from gradebook.tables import Feedback, now


@dataclass(frozen=True)
class HomeRow:
    work: StudentProblem
    terms: str  # unless its assignment's heading has them
    counts: bool  # among several variants of its problem
    has_draft: bool
    has_question: bool
    is_query_answered: bool | None  # None without a query

    @property
    def unmarked_points(self) -> float:
        """Those that the score is out of, and that staff have yet to give."""
        work = self.work
        return 0 if work.points is None or work.drawing_mark or work.manual_total else work.drawing_points


@dataclass(frozen=True)
class HomeAssignment:
    title: str
    terms: str  # if all its problems have the same
    rows: list[HomeRow]
    item: Item | None  # in the gradebook

    @property
    def work(self) -> StudentProblem:
        """The first of its present variants."""
        return next(row.work for row in self.rows if not row.work.is_superseded)

    @property
    def sealed(self) -> StudentProblem | None:
        return self.work if all(row.work.is_sealed for row in self.rows) else None


def to_come(everything: Sequence[StudentProblem]) -> list[StudentProblem]:
    """Homework that has not opened, by one problem of each assignment, in the order in which it opens."""
    begun = {each.assignment.id for each in everything if not each.is_early or each.terms.is_timed}
    first = {each.assignment.id: each for each in everything[::-1] if each.assignment.id not in begun}
    return sorted(first.values(), key=lambda each: (each.terms.opens_at or now(), each.assignment.id))


def due_next(everything: Sequence[StudentProblem]) -> StudentProblem | None:
    """The first deadline to come among the work that is not handed in yet."""
    waiting = [
        each
        for each in everything
        if each.terms.due_at and each.may_yet_submit and not (each.attempts or each.terms.is_late(now()))
    ]
    return min(waiting, key=lambda each: each.terms.due_at or now(), default=None)


def shown_terms(work: StudentProblem, *, of_several: bool = False) -> str:
    if work.is_superseded:
        return ""
    return terms_text(work, of_several=of_several) if work.may_yet_submit else deadline_text(work)


def listed_assignments(
    everything: Sequence[StudentProblem], saved: Mapping[int, Saved], answered: Mapping[int, bool], term: Term
) -> list[HomeAssignment]:
    """Open ones first, then the newest."""
    by_assignment: dict[int, list[StudentProblem]] = {}
    for each in sorted(
        everything,
        key=lambda each: (not each.may_yet_submit or each.terms.is_early(now()), -each.assignment.id),
    ):
        by_assignment.setdefault(each.assignment.id, []).append(each)
    return [_listed(all_work, saved, answered, term) for all_work in by_assignment.values()]


def _listed(
    all_work: Sequence[StudentProblem], saved: Mapping[int, Saved], answered: Mapping[int, bool], term: Term
) -> HomeAssignment:
    all_work = sorted(all_work, key=lambda each: (each.position, each.part_id, each.round))
    current = [each for each in all_work if not each.is_superseded]
    texts = {shown_terms(each, of_several=len(current) > 1) for each in current}
    # The variant that a retake replaced had other terms, so a heading would be untrue of it.
    shared = texts.pop() if len(texts) == 1 and len(current) == len(all_work) else ""
    rows = [
        HomeRow(
            work,
            terms="" if shared else shown_terms(work),
            counts=_counts(work, [each for each in all_work if each.part_id == work.part_id]),
            has_draft=bool((draft := saved[work.id].draft) and draft.is_unsent),
            has_question=question_on(work, saved[work.id]) is not None,
            is_query_answered=answered.get(work.id),
        )
        for work in all_work
    ]
    assignment = all_work[0].assignment
    item = next((each for each in term.entries if each.key == assignment_key(assignment.id)), None)
    return HomeAssignment(assignment.title, shared, rows, item)


def _counts(work: StudentProblem, rounds: Sequence[StudentProblem]) -> bool:
    """It cannot be said while one of the scores is kept from the student."""
    is_hidden = work.assignment.feedback == Feedback.RECEIPT and not all(each.is_released for each in rounds)
    is_hidden |= any(each.has_hidden_score for each in rounds)
    return len(rounds) > 1 and not is_hidden and work.points is not None and counted_round(rounds) is work
