"""Seeded runs over generated text."""

import math
import random
from decimal import Decimal

import pytest
from babel.numbers import format_decimal, format_scientific

from grader.answers.yes_no import read_yes_no
from grader.messages import Refusal
from grader.reading.characters import normalised
from grader.reading.numbers import LANGUAGES, Ambiguous, read_number
from grader.units import parse_unit
from sheets.translation import format_number, use_language

UNITS = [parse_unit(name) for name in ("", "mm", "kN*m", "MPa", "cm^4", "deg", "rad/m", "rpm", "kW", "%")]
PLAIN = UNITS[0]


def numbers(seed, count):
    chance = random.Random(seed)
    for _ in range(count):
        limit = 10 ** chance.randint(1, 7)
        yield Decimal(chance.randint(-limit, limit)).scaleb(chance.randint(-12, 8))


@pytest.mark.parametrize("language", LANGUAGES)
def test_babel_formats_are_read_back_or_offered(language):
    queried = 0
    for number in numbers(language, 1500):
        for text in (
            format_decimal(number, locale=language, decimal_quantization=False),
            format_decimal(number, locale=language, decimal_quantization=False, group_separator=False),
            format_scientific(number, locale=language, decimal_quantization=False),
        ):
            try:
                assert read_number(text, PLAIN, language) == float(number), text
            except Ambiguous as doubt:
                queried += 1
                assert number == int(number) and 1000 <= abs(number) < 10**6, text
                assert read_number(doubt.readings[1], PLAIN, language) == float(number)
    assert (queried == 0) == (language == "ru")


@pytest.mark.parametrize("language", LANGUAGES)
def test_what_the_sheets_print_can_be_typed_back(language):
    chance = random.Random(language)
    with use_language(language):
        for number in numbers(language, 1500):
            unit = chance.choice(UNITS)
            text = f"{format_number(float(number), 8)} {unit.printed}"
            assert read_number(text, unit, language) == float(number), text


def test_arithmetic_agrees_with_python():
    chance = random.Random(3)

    def expression(depth):
        if not depth:
            number = chance.randint(1, 99) / 4
            return chance.choice([(str(number), number), (f"{number}²", number**2), ("π", math.pi)])
        (a, x), (b, y), (c, z) = (expression(chance.randrange(depth)) for _ in range(3))
        return chance.choice(
            [
                (f"({a}+{b}×{c})", x + y * z),
                (f"({a}/{b} + {c})", x / y + z),
                (f"[{a}/{b}/{c}]", x / y / z),
                (f"({a}/{b}*{c})", x / y * z),
                (f"(-{a}*-{b} − {c} + 2*{c})", x * y + z),
            ]
        )

    short = [(text, value) for text, value in (expression(2) for _ in range(500)) if len(text) <= 100]
    assert len(short) > 400
    for text, value in short:
        assert read_number(text, PLAIN, "en") == pytest.approx(value, rel=1e-9), text


# fmt: off
PIECES = [
    *"0123456789" * 2, *".,  " * 4, *"+-*/^()[]{}=≈~±÷×·xхeеEπ√%°'\"′″⁰²³⁻½₁①٣_|:;<\\\n\0。，（）－１\u200b\u0301\ud800",
    "10", "10^", "**", "1,234", "1.234", ".10^", "*10-3", "1/", "999", "e99", "e-99", "pi", "sqrt", "τ =", "T/W",
    "m", "mm", "k", "N", "mn", "Nm", "Pa", "kg", "in", "rad", "deg", "min", "кгсм", "кН", "л.с.", "độ", "分", "度",
    "平方", "米", "每", " per ", "sq ", "㎟", "ﷺ", "yes",
]
# fmt: on


def fuzzed(chance):
    style = chance.random()
    if style < 0.1:
        return "".join(chr(chance.randrange(0x20000)) for _ in range(chance.randint(1, 20)))
    pieces = chance.choices(PIECES, k=chance.randint(1, 30 if style < 0.4 else 6))
    if style > 0.8:
        # Repeats up to the length limit are what would make a pattern backtrack.
        return (chance.choice(["", "1", "1 ", "a"]) + "".join(pieces[1:]) * 99)[:96] + pieces[0]
    return chance.choice(["", "1", "2.5", "1,234"]) + "".join(pieces)


def outcome(text, unit, language):
    try:
        value = read_number(text, unit, language)
    except Ambiguous as doubt:
        assert doubt.readings and str(doubt)
        assert all(math.isfinite(read_number(reading, unit, language)) for reading in doubt.readings)
        return "queried"
    except Refusal as refusal:
        assert str(refusal)
        return "refused"
    assert isinstance(value, float) and abs(value) <= 1e100
    # Decoration changes nothing, and the fast path agrees with the slow one.
    if len(text) < 99 and "=" not in normalised(text) and "≈" not in normalised(text) and ":" not in text:
        assert read_number("=" + text, unit, language) == value
    return "read"


def test_any_text_is_read_or_refused():
    chance = random.Random(4)
    outcomes = set()
    for _ in range(15_000):
        text = fuzzed(chance)
        outcomes.add(outcome(text, chance.choice(UNITS), chance.choice(LANGUAGES)))
        try:
            assert isinstance(read_yes_no(text), bool)
        except Refusal as refusal:
            assert str(refusal)
    assert outcomes == {"read", "queried", "refused"}
