"""Choosing one's language."""

import re

from flask import Blueprint, g, redirect, session, url_for
from flask.typing import ResponseReturnValue

from gradebook.people.languages import choose_language
from sheets.translation import LANGUAGE_NAMES
from web.forms import field
from web.service import database

blueprint = Blueprint("language", __name__)


@blueprint.post("/language")
def choose() -> ResponseReturnValue:
    language, wanted = field("language"), field("next")
    if language in LANGUAGE_NAMES:
        if person := g.account or g.student:
            choose_language(database(), person, language)
        else:
            session["language"] = language
    is_ours = re.fullmatch(r"(/[\w][\w.-]*)+(\?[\w=&%.+-]*)?", wanted, re.ASCII)
    return redirect(wanted if is_ours else url_for("accounts.home"), 303)
