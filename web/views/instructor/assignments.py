"""What an instructor does with an assignment as a whole."""

from collections.abc import Callable

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.ready_terms.issuing_together import pending_in
from gradebook.records.selection import class_summary
from gradebook.records.student_problem import Status
from gradebook.tables import now
from gradebook.teaching import assignments, issuing, releasing, withdrawing
from sheets.translation import _, ngettext
from web.class_view import asked_group
from web.downloads import class_handouts
from web.forms.assignments import AssignmentButton, ReleaseForm, SettingsForm
from web.jobs import start_job
from web.service import personal_link_start
from web.sessions import as_staff, member_of
from web.views.instructor.ready_terms import start_issuing
from worker.jobs import handouts as handouts_job

blueprint = Blueprint("assignments", __name__)

MOST_DRAWN_AT_ONCE = 100  # variants; more are drawn by a long job


@blueprint.route("/assignments/<id:assignment_id>/settings", methods=["GET", "POST"])
def settings(assignment_id: int) -> ResponseReturnValue:
    of_assignment = as_staff(assignment_id)
    form = SettingsForm(lambda: assignments.open_assignment(*of_assignment, instructor=True))

    def save() -> ResponseReturnValue:
        form.ask_before_reopening(**vars(form.settings))
        assignments.update_assignment(*of_assignment, form.settings)
        flash(_("The settings are saved."))
        return redirect(url_for("review.assignment", assignment_id=assignment_id))

    return form.submit(save) or form.page(
        "assignments/settings.html", member=member_of(form.subject.course_id), assignment=form.subject
    )


@blueprint.app_template_global()
def assignment_button(assignment_id: int) -> AssignmentButton:
    return AssignmentButton(lambda: assignments.outline_of(*as_staff(assignment_id)))


def _press(assignment_id: int, save: Callable[[], ResponseReturnValue | None]) -> ResponseReturnValue:
    return assignment_button(assignment_id).press(
        save, url_for("review.assignment", assignment_id=assignment_id)
    )


@blueprint.post("/assignments/<id:assignment_id>/issue")
def issue(assignment_id: int) -> ResponseReturnValue:
    def save() -> ResponseReturnValue | None:
        pending = pending_in(*as_staff(assignment_id))
        if pending.to_draw > MOST_DRAWN_AT_ONCE and not pending.assignment.withdrawn_at:
            return start_issuing([pending], url_for("review.assignment", assignment_id=assignment_id))
        served = issuing.issue(*as_staff(assignment_id))
        shown = class_summary(*as_staff(assignment_id))
        if served and (due_at := shown.assignment.span.due_at) and due_at < now():
            flash(
                _("The deadline has passed. Give the new students time in “Extensions and retakes”."),
                "warning",
            )
        if shown.tally.count(Status.NOT_ISSUED):
            flash(_("Some students got no variant. “Who gets which variant” says why."), "warning")
        if served and shown.assignment.minutes:
            flash(_("The test is issued. Students see none of it until they start."))
            return None
        flash(
            ngettext(
                "Issued to {count} student. Now print the handouts.",
                "Issued to {count} students. Now print the handouts.",
                served,
            )
            if served
            else _("Every student already has a variant.")
        )
        return None

    return _press(assignment_id, save)


@blueprint.post("/assignments/<id:assignment_id>/withdraw")
def withdraw(assignment_id: int) -> ResponseReturnValue:
    def save() -> None:
        if withdrawing.withdraw_assignment(*as_staff(assignment_id)):
            flash(_("Nobody had begun it, so it is a draft again."))

    return _press(assignment_id, save)


@blueprint.post("/assignments/<id:assignment_id>/restore")
def restore(assignment_id: int) -> ResponseReturnValue:
    def save() -> None:
        withdrawing.restore_assignment(*as_staff(assignment_id))
        flash(_("Students have the assignment again, with their work."))

    return _press(assignment_id, save)


@blueprint.route("/assignments/<id:assignment_id>/release", methods=["GET", "POST"])
def release(assignment_id: int) -> ResponseReturnValue:
    of_assignment = as_staff(assignment_id)
    form = ReleaseForm(lambda: releasing.chances_in(*of_assignment))

    def save() -> ResponseReturnValue:
        if count := releasing.release_solutions(*of_assignment, form.audience.value):
            flash(
                ngettext(
                    "Solutions are released to {count} student.",
                    "Solutions are released to {count} students.",
                    count,
                )
            )
        else:
            flash(_("No solution was released."), "warning")
        is_whole = form.audience.value is releasing.Audience.EVERYONE
        return redirect(url_for("review.assignment" if is_whole else ".release", assignment_id=assignment_id))

    return form.submit(save) or form.page(
        "assignments/release.html",
        member=member_of(form.subject.assignment.course_id),
        assignment=form.subject.assignment,
        plans=releasing.release_plans(*of_assignment),
        with_solutions=releasing.with_solutions(*of_assignment),
    )


@blueprint.post("/assignments/<id:assignment_id>/delete")
def delete(assignment_id: int) -> ResponseReturnValue:
    def save() -> ResponseReturnValue:
        deleted = assignments.delete_draft(*as_staff(assignment_id))
        flash(_("The draft is deleted."))
        return redirect(url_for("courses.show", course_id=deleted.course_id))

    return _press(assignment_id, save)


@blueprint.get("/assignments/<id:assignment_id>/handouts.pdf")
def handouts(assignment_id: int) -> ResponseReturnValue:
    assignments.open_assignment(*as_staff(assignment_id), instructor=True)
    return class_handouts(assignment_id, personal_link_start(), ".make_handouts")


@blueprint.post("/assignments/<id:assignment_id>/handouts")
def make_handouts(assignment_id: int) -> ResponseReturnValue:
    printing = {"link_start": personal_link_start(), "group": asked_group()}
    return start_job(handouts_job, assignment_id, _("Handouts"), instructor=True, next_page=None, **printing)
