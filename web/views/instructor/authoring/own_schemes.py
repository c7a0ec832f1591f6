"""An instructor's own schemes."""

from contextlib import suppress

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from grader.messages import Refusal
from sheets.figures.drawing import Drawing, statement_drawings
from variants.adapting.schemes import MAX_NUMBER, middling, with_schemes
from web.edited_problem import PREFIX, open_edited
from web.forms.schemes import RemoveSchemesForm, SchemeForm
from web.hooks.once import repeatable

blueprint = Blueprint("own_schemes", __name__, url_prefix=f"{PREFIX}/schemes")


@blueprint.route("", methods=["GET", "POST"])
def index(edited: str, edited_id: int) -> ResponseReturnValue:
    form = RemoveSchemesForm(lambda: open_edited(edited, edited_id))
    subject, schemes = form.subject, form.schemes

    def save() -> ResponseReturnValue:
        return subject.save(with_schemes(subject.problem, dict.fromkeys(form.removed)), subject.url(".index"))

    if request.method == "POST":
        return form.press(save, subject.url(".index"))
    drawings = {
        number: statement_drawings(middling(subject.problem, number, subject.signs))[0]
        for number in schemes.by_number
    }
    free = next(number for number in range(1, MAX_NUMBER) if number not in drawings)
    return form.editor("schemes", schemes=schemes, drawings=drawings, free=free)


@blueprint.route("/<id:number>", methods=["GET", "POST"])
def edit(edited: str, edited_id: int, number: int) -> ResponseReturnValue:
    form = SchemeForm(lambda: open_edited(edited, edited_id), number)
    subject, drawing = form.subject, None

    def save() -> ResponseReturnValue | None:
        nonlocal drawing
        drawing, wanted = _drawn(form), form.number.value
        if form.action.value != "save":
            return None
        if wanted != number and wanted in form.schemes.own:
            raise Refusal("You have already defined scheme {scheme}. Open it to change it.", scheme=wanted)
        return subject.save(form.added_to(subject.problem), subject.url(".index"), wanted)

    if reply := form.submit(save):
        return reply
    if drawing is None and form.validate():
        with suppress(Refusal):  # the form tells of it when it is sent
            drawing = _drawn(form)
    return form.editor("scheme", shown=drawing)


@blueprint.post("/figure")
@repeatable
def figure(edited: str, edited_id: int) -> ResponseReturnValue:
    form = SchemeForm(lambda: open_edited(edited, edited_id), 1)
    try:
        form.read_typed()
        return render_template("authoring/figure.html", shown=_drawn(form), faults=())
    except Refusal as refusal:
        return render_template("authoring/figure.html", shown=None, faults=refusal.messages)


def _drawn(form: SchemeForm) -> Drawing:
    return statement_drawings(form.sketch())[0]
