"""Whether the service works: for monitors, and for staff."""

import logging
import time

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from gradebook.people.courses import courses_of
from gradebook.records.backlog import backlog
from gradebook.upkeep.checks import find_fault
from gradebook.upkeep.disk import NEARLY_FULL, disk_of
from gradebook.upkeep.scrubbing import AWAITS_SCRUBBING, awaits_scrubbing
from web.service import IN_THE_CLEAR, came_in_the_clear, database, service
from web.sessions import current_account

blueprint = Blueprint("status", __name__)
_PAUSE_SECONDS = 0.1  # anyone may ask, and each check holds the database's lock for a moment
log = logging.getLogger(__name__)


@blueprint.get("/health")
def health() -> ResponseReturnValue:
    return {"status": "ok"}


@blueprint.get("/ready")
def ready() -> ResponseReturnValue:
    """The broker is not asked: submissions are safe without it."""
    time.sleep(_PAUSE_SECONDS)
    if fault := find_fault(database()):
        log.warning("%s", fault.message.key)
        return {"status": "unavailable", "cause": fault.value, "message": fault.message.key}, 503
    return {"status": "ok"}


@blueprint.get("/status")
def show() -> ResponseReturnValue:
    shown = backlog(database(), current_account().id)
    disk, backups = disk_of(database()), service().backups
    warnings = [IN_THE_CLEAR] if service().is_in_the_clear or came_in_the_clear() else []
    if disk and disk.spare < 0:
        warnings.append(NEARLY_FULL)
    if backups and (why_none := backups.why_none(database())):
        warnings.append(why_none)
    if awaits_scrubbing(database()):
        warnings.append(AWAITS_SCRUBBING)
    return render_template(
        "status.html",
        backlog=shown,
        warnings=warnings,
        disk=disk,
        backups=backups,
        time_zone=next(
            (each.course.time_zone for each in courses_of(database(), current_account().id)), "UTC"
        ),
        fault=find_fault(database()),  # last, since it may use up the request's time to wait
    )
