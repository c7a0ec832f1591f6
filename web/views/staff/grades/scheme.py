"""How an instructor sets the gradebook up: weights, the scale, and its own columns."""

from functools import partial

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.grades import columns
from gradebook.grades.scheme import set_scheme, syllabus_of
from gradebook.grades.totals import shares_of_term
from sheets.translation import _
from web.forms.base import NewForm
from web.forms.grades import ColumnForm, GradingForm
from web.sessions import as_staff, member_of

blueprint = Blueprint("scheme", __name__)


@blueprint.route("/courses/<id:course_id>/gradebook/scheme", methods=["GET", "POST"])
def edit(course_id: int) -> ResponseReturnValue:
    form = GradingForm(lambda: syllabus_of(*as_staff(course_id)))

    def save() -> ResponseReturnValue:
        set_scheme(*as_staff(course_id), form.scheme, form.weightings)
        flash(_("The settings are saved."))
        return redirect(url_for(".edit", course_id=course_id))

    return form.submit(save) or form.page(
        "grades/scheme.html",
        member=member_of(course_id),
        shares=shares_of_term(form.subject.scheme, form.subject.items),
    )


@blueprint.route("/courses/<id:course_id>/gradebook/columns/new", methods=["GET", "POST"])
def add_column(course_id: int) -> ResponseReturnValue:
    member, form = member_of(course_id, instructor=True), ColumnForm.of(None)

    def save() -> ResponseReturnValue:
        column_id = columns.add_column(*as_staff(course_id), *form.settings)
        flash(_("The column is added, with the weight 1. “Weights and grades” changes that."))
        return redirect(url_for("columns.enter", column_id=column_id))

    return form.submit(save) or form.page("grades/column_settings.html", member=member)


def _form(column_id: int) -> tuple[ColumnForm, int]:
    read = partial(columns.open_column, *as_staff(column_id))
    return ColumnForm(read), read().course_id


@blueprint.route("/columns/<id:column_id>/settings", methods=["GET", "POST"])
def edit_column(column_id: int) -> ResponseReturnValue:
    form, course_id = _form(column_id)

    def save() -> ResponseReturnValue:
        columns.update_column(*as_staff(column_id), *form.settings)
        flash(_("The settings are saved."))
        return redirect(url_for("columns.enter", column_id=column_id))

    return form.submit(save) or form.page("grades/column_settings.html", member=member_of(course_id))


@blueprint.post("/columns/<id:column_id>/delete")
def delete_column(column_id: int) -> ResponseReturnValue:
    course_id = columns.open_column(*as_staff(column_id)).course_id

    def save() -> ResponseReturnValue:
        columns.delete_column(*as_staff(column_id))
        flash(_("The column is deleted."))
        return redirect(url_for("grades.index", course_id=course_id))

    return NewForm().press(save, url_for(".edit_column", column_id=column_id))
