"""Marks that staff give by hand, from the review page."""

from collections.abc import Callable

from flask import Blueprint, flash, redirect
from flask.typing import ResponseReturnValue

from gradebook.marking import by_hand, granting
from gradebook.tables import Manual
from grader.messages import Refusal
from sheets.translation import _
from web.addresses import whole_argument
from web.forms.marks import DrawingForm, LapseForm, Pressed, StepForm, TakeBackForm, TotalForm
from web.sessions import as_staff
from web.views.staff.review import press, reader, work_page, work_url

blueprint = Blueprint("marks_by_hand", __name__)


@blueprint.post("/review/<id:work_id>/attempts/<id:number>/step")
def step(work_id: int, number: int) -> ResponseReturnValue:
    if (pressed := Pressed()).take_back.data:
        id = pressed.step.data or ""
        taking = TakeBackForm(reader(work_id), Manual.STEP, number, id)
        return _take_back(taking, number, lambda: by_hand.take_back_step(*as_staff(work_id), number, id))
    form = StepForm(reader(work_id), number)

    def save() -> None:
        by_hand.mark_step(*as_staff(work_id), number, form.step.value, form.points.value, form.reason.value)

    return _save(form, number, save)


@blueprint.post("/review/<id:work_id>/drawing")
def drawing(work_id: int) -> ResponseReturnValue:
    number = whole_argument("attempt")
    if Pressed().take_back.data:
        taking = TakeBackForm(reader(work_id), Manual.DRAWING)
        return _take_back(taking, number, lambda: by_hand.take_back_drawing(*as_staff(work_id)))
    form = DrawingForm(reader(work_id))
    return _save(
        form, number, lambda: by_hand.mark_drawing(*as_staff(work_id), form.points.value, form.reason.value)
    )


@blueprint.post("/review/<id:work_id>/total")
def total(work_id: int) -> ResponseReturnValue:
    number = whole_argument("attempt")
    if Pressed().take_back.data:
        taking = TakeBackForm(reader(work_id), Manual.TOTAL)
        return _take_back(taking, number, lambda: by_hand.take_back_total(*as_staff(work_id)))
    form = TotalForm(reader(work_id))
    return _save(
        form, number, lambda: by_hand.set_total(*as_staff(work_id), form.points.value, form.reason.value)
    )


@blueprint.post("/review/<id:work_id>/attempts/<id:number>/grant/take-back")
def take_back_grant(work_id: int, number: int) -> ResponseReturnValue:
    form = TakeBackForm(reader(work_id), Manual.FOLLOW_THROUGH, number)
    return _take_back(form, number, lambda: granting.take_back_grant(*as_staff(work_id), number))


@blueprint.post("/review/<id:work_id>/attempts/<id:number>/settle")
def settle(work_id: int, number: int) -> ResponseReturnValue:
    """A mark that has come back to staff is given again on this attempt, or left off it."""
    id = Pressed().step.data or None
    form = LapseForm(reader(work_id), number, id)

    def save() -> None:
        lapsed, attempt = form.lapsed, form.attempt
        if not (lapsed and attempt and attempt.marks):
            raise Refusal(by_hand.SETTLED)
        if form.decision.value == "leave":
            by_hand.leave_automatic(*as_staff(work_id), number, id)
        elif id:
            points = min(lapsed.mark.points, attempt.marks.steps[id].out_of)
            by_hand.mark_step(*as_staff(work_id), number, id, points, lapsed.mark.reason)
        else:
            granting.grant_follow_through(*as_staff(work_id), number)
        flash(_("The automatic mark stands.") if form.decision.value == "leave" else _("The mark is saved."))

    return press(form, number, save)


def _save(
    form: StepForm | DrawingForm | TotalForm, number: int | None, change: Callable[[], None]
) -> ResponseReturnValue:
    def save() -> ResponseReturnValue:
        change()
        flash(_("The mark is saved."))
        return redirect(work_url(form.subject.id, number), 303)

    return form.submit(save) or work_page(form.subject.id, number, form)


def _take_back(form: TakeBackForm, number: int | None, change: Callable[[], None]) -> ResponseReturnValue:
    def save() -> None:
        change()
        flash(_("The mark is taken back."))

    return press(form, number, save)
