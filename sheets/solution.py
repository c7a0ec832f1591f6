"""The worked solution: each step as symbols, then numbers, then the result."""

from dataclasses import dataclass

from grader.problem import Kind, Step
from grader.solving import Solution
from sheets.figures.drawing import Drawing, solution_drawings
from sheets.maths.steps import Equation, step_equation
from sheets.statement import shortcuts_text
from sheets.text import Text, label_of, prose, with_symbols
from sheets.translation import _, translated


@dataclass(frozen=True)
class WorkedStep:
    explanation: Text
    label: Text
    equation: Equation


@dataclass(frozen=True)
class WorkedSolution:
    preface: Text
    sections: list[tuple[str, list[WorkedStep]]]
    drawings: list[Drawing]


def worked_solution(solution: Solution) -> WorkedSolution:
    layout = solution.variant.layout

    def worked(step: Step) -> WorkedStep:
        explanation = prose(step.explanation, layout.quantities, solution.values)
        return WorkedStep(explanation, label_of(step), step_equation(step, solution))

    sections = [
        (translated(heading), [worked(step) for step in steps if step.kind is not Kind.NOTE])
        for heading, steps in layout.sections
    ]
    return WorkedSolution(_preface(solution), sections, solution_drawings(solution))


def _preface(solution: Solution) -> Text:
    sentences = [_("Where units differ, numbers are put into the formulas in newtons, metres and pascals.")]
    if taken := solution.convention & solution.variant.layout.shortcuts:
        sentences.append(
            _("This solution uses the rounded formulas: {formulas}.", formulas=shortcuts_text(taken))
        )
    return with_symbols(" ".join(sentences))
