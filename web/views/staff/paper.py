"""Entering answers that were handed in on paper: one sheet, or a spreadsheet of them."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.answering import paper, withdrawing
from gradebook.people import courses
from gradebook.people.languages import check_language
from gradebook.records import results
from gradebook.records.stored import problem_of
from gradebook.tables import Part
from gradebook.teaching import parts
from grader.messages import Message, Refusal
from sheets.spreadsheets import Cell, Spreadsheet, as_xlsx
from sheets.statement import statement_of
from sheets.text import as_plain, label_of
from sheets.translation import LANGUAGE_NAMES, _, current_language, ngettext, say
from variants.tables.answer_table import Reading, read_handed_in
from variants.tables.corrections import TableRefusal
from web import forms
from web.downloads import download
from web.forms.answers import answer_form, preview_of, with_chosen_reading
from web.forms.carried_files import CarriedFile, carried_file
from web.forms.corrections import corrections_from, encoding_names, submitted_choices
from web.forms.entries import SheetForm
from web.forms.marks import WithdrawalForm
from web.hooks.once import repeatable
from web.service import database, service
from web.sessions import current_account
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
        receipt = paper.enter_answers(
            database(), current_account().id, work_id, request.form, current_language(), received_at
        )
        if receipt.is_repeat:
            flash(_("These answers were already received, so no attempt was used."))
            return redirect(work_url(work_id, receipt.attempt), 303)
        flash(_("The answers are entered as attempt {number}.", number=receipt.attempt))
        for note in paper.consequences(form.subject, received_at):
            flash(say(note), "warning")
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
    return preview_of(results.review_work(database(), current_account().id, work_id).variant, request.form)


@blueprint.post("/review/<id:work_id>/attempts/<id:number>/withdraw")
def withdraw(work_id: int, number: int) -> ResponseReturnValue:
    form = WithdrawalForm(reader(work_id), number)

    def save() -> ResponseReturnValue:
        withdrawing.withdraw_attempt(database(), current_account().id, work_id, number, form.reason.value)
        return redirect(work_url(work_id, None), 303)

    return form.submit(save) or work_page(work_id, number, form)


def _sheet_page(form: SheetForm, typed: Mapping[str, str]) -> str:
    work = form.subject
    return render_template(
        "paper/sheet.html",
        member=courses.open_course(database(), current_account().id, work.assignment.course_id),
        work=work,
        statement=statement_of(work.variant),
        form=form,
        answers=answer_form(work.variant, typed),
    )


@blueprint.get("/parts/<id:part_id>/paper")
def table(part_id: int) -> ResponseReturnValue:
    return _table_page(parts.open_part(database(), current_account().id, part_id))


@blueprint.get("/parts/<id:part_id>/paper.xlsx")
def blank_table(part_id: int) -> ResponseReturnValue:
    """Its headers are not translated: they are the names that a file is read by."""
    account = current_account()
    part = parts.open_part(database(), account.id, part_id)
    shown = results.class_results(database(), account.id, part.assignment_id)
    steps = problem_of(part).asked_ids
    rows: list[list[Cell]] = [
        [work.student.code, work.student.name, work.variant.label, *[""] * len(steps)]
        for standing in shown.standings
        for work in standing.all_work
        if work.part_id == part_id and not work.is_superseded
    ]
    content = as_xlsx(Spreadsheet(_("Answers"), ["student", "full name", "variant", *steps], rows))
    return download(content, _("answers {title}", title=part.assignment.title), "xlsx")


@blueprint.post("/parts/<id:part_id>/paper")
def enter_table(part_id: int) -> ResponseReturnValue:
    account = current_account()
    part = parts.open_part(database(), account.id, part_id)
    file, reading, choices = None, Reading(), _choices()
    try:
        file = carried_file()
        received_at, language = _handed_in(part.assignment.course.time_zone), forms.field("language")
        check_language(language)
        problem = problem_of(part)
        corrections = corrections_from(choices, problem.asked_ids)
        rows, reading = read_handed_in(file.content, file.name, problem, language, corrections)
        entry = (database(), account.id, part_id, rows, language, received_at)
        if not forms.field("confirm"):
            return _table_page(part, file, (), paper.preview_rows(*entry), reading, choices)
        receipts = paper.enter_rows(*entry)
    except Refusal as refusal:
        if isinstance(refusal, TableRefusal):
            reading = Reading(understood=refusal.understood)
        return _table_page(part, file, refusal.messages, None, reading, choices), 422
    flash(ngettext("{count} sheet is entered.", "{count} sheets are entered.", len(receipts)))
    for receipt in receipts:
        service().wake_worker(receipt.submission_id)
    return redirect(url_for("review.assignment", assignment_id=part.assignment_id), 303)


def _choices() -> dict[str, str]:
    """How the file is to be read. What was said of one file does not hold for the next."""
    if request.files.get("file"):
        return {}
    return submitted_choices({name: forms.field(f"shown-{name}") for name in ("sheet", "encoding")}, ())


def _table_page(
    part: Part,
    file: CarriedFile | None = None,
    faults: Sequence[Message] = (),
    rows: Sequence[paper.PaperRow] | None = None,
    reading: Reading | None = None,
    choices: Mapping[str, str] | None = None,
) -> str:
    problem, reading = problem_of(part), reading or Reading()
    steps = {id: f"{id}: {as_plain(label_of(step))}" for id, step in problem.asked_steps.items()}
    givens = {id: _("{name}, a given", name=id) for id in problem.givens if id not in steps}
    return render_template(
        "paper/table.html",
        member=courses.open_course(database(), current_account().id, part.assignment.course_id),
        assignment=part.assignment,
        part=part,
        problem=problem,
        languages=LANGUAGE_NAMES,
        file=file,
        faults=faults,
        rows=rows,
        warnings=reading.warnings,
        understood=reading.understood,
        choices=choices or {},
        encodings=encoding_names(),
        column_names={"student": _("Student"), "variant": _("Variant"), **steps, **givens},
    )


def _handed_in(time_zone: str) -> datetime:
    """The field's name has a hyphen, which no step's name can."""
    received_at = forms.local_time("handed-in", paper.RECEIVED, time_zone)
    if received_at is None:
        raise Refusal(Message("Fill this in.").at(paper.RECEIVED))
    return received_at
