"""PDFs and reports as responses."""

import io
import re
from collections.abc import Sequence

from flask import Response, send_file

from gradebook.access import NotFound
from gradebook.work import Attempt, Work
from grader.solving import Solution
from sheets.feedback import answer_rows
from sheets.pdf.blocks import Addressee
from sheets.pdf.feedback_sheet import feedback_pdf
from sheets.pdf.handouts import Handout, handouts_pdf
from sheets.translation import _, format_time, speaking
from web.service import personal_link

_TYPES = {
    "pdf": "application/pdf",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(content: bytes, name: str, extension: str) -> Response:
    stem = re.sub(r"[\W_]+", "-", name)[:80].strip("-")
    return send_file(
        io.BytesIO(content), _TYPES[extension], as_attachment=True, download_name=f"{stem}.{extension}"
    )


def handouts_download(title: str, work: Sequence[Work]) -> Response:
    if not work:
        raise NotFound
    with speaking(work[0].assignment.course.language):
        handouts = [Handout(_addressee(each), each.variant, personal_link(each.student)) for each in work]
        return download(handouts_pdf(title, handouts), _("handouts {title}", title=title), "pdf")


def feedback_download(work: Work, attempt: Attempt, key: Solution | None) -> Response:
    if attempt.marks is None:
        raise NotFound
    course = work.assignment.course
    with speaking(course.language):
        receipt = _(
            "Attempt {number} of {limit}, received {time}. Receipt {code}.",
            number=attempt.number,
            limit=work.assignment.attempt_limit,
            time=format_time(attempt.received_at, course.time_zone),
            code=attempt.receipt,
        )
        rows = answer_rows(work.variant, attempt.typed, attempt.language, attempt.marks, key)
        pdf = feedback_pdf(_addressee(work), work.variant, rows, attempt.marks, key, receipt)
        name = _(
            "feedback {student} {problem} {number}",
            student=work.student.code,
            problem=work.variant.problem.id,
            number=attempt.number,
        )
        return download(pdf, name, "pdf")


def _addressee(work: Work) -> Addressee:
    student = work.student
    return Addressee(
        work.assignment.course.title, work.assignment.title, student.name, student.code, student.group_name
    )
