"""Reads the givens of one variant from text: a table's cells, or NAME=VALUE pairs."""

import re
from collections.abc import Sequence
from itertools import pairwise

from grader.messages import Refusal, excerpt, located
from grader.problem import SCHEME, Problem
from grader.quantities import Stated
from grader.reading.characters import normalised
from grader.reading.numbers import read_number
from grader.solving import scheme_in
from grader.units import Unit, parse_unit


def read_given_value(problem: Problem, id: str, text: str, language: str, unit: Unit | None = None) -> Stated:
    """The value in the given's own unit. A bare number is in `unit`, if there is one."""
    if id == SCHEME:
        scheme = _roman(text) or read_number(text, parse_unit(""), language)
        problem.check_scheme(scheme)
        return int(scheme)
    given = problem.givens[id]
    if given.table:
        return given.stated(given.to_si(text))
    written_in = unit or given.unit

    def read(number: str) -> float:
        return given.unit.from_si(written_in.to_si(read_number(number, written_in, language)))

    value = tuple(map(read, _list_items(text))) if given.is_list else read(text)
    given.check(value)
    return value


def _roman(text: str) -> int | None:
    """Up to XCIX, also when typed with the Cyrillic letters that look the same."""
    numeral = normalised(text).upper().translate(str.maketrans("ХІС", "XIC")).removesuffix(".")
    if not re.fullmatch("(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})", numeral):
        return None
    values = [{"I": 1, "V": 5, "X": 10, "L": 50, "C": 100}[letter] for letter in numeral]
    return sum(-value if value < following else value for value, following in pairwise([*values, 0]))


def _list_items(text: str) -> list[str]:
    listed = text.strip("[]() ")
    if re.fullmatch(r"\d+,\d+", listed):
        raise Refusal("“{text}” may be one number or two. Separate a list with semicolons.", text=listed)
    # A comma separates only where nothing else does, so 30; 32,5; 35 has three items.
    return re.split(r"\s*;\s*|,?\s+" if re.search(r"[;\s]", listed) else ",", listed)


def read_assignments(problem: Problem, pairs: Sequence[str]) -> dict[str, Stated]:
    known = [*([SCHEME] if problem.schemes else []), *problem.givens]
    givens: dict[str, Stated] = {}
    for pair in pairs:
        name, equals, text = pair.partition("=")
        if not equals:
            raise Refusal("“{text}” is not of the form NAME=VALUE.", text=excerpt(pair))
        if name not in known:
            raise Refusal(
                "“{name}” is not a given of this problem. The givens are: {known}.",
                name=excerpt(name),
                known=", ".join(known),
            )
        if name in givens:
            raise Refusal("The name “{name}” is defined twice.", name=name)
        with located(name):
            givens[name] = read_given_value(problem, name, text, "en")
    required = _required(problem, scheme_in(givens) if SCHEME in givens else None)
    if missing := [id for id in required if id not in givens]:
        raise Refusal("These givens are missing: {missing}.", missing=", ".join(missing))
    return givens


def _required(problem: Problem, scheme: int | None) -> list[str]:
    """What this scheme needs. While none is named: the scheme, and what all of them need."""
    layouts = problem.layouts if scheme is None else [problem.layout(scheme)]
    needed = [
        id
        for id in problem.givens
        if all(id in layout.givens and layout.givens[id].is_required for layout in layouts)
    ]
    return [SCHEME, *needed] if problem.schemes else needed
