"""What the pages need from the process that serves them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from flask import current_app, request, url_for

from gradebook.database import Database
from gradebook.tables import Student
from web.minute_counts import MinuteCounts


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
    costly_requests: MinuteCounts = field(default_factory=MinuteCounts)


def service() -> Service:
    current: Service = current_app.extensions["twistmark"]
    return current


def database() -> Database:
    return service().database


def came_over_https() -> bool:
    """Anyone can claim this, but it only makes their own cookie stricter."""
    forwarded = request.headers.get("X-Forwarded-Proto", "").split(",")[0].strip().lower()
    return request.is_secure or forwarded == "https" or service().base_url == f"https://{request.host}"


def public_address() -> str:
    return service().base_url or f"{'https' if came_over_https() else 'http'}://{request.host}"


def address_is_local() -> bool:
    """Whether links made now would work on this computer only."""
    return urlsplit(public_address()).hostname in ("localhost", "127.0.0.1", "::1")


def personal_link(student: Student) -> str:
    return personal_link_start() + student.link_token


def personal_link_start() -> str:
    return public_address() + url_for("student.enter", token="")
