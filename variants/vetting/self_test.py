"""Marks made-up sheets, to show an author how their problem will treat students."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from grader.marking import Marks, mark
from grader.messages import Message
from grader.problem import ResolvedProblem
from grader.reading.answers import read_sheet
from grader.solving import Variant
from variants.simulated_students import SimulatedStudent, mistaken_students

MAX_MISTAKEN_SHEETS = 60


@dataclass(frozen=True)
class Trial:
    id: str  # right, rounded, zero, blank, or a mistake's id
    name: Message
    score: float
    remark: Message | None = None  # where the mark is not what it should be
    is_fault: bool = False  # then students would be marked wrongly


def marked(variant: Variant, typed: Mapping[str, str]) -> Marks:
    return mark(variant, read_sheet(variant.layout, typed, "en"))


def right_sheets(variant: Variant) -> Iterator[Trial]:
    sheets = {
        "right": (Message("Right answers"), SimulatedStudent(10, variant.conventions[0])),
        "rounded": (
            Message("Four digits at each step, and a textbook's rounded formulas"),
            SimulatedStudent(4, variant.conventions[:2][-1]),
        ),
    }
    for id, (name, student) in sheets.items():
        marks = marked(variant, student.sheet(variant))
        lost = ", ".join(step for step, each in marks.steps.items() if each.points < each.out_of)
        remark = Message("Right work loses points at {steps}.", steps=lost) if lost else None
        yield Trial(id, name, marks.score, remark, is_fault=bool(lost) and id == "right")


def empty_sheets(variant: Variant) -> Iterator[Trial]:
    numbers = [x for x in variant.layout.asked if not x.kind.is_conclusion and (x.kind.is_computed or x.over)]
    zeros = marked(variant, {step.id: "0" for step in numbers})
    earning = ", ".join(step.id for step in numbers if zeros.steps[step.id].points and not step.may_be_zero)
    remark = Message("A zero earns points at {steps}.", steps=earning) if earning else None
    yield Trial("zero", Message("Zeros everywhere"), zeros.score, remark)
    yield Trial("blank", Message("A blank sheet"), marked(variant, {}).score)


def _is_still_invited(layout: ResolvedProblem, mistake: str) -> bool:
    """Once steps are left out, a mistake can be expected to show only if a step that is asked has it."""
    return not layout.left_out or any(mistake in step.mistakes for step in layout.asked)


def mistaken_sheets(variants: Sequence[Variant], check_time: Callable[[], None]) -> Iterator[Trial]:
    """One for each mistake: the first sheet on which it is named, or else one on which it is not."""
    named: set[str] = set()
    missed: dict[str, Trial] = {}
    for variant in (each.in_numbers for each in variants):
        # A yes or a no is never diagnosed.
        numbers = [step.id for step in variant.layout.asked if not step.kind.is_conclusion]
        students = (each for each in mistaken_students(variant.layout) if each[0] not in named)
        for id, student in islice(students, MAX_MISTAKEN_SHEETS):
            check_time()
            marks = marked(variant, student.sheet(variant))
            title = variant.problem.mistakes[id].title
            if any(id in step.mistakes for step in marks.steps.values()):
                named.add(id)
                yield Trial(id, title, marks.score)
            elif not _is_still_invited(variant.layout, id):
                continue
            elif any(marks.steps[step].verdict.is_fault for step in numbers):
                missed[id] = Trial(id, title, marks.score, Message("It loses points, but is not named."))
            elif any(id in x.mistakes for x in variant.layout.order if x.id not in variant.layout.written):
                remark = Message("It changes no answer in the variants that were tried.")
                missed.setdefault(id, Trial(id, title, marks.score, remark))
    yield from (trial for id, trial in missed.items() if id not in named)
