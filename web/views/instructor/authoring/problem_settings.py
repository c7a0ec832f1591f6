"""A problem's statement, numbers and steps, and a draft's sign convention."""

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.authoring.draft_problems import set_signs
from gradebook.teaching import assignments
from sheets.translation import _
from variants.adapting.settings import ranged_by_scheme
from web.edited_problem import PREFIX_OR_NEW, open_edited
from web.forms.problems import SignsForm
from web.forms.whole_problem.form import WholeProblemForm
from web.sessions import as_staff, member_of

blueprint = Blueprint("problem_settings", __name__)


@blueprint.route(PREFIX_OR_NEW, methods=["GET", "POST"])
def edit(edited: str, edited_id: int) -> ResponseReturnValue:
    form = WholeProblemForm(lambda: open_edited(edited, edited_id))
    subject = form.subject
    is_saving = request.form.get("action") == "save"
    return form.submit(form.save if is_saving else lambda: None) or form.editor(
        "settings",
        findings=form.findings(),
        ranged_by_scheme=set() if subject.is_new else ranged_by_scheme(subject.problem),
    )


@blueprint.route("/assignments/<id:assignment_id>/signs", methods=["GET", "POST"])
def signs(assignment_id: int) -> ResponseReturnValue:
    of_assignment = as_staff(assignment_id)
    form = SignsForm(lambda: assignments.open_assignment(*of_assignment, instructor=True))

    def save() -> ResponseReturnValue:
        set_signs(*of_assignment, form.signs)
        flash(_("Saved."))
        return redirect(url_for("review.assignment", assignment_id=assignment_id))

    return form.submit(save) or form.page(
        "authoring/signs.html", member=member_of(form.subject.course_id), assignment=form.subject
    )
