"""The page, the type styles and the building of a PDF."""

import io
import re
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Any

from reportlab import rl_config
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate, Paragraph, Table

from grader.messages import excerpt
from sheets.figures.scene import INK
from sheets.pdf.chinese_lines import ChineseParagraph
from sheets.pdf.fonts import CHINESE_FACES, by_face, font, width_of
from sheets.pdf.names import printable
from sheets.pdf.operators import colour, draw_shown, draw_string, shown
from sheets.text import Text, plain
from sheets.translation import _, current_language

PAPERS = {"a4": A4, "letter": LETTER}
MARGIN = 48
# The same on both papers, so that lines break alike.
WIDTH = A4[0] - 2 * MARGIN
GREY = "#566072"
RULE = "#c9cfd8"

# ReportLab's fonts keep state, and documents built on concurrent threads come out wrong.
_one_at_a_time = threading.Lock()
rl_config.useA85 = 0  # spelling each stream in ASCII is slow, and makes it a quarter larger
_NEEDS_NO_TIDYING = re.compile(r"[\S\u00a0]+( [\S\u00a0]+)*")
_LEADING = 1.32
_SUBSCRIPT_SCALE, _SUBSCRIPT_DROP = 0.72, 2


@dataclass(frozen=True)
class Style:
    face: str = "text"
    size: float = 9.5
    colour: str = INK
    before: float = 0
    after: float = 0
    is_heading: bool = False
    right: bool = False


TITLE = Style("bold", 15, after=3)
HEADING = Style("bold", 11.5, before=11, after=4, is_heading=True)
SUBHEADING = Style("bold", 9.5, before=8, after=2, is_heading=True)
BODY = Style(after=4)
CELL = Style(size=8.8)
STRONG_CELL = Style("bold", 8.8)
NOTE = Style(size=8.3, colour=GREY)


def paragraph(text: Text | str, style: Style = BODY) -> Flowable:
    runs = plain(text) if isinstance(text, str) else text
    spelled = "".join(part for run in runs for _face, part in by_face(run.text, "text"))
    return _Line(runs, style) if _NEEDS_NO_TIDYING.fullmatch(spelled) else _flowing(runs, style)


class _Line(Flowable):
    """Most texts fit on one line, and are spared the parsing and breaking of a paragraph."""

    def __init__(self, text: Text, style: Style) -> None:
        super().__init__()
        self._text, self._style = text, style
        self.spaceBefore, self.spaceAfter, self.keepWithNext = style.before, style.after, style.is_heading
        small = round(style.size * _SUBSCRIPT_SCALE, 1)
        self._strings = [
            (run.text, style.face if run.face == "text" else run.face, small if run.subscript else style.size)
            for run in text
        ]
        self._length = sum(width_of(*string) for string in self._strings)

    @cached_property
    def _broken(self) -> Paragraph:
        return _flowing(self._text, self._style)

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        self.width, self.height = available_width, self._style.size * _LEADING
        if self._length > available_width:
            self.height = self._broken.wrap(available_width, available_height)[1]
        return self.width, self.height

    def split(self, available_width: float, available_height: float) -> list[Flowable]:
        return self._broken.split(available_width, available_height) if self._length > available_width else []

    def draw(self) -> None:
        if self._length > self.width:
            self._broken.drawOn(self.canv, 0, 0)
            return
        operators = " ".join(
            f"{-_SUBSCRIPT_DROP if run.subscript else 0} Ts {shown(self.canv, *string)}"
            for run, string in zip(self._text, self._strings, strict=True)
        )
        self.canv.setFillColor(colour(self._style.colour))
        left = self.width - self._length if self._style.right else 0
        draw_shown(self.canv, left, self.height - self._style.size, operators)


def _flowing(text: Text, style: Style) -> Paragraph:
    """The only way that text reaches ReportLab's markup, so all of it is escaped."""
    markup, has_chinese = "", False
    for run in text:
        for face, part in by_face(run.text, style.face if run.face == "text" else run.face):
            has_chinese |= face in CHINESE_FACES
            element = escape(part) if face == style.face else f'<font name="{face}">{escape(part)}</font>'
            small = (
                f'<sub rise="{_SUBSCRIPT_DROP}" size="{style.size * _SUBSCRIPT_SCALE:.1f}">{element}</sub>'
            )
            markup += small if run.subscript else element
    return (ChineseParagraph if has_chinese else Paragraph)(
        markup,
        ParagraphStyle(
            "",
            fontName=font(style.face).fontName,
            fontSize=style.size,
            leading=style.size * _LEADING,
            textColor=colour(style.colour),
            spaceBefore=style.before,
            spaceAfter=style.after,
            keepWithNext=style.is_heading,
            alignment=TA_RIGHT if style.right else TA_LEFT,
            wordWrap="CJK" if has_chinese else None,
        ),
    )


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
        canvas.setFillColor(colour(GREY))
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
    return output.getvalue()
