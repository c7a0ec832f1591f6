"""A unit inside brackets, as algebra programs print it: -(2.7*kN*m), (2700*kg*m^2)/s^2, (27*kN*m)/10."""

import re
from typing import NamedTuple

_OPENING, _CLOSING = "([{", ")]}"
# Only signs and factors: in 1/(2 s) or 2^(3 m) the unit cannot be moved out.
_FACTORS_BEFORE = re.compile(r"(?:[-+]?(?:[0-9.,*π]|\^-?[0-9])*[(\[{])+")
_FACTORS_AFTER = re.compile(r"(?:[*/](?:[0-9.,π]|\^-?[0-9])+)*")
_MORE_OF_THE_UNIT = re.compile(r" ?[*/ ] ?\(?[^\W\d]")


class Unwrapped(NamedTuple):
    start: int  # of the quantity in the text
    quantity: str  # the innermost number with the whole unit
    factor: str  # all that is around it, with 1 in its place


def unwrapped(text: str, number: str) -> Unwrapped | None:
    """`number` is the text up to its unit. None unless a bracket is open there, and only multiplies."""
    opened: list[int] = []
    for at, char in enumerate(number):
        if char in _OPENING:
            opened.append(at)
        elif char in _CLOSING and opened:
            opened.pop()
    if not opened or not _FACTORS_BEFORE.fullmatch(text[: opened[-1] + 1].replace(" ", "")):
        return None
    start = len(text) - len(text[opened[-1] + 1 :].lstrip())
    quantity, *tails = _cut_at_closing_brackets(text[start:])
    if len(tails) != len(opened):
        return None
    quantity, factor = quantity.rstrip(), text[:start] + "1"
    for tail in tails:
        if _FACTORS_AFTER.fullmatch(tail[1:].replace(" ", "")):
            factor += tail.rstrip()
        elif _MORE_OF_THE_UNIT.match(tail, 1):
            quantity, factor = quantity + tail[1:].rstrip(), factor + tail[0]
        else:
            return None
    return Unwrapped(start, quantity, factor)


def _cut_at_closing_brackets(text: str) -> list[str]:
    """Before each one that was opened ahead of the text."""
    pieces, depth = [""], 0
    for char in text:
        depth += (char in _OPENING) - (char in _CLOSING)
        if depth < 0:
            pieces.append("")
            depth = 0
        pieces[-1] += char
    return pieces
