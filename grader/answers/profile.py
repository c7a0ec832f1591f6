from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, ClassVar, Self

from grader.answers import Kind, StepTable
from grader.answers.size import SizeKind
from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.messages import Message
from grader.tables import Table

if TYPE_CHECKING:
    from grader.quantities import Step


class ProfileKind(Kind):
    """A row of a table, such as a rolled profile. Later formulas read the row that the student took."""

    settings: ClassVar[Mapping[str, Message]] = {
        "table": Message("A step of kind “profile”, and no other, names a table."),
        **SizeKind.settings,
    }
    steers_key = takes_words = True

    @classmethod
    def from_table(cls, table: StepTable) -> Self:
        table.text("table")
        return cls()

    def read(self, step: Step, text: str, language: str) -> float:
        return table_of(step).position_of(text)

    def typed(self, step: Step, value: Value) -> str:
        return table_of(step).name_at(as_number(value))

    key_entry = typed


def table_of(step: Step) -> Table:
    assert step.table
    return step.table
