"""The embedded fonts. ReportLab has no fallback, so each character is given a font that has it."""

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
CHINESE_FACES = ("chinese", "rare-chinese")
_CODE_BEYOND_FFFF = re.compile(r"<([0-9A-F]{5,6})>")
_loading = threading.Lock()


class _Font(TTFont):
    def addObjects(self, doc: Any) -> None:
        """Searching and copying need UTF-16, which ReportLab does not write for characters beyond U+FFFF."""
        super().addObjects(doc)
        for name, stream in doc.idToObject.items():
            if name.startswith("toUnicodeCMap:"):
                stream.content = _CODE_BEYOND_FFFF.sub(_in_utf16, stream.content)


def _in_utf16(code: re.Match[str]) -> str:
    return f"<{chr(int(code[1], 16)).encode('utf-16-be').hex()}>"


@cache
def font(face: str) -> TTFont:
    with _loading:  # a page may ask what can be printed while a PDF is being built
        return _registered(face)


@cache
def _registered(face: str) -> TTFont:
    loaded = _Font(face, str(FOLDER / FACES[face]))
    pdfmetrics.registerFont(loaded)
    pdfmetrics.registerFontFamily(face, face, face, face, face)
    return loaded


@lru_cache(maxsize=8192)
def _face_with(char: str, preferred: str) -> str | None:
    return next(
        (face for face in (preferred, "symbols", *CHINESE_FACES) if ord(char) in font(face).face.charToGlyph),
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
