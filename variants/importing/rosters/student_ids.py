"""Student ids as files write them, and whose they are."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from grader.messages import Message, Refusal
from variants.importing.grid import plain_digits
from variants.importing.records import DataRow

Person = TypeVar("Person")

# Exports write #007, '007 or ="007" to keep a spreadsheet from dropping the zeros.
_KEPT_AS_TEXT = re.compile(r"""[#']([^\s#]+)|="([^"]+)\"""")


def plain_id(text: str) -> str:
    if kept := _KEPT_AS_TEXT.fullmatch(text):
        text = kept[1] or kept[2]
    # An exponent loses nothing where all the digits are still there.
    if (parts := re.fullmatch(r"([1-9])[.,]([0-9]+)E\+([0-9]{2})", text)) and len(parts[2]) == int(parts[3]):
        return parts[1] + parts[2]
    # A spreadsheet that takes an id for an amount adds decimals, or groups its digits.
    code = re.sub(r"^([\d ,]+)[.,]00?$", r"\1", plain_digits(text))
    return re.sub("[ ,]", "", code) if re.fullmatch(r"[1-9]\d{0,2}([ ,]\d{3})+", code) else code


def student_id(record: DataRow, id: str) -> str:
    code = plain_id(record.filled_text(id))
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", code, re.IGNORECASE):
        raise Refusal(
            "A spreadsheet has shortened this id to {id}. Format the column as text and enter it again.",
            id=code,
        )
    return code


def loose_id(text: str) -> str:
    """What is left of an id once a spreadsheet has dropped its leading zeros, or put points between its thousands."""
    code = plain_id(text).casefold()
    if re.fullmatch(r"\d{1,3}(\.\d{3})+", code):
        code = code.replace(".", "")
    return code.lstrip("0") or "0" if code.isdigit() else code


class Register(Generic[Person]):
    """People by their ids, email addresses or whatever else `keys` gives for each."""

    def __init__(self, people: Iterable[Person], keys: Callable[[Person], Iterable[str]]) -> None:
        self._exact: dict[str, list[Person]] = defaultdict(list)
        self._loose: dict[str, list[Person]] = defaultdict(list)
        for person in people:
            own = [key for key in keys(person) if key]
            for key in {plain_id(key).casefold() for key in own}:
                self._exact[key].append(person)
            for key in set(map(loose_id, own)):
                self._loose[key].append(person)

    def exactly(self, text: str) -> list[Person]:
        return self._exact.get(plain_id(text).casefold(), [])

    def fitting(self, text: str) -> list[Person]:
        """Leading zeros are passed over only where nobody has the id as it is written."""
        return self.exactly(text) or self._loose.get(loose_id(text), [])

    def find(self, text: str) -> Person | None:
        found = self.fitting(text)
        return found[0] if len(found) == 1 else None


def several_fit(text: str, codes: Iterable[str]) -> Message:
    return Message(
        "“{student}” may be any of {ids}. Write the id in full.", student=text, ids=", ".join(codes)
    )
