"""Where a long formula may break, so that it can be read on a phone."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from sheets.maths.notation import (
    TIMES,
    Digits,
    Fenced,
    Fraction,
    Math,
    MathRow,
    Power,
    Root,
    Sign,
    Symbol,
    Words,
    row,
)
from sheets.translation import list_separator

# Widths are in digits.
_PHONE = 30
_WIDEST = 33  # a page sets it smaller to fit, and any wider would be too small to read
_SMALL = 0.7
_OVER = Words("/")
_BEFORE_A_TERM = (Sign("+"), Sign("−"), _OVER)


def breakable(*items: Math) -> list[Math]:
    """A long sum may break before its signs, and a product between a fraction and a bracket."""
    parts: list[list[Math]] = [[]]
    for term in _terms(_opened(row(*items))):
        if parts[-1] and _width(row(*parts[-1], *term)) > _PHONE:
            parts.append([])
        has_fraction = False
        for item, following in zip_longest(term, term[1:]):
            if has_fraction and item == TIMES and isinstance(following, Fenced):
                parts.append([])
                has_fraction = False
            has_fraction |= isinstance(item, Fraction)
            parts[-1].append(item)
    return [row(*part) for part in parts]


def _terms(items: Iterable[Math]) -> list[list[Math]]:
    """Of a sum, or of a list."""
    terms: list[list[Math]] = [[]]
    for item in items:
        if item in _BEFORE_A_TERM:
            terms.append([])
        terms[-1].append(item)
        if item == Words(list_separator()):
            terms.append([])
    return terms


def _opened(item: Math) -> Iterator[Math]:
    """A fraction or a bracket cannot break, so a very long one is written along the line: [sum]/(divisor)."""
    match item:
        case MathRow(items):
            yield from (part for each in items for part in _opened(each))
        case Fraction(top, bottom) if _width(top) > _WIDEST:
            yield from (Words("["), *_opened(top), Words("]"), _OVER)
            yield from _opened(bottom if isinstance(bottom, Digits | Symbol) else Fenced(bottom))
        case Fenced(body, "()") if _width(body) > _WIDEST:
            yield from (Words("("), *_opened(body), Words(")"))
        case _:
            yield item


def _width(item: Math) -> float:
    match item:
        case Symbol(runs):
            return sum(len(run.text) * (_SMALL if run.subscript else 1) for run in runs)
        case Digits(text) | Words(text):
            return len(text)
        case Sign(_, spaced):
            return 2 if spaced else _SMALL
        case MathRow(items):
            return sum(map(_width, items))
        case Fraction(top, bottom):
            return max(_width(top), _width(bottom))
        case Power(base, exponent):
            return _width(base) + _SMALL * _width(exponent)
        case Root(body) | Fenced(body):
            return _width(body) + 1.5
