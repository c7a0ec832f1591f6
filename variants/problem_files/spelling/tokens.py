"""Parts an author's formula into tokens. It has what students' expressions lack: units, conditions and new names."""

import re
import unicodedata
from collections.abc import Iterator
from fractions import Fraction

from grader.formulas.functions import FUNCTIONS
from grader.formulas.tree import Amount, Name, Negation, Node, Number, Operation
from grader.messages import Refusal, excerpt
from grader.reading.arithmetic import within_limits
from grader.reading.digits import plain_digits
from grader.reading.expression_tokens import (
    END,
    FUNCTION,
    NAME,
    NUMBER,
    Token,
    Vocabulary,
    number_at,
    word_at,
)
from grader.reading.refusals import AmbiguousPart
from grader.reading.spellings import plain_letters
from grader.units import Unit
from variants.problem_files.quantities import check_name
from variants.problem_files.spelling.names import KnownNames, is_name, latin_name
from variants.problem_files.spelling.units import read_unit, unit_after

COMPARISON, SEPARATOR = "comparison", "separator"
_COMPARISONS = {"<=": "<=", ">=": ">=", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "<": "<", ">": ">"}
_COMPARISON = re.compile("|".join(_COMPARISONS))
_KEYWORD = re.compile(r"(?:if|else|and|or)\b")
_PART = r"(?!π)[^\W\d](?:_\{[\w, ]*\}|(?![π¼-¾⅐-⅞])\w)*"
_WORD = re.compile(rf"\[{_PART}\](?:_\w+)?|{_PART}")
_COLUMN = re.compile(rf"{_PART}\.{_PART}")
_FUNCTION_IN_WORD = re.compile(
    r"(?<!_)(?:arctan|arctg|atan|sqrt|cbrt|sin|cos|tan|tg)(?![a-z_])", re.IGNORECASE
)
# These would otherwise pass for products, such as c times tg.
_MISSING_FUNCTION = re.compile(r"(?:a(?:rc)?(?:sin|cos)|(?:arc)?c(?:o?tg|ot|tan)|exp|lo?g)(?![a-z_])")
_QUOTED = re.compile(r"""['"«] ?(-?)([0-9.,]+(?:[eE][-+]?[0-9]{1,2})?) ?([^'"»]+?) ?['"»]""")
_PAIR = re.compile(r"([0-9.]+),([0-9.]+)")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?: [0-9]{3})+(?![0-9]|[.,][0-9])")
_TIMES_TEN = re.compile(r" ?\* ?10\^\(?([-+]?[0-9]{1,2})\)?(?![0-9])")
_OF_TEN = re.compile(r"\^\(?([-+]?[0-9]{1,2})\)?(?![0-9])")
_NO_NAMES = Vocabulary({}, has_z=False, listed="")


class Tokens:
    def __init__(self, text: str, known: KnownNames, language: str, wanted: Unit | None) -> None:
        self._text, self._known, self._language, self._wanted = text, known, language, wanted
        self._found: list[Token] = []
        self._takes_several: list[bool] = []  # for each open bracket, whether commas part arguments in it

    def all(self) -> list[Token]:
        position = 0
        while position < len(self._text):
            if self._text[position] == " ":
                position += 1
                continue
            self._found += list(self._tokens_at(position))
            position = self._found[-1].end
        return [*self._found, Token(END, position, position)]

    def _tokens_at(self, start: int) -> Iterator[Token]:
        text, char = self._text, self._text[start]
        if quoted := _QUOTED.match(text, start):
            yield Token(NUMBER, start, quoted.end(), self._quoted(quoted))
        elif char == ";" or (char == "," and any(self._takes_several[-1:])):
            yield Token(SEPARATOR, start, start + 1)
        elif char != "," and (number := self._number(start)):
            yield number
        elif unicodedata.name(char, "").startswith("VULGAR"):
            part = Fraction(unicodedata.numeric(char)).limit_denominator(10)
            yield Token(
                NUMBER, start, start + 1, Operation("/", Number(part.numerator), Number(part.denominator))
            )
        elif sign := _COMPARISON.match(text, start):
            yield Token(COMPARISON, start, sign.end(), function=_COMPARISONS[sign[0]])
        elif keyword := _KEYWORD.match(text, start):
            yield Token(keyword[0], start, keyword.end())
        elif word := _WORD.match(text, start):
            yield from self._word(word)
        else:
            if char in "([{":
                function = FUNCTIONS.get(self._found[-1].function) if self._found else None
                self._takes_several.append(bool(function and len(function.parameters or ()) != 1))
            elif char in ")]}":
                del self._takes_several[-1:]
            yield word_at(text[:start] + plain_letters(char) + text[start + 1 :], start, _NO_NAMES)

    def _quoted(self, quoted: re.Match[str]) -> Node:
        """In quotes a point is always the decimal mark, as in the file."""
        number = number_at(quoted[2], 0, _NO_NAMES, self._language if "," in quoted[2] else "en")
        if not number or number.end < len(quoted[2]) or not isinstance(number.node, Number):
            raise Refusal("“{text}” cannot be read as one number.", text=excerpt(quoted[2]))
        amount = Amount(number.node.value, read_unit(quoted[3]))
        return Negation(amount) if quoted[1] else amount

    def _number(self, start: int) -> Token | None:
        text = self._text
        if grouped := _GROUPED.match(text, start):
            value = float(plain_digits(text, grouped.span(), self._language))
            return self._with_unit(Token(NUMBER, start, grouped.end(), Number(value)), value)
        if any(self._takes_several[-1:]) and ";" not in text and (pair := _PAIR.match(text, start)):
            raise AmbiguousPart("comma", text, pair.span(), (f"{pair[1]}.{pair[2]}", f"{pair[1]}, {pair[2]}"))
        token = number_at(text, start, _NO_NAMES, self._language)
        if not token or not isinstance(token.node, Number):
            return None
        power = re.fullmatch(r"(.*)([eE])([-+].*)", text[start : token.end])
        if power and power[2] in self._known.names and text[token.end : token.end + 1].isalpha():
            choices = (f"{power[1]} * 10^({power[3]}) ", f"{power[1]} * {power[2]} {power[3]}")
            raise AmbiguousPart("exponent", text, (start, token.end), choices)
        return self._with_unit(token, token.node.value)

    def _with_unit(self, number: Token, value: float) -> Token:
        """In 2·10⁵ MPa the unit is that of the whole number, and not of the 5."""
        text, start, end = self._text, number.start, number.end
        if re.search(r"\^ ?[-+]? ?$", text[:start]):
            return number
        is_divisor = bool(self._found) and self._found[-1].kind == "/"
        if value == 10 and (power := _OF_TEN.match(text, end)):
            value, end = float(f"1e{power[1]}"), power.end()
        elif not is_divisor and (power := _TIMES_TEN.match(text, end)):
            value, end = float(f"{value:.15f}e{power[1]}"), power.end()
        if not (found := unit_after(text, (start, end), value, self._known, self._wanted)):
            return number
        if is_divisor and isinstance(self._found[-2:][0].node, Number) and self._found[-2:][0].kind == NUMBER:
            begin, unit = self._found[-2].start, found[0].name
            choices = (f"{text[begin:end]} * '1 {unit}'", f"{text[begin:start]}'{text[start:end]} {unit}'")
            raise AmbiguousPart("divisor", text, (begin, found[1]), choices)
        return Token(NUMBER, start, found[1], Amount(within_limits(value, text[start:end]), found[0]))

    def _word(self, match: re.Match[str]) -> Iterator[Token]:
        text, word, (start, end) = self._text, match[0], match.span()
        is_called = text[end:].lstrip().startswith("(")
        function = latin_name(word) if word in FUNCTIONS or not self._known.meant_by(word) else ""
        if is_called and function.lower() in FUNCTIONS:
            yield Token(FUNCTION, start, end, function=function.lower())
        elif (column := _COLUMN.match(text, start)) and self._has_columns(word):
            yield from self._names(start, column.end(), may_part=False)
        elif self._known.meant_by(word) or word[0] == "[":
            yield from self._names(start, end, may_part=word[0] != "[")
        elif missing := _MISSING_FUNCTION.match(word):
            raise Refusal("“{name}” is not a known function.", name=missing[0])
        elif inner := _FUNCTION_IN_WORD.search(word) or re.fullmatch("ln|abs", word):
            yield from (
                self._names(start, start + inner.start())
                if inner.start()
                else [word_at(text, start, _NO_NAMES)]
            )
        elif is_called and len(re.sub(r"[\d_]", "", word)) > 2 and not self._known.readings(word):
            raise Refusal("“{name}” is not a known function.", name=excerpt(word))
        else:
            yield from self._names(start, end)

    def _has_columns(self, word: str) -> bool:
        """After a mere letter a point multiplies, as in q.a."""
        is_letter = re.fullmatch(r"\w(?:_\w|_?[0-9₀-₉]*)", word)
        return not is_letter or any(name.startswith(f"{word}.") for name in self._known.names)

    def _names(self, start: int, end: int, may_part: bool = True) -> Iterator[Token]:
        text, word = self._text, self._text[start:end]
        follows_a_number = bool(self._found) and self._found[-1].kind == NUMBER and text[start - 1] != " "
        if word in self._known.names and not follows_a_number:
            readings = [[(word, len(word))]]
        elif may_part:
            readings = self._known.readings(word)
        else:
            readings = [[(name, len(word))] for name in self._known.meant_by(word)]
        if len(readings) > 1:
            products = (" * ".join(name for name, _ in each) for each in readings)
            raise AmbiguousPart("name", text, (start, end), [" * " * follows_a_number + x for x in products])
        if not readings and not is_name(latin_name(word)):
            check_name(word)
        reached = start
        for name, length in readings[0] if readings else [(latin_name(word), len(word))]:
            yield Token(NAME, reached, start + length, Name(name))
            reached = start + length
