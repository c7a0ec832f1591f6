"""The forms that add, adapt and delete a problem."""

from gradebook.tables import Assignment
from grader.messages import Message
from sheets.translation import _
from variants.adapting.schemes import CHANGING_SIGNS
from web.edited_problem import EditorForm
from web.forms.base import NewForm, Texts, digest
from web.forms.courses import TopicSettingsForm
from web.forms.fields import File, Text, TextLine

_SOURCE = Message("Text of the file")


class AddProblemForm(NewForm):
    """Its page sends one of the three."""

    problem = TextLine(Message("Problem"))
    file = File(
        Message("Problem file"),
        Message(
            "A .toml file, such as one downloaded from another course. It is checked before it is added."
        ),
    )
    text = Text(_SOURCE)


class DeleteProblemForm(EditorForm):
    def facts(self) -> dict[str, str]:
        return {_("Problem"): digest(self.subject.problem.source)}


class SignsForm(TopicSettingsForm[Assignment]):
    hint = CHANGING_SIGNS

    def stored(self) -> Texts:
        return self.subject.signs
