"""Marks a simulated class on each problem. Prints a row of figures for each, and an example of any miss.

python -m benchmarks.simulated_class [PROBLEM ...]
"""

import random
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean

from benchmarks.idle_sheets import idle_sheets
from grader.formulas.evaluation import as_number
from grader.marking import Marks, Verdict
from grader.marking.copying import VariantMatcher, mark_in_class
from grader.problem import Problem
from grader.quantities import Step
from grader.reading.answers import read_sheet
from grader.solving import Variant, solve
from variants.catalogue import built_in_problem, problem_ids
from variants.sampling import draw_variants
from variants.simulated_students import SimulatedStudent, mistaken_students

CLASS_SIZE = 200
_POWERS = [power for power in range(-6, 7) if power]
SEED = "simulated class"


@dataclass(frozen=True)
class Target:
    title: str
    least: float = 0
    most: float = 1
    is_honest: bool = False  # the work that it is measured on


TARGETS = {
    "four digits": Target("Full marks, 4 digits", least=1, is_honest=True),
    "three digits": Target("Full marks, 3 digits", least=0.99, is_honest=True),
    "4% off": Target("4% off, accepted", most=0),
    "one slip": Target("One slip costs one step", least=1, is_honest=True),
    "three slips": Target("Three slips cost three steps at most", least=0.97, is_honest=True),
    "unasked": Target("A slip in an unasked value costs one", least=0.9, is_honest=True),
    "misread": Target("A misread given costs one", least=0.9, is_honest=True),
    "copy": Target("Copy: score", most=0.25),
    "copy flagged": Target("Copy: flagged", least=0.95),
    "same scheme": Target("Copy within a scheme: score"),
    "no follow-through": Target("Copy within a scheme: no follow-through", least=0.95),
    "erased": Target("Copy, start erased: score", most=0.25),
    "memorised": Target("Memorised: score", most=0.25),
    "zeros": Target("Zeros: score", most=0.05),
    "powers": Target("Random powers of ten: score", most=0.4),
    "no arithmetic": Target("No arithmetic: best score", most=0.3),
    "honest flagged": Target("Honest, flagged", most=0, is_honest=True),
    "named": Target("Least named mistake", least=0.95, is_honest=True),
    "right named": Target("Right, yet a mistake named", most=0, is_honest=True),
}


def draw_class(problem: Problem) -> list[Variant]:
    return draw_variants(problem, CLASS_SIZE, SEED)


class SimulatedClass:
    def __init__(self, variants: Sequence[Variant], every: int = 1) -> None:
        """With `every`, only one student in so many takes part."""
        self.variants = variants
        self.matcher = VariantMatcher(lambda: self.variants)
        self.chance = random.Random(SEED)
        self.seen: dict[str, list[float]] = defaultdict(list)
        self.named: dict[str, list[bool]] = defaultdict(list)
        self.examples: dict[str, str] = {}
        self.was_flagged = False  # the last sheet
        for position, variant in list(enumerate(self.variants))[::every]:
            self._right(variant)
            self._four_percent_off(variant)
            self._slips(variant)
            self._mistaken(variant)
            self._without_working(variant)
            self._dishonest(variant, self.variants[position - self.chance.randrange(1, CLASS_SIZE)])

    @cached_property
    def figures(self) -> dict[str, float]:
        means = {name: fmean(values) for name, values in self.seen.items()}
        means["memorised"] = max(mean for name, mean in means.items() if name.startswith("memorised"))
        means["named"] = min(map(fmean, self.named.values()))
        means["no arithmetic"] = max(self.seen["no arithmetic"])
        return {name: means[name] for name in TARGETS if name in means}

    @property
    def misses(self) -> dict[str, float]:
        figures = self.figures
        return {
            name: value
            for name, value in figures.items()
            if not TARGETS[name].least <= value <= TARGETS[name].most
        }

    def _note(self, name: str, value: float, variant: Variant, marks: Marks, detail: object = "") -> None:
        self.seen[name].append(value)
        target = TARGETS[name.partition(",")[0]]
        if not target.least <= value <= target.most:
            self.examples.setdefault(name, _example(variant, marks, detail))

    def _marked(self, variant: Variant, answers: Mapping[str, str], honest: bool = True) -> Marks:
        sheet = read_sheet(variant.layout, answers, "en")
        marks, flagged = mark_in_class(variant, sheet, self.matcher.resemblance)
        self.was_flagged = bool(flagged)
        if honest:
            self._note("honest flagged", bool(flagged), variant, marks, flagged)
        return marks

    def _student(self, variant: Variant, student: SimulatedStudent | None = None) -> SimulatedStudent:
        return replace(student or SimulatedStudent(), convention=self.chance.choice(variant.conventions))

    def _right(self, variant: Variant) -> None:
        for name, digits in (("four digits", 4), ("three digits", 3)):
            for convention in variant.conventions:
                marks = self._marked(variant, SimulatedStudent(digits, convention).sheet(variant))
                self._note(name, marks.score == 1, variant, marks)
                self._note("right named", any(step.mistakes for step in marks.steps.values()), variant, marks)

    def _four_percent_off(self, variant: Variant) -> None:
        """Leaves out a value whose stated band is wider: by its own tolerance, or by a floor."""
        key = solve(variant)
        narrow = [
            s for s in _numbers(variant) if s.kind.band(s, key) < 0.015 * abs(as_number(key.values[s.id]))
        ]
        for step in self.chance.sample(narrow, min(2, len(narrow))):
            off = step.kind.typed(step, as_number(key.values[step.id]) * self.chance.choice((0.96, 1.04)))
            marks = self._marked(variant, SimulatedStudent(digits=6).sheet(variant) | {step.id: off})
            self._note("4% off", bool(marks.steps[step.id].points), variant, marks, step.id)

    def _slips(self, variant: Variant) -> None:
        """Each is carried on. A step that cannot then be worked out is left blank, and not counted."""

        def slip() -> Callable[[float], float]:
            return (self.chance.choice((-1, 1)) * self.chance.uniform(0.08, 0.3) + 1).__mul__

        def note(name: str, most: int, student: SimulatedStudent, read: Variant, detail: object) -> None:
            answers = self._student(variant, student).sheet(read)
            marks = self._marked(variant, answers)
            lost = sum(step.out_of - step.points for id, step in marks.steps.items() if id in answers)
            if lost or name == "one slip":
                self._note(name, lost <= most, variant, marks, detail)

        numbers, layout = [step.id for step in _numbers(variant)], variant.layout
        unasked = [step.id for step in layout.order if step.kind.is_continuous and not step.points]
        for name, ids, count in (
            ("one slip", numbers, 1),
            ("three slips", numbers, 3),
            ("unasked", unasked, 1),
        ):
            if len(ids) >= count:
                slips = {id: slip() for id in self.chance.sample(ids, count)}
                note(name, count, SimulatedStudent(slips=slips), variant, list(slips))
        given = self.chance.choice([each for each in layout.givens.values() if each.is_number])
        misread = float(f"{slip()(as_number(given.from_si(variant.values[given.id]))):.3g}")
        note(
            "misread",
            1,
            SimulatedStudent(),
            replace(variant, givens={**variant.givens, given.id: misread}),
            given.id,
        )

    def _mistaken(self, variant: Variant) -> None:
        ways = defaultdict(list)
        for mistake, student in mistaken_students(variant.layout):
            ways[mistake].append(student)
        for mistake, students in ways.items():
            marks = self._marked(variant, self._student(variant, self.chance.choice(students)).sheet(variant))
            if any(step.verdict is Verdict.WRONG for step in marks.steps.values()):
                self.named[mistake].append(any(mistake in step.mistakes for step in marks.steps.values()))
                if not self.named[mistake][-1]:
                    self.examples.setdefault(f"named, {mistake}", _example(variant, marks, ""))

    def _dishonest(self, variant: Variant, classmates: Variant) -> None:
        asked = variant.layout.asked
        copied = self._student(classmates).sheet(classmates)
        marks = self._marked(variant, copied, honest=False)
        self._note("copy", marks.score, variant, marks)
        self._note("copy flagged", self.was_flagged, variant, marks, classmates.givens)

        erased = {step.id for step in asked[: max(1, len(asked) // 5)]}
        alike = [each for each in self.variants if each.scheme == variant.scheme and each is not variant]
        sheets = {
            "same scheme": SimulatedStudent().sheet(alike[int(variant.label) % len(alike)]),
            "erased": {id: text for id, text in copied.items() if id not in erased},
            "zeros": {
                step.id: step.kind.typed(step, 1.0) if step.kind.is_conclusion else "0" for step in asked
            },
        }
        # One sheet for everyone, worked from a first answer that is right for somebody, tiny or huge.
        model = self.variants[0]
        for scale in (1, 1.37e-4, 1.37e4):
            slips = {_numbers(model)[0].id: scale.__mul__ if isinstance(scale, float) else float}
            if variant is not model:
                sheets[f"memorised, {scale}"] = SimulatedStudent(slips=slips).sheet(model)
        for name, answers in sheets.items():
            marks = self._marked(variant, answers, honest=False)
            self._note(name, marks.score, variant, marks)
            if name == "same scheme":
                follows = any(step.verdict is Verdict.FOLLOW_THROUGH for step in marks.steps.values())
                self._note("no follow-through", not follows, variant, marks)

    def _without_working(self, variant: Variant) -> None:
        values, asked = SimulatedStudent().values(variant), variant.layout.asked
        powers = {
            step.id: step.kind.typed(step, as_number(values[step.id]) * 10.0 ** self.chance.choice(_POWERS))
            for step in _numbers(variant)
        }
        marks = self._marked(variant, SimulatedStudent().sheet(variant) | powers, honest=False)
        self._note("powers", marks.score, variant, marks)
        for answers in idle_sheets(variant, self.chance):
            marks = self._marked(variant, answers, honest=False)
            self._note("no arithmetic", marks.score, variant, marks, [answers.get(step.id) for step in asked])


def _numbers(variant: Variant) -> list[Step]:
    return [step for step in variant.layout.asked if step.kind.is_continuous]


def _example(variant: Variant, marks: Marks, detail: object) -> str:
    verdicts = " ".join(
        ":".join(filter(None, (id, step.verdict, *step.mistakes, step.slip_in, step.remark)))
        for id, step in marks.steps.items()
    )
    return f"{dict(variant.givens)} {detail} {verdicts}"


def table_row(
    id: str, figures: Mapping[str, float], misses: Mapping[str, float], names: Iterable[str] = TARGETS
) -> str:
    cells = (
        "none" if value is None else f"**{value * 100:.1f}**" if name in misses else f"{value * 100:.3g}"
        for name in names
        for value in [figures.get(name)]
    )
    return f"| `{id}` | {' | '.join(cells)} |"


def main(ids: list[str]) -> None:
    print(f"| Problem | {' | '.join(target.title for target in TARGETS.values())} |")
    print("|---" * (len(TARGETS) + 1) + "|")
    for id in ids or problem_ids():
        simulated = SimulatedClass(draw_class(built_in_problem(id)))
        print(table_row(id, simulated.figures, simulated.misses), flush=True)
        for name, example in simulated.examples.items():
            if name.partition(",")[0] in simulated.misses:
                print(f"{id}, {name}: {example}", file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1:])
