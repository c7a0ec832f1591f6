"""The form that enters a spreadsheet of answers."""

from collections.abc import Mapping
from datetime import datetime

from gradebook.answering.paper import RECEIVED
from gradebook.tables import Part
from grader.messages import Message, Refusal
from sheets.translation import LANGUAGE_NAMES, _, format_time, join_sentences
from web.forms.base import Texts
from web.forms.corrections import ReadingForm
from web.forms.fields import Choice, File, LocalTime, TextLine


class AnswerTableForm(ReadingForm[Part]):
    """The server keeps nothing between its pages, so they carry the file and how it was read."""

    file = File(Message("File"))
    handed_in = LocalTime(name="handed-in", required=True)
    language = Choice(
        Message("Language"),
        Message("It decides how a comma or a point in a number is read."),
        options=LANGUAGE_NAMES,
        required=True,
    )
    shown_sheet = TextLine(name="shown-sheet")
    shown_encoding = TextLine(name="shown-encoding")
    confirm = TextLine()  # stands for the attempts that the preview showed

    @property
    def time_zone(self) -> str:
        return self.subject.assignment.course.time_zone

    def prepare(self) -> None:
        due_at = self.subject.assignment.due_at
        deadline = (
            _("Deadline: {time}.", time=format_time(due_at, self.time_zone, False))
            if due_at
            else _("No deadline.")
        )
        self.handed_in.label.text = _("When it was handed in ({zone})", zone=self.time_zone)
        self.handed_in.description = join_sentences([_("This time decides whether it is late."), deadline])

    def initial(self) -> Texts:
        return {"language": self.subject.assignment.course.language}

    def facts(self) -> dict[str, str]:
        return {_("Time zone"): self.time_zone}

    def former_choices(self) -> Mapping[str, str]:
        return {"sheet": self.shown_sheet.data or "", "encoding": self.shown_encoding.data or ""}

    @property
    def choices(self) -> dict[str, str]:
        """What was said of one file does not hold for the next."""
        return {} if self.file.is_chosen else super().choices

    @property
    def received_at(self) -> datetime:
        if self.handed_in.value is None:
            raise Refusal(Message("Fill this in.").at(RECEIVED))
        return self.handed_in.value
