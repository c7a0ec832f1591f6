"""The embedded fonts. ReportLab has no fallback, so each character is given a font that has it."""

import io
import re
import threading
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

FOLDER = Path(__file__).parent.parent / "fonts"
FACES = {
    "text": "DejaVuSansCondensed.ttf",
    "bold": "DejaVuSansCondensed-Bold.ttf",
    "upright": "DejaVuSerifCondensed.ttf",
    "italic": "DejaVuSerifCondensed-Italic.ttf",
    "symbols": "DejaVuSans.ttf",
    "chinese": "wqy-microhei.ttc",
    "rare-chinese": "TwistmarkRareHan.ttf",
}
_FALLBACKS = ("symbols", "chinese", "rare-chinese")
_CODE_BEYOND_FFFF = re.compile(rb"<([0-9A-F]{5,6})>")
_loading = threading.Lock()


@cache
def font(face: str) -> TTFont:
    with _loading:  # a page may ask what can be printed while a PDF is being built
        return _registered(face)


@cache
def _registered(face: str) -> TTFont:
    loaded = TTFont(face, str(FOLDER / FACES[face]))
    pdfmetrics.registerFont(loaded)
    return loaded


@lru_cache(maxsize=8192)
def _face_with(char: str, preferred: str) -> str | None:
    return next(
        (face for face in (preferred, *_FALLBACKS) if ord(char) in font(face).face.charToGlyph),
        None,
    )


def _visible(text: str) -> Iterator[str]:
    visible = (char for char in unicodedata.normalize("NFC", text) if unicodedata.category(char) != "Cf")
    return (" " if unicodedata.category(char) == "Cc" else char for char in visible)


def has_glyphs(text: str) -> bool:
    return all(_face_with(char, "text") for char in _visible(text))


@lru_cache(maxsize=4096)
def by_face(text: str, preferred: str) -> tuple[tuple[str, str], ...]:
    """The text in stretches, each with its face. A character that no font has prints as its code, not a box."""
    printable = "".join(
        char if _face_with(char, preferred) else f"[U+{ord(char):04X}]" for char in _visible(text)
    )
    stretches = groupby(printable, lambda char: _face_with(char, preferred) or preferred)
    return tuple((face, "".join(chars)) for face, chars in stretches)


@lru_cache(maxsize=4096)
def width_of(text: str, face: str, size: float) -> float:
    return sum(font(name).stringWidth(part, size) for name, part in by_face(text, face))


def with_searchable_text(pdf: bytes) -> bytes:
    """Searching and copying need UTF-16, which ReportLab does not write for characters beyond U+FFFF."""
    from pypdf import PdfReader, PdfWriter  # large, and most processes make no PDF

    document = PdfReader(io.BytesIO(pdf))
    if not any(_CODE_BEYOND_FFFF.search(each.get_data()) for each in _character_maps(document)):
        return pdf
    mended, output = PdfWriter(document, incremental=True), io.BytesIO()
    for each in _character_maps(mended):
        each.set_data(_CODE_BEYOND_FFFF.sub(_in_utf16, each.get_data()))
    mended.write(output)
    return output.getvalue()


def _character_maps(document: Any) -> list[Any]:
    """Every page lists all the document's fonts."""
    fonts = [each.get_object() for each in document.pages[0]["/Resources"]["/Font"].values()]
    return [each["/ToUnicode"] for each in fonts if "/ToUnicode" in each]


def _in_utf16(code: re.Match[bytes]) -> bytes:
    return f"<{chr(int(code[1], 16)).encode('utf-16-be').hex()}>".encode()
