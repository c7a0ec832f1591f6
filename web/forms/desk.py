"""The forms of the marking desk."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from gradebook.answering.attachments import AttachedFile
from gradebook.marking.rubrics import MAX_FAULTS, Rubric
from gradebook.records.student_problem import StudentProblem
from grader.messages import Message
from sheets.translation import _
from web.forms.base import StaffForm, Texts, digest
from web.forms.fields import Flag, OptionalNumber, Text, TextLine, Ticks
from web.forms.marks import SEEN

_BLANK_LINES = 3


@dataclass(frozen=True)
class DeskSheet:
    work: StudentProblem
    rubric: Rubric
    files: Sequence[AttachedFile]


class DeskForm(StaffForm[DeskSheet]):
    faults_made = Ticks(Message("Rubric"), name="faults")
    comment = TextLine(
        Message("Comment, if any"), SEEN, render_kw={"list": "saved-comments", "autocomplete": "off"}
    )
    keeps_comment = Flag(Message("Save this comment for other sheets"), name="keep-comment")
    points = OptionalNumber("", Message("Leave it empty for what the rubric gives."))

    def prepare(self) -> None:
        self.faults_made.offer({text: text for text in self.subject.rubric.faults})
        self.points.label.text = _("Points, out of {most}", most=self.subject.work.drawing_points)

    def stored(self) -> Texts:
        rubric, mark = self.subject.rubric, self.subject.work.drawing_mark
        if mark is None:
            return {}
        given = mark.rubric or {"faults": [], "comment": mark.reason}
        faults = [each for each in given["faults"] if each in rubric.faults]
        points = None if mark.points == rubric.points_with(faults) else mark.points
        return {"faults": faults, "comment": given["comment"], "points": OptionalNumber.text(points)}

    def facts(self) -> dict[str, str]:
        """A mark says that every picture has been seen."""
        work, rubric = self.subject.work, self.subject.rubric
        return {
            _("Hand-drawn work"): OptionalNumber.text(
                work.drawing_mark.points if work.drawing_mark else None
            ),
            _("Out of"): OptionalNumber.text(work.drawing_points),
            _("Attached files"): digest(repr([each.digest for each in self.subject.files])),
            _("Rubric"): digest(repr(rubric.faults)),
        }

    @property
    def mark(self) -> tuple[float, str, list[str]]:
        faults, typed = self.faults_made.value, self.points.value
        return self.subject.rubric.points_with(faults) if typed is None else typed, self.comment.value, faults


class RubricForm(StaffForm[Rubric]):
    comments = Text(
        Message("Saved comments"), Message("One on each line. They are offered in the whole course.")
    )

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        for line in range(MAX_FAULTS):
            yield f"fault-{line}", TextLine(_("Fault {number}", number=line + 1))
            yield f"cost-{line}", OptionalNumber(_("Points that fault {number} costs", number=line + 1))

    @property
    def lines(self) -> list[tuple[Any, Any]]:
        """Those in use, and a few more."""
        pairs = [(self[f"fault-{line}"], self[f"cost-{line}"]) for line in range(MAX_FAULTS)]
        used = max(
            (number for number, pair in enumerate(pairs, 1) if any(each.data for each in pair)), default=2
        )
        return pairs[: used + _BLANK_LINES]

    def stored(self) -> Texts:
        texts = {"comments": "\n".join(self.subject.comments)}
        for line, (text, cost) in enumerate(self.subject.faults.items()):
            texts |= {f"fault-{line}": text, f"cost-{line}": OptionalNumber.text(cost)}
        return texts

    @property
    def wanted(self) -> tuple[list[tuple[str, float]], list[str]]:
        faults = [(text.value, cost.value or 0.0) for text, cost in self.lines if text.value.strip()]
        return faults, self.comments.value.splitlines()
