"""Choosing a problem and its variants, for a new assignment or as a further part of a draft."""

from collections.abc import Sequence

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.authoring.offer import offered_problem, problems_on_offer
from gradebook.importing import uploads
from gradebook.importing.uploads import UploadKind
from gradebook.people import courses, students
from gradebook.tables import Assignment, Membership
from gradebook.teaching import assignments, parts
from grader.messages import Message, Refusal
from grader.solving import Variant
from sheets.translation import _, translated
from variants.drawing import draw_variants, new_seed
from variants.tables.variant_table import MAX_VARIANTS
from web.forms import field
from web.forms.corrections import file_or_pasted
from web.service import database
from web.sessions import current_account
from web.views.instructor.assignments import act_on

blueprint = Blueprint("parts", __name__)
_USUAL_CLASS = 30


@blueprint.route("/courses/<id:course_id>/assignments/new", methods=["GET", "POST"])
def new_assignment(course_id: int) -> ResponseReturnValue:
    member = courses.open_course(database(), current_account().id, course_id, instructor=True)
    if request.method == "GET":
        return _page(member, None)
    try:
        if _has_table():
            return _preview(member, None)
        variants, seed = _drawn(member, None)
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
        if _has_table():
            return _preview(member, assignment_id)
        parts.add_part(database(), member.account_id, assignment_id, *_drawn(member, assignment))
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


def _has_table() -> bool:
    table = request.files.get("table")
    return field("source") != "random" or bool(table and table.filename) or bool(field("pasted").strip())


def _preview(member: Membership, assignment_id: int | None) -> ResponseReturnValue:
    offered_problem(database(), member.account_id, member.course_id, field("problem"))
    choices = {name: field(name) for name in ("problem", "title", "attempts") if name in request.form}
    upload = uploads.keep_upload(
        database(),
        member.account_id,
        member.course_id,
        UploadKind.TABLE,
        file_or_pasted("table"),
        choices,
        assignment_id,
    )
    return redirect(url_for("table_preview.show", table_upload_id=upload.id))


def _drawn(member: Membership, draft: Assignment | None) -> tuple[Sequence[Variant], str]:
    problem = offered_problem(database(), member.account_id, member.course_id, field("problem"), draft)
    count, seed = request.form.get("count", 0, type=int), new_seed()
    if not 1 <= count <= MAX_VARIANTS:
        cause = Message("Enter a whole number from {low} to {high}.", low=1, high=MAX_VARIANTS)
        raise Refusal(cause.at(Message("Number of variants")))
    return draw_variants(problem, count, seed), seed


def _page(member: Membership, assignment: Assignment | None, refusal: Refusal | None = None) -> str:
    reader = (database(), member.account_id, member.course_id)
    enrolled = sum(not student.left_at for student in students.students_of(*reader))
    return render_template(
        "assignments/new.html",
        member=member,
        assignment=assignment,
        topics=problems_on_offer(*reader),
        waiting_uploads=uploads.waiting_uploads(*reader, UploadKind.TABLE),
        chosen=request.values.get("problem", ""),
        default_count=min(enrolled or _USUAL_CLASS, MAX_VARIANTS),
        max_count=MAX_VARIANTS,
        default_attempts=assignments.DEFAULT_ATTEMPTS,
        max_attempts=assignments.MAX_ATTEMPTS,
        faults=refusal.messages if refusal else (),
    )
