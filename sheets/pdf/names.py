"""Names that a PDF would spoil. The fonts lack many scripts, and text is set from left to right."""

import unicodedata
from collections.abc import Iterable

from grader.messages import Message, excerpt
from sheets.pdf.fonts import has_glyphs

_RIGHT_TO_LEFT = ("R", "AL")
_MOST_LISTED = 20


def is_printable(text: str) -> bool:
    if text.isascii():
        return True
    letters = (char for char in text if unicodedata.category(char) != "Cf")
    return not any(unicodedata.bidirectional(char) in _RIGHT_TO_LEFT for char in letters) and has_glyphs(text)


def printable(text: str) -> str:
    """The text, or nothing if it would come out backwards or as codes."""
    return text if is_printable(text) else ""


def printing_warnings(students: Iterable[tuple[str, str]], titles: Iterable[str] = ()) -> list[Message]:
    """What staff are told, given each student's name and id and the titles of the course, its groups and so on."""
    warnings = []
    # The id comes first: after a right-to-left name, a browser would move it.
    if spoilt := [f"{code} {name}".strip() for name, code in students if not is_printable(name)]:
        warnings.append(
            Message(
                "PDFs cannot print these names, and show the student id instead: {names}.",
                names=_listed(spoilt),
            )
        )
    if spoilt := [excerpt(title) for title in dict.fromkeys(titles) if not is_printable(title)]:
        warnings.append(
            Message("PDFs cannot print these, and leave them out: {titles}.", titles=_listed(spoilt))
        )
    return warnings


def _listed(texts: list[str]) -> str:
    """Each ends with a left-to-right mark, which keeps the next from joining its run."""
    return ", ".join(
        [*(f"{text}\u200e" for text in texts[:_MOST_LISTED]), *(["…"] if texts[_MOST_LISTED:] else [])]
    )
