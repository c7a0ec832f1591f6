"""A problem's text and its picture."""

from flask import Blueprint
from flask.typing import ResponseReturnValue

from grader.messages import Refusal
from grader.solving import solve
from sheets.figures.drawing import statement_drawings
from sheets.problem_check import Findings
from sheets.solution import worked_solution
from sheets.statement import statement_of
from variants.adapting.pictures import attached_description, without_picture
from variants.adapting.schemes import middling
from web.downloads import download
from web.edited_problem import PREFIX, open_edited
from web.forms.problem_file import PictureForm, TextForm

blueprint = Blueprint("problem_file", __name__, url_prefix=PREFIX)


@blueprint.route("/text", methods=["GET", "POST"])
def text(edited: str, edited_id: int) -> ResponseReturnValue:
    form = TextForm(lambda: open_edited(edited, edited_id))
    subject = form.subject

    def save() -> ResponseReturnValue:
        if form.action.value == "save":
            return subject.save(form.problem, subject.url(".text"))
        findings = subject.tried(form.problem)
        findings.require_sound()
        if not findings.samples:
            raise Refusal(*findings.warnings)
        return form.editor("text", preview=_preview(findings, form.scheme.value))

    return form.submit(save) or form.editor("text", preview=None)


def _preview(findings: Findings, scheme: str) -> dict[str, object]:
    variant = next((each for each in findings.samples if str(each.scheme) == scheme), findings.samples[0])
    return {
        "findings": findings,
        "schemes": [each.scheme for each in findings.samples if each.scheme],
        "scheme": variant.scheme,
        "statement": statement_of(variant),
        "solution": worked_solution(solve(variant, variant.conventions[0])),
    }


@blueprint.get("/file")
def file(edited: str, edited_id: int) -> ResponseReturnValue:
    problem = open_edited(edited, edited_id).problem
    return download(problem.source.encode(), problem.id, "toml")


@blueprint.route("/picture", methods=["GET", "POST"])
def picture(edited: str, edited_id: int) -> ResponseReturnValue:
    form = PictureForm(lambda: open_edited(edited, edited_id))
    subject = form.subject

    def save() -> ResponseReturnValue:
        changed = (
            without_picture(subject.problem) if form.action.value == "remove" else form.attached_to(subject)
        )
        return subject.save(changed, subject.url(".picture"))

    if reply := form.submit(save):
        return reply
    problem = form.subject.problem
    return form.editor(
        "picture",
        has_picture=attached_description(problem) is not None,
        drawings=statement_drawings(middling(problem, next(iter(problem.schemes), 1), subject.signs)),
    )
