"""Puts each fault of a problem beside its field, and each sample value beside its step."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from grader.messages import Message
from grader.problem import Problem
from grader.solving import Solution
from sheets.text import amount, pool_text, unit_text
from variants.adapting.quick_check import loaded_past_faults, path_of, sample_of, scheme_of
from variants.sampling import unranged_givens
from web.forms.whole_problem.contents import Outline
from web.forms.whole_problem.reading import NEEDED, Reading
from web.forms.whole_problem.rows import Row

_MISSING = Message("“{key}” is missing.")
_MISMATCH = Message("The dimensions do not match: {found} stands where {wanted} is needed.")
_OF_UNITS = (_MISMATCH.key, Message("In “{text}”: {fault}").key)
_ROUTE = Message("Route {number} gives {found}, but the formula gives {expected}.")
_UNDEFINED = Message("“{name}” is not defined here.")
# A fault in one of these leaves its row without a value.
_DECISIVE = ("name", "unit", "formula", "default", "from", "to", "step", "choices", "options")


@dataclass
class Findings:
    outline: Outline
    reading: Reading
    names: Mapping[str, str]  # by the row's token
    loose: list[Message] = field(default_factory=list)  # faults that no row stands for
    doubt: Message | None = None
    key: Solution | None = None  # the sample's

    @property
    def faults(self) -> dict[str, Message]:
        """By field. One of a whole row is under its field `row`."""
        return self.reading.faults

    def loaded(self) -> Problem | None:
        """With its faults noted and put aside. None if one cannot be."""
        if self.reading.contents == self.outline.contents and not self.outline.edited.is_new:
            return self.outline.edited.problem
        has_doubtful_unit = any(name.startswith("unit-") for name in self.faults)
        problem, faults = loaded_past_faults(self.reading.contents)
        self.place(each for each in faults if not (has_doubtful_unit and each.cause.key in _OF_UNITS))
        if problem:
            self.require_numbers(problem)
        return problem

    def try_sample(self, scheme: int | None) -> None:
        """Its faults stop no save by themselves, since other draws may be sound."""
        if (problem := self.loaded()) is None:
            return
        faulty = {
            self.names[row.token]
            for row in (*self.outline.givens, *self.outline.steps)
            for each in (row, *row.inner.get("case", ()))
            if row.token in self.names and any(each.field(key) in self.faults for key in _DECISIVE)
        }
        sample = sample_of(problem, scheme, self.outline.edited.signs, faulty)
        self.doubt = None if self.faults else sample.doubt
        self.key = sample.key
        self.place(x.at(Message("scheme {scheme}", scheme=scheme)) if scheme else x for x in sample.faults)

    def place(self, faults: Iterable[Message]) -> None:
        for fault in faults:
            scheme, path, cause = scheme_of(fault), path_of(fault), fault.cause
            if cause.key == _MISSING.key:
                path, cause = (*path, str(cause.values["key"])), NEEDED
            elif cause.key == _ROUTE.key:
                path = (*path, "routes")
            name = self._field_at(scheme, path)
            is_first = scheme == next(iter(self.outline.edited.problem.schemes), None)
            if name is None:
                loose = _at(fault.cause, [each for each in fault.places if each not in ("", "steps")])
                self.loose += [] if str(loose) in map(str, self.loose) else [loose]
            elif name.startswith("row-"):
                places = [Message("scheme {scheme}", scheme=scheme)] if scheme else []
                self.faults.setdefault(name, _at(cause, [*places, *path[2:]]))
            else:
                is_told = scheme is None or is_first
                self.faults.setdefault(
                    name, cause if is_told else cause.at(Message("scheme {scheme}", scheme=scheme))
                )

    def unknown_name(self, field_name: str) -> str | None:
        cause = self.faults[field_name].cause
        name = str(cause.values.get("name"))
        is_free = name not in self.reading.names and name.isidentifier()
        return name if cause.key.startswith(_UNDEFINED.key) and is_free else None

    def _field_at(self, scheme: int | None, path: tuple[str, ...]) -> str | None:
        own = self.reading.contents.get("schemes", {}).get(str(scheme), {})
        for key in path[:3]:
            own = own.get(key) if isinstance(own, dict) else None
        # What a scheme has of its own is not what the shared field shows.
        for length in range(len(path), 0, -1):
            if name := self.reading.fields.get((None if own is None else scheme, path[:length])):
                return name
        if path[:1] in (("givens",), ("steps",)):
            rows = self.outline.givens if path[0] == "givens" else self.outline.steps
            if row := next((row for row in rows if (self.names.get(row.token),) == path[1:2]), None):
                return row.field(
                    "options" if path[2:3] in (("options",), ("right",), ("reasons",)) else "row"
                )
        return None

    def require_numbers(self, problem: Problem) -> None:
        """Without a table, a problem's own formulas cannot be tried until each given has some."""
        part = self.outline.edited.part
        if part.seed is None if part else all(x.written == x.steps.keys() for x in problem.layouts):
            return
        unranged = unranged_givens(problem)
        for row in self.outline.givens:
            has_fault = any(row.field(key) in self.faults for key in _DECISIVE)
            if self.names.get(row.token) in unranged and not has_fault:
                self.reading.refuse(row, "default", Message("Give it a constant, a range or a list."))

    def pool_of(self, given: Row) -> str:
        held = self.key.variant.problem.givens.get(self.names.get(given.token, "")) if self.key else None
        if held is None or (held.is_required and not held.pool):
            return ""
        return f"{pool_text(held)} {unit_text(held.unit)}"

    def value_of(self, step: Row) -> str:
        return self._amount(self.names.get(step.token, ""))

    def inputs_of(self, step: Row) -> list[str]:
        """What its formula reads, with the sample's values."""
        steps = self.key.variant.layout.steps if self.key else {}
        found = steps.get(self.names.get(step.token, ""))
        names = found.formula.names if found else ()
        return [f"{name} = {self._amount(name)}" for name in names if self._amount(name)]

    def _amount(self, id: str) -> str:
        if self.key is None or id not in self.key.values or id not in self.key.variant.layout.quantities:
            return ""
        quantity = self.key.variant.layout.quantities[id]
        return "" if quantity.is_letter else amount(quantity, self.key.values[id])


def _at(cause: Message, places: list[object]) -> Message:
    for place in reversed(places):
        cause = cause.at(place)
    return cause
