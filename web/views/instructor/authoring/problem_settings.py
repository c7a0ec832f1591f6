"""A problem's statement, numbers and steps, and a draft's sign convention."""

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.authoring.draft_problems import set_signs
from gradebook.teaching import assignments
from sheets.translation import _
from variants.adapting.settings import ranged_by_scheme, with_settings
from variants.problem_files.editing import askable_groups
from web.edited_problem import PREFIX, open_edited
from web.forms.problems import ProblemSettingsForm, SignsForm
from web.sessions import as_staff, member_of

blueprint = Blueprint("problem_settings", __name__)


@blueprint.route(PREFIX, methods=["GET", "POST"])
def edit(edited: str, edited_id: int) -> ResponseReturnValue:
    form = ProblemSettingsForm(lambda: open_edited(edited, edited_id))
    subject = form.subject

    def save() -> ResponseReturnValue:
        return subject.save(with_settings(subject.problem, form.settings), subject.url(".edit"))

    return form.submit(save) or form.editor(
        "settings",
        givens=subject.problem.givens,
        ranged_by_scheme=ranged_by_scheme(subject.problem),
        tabulated=subject.tabulated,
        groups=askable_groups(subject.problem.in_notation(subject.signs), with_diagrams=False),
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
