"""The feedback sheet: a student's answers and verdicts and, once released, the worked solution."""

from collections.abc import Sequence

from reportlab.platypus import CondPageBreak, Flowable, KeepTogether, Spacer

from grader.marking import Marks, Verdict
from grader.messages import excerpt
from grader.solving import Solution, Variant
from sheets.feedback import VERDICT_SIGNS, AnswerRow, follow_through_note, score_text
from sheets.figures.drawing import Drawing
from sheets.figures.scene import INK, LOAD, PLOT
from sheets.pdf.blocks import Addressee, data_and_signs, figure, letterhead, text_and_figures
from sheets.pdf.document import RULE, WIDTH, build_pdf, table
from sheets.pdf.equations import EquationLines
from sheets.pdf.names import printable
from sheets.pdf.paragraphs import (
    CELL,
    GREY,
    HEADING,
    NOTE,
    STRONG_CELL,
    SUBHEADING,
    Style,
    column_for,
    paragraph,
)
from sheets.solution import own_diagrams, worked_solution
from sheets.statement import statement_of
from sheets.text import label_of, symbol_of
from sheets.translation import _, format_number

_VERDICT_STYLES = {
    Verdict.CORRECT: Style(size=8.8, colour="#17633a"),
    Verdict.FOLLOW_THROUGH: Style(size=8.8, colour=PLOT),
    Verdict.WRONG: Style("bold", 8.8, LOAD),
    Verdict.UNREADABLE: Style("bold", 8.8, LOAD),
    Verdict.BLANK: Style(size=8.8, colour=GREY),
}
_DEPARTURE_STYLES = {
    Verdict.WRONG: Style(size=8.3, colour=LOAD, before=2),
    Verdict.FOLLOW_THROUGH: Style(size=8.3, colour=GREY, before=2),
}
_REMARK = Style(size=8.3)
_ROOM_FOR_A_SOLUTION = 220
_FITS_A_COLUMN = 15  # characters


def feedback_pdf(
    addressee: Addressee,
    variant: Variant,
    rows: Sequence[AnswerRow],
    marks: Marks | None,
    solution: Solution | None,
    notes: Sequence[str] = (),
    score: str = "",
) -> bytes:
    """`score` stands for the sum of the marks where a penalty makes them differ."""

    def story() -> list[Flowable]:
        statement = statement_of(variant)
        result = _("Result: {score}", score=score or score_text(marks)) if marks else _("Your answers")
        # The marks come first: they are what is looked for, and there they have a whole page to fit on.
        parts = [
            *letterhead(addressee, statement.title, variant.label),
            paragraph(result, HEADING),
            *(paragraph(note, Style(size=8.3, colour=GREY, after=3)) for note in notes),
            _answers(rows, with_key=solution is not None),
            Spacer(0, 5),
            paragraph(follow_through_note(rows), NOTE),
        ]
        restated = [
            KeepTogether([paragraph(_("Statement"), HEADING), *text_and_figures(statement, scale=0.68)]),
            *data_and_signs(statement),
        ]
        if solution:
            return [*parts, *restated, CondPageBreak(_ROOM_FOR_A_SOLUTION), *_solution(solution, rows)]
        later = _(
            "The key and the worked solution are added to this sheet once your instructor releases them."
        )
        parts += [paragraph(later, NOTE), *restated]
        if own := own_diagrams(variant, rows):
            parts.append(_figure_under(paragraph(_("Your diagrams"), HEADING), own.drawn()))
        return parts

    title = _("Feedback sheet")
    return build_pdf(
        title, f"{title}  ·  {printable(addressee.name) or addressee.code}", story, addressee.paper
    )


def _answers(rows: Sequence[AnswerRow], with_key: bool) -> Flowable:
    verdict_titles = [_("Verdict"), _("Points")] if any(row.mark for row in rows) else ["", ""]
    titles = [_("Step"), "", _("Your answer"), _("Key") if with_key else "", *verdict_titles]
    cells: list[list[object]] = [[paragraph(title, STRONG_CELL) for title in titles]]
    commands: list[object] = [("LINEBELOW", (0, 0), (-1, 0), 0.7, INK)]
    for row in rows:
        names = [paragraph(label_of(row.step), CELL), paragraph(symbol_of(row.step), CELL)]
        under: list[Flowable] = [paragraph(remark, _REMARK) for remark in row.remarks]
        if _is_long(row):
            cells.append([*names, "", "", *_verdict(row)])
            under[:0] = _in_full(row)
        else:
            cells.append([*names, _answer(row), paragraph(row.key, CELL) if with_key else "", *_verdict(row)])
        if under:
            y = len(cells)
            cells.append([under, *[""] * 5])
            commands += [
                ("SPAN", (0, y), (-1, y)),
                ("LEFTPADDING", (0, y), (0, y), 12),
                ("NOSPLIT", (0, y - 1), (-1, y)),
            ]
        commands.append(("LINEBELOW", (0, len(cells) - 1), (-1, len(cells) - 1), 0.3, RULE))
    symbols = column_for((symbol_of(row.step) for row in rows), CELL, 34, 56)
    widths = [symbols, 84, 76, 74, 42] if with_key else [symbols, 128, 7, 80, 42]
    return table(cells, [WIDTH - sum(widths), *widths], *commands, padding=1.7, header=True)


def _is_long(row: AnswerRow) -> bool:
    """A drawing, an expression or a sentence, which would break in the middle of a number or a word."""
    is_plain = row.step.kind.is_continuous and row.step.kind.is_one_number
    return not is_plain and max(len(row.key), 0 if row.value is None else len(row.typed)) > _FITS_A_COLUMN


def _answer(row: AnswerRow) -> list[Flowable]:
    return [
        paragraph(excerpt(row.typed, 100), CELL),
        *([paragraph(row.read_as, NOTE)] if row.read_as else []),
    ]


def _in_full(row: AnswerRow) -> list[Flowable]:
    lines = ((_("Your answer"), excerpt(row.typed, 1500), row.read_as), (_("Key"), row.key, ""))
    return [
        each
        for name, text, note in lines
        if text or note
        for each in (
            paragraph(_("{place}: {cause}", place=name, cause=text), CELL),
            *[paragraph(note, NOTE)] * bool(note),
        )
    ]


def _verdict(row: AnswerRow) -> list[object]:
    if row.mark is None or row.verdict is None:
        return ["", ""]
    return [
        paragraph(row.verdict_text, _VERDICT_STYLES[row.verdict]),
        paragraph(f"{format_number(row.mark.points)} / {format_number(row.mark.out_of)}", CELL),
    ]


def _figure_under(above: Flowable, drawing: Drawing) -> Flowable:
    return KeepTogether([above, figure(drawing, 0.8)])


def _solution(solution: Solution, rows: Sequence[AnswerRow]) -> list[Flowable]:
    worked = worked_solution(solution, rows)
    story: list[Flowable] = [paragraph(_("Worked solution"), HEADING), paragraph(worked.preface, NOTE)]
    for heading, steps in worked.sections:
        opening = [paragraph(heading, SUBHEADING)] if heading else []
        for step in steps:
            if step.explanation:
                opening.append(paragraph(step.explanation, Style(size=8.8, before=2)))
            working: list[Flowable] = [
                paragraph(step.words, CELL) if step.words else EquationLines(step.equation)
            ]
            if step.verdict:
                working.append(
                    paragraph(
                        f"{VERDICT_SIGNS[step.verdict]} {step.departure}", _DEPARTURE_STYLES[step.verdict]
                    )
                )
            line = [paragraph(step.label, NOTE), working]
            story.append(KeepTogether([*opening, table([line], [118, WIDTH - 118], padding=2.4)]))
            opening = []
    for index, drawing in enumerate(worked.drawings):
        above = Spacer(0, 12) if index else paragraph(_("Diagrams"), HEADING)
        story.append(_figure_under(above, drawing))
    return story
