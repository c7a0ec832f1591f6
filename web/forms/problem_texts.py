"""The form for a problem's texts in one language."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flask import request

from grader.messages import Message, Refusal, excerpt
from grader.problem import Problem
from sheets.translation import _, translate, translated, use_language
from variants.adapting.translations import Outdated, translations_of, with_translations
from variants.problem_files.translations import Original, check_translation
from web.edited_problem import Edited, EditorForm
from web.forms.base import Texts
from web.forms.fields import Text, TextLine, Ticks

_FIELD = "text-"
_SECTIONS = {
    "givens": Message("The givens"),
    "figures": Message("Picture"),
    "steps": Message("Steps"),
    "diagrams": Message("Steps"),
    "mistakes": Message("Typical mistakes"),
    "tables": Message("Tables of profiles"),
    "checks": Message("Warnings"),
    "schemes": Message("Schemes"),
}
_KEYS = {
    "title": Message("Title"),
    "statement": Message("Statement"),
    "questions": Message("The passage of the statement that asks"),
    "conditions": Message("What that passage says besides"),
    "summary": Message("Description"),
    "topic": Message("Topic"),
    "label": Message("Label"),
    "heading": Message("Heading"),
    "options": Message("Option"),
    "reasons": Message("Why it is wrong"),
    "explanation": Message("Explanation"),
    "caption": Message("Caption"),
    "description": Message("Description"),
    "hint": Message("Hint"),
    "message": Message("Warning"),
}


@dataclass(frozen=True)
class Row:
    name: str  # of its field
    text: str
    places: list[Original]
    own: str
    built_in: str
    outdated: list[Outdated]

    @property
    def section(self) -> str:
        return translate(_SECTIONS.get(self.places[0].path[0], Message("Statement")))

    @property
    def title(self) -> str:
        path, scheme = self.places[0].path, ""
        if path[0] == "schemes":
            path, scheme = path[2:], _("Scheme {scheme}", scheme=path[1])
        entry, key = (path[1], path[2]) if path[0] in _SECTIONS else ("", path[0])
        return " · ".join(
            filter(None, (scheme, "" if path[0] == "figures" else entry, translate(_KEYS[key])))
        )


class TranslationsForm(EditorForm):
    merges = True
    discard = Ticks(Message("Delete"))
    action = TextLine()

    def __init__(self, read: Callable[[], Edited], language: str) -> None:
        self.target = language
        super().__init__(read)

    @staticmethod
    def name_for(text: str) -> str:
        """By the original, so that what was typed for one text can never be saved for another."""
        return _FIELD + hashlib.sha256(text.encode()).hexdigest()[:12]

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        self._problem = self.subject.problem
        self.rows, self.outdated = self._rows_of(self._problem)
        for row in self.rows:
            yield row.name, Text(row.title)

    def _rows_of(self, problem: Problem) -> tuple[list[Row], list[Outdated]]:
        present, rows = translations_of(problem, self.target), []
        for text, places in present.originals.items():
            with use_language(self.target):
                built_in = "" if translated(text) == text else translated(text)
            outdated = [each for each in present.outdated if each.successor == text]
            rows.append(
                Row(self.name_for(text), text, places, present.current.get(text, ""), built_in, outdated)
            )
        return rows, present.outdated

    def prepare(self) -> None:
        self.discard.offer({self.name_for(each.original): each.translation for each in self.outdated})

    def stored(self) -> Texts:
        problem = self.subject.problem
        rows = self.rows if problem.source == self._problem.source else self._rows_of(problem)[0]
        return {row.name: row.own or row.built_in for row in rows}

    @property
    def sections(self) -> dict[str, list[Row]]:
        grouped: dict[str, list[Row]] = {}
        for row in self.rows:
            grouped.setdefault(row.section, []).append(row)
        return grouped

    def typed(self, row: Row) -> str:
        return str(self[row.name].data or "").replace("\r\n", "\n").strip()

    def take_outdated(self, name: str) -> None:
        for row in (each for each in self.rows if each.name == name and each.outdated):
            self[name].data = row.outdated[-1].translation

    @cached_property
    def row_faults(self) -> dict[str, Message]:
        faults = {}
        for row in (each for each in self.rows if self.typed(each) not in ("", each.built_in)):
            try:
                check_translation(row.text, self.typed(row), min(each.limit for each in row.places))
                self._check_among_others(row)
            except Refusal as refusal:
                faults[row.name] = refusal.messages[0]
        return faults

    def _check_among_others(self, row: Row) -> None:
        for place in row.places:
            if place.path[-2:-1] == ("options",):
                others = [each for each in self.rows if any(x.holder is place.holder for x in each.places)]
                if [self.typed(each) or each.text for each in others].count(self.typed(row)) > 1:
                    raise Refusal("Another option of this step has the same words.")
            if place.path[-2:-1] == ("questions",):
                asking = [x for x in self.rows if row.text in x.text and x.places[0].key == "statement"]
                if any(self.typed(each) and self.typed(row) not in self.typed(each) for each in asking):
                    raise Refusal("Copy this passage word for word from your translation of the statement.")

    @property
    def strays(self) -> list[str]:
        """What was sent for texts that the problem no longer has."""
        sent = request.form.items()
        return [text for name, text in sent if name.startswith(_FIELD) and name not in self and text.strip()]

    @property
    def problem(self) -> Problem:
        if self.strays:
            raise Refusal("{setting}: changed.", setting=Message("Text"))
        if faulty := [row for row in self.rows if row.name in self.row_faults]:
            raise Refusal(*(self.row_faults[row.name].at(excerpt(row.text)) for row in faulty))
        wanted = {row.text: "" if self.typed(row) == row.built_in else self.typed(row) for row in self.rows}
        changes = {row.text: wanted[row.text] for row in self.rows if wanted[row.text] != row.own}
        discarded = [x.original for x in self.outdated if self.name_for(x.original) in self.discard.value]
        return with_translations(self._problem, self.target, changes, discarded)
