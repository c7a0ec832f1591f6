"""Text and lines on a PDF page."""

from collections.abc import Iterable, Sequence

from reportlab.pdfgen.canvas import Canvas

from sheets.figures.scene import Point
from sheets.pdf.fonts import by_face, font


def draw_string(canvas: Canvas, x: float, y: float, text: str, face: str, size: float) -> None:
    line = canvas.beginText(x, y)
    for name, part in by_face(text, face):
        line.setFont(font(name).fontName, size)
        line.textOut(part)
    canvas.drawText(line)


def draw_lines(
    canvas: Canvas, lines: Iterable[Sequence[Point]], *, stroke: bool = True, fill: bool = False
) -> None:
    """Filled lines are closed, and filled even-odd."""
    path = canvas.beginPath()
    for first, *rest in lines:
        path.moveTo(*first)
        for point in rest:
            path.lineTo(*point)
        if fill:
            path.close()
    if path.getCode():
        canvas.drawPath(path, stroke, fill)
