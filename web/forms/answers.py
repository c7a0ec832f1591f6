"""The answer form: each field with how its text is read. The page and its live preview share this."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from grader.answers import Answer
from grader.messages import Refusal
from grader.quantities import Step
from grader.reading.answers import read_answer, typed_in
from grader.reading.digits import GROUP_MARKS
from grader.reading.numbers import Ambiguous
from grader.solving import Variant
from sheets.answers import Printer, printer_of
from sheets.feedback import AnswerRow
from sheets.figures.drawing import plots_alone
from sheets.figures.own_diagrams import own_plots
from sheets.translation import current_language, format_number, translate


@dataclass(frozen=True)
class AnswerField:
    step: Step
    text: str
    value: Answer = None
    note: str = ""  # how it is read, or why it cannot be
    is_unreadable: bool = False
    readings: Sequence[str] = ()  # of an ambiguous number, to tap
    earlier: AnswerRow | None = None  # its marks, while the text is still that of the last attempt

    @property
    def printer(self) -> Printer:
        return printer_of(self.step)


@dataclass(frozen=True)
class AnswerForm:
    fields: Mapping[str, AnswerField]
    diagrams: Mapping[str, str]  # as SVG
    ordinates: Mapping[str, list[str]]  # by diagram: the fields that it is drawn from
    variant: Variant
    student: str  # whose order the options of a concept question are in

    @property
    def member(self) -> dict[str, object]:
        """For a field that is filled in under it: its place among the statement's figures, and its length."""
        layout = self.variant.layout
        stated = [each for each in layout.figures if not each.solution_only]
        lengths = layout.segment_lengths(self.variant.values)
        return {
            "figure": stated.index(layout.member) if layout.member else None,
            "length": f"{sum(lengths):.10g}",
        }

    @property
    def group_mark(self) -> str:
        return GROUP_MARKS[current_language()]

    @property
    def decimal_mark(self) -> str:
        return format_number(0.5)[1]

    def first_of_kind(self, step: Step) -> Step:
        return next(
            each.step for each in self.fields.values() if type(each.printer) is type(printer_of(step))
        )

    def diagrams_after(self, step_id: str) -> list[str]:
        return [id for id, fields in self.ordinates.items() if fields[-1] == step_id]

    @property
    def unreadable(self) -> list[AnswerField]:
        return [field for field in self.fields.values() if field.is_unreadable]


def answer_form(
    variant: Variant,
    typed: Mapping[str, str],
    marked: Sequence[AnswerRow] = (),
    marked_text: Mapping[str, str] | None = None,
    drawing: Collection[str] | None = None,
    student: str = "",
) -> AnswerForm:
    """`drawing` names the diagrams to draw, if not all."""
    layout = variant.layout
    typed = typed_in(typed, layout.asked)
    unchanged = {
        row.step.id: row
        for row in marked
        if row.mark and row.typed and marked_text and typed.get(row.step.id) == marked_text.get(row.step.id)
    }
    fields = {step.id: _field(step, typed[step.id], unchanged.get(step.id)) for step in layout.asked}
    plots = own_plots(variant, {id: field.value for id, field in fields.items() if field.value is not None})
    ordinates = {plot.diagram.id: [id for id in fields if id in plot.diagram.ordinates] for plot in plots}
    drawn = [plot for plot in plots if drawing is None or plot.diagram.id in drawing]
    return AnswerForm(fields, plots_alone(variant, drawn), ordinates, variant, student or variant.label)


def _field(step: Step, text: str, earlier: AnswerRow | None) -> AnswerField:
    try:
        value = read_answer(step, text, current_language())
    except Refusal as refusal:
        readings = refusal.readings if isinstance(refusal, Ambiguous) else ()
        return AnswerField(step, text, None, translate(refusal.messages[0]), True, readings)
    note = "" if value is None else printer_of(step).reading(value)
    return AnswerField(step, text, value, note, earlier=earlier)


def preview_of(variant: Variant, typed: Mapping[str, str]) -> dict[str, object]:
    wanted = typed.get("preview-diagrams")
    form = answer_form(variant, typed, drawing=None if wanted is None else wanted.split())
    return {
        "fields": {
            id: {"note": field.note, "unreadable": field.is_unreadable, "readings": field.readings}
            | ({"numbers": numbers} if (numbers := field.printer.numbers_in(field.text)) else {})
            for id, field in form.fields.items()
        },
        "diagrams": form.diagrams,
    }


def with_chosen_reading(form: Mapping[str, str]) -> dict[str, str]:
    """The button's name has a hyphen, which no step's name can."""
    id, _equals, text = form.get("chosen-reading", "").partition("=")
    return {**dict(form.items()), id: text}


def side_by_side(variant: Variant, sets: Sequence[Mapping[str, str]]) -> list[tuple[Step, list[str]]]:
    """Each step with its text in each set of answers. A choice is given in words."""

    def shown(step: Step, text: str) -> str:
        with suppress(Refusal):
            if (
                step.kind.takes_words
                and step.kind.is_conclusion
                and (value := read_answer(step, text, "en")) is not None
            ):
                return printer_of(step).amount(value)
        return text.strip()

    return [(step, [shown(step, typed.get(step.id, "")) for typed in sets]) for step in variant.layout.asked]
