"""Filling one column of an LMS's own gradebook file."""

import io
import re
from collections.abc import Collection
from typing import Any

from flask import Blueprint, render_template, request, send_file
from flask.typing import ResponseReturnValue

from gradebook.records import results
from gradebook.records.results import ClassResults
from gradebook.records.selection import Selection, count_states
from grader.messages import Message, Refusal
from sheets.lms.filling import likely_id_column, plan_filling
from sheets.lms.gradebook_file import read_gradebook
from sheets.safe_names import Names
from web import forms
from web.forms.carried_files import CarriedFile, carried_file
from web.service import database
from web.sessions import current_account
from worker.class_report import class_report

blueprint = Blueprint("lms", __name__, url_prefix="/assignments/<id:assignment_id>/lms")


@blueprint.get("")
def upload(assignment_id: int) -> ResponseReturnValue:
    return _page(results.class_results(database(), current_account().id, assignment_id), {})


@blueprint.post("")
def fill(assignment_id: int) -> ResponseReturnValue:
    """Shows what would be written, and gives the file once that has been seen."""
    shown = results.class_results(database(), current_account().id, assignment_id)
    known: dict[str, Any] = {}
    try:
        known["file"] = file = carried_file()
        known["gradebook"] = gradebook = read_gradebook(file.content, file.name)
        students, offered = class_report(shown).students, gradebook.grade_columns
        id_column = _column("id-column", range(len(gradebook.titles)))
        known["id_column"] = id_column = (
            likely_id_column(gradebook, students) if id_column is None else id_column
        )
        known["column"] = column = offered[0] if len(offered) == 1 else _column("column", offered)
        if id_column is None or column is None:
            return _page(shown, known)
        usual = gradebook.most_points(column) or _most_points(shown)
        known["scale"] = scale = forms.number("scale", Message("Full marks are worth"), usual)
        known["filling"] = filling = plan_filling(
            gradebook, students, id_column, column, scale, "zeros" in request.form
        )
    except Refusal as refusal:
        return _page(shown, known | {"faults": refusal.messages}), 422
    known["choices"] = choices = f"{id_column} {column} {scale} {'zeros' in request.form}"
    if forms.field("download") != choices:
        return _page(shown, known)
    content = gradebook.filled(column, filling.values)
    return send_file(io.BytesIO(content), "application/octet-stream", True, _name_of(file))


def _column(name: str, allowed: Collection[int]) -> int | None:
    return next((column for column in allowed if str(column) == forms.field(name)), None)


def _most_points(shown: ClassResults) -> float:
    return max((standing.max_points or 0 for standing in shown.standings), default=0) or 100


def _name_of(file: CarriedFile) -> str:
    """Its own name and extension, which Blackboard needs even though its “.xls” is text."""
    stem, _, extension = file.name.rpartition(".")
    is_known = re.fullmatch("csv|tsv|txt|xls", extension, re.IGNORECASE)
    return f"{Names().file(stem)}.{extension}" if is_known else f"{Names().file(file.name)}.csv"


def _page(shown: ClassResults, known: dict[str, Any]) -> str:
    unknown = dict.fromkeys(("file", "gradebook", "id_column", "column", "filling", "faults"))
    return render_template(
        "reports/lms.html",
        member=shown.member,
        assignment=shown.assignment,
        results=shown,
        counts=count_states(shown, Selection()),
        **unknown | known,
    )
