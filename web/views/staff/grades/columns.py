"""Typing a column's points, and uploading them."""

import math
from functools import partial
from typing import Any

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.grades.columns import column_sheet, enter_points
from gradebook.grades.reading import PAGE_SIZE
from sheets.translation import _, ngettext
from variants.importing.points_table import read_points_file
from variants.importing.rosters.student_ids import Register
from web.addresses import whole_argument
from web.class_view import asked_group, group_choices
from web.forms.base import digest
from web.forms.carried_files import CarriedFile, carried_file, chosen_number
from web.forms.grades import EnteringForm, PointsFileForm, cell_text
from web.sessions import as_staff

blueprint = Blueprint("columns", __name__, url_prefix="/columns/<id:column_id>")


@blueprint.route("", methods=["GET", "POST"])
def enter(column_id: int) -> ResponseReturnValue:
    read = partial(column_sheet, *as_staff(column_id))
    sheet, group = read(), asked_group()
    chosen = [each for each in sheet.students if group in (None, each.group_name)]
    pages = max(1, math.ceil(len(chosen) / PAGE_SIZE))
    page = min(whole_argument("page") or 1, pages)
    form = EnteringForm(read, chosen[(page - 1) * PAGE_SIZE : page * PAGE_SIZE])

    def save() -> ResponseReturnValue:
        _tell_of(enter_points(*as_staff(column_id), form.points))
        return redirect(url_for(".enter", column_id=column_id, group=request.args.get("group"), page=page))

    groups = group_choices(each.group_name for each in sheet.students)
    return form.submit(save) or form.page(
        "grades/column.html", member=sheet.member, column=sheet.column, groups=groups, page=page, pages=pages
    )


def _tell_of(changed: int) -> None:
    flash(
        ngettext("{count} student's points are saved.", "{count} students' points are saved.", changed)
        if changed
        else _("Nothing has changed.")
    )


@blueprint.route("/upload", methods=["GET", "POST"])
def upload(column_id: int) -> ResponseReturnValue:
    """Shows what would change, and saves once that has been seen."""
    sheet, form = column_sheet(*as_staff(column_id)), PointsFileForm()
    known: dict[str, Any] = dict.fromkeys(("file", "table", "changes"))

    def save() -> ResponseReturnValue | None:
        is_carried = "file-piece" in request.form
        known["file"] = file = (
            carried_file() if is_carried else CarriedFile(*form.file.or_pasted(form.pasted.value))
        )
        register = Register(
            sheet.students,
            lambda student: (student.code, student.email, student.name, student.name.replace("ё", "е")),
        )
        known["tables"] = tables = read_points_file(file.content, file.name, register)
        known["table"] = table = tables[chosen_number(form.sheet.value, range(len(tables))) or 0]
        id_column, column = (
            chosen_number(each.value, table.columns) for each in (form.id_column, form.column)
        )
        id_column = table.likely_id_column if id_column is None else id_column
        if column is None and id_column is not None:
            column = table.likely_points_column(id_column, sheet.column.title)
        known.update(id_column=id_column, points_column=column)
        if id_column is None or column is None:
            return None
        points, known["warnings"] = table.read(id_column, column, sheet.column.max_points)
        changed = {
            each: points[each]
            for each in sheet.students
            if points.get(each, sheet.points.get(each.id)) != sheet.points.get(each.id)
        }
        known["changes"] = changes = [
            (each, cell_text(sheet.points.get(each.id)), cell_text(new)) for each, new in changed.items()
        ]
        known["lacking"] = [each for each in sheet.students if each not in points]
        known["plan"] = plan = digest(repr([(each.id, old, new) for each, old, new in changes]))
        if form.confirm.value != plan:
            return None
        _tell_of(enter_points(*as_staff(column_id), {each.id: new for each, new in changed.items()}))
        return redirect(url_for(".enter", column_id=column_id))

    return form.submit(save) or form.page(
        "grades/upload.html", member=sheet.member, column=sheet.column, **known
    )
