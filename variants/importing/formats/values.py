"""What a spreadsheet stores, as a cell that says what the user saw."""

import re
from datetime import datetime, time

from grader.messages import Message
from variants.importing.grid import Cell, cleaned

_FORMAT_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|.', re.IGNORECASE)
UNCOMPUTED = Cell(
    "=…",
    fault=Message("The formula has no saved result. Recalculate the sheet, and save it again."),
    is_uncomputed=True,
)


def text_cell(text: str) -> Cell:
    return Cell(cleaned(text))


def error_cell(text: str) -> Cell:
    return Cell(text, fault=Message("The cell holds the spreadsheet error {error}.", error=text))


def date_cell(moment: object) -> Cell:
    is_midnight = isinstance(moment, datetime) and moment.time() == time()
    text = cleaned(str(moment).removesuffix(" 00:00:00" if is_midnight else ""))
    return Cell(text, fault=turned_into_date(text))


def turned_into_date(text: str) -> Message:
    return Message(
        "A spreadsheet has turned this value into a date ({date}). Format the column as text and enter it again.",
        date=text,
    )


def number_cell(value: float, number_format: str = "General") -> Cell:
    """The whole stored value, with the zeros, per cent sign or unit that its format adds."""
    tokens = _FORMAT_TOKEN.findall(number_format[:100].split(";")[0])
    pattern = "".join(token for token in tokens if len(token) == 1)
    if "%" in pattern:
        return Cell(f"{value * 100:.15g}%", is_stored_number=True)
    decimals = re.fullmatch(r"[#,0 ]*0(?:\.([0#]+))?\s*", pattern)
    is_rounded = bool(decimals and abs(round(value, len(decimals[1] or "")) - value) > 1e-9 * abs(value))
    text = f"{value:.15g}"
    literals = [_literal(token) for token in tokens]
    if text.isdigit() and re.fullmatch(r"[-0 ]*00[-0 ]*", pattern):
        digits = iter(text.zfill(pattern.count("0")))
        if len(text) <= pattern.count("0"):
            text = "".join(
                next(digits) if token == "0" else literal
                for token, literal in zip(tokens, literals, strict=True)
            )
    elif places := [at for at, token in enumerate(tokens) if token.lower() in ("0", "#", "?", "general")]:
        suffix = "".join(literals[places[-1] + 1 :])
        text += suffix if re.search(r"[^\W\d]|°|%", suffix) else ""
    return Cell(cleaned(text), is_stored_number=True, is_shown_rounded=is_rounded)


def _literal(token: str) -> str:
    if token.startswith(('"', "\\")):
        return token[1:].removesuffix('"')
    return token if token in "- °" else ""
