"""Correcting a variant or a formula, and regrading: preview, apply, undo."""

import tomllib
from collections.abc import Callable
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.people import courses
from gradebook.records.stored import problem_of
from gradebook.regrading import correcting_rows, describing, proposing
from gradebook.tables import Assignment, Regrade
from gradebook.teaching import assignments, parts
from grader.formulas.tree import Value
from grader.messages import Refusal
from grader.problem import SCHEME
from sheets.feedback import points_text
from sheets.translation import _, current_language, format_number
from variants.problem_files.editing import askable_steps
from web.forms import field, flash_all
from web.jobs import start_job
from web.service import database
from web.sessions import current_account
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
    member = courses.open_course(database(), current_account().id, assignment.course_id, instructor=True)
    return render_template(f"regrade/{name}.html", member=member, assignment=assignment, **values)


def _form(
    name: str, assignment: Assignment, propose: Callable[[], Regrade], **values: Any
) -> ResponseReturnValue:
    if request.method != "POST":
        return _page(name, assignment, faults=(), **values)
    try:
        return start_preview(propose())
    except Refusal as refusal:
        return _page(name, assignment, faults=refusal.messages, **values), 422


@blueprint.get("/assignments/<id:assignment_id>/regrades")
def index(assignment_id: int) -> ResponseReturnValue:
    reader = (database(), current_account().id, assignment_id)
    return _page(
        "index",
        assignments.open_assignment(*reader, instructor=True),
        parts=describing.correctable_parts(*reader),
        applied=describing.applied_regrades(*reader),
    )


@blueprint.post("/assignments/<id:assignment_id>/regrades/present-rules")
def by_present_rules(assignment_id: int) -> ResponseReturnValue:
    try:
        return start_preview(proposing.propose_new_rules(database(), current_account().id, assignment_id))
    except Refusal as refusal:
        flash_all(refusal.messages, "fault")
        return redirect(url_for("review.assignment", assignment_id=assignment_id))


@blueprint.route("/parts/<id:part_id>/correct/variant", methods=["GET", "POST"])
def correct_row(part_id: int) -> ResponseReturnValue:
    of_part = (database(), current_account().id, part_id)
    row = correcting_rows.open_row(*of_part, request.args.get("label"), "source" in request.args)
    variant, known = row.variant, {**row.variant.givens, **row.printed}
    # Another scheme may need givens that this one does not.
    ids = [*([SCHEME] if variant.problem.schemes else []), *variant.problem.givens]
    shown = {id: _typed(known[id]) if id in known else "" for id in ids if id in known or not row.is_source}

    def propose() -> Regrade:
        typed = {
            id: text for id, was in shown.items() if (text := request.form.get(f"given-{id}", was)) != was
        }
        return correcting_rows.propose_row(*of_part, variant.label, typed, current_language(), row.is_source)

    holders = parts.part_table(*of_part).holders.get(variant.label, [])
    return _form("row", row.assignment, propose, row=row, variant=variant, shown=shown, holders=holders)


def _typed(value: Value) -> str:
    return "; ".join(format_number(each, 12) for each in (value if isinstance(value, tuple) else (value,)))


@blueprint.route("/parts/<id:part_id>/correct/formula", methods=["GET", "POST"])
def correct_formula(part_id: int) -> ResponseReturnValue:
    account = current_account()
    part = parts.open_part(database(), account.id, part_id, instructor=True)
    problem, document = problem_of(part), tomllib.loads(part.definition)
    steps = {step.id: step for step in askable_steps(problem)}
    step = steps.get(request.args.get("step", next(iter(steps))))
    if step is None:
        raise NotFound
    written = document["steps"].get(step.id, {})

    def propose() -> Regrade:
        routes = [line.strip() for line in field("routes").splitlines() if line.strip()]
        formula = field("formula").replace("\r\n", "\n").strip()
        return proposing.propose_formula(database(), account.id, part_id, step.id, formula, routes)

    return _form(
        "formula",
        part.assignment,
        propose,
        part_id=part_id,
        step=step,
        formula=written.get("formula", ""),
        routes="\n".join(proposing.listed_routes(written)),
        names=[*problem.givens.values(), *steps.values()],
        own_schemes=[
            number
            for number, scheme in document.get("schemes", {}).items()
            if "formula" in scheme.get("steps", {}).get(step.id, {})
        ],
    )


@blueprint.route("/parts/<id:part_id>/correct/text", methods=["GET", "POST"])
def correct_text(part_id: int) -> ResponseReturnValue:
    account = current_account()
    part = parts.open_part(database(), account.id, part_id, instructor=True)
    return _form(
        "text",
        part.assignment,
        lambda: proposing.propose_text(database(), account.id, part_id, field("text")),
        text=part.definition,
    )


@blueprint.get("/regrades/<id:regrade_id>")
def show(regrade_id: int) -> ResponseReturnValue:
    report = describing.regrade_report(database(), current_account().id, regrade_id)
    return _page("show", report.assignment, report=report, regrade=report.regrade, points_text=points_text)


@blueprint.post("/regrades/<id:regrade_id>/preview")
def preview(regrade_id: int) -> ResponseReturnValue:
    return start_preview(describing.regrade_report(database(), current_account().id, regrade_id).regrade)


@blueprint.post("/regrades/<id:regrade_id>/apply")
def apply(regrade_id: int) -> ResponseReturnValue:
    report = describing.regrade_report(database(), current_account().id, regrade_id)
    return start_job(
        regrade_job,
        report.assignment.id,
        _("Regrade"),
        instructor=True,
        next_page=url_for(".show", regrade_id=regrade_id),
        regrade_id=regrade_id,
        may_fall=field("marks") == "may_fall",
        previewed=field("previewed")[:40],
    )


@blueprint.post("/regrades/<id:regrade_id>/undo")
def undo(regrade_id: int) -> ResponseReturnValue:
    try:
        return start_preview(proposing.propose_undo(database(), current_account().id, regrade_id))
    except Refusal as refusal:
        flash_all(refusal.messages, "fault")
        return redirect(url_for(".show", regrade_id=regrade_id))
