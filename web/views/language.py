"""Choosing one's language."""

from flask import Blueprint, g, redirect, session
from flask.typing import ResponseReturnValue

from gradebook.people.languages import choose_language
from sheets.translation import LANGUAGE_NAMES
from web.addresses import own_page_or_home
from web.forms import field
from web.hooks.once import repeatable
from web.service import database

blueprint = Blueprint("language", __name__)


@blueprint.post("/language")
@repeatable
def choose() -> ResponseReturnValue:
    language, wanted = field("language"), field("next")
    if language in LANGUAGE_NAMES:
        if person := g.account or g.student:
            choose_language(database(), person, language)
        else:
            session["language"] = language
    return redirect(own_page_or_home(wanted), 303)
