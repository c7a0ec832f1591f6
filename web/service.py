"""What the pages need from the process that serves them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from flask import current_app, request, url_for
from limits.storage import MemoryStorage

from gradebook.access import NotFound
from gradebook.database import Database
from gradebook.tables import Student
from gradebook.upkeep import QUOTA_MEGABYTES
from gradebook.upkeep.daily_backups import BackupFolder
from grader.messages import Message
from web.server.app_processes import WAKES
from worker.dispatch import Wake

IN_THE_CLEAR = Message(
    "Passwords and personal links travel in the clear, where others on the network can read them. "
    "Set TWISTMARK_TLS_CERT and TWISTMARK_TLS_KEY for HTTPS. Until then, staff should sign in only on the "
    "server's own computer, at 127.0.0.1."
)


@dataclass(frozen=True)
class DemoDoors:
    token: str
    instructor_id: int
    ta_id: int
    student_id: int


@dataclass(frozen=True)
class Service:
    database: Database
    wake_worker: Callable[[int], object]
    setup_code: str
    base_url: str | None = None
    demo: DemoDoors | None = None
    wake_job_worker: Callable[[int], object] = lambda job_id: None  # the sweeper finds a job anyway
    proxies: int = 0  # how many stand in front, each adding to X-Forwarded-For
    sends_mail: bool = False
    backups: BackupFolder | None = None
    attachment_quota: int = QUOTA_MEGABYTES
    is_in_the_clear: bool = False  # the settings let other computers reach it without HTTPS
    # Each process counts its own: a write for every preview would cost more than the preview.
    costly_requests: MemoryStorage = field(default_factory=MemoryStorage)


def service() -> Service:
    current: Service = current_app.extensions["twistmark"]
    return current


def database() -> Database:
    return service().database


def require_mail() -> None:
    """For pages that exist only with a mail server."""
    if not service().sends_mail:
        raise NotFound


def wake_after_reply(what: Wake, id: int) -> None:
    request.environ[WAKES].append((what, id))


def came_over_https() -> bool:
    return request.is_secure or service().base_url == f"https://{request.host}"


def came_in_the_clear() -> bool:
    """Whether others on the network could read this request."""
    return not came_over_https() and not is_this_computer(urlsplit(request.host_url).hostname)


def public_address() -> str:
    return service().base_url or f"{'https' if came_over_https() else 'http'}://{request.host}"


def address_is_local() -> bool:
    """Whether links made now would work on this computer only."""
    return is_this_computer(urlsplit(public_address()).hostname)


def is_this_computer(host: str | None) -> bool:
    return host in ("localhost", "127.0.0.1", "::1")


def personal_link(student: Student) -> str:
    return personal_link_start() + student.link_token


def personal_link_start() -> str:
    return public_address() + url_for("student.enter", token="")
