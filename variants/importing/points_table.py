"""A list of students with the points of an exam or a lab."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Final, Generic, Literal

from grader.messages import Message, Refusal, excerpt, located
from variants.importing.formats import read_document
from variants.importing.grid import Grid, Row, cleaned, column_letters, plain_digits
from variants.importing.headers.titles import Schema
from variants.importing.records import MAX_FAULTS
from variants.importing.rosters.student_ids import Person, Register
from variants.importing.rosters.words import ID_TITLES, ROSTER_COLUMNS, STUDENT

ABSENT: Final = "absent"
Entered = float | Literal["absent"]

_ABSENT = re.compile(
    r"abs(ent)?\.?|н|н/?я|неявка|не явил(ся|ась)|v|vắng( thi| mặt)?|缺考|缺席|缺", re.IGNORECASE
)
_PEOPLE = Schema(ROSTER_COLUMNS, needs=())
_ID_TITLES = Schema([STUDENT], needs=())


def read_points(text: str, most: float) -> Entered | None:
    """None for a blank or a dash, which an LMS writes for no grade."""
    text = plain_digits(cleaned(text))
    if text in ("", "-", "–", "—"):
        return None
    if _ABSENT.fullmatch(text):
        return ABSENT
    is_number = re.fullmatch(r"[0-9]{1,9}([.,][0-9]*)?|[.,][0-9]+", text)
    if not is_number or (points := round(float(text.replace(",", ".")), 6)) > most:
        raise Refusal(
            "“{text}” is neither a number from 0 to {most} nor “absent”.",
            text=excerpt(text),
            most=float(most),
        )
    return points


@dataclass(frozen=True)
class PointsFile(Generic[Person]):
    """One sheet. Columns count from 0."""

    grid: Grid
    register: Register[Person]

    @cached_property
    def _matches(self) -> dict[int, dict[int, Person]]:
        """By column, then by place among the rows. Only under a title for ids is 7 taken for 007."""
        found: dict[int, dict[int, Person]] = defaultdict(dict)
        titled: set[int] = set()
        for place, row in enumerate(self.grid.rows):
            for column, text in row.filled.items():
                if (person := self.register.find(text)) and (column in titled or self.register.exactly(text)):
                    found[column][place] = person
                elif column not in found and ID_TITLES.match(text):
                    titled.add(column)
        return dict(found)

    @property
    def named(self) -> int:
        return max(map(len, self._matches.values()), default=0)

    @cached_property
    def _header(self) -> int | None:
        """The nearest row above the first student that has a title for them, or else that has no numbers."""
        best = max(self._matches.values(), key=len, default={})
        above = list(enumerate(self.grid.rows[: min(best, default=1)]))[::-1]
        titled = (place for place, row in above if _ID_TITLES.count_titles(list(row.filled.values())))
        return next(chain(titled, (place for place, row in above if not row.has_numbers)), None)

    @property
    def rows(self) -> Sequence[Row]:
        return self.grid.rows[0 if self._header is None else self._header + 1 :]

    def title(self, column: int) -> str:
        return "" if self._header is None else self.grid.rows[self._header].cell(column).text

    @cached_property
    def columns(self) -> list[int]:
        return sorted({column for row in self.rows for column in row.filled})

    @property
    def choices(self) -> list[tuple[int, str]]:
        """Each column, named so that a person can tell it."""
        first = self.rows[0] if self.rows else Row(0, ())
        return [
            (each, f"{column_letters(each)}: {excerpt(self.title(each) or first.cell(each).text)}")
            for each in self.columns
        ]

    def _counts_rows(self, column: int) -> bool:
        texts = [row.cell(column).text for row in self.rows if row.cell(column).is_numeric]
        return len(texts) > 1 and texts == [str(number) for number in range(1, len(texts) + 1)]

    @property
    def likely_id_column(self) -> int | None:
        """None where columns disagree. Rows' numbers and points can equal ids by chance, so names and titles go first."""
        trusted = [
            column
            for column, found in self._matches.items()
            if ID_TITLES.match(self.title(column))
            or not any(self.grid.rows[at].cell(column).is_numeric for at in found)
        ]
        columns = trusted or [each for each in self._matches if not self._counts_rows(each)]
        best = max(columns, key=lambda each: len(self._matches[each]), default=None)
        if best is None or not (trusted or len(self._matches[best]) == self.named):
            return None
        named = self._matches[best]
        agree = all(
            named.get(at, person) == person for each in columns for at, person in self._matches[each].items()
        )
        return best if agree else None

    def likely_points_column(self, id_column: int, title: str) -> int | None:
        """The one with the gradebook's title, or the only one that neither tells about people nor counts the rows."""

        def may_hold_points(column: int) -> bool:
            names_people = any(
                not self.grid.rows[at].cell(column).is_numeric for at in self._matches.get(column, ())
            )
            return not (names_people or self._counts_rows(column) or _PEOPLE.match(self.title(column)))

        others = [each for each in self.columns if each != id_column]
        same = [each for each in others if self.title(each).casefold() == title.casefold()]
        fitting = same or list(filter(may_hold_points, others))
        return fitting[0] if len(fitting) == 1 else None

    def _check_widths(self) -> None:
        """In a file with commas, 31,5 would be read as 31."""
        if self.grid.delimiter == ",":
            places = (
                {at for found in self._matches.values() for at in found}
                if self._header is None
                else [self._header]
            )
            top = [self.grid.rows[at] for at in places]
            width = min((row.width or 0 for row in top if len(row.cells) > 1), default=0)
            for row in self.rows:
                if len(row.cells) > width > 0:
                    cause = Message("The row has more cells than the header. Is a comma splitting a cell?")
                    raise Refusal(cause.at(self.grid.place(row)))

    def read(self, id_column: int, column: int, most: float) -> tuple[dict[Person, Entered], list[Message]]:
        """The points, and a warning for each row with points that is nobody's. A blank cell gives nothing."""
        if column == id_column:
            raise Refusal("The column of points cannot be the one that names the students.")
        self._check_widths()
        points: dict[Person, Entered] = {}
        first_rows: dict[Person, Row] = {}
        faults, warnings = [], []
        for row in self.rows:
            name, cell = row.cell(id_column).text, row.cell(column)
            try:
                if (person := self.register.find(name)) is None:
                    if cell.text and self.register.fitting(name):
                        raise Refusal(
                            "“{student}” fits several students. Write the id in full.", student=excerpt(name)
                        )
                    if cell.text:
                        cause = Message(
                            "“{student}” is none of your students, so the row is left out.",
                            student=excerpt(name or row.text),
                        )
                        warnings.append(cause.at(self.grid.place(row)))
                    continue
                if cell.fault:
                    raise Refusal(cell.fault)
                if (value := read_points(cell.text, most)) is None:
                    continue
                if points.setdefault(person, value) != value:
                    place = self.grid.place(first_rows[person])
                    raise Refusal(
                        "“{student}” has other points in {place}.", student=excerpt(name), place=place
                    )
                first_rows.setdefault(person, row)
            except Refusal as refusal:
                faults.append(
                    refusal.messages[0].at(self.grid.place(row, column, excerpt(self.title(column))))
                )
        if faults:
            raise Refusal(*faults[:MAX_FAULTS])
        return points, warnings


def read_points_file(content: bytes, file_name: str, register: Register[Person]) -> list[PointsFile[Person]]:
    """The sheets that name any of the students."""

    def count_known(cells: Sequence[str]) -> int:
        return _ID_TITLES.count_titles(cells) + sum(bool(register.exactly(cleaned(each))) for each in cells)

    with located(file_name):
        grids = read_document(content, None, count_known).grids
        sheets = [PointsFile(grid, register) for grid in grids if not grid.is_hidden]
        if not (named := [each for each in sheets if each.named]):
            raise Refusal(
                "It names none of your students. It needs a column of their ids, email addresses or full names."
            )
        return named
