"""Who is new, changed or gone in a list of students, before anything is saved."""

from dataclasses import replace

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.entries import MAX_LENGTH, one_line
from gradebook.importing import uploads
from gradebook.importing.uploads import UploadKind
from gradebook.lti import rosters
from gradebook.people import students
from gradebook.tables import Upload
from gradebook.teaching.assignments import assignments_of
from grader.messages import Message, Refusal
from sheets.pdf.names import printing_warnings
from sheets.translation import _, ngettext
from variants.importing.corrections import TableRefusal, Understanding
from variants.importing.rosters.reading import Roster, RosterEntry, read_roster
from web.forms.corrections import corrections_from
from web.forms.previews import RosterForm, RosterPreview, answers_in
from web.service import database
from web.sessions import current_account, member_of
from web.uploaded_files import file_is_gone, show_again
from web.views.instructor.people import remind_to_issue

blueprint = Blueprint("roster_preview", __name__, url_prefix="/imports/rosters/<id:roster_upload_id>")


@blueprint.get("")
def show(roster_upload_id: int) -> ResponseReturnValue:
    upload = _opened(roster_upload_id)
    if upload.lms_course_id and not upload.content:
        fault = rosters.why_not_fetched(database(), upload)
        return render_template(
            "importing/fetching.html", member=member_of(upload.course_id), upload=upload, fault=fault
        )
    return _page(_form(roster_upload_id))


@blueprint.post("")
def submit(roster_upload_id: int) -> ResponseReturnValue:
    form = _form(roster_upload_id)
    upload = form.subject.upload

    def save() -> ResponseReturnValue:
        roster = form.subject.roster
        if not (form.save.value and form.is_as_shown and roster):
            return show_again(form, form.to_remember, url_for(".show", roster_upload_id=upload.id))
        _enrol(upload, roster, form)
        listed = assignments_of(database(), upload.account_id, upload.course_id)
        is_term_waiting = len(listed) > 1 and not any(each.issued_at for each in listed)
        return discard("ready_terms.issue" if is_term_waiting else "people.roster")

    def discard(then: str = "people.roster") -> ResponseReturnValue:
        uploads.discard_upload(database(), upload)
        return redirect(url_for(then, course_id=upload.course_id))

    return discard() if form.is_discarded else form.submit(save) or _page(form)


blueprint.register_error_handler(NotFound, file_is_gone)


def _opened(upload_id: int) -> Upload:
    return uploads.open_upload(database(), current_account().id, UploadKind.ROSTER, upload_id)


def _from_lms(upload: Upload) -> RosterPreview:
    if not upload.content:
        return RosterPreview(upload, Understanding(), (), None, None)
    roster = Roster(
        tuple(RosterEntry(each.code, each.name, each.email) for each in rosters.people_in(upload))
    )
    found = rosters.compare_with_lms(database(), upload, answers_in(upload.choices), _group(upload))
    return RosterPreview(
        upload, roster.understood, (), roster, found.changes, [each.name for each in found.left_out]
    )


def _form(upload_id: int) -> RosterForm:
    first, roster = _opened(upload_id), None
    if first.lms_course_id:
        return RosterForm(lambda: _from_lms(_opened(upload_id)))
    faults: tuple[Message, ...] = ()
    try:
        roster = _read(first)
        understood = roster.understood
    except Refusal as fault:
        faults = fault.messages
        understood = fault.understood if isinstance(fault, TableRefusal) else _understood(first)

    def read() -> RosterPreview:
        upload = _opened(upload_id)
        of_course = (database(), upload.account_id, upload.course_id)
        answers = answers_in(upload.choices)
        changes = students.roster_changes(*of_course, roster.entries, answers) if roster else None
        return RosterPreview(upload, understood, faults, roster, changes)

    return RosterForm(read)


def _group(upload: Upload) -> str:
    return one_line(upload.choices.get("group", ""))[:MAX_LENGTH]


def _read(upload: Upload) -> Roster:
    roster = read_roster(upload.content, upload.file_name, corrections_from(upload.choices))
    group = _group(upload)
    return replace(roster, entries=tuple(replace(each, group=group or each.group) for each in roster.entries))


def _enrol(upload: Upload, roster: Roster, form: RosterForm) -> None:
    answers, leaving = answers_in(upload.choices), form.left.value
    if upload.lms_course_id:
        done = rosters.enrol_from_lms(
            database(), upload, answers, _group(upload), leaving, form.not_ours.value
        )
    else:
        done = students.enrol(
            database(), upload.account_id, upload.course_id, roster.entries, leaving, answers
        )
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


def _page(form: RosterForm) -> ResponseReturnValue:
    preview = form.subject
    return form.page(
        "importing/roster.html",
        member=member_of(preview.upload.course_id),
        upload=preview.upload,
        understood=preview.understood,
        warnings=_warnings(preview.roster) if preview.roster else (),
        faults=preview.faults,
        changes=preview.changes,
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
