"""The end of a term: copying and archiving a course, and exporting or erasing a student."""

from collections.abc import Sequence

from flask import Blueprint, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import Archived
from gradebook.ending import archiving, copying, personal_data
from gradebook.people import courses, students
from gradebook.upkeep.daily_backups import KeptBackup
from gradebook.upkeep.scrubbing import AWAITS_SCRUBBING
from grader.messages import Message, Refusal, excerpt
from sheets.translation import _, format_time, say
from web.downloads import download
from web.forms import field
from web.service import database, service
from web.sessions import current_account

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
        "error.html", title=_("This course is over."), advice=say(error.messages[0]), typed={}
    ), 409


@blueprint.route("/courses/<id:course_id>/copy", methods=["GET", "POST"])
def copy(course_id: int) -> ResponseReturnValue:
    member = courses.open_course(database(), current_account().id, course_id, instructor=True)
    if request.method != "POST":
        return render_template("term/copy.html", member=member, faults=())
    try:
        course = copying.copy_course(database(), member.account_id, course_id, field("title"))
    except Refusal as refusal:
        return render_template("term/copy.html", member=member, faults=refusal.messages), 422
    flash(_("This is the copy. Upload its roster, and set each assignment's dates before you issue it."))
    return redirect(url_for("courses.show", course_id=course.id))


@blueprint.post("/courses/<id:course_id>/archive")
def archive(course_id: int) -> ResponseReturnValue:
    archiving.set_archived(database(), current_account().id, course_id, field("archived") == "yes")
    return redirect(url_for("courses.settings", course_id=course_id))


@blueprint.get("/students/<id:student_id>/data.zip")
def export(student_id: int) -> ResponseReturnValue:
    student, content = personal_data.export_student(database(), current_account().id, student_id)
    return download(content, _("student data {student}", student=student.code), "zip")


@blueprint.route("/students/<id:student_id>/erase", methods=["GET", "POST"])
def erase(student_id: int) -> ResponseReturnValue:
    account = current_account()
    student = students.student_with_link(database(), account.id, student_id)
    shown: dict[str, object] = {
        "member": courses.open_course(database(), account.id, student.course_id),
        "student": student,
    }
    folder = service().backups
    shown["backups"] = backups = folder.holding(student) if folder else []
    shown["has_own_log"] = not database().is_sqlite
    if request.method != "POST":
        return render_template("term/erase.html", faults=(), **shown)
    try:
        is_scrubbed = personal_data.erase_student(database(), account.id, student_id, field("code"))
    except Refusal as refusal:
        return render_template("term/erase.html", faults=refusal.messages, **shown), 422
    flash(_("The student's data is erased."))
    for message in [AWAITS_SCRUBBING] * (not is_scrubbed) + _still_held(backups, student.course.time_zone):
        flash(say(message), "warning")
    return redirect(url_for("people.roster", course_id=student.course_id))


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
