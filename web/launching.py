"""Ties a launch from an LMS to the browser that began it, and makes the pages that an LMS may frame.

The tie is a cookie. A frame may be allowed none, so a launch always begins in a window of its own.
"""

import secrets

from flask import Response, after_this_request, current_app, make_response, render_template, request
from itsdangerous import BadData, SignatureExpired, URLSafeTimedSerializer

from gradebook.entries import token_digest
from gradebook.lti.claims import LaunchRefused, lacking
from gradebook.lti.launches import LAUNCH_LIFETIME, LOGIN_LIFETIME, USED, Arrival, UnknownKey, open_arrival
from grader.messages import Message
from web.service import came_over_https, database

# Blueprints whose forms come from an LMS. They bring no session, and must not begin one in place of the browser's.
FROM_OTHER_SITES = ("lti", "registering")
_POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'none'"


def bare_page(template: str, status: int = 200, **values: object) -> Response:
    """None of its buttons acts on a session, so any site may frame it. Its forms may lead to the LMS."""
    response = make_response(render_template(template, **values), status)
    response.headers["Content-Security-Policy"] = _POLICY
    return response


def refusal_page(refusal: LaunchRefused) -> Response:
    return bare_page(
        "lti/refused.html", refusal.status, cause=refusal.cause, may_retry=isinstance(refusal, UnknownKey)
    )


def _signer() -> URLSafeTimedSerializer:
    return URLSafeTimedSerializer(current_app.config["SECRET_KEY"], salt="lti")


def _cookie(nonce: str) -> str:
    """One for each launch, since several tabs may launch at once."""
    return f"twistmark_lti_{token_digest(nonce)[:12]}"


def new_login(platform_id: int) -> tuple[str, str]:
    """Its state and its nonce. Nothing is stored, since anyone may begin one."""
    secret, is_secure = secrets.token_urlsafe(24), came_over_https()
    nonce = token_digest(secret)
    # The LMS posts from another site.
    same_site, lifetime = "None" if is_secure else None, LOGIN_LIFETIME + LAUNCH_LIFETIME

    @after_this_request
    def remember(response: Response) -> Response:
        response.set_cookie(
            _cookie(nonce), secret, lifetime, path="/lti", secure=is_secure, httponly=True, samesite=same_site
        )
        return response

    return _signer().dumps([platform_id, nonce]), nonce


def _is_this_browsers(nonce: str) -> bool:
    return secrets.compare_digest(
        token_digest(request.cookies.get(_cookie(nonce), "")).encode(), nonce.encode()
    )


def login_of(state: str) -> tuple[int, str]:
    """The platform's id and the nonce."""
    try:
        platform_id, nonce = _signer().loads(state, max_age=int(LOGIN_LIFETIME.total_seconds()))
    except SignatureExpired:
        raise LaunchRefused(401, USED) from None
    except BadData:
        raise lacking("state") from None
    if not _is_this_browsers(nonce):
        cause = Message(
            "This launch was begun in another browser or is used already, or this browser keeps no cookies."
        )
        raise LaunchRefused(403, cause)
    return platform_id, nonce


def own_arrival(nonce: str) -> Arrival:
    if not _is_this_browsers(nonce):
        raise LaunchRefused(403, USED)
    return open_arrival(database(), nonce)


def forget_login(nonce: str) -> None:
    @after_this_request
    def forget(response: Response) -> Response:
        response.delete_cookie(_cookie(nonce), path="/lti", secure=came_over_https())
        return response
