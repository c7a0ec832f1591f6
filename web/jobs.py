"""Starting a long job from a page."""

from types import ModuleType

from flask import redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.jobs import create_job
from sheets.translation import current_language
from web.service import database, service
from web.sessions import current_account


def start_job(
    kind: ModuleType,
    assignment_id: int,
    title: str,
    *,
    instructor: bool = False,
    next_page: str | None = None,
    **arguments: str | int | bool | None,
) -> ResponseReturnValue:
    """For a POST by staff. `kind` is a module of `worker.jobs`, whose `run` gets the arguments."""
    job_id = create_job(
        database(),
        current_account().id,
        assignment_id,
        kind.__name__.removeprefix("worker.jobs."),
        arguments,
        title=title,
        language=current_language(),
        instructor=instructor,
        next_page=next_page,
    )
    service().wake_job_worker(job_id)
    return redirect(url_for("jobs.show", job_id=job_id))
