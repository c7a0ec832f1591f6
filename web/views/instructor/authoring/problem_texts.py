"""A problem's texts in each language."""

from flask import Blueprint
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from sheets.translation import LANGUAGE_NAMES
from web.edited_problem import PREFIX, open_edited
from web.forms.problem_texts import TranslationsForm

blueprint = Blueprint("problem_texts", __name__, url_prefix=PREFIX)


@blueprint.route("/languages/<id:number>", methods=["GET", "POST"])
def edit(edited: str, edited_id: int, number: int) -> ResponseReturnValue:
    languages = dict(enumerate(LANGUAGE_NAMES, 1))
    if number not in languages:
        raise NotFound
    form = TranslationsForm(lambda: open_edited(edited, edited_id), languages[number])
    subject = form.subject

    def save() -> ResponseReturnValue | None:
        if form.action.value == "save":
            return subject.save(form.problem, subject.url(".edit", number))
        form.take_outdated(form.action.value)
        return None

    return form.submit(save) or form.editor("languages", languages=LANGUAGE_NAMES)
