"""Hand-drawn work: a student attaches it, and staff look at it."""

import io
from collections.abc import Callable, Sequence
from contextlib import suppress

from flask import Blueprint, Response, make_response, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from gradebook.answering import attachments
from gradebook.answering.drafts import NewerDraft
from gradebook.records.results import review_work
from gradebook.records.student_problem import StudentProblem
from grader.messages import Message, Refusal
from sheets.translation import translate
from web.first_tries import received_at, remember_try
from web.hooks.once import repeatable
from web.service import database, service
from web.sessions import current_account, current_student
from web.views.student.pages import files_of, own, page_with_file_faults, save_posted_draft

blueprint = Blueprint("attachments", __name__)
blueprint.add_app_template_global(lambda: attachments.PICTURES, "picture_types")
blueprint.add_app_template_global(
    lambda: {
        "count": attachments.MAX_FILES,
        "size": attachments.MAX_MEGABYTES,
        "quota": service().attachment_quota,
    },
    "attachment_limits",
)


@blueprint.app_template_global()
def attachments_of(work: StudentProblem) -> Sequence[attachments.AttachedFile]:
    return attachments.attachments_of(database(), work)


@blueprint.post("/work/<id:work_id>/attachments")
@repeatable
def attach(work_id: int) -> ResponseReturnValue:
    def change() -> None:
        files = [file for file in request.files.getlist("attached-file") if file.filename]
        if not files:
            raise Refusal("Choose a file.")
        terms = (received_at(), service().attachment_quota)
        for file in files:
            content = file.read(attachments.MAX_FILE_BYTES + 1)
            attachments.attach(
                database(), current_student().id, work_id, content, file.filename or "", *terms
            )

    return _keeping_answers(work_id, change)


@blueprint.post("/work/<id:work_id>/attachments/<id:attachment_id>/remove")
@repeatable
def remove(work_id: int, attachment_id: int) -> ResponseReturnValue:
    file = (work_id, attachment_id, request.args.get("file", ""))
    return _keeping_answers(work_id, lambda: attachments.detach(database(), current_student().id, *file))


def _keeping_answers(work_id: int, change: Callable[[], None]) -> ResponseReturnValue:
    """Without JavaScript, what is typed comes along and is saved first."""
    work, has_conflict = own(work_id), False
    if "draft-seen" in request.form:
        with suppress(Refusal):  # the work is closed, as the change will say
            try:
                save_posted_draft(work_id)
            except NewerDraft:
                has_conflict = True
    try:
        change()
    except attachments.NoRoom as refusal:
        return remember_try(make_response(_reply(work, refusal.messages), 507))
    except Refusal as refusal:
        return _reply(work, refusal.messages), 422
    if _is_script():
        return _reply(work, ())
    if has_conflict:
        return _reply(work, ()), 409
    number = request.form.get("receipt-number", type=int)
    page = "student.attempt" if number else "student.work"
    return redirect(url_for(page, work_id=work_id, number=number, _anchor="attachments"), 303)


def _is_script() -> bool:
    return request.accept_mimetypes.best == "application/json"


def _reply(work: StudentProblem, faults: Sequence[Message]) -> str | dict[str, str]:
    if not _is_script():
        return page_with_file_faults(work.id, faults)
    listed = render_template("attachments/list.html", work=work, form_name="", **files_of(work))
    return {"list": listed, "fault": " ".join(map(translate, faults))}


@blueprint.get("/work/<id:work_id>/attachments/<id:attachment_id>")
def own_file(work_id: int, attachment_id: int) -> ResponseReturnValue:
    return _file(own(work_id), attachment_id)


@blueprint.get("/review/<id:work_id>/attachments/<id:attachment_id>")
def reviewed_file(work_id: int, attachment_id: int) -> ResponseReturnValue:
    return _file(review_work(database(), current_account().id, work_id), attachment_id)


def _file(work: StudentProblem, attachment_id: int) -> Response:
    found = attachments.open_attachment(database(), work, attachment_id)
    response = send_file(
        io.BytesIO(found.content),
        found.media_type,
        as_attachment=found.media_type not in attachments.PICTURES,
        download_name=f"{work.id}-{found.id}.{attachments.EXTENSIONS[found.media_type]}",
    )
    # Whatever a file holds, it runs nothing and has no origin.
    response.headers["Content-Security-Policy"] = "default-src 'none'; style-src 'unsafe-inline'; sandbox"
    return response
