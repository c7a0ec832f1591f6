"""A problem's tables of profiles."""

from flask import Blueprint, flash
from flask.typing import ResponseReturnValue

from gradebook.entries import required_line
from grader.messages import Message, Refusal
from sheets.stated_tables import stated_table
from sheets.translation import _
from variants.adapting.tables import with_table
from variants.importing.corrections import TableRefusal
from variants.importing.profile_table import NAME, read_profile_table
from variants.problem_files.tables import read_table
from web.edited_problem import PREFIX, open_edited
from web.forms import flash_all
from web.forms.base import digest
from web.forms.profile_tables import ProfileTableForm

blueprint = Blueprint("profile_tables", __name__, url_prefix=PREFIX)


@blueprint.route("/tables/<id:number>", methods=["GET", "POST"])
def edit(edited: str, edited_id: int, number: int) -> ResponseReturnValue:
    form = ProfileTableForm(lambda: open_edited(edited, edited_id), number)
    subject, present = form.subject, form.table
    shown: dict[str, object] = {"file": None, "understood": None, "preview": None, "warnings": (), "mark": ""}

    def save(entry: dict[str, object]) -> ResponseReturnValue:
        changed, notes = with_table(subject.problem, present.id, entry)
        reply = subject.save(changed, subject.url(".edit", number))
        flash_all(tuple(notes), "warning")
        return reply

    def act() -> ResponseReturnValue | None:
        if form.action.value == "choose":
            if form.built_in.value is None:
                raise Refusal("Choose one from the list.")
            return save({"from": form.built_in.value})
        shown["file"] = file = form.carried
        try:
            read = read_profile_table(file.content, file.name, present, form.needed, form.corrections)
        except TableRefusal as refusal:
            shown["understood"] = refusal.understood
            raise
        table, mark = read_table(present.id, read.entry), digest(repr(read.entry))
        preview = stated_table(table, list(table.columns.values()))
        shown.update(understood=read.understood, preview=preview, warnings=read.warnings, mark=mark)
        if form.action.value != "save":
            return None
        if form.previewed.value != mark:
            flash(_("Nothing is saved yet. Check the preview with your corrections, then save."), "warning")
            return None
        return save({"title": required_line(form.title.value, Message("Title")), **read.entry})

    return form.submit(act) or form.editor(
        "profile_table",
        number=number,
        present=stated_table(present, [present.columns[id] for id in form.needed]),
        name_id=NAME,
        **shown,
    )
