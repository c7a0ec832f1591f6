"""A set of variants on paper: the table to hand out, then the keys to keep."""

from collections.abc import Sequence

from reportlab.platypus import Flowable, PageBreak, Spacer

from grader.quantities import Given, Quantity
from grader.solving import Variant
from sheets.figures.scene import INK
from sheets.key_tables import asked_steps, key_tables, listed_givens
from sheets.pdf.document import WIDTH, build_pdf, table
from sheets.pdf.fonts import by_face, width_of
from sheets.pdf.names import printable
from sheets.pdf.paragraphs import HEADING, NOTE, TITLE, Style, paragraph
from sheets.spreadsheets import Cell, Spreadsheet
from sheets.text import (
    GIVEN_DIGITS,
    RESULT_DIGITS,
    as_plain,
    equation,
    label_of,
    plain,
    symbol_of,
    unit_text,
    value_text,
)
from sheets.translation import _, translated

_SIZE = 8
_CELL, _TITLE_CELL = Style(size=_SIZE), Style("bold", _SIZE)
_WIDEST_COLUMN = 90
# ReportLab's time to split a table grows with the square of its length.
_ROWS_PER_TABLE = 400


def key_booklet_pdf(heading: str, *problems: Sequence[Variant], paper: str = "a4") -> bytes:
    """Each problem is given as its variants."""
    title = translated(problems[0][0].problem.title) if len(problems) == 1 else heading

    def story() -> list[Flowable]:
        return [part for variants in problems for part in (PageBreak(), *_booklet(heading, variants))][1:]

    return build_pdf(title, title, story, paper)


def _booklet(heading: str, variants: Sequence[Variant]) -> list[Flowable]:
    givens, *keys = key_tables(variants)
    names = [_("Variant"), *([_("Scheme")] if variants[0].problem.schemes else [])]
    title = translated(variants[0].problem.title)
    parts = [paragraph(printable(heading), NOTE), paragraph(title, TITLE), *_constants(variants)]
    parts += _tables(givens, names, listed_givens(variants), GIVEN_DIGITS)
    for key in keys:
        parts += [PageBreak(), *_tables(key, names[:1], asked_steps(variants), RESULT_DIGITS)]
    return parts


def _constants(variants: Sequence[Variant]) -> list[Flowable]:
    listed = {given.id for given in listed_givens(variants)}
    constants: dict[str, tuple[Given, Variant]] = {
        id: (given, variant)
        for variant in variants
        for id, given in variant.layout.givens.items()
        if id not in listed and not given.is_letter
    }
    return [
        paragraph(
            plain("" if given.symbol else f"{translated(given.label)}: ")
            + equation(given, variant.values[id]),
            _CELL,
        )
        for id, (given, variant) in constants.items()
    ]


def _tables(
    sheet: Spreadsheet, names: list[str], quantities: Sequence[Quantity], digits: int
) -> list[Flowable]:
    """Columns that do not fit across the page go on in a further table."""
    titles: list[object] = [paragraph(name, _TITLE_CELL) for name in names]
    titles += [
        [
            paragraph(symbol_of(each) or label_of(each), _CELL),
            paragraph(unit_text(each.unit) or "\u00a0", NOTE),
        ]
        for each in quantities
    ]
    headings = [
        *names,
        *(max(each.symbol or as_plain(label_of(each)), unit_text(each.unit), key=len) for each in quantities),
    ]
    rows = [[_text(cell, digits) for cell in row] for row in sheet.rows]
    widths = [
        min(_WIDEST_COLUMN, 14 + max(width_of(text, "text", _SIZE) for text in set(column)))
        for column in zip(headings, *rows, strict=True)
    ]
    groups = [[0]]
    for column in range(1, len(widths)):
        if sum(widths[index] for index in (*groups[-1], column)) > WIDTH:
            groups.append([0])
        groups[-1].append(column)

    parts: list[Flowable] = [paragraph(sheet.name, Style("bold", HEADING.size, before=8, after=4))]
    for group in groups:
        stretch = min(1.4, WIDTH / sum(widths[index] for index in group))
        for start in range(0, len(rows), _ROWS_PER_TABLE):
            body = [[_cell(row[index]) for index in group] for row in rows[start : start + _ROWS_PER_TABLE]]
            style = [
                ("FONTSIZE", (0, 0), (-1, -1), _SIZE),
                ("LEADING", (0, 0), (-1, -1), _SIZE + 2),
                ("LINEBELOW", (0, 0), (-1, 0), 0.7, INK),
                ("ROWBACKGROUNDS", (0, 1), (-1, -1), [None, "#eef1f5"]),
            ]
            lines = [[titles[index] for index in group], *body]
            parts.append(
                table(lines, [widths[index] * stretch for index in group], *style, padding=1.5, header=True)
            )
            parts[-1].hAlign = "LEFT"
        parts.append(Spacer(0, 14))
    return parts[:-1]


def _text(cell: Cell, digits: int) -> str:
    return value_text(cell, digits) if isinstance(cell, str | float | int) else "–"


def _cell(text: str) -> object:
    """A bare string is far quicker than a paragraph, but neither wraps nor changes font."""
    return text if len(text) < 14 and by_face(text, "text") == (("text", text),) else paragraph(text, _CELL)
