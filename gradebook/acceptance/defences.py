"""A few steps on fresh numbers, to do in the room. They are marked at once, and change no score."""

import secrets
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property

from sqlalchemy import bindparam, delete, select

from gradebook import audit
from gradebook.access import Archived
from gradebook.answering.submitting import UnreadableAnswers
from gradebook.answering.taken_variants import taken_variants
from gradebook.database import Database
from gradebook.marking.by_hand import staff_work
from gradebook.records.grading_snapshot import check_variant, givens_from
from gradebook.records.loading import lock_work
from gradebook.records.results import review_work
from gradebook.records.stored import fingerprint, problem_of, steps_from, stored_steps, variant_of
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import IssuedVariant, Part, now
from gradebook.tables.acceptance import Defence as Defence
from gradebook.teaching.fresh_variants import unheld_rows
from gradebook.teaching.parts import rows_of
from grader.answers import Answer
from grader.formulas.evaluation import as_number
from grader.marking import Marks, Verdict
from grader.marking.marker import mark
from grader.marking.routes import routes_in
from grader.messages import Message, Refusal
from grader.quantities import Step
from grader.reading.answers import read_sheet, typed_in, unreadable
from grader.solving import Solution, Variant, solve
from sheets.text import RESULT_DIGITS
from variants.sampling import draw_unlike, new_seed

STEPS = 3
OPEN_FOR = timedelta(hours=1)

_NEWEST_FIRST = (
    select(Defence).where(Defence.issued_variant_id == bindparam("work_id")).order_by(Defence.id.desc())
)


@dataclass(frozen=True)
class DefenceTask:
    stored: Defence
    variant: Variant

    @cached_property
    def key(self) -> Solution:
        return solve(self.variant, self.variant.conventions[0])

    @property
    def supplied(self) -> list[tuple[Step, Answer]]:
        """The earlier results that its steps start from, rounded as they are shown."""
        layout, asked = self.variant.layout, self.stored.steps
        inputs = {name for id in asked for name in routes_in(layout)[id].right[0].inputs}.difference(asked)
        return [(step, _as_shown(step, self.key.answer(step))) for step in layout.asked if step.id in inputs]

    @property
    def marks(self) -> Marks | None:
        return defence_marks(self.stored)


def _as_shown(step: Step, value: Answer) -> Answer:
    return (
        step.unit.to_si(float(f"{step.from_si(value):.{RESULT_DIGITS}g}"))
        if step.kind.is_continuous and step.kind.is_one_number
        else value
    )


def defence_marks(defence: Defence) -> Marks | None:
    """A step is right if it is correct or follows on, whatever share of its points an assignment gives for that."""
    if defence.marking is None:
        return None
    steps = steps_from(defence.marking["steps"])
    right = sum(each.verdict in (Verdict.CORRECT, Verdict.FOLLOW_THROUGH) for each in steps.values())
    return Marks(steps, right, len(steps), frozenset(defence.marking["convention"]))


def is_waiting(defence: Defence) -> bool:
    return defence.answered_at is None and now() < defence.given_at + OPEN_FOR


def give_defence(database: Database, account_id: int, work_id: int) -> None:
    """It takes the place of one that is unanswered."""
    work = review_work(database, account_id, work_id)
    if work.is_early or work.awaits_test_close:
        raise Refusal("A defence would show the problem before its time.")
    variant = _fresh_variant(database, work)
    steps = _chosen_steps(solve(variant, variant.conventions[0]))
    with database.writing() as session:
        staff_work(session, account_id, work_id)
        session.execute(delete(Defence).filter_by(issued_variant_id=work_id, answered_at=None))
        task = {
            "givens": dict(variant.givens),
            "steps": steps,
            "typed": {},
            "language": work.student.reading_language,
        }
        session.add(Defence(issued_variant_id=work_id, account_id=account_id, **task))
        what = Message("Gave a defence.").at(Message.verbatim(variant.problem.title))
        audit.record(session, account_id, work.assignment, what, work.student.id)


def _fresh_variant(database: Database, work: StudentProblem) -> Variant:
    """On the student's own scheme where it can be. Without ranges, a row of the table that is nobody's."""
    with database.reading() as session:
        part = session.get_one(Part, work.part_id)
        with suppress(Refusal), taken_variants(session, part) as taken:
            drawn = draw_unlike(problem_of(part), new_seed(), taken, scheme=work.variant.scheme)
            return replace(work.variant, givens=drawn.givens)
        issued = session.scalars(select(IssuedVariant).filter_by(part_id=part.id))
        held = {fingerprint(variant_of(part, each)) for each in issued}
        if unheld := unheld_rows([variant_of(part, row) for row in rows_of(session, part)], held):
            return secrets.choice(unheld)
    raise Refusal(
        "There are no fresh numbers: this problem has no ranges to draw from, and every row of its table is issued."
    )


def _chosen_steps(key: Solution) -> list[str]:
    """Any run of steps among those with the most to calculate: no zero, and no number that came before."""
    asked, seen, is_new = key.variant.layout.asked, {0.0}, []
    for step in asked:
        if not step.kind.is_computed:  # a drawing, or a function of z
            is_new.append(not step.kind.is_conclusion)
            continue
        size = abs(float(f"{as_number(key.values[step.id]):.9g}"))
        is_new.append(step.kind.is_continuous and size not in seen)
        seen.add(size)
    counts = {start: sum(is_new[start : start + STEPS]) for start in range(max(1, len(asked) - STEPS + 1))}
    start = secrets.choice([start for start, count in counts.items() if count == max(counts.values())])
    return [step.id for step in asked[start : start + STEPS]]


def defences_of(database: Database, work: StudentProblem) -> Sequence[Defence]:
    """The newest first. For a work that its student or staff have opened, as are the functions below."""
    return database.scalars(_NEWEST_FIRST, work_id=work.id)


def task_of(work: StudentProblem, defence: Defence) -> DefenceTask | None:
    """None if a regrade has changed the problem so that it no longer fits."""
    variant = replace(work.variant, givens=givens_from(defence.givens))
    try:
        check_variant(variant)
    except Refusal:
        return None
    return (
        DefenceTask(defence, variant)
        if {step.id for step in variant.layout.asked} >= set(defence.steps)
        else None
    )


def waiting_defences(database: Database, student_id: int) -> Sequence[int]:
    """The ids of the student's works that have one."""
    own = select(Defence.issued_variant_id).join(IssuedVariant).where(IssuedVariant.student_id == student_id)
    is_open = (Defence.answered_at.is_(None), Defence.given_at > now() - OPEN_FOR)
    return database.scalars(own.where(*is_open).order_by(Defence.id.desc()))


def answer_defence(
    database: Database, work: StudentProblem, defence_id: int | None, form: Mapping[str, str], language: str
) -> None:
    """There is one go. Answers that cannot be read do not use it."""
    with database.writing() as session:
        work = lock_work(session, work.id)
        if work.assignment.course.archived_at:
            raise Archived
        defence = session.scalar(_NEWEST_FIRST.limit(1), {"work_id": work.id})
        task = task_of(work, defence) if defence and defence.id == defence_id else None
        if defence is None or task is None:
            raise Refusal("That defence has been replaced, so your answers were not checked.")
        if not is_waiting(defence):
            raise Refusal("This defence is over, so your answers were not checked.")
        layout = task.variant.layout
        typed = typed_in(form, (layout.steps[id] for id in defence.steps))
        own = {id: answer for id, answer in read_sheet(layout, typed, language).items() if id in typed}
        if causes := unreadable(own):
            raise UnreadableAnswers(causes)
        if all(answer is None for answer in own.values()):
            raise Refusal("Enter at least one answer.")
        others = {step.id: task.key.answer(step) for step in layout.asked} | {
            step.id: value for step, value in task.supplied
        }
        texts = {id: layout.steps[id].kind.typed(layout.steps[id], value) for id, value in others.items()}
        marks = mark(task.variant, {**read_sheet(layout, texts, "en"), **own})
        defence.typed, defence.language, defence.answered_at = typed, language, now()
        defence.marking = {
            "convention": sorted(marks.convention),
            "steps": stored_steps({id: marks.steps[id] for id in typed}),
        }
