"""Which addresses belong to an LMS."""

import re
from collections.abc import Mapping
from urllib.parse import urlencode

from gradebook.tables import Platform
from grader.messages import Refusal, excerpt

MAX_URL = 2000
# Strict, so that no parser can see another host in it.
_URL = re.compile(r"(https?)://([\w.-]+|\[[0-9a-f:]+\])(?::([0-9]{1,5}))?([/?][^\s\\]*)?", re.IGNORECASE)
_USUAL_PORTS = {"https": "443", "http": "80"}


def origin_of(url: str) -> str | None:
    """None unless it is an address by HTTPS, or by HTTP on this computer."""
    if len(url) > MAX_URL or not url.isprintable() or not (found := _URL.fullmatch(url)):
        return None
    scheme, host, port = found[1].lower(), found[2].lower(), found[3]
    if scheme == "http" and not re.fullmatch(r"localhost|\[::1\]|127(\.[0-9]{1,3}){3}", host):
        return None
    if port and not 0 < int(port) < 65536:
        return None
    return f"{scheme}://{host}" if port in (None, _USUAL_PORTS[scheme]) else f"{scheme}://{host}:{port}"


def checked_origin(url: str) -> str:
    if origin := origin_of(url):
        return origin
    raise Refusal("“{text}” is not an address that begins with https://.", text=excerpt(url, 80))


def origins_of(platform: Platform) -> set[str]:
    named = (
        platform.issuer or "",
        platform.login_url,
        platform.token_url,
        platform.keys_url,
        *platform.hosts,
    )
    return set(filter(None, map(origin_of, named)))


def with_query(url: str, values: Mapping[str, str]) -> str:
    """Moodle's addresses have queries of their own."""
    return url + ("&" if "?" in url else "?") + urlencode(values)
