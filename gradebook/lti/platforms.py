"""Registering an LMS, which only an administrator of the service may do."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from gradebook.access import NotFound, require_admin
from gradebook.database import Database
from gradebook.entries import one_line, required_line, token_digest
from gradebook.lti.hosts import checked_origin
from gradebook.outbox import cause_of, new_errand, try_again
from gradebook.tables import Errand, LmsCall, LmsCourse, Platform, PlatformKeys, now
from grader.messages import Message, Refusal, located

INVITATION_DAYS = 7
MAX_LISTED = 200  # deployments, or addresses


@dataclass(frozen=True)
class Registration:
    name: str
    issuer: str
    client_id: str
    deployment_ids: Sequence[str]
    login_url: str
    token_url: str
    keys_url: str
    hosts: Sequence[str] = ()
    audience: str = ""


@dataclass(frozen=True)
class ListedPlatform:
    platform: Platform
    courses: int
    keys_fetched_at: datetime | None
    fault: Message | None  # in registering, or in fetching its keys


def list_platforms(database: Database, account_id: int) -> list[ListedPlatform]:
    courses = select(func.count()).where(LmsCourse.platform_id == Platform.id).scalar_subquery()
    listed = select(Platform, courses, PlatformKeys.fetched_at).outerjoin(PlatformKeys).order_by(Platform.id)
    with database.reading() as session:
        require_admin(session, account_id)
        errands = select(Errand).where(Errand.kind.in_((LmsCall.KEYS, LmsCall.REGISTRATION)))
        faults = {each.platform_id: cause_of(each) for each in session.scalars(errands)}
        return [
            ListedPlatform(platform, count, fetched_at, faults.get(platform.id))
            for platform, count, fetched_at in session.execute(listed)
        ]


def open_platform(database: Database, account_id: int, platform_id: int) -> ListedPlatform:
    for each in list_platforms(database, account_id):
        if each.platform.id == platform_id:
            return each
    raise NotFound


def save_platform(
    database: Database, account_id: int, platform_id: int | None, registration: Registration
) -> Platform:
    with database.writing() as session:
        require_admin(session, account_id)
        database.lock_installation(session)
        platform = Platform() if platform_id is None else session.get(Platform, platform_id)
        if platform is None:
            raise NotFound
        register(session, platform, registration)
        return platform


def register(session: Session, platform: Platform, wanted: Registration) -> None:
    issuer = required_line(wanted.issuer, Message("Issuer (platform ID)"))
    client_id = required_line(wanted.client_id, Message("Client ID"))
    same = session.scalar(select(Platform).filter_by(issuer=issuer, client_id=client_id))
    if same and same is not platform:
        raise Refusal("“{name}” is registered with this issuer and client ID already.", name=same.name)
    login_url, token_url, keys_url = (
        _checked_url(url, field)
        for url, field in (
            (wanted.login_url, Message("Authentication request URL")),
            (wanted.token_url, Message("Access token URL")),
            (wanted.keys_url, Message("Public keyset URL")),
        )
    )
    name, hosts = required_line(wanted.name, Message("Title")), _checked_hosts(wanted.hosts)
    deployments = _listed(wanted.deployment_ids, Message("Deployment IDs"))
    if platform.id and platform.keys_url != keys_url:
        session.execute(delete(PlatformKeys).filter_by(platform_id=platform.id))
    platform.name, platform.issuer, platform.client_id = name, issuer, client_id
    platform.login_url, platform.token_url, platform.keys_url = login_url, token_url, keys_url
    platform.deployment_ids, platform.hosts, platform.audience = deployments, hosts, one_line(wanted.audience)
    session.add(platform)
    session.flush()
    is_its = Errand.platform_id == platform.id
    try_again(session, is_its, Errand.kind.in_((LmsCall.SCORE, LmsCall.COLUMN)))
    session.execute(delete(Errand).where(is_its, Errand.kind.in_((LmsCall.KEYS, LmsCall.REGISTRATION))))
    session.add(new_errand(LmsCall.KEYS, platform_id=platform.id))


def _checked_url(url: str, field: Message) -> str:
    with located(field):
        checked_origin(url.strip())
    return url.strip()


def _listed(lines: Sequence[str], field: Message) -> list[str]:
    listed = list(dict.fromkeys(filter(None, map(one_line, lines))))
    if len(listed) > MAX_LISTED:
        raise Refusal("The limit is {limit} lines.", limit=MAX_LISTED).at(field)
    return listed


def _checked_hosts(lines: Sequence[str]) -> list[str]:
    field = Message("Addresses of the LMS")
    listed = _listed(lines, field)
    with located(field):
        return list(
            dict.fromkeys(checked_origin(each if "://" in each else f"https://{each}") for each in listed)
        )


def invite_platform(database: Database, account_id: int, name: str, hosts: Sequence[str]) -> str:
    """A token with which an LMS at these addresses registers itself, once."""
    with database.writing() as session:
        require_admin(session, account_id)
        name, origins, token = (
            required_line(name, Message("Title")),
            _checked_hosts(hosts),
            secrets.token_urlsafe(24),
        )
        if not origins:
            raise Refusal("Fill this in.").at(Message("Addresses of the LMS"))
        session.add(Platform(name=name, hosts=origins, invitation_hash=token_digest(token)))
        return token


def invited_platform(session: Session, token: str) -> Platform | None:
    is_recent = Platform.created_at > now() - timedelta(days=INVITATION_DAYS)
    return session.scalar(select(Platform).where(Platform.invitation_hash == token_digest(token), is_recent))


def remove_platform(database: Database, account_id: int, platform_id: int) -> None:
    """The courses that were linked keep their students and their work."""
    with database.writing() as session:
        require_admin(session, account_id)
        session.execute(delete(Platform).filter_by(id=platform_id))
