"""The groups of an assignment, with their dates, and those of a TA."""

from functools import partial

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.people.staffing import open_colleague
from gradebook.tables import Assignment
from gradebook.teaching.assignments import open_assignment
from gradebook.teaching.groups import groups_in, limit_colleague, set_groups
from sheets.translation import _
from web.forms.groups import AssignmentGroupsForm, ColleagueGroupsForm
from web.sessions import as_staff, member_of

blueprint = Blueprint("groups", __name__)


@blueprint.route("/assignments/<id:assignment_id>/groups", methods=["GET", "POST"])
def of_assignment(assignment_id: int) -> ResponseReturnValue:
    read = partial(open_assignment, *as_staff(assignment_id), instructor=True)
    course_id = read().course_id
    form = AssignmentGroupsForm(read, groups_in(*as_staff(course_id)))

    def save() -> ResponseReturnValue:
        wanted = Assignment(groups=form.groups, own_dates=form.dates)
        form.ask_before_reopening(groups=wanted.groups, group_dates=wanted.group_dates)
        set_groups(*as_staff(assignment_id), form.groups, form.dates)
        flash(_("The settings are saved."))
        return redirect(url_for("review.assignment", assignment_id=assignment_id))

    return form.submit(save) or form.page(
        "groups/assignment.html", member=member_of(course_id), assignment=form.subject
    )


@blueprint.route("/courses/<id:course_id>/staff/<id:colleague_id>/groups", methods=["GET", "POST"])
def of_colleague(course_id: int, colleague_id: int) -> ResponseReturnValue:
    form = ColleagueGroupsForm(
        partial(open_colleague, *as_staff(course_id), colleague_id), groups_in(*as_staff(course_id))
    )

    def save() -> ResponseReturnValue:
        limit_colleague(*as_staff(course_id), colleague_id, form.groups)
        flash(_("Saved."))
        return redirect(url_for("staffing.index", course_id=course_id))

    return form.submit(save) or form.page("groups/colleague.html", member=member_of(course_id))
