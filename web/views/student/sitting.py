"""Starting and finishing a timed test, and its clock."""

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.answering.drafts import answers_to_continue, own_saved
from gradebook.answering.submitting import problems_beside
from gradebook.timed import sitting
from grader.messages import Refusal
from web.forms import field
from web.hooks.once import repeatable
from web.service import database, service
from web.sessions import current_student
from web.views.student.pages import own

blueprint = Blueprint("sitting", __name__, url_prefix="/work/<id:work_id>")
blueprint.add_app_template_global(sitting.is_running)
blueprint.add_app_template_global(sitting.seconds_to_go)
blueprint.add_app_template_global(sitting.why_not_startable)


@blueprint.post("/start")
@repeatable
def start(work_id: int) -> ResponseReturnValue:
    try:
        sitting.start_test(database(), current_student().id, work_id, field("room-code"))
    except Refusal as refusal:
        return render_template("student/early.html", work=own(work_id), faults=refusal.messages), 422
    return redirect(url_for("student.work", work_id=work_id), 303)


@blueprint.get("/clock")
def clock(work_id: int) -> ResponseReturnValue:
    work = own(work_id)
    return {"seconds": sitting.seconds_to_go(work), "is_running": sitting.is_running(work)}


@blueprint.get("/finish")
def review(work_id: int) -> ResponseReturnValue:
    """What would be handed in."""
    work = own(work_id)
    if not sitting.is_running(work):
        return redirect(url_for("student.home"))
    problems = [each for each in map(own, problems_beside(database(), work)) if sitting.is_running(each)]
    answers = [answers_to_continue(each, own_saved(database(), each).draft) for each in problems]
    counts = [sum(bool(text.strip()) for text in typed.values()) for typed in answers]
    return render_template(
        "student/finish.html", work=work, problems=list(zip(problems, counts, strict=True))
    )


@blueprint.post("/finish")
@repeatable
def finish(work_id: int) -> ResponseReturnValue:
    for submission_id in sitting.finish_test(database(), current_student().id, work_id):
        service().wake_worker(submission_id)
    return redirect(url_for("student.home"), 303)
