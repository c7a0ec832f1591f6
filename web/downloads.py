"""PDFs and reports as responses."""

import io
import re
from collections.abc import Sequence

from flask import Response, send_file

from gradebook.access import NotFound
from gradebook.records.student_problem import Status, StudentProblem
from gradebook.reports.bundles import handouts_file
from gradebook.reports.documents import feedback_sheet
from sheets.translation import _
from web.service import personal_link_start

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


def handouts_download(title: str, work: Sequence[StudentProblem]) -> Response:
    if not work:
        raise NotFound
    made = handouts_file(title, work, personal_link_start())
    return download(made.content, made.name.removesuffix(".pdf"), "pdf")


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
