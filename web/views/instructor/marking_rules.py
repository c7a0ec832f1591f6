"""An assignment's tolerance, conventions, follow-through and points."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from gradebook.records import results
from gradebook.records.results import ClassResults
from gradebook.teaching.marking_rules import MarkingRules, PartPoints, set_marking_rules
from grader.messages import Message, Refusal
from grader.rules import Accepted, Rules
from sheets.statement import wording_warnings
from sheets.translation import _
from variants.problem_files.editing import askable_steps
from web.forms import chosen, flash_all, number, percentage
from web.service import database
from web.sessions import current_account
from web.views.instructor.assignments import act_on
from web.views.instructor.regrades import start_preview

blueprint = Blueprint("marking_rules", __name__)


@blueprint.route("/assignments/<id:assignment_id>/marking", methods=["GET", "POST"])
def edit(assignment_id: int) -> ResponseReturnValue:
    shown = results.class_results(database(), current_account().id, assignment_id, instructor=True)
    if request.method == "GET":
        return _page(shown)
    try:
        regrade = set_marking_rules(database(), current_account().id, assignment_id, submitted_rules(shown))
    except Refusal as refusal:
        return _page(shown, refusal), 422
    if regrade:
        return start_preview(regrade)
    for part in results.class_results(database(), current_account().id, assignment_id).parts:
        flash_all(tuple(wording_warnings(part.problem)), "warning")
    return act_on(assignment_id, lambda: _("The marking rules are saved."))


def submitted_rules(shown: ClassResults) -> MarkingRules:
    rules = Rules(
        percentage("tolerance", Message("Tolerance, %")),
        chosen("conventions", Accepted.ANY),
        percentage("follow_through", Message("Worth of follow-through, %")),
    )
    points = {
        part.id: PartPoints(
            {
                step.id: number(f"points-{part.id}-{step.id}", step.id, blank=step.points)
                for step in askable_steps(part.problem)
            },
            number(f"drawing-{part.id}", Message("Hand-drawn work"), blank=part.drawing_points),
        )
        for part in shown.parts
    }
    return MarkingRules(rules, points)


def _page(shown: ClassResults, refusal: Refusal | None = None) -> str:
    return render_template(
        "assignments/marking.html",
        member=shown.member,
        assignment=shown.assignment,
        parts=[(part, askable_steps(part.problem)) for part in shown.parts],
        needs_regrade=any(standing.attempts for standing in shown.standings),
        faults=refusal.messages if refusal else (),
    )
