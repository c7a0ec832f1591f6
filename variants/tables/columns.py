"""Finds a table's header and matches its columns to the ones wanted."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from grader.messages import Message, Refusal, excerpt
from variants.tables.grid import Row, read_grid, row_place

_HEADER_SEARCH_ROWS = 30
MAX_FAULTS = 20
_WITH_UNIT = re.compile(r"(.+?) ?(?:\((.+)\)|\[(.+)\]|, ?(.+))")


@dataclass(frozen=True)
class Wanted:
    id: str
    names: tuple[str, ...] = ()
    required: bool = True
    may_have_unit: bool = False


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    unit: str  # as the header spells it; empty if it names none


@dataclass
class Table:
    header: Row
    columns: Mapping[str, Column]
    rows: Sequence[Row]
    warnings: list[Message]
    faults: list[Message] = field(default_factory=list)

    def cell(self, row: Row, id: str) -> str:
        return row.cell(self.columns[id].index) if id in self.columns else ""

    def filled_cell(self, row: Row, id: str, limit: int = 200) -> str:
        text = self.cell(row, id)
        if not text:
            raise Refusal(Message("The cell is empty."))
        if len(text) > limit:
            raise Refusal(Message("This is too long: the limit is {limit} characters.", limit=limit))
        return text

    def place(self, row: Row, id: str | None = None) -> Message:
        if id is None or id not in self.columns:
            return row_place(row.number)
        return Message("row {row}, column {column}", row=row.number, column=self.columns[id].title)

    @contextmanager
    def checking(self, row: Row, id: str | None = None) -> Iterator[None]:
        """Notes a refusal raised inside and goes on, so that all faults are reported together."""
        try:
            yield
        except Refusal as refusal:
            self.faults += [message.at(self.place(row, id)) for message in refusal.messages]
            if len(self.faults) >= MAX_FAULTS:
                raise Refusal(*self.faults, Message("The rest of the file was not checked.")) from None

    def refuse_if_faulty(self) -> None:
        if self.faults:
            raise Refusal(*self.faults)


def read_table(content: bytes, wanted: Sequence[Wanted]) -> Table:
    grid = read_grid(content)
    header = max(grid[:_HEADER_SEARCH_ROWS], key=lambda row: len({id for id, _ in _matches(row, wanted)}))
    columns: dict[str, Column] = {}
    for id, column in _matches(header, wanted):
        if id in columns:
            cause = Message("Two columns are named {name}.", name=id)
            raise Refusal(cause.at(row_place(header.number)))
        columns[id] = column
    if missing := [column.id for column in wanted if column.required and column.id not in columns]:
        cause = Message(
            "These columns are missing: {missing}. The header has: {found}.",
            missing=", ".join(missing),
            found=excerpt(", ".join(header.cells), 200),
        )
        raise Refusal(cause.at(row_place(header.number)))

    used = {column.index for column in columns.values()}
    unused = [excerpt(title) for index, title in enumerate(header.cells) if title and index not in used]
    warnings = (
        [Message("These columns were not used: {columns}.", columns=", ".join(unused))] if unused else []
    )
    # A header comes again after a page break.
    rows = [row for row in grid if row.number > header.number and row.cells != header.cells]
    if not rows:
        raise Refusal(Message("There are no rows under the header."))
    table = Table(header, columns, rows, warnings)
    for row in rows:
        with table.checking(row):
            if len(row.cells) > len(header.cells):
                raise Refusal(Message("The row has more cells than the header. Is a comma splitting a cell?"))
    table.refuse_if_faulty()
    return table


def _matches(row: Row, wanted: Sequence[Wanted]) -> Iterator[tuple[str, Column]]:
    for index, title in enumerate(row.cells):
        if len(title) > 100:
            continue
        if column := _named(title, wanted):
            yield column.id, Column(index, title, "")
            continue
        split = _WITH_UNIT.fullmatch(title)
        if split and (column := _named(split[1], wanted)) and column.may_have_unit:
            yield column.id, Column(index, title, split[2] or split[3] or split[4])


def _named(title: str, wanted: Sequence[Wanted]) -> Wanted | None:
    """Letter case counts only where it tells two columns apart, as with d and D."""
    for spelling in (str, _bare, lambda name: _bare(name).casefold()):
        found = [c for c in wanted if spelling(title) in (spelling(name) for name in (c.id, *c.names))]
        if title and len(found) == 1:
            return found[0]
    return None


def _bare(name: str) -> str:
    return re.sub(r"[\s_.\[\]{}-]", "", unicodedata.normalize("NFKC", name)) or name
