"""The addresses that an LMS is given."""

from urllib.parse import urlencode

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.lti.claims import LaunchRefused, lacking, text_in
from gradebook.lti.hosts import with_query
from gradebook.lti.keys import published_keys
from gradebook.lti.launches import accept_launch, platform_for_login
from grader.messages import Message
from web.forms import field
from web.hooks.once import repeatable
from web.launching import bare_page, login_of, new_login
from web.service import database, public_address

blueprint = Blueprint("lti", __name__, url_prefix="/lti")
_OWN_WINDOW = "own_window"


@blueprint.get("/jwks")
def keys() -> ResponseReturnValue:
    return {"keys": published_keys(database())}


def _may_be_framed() -> bool:
    """Older browsers do not say, and there the page's script looks."""
    if destination := request.headers.get("Sec-Fetch-Dest"):
        return destination != "document"
    return "text/html" in request.headers.get("Accept", "") and _OWN_WINDOW not in request.args


@blueprint.route("/login", methods=["GET", "POST"])
@repeatable
def login() -> ResponseReturnValue:
    sent = request.form if request.method == "POST" and request.form else request.args
    for name in ("iss", "login_hint"):
        if not sent.get(name):
            raise lacking(name)
    platform = platform_for_login(database(), sent["iss"], sent.get("client_id", ""))
    hints = {name: sent[name] for name in ("login_hint", "lti_message_hint") if name in sent}
    if _may_be_framed():
        again = urlencode({"iss": platform.issuer, "client_id": platform.client_id, **hints, _OWN_WINDOW: 1})
        return bare_page("lti/framed.html", address=f"{public_address()}{url_for('.login')}?{again}")
    state, nonce = new_login(platform.id)
    asked = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": public_address() + url_for(".launch"),
        "state": state,
        "nonce": nonce,
    }
    return redirect(with_query(platform.login_url, asked | hints))


@blueprint.route("/launch", methods=["GET", "POST"])
@repeatable
def launch() -> ResponseReturnValue:
    if error := text_in(field("error_description") or field("error")):
        login_of(field("state"))  # or any site could have its own words shown here
        raise LaunchRefused(401, Message("The LMS answered: {answer}", answer=error))
    if not field("id_token"):
        raise lacking("id_token")
    platform_id, nonce = login_of(field("state"))
    accept_launch(database(), platform_id, nonce, field("id_token"))
    # A form from another site does not bring the browser's session, but this redirect does.
    return redirect(url_for("arriving.enter", token=nonce), 303)
