"""Entering answers that were handed in on paper, one sheet at a time."""

from collections.abc import Mapping

from flask import Blueprint, flash, redirect, render_template, request
from flask.typing import ResponseReturnValue

from gradebook.answering import paper
from gradebook.records import results
from grader.messages import Message
from sheets.statement import statement_of
from sheets.translation import _, current_language, translate
from web.forms.answers import answer_form, preview_of, with_chosen_reading
from web.forms.entries import SheetForm
from web.forms.marks import WithdrawalForm
from web.hooks.once import repeatable
from web.service import service
from web.sessions import as_staff, member_of
from web.views.staff.review import reader, work_page, work_url

blueprint = Blueprint("paper", __name__)


@blueprint.get("/review/<id:work_id>/paper")
def sheet(work_id: int) -> ResponseReturnValue:
    return _sheet_page(SheetForm(reader(work_id)), {})


@blueprint.post("/review/<id:work_id>/paper")
def enter_sheet(work_id: int) -> ResponseReturnValue:
    form = SheetForm(reader(work_id))

    def save() -> ResponseReturnValue:
        received_at = form.handed_in.value
        assert received_at  # the field is required
        receipt = paper.enter_answers(*as_staff(work_id), request.form, current_language(), received_at)
        if receipt.is_repeat:
            flash(_("These answers were already received, so no attempt was used."))
            return redirect(work_url(work_id, receipt.attempt), 303)
        flash(_("The answers are entered as attempt {number}.", number=receipt.attempt))
        for note in paper.consequences(form.subject, received_at):
            flash(translate(note), "warning")
        service().wake_worker(receipt.submission_id)
        return redirect(work_url(work_id, receipt.attempt), 303)

    return form.submit(save) or (_sheet_page(form, request.form), form.status)


@blueprint.post("/review/<id:work_id>/paper/reading")
@repeatable
def choose_reading(work_id: int) -> ResponseReturnValue:
    form = SheetForm(reader(work_id))
    form.submit(lambda: None)
    form.faults = [Message("Nothing is submitted yet. Check your answers, then submit them.")]
    return _sheet_page(form, with_chosen_reading(request.form))


@blueprint.post("/review/<id:work_id>/paper/preview")
@repeatable
def preview(work_id: int) -> ResponseReturnValue:
    return preview_of(results.review_work(*as_staff(work_id)).variant, request.form)


@blueprint.post("/review/<id:work_id>/attempts/<id:number>/withdraw")
def withdraw(work_id: int, number: int) -> ResponseReturnValue:
    form = WithdrawalForm(reader(work_id), number)

    def save() -> ResponseReturnValue:
        paper.withdraw_attempt(*as_staff(work_id), number, form.reason.value)
        return redirect(work_url(work_id, None), 303)

    return form.submit(save) or work_page(work_id, number, form)


def _sheet_page(form: SheetForm, typed: Mapping[str, str]) -> str:
    work = form.subject
    return render_template(
        "paper/sheet.html",
        member=member_of(work.assignment.course_id),
        work=work,
        statement=statement_of(work.variant),
        form=form,
        answers=answer_form(work.variant, typed, student=work.student.name + work.student.code),
    )
