"""Marks that staff give by hand, from the review page."""

from collections.abc import Callable

from flask import Blueprint, flash, redirect
from flask.typing import ResponseReturnValue

from gradebook.marking import by_hand
from grader.messages import Message, Refusal
from sheets.translation import _
from web import forms
from web.addresses import whole_argument
from web.forms import field
from web.service import database
from web.sessions import current_account
from web.views.staff.review import work_page, work_url

blueprint = Blueprint("marks_by_hand", __name__)


@blueprint.post("/review/<id:work_id>/attempts/<id:number>/step")
def step(work_id: int, number: int) -> ResponseReturnValue:
    asker = (database(), current_account().id, work_id, number, field("step"))
    if field("take-back"):
        return _change(work_id, number, lambda: by_hand.take_back_step(*asker))
    return _change(work_id, number, lambda: by_hand.mark_step(*asker, *_points_and_reason("step")))


@blueprint.post("/review/<id:work_id>/drawing")
def drawing(work_id: int) -> ResponseReturnValue:
    asker, number = (database(), current_account().id, work_id), whole_argument("attempt")
    if field("take-back"):
        return _change(work_id, number, lambda: by_hand.take_back_drawing(*asker))
    return _change(work_id, number, lambda: by_hand.mark_drawing(*asker, *_points_and_reason("drawing")))


@blueprint.post("/review/<id:work_id>/total")
def total(work_id: int) -> ResponseReturnValue:
    asker, number = (database(), current_account().id, work_id), whole_argument("attempt")
    if field("take-back"):
        return _change(work_id, number, lambda: by_hand.take_back_total(*asker))
    return _change(work_id, number, lambda: by_hand.set_total(*asker, *_points_and_reason("total")))


def _points_and_reason(form: str) -> tuple[float, str]:
    if "%" in field(f"{form}-points"):
        raise Refusal(Message("Enter points, not a percentage."))
    return forms.number(f"{form}-points", Message("Points")), field(f"{form}-reason")


def _change(work_id: int, number: int | None, change: Callable[[], None]) -> ResponseReturnValue:
    try:
        change()
    except Refusal as refusal:
        return work_page(work_id, number, refusal.messages), 422
    flash(_("The mark is taken back.") if field("take-back") else _("The mark is saved."))
    return redirect(work_url(work_id, number), 303)
