"""The forms that add, adapt and delete a problem."""

import re
from collections.abc import Iterator
from typing import Any

from gradebook.entries import required_line
from gradebook.tables import Assignment
from grader.messages import Message, Refusal, located
from grader.quantities import Given
from grader.reading.numbers import read_number
from grader.tables import Table
from sheets.text import GIVEN_DIGITS, as_plain, symbol_of, value_text
from sheets.translation import _, translated, use_language
from variants.adapting.schemes import CHANGING_SIGNS
from variants.adapting.settings import GivenValues, ProblemSettings, diagrams_of, own_steps, settings_of
from variants.problem_files.saved_files import tidied
from web.edited_problem import EditorForm
from web.forms.base import NewForm, Texts, digest
from web.forms.courses import TopicSettingsForm
from web.forms.fields import File, Text, TextLine, Ticks

_SOURCE = Message("Text of the file")
_SPAN = ("from", "to", "step")
_ENTRIES = {
    "default": Message("Constant"),
    "from": Message("Range from"),
    "to": Message("Range to"),
    "step": Message("In steps of"),
    "choices": Message("Or a list"),
}


class AddProblemForm(NewForm):
    """Its page sends one of the three."""

    problem = TextLine(Message("Problem"))
    file = File(
        Message("Problem file"),
        Message(
            "A .toml file, such as one downloaded from another course. It is checked before it is added."
        ),
    )
    text = Text(_SOURCE)


class DeleteProblemForm(EditorForm):
    def facts(self) -> dict[str, str]:
        return {_("Problem"): digest(self.subject.problem.source)}


class ProblemSettingsForm(EditorForm):
    title = TextLine(Message("Title"), required=True)
    asked = Ticks(Message("Steps that are asked"))
    # Each has the name of its key in the file.
    letters = Ticks(Message("Givens that stay letters"))
    write = Ticks(Message("Written as expressions"))
    draw = Ticks(Message("Drawn"))
    critical = Ticks(Message("Critical section picked"))

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        self._edited, self._settings = self.subject, settings_of(self.subject.problem)
        for number in self._settings.statements:
            label = _("Statement of scheme {scheme}", scheme=number) if number else _("Statement")
            yield f"statement-{number}", Text(label, required=True)
        for id, given in self.subject.problem.givens.items():
            for key, name in ({"default": Message("Values")} if given.is_list else _ENTRIES).items():
                yield f"{key}-{id}", TextLine(name.at(id), render_kw={"maxlength": False})

    def prepare(self) -> None:
        problem = self.subject.problem
        steps, self.diagrams = own_steps(problem), diagrams_of(problem)
        self.letters.offer({id: id for id, given in problem.givens.items() if given.is_number})
        for ticks in (self.write, self.draw, self.critical):
            ticks.offer(
                {each.id: as_plain(symbol_of(each)) for each, keys in self.diagrams if ticks.name in keys}
            )
        self.asked.offer({step.id: as_plain(symbol_of(step)) or step.id for step in steps})

    def stored(self) -> Texts:
        present = settings_of(self.subject.problem)
        texts = {f"statement-{number}": translated(text) for number, text in present.statements.items()}
        for id, values in present.givens.items():
            texts |= _entries(id, values)
        return {
            **texts,
            **{key: list(ids) for key, ids in present.asking.items()},
            "title": translated(present.title),
            "asked": list(present.asked),
        }

    @property
    def settings(self) -> ProblemSettings:
        def text(typed: str, stored: str) -> str:
            """An untouched translation stays the text that every language has one for."""
            return stored if typed == translated(stored) else typed

        present, givens = self._settings, {}
        with use_language(self._language):
            title = text(required_line(self.title.value, Message("Title")), present.title)
            statements = {
                number: text(tidied(self._text(f"statement-{number}")).strip(), stored)
                for number, stored in present.statements.items()
            }
            for id, given in self._edited.problem.givens.items():
                if any(self._text(name) != shown for name, shown in _entries(id, present.givens[id]).items()):
                    with located(id):
                        givens[id] = self._values(given)
        if not all(statements.values()):
            raise Refusal("Fill this in.").at(Message("Statement"))
        return ProblemSettings(
            title,
            statements,
            givens,
            self.asked.value,
            {key: list(self.value_of(key)) for key in present.asking},
        )

    def _text(self, name: str) -> str:
        return str(self[name].data or "").strip() if name in self else ""

    def _values(self, given: Given) -> GivenValues:
        def number(text: str) -> float:
            return read_number(text, given.unit, self._language)

        def numbers(text: str) -> tuple[float, ...]:
            if re.fullmatch(r"\d+,\d+", text):
                raise Refusal(
                    "“{text}” may be one number or two. Separate a list with semicolons.", text=text
                )
            return tuple(number(item) for item in re.split(r"[;\s]+", re.sub(r",\s", " ", text)) if item)

        default, *span, choices = (self._text(f"{key}-{given.id}") for key in _ENTRIES)
        if given.is_list:
            if not numbers(default):
                raise Refusal("Fill this in.")
            return GivenValues(numbers(default))
        if any(span) and not all(span):
            raise Refusal("A range needs its first value, its last value and its step.")
        if given.table:
            values = _rows_named(given.table, default, choices)
        else:
            values = GivenValues(
                number(default) if default else None, tuple(map(number, filter(None, span))), numbers(choices)
            )
        self._edited.require_effect(given.id, self._settings.givens[given.id], values)
        return values


def _rows_named(table: Table, default: str, choices: str) -> GivenValues:
    """A name may hold a space or a decimal comma, as IPE 200 and 6,5 do."""
    texts = filter(str.strip, re.split(r"[;；、]|,\s", choices))
    listed = tuple(table.name_at(table.position_of(text)) for text in texts)
    return GivenValues(table.name_at(table.position_of(default)) if default else None, choices=listed)


def _entries(id: str, values: GivenValues) -> dict[str, str]:
    def shown(held: float | str | tuple[float | str, ...] | None) -> str:
        listed = held if isinstance(held, tuple) else () if held is None else (held,)
        return "; ".join(value_text(each, GIVEN_DIGITS) for each in listed)

    span = {f"{key}-{id}": shown(values.span[index : index + 1]) for index, key in enumerate(_SPAN)}
    return {f"default-{id}": shown(values.default), f"choices-{id}": shown(values.choices), **span}


class SignsForm(TopicSettingsForm[Assignment]):
    hint = CHANGING_SIGNS

    def stored(self) -> Texts:
        return self.subject.signs
