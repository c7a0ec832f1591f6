from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import Literal

from grader.answers.diagram import DiagramKind
from grader.marking import StepMark, Verdict
from grader.messages import Refusal
from grader.mistakes import INCOMPLETE, NOT_CLOSED
from grader.reading.drawings import MAX_STRETCHES, Drawing, Stretch, StretchTexts, rows_in
from grader.reading.numbers import read_number
from grader.solving import Variant
from sheets.answers import Printer
from sheets.feedback import verdict_name
from sheets.figures.cross_diagrams import axis_symbol, outline_of
from sheets.figures.plots import Trace, drawn_trace
from sheets.maths.steps import Equation, StepWriter
from sheets.text import unit_text
from sheets.translation import _, current_language, format_number, join_sentences

_SHAPE_SIGNS = {"line": "→", "cap": "∩", "cup": "∪"}
_FEWEST_ROWS, _SPARE_ROWS = 8, 3


class DiagramPrinter(Printer):
    is_in_solution = False  # the solution ends with every diagram

    @property
    def kind(self) -> DiagramKind:
        assert isinstance(self.step.kind, DiagramKind)
        return self.step.kind

    @property
    def axis(self) -> str:
        return axis_symbol(self.kind.diagram)

    def amount(self, value: Drawing) -> str:
        def written(row: StretchTexts) -> str:
            rest = f"\u00a0{_SHAPE_SIGNS[row.shape]}\u00a0{row.last}" if row.shape else ""
            peak = f" ({row.peak}, {self.axis}\u00a0=\u00a0{row.place})" if row.peak else ""
            return f"{row.start}..{row.end}:\u00a0{row.first}{rest}{peak}"

        rows = self.kind.rows(self.step, value, format_number)
        return f"{'; '.join(map(written, rows))}\u00a0{unit_text(self.step.unit)}".strip()

    def equation(self, writer: StepWriter) -> Equation:
        return []

    def cell(self, value: Drawing) -> str:
        return self.kind.typed(self.step, value)

    def line(self) -> Literal["none"]:
        return "none"

    def hint(self) -> str:
        return _("draw it")

    def explained(
        self, value: Drawing, mark: StepMark, remarks: Callable[[StepMark], list[str]]
    ) -> list[str]:
        lines = []
        for part, run in groupby(zip(value, mark.parts, strict=False), lambda each: each[1]):
            if part.verdict in (Verdict.WRONG, Verdict.FOLLOW_THROUGH):
                stretches = [stretch for stretch, _part in run]
                verdict = _("{place}: {cause}", place=self._span(stretches), cause=verdict_name(part.verdict))
                lines.append(" — ".join(filter(None, (verdict, join_sentences(self._causes(part, remarks))))))
        has_gap = mark.verdict is Verdict.WRONG and not any(
            part.verdict is Verdict.WRONG for part in mark.parts
        )
        gap = (INCOMPLETE,) if INCOMPLETE in mark.mistakes or (mark.parts and has_gap) else ()
        return (
            lines
            + remarks(StepMark(Verdict.WRONG, 0, mistakes=gap))
            + remarks(StepMark(Verdict.WRONG, 0, mark.remark))
        )

    def _causes(self, part: StepMark, remarks: Callable[[StepMark], list[str]]) -> Iterator[str]:
        """Each is so, where a number's mistakes are only possible causes."""
        for id in part.mistakes:
            yield from remarks(
                StepMark(Verdict.WRONG if id == NOT_CLOSED else part.verdict, 0, mistakes=(id,))
            )
        yield from remarks(replace(part, mistakes=()))

    def _span(self, stretches: list[Stretch]) -> str:
        start, end = format_number(stretches[0].start), format_number(stretches[-1].end)
        return (
            f"{start}\u00a0≤\u00a0{self.axis}\u00a0≤\u00a0{end}\u00a0{unit_text(self.kind.axis_unit)}".strip()
        )

    def traces(self, value: Drawing, mark: StepMark | None, variant: Variant) -> list[Trace]:
        length, member = self.kind.length(variant), self.kind.pieces[0] if self.kind.diagram.members else None
        verdicts = [part.verdict for part in mark.parts] if mark and mark.parts else [None] * len(value)
        return [
            replace(drawn_trace(stretch, self.step.unit, length), verdict=verdict, member=member)
            for stretch, verdict in zip(value, verdicts, strict=False)
            if stretch.start < length and stretch.end > 0
        ]

    def outline(self) -> str:
        """Of its cross-section, as the points of an SVG polygon."""
        across = self.kind.diagram.across
        return " ".join(f"{x:.3f},{y:.3f}" for x, y in outline_of(across)) if across else ""

    def table_rows(self, text: str) -> list[StretchTexts]:
        """With rows to spare, for a form without its script."""
        rows = rows_in(text)[:MAX_STRETCHES]
        count = min(MAX_STRETCHES, max(_FEWEST_ROWS, len(rows) + _SPARE_ROWS))
        return rows + [StretchTexts()] * (count - len(rows))

    def numbers_in(self, text: str) -> dict[str, float]:
        numbers = {}
        for row in rows_in(text)[:MAX_STRETCHES]:
            places = (("z", each, self.kind.axis_unit) for each in (row.start, row.end, row.place))
            values = (("value", each, self.step.unit) for each in (row.first, row.last, row.peak))
            for sort, typed, unit in (*places, *values):
                with suppress(Refusal):
                    numbers[f"{sort} {typed}"] = read_number(typed, unit, current_language())
        return numbers
