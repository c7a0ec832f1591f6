"""A course's students."""

from collections.abc import Callable
from functools import partial

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.database import Database
from gradebook.importing import uploads
from gradebook.importing.uploads import UploadKind
from gradebook.lti.settling import matches_of
from gradebook.mail.course_mail import was_link_mailed
from gradebook.people import students
from gradebook.records import results
from gradebook.teaching import assignments
from sheets.translation import _
from web.addresses import whole_argument
from web.downloads import handouts_download
from web.forms.lms import MatchButton
from web.forms.people import DetailsForm, RosterUploadForm, StudentButton
from web.service import database, personal_link
from web.sessions import as_staff, member_of

blueprint = Blueprint("people", __name__)


@blueprint.get("/courses/<id:course_id>/students")
def roster(
    course_id: int, uploading: RosterUploadForm | None = None, adding: DetailsForm | None = None
) -> str:
    reader = as_staff(course_id)
    return render_template(
        "courses/students.html",
        member=member_of(course_id),
        students=students.students_of(*reader),
        waiting_uploads=uploads.waiting_uploads(*reader, UploadKind.ROSTER),
        adding=adding or DetailsForm.of(None),
        uploading=uploading or RosterUploadForm(),
    )


@blueprint.post("/courses/<id:course_id>/students")
def upload_roster(course_id: int) -> ResponseReturnValue:
    member, form = member_of(course_id, instructor=True), RosterUploadForm()

    def save() -> ResponseReturnValue:
        file = form.roster.or_pasted(form.pasted.value)
        upload = uploads.keep_upload(database(), member.account_id, course_id, UploadKind.ROSTER, file, {})
        return redirect(url_for("roster_preview.show", roster_upload_id=upload.id))

    return form.submit(save) or (roster(course_id, form), form.status)


@blueprint.post("/courses/<id:course_id>/students/new")
def add_student(course_id: int) -> ResponseReturnValue:
    member, form = member_of(course_id, instructor=True), DetailsForm.of(None)

    def save() -> ResponseReturnValue:
        students.add_student(database(), member.account_id, course_id, form.details)
        flash(_("The student is added."))
        remind_to_issue(course_id)
        return redirect(url_for(".roster", course_id=course_id))

    return form.submit(save) or (roster(course_id, adding=form), form.status)


def remind_to_issue(course_id: int) -> None:
    existing = assignments.assignments_of(*as_staff(course_id))
    issued = sum(bool(each.issued_at and not each.withdrawn_at) for each in existing)
    if issued > 1:
        flash(_("The new students have no variants yet. Press “Issue all…” under “Assignments”."), "warning")
    elif issued:
        flash(_("The new students have no variants yet. Issue them on each assignment's page."), "warning")


@blueprint.get("/students/<id:student_id>")
def student(student_id: int, details: DetailsForm | None = None) -> str:
    of_student = as_staff(student_id)
    shown, work = students.student_with_link(*of_student), results.work_to_print(*of_student)
    return render_template(
        "courses/student.html",
        member=member_of(shown.course_id),
        student=shown,
        details=details or DetailsForm.of(shown),
        button=StudentButton.of(shown),
        link=personal_link(shown),
        matches=[MatchButton.of(each) for each in matches_of(*of_student)],
        has_work=any(not each.is_early for each in work),
        unopened={each.assignment.id: each.assignment for each in work if each.is_early}.values(),
    )


@blueprint.post("/students/<id:student_id>")
def correct_student(student_id: int) -> ResponseReturnValue:
    of_student = as_staff(student_id)
    form = DetailsForm(lambda: students.student_with_link(*of_student))

    def save() -> ResponseReturnValue:
        former = form.subject.email if form.subject else ""
        students.correct_student(*of_student, form.details)
        flash(_("The student's details are corrected."))
        if form.details.email.strip().casefold() != former.casefold() and was_link_mailed(
            database(), student_id
        ):
            flash(
                _(
                    "Their link has been mailed to the former address. If that was not theirs, replace the link."
                ),
                "warning",
            )
        return redirect(url_for(".student", student_id=student_id))

    return form.submit(save) or (student(student_id, form), form.status)


@blueprint.post("/students/<id:student_id>/leave")
def mark_left(student_id: int) -> ResponseReturnValue:
    return _press(
        student_id, partial(students.set_left, has_left=True), _("The student is marked as having left.")
    )


@blueprint.post("/students/<id:student_id>/return")
def take_back(student_id: int) -> ResponseReturnValue:
    return _press(student_id, partial(students.set_left, has_left=False), _("The student is back."))


@blueprint.post("/students/<id:student_id>/link")
def replace_link(student_id: int) -> ResponseReturnValue:
    return _press(
        student_id, students.replace_link, _("The old link no longer works. Give the student the new one.")
    )


def _press(student_id: int, change: Callable[[Database, int, int], None], done: str) -> ResponseReturnValue:
    of_student = as_staff(student_id)

    def save() -> None:
        change(*of_student)
        flash(done)

    form = StudentButton(lambda: students.student_with_link(*of_student))
    return form.press(save, url_for(".student", student_id=student_id))


@blueprint.get("/students/<id:student_id>/handouts.pdf")
def handouts(student_id: int) -> ResponseReturnValue:
    """What has not opened yet is printed only when it is asked for by name."""
    named = whole_argument("assignment")
    work = [
        each
        for each in results.work_to_print(*as_staff(student_id))
        if (each.assignment.id == named if named else not each.is_early)
    ]
    return handouts_download(work[0].student.name if work else "", work)
