"""The page that an LMS opens to register itself. The link is all the authority that it has."""

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.lti.claims import LaunchRefused
from gradebook.lti.registering import begin_registration, registration_state
from grader.messages import Message
from web.hooks.once import repeatable
from web.launching import bare_page, refusal_page
from web.service import database, public_address

blueprint = Blueprint("registering", __name__, url_prefix="/lti/register")


@blueprint.route("/<token>", methods=["GET", "POST"])
@repeatable
def register(token: str) -> ResponseReturnValue:
    state = registration_state(database(), token)
    url, lms_token = (request.args.get(name, "") for name in ("openid_configuration", "registration_token"))
    if request.method == "POST" and url:
        begin_registration(database(), token, url, lms_token, public_address())
        return redirect(
            url_for(".register", token=token, openid_configuration=url, registration_token=lms_token), 303
        )
    return bare_page("lti/register.html", state=state, is_from_lms=bool(url))


@blueprint.errorhandler(NotFound)
def _unknown_link(_error: Exception) -> ResponseReturnValue:
    cause = Message("This link is mistyped or too old. Whoever administers Twistmark can make a new one.")
    return refusal_page(LaunchRefused(403, cause))
