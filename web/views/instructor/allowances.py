"""Extensions, extra attempts and retakes."""

from typing import Any

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.people import students
from gradebook.records import results
from gradebook.tables import Assignment
from gradebook.teaching import allowances, assignments, retakes
from sheets.translation import _, ngettext
from web.forms.base import StaffForm
from web.forms.terms import (
    AllowanceForm,
    ChangesForm,
    Class,
    RetakeForm,
    RetakesForm,
    TakeBackButton,
    deadline_text,
    granted_text,
)
from web.service import database
from web.sessions import as_staff, current_account, member_of

blueprint = Blueprint("allowances", __name__)
blueprint.add_app_template_global(deadline_text)


def _class(assignment_id: int) -> Class:
    outline = assignments.outline_of(*as_staff(assignment_id))
    return Class(outline, students.students_of(*as_staff(outline.assignment.course_id)))


@blueprint.get("/assignments/<id:assignment_id>/extensions")
def index(assignment_id: int) -> ResponseReturnValue:
    return _page(_class(assignment_id))


def _page(
    shown: Class, granting: AllowanceForm | None = None, retaking: RetakeForm | None = None
) -> ResponseReturnValue:
    assignment = shown.outline.assignment
    reader = as_staff(assignment.id)
    html = render_template(
        "term/allowances.html",
        member=member_of(assignment.course_id),
        assignment=assignment,
        parts=shown.outline.parts,
        granting=granting or AllowanceForm.of(shown),
        retaking=retaking or RetakeForm.of(shown),
        allowances=[
            (each, student, granted_text(each, assignment.course.time_zone))
            for each, student in allowances.allowances_of(*reader)
        ],
        retakes=[
            (each.work, TakeBackButton.of(each) if retakes.can_take_back(each.work) else None)
            for each in retakes.retakes_of(*reader)
        ],
    )
    asked = granting or retaking
    return html, asked.status if asked else 200


def _preview(
    form: StaffForm[Any], name: str, assignment: Assignment, **values: object
) -> ResponseReturnValue:
    return form.page(
        f"term/{name}.html", member=member_of(assignment.course_id), assignment=assignment, **values
    )


@blueprint.route("/assignments/<id:assignment_id>/extensions/new", methods=["GET", "POST"])
def grant(assignment_id: int) -> ResponseReturnValue:
    of_assignment, shown = as_staff(assignment_id), _class(assignment_id)
    asked = AllowanceForm.of(shown)
    changes = asked.preview(lambda: allowances.preview_grant(*of_assignment, *asked.wanted))
    if changes is None:
        return _page(shown, granting=asked)
    form = ChangesForm.of(changes)

    def save() -> ResponseReturnValue:
        given = allowances.grant(
            *of_assignment, *asked.wanted, fresh_after_hints=form.after_hints.value != "same"
        )
        flash(_("It is granted."))
        _tell_of(given)
        return redirect(url_for(".index", assignment_id=assignment_id))

    return form.submit(save) or _preview(form, "changes", shown.outline.assignment, is_revoking=False)


@blueprint.route("/extensions/<id:allowance_id>/revoke", methods=["GET", "POST"])
def revoke(allowance_id: int) -> ResponseReturnValue:
    of_allowance = as_staff(allowance_id)
    assignment, changes = allowances.preview_revoking(*of_allowance)
    form = ChangesForm.of(changes)

    def save() -> ResponseReturnValue:
        allowances.revoke(*of_allowance)
        flash(_("It is revoked."))
        return redirect(url_for(".index", assignment_id=assignment.id))

    return form.submit(save) or _preview(form, "changes", assignment, is_revoking=True)


@blueprint.route("/assignments/<id:assignment_id>/retakes", methods=["GET", "POST"])
def retake(assignment_id: int) -> ResponseReturnValue:
    account, shown = current_account(), _class(assignment_id)
    asked = RetakeForm.of(shown)
    wanted = asked.preview(
        lambda: retakes.preview_retakes(database(), account.id, assignment_id, *asked.wanted)
    )
    if wanted is None:
        return _page(shown, retaking=asked)
    form = RetakesForm.of(wanted)

    def save() -> ResponseReturnValue:
        _tell_of(retakes.give_previewed(database(), account.id, assignment_id, wanted))
        return redirect(url_for(".index", assignment_id=assignment_id))

    return form.submit(save) or _preview(form, "retakes", shown.outline.assignment)


def _tell_of(given: retakes.Retakes) -> None:
    if given.students:
        flash(
            ngettext(
                "{count} student has a fresh variant.",
                "{count} students have a fresh variant.",
                given.students,
            )
        )
    if given.drawn:
        flash(
            _(
                "The table had too few unseen variants. Drawn at random and added to it: {count}.",
                count=given.drawn,
            )
        )
    if given.shared:
        flash(
            _("No more could be drawn. Variants that another student has too: {count}.", count=given.shared),
            "warning",
        )
    if given.exposed:
        flash(_("Variants whose solution another student has seen: {count}.", count=given.exposed), "warning")


@blueprint.post("/retakes/<id:work_id>/take-back")
def take_back(work_id: int) -> ResponseReturnValue:
    asker = (database(), current_account().id)
    assignment = results.review_work(*asker, work_id).assignment

    def read() -> retakes.GivenRetake:
        for retake in retakes.retakes_of(*asker, assignment.id, work_id):
            return retake
        raise NotFound

    def save() -> None:
        retakes.take_back_retake(*asker, work_id)
        flash(_("The retake is taken back."))

    return TakeBackButton(read).press(save, url_for(".index", assignment_id=assignment.id))
