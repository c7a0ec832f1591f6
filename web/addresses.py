"""Reading what an address asks for."""

import re

from flask import current_app, request, url_for
from werkzeug.exceptions import RequestEntityTooLarge


def whole_argument(name: str) -> int | None:
    """None unless it is a number that both databases can hold."""
    text = request.args.get(name, "")
    return int(text) if re.fullmatch(r"[0-9]{1,9}", text) else None


def own_page_or_home(wanted: str, home: str = "accounts.home") -> str:
    """An address from a form must not lead to another site."""
    is_ours = re.fullmatch(r"(/[\w][\w.-]*)+(\?[\w=&%.+-]*)?", wanted, re.ASCII)
    return wanted if is_ours else url_for(home)


def form_page() -> str:
    """The page that is being shown, or else the one that the posted form was on."""
    if request.method == "GET":
        return request.full_path.rstrip("?")
    try:
        return own_page_or_home(request.form.get("form-page") or request.path)
    except RequestEntityTooLarge:
        return own_page_or_home(request.path)


def page_above(path: str) -> str:
    """The nearest page along an address that only takes forms, such as the one shown after a refusal."""
    routes = current_app.url_map.bind("")
    while path and not routes.test(path, "GET"):
        path = path.rpartition("/")[0]
    return own_page_or_home(path)
