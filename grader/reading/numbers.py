"""Numbers as people write them, with an optional unit. Whatever is in doubt is refused."""

import re
from collections.abc import Iterator, Mapping

from grader.messages import Message, Refusal, excerpt
from grader.reading.arithmetic import evaluate, within_limits
from grader.reading.brackets import Unwrapped, unwrapped
from grader.reading.characters import normalised, rewritten
from grader.reading.digits import GROUP_MARKS
from grader.reading.notations import VULGAR_FRACTIONS, degrees_and_minutes, value_of
from grader.reading.refusals import AmbiguousPart, a_range, in_doubt, not_a_number, several_numbers
from grader.reading.typed_units import conversion
from grader.units import Unit, without_float_noise

MAX_LENGTH = 100
LANGUAGES = tuple(GROUP_MARKS)
# A text that needs more rewriting than this is sent back with its first doubt, and no readings.
_MAX_REWRITES = 16

# Most answers are just this. It leaves out 1,234 where that is ambiguous.
_PLAIN = {
    language: re.compile(
        (rf"(?!-?[1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}(?![0-9]))" if mark else "")
        + r"-?[0-9]{1,20}(?:[.,][0-9]{1,20})?(?:[eE][-+]?[0-7]?[0-9])?"
    )
    for language, mark in GROUP_MARKS.items()
}

_LETTER = r"[^\W\d_]"
_NAME = rf"[|\[]?{_LETTER}[\w']*"
_LABEL = re.compile(
    rf"""(?:{_NAME}(?P<rest>(?:[\w'\ ,|(){{}}\[\]]|[-/^](?={_LETTER}))*)(?::\ ?=?|[=≈])\ ?  # τ max =
            (?:[-(|]*{_LETTER}[^=≈,;]*[=≈]\ ?)*                                             # T/W =
         )?(?:[=≈~]\ ?)*(?:[Øø⌀∅]\ ?)?""",
    re.VERBOSE,
)
_VALUE = re.compile(
    rf"""(?:(?![\ *(\[]1\ ?/\ ?(?!π|(?i:pi|пи|sqrt))(?:{_LETTER}|\(?°))  # the 1 of 1/m belongs to the unit
            (?:[-+*/÷^()\[\]{{}}0-9.,\ π√{VULGAR_FRACTIONS}]
              |(?<=[0-9.\ ])[eEеЕ](?=\ ?[-+]?\ ?[0-9])
              |[xXхХ](?=\ ?[-0-9.,(π√]|\ ?pi)
              |(?i:pi|пи|sqrt)(?![a-wyzа-фц-я])))*""",
    re.VERBOSE,
)
_BEFORE_UNIT = re.compile(r"(?:, | ?\* ?| )?([(\[ ]*)\Z")
# A raised zero or o is how many type the degree sign; ×10⁰ is a power all the same.
_RAISED_ZERO = re.compile(r"(?<![*xXхХ.]10)(?<![*xXхХ.] 10)\^(?:0(?![0-9.,])|o\Z)")
# A unit's only digits are its powers and the 1 of 1/m.
_NUMBER_IN_UNIT = re.compile(r"(?:\A|(?<!\^) |[;=≈、])(?!1 ?/)[-.]?[0-9]|[0-9]{2}")
_RANGE = re.compile(
    r"(?:[0-9]|[0-9] ?[^\d\s]{1,6}) ?(?:±|\+ ?/? ?-|~|\.\.|\b(?:to|до|đến)\b|到|至) ?[-.]?[0-9]|^[<>≤≥±]"
)


class Ambiguous(Refusal):
    """Text with more than one meaning. Each reading is the whole text, rewritten to have only one."""

    def __init__(self, message: Message, readings: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.readings = readings


def read_number(text: str, unit: Unit, language: str) -> float:
    """The value of the text in the given unit."""
    if _PLAIN[language].fullmatch(text):
        return float(text.replace(",", ".")) + 0.0
    try:
        return _read(text, unit, language)
    except AmbiguousPart as doubt:
        raise _with_readings(doubt, text.strip(), unit, language) from None


def is_bare_number(text: str) -> bool:
    """Whether the text is a number or a sum that names no unit, after it or in its label."""
    clean = normalised(text[:MAX_LENGTH])
    label = _LABEL.match(clean)
    if label and "," in (label["rest"] or ""):
        return False
    number, typed_unit = _split(clean[label.end() if label else 0 :])
    return bool(number) and not typed_unit


def _read(text: str, unit: Unit, language: str) -> float:
    # One character can normalise to eighteen.
    if len(text) > MAX_LENGTH or len(clean := normalised(text)) > 2 * MAX_LENGTH:
        raise Refusal("This is too long: the limit is {limit} characters.", limit=MAX_LENGTH)
    start = _after_label(clean, unit)
    quantity = clean[start:]
    if not quantity.endswith(".."):
        quantity = quantity.removesuffix(".").rstrip()
    try:
        value = _quantity(quantity, unit, language, has_raised_point=any(dot in text for dot in "·・‧•"))
    except AmbiguousPart as doubt:
        raise doubt.shifted(start) from None
    return within_limits(value, clean) + 0.0


def _after_label(text: str, unit: Unit) -> int:
    label = _LABEL.match(text)
    if not label:
        return 0
    # Dropping the label of "d, cm = 5" would drop its unit.
    rest = (label["rest"] or "").rstrip(" )]")
    if any(_is_another_unit(rest[gap.end() :], unit) for gap in re.finditer(r"[ ,/(\[]+", rest)):
        raise Refusal("Write the unit after the number.")
    return label.end()


def _is_another_unit(text: str, unit: Unit) -> bool:
    try:
        return conversion(text, unit) != 1
    except Refusal as refusal:
        return isinstance(refusal, AmbiguousPart)


def _quantity(text: str, unit: Unit, language: str, *, has_raised_point: bool) -> float:
    if _RANGE.search(text):
        raise a_range(text)
    if angle := degrees_and_minutes(text):
        degrees, per = angle
        if not unit.dimension.angle and "°" not in text:
            raise several_numbers(text)  # 5'3" is feet and inches
        return without_float_noise(degrees * _factor("°" + per, unit, len(text) - len(per) - 1))
    number, typed_unit = _split(text)
    if typed_unit and number.endswith("/") and unit.dimension.temperature < 0:  # 12e-6/°C
        number, typed_unit = number[:-1].rstrip(), text[len(number) - 1 :]
    if not number:
        raise _no_number(text)
    if typed_unit and (inner := unwrapped(text, number)):
        return _in_brackets(text, inner, unit, language, has_raised_point=has_raised_point)
    if _NUMBER_IN_UNIT.search(typed_unit):
        raise several_numbers(text)
    if _PLAIN[language].fullmatch(number):
        value = float(number.replace(",", "."))
    else:
        value = value_of(number, language, has_raised_point=has_raised_point)
    if typed_unit:
        value *= _factor(typed_unit, unit, len(text) - len(typed_unit))
    return without_float_noise(value)


def _in_brackets(text: str, inner: Unwrapped, unit: Unit, language: str, *, has_raised_point: bool) -> float:
    try:
        factor = evaluate(inner.factor, language)
    except AmbiguousPart as doubt:
        raise Refusal(*doubt.messages) from None
    except Refusal:
        raise not_a_number(text) from None
    try:
        value = _quantity(inner.quantity, unit, language, has_raised_point=has_raised_point)
    except AmbiguousPart as doubt:
        # A unit that was put together from pieces has no one place where a reading could be written.
        is_in_place = text.startswith(inner.quantity[: doubt.span[1]], inner.start)
        raise doubt.shifted(inner.start) if is_in_place else Refusal(*doubt.messages) from None
    return without_float_noise(factor * value)


def _split(text: str) -> tuple[str, str]:
    """The number or sum, and the unit that follows it."""
    value = _VALUE.match(text)
    end = value.end() if value else 0
    if degree_sign := _RAISED_ZERO.search(text, 0, end + 1):
        return text[: degree_sign.start()].rstrip(), "°" + text[degree_sign.end() :]
    if end == len(text):
        return text, ""
    if text[end] in " *":
        return text[:end].rstrip(", "), text[end + 1 :]
    gap = _BEFORE_UNIT.search(text, 0, end)
    return (text[: gap.start()].rstrip(), text[gap.start(1) :]) if gap else (text, "")


def _factor(typed_unit: str, unit: Unit, offset: int) -> float:
    try:
        return conversion(typed_unit, unit)
    except AmbiguousPart as doubt:
        raise doubt.shifted(offset) from None


def _no_number(text: str) -> Refusal:
    if not text:
        return Refusal("There is no number here.")
    return Refusal("“{text}” does not start with a number.", text=excerpt(text))


def _with_readings(doubt: AmbiguousPart, text: str, unit: Unit, language: str) -> Refusal:
    """Each reading has been read to the end, so tapping it cannot lead to another refusal."""
    faults: list[Refusal] = []
    rewrites = 0

    def settled(text: str, doubt: AmbiguousPart, decided: Mapping[str, int]) -> Iterator[str]:
        nonlocal rewrites
        for index, choice in enumerate(doubt.choices):
            if decided.get(doubt.kind, index) != index:
                continue
            rewrites += 1
            if rewrites > _MAX_REWRITES:
                return
            reading = rewritten(text, *doubt.span, choice)
            try:
                _read(reading, unit, language)
            except AmbiguousPart as further:
                yield from settled(reading, further, {**decided, doubt.kind: index})
            except Refusal as fault:
                faults.append(fault)
            else:
                yield reading

    readings = tuple(dict.fromkeys(settled(text, doubt, {})))
    if rewrites > _MAX_REWRITES or not (readings or faults):
        return Refusal(*doubt.messages)
    return Ambiguous(in_doubt(text, readings), readings) if readings else faults[0]
