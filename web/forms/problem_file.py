"""The forms for a problem's text and its pictures."""

from gradebook.entries import one_line
from grader.messages import Message, Refusal
from grader.problem import Problem
from sheets.translation import _
from variants.adapting.pictures import attached_description, attached_mark, folded, unfolded, with_picture
from variants.importing.grid import MAX_BYTES
from variants.problem_files.loading import load_problem
from variants.problem_files.saved_files import tidied
from web.edited_problem import Edited, EditorForm
from web.forms.base import Texts, digest
from web.forms.fields import File, Text, TextLine

MEGABYTES = MAX_BYTES // 10**6


class TextForm(EditorForm):
    text = Text(Message("Text of the file"), required=True)
    scheme = TextLine(Message("Scheme to preview"))
    action = TextLine()

    def stored(self) -> Texts:
        return {"text": folded(self.subject.problem.source)}

    @property
    def problem(self) -> Problem:
        return load_problem(unfolded(tidied(self.text.value), self.subject.problem.source), _("Text"))


class PictureForm(EditorForm):
    picture = File(
        Message("Picture"),
        Message(
            "PNG or JPEG, up to {limit} MB. It is scaled down and kept inside the problem.", limit=MEGABYTES
        ),
    )
    description = TextLine(
        Message("Description"), Message("Say what the picture shows, for students who cannot see it.")
    )
    action = TextLine()

    def stored(self) -> Texts:
        return {"description": attached_description(self.subject.problem) or ""}

    def facts(self) -> dict[str, str]:
        return super().facts() | {_("Picture"): digest(attached_mark(self.subject.problem))}

    def attached_to(self, edited: Edited) -> Problem:
        description = one_line(self.description.value)
        if not description:
            raise Refusal("Fill this in.").at(Message("Description"))
        content = self.picture.uploaded()[0] if self.picture.is_chosen else None
        if content and len(content) > MAX_BYTES:
            raise Refusal("The file is larger than the limit of {limit} MB.", limit=MEGABYTES)
        return with_picture(edited.problem, content, description)
