"""Starts the parts of the service."""

import logging
import socket
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from gradebook.answering.taken_variants import solve_ahead
from gradebook.database import Database
from gradebook.lti.keys import own_pem
from gradebook.mail.addresses import MailSettings
from gradebook.mail.queueing import switch_mail
from gradebook.upkeep.daily_backups import BackupFolder
from gradebook.upkeep.scrubbing import scrub_when_quiet
from grader.messages import Refusal
from twistmark.settings import Settings
from web.server.app_processes import Ended, Site
from web.server.http_server import serve_site
from web.server.lanes import Pool
from web.service import DemoDoors, Service, wake_after_reply
from worker.dispatch import Wake

log = logging.getLogger(__name__)


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        raise Refusal(
            "Cannot listen on {host}, port {port}: {error}. Choose another with --port.",
            host=host,
            port=port,
            error=error.strerror,
        ) from None


def run_service(
    settings: Settings,
    database: Database,
    listener: socket.socket,
    announce: Callable[[], None],
    demo: DemoDoors | None = None,
    page_processes: int = 1,
) -> None:
    """Serves until interrupted. `announce` runs once requests can be made."""
    backups = BackupFolder(settings.data_dir, 0 if demo else settings.backup_days)
    mail = None if demo else settings.mail
    switch_mail(database, mail is not None)
    own_pem(database)
    service = partial(
        Service,
        wake_worker=partial(wake_after_reply, Wake.MARKING),
        setup_code=database.secret("setup_code"),
        base_url=settings.base_url,
        demo=demo,
        wake_job_worker=partial(wake_after_reply, Wake.JOB),
        proxies=settings.proxies,
        sends_mail=mail is not None,
        backups=backups,
        attachment_quota=settings.attachment_quota,
        is_in_the_clear=settings.is_in_the_clear(listener.getsockname()[0]),
    )
    chores: dict[Pool, Callable[[Database], None]] = {
        Pool.PAGES: partial(_every, 2, [solve_ahead]),
        Pool.READING: partial(_every, 30, [scrub_when_quiet, backups.keep_up]),
    }
    make_app = partial(_app, service, settings.secret_key or database.secret("secret_key"))
    try:
        courier = None if demo else partial(_run_courier, mail)
        site = Site(database, make_app, chores, settings.broker_url, page_processes, courier)
        serve_site(site, listener, settings.certificate, announce)
    except Ended:
        raise Refusal("A process of the service could not start. The lines above say why.") from None


def _app(service: Callable[[Database], Service], secret_key: str, database: Database) -> Any:
    from web.app import create_app

    return create_app(service(database), secret_key)


def _run_courier(mail: MailSettings | None, database: Database) -> None:
    from worker.courier import Courier

    Courier(database, mail).run()


def _every(seconds: float, chores: Sequence[Callable[[Database], None]], database: Database) -> None:
    while True:
        for chore in chores:
            try:
                chore(database)
            except Exception as error:
                log.warning("%s failed, and will be tried again: %s", chore.__name__, error)
                time.sleep(10 * seconds)
        time.sleep(seconds)
