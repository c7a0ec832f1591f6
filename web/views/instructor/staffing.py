"""A course's staff."""

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.entries import required_line
from gradebook.people import staffing
from gradebook.people.accounts import INVITATION_DAYS
from gradebook.tables import Account
from grader.messages import Message, excerpt
from sheets.translation import _, list_separator
from web.forms.accounts import NameForm
from web.forms.people import ColleagueButton, NewStaffForm, PasswordLinkButton
from web.service import database, public_address, service
from web.sessions import as_staff, member_of

blueprint = Blueprint("staffing", __name__, url_prefix="/courses/<id:course_id>/staff")


@blueprint.get("")
def index(course_id: int, form: NewStaffForm | None = None) -> str:
    staff = staffing.staff_of(*as_staff(course_id))
    return render_template(
        "courses/staff.html",
        member=member_of(course_id),
        staff=[(each, PasswordLinkButton.of(each), ColleagueButton.of(each)) for each in staff],
        form=form or NewStaffForm(),
    )


@blueprint.post("")
def add(course_id: int) -> ResponseReturnValue:
    member, form = member_of(course_id, instructor=True), NewStaffForm()

    def save() -> ResponseReturnValue:
        name = "" if form.means_holder else required_line(form.name.value, Message("Name"))
        try:
            added, token = staffing.add_staff(
                database(),
                member.account_id,
                course_id,
                name,
                form.login.value,
                form.role.value,
                form.email.value,
            )
        except staffing.UsernameTaken as taken:
            form.holder = taken.holder
            raise
        if token:
            _show_link(added, token)
        else:
            flash(_("{name} is now on the staff, and signs in as before.", name=added.name))
        return redirect(url_for(".index", course_id=course_id))

    return form.submit(save) or (index(course_id, form), form.status)


def _show_link(invited: Account, token: str) -> None:
    if invited.email and service().sends_mail:
        flash(
            _("The link is being mailed to {email}. You can also pass it on yourself.", email=invited.email)
        )
    flash(
        _(
            "Send this link to {name}, to choose a password. It works once, for {days} days, and is not shown again.",
            name=invited.name,
            days=INVITATION_DAYS,
        )
    )
    flash(public_address() + url_for("accounts.invitation", token=token), "secret")


@blueprint.post("/<id:colleague_id>/invitation")
def invite_again(course_id: int, colleague_id: int) -> ResponseReturnValue:
    of_colleague = (*as_staff(course_id), colleague_id)
    form = PasswordLinkButton(lambda: staffing.open_colleague(*of_colleague))
    return form.press(
        lambda: _show_link(*staffing.invite_again(*of_colleague)), url_for(".index", course_id=course_id)
    )


@blueprint.post("/<id:colleague_id>/remove")
def remove(course_id: int, colleague_id: int) -> ResponseReturnValue:
    of_colleague = (*as_staff(course_id), colleague_id)

    def save() -> None:
        holders = staffing.remove_staff(*of_colleague)
        flash(_("They are no longer on this course's staff."))
        if holders:
            names = excerpt(list_separator().join(each.name for each in holders), 200)
            flash(
                _("The unused password links of these colleagues have ended too: {names}.", names=names),
                "warning",
            )

    form = ColleagueButton(lambda: staffing.open_colleague(*of_colleague))
    return form.press(save, url_for(".index", course_id=course_id))


@blueprint.route("/<id:colleague_id>/name", methods=["GET", "POST"])
def rename(course_id: int, colleague_id: int) -> ResponseReturnValue:
    of_colleague = (*as_staff(course_id), colleague_id)
    form = NameForm(lambda: staffing.open_colleague(*of_colleague).account)

    def save() -> ResponseReturnValue:
        staffing.rename_colleague(*of_colleague, form.name.value)
        flash(_("Saved."))
        return redirect(url_for(".index", course_id=course_id))

    return form.submit(save) or form.page("courses/colleague.html", member=member_of(course_id))
