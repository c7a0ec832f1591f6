"""When work arrived. If we could not store it then, the browser is given that time, signed with that very work."""

import json
from datetime import datetime

from flask import Response, current_app, request, session
from itsdangerous import BadSignature, URLSafeTimedSerializer

from gradebook.answering.held import FIRST_TRY_COUNTS_FOR
from gradebook.tables import now
from web.forms import file_digests
from web.server.app_processes import RECEIVED_AT
from web.service import came_over_https
from web.sessions import has_student_cookie

FIELD = "first-try"
GOOD_FOR = FIRST_TRY_COUNTS_FOR
_TIMED = ("student.submit", "student.save_draft", "attachments.attach")


def arrived_at() -> datetime:
    """When the last byte of this request came."""
    moment: datetime = request.environ.setdefault(RECEIVED_AT, now())
    return moment


def first_tried_at() -> datetime | None:
    """If this request's work came before. The error page's button carries the time, and for a reload a cookie does."""
    times = []
    for signed in filter(None, (request.form.get(FIELD), request.cookies.get(_cookie_name()))):
        try:
            times.append(
                datetime.fromisoformat(_signer().loads(signed, max_age=int(GOOD_FOR.total_seconds())))
            )
        except BadSignature:
            continue
    return min(times, default=None)


def received_at() -> datetime:
    return first_tried_at() or arrived_at()


def signed_try() -> str | None:
    """None unless a student is sending work."""
    is_timed = request.endpoint in _TIMED and has_student_cookie()
    return _signer().dumps(received_at().isoformat()) if is_timed else None


def remember_try(response: Response) -> Response:
    if signed := signed_try():
        response.set_cookie(
            _cookie_name(),
            signed,
            max_age=GOOD_FOR,
            path=request.path,
            secure=came_over_https(),
            httponly=True,
            samesite="Lax",
        )
    return response


def forget_try(response: Response) -> Response:
    """Once it is stored. Or the same answers, typed again some day, would be taken for that old try."""
    if _cookie_name() in request.cookies and response.status_code < 400:
        response.delete_cookie(_cookie_name(), path=request.path)
    return response


def typed_answers() -> dict[str, str]:
    """Every other field's name has a hyphen, as no step's can."""
    return {id: text for id, text in request.form.items() if id != "csrf_token" and "-" not in id and text}


def _cookie_name() -> str:
    return f"first_try_{request.endpoint}"


def _signer() -> URLSafeTimedSerializer:
    work = json.dumps(
        [FIELD, request.path, session.get("identity", ())[:2], typed_answers(), file_digests()],
        sort_keys=True,
    )
    return URLSafeTimedSerializer(current_app.config["SECRET_KEY"], salt=work)
