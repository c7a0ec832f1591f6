"""The language of a request."""

from flask import g, request, session

from gradebook.people.languages import language_of
from sheets.translation import LANGUAGE_NAMES, set_language
from web.service import database


def speak_to_a_stranger() -> None:
    """Before anyone is known, so that even a failure to look them up is told in their language."""
    accepted = (tag.lower().replace("_", "-").partition("-")[0] for tag in request.accept_languages.values())
    set_language(session.get("language") or next((each for each in accepted if each in LANGUAGE_NAMES), "en"))


def speak_to_the_person() -> None:
    person = g.account or g.student
    if person and (language := language_of(database(), person)):
        set_language(language)


def forget_language(_error: BaseException | None) -> None:
    """The thread goes on to other work."""
    set_language("en")
