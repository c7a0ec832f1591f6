"""The Flask app factory."""

from flask import Flask, Response, request
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFProtect
from werkzeug.middleware.proxy_fix import ProxyFix
from werkzeug.routing import IntegerConverter

from gradebook.access import NotFound
from gradebook.people.sessions import STUDENT_LIFETIME
from web import templating
from web.first_tries import forget_try
from web.hooks import access_log, confirming, errors, once
from web.hooks.language import forget_language, speak_to_a_stranger, speak_to_the_person
from web.hooks.limits import count_costly_request
from web.hooks.storable import clean_request
from web.launching import FROM_OTHER_SITES
from web.request_sizes import (
    MAX_CLASS_FORM_BYTES,
    MAX_FORM_BYTES,
    MAX_PROBLEM_FORM_BYTES,
    MAX_REQUEST_BYTES,
    MAX_UPLOAD_BYTES,
)
from web.service import Service
from web.sessions import CookieSessions, forget_person, has_student_cookie, load_person
from web.static_files import SAFETY_HEADERS, static_reply
from web.views import blueprints


class _RecordId(IntegerConverter):
    regex = r"[0-9]{1,9}"  # what both databases can hold


def create_app(service: Service, secret_key: str) -> Flask:
    app = Flask("web", static_folder=None)
    app.extensions["twistmark"] = service
    app.config.update(
        SECRET_KEY=secret_key,
        SESSION_COOKIE_NAME="twistmark_demo" if service.demo else "twistmark",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_REFRESH_EACH_REQUEST=False,
        PERMANENT_SESSION_LIFETIME=STUDENT_LIFETIME,
        MAX_CONTENT_LENGTH=MAX_UPLOAD_BYTES,
        MAX_FORM_MEMORY_SIZE=MAX_UPLOAD_BYTES,  # a problem file with its pictures may come as text
        # A form may stay open all evening, and our pages send no referrer to check.
        WTF_CSRF_TIME_LIMIT=None,
        WTF_CSRF_SSL_STRICT=False,
    )
    # Anyone may claim HTTPS, since that only makes their own cookie stricter.
    app.wsgi_app = ProxyFix(app.wsgi_app, x_for=service.proxies, x_proto=1)  # type: ignore[method-assign]
    app.session_interface = CookieSessions()
    app.url_map.converters["id"] = _RecordId

    templating.install(app)
    access_log.install(app)
    app.before_request(_prepare)
    app.before_request(clean_request)
    csrf = CSRFProtect(app)
    app.before_request(confirming.ask_first)
    app.before_request(count_costly_request)
    app.after_request(_add_headers)
    app.after_request(forget_try)
    app.teardown_request(forget_language)
    app.teardown_request(forget_person)
    errors.install(app)
    app.add_url_rule("/static/<path:filename>", "static", _static_file)
    for blueprint in blueprints(with_demo=service.demo is not None):
        app.register_blueprint(blueprint)
        if blueprint.name in FROM_OTHER_SITES:
            csrf.exempt(blueprint)
    once.install(app)
    return app


def _static_file(filename: str) -> ResponseReturnValue:
    """`web.server` sends these itself, and passes on only what it does not have."""
    if found := static_reply(request.environ):
        return found.content, found.status, found.headers
    raise NotFound


def _prepare() -> None:
    speak_to_a_stranger()
    if request.mimetype != "multipart/form-data" or request.blueprint == "student":
        request.max_content_length = MAX_FORM_BYTES
    if (
        request.endpoint in ("attachments.attach", "problem_file.picture")
        and request.mimetype == "multipart/form-data"
    ):
        request.max_content_length = MAX_REQUEST_BYTES
    if request.endpoint in ("assigning.save", "groups.of_assignment"):
        request.max_content_length = MAX_CLASS_FORM_BYTES
    if request.endpoint == "problem_settings.edit":
        request.max_content_length = MAX_PROBLEM_FORM_BYTES
    if request.endpoint not in ("static", "status.health", "status.ready"):
        load_person()
        speak_to_the_person()


def _add_headers(response: Response) -> Response:
    for name, value in SAFETY_HEADERS.items():
        response.headers.setdefault(name, value)
    if request.endpoint == "static":
        return response
    # Staff need Back to remember what was typed. A student has drafts, and in a lab Back must not
    # show their work to the next person.
    response.headers["Cache-Control"] = "no-store" if has_student_cookie() else "private, no-cache"
    return response
