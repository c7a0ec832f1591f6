"""Starting a long job from a page."""

from collections.abc import Callable

from flask import redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.jobs import create_job
from sheets.translation import current_language
from web.service import service
from web.sessions import as_staff


def start_job(
    kind: Callable[..., object],
    assignment_id: int,
    title: str,
    *,
    instructor: bool = False,
    next_page: str | None = None,
    **arguments: str | int | bool | None,
) -> ResponseReturnValue:
    """For a POST by staff. `kind` is a function of `worker.jobs`, which gets the arguments."""
    job_id = create_job(
        *as_staff(assignment_id),
        kind.__name__,
        arguments,
        title=title,
        language=current_language(),
        instructor=instructor,
        next_page=next_page,
    )
    service().wake_job_worker(job_id)
    return redirect(url_for("jobs.show", job_id=job_id))
