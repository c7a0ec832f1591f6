"""What a problem asks, and how."""

from dataclasses import replace

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from gradebook.records.grading_snapshot import check_variant
from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.solving import Variant, solve
from sheets.feedback import answer_rows
from sheets.statement import statement_of, wording_warnings
from variants.problem_files.editing import askable_groups
from variants.sampling import sample_variant, unranged_givens
from web.edited_problem import PREFIX, open_edited
from web.forms import flash_all
from web.forms.problem_tasks import TasksForm, asked_ids

blueprint = Blueprint("problem_tasks", __name__, url_prefix=PREFIX)


@blueprint.route("/asked", methods=["GET", "POST"])
def edit(edited: str, edited_id: int) -> ResponseReturnValue:
    form = TasksForm(lambda: open_edited(edited, edited_id))
    subject = form.subject

    def save() -> ResponseReturnValue | None:
        if form.action.value != "save":
            return None
        changed, notes = form.in_words()
        reply = subject.save(form.with_ticks(changed), subject.url(".edit"))
        flash_all(tuple(notes), "warning")
        return reply

    if reply := form.submit(save):
        return reply
    form.saves = request.form.get("action") == "save"
    shown, preview = subject.problem, None
    notes: list[Message] = []
    faults: tuple[Message, ...] = ()
    offered, ticked = form.offered.data, form.asked.data or ()
    try:
        if request.method == "POST" and form.validate():
            worded, notes = form.in_words()
            shown = form.with_ticks(worded)
            offered, ticked = " ".join(asked_ids(worded)), asked_ids(shown)
        notes += wording_warnings(shown)
        preview = _preview(form, shown)
    except Refusal as refusal:
        faults = refusal.messages
    return form.editor(
        "tasks",
        groups=askable_groups(shown.in_notation(subject.signs), with_diagrams=False),
        offered=offered,
        ticked=ticked,
        notes=notes,
        faults=() if form.faults else faults,
        preview=preview,
    )


def _preview(form: TasksForm, problem: Problem) -> dict[str, object] | None:
    """None for a problem that waits for its table."""
    variant: Variant
    if form.subject.part and form.subject.part.seed is None and (rows := form.rows()):
        variant = replace(rows[0], problem=problem)
        check_variant(variant)
    elif unranged_givens(problem):
        return None
    else:
        variant = replace(sample_variant(problem), signs=form.subject.signs)
    key = solve(variant, variant.conventions[0])
    return {"statement": statement_of(variant), "rows": answer_rows(variant, {}, "en", None, key)}
