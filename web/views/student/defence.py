"""A student's defence."""

from flask import Blueprint
from flask.typing import ResponseReturnValue

from web.defence_page import defence_page
from web.views.student.pages import own

blueprint = Blueprint("own_defence", __name__)


@blueprint.route("/work/<id:work_id>/defence", methods=["GET", "POST"])
def answer(work_id: int) -> ResponseReturnValue:
    return defence_page("acceptance/defending.html", own(work_id), is_for_staff=False)
