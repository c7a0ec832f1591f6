"""Returning and accepting a work, and hearing its defence."""

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.acceptance import decisions
from gradebook.acceptance.decisions import history_of
from gradebook.acceptance.defences import defence_marks, defences_of, give_defence, is_waiting
from gradebook.records.results import review_work, standing_behind
from gradebook.records.standing import Standing
from sheets.translation import translate
from web.defence_page import defence_page, defence_state
from web.forms.acceptance import DecisionButton, DecisionForm, DefenceButton
from web.service import database
from web.sessions import as_staff, member_of
from web.views.staff.review import work_page, work_url

blueprint = Blueprint("acceptance", __name__, url_prefix="/review/<id:work_id>")
blueprint.add_app_template_global(lambda work: history_of(database(), work), "history_of")
blueprint.add_app_template_global(lambda work: defences_of(database(), work), "defences_of")
blueprint.add_app_template_global(defence_marks)
blueprint.add_app_template_global(is_waiting, "is_waiting_defence")
blueprint.add_app_template_global(DecisionForm.of, "decision_form")
blueprint.add_app_template_global(DecisionButton.of, "decision_button")
blueprint.add_app_template_global(DefenceButton.of, "defence_button")


def _standing(work_id: int) -> Standing:
    return standing_behind(*as_staff(review_work(*as_staff(work_id))))


blueprint.add_app_template_global(lambda work: standing_behind(*as_staff(work)), "standing_of")


@blueprint.post("/decision")
def decide(work_id: int) -> ResponseReturnValue:
    form = DecisionForm(lambda: _standing(work_id))

    def save() -> ResponseReturnValue:
        decisions.decide(*as_staff(work_id), form.stage.value, form.comment.value)
        flash(translate(decisions.stage_message(form.stage.value)))
        return redirect(work_url(work_id, None), 303)

    return form.submit(save) or work_page(work_id, None, refused_decision=form)


@blueprint.post("/decision/take-back")
def take_back(work_id: int) -> ResponseReturnValue:
    form = DecisionButton(lambda: _standing(work_id))
    return form.press(lambda: decisions.take_back_decision(*as_staff(work_id)), work_url(work_id, None))


@blueprint.post("/defence/new")
def give(work_id: int) -> ResponseReturnValue:
    work = review_work(*as_staff(work_id))

    def save() -> ResponseReturnValue:
        give_defence(*as_staff(work_id))
        return redirect(url_for(".defence", work_id=work_id), 303)

    return DefenceButton(lambda: defences_of(database(), work)).press(save, work_url(work_id, None))


@blueprint.route("/defence", methods=["GET", "POST"])
def defence(work_id: int) -> ResponseReturnValue:
    """Staff can type the answers of a student who has no phone."""
    work = review_work(*as_staff(work_id))
    return defence_page(
        "acceptance/hearing.html", work, is_for_staff=True, member=member_of(work.assignment.course_id)
    )


@blueprint.get("/defence/state")
def state(work_id: int) -> ResponseReturnValue:
    """The page asks for this until it changes."""
    return {"state": defence_state(defences_of(database(), review_work(*as_staff(work_id))))}
