"""Reading what an address asks for."""

import re

from flask import request


def whole_argument(name: str) -> int | None:
    """None unless it is a number that both databases can hold."""
    text = request.args.get(name, "")
    return int(text) if re.fullmatch(r"[0-9]{1,9}", text) else None
