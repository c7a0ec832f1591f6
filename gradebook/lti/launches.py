"""Checks that a launch comes from a registered LMS, now, for us, and for the first time."""

from dataclasses import asdict, dataclass, replace
from datetime import timedelta
from typing import Any

import jwt
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from gradebook.database import Database
from gradebook.lti.claims import Launch, LaunchRefused, Person, lacking, launch_in, text_in
from gradebook.lti.columns import note_column
from gradebook.lti.hosts import origin_of
from gradebook.lti.keys import ALGORITHM
from gradebook.lti.platform_keys import fetch_keys_soon
from gradebook.tables import Assignment, LmsCourse, Platform, PlatformKeys, StoredLaunch, now
from grader.messages import Message, excerpt

LOGIN_LIFETIME = timedelta(minutes=10)
LAUNCH_LIFETIME = timedelta(hours=1)  # for a teacher to link a course and pick assignments
LEEWAY = timedelta(minutes=1)  # between the two clocks
USED = Message("This launch has been used already, or is too old.")
_WRONG_AUDIENCE = Message("The LMS's message is meant for another tool.")
_UNSIGNED = Message("The message does not bear the LMS's signature.")
_FAULTS: list[tuple[type[Exception], Message]] = [
    (
        jwt.ExpiredSignatureError,
        Message("The LMS's message has expired. If it is new, one of the two servers' clocks is wrong."),
    ),
    (
        jwt.ImmatureSignatureError,
        Message("The LMS's message is dated in the future: one of the two servers' clocks is wrong."),
    ),
    (jwt.InvalidAudienceError, _WRONG_AUDIENCE),
    (
        jwt.InvalidIssuerError,
        Message("The message comes from another LMS than the one that began the launch."),
    ),
    (jwt.InvalidSignatureError, _UNSIGNED),
]
_UNREADABLE = Message("The LMS's message cannot be read.")


class UnknownKey(LaunchRefused):
    """The LMS's keys are being fetched, so the same launch may pass in a moment."""

    def __init__(self) -> None:
        super().__init__(
            401, Message("The message is signed with a key that Twistmark does not know for this LMS.")
        )


@dataclass(frozen=True)
class Arrival:
    nonce: str
    platform: Platform
    launch: Launch
    is_entered: bool


def platform_for_login(database: Database, issuer: str, client_id: str) -> Platform:
    found = [
        each
        for each in database.scalars(select(Platform).where(Platform.issuer == issuer))
        if client_id in ("", each.client_id)
    ]
    if len(found) > 1:
        raise lacking("client_id")
    if not found:
        cause = Message(
            "This LMS is not registered with Twistmark. Its issuer is “{issuer}”, and its client ID “{client}”.",
            issuer=excerpt(issuer, 100),
            client=excerpt(client_id, 60),
        )
        raise LaunchRefused(403, cause)
    platform: Platform = found[0]
    return platform


def accept_launch(database: Database, platform_id: int, nonce: str, id_token: str) -> None:
    """`platform_id` and `nonce` are those of the login that this browser began."""
    with database.reading() as session:
        platform, fetched = session.get(Platform, platform_id), session.get(PlatformKeys, platform_id)
    if platform is None:
        raise LaunchRefused(403, USED)
    claims = _verified(database, platform, fetched, id_token)
    if claims["nonce"] != nonce:
        raise LaunchRefused(401, Message("The LMS's message belongs to another launch."))
    launch = launch_in(claims)
    if launch.deployment_id not in platform.deployment_ids:
        cause = Message(
            "The deployment “{id}” of this LMS is not registered. Whoever administers Twistmark can add it.",
            id=launch.deployment_id,
        )
        raise LaunchRefused(403, cause)
    with database.writing() as session:
        database.lock_installation(session)
        if session.get(StoredLaunch, nonce):
            raise LaunchRefused(401, USED)
        stored = {"claims": asdict(launch), "forget_at": now() + LAUNCH_LIFETIME}
        session.add(StoredLaunch(nonce=nonce, platform_id=platform_id, **stored))


def _verified(
    database: Database, platform: Platform, fetched: PlatformKeys | None, id_token: str
) -> dict[str, Any]:
    try:
        header = jwt.get_unverified_header(id_token)
    except (jwt.PyJWTError, RecursionError):
        raise LaunchRefused(400, _UNREADABLE) from None
    if header.get("alg") != ALGORITHM:
        raise LaunchRefused(401, _UNSIGNED)
    keys = fetched.keys if fetched else {}
    key = keys.get(text_in(header, "kid")) if "kid" in header or len(keys) != 1 else next(iter(keys.values()))
    if key is None:
        fetch_keys_soon(database, platform, fetched)
        raise UnknownKey
    try:
        claims = jwt.decode(
            id_token,
            jwt.PyJWK(key, ALGORITHM),
            [ALGORITHM],
            audience=platform.client_id,
            issuer=platform.issuer,
            leeway=LEEWAY,
            options={"require": ["exp", "iat", "nonce"], "verify_sub": False},
        )
    except jwt.MissingRequiredClaimError as error:
        raise lacking(error.claim) from None
    except (jwt.PyJWTError, ValueError, TypeError, RecursionError) as error:
        if isinstance(error, jwt.InvalidSignatureError):  # an LMS may change a key and keep its id
            fetch_keys_soon(database, platform, fetched)
        raise LaunchRefused(
            401, next((why for kind, why in _FAULTS if isinstance(error, kind)), _UNREADABLE)
        ) from None
    is_for_several = isinstance(claims["aud"], list) and len(claims["aud"]) > 1
    if claims.get("azp", None if is_for_several else platform.client_id) != platform.client_id:
        raise LaunchRefused(401, _WRONG_AUDIENCE)
    return claims


def _stored(session: Session, nonce: str) -> StoredLaunch:
    stored = session.get(StoredLaunch, nonce)
    if stored is None or stored.forget_at < now() or not stored.claims:
        raise LaunchRefused(403, USED)
    return stored


def open_arrival(database: Database, nonce: str) -> Arrival:
    with database.reading() as session:
        stored = _stored(session, nonce)
        launch = replace(Launch(**stored.claims), person=Person(**stored.claims["person"]))
        return Arrival(nonce, session.get_one(Platform, stored.platform_id), launch, stored.is_entered)


def use_up(session: Session, arrival: Arrival) -> None:
    """On a shared computer, the browser's history must not sign anyone in again."""
    stored = _stored(session, arrival.nonce)
    if stored.is_entered:
        raise LaunchRefused(403, USED)
    stored.is_entered = True
    if not arrival.launch.is_staff:
        stored.claims = {}


def forget_launches(database: Database) -> None:
    if database.has_any(is_old := StoredLaunch.forget_at < now()):
        with database.writing() as session:
            session.execute(delete(StoredLaunch).where(is_old))


def context_of(arrival: Arrival) -> dict[str, object]:
    launch = arrival.launch
    return {
        "platform_id": arrival.platform.id,
        "deployment_id": launch.deployment_id,
        "context_id": launch.context_id,
    }


def link_of(session: Session, arrival: Arrival) -> LmsCourse | None:
    return session.scalar(select(LmsCourse).filter_by(**context_of(arrival)))


def learn_from(session: Session, link: LmsCourse, launch: Launch) -> Assignment | None:
    """Each launch tells where the course's services are now. Returns the assignment that it is for."""
    link.title, link.members_url = launch.title or link.title, launch.members_url or link.members_url
    if launch.line_items_url:
        link.line_items_url, link.may_add_columns = launch.line_items_url, launch.may_add_columns
    named = select(Assignment).filter_by(course_id=link.course_id, link_key=launch.link_key)
    assignment = session.scalar(named) if launch.link_key and not launch.return_url else None
    if assignment and origin_of(launch.line_item_url):
        note_column(session, link, assignment, launch.line_item_url)
    return assignment
