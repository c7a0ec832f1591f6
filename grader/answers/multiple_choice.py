import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import ClassVar, Self

from grader.answers import Kind, StepTable
from grader.answers.choice import OPTIONS_RULE, ChoiceKind, bare
from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.messages import Message, Refusal, excerpt
from grader.mistakes import WRONG_OPTION
from grader.quantities import Step

_RULE = Message("Only a step of kind “single_choice” or “multiple_choice” has this key.")


@dataclass(frozen=True)
class MultipleChoiceKind(Kind):
    """A concept question with any number of `options` to tick, and no formula. `right` lists the ids of all that
    must be ticked, and `reasons` tells for each of the others why it is wrong."""

    options: Mapping[str, str]  # their texts, by id. An answer has a bit for each
    reasons: Mapping[str, str]

    settings: ClassVar[Mapping[str, Message]] = {"options": OPTIONS_RULE, "right": _RULE, "reasons": _RULE}
    is_conclusion = takes_words = True

    @classmethod
    def from_table(cls, table: StepTable) -> Self:
        kind = cls(ChoiceKind.from_table(table).options, table.texts_by_id("reasons"))
        right = table.texts("right")
        for key, ids in (("right", right), ("reasons", kind.reasons)):
            if unknown := [id for id in ids if id not in kind.options]:
                raise kind._none_of_these(unknown[0]).at(key)
        if not right or (cls.takes_one and len(right) > 1):
            raise Refusal(
                "List one right option for a single choice, and one or more for a multiple one."
            ).at("right")
        if odd := [id for id in kind.options if (id in right) == bool(kind.reasons.get(id))]:
            raise Refusal(
                "Each wrong option needs its reason, and a right one has none: {ids}.", ids=", ".join(odd)
            ).at("reasons")
        return kind

    @classmethod
    def implied_keys(cls, table: StepTable) -> Mapping[str, object]:
        return {"formula": str(int(cls.from_table(table).bits(table.texts("right")))), "symbol": ""}

    @property
    def texts(self) -> Iterable[str]:
        return (*self.options.values(), *self.reasons.values())

    def from_parts(self, part: Callable[[str], str]) -> str:
        return ", ".join(filter(None, map(part, self.options)))

    def read(self, step: Step, text: str, language: str) -> float:
        """By the options' ids or texts. Not by their places, which differ from one student to the next."""
        ids = {bare(spelling): id for id, words in self.options.items() for spelling in (words, id)}
        named = [text] if bare(text) in ids else re.findall(r"[^\s,;+，；、]+", text) or [text]
        if unknown := [each for each in named if bare(each) not in ids]:
            raise self._none_of_these(unknown[0])
        ticked = {ids[bare(each)] for each in named}
        if self.takes_one and len(ticked) > 1:
            raise Refusal("Choose only one.")
        return self.bits(ticked)

    def ticked(self, value: Value) -> list[str]:
        return [id for place, id in enumerate(self.options) if int(as_number(value)) >> place & 1]

    def mistakes_in(self, answer: float) -> tuple[str, ...]:
        return (WRONG_OPTION,)

    def typed(self, step: Step, value: Value) -> str:
        return ", ".join(self.ticked(value))

    key_entry = typed

    def bits(self, ids: Iterable[str]) -> float:
        return float(sum(1 << list(self.options).index(id) for id in set(ids)))

    def _none_of_these(self, text: str) -> Refusal:
        return Refusal(
            "“{text}” is none of these: {options}.", text=excerpt(text), options=", ".join(self.options)
        )
