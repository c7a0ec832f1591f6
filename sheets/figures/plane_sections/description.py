"""A section's parts in words: their names for the key under the figure, and all of it for those who cannot see it."""

from collections.abc import Iterator, Sequence

from grader.mechanics.plane_figures import PlaneFigure, extent_of
from grader.quantities import Quantity
from grader.units import parse_unit
from sheets.figures.settings import FigureSettings
from sheets.text import as_plain, with_unit
from sheets.translation import _, join_sentences

_LENGTH = Quantity(id="", label="", symbol="", unit=parse_unit("cm"))


def name_of(part: PlaneFigure, row: FigureSettings) -> str:
    text = as_plain(row.text("text"))
    name = {
        "rectangle": _("rectangle"),
        "circle": _("circle"),
        "triangle": _("right triangle"),
        "isosceles": _("isosceles triangle"),
        "half-circle": _("half-circle"),
        "i-beam": _("I-beam {name}", name=text),
        "channel": _("channel {name}", name=text),
        "angle": _("angle {name}", name=text),
    }[part.shape]
    return _("{shape}, cut out", shape=name) if part.is_hole else name


def describe(parts: Sequence[PlaneFigure], rows: Sequence[FigureSettings]) -> str:
    return join_sentences(_sentences(parts, rows))


def _sentences(parts: Sequence[PlaneFigure], rows: Sequence[FigureSettings]) -> Iterator[str]:
    yield _("A cross-section. The x axis points right and the y axis up.")
    for number, (part, row) in enumerate(zip(parts, rows, strict=True), 1):
        if any(each.has_letters for each in rows):
            yield _(
                "Part {number}: {name}, with its centroid at x = {x} and y = {y}.",
                number=number,
                name=name_of(part, row),
                x=row.distance("x"),
                y=row.distance("y"),
            )
            yield from _facing(part)
            continue
        ends = (end for axis in (0, 1) for end in extent_of(part.outline, axis))
        left, right, bottom, top = (with_unit(_LENGTH, round(end, 12) + 0.0) for end in ends)
        yield _(
            "Part {number}: {name}, from x = {left} to {right} and from y = {bottom} to {top}.",
            number=number,
            name=name_of(part, row),
            left=left,
            right=right,
            bottom=bottom,
            top=top,
        )
        yield from _facing(part)


def _facing(part: PlaneFigure) -> Iterator[str]:
    if part.shape in ("triangle", "angle"):
        yield {
            (-1.0, -1.0): _("Its right angle is at the lower left."),
            (1, -1): _("Its right angle is at the lower right."),
            (1, 1): _("Its right angle is at the upper right."),
            (-1, 1): _("Its right angle is at the upper left."),
        }[part.pose.moved(-1, -1)]
    elif part.shape == "i-beam":
        yield _("Its web is horizontal.") if part.pose.turns % 2 else _("Its web is vertical.")
    elif part.shape in ("isosceles", "half-circle", "channel"):
        yield {
            (0.0, -1.0): _("Its flat side is at the bottom."),
            (1, 0): _("Its flat side is on the right."),
            (0, 1): _("Its flat side is at the top."),
            (-1, 0): _("Its flat side is on the left."),
        }[part.pose.moved(-1, 0) if part.shape == "channel" else part.pose.moved(0, -1)]
