"""An instructor's own schemes of a shaft."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from grader.messages import Message, Refusal, located
from sheets.figures.drawing import Drawing, statement_drawings
from sheets.translation import format_number
from variants.adapting.schemes import MAX_NUMBER, Schemes, middling, schemes_of, sketch, with_schemes
from variants.adapting.shaft_scheme import MAX_SEGMENTS, MIN_SEGMENTS, Multiple, ShaftScheme, Span
from web import forms
from web.edited_problem import PREFIX, Edited, open_edited
from web.forms import field

blueprint = Blueprint("own_schemes", __name__, url_prefix=f"{PREFIX}/schemes")


@blueprint.route("", methods=["GET", "POST"])
def index(edited: str, edited_id: int) -> ResponseReturnValue:
    subject, schemes = _opened(edited, edited_id)
    refused = None
    if request.method == "POST":
        try:
            removed = [
                number
                for number in schemes.by_number
                if field("remove") == str(number)
                or (field("remove") == "built-in" and number not in schemes.own)
            ]
            if not removed:
                raise Refusal(Message("Choose one from the list."))
            return subject.save(with_schemes(subject.problem, dict.fromkeys(removed)), subject.url(".index"))
        except Refusal as refusal:
            refused = refusal
    drawings = {
        number: statement_drawings(middling(subject.problem, number, subject.signs))[0]
        for number in schemes.by_number
    }
    free = next(number for number in range(1, MAX_NUMBER) if number not in drawings)
    return subject.page("schemes", refused, schemes=schemes, drawings=drawings, free=free)


@blueprint.route("/<id:number>", methods=["GET", "POST"])
def edit(edited: str, edited_id: int, number: int) -> ResponseReturnValue:
    subject, schemes = _opened(edited, edited_id)
    scheme = schemes.by_number.get(number) or next(iter(schemes.by_number.values()))
    drawing, refused = None, None
    try:
        if request.method == "POST":
            scheme = _submitted()
        drawing = _drawn(subject, scheme)
        if field("action") == "save":
            wanted = request.form.get("number", 0, type=int)
            if wanted != number and wanted in schemes.own:
                raise Refusal(
                    Message("You have already defined scheme {scheme}. Open it to change it.", scheme=wanted)
                )
            return subject.save(
                with_schemes(subject.problem, {wanted: scheme}), subject.url(".index"), wanted
            )
    except Refusal as refusal:
        refused = refusal
    return subject.page(
        "scheme",
        refused,
        number=number,
        schemes=schemes,
        scheme=scheme,
        rows=_rows(scheme, schemes),
        counts={str(count): count for count in range(MIN_SEGMENTS, MAX_SEGMENTS + 1)},
        max_number=MAX_NUMBER,
        shown=drawing,
    )


@blueprint.post("/figure")
def figure(edited: str, edited_id: int) -> ResponseReturnValue:
    subject, _ = _opened(edited, edited_id)
    try:
        return render_template("authoring/figure.html", shown=_drawn(subject, _submitted()), faults=())
    except Refusal as refusal:
        return render_template("authoring/figure.html", shown=None, faults=refusal.messages)


def _opened(kind: str, id: int) -> tuple[Edited, Schemes]:
    subject = open_edited(kind, id)
    schemes = schemes_of(subject.problem)
    if schemes is None:
        raise NotFound
    return subject, schemes


def _drawn(subject: Edited, scheme: ShaftScheme) -> Drawing:
    return statement_drawings(sketch(subject.problem, scheme, subject.signs))[0]


def _submitted() -> ShaftScheme:
    def multiple(name: str, sign: int = 1) -> Multiple:
        factor = forms.number(f"{name}-factor", Message("Multiplied by"), blank=1)
        if factor <= 0:
            raise Refusal(Message("{value} must be greater than {limit}.", value=factor, limit=0))
        return Multiple(field(name), sign * factor)

    spans = []
    for number in range(1, min(request.form.get("count", 0, type=int), MAX_SEGMENTS + 1) + 1):
        with located(Message("Segment {number}", number=number)):
            sign = -1 if field(f"direction-{number}") == "-" else 1
            torque = multiple(f"torque-{number}", sign) if field(f"torque-{number}") else None
            spans.append(Span(multiple(f"length-{number}"), torque))
    return ShaftScheme("right" if field("fixed") == "right" else "left", tuple(spans))


def _rows(scheme: ShaftScheme, schemes: Schemes) -> list[dict[str, str]]:
    """What each segment's fields start with, also for the segments that are not there yet."""
    spare = Span(Multiple(schemes.lengths[0]), None)
    return [
        {
            "length": span.length.given,
            "length_factor": format_number(span.length.factor, 10),
            "torque": span.torque.given if span.torque else "",
            "torque_factor": format_number(abs(span.torque.factor) if span.torque else 1, 10),
            "direction": "-" if span.torque and span.torque.factor < 0 else "+",
        }
        for span in (*scheme.spans, *[spare] * MAX_SEGMENTS)[:MAX_SEGMENTS]
    ]
