"""Reads typed fields into a copy of the file's contents, and notes each one's fault."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

from grader.asking.pruning import PLACEHOLDER
from grader.messages import Message, Refusal
from grader.reading.numbers import read_number
from grader.units import parse_unit
from sheets.text import as_plain, symbol
from sheets.translation import current_language, translated
from variants.adapting.renaming import in_formula, in_prose
from variants.problem_files.quantities import symbol_for
from variants.problem_files.rewriting import Contents, as_written
from variants.problem_files.saved_files import tidied
from variants.problem_files.typed import as_formula, as_name
from web.forms.whole_problem.rows import Row

NEEDED = Message("Fill this in.")
Place = tuple[int | None, tuple[str, ...]]  # a scheme's number, and the keys that lead there


@dataclass
class Reading:
    contents: Contents
    typed: Mapping[str, str]
    shown: Mapping[str, str]
    names: Collection[str] = ()  # that formulas may read
    former_names: Mapping[str, str] = field(default_factory=dict)  # which an edited formula may still have
    faults: dict[str, Message] = field(default_factory=dict)  # by field
    fields: dict[Place, str] = field(default_factory=dict)

    def text(self, row: Row, key: str) -> str:
        return tidied(self.typed[row.field(key)]).strip()

    def is_edited(self, row: Row, *keys: str) -> bool:
        return any(self.typed[name] != self.shown[name] for name in map(row.field, keys))

    def is_blank(self, row: Row, keys: Collection[str]) -> bool:
        """A row that was added and left so is passed over."""
        return not (row.id or self.is_edited(row, *keys))

    def refuse(self, row: Row, key: str, fault: Message) -> None:
        self.faults.setdefault(row.field(key), fault)

    def require(self, row: Row, *keys: str) -> None:
        for key in keys:
            if not self.text(row, key):
                self.refuse(row, key, NEEDED)

    @contextmanager
    def beside(self, row: Row, key: str) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            self.refuse(row, key, refusal.messages[0])

    def stands_for(self, row: Row, key: str, *path: str, scheme: int | None = None) -> None:
        """So that what the loader finds there is told beside this field."""
        self.fields.setdefault((scheme, path), row.field(key))

    def put(self, row: Row, key: str, entry: Contents, read: Callable[[str], object]) -> None:
        """Only what was edited. A blank takes the key away."""
        if self.is_edited(row, key):
            with self.beside(row, key):
                if text := self.text(row, key):
                    entry[key] = read(text)
                elif self.shown[row.field(key)]:
                    entry.pop(key, None)

    def put_texts(self, row: Row, entry: Contents, *keys: str) -> None:
        for key in keys:
            self.put(row, key, entry, lambda text, key=key: self.prose(row, key, entry.get(key, "")))  # type: ignore[misc]

    def put_symbol(self, row: Row, entry: Contents, id: str) -> None:
        """A name such as σ_доп is kept in Latin letters, but is still printed as it was typed."""
        self.put(row, "symbol", entry, str)
        name = self.text(row, "name")
        is_own = not name.isascii() and as_plain(symbol(name)) != as_plain(symbol(symbol_for(id)))
        if is_own and row.field("name") not in self.faults:
            entry.setdefault("symbol", name)

    def prose(self, row: Row, key: str, stored: str) -> str:
        """An untouched translation stays the text that every language has one for."""
        text = self.text(row, key)
        if not self.is_edited(row, key) or text in (translated(stored), self.shown[row.field(key)]):
            return stored
        spellings = dict(self.former_names)
        for found in PLACEHOLDER.finditer(text):
            with suppress(Refusal):
                if found[1] not in self.names and (name := as_name(found[1])) in self.names:
                    spellings[found[1]] = name
        return in_prose(text, spellings)

    def formula(self, text: str, unit: str = "") -> str:
        written = as_formula(text, [*self.names, *self.former_names], current_language(), unit)
        return in_formula(written, self.former_names)

    def formulas(self, text: str, unit: str = "") -> list[str]:
        return [self.formula(line, unit) for line in text.splitlines() if line.strip()]

    def number(self, text: str, unit: str = "") -> float:
        return as_written(read_number(text, parse_unit(unit.strip()), current_language()))

    def numbers(self, row: Row, keys: Collection[str], unit: str) -> list[float] | None:
        """Of fields that are filled in together. None if one is faulty."""
        numbers = []
        if any(self.text(row, key) for key in keys):
            self.require(row, *keys)
            for key in keys:
                with self.beside(row, key):
                    numbers.append(self.number(self.text(row, key), unit))
            if len(numbers) < len(keys):
                return None
        return numbers


def set_or_drop(entry: Contents, key: str, value: object) -> None:
    """An empty value is not written, but one that the file has stays."""
    if value:
        entry[key] = value
    elif entry.get(key):
        del entry[key]


def unused(stem: str, taken: Collection[str]) -> str:
    return next(id for number in range(1, len(taken) + 2) if (id := f"{stem}{number}") not in taken)
