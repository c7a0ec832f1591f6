"""Keeps the data of pictures out of a file's text while that is edited."""

import hashlib
import re

# How PNG and JPEG files begin, in Base64. A line may end in an escape.
_DATA = re.compile(r"(?:iVBORw0KGgo|/9j/)(?:[A-Za-z0-9+/=\n]++|\\n)++")
_ON_ONE_LINE = re.compile(r"""(?<=["'])(?:iVBORw0KGgo|/9j/)[A-Za-z0-9+/=]++(?=["'])""")
_TOKEN = re.compile(r"\(attached picture [0-9a-f]{8}\)")
_SHORTEST = 64


def folded(source: str, *, whole_values: bool = False) -> str:
    """With `whole_values`, only data that is written the same way in any kind of quotes."""
    pattern = _ON_ONE_LINE if whole_values else _DATA
    return pattern.sub(lambda match: _token(match[0]) if len(match[0]) >= _SHORTEST else match[0], source)


def unfolded(text: str, source: str) -> str:
    """Puts back the pictures that `folded` took out of `source`, also where one has been copied."""
    pictures = {_token(data): data for data in _DATA.findall(source)}
    return _TOKEN.sub(lambda token: pictures.get(token[0], token[0]), text)


def _token(data: str) -> str:
    return f"(attached picture {hashlib.sha256(data.encode()).hexdigest()[:8]})"
