"""The page, its tables and the building of a PDF."""

import io
import threading
from collections.abc import Callable, Sequence
from typing import Any

from reportlab import rl_config
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate, Table

from grader.messages import excerpt
from sheets.pdf.canvas import draw_string
from sheets.pdf.fonts import font, width_of, with_searchable_text
from sheets.pdf.names import printable
from sheets.pdf.paragraphs import GREY
from sheets.translation import _, current_language

PAPERS = {"a4": A4, "letter": LETTER}
MARGIN = 48
# The same on both papers, so that lines break alike.
WIDTH = A4[0] - 2 * MARGIN
RULE = "#c9cfd8"

# ReportLab's fonts keep state, and documents built on concurrent threads come out wrong.
_one_at_a_time = threading.Lock()
rl_config.useA85 = 0  # spelling each stream in ASCII is slow, and makes it a quarter larger


def table(
    rows: Sequence[list[Any]],
    widths: Sequence[float],
    *commands: Any,
    padding: float = 0,
    header: bool = False,
) -> Table:
    style = [
        ("FONTNAME", (0, 0), (-1, -1), font("text").fontName),
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        ("LEFTPADDING", (0, 0), (-1, -1), 0),
        ("TOPPADDING", (0, 0), (-1, -1), padding),
        ("BOTTOMPADDING", (0, 0), (-1, -1), padding),
        *commands,
    ]
    return Table(rows, widths, style=style, repeatRows=int(header))


def build_pdf(title: str, footer: str, story: Callable[[], list[Flowable]], paper: str = "a4") -> bytes:
    size = PAPERS[paper]
    left = (size[0] - WIDTH) / 2

    def draw_footer(canvas: Canvas, document: BaseDocTemplate) -> None:
        page = _("Page {page}", page=canvas.getPageNumber())
        canvas.setFillColor(GREY)
        draw_string(canvas, left, 26, printable(excerpt(footer, 100)), "text", 7.5)
        draw_string(canvas, left + WIDTH - width_of(page, "text", 7.5), 26, page, "text", 7.5)

    output = io.BytesIO()
    with _one_at_a_time:
        frame = Frame(left, 42, WIDTH, size[1] - 84, 0, 0, 0, 0)
        BaseDocTemplate(
            output,
            pagesize=size,
            pageTemplates=[PageTemplate(frames=[frame], onPage=draw_footer)],
            title=title,
            lang=current_language(),
            author="",
            creator="Twistmark",
            initialFontName=font("text").fontName,
            invariant=1,
        ).build(story())
    return with_searchable_text(output.getvalue())
