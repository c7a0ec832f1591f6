"""Reads a given's row."""

import re
from dataclasses import replace

from grader.messages import Message, Refusal
from grader.tables import Table
from variants.adapting.settings import GivenValues, set_values, values_of
from variants.problem_files.typed import as_unit
from web.edited_problem import Edited
from web.forms.whole_problem.entries import SPAN
from web.forms.whole_problem.reading import Reading, set_or_drop
from web.forms.whole_problem.rows import Row


def read_given(reading: Reading, row: Row, id: str, edited: Edited) -> None:
    entry = reading.contents.setdefault("givens", {}).setdefault(id, {})
    for key in ("label", "symbol", "unit", "default", "choices", "above", "at_least", "names"):
        reading.stands_for(row, key, "givens", id, key)
    reading.stands_for(row, "from", "givens", id, "range")
    reading.stands_for(row, "name", "givens", id)

    reading.put_texts(row, entry, "label")
    reading.put_symbol(row, entry, id)
    reading.put(row, "unit", entry, as_unit)
    unit = entry.get("unit", "")
    for key in ("above", "at_least"):
        reading.put(row, key, entry, lambda text: reading.number(text, unit))
    if reading.is_edited(row, "names"):
        titles = [each.strip() for each in re.split("[;；]", reading.text(row, "names")) if each.strip()]
        set_or_drop(entry, "names", titles)
    if not reading.is_edited(row, "whole", "default", "choices", *SPAN):
        return
    old, known = values_of(entry), len(reading.faults)
    table = edited.problem.tables.get(entry.get("table", ""))
    new = _rows_named(reading, row, table) if table else _values(reading, row, old, unit)
    if new.span and new.choices:
        reading.refuse(row, "choices", Message("Give either a range or a list, not both."))
    if len(reading.faults) == known and new != old:
        with reading.beside(row, "default"):
            if not isinstance(new.default, tuple):
                edited.require_effect(row.id, old, new)
            set_values(reading.contents, id, new)


def _values(reading: Reading, row: Row, values: GivenValues, unit: str) -> GivenValues:
    def numbers(key: str) -> tuple[float, ...]:
        text = reading.text(row, key)
        if re.fullmatch(r"\d+,\d+", text):
            raise Refusal("“{text}” may be one number or two. Separate a list with semicolons.", text=text)
        items = re.split(r"[;；、\s]+", re.sub(r",\s", " ", text))
        return tuple(reading.number(item, unit) for item in items if item)

    if reading.text(row, "whole"):
        reading.require(row, "default")
        with reading.beside(row, "default"):
            return GivenValues(numbers("default"))
        return values
    if reading.is_edited(row, "default", "whole"):
        values = replace(values, default=next(iter(reading.numbers(row, ["default"], unit) or ()), None))
    if reading.is_edited(row, *SPAN):
        values = replace(values, span=tuple(reading.numbers(row, SPAN, unit) or ()))
    if reading.is_edited(row, "choices"):
        with reading.beside(row, "choices"):
            values = replace(values, choices=numbers("choices"))
    return values


def _rows_named(reading: Reading, row: Row, table: Table) -> GivenValues:
    """A name may hold a space or a decimal comma, as IPE 200 and 6,5 do."""
    values = GivenValues()
    with reading.beside(row, "choices"):
        texts = filter(str.strip, re.split(r"[;；、]|,\s", reading.text(row, "choices")))
        values = GivenValues(choices=tuple(table.name_at(table.position_of(text)) for text in texts))
    with reading.beside(row, "default"):
        if text := reading.text(row, "default"):
            values = replace(values, default=table.name_at(table.position_of(text)))
    return values
