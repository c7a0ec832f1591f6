"""Adding a problem to a course, and deleting it."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.authoring import own_problems
from gradebook.authoring.offer import offered_problem, problems_on_offer
from gradebook.people import courses
from gradebook.tables import Membership
from grader.messages import Message, Refusal
from sheets.examination import examine
from sheets.translation import _
from variants.problem_files.loading import load_problem
from variants.problem_files.saved_files import decoded
from web.edited_problem import open_edited
from web.forms import field, flash_all, uploaded
from web.service import database
from web.sessions import current_account

blueprint = Blueprint("own_problems", __name__)


@blueprint.route("/courses/<id:course_id>/own-problems/new", methods=["GET", "POST"])
def add(course_id: int) -> ResponseReturnValue:
    member = courses.open_course(database(), current_account().id, course_id, instructor=True)
    if request.method == "GET":
        return _page(member)
    text = ""
    try:
        if "problem" in request.form:
            problem = offered_problem(database(), member.account_id, course_id, field("problem"))
        else:
            # A refused file comes back as text, to be mended in place.
            content, name = (field("text").encode(), _("Text")) if field("text") else uploaded("file")
            text = decoded(content)
            problem = load_problem(text, name)
            findings = examine(problem)
            findings.require_sound()
            flash_all(tuple(findings.warnings), "warning")
        own_id = own_problems.add_problem(database(), member.account_id, course_id, problem)
    except Refusal as refusal:
        return _page(member, refusal, text), 422
    flash(_("The problem is added."))
    edited = open_edited("problem", own_id)
    return redirect(edited.url("own_schemes.index" if edited.has_scheme_editor else "problem_settings.edit"))


@blueprint.route("/edit/problem/<id:edited_id>/delete", methods=["GET", "POST"])
def delete(edited_id: int) -> ResponseReturnValue:
    edited = open_edited("problem", edited_id)
    if request.method == "GET":
        return edited.page("delete")
    if field("stamp") != edited.stamp:
        return edited.page("delete", Refusal(Message("The problem has changed since this page was opened.")))
    own_problems.delete_problem(database(), edited.member.account_id, edited_id)
    flash(_("The problem is deleted."))
    return redirect(url_for("gallery.index", course_id=edited.member.course_id))


def _page(member: Membership, refusal: Refusal | None = None, text: str = "") -> str:
    return render_template(
        "authoring/new.html",
        member=member,
        topics=problems_on_offer(database(), member.account_id, member.course_id),
        text=text,
        faults=refusal.messages if refusal else (),
    )
