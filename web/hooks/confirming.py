"""Asks before a destructive form is acted on, in a browser that runs no JavaScript."""

from flask import render_template, request

from web.addresses import form_page
from web.launching import FROM_OTHER_SITES


def ask_first() -> str | None:
    """A form with the `confirmation` macro is shown back as a question, to be sent again without it."""
    question = request.form.get("confirm-question")
    if request.method != "POST" or not question or request.blueprint in FROM_OTHER_SITES:
        return None
    return render_template(
        "confirm.html",
        question=question,
        fields=[field for field in request.form.items(multi=True) if not field[0].startswith("confirm-")],
        back=form_page(),
    )
