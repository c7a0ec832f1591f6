"""What an instructor does with an assignment as a whole."""

from collections.abc import Callable

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.people import courses
from gradebook.records import results
from gradebook.records.work import Status
from gradebook.tables import now
from gradebook.teaching import assignments, issuing, releasing
from grader.messages import Refusal
from sheets.translation import _, ngettext
from web.downloads import handouts_download
from web.forms import chosen, flash_all
from web.forms.assignments import SettingsForm
from web.jobs import start_job
from web.service import database, personal_link_start
from web.sessions import current_account, member_of
from worker.jobs import handouts as handouts_job

blueprint = Blueprint("assignments", __name__)
LARGEST_CLASS_AT_ONCE = 60  # the handouts of a larger one are a job


def act_on(assignment_id: int, action: Callable[[], str]) -> ResponseReturnValue:
    """Runs the action, and shows the assignment with what came of it."""
    try:
        flash(action())
    except Refusal as refusal:
        flash_all(refusal.messages, "fault")
    return redirect(url_for("review.assignment", assignment_id=assignment_id))


@blueprint.route("/assignments/<id:assignment_id>/settings", methods=["GET", "POST"])
def settings(assignment_id: int) -> ResponseReturnValue:
    of_assignment = (database(), current_account().id, assignment_id)
    form = SettingsForm(lambda: assignments.open_assignment(*of_assignment, instructor=True))

    def save() -> ResponseReturnValue:
        assignments.update_assignment(*of_assignment, form.settings)
        return act_on(assignment_id, lambda: _("The settings are saved."))

    return form.submit(save) or form.page(
        "assignments/settings.html", member=member_of(form.subject.course_id), assignment=form.subject
    )


@blueprint.post("/assignments/<id:assignment_id>/issue")
def issue(assignment_id: int) -> ResponseReturnValue:
    def action() -> str:
        served = issuing.issue(database(), current_account().id, assignment_id)
        shown = results.class_results(database(), current_account().id, assignment_id)
        if served and (due_at := shown.assignment.due_at) and due_at < now():
            flash(
                _("The deadline has passed. Give the new students time in “Extensions and retakes”."),
                "warning",
            )
        if shown.count(Status.NOT_ISSUED):
            flash(_("Some students got no variant. “Who gets which variant” says why."), "warning")
        if not served:
            return _("Every student already has a variant.")
        return ngettext(
            "Issued to {count} student. Now print the handouts.",
            "Issued to {count} students. Now print the handouts.",
            served,
        )

    return act_on(assignment_id, action)


@blueprint.route("/assignments/<id:assignment_id>/release", methods=["GET", "POST"])
def release(assignment_id: int) -> ResponseReturnValue:
    reader = (database(), current_account().id, assignment_id)
    if request.method == "GET":
        assignment = assignments.open_assignment(*reader, instructor=True)
        return render_template(
            "assignments/release.html",
            member=courses.open_course(database(), current_account().id, assignment.course_id),
            assignment=assignment,
            plans=releasing.release_plans(*reader),
        )

    def action() -> str:
        releasing.release_solutions(*reader, chosen("audience", releasing.Audience.EVERYONE))
        return _("Solutions are released.")

    return act_on(assignment_id, action)


@blueprint.post("/assignments/<id:assignment_id>/delete")
def delete(assignment_id: int) -> ResponseReturnValue:
    try:
        deleted = assignments.delete_draft(database(), current_account().id, assignment_id)
    except Refusal as refusal:
        flash_all(refusal.messages, "fault")
        return redirect(url_for("review.assignment", assignment_id=assignment_id))
    flash(_("The draft is deleted."))
    return redirect(url_for("courses.show", course_id=deleted.course_id))


@blueprint.get("/assignments/<id:assignment_id>/handouts.pdf")
def handouts(assignment_id: int) -> ResponseReturnValue:
    shown = results.class_results(database(), current_account().id, assignment_id, instructor=True)
    if len(shown.standings) > LARGEST_CLASS_AT_ONCE:
        return render_template("assignments/handouts.html", member=shown.member, assignment=shown.assignment)
    return handouts_download(shown.assignment.title, handouts_job.latest_work(shown))


@blueprint.post("/assignments/<id:assignment_id>/handouts")
def make_handouts(assignment_id: int) -> ResponseReturnValue:
    return start_job(
        handouts_job, assignment_id, _("Handouts"), instructor=True, link_start=personal_link_start()
    )
