"""A course's students and staff."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.importing import uploads
from gradebook.importing.roster_changes import Details
from gradebook.importing.uploads import UploadKind
from gradebook.people import courses, staffing, students
from gradebook.people.accounts import INVITATION_DAYS
from gradebook.records import results
from gradebook.tables import Account, Role
from gradebook.teaching import assignments
from grader.messages import Refusal
from sheets.translation import _
from web.downloads import handouts_download
from web.forms import chosen, field, flash_all
from web.forms.corrections import file_or_pasted
from web.service import database, personal_link, public_address
from web.sessions import current_account

blueprint = Blueprint("people", __name__)


@blueprint.get("/courses/<id:course_id>/students")
def roster(course_id: int, refusal: Refusal | None = None) -> str:
    reader = (database(), current_account().id, course_id)
    return render_template(
        "courses/students.html",
        member=courses.open_course(*reader),
        students=students.students_of(*reader),
        waiting_uploads=uploads.waiting_uploads(*reader, UploadKind.ROSTER),
        faults=refusal.messages if refusal else (),
    )


@blueprint.post("/courses/<id:course_id>/students")
def upload_roster(course_id: int) -> ResponseReturnValue:
    member = courses.open_course(database(), current_account().id, course_id, instructor=True)
    try:
        file = file_or_pasted("roster")
        upload = uploads.keep_upload(database(), member.account_id, course_id, UploadKind.ROSTER, file, {})
    except Refusal as refusal:
        return roster(course_id, refusal), 422
    return redirect(url_for("roster_preview.show", roster_upload_id=upload.id))


@blueprint.post("/courses/<id:course_id>/students/new")
def add_student(course_id: int) -> ResponseReturnValue:
    try:
        students.add_student(database(), current_account().id, course_id, _submitted_details())
    except Refusal as refusal:
        return roster(course_id, refusal), 422
    flash(_("The student is added."))
    remind_to_issue(course_id)
    return redirect(url_for(".roster", course_id=course_id))


def remind_to_issue(course_id: int) -> None:
    existing = assignments.assignments_of(database(), current_account().id, course_id)
    if any(each.issued_at and not each.solutions_released_at for each in existing):
        flash(
            _("The new students have no variants yet. Issue them on each open assignment's page."), "warning"
        )


def _submitted_details() -> Details:
    number = request.form.get("number", -1, type=int) if field("number").strip() else 0
    return Details(field("code"), field("name"), field("group"), number, field("email"), field("variant"))


@blueprint.post("/students/<id:student_id>")
def correct_student(student_id: int) -> ResponseReturnValue:
    try:
        students.correct_student(database(), current_account().id, student_id, _submitted_details())
    except Refusal as refusal:
        return student(student_id, refusal), 422
    flash(_("The student's details are corrected."))
    return redirect(url_for(".student", student_id=student_id))


@blueprint.post("/students/<id:student_id>/leave")
def mark_left(student_id: int) -> ResponseReturnValue:
    return _set_left(student_id, True, _("The student is marked as having left."))


@blueprint.post("/students/<id:student_id>/return")
def take_back(student_id: int) -> ResponseReturnValue:
    return _set_left(student_id, False, _("The student is back."))


def _set_left(student_id: int, has_left: bool, done: str) -> ResponseReturnValue:
    try:
        students.set_left(database(), current_account().id, student_id, has_left=has_left)
        flash(done)
    except Refusal as refusal:
        flash_all(refusal.messages, "fault")
    return redirect(url_for(".student", student_id=student_id))


@blueprint.get("/students/<id:student_id>")
def student(student_id: int, refusal: Refusal | None = None) -> str:
    account = current_account()
    shown = students.student_with_link(database(), account.id, student_id)
    return render_template(
        "courses/student.html",
        member=courses.open_course(database(), account.id, shown.course_id),
        student=shown,
        faults=refusal.messages if refusal else (),
        link=personal_link(shown),
        has_work=bool(results.work_to_print(database(), account.id, student_id)),
    )


@blueprint.post("/students/<id:student_id>/link")
def replace_link(student_id: int) -> ResponseReturnValue:
    students.replace_link(database(), current_account().id, student_id)
    flash(_("The old link no longer works. Give the student the new one."))
    return redirect(url_for(".student", student_id=student_id))


@blueprint.get("/students/<id:student_id>/handouts.pdf")
def handouts(student_id: int) -> ResponseReturnValue:
    work = results.work_to_print(database(), current_account().id, student_id)
    return handouts_download(work[0].student.name if work else "", work)


@blueprint.get("/courses/<id:course_id>/staff")
def staff(
    course_id: int, refusal: Refusal | None = None, invitation: tuple[Account, str] | None = None
) -> str:
    reader = (database(), current_account().id, course_id)
    return render_template(
        "courses/staff.html",
        member=courses.open_course(*reader),
        staff=staffing.staff_of(*reader),
        invited=invitation and invitation[0],
        link=invitation and public_address() + url_for("accounts.invitation", token=invitation[1]),
        days=INVITATION_DAYS,
        faults=refusal.messages if refusal else (),
    )


@blueprint.post("/courses/<id:course_id>/staff")
def add_staff(course_id: int) -> ResponseReturnValue:
    try:
        added, token = staffing.add_staff(
            database(),
            current_account().id,
            course_id,
            field("name"),
            field("login"),
            chosen("role", Role.TA),
        )
    except Refusal as refusal:
        return staff(course_id, refusal), 422
    if token:
        return staff(course_id, invitation=(added, token))
    flash(
        _("That username belongs to {name}, who is now on the staff and signs in as before.", name=added.name)
    )
    return redirect(url_for(".staff", course_id=course_id))


@blueprint.post("/courses/<id:course_id>/staff/<id:colleague_id>/invitation")
def invite_again(course_id: int, colleague_id: int) -> ResponseReturnValue:
    try:
        return staff(
            course_id,
            invitation=staffing.invite_again(database(), current_account().id, course_id, colleague_id),
        )
    except Refusal as refusal:
        return staff(course_id, refusal), 422


@blueprint.post("/courses/<id:course_id>/staff/<id:colleague_id>/remove")
def remove_staff(course_id: int, colleague_id: int) -> ResponseReturnValue:
    try:
        staffing.remove_staff(database(), current_account().id, course_id, colleague_id)
    except Refusal as refusal:
        return staff(course_id, refusal), 422
    flash(_("They are no longer on this course's staff."))
    return redirect(url_for(".staff", course_id=course_id))
