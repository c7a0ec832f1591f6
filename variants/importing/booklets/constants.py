"""The givens that have no column: their values come from a note, from a row's material or from the user."""

import re
import zlib
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from grader.messages import Message, Refusal, excerpt, located
from grader.problem import SCHEME, Problem
from grader.quantities import Stated
from grader.reading.numbers import is_bare_number
from variants.givens import read_given_value
from variants.importing.booklets.materials import (
    is_of_material,
    is_strength,
    material_key,
    mentions,
    tabulated,
)
from variants.importing.booklets.notes import Note, read_note
from variants.importing.booklets.sizes import MAYBE_THOUSANDS, is_far
from variants.importing.corrections import Asked, Corrections, Question
from variants.importing.headers.measures import mentioned_measures
from variants.importing.labels import label_key
from variants.importing.records import DataRow, Table
from variants.importing.vocabulary import MATERIALS, VARIANT

MAX_NOTE_LENGTH = 20_000  # of all together
MAX_MATERIALS = 30
_FOR_ROWS = re.compile(r"([0-9]{1,5})(?: ?[-–] ?([0-9]{1,5}))? ?: ?(.+)")


def material_of(record: DataRow) -> str:
    ids = (each.id for each in MATERIALS if record.header.schema.wanted.get(each.id) is each)
    return " / ".join(filter(None, (record.cell(id).text for id in ids)))


@dataclass
class Constants:
    for_all: dict[str, Stated] = field(default_factory=dict)
    by_label: dict[str, dict[str, Stated]] = field(default_factory=dict)  # by given, then by the row's label
    by_material: dict[str, dict[str, Stated]] = field(default_factory=dict)  # likewise
    awaited: set[str] = field(default_factory=set)  # asked about

    def value(self, id: str, record: DataRow) -> Stated | None:
        if id in self.by_label:
            value = self.by_label[id].get(label_key(record.cell(VARIANT.id).text))
        elif id in self.by_material:
            value = self.by_material[id].get(material_key(material_of(record)), self.for_all.get(id))
        else:
            return self.for_all.get(id)
        if value is None and id not in self.awaited:
            raise Refusal("No value of {name} is given for this row.", name=id)
        return value


def read_constants(
    table: Table, problem: Problem, used: Collection[str], doubtful: Sequence[str], corrections: Corrections
) -> Constants:
    """`used` are the givens of the table's schemes. `doubtful` texts are asked about, and never read."""
    return _Reader(table, problem, used, doubtful, corrections).read()


def _for_whole_table(table: Table) -> set[str]:
    """A note between rows may hold for some of them only, and a paragraph between tables for the other table."""
    above = [record.notes_above for record in table.records]
    between = range(min(above, default=0), max(above, default=0))
    read = {header.section.grid.name for header in table.headers}
    shared = {caption for grid in table.grids if grid.name not in read for caption in grid.captions}
    return {note for at, note in enumerate(table.notes) if at not in between} - shared


class _Reader:
    def __init__(
        self,
        table: Table,
        problem: Problem,
        used: Collection[str],
        doubtful: Sequence[str],
        corrections: Corrections,
    ) -> None:
        self.table, self.problem, self.corrections = table, problem, corrections
        self.schema = table.headers[0].schema
        self.lacking = [
            id
            for id in problem.givens
            if id in used and any(id not in each.columns for each in table.headers)
        ]
        self.materials = {material_key(name): name for name in map(material_of, table.records) if name}
        if not any(is_of_material(problem.givens[id]) for id in self.lacking):
            self.materials = {}
        if len(self.materials) > MAX_MATERIALS:
            raise table.refusal(Message("A table may name at most {limit} materials.", limit=MAX_MATERIALS))
        texts = dict.fromkeys([*table.notes, *doubtful])
        if sum(map(len, texts)) > MAX_NOTE_LENGTH:
            raise table.refusal(
                Message("The titles and notes may have at most {limit} characters.", limit=MAX_NOTE_LENGTH)
            )
        self.notes = [read_note(text, self.schema, self.materials.values()) for text in texts]
        self.under_header = {record.row.text for record in table.note_records}
        self.own_materials = [
            each for text in {layout.statement for layout in problem.layouts} for each in mentions(text)
        ]
        self.constants = Constants()
        # By given and material: each value that the file states, or None where it is in doubt, and the words.
        self.stated: dict[tuple[str, str], dict[Stated | None, str]] = defaultdict(dict)
        self.unsure = texts.keys() - _for_whole_table(table)
        for heading, note in pairwise(self.notes):
            if heading.is_conditional and heading.text.endswith((":", "：")):
                self.unsure.add(note.text)

    def read(self) -> Constants:
        for note in self.notes:
            self._take(note)
        self._take_materials()
        for id in (*([SCHEME] if self.problem.schemes else []), *self.problem.givens):
            try:
                self._settle(id)
            except Refusal as refusal:
                self.table.faults += refusal.messages
                self.constants.awaited.add(id)
        return self.constants

    def _value(self, id: str, text: str) -> Stated | None:
        """None unless the booklet's words leave no doubt."""
        given = self.problem.givens[id]
        is_bare = not re.search(r" \D", text)
        # Only the number of a row's name is picked out of a note, and 20 is not 20a.
        if not given.is_number or MAYBE_THOUSANDS.search(text) or (is_bare and given.unit.name):
            return None
        try:
            value = read_given_value(self.problem, id, text, "ru")
        except Refusal:
            return None
        return None if isinstance(value, tuple | str) or is_far(given, [value]) else value

    def _take(self, note: Note) -> None:
        in_columns = {
            id for id in (*note.equated, *(each.id for each in note.statements)) if self.table.has(id)
        }
        for each in note.statements:
            # A note that also gives what the columns give is an example, or belongs to another problem.
            is_sure = each.is_sure and not in_columns and note.text not in self.unsure
            value = self._value(each.id, each.text) if is_sure else None
            self.stated[each.id, material_key(each.material)].setdefault(value, note.text)
        for id in note.equated:
            self.stated[id, ""].setdefault(None, note.text)
        fitting = {
            id for id in self.lacking for unit in note.units if unit.fits(self.problem.givens[id].unit)
        }
        fitting -= note.named
        # A title lists the givens. A note under the header that singles one out says something about it.
        singled_out = [id for id in note.named if self.table.has(id)]
        is_about_column = (
            note.text in self.under_header and 0 < len(singled_out) < 3 and not mentioned_measures(note.text)
        )
        if note.is_unclear or in_columns or fitting or is_about_column:
            key = f"{zlib.crc32(note.text.encode()):08x}"[:5]
            is_answered = not in_columns and len(fitting & self.corrections.values.keys()) >= max(
                1, len(note.units)
            )
            cause = Message(
                "“{note}” may set or change a given, and it is not clear how. "
                "Give the value that it sets, or say that it changes nothing.",
                note=excerpt(note.text, 160),
            )
            self.table.ask(
                Question(Asked.NOTE, key, cause, not (is_answered or key in self.corrections.notes))
            )

    def _take_materials(self) -> None:
        if not self.materials:
            return
        for name, id, cell, measure in tabulated(self.table.grids, self.schema, self.materials.values()):
            if id in self.lacking:
                number = f"{cell.text}*10^{measure.power}" if measure.power else cell.text
                is_sure = not (cell.fault or measure.power_is_on_symbol)
                value = self._value(id, f"{number} {measure.unit}".strip()) if is_sure else None
                self.stated[id, material_key(name)].setdefault(
                    value, f"{name}: {cell.text} {measure}".strip()
                )
        for key, name in self.materials.items():
            for each in read_note(name, self.schema).statements:
                self.stated[each.id, key].setdefault(self._value(each.id, each.text), name)

    def _sure(self, id: str, material: str) -> Stated | None:
        stated = self.stated.get((id, material), {})
        value = next(iter(stated)) if len(stated) == 1 else None
        if value is not None:
            cause = Message(
                "{name} = {value} {unit} was read from “{note}”.",
                name=id,
                value=value,
                unit=self.problem.givens[id].unit,
                note=excerpt(stated[value], 80),
            )
            self.table.warnings.append(cause.at(self.materials[material]) if material else cause)
        return value

    def _settle(self, id: str) -> None:
        typed = self.corrections.values.get(id)
        if typed and all(id in header.columns for header in self.table.headers):
            raise Refusal("{name} has a column. Leave the column out, or give no value for it.", name=id)
        if typed:
            self._take_typed(id, typed)
        if id not in self.lacking:
            return
        if not typed and (value := self._sure(id, "")) is not None:
            self.constants.for_all[id] = value
        if self.materials and is_of_material(self.problem.givens[id]) and id not in self.constants.by_label:
            self._settle_by_material(id, bool(typed))
        elif (typed or id not in self.constants.for_all) and (cause := self._doubt(id)):
            self.table.ask(Question(Asked.VALUE, id, cause, is_open=not typed))
            self.constants.awaited.update(() if typed else [id])

    def _typed(self, id: str, text: str) -> Stated:
        with located(id):
            value = read_given_value(self.problem, id, text, "en" if "." in text else "ru")
            given = self.problem.givens.get(id)
            is_bare = is_bare_number(text)
            if given and given.unit.name and is_bare and isinstance(value, float) and is_far(given, [value]):
                raise Refusal(
                    "{value} is far from this problem's usual values. Write its unit too.", value=text
                )
            return value

    def _take_typed(self, id: str, text: str) -> None:
        """One value, or one for each run of rows: “1-15: 40; 16-30: 60”."""
        runs = [_FOR_ROWS.fullmatch(part.strip()) for part in text.strip("; ").split(";")]
        if not all(runs):
            self.constants.for_all[id] = self._typed(id, text)
            return
        labels = {label_key(record.cell(VARIANT.id).text) for record in self.table.records}
        values = self.constants.by_label[id] = {}
        for run in filter(None, runs):
            value = self._typed(id, run[3])
            for label in labels:
                is_in_run = label.isdecimal() and int(run[1]) <= int(label) <= int(run[2] or run[1])
                if is_in_run and values.setdefault(label, value) != value:
                    raise Refusal("The name “{name}” is defined twice.", name=label).at(id)

    def _settle_by_material(self, id: str, is_typed_for_all: bool) -> None:
        typed = {
            material_key(name.rpartition(":")[0]): text
            for name, text in self.corrections.materials.items()
            if name.endswith(f":{id}")
        }
        values: dict[str, Stated] = {}
        for key, name in self.materials.items():
            value = None if key in typed else self._sure(id, key)
            has_general = is_typed_for_all or (id in self.constants.for_all and (id, key) not in self.stated)
            if value is None and not has_general and key not in typed and self._is_as_in_problem(id, name):
                value = self.problem.givens[id].default
            if key in typed or (value is None and not has_general):
                cause = Message("Give the values that “{material}” stands for.", material=excerpt(name))
                self.table.ask(Question(Asked.MATERIAL, f"{name}:{id}", cause, is_open=key not in typed))
                self.constants.awaited.update(() if key in typed else [id])
            if key in typed:
                value = self._typed(id, typed[key])
            if value is not None:
                values[key] = value
        if values or id not in self.constants.for_all:
            self.constants.by_material[id] = values

    def _is_as_in_problem(self, id: str, material: str) -> bool:
        """A problem about steel keeps its modulus for any steel, unless the booklet speaks of it."""
        is_named = any(each == id for each, _ in self.stated) or any(id in note.named for note in self.notes)
        found = mentions(material)
        is_steel = bool(found and self.own_materials) and all(
            each.is_steel for each in (*found, *self.own_materials)
        )
        return is_steel and not is_named and not is_strength(self.problem.givens[id])

    def _doubt(self, id: str) -> Message | None:
        given = self.problem.givens[id]
        texts = [text for (each, _), stated in self.stated.items() if each == id for text in stated.values()]
        if texts := texts or [
            note.text for note in self.notes if id in note.named and given.default is not None
        ]:
            return Message(
                "“{note}” names {name}, but no single value with its unit can be read there. Give the value.",
                note=excerpt(" … ".join(dict.fromkeys(texts)), 160),
                name=id,
            )
        if given.default is None:
            is_needed = any(id in ids for ids in self.schema.needs)
            return Message("{name} has no column. Give its value.", name=id) if is_needed else None
        if not is_of_material(given):
            return None
        own = {each.name.casefold() for each in self.own_materials}
        for note in self.notes:
            for material in note.materials:
                is_other = material.is_graded and is_strength(given) if material.is_steel else True
                if is_other and material.name.casefold() not in own:
                    return Message(
                        "“{note}” names a material, but not its {name}. Give the value.",
                        note=excerpt(note.text, 160),
                        name=id,
                    )
        return None
