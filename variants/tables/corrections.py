"""What the reader understood of a file, and what the user says instead."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from grader.messages import Message, Refusal


@dataclass(frozen=True)
class Corrections:
    """Columns are keyed by what they hold (`variant`, `M1`, `name`), and numbered from 1."""

    sheet: str | None = None  # a sheet's name or number, or the number of a document's table
    encoding: str | None = None
    columns: Mapping[str, int | None] = field(default_factory=dict)  # None: the file has no such column
    units: Mapping[str, str] = field(default_factory=dict)  # as a header would write them: “10^-3 rad/m”
    letter_count: int | None = None  # in a digit table: how many of the id's last digits have letters


NO_CORRECTIONS = Corrections()


@dataclass(frozen=True)
class UnderstoodColumn:
    number: int
    title: str
    holds: str | None
    unit: str  # empty where the header names none
    examples: tuple[str, ...]


@dataclass(frozen=True)
class Understanding:
    sheets: tuple[str, ...] = ()
    sheet: str = ""
    encoding: str = ""  # of a text file
    is_transposed: bool = False  # then “columns” are the file's rows
    columns: tuple[UnderstoodColumn, ...] = ()
    choices: tuple[str, ...] = ()  # what a column can hold


class TableRefusal(Refusal):
    """Carries as much as was understood, so that the user can correct it."""

    def __init__(self, understood: Understanding, *messages: Message) -> None:
        super().__init__(*messages)
        self.understood = understood
