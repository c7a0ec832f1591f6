"""What every sketcher does. A sketch is lists of rows of texts, so a page shows it without knowing what it means."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, count
from typing import Any, ClassVar

from grader.conventions import EXACT
from grader.formulas.evaluation import Formula
from grader.formulas.parsing import parse_formula
from grader.formulas.tree import substitute
from grader.messages import Message, Refusal
from grader.quantities import Given
from grader.topics import TopicSettings
from grader.units import parse_unit
from variants.problem_files.rewriting import Contents
from variants.sketching.glyphs import Glyph
from variants.structures.algebra import ZERO, Expression, expression_of, named, words_in

Row = dict[str, str]
Sketch = dict[str, list[Row]]
Options = Mapping[str, Message | str]

REST = "rest"  # a row's keys that the page does not show, as JSON
ERASE = "erase"
ERASER = {ERASE: Message("Eraser")}
DIRECTION, PLACE = Message("Direction"), Message("Place")
TURNS = {"+": Message("counterclockwise"), "-": Message("clockwise")}


@dataclass(frozen=True)
class Measure:
    """A formula. A name in it that the problem lacks becomes a given like `given`."""

    label: Message
    given: Contents
    names: tuple[str, ...] = ()  # for a new row, in this order
    is_optional: bool = False


@dataclass(frozen=True)
class Choice:
    label: Message
    options: Options
    redraws: bool = False  # the row's other fields depend on it


@dataclass(frozen=True)
class Name:
    label: Message = field(default_factory=lambda: Message("Marked as"))


@dataclass(frozen=True)
class Flag:
    label: Message


Setting = Measure | Choice | Name | Flag


@dataclass(frozen=True)
class RowForm:
    title: Message
    fields: Mapping[str, Setting]
    is_removable: bool = True


def ranged(unit: str, first: float, last: float, step: float, may_be_zero: bool = False) -> Contents:
    limit = {"at_least": 0} if may_be_zero else {"above": 0}
    return {"unit": unit, **limit, "range": {"from": first, "to": last, "step": step}}


FORCE = Measure(Message("Magnitude"), ranged("kN", 10, 40, 1, True), ("F",))
COUPLE = Measure(Message("Magnitude"), ranged("kN*m", 10, 50, 1, True), ("M",))
INTENSITY = Measure(Message("Intensity"), ranged("kN/m", 8, 24, 1, True), ("q",))


@dataclass(frozen=True)
class Setup:
    """What a sketcher knows of the problem around it."""

    givens: Mapping[str, Given]
    values: Mapping[str, float]  # samples, in SI
    taken: Collection[str]  # the names of steps and the like
    table: Contents  # the structure's
    signs: TopicSettings
    holds_sections: bool  # the problem's own formulas rest on the segments' sections, so those must stay


class Sketcher(ABC):
    name: ClassVar[str]
    title: ClassVar[Message]
    hint: ClassVar[Message]
    lists: ClassVar[Mapping[str, int]]  # each with the fewest rows that it has
    offers_own_names: ClassVar[bool] = True  # false where a name says which way a length runs

    def __init__(self, setup: Setup) -> None:
        self.setup = setup

    @property
    @abstractmethod
    def tools(self) -> Options:
        """The first is the one that a page opens with."""

    @abstractmethod
    def first(self, like: Sketch | None) -> Sketch:
        """What a new scheme starts as, perhaps beside another."""

    @abstractmethod
    def read(self, table: Contents) -> Sketch: ...

    @abstractmethod
    def written(self, sketch: Sketch) -> Contents:
        """Every key of the structure that a sketch stands for."""

    @abstractmethod
    def form(self, sketch: Sketch, key: str, index: int) -> RowForm:
        """It may rely on the row's own texts, and on the lists before this one."""

    @abstractmethod
    def use(self, sketch: Sketch, tool: str, spot: str) -> None: ...

    @abstractmethod
    def mirror(self, sketch: Sketch) -> None:
        """Left and right change places."""

    @abstractmethod
    def glyphs(self, sketch: Sketch) -> Iterator[Glyph]: ...

    def remove(self, sketch: Sketch, key: str, index: int) -> None:
        del sketch[key][index]

    def lengths(self, sketch: Sketch) -> list[Expression]:
        """Those that a file does not hold by themselves, but that must be positive."""
        return []

    def lack(self, sketch: Sketch) -> Message | None:
        """What it needs before it is worth solving."""
        return None

    def forms(self, sketch: Sketch) -> Iterator[tuple[str, int, Row, RowForm]]:
        for key in self.lists:
            yield from ((key, at, row, self.form(sketch, key, at)) for at, row in enumerate(sketch[key]))

    def measures(self, sketch: Sketch) -> Iterator[tuple[str, Row, str, Measure]]:
        """Each with its field's name on the page, its row, and its key there."""
        for key, index, row, form in self.forms(sketch):
            for column, setting in form.fields.items():
                if isinstance(setting, Measure):
                    yield f"{key}-{index}-{column}", row, column, setting

    def empty(self) -> Sketch:
        return {key: [] for key in self.lists}

    def fresh(self, sketch: Sketch, measure: Measure, besides: Collection[str] = ()) -> str:
        """A name that the sketch has not used yet. The problem's own come first."""
        texts = (text for rows in sketch.values() for row in rows for key, text in row.items() if key != REST)
        used = {*besides, *(word.partition(".")[0] for text in texts for word in words_in(text))}
        return next(name for name in self._names_for(measure) if name not in used)

    def usual(self, measure: Measure) -> str:
        return next(self._names_for(measure))

    def _names_for(self, measure: Measure) -> Iterator[str]:
        givens, unit = self.setup.givens, parse_unit(measure.given.get("unit", ""))
        fitting = [id for id, x in givens.items() if x.is_number and x.unit.dimension == unit.dimension]
        if "table" in measure.given:
            fitting = [id for id, given in givens.items() if given.table]
        elif self.offers_own_names:
            yield from (id for id in fitting if not givens[id].label)
        stem = measure.names[-1].rstrip("0123456789")
        names = chain(measure.names, (f"{stem}{number}" for number in count(len(measure.names) + 1)))
        yield from (x for x in names if x in fitting or not (x in givens or x in self.setup.taken))

    def size(self, measure: Expression | str, unknown: float = 1.0) -> float:
        """In a sample variant. A name without a value yet counts as `unknown`."""
        with suppress(Refusal):
            formula = Formula(parse_formula(str(measure) or "0", is_limited=False))
            return formula.number({id: self.setup.values.get(id, unknown) for id in formula.names}, EXACT)
        return unknown


def expression(text: object) -> Expression:
    """A text that cannot be read has its fault beside it, and is drawn as any length."""
    with suppress(Refusal):
        return expression_of(parse_formula(str(text))) if str(text) else ZERO
    return named("unread")


def expanded(value: Any, lets: Mapping[str, str], key: str = "") -> Any:
    """With those names written out in its measures."""
    if isinstance(value, dict):
        return {inner: expanded(each, lets, "" if key == "nodes" else inner) for inner, each in value.items()}
    if isinstance(value, list):
        return [expanded(each, lets, key) for each in value]
    is_word = key in ("name", "node", "member", "members", "kind", "shape", "text", "fixed", "gravity", "ask")
    if is_word or not isinstance(value, str) or lets.keys().isdisjoint(words_in(value)):
        return value
    trees = {name: parse_formula(lets[name]) for name in lets.keys() & words_in(value)}
    return str(expression_of(substitute(parse_formula(value), trees)))


def signed(value: object, key: str = "value") -> Row:
    """As its sense and its magnitude."""
    amount = expression(value)
    return {"sense": "-" if amount.is_negative else "+", key: str(amount.magnitude)}


def with_sense(row: Row, key: str = "value") -> Expression:
    return -expression(row[key]) if row["sense"] == "-" else expression(row[key])


def reverse(row: Row) -> None:
    row["sense"] = "+" if row["sense"] == "-" else "-"


def rest_of(entry: Contents, shown: Collection[str]) -> Row:
    rest = {key: each for key, each in entry.items() if key not in shown}
    return {REST: json.dumps(rest, ensure_ascii=False) if rest else ""}


def with_rest(row: Row, entry: Contents) -> Contents:
    rest: Contents = json.loads(row.get(REST) or "{}")
    return entry | {key: each for key, each in rest.items() if key not in entry}


def free_letter(used: Iterable[str]) -> str:
    taken = {name.upper() for name in used}
    names = (f"{letter}{lap or ''}" for lap in count() for letter in "ABCDEGHKLNPRSTUVW")
    return next(name for name in names if name not in taken)


def drop(rows: list[Row], is_gone: Callable[[Row], bool]) -> None:
    rows[:] = [row for row in rows if not is_gone(row)]
