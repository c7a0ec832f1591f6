"""What an instructor does with an assignment."""

from collections.abc import Callable

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook import assignments, courses, results
from gradebook.tables import Membership
from grader.messages import Refusal
from sheets.translation import _, ngettext, translated
from variants.catalogue import built_in_problem, problem_ids
from variants.tables.variant_table import read_variant_table
from web.downloads import handouts_download
from web.forms import field, flash_all, uploaded
from web.service import database
from web.sessions import current_account

blueprint = Blueprint("assignments", __name__)


@blueprint.route("/courses/<id:course_id>/assignments/new", methods=["GET", "POST"])
def new(course_id: int) -> ResponseReturnValue:
    member = courses.open_course(database(), current_account().id, course_id, instructor=True)
    if request.method == "GET":
        return _new_page(member)
    try:
        problem = built_in_problem(field("problem"))
        table = read_variant_table(*uploaded("table"), problem, member.course.signs)
        title = field("title").strip() or translated(problem.title)
        attempts = request.form.get("attempts", 0, type=int)
        created = assignments.create_assignment(
            database(), member.account_id, course_id, title, attempts, table.variants
        )
    except Refusal as refusal:
        return _new_page(member, refusal), 422
    flash_all(table.warnings, "warning")
    return redirect(url_for("review.assignment", assignment_id=created.id))


def _new_page(member: Membership, refusal: Refusal | None = None) -> str:
    return render_template(
        "assignments/new.html",
        member=member,
        problems=[built_in_problem(id) for id in problem_ids()],
        default_attempts=assignments.DEFAULT_ATTEMPTS,
        max_attempts=assignments.MAX_ATTEMPTS,
        faults=refusal.messages if refusal else (),
    )


def _act(assignment_id: int, action: Callable[[], str]) -> ResponseReturnValue:
    """Runs the action, and shows the assignment with what came of it."""
    try:
        flash(action())
    except Refusal as refusal:
        flash_all(refusal.messages, "fault")
    return redirect(url_for("review.assignment", assignment_id=assignment_id))


@blueprint.post("/assignments/<id:assignment_id>/issue")
def issue(assignment_id: int) -> ResponseReturnValue:
    def action() -> str:
        served = assignments.issue(database(), current_account().id, assignment_id)
        if not served:
            return _("Every student already has a variant.")
        return ngettext(
            "Issued to {count} student. Now print the handouts.",
            "Issued to {count} students. Now print the handouts.",
            served,
        )

    return _act(assignment_id, action)


@blueprint.route("/assignments/<id:assignment_id>/release", methods=["GET", "POST"])
def release(assignment_id: int) -> ResponseReturnValue:
    account = current_account()
    if request.method == "GET":
        shown = results.class_results(database(), account.id, assignment_id, instructor=True)
        return render_template("assignments/release.html", results=shown, member=shown.member)

    def action() -> str:
        assignments.release_solutions(database(), account.id, assignment_id)
        return _("Solutions are released.")

    return _act(assignment_id, action)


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
    work = [each for standing in shown.standings for each in standing.work if each]
    return handouts_download(shown.assignment.title, work)
