"""A problem's text and its picture."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from gradebook.authoring.own_problems import CHANGED_MEANWHILE
from gradebook.entries import one_line
from grader.messages import Message, Refusal
from grader.solving import solve
from sheets.examination import Findings
from sheets.figures.drawing import statement_drawings
from sheets.solution import worked_solution
from sheets.statement import statement_of
from sheets.translation import _
from variants.adapting.pictures import attached_description, folded, unfolded, with_picture, without_picture
from variants.adapting.schemes import middling
from variants.problem_files.loading import load_problem
from variants.problem_files.saved_files import tidied
from variants.tables.grid import MAX_BYTES
from web.downloads import download
from web.edited_problem import PREFIX, Edited, open_edited
from web.forms import field, uploaded

blueprint = Blueprint("problem_file", __name__, url_prefix=PREFIX)


@blueprint.route("/text", methods=["GET", "POST"])
def text(edited: str, edited_id: int) -> ResponseReturnValue:
    subject = open_edited(edited, edited_id)
    if request.method == "GET":
        return subject.page("text", text=folded(subject.problem.source), stamp=subject.stamp, preview=None)
    typed, stamp = tidied(field("text")), field("stamp")
    try:
        changed = load_problem(unfolded(typed, subject.problem.source), _("Text"))
        if field("action") != "save":
            findings = subject.tried(changed)
            findings.require_sound()
            return subject.page("text", text=typed, stamp=stamp, preview=_preview(findings))
        if stamp != subject.stamp:
            stamp = subject.stamp
            raise Refusal(CHANGED_MEANWHILE)
        return subject.save(changed, subject.url(".text"))
    except Refusal as refusal:
        return subject.page("text", refusal, text=typed, stamp=stamp, preview=None)


def _preview(findings: Findings) -> dict[str, object]:
    wanted = request.form.get("scheme", type=int)
    variant = next((each for each in findings.samples if each.scheme == wanted), findings.samples[0])
    return {
        "findings": findings,
        "schemes": {str(each.scheme): each.scheme for each in findings.samples if each.scheme},
        "statement": statement_of(variant),
        "solution": worked_solution(solve(variant, variant.conventions[0])),
    }


@blueprint.get("/file")
def file(edited: str, edited_id: int) -> ResponseReturnValue:
    problem = open_edited(edited, edited_id).problem
    return download(problem.source.encode(), problem.id, "toml")


@blueprint.route("/picture", methods=["GET", "POST"])
def picture(edited: str, edited_id: int) -> ResponseReturnValue:
    subject = open_edited(edited, edited_id)
    if request.method == "GET":
        return _picture_page(subject)
    try:
        if field("action") == "remove":
            return subject.save(without_picture(subject.problem), subject.url(".picture"))
        description = one_line(field("description"))
        if not description:
            raise Refusal(Message("Fill this in.").at(Message("Description")))
        content = uploaded("picture")[0] if request.files.get("picture") else None
        if content and len(content) > MAX_BYTES:
            raise Refusal(
                Message("The file is larger than the limit of {limit} MB.", limit=MAX_BYTES // 10**6)
            )
        return subject.save(with_picture(subject.problem, content, description), subject.url(".picture"))
    except Refusal as refusal:
        return _picture_page(subject, refusal)


def _picture_page(subject: Edited, refusal: Refusal | None = None) -> ResponseReturnValue:
    problem = subject.problem
    return subject.page(
        "picture",
        refusal,
        description=attached_description(problem),
        drawings=statement_drawings(middling(problem, next(iter(problem.schemes), 1), subject.signs)),
        megabytes=MAX_BYTES // 10**6,
    )
