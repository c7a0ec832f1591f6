"""Text and lines as PDF operators. A sheet has thousands, and the canvas's own calls for them are slow."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from reportlab.lib.colors import Color, toColor
from reportlab.pdfgen.canvas import Canvas

from sheets.figures.scene import Point
from sheets.pdf.fonts import by_face, font


@lru_cache(maxsize=64)
def colour(name: str) -> Color:
    return toColor(name)


def shown(canvas: Any, text: str, face: str, size: float) -> str:
    """The operators that show the text where the last text ended."""
    document = canvas._doc  # it keeps each font's subsets
    return " ".join(
        f"{font(name).getSubsetInternalName(subset, document)} {size:.3f} Tf <{codes.hex()}> Tj"
        for name, part in by_face(text, face)
        for subset, codes in font(name).splitString(part, document)
    )


def draw_shown(canvas: Canvas, x: float, y: float, operators: str) -> None:
    canvas.addLiteral(f"BT 1 0 0 1 {x:.3f} {y:.3f} Tm {operators} ET")


def draw_string(canvas: Canvas, x: float, y: float, text: str, face: str, size: float) -> None:
    draw_shown(canvas, x, y, shown(canvas, text, face, size))


def draw_lines(
    canvas: Canvas, lines: Iterable[Sequence[Point]], *, stroke: bool = True, fill: bool = False
) -> None:
    """Filled lines are closed, and filled even-odd."""
    operators = []
    for (x, y), *rest in lines:
        operators += [f"{x:.3f} {y:.3f} m", *[f"{x:.3f} {y:.3f} l" for x, y in rest]]
        if fill:
            operators.append("h")
    if operators:
        paint = ("B*" if stroke else "f*") if fill else "S" if stroke else "n"
        canvas.addLiteral(" ".join([*operators, paint]))
