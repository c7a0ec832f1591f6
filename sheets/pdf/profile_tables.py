"""A table of profiles on paper, cut into blocks that stand side by side."""

import math

from reportlab.platypus import Flowable

from sheets.figures.scene import INK
from sheets.pdf.document import RULE, WIDTH, table
from sheets.pdf.fonts import by_face, width_of
from sheets.pdf.paragraphs import GREY, Style, paragraph
from sheets.stated_tables import StatedTable
from sheets.text import as_plain, plain

_SIZE = 7.5
_GAP = 7
_BETWEEN_BLOCKS = 6


def profile_table(stated: StatedTable) -> list[Flowable]:
    titles = [plain(stated.corner), *(x + plain(f", {unit}" if unit else "") for x, unit in stated.columns)]
    widths = [
        _GAP + max(width_of(text, "text", _SIZE) for text in column)
        for column in zip(map(as_plain, titles), *stated.rows, strict=True)
    ]
    widths[0] += _BETWEEN_BLOCKS
    scale = min(1, WIDTH / sum(widths))
    size, height = _SIZE * scale, math.ceil(len(stated.rows) / max(1, WIDTH // sum(widths)))
    blocks = [stated.rows[start : start + height] for start in range(0, len(stated.rows), height)]
    is_pair = len(titles) == 2  # its one value then stays by its own name, and not by the next block's
    header = [
        paragraph(title, Style(size=size, right=bool(at) and not is_pair)) for at, title in enumerate(titles)
    ]
    lines = [
        [
            _cell(text, size)
            for block in blocks
            for text in (block[at] if at < len(block) else [""] * len(titles))
        ]
        for at in range(height)
    ]
    style: list[object] = [
        ("FONTSIZE", (0, 0), (-1, -1), size),
        ("LEADING", (0, 0), (-1, -1), size + 1.5),
        ("TEXTCOLOR", (0, 0), (-1, -1), INK),
        ("ALIGN", (0, 0), (-1, -1), "LEFT" if is_pair else "RIGHT"),
        ("RIGHTPADDING", (0, 0), (-1, -1), 3 * scale),
        ("LINEBELOW", (0, 0), (-1, 0), 0.5, INK),
        ("BOX", (0, 0), (-1, -1), 0.5, RULE),
    ]
    for x in range(0, len(lines[0]), len(titles)):
        style += [
            ("ALIGN", (x, 0), (x, -1), "LEFT"),
            ("LINEBEFORE", (x, 0), (x, -1), 0.5, INK if x else RULE),
            ("LEFTPADDING", (x, 0), (x, -1), 3 * scale),
            ("BACKGROUND", (x, 0), (x, -1), "#eef1f5"),
        ]
    stretch = min(1.5, WIDTH / (sum(widths) * len(blocks)))
    all_widths = [width * stretch for width in widths] * len(blocks)
    grid = table([header * len(blocks), *lines], all_widths, *style, padding=0.3, header=True)
    return [
        paragraph(stated.title, Style("bold", 8.3, before=4, after=2, is_heading=True)),
        grid,
        paragraph(stated.legend, Style(size=_SIZE, colour=GREY, before=2, after=2)),
    ]


def _cell(text: str, size: float) -> object:
    """A bare string is far quicker than a paragraph, but cannot change font."""
    return (
        text
        if all(face == "text" for face, _ in by_face(text, "text"))
        else paragraph(text, Style(size=size))
    )
