"""Drawing a scheme, with its figure, diagrams and key beside it."""

from collections.abc import Callable

from flask import Blueprint, redirect
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from grader.messages import Refusal
from grader.solving import solve
from sheets.answers import printer_of
from sheets.figures.drawing import solution_drawings, statement_drawings
from sheets.figures.plots import plotted
from sheets.figures.sketches import SPOT, draw_sketch
from variants.adapting.schemes import MAX_NUMBER, free_number, in_schemes
from variants.sketching import SKETCHERS
from variants.sketching.glyphs import Spot
from web.edited_problem import PREFIX, Edited, open_edited
from web.forms import flash_all
from web.forms.sketch import SketchForm

blueprint = Blueprint("sketcher", __name__)


@blueprint.route("/edit/new/<id:course_id>/sketch/<kind>", methods=["GET", "POST"])
def begin(course_id: int, kind: str) -> ResponseReturnValue:
    if kind not in SKETCHERS:
        raise NotFound
    return _sketcher(lambda: open_edited("new", course_id), 1, kind)


@blueprint.route(f"{PREFIX}/schemes/<id:number>", methods=["GET", "POST"])
def edit(edited: str, edited_id: int, number: int) -> ResponseReturnValue:
    if not 1 <= number <= MAX_NUMBER:
        raise NotFound
    return _sketcher(lambda: open_edited(edited, edited_id), number)


def _sketcher(read: Callable[[], Edited], number: int, kind: str = "") -> ResponseReturnValue:
    try:
        form = SketchForm(read, number, kind)
    except Refusal as refusal:
        flash_all(refusal.messages, "warning")
        return redirect(read().url("own_schemes.index"))
    subject = form.subject

    def save() -> ResponseReturnValue:
        changed, saved = form.changed(), form.number.value

        def then(stored: Edited) -> str:
            if form.action.value == "save-and-add":
                return stored.url("sketcher.edit", free_number(in_schemes(changed)))
            return stored.url("own_schemes.index") + f"#scheme-{saved}"

        return subject.save(changed, then, [saved])

    if form.is_saving and (reply := form.submit(save)):
        return reply
    glyphs = list(form.sketcher.glyphs(form.sketch))
    scene = draw_sketch(glyphs)
    return form.editor(
        "sketch",
        scene=scene,
        box=scene.bounds(),
        spots=[each for each in glyphs if isinstance(each, Spot)],
        spot_size=SPOT,
        **_outcome(form),
    )


def _outcome(form: SketchForm) -> dict[str, object]:
    """A sample variant's figure, diagrams and key, or why there is none."""
    if form.field_faults:
        return {"sample": None, "obstacle": Refusal("Correct the fields that are marked.").messages[0]}
    try:
        variant = form.sketching.variant(form.sketch)
        key = solve(variant, variant.conventions[0])
    except Refusal as refusal:
        return {"sample": None, "obstacle": refusal.messages[0].cause}
    answers = [(step, printer_of(step).amount(key.answer(step))) for step in variant.layout.asked]
    diagrams, layout = solution_drawings(key)[:1], variant.layout
    has_figure = layout.member and plotted(layout) and not any(each.members for each in layout.diagrams)
    drawings = diagrams if has_figure else [*statement_drawings(variant, with_hidden=True), *diagrams]
    return {"sample": {"drawings": drawings, "answers": [x for x in answers if x[1]]}, "obstacle": None}
