"""From the bytes of a text file to its text."""

import re
from collections.abc import Sequence

from grader.messages import Message, Refusal, excerpt
from variants.importing.grid import row_place

_UNICODE = (
    "ascii",
    "utf-8",
    "utf-8-sig",
    *(f"utf-{bits}{order}" for bits in (16, 32) for order in ("", "-le", "-be")),
)
# Those of Twistmark's languages: on a short list, the detector does better with fewer to choose from.
# KOI8-R is not among them, as a Windows-1251 list in capitals would be taken for it.
_LEGACY = ("cp1251", "cp1252", "cp1258", "gb18030", "cp866", "mac-cyrillic")
_SAMPLE_LENGTH = 50_000


def _detected(content: bytes, among: Sequence[str]) -> str:
    """UTF-8 if none fits, so that decoding names the place of the fault."""
    import chardet

    found = chardet.detect(
        content, max_bytes=len(content) + 1, include_encodings=among, no_match_encoding=None
    )
    encoding = (found["encoding"] or "utf-8").lower()
    return "utf-8" if encoding in ("ascii", "utf-8-sig") else encoding


def unicode_text(content: bytes) -> str:
    """For TOML and JSON, which are Unicode by definition."""
    try:
        return content.decode(_detected(content, _UNICODE)).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = Message("line {line}", line=content.count(b"\n", 0, error.start) + 1)
        raise Refusal("The text is not in Unicode. Save the file as UTF-8.").at(line) from None


def decode(content: bytes, encoding: str | None) -> tuple[str, str, tuple[Message, ...]]:
    """The text, its encoding, and a warning if that was inferred."""
    used = encoding or _detected(content, (*_UNICODE, *_LEGACY))
    text = _decoded(content, used)
    if encoding or used in _UNICODE or text.isascii():
        return text, used, ()
    sample = re.findall(r"[^\t\r\n,;]+", text[:_SAMPLE_LENGTH])
    warning = Message(
        "The file is not in Unicode, and was read as {encoding}. Check that this is spelt right: “{sample}”.",
        encoding=used,
        sample=excerpt(max(sample, key=lambda cell: sum(not char.isascii() for char in cell), default="")),
    )
    return text, used, (warning,)


def _decoded(content: bytes, encoding: str) -> str:
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        raise Refusal(
            "This text is not in {encoding}. In your spreadsheet, save the file as “CSV UTF-8”.",
            encoding=encoding,
        ).at(row_place(content.count(b"\n", 0, error.start) + 1)) from None
    except (LookupError, ValueError):
        raise Refusal("“{encoding}” is not a known encoding.", encoding=excerpt(encoding)) from None
    return text.lstrip("\ufeff")
