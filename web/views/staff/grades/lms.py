"""Filling many columns of an LMS's own gradebook file at once."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

from flask import Blueprint, send_file
from flask.typing import ResponseReturnValue

from gradebook.grades.reading import course_grades
from gradebook.grades.totals import Item
from gradebook.reports.term_report import lms_results
from grader.messages import Message, Refusal, located
from sheets.lms.filling import likely_id_column, likely_title, plan_filling
from sheets.lms.gradebook_file import GradebookFile, read_gradebook
from sheets.translation import _
from web.forms.base import digest
from web.forms.carried_files import carried_file, chosen_number
from web.forms.exports import ManyColumnsForm
from web.hooks.once import repeatable
from web.sessions import as_staff, member_of

blueprint = Blueprint("course_lms", __name__, url_prefix="/courses/<id:course_id>/gradebook/lms")
_TOTAL = "total"


@blueprint.get("")
def upload(course_id: int, faults: Sequence[Message] = ()) -> ResponseReturnValue:
    form = ManyColumnsForm({}, {}, {})
    form.faults = faults
    return form.page("grades/lms.html", member=member_of(course_id), gradebook=None)


@blueprint.post("")
@repeatable
def fill(course_id: int) -> ResponseReturnValue:
    """Shows what would be written, and gives the file once that has been seen."""
    grades = course_grades(*as_staff(course_id))
    try:
        file = carried_file()
        gradebook = read_gradebook(file.content, file.name)
    except Refusal as refusal:
        return upload(course_id, refusal.messages)
    items = {item.key: item for item in grades.syllabus.items}
    form = _form(gradebook, items)
    known: dict[str, Any] = dict.fromkeys(("id_column", "fillings", "differs"))

    def filled() -> ResponseReturnValue | None:
        id_column = chosen_number(form.id_column.value, range(len(gradebook.titles)))
        if id_column is None:
            id_column = likely_id_column(gradebook, lms_results(grades, None))
        known["id_column"] = id_column
        if id_column is None:
            return None
        fillings = {}
        for column, (key, typed) in form.chosen.items():
            item = items.get(key)
            own = item.max_points if item and item.is_typed else None
            scale = (gradebook.most_points(column) or own or 100) if typed is None else typed
            with located(gradebook.titles[column]):
                results = lms_results(grades, item)
                fillings[column] = (
                    scale,
                    plan_filling(gradebook, results, id_column, column, scale, form.zeros.value),
                )
        values = {column: filling.values for column, (_scale, filling) in fillings.items()}
        known.update(fillings=fillings, plan=digest(repr((id_column, values))))
        if form.download.value != known["plan"]:
            known["differs"] = bool(form.download.value)
            return None
        return send_file(
            io.BytesIO(gradebook.filled(values)), "application/octet-stream", True, file.own_name
        )

    return form.submit(filled) or form.page(
        "grades/lms.html", member=grades.member, file=file, gradebook=gradebook, **known
    )


def _form(gradebook: GradebookFile, items: Mapping[str, Item]) -> ManyColumnsForm:
    titles = {column: gradebook.titles[column] or str(column + 1) for column in gradebook.grade_columns}
    keys, own_titles = (
        {item.title: key for key, item in items.items()},
        [item.title for item in items.values()],
    )
    found = {column: keys[title] for column in titles if (title := likely_title(titles[column], own_titles))}
    # Moodle may export a grade in several ways, or with its feedback, and only staff know which is meant.
    likely = {column: key for column, key in found.items() if list(found.values()).count(key) == 1}
    sources = {key: item.title for key, item in items.items()} | {_TOTAL: _("Total so far")}
    return ManyColumnsForm(titles, sources, likely)
