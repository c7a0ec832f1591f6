"""Numbers as people write them, with an optional unit. Whatever is in doubt is refused."""

import math
import re
import unicodedata

from grader.messages import Message, Refusal, excerpt
from grader.reading.typed_units import conversion
from grader.units import Unit, without_float_noise

MAX_LENGTH = 100
# The mark that each language uses between thousands, which makes 1,234 or 1.234 ambiguous there.
GROUP_MARKS = {"en": ",", "ru": "", "vi": ".", "zh": ","}
LANGUAGES = tuple(GROUP_MARKS)

_SUPERSCRIPTS = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_LOOK_ALIKES = str.maketrans({**dict.fromkeys("−‐‑‒–—―", "-"), **dict.fromkeys("×·⋅∙•", "*"), "。": "."})
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?
        (?P<digits>[.,]?[0-9](?:[0-9.,]|\ (?=[0-9]))*)
        (?:[eEеЕ](?P<exponent>[-+]?[0-9]+)
          |\ ?[*xXхХ]\ ?10\ ?\^\ ?(?:(?P<power>[-+]?[0-9]+)|\((?P<bracketed>[-+]?[0-9]+)\)))?
        \ ?(?P<unit>(?:[^\W0-9]|[°%]).*)?""",
    re.VERBOSE,
)


class Ambiguous(Refusal):
    """Text with more than one meaning. Each reading is the whole text, rewritten to have only one."""

    def __init__(self, message: Message, readings: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.readings = readings


def normalised(text: str) -> str:
    """One spelling for dashes, spaces, powers and full-width characters, with invisible ones dropped."""
    # NFKC would turn 10³ into 103, so powers come first.
    text = re.sub("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda match: "^" + match[0].translate(_SUPERSCRIPTS), text)
    # Likewise 2₁ and 2① must not become 21.
    text = "".join(
        char if unicodedata.category(char) == "No" else unicodedata.normalize("NFKC", char)
        for char in text
        if unicodedata.category(char) != "Cf"
    )
    return " ".join(text.translate(_LOOK_ALIKES).replace("**", "^").split())


def read_number(text: str, unit: Unit, language: str) -> float:
    """The value of the text in the given unit."""
    if len(text) > MAX_LENGTH:
        raise Refusal(Message("This is too long: the limit is {limit} characters.", limit=MAX_LENGTH))
    match = _NUMBER.fullmatch(normalised(text).lstrip("=≈ ").removesuffix("."))
    digits = match and _plain_digits(match["digits"], GROUP_MARKS[language])
    if not match or not digits:
        raise Refusal(Message("“{text}” cannot be read as one number.", text=excerpt(text.strip())))
    exponent = match["exponent"] or match["power"] or match["bracketed"] or "0"
    value = float(f"{match['sign']}{digits}e{exponent}")
    if match["unit"]:
        value = without_float_noise(value * conversion(match["unit"], unit))
    if not math.isfinite(value) or abs(value) > 1e100:
        raise Refusal(Message("“{text}” is too large a number.", text=excerpt(text.strip())))
    return value + 0.0


def _plain_digits(digits: str, group_mark: str) -> str | None:
    """The digits with no grouping and a decimal point, or None if they are not one number."""
    if group_mark and re.fullmatch(rf"[1-9]\d{{0,2}}\{group_mark}\d{{3}}", digits):
        raise Refusal(
            Message(
                "“{text}” can be read in two ways. Write either {decimal} or {whole}.",
                text=digits,
                decimal=digits.replace(group_mark, "." if group_mark == "," else ","),
                whole=digits.replace(group_mark, ""),
            )
        )
    if re.fullmatch(r"\d+|\d*[.,]\d+|\d+\.", digits):
        return digits.replace(",", ".")
    grouped = re.fullmatch(r"([1-9]\d{0,2}([ .,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", digits)
    return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}" if grouped else None
