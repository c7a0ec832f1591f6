"""The sorts of setting that a figure can take."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class MeasureRule:
    """A formula whose dimension is that of this unit."""

    unit: str
    optional: bool = False


@dataclass(frozen=True)
class RowsRule:
    """A list of tables with these settings."""

    columns: Mapping[str, "Rule"]
    optional: bool = False


@dataclass(frozen=True)
class TextRule:
    """A text, with $symbols$ and {names} as in a statement. It may be left out."""


@dataclass(frozen=True)
class FlagRule:
    """true, or by default false."""


# A tuple lists the words to choose from; the first is the default.
Rule = MeasureRule | RowsRule | TextRule | FlagRule | tuple[str, ...]


@dataclass(frozen=True)
class FigureKind:
    summary: str  # for the manual: what is drawn, and what any setting means that its name does not tell
    settings: Mapping[str, Rule]
