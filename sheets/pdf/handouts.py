"""The sheet that each student is handed: their variant and their personal link."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from reportlab.platypus import Flowable, Spacer

from grader.quantities import Step
from grader.solving import Variant
from sheets.answers import printer_of
from sheets.pdf.blocks import Addressee, data_and_signs, letterhead, text_and_figures
from sheets.pdf.document import RULE, WIDTH, build_pdf, table
from sheets.pdf.fitting import OnePage, Stamp
from sheets.pdf.paragraphs import CELL, GREY, NOTE, STRONG_CELL, Style, column_for, paragraph
from sheets.pdf.pictures import QrCode
from sheets.statement import Statement, statement_of
from sheets.text import label_of, plain, symbol_of
from sheets.translation import _

_SMALL = Style(size=8)
_SHORT_OPTIONS = 60  # characters that fit on one line


@dataclass(frozen=True)
class Handout:
    addressee: Addressee
    variant: Variant
    link: str
    terms: str = ""
    points: float | None = None


def handouts_pdf(
    title: str, handouts: Sequence[Handout], on_page: Callable[[int], None] | None = None
) -> bytes:
    blanks: dict[object, Stamp] = {}

    def page(index: int) -> list[Flowable]:
        if on_page:
            on_page(index)
        return _page(handouts[index], blanks)

    def story() -> list[Flowable]:
        return [OnePage(partial(page, index)) for index in range(len(handouts))]

    return build_pdf(title, title, story, handouts[0].addressee.paper)


def _page(handout: Handout, blanks: dict[object, Stamp]) -> list[Flowable]:
    statement = statement_of(handout.variant)
    layout = handout.variant.layout
    boxes = {
        step.id: tuple(printer_of(step).boxes(handout.addressee.name + handout.addressee.code))
        for step in layout.asked
    }
    questions = tuple(
        (step.heading, step.label, step.symbol, step.unit, step.points, step.kind.name, boxes.get(id))
        for id, step in layout.steps.items()
    )
    if questions not in blanks:
        blanks[questions] = Stamp(f"blanks{len(blanks)}", _answer_blanks(statement, boxes))
    return [
        *letterhead(handout.addressee, statement.title, handout.variant.label, handout.points),
        *text_and_figures(statement, scale=0.82),
        *data_and_signs(statement),
        Spacer(0, 4),
        blanks[questions],
        Spacer(0, 7),
        paragraph(statement.accuracy, NOTE),
        Spacer(0, 9),
        *([_link_box(handout.link, handout.terms)] if handout.link else []),
    ]


def _answer_blanks(statement: Statement, boxes: Mapping[str, Sequence[str]]) -> Flowable:
    """Two columns, broken between sections where that leaves them about even."""
    sections: list[list[str | Step]] = [
        [*([heading] if heading else []), *steps] for heading, steps in statement.questions
    ]
    lines = [line for section in sections for line in section]
    breaks = [sum(map(len, sections[:count])) for count in range(1, len(sections))]
    middle = (len(lines) + 1) // 2
    split = min(
        (at for at in breaks if abs(at - middle) <= 2), key=lambda at: abs(at - middle), default=middle
    )
    columns = [_blank_column(part, boxes) if part else "" for part in (lines[:split], lines[split:])]
    return table(
        [columns], [WIDTH / 2] * 2, ("VALIGN", (0, 0), (-1, -1), "TOP"), ("RIGHTPADDING", (0, 0), (-1, -1), 0)
    )


def _blank_column(lines: Sequence[str | Step], boxes: Mapping[str, Sequence[str]]) -> Flowable:
    rows: list[list[object]] = []
    commands: list[object] = [("LEFTPADDING", (3, 0), (3, -1), 3), ("RIGHTPADDING", (0, 0), (-1, -1), 3)]
    for line in lines:
        y = len(rows)
        if isinstance(line, Step) and boxes[line.id]:
            options = [f"☐\u00a0{text}" for text in boxes[line.id]]
            if sum(map(len, options)) < _SHORT_OPTIONS:
                options = ["   ".join(options)]
            question = label_of(line) + plain(f" {printer_of(line).hint()}".rstrip())
            rows.append(
                [[paragraph(question, _SMALL), *(paragraph(text, _SMALL) for text in options)], "", "", ""]
            )
            commands.append(("SPAN", (0, y), (3, y)))
        elif isinstance(line, Step):
            names = [paragraph(label_of(line), _SMALL), paragraph(symbol_of(line), CELL)]
            printer = printer_of(line)
            hint = paragraph(printer.hint(), _SMALL)
            if printer.line() == "long":
                rows += [[*names, "", ""], ["", "", "", hint]]
                commands.append(("LINEBELOW", (0, y + 1), (2, y + 1), 0.4, GREY))
            elif printer.line() == "short":
                rows.append([*names, "", hint])
                commands.append(("LINEBELOW", (2, y), (2, y), 0.4, GREY))
            else:
                rows.append([*names, hint, ""])
                commands.append(("SPAN", (2, y), (3, y)))
        else:
            rows.append([paragraph(line, STRONG_CELL), "", "", ""])
            commands += [("SPAN", (0, y), (3, y)), ("TOPPADDING", (0, y), (3, y), 6)]
    symbols = column_for((symbol_of(each) for each in lines if isinstance(each, Step)), CELL, 28, 48)
    return table(rows, [WIDTH / 2 - 88 - symbols, symbols, 44, 44], *commands, padding=2)


def _link_box(link: str, terms: str) -> Flowable:
    text = [
        paragraph(_("Submit your answers here"), Style("bold", 10.5, after=3)),
        paragraph(link, Style(size=10.5, after=3)),
        paragraph(
            _(
                "Scan the code, or type the link. It is yours alone: anyone who has it can answer in your name."
            ),
            NOTE,
        ),
        paragraph(terms, Style(size=8.8, before=3)),
    ]
    box = ("BOX", (0, 0), (-1, -1), 0.6, RULE)
    return table(
        [[QrCode(link, 72), text]], [96, WIDTH - 96], box, ("LEFTPADDING", (0, 0), (0, 0), 10), padding=10
    )
