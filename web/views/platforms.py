"""The LMSs that are registered, for whoever administers the service."""

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import AdminsOnly, is_admin
from gradebook.lti import keys, platforms
from sheets.translation import _
from web.forms.lms import InvitePlatformForm, PlatformForm, RemovePlatformButton, RotateKeyButton
from web.service import database, public_address
from web.sessions import as_staff, current_account

blueprint = Blueprint("platforms", __name__, url_prefix="/platforms")


@blueprint.before_request
def _only_admins() -> None:
    if not is_admin(current_account()):
        raise AdminsOnly


@blueprint.get("")
def index(inviting: InvitePlatformForm | None = None) -> str:
    return render_template(
        "platforms/index.html",
        listed=platforms.list_platforms(database(), current_account().id),
        inviting=inviting or InvitePlatformForm(),
        rotating=RotateKeyButton.of(keys.key_id(database())),
        address=public_address(),
    )


@blueprint.post("/invitations")
def invite() -> ResponseReturnValue:
    form = InvitePlatformForm()

    def save() -> ResponseReturnValue:
        token = platforms.invite_platform(*as_staff(form.name.value), form.hosts.value.splitlines())
        flash(
            _(
                "Give this link to the LMS's administrator. It works once, for {days} days, and is not shown again.",
                days=platforms.INVITATION_DAYS,
            )
        )
        flash(public_address() + url_for("registering.register", token=token), "secret")
        return redirect(url_for(".index"))

    return form.submit(save) or (index(form), form.status)


@blueprint.route("/new", methods=["GET", "POST"])
def add() -> ResponseReturnValue:
    return _edit(PlatformForm.of(None), None)


@blueprint.route("/<id:platform_id>", methods=["GET", "POST"])
def edit(platform_id: int) -> ResponseReturnValue:
    form = PlatformForm(lambda: platforms.open_platform(*as_staff(platform_id)).platform)
    return _edit(form, RemovePlatformButton.of(platforms.open_platform(*as_staff(platform_id)).courses))


def _edit(form: PlatformForm, removal: RemovePlatformButton | None) -> ResponseReturnValue:
    def save() -> ResponseReturnValue:
        platforms.save_platform(*as_staff(form.subject.id if form.subject else None), form.registration)
        flash(_("Saved."))
        return redirect(url_for(".index"))

    return form.submit(save) or form.page(
        "platforms/edit.html",
        removal=removal,
        address=public_address(),
        public_key=keys.public_pem(database()),
    )


@blueprint.post("/<id:platform_id>/delete")
def remove(platform_id: int) -> ResponseReturnValue:
    def save() -> None:
        platforms.remove_platform(*as_staff(platform_id))
        flash(_("The LMS is removed."))

    form = RemovePlatformButton(lambda: platforms.open_platform(*as_staff(platform_id)).courses)
    return form.press(save, url_for(".index"))


@blueprint.post("/key")
def rotate() -> ResponseReturnValue:
    def save() -> None:
        keys.rotate_key(database(), current_account().id)
        flash(
            _("Twistmark signs with a new key. An LMS into which the old one was pasted needs the new one.")
        )

    return RotateKeyButton(lambda: keys.key_id(database())).press(save, url_for(".index"))
