"""Reads the whole form into the file's contents."""

import re
from collections import Counter
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from grader.answers import kinds
from grader.messages import Message
from grader.problem import Z
from grader.topics import DEFAULT_SETTINGS
from sheets.translation import LANGUAGE_NAMES, catalogue, translated
from variants.adapting.renaming import remove, rename, tables_of
from variants.adapting.settings import statements_of
from variants.adapting.used_givens import confine_givens
from variants.problem_files.rewriting import Contents, contents_of
from variants.problem_files.typed import as_name
from web.edited_problem import Edited
from web.forms.whole_problem.entries import LABELS, changes_by_scheme, shown, step_rows
from web.forms.whole_problem.givens import read_given
from web.forms.whole_problem.reading import Reading, set_or_drop, unused
from web.forms.whole_problem.rows import Arrangement, Row, kept
from web.forms.whole_problem.steps import read_check, read_step, slug_of

TOP = Row("top", "", "", {})


@dataclass
class Outline:
    """The stored problem as the form lays it out."""

    edited: Edited
    contents: Contents
    written: dict[str, bool]  # the steps that a structure or a diagram brings: whether formulas can read each
    statements: dict[int, str]
    givens: list[Row]
    steps: list[Row]
    checks: list[Row]

    @classmethod
    def of(cls, edited: Edited, arrangement: Arrangement) -> Self:
        contents = contents_of(edited.problem.source)
        layouts = [] if edited.is_new else edited.problem.layouts
        written = {
            id: not step.kind.diagram
            for layout in layouts
            for id, step in layout.steps.items()
            if id in layout.written or step.kind.diagram
        }
        return cls(
            edited,
            contents,
            written,
            {0: ""} if edited.is_new else statements_of(edited.problem, contents),
            arrangement.rows("given", "", contents.get("givens", {})),
            step_rows(contents, written, arrangement),
            arrangement.rows("check", "check-", contents.get("checks", {})),
        )

    @property
    def title(self) -> str:
        """A file without one has its structure's."""
        return "" if self.edited.is_new else self.contents.get("title", self.edited.problem.title).strip()

    @property
    def rows(self) -> list[Row]:
        return [*self.givens, *(row for step in self.steps for row in step.with_inner), *self.checks]

    @cached_property
    def shown(self) -> dict[str, str]:
        return {
            "title": translated(self.title),
            **{f"statement-{number}": translated(text) for number, text in self.statements.items()},
            **{row.field(key): text for row in self.rows for key, text in shown(row).items()},
        }

    def differs_by_scheme(self, step: Row) -> bool:
        """In more than the form shows."""
        changes = changes_by_scheme(self.contents, step.id)
        return any(each.keys() - ({"formula", "routes"} if "formula" in each else ()) for _, each in changes)

    @property
    def other_names(self) -> list[str]:
        """That formulas may read, though no row defines them."""
        own = {row.id for row in self.steps}
        names = [id for id, is_readable in self.written.items() if is_readable]
        for table in tables_of(self.contents):
            names += table.get("let", ())
            names += (id for id in table.get("steps", ()) if id not in own and id not in self.written)
        return list(dict.fromkeys(names))


def read_whole(outline: Outline, typed: Mapping[str, str]) -> tuple[Reading, dict[str, str]]:
    """With each given's and step's name, by its row's token."""
    reading = Reading(deepcopy(outline.contents), typed, outline.shown)
    contents, names = reading.contents, _read_names(reading, outline)
    for section, rows in (("givens", outline.givens), ("steps", outline.steps), ("checks", outline.checks)):
        for row in rows:
            if row.is_removed:
                remove(contents, section, row.id)
    quantities = [row for row in (*outline.givens, *outline.steps) if row.token in names]
    renames = {row.id: names[row.token] for row in quantities if row.id not in ("", names[row.token])}
    names |= {row.token: renames[row.id] for row in quantities if row.id in renames}
    before = deepcopy(outline.contents)
    for each in (before, contents) if renames else ():
        rename(each, renames, _built_in_translations)
    others = [renames.get(name, name) for name in outline.other_names]
    reading.names = [*others, *_readable(outline, {names[row.token]: row for row in quantities})]
    reading.former_names = {old: new for old, new in renames.items() if old not in reading.names}

    _read_texts(reading, outline)
    for row in quantities:
        if row.sort == "given":
            read_given(reading, row, names[row.token], outline.edited)
        else:
            read_step(reading, row, names[row.token])
    for row in kept(outline.checks):
        if not reading.is_blank(row, LABELS["check"]):
            read_check(reading, row)
    _put_in_order(contents, [names[row.token] for row in quantities if row.sort == "step"])
    for id in _mistakes_in(before) - _mistakes_in(contents):
        set_or_drop(contents, "mistakes", {x: y for x, y in contents.get("mistakes", {}).items() if x != id})
    if contents != before:
        confine_givens(before, contents)
    return reading, names


def _built_in_translations(text: str) -> dict[str, str]:
    found = {language: catalogue(language).gettext(text) for language in LANGUAGE_NAMES}
    return {language: each for language, each in found.items() if each != text}


def _read_names(reading: Reading, outline: Outline) -> dict[str, str]:
    """A row whose name is faulty gets a spare one, so that its other fields are still checked."""
    names: dict[str, str] = {}
    rows = [row for row in kept([*outline.givens, *outline.steps]) if not _is_blank(reading, row)]
    for row in rows:
        if not reading.is_edited(row, "name") and row.id:
            names[row.token] = row.id
        elif text := reading.text(row, "name"):
            with reading.beside(row, "name"):
                names[row.token] = as_name(text)
        elif row.id or row.sort == "given" or not kinds()[reading.text(row, "kind")].is_conclusion:
            reading.require(row, "name")
    taken = Counter([*names.values(), *outline.other_names, *outline.contents.get("tables", ())])
    for row in rows:
        if taken[name := names.get(row.token, "")] > 1 and name != row.id:
            reading.refuse(row, "name", Message("The name “{name}” is defined twice.", name=name))
            del names[row.token]
    for row in rows:
        if row.token not in names:
            in_use = {*names.values(), *taken}
            names[row.token] = row.id if row.id and row.id not in in_use else unused("question", in_use)
    return names


def _is_blank(reading: Reading, row: Row) -> bool:
    return all(reading.is_blank(each, LABELS[each.sort].keys() - {"kind"}) for each in kept(row.with_inner))


def _readable(outline: Outline, rows: Mapping[str, Row]) -> list[str]:
    tables = outline.edited.problem.tables
    holders = {id: row.stored["table"] for id, row in rows.items() if "table" in row.stored}
    columns = (
        f"{id}.{name}"
        for id, table in ({id: id for id in tables} | holders).items()
        for name in tables[table].columns
    )
    return [*rows, *columns, Z, *dict(DEFAULT_SETTINGS.variables)]


def _read_texts(reading: Reading, outline: Outline) -> None:
    contents, stored = reading.contents, outline.title
    reading.require(TOP, "title")
    reading.stands_for(TOP, "title", "title")
    if (title := reading.prose(TOP, "title", stored)) not in ("", stored):
        contents["title"] = re.sub(r"\s+", " ", title)
        if outline.edited.is_new:
            contents["id"] = slug_of(title) or contents["id"]
    for number, stored in outline.statements.items():
        key = f"statement-{number}"
        reading.require(TOP, key)
        reading.stands_for(TOP, key, "statement", scheme=number or None)
        if (text := reading.prose(TOP, key, stored)) != stored:
            (contents["schemes"][str(number)] if number else contents)["statement"] = text


def _put_in_order(contents: Contents, order: list[str]) -> None:
    """The entries that the form does not list keep their places."""
    if order:
        steps, moved = contents["steps"], iter(order)
        contents["steps"] = {id: steps[id] for id in (next(moved) if id in order else id for id in steps)}


def _mistakes_in(contents: Contents) -> set[str]:
    steps = (step for table in tables_of(contents) for step in table.get("steps", {}).values())
    return {id for step in steps for id in step.get("mistakes", ())}
