"""Ways of writing that plain arithmetic would get wrong: they are read as people mean them, or queried."""

import re
import unicodedata

from grader.messages import Refusal
from grader.reading.arithmetic import evaluate
from grader.reading.refusals import AmbiguousPart, a_range, not_a_number

VULGAR_FRACTIONS = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"

_MIXED = re.compile(rf"([-+]?) ?(?:([0-9]+) ([1-9][0-9]?)/([1-9][0-9]?)|([0-9]*) ?([{VULGAR_FRACTIONS}]))")
_DEGREES_AND_MINUTES = re.compile(
    r"""(?P<sign>[-+]?)\ ?
        (?:(?P<degrees>[0-9]+)\ ?(?:°|\^0\ |度|độ|deg|град\.?)\ ?)?
        (?:(?P<minutes>[0-9]{1,2}(?:[.,][0-9]+(?![^0-9]*[0-9]))?)\ ?(?:'(?!')|分|phút|min|мин\.?)\ ?)?
        (?:(?P<seconds>[0-9]{1,2}(?:[.,][0-9]+)?)\ ?(?:"|''|秒|giây|sec|сек\.?))?
        (?P<per>\ ?/.+)?""",
    re.VERBOSE | re.IGNORECASE,
)

_TIMES = r"[*xXхХ] ?"
_POINT_BEFORE_TEN = re.compile(r"(?<![0-9.,])([0-9]+)([.,])10(?= ?\^(0(?![0-9]))?)")
_FLAT_SIGNED_POWER = re.compile(rf"{_TIMES}(10 ?([-+]) ?([0-9]+))(?![.,]?[0-9]| ?\^)")
_FLAT_POWER = re.compile(rf"[-+]? ?[0-9., ]+{_TIMES}(10([2-9]))")
_TEN_WITH_E = re.compile(rf"{_TIMES}(10 ?[eEеЕ] ?([-+]?[0-9]+))")
_FRACTION_AS_POWER = re.compile(r"\^ ?(-?1 ?/ ?[0-9]+)")
_RAISED_POINT = re.compile(rf"[-+]? ?([0-9]+)\*([0-9]+)(?: ?{_TIMES}10 ?\^.+)?")
_HYPHENATED = re.compile(r"[-+]?[0-9]+(-([1-9][0-9]?)/([1-9][0-9]?))")
_INTERVAL = re.compile(r"[(\[{]-?[0-9]+,[0-9]+[)\]}]")


def degrees_and_minutes(text: str) -> tuple[float, str] | None:
    """For 1°30′ or 0°30′/m: the value in degrees, and what follows the angle."""
    match = _DEGREES_AND_MINUTES.fullmatch(text)
    parts = match.group("degrees", "minutes", "seconds") if match else ()
    if not match or sum(part is not None for part in parts) < 2:
        return None
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    if minutes >= 60 or seconds >= 60:
        raise Refusal("Minutes and seconds of an angle must be less than 60.")
    return (-1 if match["sign"] == "-" else 1) * (degrees + minutes / 60 + seconds / 3600), match["per"] or ""


def value_of(text: str, language: str, *, has_raised_point: bool) -> float:
    """Takes normalised text with no unit. Normalising loses the difference between 47·3 and 47*3."""
    if mixed := _MIXED.fullmatch(text):
        return _mixed_number(mixed)
    if (match := _HYPHENATED.fullmatch(text)) and int(match[2]) < int(match[3]):
        # American drawings write one and a half as 1-1/2.
        fraction = f"{match[2]}/{match[3]}"
        raise AmbiguousPart("hyphen", text, match.span(1), (f" {fraction}", f"-({fraction})"))
    if _INTERVAL.fullmatch(text):
        raise a_range(text)
    if re.match("0[xX][0-9]+$", text):
        raise not_a_number(text)
    if "10" in text:
        _query_powers_of_ten(text, language)
    if match := _FRACTION_AS_POWER.search(text):
        choices = (f"({match[1]})", match[1].replace("1", "(1)", 1))
        raise AmbiguousPart("fraction as power", text, match.span(1), choices)
    if has_raised_point and language in ("en", "zh") and (match := _RAISED_POINT.fullmatch(text)):
        choices = (f"{match[1]}.{match[2]}", f"{match[1]} * {match[2]}")
        raise AmbiguousPart("raised point", text, (match.start(1), match.end(2)), choices)
    return evaluate(text, language)


def _mixed_number(match: re.Match[str]) -> float:
    sign, whole, numerator, denominator, whole_before_glyph, glyph = match.groups()
    fraction = unicodedata.numeric(glyph) if glyph else int(numerator) / int(denominator)
    if fraction >= 1:
        raise not_a_number(match[0])
    return (-1 if sign == "-" else 1) * (int(whole or whole_before_glyph or 0) + fraction)


def _query_powers_of_ten(text: str, language: str) -> None:
    for point in _POINT_BEFORE_TEN.finditer(text):
        whole, mark, zero_power = point.groups()
        # Only in Vietnamese is 8.10^2 surely 800. Even there 0.10^2 is not, and ^0 may be a degree sign.
        if (language, mark) != ("vi", ".") or zero_power or not int(whole):
            raise AmbiguousPart("point", text, point.span(), (f"{whole}*10", f"{whole}{mark}1"))
    # Pasting flattens 10⁻³ to 10-3, and 10⁵ to 105.
    if match := _FLAT_SIGNED_POWER.search(text):
        choices = (f"10^{match[2]}{match[3]}", f"(10){match[2]}{match[3]}")
        raise AmbiguousPart("flat power", text, match.span(1), choices)
    if match := _FLAT_POWER.fullmatch(text):
        raise AmbiguousPart("flat power", text, match.span(1), (f"10^{match[2]}", f"({match[1]})"))
    if match := _TEN_WITH_E.search(text):
        raise AmbiguousPart("ten with e", text, match.span(1), (f"10^{match[2]}", f"1e{int(match[2]) + 1}"))
