"""PDFs and reports as responses."""

import io
import re
from collections.abc import Sequence

from flask import Response, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.jobs import JobFile
from gradebook.records.results import class_results
from gradebook.records.selection import class_summary
from gradebook.records.student_problem import Status, StudentProblem
from gradebook.reports.bundles import handouts_file, latest_work
from gradebook.reports.documents import feedback_sheet
from sheets.translation import _
from web.class_view import asked_group
from web.service import personal_link_start
from web.sessions import as_staff

LARGEST_CLASS_AT_ONCE = 60  # the handouts of a larger one are a job
_TYPES = {
    "pdf": "application/pdf",
    "csv": "text/csv",
    "zip": "application/zip",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(content: bytes, name: str, extension: str) -> Response:
    stem = re.sub(r"[\W_]+", "-", name)[:80].strip("-")
    media_type = _TYPES.get(extension, "application/octet-stream")
    return send_file(io.BytesIO(content), media_type, as_attachment=True, download_name=f"{stem}.{extension}")


def file_download(made: JobFile) -> Response:
    name, _dot, extension = made.name.rpartition(".")
    return download(made.content, name, extension)


def handouts_download(title: str, work: Sequence[StudentProblem]) -> Response:
    if not work:
        raise NotFound
    return file_download(handouts_file(title, work, personal_link_start()))


def class_handouts(assignment_id: int, link_start: str | None, job_endpoint: str) -> ResponseReturnValue:
    """Of the group that the address asks for. For a large one, the page that starts a job."""
    summary, group = class_summary(*as_staff(assignment_id)), asked_group()
    if sum(summary.tally.of(group).groups.values()) > LARGEST_CLASS_AT_ONCE:
        url = url_for(job_endpoint, assignment_id=assignment_id, group=request.args.get("group") or None)
        return render_template(
            "assignments/handouts.html", member=summary.member, assignment=summary.assignment, url=url
        )
    work = latest_work(class_results(*as_staff(assignment_id), group=group))
    if not work:
        raise NotFound
    return file_download(handouts_file(f"{summary.assignment.title} {group or ''}".strip(), work, link_start))


def feedback_download(work: StudentProblem, number: int) -> Response:
    if work.attempt(number).status is not Status.MARKED:
        raise NotFound
    name = _(
        "feedback {student} {problem} {number}",
        student=work.student.code,
        problem=work.variant.problem.id,
        number=number,
    )
    return download(feedback_sheet(work, number), name, "pdf")
