"""Names as authors type them: σ_max, F₁, [τ], a Cyrillic А, and qa for q times a."""

import keyword
import re
import unicodedata
from collections.abc import Collection
from functools import cache, lru_cache

from grader.formulas.tree import PI
from grader.reading.characters import normalised
from grader.reading.spellings import GREEK, plain_letters

_WORDS = {letter: word for word, letter in GREEK.items()}
_GREEK = re.compile("[α-ωΔ]")
_MOST_READINGS = 4
_LONGEST_PRODUCT = 30


def latin_name(text: str) -> str:
    """σmax is sigma_max, and [τ] is tau_allow. Letters that have no Latin spelling stay."""
    name = (
        plain_letters(re.sub("(?<!_)(?=[₀-₉])", "\0", normalised(text))).replace("\0_", "").replace("\0", "")
    )
    name = re.sub(r"\A\[(\w+)\]_?(\w*)\Z", lambda x: f"{x[1]}_allow_{x[2]}".rstrip("_"), name)
    name = re.sub(f"(?<={_GREEK.pattern})(?=[^\\W\\d_])|(?<=[A-Za-z])(?={_GREEK.pattern})", "_", name)
    name = _GREEK.sub(lambda x: _WORDS.get(x[0]) or unicodedata.name(x[0]).split()[-1].lower(), name)
    return "lambda_" if name == "lambda" else name


def is_name(text: str) -> bool:
    return text.isascii() and all(x.isidentifier() and not keyword.iskeyword(x) for x in text.split("."))


class KnownNames:
    def __init__(self, names: Collection[str]) -> None:
        self.names = {PI, *names}
        self._by_letters: dict[str, list[str]] = {}
        for name in sorted(self.names):
            self._by_letters.setdefault(name.replace("_", ""), []).append(name)

    def meant_by(self, word: str) -> list[str]:
        """With or without a _ before the subscript."""
        name = latin_name(word)
        if name in self.names and not re.search("[₀-₉]", word):
            return [name]
        return self._by_letters.get(name.replace("_", ""), [])

    def readings(self, word: str) -> list[list[tuple[str, int]]]:
        """The ways to part it into known names, each with the position at which it ends."""

        @cache
        def after(start: int) -> list[list[tuple[str, int]]]:
            if start == len(word):
                return [[]]
            found = [
                [(name, end), *rest]
                for end in range(len(word), start, -1)
                if end == len(word) or _may_part(word[start:end], word[end])
                for name in self.meant_by(word[start:end])
                for rest in after(end)
                if not rest or rest[0][0] != name  # nobody writes a square as mm
            ]
            return found[:_MOST_READINGS]

        return after(0) if len(word) <= _LONGEST_PRODUCT else [[(x, len(word))] for x in self.meant_by(word)]


@lru_cache(maxsize=16)
def known_names(names: frozenset[str]) -> KnownNames:
    return KnownNames(names)


def _may_part(name: str, following: str) -> bool:
    """A subscript in letters runs to the end of the word, so that a misspelt tau_maxx is no product."""
    return following.isalpha() and not re.search(r"_$|_[^\W\d₀-₉][^\W\d]*$(?<![A-ZА-Я}])", name)
