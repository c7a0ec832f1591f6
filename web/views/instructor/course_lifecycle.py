"""The end of a term: copying and archiving a course, and exporting or erasing a student."""

from collections.abc import Sequence

from flask import Blueprint, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import Archived
from gradebook.course_lifecycle import copying, deleting, personal_data
from gradebook.people import students
from gradebook.people.courses import set_archived
from gradebook.upkeep.daily_backups import KeptBackup
from gradebook.upkeep.scrubbing import AWAITS_SCRUBBING
from grader.messages import Message, excerpt
from sheets.translation import _, format_time, translate
from web.downloads import download
from web.forms.courses import ArchiveForm, CopyForm, DeleteCourseForm
from web.forms.people import EraseForm
from web.service import database, service
from web.sessions import as_staff, member_of, open_to_session

blueprint = Blueprint("ending", __name__)


@blueprint.before_app_request
def keep_students_from_changing_an_archive() -> None:
    # A submission is refused by its own page, which shows the answers back.
    is_exempt = request.blueprint in ("accounts", "language", None) or request.endpoint in (
        "student.submit",
        "student.preview",
    )
    if request.method == "POST" and g.get("student") and g.student.course.archived_at and not is_exempt:
        raise Archived


@blueprint.app_errorhandler(Archived)
def archived(error: Archived) -> ResponseReturnValue:
    return render_template(
        "error.html", title=_("This course is over."), advice=translate(error.messages[0]), typed={}
    ), 409


@blueprint.route("/courses/<id:course_id>/copy", methods=["GET", "POST"])
def copy(course_id: int) -> ResponseReturnValue:
    form = CopyForm(
        lambda: member_of(course_id, instructor=True).course, copying.first_day(*as_staff(course_id))
    )

    def save() -> ResponseReturnValue:
        course = copying.copy_course(*as_staff(course_id), form.title.value, form.begins.value)
        open_to_session(course.id)
        flash(
            _("This is the copy. Upload its roster, and check each assignment's dates before you issue it.")
        )
        return redirect(url_for("courses.show", course_id=course.id))

    return form.submit(save) or form.page("term/copy.html", member=member_of(course_id))


@blueprint.post("/courses/<id:course_id>/archive")
def archive(course_id: int) -> ResponseReturnValue:
    form = ArchiveForm()
    return form.press(
        lambda: set_archived(*as_staff(course_id), form.archived.value),
        url_for("courses.settings", course_id=course_id),
    )


@blueprint.route("/courses/<id:course_id>/delete", methods=["GET", "POST"])
def delete(course_id: int) -> ResponseReturnValue:
    of_course = as_staff(course_id)
    form = DeleteCourseForm(lambda: deleting.contents_of(*of_course))

    def save() -> ResponseReturnValue:
        deleting.delete_course(*of_course)
        flash(_("The course is deleted."))
        return redirect(url_for("courses.index"))

    return form.submit(save) or form.page("term/delete.html", member=form.subject.member)


@blueprint.get("/students/<id:student_id>/data.zip")
def export(student_id: int) -> ResponseReturnValue:
    student, content = personal_data.export_student(*as_staff(student_id))
    return download(content, _("student data {student}", student=student.code), "zip")


@blueprint.route("/students/<id:student_id>/erase", methods=["GET", "POST"])
def erase(student_id: int) -> ResponseReturnValue:
    of_student = as_staff(student_id)
    form = EraseForm(lambda: students.student_with_link(*of_student))
    student, folder = form.subject, service().backups
    backups = folder.holding(student) if folder else []

    def save() -> ResponseReturnValue:
        is_scrubbed = personal_data.erase_student(*of_student, form.code.value)
        flash(_("The student's data is erased."))
        for message in [AWAITS_SCRUBBING] * (not is_scrubbed) + _still_held(
            backups, student.course.time_zone
        ):
            flash(translate(message), "warning")
        return redirect(url_for("people.roster", course_id=student.course_id))

    return form.submit(save) or form.page(
        "term/erase.html",
        member=member_of(student.course_id),
        student=student,
        backups=backups,
        has_own_log=not database().is_sqlite,
    )


def _still_held(backups: Sequence[KeptBackup], time_zone: str) -> list[Message]:
    messages = []
    if dated := [each.kept_until for each in backups if each.kept_until]:
        messages.append(
            Message(
                "Daily backups that still hold them: {count}. The last is kept until {time}.",
                count=len(dated),
                time=format_time(max(dated), time_zone, False),
            )
        )
    if lasting := ", ".join(each.path.name for each in backups if not each.kept_until):
        files = excerpt(lasting, 400)
        messages.append(
            Message("These backups hold them until someone deletes the files: {files}", files=files)
        )
    return messages
