"""Reading what an address asks for."""

import re

from flask import request, url_for


def whole_argument(name: str) -> int | None:
    """None unless it is a number that both databases can hold."""
    text = request.args.get(name, "")
    return int(text) if re.fullmatch(r"[0-9]{1,9}", text) else None


def own_page_or_home(wanted: str, home: str = "accounts.home") -> str:
    """An address from a form must not lead to another site."""
    is_ours = re.fullmatch(r"(/[\w][\w.-]*)+(\?[\w=&%.+-]*)?", wanted, re.ASCII)
    return wanted if is_ours else url_for(home)
