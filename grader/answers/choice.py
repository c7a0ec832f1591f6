from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import ClassVar, Self

from grader.answers import MAX_OPTIONS, Kind, StepTable
from grader.answers.size import SizeKind
from grader.formulas.tree import Value
from grader.messages import Message, Refusal, excerpt
from grader.quantities import Step
from grader.reading.characters import normalised

_MAX_LENGTH = 1000
OPTIONS_RULE = Message("A step that is a choice, and no other, has 2 to {limit} options.", limit=MAX_OPTIONS)


@dataclass(frozen=True)
class ChoiceKind(Kind):
    """One of `options = { bolts = "The bolts", key = "The key" }`. The formula gives its position, from 1."""

    options: Mapping[str, str]  # their texts, by id
    steers_key: bool = False
    settings: ClassVar[Mapping[str, Message]] = {"options": OPTIONS_RULE, **SizeKind.settings}
    is_conclusion = takes_words = True

    @classmethod
    def from_table(cls, table: StepTable) -> Self:
        options = table.texts_by_id("options")
        if not 2 <= len(options) <= MAX_OPTIONS:
            raise Refusal(OPTIONS_RULE.at("options"))
        return cls(options, steers_key=bool(table.text("accepts", "")))

    @property
    def texts(self) -> Iterable[str]:
        return self.options.values()

    def read(self, step: Step, text: str, language: str) -> float:
        """By the option's id, by its text, or by the number that it has on the handout."""
        for spellings in (self.options, self.texts, map(str, range(1, len(self.options) + 1))):
            for position, spelling in enumerate(spellings, 1):
                if bare(spelling) == bare(text):
                    return float(position)
        ids = ", ".join(self.options)
        raise Refusal("“{text}” is none of these: {options}.", text=excerpt(text), options=ids)

    def check(self, value: Value) -> None:
        self._id_at(value)

    def typed(self, step: Step, value: Value) -> str:
        return self._id_at(value)

    key_entry = typed

    def _id_at(self, position: Value) -> str:
        for index, id in enumerate(self.options, 1):
            if index == position:
                return id
        raise Refusal("The formula gives {value}, which is no option's position.", value=position)


def bare(words: str) -> str:
    return normalised(words[:_MAX_LENGTH]).casefold().rstrip(".)")
