"""All of a problem's schemes on one sheet."""

from flask import Blueprint
from flask.typing import ResponseReturnValue

from sheets.figures.drawing import statement_drawings
from variants.adapting.schemes import free_number, numbers_in, own_numbers, variant_to_draw
from variants.adapting.sketched import free_to_sketch, kind_of
from variants.adapting.ties import tying_names
from web.edited_problem import PREFIX, open_edited
from web.forms.schemes import SchemesForm

blueprint = Blueprint("own_schemes", __name__, url_prefix=f"{PREFIX}/schemes")
_MOST_NAMES = 6


@blueprint.route("", methods=["GET", "POST"])
def index(edited: str, edited_id: int) -> ResponseReturnValue:
    form = SchemesForm(lambda: open_edited(edited, edited_id))
    subject, contents = form.subject, form.contents

    def save() -> ResponseReturnValue:
        changed, added = form.changed()
        then = subject.url(".index") + (f"#scheme-{added}" if added else "")
        return subject.save(changed, then, [added] if added else [])

    numbers = numbers_in(contents)
    return form.submit(save) or form.editor(
        "schemes",
        drawings={
            n: statement_drawings(variant_to_draw(subject.problem, n, subject.signs), with_hidden=True)
            for n in numbers
        },
        own=own_numbers(contents),
        sketched=free_to_sketch(contents),
        has_structure=bool(kind := kind_of(contents, numbers[-1])),
        tying=tying_names(contents, kind, numbers[-1])[:_MOST_NAMES] if kind else [],
        free=free_number(contents),
    )
