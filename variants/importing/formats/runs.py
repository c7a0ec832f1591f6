"""Formatted text as a cell that says what the user saw: 10³ is not 103, and what is struck out does not count."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from grader.messages import Message
from variants.importing.grid import Cell, cleaned

_SUPERSCRIPTS = str.maketrans("+-−–0123456789oо∘", "⁺⁻⁻⁻⁰¹²³⁴⁵⁶⁷⁸⁹°°°")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
# Old booklets set Greek in the Symbol font, where q shows as θ.
_SYMBOL_FONT = str.maketrans(
    "abcdefghjklmnpqrstuwxyzDFGJLPQSWY\xa2\xa3\xb2\xb3\xb4\xb8\xbb\xc6\xd6\xd7",
    "αβχδεφγηϕκλμνπθρστυωξψζΔΦΓϑΛΠΘΣΩΨ′≤″≥×÷≈∅√·",
)
_SYMBOL_CODE = re.compile("[\uf020-\uf0ff]")

EMBEDDED = Message("The cell holds a picture or an embedded formula. Type it as text.")
STRUCK_OUT = Message("The cell is struck out. Delete what no longer counts, or remove the line through it.")


@dataclass(frozen=True, slots=True)
class FormattedRun:
    """A stretch of text in one format."""

    text: str
    is_raised: bool = False
    is_lowered: bool = False
    is_struck: bool = False
    font: str = ""
    fault: Message | None = None

    @property
    def is_plain(self) -> bool:
        return not (self.is_raised or self.is_lowered or self.is_struck or self.font == "Symbol")


def unread(cause: Message) -> FormattedRun:
    return FormattedRun("…", fault=cause)


def cell_of(runs: Iterable[FormattedRun]) -> Cell:
    runs = list(runs)
    kept = [run for run in runs if not run.is_struck]
    if text := cleaned(shown(kept)):
        return Cell(text, fault=next((run.fault for run in kept if run.fault), None))
    return struck_out(Cell(cleaned(shown(runs))))


def struck_out(cell: Cell) -> Cell:
    return replace(cell, fault=STRUCK_OUT) if cell.text else cell


def shown(runs: Iterable[FormattedRun]) -> str:
    pieces: list[str] = []
    follows_digit = False
    for run in runs:
        text = run.text.translate(_SYMBOL_FONT) if run.font == "Symbol" else run.text
        text = _SYMBOL_CODE.sub(lambda code: chr(ord(code[0]) & 0xFF).translate(_SYMBOL_FONT), text)
        if run.is_raised:
            text = text.translate(_SUPERSCRIPTS)
        elif run.is_lowered and follows_digit:  # M₁ is M1, but 2₁ is not 21
            text = text.translate(_SUBSCRIPTS)
        if text and not run.is_lowered:
            follows_digit = text[-1].isdecimal()
        pieces.append(text)
    return "".join(pieces)
