"""Adding a problem to a course, and deleting it."""

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.authoring import own_problems
from gradebook.authoring.offer import offered_problem, problems_on_offer
from gradebook.people import courses
from sheets.problem_check import check_problem
from sheets.translation import _
from variants.problem_files.saved_files import decoded, load_typed
from variants.sketching import SKETCHERS
from web.edited_problem import open_edited
from web.forms import flash_all
from web.forms.problems import AddProblemForm, DeleteProblemForm
from web.sessions import as_staff

blueprint = Blueprint("own_problems", __name__)


@blueprint.route("/courses/<id:course_id>/own-problems/new", methods=["GET", "POST"])
def add(course_id: int) -> ResponseReturnValue:
    of_course = as_staff(course_id)
    member, form = courses.open_course(*of_course, instructor=True), AddProblemForm()

    def save() -> ResponseReturnValue:
        if form.problem.value:
            problem = offered_problem(*of_course, form.problem.value)
        else:
            content, name = (form.text.value.encode(), _("Text")) if form.text.value else form.file.uploaded()
            form.text.data = decoded(content)  # a refused file comes back as text, to be mended in place
            problem = load_typed(form.text.data, name)
            findings = check_problem(problem)
            findings.require_sound()
            flash_all(tuple(findings.warnings), "warning")
        edited = open_edited("problem", own_problems.add_problem(*of_course, problem))
        flash(_("The problem is added."))
        return redirect(edited.url("own_schemes.index" if edited.has_sketches else "problem_settings.edit"))

    return form.submit(save) or form.page(
        "authoring/new.html",
        member=member,
        chapters=problems_on_offer(*of_course),
        sketchers=SKETCHERS,
        chosen=form.problem.data or request.args.get("problem"),
    )


@blueprint.route("/edit/problem/<id:edited_id>/delete", methods=["GET", "POST"])
def delete(edited_id: int) -> ResponseReturnValue:
    form = DeleteProblemForm(lambda: open_edited("problem", edited_id))

    def save() -> ResponseReturnValue:
        own_problems.delete_problem(*as_staff(edited_id))
        flash(_("The problem is deleted."))
        return redirect(url_for("gallery.index", course_id=form.subject.member.course_id))

    return form.submit(save) or form.editor("delete")
