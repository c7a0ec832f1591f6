"""A problem's text and its pictures."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from grader.messages import Refusal
from grader.solving import solve
from sheets.figures.drawing import statement_drawings
from sheets.problem_check import Findings
from sheets.solution import worked_solution
from sheets.statement import statement_of
from sheets.translation import translated
from variants.adapting.pictures import pictures_of
from variants.adapting.schemes import variant_to_draw
from variants.problem_files.images import bitmap_from
from web.downloads import download
from web.edited_problem import PREFIX, open_edited
from web.forms.problem_file import MEGABYTES, MEGABYTES_AT_ONCE, PictureForm, TextForm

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
    title = translated(problem.title)
    return download(problem.source.encode(), title if any(map(str.isalnum, title)) else problem.id, "toml")


@blueprint.route("/picture", methods=["GET", "POST"])
@blueprint.route("/picture/<id:number>", methods=["GET", "POST"])
def picture(edited: str, edited_id: int, number: int | None = None) -> ResponseReturnValue:
    """`number` is a scheme's, or 0 for several at once."""
    form = PictureForm(lambda: open_edited(edited, edited_id), number or None, takes_several=number == 0)
    subject = form.subject
    if reply := form.submit(
        lambda: subject.save(form.problem, request.path, [form.scheme] if form.scheme else None)
    ):
        return reply
    problem = form.subject.problem
    pictures = pictures_of(problem)
    # The picture for all is shown in a scheme that has none of its own.
    scheme = min(problem.schemes, key=lambda each: (each != number, each in pictures), default=1)
    variant = variant_to_draw(problem, scheme, subject.signs)
    drawings = statement_drawings(variant, with_hidden=True)
    return form.editor(
        "picture",
        has_picture=form.present is not None,
        drawings=drawings,
        hides_figure=len(statement_drawings(variant)) < len(drawings),
        is_drawn=any(x.kind != "image" and not x.solution_only for x in variant.layout.figures),
        of_schemes={at: (each, bitmap_from(each.data)) for at, each in pictures.items() if at},
        limits=(MEGABYTES, MEGABYTES_AT_ONCE),
    )
