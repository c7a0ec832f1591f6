"""First-run set-up, signing in and out, and passwords."""

import hmac

from flask import (
    Blueprint,
    flash,
    g,
    redirect,
    render_template,
    request,
    url_for,
)
from flask.typing import ResponseReturnValue

from gradebook.mail.requests import ask_for_mail
from gradebook.people import accounts
from gradebook.people.sessions import end_all_sessions
from gradebook.people.tries import limited
from gradebook.tables import Mail
from sheets.translation import _
from web import sessions
from web.addresses import own_page_or_home
from web.forms.accounts import (
    ChangePasswordForm,
    EmailForm,
    InvitationForm,
    LostForm,
    NameForm,
    SetupForm,
    SignInForm,
)
from web.hooks.limits import (
    client_address,
    count_wrong_link,
    own_password_limit,
)
from web.hooks.once import repeatable
from web.service import address_is_local, database, require_mail, service
from web.sessions import admit, current_account, start_session

blueprint = Blueprint("accounts", __name__)


@blueprint.get("/")
def home() -> ResponseReturnValue:
    if g.student:
        return redirect(url_for("student.home"))
    return redirect(url_for("courses.index" if g.account else ".sign_in"))


def _awaits_setup() -> bool:
    return not service().demo and accounts.needs_setup(database())


def _may_set_up() -> bool:
    """At the server's own keyboard, or with the code from its console: not whoever gets there first."""
    is_proxied = any(
        name.lower().startswith(("x-forwarded", "forwarded", "x-real-ip")) for name, value in request.headers
    )
    if request.remote_addr in ("127.0.0.1", "::1") and address_is_local() and not is_proxied:
        return True
    return hmac.compare_digest(request.args.get("code", "").encode(), service().setup_code.encode())


@blueprint.route("/setup", methods=["GET", "POST"])
def setup() -> ResponseReturnValue:
    if not _awaits_setup():
        return redirect(url_for(".home"))
    if not _may_set_up():
        if "code" in request.args:
            count_wrong_link()
        advice = _("Open the set-up link that “twistmark serve” printed when it started.")
        return render_template(
            "error.html", title=_("Twistmark is not set up yet"), advice=advice, typed={}
        ), 403
    form = SetupForm()

    def save() -> ResponseReturnValue:
        admit(accounts.set_up(database(), form.name.value, form.login.value, form.chosen()))
        return redirect(url_for("courses.index"))

    return form.submit(save) or form.page("accounts/setup.html")


@blueprint.route("/sign-in", methods=["GET", "POST"])
def sign_in() -> ResponseReturnValue:
    if _awaits_setup():
        return redirect(url_for(".setup"))
    form = SignInForm()

    def enter() -> ResponseReturnValue:
        admit(form.account())
        return redirect(own_page_or_home(request.args.get("next", ""), "courses.index"))

    return form.submit(enter) or form.page("accounts/sign_in.html")


@blueprint.post("/sign-out")
@repeatable
def sign_out() -> ResponseReturnValue:
    sessions.sign_out()
    flash(_("You are signed out."))
    return redirect(url_for(".sign_in"))


@blueprint.post("/sign-out/elsewhere")
def sign_out_elsewhere() -> ResponseReturnValue:
    start_session(end_all_sessions(database(), g.student or current_account()), sessions.launched_courses())
    flash(_("All other browsers are signed out."))
    return redirect(url_for(".home"))


@blueprint.route("/invitations/<token>", methods=["GET", "POST"])
def invitation(token: str) -> ResponseReturnValue:
    invited = accounts.invited_account(database(), token)
    form = InvitationForm(invited)

    def save() -> ResponseReturnValue:
        email = form.email.value if service().sends_mail else None
        admit(accounts.accept_invitation(database(), token, form.chosen(), email))
        return redirect(url_for("courses.index"))

    return form.submit(save) or form.page("accounts/invitation.html", invited=invited)


@blueprint.route("/password", methods=["GET", "POST"])
def password() -> ResponseReturnValue:
    account, form = current_account(), ChangePasswordForm()

    def save() -> ResponseReturnValue:
        new = form.chosen()
        with limited(database(), own_password_limit(account)):
            changed = accounts.change_password(database(), account, form.current.value, new)
        admit(changed)
        flash(_("Your password is changed, and other browsers are signed out."))
        return redirect(url_for("courses.index"))

    return form.submit(save) or form.page("accounts/password.html")


@blueprint.route("/email", methods=["GET", "POST"])
def email() -> ResponseReturnValue:
    account = current_account()
    require_mail()
    form = EmailForm(lambda: accounts.account_by_id(database(), account.id))

    def save() -> ResponseReturnValue:
        with limited(database(), own_password_limit(account)):
            accounts.change_own_email(database(), account, form.current.value, form.email.value)
        flash(_("Saved."))
        return redirect(url_for("courses.index"))

    return form.submit(save) or form.page("accounts/email.html")


@blueprint.route("/lost/<any(link, password):what>", methods=["GET", "POST"])
def lost(what: str) -> ResponseReturnValue:
    require_mail()
    form, kind = LostForm(), Mail.LINK_REQUEST if what == "link" else Mail.PASSWORD_REQUEST

    def ask() -> ResponseReturnValue:
        ask_for_mail(database(), kind, form.email.value, client_address())
        flash(_("If Twistmark knows this address, a link is on its way to it. Look among your spam too."))
        return redirect(url_for(".lost", what=what))

    return form.submit(ask) or form.page("accounts/lost.html", what=what)


@blueprint.route("/name", methods=["GET", "POST"])
def name() -> ResponseReturnValue:
    form = NameForm(lambda: accounts.account_by_id(database(), current_account().id))

    def save() -> ResponseReturnValue:
        accounts.change_own_name(database(), form.subject.id, form.name.value)
        flash(_("Saved."))
        return redirect(url_for("courses.index"))

    return form.submit(save) or form.page("accounts/name.html")
