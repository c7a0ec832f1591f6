"""Choosing a problem and its variants, for a new assignment or as a further part of a draft."""

from collections.abc import Sequence

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.authoring.offer import offered_problem, problems_on_offer
from gradebook.people import courses, students
from gradebook.tables import Assignment, Membership
from gradebook.teaching import assignments, parts
from grader.messages import Message, Refusal
from grader.solving import Variant
from sheets.translation import _, translated
from variants.drawing import draw_variants, new_seed
from variants.tables.variant_table import MAX_VARIANTS, read_variant_table
from web.forms import field, flash_all, uploaded
from web.service import database
from web.sessions import current_account
from web.views.assignments import act_on

blueprint = Blueprint("parts", __name__)
_USUAL_CLASS = 30


@blueprint.route("/courses/<id:course_id>/assignments/new", methods=["GET", "POST"])
def new_assignment(course_id: int) -> ResponseReturnValue:
    member = courses.open_course(database(), current_account().id, course_id, instructor=True)
    if request.method == "GET":
        return _page(member, None)
    try:
        variants, seed = _submitted_variants(member)
        title = field("title").strip() or translated(variants[0].problem.title)
        attempts = request.form.get("attempts", 0, type=int)
        created = assignments.create_assignment(
            database(), member.account_id, course_id, title, attempts, variants, seed
        )
    except Refusal as refusal:
        return _page(member, None, refusal), 422
    return redirect(url_for("review.assignment", assignment_id=created.id))


@blueprint.route("/assignments/<id:assignment_id>/parts/new", methods=["GET", "POST"])
def add(assignment_id: int) -> ResponseReturnValue:
    assignment = assignments.open_assignment(database(), current_account().id, assignment_id, instructor=True)
    member = courses.open_course(database(), current_account().id, assignment.course_id)
    if request.method == "GET":
        return _page(member, assignment)
    try:
        parts.add_part(database(), member.account_id, assignment_id, *_submitted_variants(member))
    except Refusal as refusal:
        return _page(member, assignment, refusal), 422
    flash(_("The problem is added."))
    return redirect(url_for("review.assignment", assignment_id=assignment_id))


@blueprint.post("/parts/<id:part_id>/remove")
def remove(part_id: int) -> ResponseReturnValue:
    part = parts.open_part(database(), current_account().id, part_id, instructor=True)

    def action() -> str:
        parts.remove_part(database(), current_account().id, part_id)
        return _("The problem is removed.")

    return act_on(part.assignment_id, action)


def _submitted_variants(member: Membership) -> tuple[Sequence[Variant], str | None]:
    problem = offered_problem(database(), member.account_id, member.course_id, field("problem"))
    table = request.files.get("table")
    if field("source") == "random" and not (table and table.filename):
        count, seed = request.form.get("count", 0, type=int), new_seed()
        if not 1 <= count <= MAX_VARIANTS:
            cause = Message("Enter a whole number from {low} to {high}.", low=1, high=MAX_VARIANTS)
            raise Refusal(cause.at(Message("Number of variants")))
        return draw_variants(problem, count, seed), seed
    understood = read_variant_table(*uploaded("table"), problem, member.course.signs)
    flash_all(understood.warnings, "warning")
    return understood.variants, None


def _page(member: Membership, assignment: Assignment | None, refusal: Refusal | None = None) -> str:
    enrolled = len(students.students_of(database(), member.account_id, member.course_id))
    return render_template(
        "assignments/new.html",
        member=member,
        assignment=assignment,
        topics=problems_on_offer(database(), member.account_id, member.course_id),
        chosen=request.values.get("problem", ""),
        default_count=min(enrolled or _USUAL_CLASS, MAX_VARIANTS),
        max_count=MAX_VARIANTS,
        default_attempts=assignments.DEFAULT_ATTEMPTS,
        max_attempts=assignments.MAX_ATTEMPTS,
        faults=refusal.messages if refusal else (),
    )
