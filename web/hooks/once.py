"""A form that is sent twice acts once, and the second sending gets the first one's reply.

This holds for every POST route that is not marked `repeatable`. A form is known by its page's id and its content.
"""

import hashlib
import json
import logging
import time
from base64 import urlsafe_b64encode
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import partial, wraps
from typing import Any, TypeVar

from cryptography.fernet import Fernet
from flask import (
    Flask,
    flash,
    g,
    get_flashed_messages,
    make_response,
    message_flashed,
    redirect,
    render_template,
    request,
    session,
)
from flask.typing import ResponseReturnValue
from sqlalchemy.exc import SQLAlchemyError

from gradebook import sent_forms
from gradebook.database import before_first_write
from gradebook.entries import new_stamp
from sheets.translation import _
from web.addresses import form_page
from web.forms import file_digests
from web.service import database
from web.sessions import SESSION_KEYS, has_student_cookie

WAIT_SECONDS = 20  # for the first sending to end

View = TypeVar("View", bound=Callable[..., Any])
_repeatable: set[object] = set()

log = logging.getLogger(__name__)


def repeatable(view: View) -> View:
    """For a route that stores nothing, or that knows a repeat by itself. It is spared two writes."""
    _repeatable.add(view)
    return view


def install(app: Flask) -> None:
    """After the blueprints."""
    app.add_template_global(lambda: g.setdefault("form_id", new_stamp()), "form_id")
    message_flashed.connect(_note_flash, app)
    for endpoint in {rule.endpoint for rule in app.url_map.iter_rules() if "POST" in (rule.methods or ())}:
        if app.view_functions[endpoint] not in _repeatable:
            app.view_functions[endpoint] = _acting_once(app.view_functions[endpoint])


def _note_flash(_app: Flask, message: str, category: str) -> None:
    g.setdefault("flashed", []).append((message, category))


@dataclass(frozen=True)
class _Reply:
    location: str
    status: int
    flashed: list[tuple[str, str]]
    before: dict[str, Any]  # the browser's session
    after: dict[str, Any]


class _Sending:
    """A reply may hold a password link or a session, so it is stored under a key that only the form has."""

    def __init__(self) -> None:
        fields = list(request.form.items(multi=True))
        secret = hashlib.sha256(json.dumps([request.full_path, fields, file_digests()]).encode()).digest()
        self.key, self._cipher = hashlib.sha256(secret).hexdigest(), Fernet(urlsafe_b64encode(secret))
        self._before = _session_values()

    def keep(self, location: str, status: int, flashed: list[tuple[str, str]]) -> None:
        session["last_form"] = self.key[:16]
        reply = json.dumps(asdict(_Reply(location, status, flashed, self._before, _session_values())))
        sent_forms.keep_reply(database(), self.key, self._cipher.encrypt(reply.encode()).decode())

    def first_reply(self) -> ResponseReturnValue | None:
        """None unless this browser has sent this form before."""
        give_up_at = time.monotonic() + WAIT_SECONDS
        while sent := sent_forms.find_sent(database(), self.key):
            if sent.reply:
                return self._again(_Reply(**json.loads(self._cipher.decrypt(sent.reply))))
            if time.monotonic() > give_up_at:
                title, advice = _("This form is sent already"), _unknown_outcome()
                return render_template("error.html", title=title, advice=advice, typed={}), 409
            time.sleep(0.1)
        return None

    def _again(self, reply: _Reply) -> ResponseReturnValue | None:
        """The browser may or may not have received the first reply's cookie."""
        present = self._before
        if present.get("csrf_token") not in (reply.before["csrf_token"], reply.after.get("csrf_token", "")):
            return None
        flashed = reply.flashed
        if present.get("last_form") not in (reply.before.get("last_form"), reply.after["last_form"]):
            # Other forms were sent since, so what the first reply said may no longer be so.
            flashed = [(_("This form was sent before, so nothing was done again."), "warning")]
        else:
            session.update(reply.after)
            session.permanent = has_student_cookie()
        get_flashed_messages()  # drops those of the first reply, and any of this sending's own
        for message, category in flashed:
            flash(message, category)
        return redirect(reply.location, reply.status)


def _session_values() -> dict[str, Any]:
    return {name: session[name] for name in SESSION_KEYS if name in session}


def _unknown_outcome() -> str:
    return _(
        "It was not acted on a second time. Look whether it has taken effect before you fill it in again."
    )


def _has_id() -> bool:
    return request.method == "POST" and bool(request.form.get("form-id"))


def first_reply() -> ResponseReturnValue | None:
    return _Sending().first_reply() if _has_id() else None


def _acting_once(view: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(view)
    def wrapper(**arguments: object) -> ResponseReturnValue:
        if not _has_id():
            return make_response(view(**arguments))
        sending = _Sending()
        return sending.first_reply() or _act(sending, partial(view, **arguments))

    return wrapper


def _act(sending: _Sending, view: Callable[[], ResponseReturnValue]) -> ResponseReturnValue:
    with before_first_write(partial(sent_forms.note_sent, sending.key)) as noted:
        try:
            response = make_response(view())
        except sent_forms.AlreadySent:
            # The first one is forgotten if it was refused. A 307 then has this one sent anew, to be refused too.
            return sending.first_reply() or redirect(request.full_path, 307)
        except Exception:
            if noted.is_met:
                _settle(lambda: sending.keep(form_page(), 303, [(_unknown_outcome(), "warning")]))
            elif reply := sending.first_reply():
                return reply
            raise
    if not noted.is_met:
        # It may have been refused only because the first one had acted meanwhile.
        return sending.first_reply() or response
    if response.location:
        _settle(lambda: sending.keep(response.location, response.status_code, g.get("flashed", [])))
    else:
        _settle(lambda: sent_forms.forget_sent(database(), sending.key))
    return response


def _settle(store: Callable[[], None]) -> None:
    """The change is made, so failing to store its reply must not look as if it were not."""
    try:
        store()
    except SQLAlchemyError:
        log.exception("The reply to a form could not be stored.")
