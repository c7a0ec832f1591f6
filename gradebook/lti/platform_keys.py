"""An LMS's public keys, fetched ahead so that no launch waits for them."""

from datetime import timedelta

from sqlalchemy import update

from gradebook import outbox
from gradebook.database import Database
from gradebook.lti.calls import JSON, NOT_UNDERSTOOD, call
from gradebook.lti.claims import found_in, text_in
from gradebook.lti.hosts import MAX_URL
from gradebook.outbox import Undelivered
from gradebook.tables import Errand, LmsCall, Platform, PlatformKeys, now

_KEPT_FOR = timedelta(hours=1)
_BETWEEN_FETCHES = timedelta(seconds=10)


def fetch_keys(database: Database, errand: Errand) -> None:
    with database.reading() as session:
        platform = session.get_one(Platform, errand.platform_id)
    listed = found_in(call(platform, "GET", platform.keys_url, {"Accept": JSON}).content, "keys")
    if not isinstance(listed, list):
        raise Undelivered(NOT_UNDERSTOOD)
    keys = {
        text_in(each, "kid"): {name: text_in(each, name, limit=MAX_URL) for name in ("kty", "n", "e")}
        for each in listed
        if text_in(each, "kty") == "RSA" and text_in(each, "use") in ("", "sig")
    }
    with database.writing() as session:
        if session.get_one(Platform, platform.id).keys_url == platform.keys_url:
            session.merge(PlatformKeys(platform_id=platform.id, keys=keys, fetched_at=now()))
        outbox.repeat(session, errand, _KEPT_FOR)


def fetch_keys_soon(database: Database, platform: Platform, fetched: PlatformKeys | None) -> None:
    """Anyone can send a wrong key, so the LMS is not asked for each."""
    soon = max(now(), fetched.fetched_at + _BETWEEN_FETCHES) if fetched else now()
    is_its = (Errand.kind == LmsCall.KEYS) & (Errand.platform_id == platform.id)
    if database.has_any(is_later := is_its & (Errand.due_at > soon + _BETWEEN_FETCHES)):
        with database.writing() as session:
            session.execute(update(Errand).where(is_later).values(due_at=soon))
