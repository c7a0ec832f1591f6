"""Requests to an LMS. Only the courier makes them, so no page and no marking waits for one."""

import asyncio
import json
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from email.utils import parsedate_to_datetime
from typing import Any, NamedTuple

from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.lti.claims import text_in
from gradebook.lti.hosts import origin_of, origins_of
from gradebook.lti.keys import signed
from gradebook.outbox import Undelivered
from gradebook.tables import Platform, now
from grader.messages import Message, Refusal, excerpt

SECONDS = 20  # for a whole call
MAX_BYTES = 20_000_000
MAX_PAGES = 500
LIST_SECONDS = 240  # for all the pages of a list
JSON = "application/json"
NOT_UNDERSTOOD = Message("The LMS's answer is not what LTI 1.3 describes.")
_tokens: dict[tuple[str, ...], tuple[str, float]] = {}


class LmsReply(NamedTuple):
    content: Any  # None unless it is JSON
    next_page: str | None


class CallRefused(Undelivered):
    def __init__(self, status: int, said: str, retry_after: str) -> None:
        self.status, answer = status, f"HTTP {status} {said}".strip()
        is_outage = status in (401, 408, 429) or status >= 500
        if status == 429:
            cause = Message("The LMS asks for fewer requests.")
        elif status in (404, 410):
            cause = Message("The LMS no longer has this, or hides it: {answer}", answer=answer)
        else:
            cause = Message("The LMS answered: {answer}", answer=answer)
        super().__init__(cause, is_outage=is_outage, wait=_seconds_in(retry_after))


def _seconds_in(retry_after: str) -> float:
    with suppress(ValueError, TypeError):
        if retry_after.isdecimal():
            return float(retry_after)
        return max(0, (parsedate_to_datetime(retry_after) - now()).total_seconds())
    return 0


def call(platform: Platform, method: str, url: str, headers: dict[str, str], body: Any = None) -> LmsReply:
    """A redirect is not followed, since it could lead anywhere."""
    import aiohttp  # a service with no LMS is spared it

    origin = origin_of(url)
    if origin not in origins_of(platform):
        cause = Message(
            "{host} is not among this LMS's addresses. Whoever administers Twistmark can add it.",
            host=origin or excerpt(url, 60),
        )
        raise Undelivered(cause)
    try:
        return asyncio.run(_exchange(method, url, {"User-Agent": "Twistmark", **headers}, body))
    except TimeoutError:
        cause = Message("{host} did not answer within {seconds} seconds.", host=origin, seconds=SECONDS)
    except (aiohttp.ClientError, ValueError) as error:
        cause = Message("{host} cannot be reached: {error}", host=origin, error=excerpt(str(error), 200))
    raise Undelivered(cause, is_outage=True)


async def _exchange(method: str, url: str, headers: dict[str, str], body: Any) -> LmsReply:
    import aiohttp

    async with (
        aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(total=SECONDS)) as client,
        client.request(method, url, headers=headers, data=body, allow_redirects=False) as response,
    ):
        content = bytearray()
        async for chunk in response.content.iter_any():
            content += chunk
            if len(content) > MAX_BYTES:
                raise Undelivered(Message("The LMS's answer is too long."))
        if response.status >= 300:
            said = (
                response.reason if response.content_type == "text/html" else content.decode(errors="replace")
            )
            raise CallRefused(
                response.status, text_in(said or response.reason), response.headers.get("Retry-After", "")
            )
        following, parsed = response.links.get("next"), None
        with suppress(ValueError, RecursionError):
            parsed = json.loads(content)
        return LmsReply(parsed, str(following["url"]) if following else None)


def _token_key(platform: Platform, scope: str) -> tuple[str, ...]:
    return platform.token_url, platform.client_id, scope


def _token(database: Database, platform: Platform, scope: str) -> str:
    token, good_until = _tokens.get(_token_key(platform, scope), ("", 0))
    if token and time.monotonic() < good_until:
        return token
    client, audience = platform.client_id, platform.audience or platform.token_url
    asked = {
        "grant_type": "client_credentials",
        "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
        "client_assertion": signed(
            database, {"iss": client, "sub": client, "aud": audience, "jti": new_stamp()}
        ),
        "scope": scope,
    }
    try:
        granted = call(platform, "POST", platform.token_url, {"Accept": JSON}, asked).content
    except CallRefused as refusal:
        cause = Message("The LMS gave Twistmark no access. {cause}", cause=refusal.cause)
        raise Undelivered(
            refusal.cause if refusal.status == 429 else cause, is_outage=True, wait=refusal.wait
        ) from None
    if not (token := text_in(granted, "access_token", limit=None)):
        raise Undelivered(NOT_UNDERSTOOD, is_outage=True)
    seconds = text_in(granted, "expires_in")
    _tokens[_token_key(platform, scope)] = (
        token,
        time.monotonic() + (int(seconds) - 60 if seconds.isdecimal() else 0),
    )
    return token


def ask_service(
    database: Database, platform: Platform, scope: str, url: str, media_type: str, posted: object = None
) -> LmsReply:
    headers = {"Authorization": f"Bearer {_token(database, platform, scope)}"}
    try:
        if posted is None:
            return call(platform, "GET", url, headers | {"Accept": media_type})
        return call(
            platform, "POST", url, headers | {"Content-Type": media_type}, json.dumps(posted).encode()
        )
    except CallRefused as refusal:
        if refusal.status in (401, 403):
            _tokens.pop(_token_key(platform, scope), None)
        raise


def pages_of(database: Database, platform: Platform, scope: str, url: str, media_type: str) -> Iterator[Any]:
    """A list that does not end is an error: part of a roster would look as if the others had left."""
    give_up_at = time.monotonic() + LIST_SECONDS
    for _ in range(MAX_PAGES):
        reply = ask_service(database, platform, scope, url, media_type)
        yield reply.content
        if reply.next_page is None:
            return
        if reply.next_page == url or time.monotonic() > give_up_at:
            break
        url = reply.next_page
    raise Undelivered(Message("The LMS's answer is too long."))


@contextmanager
def tried_once() -> Iterator[None]:
    """Someone is watching, and should be told at once."""
    try:
        yield
    except Undelivered as failure:
        raise Undelivered(failure.cause, is_final=True) from None
    except Refusal as refusal:
        raise Undelivered(refusal.messages[0], is_final=True) from None
