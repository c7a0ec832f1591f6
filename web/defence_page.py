"""A defence as its student and staff see it, and the taking of its answers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flask import redirect, render_template, request
from flask.typing import ResponseReturnValue

from gradebook.acceptance.defences import DefenceTask, answer_defence, defences_of, is_waiting, task_of
from gradebook.answering.submitting import UnreadableAnswers
from gradebook.records.student_problem import StudentProblem
from gradebook.tables.acceptance import Defence as Defence
from grader.messages import Message, Refusal
from grader.solving import solve
from sheets.answers import printer_of
from sheets.feedback import answer_rows
from sheets.statement import statement_of
from sheets.translation import current_language
from web.forms.answers import answer_form, with_chosen_reading
from web.service import database


def defence_state(defences: Sequence[Defence]) -> str:
    return f"{defences[0].id} {is_waiting(defences[0])}" if defences else ""


def defence_page(
    template: str, work: StudentProblem, *, is_for_staff: bool, **values: object
) -> ResponseReturnValue:
    typed: Mapping[str, str] = {}
    faults: Sequence[Message] = ()
    if request.method == "POST":
        typed = with_chosen_reading(request.form)
        try:
            if "chosen-reading" in request.form:
                raise Refusal("Nothing is submitted yet. Check your answers, then submit them.")
            answer_defence(
                database(), work, request.form.get("defence-id", type=int), typed, current_language()
            )
            return redirect(request.path, 303)
        except UnreadableAnswers:
            faults = [Message("Correct the answers marked below.")]
        except Refusal as refusal:
            faults = refusal.messages
    defences = defences_of(database(), work)
    task = task_of(work, defences[0]) if defences else None
    if task and request.form.get("defence-id") != str(task.stored.id):
        typed = {}
    shown = _shown(task, typed, is_for_staff) if task else {}
    page = render_template(
        template,
        work=work,
        task=task,
        faults=faults,
        defences=defences,
        state=defence_state(defences),
        **shown,
        **values,
    )
    return page, 422 if faults else 200


def _shown(task: DefenceTask, typed: Mapping[str, str], is_for_staff: bool) -> dict[str, object]:
    stored, variant, marks = task.stored, task.variant, task.marks
    steps = [variant.layout.steps[id] for id in stored.steps]
    form = answer_form(variant, typed, drawing=())
    key = (
        solve(variant, marks.convention)
        if marks and is_for_staff and marks.convention in variant.conventions
        else None
    )
    rows = [
        row
        for row in answer_rows(variant, stored.typed, stored.language, marks, key)
        if row.step.id in stored.steps
    ]
    return {
        "statement": replace(statement_of(variant), questions=[("", steps)]),
        "supplied": [(step, printer_of(step).amount(value)) for step, value in task.supplied],
        "answers": replace(
            form, fields={id: form.fields[id] for id in stored.steps}, diagrams={}, ordinates={}
        ),
        "is_waiting": is_waiting(stored),
        # A named mistake could help with the student's own variant.
        "rows": rows if is_for_staff else [replace(row, remarks=[]) for row in rows],
    }
