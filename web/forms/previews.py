"""The forms of a table's and a roster's preview."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from flask import request

from gradebook.authoring.offer import Offer
from gradebook.importing.recognising import Answers, IdentityDoubt, IdentityQuestion
from gradebook.importing.roster_changes import RosterChanges
from gradebook.tables import Upload
from gradebook.teaching.assignments import DEFAULT_ATTEMPTS, MAX_ATTEMPTS
from grader.messages import Message
from grader.topics import TopicSettings
from sheets.translation import _
from variants.assigning.rules import RULE_NAMES
from variants.importing.corrections import Understanding
from variants.importing.rosters.reading import Roster
from variants.importing.variant_table import VariantTable
from web.forms.base import Subject, Texts, digest
from web.forms.corrections import ReadingForm, with_columns_as_read
from web.forms.fields import Button, Choice, Flag, Radio, TextLine, Ticks, Whole

_WHO, _SAME, _ANOTHER = "who-", "same", "another"


class UploadForm(ReadingForm[Subject]):
    save = Button()

    @property
    def upload(self) -> Upload:
        raise NotImplementedError

    def former_choices(self) -> Mapping[str, str]:
        return self.upload.choices

    @property
    def is_discarded(self) -> bool:
        """Known before the form is checked, since what is typed in it then does not matter."""
        return "discard" in request.form


@dataclass(frozen=True)
class TableReading:
    table: VariantTable | None
    understood: Understanding
    faults: tuple[Message, ...] = ()
    asks_for_letters: bool = False


@dataclass(frozen=True)
class TablePreview:
    upload: Upload
    reading: TableReading
    offer: Offer | None
    signs: TopicSettings


class TableForm(UploadForm[TablePreview]):
    basic = ("sheet", "encoding", "problem")  # another problem has other givens
    further = ("letter_count", "schemes_apart")

    problem = TextLine(Message("Problem"))
    letter_count = Whole(
        Message("Digits that the booklet uses"),
        Message("How many of the id's last digits the booklet gives letters or numbers to."),
        low=1,
        high=10,
    )
    schemes_apart = Flag(Message("The table has only data rows. Each student's scheme is chosen apart."))
    title = TextLine(Message("Title"), Message("Leave it empty to use the problem's title."))
    attempts = Whole(Message("Attempts"), low=1, high=MAX_ATTEMPTS)
    rule = Choice(Message("Who gets which variant"), options=RULE_NAMES)

    @property
    def upload(self) -> Upload:
        return self.subject.upload

    def initial(self) -> Texts:
        return {"attempts": str(DEFAULT_ATTEMPTS)}

    def stored(self) -> Texts:
        return with_columns_as_read(self.upload.choices, self.subject.reading.understood)

    def facts(self) -> dict[str, str]:
        offer = self.subject.offer
        return {
            _("Text of the file"): digest(offer.problem.source if offer else ""),
            _("Sign convention"): digest(repr(self.subject.signs)),
        }

    @property
    def to_remember(self) -> dict[str, str]:
        return self.choices | {
            each.name: each.data for each in (self.title, self.attempts, self.rule) if each.data
        }


@dataclass(frozen=True)
class RosterPreview:
    upload: Upload
    understood: Understanding
    faults: tuple[Message, ...]
    roster: Roster | None
    changes: RosterChanges | None
    left_out: Sequence[str] = ()  # of an LMS's list


def answers_in(choices: Mapping[str, str]) -> Answers:
    return {
        int(name.removeprefix(_WHO)): None if text == _ANOTHER else int(text)
        for name, text in choices.items()
        if name.startswith(_WHO)
    }


class RosterForm(UploadForm[RosterPreview]):
    further = ("group",)

    group = TextLine(
        Message("Group"),
        Message("Puts everyone in this list into one group. Leave it empty to go by the file."),
    )
    left = Ticks()
    not_ours = Ticks()  # by their places among an LMS's new students

    @property
    def upload(self) -> Upload:
        return self.subject.upload

    @property
    def _questions(self) -> list[IdentityQuestion]:
        return self.subject.changes.questions if self.subject.changes else []

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        yield from super().more_fields()
        for doubt in IdentityDoubt:
            for_all = {_SAME: _("All are the same people"), _ANOTHER: _("All are other people")}
            yield f"all-{doubt}", Radio(_("One answer for all that you leave open below"), options=for_all)
        for question in self._questions:
            entry = question.entry
            options = {
                str(each.id): _(
                    "The same person: {student}",
                    student=_named(each.name, each.code, each.group_name, each.email),
                )
                for each in question.candidates
            }
            label = _(
                "In the list: {student}", student=_named(entry.name, entry.code, entry.group, entry.email)
            )
            yield f"{_WHO}{question.row}", Radio(label, options=options | {_ANOTHER: _("Another person")})

    def prepare(self) -> None:
        self.not_ours.offer(
            dict.fromkeys(range(len(self.subject.changes.new if self.subject.changes else ())), "")
        )
        self.left.offer(
            {each.id: each.name for each in (self.subject.changes.gone if self.subject.changes else ())}
        )

    def stored(self) -> Texts:
        """An answer that no longer holds is not shown as given."""
        void = {f"{_WHO}{each.row}" for each in self._questions if each.is_open}
        choices = {name: text for name, text in self.upload.choices.items() if name not in void}
        return with_columns_as_read(choices, self.subject.understood)

    def facts(self) -> dict[str, str]:
        changes = self.subject.changes
        outcome = changes and (
            [
                (each.student and each.student.id, each.before, each.details, each.is_changed)
                for each in changes.listed
            ],
            [each.id for each in changes.gone],
            [(each.row, [student.id for student in each.candidates]) for each in changes.questions],
        )
        return {_("What this list would change"): digest(repr(outcome))}

    @property
    def is_as_shown(self) -> bool:
        shown = {name: text for name, text in self.stored().items() if name in self and name.startswith(_WHO)}
        return self.reads_as_shown() and self._answers() == shown

    @property
    def to_remember(self) -> dict[str, str]:
        """Read in another way, the rows may be other people. Only the group leaves them who they are."""
        return self.choices | (self._answers() if self.reads_as_shown(apart_from="group") else {})

    def _answers(self) -> dict[str, str]:
        answers = {}
        for question in self._questions:
            name, for_all = f"{_WHO}{question.row}", self[f"all-{question.doubt}"].data
            if for_all == _SAME:
                for_all = str(question.candidates[0].id) if len(question.candidates) == 1 else None
            if answer := self[name].data or for_all:
                answers[name] = answer
        return answers


def _named(name: str, *details: str | None) -> str:
    return " · ".join(dict.fromkeys(filter(None, (name, *details))))
