"""Entering a spreadsheet of answers that were handed in on paper."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.answering import paper
from gradebook.records import results
from gradebook.records.stored import problem_of
from gradebook.teaching import parts
from grader.messages import Refusal
from grader.problem import ResolvedProblem
from sheets.spreadsheets import Cell, Spreadsheet, as_xlsx
from sheets.text import as_plain, label_of
from sheets.translation import _, ngettext
from variants.importing.answer_table import Reading, read_handed_in
from variants.importing.corrections import TableRefusal
from web.downloads import download
from web.forms.answer_tables import AnswerTableForm
from web.forms.base import digest
from web.forms.carried_files import carried_file
from web.forms.corrections import corrections_from
from web.service import service
from web.sessions import as_staff, member_of

blueprint = Blueprint("paper_table", __name__)


@blueprint.get("/parts/<id:part_id>/paper")
def show(part_id: int) -> ResponseReturnValue:
    return _page(_form(part_id), {})


@blueprint.get("/parts/<id:part_id>/paper.xlsx")
def blank_table(part_id: int) -> ResponseReturnValue:
    """Its headers are not translated: they are the names that a file is read by."""
    part = parts.open_part(*as_staff(part_id))
    shown = results.class_results(*as_staff(part.assignment_id))
    issued = [
        work
        for standing in shown.standings
        for work in standing.all_work
        if work.part_id == part_id and not work.is_superseded
    ]
    steps = problem_of(part).as_in(work.variant.layout for work in issued).asked_ids
    rows: list[list[Cell]] = [
        [work.student.code, work.student.name, work.variant.label, *_blanks(work.variant.layout, steps)]
        for work in issued
    ]
    content = as_xlsx(Spreadsheet(_("Answers"), ["student", "full name", "variant", *steps], rows))
    return download(content, _("answers {title}", title=part.assignment.title), "xlsx")


def _blanks(layout: ResolvedProblem, steps: Sequence[str]) -> list[str]:
    """A structure's steps differ from row to row, so those that a variant lacks are struck out."""
    asked = {step.id for step in layout.asked}
    return ["—" if layout.written and id not in asked else "" for id in steps]


@blueprint.post("/parts/<id:part_id>/paper")
def enter(part_id: int) -> ResponseReturnValue:
    form = _form(part_id)
    part, problem = form.subject, problem_of(form.subject)
    known: dict[str, Any] = {}

    def save() -> ResponseReturnValue | None:
        file, language = known["file"], form.language.value
        corrections = corrections_from(form.choices, problem.asked_ids)
        try:
            rows, known["reading"] = read_handed_in(file.content, file.name, problem, language, corrections)
        except TableRefusal as refusal:
            known["reading"] = Reading(understood=refusal.understood)
            raise
        entry = (*as_staff(part_id), rows, language, form.received_at)
        planned = paper.preview_rows(*entry)
        if form.confirm.value != _plan(planned):
            known.update(rows=planned, plan=_plan(planned), differs=bool(form.confirm.value))
            return None
        receipts = paper.enter_rows(*entry)
        flash(ngettext("{count} sheet is entered.", "{count} sheets are entered.", len(receipts)))
        for receipt in receipts:
            service().wake_worker(receipt.submission_id)
        return redirect(url_for("review.assignment", assignment_id=part.assignment_id), 303)

    try:
        known["file"] = carried_file()  # first, so that it is kept whatever else is refused
    except Refusal as refusal:
        form.submit(lambda: None)
        form.faults = refusal.messages
        return _page(form, known)
    if reply := form.submit(save):
        return reply
    if form.file.is_chosen:
        form.sheet.data = form.encoding.data = ""
    return _page(form, known)


def _form(part_id: int) -> AnswerTableForm:
    return AnswerTableForm(lambda: parts.open_part(*as_staff(part_id)))


def _plan(rows: Sequence[paper.PaperRow]) -> str:
    """Changes with whose attempts the rows would become, and with what would follow from that."""
    new = [
        (row.work.id, row.work.next_number, *map(str, row.notes)) for row in rows if row.work and row.is_new
    ]
    return digest(repr(new))


def _page(form: AnswerTableForm, known: dict[str, Any]) -> ResponseReturnValue:
    part, problem = form.subject, problem_of(form.subject)
    steps = {id: f"{id}: {as_plain(label_of(step))}" for id, step in problem.asked_steps.items()}
    givens = {id: _("{name}, a given", name=id) for id in problem.givens if id not in steps}
    return form.page(
        "paper/table.html",
        member=member_of(part.assignment.course_id),
        assignment=part.assignment,
        part=part,
        beside=parts.parts_beside(*as_staff(part.id)),
        problem=problem,
        column_names={"student": _("Student"), "variant": _("Variant"), **steps, **givens},
        **{"file": None, "rows": None, "differs": False, "reading": Reading()} | known,
    )
