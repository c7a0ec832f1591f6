"""The rows of a table that was found: its data, its notes and its faults."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from grader.messages import Message, Refusal, excerpt
from variants.importing.corrections import Asked, Question, TableRefusal, Understanding
from variants.importing.formats.values import turned_into_date
from variants.importing.grid import BLANK, Cell, Grid, Row, column_letters
from variants.importing.headers.columns import Column, Header
from variants.importing.labels import is_date
from variants.importing.retyping import cell_question

MAX_FAULTS = 100
_FOOTER = re.compile(
    r"(totals?|average|mean|notes?|signature|всего|итого|среднее|примечани[ея]|подпись|декан|староста"
    r"|преподаватель|tổng (số|cộng)|ghi chú|sĩ số|giảng viên)\b|合计|总计|平均|共计?\s*\d|备注|说明|注\s*[:：\d]",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class DataRow:
    header: Header
    row: Row
    notes_above: int = 0  # how many of the table's notes come before it
    moved: Mapping[int, Row] = field(
        default_factory=dict, hash=False
    )  # by column: where its cell is, if not in `row`

    def cell(self, id: str) -> Cell:
        column = self.header.columns.get(id)
        return self._row_of(column.index).cell(column.index) if column else BLANK

    def _row_of(self, index: int) -> Row:
        return self.moved.get(index, self.row)

    def text(self, id: str, limit: int = 200) -> str:
        cell = self.cell(id)
        if cell.fault:
            raise Refusal(cell.fault)
        if len(cell.text) > limit:
            raise Refusal("This is too long: the limit is {limit} characters.", limit=limit)
        return cell.text

    def filled_text(self, id: str, limit: int = 200) -> str:
        if text := self.text(id, limit):
            return text
        raise Refusal("The cell is empty.")

    def number_fault(self, id: str) -> Message | None:
        """In a text file, only the look of a cell shows what a spreadsheet did to its number."""
        cell = self.cell(id)
        if re.fullmatch(r"\(\d[\d ]*([.,]\d+)?\)", cell.text):
            return Message(
                "A spreadsheet may mean a minus by the brackets in {text}. Write it without them.",
                text=excerpt(cell.text),
            )
        return cell.fault or (turned_into_date(cell.text) if is_date(cell.text) else None)

    def place(self, id: str | None = None) -> Message:
        column = self.header.columns.get(id or "")
        grid = self.header.section.grid
        if column is None:
            return grid.place(self.row)
        return grid.place(self._row_of(column.index), column.index, excerpt(column.title))

    def question(self, id: str, cause: Message) -> Question:
        """Asks what the cell says."""
        index = self.header.columns[id].index
        return cell_question(self.header.section.grid, self._row_of(index), index, cause.at(self.place(id)))

    def is_footer_word(self, id: str) -> bool:
        return bool(_FOOTER.fullmatch(self.cell(id).text.rstrip(":： ")))

    @property
    def starts_as_a_footer(self) -> bool:
        return bool(_FOOTER.match(self.row.text))


IsNote = Callable[[DataRow], bool]


@dataclass
class Table:
    file_name: str
    understood: Understanding
    warnings: list[Message]
    headers: list[Header] = field(default_factory=list)
    records: list[DataRow] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # with the titles, in the file's order
    faults: list[Message] = field(default_factory=list)  # with the causes of the open questions
    note_records: list[DataRow] = field(default_factory=list)  # the notes that stand under a header
    grids: Sequence[Grid] = ()  # all that the file shows

    def has(self, id: str) -> bool:
        return any(id in header.columns for header in self.headers)

    def cells_in(self, header: Header, column: Column) -> list[Cell]:
        return [record.row.cell(column.index) for record in self.records if record.header is header]

    def ask(self, question: Question) -> None:
        asked = self.understood.questions
        if any(
            (each.kind, each.name, each.is_open) == (question.kind, question.name, question.is_open)
            for each in asked
        ):
            return
        if question.is_open and not any(
            each.is_open and str(each.cause) == str(question.cause) for each in asked
        ):
            self.faults.append(question.cause)
        self.understood = replace(self.understood, questions=(*asked, question))
        self._stop_at_limit()

    def choose(
        self, kind: Asked, name: str, cause: Message, options: Mapping[str, Message], answer: str | None
    ) -> str:
        """The answer, if it is one of the options. Otherwise it is empty, and the question stays open."""
        self.ask(Question(kind, name, cause, answer not in options, options))
        return answer if answer and answer in options else ""

    def withdraw(self, cause: Message) -> None:
        """Closes the questions with this cause, where one answer has settled them all."""
        self.faults = [fault for fault in self.faults if fault is not cause]
        asked = (
            replace(each, is_open=False) if each.cause is cause else each
            for each in self.understood.questions
        )
        self.understood = replace(self.understood, questions=tuple(asked))

    def _stop_at_limit(self) -> None:
        if len(self.faults) >= MAX_FAULTS:
            raise self.refusal(*self.faults, Message("The rest of the file was not checked.")) from None

    @contextmanager
    def checking(self, record: DataRow, id: str | None = None) -> Iterator[None]:
        """Notes a refusal raised inside and goes on, so that all faults are reported together."""
        try:
            yield
        except Refusal as refusal:
            if id and refusal.messages == (record.cell(id).fault,):
                self.ask(record.question(id, refusal.messages[0]))
            else:
                self.faults += [message.at(record.place(id)) for message in refusal.messages]
            self._stop_at_limit()

    def refusal(self, *causes: Message) -> Refusal:
        distinct = {str(cause): cause for cause in causes}.values()
        return TableRefusal(self.understood, *(cause.at(self.file_name) for cause in distinct))

    def refuse_if_faulty(self) -> None:
        if self.faults:
            raise self.refusal(*self.faults)

    def located_warnings(self) -> tuple[Message, ...]:
        return tuple({str(warning): warning.at(self.file_name) for warning in self.warnings}.values())

    def take(self, headers: Sequence[Header], is_note: IsNote) -> None:
        for header in headers:
            section = header.section
            if header.missing:
                cause = Message(
                    "The table that starts here was not read: it has no {names}.",
                    names=", ".join(header.missing),
                )
                # With most of the columns, it is the same table under a faulty header.
                is_same = self.headers and len(header.missing) < len(header.columns)
                (self.faults if is_same else self.warnings).append(
                    cause.at(section.grid.place(section.header[0]))
                )
                continue
            self.headers.append(header)
            self.faults += header.faults
            self.warnings += header.warnings
            for question in header.questions:
                self.ask(question)
        self.refuse_if_faulty()
        for header in headers:
            self.notes += [*header.section.grid.captions, *(row.text for row in header.section.above)]
            if not header.missing:
                self._take_rows(header, is_note)
            elif header.schema.key:
                self.notes += [row.text for row in header.section.header]
        if not self.records and not self.faults:
            raise self.refusal(Message("There are no rows under the header."))

    def _take_rows(self, header: Header, is_note: IsNote) -> None:
        rows = header.section.rows
        repeated = [row.filled for row in header.section.header]
        records = []
        other_table: set[int] = set()
        for position, row in enumerate(rows):
            record = DataRow(header, row, len(self.notes))
            if row.filled in repeated or row.filled.keys() == other_table:
                continue
            other_table = set()
            if (position == 0 and _numbers_the_columns(rows)) or is_note(record):
                self.notes.append(row.text)
                self.note_records.append(record)
                cause = Message("This row was not read as data: “{text}”.", text=excerpt(row.text, 80))
                if _starts_another_table(header, position):
                    other_table = set(row.filled)
                    cause = Message(
                        "The rows from “{text}” on were taken for another table.", text=excerpt(row.text)
                    )
                self.warnings.append(cause.at(record.place()))
            else:
                records.append(record)
        self.records += self._aligned(header, records)
        if hidden := [record for record in records if record.row.is_hidden]:
            cause = Message("Hidden rows were read too: {count}, starting here.", count=len(hidden))
            self.warnings.append(cause.at(hidden[0].place()))
        if counted := [record for record in records if any(cell.is_counted for cell in record.row.cells)]:
            cause = Message("These rows are numbered by Word, and were counted from 1.")
            self.warnings.append(cause.at(counted[0].place()))
        unused = [
            excerpt(column.title) or column_letters(column.index)
            for column in header.unused
            if column.title or any(column.index in record.row.filled for record in records)
        ]
        if unused and header.section.grid.is_transposed:
            self.notes += [
                ", ".join([column.title, *header.values(column)])
                for column in header.unused
                if len(header.values(column)) < min(3, len(records))
            ]
        if unused:
            self.warnings.append(
                Message("These columns were not used: {columns}.", columns=excerpt(", ".join(unused), 300))
            )

    def _aligned(self, header: Header, records: Sequence[DataRow]) -> list[DataRow]:
        """In a text file, a cell too few or too many moves the others under the wrong titles."""
        titled = max(len(row.cells) for row in header.section.header)
        full = max(row.width or 0 for row in header.section.header)
        widths = Counter(record.row.width for record in records)
        usual = max(widths, key=lambda width: (widths[width], width == full), default=None) or 0
        if not full or header.section.span:
            return list(records)
        aligned, short = [], []
        for record in records:
            width = record.row.width or 0
            with self.checking(record):
                if len(record.row.cells) > full or width > usual >= full:
                    raise Refusal("The row has more cells than the header. Is a comma splitting a cell?")
                if width < titled <= usual:
                    raise Refusal(
                        "The row has {count} cells and the header has {expected}. Add the missing ones, even if empty.",
                        count=width,
                        expected=titled,
                    )
                aligned.append(record)
                short += [record] if width < titled else []
        if short:
            cause = Message(
                "This row and others are shorter than the header. Their last cells were taken as empty."
            )
            self.warnings.append(cause.at(short[0].place()))
        return aligned


def _starts_another_table(header: Header, position: int) -> bool:
    """A few titles after an empty row, with numbers under just those."""
    if position == 0 or position + 1 == len(header.section.rows) or not header.schema.is_all_numbers:
        return False
    before, row, after = header.section.rows[position - 1 : position + 2]
    is_narrow = 1 < len(row.filled) < len(header.columns) - 1
    return (
        is_narrow
        and (row.number > before.number + 1 or header.schema.count_titles(list(row.filled.values())) > 0)
        and after.filled.keys() == row.filled.keys()
        and after.cells[-1].is_numeric
        and not row.has_numbers
    )


def _numbers_the_columns(rows: Sequence[Row]) -> bool:
    """Printed forms number their columns 1, 2, 3… under the header."""
    texts = list(rows[0].filled.values())
    starts_again = len(rows) > 1 and next(iter(rows[1].filled.values())) == "1"
    return texts == [str(n + 1) for n in range(len(texts))] and len(texts) >= (3 if starts_again else 7)
