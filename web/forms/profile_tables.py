"""The form that gives a problem another table of profiles."""

from collections.abc import Callable, Iterator
from typing import Any

from flask import request
from werkzeug.exceptions import NotFound

from gradebook.entries import one_line
from grader.messages import Message
from sheets.translation import _, translated
from variants.adapting.tables import built_in_alternatives, needed_columns, table_entry
from variants.importing.corrections import Corrections
from variants.importing.profile_table import NAME, columns_to_find
from web.edited_problem import Edited, EditorForm
from web.forms.base import digest
from web.forms.carried_files import CarriedFile, carried_file
from web.forms.fields import Choice, File, Text, TextLine


class ProfileTableForm(EditorForm):
    built_in = Choice(Message("Table"))
    file = File(Message("File"), Message("CSV, XLSX, XLS, ODS or DOCX."))
    pasted = Text(Message("Or paste the table"))
    title = TextLine(
        Message("Title"), Message("Students see it above the table. Name the standard or the book.")
    )
    sheet = TextLine()
    shown_sheet = TextLine()  # the one whose columns the page listed
    previewed = TextLine()
    action = TextLine()

    def __init__(self, read: Callable[[], Edited], number: int) -> None:
        self._number = number
        super().__init__(read)

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        problem = self.subject.problem
        if not 1 <= self._number <= len(problem.tables):
            raise NotFound
        self.table = list(problem.tables.values())[self._number - 1]
        self.needed = needed_columns(problem, self.table.id)
        self.sought = columns_to_find(self.table, self.needed)
        for id in self.sought:
            yield f"column-{id}", TextLine()
            if id != NAME:
                yield f"unit-{id}", TextLine()

    def prepare(self) -> None:
        titles = built_in_alternatives(self.subject.problem, self.table.id)
        self.built_in.offer({id: translated(title) for id, title in titles.items()})

    def initial(self) -> dict[str, str]:
        return {"built_in": table_entry(self.subject.problem, self.table.id).get("from", "")}

    def facts(self) -> dict[str, str]:
        problem, id = self.subject.problem, self.table.id
        entry = table_entry(problem, id) if id in problem.tables else None
        return super().facts() | {_("Table"): digest(repr((id, entry)))}

    @property
    def carried(self) -> CarriedFile:
        if "file-piece" in request.form:
            return carried_file()
        return CarriedFile(*self.file.or_pasted(self.pasted.value))

    @property
    def corrections(self) -> Corrections:
        sheet = self.sheet.value or None
        if self.sheet.value != self.shown_sheet.value:
            return Corrections(sheet)
        typed = {field.name: one_line(field.data or "") for field in self if "-" in field.name}
        return Corrections(
            sheet,
            columns={id: int(text) for id in self.sought if (text := typed[f"column-{id}"][:4]).isdecimal()},
            units={id: unit for id in self.sought if (unit := typed.get(f"unit-{id}"))},
        )
