"""The sketcher's form. Its rows come and go, so it reads them itself, by what the sketcher says of each."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, takewhile

from flask import request
from werkzeug.exceptions import BadRequest

from grader.messages import Message, Refusal
from grader.problem import Problem
from sheets.translation import _, current_language, translated, use_language
from variants.adapting.schemes import MAX_NUMBER, SCHEME_NUMBER, free_number, in_schemes, numbers_in
from variants.adapting.sketched import Sketching, kind_of
from variants.adapting.ties import structure_of
from variants.problem_files.figures import MAX_ROWS
from variants.problem_files.saved_files import tidied
from variants.sketching.glyphs import Spot
from variants.sketching.sketcher import REST, Choice, Flag, Row, RowForm, Setting, Sketch, Sketcher
from web.edited_problem import Edited, EditorForm
from web.forms import fields
from web.forms.base import Texts, digest
from web.forms.fields import Text, TextLine, Whole


@dataclass(frozen=True)
class ShownField:
    name: str
    label: Message
    text: str
    options: Mapping[str, Message | str] | None
    is_flag: bool
    redraws: bool


@dataclass(frozen=True)
class ShownRow:
    name: str
    title: Message
    fields: list[ShownField]
    rest: str
    is_removable: bool


class SketchForm(EditorForm):
    number = Whole(SCHEME_NUMBER, low=1, high=MAX_NUMBER, required=True)
    statement = Text(Message("Statement"))
    fits = fields.Flag(Message("The statement fits this figure"))
    action = TextLine()
    tool = TextLine()

    def __init__(self, read: Callable[[], Edited], opened: int, kind: str = "") -> None:
        self._number, self._kind = opened, kind
        super().__init__(read)
        self.sketch = self.sketching.stored()
        self.notice: Message | None = None  # why the last press did nothing
        if "sketch" in request.form:
            self.sketch = _posted(self.sketcher)
        self.field_faults = self.sketching.read(self.sketch, current_language()).faults
        if request.method == "POST" and not self.is_saving:
            self._fill(self._typed())
            self._act(request.form.get("action", ""))

    def prepare(self) -> None:
        contents = in_schemes(self.subject.problem)
        # Another tab may have taken the number of a scheme that was still to be added.
        is_taken = request.form.get("sketch") == "added" and self._number in numbers_in(contents)
        self._opened = free_number(contents) if is_taken and not self._kind else self._number
        self.sketching = Sketching(self.subject.problem, self._opened, self.subject.signs, self._kind)

    @property
    def is_saving(self) -> bool:
        return request.form.get("action") in ("save", "save-and-add")

    @property
    def seen(self) -> str:
        """Drawing stores nothing, so it does not excuse the form from a change that came meanwhile."""
        return (not self.is_saving and request.form.get("form-seen")) or super().seen

    def initial(self) -> Texts:
        return {"number": str(self._number), "statement": translated(self.sketching.statement)}

    def facts(self) -> dict[str, str]:
        if self.subject.is_new:
            return {}
        contents, figure = in_schemes(self.subject.problem), ""
        if self._opened in numbers_in(contents):
            table = structure_of(contents, kind_of(contents, self._opened) or "", self._opened)
            figure = digest(repr((table, contents["schemes"][str(self._opened)].get("let"))))
        return super().facts() | {
            _("Scheme {scheme}", scheme=self._opened): figure,
            _("Signs and symbols"): digest(repr(sorted(self.subject.signs.items()))),
        }

    @property
    def sketcher(self) -> Sketcher:
        return self.sketching.sketcher

    @property
    def chosen_tool(self) -> str:
        tools = self.sketcher.tools
        return str(self.tool.data) if self.tool.data in tools else next(iter(tools))

    def _act(self, action: str) -> None:
        sketcher, sketch = self.sketcher, self.sketch
        verb, _, what = action.partition(" ")
        key, _, index = what.rpartition("-")
        try:
            if verb == "mirror" and not self.field_faults:
                sketcher.mirror(sketch)
            elif verb == "remove" and any(
                row.name == what and row.is_removable for row in self.rows(sketcher)
            ):
                sketcher.remove(sketch, key, int(index))
            elif verb == "press" and any(
                isinstance(x, Spot) and x.id == what for x in sketcher.glyphs(sketch)
            ):
                if self.chosen_tool != "erase" and max(map(len, sketch.values())) >= MAX_ROWS:
                    raise Refusal("At most {limit} entries are allowed here.", limit=MAX_ROWS)
                sketcher.use(sketch, self.chosen_tool, what)
            else:
                return
        except Refusal as refusal:
            self.notice = refusal.messages[0]
        self.field_faults = self.sketching.read(sketch, current_language()).faults

    def rows(self, sketcher: Sketcher) -> Iterator[ShownRow]:
        for key, index, row, form in sketcher.forms(self.sketch):
            fields = [_shown(f"{key}-{index}-{x}", each, row.get(x, "")) for x, each in form.fields.items()]
            yield ShownRow(f"{key}-{index}", form.title, fields, row.get(REST, ""), form.is_removable)

    def changed(self) -> Problem:
        if self.field_faults:
            raise Refusal("Correct the fields that are marked.")
        wanted, contents = self.number.value, in_schemes(self.subject.problem)
        if wanted != self._opened and wanted in numbers_in(contents) and not self.subject.is_new:
            raise Refusal(
                "There is already a scheme {scheme}. Take another number, or open that one.", scheme=wanted
            )
        with use_language(self._language):
            typed, shown = tidied(self.statement.value).strip(), translated(self.sketching.statement).strip()
        is_reworded = bool(shown and typed) and typed != shown
        if shown and not (is_reworded or self.fits.value) and self.sketching.is_held_otherwise(self.sketch):
            raise Refusal(
                "The supports or parts differ from those that the statement was written for. "
                "Reword it below, or tick that it fits."
            )
        try:
            return self.sketching.saved_as(self.sketch, wanted, typed if is_reworded else "")
        except Refusal as refusal:
            raise Refusal(*(each.cause for each in refusal.messages)) from None  # its places are the file's


def _shown(name: str, setting: Setting, text: str) -> ShownField:
    choice = setting if isinstance(setting, Choice) else None
    return ShownField(
        name,
        setting.label,
        text,
        choice.options if choice else None,
        isinstance(setting, Flag),
        bool(choice and choice.redraws),
    )


def _posted(sketcher: Sketcher) -> Sketch:
    """A choice that its row no longer offers falls back to the first."""
    sketch = sketcher.empty()
    for key, fewest in sketcher.lists.items():
        starts = takewhile(lambda start: f"{start}{REST}" in request.form, (f"{key}-{n}-" for n in count()))
        for _index, start in zip(range(MAX_ROWS), starts, strict=False):
            sketch[key].append(
                {x.removeprefix(start): text for x, text in request.form.items() if x.startswith(start)}
            )
        if len(sketch[key]) < fewest:
            raise BadRequest
    for key, index, row, form in sketcher.forms(sketch):
        # Twice, since a choice may decide which other fields the row has.
        sketch[key][index] = _settled(row, form)
        sketch[key][index] = _settled(row | sketch[key][index], sketcher.form(sketch, key, index))
    return sketch


def _settled(posted: Row, form: RowForm) -> Row:
    row = {REST: _checked_rest(posted[REST])}
    for column, setting in form.fields.items():
        row[column] = posted.get(column, "")
        if isinstance(setting, Choice) and row[column] not in setting.options:
            row[column] = next(iter(setting.options))
    return row


def _checked_rest(text: str) -> str:
    with suppress(ValueError, AttributeError, RecursionError):
        if all(isinstance(each, str | int | float) for each in json.loads(text or "{}").values()):
            return text
    raise BadRequest
