"""An assignment's tolerance, conventions, follow-through and points."""

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.teaching.assignments import outline_of
from gradebook.teaching.marking_rules import set_marking_rules
from sheets.statement import wording_warnings
from sheets.translation import _
from variants.problem_files.editing import askable_groups
from web.forms import flash_all
from web.forms.marking_rules import MarkingRulesForm
from web.sessions import as_staff, member_of
from web.views.instructor.regrades import start_preview

blueprint = Blueprint("marking_rules", __name__)


@blueprint.route("/assignments/<id:assignment_id>/marking", methods=["GET", "POST"])
def edit(assignment_id: int) -> ResponseReturnValue:
    of_assignment = as_staff(assignment_id)
    form = MarkingRulesForm(lambda: outline_of(*of_assignment))
    shown = form.subject

    def save() -> ResponseReturnValue:
        if regrade := set_marking_rules(*of_assignment, form.rules):
            return start_preview(regrade)
        flash(_("The marking rules are saved."))
        for part in outline_of(*of_assignment).parts:
            flash_all(tuple(wording_warnings(part.problem)), "warning")
        return redirect(url_for("review.assignment", assignment_id=assignment_id))

    return form.submit(save) or form.page(
        "assignments/marking.html",
        member=member_of(shown.assignment.course_id),
        assignment=shown.assignment,
        parts=[(part, askable_groups(part.problem)) for part in shown.parts],
        needs_regrade=shown.has_submissions,
    )
