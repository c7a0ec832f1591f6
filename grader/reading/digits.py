"""A run of digits with its decimal mark and its groups."""

import re

from grader.messages import Refusal, excerpt
from grader.reading.refusals import AmbiguousPart, several_numbers

# The mark that each language uses between thousands, which makes 1,234 or 1.234 ambiguous there.
GROUP_MARKS = {"en": ",", "ru": "", "vi": ".", "zh": ","}

_FRACTION = r"(?P<fraction>[0-9]+|(?:[0-9]{3} )+[0-9]{1,3})"
_UNGROUPED = re.compile(rf"(?P<whole>[0-9]*)(?:[.,]{_FRACTION}|\.)?")
_GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<mark>[ .,])[0-9]{3}(?:(?P=mark)[0-9]{3})*)"
    rf"(?:(?!(?P=mark))[.,]{_FRACTION})?"
)
_ONE_GROUP = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?: [0-9]{3})*(?: [0-9]{1,2})?")


def plain_digits(text: str, span: tuple[int, int], language: str) -> str:
    """That part of the text with no groups and a decimal point."""
    digits = text[span[0] : span[1]]
    if (doubtful := _ONE_GROUP.fullmatch(digits)) and (mark := doubtful[1]) == GROUP_MARKS[language]:
        choices = (digits.replace(mark, "." if mark == "," else ","), re.sub("[ .,]", "", digits))
        raise AmbiguousPart("separator", text, span, choices)
    match = _UNGROUPED.fullmatch(digits) or _GROUPED.fullmatch(digits)
    if match:
        return re.sub("[ .,]", "", match["whole"]) + "." + (match["fraction"] or "").replace(" ", "")
    if " " in digits:
        raise several_numbers(digits)
    raise Refusal("The commas or points in “{text}” do not make one number.", text=excerpt(digits))
