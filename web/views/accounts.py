"""First-run set-up, signing in and out, and passwords."""

import hmac

from flask import (
    Blueprint,
    Response,
    after_this_request,
    flash,
    g,
    redirect,
    render_template,
    request,
    url_for,
)
from flask.typing import ResponseReturnValue

from gradebook.people import accounts
from gradebook.people.sessions import end_all_sessions
from gradebook.people.tries import Limit, limited
from gradebook.tables import Account
from grader.messages import Message, Refusal
from sheets.translation import _
from web import sessions
from web.addresses import own_page_or_home
from web.forms import field
from web.hooks.limits import PASSWORDS_FROM_ONE_PLACE, count_wrong_link, password_limits, remember_browser
from web.hooks.once import repeatable
from web.service import address_is_local, database, service
from web.sessions import current_account, start_session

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
    if request.method == "GET":
        return render_template("accounts/setup.html")
    try:
        _admit(accounts.set_up(database(), field("name"), field("login"), _new_password()))
    except Refusal as refusal:
        return render_template("accounts/setup.html", faults=refusal.messages), 422
    return redirect(url_for("courses.index"))


@blueprint.route("/sign-in", methods=["GET", "POST"])
def sign_in() -> ResponseReturnValue:
    if _awaits_setup():
        return redirect(url_for(".setup"))
    if request.method == "GET":
        return render_template("accounts/sign_in.html")
    try:
        with limited(database(), *password_limits(field("login"))):
            account = accounts.sign_in(database(), field("login"), field("password"))
        _admit(account)
    except Refusal as refusal:
        return render_template("accounts/sign_in.html", faults=refusal.messages), 422
    return redirect(own_page_or_home(request.args.get("next", ""), "courses.index"))


@blueprint.post("/sign-out")
@repeatable
def sign_out() -> ResponseReturnValue:
    sessions.sign_out()
    flash(_("You are signed out."))
    return redirect(url_for(".sign_in"))


@blueprint.post("/sign-out/elsewhere")
def sign_out_elsewhere() -> ResponseReturnValue:
    start_session(end_all_sessions(database(), g.student or current_account()))
    flash(_("All other browsers are signed out."))
    return redirect(url_for(".home"))


@blueprint.route("/invitations/<token>", methods=["GET", "POST"])
def invitation(token: str) -> ResponseReturnValue:
    invited = accounts.invited_account(database(), token)
    if request.method == "GET":
        return render_template("accounts/invitation.html", invited=invited)
    try:
        _admit(accounts.accept_invitation(database(), token, _new_password()))
    except Refusal as refusal:
        return render_template("accounts/invitation.html", invited=invited, faults=refusal.messages), 422
    return redirect(url_for("courses.index"))


@blueprint.route("/password", methods=["GET", "POST"])
def password() -> ResponseReturnValue:
    account = current_account()
    if request.method == "GET":
        return render_template("accounts/password.html")
    try:
        new = _new_password()
        with limited(database(), Limit(f"account {account.id}", PASSWORDS_FROM_ONE_PLACE)):
            account = accounts.change_password(database(), account, field("current"), new)
        _admit(account)
    except Refusal as refusal:
        return render_template("accounts/password.html", faults=refusal.messages), 422
    flash(_("Your password is changed, and other browsers are signed out."))
    return redirect(url_for("courses.index"))


def _admit(account: Account) -> None:
    start_session(account)

    @after_this_request
    def remember(response: Response) -> Response:
        remember_browser(response, account)
        return response


def _new_password() -> str:
    if field("password") != field("password_again"):
        raise Refusal(Message("The two passwords differ."))
    return field("password")
