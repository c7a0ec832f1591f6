"""The feedback sheet: a student's answers and verdicts and, once released, the worked solution."""

from collections.abc import Sequence

from reportlab.platypus import Flowable, KeepTogether, PageBreak, Spacer

from grader.marking import Marks, Verdict
from grader.messages import excerpt
from grader.solving import Solution, Variant
from sheets.feedback import AnswerRow, score_text, verdict_name
from sheets.figures.scene import INK, LOAD, PLOT
from sheets.pdf.blocks import Addressee, figure, letterhead, statement_block
from sheets.pdf.document import (
    CELL,
    GREY,
    HEADING,
    NOTE,
    RULE,
    STRONG_CELL,
    SUBHEADING,
    WIDTH,
    Style,
    build_pdf,
    paragraph,
    table,
)
from sheets.pdf.equations import EquationLines
from sheets.solution import worked_solution
from sheets.statement import statement_of
from sheets.text import label_of, symbol
from sheets.translation import _, format_number

_VERDICT_STYLES = {
    Verdict.CORRECT: Style(size=8.8, colour="#17633a"),
    Verdict.FOLLOW_THROUGH: Style(size=8.8, colour=PLOT),
    Verdict.WRONG: Style("bold", 8.8, LOAD),
    Verdict.UNREADABLE: Style("bold", 8.8, LOAD),
    Verdict.BLANK: Style(size=8.8, colour=GREY),
}


def feedback_pdf(
    addressee: Addressee,
    variant: Variant,
    rows: Sequence[AnswerRow],
    marks: Marks,
    solution: Solution | None,
    receipt: str = "",
) -> bytes:
    def story() -> list[Flowable]:
        statement = statement_of(variant)
        parts = [
            *letterhead(addressee, statement.title, variant.label),
            *statement_block(statement, scale=0.72),
            paragraph(_("Result: {score}", score=score_text(marks)), HEADING),
            paragraph(receipt, Style(size=8.3, colour=GREY, after=3)),
            _answers(rows, with_key=solution is not None),
        ]
        if solution:
            return [*parts, PageBreak(), *_solution(solution)]
        return [
            *parts,
            Spacer(0, 5),
            paragraph(
                _(
                    "The key and the worked solution are added to this sheet once your instructor releases them."
                ),
                NOTE,
            ),
        ]

    title = _("Feedback sheet")
    return build_pdf(title, f"{title}  ·  {addressee.name or addressee.code}", story)


def _answers(rows: Sequence[AnswerRow], with_key: bool) -> Flowable:
    titles = [_("Step"), "", _("Your answer"), _("Key") if with_key else "", _("Verdict"), _("Points")]
    cells: list[list[object]] = [[paragraph(title, STRONG_CELL) for title in titles]]
    for row in rows:
        verdict = row.verdict or Verdict.BLANK
        cells.append(
            [
                [paragraph(label_of(row.step), CELL), *([paragraph(row.remark, NOTE)] if row.remark else [])],
                paragraph(symbol(row.step.symbol), CELL),
                [
                    paragraph(excerpt(row.typed, 100), CELL),
                    *([paragraph(row.read_as, NOTE)] if row.read_as else []),
                ],
                paragraph(row.key, CELL),
                paragraph(verdict_name(verdict), _VERDICT_STYLES[verdict]),
                paragraph(f"{format_number(row.points)} / {format_number(row.step.points)}", CELL),
            ]
        )
    widths = [30, 88, 76, 72, 38] if with_key else [34, 130, 7, 80, 38]
    rules = [("LINEBELOW", (0, 0), (-1, 0), 0.7, INK), ("LINEBELOW", (0, 1), (-1, -1), 0.3, RULE)]
    return table(cells, [WIDTH - sum(widths), *widths], *rules, padding=1.7, header=True)


def _solution(solution: Solution) -> list[Flowable]:
    worked = worked_solution(solution)
    story: list[Flowable] = [paragraph(_("Worked solution"), HEADING), paragraph(worked.preface, NOTE)]
    for heading, steps in worked.sections:
        opening = [paragraph(heading, SUBHEADING)] if heading else []
        for step in steps:
            if step.explanation:
                opening.append(paragraph(step.explanation, Style(size=8.8, before=2)))
            line = [paragraph(step.label, NOTE), EquationLines(step.equation)]
            story.append(KeepTogether([*opening, table([line], [118, WIDTH - 118], padding=2.4)]))
            opening = []
    for index, drawing in enumerate(worked.drawings):
        above = Spacer(0, 12) if index else paragraph(_("Diagrams"), HEADING)
        story.append(KeepTogether([above, figure(drawing, 0.8)]))
    return story
