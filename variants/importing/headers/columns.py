"""Matches the columns under a header to the ones wanted, and finds their units."""

import math
import re
import statistics
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from grader.messages import Message, Refusal, excerpt
from variants.importing.corrections import Corrections, Question
from variants.importing.grid import Row
from variants.importing.headers.key_columns import key_columns
from variants.importing.headers.measures import Measure, only_measure, read_measure, trailing_measure
from variants.importing.headers.sections import Section
from variants.importing.headers.titles import IN_PHRASE, Match, Schema, Wanted
from variants.importing.labels import is_date
from variants.importing.retyping import cell_question

_EMPTY_COLUMN = 1000
_FAR_DECADES = 1.3  # twenty times


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    match: Match | None
    measure: Measure  # its own
    group: str  # the title that stands over it, or runs over it from the left


def _running_over(row: Row, index: int) -> str:
    return next((text for at, text in reversed(row.filled.items()) if at <= index), "")


class Header:
    """A section's columns. `faults` and `questions` hold what keeps them from being used."""

    def __init__(
        self,
        section: Section,
        schema: Schema,
        corrections: Corrections,
        supplied: Callable[[], Collection[str]] = tuple,
    ) -> None:
        """`supplied` tells what the file gives outside its columns."""
        self.section, self.schema = section, schema
        self.warnings: list[Message] = []
        self.faults = [section.fault] if section.fault else []
        indexes = {
            index for row in (*section.header, *section.rows) if len(row.filled) > 1 for index in row.filled
        }
        indexes.update(index for row in section.header for index in row.filled)
        self.all = {at: self._column(at) for at in sorted(indexes) if not section.span or at in section.span}
        self.columns: dict[str, Column] = {}
        self.keys: list[Column] = []  # in a booklet, each block of columns may have its own
        self.keys_follow = False  # each stands at the right of its block
        self.questions: list[Question] = []
        self._ignored = corrections.ignored
        self._take_corrected(corrections)
        if schema.key:
            self._take_keys()
        free = [id for id in schema.wanted if id not in corrections.columns and id not in self.columns]
        self._take_named(free)
        self._take_by_pattern(free)
        if schema.is_all_numbers:
            self._take_by_unit([id for id in free if id not in corrections.values])
        self.missing = [ids[0] for ids in schema.needs if not any(id in self.columns for id in ids)]
        if self.missing and schema.key in self.columns and len(self.columns) > 1:
            self.missing = [
                id for id in self.missing if id not in corrections.values and id not in supplied()
            ]
        self._unread = self._ask_about_faulty_titles(corrections)
        self.measures = {id: self._measure(id, corrections.units.get(id)) for id in self.columns}
        self._check_lone_units()
        self._check_sizes()

    @property
    def unused(self) -> list[Column]:
        used = {column.index for column in (*self.columns.values(), *self.keys)}
        return [column for index, column in self.all.items() if index not in used]

    @property
    def _open(self) -> list[Column]:
        return [column for column in self.unused if column.index + 1 not in self._ignored]

    def titles_over(self, column: Column) -> list[str]:
        return [row.filled[column.index] for row in self.section.header if column.index in row.filled]

    def key_of(self, index: int) -> Column:
        """The column that names the rows of the block in which this one stands."""
        if self.keys_follow:
            return next((key for key in self.keys if key.index >= index), self.keys[-1])
        return next((key for key in reversed(self.keys) if key.index <= index), self.keys[0])

    def place(self, column: Column) -> Message:
        row = next((row for row in reversed(self.section.header) if column.index in row.filled), None)
        return self.section.grid.place(row or self.section.header[0], column.index, excerpt(column.title))

    def values(self, column: Column) -> list[str]:
        return [text for row in self.section.rows if (text := row.cell(column.index).text)]

    def _column(self, index: int) -> Column:
        schema, header = self.schema, self.section.header
        stack = list({row.filled[index]: at for at, row in enumerate(header) if index in row.filled}.items())
        measure = Measure()
        # A unit may have a row of its own. Only under a title is “m” or “c” taken for one.
        while (
            len(stack) > 1 and (own := only_measure(stack[-1][0], schema.unit_of(stack[-2][0]))) is not None
        ):
            if schema.match(stack[-1][0]) and not schema.match(stack[-2][0]):
                break
            stack.pop()
            measure = Measure(own.unit or measure.unit, own.power or measure.power)
        if not stack:
            return Column(index, "", None, measure, "")
        title, level = stack[-1]
        match = schema.match(title)
        if not match and len(stack) > 1:
            upper, upper_level = stack[-2]
            if joined := schema.match(f"{upper} {title}") or schema.match(f"{upper}, {title}"):
                title, level, match = f"{upper} {title}", upper_level, joined
        own = match.measure if match else trailing_measure(title)
        if own.unit and measure.unit and own.unit != measure.unit:
            measure = Measure(f"{own.unit}, {measure.unit}")  # which no column accepts
        measure = Measure(measure.unit or own.unit, measure.power or own.power, own.power_is_on_symbol)
        groups = [text for row in reversed(header[:level]) if (text := _running_over(row, index))]
        # One cell in the row of units may be merged over several columns.
        below = [_running_over(row, index) for row in header[level + 1 :] if index not in row.filled]
        if schema.is_all_numbers:
            groups += [text for text in below if (only_measure(text) or Measure()).unit]
        return Column(
            index, title, match, measure, next(filter(trailing_measure, groups), "".join(groups[:1]))
        )

    def _take_corrected(self, corrections: Corrections) -> None:
        for id, number in corrections.columns.items():
            if number is None:
                continue
            if number - 1 not in {column.index for column in self.unused}:
                self.faults.append(Message("Column {number} is empty, or chosen twice.", number=number))
            else:
                self.columns[id] = self.all[number - 1]

    def _take_keys(self) -> None:
        chosen = self.columns.get(self.schema.key)
        self.keys, self.keys_follow = key_columns(self, self._open, chosen)
        if self.keys:
            self.columns.setdefault(self.schema.key, self.keys[0])

    def _take_by_pattern(self, free: list[str]) -> None:
        for wanted in (self.schema.wanted[id] for id in free if id not in self.columns):
            for column in self._open if wanted.pattern else ():
                is_vacant = not (column.match or column.measure.unit) and self.values(column)
                if is_vacant and re.search(wanted.pattern, " ".join(self.titles_over(column)), re.IGNORECASE):
                    self.columns[wanted.id] = column
                    self.warnings.append(
                        Message("This column was taken for {name}.", name=wanted.id).at(self.place(column))
                    )
                    break

    def _ask_about_faulty_titles(self, corrections: Corrections) -> set[int]:
        """Returns the columns asked about. Lists of attendance have dates for titles, and those do no harm."""
        holds = {column.index: id for id, column in self.columns.items()}
        grid, unread = self.section.grid, set()
        for row in self.section.header:
            for index in self.all:
                cell, id = row.cell(index), holds.get(index)
                if not cell.fault or (id is None and is_date(cell.text)):
                    continue
                is_settled = index + 1 in self._ignored
                if id:
                    is_settled = id in (
                        corrections.units if self.schema.wanted[id].unit else corrections.columns
                    )
                may_span = self.schema.has_units and index + 1 in self.all and index + 1 not in row.filled
                if may_span or not is_settled:
                    self.questions.append(
                        cell_question(grid, row, index, cell.fault.at(grid.place(row, index)))
                    )
                    unread.add(index)
        return unread

    def _take_named(self, free: list[str]) -> None:
        for id in free:
            claims = [
                (
                    column.match.rank
                    + (0 if self.schema.wanted[id].unit or self.values(column) else _EMPTY_COLUMN),
                    column,
                )
                for column in self._open
                if column.match and id in column.match.ids
            ]
            if not claims:
                continue
            rank = min(rank for rank, _ in claims)
            first, *rivals = [column for claimed, column in claims if claimed == rank]
            assert first.match
            self.columns[id] = first
            if rivals:
                cause = Message(
                    "Two columns may hold {name}: “{first}” and “{second}”. Remove one, or say which to use.",
                    name=id,
                    first=excerpt(first.title),
                    second=excerpt(rivals[0].title),
                )
                self.faults.append(cause.at(self.place(rivals[0])))
            elif len(first.match.ids) > 1:
                cause = Message(
                    "This title may mean any of {names}. Say which.", names=", ".join(first.match.ids)
                )
                self.faults.append(cause.at(self.place(first)))
            elif rank == IN_PHRASE:
                self.warnings.append(
                    Message("This column was taken for {name}.", name=id).at(self.place(first))
                )

    def _take_by_unit(self, free: list[str]) -> None:
        """A title such as “[?], rad/m” names its column if that unit fits no other."""
        needed = {id for ids in self.schema.needs for id in ids}
        claims: dict[str, list[Column]] = {}
        for column in self._open:
            name = re.split(r"(?<=.)[,(\[/]", column.title)[0].strip("[] ")
            is_lost = "?" in name or "\ufffd" in name
            # A title with another symbol names another quantity, and one with a number may hide a factor.
            has_symbol = re.search(r"(^| )\[?([A-Za-zα-ωΑ-Ω]\w?\d?|[а-яА-Я]\d?)$|\d\d", name)
            if not column.measure.unit or column.match or has_symbol:
                continue
            fitting = [
                wanted
                for wanted in (self.schema.wanted[id] for id in free if id not in self.columns)
                if wanted.unit and column.measure.fits(wanted.unit) and (is_lost or wanted.id in needed)
            ]
            likely = [wanted for wanted in fitting if self._decades_off(column, column.measure, wanted) < 1]
            # Where several givens have this unit, the title may name one that the problem does not have.
            alike = [
                each for each in self.schema.wanted.values() if each.unit and column.measure.fits(each.unit)
            ]
            if len(chosen := likely or fitting) == 1 and (is_lost or len(alike) == 1):
                claims.setdefault(chosen[0].id, []).append(column)
            elif chosen and is_lost:
                names = ", ".join(wanted.id for wanted in chosen)
                cause = Message("This title may mean any of {names}. Say which.", names=names)
                self.faults.append(cause.at(self.place(column)))
        for id, (column, *rivals) in claims.items():
            if not rivals:
                self.columns[id] = column
                cause = Message("This column was taken for {name}, by its unit alone.", name=id)
                self.warnings.append(cause.at(self.place(column)))

    def _decades_off(self, column: Column, measure: Measure, wanted: Wanted) -> float:
        numbers = [
            text.replace(",", ".") for text in self.values(column) if re.fullmatch(r"\d{1,9}([.,]\d+)?", text)
        ]
        if not (wanted.typical and wanted.unit and numbers and measure.fits(wanted.unit)):
            return math.inf
        ratio = abs(statistics.median(map(float, numbers)) * measure.factor(wanted.unit) / wanted.typical)
        return abs(math.log10(ratio)) if ratio else math.inf

    def _measure(self, id: str, corrected: str | None) -> Measure:
        column, wanted = self.columns[id], self.schema.wanted[id]
        if wanted.unit is None or wanted.holds_names or column.index in self._unread:
            return Measure()
        measure = column.measure if corrected is None else read_measure(corrected)
        if corrected is None and measure.unit == column.title in ("k", "K") and not measure.fits(wanted.unit):
            measure = Measure()  # a symbol, not the kelvin
        if corrected is None and not measure.unit:
            group = trailing_measure(column.group)
            if group and group.fits(wanted.unit):
                measure = replace(measure, unit=group.unit) if measure.power else group
                if group.differs_from(wanted.unit):
                    cause = Message("Its unit was taken from “{title}”.", title=excerpt(column.group))
                    self.warnings.append(cause.at(self.place(column)))
            elif wanted.unit.name and re.search("[,(]", column.group) and not self.schema.match(column.group):
                cause = Message(
                    "“{title}” gives no unit for this column, so it was read in {unit}.",
                    title=excerpt(column.group),
                    unit=wanted.unit.printed,
                )
                self.warnings.append(cause.at(self.place(column)))
        try:
            measure.factor(wanted.unit)
            return self._settled(column, measure, wanted) if measure.power_is_on_symbol else measure
        except Refusal as refusal:
            self.faults += [message.at(self.place(column)) for message in refusal.messages]
            return measure

    def _settled(self, column: Column, measure: Measure, wanted: Wanted) -> Measure:
        """Books write both θ·10³ and θ×10⁻³ over a column of thousandths. Only the values' size can tell."""
        readings = [Measure(measure.unit, sign * measure.power) for sign in (1, -1)]
        likely = [
            one for one in readings if self._decades_off(column, one, wanted) < min(abs(measure.power), 2)
        ]
        if len(likely) != 1:
            raise Refusal(
                "The power of ten can be read in two ways. After a comma, write either “{first}” or “{second}”.",
                first=str(readings[0]),
                second=str(readings[1]),
            )
        cause = Message("The values were read as multiples of {unit}.", unit=str(likely[0]))
        self.warnings.append(cause.at(self.place(column)))
        return likely[0]

    def _check_sizes(self) -> None:
        """A unit that was stated where the reader did not see it still shows in the values."""
        for id, measure in self.measures.items() if not self.faults else ():
            wanted = self.schema.wanted[id]
            if wanted.unit and _FAR_DECADES < self._decades_off(self.columns[id], measure, wanted) < math.inf:
                cause = Message(
                    "The values are far from this problem's usual {value} {unit}. Check the column's unit.",
                    value=float(f"{wanted.typical:.2g}"),
                    unit=wanted.unit.printed,
                )
                self.warnings.append(cause.at(self.place(self.columns[id])))

    def _check_lone_units(self) -> None:
        """A unit typed once over several columns may not have reached them all."""
        for id, measure in self.measures.items():
            unit = self.schema.wanted[id].unit
            if measure or not unit or not unit.name:
                continue
            for other_id, other in self.measures.items():
                if other.unit and other.differs_from(unit) and self.schema.wanted[other_id].unit == unit:
                    cause = Message(
                        "This column names no unit and was read in {unit}, though {other} is in {other_unit}.",
                        unit=unit.printed,
                        other=other_id,
                        other_unit=str(other),
                    )
                    self.warnings.append(cause.at(self.place(self.columns[id])))
                    break
