"""Who is new, changed or gone in a list of students, before anything is saved."""

from dataclasses import replace

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.entries import MAX_LENGTH, one_line
from gradebook.importing import uploads
from gradebook.importing.uploads import UploadKind
from gradebook.people import courses, students
from gradebook.tables import Upload
from grader.messages import Message, Refusal
from sheets.pdf.names import printing_warnings
from sheets.translation import _, ngettext
from variants.tables.corrections import TableRefusal, Understanding
from variants.tables.roster import Roster, read_roster
from web.forms.corrections import corrections_from, encoding_names, reads_alike, submitted_choices
from web.service import database
from web.sessions import current_account
from web.views.instructor.people import remind_to_issue

blueprint = Blueprint("roster_preview", __name__, url_prefix="/imports/rosters/<id:roster_upload_id>")


@blueprint.get("")
def show(roster_upload_id: int) -> ResponseReturnValue:
    return _page(uploads.open_upload(database(), current_account().id, UploadKind.ROSTER, roster_upload_id))


@blueprint.post("")
def submit(roster_upload_id: int) -> ResponseReturnValue:
    upload = uploads.open_upload(database(), current_account().id, UploadKind.ROSTER, roster_upload_id)
    if "discard" not in request.form:
        choices = submitted_choices(upload.choices, ["group"])
        is_as_shown = reads_alike(upload.choices, choices, ["group"])
        uploads.remember_choices(database(), upload, choices)
        upload.choices = choices
        if "save" in request.form and not is_as_shown:
            flash(_("Nothing is saved yet. Check the preview with your corrections, then save."), "warning")
        if "save" not in request.form or not is_as_shown:
            return redirect(url_for(".show", roster_upload_id=upload.id))
        try:
            _save(upload)
        except Refusal as refusal:
            return _page(upload, refusal), 422
    uploads.discard_upload(database(), upload)
    return redirect(url_for("people.roster", course_id=upload.course_id))


def _read(upload: Upload) -> Roster:
    roster = read_roster(upload.content, upload.file_name, corrections_from(upload.choices))
    group = one_line(upload.choices.get("group", ""))[:MAX_LENGTH]
    return replace(roster, entries=tuple(replace(each, group=group or each.group) for each in roster.entries))


def _save(upload: Upload) -> None:
    leaving = request.form.getlist("left", type=int)
    done = students.enrol(database(), upload.account_id, upload.course_id, _read(upload).entries, leaving)
    flash(_("Students added: {added}. Updated: {updated}.", added=done.added, updated=done.updated))
    if done.left:
        flash(
            ngettext(
                "{count} student is marked as having left.",
                "{count} students are marked as having left.",
                done.left,
            )
        )
    if done.added:
        remind_to_issue(upload.course_id)


def _understood(upload: Upload) -> Understanding:
    """Without the choice of columns, for when that is what is at fault."""
    whole_file = corrections_from({name: upload.choices.get(name, "") for name in ("sheet", "encoding")})
    try:
        return read_roster(upload.content, upload.file_name, whole_file).understood
    except TableRefusal as refusal:
        return refusal.understood


def _warnings(roster: Roster) -> list[Message]:
    students = ((entry.name, entry.code) for entry in roster.entries)
    return [*roster.warnings, *printing_warnings(students, (entry.group or "" for entry in roster.entries))]


def _page(upload: Upload, refusal: Refusal | None = None) -> str:
    reader = (database(), upload.account_id, upload.course_id)
    roster = None
    try:
        roster = _read(upload)
        understood = roster.understood
    except Refusal as fault:
        refusal, understood = (
            fault,
            fault.understood if isinstance(fault, TableRefusal) else _understood(upload),
        )
    return render_template(
        "importing/roster.html",
        member=courses.open_course(*reader),
        upload=upload,
        choices=upload.choices,
        understood=understood,
        warnings=_warnings(roster) if roster else (),
        faults=refusal.messages if refusal else (),
        changes=roster and students.roster_changes(*reader, roster.entries),
        encodings=encoding_names(),
        column_names={
            "id": _("Student id"),
            "name": _("Full name"),
            "family_name": _("Family name"),
            "given_name": _("Given name"),
            "middle_name": _("Middle name"),
            "email": _("Email"),
            "group": _("Group"),
            "position": _("Number in the group's list"),
            "variant": _("Variant"),
            "role": _("Role"),
            "status": _("Status"),
        },
    )
