"""The forms about an assignment's problems, and who gets which of their variants."""

from collections.abc import Iterator
from typing import Any

from gradebook.teaching.assigning import Choices
from gradebook.teaching.assignments import DEFAULT_ATTEMPTS, MAX_ATTEMPTS, Outline
from grader.messages import Message, require_whole
from sheets.translation import _, translated
from variants.assigning.rules import MAX_DIGITS, RULE_NAMES
from variants.importing.variant_table import MAX_VARIANTS
from web.edited_problem import identity_of
from web.forms.base import NewForm, StaffForm, Texts, digest
from web.forms.fields import Choice, File, OptionalNumber, Text, TextLine, Whole

_USUAL_CLASS = 30


class NewPartForm(NewForm):
    """Its title and attempts are for a new assignment."""

    title = TextLine(Message("Title"), Message("Leave it empty to use the problem's title."))
    problem = TextLine(Message("Problem"))
    source = TextLine(Message("Variants"))
    count = Whole(
        Message("Number of variants"),
        Message(
            "Each is checked to be solvable, sensible and unlike the others. More are drawn if more students come."
        ),
        low=1,
        high=MAX_VARIANTS,
    )
    table = File(Message("Variant table"), Message("Excel, Word, OpenDocument or CSV."))
    pasted = Text(
        Message("Or paste the table"),
        Message("With its header. You will see how it was understood before anything is saved."),
    )
    attempts = Whole(Message("Attempts"), low=1, high=MAX_ATTEMPTS)

    def __init__(self, problem: str, enrolled: int) -> None:
        self._start = {"problem": problem, "count": str(min(enrolled or _USUAL_CLASS, MAX_VARIANTS))}
        super().__init__()

    def initial(self) -> Texts:
        return {**self._start, "attempts": str(DEFAULT_ATTEMPTS)}

    @property
    def has_table(self) -> bool:
        return self.source.value != "random" or self.table.is_chosen or bool(self.pasted.value.strip())

    @property
    def wanted(self) -> int:
        require_whole(self.count.value, 1, MAX_VARIANTS, Message("Number of variants"))
        return self.count.value


class RemovePartForm(StaffForm[str]):
    """Its subject is the part's version."""

    def facts(self) -> dict[str, str]:
        return {_("Problem"): digest(self.subject)}


class RuleForm(StaffForm[Choices]):
    rule = Choice(Message("Who gets which variant"), options=RULE_NAMES, required=True)
    digits = Whole(Message("Number of digits"), low=1, high=MAX_DIGITS, required=True)

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        for id, name in self.subject.names.items():
            yield f"pick-{id}", TextLine(_("Variant for {name}", name=name))

    def stored(self) -> Texts:
        part = self.subject.part
        picks = {f"pick-{id}": label for id, label in self.subject.picks.items()}
        return {"rule": part.rule, "digits": str(part.rule_digits), **picks}

    def facts(self) -> dict[str, str]:
        return identity_of(self.subject.part) | {_("Students who have a variant"): str(self.subject.issued)}

    def typed_pick(self, student_id: int) -> str:
        name = f"pick-{student_id}"
        return (self[name].data or "") if name in self else ""

    @property
    def picks(self) -> dict[int, str]:
        return {id: self.typed_pick(id) for id in self.subject.names}


class WorthsForm(StaffForm[Outline]):
    def more_fields(self) -> Iterator[tuple[str, Any]]:
        for number, part in enumerate(self.subject.parts, 1):
            yield f"worth-{part.id}", OptionalNumber(f"{number}. {translated(part.problem.title)}")

    def stored(self) -> Texts:
        return {f"worth-{part.id}": OptionalNumber.text(part.worth) for part in self.subject.parts}

    def facts(self) -> dict[str, str]:
        return {_("Problems"): digest("".join(sorted(part.version for part in self.subject.parts)))}

    @property
    def worths(self) -> dict[int, float | None]:
        return {part.id: self.value_of(f"worth-{part.id}") for part in self.subject.parts}
