"""The forms that take grades and feedback out of a course."""

from collections.abc import Iterator, Mapping
from typing import Any

from grader.messages import Message
from web.forms.base import NewForm, Texts
from web.forms.fields import Choice, DecimalNumber, File, Flag, OptionalNumber, TextLine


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


class ManyColumnsForm(NewForm):
    """Its choices are for the columns of the file that is carried, by their numbers."""

    file = File(Message("File"))
    id_column = TextLine(Message("The column that names the students"), name="id-column")
    zeros = Flag(Message("Write 0 for missing work"))
    download = TextLine()  # stands for the grades that the preview showed

    def __init__(
        self, titles: Mapping[int, str], sources: Mapping[str, str], likely: Mapping[int, str]
    ) -> None:
        self.titles, self._sources, self._likely = titles, {"": "", **sources}, likely
        super().__init__()

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        for column, title in self.titles.items():
            yield f"source-{column}", Choice(title, options=self._sources)
            yield f"scale-{column}", OptionalNumber(Message("Full marks are worth").at(title))

    def initial(self) -> Texts:
        return {f"source-{column}": key for column, key in self._likely.items()}

    @property
    def chosen(self) -> dict[int, tuple[str, float | None]]:
        """By column: what goes into it, and what full marks are worth."""
        return {
            column: (key, self.value_of(f"scale-{column}"))
            for column in self.titles
            if (key := self.value_of(f"source-{column}"))
        }
