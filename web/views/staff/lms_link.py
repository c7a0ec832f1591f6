"""A course's link to an LMS: its students, and the scores that go back."""

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.lti import columns, links, overview, rosters, settling
from sheets.translation import _
from web.forms.base import NewForm
from web.forms.lms import MatchButton, SendAgainButton, SendingButton, SettleForm, ZerosForm
from web.sessions import as_staff, member_of

blueprint = Blueprint("lms_link", __name__)
_LINK, _PERSON = "/lms-courses/<id:link_id>", "/lms-students/<id:known_id>"


@blueprint.get("/courses/<id:course_id>/lms")
def index(course_id: int) -> str:
    shown = overview.lms_overview(*as_staff(course_id))
    return render_template(
        "lms_link/index.html", member=shown.member, overview=shown, zeros_form=ZerosForm.of
    )


def _page_of(link_id: int, *, instructor: bool = True) -> str:
    return url_for(".index", course_id=links.open_link(*as_staff(link_id), instructor=instructor).course_id)


@blueprint.post(f"{_LINK}/roster")
def fetch_roster(link_id: int) -> ResponseReturnValue:
    def save() -> ResponseReturnValue:
        return redirect(
            url_for("roster_preview.show", roster_upload_id=rosters.ask_for_roster(*as_staff(link_id)).id)
        )

    return NewForm().press(save, _page_of(link_id))


@blueprint.post(f"{_LINK}/zeros")
def zeros(link_id: int) -> ResponseReturnValue:
    form = ZerosForm(lambda: links.open_link(*as_staff(link_id), instructor=True))

    def save() -> None:
        links.set_zeros(*as_staff(link_id), form.sends_zeros.value)
        flash(_("Saved."))

    return form.press(save, _page_of(link_id))


@blueprint.post(f"{_LINK}/assignments/<id:assignment_id>")
def sending(link_id: int, assignment_id: int) -> ResponseReturnValue:
    form = SendingButton()
    return form.press(
        lambda: columns.set_sending(*as_staff(link_id), assignment_id, form.is_on.value), _page_of(link_id)
    )


@blueprint.post(f"{_LINK}/again")
def send_again(link_id: int) -> ResponseReturnValue:
    form = SendAgainButton()

    def save() -> None:
        overview.send_again(*as_staff(link_id), even_arrived=form.even_arrived.value)
        flash(_("They are being sent again. Reload this page to see how it goes."))

    return form.press(save, _page_of(link_id, instructor=False))


@blueprint.post(f"{_LINK}/delete")
def unlink(link_id: int) -> ResponseReturnValue:
    def save() -> None:
        links.unlink(*as_staff(link_id))
        flash(_("The LMS's course is unlinked."))

    return NewForm().press(save, _page_of(link_id))


@blueprint.route(_PERSON, methods=["GET", "POST"])
def settle(known_id: int) -> ResponseReturnValue:
    form = SettleForm(lambda: settling.open_doubt(*as_staff(known_id)))
    course_id = form.subject.link.course_id

    def save() -> ResponseReturnValue:
        settling.settle(*as_staff(known_id), form.student_id)
        flash(_("They can now open their work from the LMS."))
        return redirect(url_for(".index", course_id=course_id))

    return form.submit(save) or form.page(
        "lms_link/settle.html", member=member_of(course_id), button=MatchButton.of(form.subject.known)
    )


@blueprint.post(f"{_PERSON}/aside")
def set_aside(known_id: int) -> ResponseReturnValue:
    form = MatchButton(lambda: settling.open_doubt(*as_staff(known_id)).known)
    return form.press(lambda: settling.set_aside(*as_staff(known_id)), _page_of(form.subject.lms_course_id))


@blueprint.post(f"{_PERSON}/undo")
def undo_match(known_id: int) -> ResponseReturnValue:
    def save() -> None:
        settling.undo_match(*as_staff(known_id))
        flash(
            _("The match is undone, and the student is signed out everywhere. Look whose answers they have.")
        )

    form = MatchButton(lambda: settling.open_doubt(*as_staff(known_id)).known)
    return form.press(save, _page_of(form.subject.lms_course_id))
