"""Correcting a variant or a formula, and regrading: preview, apply, undo."""

from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.records.grading_snapshot import GradingSnapshot
from gradebook.records.stored import problem_of
from gradebook.regrading import correcting_rows, describing, proposing
from gradebook.tables import Assignment, Regrade
from gradebook.teaching import assignments, parts
from grader.messages import Refusal
from sheets.feedback import points_text
from sheets.statement import wording_warnings
from sheets.translation import _
from variants.problem_files.editing import askable_steps, steps_with_formulas
from variants.problem_files.loading import trusted_problem
from variants.problem_files.rewriting import contents_of
from web.forms import flash_all
from web.forms.regrades import ApplyForm, DefinitionForm, FormulaForm, RowForm
from web.jobs import start_job
from web.sessions import as_staff, member_of
from worker.jobs import regrade as regrade_job
from worker.jobs import regrade_preview

blueprint = Blueprint("regrades", __name__)


def start_preview(regrade: Regrade) -> ResponseReturnValue:
    return start_job(
        regrade_preview,
        regrade.assignment_id,
        _("Preview of the regrade"),
        instructor=True,
        next_page=url_for("regrades.show", regrade_id=regrade.id),
        regrade_id=regrade.id,
    )


def _page(name: str, assignment: Assignment, **values: Any) -> str:
    member = member_of(assignment.course_id, instructor=True)
    return render_template(f"regrade/{name}.html", member=member, assignment=assignment, **values)


@blueprint.get("/assignments/<id:assignment_id>/regrades")
def index(assignment_id: int) -> ResponseReturnValue:
    reader = as_staff(assignment_id)
    return _page(
        "index",
        assignments.open_assignment(*reader, instructor=True),
        parts=describing.correctable_parts(*reader),
        applied=describing.applied_regrades(*reader),
    )


@blueprint.post("/assignments/<id:assignment_id>/regrades/present-rules")
def by_present_rules(assignment_id: int) -> ResponseReturnValue:
    try:
        return start_preview(proposing.propose_new_rules(*as_staff(assignment_id)))
    except Refusal as refusal:
        flash_all(refusal.messages, "fault")
        return redirect(url_for("review.assignment", assignment_id=assignment_id))


@blueprint.route("/parts/<id:part_id>/correct/variant", methods=["GET", "POST"])
def correct_row(part_id: int) -> ResponseReturnValue:
    of_part = as_staff(part_id)
    form = RowForm(
        lambda: correcting_rows.open_row(*of_part, request.args.get("label"), "source" in request.args)
    )
    row = form.subject

    def propose() -> ResponseReturnValue:
        return start_preview(
            correcting_rows.propose_row(
                *of_part, row.variant.label, form.corrected, form.language, row.is_source
            )
        )

    if reply := form.submit(propose):
        return reply
    holders = parts.part_table(*of_part).holders.get(row.variant.label, [])
    return _page("row", row.assignment, form=form, row=row, variant=row.variant, holders=holders), form.status


@blueprint.route("/parts/<id:part_id>/correct/formula", methods=["GET", "POST"])
def correct_formula(part_id: int) -> ResponseReturnValue:
    of_part = as_staff(part_id)
    part = parts.open_part(*of_part, instructor=True)
    problem = problem_of(part)
    steps = {step.id: step for step in steps_with_formulas(problem)}
    step = steps.get(request.args.get("step", next(iter(steps), "")))
    if step is None:
        raise NotFound
    form = FormulaForm(lambda: parts.open_part(*of_part, instructor=True), step.id)

    def propose() -> ResponseReturnValue:
        return start_preview(
            proposing.propose_formula(*of_part, step.id, form.formula.value.strip(), form.listed_routes)
        )

    if reply := form.submit(propose):
        return reply
    own_schemes = [
        number
        for number, scheme in contents_of(part.definition).get("schemes", {}).items()
        if "formula" in scheme.get("steps", {}).get(step.id, {})
    ]
    names = [*problem.givens.values(), *askable_steps(problem)]
    values = {"part_id": part_id, "step": step, "names": names, "own_schemes": own_schemes}
    return _page("formula", part.assignment, form=form, **values), form.status


@blueprint.route("/parts/<id:part_id>/correct/text", methods=["GET", "POST"])
def correct_text(part_id: int) -> ResponseReturnValue:
    of_part = as_staff(part_id)
    form = DefinitionForm(lambda: parts.open_part(*of_part, instructor=True))
    reply = form.submit(lambda: start_preview(proposing.propose_text(*of_part, form.definition)))
    return reply or (_page("text", form.subject.assignment, form=form), form.status)


@blueprint.get("/regrades/<id:regrade_id>")
def show(regrade_id: int) -> ResponseReturnValue:
    return _report_page(_apply_form(regrade_id))


def _apply_form(regrade_id: int) -> ApplyForm:
    """The job that applies a regrade checks it last."""
    report = describing.regrade_report(*as_staff(regrade_id))
    return ApplyForm(lambda: report)


def _report_page(form: ApplyForm) -> ResponseReturnValue:
    report = form.subject
    before, after = (
        GradingSnapshot.from_stored(each).parts for each in (report.regrade.before, report.regrade.after)
    )
    warnings = [
        warning
        for id, part in after.items()
        if part.definition != before[id].definition
        for warning in wording_warnings(trusted_problem(part.definition))
    ]
    values = {"report": report, "regrade": report.regrade, "points_text": points_text, "warnings": warnings}
    return _page("show", report.assignment, form=form, **values), form.status


@blueprint.post("/regrades/<id:regrade_id>/preview")
def preview(regrade_id: int) -> ResponseReturnValue:
    return start_preview(describing.regrade_report(*as_staff(regrade_id)).regrade)


@blueprint.post("/regrades/<id:regrade_id>/apply")
def apply(regrade_id: int) -> ResponseReturnValue:
    form = _apply_form(regrade_id)

    def start() -> ResponseReturnValue:
        return start_job(
            regrade_job,
            form.subject.assignment.id,
            _("Regrade"),
            instructor=True,
            next_page=url_for(".show", regrade_id=regrade_id),
            regrade_id=regrade_id,
            may_fall=form.marks.value == "may_fall",
            previewed=form.previewed.value[:40],
        )

    return form.submit(start) or _report_page(form)


@blueprint.post("/regrades/<id:regrade_id>/undo")
def undo(regrade_id: int) -> ResponseReturnValue:
    try:
        return start_preview(proposing.propose_undo(*as_staff(regrade_id)))
    except Refusal as refusal:
        flash_all(refusal.messages, "fault")
        return redirect(url_for(".show", regrade_id=regrade_id))
