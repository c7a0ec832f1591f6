"""Choosing a problem and its variants, for a new assignment or as a further part of a draft."""

from collections.abc import Sequence

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.authoring.offer import offered_problem, problems_on_offer
from gradebook.importing import uploads
from gradebook.importing.uploads import UploadKind
from gradebook.people import students
from gradebook.tables import Assignment, Membership
from gradebook.teaching import assignments, parts
from grader.solving import Variant
from sheets.translation import _, translated
from variants.sampling import draw_variants, new_seed
from web.forms.assignments import AssignmentButton
from web.forms.parts import NewPartForm, RemovePartForm, WorthsForm
from web.service import database
from web.sessions import as_staff, member_of

blueprint = Blueprint("parts", __name__)


@blueprint.route("/courses/<id:course_id>/assignments/new", methods=["GET", "POST"])
def new_assignment(course_id: int) -> ResponseReturnValue:
    member = member_of(course_id, instructor=True)
    form = _form(member)

    def save() -> ResponseReturnValue:
        if form.has_table:
            return _preview(form, member, None)
        variants, seed = _drawn(form, member, None)
        title = form.title.value.strip() or translated(variants[0].problem.title)
        created = assignments.create_assignment(
            database(), member.account_id, course_id, title, form.attempts.value, variants, seed
        )
        return redirect(url_for("review.assignment", assignment_id=created.id))

    return form.submit(save) or _page(form, member, None)


@blueprint.route("/assignments/<id:assignment_id>/parts/new", methods=["GET", "POST"])
def add(assignment_id: int) -> ResponseReturnValue:
    assignment = assignments.open_assignment(*as_staff(assignment_id), instructor=True)
    member = member_of(assignment.course_id)
    form = _form(member)

    def save() -> ResponseReturnValue:
        if form.has_table:
            return _preview(form, member, assignment_id)
        parts.add_part(database(), member.account_id, assignment_id, *_drawn(form, member, assignment))
        flash(_("The problem is added."))
        return redirect(url_for("review.assignment", assignment_id=assignment_id))

    return form.submit(save) or _page(form, member, assignment)


@blueprint.app_template_global()
def removal_form(version: str) -> RemovePartForm:
    return RemovePartForm(lambda: version)


@blueprint.post("/parts/<id:part_id>/remove")
def remove(part_id: int) -> ResponseReturnValue:
    of_part = as_staff(part_id)
    back = url_for(
        "review.assignment", assignment_id=parts.open_part(*of_part, instructor=True).assignment_id
    )

    def save() -> ResponseReturnValue:
        parts.remove_part(*of_part)
        flash(_("The problem is removed."))
        return redirect(back)

    return RemovePartForm(lambda: parts.version_of(parts.open_part(*of_part))).press(save, back)


@blueprint.post("/parts/<id:part_id>/move")
def move(part_id: int) -> ResponseReturnValue:
    assignment_id = parts.open_part(*as_staff(part_id), instructor=True).assignment_id
    form = AssignmentButton(lambda: assignments.outline_of(*as_staff(assignment_id)))
    places = 1 if request.args.get("to") == "end" else -1
    back = url_for("review.assignment", assignment_id=assignment_id)
    return form.press(lambda: parts.move_part(*as_staff(part_id), places), back)


@blueprint.route("/assignments/<id:assignment_id>/points", methods=["GET", "POST"])
def points(assignment_id: int) -> ResponseReturnValue:
    form = WorthsForm(lambda: assignments.outline_of(*as_staff(assignment_id)))
    assignment = form.subject.assignment

    def save() -> ResponseReturnValue:
        parts.set_worths(*as_staff(assignment_id), form.worths)
        flash(_("The settings are saved."))
        return redirect(url_for("review.assignment", assignment_id=assignment_id))

    return form.submit(save) or form.page(
        "assignments/points.html", member=member_of(assignment.course_id), assignment=assignment
    )


def _form(member: Membership) -> NewPartForm:
    roster = students.students_of(database(), member.account_id, member.course_id)
    return NewPartForm(request.args.get("problem", ""), sum(not student.left_at for student in roster))


def _preview(form: NewPartForm, member: Membership, assignment_id: int | None) -> ResponseReturnValue:
    of_course = (database(), member.account_id, member.course_id)
    offered_problem(*of_course, form.problem.value)
    choices = {field.name: field.data for field in (form.problem, form.title, form.attempts) if field.data}
    upload = uploads.keep_upload(
        *of_course, UploadKind.TABLE, form.table.or_pasted(form.pasted.value), choices, assignment_id
    )
    return redirect(url_for("table_preview.show", table_upload_id=upload.id))


def _drawn(form: NewPartForm, member: Membership, draft: Assignment | None) -> tuple[Sequence[Variant], str]:
    problem = offered_problem(database(), member.account_id, member.course_id, form.problem.value, draft)
    seed = new_seed()
    return draw_variants(problem, form.wanted, seed), seed


def _page(form: NewPartForm, member: Membership, assignment: Assignment | None) -> ResponseReturnValue:
    reader = (database(), member.account_id, member.course_id)
    return form.page(
        "assignments/new.html",
        member=member,
        assignment=assignment,
        chapters=problems_on_offer(*reader),
        waiting_uploads=uploads.waiting_uploads(*reader, UploadKind.TABLE),
    )
