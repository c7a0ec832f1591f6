"""The forms about a problem's schemes."""

from collections.abc import Callable, Iterator
from typing import Any

from gradebook.access import NotFound
from grader.messages import Message, Refusal, located
from grader.problem import Problem
from grader.reading.numbers import read_number
from grader.solving import Variant
from grader.units import parse_unit
from sheets.translation import _, translate
from variants.adapting.scheme_editor import SchemeEditor
from variants.adapting.schemes import MAX_NUMBER, Schemes, schemes_of, sketch, with_schemes
from web.edited_problem import Edited, EditorForm
from web.forms.base import Texts, digest
from web.forms.fields import Choice, DecimalNumber, TextLine, Whole


class _AboutSchemes(EditorForm):
    @property
    def schemes(self) -> Schemes:
        schemes = schemes_of(self.subject.problem)
        if schemes is None:
            raise NotFound
        return schemes


class RemoveSchemesForm(_AboutSchemes):
    remove = TextLine()

    def facts(self) -> dict[str, str]:
        return super().facts() | {
            _("Schemes"): digest(repr((self.schemes.by_number, sorted(self.schemes.own))))
        }

    @property
    def removed(self) -> list[int]:
        wanted, schemes = self.remove.value, self.schemes
        numbers = [
            number
            for number in schemes.by_number
            if wanted == str(number) or (wanted == "built-in" and number not in schemes.own)
        ]
        if not numbers:
            raise Refusal("Choose one from the list.")
        return numbers


class SchemeForm(_AboutSchemes):
    number = Whole(Message("Scheme number"), low=1, high=MAX_NUMBER)
    action = TextLine()

    def __init__(self, read: Callable[[], Edited], opened: int) -> None:
        self._opened = opened
        super().__init__(read)

    @property
    def declared(self) -> SchemeEditor:
        return SchemeEditor(self.schemes, self.subject.signs)

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        for number, fields in {0: self.declared.head, **self.declared.segments}.items():
            for each in fields:
                label = each.label.at(each.qualifies) if each.qualifies else each.label
                label = label.at(Message("Segment {number}", number=number)) if number else label
                if each.options is None:
                    yield each.name, TextLine(label, render_kw={"inputmode": "decimal"})
                else:
                    yield each.name, Choice(label, options=each.options, required=each.required)

    def initial(self) -> Texts:
        return {"number": str(self._opened), **self._texts()}

    def stored(self) -> Texts:
        return self._texts() if self._opened in self.schemes.by_number else {}

    def facts(self) -> dict[str, str]:
        schemes = self.schemes
        kind = _("Own figure") if self._opened in schemes.own else _("Built-in")
        return super().facts() | {
            _("Scheme {scheme}", scheme=self._opened): kind if self._opened in schemes.by_number else "",
            **{translate(label): translate(fact) for label, fact in self.declared.facts.items()},
        }

    def _texts(self) -> dict[str, str]:
        """A new scheme starts as a copy of the first."""
        known = self.schemes.by_number
        values = self.declared.values_of(known.get(self._opened) or next(iter(known.values())))
        return {
            name: each if isinstance(each, str) else DecimalNumber.text(each) for name, each in values.items()
        }

    def read_typed(self) -> None:
        """Whatever is stored now: drawing it changes nothing."""
        self._fill(self._typed())
        self._require_valid()

    def sketch(self) -> Variant:
        return sketch(
            self.subject.problem, self.declared.read(self._chosen, self._number_in), self.subject.signs
        )

    def added_to(self, problem: Problem) -> Problem:
        return with_schemes(problem, {self.number.value: self.declared.read(self._chosen, self._number_in)})

    def _chosen(self, name: str) -> str:
        return str(self[name].data or "")

    def _number_in(self, name: str) -> float:
        """Read only here, so that a segment that is hidden cannot be at fault."""
        field = self[name]
        with located(field.label.text):
            factor = read_number(field.data.strip() or "1", parse_unit(""), self._language)
            if factor <= 0:
                raise Refusal("{value} must be greater than {limit}.", value=factor, limit=0)
        return factor
