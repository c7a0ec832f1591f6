"""The letter of a student's name that picks a column's row."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum

from grader.messages import Message, Refusal

MAX_POSITION = 8
_LATIN, _CYRILLIC = "abcehkmoptxyë", "авсенкмортхуё"
_TONES = dict.fromkeys(map(ord, "\u0300\u0301\u0303\u0309\u0323"))


class NamePart(StrEnum):
    FAMILY = "family"
    GIVEN = "given"
    MIDDLE = "middle"


class NameOrder(StrEnum):
    FAMILY_GIVEN_MIDDLE = "family-given-middle"
    FAMILY_MIDDLE_GIVEN = "family-middle-given"
    GIVEN_MIDDLE_FAMILY = "given-middle-family"


ORDER_NAMES = {
    NameOrder.FAMILY_GIVEN_MIDDLE: Message("Family name, given name, patronymic"),
    NameOrder.FAMILY_MIDDLE_GIVEN: Message("Family name, middle name, given name"),
    NameOrder.GIVEN_MIDDLE_FAMILY: Message("Given name, middle name, family name"),
}


def letter_name(part: NamePart, position: int) -> Message:
    return {
        NamePart.FAMILY: Message("Family name, letter {number}", number=position),
        NamePart.GIVEN: Message("Given name, letter {number}", number=position),
        NamePart.MIDDLE: Message("Patronymic or middle name, letter {number}", number=position),
    }[part]


@dataclass(frozen=True)
class NameLetter:
    part: NamePart
    position: int  # from 1
    order: NameOrder  # in which the roster writes names

    def __str__(self) -> str:
        return f"{self.part}:{self.position}:{self.order}"

    @classmethod
    def parse(cls, text: str) -> "NameLetter":
        part, position, order = text.split(":")
        return cls(NamePart(part), int(position), NameOrder(order))

    @property
    def name(self) -> Message:
        return letter_name(self.part, self.position)

    def of(self, name: str) -> str:
        letters = [char for char in _parts(name, self.order).get(self.part, "") if char.isalpha()]
        if len(letters) < self.position:
            raise Refusal("The student's name has no such letter.").at(self.name)
        return letters[self.position - 1]


def _parts(name: str, order: NameOrder) -> dict[str, str]:
    family, comma, rest = unicodedata.normalize("NFC", name).lower().partition(",")
    # Initials count as words: “Иванов И.И.”
    words = [word for word in re.split(r"[\s.]+", rest if comma else family) if any(map(str.isalpha, word))]
    is_family_last = order is NameOrder.GIVEN_MIDDLE_FAMILY
    if not comma:
        family = words.pop(-1 if is_family_last else 0) if words else ""
    given = words.pop(-1 if order is NameOrder.FAMILY_MIDDLE_GIVEN else 0) if words else ""
    return {NamePart.FAMILY: family, NamePart.GIVEN: given, NamePart.MIDDLE: "".join(words)}


def base_letter(letter: str) -> str:
    """Ё is Е, Й is И, and Đ is D."""
    return unicodedata.normalize("NFD", letter)[0].replace("đ", "d")


def as_cyrillic(text: str) -> str:
    """For Latin letters that were typed among Cyrillic ones that look the same."""
    return text.translate(str.maketrans(_LATIN, _CYRILLIC))


def listed_form(letter: str, listed: Collection[str]) -> str:
    """The letter as a table lists it: as it is, without its tone, or without any mark."""
    toneless = unicodedata.normalize("NFC", unicodedata.normalize("NFD", letter).translate(_TONES))
    for form in (letter, toneless, base_letter(letter)):
        if form in listed:
            return form
    raise Refusal("The table has no row for the letter {letter}.", letter=letter.upper())
