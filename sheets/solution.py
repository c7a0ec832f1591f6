"""The worked solution: each step as symbols, then numbers, then the result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from grader.marking import Remark, Verdict
from grader.quantities import Step
from grader.solving import Solution, Variant
from sheets.answers import printer_of
from sheets.feedback import AnswerRow
from sheets.figures.drawing import Drawing, member_with_plots, solution_drawings
from sheets.figures.own_diagrams import own_plots
from sheets.figures.plots import Plot, Trace, plotted
from sheets.maths.steps import Equation, step_equation
from sheets.statement import shortcuts_text
from sheets.text import Text, label_of, plain, prose, with_symbols
from sheets.translation import _, join_sentences, sentence_gap, translated


@dataclass(frozen=True)
class WorkedStep:
    explanation: Text
    label: Text
    equation: Equation
    words: Text  # in place of an equation
    verdict: Verdict | None  # of the student's answer, where it is not the key's
    departure: str


@dataclass(frozen=True)
class WorkedSolution:
    preface: Text
    sections: list[tuple[str, list[WorkedStep]]]
    drawings: list[Drawing]


def worked_solution(solution: Solution, rows: Sequence[AnswerRow] = ()) -> WorkedSolution:
    """With a student's rows, it also shows where their path leaves it."""
    layout = solution.variant.layout
    strayed = {
        row.step.id: row for row in rows if row.value_verdict in (Verdict.WRONG, Verdict.FOLLOW_THROUGH)
    }

    def worked(step: Step) -> WorkedStep:
        explanation = prose(step.explanation, layout.quantities, solution.values)
        row = strayed.get(step.id)
        departure = (row.value_verdict, _departure(row)) if row else (None, "")
        words = printer_of(step).in_words(
            solution.answer(step) if step.points else solution.values.get(step.id)
        )
        shown = _by_its_formula(step, solution)
        if shown is not solution:
            remark = _(
                "Your {answer} is right too, and the solution goes on from it.",
                answer=printer_of(step).amount(solution.answer(step)),
            )
            explanation += plain((sentence_gap() if explanation else "") + remark)
        return WorkedStep(explanation, label_of(step), step_equation(step, shown), words, *departure)

    sections = [
        (
            translated(heading),
            [worked(step) for step in steps if printer_of(step).is_in_solution and not step.is_hidden],
        )
        for heading, steps in layout.sections
    ]
    return WorkedSolution(
        _preface(solution), sections, solution_drawings(solution, _plots_of(solution.variant, rows))
    )


def _by_its_formula(step: Step, solution: Solution) -> Solution:
    """A size that the step's condition accepted is not what its equation comes to."""
    if not step.accepts or step.kind.is_conclusion:
        return solution
    value = step.formula.value(solution.values, solution.convention)
    if step.kind.fits(step, value, solution):
        return solution
    return replace(solution, values={**solution.values, step.id: value})


def _departure(row: AnswerRow) -> str:
    if row.mark and row.value is None:
        return join_sentences(row.remarks)
    answer = row.typed if row.value is None else printer_of(row.step).amount(row.value)
    if row.value_verdict is Verdict.FOLLOW_THROUGH or (row.mark and row.mark.remark is Remark.WITHHELD):
        return _("You had {answer}, carried on from an earlier step.", answer=answer)
    return join_sentences(
        [_("Your path leaves the solution here: you had {answer}.", answer=answer), *row.remarks]
    )


@dataclass(frozen=True)
class OwnDiagrams:
    """The student's diagrams under the member, with the wrong segments marked."""

    variant: Variant
    plots: list[Plot]

    @property
    def caption(self) -> Text:
        layout = self.variant.layout
        ends = {name for each in layout.diagrams for x in each.pieces for end in x.ends for name in end.names}
        if all(trace and trace.span for plot in self.plots for trace in plot.traces):
            is_crossed = any(trace and trace.is_wrong for plot in self.plots for trace in plot.traces)
            return plain(_("A cross marks a stretch that is wrong.") if is_crossed else "")
        if any(layout.steps[id].points for id in layout.fellow_ordinates.keys() - ends):
            sentences = [_("Drawn from your ordinates. A line is curved only where you gave an extremum.")]
        else:
            sentences = [_("Drawn from your ordinates, with straight lines between them.")]
        if any(trace and trace.is_wrong for plot in self.plots for trace in plot.traces):
            sentences.append(_("A cross marks a segment with a wrong ordinate."))
        return plain(join_sentences(sentences))

    def drawn(self) -> Drawing:
        return Drawing(member_with_plots(self.variant, self.plots), self.caption)


def own_diagrams(variant: Variant, rows: Sequence[AnswerRow]) -> OwnDiagrams | None:
    plots = [plot for plot in _plots_of(variant, rows) if any(plot.traces)]
    return OwnDiagrams(variant, plots) if plots else None


def _plots_of(variant: Variant, rows: Sequence[AnswerRow]) -> list[Plot]:
    answered = [row for row in rows if row.value is not None]
    answers, verdicts = {x.step.id: x.value for x in answered}, {x.step.id: x.value_verdict for x in answered}
    plots = {plot.diagram.id: plot for plot in own_plots(variant, answers, verdicts)}
    drawn: dict[str, list[Trace]] = {}
    for row in answered:
        if (diagram := row.step.kind.diagram) and (
            traces := printer_of(row.step).traces(row.value, row.mark, variant)
        ):
            drawn[diagram.id] = [*drawn.get(diagram.id, ()), *traces]
            plots[diagram.id] = Plot(diagram, drawn[diagram.id])
    return [plots[each.id] for each in plotted(variant.layout) if each.id in plots]


def _preface(solution: Solution) -> Text:
    sentences = [
        _("Where units do not fit together, numbers go into the formulas in newtons, metres and pascals.")
    ]
    if taken := solution.convention & solution.variant.layout.shortcuts:
        sentences.append(
            _("This solution uses the rounded formulas: {formulas}.", formulas=shortcuts_text(taken))
        )
    return with_symbols(join_sentences(sentences))
