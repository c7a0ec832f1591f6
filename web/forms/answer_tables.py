"""The form that enters a spreadsheet of answers."""

from collections.abc import Mapping
from datetime import datetime

from gradebook.answering.paper import RECEIVED
from gradebook.tables import Part
from grader.messages import Message, Refusal
from sheets.translation import LANGUAGE_NAMES, _
from web.forms.base import Texts
from web.forms.corrections import ReadingForm
from web.forms.entries import HandedInForm
from web.forms.fields import Choice, File, TextLine


class AnswerTableForm(ReadingForm[Part], HandedInForm[Part]):
    """The server keeps nothing between its pages, so they carry the file and how it was read."""

    file = File(Message("File"))
    language = Choice(
        Message("Language"),
        Message("It decides how a comma or a point in a number is read."),
        options=LANGUAGE_NAMES,
        required=True,
    )
    shown_sheet = TextLine(name="shown-sheet")
    shown_encoding = TextLine(name="shown-encoding")
    confirm = TextLine()  # stands for the attempts that the preview showed

    def prepare(self) -> None:
        self.ask_when(self.subject.assignment.span.due_at, self.subject.assignment.course.time_zone)

    def initial(self) -> Texts:
        return {"language": self.subject.assignment.course.language}

    def facts(self) -> dict[str, str]:
        return {_("Time zone"): self.subject.assignment.course.time_zone}

    def former_choices(self) -> Mapping[str, str]:
        return {"sheet": self.shown_sheet.data or "", "encoding": self.shown_encoding.data or ""}

    @property
    def choices(self) -> dict[str, str]:
        """What was said of one file does not hold for the next."""
        return {} if self.file.is_chosen else super().choices

    @property
    def received_at(self) -> datetime:
        if self.handed_in.value is None:
            raise Refusal("Fill this in.").at(RECEIVED)
        return self.handed_in.value
