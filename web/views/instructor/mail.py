"""A course's mail."""

from flask import Blueprint, flash, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.mail import course_mail, reminders
from gradebook.people.students import student_with_link
from gradebook.teaching.groups import groups_in
from sheets.translation import _, ngettext
from web.forms.base import NewForm
from web.forms.mail import MailLinksForm, ReminderForm
from web.service import require_mail
from web.sessions import as_staff, member_of

blueprint = Blueprint("mail", __name__)
blueprint.before_request(require_mail)


@blueprint.get("/courses/<id:course_id>/mail")
def index(course_id: int) -> str:
    shown = course_mail.mail_overview(*as_staff(course_id))
    return render_template(
        "courses/mail.html",
        member=shown.member,
        overview=shown,
        links=MailLinksForm.of(list(groups_in(*as_staff(course_id)))),
        reminder=ReminderForm.of(shown.member.course),
    )


def _page_of(course_id: int) -> str:
    return url_for(".index", course_id=member_of(course_id, instructor=True).course_id)


@blueprint.post("/courses/<id:course_id>/mail/links")
def send_links(course_id: int) -> ResponseReturnValue:
    form = MailLinksForm.of(list(groups_in(*as_staff(course_id))))

    def save() -> None:
        if count := course_mail.mail_links(*as_staff(course_id), form.chosen_group, again=form.again.value):
            flash(ngettext("{count} link is on its way.", "{count} links are on their way.", count))
        else:
            flash(
                _("Nothing was sent: their links are mailed already, or they have no email addresses."),
                "warning",
            )

    return form.press(save, _page_of(course_id))


@blueprint.post("/students/<id:student_id>/mail")
def send_link(student_id: int) -> ResponseReturnValue:
    def save() -> None:
        course_mail.mail_link(*as_staff(student_id))
        flash(ngettext("{count} link is on its way.", "{count} links are on their way.", 1))

    return NewForm().press(
        save, url_for("people.student", student_id=student_with_link(*as_staff(student_id)).id)
    )


@blueprint.post("/courses/<id:course_id>/mail/reminder")
def reminder(course_id: int) -> ResponseReturnValue:
    form = ReminderForm(lambda: member_of(course_id, instructor=True).course)

    def save() -> None:
        reminders.set_reminder(*as_staff(course_id), form.hours.value)
        flash(_("Saved."))

    return form.press(save, _page_of(course_id))


@blueprint.post("/courses/<id:course_id>/mail/again")
def send_again(course_id: int) -> ResponseReturnValue:
    def save() -> None:
        course_mail.mail_again(*as_staff(course_id))
        flash(_("They are being sent again. Reload this page to see how it goes."))

    return NewForm().press(save, _page_of(course_id))
