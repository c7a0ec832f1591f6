"""Filling one column of an LMS's own gradebook file."""

import io
from typing import Any

from flask import Blueprint, send_file
from flask.typing import ResponseReturnValue

from gradebook.records import results
from gradebook.records.results import ClassResults
from gradebook.records.selection import class_summary
from gradebook.reports.class_report import class_report
from grader.messages import Refusal
from sheets.lms.filling import likely_id_column, plan_filling
from sheets.lms.gradebook_file import read_gradebook
from web.forms.base import digest
from web.forms.carried_files import carried_file, chosen_number
from web.forms.exports import LmsForm
from web.hooks.once import repeatable
from web.sessions import as_staff

blueprint = Blueprint("lms", __name__, url_prefix="/assignments/<id:assignment_id>/lms")


@blueprint.get("")
def upload(assignment_id: int) -> ResponseReturnValue:
    return _page(assignment_id, LmsForm(), {})


@blueprint.post("")
@repeatable
def fill(assignment_id: int) -> ResponseReturnValue:
    """Shows what would be written, and gives the file once that has been seen."""
    shown, form = results.class_results(*as_staff(assignment_id)), LmsForm()
    known: dict[str, Any] = {}

    def filled() -> ResponseReturnValue | None:
        file, gradebook, students = known["file"], known["gradebook"], class_report(shown).students
        offered, id_column = (
            gradebook.grade_columns,
            chosen_number(form.id_column.value, range(len(gradebook.titles))),
        )
        known["id_column"] = id_column = (
            likely_id_column(gradebook, students) if id_column is None else id_column
        )
        known["column"] = column = (
            offered[0] if len(offered) == 1 else chosen_number(form.column.value, offered)
        )
        if id_column is None or column is None:
            return None
        known["scale"] = scale = form.scale_or(gradebook.most_points(column) or _most_points(shown))
        known["filling"] = filling = plan_filling(
            gradebook, students, id_column, column, scale, form.zeros.value
        )
        known["plan"] = plan = digest(repr((id_column, column, scale, filling.values)))
        if form.download.value != plan:
            known["differs"] = bool(form.download.value)
            return None
        content = gradebook.filled({column: filling.values})
        return send_file(io.BytesIO(content), "application/octet-stream", True, file.own_name)

    try:
        known["file"] = file = carried_file()
        known["gradebook"] = read_gradebook(file.content, file.name)
    except Refusal as refusal:
        form.faults = refusal.messages
        return _page(assignment_id, form, known)
    return form.submit(filled) or _page(assignment_id, form, known)


def _most_points(shown: ClassResults) -> float:
    return max((standing.max_points or 0 for standing in shown.standings), default=0) or 100


def _page(assignment_id: int, form: LmsForm, known: dict[str, Any]) -> ResponseReturnValue:
    shown = class_summary(*as_staff(assignment_id))
    unknown = dict.fromkeys(("file", "gradebook", "id_column", "column", "filling", "differs"))
    return form.page(
        "reports/lms.html",
        member=shown.member,
        assignment=shown.assignment,
        results=shown,
        **unknown | known,
    )
