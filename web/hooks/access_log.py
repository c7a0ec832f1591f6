"""One line for each request, with no token, query or form field in it."""

import logging
import time
from urllib.parse import quote

from flask import Flask, Response, g, request

from web.hooks.limits import client_address

_ROUTINE = ("static", "status.health", "status.ready")
log = logging.getLogger(__name__)


def install(app: Flask) -> None:
    app.before_request(_note_start)
    app.after_request(_write_line)


def _note_start() -> None:
    g.began = time.monotonic()


def _write_line(response: Response) -> Response:
    is_notable = response.status_code == 429 or response.status_code >= 500
    level = logging.WARNING if is_notable else logging.INFO
    if log.isEnabledFor(level) and request.endpoint not in _ROUTINE:
        took = (time.monotonic() - g.get("began", time.monotonic())) * 1000
        line = (client_address(), _who(), quote(request.method), _path(), response.status_code, took)
        log.log(level, "%s %s %s %s %d %.0f ms", *line)
    return response


def _who() -> str:
    return next((f"{kind}:{g.get(kind).id}" for kind in ("account", "student") if g.get(kind)), "-")


def _path() -> str:
    if request.url_rule is None:
        return "(no such page)"  # it may be a link with one slip in it
    return request.url_rule.rule if "token" in request.url_rule.arguments else quote(request.path)
