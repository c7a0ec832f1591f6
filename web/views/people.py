"""A course's students and staff."""

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.people import courses, staffing, students
from gradebook.people.accounts import INVITATION_DAYS
from gradebook.records import results
from gradebook.tables import Account, Role
from gradebook.teaching import assignments
from grader.messages import Refusal
from sheets.translation import _
from variants.tables.roster import read_roster
from web.downloads import handouts_download
from web.forms import chosen, field, flash_all, uploaded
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
        faults=refusal.messages if refusal else (),
    )


@blueprint.post("/courses/<id:course_id>/students")
def upload_roster(course_id: int) -> ResponseReturnValue:
    member = courses.open_course(database(), current_account().id, course_id, instructor=True)
    try:
        uploaded_roster = read_roster(*uploaded("roster"))
    except Refusal as refusal:
        return roster(course_id, refusal), 422
    enrolment = students.enrol(database(), member.account_id, course_id, uploaded_roster.entries)
    flash(_("Students added: {added}. Updated: {updated}.", added=enrolment.added, updated=enrolment.updated))
    existing = assignments.assignments_of(database(), member.account_id, course_id)
    if enrolment.added and any(each.issued_at and not each.solutions_released_at for each in existing):
        flash(
            _("The new students have no variants yet. Issue them on each open assignment's page."), "warning"
        )
    flash_all(uploaded_roster.warnings, "warning")
    return redirect(url_for(".roster", course_id=course_id))


@blueprint.get("/students/<id:student_id>")
def student(student_id: int) -> ResponseReturnValue:
    account = current_account()
    shown = students.student_with_link(database(), account.id, student_id)
    return render_template(
        "courses/student.html",
        member=courses.open_course(database(), account.id, shown.course_id),
        student=shown,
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
