"""What every structure does: list the steps that it may ask, find a variant's shape, and write the steps for it."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar

from grader.conventions import EXACT
from grader.formulas.evaluation import Formula
from grader.formulas.tree import Value
from grader.messages import Refusal
from grader.problem import Setting, Z
from grader.tables import Table
from variants.problem_files.figure_kinds.rules import Rule
from variants.structures.algebra import Expression, expression_of, named
from variants.structures.writing import Question, Writing

Row = Mapping[
    str, Any
]  # a structure's table or one of its rows: measures are expressions, and lists are rows
Scratch = dict[str, Value]  # a variant's givens in SI. It works out any other step that is asked of it


@dataclass(frozen=True)
class Surroundings:
    """What a structure knows of the rest of its file."""

    givens: Collection[str]
    symbols: Mapping[str, str]  # of the file's own steps
    tables: Mapping[str, Table]  # by the given or step that holds one of its rows
    compiled: Callable[[str], Formula]


class Structure(ABC):
    """A subclass's docstring is its entry in the manual."""

    name: ClassVar[str]
    rules: ClassVar[Mapping[str, Rule]]
    on_request: ClassVar[Mapping[str, str]] = {}  # steps that are written only with this word in `ask`
    optional_diagrams: ClassVar[Mapping[str, tuple[str, str]]] = {}  # likewise, with their labels and units
    title: ClassVar[str]  # this and the statement are for a file that has none
    statement: ClassVar[str]
    is_member: ClassVar[bool] = True  # a problem has one member at most, which its diagrams stand under
    # Long sums of forces and moments round badly and may cancel. Without this, steps are marked like a file's own.
    needs_allowances: ClassVar[bool] = True

    def __init__(self, settings: Mapping[str, Setting], surroundings: Surroundings) -> None:
        self.settings, self.surroundings = _row(settings), surroundings
        self._compiled = cache(surroundings.compiled)

    @property
    @abstractmethod
    def sign_rules(self) -> tuple[str, ...]:
        """Those that the statement tells."""

    @property
    def diagrams(self) -> Mapping[str, tuple[str, str]]:
        """The label and unit of each that it writes."""
        return {}

    @property
    def members(self) -> Sequence[Sequence[str]]:
        """The names of each one's ends, if the pieces of its diagrams are not in one line."""
        return ()

    def ordinates(self, diagram: str, ids: Collection[str]) -> tuple[str, ...]:
        """Those of the steps that a drawing of that diagram stands for. A moment's include its extrema's places."""
        stems = (diagram, Z) if diagram == "M" else (diagram,)
        return tuple(
            id for stem in stems for id in ids if re.fullmatch(rf"{stem}\d+(_start|_end|_ext2?)?", id)
        )

    @abstractmethod
    def questions(self) -> Iterable[Question]:
        """Every step that some shape may have for the file to read or change, in the order of a report's columns."""

    @abstractmethod
    def shape(self, values: Scratch) -> Hashable:
        """All that the steps depend on, as tuples of whole numbers. An impossible structure is refused.

        Issued steps are stored by their shape, so a released structure keeps the meaning of its shapes.
        """

    @abstractmethod
    def write(self, shape: Any, writing: Writing) -> None: ...

    def number(self, measure: Expression | str, values: Scratch) -> float:
        return self._compiled(str(measure)).number(values, EXACT)

    def is_given(self, *measures: Expression) -> bool:
        """Whether a statement's figure may show them."""
        return all(name in self.surroundings.givens for each in measures for name in each.names)

    def common_size(self, key: str, measures: Sequence[Expression]) -> Expression:
        """The step that all of them are multiples of. `key` is the setting that needs one."""
        steps = {name for each in measures for name in each.names} - set(self.surroundings.givens)
        if len(steps) != 1 or not self.is_given(*(each / named(*steps) for each in measures)):
            raise Refusal("To choose a size, every section must be a multiple of that one size.").at(key)
        return named(*steps)

    def vanishes(self, values: Scratch, *measures: Expression) -> bool:
        """A table gives 0 for a load that a variant does not have."""
        return self.is_given(*measures) and not any(self.number(each, values) for each in measures)

    def drawn_load(self, row: Row, unit: str, *keys: str) -> dict[str, str]:
        """Those measures and the text, for the figure. A load that the student must find shows only its symbol."""
        measures = {key: row[key] for key in keys if key in row}
        if self.is_given(*measures.values()):
            return {"text": row["text"], **{key: str(each) for key, each in measures.items()}}
        symbol = self.surroundings.symbols.get(str(next(filter(None, measures.values())).magnitude), "?")
        drawn = {key: f"{'-' * each.is_negative}'{int(bool(each))} {unit}'" for key, each in measures.items()}
        return {"text": row["text"] or f"${symbol}$", **drawn}


def _row(settings: Mapping[str, Setting]) -> Row:
    def plain(setting: Setting) -> object:
        if isinstance(setting, Formula):
            return expression_of(setting.tree)
        return tuple(map(_row, setting)) if isinstance(setting, tuple) else setting

    return {key: plain(setting) for key, setting in settings.items()}
