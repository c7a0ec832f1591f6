"""The Flask app factory."""

from flask import Flask, Response, g, request
from flask_wtf.csrf import CSRFProtect
from werkzeug.routing import IntegerConverter

from gradebook.answering.attachments import MAX_FILE_BYTES
from gradebook.people.sessions import STUDENT_LIFETIME
from web import templating
from web.forms import MAX_FORM_BYTES, MAX_UPLOAD_BYTES
from web.hooks import access_log, confirming, errors
from web.hooks.language import speak_to_a_stranger, speak_to_the_person
from web.hooks.limits import count_costly_request
from web.hooks.storable import clean_request
from web.service import Service
from web.sessions import CookieSessions, load_person
from web.views import blueprints

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class _RecordId(IntegerConverter):
    regex = r"[0-9]{1,9}"  # what both databases can hold


def create_app(service: Service, secret_key: str) -> Flask:
    app = Flask("web")
    app.extensions["twistmark"] = service
    app.config.update(
        SECRET_KEY=secret_key,
        SESSION_COOKIE_NAME="twistmark_demo" if service.demo else "twistmark",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_REFRESH_EACH_REQUEST=False,
        PERMANENT_SESSION_LIFETIME=STUDENT_LIFETIME,
        MAX_CONTENT_LENGTH=MAX_UPLOAD_BYTES,
        # A form may stay open all evening, and our pages send no referrer to check.
        WTF_CSRF_TIME_LIMIT=None,
        WTF_CSRF_SSL_STRICT=False,
    )
    app.session_interface = CookieSessions()
    app.url_map.converters["id"] = _RecordId

    templating.install(app)
    access_log.install(app)
    app.before_request(_prepare)
    app.before_request(clean_request)
    CSRFProtect(app)
    app.before_request(confirming.ask_first)
    app.before_request(count_costly_request)
    app.after_request(_add_headers)
    errors.install(app)
    for blueprint in blueprints(with_demo=service.demo is not None):
        app.register_blueprint(blueprint)
    return app


def _prepare() -> None:
    speak_to_a_stranger()
    if request.mimetype != "multipart/form-data" or request.blueprint == "student":
        request.max_content_length = MAX_FORM_BYTES
    if request.endpoint != "static":
        load_person()
        if (
            g.student
            and request.endpoint == "attachments.attach"
            and request.mimetype == "multipart/form-data"
        ):
            # Well above the limit on a file, so that one too large comes back with the answers typed beside it.
            request.max_content_length = 2 * MAX_FILE_BYTES
        speak_to_the_person()


def _add_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    if request.endpoint != "static":
        # Staff need Back to remember what was typed. A student has drafts, and in a lab Back must not
        # show their work to the next person.
        response.headers["Cache-Control"] = "no-store" if g.get("student") else "private, no-cache"
    return response
