"""A student's practice."""

from collections.abc import Sequence

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.answering import practice
from gradebook.answering.submitting import UnreadableAnswers
from grader.messages import Message, Refusal
from sheets.translation import current_language
from web.addresses import whole_argument
from web.exercise import exercise
from web.forms import flash_all
from web.forms.answers import preview_of, with_chosen_reading
from web.hooks.once import repeatable
from web.service import database
from web.views.student.pages import own

blueprint = Blueprint("practice", __name__, url_prefix="/work/<id:work_id>/practice")


@blueprint.get("")
def show(work_id: int) -> ResponseReturnValue:
    return _page(work_id, with_solution="solution" in request.args)


@blueprint.post("/new")
def begin(work_id: int) -> ResponseReturnValue:
    try:
        practice.begin_practice(database(), own(work_id), whole_argument("replaces"))
    except practice.NewerPractice as refusal:
        flash_all(refusal.messages, "warning")
    except Refusal as refusal:
        return _page(work_id, refusal.messages), 422
    return redirect(url_for(".show", work_id=work_id), 303)


@blueprint.post("")
def check(work_id: int) -> ResponseReturnValue:
    number, typed = request.form.get("practice-number", type=int), with_chosen_reading(request.form)
    try:
        practice.answer_practice(database(), own(work_id), number, typed, current_language())
    except UnreadableAnswers:
        return _page(work_id, [Message("Correct the answers marked below.")]), 422
    except Refusal as refusal:
        return _page(work_id, refusal.messages), 422
    if "show-solution" in request.form:
        return redirect(url_for(".show", work_id=work_id, solution=1, _anchor="solution"), 303)
    return redirect(url_for(".show", work_id=work_id), 303)


@blueprint.post("/preview")
@repeatable
def preview(work_id: int) -> ResponseReturnValue:
    current = practice.current_practice(database(), own(work_id))
    if current is None or current.number != request.form.get("practice-number", type=int):
        return {}, 422
    return preview_of(current.variant, request.form)


def _page(work_id: int, faults: Sequence[Message] = (), *, with_solution: bool = False) -> str:
    work = own(work_id)
    current = practice.current_practice(database(), work)
    if current is None:
        is_offered = practice.offers_practice(work)
        return render_template("practice/start.html", work=work, is_offered=is_offered, faults=faults)
    shown = exercise(current, faults, with_solution)
    return render_template("practice/variant.html", work=work, **shown)
