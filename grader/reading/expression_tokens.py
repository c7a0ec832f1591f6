"""Parts a typed expression into numbers, names, functions and signs."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from grader.formulas.tree import PI, Name, Node, Number
from grader.messages import Message, Refusal, excerpt
from grader.problem import Z
from grader.reading.arithmetic import within_limits
from grader.reading.digits import plain_digits
from grader.reading.refusals import AmbiguousPart

_FUNCTIONS = {
    **{name: name for name in ("sqrt", "sin", "cos", "tan", "atan", "ln", "abs")},
    **{"√": "sqrt", "tg": "tan", "arctan": "atan", "arctg": "atan"},
}
TYPED_FUNCTIONS = {*_FUNCTIONS.values(), "ramp", "jump"}
ROOTS = {"∛": 3, "cbrt": 3, "^3√": 3, "∜": 4, "^4√": 4}
_SIGNS = {**{sign: sign for sign in "+-*/^°()[]{}<>|"}, "÷": "/", ":": "/", ".": "*"}
_DIGITS = re.compile(r"[0-9]+(?:[.,][0-9]+)*|(?<![\w)\]>])[.,][0-9]+")
_EXPONENT = re.compile(r"[eE]([-+]?[0-9]{1,3})(?![0-9.,])")
_COORDINATE = re.compile(r"[zxZX](?:_?[0-9]{1,2}(?![0-9]|[.,][0-9]))?")  # z₂ runs along segment 2
_WORD = re.compile(r"[^\W\d]\w*")
NUMBER, NAME, FUNCTION, END = "number", "name", "function", "end"


@dataclass(frozen=True)
class Vocabulary:
    """The names that one answer may use."""

    ids: Mapping[str, str]  # by spelling
    has_z: bool
    listed: str  # for a refusal


class Token(NamedTuple):
    kind: str  # one of the four above, or the sign itself
    start: int
    end: int
    node: Node = Number(0)
    function: str = ""


def located_at(text: str, position: int, cause: Refusal) -> Refusal:
    before = text[:position].rstrip()
    if not before:
        return cause.at(Message("At the start"))
    return cause.at(Message("After “{text}”", text=before if len(before) <= 20 else "…" + before[-19:]))


def tokens_in(text: str, vocabulary: Vocabulary, language: str) -> Iterator[Token]:
    position = 0
    while position < len(text):
        if text[position] == " ":
            position += 1
            continue
        try:
            token = number_at(text, position, vocabulary, language) or word_at(text, position, vocabulary)
        except AmbiguousPart:
            raise
        except Refusal as refusal:
            raise located_at(text, position, refusal) from None
        yield token
        position = token.end
    yield Token(END, position, position)


def number_at(text: str, start: int, vocabulary: Vocabulary, language: str) -> Token | None:
    if not (digits := _DIGITS.match(text, start)):
        return None
    end, exponent = digits.end(), "0"
    if digits[0].endswith((".10", ",10")) and re.match(" ?\\^", text[end:]) and digits[0][:-3]:
        raise AmbiguousPart("point", text, digits.span(), (f"{digits[0][:-3]}*10", digits[0][:-1]))
    if (power := _EXPONENT.match(text, end)) and power[0][0] not in vocabulary.ids:
        end, exponent = power.end(), power[1]
    value = float(f"{plain_digits(text, digits.span(), language)}e{exponent}")
    return Token(NUMBER, start, end, Number(within_limits(value, text[start:end])))


def word_at(text: str, start: int, vocabulary: Vocabulary) -> Token:
    """The longest name that begins here, so that qa is q times a. Otherwise a sign."""
    found = [
        Token(NAME, start, end, Name(id))
        for spelling, id in {"π": PI, "pi": PI, "Pi": PI, **vocabulary.ids}.items()
        if (end := _end_of(spelling, text, start))
    ]
    found += (
        Token(FUNCTION, start, start + len(name), function=function)
        for name, function in {**_FUNCTIONS, **{each: each for each in ROOTS}}.items()
        # After a name or a number, ³√ would be its cube.
        if text[start : start + len(name)].lower() == name
        and not (name[0] == "^" and _ends_a_factor(text[:start]))
    )
    if vocabulary.has_z and (coordinate := _COORDINATE.match(text, start)):
        found.append(Token(NAME, start, coordinate.end(), Name(Z)))
    token = max(found, key=lambda each: each.end, default=None)
    if token is None and text[start] in _SIGNS:
        return Token(_SIGNS[text[start]], start, start + 1)
    if token is None or (token.kind == NAME and re.match("[0-9_]", text[token.end :])):
        if not (word := _WORD.match(text, start)):
            raise Refusal("“{text}” has no meaning in an expression.", text=text[start])
        if not vocabulary.listed:
            raise Refusal("“{name}” cannot be used here. Give a number.", name=excerpt(word[0]))
        raise Refusal(
            "“{name}” cannot be used here. Write a power with ^, and use only numbers and these: {names}.",
            name=excerpt(word[0]),
            names=vocabulary.listed,
        )
    typed, has_a_power = text[start : token.end], text.startswith("^", token.end)
    if token.node == Name(Z) and re.fullmatch("[xX]10" if has_a_power else ".[2-4]|[xX]10", typed):
        # Pasting flattens z² to z2, and x is a times sign too.
        choices = ("*10", "*z*10") if typed[1] == "1" else (f"z^{typed[1]}", f"z_{typed[1]}")
        raise AmbiguousPart("flat power", text, (start, token.end), choices)
    return token


def _ends_a_factor(text: str) -> bool:
    return bool(re.search(r"[\w)\]}>|]$", text))


def _end_of(spelling: str, text: str, position: int) -> int:
    """0 unless it stands there, with or without a _ inside it."""
    for index, letter in enumerate(spelling):
        position += bool(index) and text.startswith("_", position)
        if not text.startswith(letter, position):
            return 0
        position += 1
    return position
