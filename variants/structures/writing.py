"""Collects what a structure writes for one shape, as the tables that a problem file would hold."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from variants.structures.algebra import Expression, named, words_in

MAX_ALTERNATIVES = 12
Entry = dict[str, Any]


@dataclass(frozen=True)
class Question:
    """A step that a problem file may read, and whose label, unit or points it may change."""

    id: str
    heading: str
    label: str
    symbol: str
    unit: str
    points: int = 1
    reads: Sequence[
        Expression
    ] = ()  # measures: the file's own steps among them are asked before this heading
    keys: Entry = field(default_factory=dict)  # of a kind of step that is no number

    @property
    def entry(self) -> Entry:
        return {
            key: getattr(self, key) for key in ("heading", "label", "symbol", "unit", "points")
        } | self.keys


class Writing:
    """Steps are written in the order of the solution, each under the present `heading`."""

    def __init__(self, questions: Mapping[str, Question]) -> None:
        self.questions, self.heading = questions, ""
        self.steps: dict[str, Entry] = {}
        self.figures: dict[str, Entry] = {}
        self.diagrams: dict[str, Entry] = {}
        self.checks: dict[str, Entry] = {}
        self._optional: set[str] = set()
        self._explanation = ""

    def explain(self, text: str) -> None:
        """Before the next step that the solution prints."""
        self._explanation = text

    def answer(self, id: str, formula: Expression, **keys: object) -> Expression:
        """One of the questions. `keys` are those of a step in a file, with expressions for formulas."""
        return self._add(id, formula, self.questions[id].entry | keys)

    def repeat(self, id: str, formula: Expression, **keys: object) -> Expression:
        """A question that this shape never asks: it only repeats another, or is zero by nature."""
        return self.answer(id, formula, label="", points=0, **keys)

    def shown(self, id: str, symbol: str, unit: str, formula: Expression, **keys: object) -> Expression:
        """A line of the solution that is never asked. Its id begins with the structure's name."""
        return self._add(id, formula, {"symbol": symbol, "unit": unit, "points": 0, **keys})

    def working(self, id: str, symbol: str, unit: str, formula: Expression, **keys: object) -> Expression:
        """Likewise, but it is left out unless something reads it. Zero stays a plain zero."""
        if not formula:
            return formula
        self._optional.add(id)
        return self.shown(id, symbol, unit, formula, **keys)

    def _add(self, id: str, formula: Expression, keys: Mapping[str, Any]) -> Expression:
        entry = {"explanation": self._explanation, **keys, "heading": self.heading, "formula": formula}
        entry["routes"] = _others(formula, keys.get("routes", ()))
        mistakes = {name: _others(formula, listed) for name, listed in keys.get("mistakes", {}).items()}
        entry["mistakes"] = {name: listed for name, listed in mistakes.items() if listed}
        self.steps[id] = {key: each for key, each in _plain(entry).items() if each or key == "points"}
        self._explanation = ""
        return named(id)

    @property
    def tables(self) -> Entry:
        """Only texts, numbers, lists and tables, so that it can be stored."""
        drawings = _plain({"figures": self.figures, "diagrams": self.diagrams, "checks": self.checks})
        read, kept = set(_words(drawings)), set()
        for id, entry in reversed(self.steps.items()):
            if id in read or id not in self._optional:
                kept.add(id)
                read.update(_words([entry.get(key) for key in _FORMULA_KEYS]))
        steps: dict[str, Entry] = {}
        waiting: dict[object, Entry] = {}  # the explanation of a step that is not printed passes to the next
        for id, entry in self.steps.items():
            if id in kept and not entry.get("hidden"):
                entry, waiting = waiting.get(entry.get("heading"), {}) | entry, {}
            elif "explanation" in entry:
                waiting = {entry.get("heading"): {"explanation": entry["explanation"]}}
            if id in kept:
                steps[id] = entry
        return {"steps": steps, **drawings}


_FORMULA_KEYS = ("formula", "routes", "mistakes", "balance", "backwards", "only_if", "scale")


def _others(right: Expression, formulas: Iterable[Expression]) -> list[Expression]:
    return [each for each in dict.fromkeys(formulas) if each != right][:MAX_ALTERNATIVES]


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items() if each is not None}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    return str(value) if isinstance(value, Expression) else value


def _words(value: object) -> Iterable[str]:
    if isinstance(value, dict | list):
        return (
            word for each in (value.values() if isinstance(value, dict) else value) for word in _words(each)
        )
    return words_in(value) if isinstance(value, str) else ()
