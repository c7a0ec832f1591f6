"""How often a visitor may guess, and how often a student may ask for what is costly."""

import ipaddress
import time
from datetime import timedelta

from flask import Response, current_app, g, request
from itsdangerous import BadSignature, URLSafeTimedSerializer
from limits import RateLimitItemPerMinute
from limits.strategies import FixedWindowRateLimiter

from gradebook.entries import new_stamp, one_line
from gradebook.people.tries import Limit, TooManyTries, count_try
from gradebook.tables import Account
from web.service import came_over_https, database, service

# Failures in one window of `gradebook.people.tries`.
PASSWORDS_FROM_ONE_PLACE = 10
PASSWORDS_FOR_A_USERNAME = 30
PASSWORDS_FROM_AN_ADDRESS = 100
LINKS_FROM_AN_ADDRESS = 100
# For each student in a minute, by how the route ends. None of these carries anything that could be lost.
COSTLY = {"/preview": 300, ".svg": 60, ".pdf": 20, "/practice/new": 20}

_BROWSER_COOKIE = "twistmark_browser"
_BROWSER_LIFETIME = timedelta(days=365)


def client_address() -> str:
    """An IPv6 network is one address. What a proxy passes on may be no address, and then the proxy's counts."""
    try:
        address = ipaddress.ip_address(request.remote_addr or "")
    except ValueError:
        return str(request.environ["werkzeug.proxy_fix.orig"]["REMOTE_ADDR"])
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
    return str(address)


def password_limits(login: str) -> list[Limit]:
    """A browser that has signed in before has a count of its own, which no stranger can use up."""
    login, address = one_line(login).casefold(), client_address()
    if browser := _known_browsers().get(login):
        return [Limit(f"browser {browser}", PASSWORDS_FROM_ONE_PLACE)]
    return [
        Limit(f"place {address} {login}", PASSWORDS_FROM_ONE_PLACE),
        Limit(f"username {login}", PASSWORDS_FOR_A_USERNAME),
        Limit(f"address {address}", PASSWORDS_FROM_AN_ADDRESS),
    ]


def own_password_limit(account: Account) -> Limit:
    """For someone who is signed in, and is asked for their password again."""
    return Limit(f"account {account.id}", PASSWORDS_FROM_ONE_PLACE)


def remember_browser(response: Response, account: Account) -> None:
    response.set_cookie(
        _BROWSER_COOKIE,
        _signer().dumps({account.login: new_stamp()}),
        max_age=_BROWSER_LIFETIME,
        secure=came_over_https(),
        httponly=True,
        samesite="Lax",
    )


def _known_browsers() -> dict[str, str]:
    try:
        cookie = request.cookies.get(_BROWSER_COOKIE, "")
        return dict(_signer().loads(cookie, max_age=int(_BROWSER_LIFETIME.total_seconds())))
    except BadSignature:
        return {}


def _signer() -> URLSafeTimedSerializer:
    return URLSafeTimedSerializer(current_app.config["SECRET_KEY"], salt=_BROWSER_COOKIE)


def count_wrong_link() -> None:
    """Called only once a link has proved wrong, so a right one works whatever the neighbours try."""
    count_try(database(), Limit(f"link {client_address()}", LINKS_FROM_AN_ADDRESS))


def count_costly_request() -> None:
    route = request.url_rule.rule if request.url_rule else ""
    kind = next((ending for ending in COSTLY if route.endswith(ending)), None)
    if kind and g.get("student"):
        limiter, rate = (
            FixedWindowRateLimiter(service().costly_requests),
            RateLimitItemPerMinute(COSTLY[kind]),
        )
        if not limiter.hit(rate, key := f"{g.student.id} {kind}"):
            raise TooManyTries(limiter.get_window_stats(rate, key).reset_time - time.time())
