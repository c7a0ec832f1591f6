"""The forms on a student's sheet that change its marks."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import wtforms
from flask import request

from gradebook.records.judgements import Judgement
from gradebook.records.student_problem import Attempt, StudentProblem
from gradebook.reports.documents import attempt_score
from gradebook.tables import Manual, ManualMark
from grader.messages import Message, Refusal
from sheets.feedback import rounded_points
from sheets.text import as_plain, label_of, symbol_of
from sheets.translation import _, list_separator
from web.forms.base import StaffForm, Texts
from web.forms.fields import Choice, DecimalNumber, TextLine

SEEN = Message("The student sees this.")


class Points(DecimalNumber):
    def read(self, texts: Sequence[str]) -> float:
        if "%" in texts[0]:
            raise Refusal("Enter points, not a percentage.")
        return super().read(texts)


class Pressed(wtforms.Form):
    """Which of the forms that share an address was sent, and about which step."""

    take_back = wtforms.BooleanField(name="take-back")
    step = wtforms.StringField(default="")

    def __init__(self) -> None:
        super().__init__(request.form)


class AttemptForm(StaffForm[StudentProblem]):
    def __init__(self, read: Callable[[], StudentProblem], number: int) -> None:
        self.number = number
        super().__init__(read)

    @property
    def attempt(self) -> Attempt | None:
        """None once it is withdrawn."""
        return next((each for each in self.subject.attempts if each.number == self.number), None)

    def facts(self) -> Mapping[str, str]:
        label = _("Attempt {number}", number=self.number)
        return {label: attempt_score(self.attempt) if self.attempt else _("withdrawn")}


class StepForm(AttemptForm):
    step = Choice(Message("Step"), required=True)
    points = Points(Message("Points"), name="step-points")
    reason = TextLine(Message("Reason"), SEEN, name="step-reason", required=True)

    def prepare(self) -> None:
        attempt, options = self.attempt, {"": ""}
        if attempt and attempt.marks:
            steps = (attempt.kept_variant or self.subject.variant).layout.steps
            for id, mark in attempt.marks.steps.items():
                options[id] = _(
                    "{step}: now {points} of {out_of}",
                    step=f"{as_plain(symbol_of(steps[id]))} {as_plain(label_of(steps[id]))}".strip(),
                    points=rounded_points(mark.points),
                    out_of=rounded_points(mark.out_of),
                )
        self.step.offer(options)

    def facts(self) -> Mapping[str, str]:
        by_hand = self.attempt.manual_steps if self.attempt else {}
        return {_step_label(id): _mark_text(mark) for id, mark in by_hand.items()} | {**super().facts()}


class DrawingForm(StaffForm[StudentProblem]):
    points = Points("", Message("No late penalty is taken from these."), name="drawing-points")
    reason = TextLine(Message("Comment, if any"), SEEN, name="drawing-reason")

    def prepare(self) -> None:
        self.points.label.text = _("Points, out of {most}", most=self.subject.drawing_points)

    def stored(self) -> Texts:
        return _texts_of(self.subject.drawing_mark, "drawing")

    def facts(self) -> Mapping[str, str]:
        return {_("Out of"): DecimalNumber.text(self.subject.drawing_points)}


class TotalForm(StaffForm[StudentProblem]):
    points = Points(name="total-points")
    reason = TextLine(Message("Reason"), SEEN, name="total-reason", required=True)

    def prepare(self) -> None:
        self.points.label.text = _("Points, out of {most}", most=rounded_points(self.subject.max_points))

    def stored(self) -> Texts:
        return _texts_of(self.subject.manual_total, "total")

    def facts(self) -> Mapping[str, str]:
        """A total hides all that is behind it, so it is not set over work that staff have not seen."""
        work = self.subject
        return {
            _("Attempts"): attempt_numbers(work),
            _("Points without a total by hand"): _points_text(work.earned_points),
            _("Out of"): _points_text(work.max_points),
        }


class WithdrawalForm(AttemptForm):
    reason = TextLine(Message("Reason"), SEEN, name="withdrawal-reason", required=True)


class TakeBackForm(StaffForm[StudentProblem]):
    """For one mark. A step's or a grant has the number of the attempt that it was given on."""

    def __init__(
        self,
        read: Callable[[], StudentProblem],
        kind: str,
        number: int | None = None,
        step: str | None = None,
    ) -> None:
        self._which = (kind, number, step)
        super().__init__(read)

    def facts(self) -> Mapping[str, str]:
        work, (kind, _number, step) = self.subject, self._which
        if kind == Manual.DRAWING:
            return {_("Hand-drawn work"): _mark_text(work.drawing_mark)}
        if kind == Manual.TOTAL:
            return {_("Total by hand"): _mark_text(work.manual_total)}
        given = [
            each.mark for each in work.judgements if (each.mark.kind, each.number, each.step) == self._which
        ]
        return {_step_label(step): _mark_text(given[-1] if given else None)}


class GrantForm(AttemptForm):
    def facts(self) -> Mapping[str, str]:
        attempt = self.attempt
        withheld = attempt.marks.withheld if attempt and attempt.marks else []
        lapsed = [each for each in attempt.lapsed if each.step is None] if attempt else []
        return {
            _("Follow-through withheld"): list_separator().join(withheld),
            _("Mark by hand to review"): _("yes") if lapsed else "",
        }


class LapseForm(AttemptForm):
    """Settles a mark that has come back to staff. Without a step, it is the grant."""

    decision = Choice(options={"keep": "", "leave": ""}, required=True)

    def __init__(self, read: Callable[[], StudentProblem], number: int, step: str | None) -> None:
        self._step = step
        super().__init__(read, number)

    @property
    def lapsed(self) -> Judgement | None:
        lapsed = self.attempt.lapsed if self.attempt else ()
        return next((each for each in lapsed if each.step == self._step), None)

    def facts(self) -> Mapping[str, str]:
        return {_("Mark by hand to review"): _mark_text(self.lapsed.mark if self.lapsed else None)}


class SheetForms:
    """Those on one page. One that was refused stands in place of its blank twin."""

    def __init__(
        self, work: StudentProblem, attempt: Attempt | None, refused: StaffForm[StudentProblem] | None
    ) -> None:
        def read() -> StudentProblem:
            return work

        def unless_refused(blank: StaffForm[StudentProblem]) -> StaffForm[StudentProblem]:
            is_twin = type(refused) is type(blank) and not self.is_homeless
            return refused if refused and is_twin else blank

        self.refused = refused
        # The page has no place for one whose attempt is withdrawn, or cannot be.
        self.is_homeless = isinstance(refused, AttemptForm) and not (
            refused.attempt and (refused.attempt.entered_by or isinstance(refused, StepForm))
        )
        self.drawing, self.total = unless_refused(DrawingForm(read)), unless_refused(TotalForm(read))
        if attempt:
            self.step = unless_refused(StepForm(read, attempt.number))
            self.withdrawal = unless_refused(WithdrawalForm(read, attempt.number))
            self.grant = GrantForm(read, attempt.number)
        self.take_back, self.lapse = partial(TakeBackForm, read), partial(LapseForm, read)


def attempt_numbers(work: StudentProblem) -> str:
    return list_separator().join(str(each.number) for each in work.attempts)


def _step_label(step: str | None) -> str:
    return _("Step {step}", step=step) if step else _("Follow-through")


def _points_text(points: float | None) -> str:
    return "" if points is None else DecimalNumber.text(rounded_points(points))


def _mark_text(mark: ManualMark | None) -> str:
    if mark is None:
        return ""
    if mark.kind == Manual.FOLLOW_THROUGH:
        return _("granted")
    points = _points_text(mark.points)
    return _("{place} ({detail})", place=points, detail=mark.reason) if mark.reason else points


def _texts_of(mark: ManualMark | None, form: str) -> Texts:
    return {f"{form}-points": DecimalNumber.text(mark.points), f"{form}-reason": mark.reason} if mark else {}
