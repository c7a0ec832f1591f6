"""Drafts left unsent at the deadline."""

from collections.abc import Sequence

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.answering import unsent
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Assignment, Membership
from sheets.feedback import AnswerRow, answer_rows
from sheets.translation import _, ngettext
from web.forms.entries import AcceptForm, NamedDrafts
from web.service import database, service
from web.sessions import as_staff

blueprint = Blueprint("unsent", __name__, url_prefix="/assignments/<id:assignment_id>/drafts")
blueprint.add_app_template_global(lambda: unsent.MOST_COUNTED, "most_counted")


@blueprint.app_template_global()
def unsent_draft(work: StudentProblem) -> unsent.Unsent | None:
    return unsent.unsent_draft(database(), work)


@blueprint.app_template_global()
def draft_rows(left: unsent.Unsent) -> list[AnswerRow]:
    return answer_rows(left.work.variant, left.draft.typed, left.draft.language, None, None)


@blueprint.app_template_global()
def unsent_count(member: Membership, assignment: Assignment) -> int:
    return unsent.count_unsent(database(), member, assignment)


@blueprint.app_template_global()
def accept_form(drafts: Sequence[unsent.Unsent]) -> AcceptForm:
    return AcceptForm(lambda: drafts)


@blueprint.get("")
def index(assignment_id: int) -> ResponseReturnValue:
    found = unsent.unsent_drafts(*as_staff(assignment_id))
    return render_template(
        "unsent/index.html", member=found.member, assignment=found.assignment, drafts=found.drafts
    )


@blueprint.post("/accept")
def accept(assignment_id: int) -> ResponseReturnValue:
    waiting = unsent.unsent_drafts(*as_staff(assignment_id), instructor=True).drafts
    # Read only once, since a class's drafts take long to load. Each is looked at again as it is accepted.
    form, back = accept_form(NamedDrafts().among(waiting)), url_for(".index", assignment_id=assignment_id)

    def save() -> ResponseReturnValue:
        _accept(assignment_id, [each.draft.id for each in form.subject])
        return redirect(back, 303)

    return form.press(save, back)


def _accept(assignment_id: int, draft_ids: Sequence[int]) -> None:
    accepted = unsent.accept_drafts(*as_staff(assignment_id), draft_ids)
    if accepted:
        flash(
            ngettext(
                "{count} draft is accepted and will be marked.",
                "{count} drafts are accepted and will be marked.",
                len(accepted),
            )
        )
    else:
        flash(_("Nothing was changed: those drafts are no longer waiting."))
    for submission_id in accepted:
        service().wake_worker(submission_id)
