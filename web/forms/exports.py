"""The forms that take grades and feedback out of a course."""

from grader.messages import Message
from web.forms.base import NewForm
from web.forms.fields import DecimalNumber, File, Flag, TextLine


class FeedbackSheetsForm(NewForm):
    group = TextLine(Message("Group"))

    @property
    def group_name(self) -> str | None:
        """None for everyone. A blank stands for those in no group."""
        return self.group.value.strip() if self.group.value else None


class LmsForm(NewForm):
    file = File(Message("File"))
    column = TextLine(Message("The column to fill"))
    id_column = TextLine(Message("The column that names the students"), name="id-column")
    scale = DecimalNumber(
        Message("Full marks are worth"),
        Message(
            "Leave it empty for the column's own points, or else the assignment's. Enter 100 for percentages."
        ),
        blank=0,
    )
    zeros = Flag(Message("Write 0 for those who submitted nothing"))
    download = TextLine()  # stands for the grades that the preview showed

    def scale_or(self, usual: float) -> float:
        return self.scale.value if (self.scale.data or "").strip() else usual
