"""What the reader understood of a file, and what the user says instead."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from grader.messages import Message, Refusal


@dataclass(frozen=True)
class Corrections:
    """Columns are keyed by what they hold (`variant`, `M1`, `name`), and numbered from 1."""

    sheet: str | None = None  # a sheet's name or number, or the number of a document's table
    encoding: str | None = None
    columns: Mapping[str, int | None] = field(default_factory=dict)  # None: the file has no such column
    units: Mapping[str, str] = field(default_factory=dict)  # as a header would write them: “10^-3 rad/m”
    letter_count: int | None = None  # in a digit table: how many of the id's last digits have letters
    ignored: Collection[int] = ()  # columns that hold nothing of use
    cells: Mapping[str, str] = field(default_factory=dict)  # what a cell says, by its address: J1, Sheet1!J1
    # The rest are for tables of variants.
    values: Mapping[str, str] = field(default_factory=dict)  # of givens that have no column
    materials: Mapping[str, str] = field(default_factory=dict)  # likewise, keyed as “Steel 45:tau_allow”
    notes: Collection[str] = ()  # that change nothing, by the keys that their questions give
    picks: Mapping[str, str] = field(default_factory=dict)  # what picks a column's row: digit:2, family:1
    name_order: str | None = None
    listed_schemes: str | None = None  # which a student takes, where a cell lists several


NO_CORRECTIONS = Corrections()


class Asked(StrEnum):
    COLUMN = "column"
    UNIT = "unit"
    CELL = "cell"
    VALUE = "value"
    MATERIAL = "material"
    NOTE = "note"
    PICK = "pick"
    NAME_ORDER = "names"
    SCHEMES = "schemes"


@dataclass(frozen=True)
class Question:
    """What the file leaves in doubt. It is kept when answered, so that the answer can be changed."""

    kind: Asked
    name: str  # the answer's key among the corrections of that kind
    cause: Message
    is_open: bool = True
    options: Mapping[str, Message] = field(default_factory=dict)  # empty where the answer is typed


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
    file_name: str = ""
    questions: tuple[Question, ...] = ()


class TableRefusal(Refusal):
    """Carries as much as was understood, so that the user can correct it."""

    def __init__(self, understood: Understanding, *messages: Message) -> None:
        super().__init__(*messages)
        self.understood = understood
