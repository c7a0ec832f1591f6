"""Whether the service works: for monitors, and for staff."""

import logging

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue
from sqlalchemy.exc import SQLAlchemyError

from gradebook.records.backlog import backlog
from web.service import database
from web.sessions import current_account

blueprint = Blueprint("status", __name__)
log = logging.getLogger(__name__)


@blueprint.get("/health")
def health() -> ResponseReturnValue:
    return {"status": "ok"}


@blueprint.get("/ready")
def ready() -> ResponseReturnValue:
    """The broker is not asked: submissions are safe without it."""
    try:
        if database().is_up_to_date():
            return {"status": "ok"}
        log.warning("The data belongs to another version of Twistmark.")
    except SQLAlchemyError as error:
        log.warning("The database does not answer: %s", error)
    return {"status": "unavailable"}, 503


@blueprint.get("/status")
def show() -> ResponseReturnValue:
    return render_template("status.html", backlog=backlog(database(), current_account().id))
