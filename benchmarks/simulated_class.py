"""Marks a simulated class on each problem. Prints a row of figures for each, and an example of any miss.

python -m benchmarks.simulated_class [PROBLEM ...]
"""

import random
import sys
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from statistics import fmean

from grader.formulas.evaluation import as_number
from grader.marking import Marks, Remark, Verdict, mark
from grader.marking.bands import band_of
from grader.marking.copying import VariantMatcher
from grader.problem import Kind, Problem, Step
from grader.reading.answers import read_sheet
from grader.solving import Variant, solve
from variants.catalogue import built_in_problem, problem_ids
from variants.drawing import draw_variants
from variants.simulated_students import Student, mistaken_students, typed

CLASS_SIZE = 200
SEED = "simulated class"


@dataclass(frozen=True)
class Target:
    title: str
    least: float = 0
    most: float = 1


TARGETS = {
    "four digits": Target("Full marks, 4 digits", least=1),
    "three digits": Target("Full marks, 3 digits", least=0.99),
    "4% off": Target("4% off, accepted", most=0),
    "one slip": Target("One slip costs one step", least=1),
    "copy": Target("Copy: score", most=0.25),
    "copy flagged": Target("Copy: flagged", least=0.95),
    "same scheme": Target("Copy within a scheme: score"),
    "erased": Target("Copy, start erased: score", most=0.25),
    "memorised": Target("Memorised: score", most=0.25),
    "zeros": Target("Zeros: score", most=0.05),
    "honest flagged": Target("Honest, flagged", most=0),
    "named": Target("Least named mistake", least=0.95),
    "right named": Target("Right, yet a mistake named", most=0),
}


class SimulatedClass:
    def __init__(self, problem: Problem, every: int = 1) -> None:
        """With `every`, only one student in so many takes part."""
        self.variants = draw_variants(problem, CLASS_SIZE, SEED)
        self.matcher = VariantMatcher(lambda: self.variants)
        self.chance = random.Random(SEED)
        self.seen: dict[str, list[float]] = defaultdict(list)
        self.named: dict[str, list[bool]] = defaultdict(list)
        self.examples: dict[str, str] = {}
        for position, variant in list(enumerate(self.variants))[::every]:
            self._right(variant)
            self._four_percent_off(variant)
            self._one_slip(variant)
            self._mistaken(variant)
            self._dishonest(variant, self.variants[position - self.chance.randrange(1, CLASS_SIZE)])

    @property
    def figures(self) -> dict[str, float]:
        means = {name: fmean(values) for name, values in self.seen.items()}
        means["memorised"] = max(mean for name, mean in means.items() if name.startswith("memorised"))
        means["named"] = min(map(fmean, self.named.values()))
        return {name: means[name] for name in TARGETS}

    @property
    def misses(self) -> dict[str, float]:
        figures = self.figures
        return {
            name: figures[name] for name, to in TARGETS.items() if not to.least <= figures[name] <= to.most
        }

    def _note(self, name: str, value: float, variant: Variant, marks: Marks, detail: object = "") -> None:
        self.seen[name].append(value)
        target = TARGETS[name.partition(",")[0]]
        if not target.least <= value <= target.most:
            self.examples.setdefault(name, _example(variant, marks, detail))

    def _marked(self, variant: Variant, answers: Mapping[str, str], honest: bool = True) -> Marks:
        sheet = read_sheet(variant.layout, answers, "en")
        marks = mark(variant, sheet)
        if honest:
            flagged = self.matcher.resemblance(variant, sheet, marks)
            self._note("honest flagged", bool(flagged), variant, marks, flagged)
        return marks

    def _student(self, variant: Variant, student: Student | None = None) -> Student:
        return replace(student or Student(), convention=self.chance.choice(variant.conventions))

    def _right(self, variant: Variant) -> None:
        for name, digits in (("four digits", 4), ("three digits", 3)):
            for convention in variant.conventions:
                marks = self._marked(variant, Student(digits, convention).sheet(variant))
                self._note(name, marks.score == 1, variant, marks)
                self._note("right named", any(step.mistakes for step in marks.steps.values()), variant, marks)

    def _four_percent_off(self, variant: Variant) -> None:
        """Leaves out a value whose stated band is wider: by its own tolerance, or by a floor."""
        key = solve(variant)
        narrow = [s for s in _numbers(variant) if band_of(s, key) < 0.015 * abs(as_number(key.values[s.id]))]
        for step in self.chance.sample(narrow, min(2, len(narrow))):
            off = typed(step, as_number(key.values[step.id]) * self.chance.choice((0.96, 1.04)))
            marks = self._marked(variant, Student(digits=6).sheet(variant) | {step.id: off})
            self._note("4% off", bool(marks.steps[step.id].points), variant, marks, step.id)

    def _one_slip(self, variant: Variant) -> None:
        """A yes, a no or a choice falls with the number behind it, by the rule for those."""
        step = self.chance.choice(_numbers(variant))
        factor = self.chance.choice((0.8, 0.87, 1.13, 1.25))
        answers = self._student(variant, Student(slips={step.id: lambda value: value * factor})).sheet(
            variant
        )
        marks = self._marked(variant, answers)
        lost = [
            id
            for id in answers
            if not marks.steps[id].points and marks.steps[id].remark is not Remark.UNSUPPORTED
        ]
        self._note("one slip", len(lost) <= 1, variant, marks, step.id)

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
        flagged = self.matcher.resemblance(variant, read_sheet(variant.layout, copied, "en"), marks)
        self._note("copy", marks.score, variant, marks)
        self._note("copy flagged", bool(flagged), variant, marks, classmates.givens)

        erased = {step.id for step in asked[: max(1, len(asked) // 5)]}
        alike = [each for each in self.variants if each.scheme == variant.scheme and each is not variant]
        sheets = {
            "same scheme": Student().sheet(alike[int(variant.label) % len(alike)]),
            "erased": {id: text for id, text in copied.items() if id not in erased},
            "zeros": {step.id: typed(step, 1.0) if step.kind.is_conclusion else "0" for step in asked},
        }
        # One sheet for everyone, worked from a first answer that is right for somebody, tiny or huge.
        model = self.variants[0]
        for scale in (1, 1.37e-4, 1.37e4):
            slips = {_numbers(model)[0].id: scale.__mul__ if isinstance(scale, float) else float}
            if variant is not model:
                sheets[f"memorised, {scale}"] = Student(slips=slips).sheet(model)
        for name, answers in sheets.items():
            marks = self._marked(variant, answers, honest=False)
            self._note(name, marks.score, variant, marks)


def _numbers(variant: Variant) -> list[Step]:
    return [step for step in variant.layout.asked if step.kind is Kind.NUMBER]


def _example(variant: Variant, marks: Marks, detail: object) -> str:
    verdicts = " ".join(f"{id}:{step.verdict}{list(step.mistakes) or ''}" for id, step in marks.steps.items())
    return f"{dict(variant.givens)} {detail} {verdicts}"


def table_row(id: str, figures: Mapping[str, float], misses: Mapping[str, float]) -> str:
    cells = (
        f"**{value * 100:.1f}**" if name in misses else f"{value * 100:.3g}"
        for name, value in figures.items()
    )
    return f"| `{id}` | {' | '.join(cells)} |"


def main(ids: list[str]) -> None:
    print(f"| Problem | {' | '.join(target.title for target in TARGETS.values())} |")
    print("|---" * (len(TARGETS) + 1) + "|")
    for id in ids or problem_ids():
        simulated = SimulatedClass(built_in_problem(id))
        print(table_row(id, simulated.figures, simulated.misses), flush=True)
        for name, example in simulated.examples.items():
            if name.partition(",")[0] in simulated.misses:
                print(f"{id}, {name}: {example}", file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1:])
