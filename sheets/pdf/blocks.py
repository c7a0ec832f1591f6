"""The parts that handouts and feedback sheets share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from reportlab.platypus import Flowable, HRFlowable, Spacer

from sheets.figures.drawing import Drawing
from sheets.pdf.document import RULE, WIDTH, table
from sheets.pdf.names import printable
from sheets.pdf.paragraphs import CELL, NOTE, TITLE, Style, paragraph
from sheets.pdf.pictures import Picture
from sheets.pdf.profile_tables import profile_table
from sheets.statement import Statement
from sheets.translation import _

_GAP = 8
# A label is 8 pt at this scale.
_SMALLEST_SCALE = 0.6
_TALLEST_FIGURE = 660
_TALLEST_IN_A_STATEMENT = 215


@dataclass(frozen=True)
class Addressee:
    course: str
    assignment: str
    name: str
    code: str
    group: str = ""
    paper: str = "a4"


def letterhead(
    addressee: Addressee, title: str, variant_label: str, points: float | None = None
) -> list[Flowable]:
    def joined(*parts: str) -> str:
        return "  ·  ".join(dict.fromkeys(part for part in parts if printable(part)))

    worth = "" if points is None else _("Points: {points}", points=round(float(points), 2))
    variant = joined(_("Variant {label}", label=variant_label), worth)
    width = 110 if points is None else 190
    return [
        paragraph(joined(addressee.course, addressee.assignment), NOTE),
        Spacer(0, 3),
        paragraph(title, TITLE),
        table(
            [
                [
                    paragraph(joined(addressee.name, addressee.code, addressee.group), Style(size=10.5)),
                    paragraph(variant, Style("bold", 10.5, right=True)),
                ]
            ],
            [WIDTH - width, width],
            ("RIGHTPADDING", (-1, 0), (-1, 0), 0),
        ),
        HRFlowable(width="100%", color=RULE, spaceBefore=5, spaceAfter=7),
    ]


def figure(drawing: Drawing, scale: float) -> Flowable:
    picture = Picture(drawing.scene, scale, WIDTH, max_height=_TALLEST_FIGURE)
    if not drawing.caption:
        return picture
    if picture.width < WIDTH / 2:
        return table(
            [[picture, paragraph(drawing.caption, CELL)]],
            [WIDTH / 2, WIDTH / 2],
            ("ALIGN", (0, 0), (0, 0), "CENTER"),
        )
    # One cell keeps them together. A KeepTogether cannot be drawn on a handout, nor stand inside another.
    return table(
        [[[picture, paragraph(drawing.caption, NOTE)]]], [WIDTH], ("ALIGN", (0, 0), (0, 0), "CENTER")
    )


def _statement_figures(drawings: Sequence[Drawing], scale: float) -> list[Flowable]:
    """Side by side if they stay legible. A tall figure gives way, so that the text need not shrink."""
    sizes = [Picture(drawing.scene, 1, math.inf, math.inf) for drawing in drawings]
    scales = [min(scale, max(_SMALLEST_SCALE, _TALLEST_IN_A_STATEMENT / size.height)) for size in sizes]
    total = sum(size.width for size in sizes)
    if len(drawings) < 2 or (in_a_row := (WIDTH - _GAP * len(drawings)) / total) < _SMALLEST_SCALE:
        return [figure(drawing, own) for drawing, own in zip(drawings, scales, strict=True)]
    cells = [
        [
            Picture(drawing.scene, min(own, in_a_row), max_height=_TALLEST_FIGURE),
            paragraph(drawing.caption, NOTE),
        ]
        for drawing, own in zip(drawings, scales, strict=True)
    ]
    widths = [size.width * in_a_row + _GAP for size in sizes]
    return [table([cells], widths, ("ALIGN", (0, 0), (-1, 0), "CENTER"))]


def text_and_figures(statement: Statement, scale: float) -> list[Flowable]:
    figures = _statement_figures(statement.drawings, scale)
    return [*map(paragraph, statement.paragraphs), Spacer(0, 2), *figures, Spacer(0, 6)]


def data_and_signs(statement: Statement) -> list[Flowable]:
    story: list[Flowable] = [paragraph(line, Style(after=1)) for line in statement.data]
    story += [part for each in statement.tables for part in profile_table(each)]
    for rule in statement.sign_rules:
        if rule.scene is None:
            story += [Spacer(0, 2), paragraph(rule.caption, CELL)]
            continue
        picture = Picture(rule.scene, 0.68)
        row = [paragraph(rule.caption, CELL), picture]
        story += [
            Spacer(0, 2),
            table(
                [row], [WIDTH - picture.width - 16, picture.width + 16], ("ALIGN", (1, 0), (1, 0), "RIGHT")
            ),
        ]
    return story
