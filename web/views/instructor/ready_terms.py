"""Starting a course from a plan, and moving and issuing its assignments together."""

import json
from collections.abc import Sequence

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import Archived
from gradebook.importing.uploads import UploadKind, waiting_uploads
from gradebook.ready_terms.drafting import later_terms, take_plan
from gradebook.ready_terms.issuing_together import Pending, preview_of
from gradebook.ready_terms.moving import dated_drafts, move_drafts
from grader.messages import Message, Refusal
from sheets.translation import _
from web.forms.people import RosterUploadForm
from web.forms.ready_terms import IssueForm, MoveForm, PlanForm
from web.jobs import start_job
from web.sessions import as_staff, member_of
from worker.jobs import issue_assignments

blueprint = Blueprint("ready_terms", __name__, url_prefix="/courses/<id:course_id>")


@blueprint.route("/plan", methods=["GET", "POST"])
def plan(course_id: int) -> ResponseReturnValue:
    form = PlanForm(lambda: member_of(course_id, instructor=True).course)

    def save() -> ResponseReturnValue:
        if (choice := form.choice) is None:
            raise Refusal("Choose one from the list.").at(Message("Assignments"))
        take_plan(*as_staff(course_id), choice)
        return after_plan(course_id)

    return form.submit(save) or form.page("ready_terms/plan.html", member=member_of(course_id))


def after_plan(course_id: int) -> ResponseReturnValue:
    flash(_("The drafts are made. Students see nothing until you issue them."))
    return redirect(url_for("ready_terms.issue", course_id=course_id))


@blueprint.route("/issue", methods=["GET", "POST"])
def issue(course_id: int) -> ResponseReturnValue:
    form = IssueForm(lambda: preview_of(*as_staff(course_id)))

    def save() -> ResponseReturnValue:
        return start_issuing(form.ticked, url_for(".issue", course_id=course_id))

    return form.submit(save) or form.page(
        "ready_terms/issue.html",
        member=member_of(course_id),
        later_terms=later_terms(form.subject.course),
        can_move=bool(dated_drafts(*as_staff(course_id)).assignments),
        uploading=RosterUploadForm(),
        waiting_uploads=waiting_uploads(*as_staff(course_id), UploadKind.ROSTER),
    )


@blueprint.route("/move-dates", methods=["GET", "POST"])
def move(course_id: int) -> ResponseReturnValue:
    form = MoveForm(lambda: dated_drafts(*as_staff(course_id)))

    def save() -> ResponseReturnValue:
        move_drafts(*as_staff(course_id), form.value_of("begins"))
        flash(_("Saved."))
        return redirect(url_for(".issue", course_id=course_id))

    return form.submit(save) or form.page("ready_terms/move.html", member=member_of(course_id))


def start_issuing(chosen: Sequence[Pending], next_page: str) -> ResponseReturnValue:
    first = chosen[0].assignment
    if first.course.archived_at:
        raise Archived
    confirmed = json.dumps([(each.assignment.id, each.assignment.title, each.version) for each in chosen])
    title = _("Issue assignments")
    return start_job(
        issue_assignments, first.id, title, instructor=True, next_page=next_page, confirmed=confirmed
    )
