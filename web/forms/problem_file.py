"""The forms for a problem's text and its pictures."""

import re
from collections.abc import Callable
from dataclasses import replace

from flask import request

from gradebook.entries import one_line
from grader.messages import Message, Refusal, excerpt, located
from grader.problem import Problem
from sheets.translation import _
from variants.adapting.pictures import Picture, pictures_of, schemes_named, with_pictures
from variants.importing.grid import MAX_BYTES
from variants.problem_files.folding import folded, unfolded
from variants.problem_files.images import embeddable
from variants.problem_files.saved_files import load_typed, tidied
from web.edited_problem import Edited, EditorForm
from web.forms.base import Texts, digest
from web.forms.fields import File, Flag, Text, TextLine
from web.request_sizes import MAX_REQUEST_BYTES

MEGABYTES = MAX_BYTES // 10**6
MEGABYTES_AT_ONCE = MAX_REQUEST_BYTES // 10**6


class TextForm(EditorForm):
    text = Text(Message("Text of the file"), required=True)
    scheme = TextLine(Message("Scheme to preview"))
    action = TextLine()

    def stored(self) -> Texts:
        return {"text": folded(self.subject.problem.source)}

    @property
    def problem(self) -> Problem:
        try:
            return load_typed(unfolded(tidied(self.text.value), self.subject.problem.source), _("Text"))
        except Refusal as refusal:
            raise Refusal(*map(self._with_line, refusal.messages)) from None

    def _with_line(self, fault: Message) -> Message:
        """The line on which the faulty entry begins, unless several could be meant."""
        entry = next((each for each in fault.places if isinstance(each, str) and "." in each), "")
        section, _dot, id = map(re.escape, entry.partition("."))
        start = re.compile(rf"\s*(\[(.*\.)?{section}\.{id}\]|({section}\.)?{id}\s*[=.])")
        lines = [number for number, line in enumerate(self.text.value.split("\n"), 1) if start.match(line)]
        if not entry or len(lines) != 1:
            return fault
        return Message("{place} ({detail})", place=fault, detail=Message("line {line}", line=lines[0]))


class PictureForm(EditorForm):
    """For the picture of one scheme, or of all. With `takes_several`, each file's name says whose it is."""

    picture = File(
        Message("Picture"),
        Message(
            "PNG or JPEG, up to {limit} MB. It is scaled down and kept inside the problem.", limit=MEGABYTES
        ),
    )
    description = TextLine(
        Message("Description"), Message("Say what the picture shows, for students who cannot see it.")
    )
    alone = Flag(Message("Hide the figure that Twistmark draws"))
    action = TextLine()

    def __init__(self, read: Callable[[], Edited], scheme: int | None, takes_several: bool) -> None:
        self.scheme, self.takes_several = scheme, takes_several
        super().__init__(read)

    @property
    def present(self) -> Picture | None:
        return None if self.takes_several else pictures_of(self.subject.problem).get(self.scheme)

    def stored(self) -> Texts:
        present = self.present or Picture("", "")
        return {"description": present.description, "alone": Flag.text(present.is_alone)}

    def facts(self) -> dict[str, str]:
        problem = self.subject.problem
        pictures = pictures_of(problem).items()
        data = "".join(f"{at}{x.data}" for at, x in pictures if self.takes_several or at == self.scheme)
        # A number means another scheme once they have been renumbered.
        schemes = {_("Schemes"): digest(repr(problem.schemes))} if self.scheme or self.takes_several else {}
        return super().facts() | {_("Picture"): digest(data)} | schemes

    @property
    def problem(self) -> Problem:
        problem, present = self.subject.problem, self.present
        if self.scheme and self.scheme not in problem.schemes:
            raise Refusal("There is no scheme {scheme}. Add it first.", scheme=self.scheme)
        if self.action.value == "remove":
            return with_pictures(problem, {self.scheme: None})
        if not (description := one_line(self.description.value)):
            raise Refusal("Fill this in.").at(Message("Description"))
        files = [file for file in request.files.getlist(self.picture.name) if file.filename]
        if not files and not present:
            raise Refusal("Choose a file.")
        names = [file.filename or "" for file in files]
        schemes = schemes_named(names, problem.schemes) if self.takes_several else [self.scheme]
        picture = Picture(present.data if present else "", description, self.alone.value)
        changes: dict[int | None, Picture | None] = dict.fromkeys(schemes, picture)
        for scheme, name, file in zip(schemes, names, files, strict=False):
            with located(excerpt(name, 80)):
                if len(content := file.read(MAX_BYTES + 1)) > MAX_BYTES:
                    raise Refusal("The file is larger than the limit of {limit} MB.", limit=MEGABYTES)
                changes[scheme] = replace(picture, data=embeddable(content, is_one_of_many=bool(scheme)))
        return with_pictures(problem, changes)
