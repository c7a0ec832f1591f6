"""The sorts of setting that a figure can take."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class MeasureRule:
    """A formula whose dimension is that of this unit."""

    unit: str
    optional: bool = False
    is_place: bool = False  # in a structure it reads only givens, because the steps depend on it


@dataclass(frozen=True)
class RowsRule:
    """A list of tables with these settings."""

    columns: Mapping[str, "Rule"]
    optional: bool = False


@dataclass(frozen=True)
class PlacesRule:
    """A list of positions, which may be left out. Each is read as a row with the one key `at`."""


@dataclass(frozen=True)
class WordsRule:
    """Some of these words, as a list. They are read as one text, with spaces between them."""

    words: tuple[str, ...]
    default: tuple[str, ...] = ()


@dataclass(frozen=True)
class NameRule:
    """A few Latin letters or digits, which become part of the names of steps."""


@dataclass(frozen=True)
class NamesRule:
    """A list of two such names, or also of one. It is read as one text, with a space between them."""

    may_be_one: bool = False


@dataclass(frozen=True)
class NameListsRule:
    """A list of those. Each is read as a row with the one key `names`."""

    each: NamesRule
    optional: bool = False


@dataclass(frozen=True)
class NodesRule:
    """A table of names, each with its x and y. Each is read as a row with the keys `name`, `x` and `y`."""


@dataclass(frozen=True)
class TextRule:
    """A text, with $symbols$ and {names} as in a statement. It may be left out."""


@dataclass(frozen=True)
class FlagRule:
    """true, or by default false."""


# A tuple lists the words to choose from; the first is the default.
Rule = (
    MeasureRule
    | RowsRule
    | PlacesRule
    | WordsRule
    | NameRule
    | NamesRule
    | NameListsRule
    | NodesRule
    | TextRule
    | FlagRule
    | tuple[str, ...]
)


@dataclass(frozen=True)
class FigureKind:
    summary: str  # for the manual: what is drawn, and what any setting means that its name does not tell
    settings: Mapping[str, Rule]
